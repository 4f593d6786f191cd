//! The header, the lines for messages and notes, and the footer.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::Canvas;
use crate::export::count;
use crate::term::Calculus;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::panes;
use crate::tui::theme::Role;

/// No more of a note than this can be in view.
const NOTE_BYTES: usize = 4_000;
const NOTE_COLUMNS: usize = 120;

pub(super) fn header(app: &App, canvas: &mut Canvas, area: Rect) {
    let (look, area, reduction) =
        (canvas.look, area.inner(Margin::new(1, 0)), app.current.reduction);
    let help = Line::from(vec![
        look.span(app.keymap.key(Action::Help), Role::Key),
        look.span(" help", Role::Faint),
    ]);
    let calculus = if reduction.calculus == Calculus::Bang {
        String::new()
    } else {
        format!("{} · ", reduction.calculus)
    };
    let mode = look.span(format!(" · {calculus}{} reduction", reduction.strength), Role::Text);
    let room = usize::from(area.width).saturating_sub(mode.width() + help.width() + "bang  ".len());
    let title = if app.session.title.is_empty() {
        String::new()
    } else {
        format!(" · {}", look.alphabet.spell_prose(&app.session.title))
    };
    canvas.line(
        area,
        0,
        &Line::from(vec![
            look.span("bang", Role::Key),
            look.clipped(title, Role::Text, room),
            mode,
        ]),
    );
    canvas.line_at(area, usize::from(area.width).saturating_sub(help.width()), 0, &help);
}

/// Draws progress, the message and the step's note at the bottom, and returns the room above.
pub(super) fn messages(app: &App, canvas: &mut Canvas, area: Rect) -> Rect {
    let (look, inner) = (canvas.look, area.inner(Margin::new(1, 0)));
    let columns = usize::from(inner.width);
    let mut lines = Vec::new();
    if let Some((label, elapsed, spent)) = app.worker.progress() {
        let (work, key) = (count(spent, "unit"), app.keymap.key(Action::Cancel));
        let text =
            format!("{label}… {key} cancels · {:.1} s · {work} of work", elapsed.as_secs_f32());
        lines.push(look.clipped(text, Role::Warning, columns).into());
    }
    lines.extend(
        app.message.iter().flat_map(|(role, text)| look.wrapped_as_is(text, *role, columns)),
    );
    if let Some(note) = app.session.current().note.as_ref().filter(|_| app.overlays.is_empty()) {
        let wrapped = look.wrapped(
            &note[..note.floor_char_boundary(NOTE_BYTES)],
            Role::Note,
            columns.min(NOTE_COLUMNS) - 2,
        );
        lines.extend(wrapped.into_iter().zip(0..).map(|(mut line, row)| {
            line.spans.insert(0, look.span(if row == 0 { "✎ " } else { "  " }, Role::Key));
            line
        }));
    }
    let most = (usize::from(area.height) / 5).max(2);
    let rest = canvas.lines_below(inner, &lines, most);
    if lines.len() > most {
        let hint = look.clipped(
            format!(" … {} shows all", app.keymap.key(Action::Messages)),
            Role::Key,
            columns,
        );
        canvas.line_at(
            inner,
            columns.saturating_sub(hint.width()),
            usize::from(inner.height) - 1,
            &hint.into(),
        );
    }
    Rect { height: rest.height, ..area }
}

/// The keys that are of use now, as many as fit. The last one always does.
pub(super) fn footer(app: &App, canvas: &mut Canvas, area: Rect) {
    let look = canvas.look;
    let hints: Vec<(String, &str)> = match app.overlays.last() {
        Some(overlay) => overlay.hints(app).into_iter().chain([("Esc".into(), "close")]).collect(),
        None => {
            let actions =
                panes::offers(app).into_iter().chain([(Action::Quit, Action::Quit.row().label)]);
            actions
                .filter_map(|(action, label)| {
                    Some((app.keymap.keys(action).next()?.to_string(), label))
                })
                .collect()
        }
    };
    let spans = |(key, label): &(String, &str)| {
        [look.span(format!(" {key}"), Role::Key), look.span(format!(" {label} "), Role::Faint)]
    };
    let width = |hint| spans(hint).iter().map(Span::width).sum::<usize>();
    let Some((last, others)) = hints.split_last() else { return };
    let mut room = (usize::from(area.width) + 1).saturating_sub(width(last));
    let fitting = others
        .iter()
        .filter(|hint| room.checked_sub(width(hint)).map(|left| room = left).is_some());
    canvas.line(area, 0, &fitting.chain([last]).flat_map(spans).collect());
}
