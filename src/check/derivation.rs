//! Holds each node of a derivation against its rule, and says where the fault lies.

use rustc_hash::FxHashSet;

use super::claim::{Fault, Part, Verdict, WrittenDerivation};
use super::figures::{self, Bags, Judgement, Premise, bag, is_tight_constant, show, show_bag};
use crate::syntax::Printer;
use crate::term::{Name, Side, Term};
use crate::typing::{Derivation, NodeId, System, Type, TypeId, Types};

const SHOWN_COLUMNS: usize = 120;

struct Checker<'w> {
    written: &'w WrittenDerivation,
    derivation: &'w Derivation,
    /// The derivation's types, and those that its rules ask for.
    types: Types,
    /// The types whose base types have been looked at, so that each is reported once.
    inspected: FxHashSet<TypeId>,
    faults: Vec<Fault>,
    is_faulty: Vec<bool>,
    /// For each premise, what it calls the variable that its conclusion binds.
    bound: Vec<Option<Name>>,
}

pub(super) fn check(written: &WrittenDerivation) -> Verdict {
    let derivation = &written.derivation;
    let mut checker = Checker {
        written,
        derivation,
        types: derivation.types.clone(),
        inspected: FxHashSet::default(),
        faults: written.faults.clone(),
        is_faulty: vec![false; derivation.len()],
        bound: vec![None; derivation.len()],
    };
    let nodes = || derivation.subtree(NodeId::ROOT);
    nodes().for_each(|id| checker.check_terms(id));
    nodes().rev().for_each(|id| checker.check_judgement(id));
    checker.faults.sort_by_key(|fault| fault.node);

    let root = checker.stated(NodeId::ROOT);
    let is_tight = root
        .context
        .values()
        .flatten()
        .chain([&root.ty])
        .all(|&ty| is_tight_constant(&checker.types, ty));
    let (system, size) = (derivation.system, derivation.size(NodeId::ROOT));
    Verdict {
        subject: format!("derivation in system {system}, of size {size}"),
        is_tight: (system == System::E).then_some(is_tight && checker.faults.is_empty()),
        faults: checker.faults,
        ..Verdict::default()
    }
}

impl Checker<'_> {
    fn blame(&mut self, id: NodeId, part: Part, message: impl std::fmt::Display) {
        let place = &self.written.places[id.index()];
        let span = place.spans.as_ref().map(|spans| spans[part as usize].clone());
        let message = format!("{}: {message}", self.derivation.rule(id));
        self.faults.push(Fault { node: place.number, span, message });
        self.is_faulty[id.index()] = true;
    }

    /// The rule must fit the term, and the premises must be about the term's parts.
    fn check_terms(&mut self, id: NodeId) {
        let derivation = self.derivation;
        let (rule, term) = (derivation.rule(id), derivation.term(id));
        // A wrong term would make all of these wrong too.
        let was_faulty = self.is_faulty[id.index()];
        let is_text = self.written.places[id.index()].spans.is_some();
        let if_too_few = if is_text { "; a premise is indented under its conclusion" } else { "" };
        let shape = match rule.system() == derivation.system {
            true => figures::check_shape(rule, term, derivation.premises(id).count(), if_too_few),
            false => Err(format!(
                "it belongs to system {}, and this derivation is in {}",
                rule.system(),
                derivation.system
            )),
        };
        if let Err(message) = shape.and_then(|()| self.check_order(id)) {
            if !was_faulty {
                self.blame(id, Part::Rule, message);
            }
            return;
        }
        for premise in derivation.premises(id) {
            let side = derivation.side(premise);
            let Some((expected, bound)) = part_like(term, side, derivation.term(premise)) else {
                continue;
            };
            self.bound[premise.index()] = bound;
            if expected != *derivation.term(premise) && !was_faulty {
                let printer = Printer::folding(&self.written.scope);
                let [expected, found] = [&expected, derivation.term(premise)]
                    .map(|term| printer.brief(term, SHOWN_COLUMNS));
                // No conclusion vouches for the root's term, so the fault may be on either side.
                if id == NodeId::ROOT && !self.is_faulty[0] {
                    self.blame(
                        id,
                        Part::Term,
                        format!(
                            "this term needs a premise about {expected}, and has one about {found}"
                        ),
                    );
                }
                self.blame(
                    premise,
                    Part::Term,
                    format!("as a premise of {rule} its term must be {expected}"),
                );
            }
        }
    }

    /// Premises in the wrong order are one fault, and not one for each of them.
    fn check_order(&self, id: NodeId) -> Result<(), String> {
        let (derivation, term) = (self.derivation, self.derivation.term(id));
        let Some(argument) = term.child(Side::Second) else { return Ok(()) };
        let mut premises = derivation.premises(id).map(|premise| derivation.term(premise));
        let is_main = |premise: &Term| {
            part_like(term, Side::First, premise).is_some_and(|(part, _)| part == *premise)
        };
        let starts_wrong =
            premises.next().is_some_and(|first| first == argument && !is_main(first));
        if !(starts_wrong && premises.any(is_main)) {
            return Ok(());
        }
        let main = if term.binder().is_some() { "body" } else { "function" };
        Err(format!("its premises are swapped: the {main}'s comes first, and then the argument's"))
    }

    fn stated(&self, id: NodeId) -> Judgement {
        let assumptions = self.derivation.context(id).assumptions.into_iter();
        Judgement {
            context: assumptions
                .map(|assumption| (assumption.name, bag(assumption.types)))
                .collect(),
            ty: self.derivation.ty(id),
            counters: self.derivation.counters(id).unwrap_or_default(),
        }
    }

    fn check_judgement(&mut self, id: NodeId) {
        let derivation = self.derivation;
        // What follows from a faulty premise is not a fault of its own.
        if derivation.premises(id).chain([id]).any(|node| self.is_faulty[node.index()]) {
            return;
        }
        let premises = derivation.premises(id).map(|premise| {
            let mut judgement = self.stated(premise);
            let bound =
                self.bound[premise.index()].and_then(|name| judgement.context.remove(&name));
            Premise { judgement, bound: bound.unwrap_or_default() }
        });
        let premises: Vec<_> = premises.collect();
        let stated = self.stated(id);
        let expected = figures::conclude(
            derivation.rule(id),
            derivation.term(id),
            &premises,
            stated.ty,
            &mut self.types,
        );
        let fault = match expected {
            Err(condition) => Some((Part::Rule, condition)),
            Ok(expected) => self.compare(id, &stated, &expected),
        };
        if let Some((part, message)) = fault {
            self.blame(id, part, message);
        }
    }

    fn compare(
        &mut self,
        id: NodeId,
        stated: &Judgement,
        expected: &Judgement,
    ) -> Option<(Part, String)> {
        let is_e = self.derivation.system == System::E;
        if stated.ty != expected.ty {
            let [stated, expected] = [stated.ty, expected.ty].map(|ty| show(&self.types, ty));
            return Some((Part::Type, format!("the type must be {expected}, not {stated}")));
        }
        if let Some(message) = self.context_difference(&stated.context, &expected.context) {
            return Some((Part::Context, message));
        }
        if is_e && let Some(name) = self.foreign_base(stated.ty) {
            return Some((
                Part::Type,
                format!("system E has no type {name}; its base types are a, b and n"),
            ));
        }
        let counters = self.derivation.stated_counters(id)?;
        match is_e {
            false => Some((Part::Counters, "only system E has counters".into())),
            true => (counters != expected.counters).then(|| {
                (
                    Part::Counters,
                    format!("the counters must be {}, not {counters}", expected.counters),
                )
            }),
        }
    }

    fn context_difference(&self, stated: &Bags, expected: &Bags) -> Option<String> {
        let name = stated
            .keys()
            .chain(expected.keys())
            .find(|name| stated.get(name) != expected.get(name))?;
        let shown = |context: &Bags| context.get(name).map(|bag| show_bag(&self.types, bag));
        Some(match (shown(stated), shown(expected)) {
            (Some(stated), Some(expected)) => {
                format!("the context must give {name} : {expected}, not {stated}")
            }
            (None, Some(expected)) => format!("the context lacks {name} : {expected}"),
            _ => format!(
                "the context must not hold {name}: nothing here uses it, and there is no weakening"
            ),
        })
    }

    /// A base type in `ty` that is none of system E's constants.
    fn foreign_base(&mut self, ty: TypeId) -> Option<Name> {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match self.types.get(ty) {
                Type::Base(name)
                    if !is_tight_constant(&self.types, ty) && self.inspected.insert(ty) =>
                {
                    return Some(*name);
                }
                Type::Multiset(elements) if self.inspected.insert(ty) => pending.extend(elements),
                Type::Arrow(domain, codomain) if self.inspected.insert(ty) => {
                    pending.extend([domain, codomain])
                }
                _ => {}
            }
        }
        None
    }
}

/// The part of `term` that a premise must be about, and its name for the variable bound there.
fn part_like(term: &Term, side: Side, premise: &Term) -> Option<(Term, Option<Name>)> {
    let part = term.child(side)?;
    Some(match term.binder().filter(|_| side == Side::First && part.loose() > 0) {
        Some(binder) => {
            let name = name_like(term, part, binder, premise);
            (part.open(name), Some(name))
        }
        None => (part.clone(), None),
    })
}

/// The name that `premise` seems to give the bound variable: the binder's own, or any new one.
fn name_like(conclusion: &Term, body: &Term, binder: Name, premise: &Term) -> Name {
    let mut taken: FxHashSet<_> = conclusion.free_names().into_iter().collect();
    // In `x[x\x]` the binder's name is free, but not where it binds.
    if taken.contains(&binder) && !body.free_names().contains(&binder) {
        taken.remove(&binder);
    }
    let new: Vec<_> =
        premise.free_names().into_iter().filter(|name| !taken.contains(name)).collect();
    let mut name =
        if new.contains(&binder) { binder } else { new.first().copied().unwrap_or(binder) };
    while taken.contains(&name) {
        name = Name::new(&format!("{name}'"));
    }
    name
}
