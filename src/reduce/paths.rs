//! The ways through a graph: its layers, its cycles and its paths to a normal form.

use num_bigint::BigUint;

use super::{Edge, Graph, Vertex};

/// The paths from the start to a normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Paths {
    None,
    Finite {
        count: BigUint,
        shortest: usize,
        longest: usize,
    },
    /// A cycle lies on the way.
    Infinite {
        shortest: usize,
    },
}

impl Graph {
    /// Whether some of the term's steps are missing from the graph.
    pub fn is_unexplored(&self, vertex: Vertex) -> bool {
        vertex >= self.frontier && !self.is_normal(vertex)
    }

    /// The numbers of the terms in one layer.
    pub fn in_layer(&self, layer: usize) -> std::ops::Range<usize> {
        let before = |layer| self.found.partition_point(|found| found.0 < layer);
        before(layer)..before(layer + 1)
    }

    pub fn edges_from(&self, vertex: Vertex) -> &[Edge] {
        let start = self.edges.partition_point(|edge| edge.from < vertex);
        &self.edges[start..self.edges.partition_point(|edge| edge.from <= vertex)]
    }

    /// The terms from which no cycle can be reached through `edges`, successors first.
    fn topological_order(&self, edges: &[&Edge]) -> Vec<Vertex> {
        let mut waiting_for = vec![0; self.len()];
        let mut sources = vec![Vec::new(); self.len()];
        for edge in edges {
            waiting_for[edge.from.0] += 1;
            sources[edge.to.0].push(edge.from);
        }
        let mut order: Vec<_> =
            self.vertices().filter(|vertex| waiting_for[vertex.0] == 0).collect();
        let mut done = 0;
        while let Some(&vertex) = order.get(done) {
            done += 1;
            for source in &sources[vertex.0] {
                waiting_for[source.0] -= 1;
                order.extend((waiting_for[source.0] == 0).then_some(source));
            }
        }
        order
    }

    pub fn has_cycle(&self) -> bool {
        self.topological_order(&self.edges.iter().collect::<Vec<_>>()).len() < self.len()
    }

    pub fn paths(&self) -> Paths {
        let Some(nearest) = self.vertices().find(|&vertex| self.is_normal(vertex)) else {
            return Paths::None;
        };
        let shortest = self.layer(nearest);
        let ends = self.can_reach_a_normal_form();
        let useful: Vec<_> = self.edges.iter().filter(|edge| ends[edge.to.0]).collect();
        let order = self.topological_order(&useful);
        if order.len() < self.len() {
            return Paths::Infinite { shortest };
        }
        let mut onwards = vec![(BigUint::ZERO, 0); self.len()];
        for vertex in order {
            let (mut count, mut longest) = (BigUint::from(self.is_normal(vertex)), 0);
            for edge in self.edges_from(vertex).iter().filter(|edge| ends[edge.to.0]) {
                count += &onwards[edge.to.0].0;
                longest = longest.max(onwards[edge.to.0].1 + 1);
            }
            onwards[vertex.0] = (count, longest);
        }
        let (count, longest) = onwards.swap_remove(0);
        Paths::Finite { count, shortest, longest }
    }

    fn can_reach_a_normal_form(&self) -> Vec<bool> {
        let mut backwards: Vec<_> = self.edges.iter().map(|edge| (edge.to, edge.from)).collect();
        backwards.sort_unstable();
        let mut reaches = vec![false; self.len()];
        let mut pending: Vec<_> =
            self.vertices().filter(|&vertex| self.is_normal(vertex)).collect();
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut reaches[vertex.0], true) {
                let into = &backwards[backwards.partition_point(|(to, _)| *to < vertex)..];
                pending
                    .extend(into.iter().take_while(|(to, _)| *to == vertex).map(|(_, from)| *from));
            }
        }
        reaches
    }
}
