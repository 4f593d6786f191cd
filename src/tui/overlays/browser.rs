//! Samples, saved sessions and recent autosaves.

use std::path::{Path, PathBuf};

use super::picker::{Item, Picker};
use super::save::expand_home;
use crate::export::count;
use crate::files::disk;
use crate::files::load::Origin;
use crate::session::{SAMPLES, SessionFile};
use crate::tui::app::App;
use crate::tui::opening::Opening;

const RECENT_AUTOSAVES: usize = 20;
/// Reading a larger file for its preview would take longer than a frame.
const PREVIEWED_BYTES: u64 = 200_000;
const PREVIEW_BYTES: usize = 1_000;

pub(in crate::tui) fn open(app: &mut App) {
    let samples = SAMPLES.iter().map(|sample| {
        let item =
            Item::new(sample.name, sample.file().title, |app| app.open(Opening::Sample(sample)));
        item.tagged("sample").previewed(|| preview(&sample.file()))
    });
    let saved = disk::toml_files(&app.home.sessions())
        .into_iter()
        .map(|path| stored(disk::stem(&path), "saved", path));
    let autosaves = disk::toml_files(&app.home.autosaves()).into_iter().take(RECENT_AUTOSAVES);
    let autosaves = autosaves
        .zip(1..)
        .map(|(path, number)| stored(format!("autosave {number}"), "recent", path));
    let picker = Picker::new(
        "Open a sample or a session, or type a file's path",
        samples.chain(saved).chain(autosaves).collect(),
    );
    app.show(picker.accepting(|text| {
        Some(expand_home(text))
            .filter(|path| path.is_file())
            .map(|path| stored(text.into(), "file", path))
    }));
}

fn stored(label: String, kind: &str, path: PathBuf) -> Item {
    let opened = path.clone();
    let item = Item::new(label, age(&path), move |app| {
        app.open(Opening::Input(Origin::File(opened.clone())))
    });
    item.tagged(kind).previewed(move || {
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
        "{}\n{calculus} · {}\n{}",
        start_of(term),
        count(file.length(), "term"),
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
