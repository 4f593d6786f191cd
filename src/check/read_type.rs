//! Types and contexts from what pest found.

use crate::limits::{Budget, Limits};
use crate::syntax::{Diagnostic, Pair, Rule, Snippet};
use crate::term::Name;
use crate::typing::{Assumption, Context, TypeId, Types};

/// Reads the types of one derivation or judgement.
pub(crate) struct TypeReader<'t> {
    /// Names that stand for types, as on the screen.
    pub names: Vec<(String, TypeId)>,
    pub types: &'t mut Types,
    /// `1000000×α` is short, but takes room for each copy.
    copies: Budget,
}

impl<'t> TypeReader<'t> {
    pub fn new(types: &'t mut Types, limits: Limits) -> Self {
        Self { names: Vec::new(), types, copies: Budget::new(limits) }
    }

    /// Reads a `type_`, a `multiset` or a `name`.
    pub fn read(&mut self, snippet: Snippet, pair: Pair) -> Result<TypeId, Diagnostic> {
        let rule = pair.as_rule();
        if rule == Rule::name {
            if let Some((_, named)) = self.names.iter().find(|(name, _)| name == pair.as_str()) {
                return Ok(*named);
            }
            // ASCII output spells α out.
            return Ok(self.types.named(if pair.as_str() == "alpha" {
                "α"
            } else {
                pair.as_str()
            }));
        }
        let parts = self.parts(snippet, pair)?;
        if rule == Rule::multiset {
            return Ok(self.types.multiset(parts));
        }
        let arrows =
            parts.into_iter().rev().reduce(|codomain, domain| self.types.arrow(domain, codomain));
        Ok(arrows.expect("a type has a part"))
    }

    fn parts(&mut self, snippet: Snippet, pair: Pair) -> Result<Vec<TypeId>, Diagnostic> {
        let mut parts = Vec::new();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::type_ | Rule::multiset | Rule::name => parts.push(self.read(snippet, part)?),
                Rule::copies => {
                    let number =
                        part.clone().into_inner().next().expect("copies start with their number");
                    let count = number.as_str().parse().unwrap_or(usize::MAX);
                    let counted = self.copies.build(count);
                    counted.map_err(|limit| Diagnostic::limit(snippet.span_of(&number), limit))?;
                    parts.extend(self.parts(snippet, part)?.repeat(count));
                }
                _ => {}
            }
        }
        Ok(parts)
    }

    pub fn lone_type(&mut self, text: &str) -> Result<TypeId, Diagnostic> {
        let snippet = Snippet::whole(text);
        let read = snippet.parse(Rule::lone_type, |mut pairs| {
            self.read(snippet, pairs.next().expect("the rule starts with a type"))
        });
        read.map_err(|error| {
            let at = error.span.as_ref().map_or(0, |span| span.start);
            if !text.get(at..).is_some_and(|rest| rest.starts_with('→') || rest.starts_with("->"))
            {
                return error;
            }
            let message = "what stands before an arrow goes in square brackets, as in [p] → q";
            Diagnostic::error(at..at, message)
        })
    }

    /// A context from variables and their multisets, or the variable that is wrong and why.
    pub fn context(&self, mut entries: Vec<(Name, TypeId)>) -> Result<Context, String> {
        entries.sort_by_key(|(name, _)| *name);
        if let Some(twice) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(format!(
                "`{}` stands twice in this context; give it one multiset",
                twice[0].0
            ));
        }
        let mut context = Context::default();
        for (name, ty) in entries {
            let elements = self
                .types
                .elements(ty)
                .ok_or_else(|| format!("the type of `{name}` must be a multiset"))?;
            if !elements.is_empty() {
                context.assumptions.push(Assumption { name, types: elements.to_vec() });
            }
        }
        Ok(context)
    }
}
