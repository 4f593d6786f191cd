//! The arrows that people draw, as the ones that `check` reads.

use crate::syntax::{first_word, is_name_char};

const HEADS: [char; 2] = ['>', '→'];
const SHAFTS: [char; 7] = ['-', '=', '~', '−', '–', '—', '─'];
const OTHER_ARROWS: [char; 9] = ['⇒', '⟹', '⟶', '⇝', '↝', '⤳', '➔', '➝', '▷'];

/// How a rule may be spelt, whatever the case, and how `check` spells it.
#[rustfmt::skip]
const LABELS: [(&str, &str); 13] = [
    ("db", "dB"), ("s!", "s!"), ("d!", "d!"), ("sv", "sv"), ("s", "s"), ("sigma1", "sigma1"), ("sigma2", "sigma2"),
    ("β", "β"), ("ß", "β"), ("beta", "β"), ("α", "α"), ("alpha", "α"), ("*", "*"),
];

/// The rule that the text starts with, and the length of its name there.
pub(super) fn label_at(text: &str) -> Option<(&'static str, usize)> {
    // This is asked at every token, and nearly all start otherwise.
    if !text.starts_with(['d', 'D', 's', 'S', 'b', 'B', 'a', 'A', 'β', 'ß', 'α', '*']) {
        return None;
    }
    LABELS.into_iter().find_map(|(written, label)| {
        let (name, rest) = text.split_at_checked(written.len())?;
        let ends = !rest.starts_with(|c| is_name_char(c) || "!(λ\\".contains(c));
        (name.eq_ignore_ascii_case(written) && ends).then_some((label, name.len()))
    })
}

/// The same in brackets, or after a `_`.
fn enclosed_label_at(text: &str) -> Option<(&'static str, usize)> {
    let inside = text.trim_start_matches(['_', '^']);
    let opened = inside.strip_prefix(['(', '[', '{'])?;
    let (label, length) = label_at(opened)?;
    let rest = opened[length..].strip_prefix([')', ']', '}'])?;
    Some((label, text.len() - rest.len()))
}

/// An arrow such as `->`, `==>` or `--dB-->` at the start: its label, its head and its length.
fn drawn_arrow(text: &str) -> Option<(&'static str, char, usize)> {
    if let Some(rest) = text.strip_prefix(OTHER_ARROWS).or(text.strip_prefix('→')) {
        return Some(("", '→', text.len() - rest.len()));
    }
    let mut rest = text.strip_prefix(SHAFTS)?.trim_start_matches(SHAFTS);
    let mut label = "";
    let spaced = rest.trim_start_matches(' ');
    if let Some((name, length)) = label_at(spaced).or(enclosed_label_at(spaced)) {
        let shaft = spaced[length..].trim_start_matches(' ');
        // `=β → t` and `-- dB -> t` hold no such arrow.
        let is_closed = shaft.starts_with("--")
            || spaced.len() == rest.len() && shaft.len() == spaced.len() - length;
        if is_closed {
            (label, rest) = (name, shaft.trim_start_matches(SHAFTS));
        }
    }
    let rest = rest.strip_prefix(HEADS)?;
    match rest.strip_prefix('>') {
        Some(rest) => Some((label, '↠', text.len() - rest.len())),
        None => Some((label, '→', text.len() - rest.len())),
    }
}

pub(in crate::exercise) fn starts_with_arrow(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with(['↠', '↦']) || drawn_arrow(text).is_some()
}

/// The line with `→` for each arrow before its comment, and each label touching its arrow.
/// `is_name` says which words are no labels.
pub(super) fn with_our_arrows(line: &str, is_name: impl Fn(&str) -> bool) -> String {
    let (mut ours, mut rest) = (String::with_capacity(line.len()), line);
    while let Some(first) = rest.chars().next() {
        let Some((mut label, head, length)) = drawn_arrow(rest) else {
            let run = rest.len() - rest.trim_start_matches(SHAFTS).len();
            let length =
                if rest.starts_with("--") { rest.len() } else { run.max(first.len_utf8()) };
            ours.push_str(&rest[..length]);
            rest = &rest[length..];
            continue;
        };
        rest = &rest[length..];
        let after = rest.trim_start_matches([' ', '_']);
        if let Some((name, length)) = label_at(after).or(enclosed_label_at(after))
            && label.is_empty()
            && (name.ends_with('!')
                || !is_name(first_word(after.trim_start_matches(['(', '[', '{']))))
            && (after.len() == rest.len() || after[length..].contains(is_name_char))
            && !after[length..].starts_with(['-', '[', ']', ',', '^', '*'])
        {
            (label, rest) = (name, after[length..].trim_start_matches(':'));
        }
        ours.push(head);
        ours.push_str(label);
        if !label.is_empty() && !rest.starts_with(' ') {
            ours.push(' ');
        }
    }
    // A last arrow with dots says only that it goes on in the same way.
    let without_dots = ["...", "…", "∞"].iter().find_map(|dots| ours.trim_end().strip_suffix(dots));
    if let Some(kept) =
        without_dots.and_then(|rest| rest.trim_end().trim_end_matches('β').strip_suffix('→'))
    {
        ours.truncate(kept.len());
    }
    ["→ … →", "→ ... →", "→…→", "→...→"].iter().fold(ours, |ours, dots| ours.replace(dots, "→*"))
}

/// Whether the text ends in a `λ` and its names, so that a `.` or an arrow after it starts the body.
pub(super) fn ends_in_binders(text: &str) -> bool {
    let before = text.trim_end_matches(|c| is_name_char(c) || c == ' ');
    let Some(opener) = before.strip_suffix(['λ', '\\']) else { return false };
    let is_substitution = opener.trim_end().trim_end_matches(is_name_char).ends_with(['[', '{']);
    before.ends_with('λ') || !is_substitution
}

/// Where each sign stands that joins two terms, outside all brackets: an arrow or an equality.
pub(super) fn relations(formula: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut lets) = (0usize, 0usize);
    formula.char_indices().filter(move |&(at, c)| {
        let is_word =
            |word| !formula[..at].ends_with(is_name_char) && first_word(&formula[at..]) == word;
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            'l' if is_word("let") => lets += 1,
            'i' if is_word("in") => lets = lets.saturating_sub(1),
            '→' => return depth == 0 && !ends_in_binders(&formula[..at]),
            '↠' | '↦' | '≡' => return depth == 0,
            '=' => return depth == 0 && lets == 0 && !formula[..at].ends_with('='),
            _ => {}
        }
        false
    })
}

pub(super) fn starts_with_relation(formula: &str) -> bool {
    formula.starts_with(['→', '↠', '↦', '=', '≡'])
}

/// The formula without the arrow or the equality in which it ends.
pub(super) fn without_last_relation(formula: &str) -> Option<&str> {
    formula.trim_end_matches('β').strip_suffix(['→', '=', '≡']).map(str::trim_end)
}

/// Whether more must follow: it ends in an arrow, an equality or a binder's dot, or a bracket is open.
pub(super) fn is_unfinished(formula: &str) -> bool {
    let count = |brackets: [char; 3]| formula.matches(brackets).count();
    let last = formula.rsplit(' ').next().unwrap_or_default();
    let ends_in_label = last.strip_prefix(['→', '↠', '=']).is_some_and(|rest| {
        let rest = rest.trim_start_matches('_');
        rest != "s" && label_at(rest).is_some_and(|(_, length)| length == rest.len())
    });
    ends_in_label
        || formula.ends_with(['→', '↠', '↦', '=', '≡', '.', ';'])
        || formula.ends_with(" in")
        || count(['(', '[', '{']) > count([')', ']', '}'])
}
