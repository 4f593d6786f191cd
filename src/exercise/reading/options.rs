//! Reads which options an answer chooses.

use std::collections::BTreeSet;

use super::line::Line;
use super::words::{HEDGES, near_after, near_before, says};
use super::{Placed, Reading, Unread};
use crate::syntax::{letters, tokens};

/// These may stand before the letters of a choice.
#[rustfmt::skip]
const LEADS: [&str; 24] = [
    "answer", "answers", "option", "options", "statement", "statements", "the", "my", "is", "are", "right", "correct", "true",
    "only", "both", "choose", "pick", "think", "so", "it", "ones", "solution", "that", ":",
];
const ACCEPTANCES: [&str; 4] = ["right", "true", "yes", "correct"];
const REJECTIONS: [&str; 7] = ["wrong", "false", "not", "no", "incorrect", "isn't", "fails"];
const ADDITIONS: [&str; 6] = ["also", "too", "well", "likewise", "add", "plus"];
const SMALL_WORDS: [&str; 5] = ["and", "as", "I", "would", "yes"];

impl Reading<'_> {
    /// `a, c`, `(a) and (c)`, or a line for each, with its text or a reason.
    pub fn letters(&mut self, options: &[String]) -> Result<Vec<Placed<BTreeSet<char>>>, Unread> {
        let (lines, _) = self.lines()?;
        let (mut bare, mut remarked) = (Vec::new(), Vec::new());
        let (mut has_unclear_remark, mut mentions_others) = (false, false);
        let last_letter = last_letter(options);
        let items = lines
            .iter()
            .flat_map(|line| items(&line.text, options).into_iter().map(move |item| (line, item)));
        for (line, item) in items {
            let several = all_options(item, last_letter).or(glued_options(item, last_letter));
            let Some((letters, rest)) = several.or(choice(item)) else {
                self.set_aside(line.number, item);
                continue;
            };
            let option = |letter| text_of(options, letter);
            if let Some(letter) = letters.iter().find(|&&letter| option(letter).is_none()) {
                return Err(line.number.unread(format!("there is no option {letter}")));
            }
            let own = letters.last().and_then(|&last| option(last)).map_or("", |text| text.trim());
            let mut rest = rest.strip_prefix(own).unwrap_or(rest);
            if only_rules_out_others(rest, &letters, last_letter) {
                rest = "";
            }
            let verdict = rest
                .split([' ', ':', ',', '.', '-', '=', ';'])
                .find(|word| !matches!(*word, "" | "is" | "are"))
                .unwrap_or_default();
            let is_slashed = rest.starts_with('/') && !rest.starts_with("//");
            if says(verdict, &HEDGES) || is_slashed {
                return Err(line.number.unread("give one list of letters"));
            }
            self.set_aside(line.number, rest);
            if !says(verdict, &REJECTIONS) && !rest.contains(['✗', '✘']) {
                let is_bare = !rest.contains(char::is_alphanumeric);
                let place = if is_bare { &mut bare } else { &mut remarked };
                mentions_others |= tokens(rest).any(|(at, word)| {
                    option_named(word, last_letter).is_some() && rest[at + 1..].starts_with(')')
                });
                has_unclear_remark |= !is_bare && !says(verdict, &ACCEPTANCES);
                place.push(line.number.has(letters));
            }
        }
        // Beside a list, a line that starts with a letter only speaks of that option.
        let has_list =
            bare.iter().any(|list| list.value.len() > 1) || bare.len() == 1 && remarked.len() > 1;
        if !has_list {
            self.is_guess =
                mentions_others || has_unclear_remark && remarked.len() + bare.len() > 1;
            bare.append(&mut remarked);
        }
        if bare.iter().filter(|list| list.value.len() > 1).count() > 1 {
            return Ok(bare);
        }
        let line = bare
            .iter()
            .map(|list| list.line)
            .min()
            .ok_or_else(|| self.lacks("letter of an option"))?;
        let mut chosen = bare.into_iter().flat_map(|list| list.value).collect();
        add_afterthoughts(&mut chosen, &lines, last_letter)?;
        Ok(vec![line.has(chosen)])
    }
}

/// The `not b or c` of "a, not b or c".
fn only_rules_out_others(rest: &str, chosen: &BTreeSet<char>, last_letter: char) -> bool {
    let words = rest.split(|c: char| !c.is_alphanumeric());
    let mut words = words.filter(|word| !matches!(*word, "" | "but" | "and" | "or" | "nor"));
    let is_other = |word| option_named(word, last_letter).is_some_and(|one| !chosen.contains(&one));
    words.next() == Some("not")
        && words.next().is_some_and(is_other)
        && words.all(|word| word == "not" || is_other(word))
}

/// Takes in the `c` of "a, and c too". In "b has a redex, and c too", it goes with `b` instead.
fn add_afterthoughts(
    chosen: &mut BTreeSet<char>,
    lines: &[Line],
    last_letter: char,
) -> Result<(), Unread> {
    let small_words = [&LEADS[..], &SMALL_WORDS, &ADDITIONS, &HEDGES].concat();
    let mut follows_a_choice = true;
    for line in lines {
        for clause in line.text.split([',', ';', '.']) {
            let words = tokens(clause).map(|(_, word)| word);
            let words: Vec<_> =
                words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
            let is_small = |word: &&str| says(word, &small_words);
            let named = |word: &&str| option_named(word, last_letter);
            let others: Vec<_> =
                words.iter().filter_map(named).filter(|one| !chosen.contains(one)).collect();
            if !words.iter().all(|word| is_small(word) || named(word).is_some()) {
                follows_a_choice &= others.is_empty();
            } else if says(clause, &HEDGES) && !others.is_empty() {
                return Err(line.number.unread("give one list of letters"));
            } else if says(clause, &ADDITIONS) && (follows_a_choice || says(clause, &ACCEPTANCES)) {
                chosen.extend(others);
            }
        }
    }
    Ok(())
}

fn text_of(options: &[String], letter: char) -> Option<&String> {
    options.get(usize::from(letter as u8 - b'a'))
}

fn last_letter(options: &[String]) -> char {
    ('a'..='z').take(options.len()).last().unwrap_or('a')
}

/// `a) yes  b) no` has an item for each option. `(a) and (c)` is one item.
fn items<'l>(line: &'l str, options: &[String]) -> Vec<&'l str> {
    let last_letter = last_letter(options);
    let words: Vec<_> = tokens(line).collect();
    let word = |place: usize| words.get(place).map_or("", |(_, word)| *word);
    let is_verdict = |word: &str| says(word, &REJECTIONS) || says(word, &ACCEPTANCES);
    let (mut starts, mut has_words, mut last) = (vec![0], false, None);
    for (place, &(at, own)) in words.iter().enumerate() {
        let before = near_before(line, at);
        let has_closer = matches!(word(place + 1), ")" | ":" | "=");
        let is_judged = is_verdict(word(place + 1 + usize::from(has_closer)));
        let after = near_after(line, at + own.len()).trim_start_matches([')', ' ']);
        let named = option_named(own, last_letter);
        let text = named.and_then(|letter| text_of(options, letter));
        let is_quoted = text.is_some_and(|text| starts_with_option(after, text));
        // A sentence may speak of "(b)".
        let is_label =
            is_judged || has_closer && (last.is_none() || is_quoted || !before.ends_with('('));
        match named {
            Some(letter) if is_label && last < Some(letter) => {
                if last.is_some()
                    && (has_words || is_quoted)
                    && before.trim_end_matches('(').ends_with([' ', ',', ';'])
                {
                    starts.push(at);
                }
                (has_words, last) = (false, Some(letter));
            }
            _ => has_words |= own.len() > 1 && own != "and",
        }
    }
    let ends = starts[1..].iter().copied().chain([line.len()]);
    starts.iter().zip(ends).map(|(&start, end)| line[start..end].trim_end_matches('(')).collect()
}

/// Whether the option's text is all that stands before the next option, or before the end.
fn starts_with_option(text: &str, option: &str) -> bool {
    let rest =
        text.strip_prefix(option.trim()).map(|rest| rest.trim_start_matches([' ', ',', ';', '.']));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('('))
}

fn option_named(word: &str, last_letter: char) -> Option<char> {
    let letter = word.parse::<char>().ok()?.to_ascii_lowercase();
    ('a'..=last_letter).contains(&letter).then_some(letter)
}

/// `ac`
fn glued_options(text: &str, last_letter: char) -> Option<(BTreeSet<char>, &str)> {
    let named = letters(text).into_iter().map(|letter| option_named(letter, last_letter));
    let named: Vec<_> = named.collect::<Option<_>>()?;
    named.is_sorted().then(|| (named.into_iter().collect(), ""))
}

/// `all`, `all of them` or `all but b`.
fn all_options(text: &str, last_letter: char) -> Option<(BTreeSet<char>, &str)> {
    let rest = text.strip_prefix("all").or(text.strip_prefix("All"))?;
    let rest = rest.trim_start_matches(" of them").trim_end_matches(['.', '!']);
    let (left_out, rest) = match rest.strip_prefix(" but ").or(rest.strip_prefix(" except ")) {
        Some(exceptions) => choice(exceptions)?,
        None if rest.is_empty() => (BTreeSet::new(), rest),
        None => return None,
    };
    Some((('a'..=last_letter).filter(|letter| !left_out.contains(letter)).collect(), rest))
}

/// The letters that the text starts with, and its rest.
fn choice(text: &str) -> Option<(BTreeSet<char>, &str)> {
    let words: Vec<_> = tokens(text).collect();
    let is_lead = |place: &usize| {
        let next_is_word =
            words.get(place + 1).is_some_and(|(_, next)| next.len() > 1 && *next != "and");
        LEADS.iter().any(|lead| words[*place].1.eq_ignore_ascii_case(lead))
            || words[*place].1 == "I" && next_is_word
    };
    let start = (0..words.len()).find(|place| !is_lead(place))?;
    let (mut letters, mut end, mut is_joined) = (BTreeSet::new(), 0, true);
    for (place, &(at, word)) in words.iter().enumerate().skip(start) {
        let next = words.get(place + 1).map_or("", |(_, next)| *next);
        let goes_on_in_words = next.len() > 1
            && next.starts_with(char::is_alphabetic)
            && !text[at + 1..].starts_with("  ");
        let is_article = matches!(word, "a" | "A" | "I")
            && goes_on_in_words
            && !says(next, &["and", "or", "is", "because", "since", "only", "yes", "no"]);
        let is_all_letters = words[place..]
            .iter()
            .take(('a'..='z').count())
            .all(|(_, word)| word.len() == 1 && word.starts_with(char::is_alphabetic));
        match word.as_bytes() {
            &[letter]
                if letter.is_ascii_alphabetic()
                    && !is_article
                    && (is_joined || is_all_letters && !text.contains(')')) =>
            {
                letters.insert(letter.to_ascii_lowercase().into());
                (end, is_joined) = (at + 1, false);
            }
            b"," | b"and" | b"&" | b"+" | b";" => is_joined = true,
            b"(" | b"[" | b"{"
                if is_joined || words.get(place + 2).is_some_and(|(_, closer)| *closer == ")") =>
            {
                is_joined = true
            }
            b")" | b"]" | b"}" | b"." => end = at + 1,
            _ => break,
        }
    }
    (!letters.is_empty()).then(|| (letters, text[end..].trim_start()))
}
