//! Markdown, one line at a time.
//!
//! A CommonMark parser would take the `\!` of `t[x\!u]` for an escape and drop its backslash, so
//! only the marks that cannot be mathematics are removed here.

use std::borrow::Cow;

use super::COLUMN_GAP;
use super::numbering::row_label;

/// The line without each `>` of a quotation and the space after it, and whether it had one.
pub(super) fn without_quote_marks(line: &str) -> (&str, bool) {
    let mut rest = line;
    while let Some(after) = rest.trim_start().strip_prefix('>')
        && (after.is_empty() || after.starts_with(' '))
    {
        rest = after.strip_prefix(' ').unwrap_or(after);
    }
    (rest, rest.len() < line.len())
}

/// The fence of a block of code, a row of stars, or the rule under the head of a table.
pub(super) fn is_furniture(line: &str) -> bool {
    let line = line.trim_end();
    let language = line.trim_start_matches(['`', '~']);
    let is_fence = line.len() - language.len() >= 3
        && (language.is_empty() || language.starts_with(char::is_alphabetic))
        && language.chars().all(char::is_alphanumeric);
    let consists_of = |signs: &str| line.len() >= 3 && line.chars().all(|c| signs.contains(c));
    is_fence || consists_of("* ") || line.starts_with('|') && consists_of("|-: ")
}

/// The title of `## Title` or `== Title ==`. One `#` starts a comment, which can also be a heading.
pub(super) fn without_title_marks(line: &str) -> (&str, bool) {
    let line = line.trim();
    let title = match line {
        _ if line.starts_with("##") => line.trim_matches('#'),
        _ if line.starts_with("== ") && line.ends_with(" ==") => line.trim_matches('='),
        _ => line,
    };
    (title.trim(), title.len() < line.len())
}

/// Without emphasis, backticks, struck-out text and the bars of a table.
pub(super) fn plain(line: &str) -> Cow<'_, str> {
    if !line.contains(['*', '_', '~', '`', '|']) {
        return line.into();
    }
    let mut plain = without_pairs(&line.replace("` `", &format!("`{COLUMN_GAP}`")), "~~", false);
    for mark in ["`", "***", "**", "*", "__", "_"] {
        plain = without_pairs(&plain, mark, true);
    }
    let row = plain.strip_prefix("| ").and_then(|row| row.strip_suffix(" |"));
    let Some(row) = row else { return plain.into() };
    let mut cells: Vec<_> = row.split(" | ").map(|cell| cell.trim().to_owned()).collect();
    if let [first, _, ..] = &mut cells[..]
        && let Some(label) = row_label(first)
    {
        *first = label;
    }
    cells.join(COLUMN_GAP).into()
}

/// A mark opens at the start of a word and closes at the end of one, so `2**3` and `→*` keep theirs.
fn without_pairs(line: &str, mark: &str, keeps_content: bool) -> String {
    let is_code = mark == "`";
    let (mut plain, mut copied, mut opener) = (String::new(), 0, None);
    for (at, _) in line.match_indices(mark) {
        let (before, after) = (&line[..at], &line[at + mark.len()..]);
        let opens = !before.ends_with(|c: char| !c.is_whitespace() && !"([*_`.!".contains(c))
            && (is_code || after.starts_with(|c: char| !c.is_whitespace()));
        let closes = (is_code || before.ends_with(|c: char| !c.is_whitespace()))
            && (is_code || mark.len() > 1 || !before.ends_with(['→', '>', '^']))
            && !after.starts_with(|c: char| c.is_alphanumeric() || c == '{');
        match opener {
            Some(start) if closes && start + mark.len() < at => {
                plain += &line[copied..start];
                plain += if keeps_content { &line[start + mark.len()..at] } else { " " };
                (copied, opener) = (at + mark.len(), None);
            }
            // `!_` is a bang around a blank.
            None if opens && !(mark == "_" && before.ends_with(['!', '.'])) => opener = Some(at),
            _ => {}
        }
    }
    plain + &line[copied..]
}
