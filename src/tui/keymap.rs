//! Which key does what: the defaults, and the user's `[keys]` over them.

use strum::IntoEnumIterator;

use super::action::Action;
use super::key::Key;
use crate::export::Report;
use crate::files::settings::{Entry, Settings, Value};
use crate::syntax::Diagnostic;

#[derive(Clone, Debug)]
pub(super) struct Keymap(Vec<(Key, Action)>);

impl Default for Keymap {
    fn default() -> Self {
        let keys = |action: Action| {
            action.about().keys.split(' ').flat_map(Key::parse).map(move |key| (key, action))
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
            Ok(key) if matches!(key.character(), Some('1'..='9')) => {
                Err(entry.bad_value("the digits always fire redexes"))
            }
            Ok(key) if key == Key::ctrl('c') && action != Action::Quit => {
                Err(entry.bad_value("Ctrl-C always quits"))
            }
            Ok(key) => Ok((key, action)),
            Err(why) => Err(entry.bad_value(format!("`{text}` is no key: {why}"))),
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
