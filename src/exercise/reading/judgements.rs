//! Finds the judgements on a line, each with the name of its rule, wherever that stands.

use std::ops::Range;

use crate::syntax::{first_word, is_name_char, last_word, tokens};
use crate::typing::{System, TypingRule};

const BARS: [char; 6] = ['-', '─', '—', '_', '=', '━'];

/// What stands around one turnstile.
pub(super) struct Found {
    /// From its counters or its context to the end of its type.
    pub judgement: String,
    pub before: String,
    pub after: String,
}

pub(super) fn is_bar(line: &str) -> bool {
    let mut runs = line.split(|c| !BARS.contains(&c));
    !line.contains('⊢') && !line.contains("|-") && runs.any(|run| run.chars().count() >= 3)
}

/// The words of the text that name a typing rule, in any system and in any case. `ax-c` is `ax_c`.
pub(super) fn rule_words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"_-{}".contains(c));
    let all = || System::ALL.iter().flat_map(|system| system.rules());
    let rule_word = |word: &str| {
        let bare = word.replace(['_', '-', '{', '}'], "").to_lowercase();
        // With a subscript that no rule has, it is still meant as one.
        let own_stem = word.split_once('_').map_or(&*bare, |(stem, _)| stem);
        all().any(|rule| spelt(rule) == bare || stem(rule) == own_stem).then_some(bare)
    };
    words.filter(|word| (2..12).contains(&word.len())).filter_map(rule_word).collect()
}

fn spelt(rule: TypingRule) -> String {
    rule.name.replace('_', "")
}

fn stem(rule: TypingRule) -> &'static str {
    rule.name.split('_').next().unwrap_or_default()
}

/// The rule of the system that the word names, in full or without its subscript.
pub(super) fn rule_of(system: System, word: &str) -> Option<TypingRule> {
    let mut by_stem = system.rules().filter(|&rule| stem(rule) == word);
    let only = match (by_stem.next(), by_stem.next()) {
        (only, None) => only,
        _ => None,
    };
    system.rules().find(|&rule| spelt(rule) == word).or(only)
}

pub(super) fn rule_of_any_system(word: &str) -> Option<TypingRule> {
    System::ALL.iter().flat_map(|system| system.rules()).find(|&rule| spelt(rule) == word)
}

/// Judgements may stand side by side, with a gap between them.
pub(super) fn judgements_in(line: &str) -> Vec<Found> {
    let mut found: Vec<Found> = Vec::new();
    let mut rest = line;
    while let Some(turnstile) = rest.find('⊢') {
        let start = start_of_left_side(&rest[..turnstile]);
        let end = turnstile + end_of_type(&rest[turnstile..]);
        let mut before = &rest[..start];
        // Between two judgements, a rule's name goes with the first unless that has one in front.
        if let Some(last) = found.last_mut().filter(|last| rule_words(&last.before).is_empty()) {
            last.after = std::mem::take(&mut before).into();
        }
        let judgement = ["{}", "·", "ø", "Ø"]
            .iter()
            .fold(rest[start..turnstile].to_owned(), |left, empty| left.replace(empty, "∅"));
        let judgement = judgement.replace(['{', '}'], "").replace(['+', '⊎'], ",")
            + "⊢"
            + without_system(&rest[turnstile + '⊢'.len_utf8()..end]);
        found.push(Found { judgement, before: before.into(), after: String::new() });
        rest = &rest[end..];
    }
    if let Some(last) = found.last_mut() {
        last.after = rest.into();
    }
    found.iter_mut().for_each(Found::take_late_counters);
    found
}

/// What follows a turnstile, without the system's name that may touch it.
fn without_system(text: &str) -> &str {
    let text = text.strip_prefix('_').unwrap_or(text);
    let name = first_word(text);
    let rest = &text[name.len()..];
    let is_system = System::ALL.iter().any(|system| system.to_string() == name);
    if is_system && !rest.trim_start().starts_with(':') { rest } else { text }
}

impl Found {
    /// Counters may stand after the type.
    fn take_late_counters(&mut self) {
        if counters_in(&self.judgement).is_none()
            && let Some(place) = counters_in(&self.after)
        {
            self.judgement = format!("{} {}", self.after.drain(place).as_str(), self.judgement);
        }
    }
}

/// Where the text's first `(b,e,s)` stands.
fn counters_in(text: &str) -> Option<Range<usize>> {
    text.match_indices('(').find_map(|(open, _)| {
        let after =
            text[open + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || ", ".contains(c));
        let end = text.len() - after.strip_prefix(')')?.len();
        (text[open..end].matches(',').count() == 2).then_some(open..end)
    })
}

fn start_of_left_side(left: &str) -> usize {
    // In `ax: x : [a]` the first colon follows a label.
    let is_assumption = |&(at, _): &(usize, &str)| {
        let name = last_word(left[..at].trim_end());
        left[at + 1..].trim_start().starts_with('[')
            || name.chars().count() == 1 && name.starts_with(char::is_alphabetic)
    };
    let context = match left.match_indices(':').find(is_assumption) {
        Some((colon, _)) => {
            left[..colon].trim_end().trim_end_matches(is_name_char).trim_end_matches('{').len()
        }
        None => left.trim_end().trim_end_matches(['∅', '·', 'ø', 'Ø', '{', '}']).len(),
    };
    let before = left[..context].trim_end();
    let counters = counters_in(before).filter(|counters| counters.end == before.len());
    counters.map_or(context, |counters| counters.start)
}

/// The length of `⊢ t : σ` at the start of the text.
fn end_of_type(text: &str) -> usize {
    let colon =
        text.match_indices(':').map(|(at, _)| at).find(|&at| !text[at + 1..].starts_with('='));
    let Some(colon) = colon else { return text.len() };
    let ty = &text[colon + 1..];
    let (mut depth, mut is_whole, mut end) = (0usize, false, 0);
    for (at, token) in tokens(ty) {
        match token {
            "→" | "⊸" if depth == 0 => {}
            _ if is_whole => break,
            "(" | "[" => depth += 1,
            ")" | "]" => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_whole = depth == 0 && (matches!(token, ")" | "]") || !first_word(token).is_empty());
        end = at + token.len();
    }
    colon + 1 + end
}
