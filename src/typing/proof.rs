//! A derivation of a bang term, cut down to its types. The term gives all the rest.
//!
//! Steps and the search for a derivation work on these. For N and V it is the U derivation of the
//! image (Theorem 4.8), by the embedding in which nothing cancels.

use super::lay_out::{LastFirst, Nodes};
use super::systems::e;
use super::{Derivation, NodeId, System, TypeId, Types, TypingRule};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Calculus, Constructor, Index, Kind, Side, Term};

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

/// Which child of a term its premise of this number is about.
pub(super) fn side_of(term: &Term, premise: usize) -> Side {
    if premise > 0 && term.child(Side::Second).is_some() { Side::Second } else { Side::First }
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
    pub fn read(&mut self, derivation: &Derivation) -> Result<Proof, Limit> {
        self.read_node(derivation, NodeId::ROOT, derivation.term(NodeId::ROOT), &mut Vec::new())
    }

    /// `uses` gathers the types that the axioms of system V give to each variable in scope.
    fn read_node(
        &mut self,
        derivation: &Derivation,
        id: NodeId,
        term: &Term,
        uses: &mut Vec<Vec<TypeId>>,
    ) -> Result<Proof, Limit> {
        let (calculus, ty) = (derivation.system.calculus(), derivation.ty(id));
        let mut premises = Vec::new();
        for premise in derivation.premises(id) {
            let side = derivation.side(premise);
            let child = term.child(side).expect("the derivation is valid");
            let is_bound = side.binders_under(term.kind()) > 0;
            uses.extend(is_bound.then(Vec::new));
            let mut proof = deeper(|| self.read_node(derivation, premise, child, uses))?;
            let bound = uses.pop_if(|_| is_bound).unwrap_or_default();
            if calculus == Calculus::Cbv && term.constructor() == Constructor::Lam {
                let domain = self.types.multiset(bound);
                let function = self.types.arrow(domain, self.ty(proof));
                proof = self.add(function, &[proof])?;
            }
            premises.push(proof);
        }
        match (calculus, term.kind()) {
            (Calculus::Cbn, Kind::App(..) | Kind::Sub(..)) => {
                premises = vec![premises[0], self.bang(&premises[1..])?];
            }
            (Calculus::Cbv, Kind::App(..)) => {
                let function = self.types.arrow(self.ty(premises[1]), ty);
                premises[0] = self.add(function, &premises[..1])?;
            }
            (Calculus::Cbv, Kind::Bound(_) | Kind::Free(_)) => {
                for element in self.types.elements(ty).unwrap_or_default().to_vec() {
                    premises.push(self.add(element, &[])?);
                    if let Kind::Bound(Index(index)) = term.kind() {
                        let level = uses.len() - 1 - *index as usize;
                        uses[level].push(element);
                    }
                }
            }
            _ => {}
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
        let rules = system.rules();
        let Self { types, budget, inferences } = &mut self;
        let inference = |proof: Proof| &inferences[proof.0 as usize];
        let describe = |proof, term: &Term, last_first: &mut LastFirst<Proof>| {
            let Inference { ty, premises } = inference(proof);
            let above = |proof| inference(proof).premises.iter().copied();
            let own: Vec<_> = match (system.calculus(), term.constructor()) {
                (Calculus::Cbn, Constructor::App | Constructor::Sub) => {
                    [premises[0]].into_iter().chain(above(premises[1])).collect()
                }
                (Calculus::Cbv, Constructor::Variable) => Vec::new(),
                (Calculus::Cbv, Constructor::Lam) => above(proof).flat_map(above).collect(),
                (Calculus::Cbv, Constructor::App) => {
                    above(premises[0]).chain([premises[1]]).collect()
                }
                _ => premises.to_vec(),
            };
            last_first.extend(
                own.iter().enumerate().rev().map(|(number, &one)| (one, side_of(term, number))),
            );
            let rule = if system.has_counters() {
                let is_constant = |proof| types.is_one_of(inference(proof).ty, system.constants());
                rule_in_e(term.constructor(), is_constant(proof), |number| is_constant(own[number]))
            } else {
                let fits =
                    |rule: &&TypingRule| rule.statement().types.contains(&term.constructor());
                *rules.iter().find(fits).expect("each constructor has a rule")
            };
            (rule, *ty)
        };
        let nodes = Nodes::lay_out(proof, subject, 0, budget, describe)?;
        Ok(nodes.into_derivation(system, self.types))
    }
}

/// The constants tell the rules for one constructor apart.
fn rule_in_e(
    constructor: Constructor,
    is_constant: bool,
    premise_is_constant: impl Fn(usize) -> bool,
) -> TypingRule {
    TypingRule::E(match constructor {
        Constructor::Variable => e::Rules::AxC,
        Constructor::Lam if is_constant => e::Rules::AiP,
        Constructor::Lam => e::Rules::AiC,
        Constructor::Bang if is_constant => e::Rules::BgP,
        Constructor::Bang => e::Rules::BgC,
        Constructor::Der if premise_is_constant(0) => e::Rules::DrP,
        Constructor::Der => e::Rules::DrC,
        Constructor::Sub if premise_is_constant(1) => e::Rules::EsP,
        Constructor::Sub => e::Rules::EsC,
        Constructor::App if premise_is_constant(0) => e::Rules::AeP,
        Constructor::App if premise_is_constant(1) => e::Rules::AeC2,
        Constructor::App => e::Rules::AeC1,
    })
}
