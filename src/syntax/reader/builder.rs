//! Turns what pest found into a term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Leaf, Reader, Result, name_and_term};
use crate::calculus::{Calculus, Embedding};
use crate::limits::Budget;
use crate::syntax::{Diagnostic, Pair, Remedy, Rule, Snippet, Span};
use crate::term::{Constructor, Kind, Name, Origin, Term};

struct OpenBinder {
    name: Name,
    is_used: bool,
    /// Whether `let` or `[x\u]` made it, which names a term as a definition does.
    is_definition: bool,
    span: Span,
}

/// The `u` of a substitution whose body is still to be read.
enum Argument {
    Explicit(Term),
    CarriedOut(Term, Span),
    /// In the plain λ-calculus, a `let` is a redex.
    Applied(Term),
}

/// Builds one term, which has the limits to itself.
pub(super) struct Builder<'r> {
    budget: Budget,
    /// A numeral's nodes count once, however often the term uses it.
    counted_numerals: FxHashSet<usize>,
    reader: &'r mut Reader,
    snippet: Snippet<'r>,
    variables: &'r [Name],
    defining: Option<Name>,
    /// Where the first abstraction of a definition starts.
    first_lambda: Option<usize>,
    binders: Vec<OpenBinder>,
    /// For each name, where in `binders` it is bound.
    levels: FxHashMap<Name, Vec<usize>>,
}

impl<'r> Builder<'r> {
    pub fn new(
        reader: &'r mut Reader,
        snippet: Snippet<'r>,
        variables: &'r [Name],
        defining: Option<Name>,
    ) -> Self {
        Self {
            budget: Budget::new(reader.limits),
            counted_numerals: FxHashSet::default(),
            reader,
            snippet,
            variables,
            defining,
            first_lambda: None,
            binders: Vec::new(),
            levels: Default::default(),
        }
    }

    /// The term of a definition.
    pub fn body(&mut self, pair: Pair) -> Result<Term> {
        let first =
            pair.clone().into_inner().flatten().find(|part| part.as_rule() == Rule::abstraction);
        self.first_lambda =
            if self.reader.marks_calls { first.map(|first| first.as_span().start()) } else { None };

        self.term(pair)
    }

    /// The term of a `rec`, in which its own name is the loose variable.
    pub fn recursive_body(&mut self, name: Name, pair: Pair) -> Result<Term> {
        let (span, calculus) = (self.snippet.span_of(&pair), self.reader.scope.calculus());
        if Embedding::of_prelude(calculus) == Some(Embedding::Cbn2016)
            || !calculus.has(Constructor::Lam)
        {
            let message =
                format!("{calculus} has no `rec`; use a fixed-point combinator such as `Y`");
            return Err(
                Diagnostic::error(span, message).with_remedy(Remedy::ReadAs(Calculus::Bang))
            );
        }
        self.bind(OpenBinder { name, is_used: false, is_definition: true, span });
        self.term(pair)
    }

    pub fn term(&mut self, pair: Pair) -> Result<Term> {
        let (span, term) = (self.snippet.span_of(&pair), self.application(pair)?);
        let calculus = self.reader.scope.calculus();
        // `!`, `der` and a substitution are refused where they stand.
        for lacking in
            [Constructor::Lam, Constructor::App].into_iter().filter(|&one| !calculus.has(one))
        {
            if term.subterms(|_| true).any(|part| part.constructor() == lacking) {
                return Err(Diagnostic::error(
                    span,
                    format!("this holds {}, which {calculus} does not have", lacking.noun()),
                ));
            }
        }
        Ok(term)
    }

    fn application(&mut self, pair: Pair) -> Result<Term> {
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
            // In `!xy[y\u]`, read as letters, the `!` goes with `x` and the substitution with `y`.
            let mut letters = if rule == Rule::name { self.names_in(&part)? } else { Vec::new() };
            let last_letter = letters.pop();
            for (name, span) in letters {
                let variable = self.variable(name, span)?;
                let operand = prefixes.drain(..).rfold(variable, |term, prefix| prefix(term));
                function = Some(applied(function, operand));
            }
            parts.next_if(|next| next.as_rule() == Rule::close_paren);
            let is_substitution = |next: &Pair| next.as_rule() == Rule::substitution;
            let list: Vec<_> = std::iter::from_fn(|| parts.next_if(is_substitution)).collect();
            // The last substitution is the outermost, and binds in all that stands before it.
            let arguments = self.bind_all(list.into_iter().rev())?;
            let atom = match last_letter {
                Some((name, span)) => self.variable(name, span)?,
                None => self.atom(part)?,
            };
            let operand = prefixes.drain(..).rfold(atom, |term, prefix| prefix(term));
            let operand = self.substitute_all(operand, arguments)?;
            function = Some(applied(function, operand));
        }
        Ok(function.expect("a term has an operand"))
    }

    /// The names that a word stands for: itself, or each of its letters.
    fn names_in(&mut self, word: &Pair) -> Result<Vec<(Name, Span)>> {
        let (whole, span) = (Name::new(word.as_str()), self.snippet.span_of(word));
        let is_defined = || {
            self.reader.scope.lookup(whole).is_some()
                || self.defining == Some(whole)
                || self.variables.contains(&whole)
                || self.level_of(whole).is_some_and(|level| self.binders[level].is_definition)
        };
        let letters = self.reader.names.split(word.as_str());
        if letters.len() == 1 || is_defined() {
            return Ok(vec![(whole, span)]);
        }
        self.charge(word, letters.len())?;
        self.reader.suspects.cut_into_letters(whole, span.clone());
        let mut names = Vec::new();
        let mut start = span.start;
        for letter in letters {
            self.reader.cuts.extend((start > span.start).then_some(start));
            names.push((Name::new(letter), start..start + letter.len()));
            start += letter.len();
        }
        Ok(names)
    }

    fn atom(&mut self, pair: Pair) -> Result<Term> {
        match pair.as_rule() {
            Rule::numeral => self.numeral(&pair),
            Rule::abstraction => self.abstraction(pair),
            Rule::let_in => self.let_in(pair),
            _ => self.term(pair),
        }
    }

    fn abstraction(&mut self, pair: Pair) -> Result<Term> {
        let outer = self.binders.len();
        let is_first = self.first_lambda == Some(pair.as_span().start());
        let mut parts = pair.into_inner();
        let body = parts.next_back().expect("an abstraction ends with its body");
        // In `\lam p.t`, the first name may be the author's macro for λ.
        let head: Vec<_> = parts.clone().take(3).collect();
        let may_be_macro = matches!(&head[..], [lambda, first, second] if lambda.as_str() == "\\"
    && lambda.as_span().end() == first.as_span().start()
    && second.as_rule() == Rule::name);
        for word in parts.filter(|part| part.as_rule() == Rule::name) {
            self.charge(&word, 1)?;
            for (name, span) in self.names_in(&word)? {
                self.bind(OpenBinder { name, is_used: false, is_definition: false, span });
            }
        }
        let mut term = self.term(body)?;
        let first = &head[1];
        let is_used = |binder: &OpenBinder| {
            binder.is_used && binder.span.start < self.snippet.span_of(first).end
        };
        if may_be_macro && !self.binders[outer..].iter().any(is_used) {
            self.reader
                .suspects
                .unused_command(Name::new(first.as_str()), self.snippet.span_of(first));
        }
        let author = self.defining.map_or(Origin::default(), |_| self.reader.scope.next_origin());
        while self.binders.len() > outer {
            let binder = self.unbind();
            self.reader.suspects.binder(binder.name, binder.is_used, binder.span);
            let is_entry = is_first && self.binders.len() == outer;
            let origin = if is_entry { author.as_entry() } else { author };
            term = Term::with_origin(origin, Kind::Lam(binder.name, term));
        }
        Ok(term)
    }

    fn let_in(&mut self, pair: Pair) -> Result<Term> {
        let mut parts = pair.into_inner();
        let body = parts.next_back().expect("a let ends with its body");
        let arguments = self.bind_all(parts.filter(|part| part.as_rule() == Rule::binding))?;
        let body = self.term(body)?;
        self.substitute_all(body, arguments)
    }

    /// Reads substitutions, outermost first: each one's term, and then binds its name.
    fn bind_all<'i>(&mut self, list: impl Iterator<Item = Pair<'i>>) -> Result<Vec<Argument>> {
        let mut arguments = Vec::new();
        for pair in list {
            let is_plain = self.reader.scope.calculus().has_only_lambda_terms();
            let is_assignment = |sign: Pair| {
                sign.as_rule() == Rule::becomes && sign.as_str() != "\\" && sign.as_str() != "∖"
            };
            let is_carried_out = pair.as_str().starts_with('{')
                || is_plain && pair.clone().into_inner().any(is_assignment);
            let is_applied = is_plain && pair.as_rule() == Rule::binding;
            if !is_carried_out && !is_applied {
                self.require_substitutions(&pair)?;
            }
            self.charge(&pair, 1)?;
            let span = self.snippet.span_of(&pair);
            let (name, argument) = name_and_term(pair);
            let argument = self.term(argument)?;
            arguments.push(if is_carried_out {
                Argument::CarriedOut(argument, span.clone())
            } else if is_applied {
                Argument::Applied(argument)
            } else {
                Argument::Explicit(argument)
            });
            self.bind(OpenBinder { name, is_used: false, is_definition: true, span });
        }
        Ok(arguments)
    }

    fn substitute_all(&mut self, body: Term, arguments: Vec<Argument>) -> Result<Term> {
        arguments.into_iter().try_rfold(body, |body, argument| {
            let name = self.unbind().name;
            match argument {
                Argument::Explicit(argument) => Ok(Term::sub(name, body, argument)),
                Argument::Applied(argument) => Ok(Term::app(Term::lam(name, body), argument)),
                Argument::CarriedOut(argument, span) => body
                    .substitute(&argument, 0, &mut self.budget)
                    .map_err(|limit| Diagnostic::limit(span, limit)),
            }
        })
    }

    fn bind(&mut self, binder: OpenBinder) {
        self.reader.suspects.spelling(binder.name, &binder.span);
        self.levels.entry(binder.name).or_default().push(self.binders.len());
        self.binders.push(binder);
    }

    fn unbind(&mut self) -> OpenBinder {
        let binder = self.binders.pop().expect("each binder is unbound once");
        self.levels.entry(binder.name).or_default().pop();
        binder
    }

    fn level_of(&self, name: Name) -> Option<usize> {
        self.levels.get(&name)?.last().copied()
    }

    fn variable(&mut self, name: Name, span: Span) -> Result<Term> {
        if let Some(level) = self.level_of(name) {
            self.binders[level].is_used = true;
            return Ok(self.leaf(Leaf::Bound((self.binders.len() - 1 - level) as u32)));
        }
        self.reader.suspects.spelling(name, &span);
        if self.variables.contains(&name) {
            return Ok(self.leaf(Leaf::Free(name)));
        }
        let Reader { scope, suspects, .. } = &mut *self.reader;
        if !scope.is_users(name) {
            let is_bound = |name| self.levels.get(&name).is_some_and(|levels| !levels.is_empty());
            suspects.undefined(name, span.clone(), self.defining, scope, is_bound);
            suspects.capital(name, span.clone(), self.snippet.offset, scope);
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
        if self.counted_numerals.insert(value) {
            let per_unit = if self.reader.scope.calculus().has_bangs() { 3 } else { 2 };
            self.charge(pair, value.saturating_mul(per_unit)).map_err(|error| Diagnostic {
                message: format!("this numeral is too large: {error}"),
                ..error
            })?;
        }
        Ok(self.leaf(Leaf::Numeral(value)))
    }

    fn leaf(&mut self, leaf: Leaf) -> Term {
        let Reader { leaves, numerals, .. } = &mut *self.reader;
        let build = || match leaf {
            Leaf::Bound(index) => Term::bound(index),
            Leaf::Free(name) => Term::free(name),
            Leaf::Numeral(value) => numerals.get(value).known_as(Name::new(&value.to_string())),
        };
        leaves.entry(leaf).or_insert_with(build).clone()
    }

    fn charge(&mut self, pair: &Pair, nodes: usize) -> Result<()> {
        let built = self.budget.build(nodes);
        built.map_err(|limit| Diagnostic::limit(self.snippet.span_of(pair), limit))
    }

    fn require_bangs(&self, prefix: &Pair) -> Result<()> {
        let calculus = self.reader.scope.calculus();
        if calculus.has(if prefix.as_rule() == Rule::bang {
            Constructor::Bang
        } else {
            Constructor::Der
        }) {
            return Ok(());
        }
        let message = format!(
            "`{}` belongs to the bang calculus, and this is read as {calculus}; leave it out",
            prefix.as_str()
        );
        Err(Diagnostic::error(self.snippet.span_of(prefix), message)
            .with_remedy(Remedy::ReadAs(Calculus::Bang)))
    }

    fn require_substitutions(&self, pair: &Pair) -> Result<()> {
        let (message, other) = match self.reader.scope.calculus() {
            calculus if calculus.has_substitutions() => return Ok(()),
            calculus if calculus.has_only_lambda_terms() => (
                format!(
                    "{calculus} has no explicit substitution `[x\\u]`; write `t[x := u]`, which is carried out at once"
                ),
                Calculus::Cbn,
            ),
            calculus => (
                format!("{calculus} has no `[x\\u]` and no `let … in`; write `(λx.t) u`"),
                Calculus::Bang,
            ),
        };
        Err(Diagnostic::error(self.snippet.span_of(pair), message)
            .with_remedy(Remedy::ReadAs(other)))
    }
}

fn applied(function: Option<Term>, operand: Term) -> Term {
    match function {
        Some(function) => Term::app(function, operand),
        None => operand,
    }
}
