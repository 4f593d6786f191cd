//! How each system reads a run of the typing machine.
//!
//! U and E are two readings of the same events. N and V are the U derivation of the image with the
//! embedding's `!` and `der` taken out again (Theorem 4.8), and TN and TV read the same runs
//! as those two. Nothing here asks the figures, so the
//! checker is a second opinion on all of it.

use super::read_off::{Reading, TypedTrace};
use super::systems::{e, n, tn, tv, u, v};
use super::trace::{Demand, EventId, Fate, Trace};
use super::{System, TypeId, TypingRule};
use crate::term::{Constructor, Embedding, Side};

impl System {
    pub(super) fn reading(self) -> Reading {
        match self {
            Self::U => Reading {
                embedding: None,
                type_of: smallest_type,
                rule: in_u,
                premises: of_bang_term,
            },
            Self::E => {
                Reading { embedding: None, type_of: tight_type, rule: in_e, premises: of_bang_term }
            }
            Self::N => Reading {
                embedding: Some(Embedding::Cbn),
                type_of: smallest_type,
                rule: in_n,
                premises: by_name,
            },
            Self::V => Reading {
                embedding: Some(Embedding::CbvUncancelled),
                type_of: smallest_type,
                rule: in_v,
                premises: by_value,
            },
            Self::TN => Reading {
                embedding: Some(Embedding::Cbn),
                type_of: tight_type,
                rule: in_tn,
                premises: by_name,
            },
            Self::TV => Reading {
                embedding: Some(Embedding::CbvUncancelled),
                type_of: tight_by_value,
                rule: in_tv,
                premises: by_value,
            },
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
        (_, Demand::None) => run.base("α"),
        (_, Demand::Nothing) => run.multiset(Vec::new()),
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

fn in_u(_: &TypedTrace, _: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::U(match constructor {
        Constructor::Variable => u::Rules::Ax,
        Constructor::Lam => u::Rules::Abs,
        Constructor::App => u::Rules::App,
        Constructor::Sub => u::Rules::Es,
        Constructor::Bang => u::Rules::Bg,
        Constructor::Der => u::Rules::Dr,
    })
}

fn in_e(run: &TypedTrace, event: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::E(match (constructor, run.trace[event].fate) {
        (Constructor::Variable, _) => e::Rules::AxC,
        (Constructor::Lam, Fate::Stays) => e::Rules::AiP,
        (Constructor::Lam, _) => e::Rules::AiC,
        (Constructor::App, Fate::Stays) => e::Rules::AeP,
        (Constructor::App, Fate::Consumed) => e::Rules::AeC1,
        (Constructor::App, Fate::LeavesSubstitution) => e::Rules::AeC2,
        (Constructor::Sub, Fate::Stays) => e::Rules::EsP,
        (Constructor::Sub, _) => e::Rules::EsC,
        (Constructor::Bang, Fate::Stays) => e::Rules::BgP,
        (Constructor::Bang, _) => e::Rules::BgC,
        (Constructor::Der, Fate::Stays) => e::Rules::DrP,
        (Constructor::Der, _) => e::Rules::DrC,
    })
}

fn in_n(_: &TypedTrace, _: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::N(match constructor {
        Constructor::Variable => n::Rules::Ax,
        Constructor::Lam => n::Rules::Abs,
        Constructor::App => n::Rules::App,
        Constructor::Sub => n::Rules::Es,
        Constructor::Bang | Constructor::Der => unreachable!("a λ-term has neither"),
    })
}

fn in_v(_: &TypedTrace, _: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::V(match constructor {
        Constructor::Variable => v::Rules::Ax,
        Constructor::Lam => v::Rules::Abs,
        Constructor::App => v::Rules::App,
        Constructor::Sub => v::Rules::Es,
        Constructor::Bang | Constructor::Der => unreachable!("a λ-term has neither"),
    })
}

fn in_tn(run: &TypedTrace, event: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::TN(match (constructor, run.trace[event].fate) {
        (Constructor::Variable, _) => tn::Rules::AxNc,
        (Constructor::Lam, Fate::Stays) => tn::Rules::AbsNp,
        (Constructor::Lam, _) => tn::Rules::AbsNc,
        (Constructor::App, Fate::Stays) => tn::Rules::AppNp,
        (Constructor::App, _) => tn::Rules::AppNc,
        (Constructor::Sub, _) => tn::Rules::EsNc,
        (Constructor::Bang | Constructor::Der, _) => unreachable!("a λ-term has neither"),
    })
}

fn in_tv(run: &TypedTrace, event: EventId, constructor: Constructor) -> TypingRule {
    TypingRule::TV(match (constructor, run.trace[event].fate) {
        (Constructor::Variable | Constructor::Lam, Fate::Stays) => tv::Rules::ValVp,
        (Constructor::Variable, _) if run.types.is_one_of(run.ty(event), &["h"]) => tv::Rules::AxVp,
        (Constructor::Variable, _) => tv::Rules::AxVc,
        (Constructor::Lam, _) => tv::Rules::AbsVc,
        (Constructor::App, Fate::Stays) => tv::Rules::AppVp,
        (Constructor::App, Fate::Consumed) => tv::Rules::AppVc1,
        (Constructor::App, Fate::LeavesSubstitution) => tv::Rules::AppVc2,
        (Constructor::Sub, Fate::Stays) => tv::Rules::EsVp,
        (Constructor::Sub, _) => tv::Rules::EsVc,
        (Constructor::Bang | Constructor::Der, _) => unreachable!("a λ-term has neither"),
    })
}

type LastFirst = super::lay_out::LastFirst<EventId>;

fn of_bang_term(trace: &Trace, event: EventId, constructor: Constructor, premises: &mut LastFirst) {
    match constructor {
        Constructor::Variable => {}
        Constructor::Lam => premises.push((trace.body(event), Side::First)),
        Constructor::Der => premises.push((trace.operand(event), Side::First)),
        Constructor::Bang => premises.extend(trace.openings(event).map(|body| (body, Side::First))),
        Constructor::App => premises
            .extend([(trace.argument(event), Side::Second), (trace.operand(event), Side::First)]),
        Constructor::Sub => premises
            .extend([(trace.operand(event), Side::Second), (trace.body(event), Side::First)]),
    }
}

/// An argument's image is a bang, whose premises take its place.
fn by_name(trace: &Trace, event: EventId, constructor: Constructor, premises: &mut LastFirst) {
    of_bang_term(trace, event, constructor, premises);
    if let [(bang, Side::Second), main] = premises[..] {
        premises.clear();
        premises.extend(trace.openings(bang).map(|argument| (argument, Side::Second)));
        premises.push(main);
    }
}

/// A value's image has a bang around it, and a function's a `der`.
fn by_value(trace: &Trace, event: EventId, constructor: Constructor, premises: &mut LastFirst) {
    match constructor {
        Constructor::Lam => {
            premises.extend(trace.openings(event).map(|call| (trace.body(call), Side::First)));
        }
        Constructor::App => {
            let function = trace.operand(trace.operand(event));
            premises.extend([(trace.argument(event), Side::Second), (function, Side::First)]);
        }
        _ => of_bang_term(trace, event, constructor, premises),
    }
}
