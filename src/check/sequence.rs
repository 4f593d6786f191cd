//! Checks a reduction sequence: its steps, its witness, and then what is stated of it.

use super::claim::{WrittenSequence, WrittenStep, WrittenWitness};
use super::equality::{are_same, by_substitutions, convertible};
use super::step::{Ruling, check_arrow};
use super::verdict::{Conclusion, Fault, Mark, Verdict};
use crate::limits::{Budget, Limit};
use crate::plural::plural;
use crate::reduce::{Arrow, Counts, Flaw, Reduction, Sequence, Step, Witness};
use crate::syntax::{Printer, Remedy};
use crate::term::Term;

/// The verdict, and the steps as far as they are right and could be spelt out.
pub(super) fn check(written: &WrittenSequence, budget: &mut Budget) -> (Verdict, Vec<Step>) {
    let mut verdict = unchecked(written);
    let (mut taken, mut counts) = (Vec::new(), Vec::new());
    let mut is_spelt_out = true;
    let sequence = &written.sequence;
    for (node, (from, step)) in sequence.terms().zip(&sequence.steps).enumerate() {
        let built = budget.built();
        let ruling = check_step(from, step, node, written, &mut verdict, budget);
        budget.drop_to(built);
        counts.push(match &ruling {
            Ok(Ruling::Steps(steps)) => Counts::of(steps.iter().map(|step| step.rule)),
            Ok(Ruling::Counted(counts)) => *counts,
            _ => Counts::default(),
        });
        // The steps that arrows leave out are kept only as long as one run could be.
        is_spelt_out &= matches!(ruling, Ok(Ruling::Steps(_)))
            && taken.len() <= 2 * node + budget.limits().max_steps;
        match ruling {
            Ok(Ruling::Steps(steps)) if is_spelt_out => {
                let steps =
                    renumbered(from, steps, written.reduction_of(step), written.reduction, budget);
                taken.extend(steps.unwrap_or_default());
            }
            Ok(Ruling::Steps(_) | Ruling::Counted(_)) => {}
            Ok(Ruling::WrongRule(message)) => {
                verdict.faults.push(Fault::new(node, step.arrow_span.clone(), message))
            }
            Ok(Ruling::WrongTerm(message)) => {
                let message = reason_beside(from, step, written, budget)
                    .or(step.advice.clone())
                    .unwrap_or(message);
                verdict.faults.push(Fault::new(node, step.term_span.clone(), message));
            }
            Ok(Ruling::NeedsStrong(message)) => {
                let remedy = step.strength.is_none().then_some(Remedy::Strong);
                verdict
                    .faults
                    .push(Fault { remedy, ..Fault::new(node, step.term_span.clone(), message) });
            }
            Err(limit) => verdict.limit = Some(limit),
        }
    }
    if let Some(witness) = &written.witness {
        check_witness(witness, &mut verdict, budget);
    }
    if verdict.mark() == Mark::Valid {
        super::fact::check_sequence(written, &counts, &mut verdict, budget);
    }
    (verdict, taken)
}

fn unchecked(written: &WrittenSequence) -> Verdict {
    let (sequence, Reduction { calculus, strength }) = (&written.sequence, written.reduction);
    let is_equation = sequence.steps.iter().any(|step| step.arrow == Arrow::Convertible);
    let conclusion = |printer: Printer, columns| {
        let [start, last] =
            [&sequence.start, sequence.last()].map(|term| printer.brief(term, columns));
        match written.witness {
            Some(_) => format!("{start} has no normal form"),
            None if is_equation => format!("{start} =β {last}"),
            None => format!("{start} →* {last}"),
        }
    };
    Verdict {
        subject: match &written.witness {
            Some(witness) => format!("witness of a {} {calculus} loop", witness.strength),
            None => format!(
                "{strength} {calculus} sequence of {}",
                plural(sequence.steps.len(), "step")
            ),
        },
        conclusion: Some(Conclusion {
            brief: conclusion(Printer::folding(&written.scope), Verdict::BRIEF_COLUMNS),
            unfolded: conclusion(Printer::PLAIN, Verdict::UNFOLDED_COLUMNS),
        }),
        ..Verdict::default()
    }
}

/// The arrow must lead to the last of the step's spellings, so that no `=` can hide a step which the
/// calculus lacks. What is wrong with an equality goes straight into the verdict.
fn check_step(
    from: &Term,
    step: &WrittenStep,
    node: usize,
    written: &WrittenSequence,
    verdict: &mut Verdict,
    budget: &mut Budget,
) -> Result<Ruling, Limit> {
    for (spelling, span) in &step.spellings {
        if !are_same(spelling, &step.term, budget)? {
            let message = "`=` joins two ways of writing one term, and this one is not the last, even with its \
                           substitutions carried out. For a step write an arrow, and for equal terms `=β`";
            verdict.faults.push(Fault::new(node, Some(span.clone()), message));
            return Ok(Ruling::Counted(Counts::default()));
        }
    }
    if step.arrow == Arrow::Convertible {
        verdict.note(
            convertible([from, &step.term], written.reduction.calculus, budget),
            node,
            &step.term_span,
        );
        return Ok(Ruling::Counted(Counts::default()));
    }
    let (reduction, printer) = (written.reduction_of(step), Printer::folding(&written.scope));
    let ruling = check_arrow(from, step.arrow, &step.term, reduction, printer, budget)?;
    // In `→dB x[x\y] = y` the substitution is a real one, and the `=` fires it.
    if let Some((first, _)) = step.spellings.first().filter(|_| !ruling.is_right())
        && let Ruling::Steps(steps) =
            check_arrow(from, step.arrow, first, reduction, printer, budget)?
        && let Some(more) = by_substitutions(first, &step.term, reduction, budget)?
    {
        return Ok(Ruling::Steps([steps, more].concat()));
    }
    Ok(ruling)
}

/// Names the end of the line as the cause, if the step is right without it.
fn reason_beside(
    from: &Term,
    step: &WrittenStep,
    written: &WrittenSequence,
    budget: &mut Budget,
) -> Option<String> {
    let (_, reason) = step.without_reason.iter().find(|(term, _)| {
        let ruling =
            check_arrow(from, step.arrow, term, written.reduction_of(step), Printer::PLAIN, budget);
        ruling.is_ok_and(|ruling| ruling.is_right())
    })?;
    Some(format!(
        "`{reason}` is read as a part of the term, and the step is right without it; put `--` before a step's reason"
    ))
}

/// Steps that were found among the redexes of `own`, with their numbers among those of `all`.
fn renumbered(
    from: &Term,
    mut steps: Vec<Step>,
    own: Reduction,
    all: Reduction,
    budget: &mut Budget,
) -> Result<Vec<Step>, Limit> {
    let mut before = from.clone();
    for step in steps.iter_mut().filter(|_| own != all) {
        if let Some(redex) = own.redex(&before, step.redex, budget)? {
            step.redex = all.number_of(&before, &redex, budget)?;
        }
        before = step.term.clone();
    }
    Ok(steps)
}

/// First its steps, and then that its part comes back.
fn check_witness(witness: &WrittenWitness, verdict: &mut Verdict, budget: &mut Budget) {
    let [lead, cycle] = witness.halves.each_ref().map(|half| {
        let (Verdict { faults, limit, doubts, .. }, steps) = check(half, budget);
        let placed =
            |fault: Fault| Fault { message: format!("in the witness, {}", fault.message), ..fault };
        verdict.faults.extend(faults.into_iter().map(placed));
        verdict.doubts.extend(doubts);
        verdict.limit = verdict.limit.or(limit);
        Sequence::<Step>::of(&half.sequence.start, steps)
    });
    if verdict.mark() != Mark::Valid {
        return;
    }
    let reduction = Reduction { strength: witness.strength, ..witness.halves[0].reduction };
    match Witness::verify(&lead, &cycle, reduction, budget) {
        Ok(_) => {}
        Err(Flaw::Limit(limit)) => verdict.limit = Some(limit),
        Err(flaw) => {
            let is_in_lead = matches!(flaw, Flaw::NotReached | Flaw::WrongLead(_));
            let fault = witness.halves[usize::from(!is_in_lead)]
                .fault_at_end(format!("in the witness, {flaw}"));
            verdict.faults.push(Fault { node: 0, ..fault });
        }
    }
}
