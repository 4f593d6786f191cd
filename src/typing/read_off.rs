//! From the typing machine's events to a derivation, by a system's [`Reading`].

use super::lay_out::{LastFirst, Nodes};
use super::trace::{Demand, EventId, Trace};
use super::{Derivation, System, TypeId, Types, TypingRule};
use crate::limits::{Budget, Limit};
use crate::term::{Constructor, Embedding, Term};

pub(super) struct Reading {
    /// What makes a bang term of the system's term, for the machine to run.
    pub embedding: Option<Embedding>,
    /// The type of the value that an event made. Later values have theirs already.
    pub type_of: fn(&mut TypedTrace, EventId, Demand) -> TypeId,
    /// The rule for an event that stands for a term with this constructor.
    pub rule: fn(&TypedTrace, EventId, Constructor) -> TypingRule,
    /// Puts that rule's premises in an empty list, the last one first.
    pub premises: fn(&Trace, EventId, Constructor, &mut LastFirst<EventId>),
}

pub(super) struct TypedTrace<'t> {
    pub trace: Trace<'t>,
    pub types: Types,
    /// The type of the value that an event made.
    of_origin: Vec<TypeId>,
    /// The few base types, which are asked for millions of times.
    bases: Vec<(&'static str, TypeId)>,
}

/// `subject` is the term that was traced, or the λ-term whose image was.
pub(super) fn read_off(
    mut trace: Trace,
    subject: &Term,
    system: System,
    budget: &mut Budget,
) -> Result<Derivation, Limit> {
    let (reading, values) = (system.reading(), std::mem::take(&mut trace.values));
    let of_origin = vec![TypeId::default(); trace.len()];
    let mut run = TypedTrace { trace, types: Types::default(), of_origin, bases: Vec::new() };
    for (origin, demand) in values.into_iter().rev() {
        let known_types = run.types.len();
        run.of_origin[origin.index()] = (reading.type_of)(&mut run, origin, demand);
        budget.visit()?;
        budget.build(run.types.len() - known_types)?;
    }
    let describe = |event, term: &Term, premises: &mut LastFirst<EventId>| {
        (reading.premises)(&run.trace, event, term.constructor(), premises);
        ((reading.rule)(&run, event, term.constructor()), run.ty(event))
    };
    let nodes = Nodes::lay_out(EventId::ROOT, subject, run.trace.len(), budget, describe)?;
    // The trace is as large as the derivation, so it goes before the index of the axioms comes.
    let TypedTrace { trace, types, .. } = run;
    drop(trace);
    Ok(nodes.into_derivation(system, types))
}

impl TypedTrace<'_> {
    pub fn ty(&self, event: EventId) -> TypeId {
        self.of_origin[self.trace[event].origin.index()]
    }

    pub fn base(&mut self, name: &'static str) -> TypeId {
        if let Some((_, known)) = self.bases.iter().find(|(known, _)| *known == name) {
            return *known;
        }
        let new = self.types.base(name);
        self.bases.push((name, new));
        new
    }

    /// The multiset of some events' types.
    pub fn multiset(&mut self, events: Vec<EventId>) -> TypeId {
        let elements = events.into_iter().map(|event| self.ty(event)).collect();
        self.types.multiset(elements)
    }
}
