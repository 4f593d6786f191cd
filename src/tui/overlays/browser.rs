//! Lessons, samples, saved sessions and recent autosaves.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::picker::{Item, Picker};
use crate::export::count;
use crate::files::home::Home;
use crate::files::load::Origin;
use crate::files::storage::stem;
use crate::session::{SAMPLES, SessionFile, first_terms};
use crate::tui::outside::Studies;
use crate::tui::request::Request;
use crate::tui::work::Opening;

const RECENT_AUTOSAVES: usize = 20;
/// Reading a larger file for its preview would take longer than a frame.
const PREVIEWED_BYTES: u64 = 200_000;
const PREVIEW_BYTES: usize = 1_000;

/// An autosave is listed by the terms in so much of its start.
const LISTED_BYTES: u64 = 16_000;

pub(in crate::tui) fn browser(home: Home, now: SystemTime, studies: &Studies) -> Picker {
    let samples = SAMPLES.iter().map(|sample| {
        let item = Item::new(sample.name, sample.title(), Request::Open(Opening::Sample(sample)));
        let preview = || match sample.file() {
            Some(file) => preview(&file),
            None if sample.is_lesson() => {
                let ((place, lessons), exercises) =
                    (sample.place(), count(sample.exercises(), "exercise"));
                format!("{}: lesson {place} of {lessons}, with {exercises}.", sample.chapter)
            }
            None => "Exercises to work and to hand in.".into(),
        };
        let (kind, synonyms) =
            if sample.is_lesson() { (sample.chapter, "lesson course") } else { ("sample", "") };
        let standing = studies.standing(sample);
        let tag = if standing.is_empty() { kind.into() } else { standing };
        item.tagged(tag).also_found_by(synonyms).previewed(preview)
    });
    let saved = home.storage.toml_files(&home.sessions()).into_iter();
    let saved =
        saved.map(|path| stored(stem(&path), age(&path, &home, now), path, &home).tagged("saved"));
    let autosaves =
        home.storage.toml_files(&home.autosaves()).into_iter().take(RECENT_AUTOSAVES).map(|path| {
            let start = home.storage.read(&path, LISTED_BYTES).unwrap_or_default();
            let start = String::from_utf8_lossy(&start);
            // The latest first: the earliest is often the one that the program starts with.
            let terms = first_terms(&start)
                .into_iter()
                .rev()
                .map(|term| start_of(&term).replace('\n', " "));
            let detail =
                title_of_sheet(&start).unwrap_or_else(|| Vec::from_iter(terms).join(" · "));
            stored(age(&path, &home, now), detail, path, &home).tagged("autosave")
        });
    let picker = home.is_in_browser().then(|| {
        Item::new("file…", "choose one on this computer, or drop it on the page", Request::PickFile)
    });
    let (title, first) = match picker {
        Some(_) => ("Open a lesson, a sample, a session or a file", 1),
        None => ("Open a lesson, a sample or a session, or type a file's path", 0),
    };
    Picker::new(title, picker.into_iter().chain(samples).chain(saved).chain(autosaves).collect())
        .starting_at(first + studies.current())
        .accepting(move |text| {
            let path = Some(home.typed_path(text)).filter(|path| home.storage.is_file(path))?;
            Some(stored(text.into(), age(&path, &home, now), path, &home).tagged("file"))
        })
}

fn stored(label: String, detail: String, path: PathBuf, home: &Home) -> Item {
    let item = Item::new(label, detail, Request::Open(Opening::Input(Origin::File(path.clone()))));
    let home = home.clone();
    item.previewed(move || {
        if home.storage.about(&path).is_some_and(|file| file.bytes > PREVIEWED_BYTES) {
            return "It is too long to preview.".into();
        }
        let text = Origin::File(path.clone()).read(&home).and_then(|document| {
            if document.is_session() && !document.is_sheet() {
                document.session_file().map(|file| preview(&file))
            } else {
                Ok(start_of(document.text()).into())
            }
        });
        text.unwrap_or_else(|report| report.summary())
    })
}

/// From the start of a session's file, if that holds a sheet.
fn title_of_sheet(start: &str) -> Option<String> {
    let (head, _) = start.split_once("\nexercises = ")?;
    Some(head.parse::<toml::Table>().ok()?.get("title")?.as_str()?.into())
}

fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(PREVIEW_BYTES)]
}

fn preview(file: &SessionFile) -> String {
    let (term, calculus, note) = file.opening();
    let about = [&file.about, note, &file.title]
        .into_iter()
        .find(|text| !text.is_empty())
        .unwrap_or_default();
    format!(
        "{}\n{calculus} · {} of history\n{}",
        start_of(term),
        count(file.length(), "row"),
        start_of(about)
    )
}

fn age(path: &Path, home: &Home, now: SystemTime) -> String {
    let elapsed = home.storage.about(path).and_then(|file| now.duration_since(file.modified?).ok());
    match elapsed.unwrap_or_default().as_secs() / 60 {
        0 => "just now".into(),
        minutes @ ..120 => count(minutes, "minute") + " ago",
        minutes @ ..2_880 => count(minutes / 60, "hour") + " ago",
        minutes => count(minutes / 1_440, "day") + " ago",
    }
}
