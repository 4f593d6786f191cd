//! From a file's text to its claims.

use super::arrow::ARROW_RULE;
use super::claim::Claim;
use super::{read_json, read_text};
use crate::limits::Limits;
use crate::reduce::Strength;
use crate::syntax::{Diagnostic, Setting, Source};

/// How claims are read.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'r> {
    pub setting: Setting,
    pub strength: Strength,
    /// They come before the file's own.
    pub definitions: &'r [std::sync::Arc<str>],
    pub limits: Limits,
}

/// Whether the text is for the checker, and not a file of terms.
pub(crate) fn holds_claims(source: &Source) -> bool {
    read_json::is_json(&source.text) || read_text::holds_claims(&source.text)
}

/// Reads a file's derivations and sequences, as text or as JSON.
pub(crate) fn read_claims(source: &Source, reading: Reading) -> Result<Vec<Claim>, Diagnostic> {
    let claims = if read_json::is_json(&source.text) {
        read_json::read(&source.text, reading.setting, reading.strength, reading.limits)?
    } else {
        read_text::read(
            source,
            reading.setting,
            reading.strength,
            reading.definitions,
            reading.limits,
        )?
    };
    if source.text.trim().is_empty() {
        return Err(Diagnostic::general("the input is empty"));
    }
    if claims.is_empty() {
        return Err(Diagnostic::general(format!(
            "the input holds no derivation and no reduction sequence; {ARROW_RULE}"
        )));
    }
    Ok(claims)
}
