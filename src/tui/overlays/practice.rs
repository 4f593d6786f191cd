//! Practice: the redexes and the counters are hidden, and the student's answer is judged.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::field::Field;
use super::overlay::{Flow, Hint, Input, Overlay, hints};
use crate::check::hint;
use crate::limits::{Budget, Limits};
use crate::reduce::{Counts, Evaluation, Outcome, Reduction, evaluate};
use crate::syntax::{Names, Reach, Reader, Scope};
use crate::term::{Position, Region, Term, random_term};
use crate::tui::draw::{Canvas, Marks, TermText};
use crate::tui::keymap::Key;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// Nobody works a larger term by hand.
const MAX_NODES: u32 = 1_000;

type Judgement = (Role, String);

pub(in crate::tui) struct Practice {
    term: Term,
    scope: Scope,
    reduction: Reduction,
    names: Names,
    field: Field,
    judgement: Judgement,
    right: usize,
    tried: usize,
    rng: fastrand::Rng,
}

fn budget() -> Budget {
    Budget::new(Limits { fuel: 1_000_000, max_size: 100_000, ..Limits::DEFAULT })
}

impl Practice {
    pub fn new(scene: Scene) -> Self {
        let mut practice = Self {
            term: scene.current.term.clone(),
            scope: scene.current.scope.clone(),
            reduction: scene.current.reduction,
            names: scene.choices.names,
            field: Field::default(),
            judgement: (Role::Text, String::new()),
            right: 0,
            tried: 0,
            rng: fastrand::Rng::new(),
        };
        if practice.reduction.is_normal(&practice.term) || practice.term.nodes() > MAX_NODES {
            practice.generate();
        }
        practice
    }

    /// A small term that takes a few steps, and has no clash.
    fn generate(&mut self) {
        let (reduction, rng) = (self.reduction, &mut self.rng);
        let is_good = |term: &Term| {
            let Evaluation { outcome, counts, .. } =
                evaluate(term, reduction, &mut budget().aside(5_000));
            outcome == Outcome::Normal && (2..=6).contains(&(counts.b + counts.e))
        };
        let candidates =
            std::iter::repeat_with(|| random_term(reduction.calculus, rng.usize(9..15), rng));
        if let Some(term) = candidates.take(20_000).find(is_good) {
            (self.term, self.field, self.judgement) =
                (term, Field::default(), (Role::Text, String::new()));
        }
    }

    fn counts(&self) -> Result<Counts, Judgement> {
        if !self.reduction.has_diamond() {
            return Err((
                Role::Warning,
                "Here the counts depend on the path, so give a reduct.".into(),
            ));
        }
        let evaluation = evaluate(&self.term, self.reduction, &mut budget());
        match evaluation.outcome {
            Outcome::Normal | Outcome::Clash => Ok(evaluation.counts),
            Outcome::Loop => {
                Err((Role::Warning, "This term loops, so it has no (b,e). Give a reduct.".into()))
            }
            Outcome::Limit(_) => Err((
                Role::Warning,
                "This term takes too long to count here. Give a reduct.".into(),
            )),
        }
    }

    fn judge_counts(&self, guess: Counts) -> Judgement {
        let real = match self.counts() {
            Ok(real) if real == guess => {
                return (
                    Role::Good,
                    format!("Right: every path to the normal form counts {real}."),
                );
            }
            Ok(real) => real,
            Err(refusal) => return refusal,
        };
        let compare = |guess: u128, real: u128| match guess.cmp(&real) {
            std::cmp::Ordering::Less => "too low",
            std::cmp::Ordering::Equal => "right",
            std::cmp::Ordering::Greater => "too high",
        };
        let advice = if guess == Counts::new(real.e, real.b) {
            "They are swapped: b counts the dB steps, and e the others."
        } else if guess.b.saturating_add(guess.e) > real.b + real.e {
            "What is frozen costs steps only once for each use, and none if it is erased."
        } else {
            "Count a substitution that erases its argument too, and each copy of a redex."
        };
        (
            Role::Error,
            format!(
                "No: b is {}, and e is {}. {advice}",
                compare(guess.b, real.b),
                compare(guess.e, real.e)
            ),
        )
    }

    fn judge_reduct(&mut self, text: &str) -> Judgement {
        let budget = &mut budget();
        let guess = match Reader::typed_term(text, &self.scope, self.names, *budget.limits()) {
            Ok(guess) => guess,
            Err(error) => return (Role::Warning, format!("That is no term yet: {error}")),
        };
        let Ok(steps) = self.reduction.steps(&self.term, budget) else {
            return (Role::Warning, "This term is too large to judge.".into());
        };
        match steps.iter().find(|step| step.term == guess) {
            Some(step) => {
                self.term = guess;
                let next = if self.reduction.is_normal(&self.term) {
                    "That is the normal form; Tab gives a new term."
                } else {
                    "Go on from here."
                };
                (Role::Good, format!("Right: a {} step. {next}", step.rule))
            }
            None if steps.is_empty() => {
                (Role::Error, "No: this term has no redex. Tab gives a new one.".into())
            }
            None => {
                let hint = hint(&self.term, &guess, self.reduction, budget)
                    .unwrap_or("no step gives that term; Ctrl-G shows the answers");
                (Role::Error, format!("No: {hint}."))
            }
        }
    }

    fn judge(&mut self) {
        let text = self.field.text().trim().to_owned();
        let pair = text
            .trim_matches(['(', ')'])
            .split_once(',')
            .and_then(|(b, e)| Some(Counts::new(b.trim().parse().ok()?, e.trim().parse().ok()?)));
        self.judgement = match pair {
            Some(counts) => self.judge_counts(counts),
            None => self.judge_reduct(&text),
        };
        self.tried += usize::from(self.judgement.0 != Role::Warning);
        if self.judgement.0 == Role::Good {
            (self.right, self.field) = (self.right + 1, Field::default());
        }
    }

    fn answers(&self, scene: Scene) -> Judgement {
        let steps = self.reduction.steps(&self.term, &mut budget()).unwrap_or_default();
        let reducts = steps.iter().take(9).map(|step| {
            format!(
                "\n→{} {}",
                step.rule,
                scene.choices.printer(&self.scope).brief(&step.term, 200)
            )
        });
        let counts =
            self.counts().map_or("The reducts:".into(), |counts| format!("(b,e) = {counts}"));
        (Role::Text, counts + &reducts.collect::<String>())
    }
}

impl Overlay for Practice {
    fn handle(&mut self, input: &Input, scene: Scene) -> Flow {
        match input.key() {
            _ if input.is_enter() && !self.field.text().trim().is_empty() => self.judge(),
            Some(Key { code: KeyCode::Tab, .. }) => self.generate(),
            Some(key) if key == Key::ctrl('g') => self.judgement = self.answers(scene),
            Some(key) if key == Key::ctrl('t') => {
                self.field.replace(0, &scene.choices.printer(&self.scope).brief(&self.term, 20_000))
            }
            _ => drop(self.field.handle(input)),
        }
        Flow::Stay
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (look, printer) = (canvas.look, scene.choices.printer(&self.scope));
        let inner = canvas.window(
            area,
            "Practice",
            &format!("{} right of {} tried", self.right, self.tried),
        );
        let columns = usize::from(inner.width);
        let text = TermText::new(
            &printer.name_apart(&self.term, Reach::nodes(20_000)),
            printer,
            Region::Everywhere,
            Position(0),
            columns,
        );
        let mut lines = vec![Line::default()];
        lines.extend(text.lines(&Marks::default(), look, usize::from(inner.height) / 3));
        lines.push(Line::default());
        let counts = if self.reduction.has_diamond() {
            ", or its steps to the normal form as (b,e)"
        } else {
            ""
        };
        lines.extend(look.wrapped(
            &format!("Type a reduct of this term{counts}:"),
            Role::Faint,
            columns,
        ));
        let rest = canvas.lines(inner, &lines);
        let field = Rect { height: rest.height.min(self.field.height(columns, 4) as u16), ..rest };
        self.field.draw(canvas, field, None);
        let judgement =
            look.wrapped_as_is(&format!("\n{}", self.judgement.1), self.judgement.0, columns);
        canvas.lines(
            Rect { y: field.bottom(), height: rest.height - field.height, ..rest },
            &judgement,
        );
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        hints([
            ("Enter", "check"),
            ("Tab", "new term"),
            ("Ctrl-T", "copy the term"),
            ("Ctrl-G", "answers"),
        ])
    }

    fn is_full_screen(&self) -> bool {
        true
    }

    fn takes_text(&self) -> bool {
        true
    }
}
