//! Boxes and lines on the frame's buffer. Whatever does not fit is cut, never a panic.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::symbols::border;
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear, Widget};

use super::Look;
use crate::export::DrawnWidth;
use crate::syntax::Alphabet;
use crate::tui::theme::Role;

pub(in crate::tui) struct Canvas<'c> {
    pub buffer: &'c mut Buffer,
    pub look: &'c Look,
    /// Where text is being typed.
    pub cursor: Option<Position>,
}

/// A pane as it has been laid out. Drawing it is only copying.
#[derive(Default)]
pub(in crate::tui) struct Panel {
    pub title: String,
    /// What stands on the lower border.
    pub remark: String,
    /// From the top. They start right at the border, where the marks of rows go.
    pub lines: Vec<Line<'static>>,
    /// At the bottom, with a margin.
    pub notes: Vec<Line<'static>>,
    pub selected_row: Option<usize>,
}

impl Panel {
    /// The columns inside the border and the margin.
    pub fn columns(width: u16) -> usize {
        usize::from(width).saturating_sub(4)
    }

    /// The rows for `lines`.
    pub fn rows(&self, height: u16) -> usize {
        usize::from(height).saturating_sub(2 + self.notes.len())
    }

    /// A verdict or a counter is never cut: it goes on the lower border, or else into the notes.
    pub fn state(&mut self, text: String, look: &Look, width: u16) {
        if look.span(&text, Role::Text).drawn_width() <= Self::columns(width) {
            self.remark = text;
        } else {
            self.notes.extend(look.wrapped_as_is(&text, Role::Text, Self::columns(width)));
        }
    }
}

const fn ascii_border(horizontal: &'static str) -> border::Set<'static> {
    border::Set {
        top_left: "+",
        top_right: "+",
        bottom_left: "+",
        bottom_right: "+",
        vertical_left: "|",
        vertical_right: "|",
        horizontal_top: horizontal,
        horizontal_bottom: horizontal,
    }
}

impl Canvas<'_> {
    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.look.theme.style(Role::Text));
    }

    pub fn panel(&mut self, area: Rect, panel: &Panel, border: Role) {
        let inner = self.frame(area, &panel.title, &panel.remark, border);
        self.lines(inner, &panel.lines);
        self.lines_below(inner.inner(Margin::new(1, 0)), &panel.notes, usize::MAX);
        if let Some(row) = panel.selected_row
            && border == Role::Focus
        {
            self.highlight(inner, row);
        }
    }

    /// Draws a box with a title above and a remark below, and returns the room inside it.
    pub fn frame(&mut self, area: Rect, title: &str, remark: &str, border: Role) -> Rect {
        let has_focus = border == Role::Focus;
        let set = match (self.look.alphabet, has_focus) {
            (Alphabet::Unicode, false) => border::ROUNDED,
            (Alphabet::Unicode, true) => border::THICK,
            (Alphabet::Ascii, _) => ascii_border(if has_focus { "=" } else { "-" }),
        };
        let style = self.look.theme.style(border);
        self.clear(area);
        Block::bordered().border_set(set).border_style(style).render(area, self.buffer);
        let edge = area.inner(Margin::new(1, 0));
        for (row, text, role) in
            [(0, title, Role::Title), (area.height.saturating_sub(1), remark, Role::Text)]
        {
            if !text.is_empty() {
                let text = self.look.clipped(text, role, usize::from(edge.width).saturating_sub(2));
                self.clear(Rect::new(
                    edge.x,
                    edge.y + row,
                    (text.drawn_width() as u16 + 2).min(edge.width),
                    1,
                ));
                self.line_at(edge, 1, row.into(), &text.into());
            }
        }
        area.inner(Margin::new(1, 1))
    }

    /// [`Canvas::frame`] for an overlay, with a margin inside.
    pub fn window(&mut self, area: Rect, title: &str, remark: &str) -> Rect {
        self.frame(area, title, remark, Role::Focus).inner(Margin::new(1, 0))
    }

    pub fn line(&mut self, area: Rect, row: usize, line: &Line) {
        self.line_at(area, 0, row, line);
    }

    pub fn line_at(&mut self, area: Rect, column: usize, row: usize, line: &Line) {
        let area = area.intersection(self.buffer.area);
        if row < area.height.into() && column < area.width.into() {
            self.buffer.set_line(
                area.x + column as u16,
                area.y + row as u16,
                line,
                area.width - column as u16,
            );
        }
    }

    pub fn centred_line(&mut self, area: Rect, row: usize, line: &Line) {
        self.line_at(
            area,
            usize::from(area.width).saturating_sub(line.drawn_width()) / 2,
            row,
            line,
        );
    }

    /// Draws lines at the top of an area, and returns the rest of it.
    pub fn lines(&mut self, area: Rect, lines: &[Line]) -> Rect {
        lines.iter().enumerate().for_each(|(row, line)| self.line(area, row, line));
        let used = lines.len().min(area.height.into()) as u16;
        Rect { y: area.y + used, height: area.height - used, ..area }
    }

    /// Draws lines at the bottom of an area, in no more than `most` rows, and returns the rest.
    pub fn lines_below(&mut self, area: Rect, lines: &[Line], most: usize) -> Rect {
        let used = lines.len().min(most).min(area.height.into()) as u16;
        self.lines(Rect { y: area.bottom() - used, height: used, ..area }, lines);
        Rect { height: area.height - used, ..area }
    }

    pub fn paragraph(&mut self, area: Rect, text: &str, role: Role) -> Rect {
        self.lines(area, &self.look.wrapped(text, role, area.width.into()))
    }

    pub fn highlight(&mut self, area: Rect, row: usize) {
        if row < area.height.into() {
            self.buffer.set_style(
                Rect { y: area.y + row as u16, height: 1, ..area },
                self.look.theme.style(Role::Selection),
            );
        }
    }
}

/// A box of at most this size in the middle of an area.
pub(in crate::tui) fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) =
        (width.min(area.width.into()) as u16, height.min(area.height.into()) as u16);
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

/// What the lower border says of the rows that do not fit.
pub(in crate::tui) fn more_below(rows: usize) -> String {
    if rows > 0 { format!("↓ {rows} more") } else { String::new() }
}

/// The first row to show, so that `selected` is in view and the view moves no more than it must.
pub(in crate::tui) fn keep_in_view(
    top: usize,
    selected: usize,
    height: usize,
    length: usize,
) -> usize {
    top.min(length.saturating_sub(height))
        .clamp((selected + 1).saturating_sub(height.max(1)), selected)
}
