//! From a normal form in the graph to a term, keeping what is shared.

use rustc_hash::FxHashMap;

use super::graph::{Binder, Normal, NormalForms, NormalKind};
use super::variables::Variables;
use crate::limits::{Budget, Limit};
use crate::term::{Kind, Term};

/// One visit to the body of a binder. A part with loose variables reads the same only within one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct BinderVisit(u64);

enum Todo {
    Read(Normal),
    /// With the depth of the binder that it shadows, and the visit around it.
    Abstract(Binder, Option<u32>, BinderVisit),
    Apply,
    Remember(Normal, BinderVisit),
}

/// `originals` are closed parts that are read as the terms that they came from, with their names.
pub(super) fn read_back<'t>(
    root: Normal,
    graph: &NormalForms,
    originals: impl Iterator<Item = (&'t Term, Normal)>,
    budget: &mut Budget,
) -> Result<Term, Limit> {
    let anywhere = BinderVisit::default();
    let mut known: FxHashMap<_, _> =
        originals.map(|(term, node)| ((node, anywhere), term.clone())).collect();
    let (mut tasks, mut results) = (vec![Todo::Read(root)], Vec::<Term>::new());
    let (mut binder_depths, mut depth) = (FxHashMap::default(), 0);
    let (mut visit, mut visits) = (anywhere, 0);
    while let Some(task) = tasks.pop() {
        let mut part = || results.pop().expect("a node's parts are read before it");
        let term = match task {
            Todo::Read(node) => {
                budget.visit()?;
                if graph.nodes.is_shared(node) {
                    let place =
                        if graph.nodes[node].loose == Variables::NONE { anywhere } else { visit };
                    if let Some(term) = known.get(&(node, place)) {
                        results.push(term.clone());
                        continue;
                    }
                    tasks.push(Todo::Remember(node, place));
                }
                budget.build(1)?;
                match graph.nodes[node].kind {
                    NormalKind::Bound(variable) => {
                        Term::bound(depth - 1 - binder_depths[&variable])
                    }
                    NormalKind::Free(name) => Term::free(name),
                    NormalKind::Lam(binder, body) => {
                        let shadowed = binder_depths.insert(binder.variable, depth);
                        tasks.extend([Todo::Abstract(binder, shadowed, visit), Todo::Read(body)]);
                        (depth, visits) = (depth + 1, visits + 1);
                        visit = BinderVisit(visits);
                        continue;
                    }
                    NormalKind::App(function, argument) => {
                        tasks.extend([Todo::Apply, Todo::Read(argument), Todo::Read(function)]);
                        continue;
                    }
                }
            }
            Todo::Abstract(binder, shadowed, outer) => {
                binder_depths.extend(shadowed.map(|depth| (binder.variable, depth)));
                (depth, visit) = (depth - 1, outer);
                Term::with_origin(binder.origin, Kind::Lam(binder.name, part()))
            }
            Todo::Apply => {
                let (argument, function) = (part(), part());
                Term::app(function, argument)
            }
            Todo::Remember(node, place) => known.entry((node, place)).or_insert(part()).clone(),
        };
        results.push(term);
    }
    Ok(results.pop().expect("the root has been read"))
}
