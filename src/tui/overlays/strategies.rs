//! One λ-term under each strategy: a table of where they stop, above their steps.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::columns::Columns;
use super::overlay::{Flow, Hint, Overlay, UserInput, hints};
use crate::calculus::Calculus;
use crate::export::{DrawnWidth, count};
use crate::limits::Budget;
use crate::reduce::{End, Evaluation, ORDERS, Order, Reduction, Run, RunPlan, Strategy};
use crate::term::Term;
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, Excerpts, Panel};
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// So many steps are listed. The table speaks of the whole run.
const LISTED_STEPS: usize = 300;
/// The list ends sooner if its terms would take more nodes than these.
const LISTED_NODES: usize = 500_000;
/// For each strategy, so that one that grows does not hold up the others.
const FUEL: u64 = 50_000_000;

struct Finish {
    order: &'static Order,
    run: Run,
    whole: Evaluation,
}

pub(in crate::tui) struct Strategies {
    outcomes: Vec<Finish>,
    columns: Columns,
}

impl Strategies {
    pub fn of(term: &Term, selected: Strategy, budget: &Budget) -> Self {
        let reduction = Reduction::weak(Calculus::Lambda);
        let outcome = |order: &'static Order| {
            let whole = order.strategy.evaluate(term, reduction, &mut budget.aside(FUEL));
            let listed = whole.end.witness().map_or(LISTED_STEPS, |witness| witness.steps());
            let listing = &mut budget.aside(FUEL).with_steps(listed).with_size(LISTED_NODES);
            Finish {
                order,
                run: Run::new(term, reduction, &RunPlan::by(order.strategy), listing),
                whole,
            }
        };
        let mut columns = Columns::of(ORDERS.len());
        columns.side = ORDERS.iter().position(|order| order.strategy == selected).unwrap_or(0);
        Self { outcomes: ORDERS.iter().map(outcome).collect(), columns }
    }

    fn areas(&self, area: Rect) -> [Rect; 2] {
        let table = Constraint::Length(self.outcomes.len() as u16 + 2);
        Layout::vertical([table, Constraint::Fill(1)]).areas(area)
    }
}

impl Finish {
    fn row(&self, scene: Scene, columns: usize) -> Line<'static> {
        let (look, steps) = (scene.look, count(self.whole.counts.b, "step"));
        let (steps, end, role) = match &self.whole.end {
            End::Normal(term) => {
                let term = if self.run.last() == term { self.run.last() } else { term };
                let term = scene.printer().brief(term, columns);
                (steps, format!("{:22} {term}", self.order.stops_at), Role::Good)
            }
            End::Endless { period, .. } | End::Repeats { period, .. } => (
                "no end".into(),
                format!("a term comes back after {}", count(period, "step")),
                Role::Warning,
            ),
            End::Grows { .. } => ("no end".into(), "it grows for ever".into(), Role::Warning),
            _ => (steps, "and no end was found".into(), Role::Warning),
        };
        let start = format!(" {:12}{steps:>12}  ", self.order.name);
        let room = columns.saturating_sub(start.len());
        Line::from(vec![look.span(start, Role::Text), look.clipped(end, role, room)])
    }

    fn line(&self, scene: Scene, row: usize, columns: usize) -> Line<'static> {
        let number = scene.look.span(format!("{row:>2} "), Role::Faint);
        let columns = columns.saturating_sub(number.drawn_width());
        let before = row.checked_sub(1).map(|before| self.run.after(before));
        let term = Excerpts { printer: scene.printer(), columns }.of(self.run.after(row), before);
        Line::from(vec![number, scene.look.clipped(term, Role::Text, columns)])
    }
}

impl Overlay for Strategies {
    fn handle(&mut self, input: &UserInput, _: Scene) -> Flow {
        match input.action() {
            Some(Action::Confirm) => {
                Flow::CloseAnd(Request::Follow(self.outcomes[self.columns.side].order.strategy))
            }
            Some(Action::Compare) => Flow::Close,
            _ => {
                self.columns.handle(input);
                Flow::Stay
            }
        }
    }

    fn lay_out(&mut self, _: Scene, area: Rect) {
        let lengths: Vec<_> = self.outcomes.iter().map(|one| one.run.steps.len() + 1).collect();
        self.columns.lay_out(&lengths, 0, self.areas(area)[1]);
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let [table, steps] = self.areas(area);
        let panel = Panel {
            title: "Strategies · their steps, and where each stops".into(),
            remark: self.outcomes[self.columns.side].order.takes.into(),
            lines: self
                .outcomes
                .iter()
                .map(|one| one.row(scene, Panel::columns(table.width) + 1))
                .collect(),
            selected_row: Some(self.columns.side),
            ..Panel::default()
        };
        canvas.panel(table, &panel, Role::Focus);
        let about = |side: usize| (self.outcomes[side].order.title.into(), Vec::new());
        let line = |side: usize, row, columns| self.outcomes[side].line(scene, row, columns);
        self.columns.draw(about, line, canvas, steps);
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        hints([("←→", "strategy"), ("Enter", "step by it"), ("↑↓", "scroll")])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
