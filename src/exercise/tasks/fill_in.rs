//! Fill in the type that a derivation lacks.

use super::{SOLUTION_COLUMNS, Shown, Task};
use crate::check::{Mistake, TypeReader};
use crate::exercise::Problem;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::limits::{Budget, Limits};
use crate::syntax::Alphabet;
use crate::typing::{Derivation, NodeId, TypeId};

pub(in crate::exercise) struct FillIn {
    pub derivation: Derivation,
    /// The type of the first is asked for. Those of the others are hidden too.
    pub hidden: Vec<NodeId>,
}

impl Task for FillIn {
    fn question(&self, _: &Problem) -> String {
        format!(
            "This is a derivation in system {}. Which type stands at the ?",
            self.derivation.system
        )
    }

    fn form(&self, _: &Problem) -> String {
        let spelling =
            if self.derivation.system.has_counters() { "" } else { "alpha for α, and " };
        format!("Write {spelling}-> for an arrow.")
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        let ty = self.derivation.ty(self.hidden[0]);
        Solution::Formula(self.derivation.types.brief(ty, Alphabet::Unicode, SOLUTION_COLUMNS))
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Gaps(&self.derivation, &self.hidden)
    }
}

impl Judge for FillIn {
    /// In a copy of the derivation's table, where equal types have equal numbers.
    type Answer = TypeId;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<TypeId>>, Unread> {
        let (Placed { line, value: text }, mut types) =
            (reading.whole(), self.derivation.types.clone());
        let ty = TypeReader::new(&mut types, Limits { max_size: 1_000, ..Limits::DEFAULT })
            .lone_type(text);
        Ok(vec![line.has(ty.map_err(|error| line.unread(error.message))?)])
    }

    fn judge(&self, _: &Problem, &ty: &TypeId, _: &mut Budget) -> Judged {
        let asked = self.hidden[0];
        require(ty == self.derivation.ty(asked), Mistake::OtherType(self.derivation.rule(asked)))
    }
}
