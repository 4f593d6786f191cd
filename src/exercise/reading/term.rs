//! Reads an answer that is one term.

use super::arrows::{is_unfinished, relations, starts_with_relation};
use super::formulas::Formula;
use super::line::Line;
use super::words::{HEDGES, Vocabulary, definition, denies, ends_with, says};
use super::{Doubt, LineNumber, Placed, Reading, Unread};
use crate::syntax::{
    Definition, Diagnostic, Form, Reader, Scope, Snippet, after_rec, first_word, tokens,
};
use crate::term::{Calculus, Name, Term};

const MOST_DEFINITIONS: usize = 100;

/// Words after which a sentence gives its answer.
#[rustfmt::skip]
const CUES: [&str; 14] = [
    "is", "be", "get", "gives", "take", "choose", "obtain", "yields", "becomes", "to", "answer", "term", "example", "try",
];

/// A term with its text, in which letters that are variables stand apart.
pub(crate) struct Spelt {
    pub term: Term,
    pub text: String,
}

impl Spelt {
    /// Whether it has a substitution that is no term, and that was carried out only as it was read.
    pub fn leaves_a_substitution(&self, calculus: Calculus) -> bool {
        self.text.contains('{') || !calculus.has_substitutions() && self.text.contains('[')
    }
}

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

#[derive(Clone)]
struct Offer {
    line: LineNumber,
    indent: usize,
    standing: Standing,
    text: String,
    /// Whether words follow it that lead to more mathematics, as in `if p then q`.
    is_cut_short: bool,
}

impl<'r> Reading<'r> {
    /// The terms that are given as the answer. `is_working` tells those that only lead up to it.
    pub fn terms(
        &mut self,
        scope: &Scope,
        is_working: impl Fn(&Term) -> bool,
    ) -> Result<Vec<Placed<Term>>, Unread> {
        let terms = self.spelt_terms(scope, |spelt| is_working(&spelt.term))?;
        Ok(terms.into_iter().map(|spelt| spelt.line.has(spelt.value.term)).collect())
    }

    /// The same, with how each is written.
    pub fn spelt_terms(
        &mut self,
        scope: &Scope,
        is_working: impl Fn(&Spelt) -> bool,
    ) -> Result<Vec<Placed<Spelt>>, Unread> {
        let (offers, vocabulary) = self.offers()?;
        let mut reader = Reader::new(scope.clone(), self.problem.limits).with_names(self.names);
        let offers = self.without_definitions(offers, &vocabulary, &mut reader)?;
        let is_in_words = |offer: &&Offer| offer.standing != Standing::Displayed;
        let conclusion = offers.last().filter(is_in_words).cloned();
        let mut terms = Vec::new();
        for offer in self.plainest(offers) {
            self.read_chain(&offer, &vocabulary, &mut reader, &is_working, &mut terms)?;
        }
        // Lines of working may lead up to a sentence with the answer.
        if let Some(offer) = conclusion
            && terms.iter().all(|term| is_working(&term.value))
            && (offer.standing == Standing::Announced || offer.text.contains('='))
        {
            self.read_chain(&offer, &vocabulary, &mut reader, &is_working, &mut terms)?;
        }
        if terms.iter().any(|term| !is_working(&term.value)) {
            terms.retain(|term| !is_working(&term.value));
        }
        terms.iter().for_each(|term| self.note_strangers(term.line, &term.value.term));
        if terms.is_empty() { Err(self.lacks("term")) } else { Ok(terms) }
    }

    /// All the terms that it gives, in a list or in sentences. Of `t → u`, only `t` counts.
    pub fn listed_terms(&mut self, scope: &Scope) -> Result<Placed<Vec<Term>>, Unread> {
        let (mut offers, _) = self.offers()?;
        let mut reader = Reader::new(scope.clone(), self.problem.limits).with_names(self.names);
        // A count, or a word alone, is no part of a term.
        offers.retain(|offer| first_word(&offer.text) != offer.text);
        let is_displayed = |offer: &&Offer| offer.standing == Standing::Displayed;
        if let Some(in_words) = offers.iter().find(|offer| !is_displayed(offer))
            && offers.iter().filter(is_displayed).count() > 1
            && !self.takes(Doubt::Sentences, in_words.line)
        {
            offers.retain(|offer| offer.standing == Standing::Displayed);
        }
        let Placed { line, value: text } = self.whole();
        if ["whole term", "entire term", "term itself"].iter().any(|name| text.contains(name))
            && self.takes(Doubt::WholeTerm, line)
        {
            let (standing, text) = (Standing::Announced, self.problem.plain.clone());
            offers.push(Offer { line, indent: 0, standing, text, is_cut_short: false });
        }
        let line = offers.first().ok_or_else(|| self.lacks("term"))?.line;
        self.take_back(offers.iter().map(|offer| offer.line));
        let read = |offer: &Offer| {
            let text = definition(&offer.text).map_or(&*offer.text, |(_, body)| body);
            let end = relations(text).next().map_or(text.len(), |(at, _)| at);
            reader
                .lone_term(Snippet::whole(text[..end].trim()))
                .map_err(|error| offer.line.refuses(error))
        };
        Ok(line.has(offers.iter().map(read).collect::<Result<_, _>>()?))
    }

    /// Each term that the answer defines as `name`, or else gives alone. `scope` may have that name, and the answer may not use it.
    pub fn defined(&mut self, name: Name, scope: &Scope) -> Result<Vec<Placed<Term>>, Unread> {
        self.mends_capitals = true;
        let (known, (offers, _)) = (self.aside.len(), self.offers()?);
        let all: Vec<_> =
            offers.iter().map(|offer| (offer.line, as_definition(&offer.text, scope))).collect();
        let mut unknown = scope.clone();
        unknown.define(Definition::made(name, &Term::free(name), Form::Other));
        let own_names = || all.iter().filter_map(|(_, found)| Some(found.as_ref()?.0));
        let miscased = own_names().find(|own| own.as_str().eq_ignore_ascii_case(name.as_str()));
        let Some(answer) = own_names().find(|&own| own == name).or(miscased) else {
            self.aside.truncate(known);
            return self.terms(&unknown, |_| false);
        };
        let mut reader = Reader::new(unknown, self.problem.limits).with_names(self.names);
        let (mut terms, mut waiting) = (Vec::new(), Vec::new());
        for ((line, found), offer) in all.into_iter().zip(&offers) {
            match found {
                Some((own, text)) => {
                    self.is_guess |= own == answer && offer.is_cut_short;
                    waiting.push((line, own, text));
                }
                None => self.set_aside(line, &offer.text),
            }
        }
        // A helper may follow its user, after a "where".
        while !waiting.is_empty() {
            let is_ready = |(_, own, text): &(_, Name, String)| {
                let is_awaited = |word| {
                    waiting.iter().any(|(_, other, _)| other != own && other.as_str() == word)
                };
                !tokens(text).any(|(_, word)| is_awaited(word))
            };
            let (line, own, text) = waiting
                .remove(waiting.iter().take(MOST_DEFINITIONS).position(is_ready).unwrap_or(0));
            reader.statement(Snippet::whole(&text)).map_err(|error| line.refuses(error))?;
            let defined = reader.scope().lookup(own).and_then(|definition| definition.term.clone());
            if let Some(term) = defined
                && own == answer
            {
                self.note_strangers(line, &term);
                terms.push(line.has(term));
            }
            if waiting.len() > MOST_DEFINITIONS {
                return Err(
                    line.unread(format!("there are more than {MOST_DEFINITIONS} definitions"))
                );
            }
        }
        Ok(terms)
    }

    fn offers(&mut self) -> Result<(Vec<Offer>, Vocabulary<'r>), Unread> {
        let (lines, vocabulary) = self.lines()?;
        let mut offers = Vec::new();
        for line in &lines {
            self.collect_offers(line, &vocabulary, &mut offers);
        }
        Ok((offers, vocabulary))
    }

    fn collect_offers(&mut self, line: &Line, vocabulary: &Vocabulary, offers: &mut Vec<Offer>) {
        let offer = |standing, text: &str| Offer {
            line: line.number,
            indent: line.indent,
            standing,
            text: text.trim().into(),
            is_cut_short: false,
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
                _ => {
                    let is_cut_short = says(formula.after, &["then", "else"]);
                    offers.push(Offer { is_cut_short, ..offer(standing, text) });
                }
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
        if let Some(longest) = offers.iter().map(|offer| offer.text.clone()).max_by_key(String::len)
            && best != Standing::Displayed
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
        is_working: &impl Fn(&Spelt) -> bool,
        terms: &mut Vec<Placed<Spelt>>,
    ) -> Result<(), Unread> {
        let mut read = |text: &str| -> Result<Spelt, Diagnostic> {
            let snippet = Snippet::whole(text.trim());
            Ok(Spelt { term: reader.lone_term(snippet)?, text: reader.spaced(snippet) })
        };
        let mut start = 0;
        for (at, sign) in relations(&offer.text) {
            let part = offer.text[start.min(at)..at].trim().trim_end_matches(':');
            let is_label =
                first_word(part) == part.trim_end() && !vocabulary.is_given(part.trim_end());
            let is_answer =
                |spelt: &Spelt| !is_working(spelt) && self.stranger_in(&spelt.term).is_none();
            let earlier = read(part).ok().filter(|spelt| !is_label && is_answer(spelt));
            terms.extend(earlier.map(|term| offer.line.has(term)));
            let after = offer.text[at + sign.len_utf8()..].trim_start_matches('=');
            let labelled = ["α ", "_α "].iter().find_map(|label| after.strip_prefix(label));
            start = offer.text.len() - labelled.unwrap_or(after).len();
        }
        let last = read(&offer.text[start..]).map_err(|error| offer.line.refuses(error))?;
        terms.push(offer.line.has(last));
        Ok(())
    }
}

/// The name that the formula defines, and its definition as a file would have it. `F x y = t` is `F = λx y.t`.
fn as_definition(formula: &str, scope: &Scope) -> Option<(Name, String)> {
    let mut signs = relations(formula);
    let (at, sign) = signs.next().filter(|(_, sign)| "=≡".contains(*sign))?;
    let body = &formula[at + sign.len_utf8()..signs.next().map_or(formula.len(), |(end, _)| end)];
    let head = formula[..at].trim_end_matches(':');
    let (keyword, head) = after_rec(head).map_or(("", head), |rest| ("rec ", rest));
    let words: Vec<_> = head.split_whitespace().collect();
    let (name, parameters) = words.split_first()?;
    let is_name = |word: &str| first_word(word) == word && word.starts_with(char::is_alphabetic);
    let is_parameter = |word: &&str| is_name(word) && scope.lookup(Name::new(word)).is_none();
    if !is_name(name) || !parameters.iter().all(is_parameter) || body.starts_with(['=', 'β']) {
        return None;
    }
    let binders =
        if parameters.is_empty() { String::new() } else { format!("λ{}.", parameters.join(" ")) };
    Some((Name::new(name), format!("{keyword}{name} = {binders}{body}")))
}

/// `None` for a word that a sentence only speaks of.
fn standing(formula: &Formula, is_hedged: bool) -> Option<Standing> {
    let is_one_word = first_word(formula.text) == formula.text;
    let is_type = formula.text.starts_with('[')
        && formula.text.ends_with(|c| c != ')')
        && !formula.text.contains('=')
        || ends_with(formula.before, &["type"]);
    let is_announced = ends_with(formula.before, &CUES) || formula.before.trim_end().ends_with(':');
    let is_beside_a_hedge = ends_with(formula.before, &HEDGES);
    if is_type {
        None
    } else if formula.is_displayed() && formula.is_set_off() && (formula.is_first || !is_one_word)
        || is_hedged && (!is_one_word || formula.is_set_off() && is_beside_a_hedge)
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
