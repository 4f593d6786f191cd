//! Runs a term as the counting machine does, to its strong normal form, and notes the calls.
//!
//! Each environment knows the call whose body it belongs to, which gives a call its parent. An
//! argument is evaluated once, on an account of its own. Each later use only notes that the account
//! was used again, so the calls that call-by-name repeats are counted, and not made.
//!
//! Nothing is freed, because the arguments and results of the calls are read as values afterwards.

use rustc_hash::FxHashMap;

use super::callee::{Callee, Callees};
use crate::calculus::Calculus;
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Index, Kind, Name, Term};

/// A level of the recursion takes the room of so many nodes.
const LEVEL: usize = 12;
/// A step here takes about as long as so many transitions of the machine.
const STEP_FUEL: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Environment(u32);
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CellId(u32);
/// Calls are numbered from 1, because 0 stands for the input, which is the parent of the outermost calls.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CallId(pub u32);
#[derive(Clone, Copy, PartialEq, Eq)]
struct Account(u32);

impl Environment {
    pub const EMPTY: Self = Self(0);
}

struct EnvironmentLink {
    cell: CellId,
    outer: Environment,
    call: CallId,
}

/// A term in an environment.
#[derive(Clone, Copy)]
pub(super) struct Closure<'t>(pub &'t Term, pub Environment);

#[derive(Clone, Copy)]
pub(super) enum Traced<'t> {
    /// Its term is an abstraction, or the name of a callee.
    Function(Closure<'t>),
    Bang(CellId),
    Variable(CellId),
    /// Any other neutral term. Its parts are normal already.
    Stuck,
}

#[derive(Clone, Copy)]
pub(super) enum Cell<'t> {
    Delayed(Closure<'t>),
    Evaluated(Closure<'t>, Traced<'t>, ChargedAccount),
    /// A variable of the normal form.
    Bound(Name),
    /// This is the variable of a substitution that cannot fire, and the closure is its stuck argument.
    Standing(Closure<'t>),
}

/// The account of an evaluation, if it made any call.
#[derive(Clone, Copy)]
pub(super) struct ChargedAccount(Option<Account>);

pub(super) struct CallRecord<'t> {
    pub callee: &'t Callee<'t>,
    pub parent: CallId,
    pub arguments: Vec<CellId>,
    /// `None` if the run stopped before it had one.
    pub result: Option<Traced<'t>>,
    account: Account,
}

#[derive(Clone, Copy)]
pub(super) enum CallEvent {
    Start(CallId),
    End(CallId),
}

pub(super) struct CallTrace<'t> {
    pub callees: &'t Callees<'t>,
    links: Vec<EnvironmentLink>,
    cells: Vec<Cell<'t>>,
    calls: Vec<CallRecord<'t>>,
    pub events: Vec<CallEvent>,
    /// One account and another that it used, in the order in which the uses ended.
    uses: Vec<(Account, Account)>,
    accounts: u32,
    pub limit: Option<Limit>,
}

struct Runner<'r, 't> {
    trace: CallTrace<'t>,
    calculus: Calculus,
    /// That of the evaluation under way, once it needs one.
    account: Option<Account>,
    most_calls: usize,
    /// The arguments that wait for a function, the first on top.
    waiting: Vec<Closure<'t>>,
    /// For each name, how many binders of the normal form have it around the place.
    open: FxHashMap<Name, usize>,
    budget: &'r mut Budget,
}

impl<'t> CallTrace<'t> {
    pub fn of(
        input: &'t Term,
        calculus: Calculus,
        callees: &'t Callees,
        most_calls: usize,
        budget: &mut Budget,
    ) -> Self {
        let (cells, calls, events, uses, waiting, open) = Default::default();
        let links =
            vec![EnvironmentLink { cell: CellId(0), outer: Environment::EMPTY, call: CallId(0) }];
        let trace = Self { callees, links, cells, calls, events, uses, accounts: 1, limit: None };
        let mut runner = Runner {
            trace,
            calculus,
            account: Some(Account(0)),
            most_calls,
            waiting,
            open,
            budget,
        };
        let limit = runner.normalise(Closure(input, Environment::EMPTY)).err();
        Self { limit, ..runner.trace }
    }

    pub fn lookup(&self, mut env: Environment, Index(index): Index) -> CellId {
        for _ in 0..index {
            env = self.links[env.0 as usize].outer;
        }
        self.links[env.0 as usize].cell
    }

    pub fn cell(&self, CellId(place): CellId) -> Cell<'t> {
        self.cells[place as usize]
    }

    pub fn call(&self, CallId(number): CallId) -> &CallRecord<'t> {
        &self.calls[number as usize - 1]
    }

    /// How often the run makes each call, in the order of their numbers.
    pub fn times(&self) -> Vec<u128> {
        let mut weights = vec![0u128; self.accounts as usize];
        weights[0] = 1;
        // An account is used only after its own uses have ended. So in reverse, each weight is complete
        // before it is passed on.
        for &(user, used) in self.uses.iter().rev() {
            weights[used.0 as usize] =
                weights[used.0 as usize].saturating_add(weights[user.0 as usize]);
        }
        self.calls.iter().map(|call| weights[call.account.0 as usize]).collect()
    }
}

impl<'t> Runner<'_, 't> {
    fn add(&mut self, cell: Cell<'t>) -> Result<CellId, Limit> {
        self.budget.build(1)?;
        self.trace.cells.push(cell);
        Ok(CellId(self.trace.cells.len() as u32 - 1))
    }

    fn extend(
        &mut self,
        outer: Environment,
        cell: CellId,
        call: Option<CallId>,
    ) -> Result<Environment, Limit> {
        // A link counts as half a node, so every second one is charged.
        self.budget.build(self.trace.links.len() % 2)?;
        let call = call.unwrap_or(self.trace.links[outer.0 as usize].call);
        self.trace.links.push(EnvironmentLink { cell, outer, call });
        Ok(Environment(self.trace.links.len() as u32 - 1))
    }

    fn delay(&mut self, closure: Closure<'t>) -> Result<CellId, Limit> {
        match closure.0.kind() {
            Kind::Bound(index) => Ok(self.trace.lookup(closure.1, *index)),
            _ => self.add(Cell::Delayed(closure)),
        }
    }

    fn next_argument(&mut self, floor: usize) -> Option<Closure<'t>> {
        if self.waiting.len() > floor { self.waiting.pop() } else { None }
    }

    fn own_account(&mut self) -> Account {
        *self.account.get_or_insert_with(|| {
            self.trace.accounts += 1;
            Account(self.trace.accounts - 1)
        })
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Limit>) -> Result<T, Limit> {
        self.budget.build(LEVEL)?;
        let result = deeper(|| work(self));
        self.budget.drop_to(self.budget.built().saturating_sub(LEVEL));
        result
    }

    fn force(&mut self, id: CellId) -> Result<Traced<'t>, Limit> {
        let (value, ChargedAccount(used)) = match self.trace.cell(id) {
            Cell::Bound(_) | Cell::Standing(_) => return Ok(Traced::Variable(id)),
            Cell::Evaluated(_, value, uses) => (Ok(value), uses),
            Cell::Delayed(closure) => {
                let outer = self.account.take();
                let value = self.deeper(|runner| runner.evaluate(closure));
                let uses = ChargedAccount(std::mem::replace(&mut self.account, outer));
                if let Ok(value) = value {
                    self.trace.cells[id.0 as usize] = Cell::Evaluated(closure, value, uses);
                }
                (value, uses)
            }
        };
        if let Some(used) = used {
            let user = self.own_account();
            self.trace.uses.push((user, used));
            // A use counts as half a node, so every second one is charged.
            self.budget.build(self.trace.uses.len() % 2)?;
        }
        value
    }

    /// To a weak normal form.
    fn evaluate(&mut self, Closure(mut term, mut env): Closure<'t>) -> Result<Traced<'t>, Limit> {
        let floor = self.waiting.len();
        let head = loop {
            self.budget.spend(STEP_FUEL)?;
            match term.kind() {
                _ if self.trace.callees.at(term).is_some() => {
                    break Traced::Function(Closure(term, env));
                }
                Kind::App(function, argument) => {
                    self.waiting.push(Closure(argument, env));
                    term = function;
                }
                Kind::Sub(_, body, argument) => {
                    let cell = self.pass(Closure(argument, env))?;
                    (term, env) = (body, self.extend(env, cell, None)?);
                }
                Kind::Lam(..) => break Traced::Function(Closure(term, env)),
                Kind::Bound(index) => {
                    // The lookup follows one link for each unit of the index. Four links cost one unit of fuel,
                    // as in the machine.
                    self.budget.spend(u64::from(index.0) / 4)?;
                    break self.force(self.trace.lookup(env, *index))?;
                }
                Kind::Free(name) => break Traced::Variable(self.add(Cell::Bound(*name))?),
                Kind::Bang(body) => break Traced::Bang(self.delay(Closure(body, env))?),
                Kind::Der(body) => {
                    match self.deeper(|runner| runner.evaluate(Closure(body, env)))? {
                        Traced::Bang(cell) => break self.force(cell)?,
                        other => break self.finish(other).map(|()| Traced::Stuck)?,
                    }
                }
            }
        };
        self.apply(head, self.trace.callees.at(term).is_some(), floor)
    }

    /// To the arguments that wait above `floor`. `is_named` says that the function's own name stands here.
    fn apply(
        &mut self,
        mut function: Traced<'t>,
        mut is_named: bool,
        floor: usize,
    ) -> Result<Traced<'t>, Limit> {
        while self.waiting.len() > floor {
            let Traced::Function(closure) = function else {
                self.finish(function)?;
                while let Some(argument) = self.next_argument(floor) {
                    self.deeper(|runner| runner.normalise(argument))?;
                }
                return Ok(Traced::Stuck);
            };
            let callee = self.trace.callees.at(closure.0);
            let lam = Closure(callee.map_or(closure.0, |callee| callee.function), closure.1);
            // A definition that may be data makes a call only where its own name is applied. Where it
            // has been passed on, applying it takes the data apart.
            let noted = callee.filter(|callee| is_named || !callee.may_be_data);
            function = self.deeper(|runner| runner.enter(lam, noted, floor))?;
            is_named = false;
        }
        Ok(function)
    }

    /// Binds as many arguments as the abstraction has leading binders, and evaluates its body.
    fn enter(
        &mut self,
        Closure(mut term, mut env): Closure<'t>,
        callee: Option<&'t Callee<'t>>,
        floor: usize,
    ) -> Result<Traced<'t>, Limit> {
        let (mut call, mut bound) = (None, 0);
        while let Kind::Lam(_, body) = term.kind()
            && (bound == 0 || term.alias().is_none())
            && let Some(argument) = self.next_argument(floor)
        {
            let cell = self.pass(argument)?;
            if let Some(callee) = callee
                && bound == 0
            {
                call = Some(self.start(callee, env)?);
            }
            if let Some(CallId(number)) = call {
                self.trace.calls[number as usize - 1].arguments.push(cell);
            }
            (term, env, bound) = (body, self.extend(env, cell, call)?, bound + 1);
        }
        self.trace.events.extend(call.map(CallEvent::Start));
        let result = self.evaluate(Closure(term, env))?;
        if let Some(call) = call {
            self.trace.calls[call.0 as usize - 1].result = Some(result);
            self.trace.events.push(CallEvent::End(call));
        }
        Ok(result)
    }

    /// `env` is that in which the callee's name stood.
    fn start(&mut self, callee: &'t Callee<'t>, env: Environment) -> Result<CallId, Limit> {
        if self.trace.calls.len() >= self.most_calls {
            return Err(Limit::Terms(self.most_calls));
        }
        // A call's record and its two events stay in memory, and count as four nodes.
        self.budget.build(4)?;
        let (parent, account) = (self.trace.links[env.0 as usize].call, self.own_account());
        self.trace.calls.push(CallRecord {
            callee,
            parent,
            arguments: Vec::new(),
            result: None,
            account,
        });
        Ok(CallId(self.trace.calls.len() as u32))
    }

    /// What a variable stands for, once this argument is substituted for it or is stuck.
    fn pass(&mut self, argument: Closure<'t>) -> Result<CellId, Limit> {
        let by_value = self.calculus.substitutes_only_values();
        match argument.0.kind() {
            _ if self.calculus.substitutes_any_term() => return self.delay(argument),
            Kind::Bound(_) | Kind::Lam(..) if by_value => return self.delay(argument),
            _ => {}
        }
        match self.deeper(|runner| runner.evaluate(argument))? {
            Traced::Bang(cell) => Ok(cell),
            Traced::Variable(cell) if by_value => Ok(cell),
            value @ Traced::Function(_) if by_value => {
                self.add(Cell::Evaluated(argument, value, ChargedAccount(None)))
            }
            other => self.finish(other).and_then(|()| self.add(Cell::Standing(argument))),
        }
    }

    fn normalise(&mut self, closure: Closure<'t>) -> Result<(), Limit> {
        let value = self.evaluate(closure)?;
        self.finish(value)
    }

    /// Goes on inside a value that no step consumes.
    fn finish(&mut self, value: Traced<'t>) -> Result<(), Limit> {
        match value {
            Traced::Variable(_) | Traced::Stuck => Ok(()),
            Traced::Bang(cell) => {
                self.deeper(|runner| runner.force(cell).and_then(|body| runner.finish(body)))
            }
            Traced::Function(Closure(term, env)) => {
                let lam = self.trace.callees.at(term).map_or(term, |callee| callee.function);
                let Kind::Lam(name, body) = lam.kind() else {
                    unreachable!("a function is an abstraction")
                };
                let around = *self.open.entry(*name).and_modify(|count| *count += 1).or_insert(0);
                let own = if around == 0 { *name } else { Name::new(&format!("{name}_{around}")) };
                let variable = self.add(Cell::Bound(own))?;
                let env = self.extend(env, variable, None)?;
                self.deeper(|runner| runner.normalise(Closure(body, env)))?;
                match around.checked_sub(1) {
                    Some(fewer) => self.open.insert(*name, fewer),
                    None => self.open.remove(name),
                };
                Ok(())
            }
        }
    }
}
