//! The layers around the selected term, with lines for the steps between them.

use std::collections::HashMap;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::symbols::Marker;
use ratatui::text::Line;
use ratatui::widgets::{Widget, canvas as plot};

use super::View;
use crate::reduce::Vertex;
use crate::syntax::Alphabet;
use crate::tui::app::App;
use crate::tui::draw::{Canvas, keep_in_view};
use crate::tui::theme::Role;

/// A term gets at least this many columns, and shows itself from the second number on.
const LEAST_COLUMNS: usize = 9;
const COLUMNS_FOR_TERM: usize = 14;
/// For the layer's number on the left, and the count of what is out of view on the right.
const MARGIN: usize = 4;

pub(super) fn draw(view: &mut View, app: &App, canvas: &mut Canvas, area: Rect) {
    let (look, graph) = (canvas.look, view.graph.clone());
    let (layers, height) = (graph.layer(Vertex(graph.len() - 1)) + 1, usize::from(area.height));
    // The rows from one layer to the next.
    let pitch = (height.saturating_sub(1) / (layers - 1).max(1)).clamp(2, 4);
    let in_view = height.div_ceil(pitch);
    view.top_layer = keep_in_view(view.top_layer, graph.layer(view.selected), in_view, layers);
    let columns = usize::from(area.width).saturating_sub(2 * MARGIN);
    let own = graph.in_layer(graph.layer(view.selected));

    let mut centres = HashMap::new();
    view.places.clear();
    for (layer, row) in (view.top_layer..layers).take(in_view).zip((0..).step_by(pitch)) {
        let all = graph.in_layer(layer);
        let shown = all.len().min((columns / LEAST_COLUMNS).max(1));
        // Every layer shows the part that is as far along as the selected term is in its own.
        let along = (view.selected.0 - own.start) * all.len() / own.len();
        let first = all.start + along.saturating_sub(shown / 2).min(all.len() - shown);
        canvas.line(area, row, &look.span(layer.to_string(), Role::Faint).into());
        if shown < all.len() {
            let more = look.span(format!("+{}", all.len() - shown), Role::Faint);
            canvas.line_at(
                area,
                usize::from(area.width).saturating_sub(more.width()),
                row,
                &more.into(),
            );
        }
        for (index, vertex) in (first..first + shown).map(Vertex).enumerate() {
            let (label, centre) = (
                label(view, app, vertex, columns / shown),
                MARGIN + (2 * index + 1) * columns / (2 * shown),
            );
            let left = centre.saturating_sub(label.width() / 2);
            canvas.line_at(area, left, row, &label);
            let place =
                Rect::new(area.x + left as u16, area.y + row as u16, label.width() as u16, 1)
                    .intersection(area);
            if vertex == view.selected {
                canvas.highlight(place, 0);
            }
            view.places.push((place, vertex));
            centres.insert(vertex, (centre, row));
        }
    }

    // The user's own steps are drawn last, and so on top.
    let edges = view.places.iter().flat_map(|(_, from)| graph.edges_from(*from));
    let mut lines: Vec<_> = edges
        .filter_map(|edge| {
            let (from, to) = (centres[&edge.from], *centres.get(&edge.to)?);
            let rank = 2 * u8::from(view.walked.contains(&(edge.from, edge.to)))
                + u8::from(edge.from == view.selected);
            (to.1 > from.1).then_some((rank, from, to.0))
        })
        .collect();
    lines.sort_unstable();
    for top in (0..height).step_by(pitch) {
        let gap = Rect { y: area.y + top as u16 + 1, height: pitch as u16 - 1, ..area }
            .intersection(area);
        let between = lines.iter().filter(|(_, from, _)| from.1 == top);
        draw_lines(
            between
                .map(|&(rank, from, to)| {
                    (
                        from.0,
                        to,
                        [Role::Border, Role::Key, Role::Good, Role::Good][usize::from(rank)],
                    )
                })
                .collect(),
            canvas,
            gap,
        );
    }
}

/// Lines from columns at the top of an area to columns at its bottom.
fn draw_lines(lines: Vec<(usize, usize, Role)>, canvas: &mut Canvas, area: Rect) {
    let (look, mut scratch) = (canvas.look, Buffer::empty(area));
    let marker = if look.alphabet == Alphabet::Ascii { Marker::Dot } else { Marker::Braille };
    let picture = plot::Canvas::default()
        .marker(marker)
        .x_bounds([0.0, f64::from(area.width) - 1.0])
        .y_bounds([0.0, 1.0])
        .paint(|context| {
            for &(from, to, role) in &lines {
                context.draw(&plot::Line::new(
                    from as f64,
                    1.0,
                    to as f64,
                    0.0,
                    look.theme.style(role).fg.unwrap_or_default(),
                ));
            }
        });
    picture.render(area, &mut scratch);
    for position in area.positions().filter(|&position| scratch[position].symbol() != " ") {
        let dot = &scratch[position];
        canvas.buffer[position]
            .set_symbol(if marker == Marker::Dot { "." } else { dot.symbol() })
            .set_fg(dot.fg);
    }
}

fn label(view: &View, app: &App, vertex: Vertex, columns: usize) -> Line<'static> {
    let (look, graph) = (&app.look, &view.graph);
    let goes_back =
        graph.edges_from(vertex).iter().any(|edge| graph.layer(edge.to) <= graph.layer(vertex));
    let mark = look.span(if view.visited.contains(&vertex) { "●" } else { "" }, Role::Good);
    let back = look.span(if goes_back { " ↺" } else { "" }, Role::Warning);
    let mut line = Line::from(vec![mark, look.span(format!("#{}", vertex.0), Role::Faint)]);
    if columns >= COLUMNS_FOR_TERM {
        let room = columns.saturating_sub(line.width() + back.width() + 3);
        let role = if graph.is_normal(vertex) { Role::Good } else { Role::Text };
        line.push_span(look.clipped(
            format!(" {}", app.printer(&app.current.scope).brief(graph.term(vertex), room)),
            role,
            room + 1,
        ));
    }
    line.push_span(back);
    line
}
