//! How far the user has come in the lessons and in practice, which outlasts the run.

use std::collections::BTreeSet;
use std::io;

use serde::{Deserialize, Serialize};

use crate::exercise::Score;
use crate::files::home::Home;
use crate::session::SAMPLES;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::tui) struct Studies {
    /// The lessons whose last step was reached.
    pub read: BTreeSet<String>,
    /// The one that was opened last.
    pub latest: Option<String>,
    pub score: Score,
}

impl Studies {
    pub fn read(home: &Home) -> Self {
        home.storage.read_json(&home.course()).unwrap_or_default()
    }

    /// Keeps what another run has added meanwhile.
    pub fn store(mut self, home: &Home) -> io::Result<()> {
        let stored = Self::read(home);
        self.read.extend(stored.read.iter().cloned());
        self.latest = self.latest.or(stored.latest.clone());
        if stored.score.total().asked > self.score.total().asked {
            self.score = stored.score.clone();
        }
        if self == stored {
            return Ok(());
        }
        home.storage.write_with_folder(&home.course(), &serde_json::to_string(&self)?)
    }

    /// The place of the lesson to go on with.
    pub fn current(&self) -> usize {
        let place = SAMPLES.iter().position(|sample| Some(sample.name) == self.latest.as_deref());
        place.map_or(0, |place| {
            (place + usize::from(self.read.contains(SAMPLES[place].name))) % SAMPLES.len()
        })
    }
}
