//! Reads an answer by its task's grammar, `grammars/answer.pest`.
//!
//! There is one reading, and it never asks whether anything is true. Whatever the grammar leaves
//! over, and any free name that the question does not know, makes the answer unreadable. The
//! reading then goes on without that end of its line, which gives the proposed mark.

mod derivation;
mod formula;
mod notation;
mod short;
mod steps;
mod terms;

use pest::iterators::Pairs;
use rustc_hash::FxHashSet;

pub(super) use self::derivation::Judgements;
use self::formula::Formula;
pub(super) use self::terms::Spelt;
use super::markup::COLUMN_GAP;
use super::{Answer, LineNumber, Placed, Problem};
use crate::export::clip;
use crate::limits::{Budget, Limit, Limits};
use crate::syntax::{
    Brackets, Diagnostic, Names, Reader, Rule, Scope, Severity, Snippet, encoding_fault,
    first_word, tokens,
};
use crate::term::{Name, Term};

/// No term that is written by hand has more nodes, and a hand-in may hold many terms.
const MOST_NODES: usize = 2_000_000;

/// The way through one answer.
pub(crate) struct Reading<'r> {
    pub problem: &'r Problem,
    budget: &'r mut Budget,
    formulas: Vec<Formula>,
    reader: Reader,
    /// The names that may be free in the answer.
    known: FxHashSet<Name>,
    pub allows_single_letters: bool,
    /// The first thing that was left over.
    pub(super) refusal: Option<Placed<String>>,
    /// All that was left over. An empty text stands for its whole line.
    pub(super) unread: Vec<Placed<String>>,
    /// What ended the reading early.
    pub(super) limit: Option<String>,
}

impl<'r> Reading<'r> {
    pub(super) fn new(problem: &'r Problem, answer: &Answer, budget: &'r mut Budget) -> Self {
        let mut reading = Self {
            problem,
            budget,
            formulas: Vec::new(),
            reader: Reader::new(problem.scope.clone(), problem.limits).with_names(problem.names),
            known: problem.variables.iter().copied().collect(),
            allows_single_letters: false,
            refusal: None,
            unread: Vec::new(),
            limit: None,
        };
        reading.know(&problem.plain);
        reading.gather(&answer.0);
        reading.read_with(&problem.scope);
        reading
    }

    /// The names in this text are in the question too.
    pub fn know(&mut self, text: &str) {
        self.known.extend(tokens(text).map(|(_, word)| Name::new(word)));
    }

    /// The answer's names mean what they do in this scope.
    pub fn read_with(&mut self, scope: &Scope) {
        let limits = self.problem.limits;
        let limits = Limits { max_size: limits.max_size.min(MOST_NODES), ..limits };
        self.reader = Reader::new(scope.clone(), limits).with_names(self.reader.names());
    }

    /// Takes the first line if it is `none`. All that follows it is then left over.
    pub(super) fn takes_none(&mut self) -> Option<LineNumber> {
        let first = self.formulas.first().filter(|_| !self.is_known(Name::new("none")))?;
        let (line, (_, word)) = (first.line(), tokens(&first.text).next()?);
        let rest = first.text[word.len()..].trim_start();
        if !word.eq_ignore_ascii_case("none") {
            return None;
        } else if !rest.is_empty() {
            self.refuse(line, left_over(rest));
        } else if let Some(next) = self.formulas.get(1) {
            self.refuse(next.line(), left_over(&next.text));
        }
        Some(line)
    }

    fn refuse(&mut self, line: LineNumber, why: String) {
        self.refuse_end_of(line, "", why);
    }

    fn refuse_end_of(&mut self, line: LineNumber, rest: &str, why: String) {
        self.unread.push(line.has(excerpt(rest).trim_end_matches('…').into()));
        if self.refusal.as_ref().is_none_or(|first| line < first.line) {
            self.refusal = Some(line.has(why));
        }
    }

    /// The first answer. Any other is refused.
    fn only<T>(&mut self, answers: Vec<Placed<T>>) -> Option<Placed<T>> {
        if let Some(second) = answers.get(1) {
            self.refuse(second.line, "this is a second answer".into());
        }
        answers.into_iter().next()
    }

    /// Parses each line by the rule, and has `read` make something of it. If `read` fails at a place,
    /// it gets the line again, up to that place. It may have been called on a line that is left out.
    fn each_line<T>(
        &mut self,
        rule: Rule,
        mut read: impl FnMut(&mut Self, Snippet, Pairs<Rule>) -> Result<T, Diagnostic>,
    ) -> Vec<Placed<T>> {
        const MOST_CUTS: usize = 4;
        let (mut values, mut doubtful) = (Vec::new(), None);
        let formulas = std::mem::take(&mut self.formulas);
        'lines: for formula in &formulas {
            let mut end = formula.text.len();
            for _ in 0..MOST_CUTS {
                if let Err(limit) = self.budget.look_at_the_time() {
                    self.limit = Some(limit.to_string());
                    break 'lines;
                }
                let snippet =
                    Snippet { text: formula.text[..end].trim_end(), offset: formula.offset };
                let error = match self.read_line(snippet, rule, &mut read) {
                    // One name before more words is more likely the start of a sentence.
                    Ok(value) if formula.is_cut_after_one_word(end) => {
                        doubtful.get_or_insert(formula.line().has(value));
                        break;
                    }
                    Ok(value) => {
                        values.push(formula.line().has(value));
                        break;
                    }
                    Err(error) => error,
                };
                let at = error.span.map_or(0, |span| span.start.saturating_sub(formula.offset));
                if error.severity == Severity::Limit {
                    self.limit = Some(formula.line_at(at).has(error.message).to_string());
                    break 'lines;
                }
                self.refuse_end_of(
                    formula.line_at(at),
                    formula.text.get(at..).unwrap_or_default(),
                    encoding_fault(&formula.text).unwrap_or(error.message),
                );
                if at == 0 || at >= end {
                    break;
                }
                end = formula.text.floor_char_boundary(at);
            }
        }
        self.formulas = formulas;
        if values.is_empty() { Vec::from_iter(doubtful) } else { values }
    }

    fn read_line<T>(
        &mut self,
        snippet: Snippet,
        rule: Rule,
        read: &mut impl FnMut(&mut Self, Snippet, Pairs<Rule>) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let is_left_over = |at: usize| {
            let cause = Brackets::of(snippet.text).never_closed().map(|error| error.message);
            error_at(snippet, at, cause.unwrap_or_else(|| left_over(&snippet.text[at..])))
        };
        let parsed = snippet.parse(rule, |mut pairs| {
            let rest = pairs.next_back().expect("each rule ends with what is left over");
            Ok(match rest.as_span().start() {
                at if at < snippet.text.len() => Err(is_left_over(at)),
                _ => read(self, snippet, pairs),
            })
        });
        let is_limit = |error: &Diagnostic| error.severity == Severity::Limit;
        parsed.map_err(|error| if is_limit(&error) { error } else { is_left_over(0) })?
    }

    fn is_known(&self, name: Name) -> bool {
        self.known.contains(&name)
            || self.reader.scope().lookup(name).is_some()
            || self.allows_single_letters && name.is_one_letter()
    }

    /// Refuses the first of these names that is unknown. `written` is the text that has them.
    fn require_known(&self, names: &[Name], written: Snippet) -> Result<(), Diagnostic> {
        let refuse = |at, why| Err(error_at(written, at, why));
        let advice =
            |letters: &[&str]| format!("; for several variables, write `{}`", letters.join(" "));
        for binder in written.text.split(['λ', '\\']).skip(1).map(first_word) {
            let letters = Names::Letters.split(binder);
            let has_a_free_letter =
                || letters.iter().any(|letter| names.contains(&Name::new(letter)));
            if letters.len() > self.reader.names().split(binder).len()
                && !self.is_known(Name::new(binder))
                && has_a_free_letter()
            {
                return refuse(
                    0,
                    format!("`λ{}` binds one name{}", excerpt(binder), advice(&letters)),
                );
            }
        }
        let unknown: FxHashSet<&str> =
            names.iter().filter(|&&name| !self.is_known(name)).map(|name| name.as_str()).collect();
        let Some(any) = unknown.iter().next() else { return Ok(()) };
        let holds_one =
            |word: &str| self.reader.names().split(word).iter().any(|name| unknown.contains(name));
        let (at, word) = tokens(written.text).find(|(_, word)| holds_one(word)).unwrap_or((0, any));
        let letters = Names::Letters.split(word);
        let is_a_word = |letter: &&str| tokens(written.text).any(|(_, other)| other == *letter);
        let are_all_known = letters.len() > 1
            && letters.iter().all(|letter| self.is_known(Name::new(letter)) || is_a_word(letter));
        let advice = if are_all_known { advice(&letters) } else { String::new() };
        refuse(at, format!("`{}` is neither defined nor in the question{advice}", excerpt(word)))
    }

    /// Counts a term that was read against the limits, and refuses its unknown names.
    fn admit(&mut self, term: &Term, written: Snippet) -> Result<(), Diagnostic> {
        let too_much = |limit: Limit| Diagnostic::limit(written.span(), limit);
        self.budget.look_at_the_time().map_err(too_much)?;
        self.budget.build(term.footprint().min(MOST_NODES)).map_err(too_much)?;
        self.require_known(&term.free_names(), written)
    }
}

/// Two formulas that stand side by side would be read as one application.
fn refuse_columns(term: Snippet) -> Result<(), Diagnostic> {
    let Some(at) = term.text.trim_end().find(COLUMN_GAP) else { return Ok(()) };
    let why = "a wide gap stands inside this term; give each formula a line, and start a remark with `--`";
    Err(error_at(term, at, why.into()))
}

fn error_at(snippet: Snippet, at: usize, why: String) -> Diagnostic {
    Diagnostic::error(snippet.offset + at..snippet.offset + at, why)
}

fn left_over(text: &str) -> String {
    format!("`{}` is left over", excerpt(text))
}

fn excerpt(text: &str) -> String {
    const COLUMNS: usize = 40;
    clip(text.lines().next().unwrap_or_default().trim(), COLUMNS)
}
