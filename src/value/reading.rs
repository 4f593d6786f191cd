//! The shortest way to write a value with constructors and numerals.
//!
//! Encodings overlap: `0`, `False` and Church's `Nil` are one term. Such a tie goes to the kind that
//! the same argument of the same constructor has elsewhere, then to the name whose binders the value
//! still has, and then to the latest definition.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Value;
use super::constructor::{Constructor, body};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Calculus, Name, Term};

/// A name for a part.
#[derive(Clone, Copy)]
struct Choice {
    name: Name,
    /// `None` for a numeral.
    age: Option<usize>,
    has_its_binders: bool,
    is_data: bool,
}

struct Reading {
    value: Term,
    /// The best first. Without any it stays a λ-term, and its parts are its children.
    choices: Vec<Choice>,
    parts: Vec<Rc<Reading>>,
    length: u64,
}

/// A constructor, and the number of one of its arguments.
type Slot = (Name, usize);

pub(super) struct Reader<'r> {
    constructors: &'r [Constructor],
    budget: &'r mut Budget,
    known: FxHashMap<Term, Rc<Reading>>,
    /// For each slot, the two different things in it that have the fewest names.
    kinds: FxHashMap<Slot, Vec<Rc<Reading>>>,
}

impl Drop for Reading {
    fn drop(&mut self) {
        deeper(|| self.parts.clear());
    }
}

impl<'r> Reader<'r> {
    pub fn new(constructors: &'r [Constructor], budget: &'r mut Budget) -> Self {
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
        Ok(Value {
            also: others.map(|other| other.name).collect(),
            is_data: reading.choices.iter().any(|choice| choice.is_data),
            reading: self.write(&reading, None)?,
        })
    }

    fn read(&mut self, value: &Term) -> Result<Rc<Reading>, Limit> {
        self.budget.visit()?;
        self.budget.build(2)?;
        let reading = |choices, parts: Vec<Rc<Reading>>, own: u64| {
            let length = parts.iter().fold(own, |sum, part| sum.saturating_add(part.length));
            Rc::new(Reading { value: value.clone(), choices, parts, length })
        };
        let names = self.names(value);
        if !names.is_empty() {
            return Ok(reading(names, Vec::new(), 1));
        } else if let Some(known) = self.known.get(value) {
            return Ok(known.clone());
        }
        let mut built = Vec::new();
        for constructor in
            self.constructors.iter().filter(|one| one.holes > 0 && body(value).is_some())
        {
            if let Some(arguments) = constructor.arguments(value, self.budget)? {
                let parts = self.read_all(arguments.iter())?;
                built.push(reading(vec![constructor.choice(value)], parts, 1));
            }
        }
        // Each binder and each variable counts, so a constructor's name is not longer than its λ.
        let as_it_is = reading(
            Vec::new(),
            self.read_all(value.children())?,
            u64::from(value.children().count() < 2),
        );
        let best = built.into_iter().min_by_key(|one| (one.length, one.choices[0].rank()));
        let best = best.filter(|best| best.length < as_it_is.length).unwrap_or(as_it_is);
        self.known.insert(value.clone(), best.clone());
        Ok(best)
    }

    fn read_all<'t>(
        &mut self,
        values: impl Iterator<Item = &'t Term>,
    ) -> Result<Vec<Rc<Reading>>, Limit> {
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
        }));
        names.sort_by_key(|choice| choice.rank());
        names
    }

    fn note_kinds(&mut self, reading: &Reading) -> Result<(), Limit> {
        self.budget.visit()?;
        for (number, part) in reading.parts.iter().enumerate() {
            if let Some(constructor) = reading.choices.first().filter(|_| !part.choices.is_empty())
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

    fn write(&mut self, reading: &Reading, slot: Option<Slot>) -> Result<Term, Limit> {
        self.budget.build(2)?;
        let kinds = slot.and_then(|slot| self.kinds.get(&slot));
        let elsewhere =
            kinds.and_then(|kinds| kinds.iter().find(|other| other.value != reading.value));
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

impl Constructor {
    fn choice(&self, value: &Term) -> Choice {
        let has_its_binders =
            binders(&self.pattern).zip(binders(value)).all(|(own, other)| own == other);
        Choice { name: self.name, age: Some(self.age), has_its_binders, is_data: self.is_data }
    }
}

impl Choice {
    /// The least is the best. With a numeral's binders, a numeral comes before any definition.
    fn rank(self) -> impl Ord {
        Reverse((
            self.is_data,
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
