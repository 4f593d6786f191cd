//! One line of JSON for each result. A field that would pass the output limit is `null`.

use serde::Serialize;
use serde_json::value::RawValue;

use super::{DerivationExtent, Report, Style, Subject, as_flag};
use crate::check::{Validity, Verdict};
use crate::json::{self, Judged, List, Outcome, Reduced};
use crate::limits::Limit;
use crate::reduce::{Closing, End, Evaluation, Graph, Paths, Takers, Trace, Witness};
use crate::syntax::{Alphabet, Output, Written};
use crate::term::{Kind, Term};
use crate::typing::{Cause, Derivability, Derivation, NodeId, System, Typing, Untyped};

const LEAST_BYTES_A_NODE: u64 = 50;

/// The fields of a line that `check` does not read, in their order.
#[derive(Default)]
pub(super) struct Fields(Vec<(&'static str, Box<RawValue>)>);

impl Fields {
    pub fn with(mut self, key: &'static str, value: impl Serialize) -> Self {
        self.0.push((key, serde_json::value::to_raw_value(&value).expect("it has a JSON form")));
        self
    }

    pub fn with_some(self, key: &'static str, value: Option<impl Serialize>) -> Self {
        if value.is_some() { self.with(key, value) } else { self }
    }
}

impl Serialize for Fields {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

pub(crate) fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).expect("it has a JSON form") + "\n"
}

/// Makes the long fields of one line, as far as the output limit has room for them.
struct FieldWriter<'s> {
    style: &'s Style,
    room: usize,
    overflowed: Option<Limit>,
}

/// The line, and the limit if a field had to be left out.
pub(super) fn render(subject: &Subject, style: &Style) -> (String, Option<Limit>) {
    let mut writer = FieldWriter { style, room: style.max_output, overflowed: None };
    (writer.line(subject), writer.overflowed)
}

impl FieldWriter<'_> {
    fn line(&mut self, subject: &Subject) -> String {
        let fields = Fields::default();
        let (fields, reached) = match *subject {
            Subject::Sequence(trace) => {
                let start = self.input(&trace.start);
                let steps = Some(self.field(|writer| writer.steps(trace)));
                return line(&Reduced { steps, limit: self.limit(None), ..start });
            }
            Subject::Reduced { input, evaluation, trace } => {
                let start = self.reduced(input, evaluation);
                let style = self.style;
                let trace = trace.map(|run| run.at_pace(style.pace, style.reduction));
                let value = if style.wants_value { style.value.as_ref() } else { None };
                let also = value.map(|value| value.also.iter().map(ToString::to_string).collect());
                return line(&Reduced {
                    value: style.wants_value.then(|| {
                        self.field(|writer| {
                            value.map(|value| writer.term(&value.reading)).transpose()
                        })?
                    }),
                    also: also.filter(|also: &Vec<_>| !also.is_empty()),
                    steps: trace.map(|trace| self.field(|writer| writer.steps(&trace))),
                    witness: subject.witness().map(|witness| self.witness(witness)),
                    limit: self.limit(evaluation.end.limit()),
                    ..start
                });
            }
            Subject::Typed { input, system, typing, detail, .. } => {
                return self.typed(input, system, typing, detail, subject.witness());
            }
            Subject::Subtree { derivation, root, .. } => {
                let outcome = if derivation.open_goals(root) > 0 {
                    Outcome::Incomplete
                } else {
                    Outcome::Typable
                };
                return line(&self.derivation(derivation, root, outcome, DerivationExtent::Whole));
            }
            Subject::Derived { asked, answer, detail } => {
                return line(&self.derived(asked, answer, detail));
            }
            Subject::Term(term) => {
                (fields.with("term", self.field(|writer| writer.term(term))), None)
            }
            Subject::Redexes { term, steps } => {
                let reduction = self.style.reduction;
                let takers = reduction.calculus.is_plain().then(|| Takers::of(term, reduction));
                let is_bang = |(parent, _): &(&Term, _)| matches!(parent.kind(), Kind::Bang(_));
                let redexes = self.field(|writer| {
                    writer.list(reduction.redexes(term).zip(steps), |writer, (redex, step)| {
                        Ok(Fields::default()
                            .with("rule", step.rule)
                            .with("reduct", writer.term(&step.term)?)
                            .with("depth", term.along(&redex.path).filter(is_bang).count())
                            .with_some(
                                "strategies",
                                takers.as_ref().map(|takers| takers.of_redex(&redex)),
                            ))
                    })
                });
                (fields.with("redexes", redexes), None)
            }
            Subject::Inhabited { asked, basis } => {
                let terms = self.field(|writer| writer.list(&basis.terms, Self::term));
                let fields = fields
                    .with("system", asked.system.name())
                    .with("complete", basis.limit.is_none());
                (fields.with("inhabitants", terms), basis.limit)
            }
            Subject::Graph(graph) => (self.graph(graph), graph.limit),
            Subject::Diamond(diamond) => {
                let peak = self.field(|writer| writer.term(&diamond.peak));
                let closes = matches!(diamond.closing, Closing::SameReduct | Closing::OneStepEach);
                let side = |writer: &mut Self, side: &Vec<_>| {
                    writer.steps(&Trace::of_steps(&diamond.peak, side))
                };
                let sides = self.field(|writer| writer.list(&diamond.sides, side));
                (fields.with("peak", peak).with("closes", closes).with("sides", sides), None)
            }
            Subject::Nothing(field, limit) => (fields.with(field, ()), Some(limit)),
        };
        line(&fields.with_some("limit", self.limit(reached)))
    }

    /// The name of the limit that the work reached, or else its output.
    fn limit(&self, reached: Option<Limit>) -> Option<String> {
        reached.or(self.overflowed).map(|limit| limit.name().into())
    }

    fn field<T>(&mut self, make: impl FnOnce(&mut Self) -> Result<T, Limit>) -> Option<T> {
        let room = self.room;
        let made = make(self).ok();
        if made.is_none() {
            self.room = room;
            self.overflowed = Some(Limit::Output(self.style.max_output));
        }
        made
    }

    fn text(&mut self, write: impl FnOnce(&mut Output) -> Written) -> Result<String, Limit> {
        Output::whole(self.room, write).inspect(|text| self.room -= text.len())
    }

    fn list<I, T: Serialize>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut make: impl FnMut(&mut Self, I) -> Result<T, Limit>,
    ) -> Result<List<T>, Limit> {
        let (room, mut text) = (self.room, vec![b'[']);
        for item in items {
            text.extend((text.len() > 1).then_some(b','));
            serde_json::to_writer(&mut text, &make(self, item)?).expect("it has a JSON form");
            self.room = room.checked_sub(text.len()).ok_or(Limit::Output(room))?;
        }
        text.push(b']');
        let written =
            String::from_utf8(text).ok().and_then(|text| RawValue::from_string(text).ok());
        Ok(List::Written(written.expect("it is JSON")))
    }

    fn term(&mut self, term: &Term) -> Result<String, Limit> {
        let printer = self.style.printer();
        self.text(|output| printer.write(term, output))
    }

    fn steps(&mut self, trace: &Trace) -> Result<List<json::Step>, Limit> {
        self.list(&trace.steps, |writer, (arrow, reduct)| {
            Ok(json::Step { rule: Some(arrow.stored_name().into()), term: writer.term(reduct)? })
        })
    }

    fn witness(&mut self, Witness { lead, cycle }: &Witness) -> Option<json::Witness> {
        self.field(|writer| {
            Ok(json::Witness {
                term: writer.term(&cycle.start)?,
                steps: writer.steps(&Trace::of_walk(cycle))?,
                lead: Some(writer.steps(&Trace::of_walk(lead))?),
            })
        })
    }

    fn input(&mut self, input: &Term) -> Reduced {
        Reduced {
            input: Some(self.field(|writer| writer.term(input))),
            calculus: Some(self.style.reduction.calculus.name().into()),
            strong: Some(self.style.reduction.is_strong()),
            ..Reduced::default()
        }
    }

    fn reduced(&mut self, input: &Term, Evaluation { counts, end }: &Evaluation) -> Reduced {
        let start = self.input(input);
        Reduced {
            strategy: self.style.strategy.order().map(|order| order.name.into()),
            outcome: Some(outcome(end)),
            term: Some(end.term().and_then(|term| self.field(|writer| writer.term(term)))),
            b: Some(counts.b),
            e: Some(counts.e),
            size: Some(end.term().and_then(|term| term.known_size(self.style.reduction.calculus))),
            ..start
        }
    }

    fn typed(
        &mut self,
        input: &Term,
        system: System,
        typing: &Typing,
        detail: DerivationExtent,
        witness: Option<&Witness>,
    ) -> String {
        let bare = |outcome, limit| Judged {
            system: Some(system.to_string()),
            outcome: Some(outcome),
            limit,
            ..Judged::default()
        };
        let (reason, end) = match typing {
            Ok(derivation) => {
                return line(&self.derivation(derivation, NodeId::ROOT, Outcome::Typable, detail));
            }
            Err(Untyped::Limit(limit)) => {
                return line(&bare(Outcome::Limit, self.limit(Some(*limit))));
            }
            Err(Untyped::Bug(_)) => return line(&bare(Outcome::Bug, None)),
            Err(Untyped::Clash(end)) => (Cause::Clash, end.as_ref().unwrap_or(input)),
            Err(Untyped::Loop(end)) => (Cause::Loop, end),
        };
        let start = self.input(input);
        line(&Reduced {
            system: Some(system.to_string()),
            outcome_of_typing: Some(Outcome::Untypable),
            reason: Some(reason),
            term: Some(self.field(|writer| writer.term(end))),
            witness: witness.map(|witness| self.witness(witness)),
            limit: self.limit(None),
            ..start
        })
    }

    fn derived(
        &mut self,
        asked: &Derivation,
        answer: &Result<Derivability, Limit>,
        detail: DerivationExtent,
    ) -> Judged {
        let (outcome, refusal, reached) = match answer {
            Ok(Derivability::Derivable(derivation)) => {
                return self.derivation(derivation, NodeId::ROOT, Outcome::Derivable, detail);
            }
            Ok(Derivability::Underivable(refusal)) => (Outcome::Underivable, Some(refusal), None),
            Err(limit) => (Outcome::Limit, None, Some(*limit)),
        };
        let typing = self.typing(asked, NodeId::ROOT, outcome);
        Judged {
            reason: refusal.map(|refusal| refusal.cause),
            message: refusal.map(|refusal| self.style.alphabet.spell(&refusal.message).into()),
            term: Some(self.field(|writer| writer.term(asked.root_term()))),
            limit: self.limit(reached),
            ..typing
        }
    }

    fn typing(&mut self, derivation: &Derivation, root: NodeId, outcome: Outcome) -> Judged {
        Judged {
            system: Some(derivation.system.to_string()),
            outcome: Some(outcome),
            context: Some(self.field(|writer| writer.context(derivation, root))),
            r#type: Some(self.field(|writer| writer.ty(derivation, root))),
            ..Judged::default()
        }
    }

    fn derivation(
        &mut self,
        derivation: &Derivation,
        root: NodeId,
        outcome: Outcome,
        detail: DerivationExtent,
    ) -> Judged {
        let typing = self.typing(derivation, root, outcome);
        let nodes = |writer: &mut Self| {
            Output::new(writer.room)
                .expect(derivation.subtree(root).len() as u64 * LEAST_BYTES_A_NODE)?;
            writer.list(derivation.subtree(root), |writer, id| writer.node(derivation, id, root))
        };
        Judged {
            size: Some(derivation.size(root).into()),
            counters: counters(derivation, root),
            derivation: (detail == DerivationExtent::Whole).then(|| self.field(nodes)),
            limit: self.limit(None),
            ..typing
        }
    }

    fn node(
        &mut self,
        derivation: &Derivation,
        id: NodeId,
        root: NodeId,
    ) -> Result<json::Node, Limit> {
        let printer = self.style.printer();
        Ok(json::Node {
            rule: derivation.rule(id).name.into(),
            context: self.context(derivation, id)?,
            term: self.text(|output| derivation.write_term(id, printer, output))?,
            r#type: self.ty(derivation, id)?,
            counters: counters(derivation, id),
            premises: derivation
                .premises(id)
                .map(|premise| premise.index() - root.index())
                .collect(),
        })
    }

    fn ty(&mut self, derivation: &Derivation, id: NodeId) -> Result<String, Limit> {
        let (ty, alphabet) = (derivation.ty(id), self.style.alphabet);
        self.text(|output| {
            output.expect(derivation.types.least_length(&[ty]))?;
            derivation.types.write(ty, alphabet, output)
        })
    }

    fn context(&mut self, derivation: &Derivation, id: NodeId) -> Result<json::Context, Limit> {
        let alphabet = self.style.alphabet;
        let entries = derivation.context(id).assumptions.into_iter().map(|assumption| {
            let multiset = self.text(|output| {
                output.expect(derivation.types.least_length(&assumption.types))?;
                derivation.types.write_multiset(&assumption.types, alphabet, output)
            });
            Ok((assumption.name.to_string(), multiset?))
        });
        entries.collect::<Result<_, _>>().map(json::Context)
    }

    fn graph(&mut self, graph: &Graph) -> Fields {
        let nodes = self.field(|writer| {
            writer.list(graph.vertices(), |writer, vertex| {
                let term = writer.term(graph.term(vertex))?;
                Ok(Fields::default().with("term", term).with("normal", graph.is_normal(vertex)))
            })
        });
        let edges = self.field(|writer| {
            writer.list(graph.edges(), |_, edge| {
                Ok(Fields::default()
                    .with("from", edge.from.0)
                    .with("to", edge.to.0)
                    .with("rule", edge.rule))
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
        Fields::default()
            .with("complete", graph.limit.is_none())
            .with("nodes", nodes)
            .with("edges", edges)
            // A string, because the number of paths outgrows every reader's integers.
            .with("paths", paths.map(|count| count.to_string()))
            .with("shortest", shortest)
            .with("longest", longest)
    }
}

fn outcome(end: &End) -> Outcome {
    match end {
        End::Normal(_) => Outcome::Normal,
        End::Clash(_) => Outcome::Clash,
        End::Repeats { .. } | End::Grows { .. } => Outcome::Loop,
        End::Endless { .. } => Outcome::Endless,
        End::Paused(_) | End::Stopped { .. } | End::TooLarge { .. } => Outcome::Limit,
    }
}

fn counters(derivation: &Derivation, id: NodeId) -> Option<[u64; 3]> {
    derivation.final_counters(id).map(|counters| [counters.b, counters.e, counters.s])
}

fn error(node: usize, message: String) -> Fields {
    Fields::default().with("node", node).with("message", message)
}

/// The line for `bang check`.
pub(crate) fn verdict(file: &str, verdict: &Verdict, alphabet: Alphabet) -> String {
    let mark = verdict.mark();
    let errors = verdict.faults.iter().map(|fault| {
        error(fault.node, fault.message() + &fault.remedy.map(as_flag).unwrap_or_default())
    });
    let conclusion =
        verdict.conclusion.as_ref().map(|conclusion| alphabet.spell(&conclusion.unfolded));
    let open = Some(verdict.open_goals).filter(|&open| open > 0);
    line(
        &Fields::default()
            .with("valid", (mark != Validity::Undecided).then_some(mark == Validity::Valid))
            .with("errors", errors.collect::<Vec<_>>())
            .with_some("tight", verdict.is_tight)
            .with("file", file)
            .with("conclusion", conclusion)
            .with_some("incomplete", open.map(|_| true))
            .with_some("open", open)
            .with_some(
                "unread_comments",
                Some(&verdict.unread_comments).filter(|lines| !lines.is_empty()),
            )
            .with_some("limit", verdict.limit.map(Limit::name)),
    )
}

/// The line for one of several files, if it holds nothing that can be checked.
pub(crate) fn unreadable(file: &str, report: &Report) -> String {
    let errors = [error(0, report.summary())];
    line(
        &Fields::default()
            .with("valid", false)
            .with("errors", errors)
            .with("file", file)
            .with("conclusion", ()),
    )
}
