//! Terms of a given number of nodes, over the one free variable `f`.
//!
//! A term is a list of choices. Counting through the lists gives every term once, up to α.

use super::{Calculus, Constructor, Name, Term};

enum Task {
    Fill { nodes: usize, depth: usize },
    Build(Constructor, usize),
}

/// Every term of exactly `nodes` nodes.
pub(crate) fn all_terms(calculus: Calculus, nodes: usize) -> impl Iterator<Item = Term> {
    // Each choice made so far, with the number of its options.
    let mut choices: Vec<(usize, usize)> = Vec::new();
    let mut done = nodes == 0;
    std::iter::from_fn(move || {
        if done {
            return None;
        }
        let mut made = 0;
        let term = build(calculus, nodes, |options| {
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

/// A term of exactly `nodes` nodes (at least one), each of whose choices is uniform.
pub(crate) fn random_term(calculus: Calculus, nodes: usize, rng: &mut fastrand::Rng) -> Term {
    // `u64` keeps a seed's terms the same on every platform.
    build(calculus, nodes.max(1), |options| rng.u64(..options as u64) as usize)
}

fn build(calculus: Calculus, nodes: usize, mut choose: impl FnMut(usize) -> usize) -> Term {
    use Constructor::{App, Bang, Der, Lam, Sub, Variable};
    let constructors = calculus.language().constructors;
    let unary = constructors.iter().filter(|one| !matches!(one, App | Sub)).count();
    let mut built = Vec::new();
    let mut tasks = vec![Task::Fill { nodes, depth: 0 }];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Fill { nodes: 1, depth } => built.push(match choose(depth + 1) {
                index if index == depth => Term::free(Name::new("f")),
                index => Term::bound(index as u32),
            }),
            Task::Fill { nodes, depth } => {
                let constructor =
                    constructors[choose(if nodes == 2 { unary } else { constructors.len() })];
                tasks.push(Task::Build(constructor, depth));
                let mut first = nodes - 1;
                if matches!(constructor, App | Sub) {
                    first = 1 + choose(nodes - 2);
                    tasks.push(Task::Fill { nodes: nodes - 1 - first, depth });
                }
                let depth = depth + usize::from(matches!(constructor, Lam | Sub));
                tasks.push(Task::Fill { nodes: first, depth });
            }
            Task::Build(constructor, depth) => {
                let mut part = || built.pop().expect("a constructor's parts are built before it");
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

/// x, y, z and so on.
pub(crate) fn binder_name(depth: usize) -> Name {
    const LETTERS: [&str; 6] = ["x", "y", "z", "u", "v", "w"];
    match (LETTERS[depth % LETTERS.len()], depth / LETTERS.len()) {
        (letter, 0) => Name::new(letter),
        (letter, round) => Name::new(&format!("{letter}{round}")),
    }
}
