//! The Term pane: the current term with its marks, how it ends, and the counters.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::Pane;
use crate::limits::Limit;
use crate::reduce::Outcome;
use crate::term::{Calculus, Position};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::{Canvas, Marks, TermText, keep_in_view};
use crate::tui::theme::Role;
use crate::typing::NodeId;

/// The border and the margin, on both sides.
const EDGES: u16 = 4;
/// How many nodes before a far-off mark a page starts.
const LEAD: u64 = 40;

#[derive(Default)]
pub(super) struct View {
    /// With the width that it was laid out for.
    text: Option<(TermText, usize)>,
    /// Where the pages before this one start.
    earlier_pages: Vec<Position>,
    top: usize,
    visible_rows: usize,
    /// The mark that was last scrolled to.
    followed: Option<Position>,
    has_signs: bool,
}

fn lay_out(app: &mut App, start: Position, columns: usize) {
    let named =
        app.current.named(Position(start.0 + TermText::PAGE), app.folds_names, app.look.alphabet);
    let text = TermText::new(
        &named,
        app.printer(&app.current.scope),
        app.current.reduction.region(),
        start,
        columns,
    );
    app.panes.term.text = Some((text, columns));
}

fn text(app: &mut App, columns: usize) -> &TermText {
    match &app.panes.term.text {
        Some((_, laid_out_for)) if *laid_out_for == columns => {}
        other => lay_out(app, other.as_ref().map_or(Position(0), |(text, _)| text.start), columns),
    }
    &app.panes.term.text.get_or_insert_default().0
}

/// The rows that the pane would like, with its border.
pub(in crate::tui) fn height(app: &mut App, width: u16) -> usize {
    let columns = width.saturating_sub(EDGES).into();
    2 + 2 * text(app, columns).height() + verdict(app, columns).len()
}

/// The marks for the selection in the pane that has the focus.
pub(super) fn marks(app: &App) -> Marks {
    let current = &app.current;
    let node = lit_node(app).filter(|_| app.typed_image().is_none());
    let mut marks = match (&current.selected, node) {
        (Some((_, redex)), None) => Marks::of_redex(&current.term, redex),
        _ => Marks::default(),
    };
    marks.lit = node
        .zip(app.analysis.typed.derivation())
        .map(|(node, (derivation, _))| current.term.extent_at(&derivation.path(node)));
    marks.clash = current.clash.as_ref().map(|clash| current.term.extent_at(&clash.path));
    marks.changed.clone_from(&current.changed);
    marks
}

pub(super) fn lit_node(app: &App) -> Option<NodeId> {
    (app.focus == Pane::Derivation && app.analysis.typed.derivation().is_some())
        .then_some(app.panes.derivation.selected)
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect, has_focus: bool) {
    let columns = area.width.saturating_sub(EDGES).into();
    let (marks, verdict) = (marks(app), verdict(app, columns));
    let room = usize::from(area.height).saturating_sub(2);
    let rows = room.saturating_sub(verdict.len()).max(1);
    text(app, columns);
    follow(app, marks.focus(), columns, rows);

    let remark = counters(app, columns);
    let view = &mut app.panes.term;
    let Some((text, _)) = &view.text else { return };
    view.top = view.top.min(text.height().saturating_sub(rows));
    (view.visible_rows, view.has_signs) = (rows, 2 * text.height() <= rows);
    let is_whole = text.height() <= rows && text.start == Position(0) && text.next_page.is_none();
    let title = match () {
        () if is_whole => "Term".into(),
        () if text.start == Position(0) && text.next_page.is_none() => {
            format!("Term · row {} of {}", view.top + 1, text.height())
        }
        () => format!("Term · a part of it, from node {}; scroll for more", text.start.0),
    };
    let inner = canvas.frame(area, &title, &remark, has_focus).inner(Margin::new(1, 0));
    let mut lines = Vec::new();
    for row in (view.top..text.height()).take(rows) {
        let (line, signs) = text.row(row, &marks, canvas.look);
        lines.push(line);
        lines.extend(view.has_signs.then_some(signs));
    }
    let rest = canvas.lines(inner, &lines);
    canvas.lines(rest, &verdict);
}

/// Scrolls to the mark when it has moved, to another page if need be.
fn follow(app: &mut App, mark: Option<Position>, columns: usize, rows: usize) {
    let Some(mark) = mark.filter(|_| app.panes.term.followed != mark) else { return };
    app.panes.term.followed = Some(mark);
    if text(app, columns).row_of(mark).is_none() {
        app.panes.term.earlier_pages.clear();
        lay_out(app, Position(mark.0.saturating_sub(LEAD)), columns);
    }
    let top = app.panes.term.top;
    let text = text(app, columns);
    app.panes.term.top =
        keep_in_view(top, text.row_of(mark).unwrap_or_default(), rows, text.height());
}

/// What is said under the term.
fn verdict(app: &App, columns: usize) -> Vec<Line<'static>> {
    let (look, current) = (&app.look, &app.current);
    let forecast = app.analysis.forecast.as_ref();
    let mut lines = match &current.clash {
        Some(clash) => look.wrapped(
            &format!("clash {}: {}", clash.pattern(), clash.reason()),
            Role::Error,
            columns,
        ),
        None if current.redex_count > 0 => Vec::new(),
        None => {
            let description = forecast.and_then(|forecast| forecast.description.as_deref());
            look.wrapped_as_is(description.unwrap_or("normal form"), Role::Good, columns)
        }
    };
    let (origin, typed) = app.session.history().typed_origin(current.id);
    let end = forecast.and_then(|forecast| forecast.evaluation.as_ref()?.normal_form());
    if origin.reduction.calculus == Calculus::Bang
        && crate::syntax::lacks_bangs(typed, end.unwrap_or(&current.term))
    {
        let [cbn, cbv] =
            [Action::ReadAsCbn, Action::ReadAsCbv].map(|action| app.keymap.key(action));
        lines.extend(look.wrapped(
            &format!("A plain λ-term? Press {cbn} to read it as cbn, or {cbv} as cbv."),
            Role::Key,
            columns,
        ));
    }
    lines
}

fn counters(app: &App, columns: usize) -> String {
    let (done, reduction) = (app.session.current().counts, app.current.reduction);
    let forecast = app.analysis.forecast.as_ref();
    let size = forecast
        .and_then(|forecast| forecast.size)
        .map_or(String::new(), |size| format!(" · size {size}"));
    if !reduction.has_diamond() {
        let why = if reduction.calculus == Calculus::Bang2016 {
            "the end depends on the path"
        } else {
            "the count depends on the path"
        };
        return format!(
            "{} · {why}{size}",
            crate::export::count(done.b.saturating_add(done.e), "step")
        );
    }
    let Some(evaluation) = forecast.and_then(|forecast| forecast.evaluation.as_ref()) else {
        return format!("done {done} · left …");
    };
    let left = evaluation.counts;
    match (evaluation.outcome, done.plus(left)) {
        (Outcome::Loop, _) => format!("done {done} · it loops{size}"),
        (Outcome::Limit(Limit::Cancelled), _) => {
            format!("done {done} · counting was cancelled{size}")
        }
        (Outcome::Limit(limit), _) | (_, Err(limit)) => {
            format!("done {done} · left unknown ({}){size}", limit.name())
        }
        (_, Ok(total)) => {
            let sum = format!("done {done} + left {left} = total {total}{size}");
            let shorter = [sum, format!("done {done} + left {left} = {total}")]
                .into_iter()
                .find(|text| text.chars().count() <= columns);
            shorter.unwrap_or_else(|| format!("left {left} · done {done}"))
        }
    }
}

pub(super) fn act(app: &mut App, action: Action) {
    let view = &mut app.panes.term;
    let Some((text, columns)) = &view.text else { return };
    let (start, columns, last_top) =
        (text.start, *columns, text.height().saturating_sub(view.visible_rows));
    let (page, top) = match action {
        Action::Left => return super::redexes::act(app, Action::Up),
        Action::Right => return super::redexes::act(app, Action::Down),
        Action::Confirm => return super::redexes::act(app, action),
        Action::Down | Action::PageDown
            if view.top >= last_top
                && let Some(next) = text.next_page =>
        {
            view.earlier_pages.push(start);
            (next, 0)
        }
        Action::Up | Action::PageUp if view.top == 0 && start > Position(0) => (
            view.earlier_pages
                .pop()
                .unwrap_or(Position(start.0.saturating_sub(TermText::PAGE / 4))),
            usize::MAX,
        ),
        Action::First => (Position(0), 0),
        Action::Last if text.next_page.is_some() => (
            Position(u64::from(app.current.term.nodes()).saturating_sub(TermText::PAGE / 4)),
            usize::MAX,
        ),
        _ => (
            start,
            action
                .moved(view.top.min(last_top), last_top + 1, view.visible_rows)
                .unwrap_or(view.top),
        ),
    };
    view.top = top;
    if page != start {
        view.earlier_pages.retain(|&earlier| earlier < page);
        lay_out(app, page, columns);
    }
}

pub(super) fn click(app: &mut App, column: usize, row: usize) {
    let view = &app.panes.term;
    let row = view.top.saturating_add(if view.has_signs { row / 2 } else { row });
    if let Some(position) =
        view.text.as_ref().and_then(|(text, _)| text.position_at(row, column.checked_sub(1)?))
    {
        app.current.select_at(position);
    }
}
