//! Lists of steps, side by side: as many as fit, and at least two.

use std::ops::Range;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::overlay::UserInput;
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, more_below};
use crate::tui::theme::Role;

#[derive(Default)]
pub(super) struct Columns {
    /// The selected column.
    pub side: usize,
    lengths: Vec<usize>,
    /// The columns that are in view.
    shown: Range<usize>,
    top: usize,
    last_top: usize,
    visible_rows: usize,
}

fn fitting(area: Rect, lists: usize) -> usize {
    const LEAST_COLUMNS: u16 = 38;
    let least = if lists == 3 { 3 } else { 2 };
    usize::from(area.width / LEAST_COLUMNS).max(least).min(lists)
}

impl Columns {
    pub fn of(lists: usize) -> Self {
        Self { lengths: vec![0; lists], ..Self::default() }
    }

    /// The width of a column's text, where there are so many lists.
    pub fn width(area: Rect, lists: usize) -> usize {
        (usize::from(area.width) / fitting(area, lists).max(1)).saturating_sub(4)
    }

    pub fn handle(&mut self, input: &UserInput) {
        match input.action() {
            Some(Action::Left) => self.side = self.side.saturating_sub(1),
            Some(Action::Right) => {
                self.side = (self.side + 1).min(self.lengths.len().saturating_sub(1))
            }
            _ => self.top = input.moved(self.top, self.last_top + 1, self.visible_rows),
        }
    }

    /// For lists of these lengths, with so many rows under them.
    pub fn lay_out(&mut self, lengths: &[usize], summary_rows: usize, area: Rect) {
        let fitting = fitting(area, lengths.len());
        let first = self.shown.start.clamp((self.side + 1).saturating_sub(fitting), self.side);
        let first = first.min(lengths.len() - fitting);
        self.shown = first..first + fitting;
        let height = usize::from(area.height);
        self.visible_rows = height.saturating_sub(2 + summary_rows.min(height / 2));
        self.last_top = lengths[self.shown.clone()]
            .iter()
            .max()
            .unwrap_or(&0)
            .saturating_sub(self.visible_rows);
        (self.lengths, self.top) = (lengths.into(), self.top.min(self.last_top));
    }

    /// `about` gives a list's title, and what stands under its steps. `line` gives one of its rows at a width.
    pub fn draw(
        &self,
        about: impl Fn(usize) -> (String, Vec<Line<'static>>),
        line: impl Fn(usize, usize, usize) -> Line<'static>,
        canvas: &mut Canvas,
        area: Rect,
    ) {
        let areas = Layout::horizontal(self.shown.clone().map(|_| Constraint::Fill(1))).split(area);
        let summary_rows = usize::from(area.height).saturating_sub(2 + self.visible_rows);
        for (side, &area) in self.shown.clone().zip(areas.iter()) {
            let (title, summary) = about(side);
            let below = self.lengths[side].saturating_sub(self.top + self.visible_rows);
            let border = if side == self.side { Role::Focus } else { Role::Border };
            let inner = canvas.frame(area, &title, &more_below(below), border);
            let inner = inner.inner(ratatui::layout::Margin::new(1, 0));
            let rest = canvas.lines_below(inner, &summary, summary_rows);
            let lines: Vec<_> = (self.top..self.lengths[side])
                .take(self.visible_rows)
                .map(|row| line(side, row, rest.width.into()))
                .collect();
            canvas.lines(rest, &lines);
        }
    }
}
