//! A term, and the steps from it.
//!
//! | A sequence of | has, for each step | and at its end |
//! |---|---|---|
//! | [`Run`](super::Run) | the rule and the redex's number | why it stops |
//! | [`Walk`](super::Walk) | the redex | where a loop's part stands |
//! | [`Trace`] | an arrow, which may stand for many steps | nothing |

use super::{Step, StepRule, Walk};
use crate::calculus::Calculus;
use crate::term::Term;

#[derive(Clone, Debug)]
pub(crate) struct Sequence<S, E = ()> {
    pub start: Term,
    /// Each holds the term that it leads to.
    pub steps: Vec<S>,
    pub end: E,
}

/// A sequence as it stands on a page.
pub(crate) type Trace = Sequence<(Arrow, Term)>;

/// Some steps by any relation of a calculus, each with its rule and its reduct.
#[derive(Clone, Debug)]
pub(crate) struct Way {
    pub calculus: Calculus,
    pub start: Term,
    pub steps: Vec<(StepRule, Term)>,
}

/// What joins two terms on a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// `→dB`
    Rule(StepRule),
    /// `→`: one step, by any rule.
    AnyRule,
    /// `→β`: a `dB` step, and then the step that fires the substitution which it made.
    Beta,
    /// `→*`: any number of steps.
    Many,
    /// `↠β`: any number, which leave no new substitution.
    ManyBetas,
    /// `=β`: the two have a common reduct.
    Convertible,
}

impl Arrow {
    /// What stands after the `→`.
    pub fn label(self) -> &'static str {
        match self {
            Self::Rule(rule) => rule.into(),
            Self::AnyRule => "",
            Self::Beta => "β",
            Self::Many | Self::ManyBetas => "*",
            Self::Convertible => unreachable!("no command prints a conversion"),
        }
    }

    /// What JSON calls it.
    pub fn stored_name(self) -> &'static str {
        if let Self::Rule(rule) = self { rule.name() } else { self.label() }
    }

    /// Whether it says which steps are taken, and leaves none out.
    pub fn is_single(self) -> bool {
        matches!(self, Self::Rule(_) | Self::AnyRule | Self::Beta)
    }
}

impl<S: AsRef<Term>, E> Sequence<S, E> {
    pub fn last(&self) -> &Term {
        self.steps.last().map_or(&self.start, S::as_ref)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.start).chain(self.steps.iter().map(S::as_ref))
    }

    /// The term after so many steps.
    pub fn after(&self, steps: usize) -> &Term {
        steps.checked_sub(1).map_or(&self.start, |last| self.steps[last].as_ref())
    }
}

impl<S, E: Default> Sequence<S, E> {
    pub fn of(start: &Term, steps: impl IntoIterator<Item = S>) -> Self {
        Self { start: start.clone(), steps: steps.into_iter().collect(), end: E::default() }
    }
}

impl AsRef<Term> for Step {
    fn as_ref(&self) -> &Term {
        &self.term
    }
}

impl<How> AsRef<Term> for (How, Term) {
    fn as_ref(&self) -> &Term {
        &self.1
    }
}

impl Trace {
    pub fn of_steps(start: &Term, steps: &[Step]) -> Self {
        Self::of(start, steps.iter().map(|step| (Arrow::Rule(step.rule), step.term.clone())))
    }

    pub fn of_walk(walk: &Walk) -> Self {
        let steps = walk.steps.iter().map(|(redex, term)| (Arrow::Rule(redex.rule), term.clone()));
        Self::of(&walk.start, steps)
    }

    /// From `start` to `end`, without the steps between.
    pub fn leap(start: &Term, end: Option<&Term>) -> Self {
        Self::of(start, end.filter(|end| !end.is(start)).map(|end| (Arrow::Many, end.clone())))
    }
}
