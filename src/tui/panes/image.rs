//! A λ-term's image, and the bang steps that simulated its last step.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::term::lit_node;
use crate::term::{Embedding, Position, Region};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::{Canvas, Marks, TermText};
use crate::tui::theme::Role;

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (look, calculus) = (canvas.look, app.current.reduction.calculus);
    let remark = format!("{} goes on from the image", app.keymap.key(Action::TakeImage));
    let inner = canvas
        .frame(area, &format!("Image under {calculus}"), &remark, false)
        .inner(Margin::new(1, 0));
    let image = match &app.analysis.image {
        None => return,
        Some(Err(limit)) => {
            canvas.paragraph(inner, &limit.to_string(), Role::Warning);
            return;
        }
        Some(Ok(image)) => image,
    };
    let (printer, columns) = (app.printer(&image.scope), usize::from(inner.width));
    let mut simulation = Vec::new();
    if let Some((rule, steps)) = &image.simulation {
        let mut summary =
            Line::from(vec![look.step_rule(*rule, 0), look.span(" is simulated by", Role::Faint)]);
        for (index, step) in steps.iter().enumerate() {
            let extra = look.span(if index > 0 { " (extra)" } else { "" }, Role::Warning);
            summary.extend([
                look.span(if index > 0 { ", " } else { " " }, Role::Faint),
                look.step_rule(step.rule, 0),
                extra.clone(),
            ]);
            let term = look.clipped(
                printer.brief(&step.term, columns),
                Role::Text,
                columns.saturating_sub(4 + extra.width()),
            );
            let line = Line::from(vec![
                look.span("→", Role::Faint),
                look.step_rule(step.rule, 3),
                term,
                extra,
            ]);
            // After a single step the image itself is all that there is to see.
            simulation.extend((steps.len() > 1).then_some(line));
        }
        simulation.insert(0, summary);
    }
    let rest = canvas.lines_below(inner, &simulation, usize::from(inner.height).saturating_sub(1));

    let node =
        lit_node(app).filter(|_| app.typed_image().is_some()).zip(app.analysis.typed.derivation());
    let marks = match (node, &app.current.selected, Embedding::of(calculus)) {
        (Some((node, (derivation, _))), ..) => {
            Marks { lit: Some(image.term.extent_at(&derivation.path(node))), ..Marks::default() }
        }
        (None, Some((_, redex)), Some(embedding)) => {
            Marks::of_redex(&image.term, &redex.in_image(&app.current.term, embedding))
        }
        _ => Marks::default(),
    };
    let open =
        if app.current.reduction.is_strong() { Region::Everywhere } else { Region::OutsideBangs };
    let lay_out = |start| TermText::new(&image.term, printer, open, start, columns);
    let (mut text, mark) = (lay_out(Position(0)), marks.focus().unwrap_or_default());
    if text.row_of(mark).is_none_or(|row| row >= rest.height.into()) {
        text = lay_out(mark);
    }
    canvas.lines(rest, &text.lines(&marks, look, rest.height.into()));
}
