//! The Redexes pane: each redex with its rule, and what the selected one gives.

use std::collections::HashMap;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::reduce::{Redex, RedexNumber, StepRule};
use crate::syntax::Reach;
use crate::term::Position;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::current::within_a_frame;
use crate::tui::draw::{Canvas, keep_in_view};
use crate::tui::theme::Role;

/// Rows are kept at this width, and cut to the pane's.
const COLUMNS: usize = 260;
/// Nodes that a row can hold, with the spine above them.
const ROW_NODES: u64 = 1_200;
/// No preview has room for all that lies above a redex this deep.
const DEEP: usize = 1_000;

#[derive(Default)]
pub(super) struct View {
    top: usize,
    visible_rows: usize,
    rows: HashMap<usize, (StepRule, String)>,
    preview: Option<(RedexNumber, usize, String)>,
}

/// Fills in the rows in view that are not known yet.
fn print_rows(app: &mut App, first: usize, count: usize) {
    let wanted = first..app.current.redex_count.min(first + count);
    let Some(first) = wanted.clone().find(|index| !app.panes.redexes.rows.contains_key(index))
    else {
        return;
    };
    let term = app.current.term.clone();
    let mut redexes = app.current.reduction.redexes(&term).skip(first);
    for index in first..wanted.end {
        // Walking to a term's only redex again would be wasted.
        let only = app.current.selected.as_ref().filter(|_| app.current.redex_count == 1);
        let Some(redex) = only.map(|(_, redex)| redex.clone()).or_else(|| redexes.next()) else {
            return;
        };
        let end = Position(term.locate(&redex.path).1.0 + ROW_NODES);
        let named = app.current.named(end, app.folds_names, app.look.alphabet);
        let text = app.printer(&app.current.scope).brief_at(&named, &redex.path, COLUMNS);
        app.panes.redexes.rows.insert(index, (redex.rule, text));
    }
}

/// The whole reduct if the change would be in view, and otherwise the part that changes.
fn preview(app: &App, redex: &Redex, columns: usize) -> String {
    let is_deep = redex.path.len() > DEEP;
    let (term, redex) = match is_deep {
        true => redex.under_binders_alone(&app.current.term),
        false => (app.current.term.clone(), redex.clone()),
    };
    let Ok(reduct) = redex.fire(&term, &mut within_a_frame()) else {
        return "(too large to preview)".into();
    };
    let printer = app.printer(&app.current.scope);
    let (whole, (_, position)) = (printer.brief(&reduct, columns), reduct.locate(&redex.path));
    if !is_deep && (whole.chars().count() <= columns || redex.path.is_empty()) {
        return whole;
    }
    let named =
        printer.name_apart(&reduct, Reach::nodes((position.0 + ROW_NODES).min(200_000) as usize));
    format!("… {} …", printer.brief_at(&named, &redex.path, columns))
}

pub(super) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect, has_focus: bool) {
    let (look, count) = (canvas.look, app.current.redex_count);
    let Some((selected, redex)) = app.current.selected.clone() else {
        let inner = canvas.frame(area, "Redexes", "", has_focus);
        let kind = app.current.reduction.strength;
        return canvas.line_at(
            inner,
            1,
            0,
            &look.span(format!("no {kind} redex"), Role::Faint).into(),
        );
    };
    let (room, columns) =
        (usize::from(area.height).saturating_sub(2), usize::from(area.width).saturating_sub(2));
    let (preview_rows, preview_columns) = ((room / 3).clamp(1, 6), columns.saturating_sub(5));
    let wanted = preview_rows * preview_columns;
    if app
        .panes
        .redexes
        .preview
        .as_ref()
        .is_none_or(|(number, width, _)| (*number, *width) != (selected, wanted))
    {
        app.panes.redexes.preview = Some((selected, wanted, preview(app, &redex, wanted)));
    }
    let text = app.panes.redexes.preview.as_ref().map_or("", |(_, _, text)| text);
    let preview = match preview_rows {
        1 => vec![look.clipped(text, Role::Changed, preview_columns).into()],
        _ => look.wrapped_as_is(text, Role::Changed, preview_columns),
    };
    let preview: Vec<Line> = (preview.into_iter().take(preview_rows).zip(0..))
        .map(|(line, row)| {
            [look.span(if row == 0 { "   → " } else { "     " }, Role::Faint)]
                .into_iter()
                .chain(line)
                .collect()
        })
        .collect();

    let more = if app.current.has_unlisted_redexes() { " or more" } else { "" };
    let rows = room.saturating_sub(preview.len()).max(1);
    let title = if count > rows {
        format!("Redexes · {} of {count}{more}", selected.0)
    } else {
        "Redexes".into()
    };
    let inner = canvas.frame(area, &title, redex.rule.statement().schema, has_focus);
    let top = keep_in_view(app.panes.redexes.top, selected.0 - 1, rows, count);
    (app.panes.redexes.top, app.panes.redexes.visible_rows) = (top, rows);
    print_rows(app, top, rows);

    let digits = (top + rows).min(count).to_string().len();
    let rule_columns = StepRule::of(app.current.reduction.calculus)
        .iter()
        .map(|&rule| <&str>::from(rule).len())
        .max()
        .unwrap_or(2)
        + 1;
    let mut lines = Vec::new();
    for (index, (rule, text)) in
        (top..top + rows).map_while(|index| Some((index, app.panes.redexes.rows.get(&index)?)))
    {
        let number = RedexNumber(index + 1);
        let mut line = Line::from(look.span(if number == selected { "▸" } else { " " }, Role::Key));
        line.extend([
            look.span(format!("{:digits$} ", number.0), Role::Key),
            look.step_rule(*rule, rule_columns),
        ]);
        let room = columns.saturating_sub(line.width() + " dw ".len());
        let text = look.clipped(text, Role::Text, room);
        let gap = " ".repeat(room.saturating_sub(text.width()));
        line.extend([
            text,
            look.span(
                gap + if app.current.default == Some(number) { " dw" } else { "" },
                Role::Faint,
            ),
        ]);
        lines.push(line);
    }
    let rest = canvas.lines(inner, &lines);
    canvas.lines(rest, &preview);
    if has_focus {
        canvas.highlight(inner, selected.0 - 1 - top);
    }
}

pub(super) fn act(app: &mut App, action: Action) {
    let selected = app.current.selected.as_ref().map_or(RedexNumber::FIRST, |(number, _)| *number);
    let action = match action {
        Action::Confirm => return app.fire(selected),
        Action::Left => Action::Up,
        Action::Right => Action::Down,
        other => other,
    };
    if let Some(index) =
        action.moved(selected.0 - 1, app.current.redex_count, app.panes.redexes.visible_rows)
    {
        app.current.select(RedexNumber(index + 1));
    }
}

/// A click selects a redex, and a second one fires it.
pub(super) fn click(app: &mut App, row: usize) {
    let number = RedexNumber(app.panes.redexes.top + row + 1);
    match &app.current.selected {
        _ if row >= app.panes.redexes.visible_rows => {}
        Some((selected, _)) if *selected == number => {
            app.request(crate::tui::app::Command::Fire(number))
        }
        _ => app.current.select(number),
    }
}
