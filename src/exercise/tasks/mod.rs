//! The tasks. Each is one file, with its question, the form of its answer, its solution and its judge.

mod clash;
mod count;
mod derive;
mod fill_in;
mod inhabit;
mod redexes;
mod reduce;
mod step;
mod tight;
mod translate;

use serde::Deserialize;

pub(super) use self::clash::FindClash;
pub(super) use self::count::Count;
pub(super) use self::fill_in::FillIn;
pub(super) use self::inhabit::Inhabit;
pub(super) use self::redexes::Redexes;
pub(super) use self::step::Step;
pub(super) use self::translate::Translate;
use super::marking::Marker;
use super::problem::Setup;
use super::solution::Solution;
use super::{Exercise, Problem};
use crate::reduce::Redex;
use crate::syntax::{Diagnostic, Output, Printer};
use crate::typing::{Derivation, NodeId};

/// How many characters of a term the screen gets in a message, and in a solution.
const MESSAGE_COLUMNS: usize = 60;
const SOLUTION_COLUMNS: usize = 200;

/// A task is also a [`Judge`](super::marking::Judge).
pub(crate) trait Task: Marker + Send + Sync {
    fn question(&self, problem: &Problem) -> String;

    /// How an answer is written, with an example that is no answer to any question.
    fn form(&self, problem: &Problem) -> String;

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t>;

    /// The solution for the screen, with its reason where that is short.
    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        let write = |output: &mut Output| self.solution(problem).write(printer, output);
        Output::brief(SOLUTION_COLUMNS, write).trim_end().into()
    }

    fn work(&self) -> Work<'_> {
        Work::Typed
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Term
    }
}

/// How an answer is given on the screen.
pub(crate) enum Work<'t> {
    Typed,
    /// By taking steps.
    Steps,
    /// By building a derivation with the conclusion of this one.
    Derivation(&'t Derivation),
}

/// What stands under the question on the screen.
pub(crate) enum Shown<'t> {
    Term,
    Redex(&'t Redex),
    /// The problem as it was written, which is no term.
    Text,
    /// The types of these nodes are hidden, and that of the first is asked for.
    Gaps(&'t Derivation, &'t [NodeId]),
}

/// The tasks that a sheet can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum TaskName {
    Reduce,
    Count,
    Type,
    Derive,
    Inhabit,
    Translate,
}

impl TaskName {
    /// The error says why the question is no exercise.
    pub fn pose(self, setup: &Setup) -> Result<Exercise, Diagnostic> {
        match self {
            Self::Reduce => reduce::pose(setup),
            Self::Count => count::pose(setup),
            Self::Type => tight::pose(setup),
            Self::Derive => derive::pose(setup),
            Self::Inhabit => inhabit::pose(setup),
            Self::Translate => translate::pose(setup),
        }
    }
}
