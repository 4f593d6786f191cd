//! Where everything goes, at any size.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::{Canvas, bars, centred};
use crate::tui::app::App;
use crate::tui::panes::{self, Pane};
use crate::tui::theme::Role;

const LEAST: (u16, u16) = (60, 15);
/// From this width on, the derivation has a column of its own.
const WIDE: u16 = 130;

pub(in crate::tui) fn screen(app: &mut App, frame: &mut Frame) {
    let (area, look) = (frame.area(), app.look.clone());
    let canvas = &mut Canvas { buffer: frame.buffer_mut(), look: &look, cursor: None };
    canvas.clear(area);
    app.areas.clear();
    if area.width < LEAST.0 || area.height < LEAST.1 {
        let text = format!(
            "The terminal is too small: it is {}×{}, and bang needs {}×{}.",
            area.width, area.height, LEAST.0, LEAST.1
        );
        canvas.paragraph(centred(area, 34, 6), &text, Role::Warning);
        return;
    }
    let [header, body, footer] =
        Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)])
            .areas(area);
    bars::header(app, canvas, header);
    let body = bars::messages(app, canvas, body);
    let mut overlays = std::mem::take(&mut app.overlays);
    let first_seen = overlays.iter().rposition(|overlay| overlay.is_full_screen());
    if first_seen.is_none() {
        all_panes(app, canvas, body);
    }
    for overlay in &mut overlays[first_seen.unwrap_or(0)..] {
        canvas.cursor = None;
        overlay.draw(app, canvas, body);
    }
    app.overlays = overlays;
    bars::footer(app, canvas, footer);
    if let Some(cursor) = canvas.cursor {
        frame.set_cursor_position(cursor);
    }
}

fn all_panes(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let (areas, image) =
        if app.is_zoomed { (vec![(app.focus, area)], None) } else { arrange(app, area) };
    for &(pane, area) in &areas {
        panes::draw(pane, app, canvas, area);
    }
    if let Some(area) = image {
        panes::draw_image(app, canvas, area);
    }
    app.areas = areas;
}

/// The four panes' areas, and the image's if it is shown.
fn arrange(app: &mut App, area: Rect) -> (Vec<(Pane, Rect)>, Option<Rect>) {
    use Constraint::{Fill, Length};
    // A proof tree needs all the width that there is.
    let is_wide = area.width >= WIDE && !app.panes.derivation.is_tree;
    let [main, side] = Layout::horizontal([Fill(4), Fill(5)]).areas(area);
    let main = if is_wide { main } else { area };
    let has_image = app.image_is_shown();
    // In one column the image stands beside the term, and in two below it.
    let term_width = if has_image && !is_wide { main.width / 2 } else { main.width };
    let wanted = panes::term_height(app, term_width).max(if has_image && !is_wide { 6 } else { 4 });
    let term_height = wanted.min((usize::from(area.height) / 3).max(4)) as u16;
    let (term, image, redexes, history, derivation);
    if is_wide {
        let image_height = if has_image { (area.height / 5).max(3) } else { 0 };
        [term, image, redexes, history] =
            Layout::vertical([Length(term_height), Length(image_height), Fill(2), Fill(3)])
                .areas(main);
        derivation = side;
    } else {
        let (top, middle);
        [top, middle, derivation] =
            Layout::vertical([Length(term_height), Fill(2), Fill(3)]).areas(main);
        [term, image] = Layout::horizontal([Length(term_width), Fill(1)]).areas(top);
        [redexes, history] = Layout::horizontal([Fill(1), Fill(1)]).areas(middle);
    }
    let areas = vec![
        (Pane::Term, term),
        (Pane::Redexes, redexes),
        (Pane::History, history),
        (Pane::Derivation, derivation),
    ];
    (areas, has_image.then_some(image))
}
