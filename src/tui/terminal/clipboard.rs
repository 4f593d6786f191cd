//! The clipboard, through the system's own programs. Many terminals ignore OSC 52, and none answers it.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A program that has not taken the text by then is stuck.
const PATIENCE: Duration = Duration::from_secs(2);

const PROGRAMS: [&str; 4] = ["pbcopy", "wl-copy", "xclip -selection clipboard", "xsel -ib"];
/// Older versions lack `-w`, which passes the text on to the terminal.
const IN_TMUX: [&str; 2] = ["tmux load-buffer -w -", "tmux load-buffer -"];

/// The name of the program that took the text, if one did.
pub(super) fn copy(text: &str) -> Option<&'static str> {
    let in_tmux = if std::env::var_os("TMUX").is_some() { IN_TMUX.to_vec() } else { Vec::new() };
    let line =
        PROGRAMS.into_iter().chain(in_tmux).find(|line| hand_over(text, line) == Some(true))?;
    line.split(' ').next()
}

fn hand_over(text: &str, line: &str) -> Option<bool> {
    let mut words = line.split(' ');
    let mut command = Command::new(words.next()?);
    command.args(words).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    if cfg!(target_os = "macos") {
        command.env("LC_ALL", "en_US.UTF-8");
    }
    // xclip stays behind to serve the text, and must not stop with our job.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn().ok()?;
    let (mut input, text) = (child.stdin.take()?, text.to_owned());
    std::thread::spawn(move || input.write_all(text.as_bytes()));
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().ok()? {
            return Some(status.success());
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    let _ = child.kill().and_then(|()| child.wait());
    None
}
