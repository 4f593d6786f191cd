//! Signals become updates, so that the main thread saves the work and restores the terminal.

use std::io;

use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use rustix::termios::tcgetpgrp;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::tui::outside::Effect;

pub(in crate::tui) fn listen(send: impl Fn(Effect) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGTSTP, SIGXFSZ, SIGWINCH])?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a file that is too large is only a failed write.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let effect = match signal {
                // While the user's editor has the terminal, a Ctrl-C is the editor's. A Ctrl-Z stops
                // both at once, since the main thread is waiting for the editor.
                SIGINT | SIGQUIT if !super::modes::is_taken() => continue,
                SIGTSTP if !super::modes::is_taken() => {
                    if has_a_shell_above() {
                        let _ = emulate_default_handler(SIGTSTP);
                    }
                    continue;
                }
                // After a key that it does not know, crossterm sees no resize until the next key.
                SIGWINCH => Effect::Redraw,
                SIGTSTP => Effect::Suspend,
                _ => Effect::Quit { signal: Some(signal) },
            };
            send(effect);
        }
    });
    Ok(())
}

/// A shell with job control gives each job a group of its own. Nobody would wake the session's first.
pub(in crate::tui) fn has_a_shell_above() -> bool {
    getsid(None) != Ok(getpgrp())
}

/// Stops the whole job until it is continued: the shell also waits for a wrapper or a pipeline.
pub(in crate::tui) fn suspend() {
    let is_terminals_job = tcgetpgrp(io::stdout()) == Ok(getpgrp());
    // One signal for all: if the others stopped first, `fg` could come before our own stop.
    if !is_terminals_job || kill_current_process_group(Signal::STOP).is_err() {
        let _ = emulate_default_handler(SIGTSTP);
    }
}

/// Ends the process as the signal would have, so that its parent can tell.
pub(in crate::tui) fn die_of(signal: i32) {
    let _ = emulate_default_handler(signal);
}
