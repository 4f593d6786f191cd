//! The typing machine. It evaluates a bang term and records one event for each evaluation.
//!
//! An event is a node of the derivation, and its type is that of the value which it returns.
//! Each value is consumed at most once, and that fixes its type, so nothing is unified.
//!
//! `(λx.x) !y` makes these events, in this order:
//!
//! | | Evaluates | Leads to | Fate | Origin | Type in E |
//! |---|---|---|---|---|---|
//! | 1 | `(λx.x) !y` | operand 2, argument 3 | consumed | 5 | `n` |
//! | 2 | `λx.x` | body 4; its variable is used by 4 | consumed | 2 | `[n] → n` |
//! | 3 | `!y` | consumer 2, and so the opening 5 | consumed | 3 | `[n]` |
//! | 4 | `x` | operand 5: the body of the bang that `x` stands for | | 5 | `n` |
//! | 5 | `y` | | stays | 5 | `n` |
//!
//! Events 2, 3 and 5 make the values. They get their types last first: 5 is neutral, 3 is the
//! multiset of its openings, and 2 goes from the multiset of its uses to its body's type. In the
//! derivation, 5 is the premise of 3, although it was evaluated after 4.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use super::Untyped;
use super::systems::Fate;
use crate::limits::{Budget, Limit};
use crate::term::{self, Kind, Side, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EventId(NonZeroU32);

impl EventId {
    pub const ROOT: Self = Self(NonZeroU32::MIN);

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

pub(super) struct TypingEvent<'t> {
    pub term: &'t Term,
    pub fate: Fate,
    /// The event that made the value which this one returns.
    pub origin: EventId,
    /// What the constructor leads to. One field holds all four, since there are millions of events:
    /// see [`TypingTrace::body`], [`TypingTrace::argument`] and [`TypingTrace::openings`].
    partner: Option<EventId>,
    /// In a binder, the last use of its variable. In a use, the one before it.
    earlier_use: Option<EventId>,
}

/// What asks for a neutral value, which decides its type in system U.
#[derive(Clone, Copy, Debug)]
pub(super) enum Demand {
    /// The value is the whole result, or is not neutral: any type will do.
    AnyType,
    /// It is the argument of a neutral, which never uses it.
    NoUse,
    AppliedIn(EventId),
    OpenedBy(EventId),
    BoundBy(EventId),
}

pub(super) struct TypingTrace<'t> {
    events: Vec<TypingEvent<'t>>,
    /// Each value's origin, in the order in which they were made. A type depends only on later ones.
    pub values: Vec<(EventId, Demand)>,
}

/// An index into the machine's links, counted from 1.
type Env = Option<NonZeroU32>;

#[derive(Clone, Copy)]
struct EnvCell {
    binder: EventId,
    /// The bang that the variable stands for, with its environment. Without one it is neutral.
    bang: Option<(EventId, Env)>,
    outer: Env,
}

#[derive(Clone, Copy)]
enum TracedValue {
    Function(EventId, Env),
    Bang(EventId, Env),
    /// Always the last value made.
    Neutral,
}

enum Frame {
    Function {
        application: EventId,
        env: Env,
    },
    NeutralsArgument {
        application: EventId,
    },
    Dereliction(EventId),
    /// `whole` is the substitution, or the application that became one.
    Substitution {
        whole: EventId,
        binder: EventId,
        env: Env,
    },
}

enum State<'t> {
    Evaluate(&'t Term, Env),
    Return(TracedValue),
}

struct Tracer<'t> {
    trace: TypingTrace<'t>,
    links: Vec<EnvCell>,
    stack: Vec<Frame>,
}

impl<'t> TypingTrace<'t> {
    pub fn of(term: &'t Term, budget: &mut Budget) -> Result<Self, Untyped> {
        let trace = Self { events: Vec::new(), values: Vec::new() };
        let mut machine = Tracer { trace, links: Vec::new(), stack: Vec::new() };
        let mut state = State::Evaluate(term, None);
        loop {
            state = match state {
                State::Evaluate(term, env) => machine.evaluate(term, env, budget)?,
                State::Return(value) => match (machine.stack.pop(), value) {
                    (Some(frame), _) => machine.resume(frame, value)?,
                    (None, TracedValue::Function(lam, env)) => machine.enter(lam, env, None),
                    (None, _) => break,
                },
            };
        }
        let mut trace = machine.trace;
        trace.events.shrink_to_fit();
        trace.values.shrink_to_fit();
        // Until now `origin` only named the evaluation that each one ended with, a later one.
        for index in (0..trace.len()).rev() {
            trace.events[index].origin = trace[trace.events[index].origin].origin;
        }
        Ok(trace)
    }

    pub fn len(&self) -> usize {
        self.events.len()
    }

    /// The evaluation that an event starts with: a function, the body of a `der`, the argument of
    /// a substitution, or the body of the bang that a variable stands for.
    pub fn operand(&self, event: EventId) -> EventId {
        event.next()
    }

    /// The evaluation of the body of a `λx.t` or a `t[x\u]`.
    pub fn body(&self, binder: EventId) -> EventId {
        self[binder].partner.expect("a finished run has entered every binder that it evaluated")
    }

    pub fn argument(&self, application: EventId) -> EventId {
        self[application].partner.expect("a finished run has evaluated every argument")
    }

    /// The uses of a binder's variable, last first.
    pub fn uses(&self, binder: EventId) -> impl Iterator<Item = EventId> {
        std::iter::successors(self[binder].earlier_use, |&later| self[later].earlier_use)
    }

    /// The evaluations of a bang's body, last first.
    pub fn openings(&self, bang: EventId) -> impl Iterator<Item = EventId> {
        // A bang's partner is the binder or the `der` that consumed it, and such a `der`'s partner
        // is the body that it opened.
        let (consumer, der) = (self[bang].partner, self.opening_der(bang));
        // A `der` has no uses.
        let uses = consumer.into_iter().flat_map(|binder| self.uses(binder).map(EventId::next));
        der.and_then(|der| self[der].partner).into_iter().chain(uses)
    }

    /// The `der` that consumed a bang, if no substitution did.
    pub fn opening_der(&self, bang: EventId) -> Option<EventId> {
        self[bang].partner.filter(|&consumer| matches!(self[consumer].term.kind(), Kind::Der(_)))
    }

    fn upcoming(&self) -> EventId {
        EventId(NonZeroU32::MIN.saturating_add(self.len() as u32))
    }
}

impl<'t> Tracer<'t> {
    fn evaluate(
        &mut self,
        term: &'t Term,
        env: Env,
        budget: &mut Budget,
    ) -> Result<State<'t>, Limit> {
        budget.visit()?;
        budget.build(1)?;
        let id = self.trace.upcoming();
        self.trace.events.push(TypingEvent {
            term,
            fate: Fate::Stays,
            origin: id,
            partner: None,
            earlier_use: None,
        });
        let (frame, first) = match term.kind() {
            Kind::Bound(index) => {
                const LINKS_A_UNIT_OF_FUEL: u32 = 2;
                budget.spend(u64::from(index.0 / LINKS_A_UNIT_OF_FUEL))?;
                return Ok(self.variable(id, self.lookup(env, *index)));
            }
            Kind::Free(_) => return Ok(self.make(id, TracedValue::Neutral)),
            Kind::Lam(..) => return Ok(self.make(id, TracedValue::Function(id, env))),
            Kind::Bang(_) => return Ok(self.make(id, TracedValue::Bang(id, env))),
            Kind::App(function, _) => (Frame::Function { application: id, env }, function),
            Kind::Der(body) => (Frame::Dereliction(id), body),
            Kind::Sub(_, _, argument) => {
                (Frame::Substitution { whole: id, binder: id, env }, argument)
            }
        };
        self.stack.push(frame);
        Ok(State::Evaluate(first, env))
    }

    fn lookup(&self, env: Env, term::Index(index): term::Index) -> EnvCell {
        let link = |env: Env| self.links[env.expect("the term is closed").get() as usize - 1];
        (0..index).fold(link(env), |inner, _| link(inner.outer))
    }

    fn variable(&mut self, id: EventId, link: EnvCell) -> State<'t> {
        self.trace[id].earlier_use = self.trace[link.binder].earlier_use.replace(id);
        let Some((bang, env)) = link.bang else { return self.make(id, TracedValue::Neutral) };
        self.trace[id].origin = id.next();
        State::Evaluate(self.child(bang, Side::First), env)
    }

    fn resume(&mut self, frame: Frame, value: TracedValue) -> Result<State<'t>, Untyped> {
        let upcoming = self.trace.upcoming();
        Ok(match (frame, value) {
            (Frame::Function { application, env }, TracedValue::Function(lam, its_env)) => {
                self.trace[lam].fate = Fate::Consumed;
                self.stack.push(Frame::Substitution {
                    whole: application,
                    binder: lam,
                    env: its_env,
                });
                self.argument(application, env)
            }
            (Frame::Function { application, env }, TracedValue::Neutral) => {
                self.demand(Demand::AppliedIn(application));
                self.stack.push(Frame::NeutralsArgument { application });
                self.argument(application, env)
            }
            (
                Frame::NeutralsArgument { application },
                TracedValue::Bang(..) | TracedValue::Neutral,
            ) => {
                self.demand(Demand::NoUse);
                self.make(application, TracedValue::Neutral)
            }
            (Frame::Dereliction(der), TracedValue::Bang(bang, env)) => {
                self.consume(bang, der);
                let event = &mut self.trace[der];
                (event.fate, event.origin, event.partner) =
                    (Fate::Consumed, upcoming, Some(upcoming));
                State::Evaluate(self.child(bang, Side::First), env)
            }
            (Frame::Dereliction(der), TracedValue::Neutral) => {
                self.demand(Demand::OpenedBy(der));
                self.make(der, TracedValue::Neutral)
            }
            (Frame::Substitution { whole, binder, env }, TracedValue::Bang(bang, its_env)) => {
                self.consume(bang, binder);
                (self.trace[whole].fate, self.trace[whole].origin) = (Fate::Consumed, upcoming);
                self.enter(binder, env, Some((bang, its_env)))
            }
            (Frame::Substitution { whole, binder, env }, TracedValue::Neutral) => {
                self.demand(Demand::BoundBy(binder));
                let fate = if whole == binder { Fate::Stays } else { Fate::LeavesSubstitution };
                (self.trace[whole].fate, self.trace[whole].origin) = (fate, upcoming);
                self.enter(binder, env, None)
            }
            _ => return Err(Untyped::Clash(None)),
        })
    }

    fn make(&mut self, origin: EventId, value: TracedValue) -> State<'t> {
        self.trace.values.push((origin, Demand::AnyType));
        State::Return(value)
    }

    fn demand(&mut self, demand: Demand) {
        self.trace.values.last_mut().expect("a value was just returned").1 = demand;
    }

    fn consume(&mut self, bang: EventId, consumer: EventId) {
        (self.trace[bang].fate, self.trace[bang].partner) = (Fate::Consumed, Some(consumer));
    }

    fn argument(&mut self, application: EventId, env: Env) -> State<'t> {
        self.trace[application].partner = Some(self.trace.upcoming());
        State::Evaluate(self.child(application, Side::Second), env)
    }

    /// Goes into a binder's body.
    fn enter(&mut self, binder: EventId, outer: Env, bang: Option<(EventId, Env)>) -> State<'t> {
        self.trace[binder].partner = Some(self.trace.upcoming());
        self.links.push(EnvCell { binder, bang, outer });
        State::Evaluate(self.child(binder, Side::First), NonZeroU32::new(self.links.len() as u32))
    }

    fn child(&self, event: EventId, side: Side) -> &'t Term {
        self.trace[event].term.child(side).expect("the event's constructor has that child")
    }
}

impl<'t> Index<EventId> for TypingTrace<'t> {
    type Output = TypingEvent<'t>;

    fn index(&self, id: EventId) -> &TypingEvent<'t> {
        &self.events[id.index()]
    }
}

impl IndexMut<EventId> for TypingTrace<'_> {
    fn index_mut(&mut self, id: EventId) -> &mut Self::Output {
        &mut self.events[id.index()]
    }
}
