//! Reads a notation's TOML file. Authors keep these files, so each must open in every later version.

use std::collections::BTreeMap;

use strum::VariantArray;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Construct, Notation, Template};
use crate::plural::listed;
use crate::syntax::Diagnostic;

const FORMAT: &str = "1";

type TomlValue<'v> = Spanned<DeValue<'v>>;

impl Notation {
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let table = DeTable::parse(text)
            .map_err(|error| Diagnostic::in_toml("this notation", &error))?
            .into_inner();
        let format = table
            .get("notation")
            .ok_or_else(|| Diagnostic::general("a notation's file starts with `notation = 1`"))?;
        if format.get_ref().as_integer().is_none_or(|number| number.as_str() != FORMAT) {
            return Err(refusal(format, "this program reads only `notation = 1`"));
        }
        let mut notation = Self::default();
        for (key, value) in &table {
            match &**key.get_ref() {
                "notation" => {}
                "preamble" => notation.preamble = format!("{}\n", string(value)?.trim_end()),
                "proofs" => {
                    notation.proofs = string(value)?.parse().map_err(|_| {
                        refusal(value, "the proof packages are ebproof, bussproofs and mathpartir")
                    })?;
                }
                "names" => {
                    notation.names = by_name(value)?;
                    refuse_shared_macros(&notation.names).map_err(|why| refusal(key, why))?;
                }
                "rules" => notation.rules = by_name(value)?,
                other => {
                    let form: Construct = other.parse().map_err(|_| unknown_key(key))?;
                    let letters = Vec::from_iter(Template::built_in(form.templates()[0]).letters());
                    notation.forms[form as usize] = templates(value, &letters)?;
                }
            }
        }
        Ok(notation)
    }
}

fn refusal<T>(at: &Spanned<T>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(at.span(), message)
}

fn unknown_key<T>(key: &Spanned<T>) -> Diagnostic {
    let forms = listed(Construct::VARIANTS);
    let message = format!(
        "unknown key; a notation has proofs, preamble, [names], [rules], and templates for {forms}"
    );
    refusal(key, message)
}

fn string<'v>(value: &'v TomlValue) -> Result<&'v str, Diagnostic> {
    value.get_ref().as_str().ok_or_else(|| refusal(value, "this must be a text in single quotes"))
}

/// One, or a list.
fn templates(value: &TomlValue, letters: &[char]) -> Result<Vec<Template>, Diagnostic> {
    let values = value.get_ref().as_array().map_or(std::slice::from_ref(value), |list| &list[..]);
    if values.is_empty() {
        return Err(refusal(value, "this list has no template"));
    }
    let template = |one| Template::read(string(one)?, letters).map_err(|why| refusal(one, why));
    values.iter().map(template).collect()
}

fn by_name(value: &TomlValue) -> Result<BTreeMap<String, Vec<Template>>, Diagnostic> {
    let table = value.get_ref().as_table().ok_or_else(|| refusal(value, "this must be a table"))?;
    let mut found = BTreeMap::new();
    for (name, value) in table {
        found.insert(name.get_ref().to_string(), templates(value, &[])?);
    }
    Ok(found)
}

/// A macro for two names could be read back as only one of them.
fn refuse_shared_macros(names: &BTreeMap<String, Vec<Template>>) -> Result<(), String> {
    let mut owners = BTreeMap::new();
    for (name, templates) in names {
        for own in templates.iter().filter_map(Template::as_macro) {
            if let Some(other) = owners.insert(own.clone(), name).filter(|other| *other != name) {
                return Err(format!("`{own}` stands for both {other} and {name}"));
            }
        }
    }
    Ok(())
}
