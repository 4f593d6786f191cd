//! Turns what pest found into terms and definitions.

use rustc_hash::FxHashMap;

use super::grammar::first_word;
use super::scope::Definition;
use super::warnings::Suspects;
use super::{Diagnostic, Pair, Printer, Reach, Rule, Scope, Snippet, Span, tidy};
use crate::limits::{Budget, Limits};
use crate::term::{Calculus, Name, Term};

type Result<T> = std::result::Result<T, Diagnostic>;

/// Reads statements one after another, keeping their definitions.
pub(crate) struct Reader {
    scope: Scope,
    budget: Budget,
    suspects: Suspects,
    /// Equal variables and numerals are one node.
    leaves: FxHashMap<Leaf, Term>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Leaf {
    Bound(u32),
    Free(Name),
    Numeral(usize),
}

impl Reader {
    pub fn new(scope: Scope, limits: Limits) -> Self {
        let (suspects, leaves) = Default::default();
        Self { scope, budget: Budget::new(limits), suspects, leaves }
    }

    /// A scope for definitions that were made elsewhere, perhaps in another calculus.
    /// One that this calculus cannot read is an error only when it is used.
    pub fn scope_of<T: AsRef<str>>(texts: &[T], calculus: Calculus, limits: Limits) -> Scope {
        let mut reader = Self::new(Scope::new(calculus), limits);
        for (number, text) in texts.iter().map(T::as_ref).enumerate() {
            let read = reader.statement(Snippet::whole(&tidy(text)));
            if read.is_err() || reader.scope.definitions().len() != number + 1 {
                reader.scope = reader.scope.up_to(number);
                let name = Name::new(first_word(text.trim_start()));
                reader.scope.define(Definition { name, term: None, text: text.into() });
            }
        }
        reader.scope
    }

    /// Reads one term, which sees `scope`.
    pub fn lone_term(text: &str, scope: &Scope, limits: Limits) -> Result<Term> {
        let text = tidy(text);
        let snippet = Snippet::whole(&text);
        let mut reader = Self::new(scope.clone(), limits);
        snippet.parse(Rule::lone_term, |mut pairs| {
            reader.term(snippet, pairs.next().expect("the rule starts with a term"), &[])
        })
    }

    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// What was read as written, but may have been meant otherwise.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.suspects.warnings(&self.scope)
    }

    /// Takes over the names that another reader of the same source has doubted so far.
    pub fn adopt_doubts(&mut self, other: &mut Self) {
        self.suspects.adopt(std::mem::take(&mut other.suspects));
    }

    /// Gives no warning for the names' uses from an offset on, since they were declared free.
    pub fn excuse(&mut self, names: impl IntoIterator<Item = Name>, from: usize) {
        self.suspects.excuse(&names.into_iter().collect(), from);
    }

    /// Reads a statement. Definitions join the scope, and a term is returned.
    pub fn statement(&mut self, snippet: Snippet) -> Result<Option<Term>> {
        // A statement's own bookkeeping weighs as much as a few nodes.
        self.budget.build(2).map_err(|limit| Diagnostic::limit(snippet.span(), limit))?;
        snippet.parse(Rule::statement, |pairs| {
            for pair in pairs {
                match pair.as_rule() {
                    Rule::term => return self.term(snippet, pair, &[]).map(Some),
                    Rule::binding => self.define(snippet, pair)?,
                    _ => {}
                }
            }
            Ok(None)
        })
    }

    /// Reads a `term` pair, in which `variables` are variables even if they have a definition.
    pub fn term(&mut self, snippet: Snippet, pair: Pair, variables: &[Name]) -> Result<Term> {
        Builder::new(self, snippet, variables, None).term(pair)
    }

    fn define(&mut self, snippet: Snippet, binding: Pair) -> Result<()> {
        let text = binding.as_str().trim_end().into();
        let (name, body) = name_and_term(binding);
        let term = Builder::new(self, snippet, &[], Some(name)).term(body)?;
        // Printing never looks inside a definition, so its binders get their names now.
        let term = Printer::folding(&self.scope).name_apart(&term, Reach::ALL).known_as(name);
        self.scope.define(Definition { name, term: Some(term), text });
        Ok(())
    }
}

/// The parts of a `binding` or a `substitution`.
fn name_and_term(pair: Pair) -> (Name, Pair) {
    let mut parts = pair.into_inner();
    let name = parts.find(|part| part.as_rule() == Rule::name);
    let term = parts.find(|part| part.as_rule() == Rule::term);
    name.map(|name| Name::new(name.as_str())).zip(term).expect("the grammar gives both")
}

struct Binder {
    name: Name,
    is_used: bool,
    span: Span,
}

/// Builds one term.
struct Builder<'r> {
    reader: &'r mut Reader,
    snippet: Snippet<'r>,
    variables: &'r [Name],
    defining: Option<Name>,
    binders: Vec<Binder>,
    /// For each name, where in `binders` it is bound.
    levels: FxHashMap<Name, Vec<usize>>,
}

impl<'r> Builder<'r> {
    fn new(
        reader: &'r mut Reader,
        snippet: Snippet<'r>,
        variables: &'r [Name],
        defining: Option<Name>,
    ) -> Self {
        Self {
            reader,
            snippet,
            variables,
            defining,
            binders: Vec::new(),
            levels: Default::default(),
        }
    }

    fn term(&mut self, pair: Pair) -> Result<Term> {
        let mut parts = pair.into_inner().peekable();
        let mut function = None;
        let mut prefixes = Vec::new();
        while let Some(part) = parts.next() {
            let rule = part.as_rule();
            if matches!(rule, Rule::open_paren | Rule::close_paren) {
                continue;
            }
            self.charge(&part, 1)?;
            if matches!(rule, Rule::bang | Rule::der) {
                self.require_bangs(&part)?;
                prefixes.push(if rule == Rule::bang { Term::bang } else { Term::der });
                continue;
            }
            parts.next_if(|next| next.as_rule() == Rule::close_paren);
            let is_substitution = |next: &Pair| next.as_rule() == Rule::substitution;
            let list: Vec<_> = std::iter::from_fn(|| parts.next_if(is_substitution)).collect();
            // The last substitution is the outermost, and binds in all that stands before it.
            let arguments = self.bind_all(list.into_iter().rev())?;
            let atom = self.atom(part)?;
            let operand = prefixes.drain(..).rfold(atom, |term, prefix| prefix(term));
            let operand = self.substitute_all(operand, arguments);
            function = Some(match function {
                Some(function) => Term::app(function, operand),
                None => operand,
            });
        }
        Ok(function.expect("a term has an operand"))
    }

    fn atom(&mut self, pair: Pair) -> Result<Term> {
        match pair.as_rule() {
            Rule::name => self.variable(&pair),
            Rule::numeral => self.numeral(&pair),
            Rule::abstraction => self.abstraction(pair),
            Rule::let_in => self.let_in(pair),
            _ => self.term(pair),
        }
    }

    fn abstraction(&mut self, pair: Pair) -> Result<Term> {
        let outer = self.binders.len();
        let mut parts = pair.into_inner();
        let body = parts.next_back().expect("an abstraction ends with its body");
        for name in parts.filter(|part| part.as_rule() == Rule::name) {
            self.charge(&name, 1)?;
            self.bind(Name::new(name.as_str()), self.snippet.span_of(&name));
        }
        let mut term = self.term(body)?;
        while self.binders.len() > outer {
            let binder = self.unbind();
            self.reader.suspects.binder(binder.name, binder.is_used, binder.span);
            term = Term::lam(binder.name, term);
        }
        Ok(term)
    }

    fn let_in(&mut self, pair: Pair) -> Result<Term> {
        let mut parts = pair.into_inner();
        let body = parts.next_back().expect("a let ends with its body");
        let arguments = self.bind_all(parts.filter(|part| part.as_rule() == Rule::binding))?;
        let body = self.term(body)?;
        Ok(self.substitute_all(body, arguments))
    }

    /// Reads substitutions, outermost first: each one's term, and then binds its name.
    fn bind_all<'i>(&mut self, list: impl Iterator<Item = Pair<'i>>) -> Result<Vec<Term>> {
        let mut arguments = Vec::new();
        for pair in list {
            self.require_substitutions(&pair)?;
            self.charge(&pair, 1)?;
            let span = self.snippet.span_of(&pair);
            let (name, argument) = name_and_term(pair);
            arguments.push(self.term(argument)?);
            self.bind(name, span);
        }
        Ok(arguments)
    }

    fn substitute_all(&mut self, body: Term, arguments: Vec<Term>) -> Term {
        arguments
            .into_iter()
            .rfold(body, |body, argument| Term::sub(self.unbind().name, body, argument))
    }

    fn bind(&mut self, name: Name, span: Span) {
        self.levels.entry(name).or_default().push(self.binders.len());
        self.binders.push(Binder { name, is_used: false, span });
    }

    fn unbind(&mut self) -> Binder {
        let binder = self.binders.pop().expect("each binder is unbound once");
        self.levels.entry(binder.name).or_default().pop();
        binder
    }

    fn level_of(&self, name: Name) -> Option<usize> {
        self.levels.get(&name)?.last().copied()
    }

    fn variable(&mut self, pair: &Pair) -> Result<Term> {
        let name = Name::new(pair.as_str());
        if let Some(level) = self.level_of(name) {
            self.binders[level].is_used = true;
            return Ok(self.leaf(Leaf::Bound((self.binders.len() - 1 - level) as u32)));
        }
        if self.variables.contains(&name) {
            return Ok(self.leaf(Leaf::Free(name)));
        }
        let span = self.snippet.span_of(pair);
        let Reader { scope, suspects, .. } = &mut *self.reader;
        if !scope.is_users(name) {
            let is_bound = |name| self.levels.get(&name).is_some_and(|levels| !levels.is_empty());
            suspects.undefined(name, span.clone(), self.defining, scope, is_bound);
        }
        match scope.lookup(name).map(|definition| definition.term.clone()) {
            None => Ok(self.leaf(Leaf::Free(name))),
            Some(Some(term)) => Ok(term),
            Some(None) => {
                let message = format!("the definition of `{name}` is no {} term", scope.calculus());
                Err(Diagnostic::error(span, message))
            }
        }
    }

    fn numeral(&mut self, pair: &Pair) -> Result<Term> {
        let value = pair.as_str().parse().unwrap_or(usize::MAX);
        if !self.reader.leaves.contains_key(&Leaf::Numeral(value)) {
            let per_unit = if self.reader.scope.calculus().has_bangs() { 3 } else { 2 };
            self.charge(pair, value.saturating_mul(per_unit)).map_err(|error| Diagnostic {
                message: format!("this numeral is too large: {error}"),
                ..error
            })?;
        }
        Ok(self.leaf(Leaf::Numeral(value)))
    }

    fn leaf(&mut self, leaf: Leaf) -> Term {
        let calculus = self.reader.scope.calculus();
        let build = || match leaf {
            Leaf::Bound(index) => Term::bound(index),
            Leaf::Free(name) => Term::free(name),
            Leaf::Numeral(value) => {
                Term::numeral(value, calculus).known_as(Name::new(&value.to_string()))
            }
        };
        self.reader.leaves.entry(leaf).or_insert_with(build).clone()
    }

    fn charge(&mut self, pair: &Pair, nodes: usize) -> Result<()> {
        let built = self.reader.budget.build(nodes);
        built.map_err(|limit| Diagnostic::limit(self.snippet.span_of(pair), limit))
    }

    fn require_bangs(&self, prefix: &Pair) -> Result<()> {
        let calculus = self.reader.scope.calculus();
        if calculus.has_bangs() {
            return Ok(());
        }
        let message = format!(
            "`{}` belongs to the bang calculus, and this is read as {calculus}; leave it out, or \
             choose the bang calculus (--calculus bang)",
            prefix.as_str()
        );
        Err(Diagnostic::error(self.snippet.span_of(prefix), message))
    }

    fn require_substitutions(&self, pair: &Pair) -> Result<()> {
        if self.reader.scope.calculus().has_substitutions() {
            return Ok(());
        }
        let message = "bang2016 has no `[x\\u]` and no `let … in`; write `(λx.t) u`, or choose the \
                       bang calculus (--calculus bang)";
        Err(Diagnostic::error(self.snippet.span_of(pair), message))
    }
}
