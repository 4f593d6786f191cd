//! Derive a judgement.

use super::{AnswerMode, Scaffold, Task, TaskKind};
use crate::check::{Mistake, Question, Unarranged, Wish, Wording, WrittenDerivation, arranged};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Made, Miss, judged, none_if, require};
use crate::exercise::markup::LineNumber;
use crate::exercise::problem::{Setup, past};
use crate::exercise::reading::{Judgements, Reading};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::typing::{Derivability, Derivation, NodeId, derive};

pub(super) const TASK: TaskKind = TaskKind { name: "derive", keys: super::scaffold::KEYS, pose };

/// In a system with counters, the question is a term, and the derivation must be tight.
pub(super) struct Derive {
    pub scaffold: Scaffold,
    pub solution: Option<Derivation>,
    pub checker: Question,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, asked) = setup.judgement_in("question", Wish::Derive)?;
    let solution = match derive(&asked, problem.printer(), &mut problem.budget()).map_err(past)? {
        Derivability::Derivable(solution) => Some(solution),
        Derivability::Underivable(_) => None,
    };
    let wording = Wording {
        judgement: Some(problem.plain.clone()),
        system: Some(asked.system),
        ..Wording::default()
    };
    let checker = problem.checker(wording)?;
    let scaffold = Scaffold::read(setup, asked.as_goal(), solution.as_ref())?;
    Ok(Exercise::new(problem, Derive { scaffold, solution, checker }))
}

impl Task for Derive {
    fn question(&self, problem: &Problem) -> String {
        let (calculus, system) = (problem.reduction.calculus, self.scaffold.start.system);
        if system.has_counters() {
            format!(
                "Give a tight derivation for this {calculus} term in system {system}, with its counters."
            )
        } else {
            format!("Derive this judgement in system {system}.")
        }
    }

    fn form(&self, _: &Problem) -> String {
        let system = self.scaffold.start.system;
        let (counters, if_none) = if system.has_counters() {
            (" (b,e,s)", "the term has no type")
        } else {
            ("", "there is no derivation")
        };
        let rules: Vec<_> = system.rules().map(|rule| rule.name).collect();
        format!(
            "Give each judgement a line, as in rule{counters} Γ ⊢ t : σ, and indent its premises below it, or draw them above it. \
             The rules are {}. If {if_none}, write none.",
            rules.join(", ")
        )
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.solution.as_ref().map_or(Solution::NONE, Solution::Derivation)
    }

    fn work(&self) -> AnswerMode<'_> {
        AnswerMode::Derivation(&self.scaffold.start)
    }

    fn scaffold(&self) -> Option<&Scaffold> {
        Some(&self.scaffold)
    }
}

pub(super) enum Tree {
    Read(Judgements),
    /// On the screen, which works the counters out.
    Built(Box<WrittenDerivation>),
}

impl Judge for Derive {
    type Answer = Tree;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Tree>> {
        reading
            .judgements(self.scaffold.start.system)
            .map(|read| read.line.has(Tree::Read(read.value)))
    }

    fn take(&self, made: Made, _: &Problem) -> Option<Tree> {
        let Made::Derivation(written) = made else { return None };
        Some(Tree::Built(written))
    }

    fn judge(&self, problem: &Problem, tree: &Tree, budget: &mut Budget) -> Judged {
        let (system, checker) = (self.scaffold.start.system, &self.checker);
        let Judgements { types, nodes, indents } = match tree {
            Tree::Read(judgements) => judgements,
            Tree::Built(written) => {
                return judged(checker.derivation_verdict(written, budget), |fault| {
                    LineNumber(fault.node + 1)
                });
            }
        };
        let loose: Vec<_> = nodes.iter().map(|node| &node.value).collect();
        let written = arranged(&loose, indents.as_deref(), types, system, &problem.scope, budget).map_err(|why| match why {
            Unarranged::Fault(node, mistake) => Miss::Faults(vec![nodes[node].line.has(mistake)]),
            Unarranged::Limit(limit) => limit.into(),
            Unarranged::TooManyWays => Miss::Undecided(
                "these judgements can be put together in too many ways; write each conclusion first, and indent its premises under it".into(),
            ),
        })?;
        judged(checker.derivation_verdict(&written, budget), |fault| nodes[fault.node].line)?;
        let lacks_counters =
            system.has_counters() && written.derivation.stated_counters(NodeId::ROOT).is_none();
        require(!lacks_counters, Mistake::NoCounters)
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.solution.is_none(), "there is a derivation")
    }
}
