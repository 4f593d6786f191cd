//! What an exercise asks, and its right answer.

use super::{Exercise, Task};
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Clash, Redex, Run, StepRule, Trace};
use crate::syntax::{Output, Printer, Written};
use crate::term::{Calculus, Name, Patterns, Region, Term};
use crate::typing::{NodeId, Sequent, inhabit};

const COLUMNS: usize = 200;

impl Exercise {
    pub fn question(&self) -> String {
        let (calculus, strength) = (self.reduction.calculus, self.reduction.strength);
        match &self.task {
            Task::Redexes(_) => format!(
                "Which weak redexes does this {calculus} term have? Type one rule for each, with spaces between. The rules are {}.",
                listed(&StepRule::names(calculus))
            ),
            Task::Step(..) => format!(
                "Fire the underlined {calculus} redex: ^ is what it consumes, * what it replaces, and ~ its list L. Type the whole term after that one step."
            ),
            Task::Counts(_) => format!(
                "How many steps take this {calculus} term to its {strength} normal form? Give (b,e): b for the dB steps, and e for the others."
            ),
            Task::Clash(_) => {
                "Which part of this term is a clash outside every bang? Type that part, or none."
                    .into()
            }
            Task::Translate(_) => {
                format!("What is this term's image under the {calculus} embedding?")
            }
            Task::FillIn(derivation, _) => {
                let spelling =
                    if derivation.system.has_counters() { "" } else { "alpha for α, and " };
                format!(
                    "This is a derivation in system {}. Which type stands at the ? (Type {spelling}-> for an arrow.)",
                    derivation.system
                )
            }
            Task::Inhabit(asked) => {
                format!("Give a {calculus} term that has this typing in system {}.", asked.system)
            }
            Task::Reduce(..) => {
                format!("Reduce this {calculus} term to its {strength} normal form, step by step.")
            }
            Task::Type(solution, _) => format!(
                "Give a tight derivation for this {calculus} term in system {}.",
                solution.system
            ),
            Task::Derive(solution, _) => {
                format!("Derive this judgement in system {}.", solution.system)
            }
        }
    }

    /// The judgement that the question is about, if it is about one.
    pub(super) fn asked(&self) -> Option<Sequent> {
        match &self.task {
            Task::Inhabit(asked) => Some(asked.clone().about(Term::free(Name::new("?")))),
            Task::Derive(solution, _) => Some(solution.sequent(NodeId::ROOT)),
            _ => None,
        }
    }

    /// The term or the judgement that the question is about.
    pub fn subject(&self, printer: Printer, columns: usize) -> String {
        let Some(asked) = self.asked() else { return printer.brief(&self.term, columns) };
        let judgement = asked.as_goal().brief_judgement(NodeId::ROOT, printer, columns);
        printer.alphabet.spell(&judgement.to_string()).into_owned()
    }

    /// A right answer as it stands in a hand-in, on whole lines.
    pub fn write_answer(&self, printer: Printer, output: &mut Output) -> Written {
        match &self.task {
            Task::Reduce(run, _) => {
                return Trace::of_steps(&run.start, &run.steps).write(printer, output);
            }
            Task::Type(solution, _) | Task::Derive(solution, _) => {
                return solution.write_lines(NodeId::ROOT, printer, output);
            }
            Task::Counts(counts) => write!(output, "{counts}")?,
            Task::Translate(image) => {
                Printer::PLAIN.in_alphabet(printer.alphabet).write(image, output)?
            }
            Task::Inhabit(_) => printer.write(&self.term, output)?,
            Task::Redexes(_) | Task::Step(..) | Task::Clash(_) | Task::FillIn(..) => {
                output.push(&self.solution(printer))?
            }
        }
        output.push("\n")
    }

    /// The right answer for the screen, with its reason where that is short.
    pub fn solution(&self, printer: Printer) -> String {
        let budget = || Budget::new(self.limits);
        match &self.task {
            Task::Redexes(_) => {
                let redex = |redex: Redex| {
                    format!(
                        "{}  {}",
                        redex.rule,
                        printer.brief_at(&self.term, &redex.path, COLUMNS)
                    )
                };
                self.reduction.redexes(&self.term).map(redex).collect::<Vec<_>>().join("\n")
            }
            Task::Step(redex, reduct) => {
                format!("→{} {}", redex.rule, printer.brief(reduct, COLUMNS))
            }
            Task::Counts(counts) => {
                let run = Run::dw(&self.term, self.reduction, &mut budget());
                let rules: Vec<&str> = run.steps.iter().map(|step| step.rule.into()).collect();
                format!(
                    "{counts}, by {}, to {}",
                    rules.join(" "),
                    printer.brief(run.last(), COLUMNS)
                )
            }
            Task::Clash(planted) => {
                match planted.as_ref().zip(Clash::find(&self.term, Calculus::Bang)) {
                    Some((part, clash)) => {
                        format!("{}: {}", printer.brief(part, COLUMNS), clash.reason)
                    }
                    None if self.term.holds(Patterns::CLASH, Region::Everywhere) => {
                        "none: what is under a bang does not count".into()
                    }
                    None => {
                        "none: no bang is applied, and no abstraction stands where a bang is needed"
                            .into()
                    }
                }
            }
            Task::FillIn(derivation, hidden) => {
                derivation.types.brief(derivation.ty(hidden[0]), printer.alphabet, COLUMNS)
            }
            Task::Inhabit(asked) => {
                let basis = inhabit(asked, &mut budget().with_terms(3)).terms;
                basis
                    .iter()
                    .map(|term| printer.brief(term, COLUMNS))
                    .collect::<Vec<_>>()
                    .join("   or   ")
            }
            Task::Translate(_) | Task::Reduce(..) | Task::Type(..) | Task::Derive(..) => {
                Output::brief(COLUMNS, |output| self.write_answer(printer, output))
                    .trim_end()
                    .into()
            }
        }
    }
}
