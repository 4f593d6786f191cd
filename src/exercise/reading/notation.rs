//! The notations of other textbooks and keyboards, written as ours.

use super::arrows::ends_in_binders;
use super::words::Vocabulary;
use super::{Doubt, LineNumber, Reading};
use crate::syntax::{bracketed, first_word, is_name_char, last_word, letters, tokens};

/// Each of these has one meaning, and is no part of our syntax.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 11] = [
    ("|-", "⊢"), ("ƛ", "λ"), ("≜", "="), ("≝", "="), ("≔", ":="), ("∴", "so"), ("⋯", "…"), ("-b->", "->beta "),
    (" ↛", " "), (" ⇸", " "), (" :)", " "),
];
const LAMBDAS: [&str; 7] = ["lambda", "Lambda", "lam", "fun", "fn", "/", "^"];
/// How a sentence names a term: the word before the name, and the one after it.
const NAMINGS: [(&str, &str); 3] = [("let", "be"), ("let", "denote"), ("write", "for")];
/// More binders than these are not looked for after one `lambda`.
const MOST_BINDERS: usize = 8;

/// The line with each sign that has only one meaning replaced by ours.
pub(super) fn with_our_signs(line: &str, is_given: impl Fn(&str) -> bool) -> String {
    let mut line = line.to_owned();
    for (theirs, ours) in SIGNS {
        if line.contains(theirs) {
            line = line.replace(theirs, ours);
        }
    }
    let words: Vec<_> = tokens(&line).collect();
    let (mut ours, mut end) = (String::new(), 0);
    for (place, &(at, word)) in words.iter().enumerate() {
        let rest = &line[at + word.len()..];
        let (length, replacement) = match word {
            "·" if ends_in_binders(&line[..at]) => (word.len(), "."),
            _ if LAMBDAS.contains(&word)
                && !is_given(word)
                && opens_a_term(&line[..at])
                && starts_with_binders(rest) =>
            {
                (word.len(), "λ")
            }
            _ if is_glued_lambda(word, rest) && !is_given(word) => (1, "λ"),
            _ if place >= 2 && names_a_term(words[place - 2].1, words[place - 1].1, word) => {
                (word.len(), "=")
            }
            _ => continue,
        };
        ours.extend([&line[end..at], replacement]);
        end = at + length;
    }
    ours + &line[end..]
}

/// Whether no word or term stands right before this place, as one does in "the lambda x." or `t^n.`
fn opens_a_term(before: &str) -> bool {
    let is_joined = before.ends_with(|c| is_name_char(c) || ")]}/".contains(c));
    !is_joined && letters(last_word(before.trim_end())).len() == 1
}

/// Whether short names and the start of a body follow.
fn starts_with_binders(text: &str) -> bool {
    let is_binder = |word: &str| word.starts_with(char::is_alphabetic) && letters(word).len() == 1;
    let mut words = tokens(text).take(MOST_BINDERS).peekable();
    let binders = std::iter::from_fn(|| words.next_if(|(_, word)| is_binder(word))).count();
    let body = words.next().map_or("", |(at, _)| &text[at..]);
    let after = [".", "->", "→", "=>"].iter().find_map(|sign| body.strip_prefix(sign));
    binders > 0 && after.is_some_and(|after| !after.trim().is_empty())
}

/// `Lx.`
fn is_glued_lambda(word: &str, rest: &str) -> bool {
    let binder = word.strip_prefix('L').unwrap_or_default();
    binder.starts_with(char::is_lowercase) && letters(binder).len() == 1 && rest.starts_with('.')
}

fn names_a_term(verb: &str, name: &str, joint: &str) -> bool {
    let is_naming = |&(own, after): &(&str, &str)| joint == after && verb.eq_ignore_ascii_case(own);
    NAMINGS.iter().any(is_naming) && name.starts_with(char::is_uppercase)
}

impl Reading<'_> {
    /// The line with the notations that also have another meaning as ours, if this reading takes them so.
    pub(super) fn with_doubtful_signs(
        &mut self,
        mut text: String,
        line: LineNumber,
        vocabulary: &Vocabulary,
    ) -> String {
        let is_plain = self.problem.reduction.calculus.is_plain();
        let (plain, labels) = without_labels(&text, is_plain);
        let is_asked = |label: &&str| vocabulary.is_given(label) || vocabulary.has_numeral(label);
        let doubt = if labels.iter().any(is_asked) { Doubt::TouchingName } else { Doubt::Touching };
        if !labels.is_empty() && self.takes(doubt, line) {
            text = plain;
        }
        if let Some(ours) = with_our_substitutions(&text)
            && self.takes(Doubt::Substitution, line)
        {
            text = ours;
        }
        if is_plain && text.contains("=β") && self.takes(Doubt::Convertible, line) {
            text = text.replace("=β", "→β");
        }
        if let Some((left, right)) = self.problem.plain.split_once("==") {
            for (name, side) in [("LHS", left), ("RHS", right)] {
                if text.contains(name) && text.contains(['=', '→']) && !vocabulary.is_given(name)
                {
                    text = text.replace(name, side.trim());
                }
            }
        }
        text
    }
}

/// The line with bare arrows, and their labels: numbers, as in `→2`, or under `lambda` strategies, as in `→v`.
fn without_labels(line: &str, is_plain: bool) -> (String, Vec<&str>) {
    const STRATEGIES: [&str; 10] = ["v", "n", "h", "a", "ᵥ", "ₙ", "cbv", "cbn", "no", "ao"];
    let mut parts = line.split('→');
    let (mut plain, mut labels) = (parts.next().unwrap_or_default().to_owned(), Vec::new());
    for part in parts {
        let label = first_word(part);
        let rest = if is_plain && STRATEGIES.contains(&label.trim_start_matches(['β', '_'])) {
            &part[label.len()..]
        } else {
            part.trim_start_matches(|c: char| c.is_ascii_digit())
        };
        if rest.len() < part.len() && rest.starts_with([' ', 'β']) {
            plain.extend(["→", rest]);
            labels.push(label);
        } else {
            plain.extend(["→", part]);
        }
    }
    (plain, labels)
}

/// `None` unless the line has `t[u/x]`, or a substitution before its term, as in `[x ↦ u](t)`.
fn with_our_substitutions(line: &str) -> Option<String> {
    const LONGEST: usize = 2_000;
    if line.len() > LONGEST || !line.contains('[') || line.contains('⊢') {
        return None;
    }
    let (mut ours, mut rest) = (String::new(), line);
    while let Some(at) = rest.find('[') {
        ours += &rest[..at];
        let whole = bracketed(&rest[at..])?;
        rest = &rest[at + whole.len()..];
        let Some((name, argument)) = substitution(&whole[1..whole.len() - 1]) else {
            ours += whole;
            continue;
        };
        let label = ours.trim_end().trim_end_matches(['β', 'α']);
        if label.is_empty() || label.ends_with(['→', '=', '≡', '(', '.']) {
            let after = rest.trim_start();
            let body = bracketed(after).unwrap_or(first_word(after));
            ours += body;
            rest = &after[body.len()..];
        }
        ours.extend(["[", name, " := ", argument, "]"]);
    }
    ours += rest;
    (ours != line).then_some(ours)
}

/// The variable and the term of `u/x`, `x ↦ u` or `x := u`.
fn substitution(inside: &str) -> Option<(&str, &str)> {
    let assigned = [":=", "↦", "→"].iter().find_map(|sign| inside.split_once(sign));
    let (name, argument) = assigned.or(inside.rsplit_once('/').map(|(term, name)| (name, term)))?;
    (first_word(name.trim()) == name.trim()).then(|| (name.trim(), argument.trim()))
}
