//! The types that each system gives to the values in a run of the typing machine.

use super::read_off::TypedTrace;
use super::systems::Fate;
use super::trace::{Demand, EventId};
use super::{System, TypeId};
use crate::term::Constructor;

impl System {
    /// The type of the value that an event made. Later values have theirs already.
    pub(super) fn type_of_value(self) -> fn(&mut TypedTrace, EventId, Demand) -> TypeId {
        match self {
            Self::U | Self::N | Self::V => smallest_type,
            Self::E | Self::TN => tight_type,
            Self::TV => tight_by_value,
        }
    }
}

/// A value gets no more than its uses ask for.
fn smallest_type(run: &mut TypedTrace, value: EventId, demand: Demand) -> TypeId {
    match (run.trace[value].term.constructor(), demand) {
        (Constructor::Lam, _) => {
            let domain = run.multiset(run.trace.uses(value).collect());
            run.types.arrow(domain, run.ty(run.trace.body(value)))
        }
        (Constructor::Bang, _) => run.multiset(run.trace.openings(value).collect()),
        (_, Demand::AnyType) => run.base("α"),
        (_, Demand::NoUse) => run.multiset(Vec::new()),
        (_, Demand::AppliedIn(application)) => {
            run.types.arrow(run.ty(run.trace.argument(application)), run.ty(application))
        }
        (_, Demand::OpenedBy(der)) => run.multiset(vec![der]),
        (_, Demand::BoundBy(binder)) => run.multiset(run.trace.uses(binder).collect()),
    }
}

/// A value that no step consumes gets a constant.
fn tight_type(run: &mut TypedTrace, value: EventId, demand: Demand) -> TypeId {
    match (run.trace[value].term.constructor(), run.trace[value].fate) {
        (Constructor::Lam, Fate::Stays) => run.base("a"),
        (Constructor::Bang, Fate::Stays) => run.base("b"),
        (Constructor::Lam | Constructor::Bang, _) => smallest_type(run, value, demand),
        _ => run.base("n"),
    }
}

/// A λ-term's value is a bang here. A variable that is applied has the type h, and not `[h]`.
fn tight_by_value(run: &mut TypedTrace, value: EventId, demand: Demand) -> TypeId {
    let head = run.base("h");
    let is_applied_variable = |run: &TypedTrace| {
        run.trace.opening_der(value).is_some()
            && run.trace.openings(value).all(|body| run.ty(body) == head)
    };
    match (run.trace[value].term.constructor(), run.trace[value].fate) {
        (Constructor::Bang, Fate::Stays) => run.base("v"),
        (Constructor::Bang, _) if is_applied_variable(run) => head,
        (Constructor::Lam | Constructor::Bang, _) => smallest_type(run, value, demand),
        (Constructor::Variable, _) => head,
        _ => run.base("n"),
    }
}
