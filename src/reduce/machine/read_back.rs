//! From the machine's normal form to a term, keeping what is shared.

use rustc_hash::FxHashMap;

use super::forms::{Form, FormId, Forms};
use super::heap::{Binding, Env, Heap, LINKS_PER_TRANSITION, Meaning};
use crate::limits::{Budget, Limit};
use crate::term::{Address, Index, Kind, Name, Origin, Side, Term};

/// Something that may be read more than once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared<'t> {
    Form(FormId),
    Binding(Binding<'t>),
    Subterm(Address, Env<'t>, u32),
}

/// Where a part is read. One with loose variables reads the same only in the same place.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Surroundings {
    depth: u32,
    /// Tells apart the visits to the innermost binder that is a form.
    visit: u32,
}

enum Todo<'t> {
    Form(FormId),
    /// A term in an environment, under so many of its own binders.
    Quote(&'t Term, Env<'t>, u32),
    MoveTo(Surroundings),
    Rebuild(&'t Term),
    Lam((Name, Origin)),
    Sub(Name),
    /// One function, so many times.
    Apply(u32),
    Bang,
    Der,
    Remember(Shared<'t>),
}

struct FormReader<'r, 't> {
    heap: &'r Heap<'t>,
    forms: &'r mut Forms<'t>,
    tasks: Vec<Todo<'t>>,
    results: Vec<Term>,
    place: Surroundings,
    visits: u32,
    /// A closed result holds in every place, and has `None`.
    known: FxHashMap<(Shared<'t>, Option<Surroundings>), Term>,
    bound: FxHashMap<u32, Term>,
    free: FxHashMap<Name, Term>,
}

pub(super) fn read_back<'t>(
    root: FormId,
    heap: &Heap<'t>,
    forms: &mut Forms<'t>,
    budget: &mut Budget,
) -> Result<Term, Limit> {
    let (results, place, known, bound, free) = Default::default();
    let tasks = vec![Todo::Form(root)];
    let mut reader =
        FormReader { heap, forms, tasks, results, place, visits: 0, known, bound, free };
    while let Some(task) = reader.tasks.pop() {
        reader.perform(task, budget)?;
        // A task takes about half the room of a node.
        budget.fits(reader.tasks.capacity() / 2 + reader.known.capacity())?;
    }
    Ok(reader.pop())
}

impl<'t> FormReader<'_, 't> {
    fn pop(&mut self) -> Term {
        self.results.pop().expect("a task's parts are read before it")
    }

    fn perform(&mut self, task: Todo<'t>, budget: &mut Budget) -> Result<(), Limit> {
        let built = match task {
            Todo::Form(id) => return budget.visit().map(|()| self.form(id)),
            Todo::Quote(term, env, inner) => return self.quote(term, env, inner, budget),
            Todo::MoveTo(place) => {
                self.place = place;
                return Ok(());
            }
            Todo::Remember(shared) => {
                let term = self.pop();
                self.known.insert((shared, (term.loose() > 0).then_some(self.place)), term.clone());
                self.results.push(term);
                return Ok(());
            }
            Todo::Rebuild(term) => {
                let second = term.child(Side::Second).map(|_| self.pop());
                term.with_children(self.pop(), second)
            }
            Todo::Lam((name, origin)) => Term::with_origin(origin, Kind::Lam(name, self.pop())),
            Todo::Bang => Term::bang(self.pop()),
            Todo::Der => Term::der(self.pop()),
            Todo::Sub(name) => {
                let argument = self.pop();
                Term::sub(name, self.pop(), argument)
            }
            Todo::Apply(times) => {
                budget.build(times as usize - 1)?;
                budget.spend(u64::from(times - 1) * Budget::VISIT)?;
                let (last, function) = (self.pop(), self.pop());
                (0..times).fold(last, |argument, _| Term::app(function.clone(), argument))
            }
        };
        self.results.push(built);
        budget.build(1)
    }

    /// Gives a result that is known, or arranges for the coming one to be remembered.
    fn recalls(&mut self, shared: Shared<'t>) -> bool {
        let known =
            [None, Some(self.place)].iter().find_map(|&place| self.known.get(&(shared, place)));
        match known {
            Some(term) => self.results.push(term.clone()),
            None => self.tasks.push(Todo::Remember(shared)),
        }
        known.is_some()
    }

    fn form(&mut self, id: FormId) {
        if self.forms.is_reused(id) && self.recalls(Shared::Form(id)) {
            return;
        }
        match self.forms.get(id) {
            Form::Variable { level, .. } => {
                let index = self.place.depth - 1 - level;
                self.results
                    .push(self.bound.entry(index).or_insert_with(|| Term::bound(index)).clone());
            }
            Form::Free(name) => {
                self.results
                    .push(self.free.entry(name).or_insert_with(|| Term::free(name)).clone());
            }
            Form::Lam { variable, body } => {
                self.tasks.push(Todo::Lam(self.forms.bind(variable, self.place.depth)));
                self.under_binder(body);
            }
            Form::Sub { variable, body, argument } => {
                let (name, _) = self.forms.bind(variable, self.place.depth);
                self.tasks.extend([Todo::Sub(name), Todo::Form(argument)]);
                self.under_binder(body);
            }
            Form::App { function, times, argument } => {
                self.tasks.extend([Todo::Apply(times), Todo::Form(argument), Todo::Form(function)]);
            }
            Form::Bang(body) => self.tasks.extend([Todo::Bang, Todo::Form(body)]),
            Form::Der(body) => self.tasks.extend([Todo::Der, Todo::Form(body)]),
            Form::Frozen(binding) => self.binding(binding),
        }
    }

    fn under_binder(&mut self, body: FormId) {
        self.tasks.extend([Todo::MoveTo(self.place), Todo::Form(body)]);
        self.visits += 1;
        self.place = Surroundings { depth: self.place.depth + 1, visit: self.visits };
    }

    fn binding(&mut self, binding: Binding<'t>) {
        let (body, env) = match self.heap.meanings[binding] {
            Meaning::Variable(form) => return self.form(form),
            Meaning::Suspended(body, env) => (body, env),
            Meaning::Kept(kept) => (self.heap.kept[kept].body, self.heap.kept[kept].env),
        };
        let keeps_its_index = |(form, index): (FormId, u32)| matches!(self.forms.get(form), Form::Variable { level, .. } if level + index + 1 == self.place.depth);
        let variables = self.heap.variables_for(body, env);
        if variables.is_some_and(|forms| forms.into_iter().zip(0..).all(keeps_its_index)) {
            self.results.push(body.clone());
        // One reference is enough to be read twice, through a shared environment.
        } else if !self.recalls(Shared::Binding(binding)) {
            self.tasks.push(Todo::Quote(body, env, 0));
        }
    }

    fn quote(
        &mut self,
        term: &'t Term,
        env: Env<'t>,
        inner: u32,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.visit()?;
        if term.loose() <= inner {
            self.results.push(term.clone());
        } else if let Kind::Bound(Index(index)) = term.kind() {
            budget.spend(u64::from(index / LINKS_PER_TRANSITION))?;
            self.binding(self.heap.lookup(env, Index(index - inner)));
        } else if !(term.is_worth_remembering()
            && self.recalls(Shared::Subterm(term.address(), env, inner)))
        {
            self.tasks.push(Todo::Rebuild(term));
            self.tasks
                .extend(term.child(Side::Second).map(|second| Todo::Quote(second, env, inner)));
            let binders = Side::First.binders_under(term.kind());
            self.tasks.extend((binders > 0).then_some(Todo::MoveTo(self.place)));
            self.tasks.extend(
                term.child(Side::First).map(|first| Todo::Quote(first, env, inner + binders)),
            );
            self.place.depth += binders;
        }
        Ok(())
    }
}
