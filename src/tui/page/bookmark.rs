//! The user's place, from which a reload or a later visit goes on.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::home::Home;
use crate::files::link::sample_fragment;
use crate::files::load::Origin;
use crate::tui::Opening;
use crate::tui::app::App;
use crate::tui::work::Purpose;

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Bookmark {
    Start,
    Address(String),
    File(PathBuf),
}

fn file(home: &Home) -> PathBuf {
    home.sessions().join("bookmark.json")
}

impl Bookmark {
    /// Practice has none: it interrupts other work.
    pub fn of(app: &App) -> Option<Self> {
        if let Some(autosave) = app.outside.autosave.file(&app.work.session) {
            return Some(Self::File(autosave.into()));
        }
        let purpose = app.work.worksheet.as_ref().map(|worksheet| &worksheet.purpose);
        Some(match (app.outside.files.opening.as_ref()?, purpose) {
            (_, Some(Purpose::Lesson(lesson))) => {
                let next =
                    if app.outside.studies.is_done(lesson) { lesson.next_lesson() } else { None };
                Self::Address(sample_fragment(next.unwrap_or(lesson)))
            }
            (Opening::Welcome, _) => Self::Start,
            (Opening::Sample(sample), _) => Self::Address(sample_fragment(sample)),
            (Opening::Address(fragment), _) => Self::Address(fragment.to_string()),
            (Opening::Input(Origin::File(path)), _) => Self::File(path.clone()),
            (Opening::Input(_) | Opening::Practice(..) | Opening::OwnTerm(_), _) => return None,
        })
    }

    pub fn parse(json: &str) -> Option<Self> {
        serde_json::from_str(json).ok()
    }

    /// That of the tab which was used last.
    pub fn latest(home: &Home) -> Option<Self> {
        home.storage.read_json(&file(home))
    }

    /// Makes it the latest, and gives it as JSON.
    pub fn keep(self, home: &Home) -> String {
        let json = serde_json::to_string(&self).unwrap_or_default();
        if Self::latest(home).unwrap_or(Self::Start) != self {
            // Files in memory can always be written.
            let _ = home.storage.write(&file(home), &json);
        }
        json
    }

    pub fn opening(self) -> Opening {
        match self {
            Self::Start => Opening::Welcome,
            Self::Address(fragment) => Opening::Address(fragment.into()),
            Self::File(path) => Opening::Input(Origin::File(path)),
        }
    }
}
