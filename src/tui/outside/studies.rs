//! How far the user has come in the lessons and in practice.
//!
//! Each change is made here at once, and soon after to the file as it is then, so that two runs
//! keep each other's progress.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::exercise::{Score, Topic};
use crate::files::home::Home;
use crate::session::{SAMPLES, Sample};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::tui) struct Studies {
    /// The samples whose last step was reached.
    read: BTreeSet<String>,
    /// The one that was opened last.
    latest: Option<String>,
    pub score: Score,
    /// For each lesson, the exercises that have been seen, by their numbers.
    lessons: BTreeMap<String, BTreeMap<usize, Record>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::tui) struct Record {
    pub solved: bool,
    /// What was typed, or the derivation so far.
    pub draft: String,
}

#[derive(Clone)]
pub(in crate::tui) enum Change {
    Opened(&'static Sample),
    Read(&'static Sample),
    Seen(&'static Sample, usize),
    Solved(&'static Sample, usize),
    Draft(&'static Sample, usize, String),
    Topic(Topic),
    /// Whether a first try in practice was right.
    Tried(Topic, bool),
}

/// The changes that the file does not have yet.
#[derive(Clone, Default)]
pub(in crate::tui) struct Unstored {
    changes: Arc<Mutex<Vec<Change>>>,
    /// Whoever writes holds this.
    turn: Arc<Mutex<()>>,
}

impl Studies {
    pub fn read(home: &Home) -> Self {
        home.storage.read_json(&home.course()).unwrap_or_default()
    }

    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Opened(sample) => self.latest = Some(sample.name.into()),
            Change::Read(sample) => drop(self.read.insert(sample.name.into())),
            Change::Seen(lesson, number) => _ = self.entry(lesson, number),
            Change::Solved(lesson, number) => self.entry(lesson, number).solved = true,
            Change::Draft(lesson, number, text) => self.entry(lesson, number).draft = text,
            Change::Topic(topic) => self.score.topic = topic,
            Change::Tried(topic, is_right) => self.score.add(topic, is_right),
        }
    }

    fn entry(&mut self, lesson: &Sample, number: usize) -> &mut Record {
        self.lessons.entry(lesson.name.into()).or_default().entry(number).or_default()
    }

    pub fn record(&self, lesson: &Sample, number: usize) -> Option<&Record> {
        self.lessons.get(lesson.name)?.get(&number)
    }

    fn solved(&self, lesson: &Sample) -> usize {
        self.lessons
            .get(lesson.name)
            .map_or(0, |records| records.values().filter(|one| one.solved).count())
    }

    pub fn is_done(&self, sample: &Sample) -> bool {
        if sample.is_lesson() {
            self.solved(sample) >= sample.exercises()
        } else {
            self.read.contains(sample.name)
        }
    }

    /// What a list says of it. Only solving earns a tick.
    pub fn standing(&self, sample: &Sample) -> String {
        match self.solved(sample) {
            0 if self.read.contains(sample.name) || self.lessons.contains_key(sample.name) => {
                "seen".into()
            }
            0 => String::new(),
            _ if self.is_done(sample) => "✓ solved".into(),
            solved => format!("{solved} of {} solved", sample.exercises()),
        }
    }

    pub fn has_begun(&self) -> bool {
        !self.lessons.is_empty()
    }

    /// The place of the sample to go on with.
    pub fn current(&self) -> usize {
        let place = SAMPLES.iter().position(|sample| Some(sample.name) == self.latest.as_deref());
        place
            .map_or(0, |place| (place + usize::from(self.is_done(&SAMPLES[place]))) % SAMPLES.len())
    }

    pub fn next_lesson(&self) -> &'static Sample {
        let open = || SAMPLES.iter().find(|sample| sample.is_lesson() && !self.is_done(sample));
        Some(&SAMPLES[self.current()])
            .filter(|sample| sample.is_lesson())
            .or_else(open)
            .unwrap_or(&SAMPLES[0])
    }
}

impl Unstored {
    pub fn push(&self, change: Change) {
        self.changes.lock().unwrap_or_else(PoisonError::into_inner).push(change);
    }

    /// What cannot be written waits for the next time.
    pub fn store(&self, home: &Home) -> io::Result<()> {
        let _turn = self.turn.lock();
        let waiting = || self.changes.lock().unwrap_or_else(PoisonError::into_inner);
        let changes = waiting().clone();
        if changes.is_empty() {
            return Ok(());
        }
        let (mut studies, count) = (Studies::read(home), changes.len());
        changes.into_iter().for_each(|change| studies.apply(change));
        home.storage.write_with_folder(&home.course(), &serde_json::to_string(&studies)?)?;
        waiting().drain(..count);
        Ok(())
    }
}
