//! Two branches of the history side by side, and extending both until they meet.

use ratatui::layout::Rect;

use super::columns::{Column, Columns};
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::export::count;
use crate::reduce::{Meeting, meet};
use crate::session::{EntryId, History};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::panes::entry_line;
use crate::tui::theme::Role;

struct Branches {
    /// Each from the fork to its tip.
    paths: [Vec<EntryId>; 2],
    columns: Columns,
}

fn tip(history: &History, id: EntryId) -> EntryId {
    std::iter::successors(Some(id), |&id| history.after(id))
        .take_while(|&later| later == id || history.parent(later).is_some())
        .last()
        .unwrap_or(id)
}

/// The current branch's tip, and that of the selected branch or else of the latest other one.
fn two_tips(app: &mut App) -> Option<[EntryId; 2]> {
    let (history, root) = (app.session.history(), app.session.start().root);
    let own = tip(history, app.current.id);
    let selected = app
        .panes
        .history
        .selected
        .filter(|&id| history.start_of(id).root == root)
        .map(|id| tip(history, id));
    let other = selected
        .filter(|&other| other != own)
        .or_else(|| history.tips(own).filter(|&other| other != own).last());
    if other.is_none() {
        app.warn(format_args!(
            "There is only one branch. Go back with {}, and fire another redex.",
            app.keymap.key(Action::Back)
        ));
    }
    other.map(|other| [own, other])
}

pub(in crate::tui) fn open(app: &mut App) {
    if let Some(tips) = two_tips(app) {
        app.show(Branches::new(app.session.history(), tips));
    }
}

pub(in crate::tui) fn meet_other(app: &mut App) {
    if let Some(tips) = two_tips(app) {
        extend(app, tips, false);
    }
}

fn extend(app: &mut App, tips: [EntryId; 2], shows_them: bool) {
    let (terms, reduction) =
        (tips.map(|tip| app.session.history()[tip].term.clone()), app.current.reduction);
    let search = move |budget: &mut _| meet(terms.each_ref(), reduction, budget);
    app.task("looking for a common term", search, move |app, meeting| {
        let mut ends = tips;
        match meeting {
            Meeting::Found([own, other]) => {
                let (own_length, other_length) = (count(own.len(), "step"), other.len());
                ends = [app.session.add_steps(tips[0], own), app.session.add_steps(tips[1], other)];
                app.session.go_to(ends[0]);
                let [own, other] = ends.map(|end| app.session.history()[end].counts);
                let counts = if own == other {
                    format!("both at {own}")
                } else {
                    format!("at {own} and {other}")
                };
                app.say(
                    Role::Good,
                    format!(
                        "The branches meet, {counts}, after {own_length} here and {other_length} \
                         there."
                    ),
                );
            }
            Meeting::Never => app.warn("These branches never meet: they have no reduct in common."),
            Meeting::Unknown(limit) => app.warn(format_args!("No common term was found: {limit}.")),
        }
        if shows_them {
            app.show(Branches::new(app.session.history(), ends));
        }
    });
}

impl Branches {
    fn new(history: &History, tips: [EntryId; 2]) -> Self {
        let paths = tips.map(|tip| history.path(tip));
        let shared = paths[0].iter().zip(&paths[1]).take_while(|(one, other)| one == other).count();
        Self {
            paths: paths.map(|path| path[shared.saturating_sub(1)..].to_vec()),
            columns: Columns::default(),
        }
    }

    fn tips(&self) -> [EntryId; 2] {
        self.paths.each_ref().map(|path| path[path.len() - 1])
    }
}

impl Overlay for Branches {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        let (history, [own, other]) = (app.session.history(), self.tips());
        match input.action() {
            Some(Action::Confirm) => app.session.go_to([own, other][self.columns.side]),
            Some(Action::Meet) => extend(app, [own, other], true),
            Some(Action::Branches) => {}
            Some(Action::NextPane) => {
                let others = || history.tips(own).filter(|&tip| tip != own);
                *self = Self::new(
                    history,
                    [
                        own,
                        others()
                            .find(|&tip| tip > other)
                            .or_else(|| others().next())
                            .unwrap_or(other),
                    ],
                );
                return Flow::Stay;
            }
            _ => {
                self.columns.handle(input);
                return Flow::Stay;
            }
        }
        Flow::Close
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let (history, tips) = (app.session.history(), self.tips());
        let (role, verdict) = match history[tips[0]].term == history[tips[1]].term {
            true => (Role::Good, "both end in the same term".to_owned()),
            false => (
                Role::Faint,
                format!("{} extends both to a common term", app.keymap.key(Action::Meet)),
            ),
        };
        let lines = self
            .paths
            .each_ref()
            .map(|path| move |row: usize, columns| entry_line(app, path[row], columns));
        let columns = [0, 1].map(|side| Column {
            title: format!(
                "Branch to {} · {}",
                history.label(tips[side]),
                history[tips[side]].counts
            ),
            summary: canvas.look.wrapped(&verdict, role, Columns::width(area)),
            length: self.paths[side].len(),
            line: &lines[side],
        });
        self.columns.draw(columns, canvas, area);
    }

    fn hints(&self, app: &App) -> Vec<Hint> {
        hints([
            (&app.keymap.key(Action::Meet), "meet"),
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
