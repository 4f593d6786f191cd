//! A list to choose from, with a filter and a preview.

use std::rc::Rc;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::field::Field;
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::{Canvas, centred, keep_in_view};
use crate::tui::theme::Role;

#[derive(Clone)]
pub(super) struct Item {
    label: String,
    detail: String,
    /// Shown on the right: a key, or a kind.
    tag: String,
    choose: Rc<dyn Fn(&mut App)>,
    preview: Option<Rc<dyn Fn() -> String>>,
}

impl Item {
    pub fn new(
        label: impl Into<String>,
        detail: impl Into<String>,
        choose: impl Fn(&mut App) + 'static,
    ) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            tag: String::new(),
            choose: Rc::new(choose),
            preview: None,
        }
    }

    pub fn tagged(self, tag: impl Into<String>) -> Self {
        Self { tag: tag.into(), ..self }
    }

    pub fn previewed(self, preview: impl Fn() -> String + 'static) -> Self {
        Self { preview: Some(Rc::new(preview)), ..self }
    }
}

type Undo = Box<dyn Fn(&mut App)>;

pub(super) struct Picker {
    title: String,
    items: Vec<Item>,
    filter: Field,
    shown: Vec<Item>,
    selected: usize,
    preview: Option<String>,
    top: usize,
    list: Rect,
    /// Gives an item for what was typed itself.
    typed: fn(&str) -> Option<Item>,
    /// If there is one, items take effect as they are selected, and this takes that back.
    undo: Option<Undo>,
}

impl Picker {
    pub fn new(title: impl Into<String>, items: Vec<Item>) -> Self {
        let (filter, preview, list) = Default::default();
        Self {
            title: title.into(),
            shown: items.clone(),
            items,
            filter,
            selected: 0,
            preview,
            top: 0,
            list,
            typed: |_| None,
            undo: None,
        }
    }

    pub fn starting_at(self, selected: usize) -> Self {
        Self { selected, ..self }
    }

    pub fn accepting(self, typed: fn(&str) -> Option<Item>) -> Self {
        Self { typed, ..self }
    }

    pub fn live(self, undo: impl Fn(&mut App) + 'static) -> Self {
        Self { undo: Some(Box::new(undo)), ..self }
    }

    /// Every word must occur. Items whose label is or starts with the filter come first.
    fn refilter(&mut self) {
        let filter = self.filter.text().trim().to_lowercase();
        let fits = |item: &&Item| {
            let text = format!("{} {} {}", item.label, item.detail, item.tag).to_lowercase();
            filter.split_whitespace().all(|word| text.contains(word))
        };
        self.shown = self.items.iter().filter(fits).cloned().collect();
        self.shown.sort_by_cached_key(|item| {
            let label = item.label.to_lowercase();
            (label != filter, !label.starts_with(&filter), !label.contains(&filter))
        });
        self.shown.extend((self.typed)(self.filter.text().trim()));
        self.selected = 0;
    }
}

impl Overlay for Picker {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        let clicked = match input {
            Input::Click(point) if self.list.contains(*point) => {
                Some(self.top + usize::from(point.y - self.list.y))
            }
            _ => None,
        };
        let moved = input.action().and_then(|action| match action {
            Action::NextPane => Action::Down.moved(self.selected, self.shown.len(), 1),
            _ => action.moved(self.selected, self.shown.len(), self.list.height.into()),
        });
        if input.is_enter() || clicked == Some(self.selected) {
            return self.shown.get(self.selected).map_or(Flow::Stay, |item| {
                (item.choose)(app);
                Flow::Close
            });
        } else if let Some(selected) = clicked.filter(|&row| row < self.shown.len()).or(moved) {
            self.selected = selected;
        } else if self.filter.handle(input) {
            self.refilter();
        }
        self.preview = None;
        if let Some(item) = self.shown.get(self.selected).filter(|_| self.undo.is_some()) {
            (item.choose)(app);
        }
        Flow::Stay
    }

    fn draw(&mut self, _: &App, canvas: &mut Canvas, area: Rect) {
        let look = canvas.look;
        let preview_rows = if self.items.iter().any(|item| item.preview.is_some()) {
            (area.height / 3).min(9)
        } else {
            0
        };
        let width = if self.undo.is_some() { 40 } else { 96 };
        let inner = canvas.window(
            centred(area, width, self.items.len() + 4 + usize::from(preview_rows)),
            &self.title,
            "",
        );
        let [filter, list, preview] = Layout::vertical([
            Constraint::Length(2),
            Constraint::Fill(1),
            Constraint::Length(preview_rows),
        ])
        .areas(inner);
        let hint = if self.filter.text().is_empty() { "▸  type to filter" } else { "▸" };
        canvas.lines(
            filter,
            &[
                look.span(hint, Role::Faint).into(),
                look.span("─".repeat(inner.width.into()), Role::Border).into(),
            ],
        );
        self.filter.draw(
            canvas,
            Rect {
                x: filter.x + 2,
                width: filter.width.saturating_sub(2),
                height: filter.height.min(1),
                ..filter
            },
            None,
        );

        let columns = usize::from(list.width);
        let label_columns = self
            .shown
            .iter()
            .map(|item| look.span(&item.label, Role::Text).width())
            .max()
            .unwrap_or(0)
            .min(columns / 2);
        (self.list, self.top) =
            (list, keep_in_view(self.top, self.selected, list.height.into(), self.shown.len()));
        for (row, item) in self.shown.iter().skip(self.top).take(list.height.into()).enumerate() {
            let (label, tag) = (
                look.clipped(&item.label, Role::Name, label_columns),
                look.span(&item.tag, Role::Key),
            );
            let gap =
                look.span(" ".repeat(label_columns.saturating_sub(label.width()) + 2), Role::Text);
            let detail = look.clipped(
                look.alphabet.spell_prose(&item.detail),
                Role::Text,
                columns.saturating_sub(label_columns + tag.width() + 3),
            );
            canvas.line(list, row, &Line::from(vec![label, gap, detail]));
            canvas.line_at(list, columns.saturating_sub(tag.width()), row, &tag.into());
        }
        let Some(item) = self.shown.get(self.selected) else {
            return canvas.line(list, 0, &look.span("nothing matches", Role::Faint).into());
        };
        canvas.highlight(list, self.selected - self.top);
        if let Some(make) = &item.preview {
            let rest =
                canvas.lines(preview, &[look.span("─".repeat(columns), Role::Border).into()]);
            canvas.paragraph(rest, self.preview.get_or_insert_with(|| make()), Role::Text);
        }
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints([("↑↓", "move"), ("Enter", "choose")])
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn dismiss(&mut self, app: &mut App) {
        self.undo.iter().for_each(|undo| undo(app));
    }
}
