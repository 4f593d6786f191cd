//! Reads the terminal's events, and notices when it has gone.

use std::io::{self, IsTerminal};
use std::time::Duration;

use crossterm::event::{
    self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};
use ratatui::layout::Position;

use crate::tui::action::Action;
use crate::tui::key::{Code, Event, Key};

/// crossterm spins on a terminal that has closed, and no SIGHUP need come. So we look this often.
const LOOK: Duration = Duration::from_millis(500);
/// With no time at all, crossterm does not even look at the events that it holds.
const GLANCE: Duration = Duration::from_micros(100);

/// In the keys that crossterm takes it for.
const LONGEST_SEQUENCE: usize = 6;

/// Waits for the next event. After Esc, and on Windows, that may be several.
pub(in crate::tui) fn read() -> io::Result<Vec<Event>> {
    while !event::poll(LOOK)? {
        if !io::stdout().is_terminal() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    let mut events = vec![event::read()?];
    let is_escape =
        |event: &event::Event| event.as_key_event().is_some_and(|key| key.code == KeyCode::Esc);
    let may_be_cut =
        |events: &[event::Event]| events.iter().rev().take(LONGEST_SEQUENCE - 1).any(is_escape);
    while (cfg!(windows) || may_be_cut(&events)) && has_more() {
        events.push(event::read()?);
    }
    let events = with_option_arrows(events.into_iter().filter_map(our_event).collect());
    if cfg!(windows)
        && let Some(text) = pasted_lines(&events)
    {
        return Ok(vec![Event::Paste(text)]);
    }
    Ok(events)
}

/// macOS sends Option with an arrow as `ESC ESC [ D`, in which crossterm sees Esc, `[` and `D`.
fn with_option_arrows(events: Vec<Event>) -> Vec<Event> {
    let mut joined = Vec::new();
    let mut rest = &events[..];
    while let [first, after @ ..] = rest {
        let (event, after) = option_arrow(rest)
            .map_or((first.clone(), after), |(key, after)| (Event::Key(key), after));
        joined.push(event);
        rest = after;
    }
    joined
}

/// The key that the events start with, if it is one, and the events after it.
fn option_arrow(events: &[Event]) -> Option<(Key, &[Event])> {
    let [Event::Key(Key { code: Code::Esc, .. }), after @ ..] = events else { return None };
    let typed = |event: &Event| if let Event::Key(key) = event { key.character() } else { None };
    let text: String = after.iter().map_while(typed).collect();
    let tail =
        text.strip_prefix(['[', 'O'])?.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
    let code = match tail.chars().next()? {
        'A' => Code::Up,
        'B' => Code::Down,
        'C' => Code::Right,
        'D' => Code::Left,
        'H' => Code::Home,
        'F' => Code::End,
        // With a paging key or with Delete.
        '~' => Code::Insert,
        _ => return None,
    };
    Some((Key { alt: true, ..Key::plain(code) }, &after[text.len() - tail.len() + 1..]))
}

fn our_event(event: event::Event) -> Option<Event> {
    match event {
        event::Event::Key(key) if key.kind != KeyEventKind::Release => our_key(key).map(Event::Key),
        event::Event::Paste(text) => Some(Event::Paste(text)),
        event::Event::Mouse(mouse) => {
            let point = Position::new(mouse.column, mouse.row);
            match mouse.kind {
                MouseEventKind::ScrollUp => Some(Event::Scroll(point, Action::Up)),
                MouseEventKind::ScrollDown => Some(Event::Scroll(point, Action::Down)),
                MouseEventKind::Down(MouseButton::Left) => Some(Event::Click(point)),
                _ => None,
            }
        }
        _ => None,
    }
}

fn our_key(key: KeyEvent) -> Option<Key> {
    let code = match key.code {
        KeyCode::Char(c) => Code::Char(c),
        KeyCode::F(number) => Code::F(number),
        KeyCode::Enter => Code::Enter,
        KeyCode::Esc => Code::Esc,
        KeyCode::Tab => Code::Tab,
        KeyCode::BackTab => Code::BackTab,
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Delete => Code::Delete,
        KeyCode::Insert => Code::Insert,
        KeyCode::Left => Code::Left,
        KeyCode::Right => Code::Right,
        KeyCode::Up => Code::Up,
        KeyCode::Down => Code::Down,
        KeyCode::Home => Code::Home,
        KeyCode::End => Code::End,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::PageDown => Code::PageDown,
        _ => return None,
    };
    let [ctrl, alt, shift] = [KeyModifiers::CONTROL, KeyModifiers::ALT, KeyModifiers::SHIFT]
        .map(|one| key.modifiers.contains(one));
    Some(Key { code, ctrl, alt, shift }.canonical())
}

pub(in crate::tui) fn has_more() -> bool {
    event::poll(GLANCE).unwrap_or(false)
}

/// Windows has no paste event. Several lines that arrive at once are one, and not commands.
fn pasted_lines(events: &[Event]) -> Option<String> {
    let typed = |event: &Event| match event {
        Event::Key(Key { code: Code::Enter, .. }) => Some('\n'),
        Event::Key(Key { code: Code::Tab, .. }) => Some('\t'),
        Event::Key(key) => key.character(),
        _ => None,
    };
    let text: Option<String> = events.iter().map(typed).collect();
    text.filter(|text| text.trim().contains('\n'))
}

#[test]
fn only_a_burst_of_several_lines_is_a_paste() {
    let typed = |text: &str| {
        let key = |c| Event::Key(Key::plain(if c == '\n' { Code::Enter } else { Code::Char(c) }));
        pasted_lines(&text.chars().map(key).collect::<Vec<_>>())
    };
    assert_eq!(typed("D = I\nD q\n").as_deref(), Some("D = I\nD q\n"));
    assert_eq!([typed("q"), typed("eI\n"), typed("\n\n")], [None, None, None]);
}
