//! Reads an answer that is a number, or a pair of counts.

use super::line::Line;
use super::words::{HEDGES, denies, near_before, says};
use super::{Placed, Reading, Unread};
use crate::reduce::Counts;
use crate::syntax::{first_word, tokens};

/// A line's tokens, each with its offset.
type Tokens<'l> = [(usize, &'l str)];

#[rustfmt::skip]
const NUMBER_WORDS: [&str; 13] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

const TOTALS: [&str; 4] = ["total", "altogether", "overall", "answer"];
const CONCLUSIONS: [&str; 4] = ["so", "hence", "thus", "therefore"];
/// With one of these, a sentence may count only a part of the run.
const PARTS: [&str; 9] =
    ["each", "every", "first", "second", "then", "after", "another", "more", "copy"];
/// After one of these, a number is only a bound or an estimate.
const BOUNDS: [&str; 8] = ["least", "most", "about", "around", "roughly", "≥", "≤", "<"];

/// How plainly a number is given as the answer, the plainest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Total,
    /// `3 steps`, or `b = 3`.
    Counted,
    Mentioned,
}

impl Reading<'_> {
    /// `3`, `three steps` or `2 + 1 = 3`.
    pub fn numbers(&mut self) -> Result<Vec<Placed<u128>>, Unread> {
        let (lines, _) = self.lines()?;
        let mut found = Vec::new();
        for line in &lines {
            let numbers = numbers_in(line);
            let words: Vec<_> = tokens(&line.text).map(|(_, word)| word).collect();
            let is_number = |word: &str| number(word).is_some();
            let is_fraction = words.windows(3).any(|three| {
                is_number(three[0]) && matches!(three[1], "." | "/" | "-") && is_number(three[2])
            });
            let is_bound =
                words.windows(2).any(|two| BOUNDS.contains(&two[0]) && is_number(two[1]));
            if !numbers.is_empty() && (says(&line.text, &HEDGES) || is_fraction || is_bound) {
                return Err(line.number.unread("give one whole number"));
            }
            self.set_aside(line.number, &line.text);
            found.extend(
                numbers.into_iter().map(|(standing, value)| (standing, line.number.has(value))),
            );
        }
        let best = found
            .iter()
            .map(|(standing, _)| *standing)
            .min()
            .ok_or_else(|| self.lacks("number"))?;
        self.is_guess = best == Standing::Mentioned;
        found.retain(|(standing, _)| *standing == best);
        self.take_back(found.iter().map(|(_, number)| number.line));
        Ok(found.into_iter().map(|(_, number)| number).collect())
    }

    /// `(2,3)`, `b = 2, e = 3` or `2 3`. A pair beside a step is the answer only if there is no other.
    pub fn counts(&mut self) -> Result<Vec<Placed<Counts>>, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let (mut totals, mut stated, mut beside_steps) = (Vec::new(), Vec::new(), Vec::new());
        let (mut all_b, mut all_e) = (Vec::new(), Vec::new());
        let mut of_parts = Vec::new();
        for line in &lines {
            let tokens: Vec<_> = tokens(&line.text).collect();
            let pairs = pairs_in(line, &tokens);
            let [b, e] = ["b", "e"].map(|name| values_of(name, line, &tokens));
            let is_prose = pairs.is_empty() && b.is_empty() && e.is_empty();
            if offers_a_second_number(&tokens) || !is_prose && is_estimate(&tokens) {
                return Err(line.number.unread("give one whole number for each count"));
            }
            if is_prose {
                self.set_aside(line.number, &line.text);
            } else {
                let formulas = self.formulas(line, &vocabulary);
                self.set_aside_around(
                    line,
                    &formulas.iter().map(|formula| formula.text).collect::<Vec<_>>(),
                );
            }
            let is_step = line.text.contains(['→', '↠']) && line.text.contains(['λ', '\\', '!']);
            if says(&line.text, &TOTALS) && !says(&line.text, &["or", "maybe"]) {
                totals.extend(pairs.last().map(|&pair| line.number.has(pair)));
            }
            let is_concluded = CONCLUSIONS.contains(&&*first_word(&line.text).to_lowercase())
                || line.text.replace(' ', "").contains("(b,e)=");
            if is_concluded && !pairs.is_empty() {
                of_parts.clear();
            }
            let place = if is_step {
                &mut beside_steps
            } else if says(&line.text, &PARTS) && !is_concluded {
                &mut of_parts
            } else {
                &mut stated
            };
            place.extend(pairs.into_iter().map(|pair| line.number.has(pair)));
            all_b.extend(b.into_iter().map(|value| (is_step, line.number.has(value))));
            all_e.extend(e.into_iter().map(|value| (is_step, line.number.has(value))));
        }
        stated.append(&mut of_parts);
        // The pairs before a total are its parts.
        if let Some(first) = totals.first().map(|total: &Placed<Counts>| total.line) {
            stated.retain(|pair: &Placed<Counts>| pair.line > first);
            stated.extend(totals);
        }
        let [all_b, all_e] = [all_b, all_e].map(outside_steps);
        // Each value is paired with the other's last, so that any two that differ are two answers.
        if let Some((b, e)) = all_b.last().zip(all_e.last()) {
            stated.extend(all_b.iter().map(|b| b.line.has(Counts::new(b.value, e.value))));
            stated.extend(all_e.iter().map(|e| e.line.has(Counts::new(b.value, e.value))));
        }
        if stated.is_empty() {
            self.is_guess = beside_steps.len() > 1;
            stated.extend(beside_steps.pop());
        }
        if stated.is_empty() { Err(self.lacks("pair of numbers `(b,e)`")) } else { Ok(stated) }
    }
}

/// `2 or 3` and `2/3`.
fn offers_a_second_number(tokens: &Tokens) -> bool {
    tokens.windows(2).any(|two| matches!(two[0].1, "or" | "/") && number(two[1].1).is_some())
}

/// `at least (2,3)` and `(2,3) or so`.
fn is_estimate(tokens: &Tokens) -> bool {
    tokens.windows(3).any(|three| match [three[0].1, three[1].1, three[2].1] {
        [end, "or", "so" | "more" | "less" | "fewer" | "thereabouts"] => {
            matches!(end, ")" | ",") || number(end).is_some()
        }
        [before, "(", first] => {
            (BOUNDS.contains(&before) || says(before, &BOUNDS)) && number(first).is_some()
        }
        _ => false,
    })
}

/// A running count beside the steps ends in the answer.
fn outside_steps(values: Vec<(bool, Placed<u128>)>) -> Vec<Placed<u128>> {
    let outside: Vec<_> =
        values.iter().filter(|(is_step, _)| !is_step).map(|(_, value)| *value).collect();
    if outside.is_empty() {
        Vec::from_iter(values.last().map(|(_, value)| *value))
    } else {
        outside
    }
}

fn number(token: &str) -> Option<u128> {
    token.trim_end_matches('?').parse().ok()
}

fn numbers_in(line: &Line) -> Vec<(Standing, u128)> {
    let tokens: Vec<_> = tokens(&line.text).collect();
    let word = |place: Option<usize>| {
        place
            .and_then(|place| tokens.get(place))
            .map_or(String::new(), |(_, word)| word.to_lowercase())
    };
    let is_working = line.text.contains(['→', '↠', 'λ', '\\']);
    let speaks_of_a_total = says(&line.text, &["total", "altogether"]);
    let standing = |place: usize| {
        let (at, before) = (tokens[place].0, word(place.checked_sub(1)));
        let spelt = NUMBER_WORDS
            .iter()
            .position(|own| *own == word(Some(place)))
            .map(|value| value as u128);
        let value = number(tokens[place].1).or(spelt)?;
        let after: Vec<_> = (1..=3).map(|ahead| word(Some(place + ahead))).collect();
        let noun = after.iter().find(|word| !matches!(word.as_str(), "β" | "beta" | "-"));
        let counts =
            noun.is_some_and(|noun| noun.starts_with("step") || noun.starts_with("reduction"));
        let is_part = before == "+"
            || after[0] == "+"
            || matches!(&*before, "step" | "exercise" | "line" | "e");
        let is_pairs_end =
            before == "," && after[0] == ")" || before == "=" && word(place.checked_sub(2)) == "e";
        let is_alone = before.is_empty()
            && (matches!(&*after[0], "" | "." | "," | "(" | "/")
                || line.text[at + tokens[place].1.len()..].starts_with("  "));
        let is_total = says(near_before(&line.text, at), &TOTALS)
            || is_working && CONCLUSIONS.contains(&&*before)
            || counts && speaks_of_a_total;
        if is_part
            || is_pairs_end
            || denies(near_before(&line.text, at))
            || is_working && !counts && !is_total
        {
            None
        } else if is_alone && !is_working || is_total {
            Some((Standing::Total, value))
        } else if counts
            || before.is_empty() && spelt.is_none()
            || matches!(&*before, "=" | ":" | "(")
        {
            Some((Standing::Counted, value))
        } else {
            spelt.is_none().then_some((Standing::Mentioned, value))
        }
    };
    (0..tokens.len()).filter_map(standing).collect()
}

fn pairs_in(line: &Line, tokens: &Tokens) -> Vec<Counts> {
    let texts: Vec<_> = tokens.iter().map(|(_, text)| *text).collect();
    let is_filler = |text: &&&str| {
        matches!(**text, "," | ";" | "." | "and" | "(" | ")" | "=" | "b" | "e" | ":")
    };
    let is_label =
        |text: &&&str| text.len() > 2 && text.chars().all(char::is_alphabetic) && **text != "not";
    if let [b, e] =
        texts.iter().skip_while(is_label).filter(|text| !is_filler(text)).collect::<Vec<_>>()[..]
        && !texts.contains(&"=")
        && !line.text.contains(&format!("{b}.{e}"))
        && texts.iter().all(|text| !matches!(*text, "b" | "e"))
    {
        return Vec::from_iter(number(b).zip(number(e)).map(|(b, e)| Counts::new(b, e)));
    }
    let pair = |start: usize| {
        let ["(" | "<" | "⟨" | "[" | "=", b, "," | ";", e, rest @ ..] = &texts[start..] else {
            return None;
        };
        let rest = match rest {
            [")" | ">" | "⟩" | "]", rest @ ..] => rest,
            [] | ["."] => rest,
            _ => return None,
        };
        let is_summand = rest.first() == Some(&"+") || start > 0 && texts[start - 1] == "+";
        // In `(e,b) = (3,2)` the order is the writer's own.
        let is_swapped = texts[..start].ends_with(&["(", "e", ",", "b", ")", "="]);
        let (b, e) = if is_swapped { (e, b) } else { (b, e) };
        (!is_summand && !denies(near_before(&line.text, tokens[start].0)))
            .then_some(Counts::new(number(b)?, number(e)?))
    };
    (0..texts.len()).filter_map(pair).collect()
}

/// Each `2` of `b = 2`, `b: 2`, `b is 2` or `b = 1 + 1 = 2`.
fn values_of(name: &str, line: &Line, tokens: &Tokens) -> Vec<u128> {
    const LONGEST_SUM: usize = 200;
    let value = |start: usize| {
        let [(at, own), (_, "=" | ":" | "is"), rest @ ..] = &tokens[start..] else { return None };
        let is_in_sum = start > 0 && tokens[start - 1].1 == "+";
        if !own.eq_ignore_ascii_case(name) || is_in_sum || denies(near_before(&line.text, *at)) {
            return None;
        }
        let is_other = |text: &str| matches!(text, "b" | "e");
        let chain = rest.iter().take(LONGEST_SUM).map(|(_, text)| *text);
        let mut chain: Vec<_> = chain
            .take_while(|text| {
                number(text).is_some() || matches!(*text, "+" | "=") || is_other(text)
            })
            .collect();
        // `b = e = 2` gives both, and in `b = 2 e = 3` the `e` starts anew.
        if let Some(first) = chain.iter().position(|text| number(text).is_some()) {
            chain.truncate(
                chain[first..]
                    .iter()
                    .position(|text| is_other(text))
                    .map_or(chain.len(), |end| first + end),
            );
        }
        let last = chain.rsplit(|text| *text == "=").next()?;
        let summands = last.split(|text| *text == "+");
        summands
            .map(|summand| summand.first().and_then(|text| number(text)))
            .try_fold(0u128, |sum, one| sum.checked_add(one?))
    };
    (0..tokens.len()).filter_map(value).collect()
}
