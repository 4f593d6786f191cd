//! A list to choose from, with a filter and a preview.

use std::rc::Rc;

use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::field::Field;
use super::overlay::{Flow, Hint, Overlay, ScreenEdge, UserInput, hints};
use crate::export::DrawnWidth;
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, centred, keep_in_view, more_below};
use crate::tui::key::Code;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// A list at an edge of the screen has so many rows, and its preview so many more.
const EDGE_ROWS: u16 = 9;
const EDGE_PREVIEW_ROWS: u16 = 5;

type ItemFor = dyn Fn(&str) -> Option<Item>;

#[derive(Clone)]

pub(super) struct Item {
    label: String,
    detail: String,
    /// Shown on the right: a key, or a kind.
    tag: String,
    synonyms: &'static str,
    is_listed: bool,
    choose: Request,
    delete: Option<Request>,
    preview: Option<Rc<dyn Fn(usize) -> String>>,
}

impl Item {
    pub fn new(label: impl Into<String>, detail: impl Into<String>, choose: Request) -> Self {
        Self {
            label: label.into(),
            detail: detail.into(),
            tag: String::new(),
            synonyms: "",
            is_listed: true,
            choose,
            delete: None,
            preview: None,
        }
    }

    pub fn tagged(self, tag: impl Into<String>) -> Self {
        Self { tag: tag.into(), ..self }
    }

    pub fn also_found_by(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    /// Only the start of its label finds it.
    pub fn unlisted(self) -> Self {
        Self { is_listed: false, ..self }
    }

    pub fn deleted_by(self, request: Request) -> Self {
        Self { delete: Some(request), ..self }
    }

    /// `preview` gets the number of columns.
    pub fn previewed(self, preview: impl Fn(usize) -> String + 'static) -> Self {
        Self { preview: Some(Rc::new(preview)), ..self }
    }
}

#[derive(Default)]
pub(in crate::tui) struct Picker {
    title: String,
    items: Vec<Item>,
    filter: Field,
    shown: Vec<Item>,
    selected: usize,
    preview: Option<String>,
    top: usize,
    list: Rect,
    /// Gives an item for what was typed itself.
    typed: Option<Box<ItemFor>>,
    /// If there is one, items take effect as they are selected, and this takes that back.
    undo: Option<Request>,
    /// Where a short list stands, so that it leaves something in view.
    edge: Option<ScreenEdge>,
    /// On a touch screen, a cursor brings up a keyboard that covers the list.
    wants_keyboard: bool,
}

impl Picker {
    pub(super) fn new(title: impl Into<String>, items: Vec<Item>) -> Self {
        let shown = items.iter().filter(|item| item.is_listed).cloned().collect();
        Self { title: title.into(), shown, items, ..Self::default() }
    }

    pub fn starting_at(self, selected: usize) -> Self {
        Self { selected, ..self }
    }

    pub(super) fn accepting(self, typed: impl Fn(&str) -> Option<Item> + 'static) -> Self {
        Self { typed: Some(Box::new(typed)), ..self }
    }

    pub fn filtered_by(mut self, text: &str) -> Self {
        (self.filter, self.wants_keyboard) = (Field::new(text), true);
        self.refilter();
        self
    }

    pub fn at(self, edge: ScreenEdge) -> Self {
        Self { edge: Some(edge), ..self }
    }

    pub fn live(self, undo: Request) -> Self {
        Self { undo: Some(undo), ..self }
    }

    /// Every word must occur. Items whose label is or starts with the filter come first.
    fn refilter(&mut self) {
        let filter = self.filter.text().trim().to_lowercase();
        let fits = |item: &&Item| {
            if !item.is_listed {
                return filter.len() > 2 && item.label.starts_with(&filter);
            }
            let text = format!("{} {} {} {}", item.label, item.detail, item.tag, item.synonyms)
                .to_lowercase();
            filter.split_whitespace().all(|word| text.contains(word))
        };
        self.shown = self.items.iter().filter(fits).cloned().collect();
        self.shown.sort_by_cached_key(|item| {
            let label = item.label.trim_start().to_lowercase();
            let is_synonym =
                item.synonyms.split(' ').any(|word| word == filter && !word.is_empty());
            (label != filter, !is_synonym, !label.starts_with(&filter), !label.contains(&filter))
        });
        self.shown.extend(self.typed.as_ref().and_then(|item| item(self.filter.text().trim())));
        self.selected = 0;
    }

    /// The window, and inside it the filter, the list and the preview.
    fn areas(&self, scene: Scene, area: Rect) -> [Rect; 4] {
        let has_previews = self.items.iter().any(|item| item.preview.is_some());
        let preview_rows = match self.edge {
            _ if !has_previews => 0,
            Some(_) => EDGE_PREVIEW_ROWS,
            None => (area.height / 3).min(9),
        };
        let item_rows = scene.choices.target_rows;
        let width = if self.undo.is_some() { 40 } else { 96 };
        let area =
            self.edge.map_or(area, |edge| edge.rows_of(area, EDGE_ROWS * item_rows + preview_rows));
        let window = centred(
            area,
            width,
            self.items.len() * usize::from(item_rows) + 4 + usize::from(preview_rows),
        );
        let rows = [Constraint::Length(2), Constraint::Fill(1), Constraint::Length(preview_rows)];
        let [filter, list, preview] = Layout::vertical(rows).areas(window.inner(Margin::new(2, 1)));
        [window, filter, list, preview]
    }
}

impl Overlay for Picker {
    fn handle(&mut self, input: &UserInput, scene: Scene) -> Flow {
        let item_rows = scene.choices.target_rows;
        self.wants_keyboard |= matches!(input, UserInput::Click(point) if point.y < self.list.y);
        let clicked = match input {
            UserInput::Click(point) if self.list.contains(*point) => {
                Some(self.top + usize::from((point.y - self.list.y) / item_rows))
            }
            _ => None,
        };
        let moved = input.action().and_then(|action| match action {
            Action::NextPane => Action::Down.moved(self.selected, self.shown.len(), 1),
            _ => {
                action.moved(self.selected, self.shown.len(), (self.list.height / item_rows).into())
            }
        });
        let item = self.shown.get(clicked.unwrap_or(self.selected));
        let is_delete = input.key().is_some_and(|key| key.code == Code::Delete);
        if let Some(delete) = item.and_then(|item| item.delete.clone())
            && is_delete
        {
            return Flow::CloseAnd(delete);
        } else if input.is_enter() || clicked.is_some() {
            return item.map_or(Flow::Stay, |item| Flow::CloseAnd(item.choose.clone()));
        } else if let Some(selected) = moved {
            self.selected = selected;
        } else if self.filter.handle(input) {
            self.refilter();
        }
        self.preview = None;
        let tried = if self.undo.is_some() { self.shown.get(self.selected) } else { None };
        tried.map_or(Flow::Stay, |item| Flow::StayAnd(item.choose.clone()))
    }

    fn lay_out(&mut self, scene: Scene, area: Rect) {
        let [_, _, list, _] = self.areas(scene, area);
        self.preview.take_if(|_| list.width != self.list.width);
        self.list = list;
        let in_view = self.list.height / scene.choices.target_rows;
        self.top = keep_in_view(self.top, self.selected, in_view.into(), self.shown.len());
        if self.preview.is_none() {
            self.preview = self
                .shown
                .get(self.selected)
                .and_then(|item| item.preview.as_ref())
                .map(|make| make(self.list.width.into()));
        }
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (look, [window, filter, list, preview]) = (canvas.look, self.areas(scene, area));
        let item_rows = usize::from(scene.choices.target_rows);
        let in_view = usize::from(list.height) / item_rows;
        let below = self.shown.len().saturating_sub(self.top + in_view);
        let inner = canvas.window(window, &self.title, &more_below(below));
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

        canvas.cursor.take_if(|_| item_rows > 1 && !self.wants_keyboard);

        let (columns, items) =
            (usize::from(list.width), self.shown.iter().skip(self.top).take(in_view));
        let widest =
            items.clone().map(|item| look.span(&item.label, Role::Text).drawn_width()).max();
        let has_details = self.shown.iter().any(|item| !item.detail.is_empty());
        let label_columns =
            widest.unwrap_or(0).min(if has_details { columns / 2 } else { columns });
        for (place, item) in items.enumerate() {
            let (row, tag) = (place * item_rows, look.prose(&item.tag, Role::Key));
            // With two rows, the label has the first to itself.
            let (label_room, detail_column) =
                if item_rows > 1 { (columns, 2) } else { (label_columns, label_columns + 2) };
            canvas.line(list, row, &look.clipped(&item.label, Role::Name, label_room).into());
            let detail = look.clipped(
                look.alphabet.spell_prose(&item.detail),
                Role::Text,
                columns.saturating_sub(detail_column + tag.drawn_width() + 1),
            );
            let last_row = row + item_rows - 1;
            canvas.line_at(list, detail_column, last_row, &detail.into());
            canvas.line_at(list, columns.saturating_sub(tag.drawn_width()), last_row, &tag.into());
        }
        if self.shown.is_empty() {
            return canvas.line(list, 0, &look.span("nothing matches", Role::Faint).into());
        }
        (0..item_rows)
            .for_each(|row| canvas.highlight(list, (self.selected - self.top) * item_rows + row));
        if let Some(text) = &self.preview {
            let rest =
                canvas.lines(preview, &[look.span("─".repeat(columns), Role::Border).into()]);
            canvas.paragraph(rest, text, Role::Text);
        }
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        let mut hints = hints([("↑↓", "move"), ("Enter", "choose")]);
        hints.extend(
            self.shown
                .get(self.selected)
                .and_then(|item| item.delete.as_ref())
                .map(|_| ("Del".into(), "delete")),
        );
        hints
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn on_dismissal(&self) -> Option<Request> {
        self.undo.clone()
    }
}
