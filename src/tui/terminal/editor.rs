//! Hands a text to the user's own editor.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, ExitStatus};

use crate::files::machine::Computer;
use crate::files::storage::Storage;

/// What a shell exits with if it cannot find a command.
const NOT_FOUND: i32 = if cfg!(windows) { 9009 } else { 127 };

/// The text as the editor left it, and what went wrong if anything did.
pub(in crate::tui) fn edit(text: &str) -> (String, Option<String>) {
    let named = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|variable| std::env::var(variable).ok())
        .find(|line| !line.trim().is_empty());
    let line = named.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let failed = |reason: &str| {
        Some(format!("The editor `{line}` failed: {reason}. $EDITOR chooses another."))
    };
    match run(&line, text) {
        Ok((edited, status)) if status.success() && edited == text.trim_end() => (
            edited,
            Some(format!(
                "The text came back from `{line}` unchanged. An editor with a window of its own must be told to wait, as in EDITOR='code --wait'."
            )),
        ),
        Ok((edited, status)) if status.success() => (edited, None),
        Ok((edited, status)) if edited != text.trim_end() => (
            edited,
            Some(format!("The editor `{line}` ended with {status}. What it saved is here.")),
        ),
        Ok((_, status)) if status.code() == Some(NOT_FOUND) => {
            (text.into(), failed("it was not found"))
        }
        Ok((_, status)) => (text.into(), failed(&status.to_string())),
        Err(error) => (text.into(), failed(&error.to_string())),
    }
}

fn run(line: &str, text: &str) -> io::Result<(String, ExitStatus)> {
    let path = tempfile::Builder::new().suffix(".bang").tempfile()?.into_temp_path();
    std::fs::write(&path, format!("{text}\n"))?;
    let mut command = in_the_shell(line, &path);
    if !io::stdin().is_terminal() {
        let keyboard = if cfg!(windows) { "CONIN$" } else { "/dev/tty" };
        command.stdin(std::fs::File::options().read(true).write(true).open(keyboard)?);
    }
    let status = command.status()?;
    match <dyn Storage>::read_text(&Computer, &path) {
        Ok(edited) => Ok((edited.text.trim_end().into(), status)),
        Err(error) => Err(io::Error::other(format!(
            "{error}; the file is kept as {}",
            path.keep()?.display()
        ))),
    }
}

/// The shell expands `~` and variables. Its trap leaves a Ctrl-C to the editor.
#[cfg(not(windows))]
fn in_the_shell(line: &str, path: &Path) -> Command {
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("trap : INT QUIT; {line} \"$1\"")).arg("sh").arg(path);
    command
}

#[cfg(windows)]
fn in_the_shell(line: &str, path: &Path) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    command.raw_arg(format!("/S /C \"{line} \"{}\"\"", path.display()));
    command
}
