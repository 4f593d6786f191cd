//! A derivation of a bang term, cut down to its types. The term gives all the rest.
//!
//! Steps and the search for a derivation work on these. For N and V it is the U derivation of the
//! image (Theorem 4.8), by the embedding in which nothing cancels.

use super::lay_out::{Nodes, side_of};
use super::systems::Fate;
use super::{Derivation, System, TypeId, Types};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Constructor, Side, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Proof(u32);

struct Inference {
    ty: TypeId,
    /// In the order of the figure.
    premises: Box<[Proof]>,
}

/// Proofs are never changed, so they share their parts.
pub(super) struct Proofs<'b> {
    pub types: Types,
    pub budget: &'b mut Budget,
    inferences: Vec<Inference>,
}

impl<'b> Proofs<'b> {
    pub fn new(types: Types, budget: &'b mut Budget) -> Self {
        Self { types, budget, inferences: Vec::new() }
    }

    pub fn ty(&self, proof: Proof) -> TypeId {
        self.inferences[proof.0 as usize].ty
    }

    pub fn premises(&self, proof: Proof) -> &[Proof] {
        &self.inferences[proof.0 as usize].premises
    }

    pub fn add(&mut self, ty: TypeId, premises: &[Proof]) -> Result<Proof, Limit> {
        const PREMISES_A_NODE: usize = 8;
        self.budget.spend(2 * Budget::VISIT + premises.len() as u64)?;
        self.budget.build(1 + premises.len() / PREMISES_A_NODE)?;
        self.inferences.push(Inference { ty, premises: premises.into() });
        Ok(Proof(self.inferences.len() as u32 - 1))
    }

    /// The rule `bg`.
    pub fn bang(&mut self, premises: &[Proof]) -> Result<Proof, Limit> {
        let ty = self.types.multiset(premises.iter().map(|&premise| self.ty(premise)).collect());
        self.add(ty, premises)
    }

    /// The same inference about `term`, with each premise changed. `change` also gets the child
    /// that the premise is about, and its side.
    pub fn map_premises(
        &mut self,
        proof: Proof,
        term: &Term,
        mut change: impl FnMut(&mut Self, Proof, &Term, Side) -> Result<Proof, Limit>,
    ) -> Result<Proof, Limit> {
        let mut premises = self.premises(proof).to_vec();
        for (number, premise) in premises.iter_mut().enumerate() {
            self.budget.visit()?;
            let side = side_of(term, number);
            let child = term.child(side).expect("a premise is about a child of the term");
            *premise = deeper(|| change(self, *premise, child, side))?;
        }
        if premises == self.premises(proof) {
            Ok(proof)
        } else {
            self.add(self.ty(proof), &premises)
        }
    }

    /// The derivation of `subject`, a term of the system's calculus that is named apart.
    pub fn into_derivation(
        mut self,
        proof: Proof,
        subject: &Term,
        system: System,
    ) -> Result<Derivation, Limit> {
        let mut rule_for = system.rule_chooser();
        let Self { types, budget, inferences } = &mut self;
        let inference = |proof: Proof| &inferences[proof.0 as usize];
        let above =
            |proof, list: &mut Vec<Proof>| list.extend(inference(proof).premises.iter().rev());
        let is_constant = |proof| types.is_one_of(inference(proof).ty, system.constants());
        let describe = |proof, term: &Term, premises: &mut Vec<Proof>| {
            let constructor = term.constructor();
            (system.figure().added)(constructor).premises(proof, premises, above);
            let Inference { ty, premises: in_image } = inference(proof);
            // A tight type is that of something which no step consumes.
            let fate = match constructor {
                Constructor::Variable | Constructor::Lam | Constructor::Bang
                    if is_constant(proof) =>
                {
                    Fate::Stays
                }
                Constructor::Der | Constructor::App if is_constant(in_image[0]) => Fate::Stays,
                Constructor::Sub if is_constant(in_image[1]) => Fate::Stays,
                Constructor::App if is_constant(in_image[1]) => Fate::LeavesSubstitution,
                _ => Fate::Consumed,
            };
            (rule_for(constructor, fate), *ty)
        };
        let nodes = Nodes::lay_out(proof, subject, 0, budget, describe)?;
        Ok(nodes.into_derivation(system, self.types))
    }
}
