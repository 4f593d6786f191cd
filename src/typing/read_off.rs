//! From the typing machine's events to a derivation, by a system's [`Reading`].

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::context::{Uses, Variable};
use super::derivation::{Ledger, Node};
use super::trace::{Demand, EventId, Trace};
use super::{Derivation, NodeId, System, TypeId, Types, TypingRule};
use crate::limits::{Budget, Limit};
use crate::term::{Constructor, Embedding, Index, Kind, Side, Term};

pub(super) struct Reading {
    /// What makes a bang term of the system's term, for the machine to run.
    pub embedding: Option<Embedding>,
    /// The type of the value that an event made. Later values have theirs already.
    pub type_of: fn(&mut TypedTrace, EventId, Demand) -> TypeId,
    /// The rule for an event that stands for a term with this constructor.
    pub rule: fn(&TypedTrace, EventId, Constructor) -> TypingRule,
    /// Puts that rule's premises in an empty list, the last one first.
    pub premises: fn(&Trace, EventId, Constructor, &mut Vec<(EventId, Side)>),
}

pub(super) struct TypedTrace<'t> {
    pub trace: Trace<'t>,
    pub types: Types,
    /// The type of the value that an event made.
    of_origin: Vec<TypeId>,
    /// The few base types, which are asked for millions of times.
    bases: Vec<(&'static str, TypeId)>,
}

/// A node that is still to be made.
struct Pending<'s> {
    event: EventId,
    term: &'s Term,
    parent: NodeId,
    /// The number of binders around the parent, and whether the parent is one more.
    outer_binders: usize,
    is_under_parent: bool,
}

/// The nodes in preorder, with the variable of each axiom and the names of the free ones.
struct Nodes {
    nodes: Vec<Node>,
    axioms: Vec<(NodeId, Variable)>,
    free: IndexSet<crate::term::Name, FxBuildHasher>,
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
    let Nodes { nodes, axioms, free } = run.nodes(subject, &reading, budget)?;
    // The trace is as large as the derivation, so it goes before the index of the axioms comes.
    let TypedTrace { trace, types, .. } = run;
    drop(trace);
    let uses = Uses::new(axioms, free.into_iter().collect());
    Ok(Derivation::new(system, types, nodes, Ledger::Inferred(uses)))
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

    fn nodes(
        &self,
        subject: &Term,
        reading: &Reading,
        budget: &mut Budget,
    ) -> Result<Nodes, Limit> {
        let mut nodes: Vec<Node> = Vec::with_capacity(self.trace.len());
        let (mut axioms, mut binders, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        let mut free = IndexSet::default();
        let mut pending = vec![Pending {
            event: EventId::ROOT,
            term: subject,
            parent: NodeId::ROOT,
            outer_binders: 0,
            is_under_parent: false,
        }];
        while let Some(Pending { event, term, parent, outer_binders, is_under_parent }) =
            pending.pop()
        {
            budget.visit()?;
            let id = NodeId::new(nodes.len());
            binders.truncate(outer_binders);
            if is_under_parent {
                binders.push(parent);
            }
            match term.kind() {
                Kind::Bound(Index(index)) => {
                    let binder = binders[binders.len() - 1 - *index as usize];
                    axioms.push((id, Variable::BoundAt(binder)));
                }
                Kind::Free(name) => {
                    let (place, _) = free.insert_full(*name);
                    axioms.push((id, Variable::Free(place as u32)));
                }
                _ => {}
            }
            nodes.push(Node {
                rule: (reading.rule)(self, event, term.constructor()),
                term: term.clone(),
                ty: self.ty(event),
                parent,
                depth: nodes.get(parent.index()).map_or(0, |parent| parent.depth + 1),
                binder: binders.last().copied().unwrap_or_default(),
                end: id,
            });
            (reading.premises)(&self.trace, event, term.constructor(), &mut premises);
            pending.extend(premises.drain(..).map(|(event, side)| Pending {
                event,
                term:
                    term.child(side).expect("a premise is about a child of its conclusion's term"),
                parent: id,
                outer_binders: binders.len(),
                is_under_parent: side.binders_under(term.kind()) > 0,
            }));
        }
        nodes.shrink_to_fit();
        Ok(Nodes { nodes, axioms, free })
    }
}
