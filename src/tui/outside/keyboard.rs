//! Reads the terminal's events, and notices when it has gone.

use std::io::{self, IsTerminal};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind};

use crate::tui::key::Key;

/// crossterm spins on a terminal that has closed, and no SIGHUP need come. So we look this often.
const LOOK: Duration = Duration::from_millis(500);
/// With no time at all, crossterm does not even look at the events that it holds.
const GLANCE: Duration = Duration::from_micros(100);

/// Waits for the next event. On Windows, that may be several.
pub(in crate::tui) fn read() -> io::Result<Vec<Event>> {
    while !event::poll(LOOK)? {
        if !io::stdout().is_terminal() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    let mut events = vec![event::read()?];
    while cfg!(windows) && has_more() {
        events.push(event::read()?);
    }
    Ok(pasted_lines(&events).map_or(events, |text| vec![Event::Paste(text)]))
}

pub(in crate::tui) fn has_more() -> bool {
    event::poll(GLANCE).unwrap_or(false)
}

/// Windows has no paste event. Several lines that arrive at once are one, and not commands.
fn pasted_lines(events: &[Event]) -> Option<String> {
    let keys = events
        .iter()
        .map(Event::as_key_event)
        .filter(|key| key.is_none_or(|key| key.kind != KeyEventKind::Release));
    let text: Option<String> = keys
        .map(|key| match key?.code {
            KeyCode::Enter => Some('\n'),
            KeyCode::Tab => Some('\t'),
            code => Key::new(code, key?.modifiers).character(),
        })
        .collect();
    text.filter(|text| text.trim().contains('\n'))
}

#[test]
fn only_a_burst_of_several_lines_is_a_paste() {
    let typed = |text: &str| {
        let key = |c| Event::Key(if c == '\n' { KeyCode::Enter } else { KeyCode::Char(c) }.into());
        pasted_lines(&text.chars().map(key).collect::<Vec<_>>())
    };
    assert_eq!(typed("D = I\nD q\n").as_deref(), Some("D = I\nD q\n"));
    assert_eq!([typed("q"), typed("eI\n"), typed("\n\n")], [None, None, None]);
}
