//! Two branches of the history, side by side.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::columns::Columns;
use super::overlay::{Flow, Hint, Overlay, UserInput, hints};
use crate::session::{EntryId, History};
use crate::tui::action::Action;
use crate::tui::draw::Canvas;
use crate::tui::panes::entry_line;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub(in crate::tui) struct Branches {
    /// Each from the fork to its tip.
    paths: [Vec<EntryId>; 2],
    columns: Columns,
}

impl Branches {
    pub fn new(history: &History, tips: [EntryId; 2]) -> Self {
        let paths = tips.map(|tip| history.path(tip));
        let shared = paths[0].iter().zip(&paths[1]).take_while(|(one, other)| one == other).count();
        Self {
            paths: paths.map(|path| path[shared.saturating_sub(1)..].to_vec()),
            columns: Columns::of(2),
        }
    }

    fn tips(&self) -> [EntryId; 2] {
        self.paths.each_ref().map(|path| path[path.len() - 1])
    }

    fn verdict(&self, scene: Scene, area: Rect) -> Vec<Line<'static>> {
        let [own, other] = self.tips().map(|tip| scene.session.history().term(tip));
        let (role, verdict) = if own == other {
            (Role::Good, "both end in the same term".to_owned())
        } else {
            (Role::Faint, format!("{} extends both to a common term", scene.key(Action::Meet)))
        };
        scene.look.wrapped(&verdict, role, Columns::width(area, 2))
    }
}

impl Overlay for Branches {
    fn handle(&mut self, input: &UserInput, scene: Scene) -> Flow {
        let (history, tips @ [own, other]) = (scene.session.history(), self.tips());
        match input.action() {
            Some(Action::Confirm) => return Flow::CloseAnd(Request::GoTo(tips[self.columns.side])),
            Some(Action::Meet) => return Flow::CloseAnd(Request::Meet(tips)),
            Some(Action::Branches) => return Flow::Close,
            Some(Action::NextPane) => {
                let others = || history.tips(own).filter(|&tip| tip != own);
                let next = others().find(|&tip| tip > other).or_else(|| others().next());
                *self = Self::new(history, [own, next.unwrap_or(other)]);
            }
            _ => self.columns.handle(input),
        }
        Flow::Stay
    }

    fn lay_out(&mut self, scene: Scene, area: Rect) {
        self.columns.lay_out(
            &self.paths.each_ref().map(Vec::len),
            self.verdict(scene, area).len(),
            area,
        );
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (history, tips) = (scene.session.history(), self.tips());
        let about = |side: usize| {
            let (label, counts) = (history.label(tips[side]), history[tips[side]].counts);
            (format!("Branch to {label} · (b,e) {counts}"), self.verdict(scene, area))
        };
        let line =
            |side: usize, row: usize, columns| entry_line(scene, self.paths[side][row], columns);
        self.columns.draw(about, line, canvas, area);
    }

    fn hints(&self, scene: Scene) -> Vec<Hint> {
        let meet = scene.key(Action::Meet);
        hints([
            (&meet, "meet"),
            ("←→", "side"),
            ("Enter", "go to its end"),
            ("Tab", "another branch"),
            ("↑↓", "scroll"),
        ])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
