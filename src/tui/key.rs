//! A key: as a terminal reports it, and as `config.toml` and the screen spell it.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// A key, without the differences between terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
    /// Only for a key that types no character.
    pub shift: bool,
}

impl Key {
    pub const fn plain(code: KeyCode) -> Self {
        Self { code, ctrl: false, alt: false, shift: false }
    }

    pub const fn ctrl(letter: char) -> Self {
        Self { ctrl: true, ..Self::plain(KeyCode::Char(letter)) }
    }

    pub fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let [ctrl, alt, shift] = [KeyModifiers::CONTROL, KeyModifiers::ALT, KeyModifiers::SHIFT]
            .map(|one| modifiers.contains(one));
        let code = match code {
            // Windows reports AltGr, which types \, [ and ] on many keyboards, as Ctrl+Alt.
            KeyCode::Char(c) if ctrl && alt && !c.is_ascii_alphabetic() => {
                return Self::plain(code);
            }
            KeyCode::Char(c) if ctrl => KeyCode::Char(c.to_ascii_lowercase()),
            KeyCode::Char(c) if shift => KeyCode::Char(c.to_uppercase().next().unwrap_or(c)),
            KeyCode::Tab if shift => KeyCode::BackTab,
            _ => code,
        };
        Self {
            code,
            ctrl,
            alt,
            shift: shift && !matches!(code, KeyCode::Char(_) | KeyCode::BackTab),
        }
    }

    /// The error says why it is no key.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const SPELLING: &str = "keys look like \"s\", \"ctrl-s\", \"alt-left\" or \"f2\"";
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        while let Some((word, after)) = rest.split_once('-').filter(|(_, after)| !after.is_empty())
        {
            modifiers |= match word.to_ascii_lowercase().as_str() {
                "ctrl" => KeyModifiers::CONTROL,
                "alt" => KeyModifiers::ALT,
                "shift" => KeyModifiers::SHIFT,
                "cmd" | "command" | "super" | "win" | "meta" | "hyper" => {
                    return Err("a terminal passes on only ctrl, alt and shift");
                }
                _ => return Err(SPELLING),
            };
            rest = after;
        }
        // After a modifier, only `shift-` makes a capital.
        let name = if rest == text { rest.to_owned() } else { rest.to_ascii_lowercase() };
        let code = code_named(&name).ok_or(SPELLING)?;
        why_never_sent(code, modifiers).map_or(Ok(Self::new(code, modifiers)), Err)
    }

    /// The character that it types.
    pub fn character(self) -> Option<char> {
        self.code.as_char().filter(|_| !self.ctrl && !self.alt)
    }

    pub fn event(self) -> KeyEvent {
        let when = |holds, modifier| if holds { modifier } else { KeyModifiers::NONE };
        KeyEvent::new(
            self.code,
            when(self.ctrl, KeyModifiers::CONTROL)
                | when(self.alt, KeyModifiers::ALT)
                | when(self.shift, KeyModifiers::SHIFT),
        )
    }
}

fn why_never_sent(code: KeyCode, modifiers: KeyModifiers) -> Option<&'static str> {
    let [ctrl, shift] =
        [KeyModifiers::CONTROL, KeyModifiers::SHIFT].map(|one| modifiers.contains(one));
    Some(match code {
        KeyCode::Char(_) if ctrl && shift => "with ctrl, a terminal does not pass on shift",
        KeyCode::Char(c) if shift && !c.is_alphabetic() => {
            "write the character that it types, without shift"
        }
        _ if cfg!(windows) => return None,
        KeyCode::Char('i' | 'm') if ctrl => "a terminal sends Tab for ctrl-i, and Enter for ctrl-m",
        KeyCode::Char(c) if ctrl && !matches!(c, 'a'..='z' | ' ' | '4'..='7') => {
            "with ctrl, a terminal passes on only the letters"
        }
        KeyCode::Enter | KeyCode::Esc | KeyCode::Backspace if ctrl || shift => {
            "a terminal does not tell it from the plain key"
        }
        KeyCode::Tab | KeyCode::BackTab if ctrl => "a terminal does not tell it from the plain key",
        _ => return None,
    })
}

fn code_named(name: &str) -> Option<KeyCode> {
    let mut characters = name.chars();
    if let (Some(only), None) = (characters.next(), characters.next()) {
        return Some(KeyCode::Char(only));
    }
    Some(match name.to_ascii_lowercase().as_str() {
        "space" => KeyCode::Char(' '),
        "hyphen" | "minus" => KeyCode::Char('-'),
        "enter" => KeyCode::Enter,
        "esc" => KeyCode::Esc,
        "tab" => KeyCode::Tab,
        "backtab" => KeyCode::BackTab,
        "backspace" => KeyCode::Backspace,
        "del" | "delete" => KeyCode::Delete,
        "ins" | "insert" => KeyCode::Insert,
        "left" => KeyCode::Left,
        "right" => KeyCode::Right,
        "up" => KeyCode::Up,
        "down" => KeyCode::Down,
        "home" => KeyCode::Home,
        "end" => KeyCode::End,
        "pageup" | "pgup" => KeyCode::PageUp,
        "pagedown" | "pgdn" => KeyCode::PageDown,
        other => KeyCode::F(
            other.strip_prefix('f')?.parse().ok().filter(|number| (1..=24).contains(number))?,
        ),
    })
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.code {
            KeyCode::Char(' ') => "Space".into(),
            KeyCode::Char(c) if self.ctrl => c.to_uppercase().to_string(),
            KeyCode::Enter => "Enter".into(),
            KeyCode::Backspace => "Backspace".into(),
            KeyCode::BackTab => "Shift-Tab".into(),
            KeyCode::PageUp => "PgUp".into(),
            KeyCode::PageDown => "PgDn".into(),
            code => code.to_string(),
        };
        f.pad(&format!(
            "{}{}{}{name}",
            if self.ctrl { "Ctrl-" } else { "" },
            if self.alt { "Alt-" } else { "" },
            if self.shift { "Shift-" } else { "" }
        ))
    }
}
