//! What the user does, on any host, and how `config.toml` and the screen spell a key.

use std::fmt;

use ratatui::layout::Position;

use super::action::Action;

#[derive(Clone)]
pub(super) enum Event {
    Key(Key),
    Paste(String),
    Click(Position),
    /// Up or down.
    Scroll(Position, Action),
}

/// The screen shows the first spelling in quotes, or else the name. A setting may use any, in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr)]
#[strum(ascii_case_insensitive)]
pub(super) enum Code {
    #[strum(disabled)]
    Char(char),
    #[strum(disabled)]
    F(u8),
    Enter,
    Esc,
    Tab,
    #[strum(to_string = "Shift-Tab", serialize = "backtab")]
    BackTab,
    Backspace,
    #[strum(to_string = "Del", serialize = "delete")]
    Delete,
    #[strum(to_string = "Insert", serialize = "ins")]
    Insert,
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    #[strum(to_string = "PgUp", serialize = "pageup")]
    PageUp,
    #[strum(to_string = "PgDn", serialize = "pagedown")]
    PageDown,
}

/// A key, without the differences between terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key {
    pub code: Code,
    pub ctrl: bool,
    pub alt: bool,
    /// Only for a key that types no character.
    pub shift: bool,
}

impl Key {
    pub const fn plain(code: Code) -> Self {
        Self { code, ctrl: false, alt: false, shift: false }
    }

    pub const fn ctrl(letter: char) -> Self {
        Self { ctrl: true, ..Self::plain(Code::Char(letter)) }
    }

    /// In the one form that all terminals' reports of it come to.
    pub fn canonical(self) -> Self {
        let Self { code, ctrl, alt, shift } = self;
        let code = match code {
            // Windows reports AltGr, which types \, [ and ] on many keyboards, as Ctrl+Alt.
            Code::Char(c) if ctrl && alt && !c.is_ascii_alphabetic() => {
                return Self::plain(code);
            }
            Code::Char(c) if ctrl => Code::Char(c.to_ascii_lowercase()),
            Code::Char(c) if shift => Code::Char(c.to_uppercase().next().unwrap_or(c)),
            Code::Tab if shift => Code::BackTab,
            _ => code,
        };
        Self { code, ctrl, alt, shift: shift && !matches!(code, Code::Char(_) | Code::BackTab) }
    }

    /// The error says why it is no key.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const SPELLING: &str = "keys look like \"s\", \"ctrl-s\", \"alt-left\" or \"f2\"";
        let mut rest = text;
        let mut key = Self::plain(Code::Esc);
        while let Some((word, after)) = rest.split_once('-').filter(|(_, after)| !after.is_empty())
        {
            match word.to_ascii_lowercase().as_str() {
                "ctrl" => key.ctrl = true,
                "alt" => key.alt = true,
                "shift" => key.shift = true,
                "cmd" | "command" | "super" | "win" | "meta" | "hyper" => {
                    return Err("a terminal passes on only ctrl, alt and shift");
                }
                _ => return Err(SPELLING),
            }
            rest = after;
        }
        // After a modifier, only `shift-` makes a capital.
        let name = if rest == text { rest.to_owned() } else { rest.to_ascii_lowercase() };
        key.code = code_named(&name).ok_or(SPELLING)?;
        why_never_sent(key).map_or(Ok(key.canonical()), Err)
    }

    /// The character that it types.
    pub fn character(self) -> Option<char> {
        match self.code {
            Code::Char(c) if !self.ctrl && !self.alt => Some(c),
            _ => None,
        }
    }
}

fn why_never_sent(Key { code, ctrl, shift, .. }: Key) -> Option<&'static str> {
    Some(match code {
        Code::Char(_) if ctrl && shift => "with ctrl, a terminal does not pass on shift",
        Code::Char(c) if shift && !c.is_alphabetic() => {
            "write the character that it types, without shift"
        }
        _ if cfg!(windows) => return None,
        Code::Char('i' | 'm') if ctrl => "a terminal sends Tab for ctrl-i, and Enter for ctrl-m",
        Code::Char(c) if ctrl && !matches!(c, 'a'..='z' | ' ' | '4'..='7') => {
            "with ctrl, a terminal passes on only the letters"
        }
        Code::Enter | Code::Esc | Code::Backspace if ctrl || shift => {
            "a terminal does not tell it from the plain key"
        }
        Code::Tab | Code::BackTab if ctrl => "a terminal does not tell it from the plain key",
        _ => return None,
    })
}

fn code_named(name: &str) -> Option<Code> {
    let mut characters = name.chars();
    if let (Some(only), None) = (characters.next(), characters.next()) {
        return Some(Code::Char(only));
    }
    Some(match name.to_ascii_lowercase().as_str() {
        "space" => Code::Char(' '),
        "hyphen" | "minus" => Code::Char('-'),
        named if let Ok(code) = named.parse() => code,
        other => Code::F(
            other.strip_prefix('f')?.parse().ok().filter(|number| (1..=24).contains(number))?,
        ),
    })
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.code {
            Code::Char(' ') => "Space".into(),
            Code::Char(c) if self.ctrl => c.to_uppercase().to_string(),
            Code::Char(c) => c.to_string(),
            Code::F(number) => format!("F{number}"),
            code => <&str>::from(code).into(),
        };
        f.pad(&format!(
            "{}{}{}{name}",
            if self.ctrl { "Ctrl-" } else { "" },
            if self.alt { "Alt-" } else { "" },
            if self.shift { "Shift-" } else { "" }
        ))
    }
}
