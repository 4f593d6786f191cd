//! Reads reduction sequences.

use pest::iterators::Pairs;

use super::{Placed, Reading};
use crate::check::{Chain, ChainLink, Sign, arrow_of_note};
use crate::exercise::chains::{Chains, Ending};
use crate::exercise::markup::COLUMN_GAP;
use crate::reduce::Arrow;
use crate::syntax::{Diagnostic, Rule, Snippet, single_spaced, tokens};
use crate::term::{Name, Term};

const ONE_STEP: Sign = Sign::Arrow(Arrow::AnyRule, None);

impl Reading<'_> {
    /// A line that starts with one of `restarts` starts another chain.
    pub fn steps(&mut self, restarts: &[&Term]) -> Option<Placed<Chains>> {
        let (problem, first_line) = (self.problem, self.formulas.first()?.line());
        let ending = self.take_ending();
        let mut notes = std::collections::BTreeMap::new();
        for formula in &mut self.formulas {
            if let Some((end, note)) = rule_note(&formula.text, &problem.plain) {
                notes.insert(formula.offset, note.to_owned());
                formula.text.truncate(end);
            }
        }
        let (mut has_single_arrows, mut last_term) = (false, None);
        let lines = self.each_line(Rule::steps_line, |reading, snippet, pairs| {
            let links = reading.links(snippet, pairs, notes.get(&snippet.offset))?;
            let repeats = |link: &ChainLink| {
                last_term.as_ref() == Some(&link.term) || restarts.contains(&&link.term)
            };
            let is_double = Rule::double_shaft.starts(snippet.text);
            if is_double && has_single_arrows && links.first().is_some_and(repeats) {
                let why =
                    "this arrow may mean a step, or “therefore”; start a conclusion with `--`";
                return Err(super::error_at(snippet, 0, why.into()));
            }
            has_single_arrows |= snippet.text.contains('→') || snippet.text.contains("->");
            last_term = links.last().map(|link| link.term.clone());
            Ok(links)
        });
        if lines.is_empty() && (ending.is_none() || self.refusal.is_some()) {
            return None;
        }
        let question =
            || problem.chain_from(ChainLink::new(Sign::None, problem.term.clone(), 0..0));
        let (mut chains, mut way_back): (Vec<Chain>, Vec<ChainLink>) = Default::default();
        for mut line in lines {
            // It may be meant as a summary, as a second attempt, or as a step back to the start.
            if let ([first, _, ..], [chain]) = (&line.value[..], &chains[..])
                && restarts.is_empty()
                && first.sign == Sign::None
                && first.term == problem.term
                && *chain.last() != problem.term
            {
                let why =
                    "this line starts again from the question, and the answer is one sequence";
                self.refuse(line.line, why.into());
                continue;
            }
            let is_side = |link: &ChainLink| restarts.contains(&&link.term);
            if let [left, right] = &mut line.value[..]
                && (left.sign == Sign::None && right.sign == Sign::Equals)
                && (is_side(left) && is_side(right) && left.term != right.term)
            {
                // It restates the equation that is to be shown.
                right.sign = Sign::Arrow(Arrow::Convertible, None);
            }
            for link in line.value {
                if restarts.len() > 1 && self.goes_backwards(&link, &mut way_back, &chains) {
                    continue;
                }
                chains.extend(self.turned_round(&mut way_back));
                match chains.last_mut() {
                    None if link.sign == Sign::None => chains.push(problem.chain_from(link)),
                    Some(chain) if link.sign == Sign::None && restarts.contains(&&link.term) => {
                        // The other side of an equation may also be where the step above it leads.
                        if self.is_one_step(chain.last(), &link.term) {
                            chain.push(self.resolved(link.clone(), chain.last()));
                        }
                        chains.push(problem.chain_from(link));
                    }
                    Some(chain) => chain.push(self.resolved(link, chain.last())),
                    None if link.is_only_a_note() => self.refuse(
                        line.line,
                        "a rule's name stands beside the first term, where no step ends".into(),
                    ),
                    None => {
                        chains.push(question());
                        chains[0].push(self.resolved(link, &problem.term));
                    }
                }
            }
        }
        chains.extend(self.turned_round(&mut way_back));
        chains.extend(chains.is_empty().then(question));
        let starts = self.formulas.iter().flat_map(|formula| {
            formula.starts.iter().map(|&(at, line)| (formula.offset + at, line))
        });
        let all = chains.into_iter().map(|chain| chain.written).collect();
        Some(first_line.has(Chains { all, ending, starts: starts.collect() }))
    }

    /// In a proof of an equation under `lambda`, `=` may be a step from right to left. Such links
    /// are gathered in `way_back`, after the term that they lead to.
    fn goes_backwards(
        &mut self,
        link: &ChainLink,
        way_back: &mut Vec<ChainLink>,
        chains: &[Chain],
    ) -> bool {
        let is_equals = matches!(link.sign, Sign::Equals | Sign::Arrow(Arrow::Convertible, _));
        let before = way_back.last().map(|link| &link.term).or(chains.last().map(Chain::last));
        let Some(before) =
            before.filter(|_| is_equals && self.problem.reduction.calculus.is_plain()).cloned()
        else {
            return false;
        };
        if self.is_one_step(&before, &link.term) || !self.is_one_step(&link.term, &before) {
            return false;
        }
        way_back.extend(
            way_back.is_empty().then(|| ChainLink::new(Sign::None, before, link.term_span.clone())),
        );
        way_back.push(link.clone());
        true
    }

    fn turned_round(&self, way_back: &mut Vec<ChainLink>) -> Option<Chain> {
        let first = way_back.pop()?;
        let mut chain =
            self.problem.chain_from(ChainLink::new(Sign::None, first.term, first.term_span));
        for link in way_back.drain(..).rev() {
            chain.push(ChainLink::new(ONE_STEP, link.term, link.term_span));
        }
        Some(chain)
    }

    fn take_ending(&mut self) -> Option<Placed<Ending>> {
        let last = self.formulas.last()?;
        let ending = match &*single_spaced(&last.text).to_lowercase() {
            "normal form" => Ending::NormalForm,
            "no normal form" => Ending::NoNormalForm,
            _ => return None,
        };
        self.formulas.pop().map(|last| last.line().has(ending))
    }

    /// `note` is the rule's name at the end of the line.
    fn links(
        &mut self,
        snippet: Snippet,
        pairs: Pairs<Rule>,
        note: Option<&String>,
    ) -> Result<Vec<ChainLink>, Diagnostic> {
        self.refuse_doubtful_numerals(snippet)?;
        let mut links = Vec::new();
        for pair in pairs {
            let link = ChainLink::read(snippet, pair, &self.problem.variables, &mut self.reader)?;
            super::refuse_columns(snippet.at(&link.term_span))?;
            self.admit(&link.term, snippet.at(&link.term_span))?;
            links.push(link);
        }
        if let (Some(note), Some(last)) = (note, links.last()) {
            // In `→ t = u  (dB)`, it names the arrow.
            let is_arrow = |link: &ChainLink| matches!(link.sign, Sign::Arrow(..));
            let (place, span) = (
                links.iter().rposition(is_arrow).unwrap_or(links.len() - 1),
                last.term_span.clone(),
            );
            let noted = arrow_of_note(note, self.problem.reduction.calculus)
                .map_err(|why| Diagnostic::error(span, why))?;
            links[place].name(noted).map_err(|why| Diagnostic::error(snippet.span(), why))?;
        }
        Ok(links)
    }

    /// A numeral is a term, but in `→2 t`, `t 7→ u`, `t  (2)` and a first column it may be a label or a PDF's `↦`.
    fn refuse_doubtful_numerals(&self, snippet: Snippet) -> Result<(), Diagnostic> {
        let is_doubtful = |&(at, word): &(usize, &str)| {
            let (before, after) = (&snippet.text[..at], &snippet.text[at + word.len()..]);
            word.bytes().all(|byte| byte.is_ascii_digit())
                && !self.known.contains(&Name::new(word))
                && (before.ends_with(['→', '>', '▷']) && !after.is_empty()
                    || before.is_empty() && after.starts_with(COLUMN_GAP)
                    || word == "7" && after.starts_with(['→', '−'])
                    || before.ends_with(" (") && after == ")")
        };
        let Some((at, word)) = tokens(snippet.text).find(is_doubtful) else { return Ok(()) };
        let message = format!(
            "this `{word}` may be a numeral or a label; give a numeral a space on both sides, and leave a label out"
        );
        Err(super::error_at(snippet, at, message))
    }

    /// A line break, and under `lambda` an `=`, is a step exactly when the term changes.
    fn resolved(&mut self, mut link: ChainLink, before: &Term) -> ChainLink {
        let (is_plain, is_same) =
            (self.problem.reduction.calculus.is_plain(), link.term == *before);
        let is_step = match link.sign {
            Sign::None => !is_same,
            Sign::Equals => is_plain && !is_same,
            Sign::Arrow(Arrow::Convertible, _) => {
                is_plain && !is_same && self.is_one_step(before, &link.term)
            }
            _ => false,
        };
        if is_step {
            link.sign = ONE_STEP;
        } else if is_plain && is_same && link.sign == Sign::Arrow(Arrow::Convertible, None) {
            link.sign = Sign::Identical;
        }
        link
    }

    fn is_one_step(&mut self, from: &Term, to: &Term) -> bool {
        let built = self.budget.built();
        let steps = self.problem.reduction.steps(from, self.budget);
        self.budget.drop_to(built);
        from != to && steps.is_ok_and(|steps| steps.iter().any(|step| step.term == *to))
    }
}

/// Where a line ends without its `(dB)`, and that note. A variable called `s` is no note.
fn rule_note<'l>(line: &'l str, question: &str) -> Option<(usize, &'l str)> {
    let (before, note) = line.split_at(line.rfind(" (")? + 1);
    let name = note[1..].trim_end_matches(')').trim();
    let is_variable = tokens(question).any(|(_, word)| word == name)
        || ["λ", "\\"].iter().any(|lambda| before.contains(&format!("{lambda}{name}")));
    (Rule::rule_note.starts(note) && !is_variable).then(|| (before.trim_end().len(), note))
}
