//! Text to read, on one page or several.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::overlay::{Flow, Hint, Overlay, UserInput, hints};
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, centred, more_below};
use crate::tui::scene::Scene;

const COLUMNS: usize = 110;

/// Gives a page's lines at a width.
pub(super) type PageLines = Box<dyn Fn(Scene, usize) -> Vec<Line<'static>>>;

pub(in crate::tui) struct Pager {
    title: String,
    pages: Vec<(&'static str, PageLines)>,
    page: usize,
    /// With the width that they are for.
    lines: Option<(usize, Vec<Line<'static>>)>,
    /// The rows above the page.
    tabs: Vec<Line<'static>>,
    top: usize,
    visible_rows: usize,
}

impl Pager {
    pub fn new(
        title: impl Into<String>,
        page: impl Fn(Scene, usize) -> Vec<Line<'static>> + 'static,
    ) -> Self {
        Self::with_tabs(title, vec![("", Box::new(page))])
    }

    pub(super) fn with_tabs(
        title: impl Into<String>,
        pages: Vec<(&'static str, PageLines)>,
    ) -> Self {
        Self {
            title: title.into(),
            pages,
            page: 0,
            lines: None,
            tabs: Vec::new(),
            top: 0,
            visible_rows: 1,
        }
    }
}

impl Overlay for Pager {
    fn handle(&mut self, input: &UserInput, _: Scene) -> Flow {
        let (pages, length) =
            (self.pages.len(), self.lines.as_ref().map_or(0, |(_, lines)| lines.len()));
        let turn = match input.action() {
            Some(Action::Confirm | Action::Help) => return Flow::Close,
            Some(Action::Right | Action::NextPane) => 1,
            Some(Action::Left | Action::PreviousPane) => pages - 1,
            action => {
                let action = action
                    .map(|action| if action == Action::Step { Action::PageDown } else { action });
                let tops = length.saturating_sub(self.visible_rows) + 1;
                self.top = action
                    .and_then(|action| action.moved(self.top, tops, self.visible_rows))
                    .unwrap_or(self.top);
                return Flow::Stay;
            }
        };
        (self.page, self.lines, self.top) = ((self.page + turn) % pages, None, 0);
        Flow::Stay
    }

    fn lay_out(&mut self, scene: Scene, area: Rect) {
        let columns = usize::from(area.width).min(COLUMNS) - 4;
        self.lines.take_if(|(width, _)| *width != columns);
        let (_, lines) =
            self.lines.get_or_insert_with(|| (columns, self.pages[self.page].1(scene, columns)));
        let tabs = self
            .pages
            .iter()
            .zip(0..)
            .map(|((name, _), page)| scene.look.tab(name, page == self.page));
        if self.pages.len() > 1 {
            self.tabs = scene.look.flowed(tabs.collect(), " ", columns);
            self.tabs.push(Line::default());
        }
        self.visible_rows = usize::from(area.height).saturating_sub(2 + self.tabs.len());
        self.top = self.top.min(lines.len().saturating_sub(self.visible_rows));
    }

    fn draw(&self, _: Scene, canvas: &mut Canvas, area: Rect) {
        let has_tabs = self.pages.len() > 1;
        let Some((_, lines)) = &self.lines else { return };
        let area = centred(area, COLUMNS, if has_tabs { usize::MAX } else { lines.len() + 2 });
        let below = lines.len().saturating_sub(self.top + self.visible_rows);
        let inner = canvas.window(area, &self.title, &more_below(below));
        let inner = canvas.lines(inner, &self.tabs);
        canvas.lines(inner, &lines[self.top..lines.len() - below]);
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        hints([("↑↓", "scroll"), ("←→", "page")]).into_iter().take(self.pages.len()).collect()
    }
}
