//! The four panes. Each has its own view state, draws itself, and takes the moves made in it.

mod derivation;
mod history;
mod history_rows;
mod image;
mod offers;
mod outline;
mod proof_tree;
mod redexes;
mod term;

use ratatui::layout::Rect;

pub(super) use self::history::entry_line;
pub(super) use self::image::draw as draw_image;
pub(super) use self::offers::offers;
pub(super) use self::term::height as term_height;
use super::action::Action;
use super::app::App;
use super::draw::Canvas;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Term,
    Redexes,
    History,
    Derivation,
}

impl Pane {
    pub fn neighbour(self, is_next: bool) -> Self {
        const ALL: [Pane; 4] = [Pane::Term, Pane::Redexes, Pane::History, Pane::Derivation];
        ALL[(self as usize + if is_next { 1 } else { ALL.len() - 1 }) % ALL.len()]
    }
}

#[derive(Default)]
pub(super) struct Panes {
    term: term::View,
    redexes: redexes::View,
    pub history: history::View,
    pub derivation: derivation::View,
}

impl Panes {
    /// The session has moved to another term.
    pub fn arrive(&mut self) {
        (self.term, self.redexes) = Default::default();
        self.history.selected = None;
    }

    /// Terms are now printed in another way.
    pub fn forget_text(&mut self) {
        (self.term, self.redexes) = Default::default();
    }
}

pub(super) fn draw(pane: Pane, app: &mut App, canvas: &mut Canvas, area: Rect) {
    let has_focus = app.focus == pane && app.overlays.is_empty();
    match pane {
        Pane::Term => term::draw(app, canvas, area, has_focus),
        Pane::Redexes => redexes::draw(app, canvas, area, has_focus),
        Pane::History => history::draw(app, canvas, area, has_focus),
        Pane::Derivation => derivation::draw(app, canvas, area, has_focus),
    }
}

pub(super) fn act(pane: Pane, app: &mut App, action: Action) {
    match pane {
        Pane::Term => term::act(app, action),
        Pane::Redexes => redexes::act(app, action),
        Pane::History => history::act(app, action),
        Pane::Derivation => derivation::act(app, action),
    }
}

/// A click, counted from the corner inside the pane's border.
pub(super) fn click(pane: Pane, app: &mut App, column: usize, row: usize) {
    match pane {
        Pane::Term => term::click(app, column, row),
        Pane::Redexes => redexes::click(app, row),
        Pane::History => history::click(app, row),
        Pane::Derivation => derivation::click(app, column, row),
    }
}
