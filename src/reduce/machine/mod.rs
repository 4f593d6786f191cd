//! An environment machine that counts the steps of `bang`, `cbn` and `cbv` without taking them all.
//!
//! Weak reduction neither copies nor drops anything outside a bang, so a bang's body costs the
//! same at every use. The first use keeps its value and its cost, and the later ones add the cost.
//! A λ-term runs as its image would, but in place: `suspension` says where the image has a bang.
//!
//! The machine runs `(λx.x !x) !(der(!I))` like this:
//!
//! | It evaluates | and then | (b, e) |
//! |---|---|---|
//! | the application | pushes the argument, with its body `der(!I)` suspended | (0, 0) |
//! | `λx.x !x` | binds `x` to that: a `dB` and an `s!` | (1, 1) |
//! | `x !x` | pushes `!x`, which is the same binding again | (1, 1) |
//! | `x` | finds the binding shared, and so pushes `Keep` under its body | (1, 1) |
//! | `der(!I)` | takes a `d!`, and keeps the value `λz.z` with the cost (0, 1) | (1, 2) |
//! | `λz.z` | binds `z` to the argument: a `dB` and an `s!` | (2, 3) |
//! | `z` | finds the kept value, and adds its cost without taking the `d!` | (2, 4) |
//!
//! `Finish` then goes under that last `λ`, and `read_back` makes a term of what it finds.

mod forms;
mod heap;
mod ledger;
mod read_back;
mod resume;

use self::forms::{FormId, Forms, ListMark};
use self::heap::{Binding, Env, Evaluated, Heap, Kept, LINKS_PER_TRANSITION, Meaning};
pub(crate) use self::ledger::{Ledger, Shares};
use super::evaluate::Counter;
use super::theory::Passing;
use super::{Counts, Reduction, StepRule};
use crate::limits::{Budget, Limit};
use crate::term::{Kind, Origin, Region, Term};

/// What waits for a value. A mark is where that value's list `L` starts.
#[derive(Clone, Copy)]
enum Frame<'t> {
    /// `□ !u`
    BangArgument(Binding<'t>, ListMark),
    /// `□ u`
    Argument(&'t Term, Env<'t>, ListMark),
    /// `t[x\□]`, given by the `λx.t` or `t[x\u]` that it came from.
    Substitution(&'t Term, Env<'t>, ListMark),
    /// `der □`
    Dereliction(Origin, ListMark),
    /// The value is this bang's body's, and is worth keeping.
    Keep(Binding<'t>, ListMark),
    /// No step consumes the value: it becomes a form, which is passed on as a neutral.
    Finish(ListMark),
    /// The form is the body of a `λ` with this variable.
    UnderLam(FormId),
    UnderBang,
    /// The value is finished, and is then the argument of this form. A numeral would fill the stack
    /// with these, so one frame stands for so many.
    AppliedTo(FormId, ListMark, u32),
    /// The form is the argument of this one, which is applied so many times.
    Applied(FormId, u32),
}

#[derive(Clone, Copy)]
enum State<'t> {
    Evaluate(&'t Term, Env<'t>),
    Return(Evaluated<'t>),
}

pub(super) struct Machine<'t, L> {
    ledger: L,
    passing: Passing,
    /// Whether a suspended term stands under a `!` in the result, or else is a mere argument.
    has_bangs: bool,
    /// Where the steps go on, once no step consumes a value.
    enters_abstractions: bool,
    enters_suspensions: bool,
    /// The reduction whose normal forms need no look at all.
    strong: Reduction,
    state: State<'t>,
    stack: Vec<Frame<'t>>,
    heap: Heap<'t>,
    forms: Forms<'t>,
    counts: Counts,
    /// The `dB` steps, each with its substitution step, that `counts` does not hold yet.
    betas: u64,
    /// For each `Keep` frame, the counts when it was pushed.
    counts_before: Vec<Counts>,
    /// The transitions made since the budget was last charged.
    work: u64,
    met_clash: bool,
}

/// How many transitions pass between two looks at the budget.
const SLICE: u64 = 1 << 14;

impl<'t, L: Ledger> Machine<'t, L> {
    /// It takes the steps that lie in all the `regions`.
    pub fn new(
        term: &'t Term,
        reduction: Reduction,
        passing: Passing,
        regions: &[Region],
        ledger: L,
    ) -> Self {
        let (mut heap, forms) = (Heap::new(), Forms::default());
        Self {
            passing,
            strong: Reduction::strong(reduction.calculus),
            has_bangs: reduction.calculus.has_bangs(),
            enters_abstractions: !regions.contains(&Region::OutsideLambdas),
            enters_suspensions: regions == [Region::Everywhere],
            ledger,
            state: State::Evaluate(term, heap.empty()),
            stack: vec![Frame::Finish(forms.mark())],
            heap,
            forms,
            counts: Counts::default(),
            betas: 0,
            counts_before: Vec::new(),
            work: 0,
            met_clash: false,
        }
    }
}

impl<L: Ledger> Counter for Machine<'_, L> {
    type Ledger = L;

    fn counts(&self) -> Counts {
        self.counts
    }

    fn into_ledger(self) -> L {
        self.ledger
    }

    fn met_clash(&self) -> bool {
        self.met_clash
    }

    fn run(&mut self, mut length: u64, budget: &mut Budget) -> Result<bool, Limit> {
        while length > 0 {
            self.run_slice(SLICE.min(budget.fuel_left().saturating_add(1)))?;
            self.settle_counts()?;
            let work = std::mem::take(&mut self.work);
            length = length.saturating_sub(work);
            budget.spend(work + self.ledger.take_work())?;
            budget.fits(
                self.size() + self.stack.len() + self.counts_before.len() + self.ledger.size(),
            )?;
            if self.stack.is_empty() && matches!(self.state, State::Return(_)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn result(&mut self, budget: &mut Budget) -> Result<Term, Limit> {
        let State::Return(Evaluated::Neutral(form)) = self.state else {
            unreachable!("the last frame finishes the value")
        };
        (self.stack, self.counts_before) = Default::default();
        // A cell takes less than half the room of a term's node.
        budget.build(self.size() / 2)?;
        read_back::read_back(form, &self.heap, &mut self.forms, budget)
    }
}

impl<'t, L: Ledger> Machine<'t, L> {
    fn size(&self) -> usize {
        self.heap.size() + self.forms.size()
    }

    #[inline(never)] // Inside its caller, this loop measures slower.
    fn run_slice(&mut self, length: u64) -> Result<(), Limit> {
        let mut state = self.state;
        while self.work < length {
            self.work += 1;
            state = match state {
                State::Evaluate(term, env) => self.evaluate(term, env, length)?,
                State::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => break,
                },
            };
        }
        self.state = state;
        Ok(())
    }

    /// The hot loop: pushes arguments, binds them and enters variables, until there is a value.
    #[inline(always)]
    fn evaluate(
        &mut self,
        mut term: &'t Term,
        mut env: Env<'t>,
        length: u64,
    ) -> Result<State<'t>, Limit> {
        loop {
            let mark = self.forms.mark();
            match term.kind() {
                Kind::App(function, argument) => {
                    let frame = match self.suspension(argument, env) {
                        Some(binding) => Frame::BangArgument(binding, mark),
                        None => Frame::Argument(argument, self.heap.capture(argument, env), mark),
                    };
                    self.stack.push(frame);
                    term = function;
                }
                Kind::Lam(_, body) => {
                    let Some(&Frame::BangArgument(binding, _)) = self.stack.last() else {
                        return Ok(State::Return(Evaluated::Function(term, env)));
                    };
                    self.stack.pop();
                    self.betas += 1;
                    self.ledger.pay(term.origin(), Counts::new(1, 1));
                    (term, env) = (body, self.heap.extend(env, binding));
                }
                Kind::Bound(index) => {
                    self.work += u64::from(index.0 / LINKS_PER_TRANSITION);
                    let binding = self.heap.meanings.retain(self.heap.lookup(env, *index));
                    // First let go of the environment: the bang may then have no other use.
                    self.heap.release(env);
                    match self.open(binding)? {
                        State::Evaluate(body, its_env) => (term, env) = (body, its_env),
                        value => return Ok(value),
                    }
                }
                _ => return self.evaluate_rare(term, env),
            }
            self.work += 1;
            if self.work >= length {
                return Ok(State::Evaluate(term, env));
            }
        }
    }

    fn evaluate_rare(&mut self, term: &'t Term, env: Env<'t>) -> Result<State<'t>, Limit> {
        let mark = self.forms.mark();
        let value = match term.kind() {
            Kind::Der(body) => {
                self.stack.push(Frame::Dereliction(term.origin(), mark));
                return Ok(State::Evaluate(body, env));
            }
            Kind::Sub(_, _, argument) => {
                if let Some(binding) = self.suspension(argument, env) {
                    return self.substitute(term, env, binding);
                }
                self.stack.push(Frame::Substitution(term, self.heap.retain(env), mark));
                return Ok(State::Evaluate(argument, env));
            }
            Kind::Bang(body) => Evaluated::Bang(self.suspend(body, env)),
            Kind::Free(name) => Evaluated::Neutral(self.forms.free(*name)),
            _ => return Ok(State::Evaluate(term, env)),
        };
        self.heap.release(env);
        Ok(State::Return(value))
    }

    /// The binding for an argument that can be substituted as it is: one whose image is a bang.
    #[inline(always)]
    fn suspension(&mut self, argument: &'t Term, env: Env<'t>) -> Option<Binding<'t>> {
        let body = match (self.passing, argument.kind()) {
            (Passing::Everything, _) => argument,
            (
                Passing::Values | Passing::Results,
                Kind::Bound(_) | Kind::Free(_) | Kind::Lam(..),
            ) => argument,
            (Passing::Bangs, Kind::Bang(body)) => body,
            (Passing::Values | Passing::Results | Passing::Bangs, _) => return None,
        };
        Some(self.suspend(body, env))
    }

    #[inline(always)]
    fn suspend(&mut self, body: &'t Term, env: Env<'t>) -> Binding<'t> {
        // `!x` is the bang that `x` is bound to. A new one would keep a chain of them alive.
        if let Kind::Bound(index) = body.kind() {
            self.work += u64::from(index.0 / LINKS_PER_TRANSITION);
            return self.heap.meanings.retain(self.heap.lookup(env, *index));
        }
        let env = self.heap.capture(body, env);
        self.heap.meanings.add(Meaning::Suspended(body, env))
    }

    /// Evaluates what a binding stands for, and gives up the reference to it.
    #[inline(always)]
    fn open(&mut self, binding: Binding<'t>) -> Result<State<'t>, Limit> {
        let value = match self.heap.meanings[binding] {
            Meaning::Suspended(body, env) => {
                let is_shared = self.heap.meanings.is_shared(binding);
                if is_shared {
                    self.heap.retain(env);
                }
                if is_shared && !matches!(body.kind(), Kind::Lam(..)) {
                    self.settle_counts()?;
                    self.counts_before.push(self.counts);
                    self.ledger.begin();
                    self.stack.push(Frame::Keep(binding, self.forms.mark()));
                } else {
                    self.heap.meanings.release(binding);
                }
                return Ok(State::Evaluate(body, env));
            }
            Meaning::Kept(kept) => {
                let Kept { value, cost, .. } = self.heap.kept[kept];
                self.counts = self.counts.plus(cost)?;
                self.ledger.reuse(kept.slot());
                if let Evaluated::Neutral(form) = value {
                    self.forms.reuse(form);
                }
                self.heap.retain_value(value)
            }
            Meaning::Variable(form) => Evaluated::Neutral(form),
        };
        self.heap.drop_binding(binding);
        Ok(match value {
            Evaluated::Function(lam, env) => State::Evaluate(lam, env),
            _ => State::Return(value),
        })
    }

    #[inline(always)]
    fn settle_counts(&mut self) -> Result<(), Limit> {
        let betas = std::mem::take(&mut self.betas).into();
        self.counts = self.counts.plus(Counts::new(betas, betas))?;
        Ok(())
    }

    fn count(&mut self, rule: StepRule, origin: Origin) -> Result<(), Limit> {
        self.ledger.pay(origin, rule.cost());
        self.counts = self.counts.plus(rule.cost())?;
        Ok(())
    }
}
