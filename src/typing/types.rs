//! Interned types: equal types have equal numbers, however large they are as trees.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::open;
use crate::syntax::{Alphabet, Output, Written};
use crate::term::Name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TypeId(u32);

impl TypeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// A type variable, or one of system E's constants `a`, `b` and `n`.
    Base(Name),
    /// Any number of elements of a multiset, which are not known yet; see `open.rs`.
    Open(Name),
    /// In the order of [`Types::sort`].
    Multiset(Box<[TypeId]>),
    Arrow(TypeId, TypeId),
}

/// Orders types by their structure alone, so that a type prints the same in every derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The size as a tree, saturating.
    nodes: u32,
    hash: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Types {
    table: IndexSet<Type, FxBuildHasher>,
    ranks: Vec<Rank>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeGlyph {
    Base(Name),
    Open,
    Comma,
    Close,
    Arrow,
}

enum Todo<'t> {
    Type(TypeId),
    Glyph(TypeGlyph),
    /// The elements of a multiset that follow its first.
    Rest(&'t [TypeId]),
}

impl Types {
    pub fn len(&self) -> usize {
        self.ranks.len()
    }

    /// Every type, each after its parts.
    pub(super) fn ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.len() as u32).map(TypeId)
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.table[id.index()]
    }

    /// The elements of a multiset, or nothing for another type.
    pub fn elements(&self, id: TypeId) -> Option<&[TypeId]> {
        match self.get(id) {
            Type::Multiset(elements) => Some(elements),
            _ => None,
        }
    }

    /// Whether it is a base type with one of these names.
    pub fn is_one_of(&self, id: TypeId, names: &[&str]) -> bool {
        matches!(self.get(id), Type::Base(name) if names.contains(&name.as_str()))
    }

    pub fn base(&mut self, name: &str) -> TypeId {
        self.intern(Type::Base(Name::new(name)))
    }

    /// What a name stands for in a derivation's text.
    pub fn named(&mut self, name: &str) -> TypeId {
        if open::is_open_name(name) {
            self.intern(Type::Open(Name::new(name)))
        } else {
            self.base(name)
        }
    }

    pub fn multiset(&mut self, mut elements: Vec<TypeId>) -> TypeId {
        self.sort(&mut elements);
        self.intern(Type::Multiset(elements.into()))
    }

    pub fn arrow(&mut self, domain: TypeId, codomain: TypeId) -> TypeId {
        self.intern(Type::Arrow(domain, codomain))
    }

    /// A type of another table, in this one.
    pub fn import(&mut self, from: &Self, id: TypeId) -> TypeId {
        self.import_all(from, vec![id], Type::clone)[&id]
    }

    /// The number here of each of these types of another table. `leaf` says what becomes of each base type.
    pub(super) fn import_all(
        &mut self,
        from: &Self,
        mut pending: Vec<TypeId>,
        leaf: impl Fn(&Type) -> Type,
    ) -> FxHashMap<TypeId, TypeId> {
        // A type's parts are interned before it, so they have smaller numbers.
        let mut needed = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if needed.insert(id) {
                pending.extend(from.parts(id));
            }
        }
        let mut imported = FxHashMap::default();
        for old in needed {
            let new = match from.get(old) {
                base @ (Type::Base(_) | Type::Open(_)) => self.intern(leaf(base)),
                Type::Multiset(elements) => {
                    self.multiset(elements.iter().map(|id| imported[id]).collect())
                }
                Type::Arrow(domain, result) => self.arrow(imported[domain], imported[result]),
            };
            imported.insert(old, new);
        }
        imported
    }

    /// The types that this one is made of, each once.
    pub fn parts(&self, id: TypeId) -> Vec<TypeId> {
        match self.get(id) {
            Type::Base(_) | Type::Open(_) => Vec::new(),
            Type::Multiset(elements) => copies(elements).map(|(element, _)| element).collect(),
            Type::Arrow(domain, result) => vec![*domain, *result],
        }
    }

    /// Puts a multiset's elements in their canonical order, smallest first.
    pub fn sort(&self, elements: &mut [TypeId]) {
        elements.sort_unstable_by_key(|&id| (self.rank(id), id));
    }

    fn rank(&self, id: TypeId) -> Rank {
        self.ranks[id.index()]
    }

    fn intern(&mut self, new: Type) -> TypeId {
        let (index, is_new) = self.table.insert_full(new);
        if is_new {
            // It decides the order in which a multiset is printed, so it is the same on every machine.
            let hash = |value: u64| {
                (value.wrapping_mul(0xf135_7aea_2e62_a9c5).rotate_left(26) >> 16) as u32
            };
            let over = |seed, parts: &[TypeId]| {
                parts.iter().fold(Rank { nodes: 1, hash: seed }, |rank, &part| Rank {
                    nodes: rank.nodes.saturating_add(self.rank(part).nodes),
                    hash: hash(u64::from(rank.hash) << 32 | u64::from(self.rank(part).hash)),
                })
            };
            let rank = match &self.table[index] {
                Type::Base(name) | Type::Open(name) => over(
                    name.as_str()
                        .chars()
                        .fold(0, |sum: u32, c| sum.wrapping_mul(31).wrapping_add(c.into())),
                    &[],
                ),
                Type::Multiset(elements) => over(u32::MAX, elements),
                Type::Arrow(domain, codomain) => over(1, &[*domain, *codomain]),
            };
            self.ranks.push(rank);
        }
        TypeId(index as u32)
    }

    pub fn glyphs(&self, id: TypeId) -> impl Iterator<Item = TypeGlyph> {
        self.glyphs_of(vec![Todo::Type(id)])
    }

    /// The glyphs of a multiset that need not be interned.
    pub fn multiset_glyphs<'t>(
        &'t self,
        elements: &'t [TypeId],
    ) -> impl Iterator<Item = TypeGlyph> {
        let mut tasks = Vec::new();
        push_multiset(&mut tasks, elements);
        self.glyphs_of(tasks)
    }

    fn glyphs_of<'t>(&'t self, mut tasks: Vec<Todo<'t>>) -> impl Iterator<Item = TypeGlyph> {
        std::iter::from_fn(move || {
            loop {
                match tasks.pop()? {
                    Todo::Glyph(glyph) => return Some(glyph),
                    Todo::Rest([]) => return Some(TypeGlyph::Close),
                    Todo::Rest([next, rest @ ..]) => {
                        tasks.extend([Todo::Rest(rest), Todo::Type(*next)]);
                        return Some(TypeGlyph::Comma);
                    }
                    Todo::Type(id) => match self.get(id) {
                        Type::Base(name) | Type::Open(name) => return Some(TypeGlyph::Base(*name)),
                        Type::Multiset(elements) => push_multiset(&mut tasks, elements),
                        Type::Arrow(domain, codomain) => {
                            tasks.extend([
                                Todo::Type(*codomain),
                                Todo::Glyph(TypeGlyph::Arrow),
                                Todo::Type(*domain),
                            ]);
                        }
                    },
                }
            }
        })
    }

    /// A number of bytes that these types take at least, when they are written.
    pub fn least_length(&self, ids: &[TypeId]) -> u64 {
        ids.iter().map(|&id| u64::from(self.rank(id).nodes)).sum()
    }

    pub fn write(&self, id: TypeId, alphabet: Alphabet, output: &mut Output) -> Written {
        self.glyphs(id).try_for_each(|glyph| output.push(glyph.text(alphabet)))
    }

    pub fn write_multiset(
        &self,
        elements: &[TypeId],
        alphabet: Alphabet,
        output: &mut Output,
    ) -> Written {
        self.multiset_glyphs(elements).try_for_each(|glyph| output.push(glyph.text(alphabet)))
    }

    /// For a message.
    pub fn shown(&self, id: TypeId) -> String {
        const COLUMNS: usize = 120;
        self.brief(id, Alphabet::Unicode, COLUMNS)
    }

    pub fn brief(&self, id: TypeId, alphabet: Alphabet, columns: usize) -> String {
        Output::brief(columns, |output| self.write(id, alphabet, output))
    }
}

/// Each element of a sorted multiset, with the number of its copies.
pub(crate) fn copies(mut elements: &[TypeId]) -> impl Iterator<Item = (TypeId, usize)> {
    std::iter::from_fn(move || {
        let first = *elements.first()?;
        let count = elements.partition_point(|&element| element == first);
        elements = &elements[count..];
        Some((first, count))
    })
}

fn push_multiset<'t>(tasks: &mut Vec<Todo<'t>>, elements: &'t [TypeId]) {
    match elements {
        [] => tasks.push(Todo::Rest(&[])),
        [first, rest @ ..] => tasks.extend([Todo::Rest(rest), Todo::Type(*first)]),
    }
    tasks.push(Todo::Glyph(TypeGlyph::Open));
}

impl TypeGlyph {
    pub fn text(self, alphabet: Alphabet) -> &'static str {
        match self {
            Self::Base(name) if name.as_str() == "α" => alphabet.pick("α", "alpha"),
            Self::Base(name) => name.as_str(),
            Self::Open => "[",
            Self::Comma => ", ",
            Self::Close => "]",
            Self::Arrow => alphabet.pick(" → ", " -> "),
        }
    }
}
