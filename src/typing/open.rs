//! Multisets that stay open while a derivation in system U or E is built.
//!
//! A [`Type::Open`], written `open1`, `open2`, …, stands for any number of types. A rule with several
//! premises splits it among them, and a rule with none fixes it, in the whole derivation. The checker
//! treats it as a type variable, which E allows only while the derivation has an open goal.

use rustc_hash::FxHashSet;

use super::{Derivation, Judgement, NodeId, Stated, System, Type, TypeId, Types, TypingRule};
use crate::stack::deeper;
use crate::term::{Constructor, Kind, Side};

const PREFIX: &str = "open";

/// An open element, and the types that it stands for.
type Fix = (TypeId, Vec<TypeId>);

pub(super) fn is_open_name(name: &str) -> bool {
    name.strip_prefix(PREFIX).is_some_and(|number| number.parse::<u32>().is_ok())
}

impl Types {
    pub fn is_open(&self, id: TypeId) -> bool {
        matches!(self.get(id), Type::Open(_))
    }

    pub fn open_elements(&self) -> FxHashSet<TypeId> {
        self.ids().filter(|&id| self.is_open(id)).collect()
    }

    fn new_open(&mut self) -> TypeId {
        let known = self.len();
        let mut all = (1..).map(|number: u32| self.named(&format!("{PREFIX}{number}")));
        all.find(|id| id.index() >= known).expect("few are taken")
    }

    pub fn open_multiset(&mut self) -> TypeId {
        let element = self.new_open();
        self.multiset(vec![element])
    }

    /// Says whether `wanted` is one of the types `within`, or occurs anywhere inside one.
    fn mention(&self, within: &[TypeId], wanted: TypeId) -> bool {
        let (mut waiting, mut seen) = (within.to_vec(), vec![false; self.len()]);
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut seen[id.index()], true) {
                waiting.extend(self.parts(id));
            }
        }
        seen[wanted.index()]
    }

    /// One step towards making two types equal, if they leave no choice.
    fn fix_between(&self, [one, other]: [TypeId; 2], open: &[TypeId]) -> Option<Fix> {
        let between = |pair| deeper(|| self.fix_between(pair, open));
        match (self.get(one), self.get(other)) {
            _ if one == other => None,
            (&Type::Arrow(a, b), &Type::Arrow(c, d)) => between([a, c]).or_else(|| between([b, d])),
            (Type::Multiset(one), Type::Multiset(other)) => {
                let (mut left, mut right) = (Vec::new(), other.to_vec());
                for element in one {
                    match right.iter().position(|other| other == element) {
                        Some(place) => drop(right.remove(place)),
                        None => left.push(*element),
                    }
                }
                let takes = |own: &[TypeId], rest: &[TypeId]| match *own {
                    [only] if open.contains(&only) && !self.mention(rest, only) => {
                        Some((only, rest.to_vec()))
                    }
                    _ => None,
                };
                takes(&left, &right).or_else(|| takes(&right, &left)).or_else(|| {
                    match (&left[..], &right[..]) {
                        (&[one], &[other]) => between([one, other]),
                        _ => None,
                    }
                })
            }
            _ => None,
        }
    }
}

impl Derivation {
    pub fn may_leave_multisets_open(&self) -> bool {
        matches!(self.system, System::U | System::E)
    }

    pub(super) fn types_at(&self, id: NodeId) -> Vec<TypeId> {
        let assumed = self.context(id).assumptions.into_iter().flat_map(|one| one.types);
        assumed.chain([self.ty(id)]).collect()
    }

    /// The open elements in a node's judgement. A name in the root's is the user's own variable.
    pub(super) fn open_at(&self, id: NodeId) -> Vec<TypeId> {
        if !self.may_leave_multisets_open() {
            return Vec::new();
        }
        let (types, here, at_root) = (&self.types, self.types_at(id), self.types_at(NodeId::ROOT));
        let named = types.ids().filter(|&ty| types.is_open(ty));
        named.filter(|&ty| types.mention(&here, ty) && !types.mention(&at_root, ty)).collect()
    }

    /// The open elements of the goal's multiset, if the rule needs a premise for each of its elements.
    pub fn open_uses(&self, goal: NodeId, rule: TypingRule) -> Vec<TypeId> {
        let mut open =
            // `rule.types` lists the constructors that the rule types, so this picks the rule for `!t`.
            if rule.types == [Constructor::Bang] { self.open_at(goal) } else { Vec::new() };
        let uses = self.types.elements(self.ty(goal)).unwrap_or_default();
        open.retain(|element| uses.contains(element));
        open
    }

    /// With the elements of `given` in place of those open ones.
    pub(super) fn with_uses(
        &self,
        open: &[TypeId],
        given: TypeId,
        types: Types,
    ) -> Result<Self, String> {
        let mut parts =
            types.elements(given).ok_or("a multiset stands in square brackets")?.to_vec();
        if open.iter().any(|&element| types.mention(&parts, element)) {
            return Err("a multiset cannot hold itself".into());
        }
        let mut fixed = self.with_fix(None, types);
        for &element in open {
            fixed =
                fixed.with_fix(Some((element, std::mem::take(&mut parts))), fixed.types.clone());
        }
        Ok(fixed)
    }

    /// With the goal's open elements split or fixed, as its rule needs. `None` if it has none. `types`
    /// must start with this derivation's.
    pub(super) fn settled(&self, goal: NodeId, types: &Types) -> Result<Option<Self>, String> {
        let open = self.open_at(goal);
        if open.is_empty() {
            return Ok(None);
        }
        let (term, ty) = (self.open_term(goal), self.ty(goal));
        let premises = match term.kind() {
            Kind::Bang(body) => {
                let uses = types.elements(ty).unwrap_or_default();
                if uses.iter().any(|element| open.contains(element)) {
                    let wait = "its multiset is still open";
                    return Err(wait.into());
                }
                vec![body; uses.len()]
            }
            _ => Side::BOTH.iter().filter_map(|&side| term.child(side)).collect(),
        };

        let mut settled = self.with_fix(None, types.clone());
        if premises.is_empty() {
            while let Some(fix) = settled.fix_at_leaf(goal) {
                settled = settled.with_fix(Some(fix), settled.types.clone());
            }
            return Ok(Some(settled));
        }
        let free: Vec<_> = premises.iter().map(|premise| premise.free_names()).collect();
        for assumption in self.context(goal).assumptions {
            let users = free.iter().filter(|names| names.contains(&assumption.name)).count();
            let element = assumption.types.into_iter().find(|element| open.contains(element));
            if let Some(element) = element
                && users > 1
            {
                let mut types = settled.types.clone();
                let parts = (1..users).map(|_| types.new_open()).chain([element]).collect();
                settled = settled.with_fix(Some((element, parts)), types);
            }
        }
        Ok(Some(settled))
    }

    /// With nothing open for a variable that a premise of `node` assumes and does not have.
    pub(super) fn without_idle_openings(mut self, node: NodeId) -> Self {
        let idle = |derivation: &Self| {
            derivation.premises(node).find_map(|premise| {
                let open = Some(derivation.open_at(premise)).filter(|open| !open.is_empty())?;
                let free = derivation.open_term(premise).free_names();
                let assumptions = derivation.context(premise).assumptions.into_iter();
                let unused = assumptions.filter(|one| !free.contains(&one.name));
                unused.flat_map(|one| one.types).find(|element| open.contains(element))
            })
        };
        while let Some(element) = idle(&self) {
            self = self.with_fix(Some((element, Vec::new())), self.types.clone());
        }
        self
    }

    /// A variable is used once, at the goal's type, and nothing else in the context is used at all.
    fn fix_at_leaf(&mut self, goal: NodeId) -> Option<Fix> {
        let (open, term, ty) = (self.open_at(goal), self.open_term(goal), self.ty(goal));
        self.context(goal).assumptions.into_iter().find_map(|assumption| {
            let is_used = matches!(term.kind(), Kind::Free(name) if *name == assumption.name);
            let given = assumption.types;
            let spare = given.iter().find(|element| open.contains(element));
            match spare {
                Some(&spare) if !is_used || given.len() > 1 => Some((spare, Vec::new())),
                _ if is_used => {
                    let pair = [given, vec![ty]].map(|elements| self.types.multiset(elements));
                    self.types.fix_between(pair, &open)
                }
                _ => None,
            }
        })
    }

    /// Copies the derivation, with the open element replaced in every judgement. With `None` it only
    /// moves the derivation to the table `types`, which must start with its own.
    fn with_fix(&self, fix: Option<Fix>, mut types: Types) -> Self {
        let elements = |old: &[TypeId], fixed: &[TypeId]| -> Vec<TypeId> {
            let each = |element: &TypeId| match &fix {
                Some((open, parts)) if open == element => parts.clone(),
                _ => vec![fixed[element.index()]],
            };
            old.iter().flat_map(each).collect()
        };
        // A type's parts come before it.
        let mut fixed: Vec<TypeId> = Vec::new();
        for id in types.ids() {
            fixed.push(match types.get(id).clone() {
                Type::Base(_) | Type::Open(_) => id,
                Type::Multiset(old) => types.multiset(elements(&old, &fixed)),
                Type::Arrow(from, to) => types.arrow(fixed[from.index()], fixed[to.index()]),
            });
        }
        let node = |id| {
            let mut judgement = Judgement { ty: fixed[self.ty(id).index()], ..self.judgement(id) };
            for assumption in &mut judgement.context.assumptions {
                assumption.types = elements(&assumption.types, &fixed);
                types.sort(&mut assumption.types);
            }
            judgement.context.assumptions.retain(|assumption| !assumption.types.is_empty());
            Stated { rule: self.rule(id), depth: self.depth(id) as u32, judgement }
        };
        let nodes = self.subtree(NodeId::ROOT).map(node).collect();
        Self::written(self.system, types, nodes)
    }
}
