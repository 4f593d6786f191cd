//! Counts applicative order. The machine cannot, since it never holds the normal form of a function.
//!
//! This order fires `(λx.t) u` only when `t` and `u` are normal. So the only redexes in the contractum
//! are those that the substitution itself makes, and it meets them leftmost and innermost first. They
//! are fired on the way, which is known as hereditary substitution, and no term with a redex is built.
//!
//! Variables have numbers here, and not de Bruijn indices. A part without `x` then stays as it is,
//! so a step takes time only for the paths that lead to `x`.

mod graph;
mod read_back;
mod variables;

use rustc_hash::FxHashMap;

use self::graph::{Binder, Normal, NormalForms, NormalKind, Substituted, Substitution};
use self::variables::VariableNumber;
use super::Counts;
use super::evaluate::Counter;
use crate::limits::{Budget, Limit};
use crate::term::{Address, Kind, Patterns, Region, Term};

/// How many transitions pass between two looks at the budget.
const SLICE: u64 = 1 << 12;
/// A transition takes about as long as this many of the machine's.
const FUEL_PER_TRANSITION: u64 = 4;

#[derive(Clone, Copy)]
enum State<'t> {
    /// A part of the first term, under so many binders. The outermost of those is variable 0.
    Normalise(&'t Term, u32),
    Substitute(Normal, Substitution),
    Return(Normal),
}

/// What waits for a normal form.
#[derive(Clone, Copy)]
enum Frame<'t> {
    /// `λx.□`
    Abstraction(Binder),
    /// `□ u`, where `u` is a part of the first term, under so many binders.
    OriginalArgument(&'t Term, u32),
    /// `□ u`, where `u` is still to be substituted, and whether it is worth remembering.
    Argument(Normal, Substitution, bool),
    /// `t □`
    Function(Normal),
    /// It is what this substitution makes of this part.
    RememberResult(Normal, Substitution),
    /// It is this part of the first term, which was normal already.
    RememberOriginal(&'t Term, u32),
}

pub(super) struct Innermost<'t> {
    state: State<'t>,
    stack: Vec<Frame<'t>>,
    graph: NormalForms,
    /// The normal parts of the first term that are shared or have a name, by their place and depth.
    originals: FxHashMap<(Address, u32), (&'t Term, Normal)>,
    steps: u128,
    /// For each `RememberResult` frame, the steps when it was pushed.
    steps_before: Vec<u128>,
    /// The transitions made since the budget was last charged.
    work: u64,
    /// The fuel after which erased results are next freed.
    next_sweep: u64,
}

impl<'t> Innermost<'t> {
    pub fn new(term: &'t Term) -> Self {
        let (stack, originals, steps_before) = Default::default();
        let state = State::Normalise(term, 0);
        Self {
            state,
            stack,
            graph: NormalForms::new(),
            originals,
            steps: 0,
            steps_before,
            work: 0,
            next_sweep: 0,
        }
    }

    fn run_slice(&mut self) -> Result<(), Limit> {
        let mut state = self.state;
        while self.work < SLICE {
            self.work += 1;
            state = match state {
                State::Normalise(term, depth) => self.normalise(term, depth),
                State::Substitute(node, substitution) => self.substitute(node, substitution)?,
                State::Return(node) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, node)?,
                    None => break,
                },
            };
        }
        self.state = state;
        Ok(())
    }

    fn normalise(&mut self, term: &'t Term, depth: u32) -> State<'t> {
        // A closed part numbers its variables afresh, so that the numbers stay small.
        let depth = if term.loose() == 0 { 0 } else { depth };
        if (term.alias().is_some() || term.is_worth_remembering())
            && !term.holds(Patterns::APPLIED_LAM, Region::Everywhere)
        {
            if let Some(&(_, known)) = self.originals.get(&(term.address(), depth)) {
                return State::Return(self.graph.nodes.retain(known));
            }
            self.stack.push(Frame::RememberOriginal(term, depth));
        }
        match term.kind() {
            Kind::Bound(index) => State::Return(
                self.graph.add(NormalKind::Bound(VariableNumber(depth - 1 - index.0))),
            ),
            Kind::Free(name) => State::Return(self.graph.add(NormalKind::Free(*name))),
            Kind::Lam(name, body) => {
                let binder =
                    Binder { variable: VariableNumber(depth), name: *name, origin: term.origin() };
                self.stack.push(Frame::Abstraction(binder));
                State::Normalise(body, depth + 1)
            }
            Kind::App(function, argument) => {
                self.stack.push(Frame::OriginalArgument(argument, depth));
                State::Normalise(function, depth)
            }
            Kind::Bang(_) | Kind::Der(_) | Kind::Sub(..) => {
                unreachable!("only the plain λ-calculus has this order")
            }
        }
    }

    /// Goes down the term until a part is done, and leaves a frame for each node on the way.
    #[inline(always)]
    fn substitute(
        &mut self,
        mut node: Normal,
        mut substitution: Substitution,
    ) -> Result<State<'t>, Limit> {
        while self.work < SLICE {
            self.work += 1;
            let graph = &mut self.graph;
            let (next, is_shared) = match graph.nodes[node].kind {
                NormalKind::Lam(binder, body) if graph.changes(substitution, node) => {
                    let binder = graph.pass_under(binder, node, &mut substitution)?;
                    let is_shared = graph.is_worth_remembering(body);
                    graph.take_apart(node);
                    self.stack.push(Frame::Abstraction(binder));
                    (body, is_shared)
                }
                NormalKind::App(function, argument) if graph.changes(substitution, node) => {
                    let is_shared =
                        [function, argument].map(|part| graph.is_worth_remembering(part));
                    graph.take_apart(node);
                    match graph.substitute_at_once(function, substitution, &mut self.work) {
                        Some(function) => {
                            self.stack.push(Frame::Function(function));
                            (argument, is_shared[1])
                        }
                        None => {
                            let later = graph.substitutions.retain(substitution);
                            self.stack.push(Frame::Argument(argument, later, is_shared[1]));
                            (function, is_shared[0])
                        }
                    }
                }
                _ => {
                    let result = graph.substitute_at_once(node, substitution, &mut self.work);
                    graph.release_substitution(substitution);
                    return Ok(State::Return(
                        result.expect("it is a variable, or it stays as it is"),
                    ));
                }
            };
            if is_shared {
                return self.recall(next, substitution);
            }
            node = next;
        }
        Ok(State::Substitute(node, substitution))
    }

    /// A shared part takes the same steps at each of its places, so they are taken only once.
    fn recall(&mut self, node: Normal, substitution: Substitution) -> Result<State<'t>, Limit> {
        let graph = &mut self.graph;
        if !graph.changes(substitution, node) {
            return Ok(State::Substitute(node, substitution));
        }
        let Some(Substituted { result, steps }) = graph.recall(node, substitution) else {
            let frame = Frame::RememberResult(
                graph.nodes.retain(node),
                graph.substitutions.retain(substitution),
            );
            self.stack.push(frame);
            self.steps_before.push(self.steps);
            return Ok(State::Substitute(node, substitution));
        };
        self.steps = self.steps.checked_add(steps).ok_or(Limit::Counters)?;
        graph.nodes.retain(result);
        graph.release(node);
        graph.release_substitution(substitution);
        Ok(State::Return(result))
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame<'t>, node: Normal) -> Result<State<'t>, Limit> {
        let graph = &mut self.graph;
        Ok(match frame {
            Frame::Abstraction(binder) => State::Return(graph.add(NormalKind::Lam(binder, node))),
            Frame::OriginalArgument(argument, depth) => {
                self.stack.push(Frame::Function(node));
                State::Normalise(argument, depth)
            }
            Frame::Argument(argument, substitution, is_shared) => {
                self.stack.push(Frame::Function(node));
                if is_shared {
                    self.recall(argument, substitution)?
                } else {
                    State::Substitute(argument, substitution)
                }
            }
            Frame::Function(function) => match graph.nodes[function].kind {
                NormalKind::Lam(binder, body) => {
                    self.steps = self.steps.checked_add(1).ok_or(Limit::Counters)?;
                    graph.take_apart(function);
                    if matches!(graph.nodes[node].kind, NormalKind::Bound(same) if same == binder.variable)
                    {
                        // `(λx.t) x` gives `t`, as when a numeral is put under new binders.
                        graph.release(node);
                        return Ok(State::Return(body));
                    }
                    State::Substitute(body, graph.replacing(binder.variable, node, None))
                }
                _ => State::Return(graph.add(NormalKind::App(function, node))),
            },
            Frame::RememberResult(part, substitution) => {
                let steps =
                    self.steps - self.steps_before.pop().expect("it was pushed with the frame");
                let result = graph.nodes.retain(node);
                graph.remember(part, substitution, Substituted { result, steps });
                State::Return(node)
            }
            Frame::RememberOriginal(term, depth) => {
                self.originals.insert((term.address(), depth), (term, graph.nodes.retain(node)));
                State::Return(node)
            }
        })
    }
}

impl Counter for Innermost<'_> {
    type Ledger = ();

    fn run(&mut self, length: u64, budget: &mut Budget) -> Result<bool, Limit> {
        let end = budget.spent().saturating_add(length);
        while budget.spent() < end {
            self.run_slice()?;
            budget.spend(std::mem::take(&mut self.work) * FUEL_PER_TRANSITION)?;
            if budget.spent() >= self.next_sweep {
                // Waiting as long as the sweep took keeps its share of the time small.
                self.next_sweep = budget.spent()
                    + FUEL_PER_TRANSITION * self.graph.forget_erased_results() as u64;
            }
            budget.fits(self.graph.size() + self.stack.len())?;
            if self.stack.is_empty() && matches!(self.state, State::Return(_)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn counts(&self) -> Counts {
        Counts::new(self.steps, 0)
    }

    fn met_clash(&self) -> bool {
        false
    }

    fn result(&mut self, budget: &mut Budget) -> Result<Term, Limit> {
        let State::Return(root) = self.state else { unreachable!("the run has finished") };
        self.stack = Vec::new();
        let closed = self.originals.values().filter(|(term, _)| term.loose() == 0);
        read_back::read_back(root, &self.graph, closed.copied(), budget)
    }

    fn into_ledger(self) {}
}
