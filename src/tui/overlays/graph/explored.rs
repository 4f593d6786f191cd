//! A graph, with the user's path through it.

use std::collections::HashSet;
use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::export::DrawnWidth;
use crate::limits::Budget;
use crate::reduce::{Graph, Reduction, StepRule, Vertex};
use crate::session::Route;
use crate::tui::draw::Excerpts;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub(super) struct Explored {
    pub graph: Arc<Graph>,
    /// The terms and the steps of the user's own path.
    pub visited: HashSet<Vertex>,
    pub walked: HashSet<(Vertex, Vertex)>,
    /// The last term of that path which the graph holds.
    pub here: Vertex,
}

/// The steps from one term to another by one rule. Several redexes may give the same reduct.
#[derive(Clone, Copy)]
pub(super) struct Connection {
    pub from: Vertex,
    pub to: Vertex,
    pub rule: StepRule,
    pub redexes: usize,
}

/// Lines, with the place of each term that they show.
#[derive(Clone, Default)]
pub(super) struct Drawing {
    pub lines: Vec<Line<'static>>,
    pub places: Vec<(Rect, Vertex)>,
}

impl Connection {
    pub fn label(self) -> String {
        if self.redexes > 1 {
            format!("{}×{}", self.rule, self.redexes)
        } else {
            self.rule.to_string()
        }
    }
}

impl Explored {
    /// `route` leads from the start to the current term.
    pub fn new(route: &Route, reduction: Reduction, budget: &mut Budget) -> Self {
        // History and the panes need memory beside the graph, so it gets a share of the limit.
        const SHARE: usize = 4;
        let _ = budget.build(budget.limits().max_size - budget.limits().max_size / SHARE);
        let graph = Graph::explore(&route.start, reduction, budget.limits().max_terms, budget);
        // A longer route has left the graph, or goes round in it.
        let later = route.terms().take(2 * graph.len()).map(|(_, term)| graph.find(&term));
        let path: Vec<_> = [Some(Vertex(0))].into_iter().chain(later).collect();
        Self {
            visited: path.iter().flatten().copied().collect(),
            walked: path.windows(2).filter_map(|pair| pair[0].zip(pair[1])).collect(),
            here: path.into_iter().flatten().last().unwrap_or(Vertex(0)),
            graph: Arc::new(graph),
        }
    }

    pub fn layers(&self) -> usize {
        self.graph.layer(Vertex(self.graph.len() - 1)) + 1
    }

    pub fn links_from(&self, from: Vertex) -> Vec<Connection> {
        let mut links = indexmap::IndexMap::new();
        for edge in self.graph.edges_from(from) {
            let link = Connection { from, to: edge.to, rule: edge.rule, redexes: 0 };
            links.entry((edge.to, edge.rule)).or_insert(link).redexes += 1;
        }
        links.into_values().collect()
    }

    pub fn links_to(&self, to: Vertex) -> Vec<Connection> {
        let mut sources: Vec<_> =
            self.graph.edges().iter().filter(|edge| edge.to == to).map(|edge| edge.from).collect();
        sources.dedup();
        sources
            .into_iter()
            .flat_map(|from| self.links_from(from))
            .filter(|link| link.to == to)
            .collect()
    }

    pub fn leads_deeper(&self, link: Connection) -> bool {
        self.graph.layer(link.to) > self.graph.layer(link.from)
    }

    /// A term with its number. If it must be cut, it keeps the part in which it leaves `neighbour`.
    pub fn label(
        &self,
        vertex: Vertex,
        neighbour: Option<Vertex>,
        scene: Scene,
        columns: usize,
    ) -> Line<'static> {
        let (look, graph) = (scene.look, &self.graph);
        let mut line = Line::from(vec![
            look.span(if self.visited.contains(&vertex) { "●" } else { "" }, Role::Good),
            look.span(format!("#{} ", vertex.0), Role::Faint),
        ]);
        let room = columns.saturating_sub(line.drawn_width());
        let text = Excerpts { printer: scene.printer(), columns: room }
            .of(graph.term(vertex), neighbour.map(|other| graph.term(other)));
        line.push_span(look.clipped(
            text,
            if graph.is_normal(vertex) { Role::Good } else { Role::Text },
            room,
        ));
        line
    }
}
