//! Reads an answer that is one term.

use super::arrows::{is_unfinished, relations, starts_with_relation};
use super::formulas::Formula;
use super::line::Line;
use super::words::{Vocabulary, definition, denies, ends_with, says};
use super::{Doubt, LineNumber, Placed, Reading, Unread};
use crate::syntax::{Diagnostic, Reader, Scope, Snippet, first_word, tokens};
use crate::term::Term;

/// Words after which a sentence gives its answer.
#[rustfmt::skip]
const CUES: [&str; 14] = [
    "is", "be", "get", "gives", "take", "choose", "obtain", "yields", "becomes", "to", "answer", "term", "example", "try",
];
/// With one of these, a sentence offers a second answer.
const HEDGES: [&str; 7] =
    ["or", "maybe", "perhaps", "either", "alternatively", "otherwise", "possibly"];

/// How plainly a formula is given as the answer, the plainest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Displayed,
    /// A sentence says that it is the answer.
    Announced,
    /// It stands with a type, as it would in a derivation.
    Typed,
    Mentioned,
}

struct Offer {
    line: LineNumber,
    indent: usize,
    standing: Standing,
    text: String,
}

impl Reading<'_> {
    /// The terms that are given as the answer. `is_working` tells those that only lead up to it.
    pub fn terms(
        &mut self,
        scope: &Scope,
        is_working: impl Fn(&Term) -> bool,
    ) -> Result<Vec<Placed<Term>>, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let mut offers = Vec::new();
        for line in &lines {
            self.collect_offers(line, &vocabulary, &mut offers);
        }
        let mut reader = Reader::new(scope.clone(), self.problem.limits).with_names(self.names);
        let offers = self.without_definitions(offers, &vocabulary, &mut reader)?;
        let mut terms = Vec::new();
        for offer in self.plainest(offers) {
            self.read_chain(&offer, &vocabulary, &mut reader, &is_working, &mut terms)?;
        }
        if terms.iter().any(|term| !is_working(&term.value)) {
            terms.retain(|term| !is_working(&term.value));
        }
        if terms.is_empty() { Err(self.lacks("term")) } else { Ok(terms) }
    }

    fn collect_offers(&mut self, line: &Line, vocabulary: &Vocabulary, offers: &mut Vec<Offer>) {
        let offer = |standing, text: &str| Offer {
            line: line.number,
            indent: line.indent,
            standing,
            text: text.trim().into(),
        };
        if let Some((_, subject)) = line.text.split_once('⊢') {
            let term = without_type(subject).unwrap_or(subject);
            offers.extend((term.trim() != "?").then(|| offer(Standing::Typed, term)));
            return self.set_aside_around(line, &[term]);
        }
        let formulas = self.formulas(line, vocabulary);
        let mut prose = formulas.iter().flat_map(|formula| [formula.before, formula.after]);
        let is_hedged = prose.any(|prose| says(prose, &HEDGES));
        let mut taken = Vec::new();
        for formula in formulas.iter().filter(|formula| !denies(formula.before)) {
            let Some(standing) = standing(formula, is_hedged) else { continue };
            let (standing, text) = match without_type(formula.text) {
                Some(term) => (standing.max(Standing::Typed), term),
                None => (standing, formula.text),
            };
            let is_indented = |last: &Offer| line.indent > last.indent && formula.text == line.text;
            match offers.last_mut() {
                Some(last)
                    if is_unfinished(&last.text) && formula.is_first
                        || starts_with_relation(text)
                            && formula.is_first
                            && formula.before.is_empty()
                        || last.standing == Standing::Displayed
                            && is_indented(last)
                            && !self.takes(Doubt::Indent, line.number) =>
                {
                    last.text.extend([" ", text]);
                    last.standing = last.standing.min(standing);
                }
                _ => offers.push(offer(standing, text)),
            }
            if standing != Standing::Mentioned {
                taken.push(text);
            }
        }
        self.set_aside_around(line, &taken);
    }

    /// Makes each definition that another formula uses. Any other names the answer, as `t = …` does.
    fn without_definitions(
        &mut self,
        offers: Vec<Offer>,
        vocabulary: &Vocabulary,
        reader: &mut Reader,
    ) -> Result<Vec<Offer>, Unread> {
        let mut uses = rustc_hash::FxHashMap::<&str, usize>::default();
        for offer in &offers {
            let body = definition(&offer.text).map_or(&*offer.text, |(_, body)| body);
            tokens(body).for_each(|(_, word)| *uses.entry(word).or_default() += 1);
        }
        let mut is_definition = Vec::new();
        for (place, offer) in offers.iter().enumerate() {
            let is_one = definition(&offer.text).is_some_and(|(name, body)| {
                let is_needed = uses.contains_key(name)
                    && !self.problem.variables.iter().any(|one| one.as_str() == name);
                let is_reminder = vocabulary.is_given(name) && place + 1 < offers.len();
                (is_needed || is_reminder) && relations(body).next().is_none() && offers.len() > 1
            });
            if is_one {
                reader
                    .statement(Snippet::whole(&offer.text))
                    .map_err(|error| offer.line.refuses(error))?;
            }
            is_definition.push(is_one);
        }
        Ok(offers
            .into_iter()
            .zip(is_definition)
            .filter(|(_, is_one)| !is_one)
            .map(|(offer, _)| offer)
            .collect())
    }

    fn plainest(&mut self, mut offers: Vec<Offer>) -> Vec<Offer> {
        let Some(mut best) = offers.iter().map(|offer| offer.standing).min() else { return offers };
        let afterthought = offers.iter().rfind(|offer| offer.standing == Standing::Announced);
        if afterthought.is_some_and(|offer| {
            best == Standing::Displayed && self.takes(Doubt::Mention, offer.line)
        }) {
            best = Standing::Announced;
        }
        offers.retain(|offer| offer.standing == best);
        self.is_guess = best == Standing::Mentioned;
        // An argument for an answer speaks of its parts too.
        if let Some(longest) = offers
            .iter()
            .map(|offer| offer.text.clone())
            .max_by_key(String::len)
            .filter(|_| best != Standing::Displayed)
        {
            let is_part =
                |text: &str| text != longest && longest.contains(text.trim_matches(['(', ')']));
            offers.retain(|offer| !is_part(&offer.text));
        }
        offers
    }

    /// In `t = u ↦ v`, the last is the answer. One before it is an answer too if it is a term and no working.
    fn read_chain(
        &self,
        offer: &Offer,
        vocabulary: &Vocabulary,
        reader: &mut Reader,
        is_working: &impl Fn(&Term) -> bool,
        terms: &mut Vec<Placed<Term>>,
    ) -> Result<(), Unread> {
        let mut read = |text: &str| -> Result<Term, Diagnostic> {
            reader.lone_term(Snippet::whole(text.trim()))
        };
        let mut start = 0;
        for (at, sign) in relations(&offer.text) {
            let part = offer.text[start.min(at)..at].trim().trim_end_matches(':');
            let is_label =
                first_word(part) == part.trim_end() && !vocabulary.is_given(part.trim_end());
            let earlier = read(part).ok().filter(|term| !is_label && !is_working(term));
            terms.extend(earlier.map(|term| offer.line.has(term)));
            start =
                offer.text.len() - offer.text[at + sign.len_utf8()..].trim_start_matches('=').len();
        }
        let last = read(&offer.text[start..]).map_err(|error| offer.line.refuses(error))?;
        terms.push(offer.line.has(last));
        Ok(())
    }
}

/// `None` for a word that a sentence only speaks of.
fn standing(formula: &Formula, is_hedged: bool) -> Option<Standing> {
    let is_one_word = first_word(formula.text) == formula.text;
    let is_type = formula.text.starts_with('[')
        && formula.text.ends_with(|c| c != ')')
        && !formula.text.contains('=')
        || ends_with(formula.before, &["type"]);
    let is_announced = ends_with(formula.before, &CUES) || formula.before.trim_end().ends_with(':');
    if is_type {
        None
    } else if formula.is_displayed() && formula.is_set_off() && (formula.is_first || !is_one_word)
        || is_hedged && (!is_one_word || formula.is_set_off())
    {
        Some(Standing::Displayed)
    } else if is_announced && (!is_one_word || formula.is_set_off())
        || !is_one_word && (formula.is_displayed() || definition(formula.text).is_some())
    {
        Some(Standing::Announced)
    } else {
        (!is_one_word).then_some(Standing::Mentioned)
    }
}

/// The `t` of `t : σ`.
fn without_type(formula: &str) -> Option<&str> {
    let colon = formula
        .match_indices(':')
        .map(|(at, _)| at)
        .find(|&at| !formula[at + 1..].starts_with('='))?;
    Some(formula[..colon].trim())
}
