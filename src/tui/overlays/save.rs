//! Saving the session, by name or to a path.

use std::path::{Path, PathBuf, is_separator};

use super::prompts::{Prompt, Reply};
use crate::files::disk::{self, write_atomically};
use crate::session::SessionFile;
use crate::tui::app::App;
use crate::tui::opening::with_time;
use crate::tui::theme::Role;

pub(super) fn expand_home(text: &str) -> PathBuf {
    text.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

pub(super) fn overwrite_question(path: &Path) -> Reply {
    Reply::Unsure(format!("Overwrite it? (y/n) {} exists already.", path.display()))
}

pub(in crate::tui) fn open(app: &mut App) {
    let is_in =
        |path: &Path, folder: PathBuf| path.parent() == folder.canonicalize().ok().as_deref();
    let offer = match &app.files.saved {
        Some((path, _)) if is_in(path, app.home.sessions()) => disk::stem(path),
        Some((path, _)) if !is_in(path, app.home.autosaves()) => path.display().to_string(),
        _ => String::new(),
    };
    app.show(Prompt::new(
        "Save the session",
        "A name, for the sessions folder, or a path such as ./talk.toml",
        &offer,
        save,
    ));
}

fn save(app: &mut App, name: &str, is_confirmed: bool) -> Reply {
    let is_path = name.contains(is_separator);
    let mut path = if is_path { expand_home(name) } else { app.home.sessions().join(name) };
    if name.is_empty()
        || name.ends_with(is_separator)
        || path.file_name().is_none()
        || name.contains(char::is_control)
    {
        return Reply::Refused("Type a name for the session, without control characters.".into());
    }
    if !disk::is_toml(&path) {
        path.add_extension("toml");
    }
    // The time shows whether something else has written to our file since.
    if path.exists() && !is_confirmed && app.files.saved != Some(with_time(&path)) {
        return overwrite_question(&path);
    }
    if app.session.title.is_empty() {
        app.session.title = disk::stem(&path);
    }
    let (file, folder) = (SessionFile::of(&app.session), (!is_path).then(|| app.home.sessions()));
    let write = move |_: &mut _| {
        (
            folder
                .map_or(Ok(()), std::fs::create_dir_all)
                .and_then(|()| write_atomically(&path, &file.to_toml())),
            path,
        )
    };
    app.task("saving", write, |app, (written, path)| match written {
        Ok(()) => {
            app.say(Role::Good, format!("Saved to {}", path.display()));
            app.files.saved = Some(with_time(&path));
        }
        Err(error) => app.say(
            Role::Error,
            format!("Not saved, and the work is still here: {error} ({})", path.display()),
        ),
    });
    Reply::Done
}
