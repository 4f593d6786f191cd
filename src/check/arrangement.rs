//! Puts judgements that stand in any order into a tree, by what they say.

use super::claim::{NodeSource, WrittenDerivation};
use super::derivation::is_sound;
use super::shape::part_like;
use crate::limits::{Budget, Limit};
use crate::syntax::Scope;
use crate::term::Side;
use crate::typing::{Arity, Derivation, Judgement, Stated, System, Types, TypingRule};

/// So many sets of premises are tried for one conclusion.
const MOST_TRIES: usize = 500;

/// A judgement with its rule, and no place in a tree yet.
pub(crate) struct Loose {
    pub rule: TypingRule,
    pub judgement: Judgement,
}

struct Arranger<'a> {
    nodes: &'a [Loose],
    types: &'a Types,
    system: System,
    is_placed: Vec<bool>,
}

/// The numbers of the nodes with their depths, in preorder. The root has the largest term. A node
/// that is no premise of another is left out. `None` if there are too many ways to try.
pub(crate) fn arranged(
    nodes: &[Loose],
    types: &Types,
    system: System,
    budget: &mut Budget,
) -> Result<Option<Vec<(usize, usize)>>, Limit> {
    let mut arranger = Arranger { nodes, types, system, is_placed: vec![false; nodes.len()] };
    let root = (0..nodes.len()).rev().max_by_key(|&node| nodes[node].judgement.term.nodes());
    let (mut waiting, mut tree) = (Vec::from_iter(root.map(|root| (root, 0))), Vec::new());
    while let Some((node, depth)) = waiting.pop() {
        arranger.is_placed[node] = true;
        tree.push((node, depth));
        let Some(premises) = arranger.premises_of(node, budget)? else { return Ok(None) };
        for &premise in premises.iter().rev() {
            arranger.is_placed[premise] = true;
            waiting.push((premise, depth + 1));
        }
    }
    Ok(Some(tree))
}

impl Arranger<'_> {
    /// Premises from which the node follows. If there are none, the first that have the right
    /// terms, so that the checker can name the fault.
    fn premises_of(&self, node: usize, budget: &mut Budget) -> Result<Option<Vec<usize>>, Limit> {
        let Some(choices) = self.choices(node) else { return Ok(None) };
        for premises in &choices {
            if self.follows(node, premises, budget)? {
                return Ok(Some(premises.clone()));
            }
        }
        Ok(Some(choices.into_iter().next().unwrap_or_default()))
    }

    /// Each set of premises that has the right terms, the fullest first.
    fn choices(&self, node: usize) -> Option<Vec<Vec<usize>>> {
        let [first, second] = Side::BOTH.map(|side| self.about_part(node, side));
        let has_two_parts = self.nodes[node].judgement.term.child(Side::Second).is_some();
        let (mains, others) = if has_two_parts {
            (first.iter().map(|&main| vec![main]).collect(), second)
        } else {
            (vec![Vec::new()], first)
        };
        let most = match self.nodes[node].rule.arity {
            Arity::Exactly(count) => count,
            Arity::AtLeast(_) => usize::MAX,
        };
        let mut choices: Vec<Vec<usize>> = mains;
        for other in others {
            let longer = choices.iter().filter(|one| one.len() < most && !one.contains(&other));
            let longer: Vec<_> = longer.map(|one| [one, &[other][..]].concat()).collect();
            choices.extend(longer);
            if choices.len() > MOST_TRIES {
                return None;
            }
        }
        choices.sort_by_key(|premises| std::cmp::Reverse(premises.len()));
        Some(choices)
    }

    /// The nodes that are still loose, and are about this part of the node's term.
    fn about_part(&self, node: usize, side: Side) -> Vec<usize> {
        let term = &self.nodes[node].judgement.term;
        let fits = |&other: &usize| {
            let premise = &self.nodes[other].judgement.term;
            !self.is_placed[other]
                && term.child(side).is_some_and(|part| part.nodes() == premise.nodes())
                && part_like(term, side, premise).is_some_and(|(part, _)| part == *premise)
        };
        let mut fitting: Vec<_> = (0..self.nodes.len()).filter(fits).collect();
        // A premise may call a bound variable anything, but most keep its name.
        fitting.sort_by_key(|&other| {
            let name =
                part_like(term, side, &self.nodes[other].judgement.term).and_then(|(_, name)| name);
            name.is_some() && name != term.binder()
        });
        fitting
    }

    fn follows(&self, node: usize, premises: &[usize], budget: &mut Budget) -> Result<bool, Limit> {
        let Loose { rule, judgement } = &self.nodes[node];
        let above = || premises.iter().map(|&premise| &self.nodes[premise].judgement);
        let sum = above().try_fold(rule.adds, |sum, premise| Some(sum.plus(premise.counters?)));
        if sum.zip(judgement.counters).is_some_and(|(sum, stated)| sum != stated) {
            return Ok(false);
        }
        let open = TypingRule::open(self.system);
        let mut lines = vec![Stated { rule: *rule, depth: 0, judgement: judgement.clone() }];
        lines.extend(above().map(|one| Stated { rule: open, depth: 1, judgement: one.clone() }));
        let sources = (0..lines.len()).map(|number| NodeSource { number, spans: None }).collect();
        let step = Derivation::written(self.system, self.types.clone(), lines);
        is_sound(
            &WrittenDerivation::new(step, Scope::bare(self.system.calculus()), sources),
            budget,
        )
    }
}
