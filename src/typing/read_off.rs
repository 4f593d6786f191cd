//! From the typing machine's events to a derivation.
//!
//! U and E are two readings of the same events. N and V are the U derivation of the image with
//! the embedding's `!` and `der` taken out again (Theorem 4.8).

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::context::{Uses, Variable};
use super::derivation::{Ledger, Node};
use super::trace::{Demand, EventId, Fate, Trace};
use super::{Derivation, NodeId, System, TypeId, Types, TypingRule};
use crate::limits::{Budget, Limit};
use crate::term::{Index, Kind, Side, Term};

/// `subject` is the term that was traced or, for N and V, the λ-term whose image was.
pub(super) fn read_off(
    mut trace: Trace,
    subject: &Term,
    system: System,
    budget: &mut Budget,
) -> Result<Derivation, Limit> {
    let values = std::mem::take(&mut trace.values);
    let of_origin = vec![TypeId::default(); trace.len()];
    let mut reading = Reading { trace, system, types: Types::default(), of_origin };
    reading.assign_types(values, budget)?;
    let (nodes, uses) = reading.nodes(subject, budget)?;
    let Reading { trace, types, .. } = reading;
    drop(trace);
    Ok(Derivation::new(system, types, nodes, Ledger::Inferred(uses())))
}

struct Reading<'t> {
    trace: Trace<'t>,
    system: System,
    types: Types,
    /// The type of the value that an event made.
    of_origin: Vec<TypeId>,
}

struct Task<'s> {
    event: EventId,
    term: &'s Term,
    parent: NodeId,
    /// The number of binders around the parent, and whether the parent is one more.
    outer_binders: usize,
    is_under_parent: bool,
}

impl Reading<'_> {
    fn ty(&self, event: EventId) -> TypeId {
        self.of_origin[self.trace[event].origin.index()]
    }

    fn partner(&self, event: EventId) -> EventId {
        self.trace[event].partner.expect("in a finished trace this event has its partner")
    }

    fn assign_types(
        &mut self,
        values: Vec<(EventId, Demand)>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let [a, b, n, alpha] = ["a", "b", "n", "α"].map(|name| self.types.base(name));
        let is_tight = self.system == System::E;
        for (origin, demand) in values.into_iter().rev() {
            let known_types = self.types.len();
            let stays = is_tight && self.trace[origin].fate == Fate::Stays;
            self.of_origin[origin.index()] = match (self.trace[origin].term.kind(), demand) {
                (Kind::Lam(..), _) if stays => a,
                (Kind::Bang(_), _) if stays => b,
                (Kind::Lam(..), _) => {
                    let domain = self.multiset(|trace| trace.uses(origin).collect());
                    self.types.arrow(domain, self.ty(self.partner(origin)))
                }
                (Kind::Bang(_), _) => self.multiset(|trace| trace.openings(origin).collect()),
                _ if is_tight => n,
                (_, Demand::None) => alpha,
                (_, Demand::Nothing) => self.multiset(|_| Vec::new()),
                (_, Demand::AppliedIn(app)) => {
                    self.types.arrow(self.ty(self.partner(app)), self.ty(app))
                }
                (_, Demand::OpenedBy(der)) => self.multiset(|_| vec![der]),
                (_, Demand::BoundBy(binder)) => self.multiset(|trace| trace.uses(binder).collect()),
            };
            budget.visit()?;
            budget.build(self.types.len() - known_types)?;
        }
        Ok(())
    }

    /// The multiset of some events' types.
    fn multiset(&mut self, events: impl FnOnce(&Trace) -> Vec<EventId>) -> TypeId {
        let elements = events(&self.trace).into_iter().map(|event| self.ty(event)).collect();
        self.types.multiset(elements)
    }

    /// The nodes in preorder, and the index of their axioms, to be built once the trace is gone.
    fn nodes(
        &self,
        subject: &Term,
        budget: &mut Budget,
    ) -> Result<(Vec<Node>, impl FnOnce() -> Uses + use<>), Limit> {
        let mut nodes: Vec<Node> = Vec::with_capacity(self.trace.len());
        let (mut axioms, mut binders, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        let mut free: IndexSet<_, FxBuildHasher> = IndexSet::default();
        let mut tasks = vec![Task {
            event: EventId::ROOT,
            term: subject,
            parent: NodeId::ROOT,
            outer_binders: 0,
            is_under_parent: false,
        }];
        while let Some(Task { event, term, parent, outer_binders, is_under_parent }) = tasks.pop() {
            budget.visit()?;
            let id = NodeId::new(nodes.len());
            binders.truncate(outer_binders);
            binders.extend(is_under_parent.then_some(parent));
            match term.kind() {
                Kind::Bound(Index(index)) => axioms
                    .push((id, Variable::BoundAt(binders[binders.len() - 1 - *index as usize]))),
                Kind::Free(name) => {
                    axioms.push((id, Variable::Free(free.insert_full(*name).0 as u32)))
                }
                _ => {}
            }
            nodes.push(Node {
                rule: self.rule(event, term),
                term: term.clone(),
                ty: self.ty(event),
                parent,
                depth: nodes.get(parent.index()).map_or(0, |parent| parent.depth + 1),
                binder: binders.last().copied().unwrap_or_default(),
                end: id,
            });
            self.premises_last_first(event, term, &mut premises);
            tasks.extend(premises.drain(..).filter_map(|(event, side)| {
                let is_under_parent = side.binders_under(term.kind()) > 0;
                Some(Task {
                    event,
                    term: term.child(side)?,
                    parent: id,
                    outer_binders: binders.len(),
                    is_under_parent,
                })
            }));
        }
        nodes.shrink_to_fit();
        Ok((nodes, move || Uses::new(axioms, free.into_iter().collect())))
    }

    fn rule(&self, event: EventId, term: &Term) -> TypingRule {
        use TypingRule::*;
        let fate = self.trace[event].fate;
        let by_fate =
            |persistent, consuming| if fate == Fate::Stays { persistent } else { consuming };
        let [u, e, n, v] = match term.kind() {
            Kind::Bound(_) | Kind::Free(_) => [Ax, AxC, AxN, AxV],
            Kind::Lam(..) => [Abs, by_fate(AiP, AiC), AbsN, AbsV],
            Kind::App(..) if fate == Fate::LeavesSubstitution => [App, AeC2, AppN, AppV],
            Kind::App(..) => [App, by_fate(AeP, AeC1), AppN, AppV],
            Kind::Sub(..) => [Es, by_fate(EsP, EsC), EsN, EsV],
            // No λ-term has these two.
            Kind::Bang(_) => [Bg, by_fate(BgP, BgC), Bg, Bg],
            Kind::Der(_) => [Dr, by_fate(DrP, DrC), Dr, Dr],
        };
        match self.system {
            System::U => u,
            System::E => e,
            System::N => n,
            System::V => v,
        }
    }

    fn premises_last_first(
        &self,
        event: EventId,
        term: &Term,
        premises: &mut Vec<(EventId, Side)>,
    ) {
        let first = |event| (event, Side::First);
        let (main, argument) = match (term.kind(), self.system) {
            (Kind::Bound(_) | Kind::Free(_), _) => return,
            (Kind::Bang(_), _) => return premises.extend(self.trace.openings(event).map(first)),
            // The event is the bang around the abstraction's image.
            (Kind::Lam(..), System::V) => {
                return premises
                    .extend(self.trace.openings(event).map(|lam| first(self.partner(lam))));
            }
            (Kind::Lam(..), _) => return premises.push(first(self.partner(event))),
            (Kind::Der(_), _) => return premises.push(first(event.next())),
            // The function's image has a `der` around it.
            (Kind::App(..), System::V) => (event.next().next(), self.partner(event)),
            (Kind::App(..), _) => (event.next(), self.partner(event)),
            (Kind::Sub(..), _) => (self.partner(event), event.next()),
        };
        match self.system {
            System::N => {
                premises.extend(self.trace.openings(argument).map(|event| (event, Side::Second)))
            }
            _ => premises.push((argument, Side::Second)),
        }
        premises.push(first(main));
    }
}
