//! The History pane: every step with its rule and the running counts, as a tree.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::history_rows::Rows;
use crate::session::{EntryId, History, Jump, Link, Reunion};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::{Canvas, keep_in_view};
use crate::tui::theme::Role;

/// Counts that are longer than this are shown as powers of ten.
const COUNT_COLUMNS: usize = 19;

#[derive(Default)]
pub(in crate::tui) struct View {
    rows: Rows,
    /// `None` while the selection is the current entry.
    pub selected: Option<EntryId>,
    top: usize,
    visible_rows: usize,
}

/// An entry on one line: its number, its rule, the counts so far, its term and what it meets.
pub(in crate::tui) fn entry_line(app: &App, id: EntryId, columns: usize) -> Line<'static> {
    let (look, history) = (&app.look, app.session.history());
    let (entry, start) = (&history[id], history.start_of(id));
    let mut counts = entry.counts.to_string();
    let mut label = history.label(id);
    if counts.len() > COUNT_COLUMNS {
        (label, counts) = (
            "end".into(),
            format!("({:.1e},{:.1e})", entry.counts.b as f64, entry.counts.e as f64),
        );
    }
    let rule = match entry.link {
        Link::Step { rule, .. } => look.step_rule(rule, 2),
        Link::Jump { jump: Jump::NormalForm, .. } => look.span("→*", Role::Key),
        _ => look.span("  ", Role::Text),
    };
    let mut line = Line::from(vec![
        look.span(format!("{label:>2} "), Role::Text),
        rule,
        look.span(format!(" {counts} "), Role::Faint),
    ]);
    let strength = if start.reduction.is_strong() { " strong" } else { "" };
    let tag = match (history.reunion(id), &entry.link) {
        (Some(Reunion::Meets(other)), _) => {
            look.span(format!(" = {}", history.label(other)), Role::Good)
        }
        (Some(Reunion::Repeats(earlier)), _) => {
            look.span(format!(" ↺ {}", history.label(earlier)), Role::Warning)
        }
        (None, Link::Jump { jump: Jump::Image, .. }) => {
            look.span(format!(" image{strength}"), Role::Key)
        }
        _ if start.root == id && history.starts().len() > 1 => {
            look.span(format!(" {}{strength}", start.reduction.calculus), Role::Key)
        }
        _ => look.span("", Role::Text),
    };
    let note = look.span(if entry.note.is_some() { " ✎" } else { "" }, Role::Faint);
    let room = columns.saturating_sub(line.width() + tag.width() + note.width());
    line.extend([
        look.clipped(app.printer(&start.scope).brief(&entry.term, room), Role::Text, room),
        tag,
        note,
    ]);
    line
}

fn remark(app: &App, id: EntryId) -> String {
    let history: &History = app.session.history();
    match history.reunion(id) {
        Some(Reunion::Meets(other)) if history[other].counts == history[id].counts => {
            format!("meets {}, both at {}", history.label(other), history[id].counts)
        }
        Some(Reunion::Meets(other)) => {
            format!("meets {}, which took {}", history.label(other), history[other].counts)
        }
        Some(Reunion::Repeats(earlier)) => {
            format!("a loop: the term of step {}", history.label(earlier))
        }
        None => String::new(),
    }
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect, has_focus: bool) {
    let (look, current) = (canvas.look, app.current.id);
    let selected = app.panes.history.selected.unwrap_or(current);
    let inner = canvas.frame(area, "History", &remark(app, selected), has_focus);
    let view = &mut app.panes.history;
    view.rows.update(app.session.history());
    view.visible_rows = inner.height.into();
    view.top =
        keep_in_view(view.top, view.rows.place(selected), view.visible_rows, view.rows.rows.len());
    let view = &app.panes.history;
    for (index, row) in view.rows.rows[view.top..].iter().take(view.visible_rows).enumerate() {
        let mut line = Line::from(vec![
            look.span(if row.id == current { "▸" } else { " " }, Role::Key),
            look.span(row.lanes(), Role::Faint),
        ]);
        line.extend(entry_line(
            app,
            row.id,
            usize::from(inner.width).saturating_sub(line.width() + 1),
        ));
        canvas.line(inner, index, &line);
        if has_focus && row.id == selected {
            canvas.highlight(inner, index);
        }
    }
}

pub(super) fn act(app: &mut App, action: Action) {
    let (history, view) = (app.session.history(), &mut app.panes.history);
    let selected = view.selected.unwrap_or(app.current.id);
    view.rows.update(history);
    view.selected = Some(match action {
        Action::Confirm => return app.session.go_to(selected),
        Action::Left | Action::Right => {
            across(history, selected, action == Action::Right).unwrap_or(selected)
        }
        _ => {
            let place =
                action.moved(view.rows.place(selected), view.rows.rows.len(), view.visible_rows);
            place.map_or(selected, |place| view.rows.rows[place].id)
        }
    });
}

/// The entry as far along the neighbouring branch of the nearest fork.
fn across(history: &History, id: EntryId, is_next: bool) -> Option<EntryId> {
    let mut path = std::iter::successors(Some(id), |&id| history.parent(id)).enumerate();
    let (distance, first) = path.find_map(|(distance, id)| {
        let branches = &history[history.parent(id)?].children;
        let index = branches.iter().position(|&branch| branch == id)?;
        Some((distance, *branches.get(if is_next { index + 1 } else { index.checked_sub(1)? })?))
    })?;
    std::iter::successors(Some(first), |&id| history[id].children.first().copied())
        .take(distance + 1)
        .last()
}

pub(super) fn click(app: &mut App, row: usize) {
    if let Some(row) = app.panes.history.rows.rows.get(app.panes.history.top + row) {
        app.session.go_to(row.id);
    }
}
