//! Cuts a line into prose and formulas.

use std::ops::Range;

use super::arrows::{ends_in_binders, label_at, relations, starts_with_relation};
use super::line::Line;
use super::words::{Vocabulary, Word, is_variable, near_before, says};
use super::{Doubt, LineNumber, Reading};
use crate::syntax::{Names, first_word, is_name_char, tokens};

const ABBREVIATIONS: [&str; 7] = ["i.e.", "e.g.", "q.e.d.", "n.f.", "w.r.t.", "cf.", "resp."];
/// Outside brackets, each of these ends a formula.
const PUNCTUATION: &str = ",—–\"“”‘✓✔✅∎□■←|%&";

/// Before one of these, `I` is the writer.
const OWN_VERBS: [&str; 10] =
    ["think", "guess", "hope", "believe", "am", "suppose", "assume", "have", "renamed", "used"];
const EMOJI: Range<char> = '\u{1f300}'..'\u{1fb00}';

/// A run of mathematics, with the prose on each side of it up to the next one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Formula<'l> {
    pub text: &'l str,
    pub before: &'l str,
    pub after: &'l str,
    pub is_first: bool,
}

struct Token<'l> {
    text: &'l str,
    at: usize,
    /// How many columns of space stand before it.
    gap: usize,
    /// How many brackets stand around it. A bracket is outside its own pair.
    depth: usize,
    kind: Word,
}

struct Cutter<'l> {
    text: &'l str,
    line: LineNumber,
    tokens: Vec<Token<'l>>,
}

impl Formula<'_> {
    /// Whether it is no part of a sentence: only a label stands before it.
    pub fn is_displayed(&self) -> bool {
        let lead = self.before.trim();
        let is_label = lead.ends_with([':', ')', ']'])
            || label_at(lead).is_some_and(|(_, length)| length == lead.len());
        !lead.contains(char::is_alphabetic) && (self.is_first || !lead.is_empty())
            || self.is_first && is_label
    }

    /// Whether no sentence goes on after it.
    pub fn is_set_off(&self) -> bool {
        self.after.starts_with("  ") || !self.after.trim_start().starts_with(char::is_alphabetic)
    }

    pub fn has_arrow(&self) -> bool {
        relations(self.text)
            .any(|(at, sign)| !"=≡".contains(sign) || self.text[at..].starts_with("=β"))
    }
}

impl Reading<'_> {
    pub(super) fn formulas<'l>(
        &mut self,
        line: &'l Line,
        vocabulary: &Vocabulary,
    ) -> Vec<Formula<'l>> {
        let mut cutter = Cutter::new(&line.text, line.number, vocabulary);
        cutter.mark_signs(vocabulary);
        cutter.mark_sentences();
        cutter.mark_remarks_in_brackets(vocabulary);
        cutter.settle_doubts(self);
        let spans = cutter.spans();
        let formula = |(place, span): (usize, &Range<usize>)| {
            let start = place.checked_sub(1).map_or(0, |earlier| spans[earlier].end);
            let end = spans.get(place + 1).map_or(line.text.len(), |next| next.start);
            let [before, text, after] =
                [start..span.start, span.clone(), span.end..end].map(|part| &line.text[part]);
            Formula { text, before, after, is_first: place == 0 }
        };
        spans.iter().enumerate().map(formula).collect()
    }

    /// Sets aside all of the line but the formulas that were taken.
    pub(super) fn set_aside_around(&mut self, line: &Line, taken: &[&str]) {
        let mut start = 0;
        for part in taken {
            let at = part.as_ptr().addr() - line.text.as_ptr().addr();
            self.set_aside(line.number, &line.text[start..at]);
            start = at + part.len();
        }
        self.set_aside(line.number, &line.text[start..]);
    }
}

/// The `avoids` of "→ λv.y v avoids the capture".
fn looks_like_a_verb(word: &str) -> bool {
    word.len() > 4
        && word.bytes().all(|byte| byte.is_ascii_lowercase())
        && ["s", "ed", "ing"].iter().any(|ending| word.ends_with(ending))
}

/// `x := u` or `x ↦ u`, as the reason for a step.
fn is_assignment(text: &str) -> bool {
    let name = first_word(text);
    let rest = text[name.len()..].trim_start();
    is_variable(name) && (rest.starts_with(":=") || rest.starts_with('↦'))
}

impl<'l> Cutter<'l> {
    fn new(text: &'l str, line: LineNumber, vocabulary: &Vocabulary) -> Self {
        let (mut depth, mut end) = (0usize, 0);
        let token = |(at, token): (usize, &'l str)| {
            let space = &text[std::mem::replace(&mut end, at + token.len())..at];
            depth = depth.saturating_sub(usize::from(matches!(token, ")" | "]" | "}")));
            let own_depth = depth;
            depth += usize::from(matches!(token, "(" | "[" | "{"));
            let kind = if token.starts_with(is_name_char) {
                vocabulary.kind(token)
            } else {
                Word::Mathematics
            };
            let gap = if space.contains('\t') { 8 } else { space.len() };
            Token { text: token, at, gap, depth: own_depth, kind }
        };
        Self { text, line, tokens: tokens(text).map(token).collect() }
    }

    fn kind(&self, place: Option<usize>) -> Option<Word> {
        self.tokens.get(place?).map(|token| token.kind)
    }

    /// Marks the tokens from `place` on that lie within so many bytes.
    fn mark(&mut self, place: usize, bytes: usize, kind: Word) {
        let end = self.tokens[place].at + bytes;
        self.tokens[place..]
            .iter_mut()
            .take_while(|token| token.at < end)
            .for_each(|token| token.kind = kind);
    }

    /// Punctuation, the names of rules, and words that a sign holds on to.
    fn mark_signs(&mut self, vocabulary: &Vocabulary) {
        for place in 0..self.tokens.len() {
            let Token { text, at, gap, depth, kind } = self.tokens[place];
            let (before, rest) = self.text.split_at(at);
            let after = &rest[text.len()..];
            let follows_prose =
                matches!(self.kind(place.checked_sub(1)), Some(Word::Prose | Word::Unknown));
            let ends_word = after.is_empty() || after.starts_with(' ');
            let is_label =
                before.trim_end_matches(['_', '{', '^']).ends_with(['→', '↠', '=', '≡', '↦']);
            let is_held = before.ends_with(['!', 'λ', '\\', '^'])
                || before.strip_suffix('.').is_some_and(ends_in_binders);
            let abbreviation = ABBREVIATIONS.iter().find(|short| {
                rest.get(..short.len()).is_some_and(|start| start.eq_ignore_ascii_case(short))
            });
            let leads_to_prose = self.kind(Some(place + 1)) == Some(Word::Prose);
            let is_punctuation = match text {
                ":" if ends_word && leads_to_prose => true,
                "." => {
                    !ends_in_binders(before)
                        && (ends_word || follows_prose || after.starts_with('.'))
                }
                "?" if after.is_empty() => place > 0,
                ":" | "!" | "?" => {
                    follows_prose && !after.starts_with('=') && (ends_word || text == ":")
                }
                "??" | "???" => true,
                ";" => !self.text.contains("let "),
                "-" => ends_word,
                "/" => after.starts_with('/') || before.ends_with('/'),
                "<" => after.starts_with('-'),
                _ if text.parse::<u32>().is_ok() => follows_prose && after.starts_with(':'),
                _ => PUNCTUATION.contains(text) || text.starts_with(|c| EMOJI.contains(&c)),
            };
            if let Some(length) = self.prose_like_a_term(place, follows_prose) {
                self.mark(place, length, Word::Prose);
            } else if let Some((_, length)) = label_at(rest)
                && is_label
            {
                self.mark(place, length, Word::Mathematics);
            } else if is_held && kind != Word::Letters && text.starts_with(is_name_char) {
                self.tokens[place].kind = Word::Mathematics;
            } else if let Some(short) = abbreviation {
                self.mark(place, short.len(), Word::Prose);
            } else if after
                .strip_prefix('-')
                .is_some_and(|word| word.starts_with(char::is_alphabetic))
            {
                self.mark(place, text.len() + 2, Word::Prose);
            } else if let Some((label, length)) = label_at(rest)
                && !vocabulary.is_known(text)
            {
                let is_clear = length > 1 || follows_prose || gap > 1;
                if label != "*" {
                    self.mark(place, length, if is_clear { Word::Prose } else { Word::Unknown });
                }
            } else if is_punctuation && (depth == 0 || follows_prose) {
                self.mark(place, if text == "<" { 2 } else { 1 }, Word::Prose);
            }
        }
    }

    /// The length of an item's `a)`, a title's `A:`, the pronoun `I`, or the reason `x := u`.
    fn prose_like_a_term(&self, place: usize, follows_prose: bool) -> Option<usize> {
        let Token { text, at, gap, depth, .. } = self.tokens[place];
        let (rest, after) = (&self.text[at..], &self.text[at + text.len()..]);
        let is_letter = text.len() == 1 && text.starts_with(char::is_alphabetic);
        let is_item = place == 0 && after.starts_with(") ");
        let ends_a_title = place == 1 && follows_prose && after.starts_with(": ");
        let is_far_from_a_term = depth == 0 && gap > 2 && place > 0 && self.ends_term(place - 1);
        if is_letter && (is_item || ends_a_title && text.starts_with(char::is_uppercase)) {
            Some("a)".len())
        } else if matches!(text, "I" | "i") && says(first_word(after.trim_start()), &OWN_VERBS) {
            Some(text.len())
        } else if is_far_from_a_term && is_assignment(rest) {
            Some(rest.len())
        } else {
            None
        }
    }

    /// A word that nobody knows is prose if it stands beside another, or apart from all else.
    fn mark_sentences(&mut self) {
        let is_word = |token: &Token| {
            matches!(token.kind, Word::Prose | Word::Unknown)
                && token.text.starts_with(char::is_alphabetic)
        };
        for place in 0..self.tokens.len() {
            let token = &self.tokens[place];
            let (previous, next) =
                (place.checked_sub(1).map(|one| &self.tokens[one]), self.tokens.get(place + 1));
            let is_first =
                previous.is_none_or(|previous| previous.kind == Word::Prose || token.gap > 1);
            let is_apart =
                is_first && next.is_none_or(|next| next.kind == Word::Prose || next.gap > 1);
            let may_open = is_first || looks_like_a_verb(token.text);
            let is_in_sentence = previous.is_some_and(is_word)
                || next.is_some_and(|next| is_word(next) && next.gap == 1) && may_open
                || next.is_some_and(|next| next.kind == Word::Unknown);
            let is_among_words = previous.is_some_and(is_word) && next.is_some_and(is_word);
            if token.kind == Word::Unknown && (is_apart || is_in_sentence)
                || token.kind == Word::Letters && is_among_words
            {
                self.tokens[place].kind = Word::Prose;
            }
        }
        for place in (0..self.tokens.len()).rev() {
            let previous = place.checked_sub(1).map(|one| &self.tokens[one]);
            let opens = previous.is_none_or(|one| {
                one.kind != Word::Mathematics && one.kind != Word::Letters
                    || one.text == "("
                    || self.tokens[place].gap > 1
            });
            let leads_on =
                self.tokens.get(place + 1).is_some_and(|next| is_word(next) && next.gap == 1);
            if self.tokens[place].kind == Word::Ambiguous && opens && leads_on {
                self.tokens[place].kind = Word::Prose;
            }
        }
    }

    /// The places of each outermost pair of brackets, with all that is in it.
    fn groups(&self) -> Vec<Range<usize>> {
        let outermost: Vec<_> =
            (0..self.tokens.len()).filter(|&place| self.tokens[place].depth == 0).collect();
        let pairs = outermost
            .windows(2)
            .filter(|pair| matches!(self.tokens[pair[0]].text, "(" | "[" | "{"));
        pairs.map(|pair| pair[0]..pair[1] + 1).collect()
    }

    fn mark_remarks_in_brackets(&mut self, vocabulary: &Vocabulary) {
        for group in self.groups() {
            let (opener, inside) =
                (&self.tokens[group.start], &self.tokens[group.start + 1..group.end - 1]);
            let stands_apart = opener.gap > 0 || group.start == 0;
            let is_remark = match inside {
                [only] if only.kind == Word::Unknown => {
                    only.text.len() > 3 || label_at(only.text).is_some()
                }
                [only] if only.text.parse::<u32>().is_ok() => {
                    opener.gap > 1 && group.end == self.tokens.len()
                }
                [only] if only.text == "s" => opener.gap > 1 || !vocabulary.is_known("s"),
                _ => inside.iter().any(|token| token.kind == Word::Prose),
            };
            let is_inside_a_term = opener.gap == 1
                && group.start > 0
                && self.ends_term(group.start - 1)
                && self.tokens.get(group.end).is_some_and(|next| {
                    next.gap <= 1
                        && next.kind == Word::Mathematics
                        && next.text.starts_with(|c| is_name_char(c) || "(λ\\".contains(c))
                });
            if is_remark && stands_apart && !is_inside_a_term {
                self.tokens[group].iter_mut().for_each(|token| token.kind = Word::Prose);
            } else if inside.iter().any(|token| token.kind == Word::Prose) {
                self.tokens[group].iter_mut().for_each(|token| token.kind = Word::Mathematics);
            }
        }
    }

    /// What may be a part of a term, and may be a remark on it.
    fn settle_doubts(&mut self, reading: &mut Reading) {
        let last_group = self.groups().pop().filter(|group| group.end == self.tokens.len());
        let mut is_cut = false;
        for place in 0..self.tokens.len() {
            let Token { text, at, gap, depth, kind } = self.tokens[place];
            if kind == Word::Letters
                && reading.names == Names::Words
                && reading.takes(Doubt::Letters, self.line)
            {
                reading.names = Names::Letters;
            }
            is_cut &= kind != Word::Prose && !(depth == 0 && starts_with_relation(text));
            let rest = &self.text[at..];
            let follows_term = place > 0
                && kind != Word::Prose
                && depth == 0
                && self.ends_term(place - 1)
                && !starts_with_relation(text)
                && text != ":";
            let is_aside = last_group.as_ref().is_some_and(|group| group.start == place)
                && (rest.contains(['=', '↦', '→', '/', ','])
                    || rest[1..].starts_with(|c: char| c.is_ascii_digit()));
            if follows_term
                && gap > 1
                && (self.leads_to_prose(place) || gap > 2 && is_aside && rest.contains(":="))
                && reading.takes(Doubt::Gap, self.line)
                || follows_term
                    && (gap > 1 || gap == 1 && is_aside)
                    && reading.takes(Doubt::Tail, self.line)
            {
                is_cut = true;
            }
            if is_cut
                || kind == Word::Unknown && depth == 0 && reading.takes(Doubt::Tail, self.line)
            {
                self.tokens[place].kind = Word::Prose;
            }
        }
    }

    fn ends_term(&self, place: usize) -> bool {
        let Token { text, at, kind, .. } = self.tokens[place];
        let word_start = near_before(self.text, at).rsplit([' ', '\t']).next().unwrap_or_default();
        kind != Word::Prose
            && text.ends_with(|c| is_name_char(c) || ")]}".contains(c))
            && !word_start.trim_end_matches(['_', '{']).ends_with(['→', '↠', '=', '≡'])
    }

    fn leads_to_prose(&self, place: usize) -> bool {
        const LOOKED_AT: usize = 30;
        let mut ahead = self.tokens[place..]
            .iter()
            .take(LOOKED_AT)
            .take_while(|token| token.depth > 0 || !starts_with_relation(token.text));
        ahead.any(|token| {
            (token.kind == Word::Prose || token.kind == Word::Unknown && token.text.len() > 4)
                && token.gap == 1
                && token.text.starts_with(char::is_alphabetic)
        })
    }

    fn spans(&self) -> Vec<Range<usize>> {
        let runs = self.tokens.split(|token| token.kind == Word::Prose);
        runs.filter_map(|run| Some(run.first()?.at..run.last()?.at + run.last()?.text.len()))
            .collect()
    }
}
