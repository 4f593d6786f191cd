//! A derivation as a flat list in preorder, in which a subtree is a range.

use std::cell::RefCell;

use super::context::AxiomIndex;
use super::{Context, Counters, System, TypeId, Types, TypingRule, Weight};
use crate::limits::Budget;
use crate::term::{Index, Name, Side, Term};

/// A node's place in preorder.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
)]
pub(crate) struct NodeId(u32);

impl NodeId {
    pub const ROOT: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The next node in preorder: the first premise, if there is one.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

pub(super) struct RuleUse {
    pub rule: TypingRule,
    /// In an inferred derivation a subterm of the root's; in a written one its variables are free.
    pub term: Term,
    pub ty: TypeId,
    /// The root is its own parent.
    pub parent: NodeId,
    pub depth: u32,
    /// The nearest node whose binder has this one in its scope. Only `term.loose()` of them count.
    pub binder: NodeId,
    /// The first node after this one's subtree.
    pub end: NodeId,
}

/// A node as somebody wrote it.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    pub rule: TypingRule,
    pub depth: u32,
    pub judgement: Judgement,
}

/// `context ⊢ term : ty`
#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub counters: Option<Counters>,
    pub context: Context,
    pub term: Term,
    pub ty: TypeId,
}

/// Where contexts come from. Storing all of an inferred derivation's would be quadratic.
pub(super) enum ContextSource {
    Inferred(AxiomIndex),
    Written(Vec<(Context, Option<Counters>)>),
}

/// Sums over a range of nodes.
#[derive(Clone, Copy, Default)]
struct RangeTotals {
    counters: Counters,
    size: u64,
    open_goals: usize,
}

/// A tally is kept for every so many nodes, so that any subtree's takes little time to find.
const BLOCK: usize = 64;

pub(crate) struct Derivation {
    pub system: System,
    pub types: Types,
    pub(super) nodes: Vec<RuleUse>,
    pub(super) ledger: ContextSource,
    /// The tally of the nodes before each block.
    tallies: Vec<RangeTotals>,
}

impl Derivation {
    /// The nodes' `end`s are filled in here.
    pub(super) fn new(
        system: System,
        types: Types,
        mut nodes: Vec<RuleUse>,
        ledger: ContextSource,
    ) -> Self {
        for index in (0..nodes.len()).rev() {
            let end = nodes[index].end.max(NodeId::new(index + 1));
            nodes[index].end = end;
            let parent = nodes[index].parent.index();
            nodes[parent].end = nodes[parent].end.max(end);
        }
        let mut derivation =
            Self { system, types, nodes, ledger, tallies: vec![RangeTotals::default()] };
        let mut sum = RangeTotals::default();
        for block in derivation.nodes.chunks_exact(BLOCK) {
            sum = derivation.add_up(sum, block);
            derivation.tallies.push(sum);
        }
        derivation
    }

    /// A derivation from its judgements in preorder, each one level deeper than its conclusion.
    pub fn written(system: System, types: Types, judgements: Vec<Stated>) -> Self {
        let (mut nodes, mut ledger, mut ancestors) = (Vec::new(), Vec::new(), Vec::new());
        for Stated { rule, depth, judgement } in judgements {
            let Judgement { counters, context, term, ty } = judgement;
            ancestors.truncate(depth as usize);
            let parent = ancestors.last().copied().unwrap_or(NodeId::ROOT);
            ancestors.push(NodeId::new(nodes.len()));
            nodes.push(RuleUse {
                rule,
                term,
                ty,
                parent,
                depth,
                binder: NodeId::ROOT,
                end: NodeId::ROOT,
            });
            ledger.push((context, counters));
        }
        Self::new(system, types, nodes, ContextSource::Written(ledger))
    }

    /// The node's judgement, with its loose variables free.
    pub fn judgement(&self, id: NodeId) -> Judgement {
        Judgement {
            counters: self.stated_counters(id),
            context: self.context(id),
            term: self.open_term(id),
            ty: self.ty(id),
        }
    }

    /// As [`Derivation::judgement`], with its types in `types`.
    pub fn judgement_in(&self, id: NodeId, types: &mut Types) -> Judgement {
        let mut judgement = self.judgement(id);
        for assumption in &mut judgement.context.assumptions {
            assumption.types.iter_mut().for_each(|ty| *ty = types.import(&self.types, *ty));
            types.sort(&mut assumption.types);
        }
        Judgement { ty: types.import(&self.types, judgement.ty), ..judgement }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, id: NodeId) -> &RuleUse {
        &self.nodes[id.index()]
    }

    pub fn rule(&self, id: NodeId) -> TypingRule {
        self.node(id).rule
    }

    pub fn term(&self, id: NodeId) -> &Term {
        &self.node(id).term
    }

    pub fn root_term(&self) -> &Term {
        self.term(NodeId::ROOT)
    }

    pub fn ty(&self, id: NodeId) -> TypeId {
        self.node(id).ty
    }

    pub fn depth(&self, id: NodeId) -> usize {
        self.node(id).depth as usize
    }

    /// The first node after this one's subtree.
    pub fn end(&self, id: NodeId) -> NodeId {
        self.node(id).end
    }

    /// The node and all above it, in preorder.
    pub fn subtree(
        &self,
        id: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (id.0..self.end(id).0).map(NodeId)
    }

    pub fn premises(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let end = self.end(id);
        let within = move |premise: NodeId| (premise < end).then_some(premise);
        std::iter::successors(within(id.next()), move |&premise| within(self.end(premise)))
    }

    /// The counters that stand on the judgement, in a system that has them. Open goals add nothing.
    pub fn counters(&self, id: NodeId) -> Option<Counters> {
        let has_counters = self.system.has_counters() && !self.rule(id).is_open();
        let added_up = || has_counters.then(|| self.tally(id).counters);
        self.stated_counters(id).or_else(added_up)
    }

    /// The counters that are claimed for the judgement, and so not a sum that is still growing.
    pub fn final_counters(&self, id: NodeId) -> Option<Counters> {
        self.stated_counters(id)
            .or_else(|| if self.open_goals(id) == 0 { self.counters(id) } else { None })
    }

    /// How many of the subtree's nodes are a `?`.
    pub fn open_goals(&self, id: NodeId) -> usize {
        match self.ledger {
            ContextSource::Written(_) => self.tally(id).open_goals,
            ContextSource::Inferred(_) => 0,
        }
    }

    pub fn stated_counters(&self, id: NodeId) -> Option<Counters> {
        match &self.ledger {
            ContextSource::Written(stated) => stated[id.index()].1,
            ContextSource::Inferred(_) => None,
        }
    }

    /// The size of the subtree, as the paper measures it in this system.
    pub fn size(&self, id: NodeId) -> u64 {
        self.tally(id).size
    }

    fn tally(&self, id: NodeId) -> RangeTotals {
        let before = |NodeId(end)| {
            let block = end as usize / BLOCK;
            self.add_up(self.tallies[block], &self.nodes[block * BLOCK..end as usize])
        };
        if self.subtree(id).len() <= BLOCK {
            return self
                .add_up(RangeTotals::default(), &self.nodes[id.index()..self.end(id).index()]);
        }
        let (start, end) = (before(id), before(self.end(id)));
        let (from, to) = (start.counters, end.counters);
        RangeTotals {
            counters: Counters::new(to.b - from.b, to.e - from.e, to.s - from.s),
            size: end.size - start.size,
            open_goals: end.open_goals - start.open_goals,
        }
    }

    fn add_up(&self, start: RangeTotals, nodes: &[RuleUse]) -> RangeTotals {
        nodes.iter().fold(start, |sum, node| {
            let rule = node.rule;
            let weight = match rule.weight {
                Weight::Zero => 0,
                Weight::One => 1,
                Weight::Elements => self.types.elements(node.ty).map_or(0, <[_]>::len),
            };
            RangeTotals {
                counters: sum.counters.plus(rule.adds),
                size: sum.size + weight as u64,
                open_goals: sum.open_goals + usize::from(node.rule.is_open()),
            }
        })
    }

    /// Which child of its conclusion's term a premise is about.
    pub fn side(&self, premise: NodeId) -> Side {
        let parent = self.node(premise).parent;
        let is_later = premise != parent.next() && self.term(parent).child(Side::Second).is_some();
        if is_later { Side::Second } else { Side::First }
    }

    /// The nodes that bind the loose variables of this one's term, innermost first.
    pub(super) fn binders(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let chain =
            std::iter::successors(Some(self.node(id).binder), |&id| Some(self.node(id).binder));
        chain.take(self.term(id).loose() as usize)
    }

    /// The node's term, with its loose variables free under their names.
    pub fn open_term(&self, id: NodeId) -> Term {
        let name_of = self.outer_names(id);
        let free = |index| Term::free(name_of(index).expect("every loose variable is bound below"));
        Budget::unlimited(|budget| self.term(id).map_loose(budget, |index, _, _| Ok(free(index))))
    }

    /// The names of the loose variables of the node's term.
    pub fn outer_names(&self, id: NodeId) -> impl Fn(Index) -> Option<Name> {
        let walk = RefCell::new((self.binders(id), Vec::new()));
        move |Index(index)| {
            let (rest, seen) = &mut *walk.borrow_mut();
            seen.extend(rest.take((index as usize + 1).saturating_sub(seen.len())));
            self.term(*seen.get(index as usize)?).binder()
        }
    }
}
