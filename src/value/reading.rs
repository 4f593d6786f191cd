//! Writes a value with constructors and numerals.
//!
//! Encodings overlap: `0`, `False` and Church's `Nil` are one term. So a part is read by the
//! constructor that built it, in whose text its first `λ` was written. If that is none, the shortest
//! reading wins; then the kind that the same argument of the same constructor has elsewhere; then
//! the name whose binders the part still has; and then the latest definition.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Value;
use super::constructor::{DataConstructor, body};
use crate::calculus::Calculus;
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::syntax::Scope;
use crate::term::{Name, Term};

/// Reading one part takes the room of so many nodes, most of it on the stack.
const LEVEL: usize = 18;

/// A name for a part.
#[derive(Clone, Copy)]
struct Choice {
    name: Name,
    /// `None` for a numeral.
    age: Option<usize>,
    has_its_binders: bool,
    is_data: bool,
    is_used: bool,
    is_function: bool,
}

struct ReadValue {
    value: Term,
    /// The best first. Without any it stays a λ-term, and its parts are its children.
    choices: Vec<Choice>,
    /// Whether the first choice is what built it.
    is_certain: bool,
    parts: Vec<Rc<ReadValue>>,
    length: u64,
}

/// A constructor, and the number of one of its arguments.
type ArgumentPlace = (Name, usize);

pub(super) struct ValueReader<'r> {
    constructors: &'r [DataConstructor],
    budget: &'r mut Budget,
    known: FxHashMap<Term, Rc<ReadValue>>,
    /// For each slot, the two different things in it that have the fewest names.
    kinds: FxHashMap<ArgumentPlace, Vec<Rc<ReadValue>>>,
}

impl Drop for ReadValue {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}

impl<'r> ValueReader<'r> {
    pub fn new(constructors: &'r [DataConstructor], budget: &'r mut Budget) -> Self {
        Self { constructors, budget, known: FxHashMap::default(), kinds: FxHashMap::default() }
    }

    pub fn value(mut self, normal: &Term) -> Result<Value, Limit> {
        let reading = self.read(normal)?;
        self.note_kinds(&reading)?;
        // `K` is `True` too, and to say so would not help.
        let others = reading
            .choices
            .iter()
            .skip(1)
            .filter(|other| other.is_data && reading.parts.is_empty());
        let mut others: Vec<_> = others.collect();
        others.sort_by_key(|other| other.age.map(Reverse));
        Ok(Value {
            also: others.iter().map(|other| other.name).collect(),
            is_data: reading.choices.iter().any(|choice| choice.is_data),
            reading: self.write(&reading, None)?,
        })
    }

    fn read(&mut self, value: &Term) -> Result<Rc<ReadValue>, Limit> {
        self.budget.visit()?;
        self.budget.build(LEVEL)?;
        let reading = |choices, parts: Vec<Rc<ReadValue>>, own: u64, is_certain| {
            let length = parts.iter().fold(own, |sum, part| sum.saturating_add(part.length));
            Rc::new(ReadValue { value: value.clone(), choices, is_certain, parts, length })
        };
        let mut names = self.names(value);
        let author = Scope::age_of(value.origin());
        let built_by = names.iter().position(|name| {
            name.is_data && name.age == author && (author.is_some() || name.has_its_binders)
        });
        if !names.is_empty() {
            names[..=built_by.unwrap_or(0)].rotate_right(1);
            let is_certain = built_by.is_some();
            return Ok(reading(names, Vec::new(), 1, is_certain));
        }
        let with_holes = self
            .constructors
            .iter()
            .filter(|one| one.holes > 0 && one.is_used && body(value).is_some());
        for constructor in self
            .written_in(author)
            .iter()
            .filter(|one| one.holes > 0 && one.is_data && !one.is_function)
        {
            if let Some(arguments) = constructor.arguments(value, self.budget)? {
                return Ok(reading(
                    vec![constructor.choice(value)],
                    self.read_all(arguments.iter())?,
                    1,
                    true,
                ));
            }
        }
        if let Some(known) = self.known.get(value) {
            return Ok(known.clone());
        }
        let mut built = Vec::new();
        for constructor in with_holes {
            if let Some(arguments) = constructor.arguments(value, self.budget)? {
                let parts = self.read_all(arguments.iter())?;
                built.push(reading(vec![constructor.choice(value)], parts, 1, false));
            }
        }
        // Each binder and each variable counts, so a constructor's name is not longer than its λ.
        let as_it_is = reading(
            Vec::new(),
            self.read_all(value.children())?,
            u64::from(value.children().count() < 2),
            false,
        );
        let best = built
            .into_iter()
            .min_by_key(|one| (one.choices[0].is_function, one.length, one.choices[0].rank()));
        let best = best.filter(|best| best.length < as_it_is.length).unwrap_or(as_it_is);
        self.known.insert(value.clone(), best.clone());
        Ok(best)
    }

    /// The patterns of the definition with this age.
    fn written_in(&self, age: Option<usize>) -> &'r [DataConstructor] {
        let [start, end] = [0, 1].map(|more| {
            age.map_or(0, |age| self.constructors.partition_point(|one| one.age < age + more))
        });
        &self.constructors[start..end]
    }

    fn read_all<'t>(
        &mut self,
        values: impl Iterator<Item = &'t Term>,
    ) -> Result<Vec<Rc<ReadValue>>, Limit> {
        values.map(|value| deeper(|| self.read(value))).collect()
    }

    /// Those that take no argument.
    fn names(&self, value: &Term) -> Vec<Choice> {
        let equal = self.constructors.iter().filter(|one| one.holes == 0 && one.pattern == *value);
        let mut names: Vec<_> = equal.map(|one| one.choice(value)).collect();
        names.extend(value.as_numeral(Calculus::Cbn).map(|number| Choice {
            name: Name::new(&number.to_string()),
            age: None,
            has_its_binders: value.known_as_numeral(Calculus::Cbn).is_some(),
            is_data: true,
            is_used: true,
            is_function: false,
        }));
        names.sort_by_key(|choice| choice.rank());
        names
    }

    fn note_kinds(&mut self, reading: &ReadValue) -> Result<(), Limit> {
        self.budget.visit()?;
        for (number, part) in reading.parts.iter().enumerate() {
            if let Some(constructor) = reading.choices.first()
                && !part.choices.is_empty()
            {
                let kinds = self.kinds.entry((constructor.name, number)).or_default();
                if kinds.iter().all(|other| other.value != part.value) {
                    kinds.push(part.clone());
                    kinds.sort_by_key(|other| other.choices.len());
                    kinds.truncate(2);
                }
            }
            deeper(|| self.note_kinds(part))?;
        }
        Ok(())
    }

    fn write(&mut self, reading: &ReadValue, slot: Option<ArgumentPlace>) -> Result<Term, Limit> {
        self.budget.build(2)?;
        let kinds = slot.and_then(|slot| self.kinds.get(&slot));
        let elsewhere =
            kinds.and_then(|kinds| kinds.iter().find(|other| other.value != reading.value));
        let elsewhere = if reading.is_certain { None } else { elsewhere };
        let distance = |choice: &&Choice| elsewhere.map(|other| choice.distance(other.choices[0]));
        let name = reading.choices.iter().min_by_key(distance).map(|choice| choice.name);
        let parts = reading
            .parts
            .iter()
            .enumerate()
            .map(|(number, part)| deeper(|| self.write(part, name.zip(Some(number)))));
        let mut parts = parts.collect::<Result<Vec<_>, _>>()?.into_iter();
        Ok(match name {
            Some(name) => parts.fold(Term::free(name), Term::app),
            None if let Some(first) = parts.next() => {
                reading.value.with_children(first, parts.next())
            }
            None => reading.value.clone(),
        })
    }
}

fn binders(term: &Term) -> impl Iterator<Item = Name> {
    std::iter::successors(Some(term), |term| body(term)).filter_map(Term::binder)
}

impl DataConstructor {
    fn choice(&self, value: &Term) -> Choice {
        let has_its_binders =
            binders(&self.pattern).zip(binders(value)).all(|(own, other)| own == other);
        let Self { is_data, is_used, is_function, .. } = *self;
        Choice {
            name: self.alias.unwrap_or(self.name),
            age: Some(self.age),
            has_its_binders,
            is_data,
            is_used,
            is_function,
        }
    }
}

impl Choice {
    /// The least is the best. With a numeral's binders, a numeral comes before any definition.
    fn rank(self) -> impl Ord {
        Reverse((
            self.is_data && self.is_used,
            !self.is_function,
            self.has_its_binders,
            self.has_its_binders && self.age.is_none(),
            self.age,
        ))
    }

    /// The constructors of one kind are defined next to each other.
    fn distance(self, other: Self) -> usize {
        match (self.age, other.age) {
            (Some(own), Some(other)) => own.abs_diff(other),
            (None, None) => 0,
            _ => usize::MAX,
        }
    }
}
