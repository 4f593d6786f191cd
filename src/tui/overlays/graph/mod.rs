//! The reduction graph of the current tree's first term, to move through.

mod picture;

use std::collections::HashSet;
use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::export::{Exported, choose_format};
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::export::graph_summary;
use crate::limits::Budget;
use crate::reduce::{Graph, Vertex};
use crate::session::EntryId;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::theme::Role;

struct View {
    graph: Arc<Graph>,
    root: EntryId,
    summary: Vec<String>,
    /// The terms and the steps of the user's own path.
    visited: HashSet<Vertex>,
    walked: HashSet<(Vertex, Vertex)>,
    selected: Vertex,
    top_layer: usize,
    places: Vec<(Rect, Vertex)>,
}

pub(in crate::tui) fn open(app: &mut App) {
    let (history, root, reduction) =
        (app.session.history(), app.session.start().root, app.current.reduction);
    let terms: Vec<_> =
        history.path(app.current.id).into_iter().map(|id| history[id].term.clone()).collect();
    let work = move |budget: &mut Budget| {
        let graph = Graph::explore(&terms[0], reduction, budget.limits().max_terms, budget);
        let path: Vec<_> = terms.iter().map(|term| graph.find(term)).collect();
        View {
            root,
            summary: graph_summary(&graph),
            visited: path.iter().flatten().copied().collect(),
            walked: path.windows(2).filter_map(|pair| pair[0].zip(pair[1])).collect(),
            selected: path.into_iter().flatten().last().unwrap_or(Vertex(0)),
            graph: Arc::new(graph),
            top_layer: 0,
            places: Vec::new(),
        }
    };
    app.task("exploring the graph", work, |app, view| {
        if app.session.start().root == view.root {
            app.show(view);
        }
    });
}

impl View {
    fn moved(&self, action: Action) -> Option<Vertex> {
        let (graph, Vertex(number)) = (&self.graph, self.selected);
        let layer = graph.layer(self.selected);
        let in_layer = |layer| Some(graph.in_layer(layer)).filter(|numbers| !numbers.is_empty());
        let first_of = |layer| in_layer(layer).map(|numbers| Vertex(numbers.start));
        let last_layer = graph.layer(Vertex(graph.len() - 1));
        match action {
            Action::Left => number
                .checked_sub(1)
                .filter(|left| graph.in_layer(layer).contains(left))
                .map(Vertex),
            Action::Right => {
                Some(number + 1).filter(|right| graph.in_layer(layer).contains(right)).map(Vertex)
            }
            Action::Down => {
                let below = graph
                    .edges_from(self.selected)
                    .iter()
                    .map(|edge| edge.to)
                    .filter(|&to| graph.layer(to) > layer);
                below.min_by_key(|to| !self.visited.contains(to)).or_else(|| first_of(layer + 1))
            }
            Action::Up => {
                let above = in_layer(layer.checked_sub(1)?)?.map(Vertex);
                above
                    .filter(|&from| {
                        graph.edges_from(from).iter().any(|edge| edge.to == self.selected)
                    })
                    .min_by_key(|from| !self.visited.contains(from))
            }
            _ => first_of(action.moved(layer, last_layer + 1, 5)?),
        }
    }

    /// The selected term, and the steps that leave it.
    fn details(&self, app: &App, columns: usize) -> [Line<'static>; 2] {
        let (look, graph) = (&app.look, &self.graph);
        let number = look.span(format!("#{} ", self.selected.0), Role::Key);
        let room = columns.saturating_sub(number.width());
        let term = look.clipped(
            app.printer(&app.current.scope).brief(graph.term(self.selected), room),
            Role::Text,
            room,
        );
        let mut steps = Line::from(match () {
            () if graph.is_normal(self.selected) => look.span("normal form", Role::Good),
            () if graph.is_unexplored(self.selected) => {
                look.span("not fully explored  ", Role::Warning)
            }
            () => look.span("", Role::Text),
        });
        for edge in graph.edges_from(self.selected).iter().take(columns / 6) {
            let back = if graph.layer(edge.to) <= graph.layer(edge.from) { " ↺" } else { "" };
            steps.extend([
                look.span("→", Role::Faint),
                look.step_rule(edge.rule, 0),
                look.span(format!(" #{}{back}  ", edge.to.0), Role::Text),
            ]);
        }
        [Line::from(vec![number, term]), steps]
    }

    fn jump(&self, app: &mut App) {
        let known = app.session.history().find(self.root, self.graph.term(self.selected));
        let entry = known
            .unwrap_or_else(|| app.session.add_steps(self.root, self.graph.path_to(self.selected)));
        app.session.go_to(entry);
    }
}

impl Overlay for View {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        match (input, input.action()) {
            (Input::Click(point), _) => {
                self.selected = self
                    .places
                    .iter()
                    .find(|(place, _)| place.contains(*point))
                    .map_or(self.selected, |place| place.1)
            }
            (_, Some(Action::Confirm)) => {
                self.jump(app);
                return Flow::Close;
            }
            (_, Some(Action::Graph)) => return Flow::Close,
            (_, Some(Action::Export)) => {
                choose_format(app, "graph", Exported::Graph(self.graph.clone()))
            }
            (_, action) => {
                self.selected =
                    action.and_then(|action| self.moved(action)).unwrap_or(self.selected)
            }
        }
        Flow::Stay
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let inner = canvas.window(
            area,
            &format!("Graph · {}", self.summary[0]),
            "● your path   ↺ a step that leads no deeper",
        );
        let rest = canvas.paragraph(
            inner,
            &self.summary[1],
            if self.graph.limit.is_some() { Role::Warning } else { Role::Good },
        );
        let rest = canvas.lines_below(rest, &self.details(app, inner.width.into()), 2);
        picture::draw(self, app, canvas, rest);
    }

    fn hints(&self, app: &App) -> Vec<Hint> {
        hints([
            ("←→↑↓", "move"),
            ("Enter", "jump to this term"),
            (&app.keymap.key(Action::Export), "export"),
        ])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
