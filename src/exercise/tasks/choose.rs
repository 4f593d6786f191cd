//! Choose the right options, by their letters.

use std::collections::BTreeSet;

use super::{Detail, Shown, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;

pub(super) const TASK: TaskKind =
    TaskKind { name: "choose", keys: &["options", "right", "why"], pose };

struct Choose {
    question: String,
    options: Vec<String>,
    /// `None` if it is withheld.
    right: Option<BTreeSet<char>>,
    /// For each option, what is said to whoever gets it wrong. It may be empty.
    why: Vec<String>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let keys = setup.keys;
    let options: Vec<String> = keys.required("options")?;
    if !(2..=26).contains(&options.len()) {
        return Err(keys.refusal("options", "there must be 2 to 26 options"));
    }
    let letter = |number: i64| {
        let found = ('a'..='z').take(options.len()).zip(1..).find(|(_, own)| *own == number);
        let missing =
            format!("there is no option {number}; they are counted from 1 to {}", options.len());
        found.map(|(letter, _)| letter).ok_or_else(|| keys.refusal("right", missing))
    };
    let letters =
        |numbers: Vec<i64>| numbers.into_iter().map(letter).collect::<Result<BTreeSet<_>, _>>();
    let right = setup.secret("right")?.map(letters).transpose()?;
    let why: Vec<String> = keys.get("why")?.unwrap_or_default();
    let rebukes_a_right_one = why.iter().zip('a'..).any(|(why, one)| {
        !why.is_empty() && right.as_ref().is_some_and(|right| right.contains(&one))
    });
    if why.len() > options.len() || rebukes_a_right_one {
        let rule =
            "`why` has an entry for each option, in order, and that of a right option is \"\"";
        return Err(keys.refusal("why", rule));
    }
    Ok(Exercise::new(
        setup.in_words(),
        Choose { question: keys.required("question")?, options, right, why },
    ))
}

impl Task for Choose {
    fn question(&self, _: &Problem) -> String {
        self.question.clone()
    }

    fn form(&self, _: &Problem) -> String {
        "Give the letter of each right option, with commas between, or write none.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        let Some(right) = &self.right else { return Solution::Withheld };
        let letters: Vec<_> = right.iter().map(char::to_string).collect();
        if letters.is_empty() { Solution::NONE } else { Solution::Formula(letters.join(", ")) }
    }

    fn details(&self, _: &Problem) -> Vec<Detail> {
        self.options
            .iter()
            .zip('a'..)
            .map(|(option, letter)| Detail::Words(format!("({letter}) {option}")))
            .collect()
    }

    fn has_options(&self) -> bool {
        true
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Choose {
    type Answer = BTreeSet<char>;

    fn read(&self, reading: &mut Reading) -> Option<Placed<BTreeSet<char>>> {
        reading
            .options(self.options.len())
            .map(|letters| letters.line.has(letters.value.into_iter().collect()))
    }

    fn judge(&self, _: &Problem, given: &BTreeSet<char>, _: &mut Budget) -> Judged {
        let right = self.right.as_ref().ok_or(Miss::Withheld)?;
        let why = |letter: char| {
            self.why.iter().zip('a'..).find(|(_, own)| *own == letter).map(|(why, _)| why.clone())
        };
        if let Some(&option) = given.difference(right).next() {
            return Err(Miss::Wrong(Mistake::WrongOption {
                option,
                why: why(option).unwrap_or_default(),
            }));
        }
        require(given == right, Mistake::MissedOption)
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        match &self.right {
            Some(right) => none_if(right.is_empty(), "some option is right"),
            None => Some(Err(Miss::Withheld)),
        }
    }
}
