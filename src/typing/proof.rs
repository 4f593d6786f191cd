//! A derivation of a bang term, cut down to its types. The term gives all the rest.
//!
//! Steps and the search for a derivation work on these. For N and V it is the U derivation of the
//! image (Theorem 4.8), by the embedding in which nothing cancels.

#[cfg(feature = "program")]
use super::NodeId;
use super::lay_out::{Nodes, side_of};
#[cfg(feature = "program")]
use super::systems::Added;
use super::systems::{Case, Fate};
use super::{Derivation, System, TypeId, Types};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Constructor, Side, Term};
#[cfg(feature = "program")]
use crate::term::{Index, Kind};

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

    /// The proof in a valid derivation, whose types these must be.
    #[cfg(feature = "program")]
    pub fn read(&mut self, derivation: &Derivation) -> Result<Proof, Limit> {
        self.read_node(derivation, NodeId::ROOT, derivation.term(NodeId::ROOT), &mut Vec::new())
    }

    /// `uses` gathers the types that the axioms of system V give to each variable in scope.
    #[cfg(feature = "program")]
    fn read_node(
        &mut self,
        derivation: &Derivation,
        id: NodeId,
        term: &Term,
        uses: &mut Vec<Vec<TypeId>>,
    ) -> Result<Proof, Limit> {
        let added = (derivation.system.figure().added)(term.constructor());
        let ty = derivation.ty(id);
        let mut premises = Vec::new();
        for premise in derivation.premises(id) {
            let side = derivation.side(premise);
            let child = term.child(side).expect("the derivation is valid");
            let is_bound = side.binders_under(term.kind()) > 0;
            uses.extend(is_bound.then(Vec::new));
            let mut proof = deeper(|| self.read_node(derivation, premise, child, uses))?;
            let bound = uses.pop_if(|_| is_bound).unwrap_or_default();
            if added == Added::BangOnAbstraction {
                let domain = self.types.multiset(bound);
                let function = self.types.arrow(domain, self.ty(proof));
                proof = self.add(function, &[proof])?;
            }
            premises.push(proof);
        }
        match added {
            Added::BangOnArgument => {
                premises = vec![premises[0], self.bang(&premises[1..])?];
            }
            Added::DerOnFunction => {
                let function = self.types.arrow(self.ty(premises[1]), ty);
                premises[0] = self.add(function, &premises[..1])?;
            }
            Added::BangOnVariable => {
                for element in self.types.elements(ty).unwrap_or_default().to_vec() {
                    premises.push(self.add(element, &[])?);
                    if let Kind::Bound(Index(index)) = term.kind() {
                        let level = uses.len() - 1 - *index as usize;
                        uses[level].push(element);
                    }
                }
            }
            Added::BangOnAbstraction | Added::Nothing => {}
        }
        self.add(ty, &premises)
    }

    /// The derivation of `subject`, a term of the system's calculus that is named apart.
    pub fn into_derivation(
        mut self,
        proof: Proof,
        subject: &Term,
        system: System,
    ) -> Result<Derivation, Limit> {
        let rule_for = system.rule_chooser();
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
            (rule_for(Case { constructor, fate, ty: *ty, types }), *ty)
        };
        let nodes = Nodes::lay_out(proof, subject, 0, budget, describe)?;
        Ok(nodes.into_derivation(system, self.types))
    }
}
