//! Hands a text to the user's own editor.

use std::process::Command;

use crate::files::disk;

/// The edited text, or why there is none.
pub(in crate::tui) fn edit(text: &str) -> Result<String, String> {
    let named = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|variable| std::env::var(variable).ok())
        .find(|line| !line.trim().is_empty());
    let line = named.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let failed = |reason: &dyn std::fmt::Display| {
        format!("The editor `{line}` failed: {reason}. $EDITOR chooses another.")
    };
    let words = shell_words::split(&line).map_err(|error| failed(&error))?;
    let (program, arguments) = words.split_first().ok_or_else(|| failed(&"it names no program"))?;
    let path = tempfile::Builder::new()
        .suffix(".bang")
        .tempfile()
        .map_err(|error| failed(&error))?
        .into_temp_path();
    std::fs::write(&path, format!("{text}\n")).map_err(|error| failed(&error))?;
    match Command::new(program).args(arguments).arg(&path).status() {
        Ok(status) if status.success() => disk::read_text(&path)
            .map(|decoded| decoded.text.trim_end().into())
            .map_err(|error| failed(&error)),
        Ok(status) => Err(failed(&status)),
        Err(error) => Err(failed(&error)),
    }
}
