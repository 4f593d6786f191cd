//! Signals become updates, so that the main thread saves the work and restores the terminal.

use std::io;

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::Effect;

pub(in crate::tui) fn listen(send: impl Fn(Effect) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGTSTP, SIGXFSZ])?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a file that is too large is only a failed write.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let effect = match signal {
                // A Ctrl-C that is typed while the user's editor has the terminal is the editor's.
                SIGINT if !super::terminal::is_taken() => continue,
                SIGTSTP => Effect::Suspend,
                _ => Effect::Quit { signal: Some(signal) },
            };
            send(effect);
        }
    });
    Ok(())
}

/// Stops the process until it is continued.
pub(in crate::tui) fn suspend() {
    let _ = emulate_default_handler(SIGTSTP);
}

/// Ends the process as the signal would have, so that its parent can tell.
pub(in crate::tui) fn die_of(signal: i32) {
    let _ = emulate_default_handler(signal);
}
