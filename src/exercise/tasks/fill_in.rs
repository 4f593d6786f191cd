//! Fill in the type that a derivation lacks.

use super::{Detail, Shown, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::figure;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::problem::{Setup, blank};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::{Alphabet, Diagnostic};
use crate::typing::{Derivation, NodeId, TypeId};

pub(super) const TASK: TaskKind = TaskKind { name: "fill", keys: &["tight", "lines"], pose };

struct FillIn {
    derivation: Derivation,
    /// The type of the first is asked for. Those of the others are hidden too.
    hidden: Vec<NodeId>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, derivation) =
        figure::derivation(setup, "question", setup.keys.get("tight")?.unwrap_or(false))?;
    let lines: Vec<usize> = setup.keys.get("lines")?.unwrap_or(vec![1]);
    let shown = derivation.len().min(figure::MOST_OUTLINE_LINES);
    if lines.is_empty() || lines.iter().any(|line| !(1..=shown).contains(line)) {
        return Err(setup
            .keys
            .refusal("lines", format!("the derivation has the lines 1 to {shown}")));
    }
    let hidden = lines.into_iter().map(|line| NodeId::new(line - 1)).collect();
    // A judgement would give its type away.
    let problem =
        Problem { written: String::new(), plain: String::new(), term: blank(), ..problem };
    Ok(Exercise::new(problem, FillIn { derivation, hidden }))
}

impl Task for FillIn {
    fn question(&self, _: &Problem) -> String {
        format!(
            "This is a derivation in system {}. Which type stands at the ?",
            self.derivation.system
        )
    }

    fn form(&self, _: &Problem) -> String {
        "Give the type alone, as in [p, [q]] → r. You may write alpha for α, and -> for an arrow."
            .into()
    }

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t> {
        let ty = self.derivation.ty(self.hidden[0]);
        Solution::Formula(self.derivation.types.brief(
            ty,
            Alphabet::Unicode,
            problem.limits.max_output,
        ))
    }

    fn details(&self, problem: &Problem) -> Vec<Detail> {
        figure::outline(&self.derivation, problem, &self.hidden, false)
            .into_iter()
            .map(Detail::Words)
            .collect()
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for FillIn {
    /// In a copy of the derivation's table, where equal types have equal numbers.
    type Answer = TypeId;

    fn read(&self, reading: &mut Reading) -> Option<Placed<TypeId>> {
        let (problem, system) = (reading.problem, self.derivation.system);
        reading.know(&figure::outline(&self.derivation, problem, &[], false).join(" "));
        reading.know(&format!("alpha α {}", system.constants().join(" ")));
        reading.type_in(&self.derivation.types)
    }

    fn judge(&self, _: &Problem, &ty: &TypeId, _: &mut Budget) -> Judged {
        let asked = self.hidden[0];
        require(ty == self.derivation.ty(asked), Mistake::OtherType(self.derivation.rule(asked)))
    }
}
