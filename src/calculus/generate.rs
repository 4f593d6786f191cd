//! Terms of a given number of nodes, over the one free variable `f`, or over none.
//!
//! A term is a list of choices. Counting through the lists gives every term once, up to α.

use std::ops::RangeInclusive;

use super::Calculus;
use crate::term::Constructor::{App, Bang, Der, Lam, Sub, Variable};
use crate::term::{Constructor, Name, Term};

enum Todo {
    Fill { nodes: usize, depth: usize },
    Build(Constructor, usize),
}

/// The terms of a calculus, or its closed ones.
#[derive(Clone, Copy)]
pub(crate) struct Family {
    pub calculus: Calculus,
    pub is_closed: bool,
}

impl Family {
    pub fn of(calculus: Calculus) -> Self {
        Self { calculus, is_closed: false }
    }

    pub fn least_nodes(self) -> usize {
        self.least_under(0)
    }

    /// 2 if every constructor has two children, so that all sizes are odd.
    fn stride(self) -> usize {
        if [Lam, Bang, Der].into_iter().any(|constructor| self.calculus.has(constructor)) {
            1
        } else {
            2
        }
    }

    /// Without an abstraction, no term is closed.
    pub fn has_size(self, nodes: usize) -> bool {
        nodes >= self.least_nodes()
            && (nodes - 1).is_multiple_of(self.stride())
            && (!self.is_closed || self.calculus.has(Lam))
    }

    /// The nodes of the smallest term under so many binders.
    fn least_under(self, depth: usize) -> usize {
        if self.is_closed && depth == 0 { 2 } else { 1 }
    }

    /// Every term of exactly `nodes` nodes.
    pub fn all(self, nodes: usize) -> impl Iterator<Item = Term> {
        // Each choice made so far, with the number of its options.
        let mut choices: Vec<(usize, usize)> = Vec::new();
        let mut done = !self.has_size(nodes);
        std::iter::from_fn(move || {
            if done {
                return None;
            }
            let mut made = 0;
            let term = self.build(nodes, |options| {
                if made == choices.len() {
                    choices.push((0, options));
                }
                made += 1;
                choices[made - 1].0
            });
            while choices.pop_if(|(choice, options)| *choice + 1 == *options).is_some() {}
            match choices.last_mut() {
                Some((choice, _)) => *choice += 1,
                None => done = true,
            }
            Some(term)
        })
    }

    /// A term of one of the sizes, each of whose choices is uniform.
    pub fn random(self, sizes: RangeInclusive<usize>, rng: &mut fastrand::Rng) -> Term {
        // `u64` keeps a seed's terms the same on every platform, and one size takes no draw.
        let mut choose = |options: usize| rng.u64(..options as u64) as usize;
        let (least, most) = sizes.into_inner();
        let nodes = if least == most { least } else { least + choose(most - least + 1) };
        let possible = nodes.max(self.least_nodes()) | (self.stride() - 1);
        let is_too_large = possible > most
            && possible >= least + self.stride()
            && self.has_size(possible - self.stride());
        self.build(if is_too_large { possible - self.stride() } else { possible }, choose)
    }

    /// The fewest nodes that a constructor's first child and its second can have. 0 is no child.
    fn least_children(self, constructor: Constructor, depth: usize) -> (usize, usize) {
        let first = self.least_under(depth + usize::from(matches!(constructor, Lam | Sub)));
        (first, if matches!(constructor, App | Sub) { self.least_under(depth) } else { 0 })
    }

    fn build(self, nodes: usize, mut choose: impl FnMut(usize) -> usize) -> Term {
        let mut built = Vec::new();
        let mut tasks = vec![Todo::Fill { nodes, depth: 0 }];
        while let Some(task) = tasks.pop() {
            match task {
                Todo::Fill { nodes: 1, depth } => {
                    built.push(match choose(depth + usize::from(!self.is_closed)) {
                        index if index == depth => Term::free(Name::new("f")),
                        index => Term::bound(index as u32),
                    })
                }
                Todo::Fill { nodes, depth } => {
                    let fitting =
                        self.calculus.definition().constructors().iter().copied().filter(|&one| {
                            let (first, second) = self.least_children(one, depth);
                            first + second < nodes
                        });
                    let constructor = fitting
                        .clone()
                        .nth(choose(fitting.count()))
                        .expect("the family has this size");
                    tasks.push(Todo::Build(constructor, depth));
                    let mut first = nodes - 1;
                    if let (least, second @ 1..) = self.least_children(constructor, depth) {
                        first = least
                            + self.stride()
                                * choose((nodes - least - second).div_ceil(self.stride()));
                        tasks.push(Todo::Fill { nodes: nodes - 1 - first, depth });
                    }
                    let depth = depth + usize::from(matches!(constructor, Lam | Sub));
                    tasks.push(Todo::Fill { nodes: first, depth });
                }
                Todo::Build(constructor, depth) => {
                    let mut part =
                        || built.pop().expect("a constructor's parts are built before it");
                    let last = part();
                    let term = match constructor {
                        Lam => Term::lam(binder_name(depth), last),
                        Bang => Term::bang(last),
                        Der => Term::der(last),
                        App => Term::app(part(), last),
                        Sub => Term::sub(binder_name(depth), part(), last),
                        Variable => unreachable!("a variable is no choice among the constructors"),
                    };
                    built.push(term);
                }
            }
        }
        built.pop().expect("the root is built last")
    }
}

/// x, y, z and so on.
pub(crate) fn binder_name(depth: usize) -> Name {
    const LETTERS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
    match (LETTERS[depth % LETTERS.len()], depth / LETTERS.len()) {
        (letter, 0) => Name::new(letter),
        (letter, round) => Name::new(&format!("{letter}{round}")),
    }
}
