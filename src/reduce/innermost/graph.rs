//! Normal forms as a shared graph, and the substitutions that are being carried out on them.
//!
//! Every reference is counted. A function that takes a reference takes it over, unless it says otherwise.

use rustc_hash::FxHashMap;

use super::variables::{VariableNumber, Variables};
use crate::limits::Limit;
use crate::reduce::pool::{Pool, Ref};
use crate::term::{Name, Origin};

pub(super) type Normal = Ref<NormalNode>;
pub(super) type Substitution = Ref<Replacement>;

#[derive(Clone, Copy)]
pub(super) struct Binder {
    pub variable: VariableNumber,
    pub name: Name,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub(super) enum NormalKind {
    Bound(VariableNumber),
    Free(Name),
    Lam(Binder, Normal),
    App(Normal, Normal),
}

#[derive(Clone, Copy)]
pub(super) struct NormalNode {
    pub kind: NormalKind,
    /// The bound variables whose binders are outside it.
    pub loose: Variables,
    /// Its nodes as a tree, up to 255.
    size: u8,
}

/// One variable of a substitution, with the rest. All are replaced at once, and the first shadows the others.
#[derive(Clone, Copy)]
pub(super) struct Replacement {
    variable: VariableNumber,
    value: Normal,
    rest: Option<Substitution>,
    /// All the variables that are replaced.
    replaced: Variables,
    /// The loose variables of all the values.
    introduced: Variables,
    has_results: bool,
}

/// What a substitution has made of a shared part, and the steps that this took.
#[derive(Clone, Copy)]
pub(super) struct Substituted {
    pub result: Normal,
    pub steps: u128,
}

pub(super) struct NormalForms {
    pub nodes: Pool<NormalNode>,
    pub substitutions: Pool<Replacement>,
    /// They are freed with their substitution.
    results: FxHashMap<Substitution, FxHashMap<Normal, Substituted>>,
    /// What is still to be released, so that releasing never recurses.
    dead: Vec<Normal>,
}

impl NormalForms {
    pub fn new() -> Self {
        let (results, dead) = Default::default();
        Self { nodes: Pool::new(), substitutions: Pool::new(), results, dead }
    }

    pub fn size(&self) -> usize {
        self.nodes.peak() + self.substitutions.peak()
    }

    #[inline(always)]
    pub fn add(&mut self, kind: NormalKind) -> Normal {
        let (loose, size_below) = match kind {
            NormalKind::Bound(variable) => (Variables::of(variable), 0),
            NormalKind::Free(_) => (Variables::NONE, 0),
            NormalKind::Lam(binder, body) => {
                (self.nodes[body].loose.without(binder.variable), self.nodes[body].size)
            }
            NormalKind::App(function, argument) => {
                let (function, argument) = (&self.nodes[function], &self.nodes[argument]);
                (function.loose.union(argument.loose), function.size.saturating_add(argument.size))
            }
        };
        self.nodes.add(NormalNode { kind, loose, size: size_below.saturating_add(1) })
    }

    /// Exchanges a reference to a node for references to its children.
    #[inline(always)]
    pub fn take_apart(&mut self, node: Normal) {
        if self.nodes.release(node).is_some() {
            return;
        }
        match self.nodes[node].kind {
            NormalKind::Bound(_) | NormalKind::Free(_) => {}
            NormalKind::Lam(_, body) => _ = self.nodes.retain(body),
            NormalKind::App(function, argument) => {
                self.nodes.retain(function);
                self.nodes.retain(argument);
            }
        }
    }

    /// Whether the part is large and may come again. It only looks at the reference.
    #[inline(always)]
    pub fn is_worth_remembering(&self, node: Normal) -> bool {
        self.nodes[node].size > 32 && self.nodes.is_shared(node)
    }

    #[inline(always)]
    pub fn release(&mut self, node: Normal) {
        let mut next = Some(node);
        while let Some(node) = next {
            next = match self.nodes.release(node).map(|node| node.kind) {
                Some(NormalKind::Lam(_, body)) => Some(body),
                Some(NormalKind::App(function, argument)) => {
                    self.dead.push(argument);
                    Some(function)
                }
                _ => self.dead.pop(),
            };
        }
    }

    #[inline(always)]
    pub fn replacing(
        &mut self,
        variable: VariableNumber,
        value: Normal,
        rest: Option<Substitution>,
    ) -> Substitution {
        let (mut replaced, mut introduced) = (Variables::of(variable), self.nodes[value].loose);
        if let Some(rest) = rest.map(|rest| &self.substitutions[rest]) {
            (replaced, introduced) =
                (replaced.union(rest.replaced), introduced.union(rest.introduced));
        }
        self.substitutions.add(Replacement {
            variable,
            value,
            rest,
            replaced,
            introduced,
            has_results: false,
        })
    }

    /// It only looks at the references, and may err towards `true`.
    #[inline(always)]
    pub fn changes(&self, substitution: Substitution, node: Normal) -> bool {
        self.nodes[node].loose.may_meet(self.substitutions[substitution].replaced)
    }

    /// The result, if the part is a variable or stays as it is. It takes over the part only then, and
    /// never the substitution. Each replacement that it passes adds one to `work`.
    #[inline(always)]
    pub fn substitute_at_once(
        &mut self,
        node: Normal,
        substitution: Substitution,
        work: &mut u64,
    ) -> Option<Normal> {
        if !self.changes(substitution, node) {
            return Some(node);
        }
        let NormalKind::Bound(variable) = self.nodes[node].kind else { return None };
        let mut replacement = &self.substitutions[substitution];
        while replacement.variable != variable {
            *work += 1;
            let Some(rest) = replacement.rest else { return Some(node) };
            replacement = &self.substitutions[rest];
        }
        let value = replacement.value;
        self.nodes.release(node);
        Some(self.nodes.retain(value))
    }

    /// Extends the substitution for the body of `abstraction`, which it only looks at. The binder is
    /// renamed if it would capture a variable of a value, or shadows one that is replaced.
    #[inline(always)]
    pub fn pass_under(
        &mut self,
        binder: Binder,
        abstraction: Normal,
        substitution: &mut Substitution,
    ) -> Result<Binder, Limit> {
        let Replacement { introduced, replaced, .. } = self.substitutions[*substitution];
        if !introduced.union(replaced).may_meet(Variables::of(binder.variable)) {
            return Ok(binder);
        }
        let variable =
            introduced.union(self.nodes[abstraction].loose).fresh().ok_or(Limit::Depth)?;
        let renamed = self.add(NormalKind::Bound(variable));
        *substitution = self.replacing(binder.variable, renamed, Some(*substitution));
        Ok(Binder { variable, ..binder })
    }

    #[inline(always)]
    pub fn release_substitution(&mut self, substitution: Substitution) {
        let mut next = Some(substitution);
        while let Some(substitution) = next
            && let Some(replacement) = self.substitutions.release(substitution)
        {
            if replacement.has_results {
                self.forget_results(substitution);
            }
            self.release(replacement.value);
            next = replacement.rest;
        }
    }

    /// It only looks at the references, and the result is not counted.
    pub fn recall(&self, node: Normal, substitution: Substitution) -> Option<Substituted> {
        self.results.get(&substitution)?.get(&node).copied()
    }

    pub fn remember(&mut self, node: Normal, substitution: Substitution, substituted: Substituted) {
        self.substitutions[substitution].has_results = true;
        self.results.entry(substitution).or_default().insert(node, substituted);
        self.release_substitution(substitution);
    }

    /// Frees the results that nothing else refers to, and says how many it had to look at.
    pub fn forget_erased_results(&mut self) -> usize {
        let (mut all, mut looked_at) = (std::mem::take(&mut self.results), 0);
        for results in all.values_mut() {
            looked_at += results.capacity() + 1;
            results.retain(|&node, substituted| {
                let is_in_use = self.nodes.is_shared(substituted.result);
                if !is_in_use {
                    self.release(node);
                    self.release(substituted.result);
                }
                is_in_use
            });
        }
        self.results = all;
        looked_at
    }

    #[cold]
    fn forget_results(&mut self, substitution: Substitution) {
        for (node, substituted) in self.results.remove(&substitution).unwrap_or_default() {
            self.release(node);
            self.release(substituted.result);
        }
    }
}
