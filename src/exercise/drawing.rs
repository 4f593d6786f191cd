//! Practice: a sheet whose exercises are drawn at random, on one topic.

use fastrand::Rng;
use toml::{Table, Value};

use super::terms::{self, CLASHES, TermFamily};
use super::{Score, Topic};
use crate::calculus::Calculus;
use crate::limits::{Budget, Limits};
use crate::reduce::{Clash, End, ORDERS, Reduction, StepRule, Strategy};
use crate::syntax::{Printer, Reach, Reader, Scope};
use crate::term::{Name, Term};
use crate::typing::{Derivation, NodeId, System, infer, inhabit};

const EXERCISES: usize = 4;
/// Each try is quick, since most terms are too easy or too hard.
const LIMITS: Limits = Limits { fuel: 1_000_000, max_size: 100_000, ..Limits::DEFAULT };
const COLUMNS: usize = 1_000;

fn budget() -> Budget {
    Budget::new(LIMITS)
}

/// The first three topics are about `calculus`.
pub(crate) fn practice_sheet(score: &Score, calculus: Calculus, rng: &mut Rng) -> String {
    const TRIES_FOR_A_NEW_ONE: usize = 30;
    let drawn =
        std::iter::repeat_with(|| attempt(score.topic, score.level(), calculus, rng)).flatten();
    let mut exercises = Vec::new();
    for exercise in drawn.map(Value::Table).take(TRIES_FOR_A_NEW_ONE) {
        if !exercises.contains(&exercise) && exercises.len() < EXERCISES {
            exercises.push(exercise);
        }
    }
    let title = format!("Practice · level {} of {}", score.level(), Score::LEVELS);
    table([
        ("sheet", 2.into()),
        ("title", title.into()),
        ("guided", true.into()),
        ("exercise", exercises.into()),
    ])
    .to_string()
}

fn table<const N: usize>(keys: [(&str, Value); N]) -> Table {
    keys.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

/// A term that is too easy or too hard gives nothing. Levels count from 1.
fn attempt(topic: Topic, level: usize, calculus: Calculus, rng: &mut Rng) -> Option<Table> {
    let (calculus, kind) = match topic {
        Topic::Redexes | Topic::Step | Topic::Counts if calculus.is_plain() => {
            (calculus, TermFamily::Beta)
        }
        Topic::Redexes | Topic::Step | Topic::Counts if !calculus.has_bangs() => {
            (calculus, TermFamily::Lambda)
        }
        Topic::Translate => {
            (if level % 2 == 1 { Calculus::Cbn } else { Calculus::Cbv }, TermFamily::PlainLambda)
        }
        Topic::Inhabit => (Calculus::Bang, TermFamily::Closed),
        Topic::Free | Topic::Rewrite => (Calculus::Lambda, TermFamily::Binders),
        Topic::Strategy | Topic::Show => (Calculus::Lambda, TermFamily::Beta),
        _ => (Calculus::Bang, TermFamily::Bang),
    };
    let scope = Scope::new(calculus);
    let read = |text: &str| Reader::stored_term(text, &scope, Limits::DEFAULT).ok();
    let known_clashes = if level > 2 { CLASHES } else { &CLASHES[..CLASHES.len() / 2] };
    let planted = (topic == Topic::Clash).then(|| terms::pick(known_clashes, rng));
    let shapes = match topic {
        Topic::Translate | Topic::Derivation | Topic::Tight => level.div_ceil(2) + rng.usize(..2),
        Topic::Inhabit | Topic::Free | Topic::Rewrite => level + 1,
        _ => level + rng.usize(..2),
    };
    let text = terms::text(kind, shapes, planted, rng);
    let printer = Printer::folding(&scope);
    let drawn = DrawnTerm {
        term: printer.name_apart(&read(&text)?, Reach::ALL),
        reduction: Reduction::weak(calculus),
        printer,
        level,
    };
    let mut keys = match topic {
        Topic::Redexes => drawn.redexes()?,
        Topic::Step => drawn.step(rng)?,
        Topic::Counts => drawn.run("count", Strategy::Dw)?,
        Topic::Clash => drawn.clash(&planted.and_then(read)?, rng)?,
        Topic::Translate => task("translate"),
        Topic::Derivation => drawn.derivation(System::U, rng)?,
        Topic::Tight => drawn.derivation(System::E, rng)?,
        Topic::Inhabit => drawn.inhabitant()?,
        Topic::Free => task("free"),
        Topic::Rewrite => rewrite(&text, rng)?,
        Topic::Strategy => drawn.run("reduce", rng.choice(ORDERS)?.strategy)?,
        Topic::Show => drawn.equation()?,
    };
    keys.entry("question").or_insert(printer.brief(&drawn.term, COLUMNS).into());
    keys.insert("calculus".into(), calculus.name().into());
    Some(keys)
}

fn task(name: &str) -> Table {
    table([("task", name.into())])
}

/// `text` has more parentheses than it needs.
fn rewrite(text: &str, rng: &mut Rng) -> Option<Table> {
    let form = rng.choice(["parenthesised", "minimal", "renamed", "substituted"])?;
    let mut keys = table([("task", "rewrite".into()), ("form", form.into())]);
    match form {
        "minimal" => keys.insert("question".into(), text.into()),
        "substituted" => keys.insert("question".into(), format!("({text})[x := y z]").into()),
        _ => None,
    };
    Some(keys)
}

struct DrawnTerm<'d> {
    term: Term,
    reduction: Reduction,
    printer: Printer<'d>,
    level: usize,
}

impl DrawnTerm<'_> {
    fn has_clash(&self) -> bool {
        Clash::find(&self.term, self.reduction.calculus).is_some()
    }

    fn is_of_its_level(&self, size: usize) -> bool {
        (2 * self.level - 1..=2 * self.level + 1).contains(&size)
    }

    fn redexes(&self) -> Option<Table> {
        let count = self.reduction.redexes(&self.term).count();
        (!self.has_clash() && count >= self.level.div_ceil(2) + self.level / 4)
            .then(|| task("redexes"))
    }

    fn step(&self, rng: &mut Rng) -> Option<Table> {
        // Left to chance, most would be `dB` steps, which are the easiest.
        let rule = *rng.choice(StepRule::of(self.reduction.calculus))?;
        let numbers =
            self.reduction.redexes(&self.term).zip(1..).filter(|(redex, _)| redex.rule == rule);
        let (_, number): (_, i64) = rng.choice(numbers.collect::<Vec<_>>())?;
        (!self.has_clash()).then(|| table([("task", "step".into()), ("redex", number.into())]))
    }

    fn run(&self, name: &str, strategy: Strategy) -> Option<Table> {
        let run = strategy.evaluate(&self.term, self.reduction, &mut budget());
        let mut keys = task(name);
        keys.extend(strategy.order().map(|order| ("strategy".into(), order.name.into())));
        (matches!(run.end, End::Normal(_))
            && self.is_of_its_level(run.counts.total().try_into().ok()?))
        .then_some(keys)
    }

    fn equation(&self) -> Option<Table> {
        let mut keys = self.run("show", Strategy::Dw)?;
        let end = Strategy::Dw.evaluate(&self.term, self.reduction, &mut budget()).end;
        let [left, right] =
            [&self.term, end.normal_form()?].map(|side| self.printer.brief(side, COLUMNS));
        keys.insert("question".into(), format!("{left} == {right}").into());
        Some(keys)
    }

    /// Most shapes freeze what is planted in them, so most terms without a clash are passed over.
    fn clash(&self, planted: &Term, rng: &mut Rng) -> Option<Table> {
        let is_fit = match Clash::find(&self.term, Calculus::Bang) {
            Some(clash) => self.term.at(&clash.path) == planted,
            None => rng.usize(..6) == 0,
        };
        is_fit.then(|| task("clash"))
    }

    fn inferred(&self, system: System) -> Option<Derivation> {
        infer(&self.term, Calculus::Bang, system, self.printer, &mut budget()).1.ok()
    }

    /// Every type follows from the axioms' contexts, which stay in view.
    fn derivation(&self, system: System, rng: &mut Rng) -> Option<Table> {
        const WIDEST: usize = 56;
        let level = self.level;
        let derivation = self
            .inferred(system)
            .filter(|derivation| (level + 2..=level + 5).contains(&derivation.len()))?;
        let width =
            |id| derivation.brief_judgement(id, self.printer, WIDEST).to_string().chars().count();
        let nodes = || derivation.subtree(NodeId::ROOT);
        let asked = rng.choice(
            nodes().filter(|&id| derivation.subtree(id).len() > level.min(3)).collect::<Vec<_>>(),
        )?;
        let mut hidden = vec![asked];
        if level > 2 {
            hidden.extend(derivation.premises(asked));
        }
        let lines: Vec<_> = hidden.into_iter().map(|id| id.index() as i64 + 1).collect();
        let keys = table([
            ("task", "fill".into()),
            ("tight", system.has_counters().into()),
            ("lines", lines.into()),
        ]);
        nodes().all(|id| width(id) <= WIDEST).then_some(keys)
    }

    fn inhabitant(&self) -> Option<Table> {
        let asked = self.inferred(System::U)?.sequent(NodeId::ROOT);
        let smallest = inhabit(&asked, &mut budget().with_terms(1)).terms.pop()?;
        let goal = asked.about(Term::free(Name::new("?"))).as_goal();
        let question = goal.brief_judgement(NodeId::ROOT, Printer::PLAIN, COLUMNS).to_string();
        self.is_of_its_level(smallest.nodes() as usize)
            .then(|| table([("task", "inhabit".into()), ("question", question.into())]))
    }
}

/// A sheet that asks for a bang term's tight derivation, and then for its cost.
pub(crate) fn sheet_on(term: &str) -> String {
    let term = toml::Value::from(term);
    format!(
        r#"sheet = 2
title = "A term of your own"
guided = true

[[exercise]]
task = "type"
question = {term}
ask = "Give a tight derivation. If the term has none, choose none in the list of rules."
hints = ["For each part, ask: will a step consume it (_c), or does it persist (_p)?"]

[[exercise]]
task = "count"
question = {term}
ask = "What is its cost (b,e)? Write none if it never ends."
hints = ["b and e are the first two counters of your derivation's first line."]

[[exercise]]
task = "reduce"
question = {term}
ask = "Now take the steps, and count them."
after = "The steps have the cost that the derivation predicted."
"#
    )
}
