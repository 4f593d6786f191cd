//! Every term that can be reached, up to α.

use indexmap::IndexSet;
#[cfg(feature = "program")]
use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;

use super::{RedexNumber, Reduction, Step, StepRule};
use crate::limits::{Budget, Limit};
use crate::term::Term;

/// A term's number in a graph. The start is 0, and numbers grow with the distance from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Vertex(pub usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub from: Vertex,
    pub to: Vertex,
    pub rule: StepRule,
    pub redex: RedexNumber,
}

pub(crate) struct Graph {
    pub reduction: Reduction,
    terms: IndexSet<Term, FxBuildHasher>,
    /// One for each redex, ordered by `from`.
    edges: Vec<Edge>,
    /// For each term, its distance from the start and the edge by which it was found.
    found: Vec<(usize, Option<Edge>)>,
    /// The terms before this one have all their edges.
    frontier: Vertex,
    /// What left the graph incomplete.
    pub limit: Option<Limit>,
}

/// The paths from the start to a normal form.
#[cfg(feature = "program")]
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
    pub fn explore(
        start: &Term,
        reduction: Reduction,
        max_terms: usize,
        budget: &mut Budget,
    ) -> Self {
        let mut graph = Self {
            reduction,
            terms: IndexSet::from_iter([start.clone()]),
            edges: Vec::new(),
            found: vec![(0, None)],
            frontier: Vertex(0),
            limit: None,
        };
        while graph.frontier.0 < graph.len() && graph.limit.is_none() {
            graph.limit = graph.expand_frontier(max_terms, budget).err();
        }
        graph
    }

    fn expand_frontier(&mut self, max_terms: usize, budget: &mut Budget) -> Result<(), Limit> {
        let from = self.frontier;
        let term = self.term(from).clone();
        for (redex, number) in self.reduction.redexes(&term).zip(1..) {
            let built = budget.built();
            let reduct = redex.fire(&term, budget)?;
            let known = self.find(&reduct);
            let to = known.unwrap_or(Vertex(self.len()));
            let edge = Edge { from, to, rule: redex.rule, redex: RedexNumber(number) };
            if known.is_some() {
                // The copy is dropped, and comparing it cost about as much as making it.
                const FUEL_A_NODE: u64 = Budget::VISIT / 2;
                budget.spend(FUEL_A_NODE * (budget.built() - built) as u64)?;
                budget.drop_to(built);
            } else if self.len() < max_terms {
                self.terms.insert(reduct);
                self.found.push((self.layer(from) + 1, Some(edge)));
            } else {
                return Err(Limit::Terms(max_terms));
            }
            self.edges.push(edge);
            budget.build(1)?;
        }
        self.frontier.0 += 1;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + use<> {
        (0..self.len()).map(Vertex)
    }

    pub fn term(&self, vertex: Vertex) -> &Term {
        &self.terms[vertex.0]
    }

    pub fn find(&self, term: &Term) -> Option<Vertex> {
        self.terms.get_index_of(term).map(Vertex)
    }

    pub fn is_normal(&self, vertex: Vertex) -> bool {
        self.reduction.is_normal(self.term(vertex))
    }

    /// Whether some of the term's steps are missing from the graph.
    #[cfg(feature = "program")]
    pub fn is_unexplored(&self, vertex: Vertex) -> bool {
        vertex >= self.frontier && !self.is_normal(vertex)
    }

    /// The length of the shortest path to the term.
    pub fn layer(&self, vertex: Vertex) -> usize {
        self.found[vertex.0].0
    }

    /// The numbers of the terms in one layer.
    #[cfg(feature = "program")]
    pub fn in_layer(&self, layer: usize) -> std::ops::Range<usize> {
        let before = |layer| self.found.partition_point(|found| found.0 < layer);
        before(layer)..before(layer + 1)
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    #[cfg(feature = "program")]
    pub fn edges_from(&self, vertex: Vertex) -> &[Edge] {
        let start = self.edges.partition_point(|edge| edge.from < vertex);
        &self.edges[start..self.edges.partition_point(|edge| edge.from <= vertex)]
    }

    pub fn step(&self, edge: &Edge) -> Step {
        Step { rule: edge.rule, redex: edge.redex, term: self.term(edge.to).clone() }
    }

    /// A shortest path from the start.
    pub fn path_to(&self, vertex: Vertex) -> Vec<Step> {
        let edges = std::iter::successors(self.found[vertex.0].1, |edge| self.found[edge.from.0].1);
        let mut steps: Vec<_> = edges.map(|edge| self.step(&edge)).collect();
        steps.reverse();
        steps
    }

    /// The terms from which no cycle can be reached through `edges`, successors first.
    #[cfg(feature = "program")]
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

    #[cfg(feature = "program")]
    pub fn has_cycle(&self) -> bool {
        self.topological_order(&self.edges.iter().collect::<Vec<_>>()).len() < self.len()
    }

    #[cfg(feature = "program")]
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

    #[cfg(feature = "program")]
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
