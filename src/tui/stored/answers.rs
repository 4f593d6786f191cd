//! The answers to a sheet from all windows. Each window's last answer to each exercise is kept, and
//! the latest of those counts. So merging loses nothing, and its order does not matter.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Moment;
use crate::export::count;
use crate::session::{PartOwner, SessionPart};
use crate::tui::work::worksheet::Attempt;

/// One window, from one opening of the sheet to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(in crate::tui) struct Author(pub u64);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(in crate::tui) struct StoredAnswer {
    /// The exercise's task and question. It is empty for the terms that the user has added.
    pub exercise: String,
    pub author: Author,
    pub time: Moment,
    pub work: SessionPart,
    pub attempt: Attempt,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::tui) struct Answers(Vec<Arc<StoredAnswer>>);

/// An answer that a later one has replaced.
#[derive(Clone)]
pub(in crate::tui) struct EarlierAnswer(pub Arc<StoredAnswer>);

impl EarlierAnswer {
    pub fn description(&self) -> String {
        match self.0.work.text() {
            Some(text) => text.replace('\n', " ⏎ "),
            None => count(self.0.work.steps_taken(), "step"),
        }
    }
}

/// `keys` are those of the sheet's exercises.
pub(super) fn key_of(owner: PartOwner, keys: &[String]) -> Option<&str> {
    owner.map_or(Some(""), |number| keys.get(number.checked_sub(1)?).map(String::as_str))
}

impl Answers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The latest first.
    pub fn to<'a>(&'a self, exercise: &'a str) -> impl Iterator<Item = &'a Arc<StoredAnswer>> {
        self.0.iter().rev().filter(move |answer| answer.exercise == exercise)
    }

    /// Makes it the latest, even if another computer's clock was ahead.
    pub fn give(&mut self, mut answer: StoredAnswer) {
        if let Some(latest) = self.to(&answer.exercise).next() {
            answer.time = answer.time.max(latest.time.next());
        }
        self.merge(&Self(vec![Arc::new(answer)]));
    }

    pub fn merge(&mut self, other: &Self) {
        let mut all: Vec<_> = self.0.iter().chain(&other.0).collect();
        all.sort_by_key(|answer| answer.time);
        let last: BTreeMap<_, _> =
            all.into_iter().map(|answer| ((&answer.exercise, answer.author), answer)).collect();
        let mut merged: Vec<_> = last.into_values().cloned().collect();
        merged.sort_by_key(|answer| (answer.time, answer.author));
        self.0 = merged;
    }

    /// Each different one that has something in it, but the one that is shown.
    pub fn earlier(&self, exercise: &str, shown: &SessionPart) -> Vec<EarlierAnswer> {
        let mut earlier: Vec<EarlierAnswer> = Vec::new();
        for answer in self.to(exercise) {
            let is_new =
                answer.work != *shown && earlier.iter().all(|one| one.0.work != answer.work);
            let is_blank = answer.work.text().is_none() && answer.work.steps_taken() == 0;
            if is_new && (!is_blank || exercise.is_empty()) {
                earlier.push(EarlierAnswer(answer.clone()));
            }
        }
        earlier
    }
}
