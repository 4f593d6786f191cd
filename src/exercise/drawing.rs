//! Draws an exercise on a topic, for practice.

use fastrand::Rng;

use super::tasks::{Count, FillIn, FindClash, Inhabit, Redexes, Step, Translate};
use super::terms::{self, CLASHES, Kind};
use super::{Exercise, Problem, Topic};
use crate::limits::{Budget, Limits};
use crate::reduce::{Clash, End, StepRule, evaluate};
use crate::syntax::{Printer, Reader, Scope};
use crate::term::{Calculus, Name, Term};
use crate::typing::{Derivation, NodeId, System, infer, inhabit};

/// Practice is marked between two frames.
const LIMITS: Limits = Limits { fuel: 1_000_000, max_size: 100_000, ..Limits::DEFAULT };

fn budget() -> Budget {
    Budget::new(LIMITS)
}

impl Exercise {
    /// The first three topics are about `calculus`. Levels count from 1.
    pub fn drawn(topic: Topic, level: usize, calculus: Calculus, rng: &mut Rng) -> Self {
        std::iter::repeat_with(|| Self::attempt(topic, level, calculus, rng))
            .flatten()
            .next()
            .expect("it goes on until one is found")
    }

    /// A term that is too easy or too hard gives nothing.
    fn attempt(topic: Topic, level: usize, calculus: Calculus, rng: &mut Rng) -> Option<Self> {
        let (calculus, kind) = match topic {
            Topic::Redexes | Topic::Step | Topic::Counts if !calculus.has_bangs() => {
                (calculus, Kind::Lambda)
            }
            Topic::Translate => {
                (if level % 2 == 1 { Calculus::Cbn } else { Calculus::Cbv }, Kind::PlainLambda)
            }
            Topic::Inhabit => (Calculus::Bang, Kind::Closed),
            _ => (Calculus::Bang, Kind::Bang),
        };
        let scope = Scope::new(calculus);
        let read = |text: &str| Reader::stored_term(text, &scope, Limits::DEFAULT).ok();
        let known_clashes = if level > 2 { CLASHES } else { &CLASHES[..CLASHES.len() / 2] };
        let planted = (topic == Topic::Clash).then(|| terms::pick(known_clashes, rng));
        let shapes = match topic {
            Topic::Translate | Topic::Derivation | Topic::Tight => {
                level.div_ceil(2) + rng.usize(..2)
            }
            Topic::Inhabit => level + 1,
            _ => level + rng.usize(..2),
        };
        let term = read(&terms::text(kind, shapes, planted, rng))?;
        let planted = planted.and_then(read);
        let problem = Problem::drawn(&term, scope, LIMITS);
        match topic {
            Topic::Redexes => redexes(problem, level),
            Topic::Step => step(problem, rng),
            Topic::Counts => counts(problem, level),
            Topic::Clash => clash(problem, planted?, rng),
            Topic::Translate => Translate::of(&problem).ok().map(|task| Self::new(problem, task)),
            Topic::Derivation => derivation(problem, System::U, level, rng),
            Topic::Tight => derivation(problem, System::E, level, rng),
            Topic::Inhabit => inhabitant(problem, level),
        }
    }
}

fn has_clash(problem: &Problem) -> bool {
    Clash::find(&problem.term, problem.reduction.calculus).is_some()
}

fn redexes(problem: Problem, level: usize) -> Option<Exercise> {
    let count = problem.reduction.redexes(&problem.term).count();
    (!has_clash(&problem) && count >= level.div_ceil(2) + level / 4)
        .then(|| Exercise::new(problem, Redexes))
}

fn step(problem: Problem, rng: &mut Rng) -> Option<Exercise> {
    // Left to chance, most would be `dB` steps, which are the easiest.
    let rule = *rng.choice(StepRule::of(problem.reduction.calculus))?;
    let redexes = problem.reduction.redexes(&problem.term).filter(|redex| redex.rule == rule);
    let redex = rng.choice(redexes.collect::<Vec<_>>())?;
    let reduct = redex.fire(&problem.term, &mut budget()).ok()?;
    (!has_clash(&problem)).then(|| Exercise::new(problem, Step { redex, reduct }))
}

fn counts(problem: Problem, level: usize) -> Option<Exercise> {
    let evaluation = evaluate(&problem.term, problem.reduction, &mut budget());
    let steps = usize::try_from(evaluation.counts.total()).ok()?;
    (matches!(evaluation.end, End::Normal(_)) && (2 * level - 1..=2 * level + 1).contains(&steps))
        .then(|| Exercise::new(problem, Count(evaluation.counts)))
}

/// Most shapes freeze what is planted in them, so most terms without a clash are passed over.
fn clash(problem: Problem, planted: Term, rng: &mut Rng) -> Option<Exercise> {
    let found = match Clash::find(&problem.term, Calculus::Bang) {
        Some(clash) => (*problem.term.at(&clash.path) == planted).then_some(Some(planted)),
        None => (rng.usize(..6) == 0).then_some(None),
    };
    found.map(|found| Exercise::new(problem, FindClash(found)))
}

fn inferred(problem: &Problem, system: System) -> Option<Derivation> {
    infer(&problem.term, Calculus::Bang, system, problem.printer(), &mut budget()).1.ok()
}

/// Every type follows from the axioms' contexts, which stay in view.
fn derivation(problem: Problem, system: System, level: usize, rng: &mut Rng) -> Option<Exercise> {
    const WIDEST: usize = 56;
    let derivation = inferred(&problem, system)
        .filter(|derivation| (level + 2..=level + 5).contains(&derivation.len()))?;
    let width =
        |id| derivation.brief_judgement(id, problem.printer(), WIDEST).to_string().chars().count();
    let nodes = || derivation.subtree(NodeId::ROOT);
    let asked = rng.choice(
        nodes().filter(|&id| derivation.subtree(id).len() > level.min(3)).collect::<Vec<_>>(),
    )?;
    let premises = derivation.premises(asked).filter(|_| level > 2);
    let hidden = std::iter::once(asked).chain(premises).collect();
    nodes()
        .all(|id| width(id) <= WIDEST)
        .then(|| Exercise::new(problem, FillIn { derivation, hidden }))
}

fn inhabitant(mut problem: Problem, level: usize) -> Option<Exercise> {
    const COLUMNS: usize = 1_000;
    let asked = inferred(&problem, System::U)?.sequent(NodeId::ROOT);
    let smallest = inhabit(&asked, &mut budget().with_terms(1)).terms.pop()?;
    let goal = asked.clone().about(Term::free(Name::new("?"))).as_goal();
    problem.written = goal.brief_judgement(NodeId::ROOT, Printer::PLAIN, COLUMNS).to_string();
    (2 * level - 1..=2 * level + 1)
        .contains(&(smallest.nodes() as usize))
        .then(|| Exercise::new(problem, Inhabit { asked, smallest }))
}
