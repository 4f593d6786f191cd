//! The whole screen. Laying out may change the view, by scrolling it; drawing changes nothing.

mod bars;
mod layout;
mod offers;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};

use super::choices::Pane;
use super::draw::{Canvas, centred};
use super::outside::JobProgress;
use super::scene::Scene;
use super::theme::Role;
use super::view::View;
use super::work::Work;

const LEAST_WIDTH: u16 = 36;
const LEAST_HEIGHT: u16 = 15;
/// Below this width, no panes stand side by side.
const NARROW: u16 = 60;

/// Gives the cursor's place, if it is shown.
pub(super) fn show(
    work: &Work,
    view: &mut View,
    progress: Option<JobProgress>,
    buffer: &mut Buffer,
) -> Option<Position> {
    let area = buffer.area;
    if area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT {
        let (width, height) = (area.width, area.height);
        let text = format!(
            "The terminal is too small: it is {width}×{height}, and bang needs {LEAST_WIDTH}×{LEAST_HEIGHT}."
        );
        let canvas = &mut Canvas { buffer, look: &view.choices.look, cursor: None };
        canvas.clear(area);
        canvas.paragraph(centred(area, 34, 6), &text, Role::Warning);
        return None;
    }
    let messages = bars::messages(work, view, progress, area);
    view.footer = bars::footer(Scene::new(work, &view.choices), view, area);
    let footer_rows = view.footer.first().map_or(1, |(first, _)| area.bottom() - first.y);
    let message_rows = messages.len() as u16;
    let lengths = [1, area.height - 1 - footer_rows - message_rows, message_rows];
    let [header, body, below] = Layout::vertical(lengths.map(Constraint::Length)).areas(area);
    lay_out(work, view, body);

    let scene = Scene::new(work, &view.choices);
    let canvas = &mut Canvas { buffer, look: scene.look, cursor: None };
    canvas.clear(area);
    bars::header(scene, canvas, header);
    for (pane, area, panel) in &view.panels {
        let has_focus = *pane == Some(view.choices.focus) && view.overlays.is_empty();
        canvas.panel(*area, panel, if has_focus { Role::Focus } else { Role::Border });
        if *pane == Some(Pane::Exercise) {
            view.panes.exercise.draw_field(view.choices.is_answering, canvas);
        }
    }
    for overlay in &view.overlays[first_full_screen(view).unwrap_or(0)..] {
        canvas.cursor = None;
        overlay.draw(scene, canvas, body);
    }
    canvas.lines(below.inner(Margin::new(1, 0)), &messages);
    for (area, hint) in &view.footer {
        canvas.line(*area, 0, &bars::offered(hint, scene.look));
    }
    canvas.cursor
}

/// The rows, without their colours.
#[cfg(any(test, target_family = "wasm"))]
pub(super) fn text_of(buffer: &Buffer) -> String {
    use crate::export::DrawnWidth;
    let mut text = String::new();
    for row in buffer.content.chunks(usize::from(buffer.area.width).max(1)) {
        let (mut line, mut width) = (String::new(), 0);
        for (column, cell) in row.iter().enumerate() {
            // A wide sign covers the cell after it.
            if width <= column {
                line += cell.symbol();
                width += cell.symbol().drawn_width();
            }
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

/// The overlays from this one on are in view. If there is one, it hides the panes.
fn first_full_screen(view: &View) -> Option<usize> {
    view.overlays.iter().rposition(|overlay| overlay.is_full_screen())
}

fn lay_out(work: &Work, view: &mut View, body: Rect) {
    let (scene, first) = (Scene::new(work, &view.choices), first_full_screen(view));
    view.panels =
        if first.is_none() { layout::panels(scene, &mut view.panes, body) } else { Vec::new() };
    view.overlays[first.unwrap_or(0)..].iter_mut().for_each(|overlay| overlay.lay_out(scene, body));
}
