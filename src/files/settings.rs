//! The user's TOML files, read entry by entry so that one mistake costs only its own entry.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use crate::export::Report;
use crate::files::home::Home;
use crate::files::storage::ReadError;
use crate::syntax::{Diagnostic, Source, Span, tidy};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SettingValue {
    Text(String),
    Texts(Vec<String>),
    Number(u64),
    Flag(bool),
    Other,
}

#[derive(Clone, Debug)]
pub(crate) struct SettingEntry {
    /// Empty at the top of the file.
    pub section: String,
    pub key: String,
    pub value: SettingValue,
    key_span: Span,
    value_span: Span,
}

impl SettingEntry {
    pub fn bad_key(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.key_span.clone(), message)
    }

    pub fn bad_value(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(self.value_span.clone(), message)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    source: Source,
    entries: Vec<SettingEntry>,
    /// What kept the file, or a part of it, from being read.
    pub problems: Vec<Report>,
}

impl Settings {
    /// A file that does not exist has no entries, and no problem.
    pub fn read(path: &Path, home: &Home) -> Self {
        let name = path.display().to_string();
        match home.storage.read_text(path) {
            Ok(raw) => Self::of(Source { text: tidy(&raw.text), ..raw }),
            Err(ReadError::Missing) => Self::parse(&name, ""),
            Err(ReadError::Io(error)) if error.kind() == std::io::ErrorKind::NotADirectory => {
                Self::parse(&name, "")
            }
            Err(error) => {
                let problems = vec![Report::warning(format_args!("{name}: {error}"))];
                Self { problems, ..Self::parse(&name, "") }
            }
        }
    }

    pub fn parse(name: &str, text: &str) -> Self {
        Self::of(Source::new(name, text))
    }

    fn of(source: Source) -> Self {
        let (table, errors) = DeTable::parse_recoverable(&source.text);
        let mut entries = Vec::new();
        collect(table.get_ref(), "", &mut entries);
        entries.sort_by_key(|entry| entry.key_span.start);
        // A line that is no TOML is not half obeyed.
        let line = |offset| source.line_and_column(offset).0;
        let errors = &errors[..errors.len().min(20)];
        let broken: Vec<_> =
            errors.iter().filter_map(|error| error.span()).map(|span| line(span.start)).collect();
        entries.retain(|entry| broken.is_empty() || !broken.contains(&line(entry.key_span.start)));
        let problems = errors.iter().take(1).map(|error| {
            Report::new(
                &Diagnostic { span: error.span(), ..Diagnostic::warning(0..0, error.message()) },
                &source,
            )
        });
        let guess = source.encoding_warning().map(|warning| Report::new(&warning, &source));
        Self { problems: problems.chain(guess).collect(), entries, source }
    }

    /// Gives each entry to `apply`, and returns what it objects to.
    pub fn apply(
        &self,
        mut apply: impl FnMut(&SettingEntry) -> Result<(), Diagnostic>,
    ) -> Vec<Report> {
        let errors = self.entries.iter().filter_map(|entry| apply(entry).err());
        errors.map(|error| Report::new(&error, &self.source)).collect()
    }

    pub fn top_level(&self, key: &str) -> Option<&SettingEntry> {
        self.entries.iter().find(|entry| entry.section.is_empty() && entry.key == key)
    }

    pub fn report(&self, diagnostic: &Diagnostic) -> Report {
        Report::new(diagnostic, &self.source)
    }
}

fn collect(table: &DeTable, section: &str, entries: &mut Vec<SettingEntry>) {
    for (key, spanned) in table {
        let value = match spanned.get_ref() {
            DeValue::Table(inner) if section.is_empty() => {
                collect(inner, key.get_ref(), entries);
                continue;
            }
            DeValue::String(text) => SettingValue::Text(text.to_string()),
            DeValue::Boolean(flag) => SettingValue::Flag(*flag),
            DeValue::Integer(number) => u64::from_str_radix(number.as_str(), number.radix())
                .map_or(SettingValue::Other, SettingValue::Number),
            DeValue::Array(items) => {
                let texts = items.iter().map(|item| item.get_ref().as_str().map(String::from));
                texts.collect::<Option<_>>().map_or(SettingValue::Other, SettingValue::Texts)
            }
            _ => SettingValue::Other,
        };
        let (key_span, value_span) = (key.span(), spanned.span());
        entries.push(SettingEntry {
            section: section.into(),
            key: key.get_ref().to_string(),
            value,
            key_span,
            value_span,
        });
    }
}
