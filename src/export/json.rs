//! One line of JSON for each result. A field that would pass the output limit is `null`.

use std::fmt::Display;

use serde_json::json;

use super::{Detail, Report, Sequence, Style, Subject, as_flag};
use crate::check::{Mark, Verdict};
use crate::limits::Limit;
use crate::reduce::{Closing, Evaluation, Graph, Outcome, Paths, Witness};
use crate::syntax::{Alphabet, Output, Written};
use crate::term::Term;
use crate::typing::{Context, Derivability, Derivation, NodeId, Typing};

const LEAST_BYTES_A_NODE: u64 = 50;

/// The object that is the whole line.
struct Line<'o> {
    output: &'o mut Output,
    style: &'o Style,
    separator: &'static str,
    /// The limit that the work reached, and the one that its output did.
    reached: Option<Limit>,
    overflowed: Option<Limit>,
}

pub(super) fn write(subject: &Subject, style: &Style, output: &mut Output) -> Written {
    let mut line = Line { output, style, separator: "{", reached: None, overflowed: None };
    match *subject {
        Subject::Term(term) => line.term("term", Some(term)),
        Subject::Sequence(sequence) => {
            line.input(&sequence.start);
            line.long("steps", |output| steps(sequence, style, output));
        }
        Subject::Reduced { input, evaluation, trace } => {
            line.input(input);
            line.evaluation(evaluation);
            if let Some(run) = trace {
                line.long("steps", |output| steps(&Sequence::of(input, &run.steps), style, output));
            }
        }
        Subject::Redexes { steps, .. } => line.long("redexes", |output| {
            list(steps, output, |step, output| {
                write!(output, r#"{{"rule":"{}","reduct":"#, step.rule)?;
                term(&step.term, style, output)?;
                output.push("}")
            })
        }),
        Subject::Typed { input, system, typing, detail, .. } => {
            line.word("system", system);
            line.typing(input, typing, detail);
        }
        Subject::Subtree { derivation, root, .. } => {
            line.word("system", derivation.system);
            line.word(
                "outcome",
                if derivation.open_goals(root) > 0 { "incomplete" } else { "typable" },
            );
            line.derivation(derivation, root, Detail::Whole);
        }
        Subject::Derived { asked, answer, detail } => {
            line.word("system", asked.system);
            line.derivability(asked, answer, detail);
        }
        Subject::Inhabited { asked, basis } => {
            line.word("system", asked.system);
            line.value("complete", basis.limit.is_none());
            line.long("inhabitants", |output| {
                list(&basis.terms, output, |found, output| term(found, style, output))
            });
            line.reached = basis.limit;
        }
        Subject::Graph(graph) => line.graph(graph),
        Subject::Diamond(diamond) => {
            line.term("peak", Some(&diamond.peak));
            line.value(
                "closes",
                matches!(diamond.closing, Closing::SameReduct | Closing::OneStepEach),
            );
            let side = |side: &Vec<_>, output: &mut Output| {
                steps(&Sequence::of(&diamond.peak, side), style, output)
            };
            line.long("sides", |output| list(&diamond.sides, output, side));
        }
        Subject::Nothing(field, limit) => {
            line.value(field, "null");
            line.reached = Some(limit);
        }
    }
    if let Some(Witness { lead, cycle }) = subject.witness() {
        line.long("witness", |output| {
            output.push(r#"{"term":"#)?;
            term(&cycle.start, style, output)?;
            output.push(r#","steps":"#)?;
            steps(&Sequence::of_walk(cycle), style, output)?;
            output.push(r#","lead":"#)?;
            steps(&Sequence::of_walk(lead), style, output)?;
            output.push("}")
        });
    }
    if let Some(limit) = line.reached.or(line.overflowed) {
        line.word("limit", limit.name());
    }
    line.output.insist("}\n");
    line.overflowed.map_or(Ok(()), Err)
}

impl Line<'_> {
    fn value(&mut self, key: &str, value: impl Display) {
        self.output.insist(&format!("{}\"{key}\":{value}", self.separator));
        self.separator = ",";
    }

    /// A string of our own, which needs no escapes.
    fn word(&mut self, key: &str, word: impl Display) {
        self.value(key, format_args!("\"{word}\""));
    }

    fn optional(&mut self, key: &str, value: Option<impl Display>) {
        self.value(key, value.map_or("null".into(), |value| value.to_string()));
    }

    fn long(&mut self, key: &str, write: impl FnOnce(&mut Output) -> Written) {
        self.value(key, "");
        if let Err(limit) = self.output.attempt(write) {
            self.output.insist("null");
            self.overflowed = Some(limit);
        }
    }

    fn term(&mut self, key: &str, value: Option<&Term>) {
        let style = self.style;
        match value {
            Some(value) => self.long(key, |output| term(value, style, output)),
            None => self.value(key, "null"),
        }
    }

    fn input(&mut self, input: &Term) {
        self.term("input", Some(input));
        self.word("calculus", self.style.reduction.calculus);
        self.value("strong", self.style.reduction.is_strong());
    }

    fn evaluation(&mut self, evaluation: &Evaluation) {
        self.word("outcome", <&str>::from(evaluation.outcome));
        self.term("term", evaluation.term.as_ref());
        self.value("b", evaluation.counts.b);
        self.value("e", evaluation.counts.e);
        self.optional(
            "size",
            evaluation.term.as_ref().and_then(|term| term.size(self.style.reduction.calculus).ok()),
        );
        if let Outcome::Limit(limit) = evaluation.outcome {
            self.reached = Some(limit);
        }
    }

    fn typing(&mut self, input: &Term, typing: &Typing, detail: Detail) {
        let (reason, witness) = match typing {
            Typing::Typable(derivation) => {
                self.word("outcome", "typable");
                return self.derivation(derivation, NodeId::ROOT, detail);
            }
            Typing::Limit(limit) => {
                self.reached = Some(*limit);
                return self.word("outcome", "limit");
            }
            Typing::Bug(_) => return self.word("outcome", "bug"),
            Typing::Clash(witness) => ("clash", witness.as_ref().unwrap_or(input)),
            Typing::Loop(witness) => ("loop", witness),
        };
        self.word("outcome", "untypable");
        self.word("reason", reason);
        self.input(input);
        self.term("term", Some(witness));
    }

    fn derivability(&mut self, asked: &Derivation, answer: &Derivability, detail: Detail) {
        match answer {
            Derivability::Derivable(derivation) => {
                self.word("outcome", "derivable");
                return self.derivation(derivation, NodeId::ROOT, detail);
            }
            Derivability::Underivable(refusal) => {
                self.word("outcome", "underivable");
                self.word("reason", refusal.cause);
                self.value("message", json!(self.style.alphabet.spell(&refusal.message)));
            }
            Derivability::Limit(limit) => {
                self.word("outcome", "limit");
                self.reached = Some(*limit);
            }
        }
        self.context_and_type(asked, NodeId::ROOT);
        self.term("term", Some(asked.root_term()));
    }

    fn context_and_type(&mut self, derivation: &Derivation, id: NodeId) {
        let style = self.style;
        self.long("context", |output| context(derivation, &derivation.context(id), style, output));
        self.long("type", |output| ty(derivation, id, style, output));
    }

    fn derivation(&mut self, derivation: &Derivation, root: NodeId, detail: Detail) {
        let style = self.style;
        self.context_and_type(derivation, root);
        self.value("size", derivation.size(root));
        if let Some(counters) = counters(derivation, root) {
            self.value("counters", counters);
        }
        if detail == Detail::Whole {
            self.long("derivation", |output| {
                output.expect(derivation.subtree(root).len() as u64 * LEAST_BYTES_A_NODE)?;
                list(derivation.subtree(root), output, |id, output| {
                    node(derivation, id, root, style, output)
                })
            });
        }
    }

    fn graph(&mut self, graph: &Graph) {
        let style = self.style;
        self.value("complete", graph.limit.is_none());
        self.long("nodes", |output| {
            list(graph.vertices(), output, |vertex, output| {
                output.push(r#"{"term":"#)?;
                term(graph.term(vertex), style, output)?;
                write!(output, r#","normal":{}}}"#, graph.is_normal(vertex))
            })
        });
        self.long("edges", |output| {
            list(graph.edges(), output, |edge, output| {
                write!(
                    output,
                    r#"{{"from":{},"to":{},"rule":"{}"}}"#,
                    edge.from.0, edge.to.0, edge.rule
                )
            })
        });
        let (paths, shortest, longest) = match graph.limit.is_none().then(|| graph.paths()) {
            Some(Paths::Finite { count, shortest, longest }) => {
                (Some(count), Some(shortest), Some(longest))
            }
            Some(Paths::Infinite { shortest }) => (None, Some(shortest), None),
            Some(Paths::None) => (Some(0u8.into()), None, None),
            None => (None, None, None),
        };
        // A string, because the number of paths outgrows every reader's integers.
        self.optional("paths", paths.map(|count| format!("\"{count}\"")));
        self.optional("shortest", shortest);
        self.optional("longest", longest);
        self.reached = graph.limit;
    }
}

fn list<T>(
    items: impl IntoIterator<Item = T>,
    output: &mut Output,
    mut write: impl FnMut(T, &mut Output) -> Written,
) -> Written {
    output.push("[")?;
    for (index, item) in items.into_iter().enumerate() {
        output.push(if index > 0 { "," } else { "" })?;
        write(item, output)?;
    }
    output.push("]")
}

/// A term or a type as a string. The backslash is the only character in them that JSON escapes.
fn string(output: &mut Output, write: impl FnOnce(&mut Output) -> Written) -> Written {
    output.push("\"")?;
    output.doubling_backslashes(write)?;
    output.push("\"")
}

fn term(term: &Term, style: &Style, output: &mut Output) -> Written {
    string(output, |output| style.printer().write(term, output))
}

fn steps(sequence: &Sequence, style: &Style, output: &mut Output) -> Written {
    list(&sequence.steps, output, |(arrow, reduct), output| {
        write!(output, r#"{{"rule":"{}","term":"#, arrow.label())?;
        term(reduct, style, output)?;
        output.push("}")
    })
}

fn counters(derivation: &Derivation, id: NodeId) -> Option<String> {
    derivation
        .final_counters(id)
        .map(|counters| format!("[{},{},{}]", counters.b, counters.e, counters.s))
}

fn ty(derivation: &Derivation, id: NodeId, style: &Style, output: &mut Output) -> Written {
    output.expect(derivation.types.least_length(&[derivation.ty(id)]))?;
    string(output, |output| derivation.types.write(derivation.ty(id), style.alphabet, output))
}

fn context(
    derivation: &Derivation,
    context: &Context,
    style: &Style,
    output: &mut Output,
) -> Written {
    output.push("{")?;
    for (index, assumption) in context.assumptions.iter().enumerate() {
        output.expect(derivation.types.least_length(&assumption.types))?;
        write!(output, "{}\"{}\":", if index > 0 { "," } else { "" }, assumption.name)?;
        string(output, |output| {
            derivation.types.write_multiset(&assumption.types, style.alphabet, output)
        })?;
    }
    output.push("}")
}

fn node(
    derivation: &Derivation,
    id: NodeId,
    root: NodeId,
    style: &Style,
    output: &mut Output,
) -> Written {
    write!(output, r#"{{"rule":"{}","context":"#, derivation.rule(id))?;
    context(derivation, &derivation.context(id), style, output)?;
    output.push(r#","term":"#)?;
    string(output, |output| derivation.write_term(id, style.printer(), output))?;
    output.push(r#","type":"#)?;
    ty(derivation, id, style, output)?;
    if let Some(counters) = counters(derivation, id) {
        write!(output, r#","counters":{counters}"#)?;
    }
    output.push(r#","premises":"#)?;
    list(derivation.premises(id), output, |premise, output| {
        write!(output, "{}", premise.index() - root.index())
    })?;
    output.push("}")
}

/// The line for `bang check`.
pub(crate) fn verdict(file: &str, verdict: &Verdict, alphabet: Alphabet) -> String {
    let mark = verdict.mark();
    let valid = (mark != Mark::Undecided).then_some(mark == Mark::Valid);
    let incomplete = match verdict.open_goals {
        0 => String::new(),
        open => format!(r#","incomplete":true,"open":{open}"#),
    };
    let errors = verdict.faults.iter().map(|fault| {
        let message = fault.message.clone() + &fault.remedy.map(as_flag).unwrap_or_default();
        format!(r#"{{"node":{},"message":{}}}"#, fault.node, json!(message))
    });
    let conclusion =
        verdict.conclusion.as_ref().map(|conclusion| alphabet.spell(&conclusion.unfolded));
    let tight = verdict.is_tight.map_or(String::new(), |tight| format!(r#","tight":{tight}"#));
    let limit =
        verdict.limit.map_or(String::new(), |limit| format!(r#","limit":"{}""#, limit.name()));
    format!(
        "{{\"valid\":{},\"errors\":[{}]{tight},\"file\":{},\"conclusion\":{}{incomplete}{limit}}}\n",
        json!(valid),
        errors.collect::<Vec<_>>().join(","),
        json!(file),
        json!(conclusion)
    )
}

/// The line for one of several files, if it holds nothing that can be checked.
pub(crate) fn unreadable(file: &str, report: &Report) -> String {
    let (message, file) = (json!(report.summary()), json!(file));
    format!(
        r#"{{"valid":false,"errors":[{{"node":0,"message":{message}}}],"file":{file},"conclusion":null}}"#
    ) + "\n"
}
