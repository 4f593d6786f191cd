//! Samples, saved sessions and recent autosaves.

use std::path::{Path, PathBuf};

use super::picker::{Item, Picker};
use crate::export::count;
use crate::files::disk::{self, Home};
use crate::files::load::Origin;
use crate::session::{SAMPLES, SessionFile, first_terms};
use crate::tui::request::Request;
use crate::tui::work::Opening;

const RECENT_AUTOSAVES: usize = 20;
/// Reading a larger file for its preview would take longer than a frame.
const PREVIEWED_BYTES: u64 = 200_000;
const PREVIEW_BYTES: usize = 1_000;

/// An autosave is listed by the terms in so much of its start.
const LISTED_BYTES: u64 = 16_000;

pub(in crate::tui) fn browser(home: &Home) -> Picker {
    let samples = SAMPLES.iter().map(|sample| {
        let item =
            Item::new(sample.name, sample.file().title, Request::Open(Opening::Sample(sample)));
        item.tagged("sample").previewed(|| preview(&sample.file()))
    });
    let saved = disk::toml_files(&home.sessions()).into_iter();
    let saved = saved.map(|path| stored(disk::stem(&path), age(&path), path).tagged("saved"));
    let autosaves =
        disk::toml_files(&home.autosaves()).into_iter().take(RECENT_AUTOSAVES).map(|path| {
            let terms = first_terms(&disk::read_start(&path, LISTED_BYTES));
            // The latest first: the earliest is often the one that the program starts with.
            let terms: Vec<_> =
                terms.iter().rev().map(|term| start_of(term).replace('\n', " ")).collect();
            stored(age(&path), terms.join(" · "), path).tagged("autosave")
        });
    let items = samples.chain(saved).chain(autosaves).collect();
    Picker::new("Open a sample or a session, or type a file's path", items).accepting(|text| {
        let path = Some(disk::expand_home(text)).filter(|path| path.is_file())?;
        Some(stored(text.into(), age(&path), path).tagged("file"))
    })
}

fn stored(label: String, detail: String, path: PathBuf) -> Item {
    let item = Item::new(label, detail, Request::Open(Opening::Input(Origin::File(path.clone()))));
    item.previewed(move || {
        if path.metadata().is_ok_and(|file| file.len() > PREVIEWED_BYTES) {
            return "It is too long to preview.".into();
        }
        let text =
            Origin::File(path.clone()).read().and_then(|document| match document.is_session() {
                true => document.session_file().map(|file| preview(&file)),
                false => Ok(start_of(document.text()).into()),
            });
        text.unwrap_or_else(|report| report.summary())
    })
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

fn age(path: &Path) -> String {
    let elapsed =
        path.metadata().and_then(|file| file.modified()).ok().and_then(|time| time.elapsed().ok());
    match elapsed.unwrap_or_default().as_secs() / 60 {
        0 => "just now".into(),
        minutes @ ..120 => count(minutes, "minute") + " ago",
        minutes @ ..2_880 => count(minutes / 60, "hour") + " ago",
        minutes => count(minutes / 1_440, "day") + " ago",
    }
}
