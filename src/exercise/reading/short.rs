//! Reads numbers and lists.

use super::{Placed, Reading};
use crate::check::rule_of_label;
use crate::plural::listed;
use crate::reduce::{Counts, StepRule};
use crate::syntax::{Diagnostic, Pair, Rule, Snippet};
use crate::term::{Name, Term};

#[derive(Clone, Copy)]
enum WrittenCount {
    Total(u128),
    B(u128),
    E(u128),
}

impl Reading<'_> {
    fn numbers(&mut self) -> Vec<Placed<WrittenCount>> {
        // A number that overflows is no right answer either.
        let digits = |pair: &Pair| -> Vec<u128> {
            let digits = pair.clone().into_inner().filter(|part| part.as_rule() == Rule::digits);
            digits.map(|digits| digits.as_str().parse().unwrap_or(u128::MAX)).collect()
        };
        let numbers = |pair: Pair| match (pair.as_rule(), &digits(&pair)[..]) {
            (_, &[b, e]) => vec![WrittenCount::B(b), WrittenCount::E(e)],
            (Rule::total, &[total]) => vec![WrittenCount::Total(total)],
            (_, &[b]) if pair.as_str().starts_with('b') => vec![WrittenCount::B(b)],
            (_, &[e]) => vec![WrittenCount::E(e)],
            _ => Vec::new(),
        };
        let lines = self.each_line(Rule::number_line, |_, _, pairs| {
            Ok(pairs.flat_map(numbers).collect::<Vec<_>>())
        });
        lines
            .iter()
            .flat_map(|line| line.value.iter().map(|&number| line.line.has(number)))
            .collect()
    }

    pub fn number(&mut self) -> Option<Placed<u128>> {
        let numbers = self.numbers();
        let Placed { line, value } = self.only(numbers)?;
        let WrittenCount::Total(total) = value else {
            self.refusal = Some(line.has("one number was asked for".into()));
            return None;
        };
        Some(line.has(total))
    }

    /// `has_only_b` lets one number stand for b, in a calculus that has no other steps.
    pub fn counts(&mut self, has_only_b: bool) -> Option<Placed<Counts>> {
        let numbers = self.numbers();
        let (line, values) = (numbers.first()?.line, numbers.iter().map(|number| number.value));
        let (counts, used) = match values.take(2).collect::<Vec<_>>()[..] {
            [WrittenCount::B(b), WrittenCount::E(e)] | [WrittenCount::E(e), WrittenCount::B(b)] => {
                (Counts::new(b, e), 2)
            }
            [WrittenCount::Total(b) | WrittenCount::B(b), ..] if has_only_b => {
                (Counts::new(b, 0), 1)
            }
            _ => {
                self.refuse(line, "both b and e were asked for".into());
                return None;
            }
        };
        self.only(numbers[used - 1..].to_vec());
        Some(line.has(counts))
    }

    /// `item` reads each pair of the rule that is no comma and no brace, and may make nothing of it.
    fn list<T>(
        &mut self,
        rule: Rule,
        mut item: impl FnMut(&mut Self, Snippet, Pair) -> Result<Option<T>, Diagnostic>,
    ) -> Option<Placed<Vec<T>>> {
        let lines = self.each_line(rule, |reading, snippet, pairs| {
            // The list's outline has a `{` or a `}` for each brace, and a `.` for each item.
            let (mut items, mut outline) = (Vec::new(), String::new());
            for pair in pairs {
                match pair.as_rule() {
                    Rule::comma => {}
                    Rule::open_brace | Rule::close_brace => outline += pair.as_str(),
                    Rule::empty_set => outline += "{}",
                    _ => items.extend(item(reading, snippet, pair)?.inspect(|_| outline.push('.'))),
                }
            }
            Ok((items, outline))
        });
        let (first, last) = (lines.first()?.line, lines.last()?.line);
        let outline: String = lines.iter().map(|line| &*line.value.1).collect();
        let inside = outline.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        if outline.is_empty() || inside.unwrap_or(&outline).contains(['{', '}']) {
            let why = "this is not one list, with or without a pair of braces around all of it";
            self.refuse(last, why.into());
            return None;
        }
        Some(first.has(lines.into_iter().flat_map(|line| line.value.0).collect()))
    }

    pub fn variables(&mut self) -> Option<Placed<Vec<Name>>> {
        self.list(Rule::variables_line, |reading, snippet, pair| {
            if pair.as_rule() == Rule::name {
                let name = Name::new(pair.as_str());
                return reading.require_known(&[name], snippet.part(&pair)).map(|()| Some(name));
            }
            // In `FV(t) =`, the `t` is a label or the question itself.
            let Some(term) = pair.into_inner().next() else { return Ok(None) };
            let is_label = reading.is_label(term.as_str().trim());
            if is_label || reading.reader.term(snippet, term, &[])? == reading.problem.term {
                return Ok(None);
            }
            let why = "this `FV(…)` is about another term than the question";
            Err(Diagnostic::error(snippet.span(), why))
        })
    }

    /// Each is one of the first `count` letters.
    pub fn options(&mut self, count: usize) -> Option<Placed<Vec<char>>> {
        self.list(Rule::options_line, |_, snippet, pair| {
            let written = pair.as_str().trim_matches(['(', ')']).to_lowercase();
            let found = ('a'..='z').take(count).find(|&letter| written.starts_with(letter));
            let unknown = || {
                Diagnostic::error(snippet.span_of(&pair), format!("there is no option ({written})"))
            };
            found.map(Some).ok_or_else(unknown)
        })
    }

    pub fn rules(&mut self) -> Option<Placed<Vec<StepRule>>> {
        let calculus = self.problem.reduction.calculus;
        self.list(Rule::rules_line, |_, snippet, pair| {
            let found = rule_of_label(pair.as_str(), calculus)
                .filter(|rule| StepRule::of(calculus).contains(rule));
            found.map(Some).ok_or_else(|| {
                let rules = listed(&StepRule::names(calculus));
                Diagnostic::error(
                    snippet.span_of(&pair),
                    format!("`{}` is none of the rules, which are {rules}", pair.as_str()),
                )
            })
        })
    }

    pub fn listed_terms(&mut self) -> Option<Placed<Vec<Term>>> {
        self.list(Rule::redexes_line, |reading, snippet, pair| {
            super::refuse_columns(snippet.part(&pair))?;
            reading.term_of(snippet, pair).map(Some)
        })
    }
}
