//! Takes over the terminal, and gives all of it back on every way out.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{clipboard, cursor, execute, style};
use ratatui::backend::CrosstermBackend;

use super::guardian::Guardian;
use crate::files::config::Config;
use crate::tui::colours::{Colours, with_basic_codes};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub(in crate::tui) struct Terminal {
    pub screen: ratatui::Terminal<CrosstermBackend<Forgiving>>,
    has_mouse: bool,
    colours: Colours,
    _guardian: Option<Guardian>,
}

impl Terminal {
    pub fn take(config: &Config, colours: Colours) -> io::Result<Self> {
        // A panic's message must land on the ordinary screen.
        let print_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            print_panic(panic);
        }));
        // The theme decides about colour. Left to itself, crossterm drops bold and reverse too.
        style::force_color_output(true);
        let terminal = Self {
            screen: blank_screen(colours)?,
            has_mouse: config.mouse,
            colours,
            _guardian: cfg!(unix).then(Guardian::start).flatten(),
        };
        terminal.enter()?;
        Ok(terminal)
    }

    fn enter(&self) -> io::Result<()> {
        IS_TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
        // Some consoles have neither, and everything works without them.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if self.has_mouse {
            let _ = execute!(io::stdout(), EnableMouseCapture);
            // Reports of every move would wake the program for nothing.
            let _ = execute!(
                io::stdout(),
                style::Print(if cfg!(unix) { "\x1b[?1003l\x1b[?1002h" } else { "" })
            );
        }
        Ok(())
    }

    /// Makes the next frame paint every cell.
    pub fn forget_screen(&mut self) -> io::Result<()> {
        self.screen = blank_screen(self.colours)?;
        execute!(io::stdout(), Clear(ClearType::All))
    }

    /// Gives the terminal to something else for a while.
    pub fn lend(&mut self, borrower: impl FnOnce()) -> io::Result<()> {
        restore();
        borrower();
        // What the old screen remembers is no longer there.
        self.screen = blank_screen(self.colours)?;
        self.enter()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// By `COLORTERM` and `TERM`.
pub(crate) fn colours_of_terminal() -> Colours {
    let name = std::env::var("TERM").unwrap_or_default();
    let is_among = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if cfg!(windows)
        || anstyle_query::truecolor()
        || is_among(&["direct", "kitty", "alacritty", "foot", "ghostty", "wezterm"])
    {
        Colours::All
    } else if is_among(&["256"]) {
        Colours::Indexed
    } else {
        Colours::Sixteen
    }
}

/// Whether the screen is still ours: a panic on another thread gives it back.
pub(in crate::tui) fn is_taken() -> bool {
    IS_TAKEN.load(Ordering::SeqCst)
}

pub(in crate::tui) fn copy(text: &str) -> io::Result<()> {
    execute!(io::stdout(), clipboard::CopyToClipboard::to_clipboard_from(text))
}

/// Writes that cannot fail, because ratatui panics if one does while it is dropped. A terminal
/// that has gone is noticed by the reader.
pub(in crate::tui) struct Forgiving {
    frame: Vec<u8>,
    colours: Colours,
}

impl Write for Forgiving {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.colours == Colours::Sixteen {
            self.frame = with_basic_codes(&String::from_utf8_lossy(&self.frame)).into();
        }
        let _ = io::stdout().write_all(&self.frame).and_then(|()| io::stdout().flush());
        self.frame.clear();
        Ok(())
    }
}

fn blank_screen(colours: Colours) -> io::Result<ratatui::Terminal<CrosstermBackend<Forgiving>>> {
    ratatui::Terminal::new(CrosstermBackend::new(Forgiving { frame: Vec::new(), colours }))
}

/// Each part is tried whatever became of the others.
fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), style::ResetColor, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}
