//! Reads an answer that is a list: of variables, or of the letters of options.

use std::collections::BTreeSet;

use super::words::{HEDGES, Vocabulary, Word, denies, is_common, near_after, near_before, says};
use super::{Placed, Reading, Unread};
use crate::syntax::{Names, first_word, is_name_char, letters, tokens};
use crate::term::Name;

/// These may stand before the letters of a choice.
#[rustfmt::skip]
const LEADS: [&str; 24] = [
    "answer", "answers", "option", "options", "statement", "statements", "the", "my", "is", "are", "right", "correct", "true",
    "only", "both", "choose", "pick", "think", "so", "it", "ones", "solution", "that", ":",
];
/// These may stand between the names of a list.
const JOINTS: [&str; 9] = [",", ";", ".", "&", "\\", "and", "only", "just", "both"];
const ACCEPTANCES: [&str; 4] = ["right", "true", "yes", "correct"];
const REJECTIONS: [&str; 7] = ["wrong", "false", "not", "no", "incorrect", "isn't", "fails"];

impl Reading<'_> {
    /// `x, y`, `FV(t) = {x, y}` or `x and y are free, z is bound`.
    pub fn free_variables(&mut self) -> Result<Vec<Placed<Vec<Name>>>, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let (mut stated, mut worked_out) = (Vec::<Placed<Vec<Name>>>::new(), None);
        let mut is_in_column = false;
        for line in &lines {
            let text = &without_remarks(&line.text);
            let is_one_name = first_word(text) == text.trim_end_matches([' ', ',', ';', '.']);
            let goes_on = std::mem::replace(&mut is_in_column, false) && is_one_name;
            let list = match last_set(text) {
                Some(set) => self.names_in(set, &vocabulary),
                None => self.free_in_words(text, &vocabulary),
            };
            match list {
                Some(_) if says(text, &HEDGES) => {
                    return Err(line.number.unread("give one list of variables"));
                }
                // `FV(λx.t) = {y}` may be about a part, and the last such line is about the whole.
                Some(list) if text.contains('(') && text.contains('=') => {
                    self.is_guess = worked_out.replace(line.number.has(list)).is_some();
                }
                Some(list) => {
                    is_in_column = is_one_name || text.ends_with(',');
                    match stated.last_mut() {
                        Some(column) if goes_on => column.value.extend(list),
                        _ => stated.push(line.number.has(list)),
                    }
                }
                None => self.set_aside(line.number, &line.text),
            }
        }
        self.is_guess &= stated.is_empty();
        if stated.is_empty() {
            stated.extend(worked_out);
        }
        if stated.is_empty() { Err(self.lacks("list of variables")) } else { Ok(stated) }
    }

    fn free_in_words(&self, text: &str, vocabulary: &Vocabulary) -> Option<Vec<Name>> {
        let text = text
            .replace("free,", "free;")
            .replace("bound,", "bound;")
            .replace("free and ", "free;")
            .replace("bound and ", "bound;");
        let text = [" but ", " while ", " because ", " since ", ", which ", ". "]
            .iter()
            .fold(text, |text, joint| text.replace(joint, ";"));
        let is_about_free =
            |clause: &&str| !says(clause, &["bound", "BV", "binds"]) && !denies(clause);
        let lists: Vec<_> = text
            .split(';')
            .filter(is_about_free)
            .enumerate()
            .filter_map(|(place, clause)| {
                let is_claim = place == 0 || says(clause, &["free"]);
                let list = clause.rsplit([':', '=']).next()?;
                let list = [" are ", " is "].iter().find_map(|verb| list.split_once(verb)).map_or(
                    list,
                    |(before, after)| {
                        if says(after, &["free"]) { before } else { after }
                    },
                );
                let list = list
                    .trim()
                    .trim_end_matches("free")
                    .trim_end_matches("occurs ")
                    .trim_end_matches("occur ");
                self.names_in(list, vocabulary).filter(|names| is_claim && !names.is_empty())
            })
            .collect();
        (!lists.is_empty()).then(|| lists.concat())
    }

    /// `None` unless the text is names and nothing else.
    fn names_in(&self, list: &str, vocabulary: &Vocabulary) -> Option<Vec<Name>> {
        let list = list.trim().trim_end_matches('.');
        let inside = list.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        let is_joint = |word: &str| JOINTS.iter().any(|joint| joint.eq_ignore_ascii_case(word));
        let mut names = Vec::new();
        for (_, word) in tokens(inside.unwrap_or(list)).filter(|(_, word)| !is_joint(word)) {
            match vocabulary.kind(word) {
                _ if !word.starts_with(is_name_char)
                    || word.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    return None;
                }
                Word::Letters if self.names == Names::Letters => {
                    names.extend(letters(word).into_iter().map(Name::new))
                }
                Word::Mathematics | Word::Ambiguous | Word::Letters => names.push(Name::new(word)),
                Word::Prose | Word::Unknown => return None,
            }
        }
        Some(names)
    }

    /// `a, c`, `(a) and (c)`, or a line for each, with its text or a reason.
    pub fn letters(&mut self, options: &[String]) -> Result<Vec<Placed<BTreeSet<char>>>, Unread> {
        let (lines, _) = self.lines()?;
        let (mut bare, mut remarked) = (Vec::new(), Vec::new());
        let (mut has_unclear_remark, mut mentions_others) = (false, false);
        let last_letter = ('a'..='z').take(options.len()).last().unwrap_or('a');
        let items = lines.iter().flat_map(|line| {
            items(&line.text, last_letter).into_iter().map(move |item| (line, item))
        });
        for (line, item) in items {
            let several = all_options(item, last_letter).or(glued_options(item, last_letter));
            let Some((letters, rest)) = several.or(choice(item)) else {
                self.set_aside(line.number, item);
                continue;
            };
            let option = |letter: char| options.get(usize::from(letter as u8 - b'a'));
            if let Some(letter) = letters.iter().find(|&&letter| option(letter).is_none()) {
                return Err(line.number.unread(format!("there is no option {letter}")));
            }
            let own = letters.last().and_then(|&last| option(last)).map_or("", |text| text.trim());
            let rest = rest.strip_prefix(own).unwrap_or(rest);
            let verdict: Vec<_> = rest
                .split([' ', ':', ',', '.', '-', '=', ';'])
                .filter(|word| !word.is_empty() && *word != "is" && *word != "are")
                .take(1)
                .collect();
            let is_slashed = rest.starts_with('/') && !rest.starts_with("//");
            if says(&verdict.concat(), &HEDGES) || is_slashed {
                return Err(line.number.unread("give one list of letters"));
            }
            self.set_aside(line.number, rest);
            if !says(&verdict.concat(), &REJECTIONS) && !rest.contains(['✗', '✘']) {
                let is_bare = !rest.contains(char::is_alphanumeric);
                let place = if is_bare { &mut bare } else { &mut remarked };
                mentions_others |= tokens(rest).any(|(at, word)| {
                    option_named(word, last_letter).is_some() && rest[at + 1..].starts_with(')')
                });
                has_unclear_remark |= !is_bare && !says(&verdict.concat(), &ACCEPTANCES);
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
        Ok(vec![line.has(bare.into_iter().flat_map(|list| list.value).collect())])
    }
}

/// Without words in brackets, and without those that a wide gap puts after a list.
fn without_remarks(mut text: &str) -> String {
    const MOST: usize = 20;
    let mut kept = String::new();
    for _ in 0..MOST {
        let Some(start) = start_of_remark(text) else { break };
        kept += &text[..start];
        let is_bracketed = text[start..].trim_start().starts_with(['(', '[']);
        let rest = text[start..].split_once([')', ']']).map_or("", |(_, rest)| rest);
        let goes_on = is_bracketed && (rest.starts_with(',') || rest.starts_with(" and "));
        text = if goes_on { rest } else { "" };
    }
    kept + text
}

fn start_of_remark(text: &str) -> Option<usize> {
    let is_prose = |word: &str| word.len() > 1 && (is_common(word) || word.len() > 3);
    let is_remark = |&(at, sign): &(usize, &str)| {
        let ahead = near_after(text, at);
        // In brackets, a remark may start with its variable, as "(x is bound)" does.
        let (remark, looked_at) = match ahead.split_once([')', ']']) {
            Some((inside, _)) if sign.ends_with(['(', '[']) => (inside, usize::MAX),
            _ => (ahead, 1),
        };
        let words = remark.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        !text[..at].trim_end().ends_with([':', '=', ','])
            && words.take(looked_at).any(|word| word != "and" && is_prose(word))
    };
    let starts = ["  ", " (", " [", " //"].iter().flat_map(|start| text.match_indices(start));
    starts.filter(is_remark).map(|(at, _)| at).min()
}

/// The inside of the last `{…}` or `∅` that is not said to be bound.
fn last_set(text: &str) -> Option<&str> {
    let end = ["BV", "bound", "Bound"]
        .iter()
        .filter_map(|word| text.find(word))
        .min()
        .unwrap_or(text.len());
    let free_again = ["FV", "free", "Free"].iter().filter_map(|word| text[end..].find(word)).min();
    let text = free_again.map_or(&text[..end], |start| &text[end + start..]);
    let last = text.rsplit('=').next()?;
    if last.contains(['∪', '∖']) || last.matches('{').count() > 1 {
        return None;
    }
    last.split_once('{')
        .and_then(|(_, rest)| Some(rest.split_once('}')?.0))
        .or(last.contains(['∅', 'Ø']).then_some(""))
}

/// `a) yes  b) no` has an item for each option. `(a) and (c)` is one item.
fn items(line: &str, last_letter: char) -> Vec<&str> {
    let words: Vec<_> = tokens(line).collect();
    let word = |place: usize| words.get(place).map_or("", |(_, word)| *word);
    let is_verdict = |word: &str| says(word, &REJECTIONS) || says(word, &ACCEPTANCES);
    let (mut starts, mut has_words, mut last) = (vec![0], false, None);
    for (place, &(at, own)) in words.iter().enumerate() {
        let before = near_before(line, at);
        let has_closer = matches!(word(place + 1), ")" | ":" | "=");
        let is_judged = is_verdict(word(place + 1 + usize::from(has_closer)));
        // A sentence may speak of "(b)".
        let is_label = is_judged || has_closer && (last.is_none() || !before.ends_with('('));
        match option_named(own, last_letter) {
            Some(letter) if is_label && last < Some(letter) => {
                if last.is_some()
                    && has_words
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
