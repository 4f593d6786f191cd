//! Types a normal form by its shape.
//!
//! No context is split in advance. A part gets all the uses that are left, and comes back with each
//! remainder that some typing of it leaves.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::normalise::{Normalised, normalise};
use super::refusal::{DeadEnd, Obstacle, Wanted};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Address, Kind, Name, Term};
use crate::typing::proof::{Proof, Proofs};
use crate::typing::uses::{UseCounts, UsedVariable};
use crate::typing::{Type, TypeId};

/// One proof for each type and each remainder.
type ProofsFound = IndexMap<(TypeId, UseCounts), Proof, FxBuildHasher>;

pub(super) struct Search<'b> {
    pub proofs: Proofs<'b>,
    /// Each entry keeps its term, and so its address, alive.
    normalised: FxHashMap<Address, (Term, Rc<Normalised>)>,
    known: FxHashMap<(Address, TypeId, UseCounts), Rc<ProofsFound>>,
    /// The binders around the part that is being typed.
    binders: Vec<Name>,
    /// The uses that the context and those binders have given.
    given: usize,
    /// The failure that came after the most uses were spent, with their number.
    furthest: Option<(usize, DeadEnd)>,
    undecided: Option<Limit>,
}

fn number_of(uses: &UseCounts) -> usize {
    uses.all().iter().map(|one| one.count).sum()
}

impl<'b> Search<'b> {
    pub fn new(proofs: Proofs<'b>) -> Self {
        let (normalised, known, binders) = Default::default();
        Self { proofs, normalised, known, binders, given: 0, furthest: None, undecided: None }
    }

    pub fn prove(
        &mut self,
        term: &Term,
        ty: TypeId,
        context: &UseCounts,
    ) -> Result<Option<Proof>, Limit> {
        self.given = number_of(context);
        for ((_, rest), &proof) in self.any_term(term, ty, context)?.iter() {
            match rest.all().first() {
                None => return self.expanded(proof, term).map(Some),
                Some(left) => self.fail(
                    Obstacle::LeftOver(rest.of_variable(left.variable).collect()),
                    &left.variable.term(),
                    rest,
                ),
            }
        }
        Ok(None)
    }

    /// Why nothing was found, unless a part's run did not end.
    pub fn failure(&mut self) -> Result<DeadEnd, Limit> {
        self.undecided.map_or(Ok(()), Err)?;
        Ok(self.furthest.take().expect("a search that finds nothing has failed somewhere").1)
    }

    fn fail(&mut self, fault: Obstacle, part: &Term, rest: &UseCounts) {
        let spent = self.given - number_of(rest);
        if self.furthest.as_ref().is_none_or(|(most, _)| spent > *most) {
            let binders = self.binders[self.binders.len() - part.loose() as usize..].to_vec();
            self.furthest = Some((spent, DeadEnd { fault, part: part.clone(), binders }));
        }
    }

    fn normalised(&mut self, term: &Term) -> Result<Rc<Normalised>, Limit> {
        if let Some((_, known)) = self.normalised.get(&term.address()) {
            return Ok(known.clone());
        }
        let new = Rc::new(normalise(term, self.proofs.budget)?);
        self.normalised.insert(term.address(), (term.clone(), new.clone()));
        Ok(new)
    }

    /// The proofs are those of the term's normal form.
    fn any_term(
        &mut self,
        term: &Term,
        ty: TypeId,
        uses: &UseCounts,
    ) -> Result<Rc<ProofsFound>, Limit> {
        self.charge(uses)?;
        let question = (term.address(), ty, uses.clone());
        if let Some(known) = self.known.get(&question) {
            return Ok(known.clone());
        }
        let mut found = ProofsFound::default();
        match &*self.normalised(term)? {
            Normalised::Normal(normal, _) => {
                found = self.normal(normal, &Wanted::exactly(ty), uses)?
            }
            Normalised::Clash(reduct, clash) => {
                self.fail(Obstacle::Clash(clash.clone()), reduct, uses)
            }
            Normalised::Loop => self.fail(Obstacle::Loop, term, uses),
            Normalised::Unknown(limit) => self.undecided = Some(*limit),
        }
        let found = Rc::new(found);
        self.known.insert(question, found.clone());
        Ok(found)
    }

    /// For a copy of some uses that may be kept.
    fn charge(&mut self, uses: &UseCounts) -> Result<(), Limit> {
        const NODES_AN_ENTRY: usize = 3;
        let nodes = NODES_AN_ENTRY + uses.all().len() / 2;
        self.proofs.budget.spend(2 * Budget::VISIT * nodes as u64)?;
        self.proofs.budget.build(nodes)
    }

    fn keep(
        &mut self,
        found: &mut ProofsFound,
        ty: TypeId,
        premises: &[Proof],
        rest: UseCounts,
    ) -> Result<(), Limit> {
        self.charge(&rest)?;
        if let indexmap::map::Entry::Vacant(place) = found.entry((ty, rest)) {
            place.insert(self.proofs.add(ty, premises)?);
        }
        Ok(())
    }

    fn normal(
        &mut self,
        term: &Term,
        wanted: &Wanted,
        uses: &UseCounts,
    ) -> Result<ProofsFound, Limit> {
        let mut found = ProofsFound::default();
        deeper(|| self.by_shape(term, wanted, uses, &mut found))?;
        Ok(found)
    }

    fn by_shape(
        &mut self,
        term: &Term,
        wanted: &Wanted,
        uses: &UseCounts,
        found: &mut ProofsFound,
    ) -> Result<(), Limit> {
        self.charge(uses)?;
        match term.kind() {
            Kind::Bound(_) | Kind::Free(_) => {
                let variable = UsedVariable::of(term).expect("it is one");
                for one in uses.of_variable(variable) {
                    if wanted.is_met_by(one.ty, &self.proofs.types) {
                        let rest =
                            uses.recounted(|_, other| other.count - usize::from(other == one));
                        self.keep(found, one.ty, &[], rest)?;
                    }
                }
                if found.is_empty() {
                    self.fail(
                        Obstacle::Missing(wanted.clone(), uses.of_variable(variable).collect()),
                        term,
                        uses,
                    );
                }
            }
            Kind::Lam(name, body) => {
                let ty = wanted.whole_type();
                let Type::Arrow(domain, result) = *self.proofs.types.get(ty) else {
                    self.fail(Obstacle::NoArrow(ty), term, uses);
                    return Ok(());
                };
                for (body, rest) in
                    self.under_binder(*name, domain, body, &Wanted::exactly(result), uses)?
                {
                    self.keep(found, ty, &[body], rest)?;
                }
            }
            Kind::Bang(body) => {
                let ty = wanted.whole_type();
                match self.proofs.types.elements(ty).map(<[_]>::to_vec) {
                    Some(elements) => *found = self.copies(body, ty, &elements, uses)?,
                    None => self.fail(Obstacle::NoMultiset(ty), term, uses),
                }
            }
            Kind::App(function, argument) => {
                for ((ty, rest), function) in self.normal(function, &wanted.applied(), uses)? {
                    let Type::Arrow(domain, result) = *self.proofs.types.get(ty) else { continue };
                    for ((_, rest), argument) in
                        self.normal(argument, &Wanted::exactly(domain), &rest)?
                    {
                        self.keep(found, result, &[function, argument], rest)?;
                    }
                }
            }
            Kind::Der(body) => {
                for ((ty, rest), body) in self.normal(body, &wanted.opened(), uses)? {
                    let Some(&[only]) = self.proofs.types.elements(ty) else { continue };
                    self.keep(found, only, &[body], rest)?;
                }
            }
            Kind::Sub(name, body, argument) => {
                for ((multiset, rest), argument) in
                    self.normal(argument, &Wanted::ANY_MULTISET, uses)?
                {
                    for (body, rest) in self.under_binder(*name, multiset, body, wanted, &rest)? {
                        self.keep(found, self.proofs.ty(body), &[body, argument], rest)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The typings of a body that spend all of its variable's multiset.
    fn under_binder(
        &mut self,
        name: Name,
        multiset: TypeId,
        body: &Term,
        wanted: &Wanted,
        uses: &UseCounts,
    ) -> Result<Vec<(Proof, UseCounts)>, Limit> {
        let own = self.proofs.types.elements(multiset).map_or(0, <[_]>::len);
        self.binders.push(name);
        self.given += own;
        let mut spent = Vec::new();
        for ((_, rest), proof) in
            self.normal(body, wanted, &uses.binding(multiset, &self.proofs.types))?
        {
            match rest.unbound() {
                Some(outside) => spent.push((proof, outside)),
                None => self.fail(
                    Obstacle::LeftOver(rest.of_variable(UsedVariable::Bound(0)).collect()),
                    &Term::bound(0),
                    &rest,
                ),
            }
        }
        self.given -= own;
        self.binders.pop();
        Ok(spent)
    }

    /// The typings of a bang. Each element of its type takes what the ones before it have left.
    fn copies(
        &mut self,
        body: &Term,
        ty: TypeId,
        elements: &[TypeId],
        uses: &UseCounts,
    ) -> Result<ProofsFound, Limit> {
        // For each remainder, its last premise, and where the one before that is in the round before.
        let mut rounds: Vec<IndexMap<UseCounts, (Proof, usize), FxBuildHasher>> = Vec::new();
        for &element in elements {
            let mut next = IndexMap::default();
            let remainders = rounds.last().map_or(vec![uses], |round| round.keys().collect());
            for (before, left) in remainders.into_iter().enumerate() {
                for ((_, rest), &proof) in self.any_term(body, element, left)?.iter() {
                    self.charge(rest)?;
                    next.entry(rest.clone()).or_insert((proof, before));
                }
            }
            rounds.push(next);
        }
        let mut found = ProofsFound::default();
        let remainders = rounds.last().map_or(vec![uses], |round| round.keys().collect());
        for (mut place, rest) in remainders.into_iter().enumerate() {
            let mut premises = Vec::new();
            for round in rounds.iter().rev() {
                premises.push(round[place].0);
                place = round[place].1;
            }
            premises.reverse();
            self.keep(&mut found, ty, &premises, rest.clone())?;
        }
        Ok(found)
    }

    /// From a proof of the term's normal form to one of the term.
    fn expanded(&mut self, proof: Proof, term: &Term) -> Result<Proof, Limit> {
        let Normalised::Normal(normal, way_back) = &*self.normalised(term)? else {
            unreachable!("only a term with a normal form has a proof")
        };
        let proof = self.with_bangs_expanded(proof, normal)?;
        way_back.iter().try_rfold(proof, |proof, crossing| self.proofs.cross(proof, crossing))
    }

    fn with_bangs_expanded(&mut self, proof: Proof, normal: &Term) -> Result<Proof, Limit> {
        let mut premises = self.proofs.premises(proof).to_vec();
        let mut children = normal.children();
        for premise in &mut premises {
            *premise = deeper(|| match normal.kind() {
                Kind::Bang(body) => self.expanded(*premise, body),
                _ => self
                    .with_bangs_expanded(*premise, children.next().expect("one for each premise")),
            })?;
        }
        self.proofs.add(self.proofs.ty(proof), &premises)
    }
}
