//! The topics, the question, the answer and the score.

use ratatui::layout::Rect;
use ratatui::text::Line;
use strum::VariantArray;

use crate::exercise::{Answer, Exercise, Outcome, Problem, Score, Shown, Tally, Topic};
use crate::limits::Budget;
use crate::syntax::Printer;
use crate::term::{Position, Region};
use crate::tui::draw::{Canvas, Marks, TermText, centred, indented};
use crate::tui::key::Code;
use crate::tui::key::Key;
use crate::tui::overlays::field::Field;
use crate::tui::overlays::overlay::{Flow, Hint, Input, Overlay, hints};
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::typing::{Derivation, NodeId};

const COLUMNS: usize = 100;

pub(in crate::tui) struct Practice {
    score: Score,
    exercise: Exercise,
    progress: Progress,
    field: Field,
    reply: (Role, String),
    rng: fastrand::Rng,
    /// The latest questions, which are not asked again while there are others.
    asked: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Untried,
    Missed,
    Over,
}

impl Practice {
    pub fn new(score: Score, scene: Scene, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let exercise =
            Exercise::drawn(score.topic, score.level(), scene.current.reduction.calculus, &mut rng);
        Self {
            score,
            exercise,
            progress: Progress::Untried,
            field: Field::default(),
            reply: (Role::Text, String::new()),
            rng,
            asked: Vec::new(),
        }
    }

    fn next_question(&mut self, scene: Scene) {
        let calculus = scene.current.reduction.calculus;
        let mut others = std::iter::repeat_with(|| {
            Exercise::drawn(self.score.topic, self.score.level(), calculus, &mut self.rng)
        });
        const TRIES: usize = 30;
        let key = |exercise: &Exercise| exercise.problem.written.clone();
        self.asked.push(key(&self.exercise));
        let last_asked =
            |other: &Exercise| self.asked.iter().rposition(|asked| *asked == key(other));
        let mut best = others.next().expect("it goes on for ever");
        for _ in 0..TRIES {
            let Some(other) = last_asked(&best).and_then(|_| others.next()) else { break };
            best = std::cmp::min_by_key(best, other, last_asked);
        }
        self.exercise = best;
        (self.progress, self.field, self.reply.1) =
            (Progress::Untried, Field::default(), String::new());
    }

    fn change_topic(&mut self, ahead: usize, scene: Scene) {
        self.score.topic =
            Topic::VARIANTS[(self.score.topic as usize + ahead) % Topic::VARIANTS.len()];
        self.next_question(scene);
    }

    /// Only the first try counts.
    fn count(&mut self, result: Tally, progress: Progress) {
        if std::mem::replace(&mut self.progress, progress) == Progress::Untried {
            self.score.add(result);
        }
    }

    fn check(&mut self, scene: Scene) {
        self.exercise.problem.names = scene.choices.names;
        let budget = &mut Budget::new(self.exercise.problem.limits);
        let outcome = self.exercise.mark(&Answer::typed(self.field.text()), budget).outcome;
        self.reply = match outcome {
            Outcome::Right => {
                self.count(Tally { right: 1, asked: 1 }, Progress::Over);
                let onwards = if self.score.has_mastered_the_topic() {
                    "\nYou know this topic. Tab goes to the next."
                } else {
                    ""
                };
                (
                    Role::Good,
                    format!(
                        "Right. The answer:\n{}{onwards}",
                        self.exercise.explained(self.printer(scene))
                    ),
                )
            }
            Outcome::Wrong(_) => {
                self.count(Tally { right: 0, asked: 1 }, Progress::Missed);
                (Role::Error, format!("No: {}.", outcome.reason()))
            }
            Outcome::Undecided(why) => (Role::Warning, format!("That cannot be marked: {why}.")),
            _ => (Role::Warning, format!("That cannot be read: {}.", outcome.reason())),
        };
    }

    fn can_copy(&self) -> bool {
        matches!(self.score.topic, Topic::Step | Topic::Clash | Topic::Translate)
    }

    fn printer(&self, scene: Scene) -> Printer<'_> {
        self.exercise.problem.printer().in_alphabet(scene.look.alphabet)
    }

    /// What the question is about, and what the names in it stand for.
    fn subject(&self, scene: Scene, columns: usize) -> Vec<Line<'static>> {
        let (Problem { term, scope, written, .. }, look, printer) =
            (&self.exercise.problem, scene.look, self.printer(scene));
        let mut lines = match self.exercise.task.shown() {
            Shown::Text => {
                return look.wrapped_as_is(&look.alphabet.spell(written), Role::Type, columns);
            }
            Shown::Gaps(derivation, hidden) => outline(derivation, hidden, printer, scene),
            shown @ (Shown::Term | Shown::Redex(_)) => {
                let marks = if let Shown::Redex(redex) = shown {
                    Marks::of_redex(term, redex)
                } else {
                    Marks::default()
                };
                let text = TermText::new(term, printer, Region::Everywhere, Position(0), columns);
                text.with_signs(0..text.height(), &marks, look)
                    .into_iter()
                    .map(|(_, line)| line)
                    .collect()
            }
        };
        let names = term.aliases().into_iter().filter_map(|name| {
            let meaning = scope.lookup(name)?.term.as_ref()?.unnamed();
            let name = look.alphabet.spell_prose(name.as_str());
            Some(look.span(format!("{name} = {}", printer.brief(&meaning, columns)), Role::Faint))
        });
        lines.extend(look.flowed(names.collect(), "    ", columns));
        lines
    }
}

fn outline(
    derivation: &Derivation,
    hidden: &[NodeId],
    printer: Printer,
    scene: Scene,
) -> Vec<Line<'static>> {
    let line = |id| {
        let mut judgement = derivation.brief_judgement(id, printer, COLUMNS);
        if hidden.contains(&id) {
            judgement.ty = if id == hidden[0] { "?" } else { "…" }.into();
        }
        let text = scene
            .look
            .span(format!(" {judgement}"), if id == hidden[0] { Role::Key } else { Role::Text });
        indented(
            2 * derivation.depth(id),
            Line::from(vec![scene.look.typing_rule(derivation.rule(id)), text]),
        )
    };
    derivation.subtree(NodeId::ROOT).map(line).collect()
}

impl Overlay for Practice {
    fn handle(&mut self, input: &Input, scene: Scene) -> Flow {
        match input.key() {
            Some(Key { code: Code::Tab, .. }) => self.change_topic(1, scene),
            Some(Key { code: Code::BackTab, .. }) => {
                self.change_topic(Topic::VARIANTS.len() - 1, scene)
            }
            _ if input.is_enter() && self.progress == Progress::Over => self.next_question(scene),
            _ if self.progress == Progress::Over => {}
            _ if input.is_enter() && !self.field.text().trim().is_empty() => self.check(scene),
            Some(key) if key == Key::ctrl('g') => {
                self.count(Tally { right: 0, asked: 1 }, Progress::Over);
                self.reply = (
                    Role::Text,
                    format!("The answer:\n{}", self.exercise.explained(self.printer(scene))),
                );
            }
            Some(key) if key == Key::ctrl('t') && self.can_copy() => {
                let text = self.printer(scene).brief(&self.exercise.problem.term, 10 * COLUMNS);
                self.field.replace(0, &text);
                self.reply.1.clear();
            }
            _ if self.field.handle(input) => self.reply.1.clear(),
            _ => {}
        }
        Flow::Stay
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (look, Tally { right, asked }, total) =
            (canvas.look, self.score.tally(), self.score.total());
        let title = format!("Practice · level {} of {}", self.score.level(), Score::LEVELS);
        let score = format!(
            "right at once: {right} of {asked} in this topic, {} of {} in all",
            total.right, total.asked
        );
        let inner = canvas.window(centred(area, COLUMNS, usize::MAX), &title, &score);
        let columns = usize::from(inner.width);
        let tab = |&topic: &Topic| look.tab(topic, topic == self.score.topic);
        let parts = [
            look.flowed(Topic::VARIANTS.iter().map(tab).collect(), "", columns),
            look.wrapped(
                &format!("{} {}", self.exercise.question(), self.exercise.form()),
                Role::Title,
                columns,
            ),
            self.subject(scene, columns - 2).into_iter().map(|line| indented(2, line)).collect(),
            Vec::new(),
        ];
        let reply = look.wrapped_as_is(&self.reply.1, self.reply.0, columns);
        let spaced = parts.join(&Line::default());
        let lines = if spaced.len() + 1 + reply.len() <= inner.height.into() {
            spaced
        } else {
            parts[1..].concat()
        };
        let rest = canvas.lines(inner, &lines);
        canvas.line(rest, 0, &look.span("▸", Role::Key).into());
        let height = rest.height.min(self.field.height(columns - 2, 3) as u16);
        self.field.draw(
            canvas,
            Rect { x: rest.x + 2, width: rest.width - 2, height, ..rest },
            None,
        );
        canvas.lines(Rect { y: rest.y + height, height: rest.height - height, ..rest }, &reply);
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        if self.progress == Progress::Over {
            return hints([("Enter", "next question"), ("Tab", "next topic")]);
        }
        let mut hints = hints([("Enter", "check"), ("Tab", "next topic"), ("Ctrl-G", "answer")]);
        hints.extend(self.can_copy().then(|| ("Ctrl-T".into(), "copy the term")));
        hints
    }

    fn is_full_screen(&self) -> bool {
        true
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn on_dismissal(&self) -> Option<Request> {
        Some(Request::KeepScore(self.score.clone()))
    }
}
