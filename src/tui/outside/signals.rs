//! Signals become updates, so that the main thread saves the work and restores the terminal.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::process::{Signal, kill_current_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::Effect;

/// Whether the next SIGTSTP is the one that [`suspend`] sent.
static IS_OWN_STOP: AtomicBool = AtomicBool::new(false);

pub(in crate::tui) fn listen(send: impl Fn(Effect) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGHUP, SIGQUIT, SIGTSTP, SIGXFSZ])?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a file that is too large is only a failed write.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let effect = match signal {
                SIGTSTP if IS_OWN_STOP.swap(false, Ordering::SeqCst) => continue,
                // While the user's editor has the terminal, a Ctrl-C is the editor's. A Ctrl-Z stops
                // both at once, since the main thread is waiting for the editor.
                SIGINT | SIGQUIT if !super::terminal::is_taken() => continue,
                SIGTSTP if !super::terminal::is_taken() => {
                    let _ = emulate_default_handler(SIGTSTP);
                    continue;
                }
                SIGTSTP => Effect::Suspend,
                _ => Effect::Quit { signal: Some(signal) },
            };
            send(effect);
        }
    });
    Ok(())
}

/// Stops the whole job until it is continued: the shell also waits for a wrapper or a pipeline.
pub(in crate::tui) fn suspend() {
    IS_OWN_STOP.store(true, Ordering::SeqCst);
    if kill_current_process_group(Signal::TSTP).is_err() {
        IS_OWN_STOP.store(false, Ordering::SeqCst);
    }
    let _ = emulate_default_handler(SIGTSTP);
}

/// Ends the process as the signal would have, so that its parent can tell.
pub(in crate::tui) fn die_of(signal: i32) {
    let _ = emulate_default_handler(signal);
}
