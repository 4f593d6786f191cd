//! Taking steps, and moving through the history.

use crate::export::count;
use crate::limits::Limit;
use crate::reduce::{Ending, Outcome, RedexNumber, Run, Step, Strategy, Until, evaluate};
use crate::session::EntryId;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::theme::Role;

impl App {
    /// Adds steps to the history, and follows them unless the user has moved on meanwhile.
    pub fn take_steps(&mut self, from: EntryId, steps: impl IntoIterator<Item = Step>) {
        let last = self.session.add_steps(from, steps);
        if self.session.position() == from {
            self.session.go_to(last);
        }
    }

    fn refuses_at_normal_form(&mut self) -> bool {
        if self.current.redex_count == 0 {
            let [back, enter] = [Action::Back, Action::Enter].map(|action| self.keymap.key(action));
            self.say(
                Role::Note,
                format!(
                    "There is no redex left. {back} goes back, and {enter} enters another term."
                ),
            );
        }
        self.current.redex_count == 0
    }

    pub fn fire(&mut self, number: RedexNumber) {
        if self.refuses_at_normal_form() {
            return;
        }
        let Some(redex) = self.current.redex(number) else {
            let all = count(self.current.redex_count, "redex");
            return self.warn(format_args!("There is no redex {}: this term has {all}.", number.0));
        };
        let (from, term) = (self.current.id, self.current.term.clone());
        self.task(
            "taking the step",
            move |budget| {
                redex.fire(&term, budget).map(|term| Step { rule: redex.rule, redex: number, term })
            },
            move |app, step| match step {
                Ok(step) => app.take_steps(from, [step]),
                Err(limit) => app.warn(limit),
            },
        );
    }

    pub fn run(&mut self, strategy: Strategy, until: Until) {
        if self.refuses_at_normal_form() {
            return;
        }
        let (from, term, reduction) =
            (self.current.id, self.current.term.clone(), self.current.reduction);
        self.task(
            "running",
            move |budget| Run::new(&term, reduction, strategy, until, budget),
            move |app, Run { steps, ending, .. }| {
                let (taken, last_rule) =
                    (count(steps.len(), "step"), steps.last().map(|step| step.rule));
                match (ending, until) {
                    (Ending::Loop { first_seen }, _) => {
                        app.warn(format_args!(
                            "A loop: this term came back after {}.",
                            count(steps.len() - first_seen, "step")
                        ));
                    }
                    (Ending::Limit(Limit::Steps(_)), _) => {
                        let [run, finish] =
                            [Action::Run, Action::Finish].map(|action| app.keymap.key(action));
                        app.warn(format_args!(
                            "Paused after {taken}: {run} goes on, {finish} jumps to \
                             the end."
                        ));
                    }
                    (Ending::Limit(limit), _) => {
                        app.warn(format_args!("Stopped after {taken}: {limit}."))
                    }
                    (Ending::Normal, Until::Fired(rule)) if last_rule != Some(rule) => {
                        app.say(
                            Role::Note,
                            format!("No {rule} step fired on the way to the normal form."),
                        );
                    }
                    _ => {}
                }
                app.take_steps(from, steps);
            },
        );
    }

    /// Jumps to the normal form that the machine finds.
    pub fn finish(&mut self) {
        if self.refuses_at_normal_form() {
            return;
        }
        let (from, term, reduction) =
            (self.current.id, self.current.term.clone(), self.current.reduction);
        let known =
            self.analysis.forecast.as_ref().and_then(|forecast| forecast.evaluation.clone());
        let known =
            known.filter(|evaluation| evaluation.outcome != Outcome::Limit(Limit::Cancelled));
        self.task(
            "finding the normal form",
            move |budget| known.unwrap_or_else(|| evaluate(&term, reduction, budget)),
            move |app, evaluation| {
                let added = match (evaluation.normal_form(), evaluation.outcome) {
                    (Some(normal), _) => {
                        app.session.add_normal_form(from, normal.clone(), evaluation.counts)
                    }
                    (None, Outcome::Limit(limit)) => Err(limit),
                    (None, _) => {
                        return app.warn("This term loops, so there is no normal form to jump to.");
                    }
                };
                match added {
                    Ok(normal) => app.session.go_to(normal),
                    Err(limit) => app.warn(format_args!("No normal form was found: {limit}.")),
                }
            },
        );
    }

    pub fn back(&mut self) {
        match self.session.history().before(self.current.id) {
            Some(before) => self.session.go_to(before),
            None if self.current.id == EntryId(0) => self.say(Role::Note, "This is the start."),
            None => self.say(
                Role::Note,
                format!(
                    "This is the start. {} goes to the term before.",
                    self.keymap.key(Action::PreviousTerm)
                ),
            ),
        }
    }

    pub fn forward(&mut self) {
        match self.session.history().after(self.current.id) {
            Some(after) => self.session.go_to(after),
            None => self.say(Role::Note, "No step was taken from here yet."),
        }
    }

    pub fn neighbouring_term(&mut self, is_next: bool) {
        let (starts, root) = (self.session.history().starts(), self.session.start().root);
        let mut roots = starts.iter().map(|start| start.root);
        match if is_next {
            roots.find(|&other| other > root)
        } else {
            roots.rfind(|&other| other < root)
        } {
            Some(other) => self.session.go_to(other),
            None => self.say(
                Role::Note,
                format!("This is the session's {} term.", if is_next { "last" } else { "first" }),
            ),
        }
    }
}
