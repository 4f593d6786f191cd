//! Renames the binders that would capture, and no others.
//!
//! One pass finds them: a name that is used must be the innermost of its spelling, so any binder
//! of that spelling in between is renamed. With indices, that leaves the binder's body as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use crate::term::{Address, Index, Kind, Name, Side, Term};

/// How much of a term will be shown. The rest keeps its names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    pub nodes: usize,
    pub depth: u32,
}

impl Reach {
    pub const ALL: Self = Self::nodes(usize::MAX);

    /// Enough for a short part from anywhere in a term that anybody reads.
    pub const EXCERPT: Self = Self::nodes(1 << 20);

    pub const fn nodes(nodes: usize) -> Self {
        Self { nodes, depth: u32::MAX }
    }

    /// Whether a part has nothing but bound variables, as a numeral's body has, and is shown whole.
    fn covers_nameless(self, part: &Term, depth: u32, nodes_left: usize) -> bool {
        !part.has_names()
            && part.nodes() > 1
            && part.nodes() as usize <= nodes_left
            && depth.saturating_add(part.nodes()) <= self.depth
    }
}

struct NamedBinder {
    name: Name,
    captures: bool,
}

/// The binders with one name.
#[derive(Default)]
struct Namesakes {
    /// The levels of those in scope that still keep the name.
    keeping: Vec<usize>,
    in_scope: usize,
}

enum Todo<'t> {
    Enter(&'t Term, u32),
    /// The first child is done; the binder's scope ends.
    Unbind,
    Leave(&'t Term),
}

struct TermNamer<'t> {
    root: &'t Term,
    reach: Reach,
    binders: Vec<NamedBinder>,
    namesakes: FxHashMap<Name, Namesakes>,
    /// For each binder whose scope has ended but whose node is unfinished, its new name.
    verdicts: Vec<Option<Name>>,
    /// The new name for a binder, by its name and the number of namesakes around it.
    fresh: FxHashMap<(Name, usize), Name>,
    taken: Option<FxHashSet<Name>>,
    next_suffix: FxHashMap<&'static str, usize>,
    /// Copies of a shared node stay shared.
    rebuilt: FxHashMap<Address, Term>,
    inside_aliases: FxHashMap<(Address, bool), Vec<Name>>,
    /// Only a binder with a definition's name can hide one, and looking for those is slow in a long chain.
    has_defined_binder: bool,
}

impl Printer<'_> {
    /// An α-equal term whose binders' names can be printed as they are, also in its subterms. The
    /// parts that are recognised have their names.
    pub fn name_apart(&self, root: &Term, reach: Reach) -> Term {
        let mut naming = TermNamer::new(root, reach);
        let mut visits_left = reach.nodes;
        // `None` stands for a subterm that is unchanged.
        let mut results: Vec<Option<Term>> = Vec::new();
        let mut tasks = vec![Todo::Enter(root, 0)];
        while let Some(task) = tasks.pop() {
            match task {
                Todo::Enter(term, depth) if reach.covers_nameless(term, depth, visits_left) => {
                    visits_left -= term.nodes() as usize;
                    naming.enter_nameless(term, self);
                    results.push(None);
                }
                Todo::Enter(term, depth) => {
                    let is_shown = visits_left > 0 && depth <= reach.depth;
                    visits_left = visits_left.saturating_sub(1);
                    if is_shown && let Some(known) = self.recognised(term, depth == 0) {
                        naming.enter(&known, self);
                        results.push(Some(known));
                        continue;
                    }
                    let Some(first) = is_shown.then(|| naming.enter(term, self)).flatten() else {
                        results.push(None);
                        continue;
                    };
                    tasks.push(Todo::Leave(term));
                    tasks.extend(
                        term.child(Side::Second).map(|second| Todo::Enter(second, depth + 1)),
                    );
                    tasks.extend(term.binder().map(|_| Todo::Unbind));
                    tasks.push(Todo::Enter(first, depth + 1));
                }
                Todo::Unbind => naming.unbind(self),
                Todo::Leave(term) => {
                    let second = term.child(Side::Second).and_then(|_| results.pop().flatten());
                    let first = results.pop().flatten();
                    results.push(naming.leave(term, first, second));
                }
            }
        }
        results.pop().flatten().unwrap_or_else(|| root.clone())
    }
}

impl<'t> TermNamer<'t> {
    fn new(root: &'t Term, reach: Reach) -> Self {
        let (binders, namesakes, verdicts, fresh) = Default::default();
        let (taken, next_suffix, rebuilt, inside_aliases) = Default::default();
        Self {
            root,
            reach,
            binders,
            namesakes,
            verdicts,
            fresh,
            taken,
            next_suffix,
            rebuilt,
            inside_aliases,
            has_defined_binder: false,
        }
    }

    /// Notes the node, and returns its first child if the pass goes on into it.
    fn enter<'e>(&mut self, term: &'e Term, printer: &Printer) -> Option<&'e Term> {
        if term.alias().is_some() && (!printer.folds() || printer.alias_of(term).is_some()) {
            printer.alias_of(term).into_iter().for_each(|shown| self.use_name(shown, None));
            self.use_names_inside(term);
            return None;
        }
        match term.kind() {
            Kind::Free(name) => self.use_name(*name, None),
            Kind::Bound(Index(index)) => {
                let level = self.binders.len().checked_sub(*index as usize + 1)?;
                if !self.binders[level].captures {
                    self.use_name(self.binders[level].name, Some(level));
                }
            }
            Kind::Lam(name, _) | Kind::Sub(name, ..) => {
                self.has_defined_binder |= printer.knows(*name);
                let namesakes = self.namesakes.entry(*name).or_default();
                namesakes.keeping.push(self.binders.len());
                namesakes.in_scope += 1;
                self.binders.push(NamedBinder { name: *name, captures: false });
            }
            _ => {}
        }
        term.child(Side::First)
    }

    /// Nothing in such a part is renamed, so only its variables are noted, which is much quicker.
    fn enter_nameless(&mut self, part: &Term, printer: &Printer) {
        let (mut pending, mut last) = (vec![part], None);
        while let Some(term) = pending.pop() {
            for child in term.children() {
                match child.kind() {
                    Kind::Bound(index) if last.replace(*index) == Some(*index) => {}
                    Kind::Bound(_) => _ = self.enter(child, printer),
                    _ => pending.push(child),
                }
            }
        }
    }

    fn use_names_inside(&mut self, alias: &Term) {
        if self.binders.is_empty() || alias.alias().is_some_and(Name::is_numeral) {
            return;
        }
        let key = (alias.address(), self.has_defined_binder);
        let names = self.inside_aliases.remove(&key).unwrap_or_else(|| {
            let aliases = if self.has_defined_binder { alias.aliases() } else { Vec::new() };
            [alias.free_names(), aliases].concat()
        });
        names.iter().for_each(|name| self.use_name(*name, None));
        self.inside_aliases.insert(key, names);
    }

    /// Marks the binders that stand between a use of `name` and the level that it refers to.
    fn use_name(&mut self, name: Name, level: Option<usize>) {
        let Some(namesakes) = self.namesakes.get_mut(&name) else { return };
        while let Some(inner) = namesakes.keeping.pop_if(|inner| Some(*inner) > level) {
            self.binders[inner].captures = true;
        }
    }

    fn unbind(&mut self, printer: &Printer) {
        let Some(NamedBinder { name, captures }) = self.binders.pop() else { return };
        let namesakes = self.namesakes.entry(name).or_default();
        namesakes.keeping.pop_if(|_| !captures);
        namesakes.in_scope -= 1;
        let around = namesakes.in_scope;
        let verdict = captures.then(|| self.fresh_name(name, around, printer));
        self.verdicts.push(verdict);
    }

    fn fresh_name(&mut self, old: Name, around: usize, printer: &Printer) -> Name {
        let taken = self.taken.get_or_insert_with(|| names_within(self.root, self.reach));
        *self.fresh.entry((old, around)).or_insert_with(|| {
            let stem = old.as_str().trim_end_matches(|c: char| c.is_numeric() || "'′?".contains(c));
            let stem = if stem.is_empty() { "x" } else { stem };
            let suffix = self.next_suffix.entry(stem).or_default();
            loop {
                *suffix += 1;
                let name = Name::new(&format!("{stem}{suffix}"));
                if taken.insert(name) && !printer.defines(name) {
                    return name;
                }
            }
        })
    }

    fn leave(&mut self, term: &Term, first: Option<Term>, second: Option<Term>) -> Option<Term> {
        let name = term.binder().and_then(|_| self.verdicts.pop().flatten());
        if name.is_none() && first.is_none() && second.is_none() {
            return None;
        }
        let first = first.or_else(|| term.child(Side::First).cloned())?;
        let second = second.or_else(|| term.child(Side::Second).cloned());
        let new = match (name, second) {
            (Some(name), None) => Term::with_origin(term.origin(), Kind::Lam(name, first)),
            (Some(name), Some(argument)) => Term::sub(name, first, argument),
            (None, second) => term.with_children(first, second),
        };
        let known = self.rebuilt.entry(term.address()).or_insert_with(|| new.clone());
        if known.binder() != new.binder()
            || !known.children().zip(new.children()).all(|(a, b)| a.is(b))
        {
            *known = new;
        }
        Some(known.clone())
    }
}

/// Every name that the part of a term which is shown could hold.
fn names_within(root: &Term, reach: Reach) -> FxHashSet<Name> {
    let (mut names, mut seen) = (FxHashSet::default(), FxHashSet::default());
    let (mut pending, mut visits_left) = (vec![(root, 0)], reach.nodes);
    while let Some((term, depth)) = pending.pop()
        && visits_left > 0
    {
        if reach.covers_nameless(term, depth, visits_left) {
            visits_left -= term.nodes() as usize;
            continue;
        }
        visits_left -= 1;
        if let Some(alias) = term.alias() {
            if seen.insert(term.address()) {
                names.extend(term.free_names().into_iter().chain(term.aliases()));
                names.extend(term.subterms(|_| !alias.is_numeral()).filter_map(Term::binder));
            }
        } else if let Kind::Free(name) = term.kind() {
            names.insert(*name);
        } else if depth <= reach.depth {
            names.extend(term.binder());
            pending.extend(term.children().rev().map(|child| (child, depth + 1)));
        }
    }
    names
}
