//! Draws an exercise on a topic, for practice.

use fastrand::Rng;

use super::terms::{self, CLASHES, Kind};
use super::{Exercise, Task, Topic};
use crate::limits::{Budget, Limits};
use crate::reduce::{Clash, End, Reduction, StepRule, evaluate};
use crate::syntax::{Printer, Reach, Reader, Scope};
use crate::term::{Calculus, Embedding, Term};
use crate::typing::{Derivation, NodeId, System, infer, inhabit};

/// Practice is marked between two frames.
const LIMITS: Limits = Limits { fuel: 1_000_000, max_size: 100_000, ..Limits::DEFAULT };

fn budget() -> Budget {
    Budget::new(LIMITS)
}

impl Exercise {
    /// The first three topics are about `calculus`. Levels count from 1.
    pub fn new(topic: Topic, level: usize, calculus: Calculus, rng: &mut Rng) -> Self {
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
        let term = Printer::folding(&scope).name_apart(&term, Reach::ALL);
        let task = match topic {
            Topic::Redexes => redexes(&term, level, calculus),
            Topic::Step => step(&term, calculus, rng),
            Topic::Counts => counts(&term, level, calculus),
            Topic::Clash => clash(&term, read(planted?)?, rng),
            Topic::Translate => {
                Some(Task::Translate(Embedding::of(calculus)?.image(&term, &mut budget()).ok()?))
            }
            Topic::Derivation => derivation(&term, System::U, level, &scope, rng),
            Topic::Tight => derivation(&term, System::E, level, &scope, rng),
            Topic::Inhabit => inhabitant(&term, level, &scope),
        }?;
        Some(Self { term, scope, reduction: Reduction::weak(calculus), limits: LIMITS, task })
    }
}

fn redexes(term: &Term, level: usize, calculus: Calculus) -> Option<Task> {
    let rules: Vec<_> = Reduction::weak(calculus).redexes(term).map(|redex| redex.rule).collect();
    (Clash::find(term, calculus).is_none() && rules.len() >= level.div_ceil(2) + level / 4)
        .then_some(Task::Redexes(rules))
}

fn step(term: &Term, calculus: Calculus, rng: &mut Rng) -> Option<Task> {
    // Left to chance, most would be `dB` steps, which are the easiest.
    let rule = *rng.choice(StepRule::of(calculus))?;
    let redexes = Reduction::weak(calculus).redexes(term).filter(|redex| redex.rule == rule);
    let redex = rng.choice(redexes.collect::<Vec<_>>())?;
    let reduct = redex.fire(term, &mut budget()).ok()?;
    Clash::find(term, calculus).is_none().then_some(Task::Step(redex, reduct))
}

fn counts(term: &Term, level: usize, calculus: Calculus) -> Option<Task> {
    let evaluation = evaluate(term, Reduction::weak(calculus), &mut budget());
    let steps = usize::try_from(evaluation.counts.b + evaluation.counts.e).ok()?;
    (matches!(evaluation.end, End::Normal(_)) && (2 * level - 1..=2 * level + 1).contains(&steps))
        .then_some(Task::Counts(evaluation.counts))
}

/// Most shapes freeze what is planted in them, so most terms without a clash are passed over.
fn clash(term: &Term, planted: Term, rng: &mut Rng) -> Option<Task> {
    match Clash::find(term, Calculus::Bang) {
        Some(clash) => (*term.at(&clash.path) == planted).then_some(Task::Clash(Some(planted))),
        None => (rng.usize(..6) == 0).then_some(Task::Clash(None)),
    }
}

fn inferred(term: &Term, system: System, scope: &Scope) -> Option<Derivation> {
    infer(term, Calculus::Bang, system, Printer::folding(scope), &mut budget()).1.ok()
}

/// Every type follows from the axioms' contexts, which stay in view.
fn derivation(
    term: &Term,
    system: System,
    level: usize,
    scope: &Scope,
    rng: &mut Rng,
) -> Option<Task> {
    const WIDEST: usize = 56;
    let derivation = inferred(term, system, scope)
        .filter(|derivation| (level + 2..=level + 5).contains(&derivation.len()))?;
    let width = |id| {
        derivation.brief_judgement(id, Printer::folding(scope), WIDEST).to_string().chars().count()
    };
    let nodes = || derivation.subtree(NodeId::ROOT);
    let asked = rng.choice(
        nodes().filter(|&id| derivation.subtree(id).len() > level.min(3)).collect::<Vec<_>>(),
    )?;
    let premises = derivation.premises(asked).filter(|_| level > 2);
    let hidden = std::iter::once(asked).chain(premises).collect();
    nodes().all(|id| width(id) <= WIDEST).then(|| Task::FillIn(derivation, hidden))
}

fn inhabitant(term: &Term, level: usize, scope: &Scope) -> Option<Task> {
    let asked = inferred(term, System::U, scope)?.sequent(NodeId::ROOT);
    let smallest = inhabit(&asked, &mut budget().with_terms(1)).terms.pop()?.nodes() as usize;
    (2 * level - 1..=2 * level + 1).contains(&smallest).then_some(Task::Inhabit(asked))
}
