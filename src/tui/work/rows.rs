//! A derivation as the screen has it: identical premises of one rule are one row, with a count.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::typing::{Derivation, NodeId};

/// A place among the [`Rows`], in preorder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::tui) struct Row(u32);

impl Row {
    pub const ROOT: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The first premise, if there is one.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

struct NodeCopies {
    node: NodeId,
    copies: u32,
    /// The root is its own parent.
    parent: Row,
    end: Row,
}

pub(in crate::tui) struct Rows(Vec<NodeCopies>);

impl Rows {
    /// A subtree with one of the `faults`, or an open goal, stands for itself alone.
    pub fn of(derivation: &Derivation, faults: &BTreeMap<NodeId, String>) -> Self {
        let mut entries: Vec<NodeCopies> = Vec::new();
        let mut pending = vec![(NodeId::ROOT, 1, Row::ROOT)];
        while let Some((node, copies, parent)) = pending.pop() {
            let row = Row::new(entries.len());
            entries.push(NodeCopies { node, copies, parent, end: row.next() });
            let premises = distinct_premises(derivation, node, faults).into_iter().rev();
            pending.extend(premises.map(|(premise, copies)| (premise, copies, row)));
        }
        for index in (1..entries.len()).rev() {
            let NodeCopies { parent, end, .. } = entries[index];
            entries[parent.index()].end = entries[parent.index()].end.max(end);
        }
        Self(entries)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn node(&self, row: Row) -> NodeId {
        self.0[row.index()].node
    }

    pub fn copies(&self, row: Row) -> u32 {
        self.0[row.index()].copies
    }

    /// `None` for a node in a premise that is only counted.
    pub fn row_of(&self, node: NodeId) -> Option<Row> {
        self.0.binary_search_by_key(&node, |entry| entry.node).ok().map(Row::new)
    }

    /// The first row after this one's subtree.
    pub fn end(&self, row: Row) -> Row {
        self.0[row.index()].end
    }

    pub fn parent(&self, row: Row) -> Option<Row> {
        (row != Row::ROOT).then(|| self.0[row.index()].parent)
    }

    pub fn ancestors(&self, row: Row) -> impl Iterator<Item = Row> {
        std::iter::successors(self.parent(row), |&row| self.parent(row))
    }

    pub fn premises(&self, row: Row) -> impl Iterator<Item = Row> {
        let end = self.end(row);
        let within = move |premise: Row| (premise < end).then_some(premise);
        std::iter::successors(within(row.next()), move |&premise| within(self.end(premise)))
    }

    pub fn has_premises(&self, row: Row) -> bool {
        row.next() < self.end(row)
    }
}

/// The first of each kind, with the number of its copies.
fn distinct_premises(
    derivation: &Derivation,
    node: NodeId,
    faults: &BTreeMap<NodeId, String>,
) -> Vec<(NodeId, u32)> {
    let mut distinct: Vec<(NodeId, u32)> = Vec::new();
    let mut latest_alike: FxHashMap<_, usize> = FxHashMap::default();
    let is_sound = |id: NodeId| {
        faults.range(id..derivation.end(id)).next().is_none() && derivation.open_goals(id) == 0
    };
    for premise in derivation.premises(node) {
        let kind =
            (derivation.side(premise), derivation.ty(premise), derivation.subtree(premise).len());
        let twin = latest_alike.get(&kind).filter(|&&index| {
            let first = distinct[index].0;
            is_sound(first) && is_sound(premise) && are_identical(derivation, first, premise)
        });
        match twin {
            Some(&index) => distinct[index].1 += 1,
            None => {
                latest_alike.insert(kind, distinct.len());
                distinct.push((premise, 1));
            }
        }
    }
    distinct
}

/// For two premises about the same term, whose contexts and counters follow from the rest.
fn are_identical(derivation: &Derivation, one: NodeId, other: NodeId) -> bool {
    let shape = |id| (derivation.rule(id), derivation.ty(id), derivation.depth(id));
    derivation.subtree(one).map(shape).eq(derivation.subtree(other).map(shape))
}
