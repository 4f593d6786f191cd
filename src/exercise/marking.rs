//! Whether an answer is right, and if not, why, in words for its author.

use super::{Exercise, Task};
use crate::check::{Question, TypeReader, hint};
use crate::limits::{Budget, Limits};
use crate::plural::listed;
use crate::reduce::{Clash, Counts, StepRule};
use crate::syntax::{
    Definition, Diagnostic, Form, Layout, Names, Printer, Program, Scope, Severity, Source, tidy,
};
use crate::term::{Calculus, Constructor, Embedding, Side, Term};
use crate::typing::{Derivability, Sequent, derive};

const COLUMNS: usize = 60;

#[derive(Debug)]
pub(crate) enum Miss {
    /// Each fault, with its line of the answer if it has one.
    Wrong(Vec<(Option<usize>, String)>),
    /// It is no answer of the kind that was asked for.
    Unread(String),
    Undecided(String),
}

type Marked = Result<(), Miss>;

fn wrong_unless(is_right: bool, why: impl Into<String>) -> Marked {
    if is_right { Ok(()) } else { Err(Miss::Wrong(vec![(None, why.into())])) }
}

fn unread(error: Diagnostic) -> Miss {
    if error.severity == Severity::Limit {
        Miss::Undecided(error.message)
    } else {
        Miss::Unread(error.message)
    }
}

impl Exercise {
    fn budget(&self) -> Budget {
        Budget::new(self.limits)
    }

    /// The answer's one term, which may follow definitions of its own.
    fn read(&self, answer: &str, scope: Scope, names: Names) -> Result<Term, Miss> {
        let layout = Layout::of(&tidy(answer), names).map_err(unread)?;
        match &Program::read(&layout, scope, self.limits).map_err(unread)?.inputs[..] {
            [only] => Ok(only.term.clone()),
            _ => Err(Miss::Unread(
                "the answer is one term; a line that goes on with it is indented".into(),
            )),
        }
    }

    pub fn mark(&self, answer: &str, names: Names) -> Marked {
        let read = |scope: &Scope| self.read(answer, scope.clone(), names);
        match &self.task {
            Task::Reduce(_, question) | Task::Type(_, question) | Task::Derive(_, question) => {
                self.mark_claims(question, answer)
            }
            Task::Redexes(rules) => self.mark_redexes(rules, answer),
            Task::Step(_, reduct) => self.mark_step(reduct, &read(&self.scope)?),
            Task::Counts(counts) => mark_counts(*counts, answer),
            Task::Clash(planted) if answer.eq_ignore_ascii_case("none") => wrong_unless(
                planted.is_none(),
                "there is one. Look at what each application, der and substitution meets",
            ),
            Task::Clash(planted) => mark_clash(planted.as_ref(), &read(&self.scope)?),
            Task::Translate(image) => self.mark_image(image, &read(&self.images())?),
            Task::FillIn(derivation, hidden) => {
                let (mut types, rule) = (derivation.types.clone(), derivation.rule(hidden[0]));
                let guess =
                    TypeReader::new(&mut types, Limits { max_size: 1_000, ..Limits::DEFAULT })
                        .lone_type(&tidy(answer));
                let (above, below) = rule.schema();
                let guess = guess.map_err(|error| Miss::Unread(error.message))?;
                wrong_unless(
                    guess == derivation.ty(hidden[0]),
                    format!("{rule} gives  {below}  from  {above}"),
                )
            }
            Task::Inhabit(asked) => self.mark_inhabitant(&asked.clone().about(read(&self.scope)?)),
        }
    }

    fn mark_claims(&self, question: &Question, answer: &str) -> Marked {
        let source = Source::new("answer", answer);
        let verdicts = question.mark(&source, &mut self.budget()).map_err(unread)?.verdicts;
        let mut faults = Vec::new();
        for verdict in &verdicts {
            faults.extend(verdict.faults.iter().map(|fault| {
                (
                    fault.span.as_ref().map(|span| source.line_and_column(span.start).0),
                    fault.message.clone(),
                )
            }));
            faults.extend(
                (verdict.open_goals > 0)
                    .then(|| (None, "the derivation still has an open goal".into())),
            );
        }
        let mut doubts = verdicts.iter().filter_map(|verdict| {
            verdict
                .limit
                .map(|limit| limit.to_string())
                .or(verdict.doubts.first().map(|doubt| doubt.message.clone()))
        });
        match doubts.next() {
            _ if !faults.is_empty() => Err(Miss::Wrong(faults)),
            Some(doubt) => Err(Miss::Undecided(doubt)),
            None => Ok(()),
        }
    }

    /// In an answer, each name of the question stands for its own image.
    fn images(&self) -> Scope {
        let mut scope = Scope::bare(Calculus::Bang);
        let embedding =
            Embedding::of(self.reduction.calculus).expect("only a λ-term is translated");
        for name in self.term.aliases() {
            let meaning = self.scope.lookup(name).and_then(|known| known.term.as_ref());
            if let Some(Ok(image)) = meaning.map(|term| embedding.image(term, &mut self.budget())) {
                scope.define(Definition::made(name, &image, Form::Other));
            }
        }
        scope
    }

    /// Names the outermost place where the guess leaves the image.
    fn mark_image(&self, image: &Term, guess: &Term) -> Marked {
        wrong_unless(
            guess.without_bangs() == self.term,
            "without its ! and its der, that is another term than the one that was given",
        )?;
        let mut path = Vec::new();
        let [mut right, mut given] = [image, guess];
        while right.constructor() == given.constructor()
            && let Some(side) =
                Side::BOTH.into_iter().find(|&side| right.child(side) != given.child(side))
        {
            [right, given] = [right, given].map(|part| part.at(&[side]));
            path.push(side);
        }
        let part = Printer::PLAIN.brief_at(guess, &path, COLUMNS);
        let by_value = self.reduction.calculus.substitutes_only_values();
        let why = match (right.constructor(), given.constructor()) {
            (Constructor::Bang, _) if by_value => {
                "lacks a !: by value, each variable and each abstraction gets one"
            }
            (Constructor::Bang, _) => {
                "lacks a !: by name, each argument gets one, and so does the u of each [x\\u]"
            }
            (Constructor::Der, _) => "lacks a der: by value, a function that is no value gets one",
            (_, Constructor::Der) if by_value => {
                "has a der too many: a value that is applied loses its ! instead"
            }
            (_, Constructor::Der) => "has a der, and by name there is none",
            _ if by_value => {
                "has a ! too many: only a value gets one, and loses it where it is applied"
            }
            _ => "has a ! too many: by name, only an argument gets one",
        };
        wrong_unless(image == guess, format!("{part} {why}"))
    }

    fn mark_redexes(&self, rules: &[StepRule], answer: &str) -> Marked {
        let words: Vec<_> = answer.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let names = StepRule::names(self.reduction.calculus);
        if let Some(word) =
            words.iter().find(|word| !names.iter().any(|name| name.eq_ignore_ascii_case(word)))
        {
            return Err(Miss::Unread(format!(
                "`{word}` is no rule; the rules are {}",
                listed(&names)
            )));
        }
        for &rule in StepRule::of(self.scope.calculus()) {
            let given = words.iter().filter(|word| word.eq_ignore_ascii_case(rule.into())).count();
            let real = rules.iter().filter(|&&other| other == rule).count();
            let mut redexes = self.reduction.redexes(&self.term).filter(|redex| redex.rule == rule);
            if let Some(missed) = redexes.nth(given) {
                let place =
                    Printer::folding(&self.scope).brief_at(&self.term, &missed.path, COLUMNS);
                return wrong_unless(
                    false,
                    format!("you have missed a {rule} redex, such as {place}"),
                );
            }
            wrong_unless(
                given <= real,
                format!(
                    "that is too many {rule}. Count only those that can fire now, outside the frozen parts"
                ),
            )?;
        }
        Ok(())
    }

    fn mark_step(&self, reduct: &Term, guess: &Term) -> Marked {
        let (reduction, budget) = (self.reduction, &mut self.budget());
        let is_other_step = reduction
            .steps(&self.term, budget)
            .is_ok_and(|steps| steps.iter().any(|step| step.term == *guess));
        let why = if is_other_step {
            Some("that is the step of another redex")
        } else {
            hint(&self.term, guess, reduction, budget)
        };
        wrong_unless(guess == reduct, why.unwrap_or("no step gives that term"))
    }

    fn mark_inhabitant(&self, answer: &Sequent) -> Marked {
        match derive(answer, Printer::folding(&self.scope), &mut self.budget()) {
            Ok(Derivability::Derivable(_)) => Ok(()),
            Ok(Derivability::Underivable(refusal)) => wrong_unless(false, refusal.message),
            Err(_) => Err(Miss::Undecided("that term takes too long to type here".into())),
        }
    }
}

/// `(2,3)`, `2,3`, `(b,e) = (2,3)` or `b = 2, e = 3`.
fn counts_in(answer: &str) -> Option<[u128; 2]> {
    let answer = tidy(answer);
    let code = answer.lines().filter_map(|line| line.split("--").next()?.split('#').next());
    let words = code.flat_map(|line| {
        line.trim_end().trim_end_matches('.').split(['(', ')', ',', ';', '=', ' ', '\t', '$'])
    });
    match words.filter(|word| !matches!(*word, "" | "and")).collect::<Vec<_>>()[..] {
        ["b", b, "e", e] | ["e", e, "b", b] | ["b", "e", b, e] | [b, e] => {
            Some([b.parse().ok()?, e.parse().ok()?])
        }
        _ => None,
    }
}

fn mark_counts(real: Counts, answer: &str) -> Marked {
    let [b, e] = counts_in(answer).ok_or(Miss::Unread("give two numbers, as in (2,3)".into()))?;
    let compare = |guess: u128, real: u128| match guess.cmp(&real) {
        std::cmp::Ordering::Less => "too low",
        std::cmp::Ordering::Equal => "right",
        std::cmp::Ordering::Greater => "too high",
    };
    let advice = if (b, e) == (real.e, real.b) {
        "They are swapped"
    } else if b.saturating_add(e) > real.total() {
        "What is frozen costs steps once for each use, and none if it is erased"
    } else {
        "Count a substitution that erases its argument too, and each copy of a redex"
    };
    wrong_unless(
        Counts::new(b, e) == real,
        format!("b is {}, and e is {}. {advice}", compare(b, real.b), compare(e, real.e)),
    )
}

fn mark_clash(planted: Option<&Term>, guess: &Term) -> Marked {
    let why = match Clash::find(guess, Calculus::Bang) {
        None => {
            "that part is no clash. A clash is a bang that is applied, or an abstraction where a bang is needed"
        }
        Some(clash) if !clash.path.is_empty() => {
            "that holds a clash; type only the part that is one"
        }
        Some(_) => "that is a clash, but this term does not have it outside every bang",
    };
    wrong_unless(planted == Some(guess), why)
}
