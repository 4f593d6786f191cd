//! Types and contexts from what pest found.

use crate::syntax::{Diagnostic, Pair, Rule, Snippet};
use crate::term::Name;
use crate::typing::{Assumption, Context, TypeId, Types};

/// Reads a `type_`, a `multiset` or a `name`.
pub(super) fn read_type(pair: Pair, types: &mut Types) -> TypeId {
    let rule = pair.as_rule();
    if rule == Rule::name {
        // `--ascii` spells α out.
        return types.base(if pair.as_str() == "alpha" { "α" } else { pair.as_str() });
    }
    let is_type = |part: &Pair| matches!(part.as_rule(), Rule::type_ | Rule::multiset | Rule::name);
    let parts: Vec<_> =
        pair.into_inner().filter(is_type).map(|part| read_type(part, types)).collect();
    if rule == Rule::multiset {
        return types.multiset(parts);
    }
    let arrows = parts.into_iter().rev().reduce(|codomain, domain| types.arrow(domain, codomain));
    arrows.expect("a type has a part")
}

pub(super) fn lone_type(text: &str, types: &mut Types) -> Result<TypeId, Diagnostic> {
    Snippet::whole(text).parse(Rule::lone_type, |mut pairs| {
        Ok(read_type(pairs.next().expect("the rule starts with a type"), types))
    })
}

/// A context from variables and their multisets, or the variable that is wrong and why.
pub(super) fn context(mut entries: Vec<(Name, TypeId)>, types: &Types) -> Result<Context, String> {
    entries.sort_by_key(|(name, _)| *name);
    if let Some(twice) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(format!("`{}` stands twice in this context; give it one multiset", twice[0].0));
    }
    let mut context = Context::default();
    for (name, ty) in entries {
        let elements =
            types.elements(ty).ok_or_else(|| format!("the type of `{name}` must be a multiset"))?;
        context
            .assumptions
            .extend((!elements.is_empty()).then(|| Assumption { name, types: elements.to_vec() }));
    }
    Ok(context)
}
