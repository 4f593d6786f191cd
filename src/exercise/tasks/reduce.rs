//! Reduce a term step by step: to its normal form, to where a strategy stops, or until it comes back.

use std::collections::VecDeque;
use std::num::NonZeroUsize;

use rustc_hash::FxHashMap;

use super::{AnswerMode, MESSAGE_COLUMNS, Task, TaskKind};
use crate::check::{Mistake, WrittenSequence, WrittenStep};
use crate::exercise::answer::Placed;
use crate::exercise::chains::{Chains, Ending};
use crate::exercise::marking::{Judge, Judged, Made, Miss, judged};
use crate::exercise::problem::{Setup, no_solution, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::plural::plural;
use crate::reduce::{Graph, Run, RunPlan, Strategy, Trace, evaluate};
use crate::syntax::{Diagnostic, Span};
use crate::term::Term;

/// More faults of one answer would not help its author.
const MOST_FAULTS: usize = 5;

pub(super) const TASK: TaskKind =
    TaskKind { name: "reduce", keys: &["strategy", "within", "steps"], pose };

struct Reduce {
    solution: Trace,
    strategy: Option<Strategy>,
    /// Whether a term comes back, so that there is no end to reach.
    is_endless: bool,
    most_steps: Option<usize>,
    /// So many steps are enough, although they do not reach the end.
    asked_steps: Option<NonZeroUsize>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, strategy) = (setup.term()?, setup.strategy()?);
    let Problem { term, reduction, .. } = &problem;
    let plan = RunPlan::by(strategy.unwrap_or(Strategy::Dw));
    let asked_steps: Option<NonZeroUsize> = setup.keys.get("steps")?;
    let mut run = match asked_steps.filter(|steps| steps.get() <= problem.limits.max_steps) {
        Some(steps) => {
            Run::new(term, *reduction, &plan, &mut problem.budget().with_steps(steps.get()))
        }
        None => Run::to_the_end(term, *reduction, &plan, &mut problem.budget()),
    };
    if asked_steps != NonZeroUsize::new(run.steps.len()) || asked_steps.is_none() {
        run.end.normal().map_err(past)?;
    }
    if run.end.witness().is_some() {
        return Err(no_solution(
            "the term grows for ever, and never comes back; ask for its first steps, as with `steps = 3`",
        ));
    }
    let (is_endless, most_steps) = (run.end.never_comes(), setup.keys.get("within")?);
    if let Some(most) = most_steps.filter(|&most| run.steps.len() > most) {
        let graph =
            Graph::explore(term, *reduction, problem.limits.max_terms, &mut problem.budget());
        let is_near = |&vertex: &_| {
            strategy.is_none() && graph.is_normal(vertex) && graph.layer(vertex) <= most
        };
        let too_far =
            setup.keys.refusal("within", "no way to the end is as short as `within` asks");
        run.steps = graph.path_to(graph.vertices().find(is_near).ok_or(too_far)?);
    }
    let solution = Trace::of_steps(term, &run.steps);
    Ok(Exercise::new(problem, Reduce { solution, strategy, is_endless, most_steps, asked_steps }))
}

/// `this cbn term`. In a first course there is only one calculus.
pub(super) fn this_term(problem: &Problem) -> String {
    match problem.reduction.calculus {
        calculus if calculus.is_plain() => "this term".into(),
        calculus => format!("this {calculus} term"),
    }
}

pub(super) fn form_of_steps(problem: &Problem) -> String {
    let calculus = problem.reduction.calculus;
    let beta = if calculus.has_substitutions() && calculus.has_theory() {
        " An = is no step. You may write →β, or ->beta, for a dB step together with its substitution."
    } else {
        ""
    };
    format!("Put an arrow before each step, as in t → u → v.{beta}")
}

/// The steps that were taken on the screen.
pub(super) fn taken(made: Made, problem: &Problem) -> Option<Chains> {
    let Made::Steps(traces) = made else { return None };
    Some(Chains::taken(&traces, problem))
}

pub(super) fn fault(chains: &Chains, span: &Option<Span>, mistake: Mistake) -> Miss {
    Miss::Faults(vec![chains.line(span).has(mistake)])
}

impl Task for Reduce {
    fn question(&self, problem: &Problem) -> String {
        let (term, end) = (this_term(problem), problem.reduction.normal_form());
        let steps = self.asked_steps.map(|steps| plural(steps, "step"));
        let question = match self.strategy.and_then(Strategy::order) {
            Some(order) if let Some(steps) = &steps => {
                format!(
                    "Take {steps} from {term} by {}. Each step takes {}.",
                    order.title, order.takes
                )
            }
            None if let Some(steps) = &steps => format!("Take {steps} from {term}, in any order."),
            Some(order) => format!(
                "Reduce {term} by {}, step by step, to a {}. Each step takes {}.",
                order.title, order.stops_at, order.takes
            ),
            None => format!("Reduce {term} to its {end}, step by step, in any order."),
        };
        let most = self.most_steps.map(|most| format!(" Take at most {}.", plural(most, "step")));
        question + &most.unwrap_or_default()
    }

    fn form(&self, problem: &Problem) -> String {
        let loops = if self.asked_steps.is_none() {
            " If there is no end, stop where a term comes back."
        } else {
            ""
        };
        form_of_steps(problem) + loops
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Steps(vec![self.solution.clone()])
    }

    fn work(&self) -> AnswerMode<'_> {
        AnswerMode::Steps
    }
}

impl Judge for Reduce {
    type Answer = Chains;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Chains>> {
        reading.steps(&[]).map(|chains| chains.line.has(self.by_its_strategy(chains.value)))
    }

    fn take(&self, made: Made, problem: &Problem) -> Option<Chains> {
        taken(made, problem).map(|chains| self.by_its_strategy(chains))
    }

    /// Every step must be true, and some of them must lead from the term to its end, or round.
    fn judge(&self, problem: &Problem, chains: &Chains, budget: &mut Budget) -> Judged {
        with_true_steps(self.arrives(problem, chains), chains, budget)
    }

    fn progress(
        &self,
        problem: &Problem,
        chains: &Chains,
        budget: &mut Budget,
    ) -> Option<[usize; 2]> {
        Some([chains.right_steps(&[&problem.term], budget), self.solution.steps.len()])
    }
}

impl Reduce {
    fn by_its_strategy(&self, mut chains: Chains) -> Chains {
        chains.all.iter_mut().for_each(|written| written.strategy = self.strategy);
        chains
    }

    fn arrives(&self, problem: &Problem, chains: &Chains) -> Judged {
        let reached = reached_from(&problem.term, chains);
        let is_written = chains
            .all
            .iter()
            .any(|written| written.sequence.terms().any(|term| *term == problem.term));
        let strategy = self.strategy.unwrap_or(Strategy::Dw);
        let ends = reached.iter().filter(|(term, _)| strategy.stops_at(term, problem.reduction));
        match ends.map(|(_, &distance)| distance).min() {
            Some(taken) if let Some(most) = self.most_steps.filter(|&most| taken > most) => {
                Err(Miss::Wrong(Mistake::TooManySteps { taken, most }))
            }
            Some(_) if is_written => Ok(()),
            None if self.is_endless && goes_round(&reached, chains) => Ok(()),
            None if self
                .asked_steps
                .is_some_and(|asked| chains.longest_way(&problem.term) >= asked.get()) =>
            {
                Ok(())
            }
            _ => {
                let too_short = match self.asked_steps {
                    Some(asked) => Mistake::TooFewSteps(asked.get()),
                    None => strategy.order().map_or(Mistake::NotNormal, Mistake::GoesOn),
                };
                Err(shortfall(problem, chains, &reached, too_short))
            }
        }
    }
}

/// Each term with the least number of steps that lead to it.
pub(super) type Reached<'c> = FxHashMap<&'c Term, usize>;

/// Whether the steps between these terms hold a cycle: what no step enters is taken away, while there is any.
fn goes_round(reached: &Reached, chains: &Chains) -> bool {
    let next = successors(chains);
    let after = |term: &Term| next.get(term).into_iter().flatten().copied();
    let mut entering: FxHashMap<&Term, usize> = reached.keys().map(|&term| (term, 0)).collect();
    reached
        .keys()
        .flat_map(|term| after(term))
        .for_each(|to| *entering.entry(to).or_default() += 1);
    let mut free: Vec<_> =
        entering.iter().filter(|(_, steps)| **steps == 0).map(|(&term, _)| term).collect();
    while let Some(term) = free.pop() {
        for to in after(term) {
            let steps = entering.entry(to).or_default();
            *steps -= 1;
            free.extend((*steps == 0).then_some(to));
        }
    }
    entering.values().any(|&steps| steps > 0)
}

/// `route` judges where the steps lead if they are true. Among single steps, a false one is told first.
pub(super) fn with_true_steps(route: Judged, chains: &Chains, budget: &mut Budget) -> Judged {
    // The search for a leap's steps can be long, and cannot change this mark.
    if route.is_err() && steps(chains).any(|(_, step)| !step.arrow.is_single()) {
        return route;
    }
    match all_true(chains, budget) {
        Err(Miss::Undecided(_)) if route.is_err() => route,
        truth => truth.and(route).and_then(|()| ends_as_claimed(chains, budget)),
    }
}

fn ends_as_claimed(chains: &Chains, budget: &mut Budget) -> Judged {
    let (Some(ending), Some(last)) = (chains.ending, chains.all.last()) else { return Ok(()) };
    let (term, reduction) = (last.sequence.last(), last.reduction);
    let mistake = match ending.value {
        Ending::NormalForm if !reduction.is_normal(term) => {
            Mistake::Untrue("the last term is no normal form: it still has a redex".into())
        }
        Ending::NoNormalForm if evaluate(term, reduction, budget).end.normal()?.is_some() => {
            Mistake::HasNormalForm
        }
        _ => return Ok(()),
    };
    Err(Miss::Faults(vec![ending.line.has(mistake)]))
}

fn all_true(chains: &Chains, budget: &mut Budget) -> Judged {
    let mut faults = Vec::new();
    for written in chains.all.iter() {
        match judged(written.first_faults(MOST_FAULTS, budget), |fault| chains.line(&fault.span)) {
            Err(Miss::Faults(more)) => faults.extend(more),
            Err(other) if faults.is_empty() => return Err(other),
            _ => {}
        }
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(Miss::Faults(faults)) }
}

/// Each step of each sequence, with the term before it.
pub(super) fn steps(chains: &Chains) -> impl Iterator<Item = (&Term, &WrittenStep)> {
    chains.all.iter().flat_map(|written| written.sequence.terms().zip(&written.sequence.steps))
}

/// For each term, those to which the answer's single steps lead from it.
pub(super) fn successors(chains: &Chains) -> FxHashMap<&Term, Vec<&Term>> {
    let mut next: FxHashMap<&Term, Vec<&Term>> = FxHashMap::default();
    for (from, step) in steps(chains).filter(|(_, step)| step.arrow.is_single()) {
        next.entry(from).or_default().push(&step.term);
    }
    next
}

pub(super) fn reached_from<'c>(start: &'c Term, chains: &'c Chains) -> Reached<'c> {
    let mut next = successors(chains);
    let (mut reached, mut waiting) = (Reached::default(), VecDeque::from([(start, 0)]));
    while let Some((term, distance)) = waiting.pop_front() {
        reached.entry(term).or_insert(distance);
        waiting.extend(next.remove(term).into_iter().flatten().map(|to| (to, distance + 1)));
    }
    reached
}

/// Why true steps do not get to the end. `too_short` is the fault of those that only stop early.
pub(super) fn shortfall(
    problem: &Problem,
    chains: &Chains,
    reached: &Reached,
    too_short: Mistake,
) -> Miss {
    let is_joined = |written: &&WrittenSequence| {
        written.sequence.terms().any(|term| reached.contains_key(term))
    };
    let leap = steps(chains)
        .find(|(from, step)| reached.contains_key(from) && !reached.contains_key(&step.term));
    let apart = chains.all.iter().find(|written| !is_joined(written) && !written.is_equation());
    match (leap, apart, chains.all.iter().rfind(is_joined)) {
        (Some((_, step)), ..) => fault(chains, &step.arrow_span, Mistake::NotSingleSteps),
        (None, Some(apart), None) if !apart.sequence.steps.is_empty() => {
            let asked = problem.printer().brief(&problem.term, MESSAGE_COLUMNS);
            fault(chains, &apart.start_span, Mistake::OtherTerm(asked))
        }
        (None, Some(apart), _) => fault(chains, &apart.start_span, Mistake::Gap),
        (None, None, Some(last)) => fault(chains, last.end_span(), too_short),
        (None, None, None) => Miss::Wrong(Mistake::Absent("a reduction sequence")),
    }
}
