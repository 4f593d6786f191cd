//! Puts a line into the notation that the grammars read. Every offset holds before and after.
//!
//! ```text
//! $(\lambda p.p)\,a −→β a.$
//!  (λ       p.p)  a    →β a
//! ```

use super::grammar::is_name_char;
use super::{Diagnostic, Names, Snippet, Source, latex};

/// Arrows as a PDF gives them up. Each is at least as long as ours.
const ARROWS: [(&str, &str); 7] =
    [("−→", "→"), ("–→", "→"), ("—→", "→"), ("⟶", "→"), ("⟼", "↦"), ("−↠", "↠"), ("→→", "↠")];

const HEADINGS: [&str; 7] = ["exercise", "ex", "problem", "question", "task", "part", "solution"];

/// `line` has no comment. `ahead` is the file from that line on, and `before` the statements so far.
pub(super) fn tidied(
    line: Snippet,
    before: &str,
    ahead: &str,
    names: Names,
) -> Result<String, Diagnostic> {
    let is_latex = latex::is_latex(line.text, ahead);
    let mut plain = if is_latex { latex::plain_text(line, names)? } else { line.text.to_owned() };
    if !plain.is_ascii() {
        for (theirs, ours) in ARROWS.into_iter().filter(|(theirs, _)| line.text.contains(theirs)) {
            // The gap goes in front, since a rule's name touches its arrow.
            plain = plain.replace(theirs, &(" ".repeat(theirs.len() - ours.len()) + ours));
        }
    }
    if let Some(sentence) = plain.trim_end().strip_suffix('.')
        && !ends_in_binders(sentence, before)
        && !is_heading(sentence)
    {
        plain.replace_range(sentence.len()..=sentence.len(), " ");
    }
    Ok(plain)
}

/// Whether the text ends in a `λ` and its names, which may have begun on an earlier line.
fn ends_in_binders(text: &str, before: &str) -> bool {
    let mut backwards = text.chars().rev().chain(before.chars().rev());
    matches!(backwards.find(|&c| !is_name_char(c) && !c.is_whitespace()), Some('λ' | '\\'))
}

/// `2.` and `Exercise 2.` keep their full stop, and are refused with it.
fn is_heading(text: &str) -> bool {
    let words: Vec<_> = text.split_whitespace().take(3).collect();
    match words[..] {
        [] => true,
        [only] => only.bytes().all(|byte| byte.is_ascii_digit()) || only.len() == 1 && text == only,
        [first, ..] => HEADINGS.iter().any(|heading| first.eq_ignore_ascii_case(heading)),
    }
}

impl Source {
    /// A PDF gives up `↦` as `7→`, which is also a legal numeral and an arrow. This is the text with
    /// each taken for an arrow, if it has any.
    pub fn without_sevens(&self) -> Option<Self> {
        let mut text = None;
        for (at, _) in self.text.match_indices('7') {
            let after = self.text[at + 1..].trim_start_matches('−');
            if after.starts_with('→') && !self.text[..at].ends_with(is_name_char) {
                text.get_or_insert_with(|| self.text.clone()).replace_range(at..=at, " ");
            }
        }
        Some(Self { text: text?, ..self.clone() })
    }
}
