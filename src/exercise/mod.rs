//! One exercise: a task, its question, its solution and its marking. Practice draws exercises, and
//! a sheet lists them.

mod drawing;
mod hand_in;
mod marking;
mod posing;
mod printing;
mod score;
mod sheet;
mod terms;
#[cfg(test)]
mod tests;
mod wording;

pub(crate) use self::hand_in::{Marked, answers_in};
pub(crate) use self::marking::Miss;
pub(crate) use self::score::{Score, Tally, Topic};
pub(crate) use self::sheet::{Sheet, is_sheet};
use crate::check::Question;
use crate::limits::Limits;
use crate::reduce::{Counts, Redex, Reduction, Run, StepRule};
use crate::syntax::Scope;
use crate::term::Term;
use crate::typing::{Derivation, NodeId, Sequent};

pub(crate) struct Exercise {
    pub term: Term,
    pub scope: Scope,
    pub reduction: Reduction,
    /// For marking one answer.
    pub limits: Limits,
    pub task: Task,
}

/// Each holds its solution.
pub(crate) enum Task {
    Redexes(Vec<StepRule>),
    Step(Redex, Term),
    Counts(Counts),
    Clash(Option<Term>),
    Translate(Term),
    /// The type of the first node is asked for. Those of the others are hidden too.
    FillIn(Derivation, Vec<NodeId>),
    /// Its context and its type are asked about, and the exercise's term is one answer.
    Inhabit(Sequent),
    /// These three are answered as `check` reads, and held against a question.
    Reduce(Run, Box<Question>),
    Type(Derivation, Box<Question>),
    Derive(Derivation, Box<Question>),
}
