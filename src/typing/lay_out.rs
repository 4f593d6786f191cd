//! From a tree of any kind to a derivation's nodes in preorder.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::context::{AxiomIndex, Variable};
use super::derivation::{ContextSource, RuleUse};
use super::{Derivation, NodeId, System, TypeId, Types, TypingRule};
use crate::limits::{Budget, Limit};
use crate::term::{Index, Kind, Name, Side, Term};

/// Which child of a term its premise of this number is about.
pub(super) fn side_of(term: &Term, premise: usize) -> Side {
    if premise > 0 && term.child(Side::Second).is_some() { Side::Second } else { Side::First }
}

/// A node that is still to be made.
struct NodeToMake<'s, T> {
    source: T,
    term: &'s Term,
    parent: NodeId,
    /// The number of binders around the parent, and whether the parent is one more.
    outer_binders: usize,
    is_under_parent: bool,
}

/// The nodes in preorder, with the variable of each axiom and the names of the free ones.
pub(super) struct Nodes {
    nodes: Vec<RuleUse>,
    axioms: Vec<(NodeId, Variable)>,
    free: IndexSet<Name, FxBuildHasher>,
}

impl Nodes {
    /// `describe` gives the rule and the type of one of the tree's nodes, and puts its premises in
    /// an empty list, the last one first.
    pub fn lay_out<T>(
        root: T,
        subject: &Term,
        expected_nodes: usize,
        budget: &mut Budget,
        mut describe: impl FnMut(T, &Term, &mut Vec<T>) -> (TypingRule, TypeId),
    ) -> Result<Self, Limit> {
        let mut nodes: Vec<RuleUse> = Vec::with_capacity(expected_nodes);
        let (mut axioms, mut binders, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        let mut free = IndexSet::default();
        let mut pending = vec![NodeToMake {
            source: root,
            term: subject,
            parent: NodeId::ROOT,
            outer_binders: 0,
            is_under_parent: false,
        }];
        while let Some(NodeToMake { source, term, parent, outer_binders, is_under_parent }) =
            pending.pop()
        {
            budget.visit()?;
            if nodes.len() >= expected_nodes {
                budget.build(1)?;
            }
            let id = NodeId::new(nodes.len());
            binders.truncate(outer_binders);
            if is_under_parent {
                binders.push(parent);
            }
            match term.kind() {
                Kind::Bound(Index(index)) => {
                    let binder = binders[binders.len() - 1 - *index as usize];
                    axioms.push((id, Variable::BoundAt(binder)));
                }
                Kind::Free(name) => {
                    let (place, _) = free.insert_full(*name);
                    axioms.push((id, Variable::Free(place as u32)));
                }
                _ => {}
            }
            let (rule, ty) = describe(source, term, &mut premises);
            nodes.push(RuleUse {
                rule,
                term: term.clone(),
                ty,
                parent,
                depth: nodes.get(parent.index()).map_or(0, |parent| parent.depth + 1),
                binder: binders.last().copied().unwrap_or_default(),
                end: id,
            });
            let sides = (0..premises.len()).rev().map(|number| side_of(term, number));
            pending.extend(premises.drain(..).zip(sides).map(|(source, side)| NodeToMake {
                source,
                term:
                    term.child(side).expect("a premise is about a child of its conclusion's term"),
                parent: id,
                outer_binders: binders.len(),
                is_under_parent: side.binders_under(term.kind()) > 0,
            }));
        }
        nodes.shrink_to_fit();
        Ok(Self { nodes, axioms, free })
    }

    pub fn into_derivation(self, system: System, types: Types) -> Derivation {
        let uses = AxiomIndex::new(self.axioms, self.free.into_iter().collect());
        Derivation::new(system, types, self.nodes, ContextSource::Inferred(uses))
    }
}

impl Derivation {
    /// A valid written derivation, with each axiom tied to its binder as in an inferred one.
    pub fn with_binders(&self, budget: &mut Budget) -> Result<Self, Limit> {
        let describe = |id, _: &Term, premises: &mut Vec<NodeId>| {
            premises.extend(self.premises(id));
            premises.reverse();
            (self.rule(id), self.ty(id))
        };
        let nodes =
            Nodes::lay_out(NodeId::ROOT, self.term(NodeId::ROOT), self.len(), budget, describe)?;
        Ok(nodes.into_derivation(self.system, self.types.clone()))
    }
}
