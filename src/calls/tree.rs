//! Turns the calls that `trace.rs` notes into rows such as `Fact 2 = 2`.
//!
//! Equal calls with known arguments share one equation, so their result is read only once. Equal rows
//! under one parent become one row, whose count is the sum of theirs.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::trace::{CallEvent, CallId, CallTrace, Cell, CellId, Closure, Environment, Traced};
use super::values::{Read, Values, call};
use super::{Call, CallRow};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Address, Term};

/// A call with its value. Equal ones share this.
struct Equation {
    /// The callee with its arguments' normal forms.
    applied: Term,
    /// This is the call as it is shown, in which the callee and the constructors are free variables.
    written: Term,
    /// `None` until a call has returned.
    result: Option<Read>,
}

struct Solver<'s, 't> {
    trace: &'s CallTrace<'t>,
    values: &'s mut Values<'t>,
    budget: &'s mut Budget,
    /// A call with an unknown argument shares its equation with no other.
    equations: IndexMap<(Call, Option<CallId>), Equation>,
    /// Each closure as a term: its normal form, if that has been found.
    terms: FxHashMap<(Address, Environment), Term>,
    read: FxHashMap<(Address, Environment), Read>,
    /// The results of the calls that get a row.
    results: FxHashSet<(Address, Environment)>,
}

struct CallNode {
    equation: usize,
    times: u128,
    children: Vec<usize>,
}

/// The rows in preorder, and the limit that cut them short.
pub(super) fn rows<'t>(
    trace: &CallTrace<'t>,
    values: &mut Values<'t>,
    depth: usize,
    budget: &mut Budget,
) -> (Vec<CallRow>, Option<Limit>) {
    let times = trace.times();
    let mut depths = vec![0];
    (1..=times.len() as u32)
        .for_each(|number| depths.push(depths[trace.call(CallId(number)).parent.0 as usize] + 1));
    let mut solved = vec![None; times.len() + 1];
    // A constructor's row is left out, so the calls in it stand one level higher than they were noted.
    let is_wanted = |CallId(number): CallId| depths[number as usize] <= depth.saturating_mul(2);
    let result = |id| match trace.call(id).result {
        Some(Traced::Function(Closure(term, env))) if term.loose() > 0 => {
            Some((term.address(), env))
        }
        _ => None,
    };
    let results = (1..=times.len() as u32)
        .map(CallId)
        .filter(|&id| is_wanted(id))
        .filter_map(result)
        .collect();
    let (equations, terms, read) = Default::default();
    let mut solver = Solver { trace, values, budget, equations, terms, read, results };
    let limit = trace.events.iter().try_for_each(|&event| match event {
        CallEvent::Start(id) if is_wanted(id) => {
            solver.start(id).map(|equation| solved[id.0 as usize] = Some(equation))
        }
        CallEvent::End(id) => {
            solved[id.0 as usize].map_or(Ok(()), |equation| solver.end(id, equation))
        }
        CallEvent::Start(_) => Ok(()),
    });
    let nodes = solver.joined(&solved, &times);
    let (rows, is_cut) = solver.in_preorder(&nodes, depth);
    (rows, limit.err().or(is_cut.then_some(Limit::Terms(solver.budget.limits().max_terms))))
}

impl<'t> Solver<'_, 't> {
    fn start(&mut self, id: CallId) -> Result<usize, Limit> {
        let noted = self.trace.call(id);
        let arguments = noted
            .arguments
            .iter()
            .map(|&cell| self.argument(cell))
            .collect::<Result<Vec<_>, _>>()?;
        let (call, is_known) =
            (call(noted.callee.name, &arguments), arguments.iter().all(|one| one.text.is_some()));
        // The text is built and hashed for every call, so each byte costs as much fuel as a visit to a node.
        self.budget.spend(call.text.len() as u64 * Budget::VISIT)?;
        let bytes = call.text.len();
        let entry = self.equations.entry((call, (!is_known).then_some(id)));
        let number = entry.index();
        if let indexmap::map::Entry::Vacant(entry) = entry {
            let applied = arguments
                .iter()
                .map(|one| one.term.clone())
                .fold(noted.callee.named.clone(), Term::app);
            let written = arguments
                .into_iter()
                .map(|one| one.reading)
                .fold(Term::free(noted.callee.name), Term::app);
            entry.insert(Equation { applied, written, result: None });
            // A new equation stays in memory. Its size is estimated from its text, at a node for two bytes.
            self.budget.build(bytes / 2)?;
        }
        Ok(number)
    }

    fn end(&mut self, id: CallId, equation: usize) -> Result<(), Limit> {
        let closure = match self.trace.call(id).result {
            Some(Traced::Function(closure)) => Some(closure),
            _ => None,
        };
        let result = match (self.equations[equation].result.clone(), self.trace.call(id).result) {
            (Some(known), _) => known,
            (None, Some(Traced::Function(closure))) => self.value_of(closure)?,
            (None, Some(Traced::Variable(cell) | Traced::Bang(cell))) => self.argument(cell)?,
            // The run does not keep a stuck term, so the call is made again.
            (None, Some(Traced::Stuck) | None) => {
                self.value_of_term(&self.equations[equation].applied.clone())?
            }
        };
        if let Some(Closure(term, env)) = closure.filter(|Closure(term, _)| term.loose() > 0) {
            self.terms.insert((term.address(), env), result.term.clone());
            self.read.insert((term.address(), env), result.clone());
        }
        self.equations[equation].result = Some(result);
        Ok(())
    }

    fn argument(&mut self, cell: CellId) -> Result<Read, Limit> {
        match self.closure_in(cell) {
            Ok(closure) => self.value_of(closure),
            Err(variable) => self.value_of_term(&variable),
        }
    }

    /// What a cell stands for, as far as the run has evaluated it, or else its variable.
    fn closure_in(&self, cell: CellId) -> Result<Closure<'t>, Term> {
        match self.trace.cell(cell) {
            Cell::Evaluated(_, Traced::Function(closure), _)
            | Cell::Evaluated(closure, ..)
            | Cell::Delayed(closure)
            | Cell::Standing(closure) => Ok(closure),
            Cell::Bound(name) => Err(Term::free(name)),
        }
    }

    fn value_of(&mut self, closure: Closure<'t>) -> Result<Read, Limit> {
        let key = (
            closure.0.address(),
            if closure.0.loose() == 0 { Environment::EMPTY } else { closure.1 },
        );
        if let Some(known) = self.read.get(&key) {
            return Ok(known.clone());
        }
        let term = self.quoted(closure)?;
        let read = self.value_of_term(&term)?;
        self.terms.insert(key, read.term.clone());
        self.read.insert(key, read.clone());
        // Each of the two new entries counts as a node, and so do every four bytes of the text.
        self.budget.build(2 + read.text.as_ref().map_or(0, String::len) / 4)?;
        Ok(read)
    }

    fn value_of_term(&mut self, term: &Term) -> Result<Read, Limit> {
        let before = self.values.spent();
        let read = self.values.read(term);
        self.budget.spend(self.values.spent() - before)?;
        Ok(read)
    }

    /// Turns a closure into a term, by replacing each loose variable with what it stands for.
    fn quoted(&mut self, Closure(term, env): Closure<'t>) -> Result<Term, Limit> {
        if term.loose() == 0 {
            return Ok(term.clone());
        } else if let Some(known) = self.terms.get(&(term.address(), env)) {
            return Ok(known.clone());
        }
        let mut meanings = FxHashMap::default();
        let aside = &mut self.budget.aside(u64::MAX);
        let quoted = term.map_loose(aside, |index, _, _| {
            if let Some(known) = meanings.get(&index) {
                return Ok(Term::clone(known));
            }
            let meaning = match self.closure_in(self.trace.lookup(env, index)) {
                // Its value is needed anyway, and with it this one is often a single step away.
                Ok(closure) if self.results.contains(&(closure.0.address(), closure.1)) => {
                    deeper(|| self.value_of(closure))?.term
                }
                Ok(closure) => deeper(|| self.quoted(closure))?,
                Err(variable) => variable,
            };
            meanings.insert(index, meaning.clone());
            Ok(meaning)
        })?;
        // The closure above borrows `self`, so the copy has a side budget, which is charged here.
        // The one extra node is for the entry in `terms`.
        self.budget.spend(aside.spent())?;
        self.budget.build(aside.built() + 1)?;
        self.terms.insert((term.address(), env), quoted.clone());
        Ok(quoted)
    }

    fn value(&self, equation: usize) -> Option<&String> {
        self.equations[equation].result.as_ref()?.text.as_ref()
    }

    fn call(&self, equation: usize) -> &Call {
        &self.equations.get_index(equation).expect("it was entered").0.0
    }

    /// The first node is the root. Equal rows under one parent are one node.
    fn joined(&self, solved: &[Option<usize>], times: &[u128]) -> Vec<CallNode> {
        let mut nodes = vec![CallNode { equation: 0, times: 1, children: Vec::new() }];
        let (mut node_of, mut known) = (vec![Some(0)], FxHashMap::default());
        for (number, &times) in (1..).zip(times) {
            let parent = node_of[self.trace.call(CallId(number)).parent.0 as usize];
            node_of.push(parent.zip(solved[number as usize]).map(|(parent, equation)| {
                let (call, value) = (self.call(equation), self.value(equation));
                // A call whose value reads as the call itself is a constructor, so it gets no row.
                if value == Some(&call.text) {
                    return parent;
                }
                let node = *known.entry((parent, call, value)).or_insert(nodes.len());
                if node == nodes.len() {
                    nodes.push(CallNode { equation, times: 0, children: Vec::new() });
                    nodes[parent].children.push(node);
                }
                nodes[node].times = nodes[node].times.saturating_add(times);
                node
            }));
        }
        nodes
    }

    /// Also says whether there are more rows than the limit allows.
    fn in_preorder(&self, nodes: &[CallNode], deepest: usize) -> (Vec<CallRow>, bool) {
        let mut rows: Vec<CallRow> = Vec::new();
        if deepest == 0 {
            return (rows, false);
        }
        let mut waiting: Vec<_> = nodes[0].children.iter().rev().map(|&node| (node, 0)).collect();
        let (mut above, mut unfinished) = (Vec::new(), FxHashSet::default());
        while let Some((node, depth)) = waiting.pop() {
            if rows.len() >= self.budget.limits().max_terms {
                return (rows, true);
            }
            let CallNode { equation, times, ref children } = nodes[node];
            above.drain(depth..).for_each(|left| _ = unfinished.remove(&left));
            // A call that waits for itself has nothing more to show.
            let comes_back = !unfinished.insert(equation) && self.value(equation).is_none();
            above.push(equation);
            let (call, term) =
                (self.call(equation).clone(), self.equations[equation].written.clone());
            rows.push(CallRow { call, value: self.value(equation).cloned(), times, depth, term });
            if !comes_back && depth + 1 < deepest {
                waiting.extend(children.iter().rev().map(|&child| (child, depth + 1)));
            }
        }
        (rows, false)
    }
}
