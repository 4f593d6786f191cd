//! A large graph, seen from one term: the steps to it and from it, its layer, and the layers' sizes.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::explored::{Connection, Drawing, Explored};
use crate::export::{DrawnWidth, count};
use crate::reduce::Vertex;
use crate::tui::draw::{in_rows, keep_in_view};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub(super) const SIZES_COLUMNS: u16 = 20;
const BAR_COLUMNS: usize = 8;
const MOST_ROWS_EACH: usize = 3;

/// `term` has the rows of the selected term.
pub(super) fn neighbourhood(
    explored: &Explored,
    selected: Vertex,
    term: Vec<Line<'static>>,
    scene: Scene,
    area: Rect,
) -> Drawing {
    let (look, graph) = (scene.look, &explored.graph);
    let (columns, height) = (usize::from(area.width), usize::from(area.height));
    let (sources, targets) = (explored.links_to(selected), explored.links_from(selected));
    let room = height.saturating_sub(term.len() + 1);
    let target_rows = targets.len().min(room.saturating_sub(sources.len()).max(room / 2));
    let source_rows = sources.len().min(room - target_rows);
    let rule_columns =
        sources.iter().chain(&targets).map(|link| link.label().chars().count()).max().unwrap_or(0);

    let mut drawing = Drawing::default();
    // While few terms are in view, each may take several rows.
    let in_view = sources.len() + targets.len() + graph.in_layer(graph.layer(selected)).len();
    let rows_each = (room.saturating_sub(2) / in_view).clamp(1, MOST_ROWS_EACH);
    let add = |drawing: &mut Drawing, mut line: Line<'static>, vertex: Vertex| {
        let start = line.drawn_width();
        let width = columns.saturating_sub(start).max(1);
        let label = explored.label(vertex, Some(selected), scene, width * rows_each);
        let goes_on = line.spans.iter().any(|span| span.content.contains(['┌', '├']));
        for row in in_rows(&label, width).into_iter().take(rows_each) {
            drawing.places.push((
                Rect::new(start as u16, drawing.lines.len() as u16, row.drawn_width() as u16, 1),
                vertex,
            ));
            line.extend(row);
            let margin = format!("{:start$}", if goes_on { "  │" } else { "" });
            drawing.lines.push(std::mem::replace(&mut line, look.span(margin, Role::Faint).into()));
        }
    };
    let edge = |before: String, link: &Connection, after: &str| {
        let role =
            if explored.walked.contains(&(link.from, link.to)) { Role::Good } else { Role::Faint };
        let rest = "─".repeat(rule_columns - link.label().chars().count());
        Line::from(vec![
            look.span(before, role),
            look.span(link.label(), Role::of_step(link.rule)),
            look.span(rest + after, role),
        ])
    };
    let more = |corner: &str, steps: usize| {
        Line::from(look.span(format!("  {corner}─ ⋯ {}", count(steps, "more step")), Role::Faint))
    };

    let listed =
        if source_rows < sources.len() { source_rows.saturating_sub(1) } else { source_rows };
    drawing.lines.extend((listed < source_rows).then(|| more("┌", sources.len() - listed)));
    for link in &sources[..listed] {
        let corner = if drawing.lines.is_empty() { "┌" } else { "├" };
        add(&mut drawing, edge(format!("  {corner}─"), link, "── "), link.from);
    }
    drawing.lines.extend((!sources.is_empty()).then(|| look.span("  ▼", Role::Faint).into()));
    drawing
        .places
        .push((Rect::new(0, drawing.lines.len() as u16, area.width, term.len() as u16), selected));
    drawing.lines.extend(term);
    let listed =
        if target_rows < targets.len() { target_rows.saturating_sub(1) } else { target_rows };
    for (link, number) in targets[..listed].iter().zip(1..) {
        let corner = if number == targets.len() { "└" } else { "├" };
        let mut line = edge(format!(" {corner}─"), link, "─▶ ");
        line.spans.insert(
            0,
            look.span(if number <= 9 { number.to_string() } else { " ".into() }, Role::Key),
        );
        add(&mut drawing, line, link.to);
    }
    drawing.lines.extend((listed < target_rows).then(|| more("└", targets.len() - listed)));

    let layer = graph.in_layer(graph.layer(selected));
    let rows = height.saturating_sub(drawing.lines.len() + 2);
    if layer.len() > 1 && rows > 0 {
        let heading = format!("Beside it, in layer {}", graph.layer(selected));
        drawing.lines.extend([Line::default(), look.span(heading, Role::Title).into()]);
        let place = selected.0 - layer.start;
        let others = layer.clone().filter(|&other| other != selected.0);
        for other in others
            .skip(keep_in_view(
                place.saturating_sub(rows / 2),
                place.min(layer.len() - 2),
                rows,
                layer.len() - 1,
            ))
            .take(rows)
        {
            add(&mut drawing, Line::from("  "), Vertex(other));
        }
    }
    drawing
}

/// A bar for each layer around the selected term's.
pub(super) fn layer_sizes(
    explored: &Explored,
    selected: Vertex,
    scene: Scene,
    height: usize,
) -> Vec<Line<'static>> {
    let (look, graph, rows) = (scene.look, &explored.graph, height.saturating_sub(1));
    let own = graph.layer(selected);
    let first = keep_in_view(own.saturating_sub(rows / 2), own, rows, explored.layers());
    let layers = first..explored.layers().min(first + rows);
    let widest = layers.clone().map(|layer| graph.in_layer(layer).len()).max().unwrap_or(1);
    let bars = layers.map(|layer| {
        let terms = graph.in_layer(layer).len();
        let (sign, role) = if layer == own { ("▸", Role::Key) } else { (" ", Role::Faint) };
        look.span(
            format!(
                "{sign}{layer:>4}  {} {terms}",
                "▇".repeat((terms * BAR_COLUMNS).div_ceil(widest))
            ),
            role,
        )
        .into()
    });
    std::iter::once(look.span("layer  terms", Role::Title).into()).chain(bars).collect()
}
