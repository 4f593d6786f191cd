//! The History pane: the current term's tree of steps, each with its rule and the running counts.

use std::collections::{BTreeSet, HashMap};

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::history_rows::{Folding, HistoryRows};
use crate::calls::Call;
use crate::export::DrawnWidth;
use crate::reduce::{Pace, StepRole};
use crate::session::{Arrival, EntryId, History, Jump, Reunion};
use crate::tui::action::Action;
use crate::tui::choices::Direction;
use crate::tui::draw::{Excerpts, Panel, keep_in_view};
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::work::within_a_frame;
use crate::value::Constructors;

/// Counts that are longer than this are shown as powers of ten, and in full under the term.
const COUNT_COLUMNS: usize = 19;
const LABEL_COLUMNS: usize = 2;

#[derive(Default)]
pub(in crate::tui) struct HistoryPane {
    rows: HistoryRows,
    /// `None` while the selection is the current entry.
    pub selected: Option<EntryId>,
    pub searched: String,
    opened: BTreeSet<EntryId>,
    top: usize,
    visible_rows: usize,
    /// The terms of the rows in view, each as it was cut to a width.
    excerpts: HashMap<(EntryId, usize), String>,
}

/// An entry on one line: its number, its rule, the counts so far, its term and what it meets.
pub(in crate::tui) fn entry_line(scene: Scene, id: EntryId, columns: usize) -> Line<'static> {
    line_with(scene, id, 0, LABEL_COLUMNS, columns, |room| excerpt(scene, id, room))
}

fn excerpt(scene: Scene, id: EntryId, columns: usize) -> String {
    let history = scene.session.history();
    let before = history.parent(id).map(|parent| history.term(parent));
    let term = history.term(id);
    let printer = scene.printer();
    let next =
        (scene.choices.pace == Pace::Call).then(|| scene.current.reduction.default_redex(&term));
    let (scope, budget) = (&scene.current.scope, &within_a_frame());
    let constructors = || Constructors::of(&history.term(history.start_of(id).root), scope, budget);
    match next
        .flatten()
        .and_then(|redex| Call::starting(&term, &redex, scope, constructors, budget))
    {
        // By calls, a row holds the call as the tree of calls has it.
        Some((call, path)) => format!("{}{}", if path.is_empty() { "" } else { "… " }, call.text),
        _ => Excerpts { printer, columns }
            .of(&term, if scene.choices.pace == Pace::Call { None } else { before.as_ref() }),
    }
}

/// `folded` is the number of rows that are left out before it.
fn line_with(
    scene: Scene,
    id: EntryId,
    folded: usize,
    label_columns: usize,
    columns: usize,
    term: impl FnOnce(usize) -> String,
) -> Line<'static> {
    let (look, history) = (scene.look, scene.session.history());
    let entry = &history[id];
    let (label, counts) = match scene.counts(entry.counts) {
        counts if counts.len() <= COUNT_COLUMNS => (history.label(id), counts),
        _ => {
            ("end".into(), format!("({:.1e},{:.1e})", entry.counts.b as f64, entry.counts.e as f64))
        }
    };
    let rule = match entry.arrival {
        _ if folded == 1 && entry.part == StepRole::EndsBeta => {
            look.span(look.alphabet.pick("β ", "b "), Role::Key)
        }
        _ if folded > 0 => look.span("→*", Role::Key),
        Arrival::Step { rule, .. } => look.step_rule(rule, 2),
        Arrival::Jump { jump: Jump::NormalForm, .. } => look.span("→*", Role::Key),
        _ => look.span("  ", Role::Text),
    };
    let mut line = Line::from(vec![
        look.span(format!("{label:>label_columns$} "), Role::Text),
        rule,
        look.span(format!(" {counts} "), Role::Faint),
    ]);
    let tag = match (history.reunion(id), &entry.arrival) {
        (Some(Reunion::Meets(other)), _) => {
            look.span(format!(" = {}", history.label(other)), Role::Good)
        }
        (Some(Reunion::Repeats(earlier)), _) => {
            look.span(format!(" ↺ {}", history.label(earlier)), Role::Warning)
        }
        (None, Arrival::Jump { jump: Jump::Image, .. }) => look.span(" image", Role::Key),
        (None, _) => look.span("", Role::Text),
    };
    let note = look.span(if entry.note.is_some() { " ✎" } else { "" }, Role::Faint);
    let room = columns.saturating_sub(line.drawn_width() + tag.drawn_width() + note.drawn_width());
    line.extend([look.clipped(term(room), Role::Text, room), tag, note]);
    line
}

#[derive(Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct HistoryPlace {
    selected: Option<EntryId>,
    opened: BTreeSet<EntryId>,
    top: usize,
}

impl HistoryPane {
    pub(super) fn place(&self) -> HistoryPlace {
        HistoryPlace { selected: self.selected, opened: self.opened.clone(), top: self.top }
    }

    pub(super) fn restore(&mut self, mut place: HistoryPlace, session: &crate::session::Session) {
        let history = session.history();
        place.opened.retain(|id| id.0 < history.len());
        let is_here = |id: &EntryId| {
            id.0 < history.len() && history.start_of(*id).root == session.start().root
        };
        (self.selected, self.opened) = (place.selected.filter(is_here), place.opened);
        self.top = place.top.min(history.len());
    }

    pub fn forget_text(&mut self) {
        self.excerpts.clear();
    }

    fn update_rows(&mut self, scene: Scene) {
        let (history, pace) = (scene.session.history(), scene.choices.pace);
        let pinned = [Some(scene.current.id), self.selected]
            .map(|id| id.filter(|&id| !history.is_stop(id, pace)));
        let folding =
            Folding { pace, opened: self.opened.clone(), pinned, edits: scene.session.edits() };
        self.rows.update(history, scene.session.start().root, folding);
    }

    /// The pane without its rows.
    fn frame(&mut self, scene: Scene, width: u16) -> Panel {
        let (history, root) = (scene.session.history(), scene.session.start().root);
        self.update_rows(scene);
        let title = match scene.choices.pace {
            Pace::Step if !scene.choices.has_types => "History",
            Pace::Step => "History · (b,e)",
            Pace::Beta => scene.look.alphabet.pick("History · by β", "History · by beta"),
            Pace::Call => "History · by calls",
        };
        let mut panel = Panel { title: title.into(), ..Panel::default() };
        let id = self.selected.unwrap_or(scene.current.id);
        let terms = history.roots().count();
        let remark = match history.reunion(id) {
            Some(Reunion::Meets(other)) => {
                let counts = history[other].counts;
                let how = if counts == history[id].counts { "both at" } else { "which took" };
                format!("meets {}, {how} {}", history.label(other), scene.counts(counts))
            }
            Some(Reunion::Repeats(earlier)) if scene.current.reduction.has_diamond() => {
                format!("a loop: the term of step {}", history.label(earlier))
            }
            Some(Reunion::Repeats(earlier)) => {
                format!("step {} again; another path may end", history.label(earlier))
            }
            None if terms > 1 && !scene.is_guided() => {
                format!(
                    "{} {} other terms",
                    scene.key(Action::PreviousTerm),
                    scene.key(Action::NextTerm)
                )
            }
            None => String::new(),
        };
        if terms > 1 && !scene.is_guided() {
            let place = history.roots().take_while(|&earlier| earlier != root).count() + 1;
            panel.title += &format!(" · term {place} of {terms}");
        }
        panel.state(remark, scene.look, width);
        panel
    }

    pub fn height(&mut self, scene: Scene, width: u16) -> usize {
        self.frame(scene, width).notes.len() + self.rows.len() + 2
    }

    pub fn lay_out(&mut self, scene: Scene, area: Rect) -> Panel {
        let (look, current, mut panel) =
            (scene.look, scene.current.id, self.frame(scene, area.width));
        let place = self.rows.place(self.selected.unwrap_or(current));
        self.visible_rows = panel.rows(area.height).max(1);
        self.top = keep_in_view(self.top, place, self.visible_rows, self.rows.len());
        panel.selected_row = Some(place - self.top);
        let mut known = std::mem::take(&mut self.excerpts);
        let rows: Vec<_> =
            (self.top..).map_while(|place| self.rows.get(place)).take(self.visible_rows).collect();
        let labels = rows.iter().map(|(row, _)| scene.session.history().label(row.id).len());
        let label_columns =
            labels.filter(|&columns| columns < COUNT_COLUMNS / 2).fold(LABEL_COLUMNS, usize::max);
        for (row, folded) in rows {
            let mut line = Line::from(vec![
                look.span(if row.id == current { "▸" } else { " " }, Role::Key),
                look.span(row.lanes(), Role::Faint),
            ]);
            let columns = (Panel::columns(area.width) + 1).saturating_sub(line.drawn_width());
            line.extend(line_with(scene, row.id, folded, label_columns, columns, |room| {
                let text =
                    known.remove(&(row.id, room)).unwrap_or_else(|| excerpt(scene, row.id, room));
                self.excerpts.insert((row.id, room), text.clone());
                text
            }));
            panel.lines.push(line);
        }
        panel
    }

    pub fn act(&mut self, scene: Scene, action: Action) -> Option<Request> {
        let (history, selected) =
            (scene.session.history(), self.selected.unwrap_or(scene.current.id));
        self.update_rows(scene);
        self.selected = Some(match action {
            Action::Confirm => return Some(Request::GoTo(selected)),
            Action::Left if let Some(other) = across(history, selected, Direction::Previous) => {
                other
            }
            Action::Right if let Some(other) = across(history, selected, Direction::Next) => other,
            Action::Left | Action::Right | Action::FoldAll | Action::UnfoldAll => {
                let mut onwards = std::iter::successors(Some(selected), |&id| {
                    history[id].children.first().copied()
                });
                let end = onwards.find(|&id| history.is_stop(id, scene.choices.pace))?;
                match action {
                    Action::Right | Action::UnfoldAll => self.opened.insert(end),
                    _ => self.opened.remove(&end),
                };
                end
            }
            _ => {
                let place =
                    action.moved(self.rows.place(selected), self.rows.len(), self.visible_rows)?;
                self.rows.get(place)?.0.id
            }
        });
        None
    }

    pub fn click(&self, row: usize) -> Option<Request> {
        self.rows.get(self.top + row).map(|(row, _)| Request::GoTo(row.id))
    }
}

/// The entry as far along the neighbouring branch of the nearest fork.
fn across(history: &History, id: EntryId, direction: Direction) -> Option<EntryId> {
    let mut path = std::iter::successors(Some(id), |&id| history.parent(id)).enumerate();
    let (distance, first) = path.find_map(|(distance, id)| {
        let branches = &history[history.parent(id)?].children;
        let index = branches.iter().position(|&branch| branch == id)?;
        let neighbour =
            if direction == Direction::Next { index + 1 } else { index.checked_sub(1)? };
        Some((distance, *branches.get(neighbour)?))
    })?;
    std::iter::successors(Some(first), |&id| history[id].children.first().copied())
        .take(distance + 1)
        .last()
}
