//! The link between a redex and a derivation: the nodes that its step takes away.

use super::context::Variable;
use super::derivation::Ledger;
use super::{Derivation, NodeId};
use crate::reduce::{Redex, StepRule};
use crate::term::{Kind, Side};

impl Derivation {
    /// The nodes for a position of the root's term. A weak position has exactly one.
    pub(super) fn nodes_at(&self, path: &[Side]) -> Vec<NodeId> {
        let (mut nodes, mut above) = (vec![NodeId::ROOT], Vec::new());
        for &side in path {
            for id in nodes.drain(..) {
                above.extend(self.premises(id).filter(|&premise| self.side(premise) == side));
            }
            std::mem::swap(&mut nodes, &mut above);
        }
        nodes
    }

    fn premise_on(&self, id: NodeId, side: Side) -> Option<NodeId> {
        self.premises(id).find(|&premise| self.side(premise) == side)
    }

    /// The nodes that a weak step consumes, in preorder: the redex's, that of the constructor
    /// under its list `L`, and the axioms of a variable that is substituted.
    pub fn consumed_by(&self, redex: &Redex) -> Vec<NodeId> {
        let (Some(&root), Ledger::Inferred(uses)) =
            (self.nodes_at(&redex.path).first(), &self.ledger)
        else {
            return Vec::new();
        };
        let mut nodes = vec![root];
        let mut main = redex.main_side().and_then(|side| self.premise_on(root, side));
        while let Some(list) = main.filter(|&id| matches!(self.term(id).kind(), Kind::Sub(..))) {
            main = Some(list.next());
        }
        // By value, the value's node is not consumed: it is split among the axioms' places.
        nodes.extend(main.filter(|_| redex.rule != StepRule::Sv));
        nodes.extend(
            uses.of(Variable::BoundAt(root), root, self.end(root)).iter().map(|(_, axiom)| *axiom),
        );
        nodes.sort_unstable();
        nodes
    }
}
