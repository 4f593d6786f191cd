//! A whole graph: its layers from the top down, each in an order that avoids crossings.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::explored::{Connection, Drawing, Explored};
use super::routes::{Wire, cells, route, rows_needed};
use crate::export::{DrawnWidth, Network, untangle};
use crate::reduce::Vertex;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// A graph is drawn whole only if it has no more terms than this, each with so many columns, and
/// if its edges need no more than so many rows between two layers.
const MOST_TERMS: usize = 80;
const LEAST_COLUMNS: usize = 15;
const MOST_TRACKS: usize = 4;
const TERM_GAP: usize = 3;
/// A short term leaves room for its edges all the same.
const LEAST_WIDTH: usize = 9;

/// The terms of each layer, from left to right.
fn ordered(explored: &Explored, links: &[Connection]) -> Vec<Vec<Vertex>> {
    let mut layers = Network::of_graph(&explored.graph).layers();
    untangle(&mut layers, &links.iter().map(|link| (link.from, link.to)).collect::<Vec<_>>());
    layers
}

/// A term, with those of its steps that lead no deeper, which cannot be drawn downwards.
fn label(
    explored: &Explored,
    vertex: Vertex,
    nodes: VertexStyle,
    links: &[Connection],
    scene: Scene,
    columns: usize,
) -> Option<Line<'static>> {
    let back = explored.links_from(vertex).into_iter().filter(|&link| !explored.leads_deeper(link));
    let sign =
        |link: Connection| if explored.graph.leads(link.to, link.from) { '↺' } else { '→' };
    let back: String =
        back.map(|link| format!(" {}{} #{}", sign(link), link.label(), link.to.0)).collect();
    let back = scene.look.span(back, Role::Warning);
    let room = columns.checked_sub(back.drawn_width()).filter(|&room| room >= LEAST_WIDTH)?;
    let parent = links.iter().find(|link| link.to == vertex).map(|link| link.from);
    let mut line = match nodes {
        VertexStyle::Terms => explored.label(vertex, parent, scene, room),
        VertexStyle::Numbers => numbered(explored, vertex, scene, room),
    };
    line.push_span(back);
    Some(line)
}

/// What stands for a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum VertexStyle {
    Terms,
    /// Each on a bar, which leaves room for its edges.
    Numbers,
}

/// `None` if it is too large for this width. It is as airy as `height` allows, and may be taller.
pub(super) fn picture(
    explored: &Explored,
    scene: Scene,
    width: usize,
    height: usize,
) -> Option<Drawing> {
    [VertexStyle::Terms, VertexStyle::Numbers]
        .into_iter()
        .find_map(|nodes| drawn(explored, nodes, scene, width, height))
}

fn numbered(explored: &Explored, vertex: Vertex, scene: Scene, columns: usize) -> Line<'static> {
    const WIDEST_BAR: usize = 40;
    let sign = if explored.visited.contains(&vertex) { "●" } else { "" };
    let role = if explored.graph.is_normal(vertex) { Role::Good } else { Role::Key };
    let number = scene.look.span(format!(" {sign}#{} ", vertex.0), role);
    let rest = columns.min(WIDEST_BAR).saturating_sub(number.drawn_width());
    let bar = |columns| scene.look.span("═".repeat(columns), Role::Faint);
    Line::from(vec![bar(rest / 2), number, bar(rest - rest / 2)])
}

fn drawn(
    explored: &Explored,
    nodes: VertexStyle,
    scene: Scene,
    width: usize,
    height: usize,
) -> Option<Drawing> {
    let (least_columns, most_tracks) = match nodes {
        VertexStyle::Terms => (LEAST_COLUMNS, MOST_TRACKS),
        VertexStyle::Numbers => (LEAST_WIDTH + TERM_GAP, 2 * MOST_TRACKS),
    };
    let graph = Some(&explored.graph).filter(|graph| graph.len() <= MOST_TERMS)?;
    let links = graph.vertices().flat_map(|vertex| explored.links_from(vertex));
    let links: Vec<_> = links.filter(|&link| explored.leads_deeper(link)).collect();
    let layers = ordered(explored, &links);
    let mut terms: Vec<(Line, Range<usize>)> = vec![Default::default(); graph.len()];
    for layer in &layers {
        let room = Some((width + TERM_GAP) / layer.len()).filter(|&room| room >= least_columns)?
            - TERM_GAP;
        let labels: Vec<_> = layer
            .iter()
            .map(|&vertex| label(explored, vertex, nodes, &links, scene, room))
            .collect::<Option<_>>()?;
        let slot = labels.iter().map(Line::drawn_width).max()?.max(LEAST_WIDTH);
        let gap = ((width - slot * layer.len()) / layer.len()).clamp(TERM_GAP, 3 * TERM_GAP);
        let left = (width + gap).saturating_sub((slot + gap) * layer.len()) / 2;
        for (place, (vertex, label)) in layer.iter().zip(labels).enumerate() {
            let start = left + place * (slot + gap) + (slot - label.drawn_width()) / 2;
            terms[vertex.0] = (Line::default(), start..start + label.drawn_width());
            terms[vertex.0].0 = label;
        }
    }
    let mut gaps = Vec::new();
    for layer in 0..layers.len() {
        let own: Vec<_> =
            links.iter().copied().filter(|link| graph.layer(link.from) == layer).collect();
        let wire = |link: &Connection| Wire {
            from: terms[link.from.0].1.clone(),
            to: terms[link.to.0].1.clone(),
            label: link.label(),
        };
        let wires: Vec<_> = own.iter().map(wire).collect();
        let routes = route(&wires).filter(|routes| rows_needed(routes) <= most_tracks)?;
        gaps.push((own, wires, routes));
    }
    // If there is room, the arrowheads get rows of their own.
    let least: usize = gaps.iter().map(|(_, _, routes)| 1 + rows_needed(routes)).sum();
    let air = usize::from(least + layers.len() - 1 <= height);

    let mut drawing = Drawing::default();
    for (layer, (links, wires, routes)) in layers.iter().zip(gaps) {
        let mut line = Line::default();
        for &vertex in layer {
            let (label, columns) = std::mem::take(&mut terms[vertex.0]);
            drawing.places.push((
                Rect::new(
                    columns.start as u16,
                    drawing.lines.len() as u16,
                    columns.len() as u16,
                    1,
                ),
                vertex,
            ));
            line.push_span(" ".repeat(columns.start.saturating_sub(line.drawn_width())));
            line.extend(label);
        }
        drawing.lines.push(line);
        let rows = if routes.is_empty() { 0 } else { rows_needed(&routes) + air };
        let span = |cell: Option<(char, usize)>| {
            let Some((sign, index)) = cell else { return scene.look.span(" ", Role::Text) };
            let Connection { from, to, rule, .. } = links[index];
            let role = match sign {
                _ if !"─│┼┌┐└┘▼".contains(sign) => Role::of_step(rule),
                _ if explored.walked.contains(&(from, to)) => Role::Good,
                _ => Role::Faint,
            };
            scene.look.span(sign.to_string(), role)
        };
        drawing.lines.extend(
            cells(&wires, &routes, rows)
                .into_iter()
                .map(|row| row.into_iter().map(span).collect::<Line>()),
        );
    }
    Some(drawing)
}
