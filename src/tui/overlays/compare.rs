//! One λ-term under call-by-name and under call-by-value.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::columns::{Column, Columns};
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::limits::Budget;
use crate::reduce::{Outcome, Reduction, Run};
use crate::syntax::{self, Printer, Scope};
use crate::term::Calculus;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::theme::Role;
use crate::typing::{NodeId, System, Typing, infer};

/// So many steps are listed. The outcome and the counts are those of the whole run.
const LISTED_STEPS: usize = 1_000;
const LISTING_FUEL: u64 = 20_000_000;

struct Side {
    run: Run,
    scope: Scope,
    summary: Vec<(Role, String)>,
}

struct Compare {
    sides: [Side; 2],
    columns: Columns,
}

pub(in crate::tui) fn open(app: &mut App) {
    let typed = app.typed_origin();
    let work = move |budget: &mut Budget| {
        let [cbn, cbv] = [Calculus::Cbn, Calculus::Cbv].map(|calculus| {
            let input = typed.read(calculus, *budget.limits()).ok()?;
            Some(Side::new(input, &mut budget.aside(u64::MAX)))
        });
        cbn.zip(cbv)
    };
    app.task("comparing", work, |app, sides| match sides {
        Some(sides) => app.show(Compare { sides: sides.into(), columns: Columns::default() }),
        None => {
            let enter = app.keymap.key(Action::Enter);
            app.warn(format_args!(
                "Comparing needs a λ-term, without ! and der. Press {enter} and try K I Omega."
            ));
        }
    });
}

impl Side {
    fn new(syntax::Input { term, scope, .. }: syntax::Input, budget: &mut Budget) -> Self {
        let calculus = scope.calculus();
        let system = System::of(calculus)[0];
        let run = Run::dw(
            &term,
            Reduction::weak(calculus),
            &mut budget.aside(LISTING_FUEL).with_steps(LISTED_STEPS),
        );
        let (evaluation, typing) = infer(&term, calculus, system, Printer::PLAIN, budget);
        let outcome = match (evaluation.outcome, evaluation.normal_form()) {
            (_, Some(normal)) => {
                (Role::Good, format!("normal form {}", Printer::folding(&scope).brief(normal, 60)))
            }
            (Outcome::Limit(limit), _) => (Role::Warning, format!("no end found: {limit}")),
            _ => (Role::Warning, "it loops".into()),
        };
        let until = if evaluation.outcome == Outcome::Loop { " until a term repeats" } else { "" };
        let size = match typing {
            Typing::Typable(derivation) => {
                format!("derivation in {system} of size {}", derivation.size(NodeId::ROOT))
            }
            Typing::Limit(limit) => format!("no derivation built ({})", limit.name()),
            _ => format!("no type in system {system}"),
        };
        Self {
            run,
            scope,
            summary: vec![
                outcome,
                (Role::Text, format!("(b,e) = {}{until}", evaluation.counts)),
                (Role::Text, size),
            ],
        }
    }

    fn line(&self, app: &App, row: usize, columns: usize) -> Line<'static> {
        let (look, step) = (&app.look, row.checked_sub(1).map(|index| &self.run.steps[index]));
        let rule = step.map_or(look.span("   ", Role::Text), |step| look.step_rule(step.rule, 3));
        let mut line = Line::from(vec![look.span(format!("{row:>2} "), Role::Faint), rule]);
        let room = columns.saturating_sub(line.width());
        line.push_span(look.clipped(
            app.printer(&self.scope).brief(step.map_or(&self.run.start, |step| &step.term), room),
            Role::Text,
            room,
        ));
        line
    }
}

impl Overlay for Compare {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        match input.action() {
            Some(Action::Confirm) => app.read_as(self.sides[self.columns.side].scope.calculus()),
            Some(Action::Compare) => {}
            _ => {
                self.columns.handle(input);
                return Flow::Stay;
            }
        }
        Flow::Close
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let lines =
            self.sides.each_ref().map(|side| move |row, columns| side.line(app, row, columns));
        let columns =
            [(0, "Call-by-name (cbn)"), (1, "Call-by-value (cbv)")].map(|(index, title)| Column {
                title: title.into(),
                summary: self.sides[index]
                    .summary
                    .iter()
                    .flat_map(|(role, text)| {
                        canvas.look.wrapped_as_is(text, *role, Columns::width(area))
                    })
                    .collect(),
                length: self.sides[index].run.steps.len() + 1,
                line: &lines[index],
            });
        self.columns.draw(columns, canvas, area);
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints([("←→", "side"), ("Enter", "step it in that calculus"), ("↑↓", "scroll")])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
