//! Which key does what: the defaults, and the user's `[keys]` over them.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use strum::IntoEnumIterator;

use super::action::Action;
use crate::export::Report;
use crate::files::settings::{Entry, Settings, Value};
use crate::syntax::Diagnostic;

/// A key, without the differences between terminals. Shift shows only in the character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key {
    pub code: KeyCode,
    pub ctrl: bool,
    pub alt: bool,
}

impl Key {
    pub const fn plain(code: KeyCode) -> Self {
        Self { code, ctrl: false, alt: false }
    }

    pub const fn ctrl(letter: char) -> Self {
        Self { code: KeyCode::Char(letter), ctrl: true, alt: false }
    }

    pub fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let [ctrl, alt, shift] = [KeyModifiers::CONTROL, KeyModifiers::ALT, KeyModifiers::SHIFT]
            .map(|one| modifiers.contains(one));
        match code {
            // Windows reports AltGr, which types \, [ and ] on many keyboards, as Ctrl+Alt.
            KeyCode::Char(c) if ctrl && alt && !c.is_ascii_alphabetic() => Self::plain(code),
            KeyCode::Char(c) if ctrl => {
                Self { code: KeyCode::Char(c.to_ascii_lowercase()), ctrl, alt }
            }
            KeyCode::Char(c) if shift => {
                Self { code: KeyCode::Char(c.to_ascii_uppercase()), ctrl, alt }
            }
            KeyCode::Tab if shift => Self { code: KeyCode::BackTab, ctrl, alt },
            _ => Self { code, ctrl, alt },
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        while let Some((word, after)) = rest.split_once('-').filter(|(_, after)| !after.is_empty())
        {
            modifiers |= match word.to_ascii_lowercase().as_str() {
                "ctrl" => KeyModifiers::CONTROL,
                "alt" => KeyModifiers::ALT,
                "shift" => KeyModifiers::SHIFT,
                _ => return None,
            };
            rest = after;
        }
        // After a modifier, only `shift-` makes a capital.
        let name = if rest == text { rest.to_owned() } else { rest.to_ascii_lowercase() };
        Some(Self::new(code_named(&name)?, modifiers))
    }

    /// The character that it types.
    pub fn character(self) -> Option<char> {
        self.code.as_char().filter(|_| !self.ctrl && !self.alt)
    }

    pub fn event(self) -> KeyEvent {
        let when = |holds, modifier| if holds { modifier } else { KeyModifiers::NONE };
        KeyEvent::new(
            self.code,
            when(self.ctrl, KeyModifiers::CONTROL) | when(self.alt, KeyModifiers::ALT),
        )
    }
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
            "{}{}{name}",
            if self.ctrl { "Ctrl-" } else { "" },
            if self.alt { "Alt-" } else { "" }
        ))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Keymap(Vec<(Key, Action)>);

impl Default for Keymap {
    fn default() -> Self {
        let keys = |action: Action| {
            action.about().keys.split(' ').filter_map(Key::parse).map(move |key| (key, action))
        };
        Self(Action::iter().flat_map(keys).collect())
    }
}

impl Keymap {
    pub fn configured(settings: &Settings) -> (Self, Vec<Report>) {
        let mut keymap = Self::default();
        let problems = settings
            .apply(|entry| if entry.section == "keys" { keymap.bind(entry) } else { Ok(()) });
        (keymap, problems)
    }

    /// The entry's keys replace the action's own, and are taken from any other action.
    fn bind(&mut self, entry: &Entry) -> Result<(), Diagnostic> {
        let action: Action = (entry.key.replace('_', "-").parse()).map_err(|_| {
            entry.bad_key(format!(
                "there is no action `{}`; the palette (:) lists their names",
                entry.key
            ))
        })?;
        let texts = match &entry.value {
            Value::Text(text) => std::slice::from_ref(text),
            Value::Texts(texts) => texts,
            _ => return Err(entry.bad_value("give a key, such as \"ctrl-s\", or a list of keys")),
        };
        let keys = texts.iter().map(|text| match Key::parse(text) {
            Some(key) if matches!(key.character(), Some('1'..='9')) => {
                Err(entry.bad_value("the digits always fire redexes"))
            }
            Some(key) if key == Key::ctrl('c') && action != Action::Quit => {
                Err(entry.bad_value("Ctrl-C always quits"))
            }
            Some(key) => Ok((key, action)),
            None => Err(entry.bad_value(format!(
                "`{text}` is no key; keys look like \"s\", \"ctrl-s\", \"alt-left\" or \"f2\""
            ))),
        });
        let bindings: Vec<_> = keys.collect::<Result<_, _>>()?;
        self.0
            .retain(|(key, bound)| *bound != action && bindings.iter().all(|(new, _)| new != key));
        self.0.extend(bindings);
        Ok(())
    }

    pub fn action(&self, key: Key) -> Option<Action> {
        self.0.iter().find(|(bound, _)| *bound == key).map(|(_, action)| *action)
    }

    pub fn keys(&self, action: Action) -> impl Iterator<Item = Key> {
        self.0.iter().filter(move |(_, bound)| *bound == action).map(|(key, _)| *key)
    }

    pub fn all_keys(&self, action: Action) -> String {
        self.keys(action).map(|key| key.to_string()).collect::<Vec<_>>().join(" ")
    }

    /// How to ask for an action: its first key, or its name in the palette.
    pub fn key(&self, action: Action) -> String {
        self.keys(action).next().map_or_else(|| format!(":{action}"), |key| key.to_string())
    }
}
