//! Two lists of steps, side by side.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::overlay::Input;
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, more_below};
use crate::tui::theme::Role;

pub(super) struct Column<'c> {
    pub title: String,
    /// What stands under the steps.
    pub summary: Vec<Line<'static>>,

    /// Gives a step's line at a width.
    pub line: &'c dyn Fn(usize, usize) -> Line<'static>,
}

#[derive(Default)]
pub(super) struct Columns {
    /// 0 or 1.
    pub side: usize,
    lengths: [usize; 2],
    top: usize,
    last_top: usize,
    visible_rows: usize,
}

impl Columns {
    /// The width of a column's text.
    pub fn width(area: Rect) -> usize {
        usize::from(area.width / 2).saturating_sub(4)
    }

    pub fn handle(&mut self, input: &Input) {
        match input.action() {
            Some(Action::Left) => self.side = 0,
            Some(Action::Right) => self.side = 1,
            _ => self.top = input.moved(self.top, self.last_top + 1, self.visible_rows),
        }
    }

    /// For lists of these lengths, with so many rows under them.
    pub fn lay_out(&mut self, lengths: [usize; 2], summary_rows: usize, area: Rect) {
        let height = usize::from(area.height);
        self.visible_rows = height.saturating_sub(2 + summary_rows.min(height / 2));
        self.last_top = lengths[0].max(lengths[1]).saturating_sub(self.visible_rows);
        (self.lengths, self.top) = (lengths, self.top.min(self.last_top));
    }

    pub fn draw(&self, columns: [Column; 2], canvas: &mut Canvas, area: Rect) {
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
        let summary_rows = usize::from(area.height).saturating_sub(2 + self.visible_rows);
        for (side, (column, area)) in columns.iter().zip(halves).enumerate() {
            let below = self.lengths[side].saturating_sub(self.top + self.visible_rows);
            let border = if side == self.side { Role::Focus } else { Role::Border };
            let inner = canvas.frame(area, &column.title, &more_below(below), border);
            let inner = inner.inner(ratatui::layout::Margin::new(1, 0));
            let rest = canvas.lines_below(inner, &column.summary, summary_rows);
            let lines: Vec<_> = (self.top..self.lengths[side])
                .take(self.visible_rows)
                .map(|row| (column.line)(row, rest.width.into()))
                .collect();
            canvas.lines(rest, &lines);
        }
    }
}
