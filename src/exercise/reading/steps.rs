//! Reads reduction sequences.

use rustc_hash::FxHashSet;

use super::arrows::{
    is_unfinished, relations, starts_with_arrow, starts_with_relation, without_last_relation,
};
use super::fair_copy::{Claims, FairCopy};
use super::formulas::Formula;
use super::line::Line;
use super::words::{HEDGES, Vocabulary, definition, denies, ends_with, says};
use super::{Doubt, LineNumber, Placed, Reading, Unread};
use crate::check::{Claim, Question, WrittenSequence};
use crate::syntax::first_word;

/// Words after which a sentence gives the next term.
const CUES: [&str; 8] = ["to", "gives", "giving", "get", "becomes", "yields", "obtain", "then"];
const RESULTS: [&str; 5] = ["answer", "result", "form", "nf", "solution"];

/// Collects the formulas that are a part of some sequence.
struct Collector<'c> {
    vocabulary: &'c Vocabulary<'c>,
    copy: FairCopy,
    /// Whether some step stands outside the sentences.
    has_displayed_steps: bool,
    /// The last formula that was taken, with the indentation of its line.
    last: Option<(String, usize)>,
    /// A name that was defined last. Steps that follow it start from it.
    label: Option<String>,
    /// The terms that sentences call the result.
    results: Vec<Placed<String>>,
    /// Where the equation that was to be shown stands once more.
    restated: Option<LineNumber>,
    has_start: bool,
    has_steps: bool,
    /// Whether the line above was all prose, as a heading is.
    follows_prose: bool,
}

impl Reading<'_> {
    /// Each claim is a sequence. One that starts with an arrow starts from the question's term.
    pub fn steps(&mut self, checker: &Question) -> Result<Claims, Unread> {
        let copy = match self.json() {
            Some(copy) => copy,
            None => self.copy_steps()?,
        };
        let claims = self.claims(copy, checker)?;
        if claims.sequences().next().is_none() {
            return Err(self.lacks("reduction"));
        }
        self.refuse_lone_terms(&claims)?;
        for WrittenSequence { sequence, start_span, .. } in claims.sequences() {
            self.note_strangers(claims.line(start_span), &sequence.start);
            for step in &sequence.steps {
                self.note_strangers(claims.line(&step.term_span), &step.term);
            }
        }
        Ok(claims)
    }

    fn copy_steps(&mut self) -> Result<FairCopy, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let cut: Vec<_> = lines.iter().map(|line| self.formulas(line, &vocabulary)).collect();
        let mut collector = Collector {
            vocabulary: &vocabulary,
            copy: FairCopy::default(),
            has_displayed_steps: cut
                .iter()
                .flatten()
                .any(|one| one.is_displayed() && one.has_arrow()),
            last: None,
            label: None,
            results: Vec::new(),
            restated: None,
            has_start: false,
            has_steps: false,
            follows_prose: false,
        };
        collector.copy.push(self.answer.first_line, "");
        for (line, formulas) in lines.iter().zip(&cut) {
            let mut taken = Vec::new();
            if !line.text.contains('⊢') {
                for (place, formula) in formulas.iter().enumerate() {
                    let goes_on = !taken.is_empty() && starts_with_relation(formula.text);
                    let is_backwards = self.problem.plain.contains("==")
                        && ["←", "<-"].iter().any(|arrow| formula.before.trim().starts_with(arrow));
                    if is_backwards && collector.take_backwards(self, line, formula)
                        || collector.take(self, line, formula, formulas.get(place + 1), goes_on)
                    {
                        taken.push(formula.text);
                    }
                }
            }
            self.set_aside_around(line, &taken);
            collector.follows_prose = taken.is_empty();
            if !line.comment.is_empty() {
                collector.copy.push(line.number, &line.comment);
            }
        }
        // The equation alone was read, and shows nothing.
        if let Some(line) = collector.restated
            && !collector.has_start
        {
            collector.copy.push(line, sides(&self.problem.plain)[0]);
        }
        collector.results.iter().for_each(|result| collector.copy.push(result.line, &result.value));
        Ok(collector.copy)
    }

    /// Beside steps, a term alone may repeat one of them. Nobody can tell what any other is for.
    fn refuse_lone_terms(&self, claims: &Claims) -> Result<(), Unread> {
        let is_lone = |written: &&WrittenSequence| written.sequence.steps.is_empty();
        let joined = claims.sequences().filter(|written| !is_lone(written));
        let known: FxHashSet<_> = joined.flat_map(|written| written.sequence.terms()).collect();
        let stray = claims.sequences().filter(is_lone).find(|written| {
            let term = &written.sequence.start;
            !known.is_empty()
                && !known.contains(term)
                && *term != self.problem.term
                && !written.is_equation()
        });
        stray.map_or(Ok(()), |written| {
            Err(claims
                .line(&written.start_span)
                .unread("no arrow joins this term to another, and no step leads to it"))
        })
    }
}

impl Claims {
    pub fn sequences(&self) -> impl Iterator<Item = &WrittenSequence> {
        self.all.iter().filter_map(|claim| match claim {
            Claim::Sequence(written) => Some(written),
            Claim::Derivation(_) => None,
        })
    }
}

impl Collector<'_> {
    /// Whether the formula is taken. `goes_on` says that it continues one on the same line.
    fn take(
        &mut self,
        reading: &mut Reading,
        line: &Line,
        formula: &Formula,
        next: Option<&Formula>,
        goes_on: bool,
    ) -> bool {
        let (mut text, number) = (formula.text, line.number);
        if let Some(finished) = without_last_relation(text)
            && next.is_none()
            && formula.after.contains(char::is_alphabetic)
            && reading.takes(Doubt::Dangling, number)
        {
            text = finished;
        }
        let is_alone = formula.is_first
            && !formula.before.contains(char::is_alphabetic)
            && !formula.after.contains(char::is_alphabetic);
        if self.last.as_ref().is_some_and(|(last, _)| is_unfinished(last)) {
            if !formula.is_displayed() && formula.is_first {
                return false;
            }
            let whole = self.last.take().map(|(last, indent)| (format!("{last} {text}"), indent));
            self.copy.push(number, &format!("    {text}"));
            self.last = whole.map(|(whole, indent)| {
                (if is_unfinished(&whole) { whole } else { text.into() }, indent)
            });
            return true;
        }
        if is_arithmetic(formula) || is_disowned(formula) && reading.takes(Doubt::Quoted, number) {
            return false;
        } else if restates(text, &reading.problem.plain) {
            self.restated = Some(number);
            return false;
        }
        if let Some((name, rest)) =
            definition(text).filter(|(name, _)| !self.vocabulary.is_given(name))
        {
            return (formula.is_first || ends_with(formula.before, &["and", "where", "let"]))
                && self.define(reading, line, name, rest);
        }
        let has_relation = relations(text).next().is_some();
        let is_cued = |formula: &Formula| ends_with(formula.before, &CUES) && !formula.has_arrow();
        if has_relation
            && (formula.is_displayed() && (formula.is_first || formula.has_arrow()) || goes_on)
        {
            let is_remark =
                !formula.has_arrow() && !starts_with_relation(text) && !formula.is_set_off();
            if !is_remark {
                self.push_steps(reading, line, formula, text);
            }
            return !is_remark;
        }
        if formula.has_arrow() || is_cued(formula) || next.is_some_and(is_cued) && !has_relation {
            let counts = !denies(formula.before)
                && (!self.has_displayed_steps || reading.takes(Doubt::Sentences, number))
                && (formula.has_arrow() || !reading.takes(Doubt::Cues, number));
            if counts {
                reading.is_guess |= !formula.has_arrow();
                let arrow = if is_cued(formula) && self.has_start { "→ " } else { "" };
                self.push_steps(reading, line, formula, &format!("{arrow}{text}"));
            }
            return counts;
        }
        if says(formula.before, &RESULTS)
            && ends_with(formula.before, &["is"])
            && !denies(formula.before)
            && formula.is_set_off()
            && !has_relation
        {
            self.results.push(number.has(text.into()));
            return true;
        }
        if !formula.is_first || !formula.is_displayed() || !formula.is_set_off() {
            return false;
        }
        let is_indented = self.last.as_ref().is_some_and(|(_, indent)| line.indent > *indent);
        let question = &reading.problem.plain;
        if question.contains("==") && sides(question).iter().any(|side| bare(side) == bare(text)) {
            self.push_steps(reading, line, formula, text);
        } else if is_alone && is_indented && !reading.takes(Doubt::Indent, number) {
            self.copy.push(number, &format!("    {text}"));
        } else if !says(formula.before, &RESULTS) && self.may_lack_an_arrow(reading, number) {
            self.push_steps(reading, line, formula, &format!("→ {text}"));
        } else if is_alone
            || says(formula.before, &RESULTS)
            || !self.has_steps && (!self.has_start || !reading.takes(Doubt::Labelled, number))
        {
            self.push_steps(reading, line, formula, text);
        } else {
            return false;
        }
        true
    }

    /// Whether a term alone follows from the one above it, or from the question's if there is none.
    fn may_lack_an_arrow(&self, reading: &mut Reading, line: LineNumber) -> bool {
        if self.has_start {
            reading.takes(Doubt::Arrows, line)
        } else {
            reading.taken.has(Doubt::Arrows) && reading.takes(Doubt::Start, line)
        }
    }

    /// In `t → u ← v`, this is `v`.
    fn take_backwards(&mut self, reading: &Reading, line: &Line, formula: &Formula) -> bool {
        let Some((last, _)) = self.last.take() else { return false };
        let after_sign = relations(&last)
            .last()
            .map_or(0, |(at, _)| last[at..].find(' ').map_or(last.len(), |gap| at + gap));
        let from = formula.text.trim_start_matches("β ");
        self.push(reading, line.number, line.indent, &format!("{from} → {}", &last[after_sign..]));
        self.last = Some((from.into(), line.indent));
        true
    }

    /// `t = I !y → …` defines `t`, and then starts from it.
    fn define(&mut self, reading: &mut Reading, line: &Line, name: &str, rest: &str) -> bool {
        let end = relations(rest).next().map_or(rest.len(), |(at, _)| at);
        self.copy.push(line.number, &format!("{name} = {}", &rest[..end]));
        self.last = Some((rest[..end].trim_end().into(), line.indent));
        self.label = Some(name.into());
        if end < rest.len() {
            self.push(reading, line.number, line.indent, &rest[end..]);
        }
        true
    }

    /// Whether steps that start with an arrow have a label or a heading, or are a second chain on one line.
    fn may_start_anew(&self, formula: &Formula, text: &str) -> bool {
        if !(self.has_steps && formula.is_first && starts_with_arrow(text)) {
            return false;
        }
        let is_chain = |text: &str| relations(text).nth(1).is_some();
        let has_title = self.follows_prose || formula.before.contains(char::is_alphabetic);
        has_title || is_chain(text) && self.last.as_ref().is_some_and(|(last, _)| is_chain(last))
    }

    fn push_steps(&mut self, reading: &mut Reading, line: &Line, formula: &Formula, text: &str) {
        if self.may_start_anew(formula, text) && reading.takes(Doubt::Restart, line.number) {
            self.has_start = false;
        }
        let reason = format!("{} {} {}", formula.before, formula.after, line.comment);
        if (text.contains("→b ") || text.contains("→B ")) && reading.takes(Doubt::Beta, line.number)
        {
            return self.push(
                reading,
                line.number,
                line.indent,
                &text.replace("→b ", "→β ").replace("→B ", "→β "),
            );
        } else if says(&reason, &["β", "beta"])
            && text.contains("→ ")
            && reading.takes(Doubt::Beta, line.number)
        {
            return self.push(reading, line.number, line.indent, &text.replace("→ ", "→β "));
        }
        let is_renaming = says(
            &reason,
            &["α", "alpha", "rename", "renaming", "unfold", "unfolding", "definition", "def"],
        );
        match text.rsplit_once("→ ") {
            Some((from, to)) if is_renaming && reading.takes(Doubt::Same, line.number) => {
                self.push(reading, line.number, line.indent, &format!("{from}→α {to}"))
            }
            _ => self.push(reading, line.number, line.indent, text),
        }
    }

    fn push(&mut self, reading: &Reading, line: LineNumber, indent: usize, text: &str) {
        let label = self.label.take();
        if starts_with_relation(text) && (label.is_some() || !self.has_start) {
            self.copy.push(line, label.as_deref().unwrap_or(sides(&reading.problem.plain)[0]));
        }
        // `2 = λf.λx.f (f x)` unfolds a numeral, and defines nothing.
        let numeral = first_word(text);
        if numeral.parse::<u64>().is_ok() && text[numeral.len()..].trim_start().starts_with('=') {
            self.copy.push(line, &format!("({numeral}){}", &text[numeral.len()..]));
        } else {
            self.copy.push(line, text);
        }
        self.has_start = true;
        self.has_steps |= relations(text).next().is_some();
        self.last = Some((text.into(), indent));
    }
}

/// The two sides of a question `t == u`. A term is both of its own.
fn sides(question: &str) -> [&str; 2] {
    question.split_once("==").map_or([question; 2], |(left, right)| [left.trim(), right.trim()])
}

/// Without spaces, and with one sign for each equality and for `λ`.
fn bare(text: &str) -> String {
    let text = ["=β", "=_β", "==", "≡"]
        .iter()
        .fold(text.replace('\\', "λ"), |text, sign| text.replace(sign, "="));
    text.split_whitespace().collect()
}

/// Whether the formula is the equation that was to be shown.
fn restates(formula: &str, question: &str) -> bool {
    let [left, right] = sides(question);
    question.contains("==")
        && [question.to_owned(), format!("{right} = {left}")]
            .iter()
            .any(|asked| bare(asked) == bare(formula))
}

/// Whether the prose beside some steps calls them a mistake. "Sorry if this is wrong" still claims them.
fn is_disowned(formula: &Formula) -> bool {
    const FAULTS: [&str; 7] =
        ["mistake", "wrong", "wrongly", "error", "incorrect", "naive", "naively"];
    const DOUBTS: [&str; 9] =
        ["if", "unless", "hope", "hopefully", "sorry", "may", "might", "could", "probably"];
    const DENIALS: [&str; 6] = ["no", "not", "isn't", "nothing", "without", "corrected"];
    let has = |words: &[&str]| says(formula.before, words) || says(formula.after, words);
    formula.has_arrow() && has(&FAULTS) && !has(&DOUBTS) && !has(&HEDGES) && !has(&DENIALS)
}

/// Whether it counts the steps, as `b = 2` and `(b,e) = (2,3)` do.
fn is_arithmetic(formula: &Formula) -> bool {
    let is_count = |(name, value): (&str, &str)| {
        matches!(name, "b" | "e" | "s") && value.starts_with(|c: char| c.is_ascii_digit())
    };
    !formula.has_arrow()
        && (formula.text.contains([',', '+']) || definition(formula.text).is_some_and(is_count))
}
