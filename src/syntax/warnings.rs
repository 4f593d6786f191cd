//! Names that are read as written but were probably meant otherwise.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Diagnostic, Scope, Span};
use crate::term::Name;

/// The first suspect use of each name.
#[derive(Default)]
pub(super) struct Suspects {
    uses: IndexMap<(Name, Doubt), Span, FxBuildHasher>,
    /// The latest free variables, with their offsets.
    recent: VecDeque<(Name, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Doubt {
    InItsOwnDefinition,
    FromPrelude,
    /// Free, and each of its letters is a bound variable or a definition.
    Glued,
    /// Free, and a bound variable differs from it only in the kind of prime.
    OtherPrime,
    Free,
    /// A binder whose letters occur free in its body.
    GluedBinder,
}

/// Longer names are words, not variables written without spaces.
const MAX_GLUED: usize = 8;
const RECENT: usize = 16;

impl Suspects {
    /// Notes a name that is neither bound nor defined by the user.
    pub fn undefined(
        &mut self,
        name: Name,
        span: Span,
        defining: Option<Name>,
        scope: &Scope,
        is_bound: impl Fn(Name) -> bool,
    ) {
        let spelling = name.as_str();
        let is_known = |letter: char| {
            let letter = Name::new(letter.encode_utf8(&mut [0; 4]));
            is_bound(letter) || scope.lookup(letter).is_some()
        };
        let is_bound_with =
            |old, new| spelling.contains(old) && is_bound(Name::new(&spelling.replace(old, new)));
        let doubt = match () {
            () if defining == Some(name) => Doubt::InItsOwnDefinition,
            () if scope.lookup(name).is_some() => Doubt::FromPrelude,
            () if could_be_glued(name) && spelling.chars().all(is_known) => Doubt::Glued,
            () if is_bound_with('′', "'") || is_bound_with('\'', "′") => Doubt::OtherPrime,
            () => Doubt::Free,
        };
        if doubt != Doubt::FromPrelude {
            self.recent.truncate(RECENT - 1);
            self.recent.push_front((name, span.start));
        }
        self.uses.entry((name, doubt)).or_insert(span);
    }

    /// Notes a `λ` whose body was just read.
    pub fn binder(&mut self, binder: Name, is_used: bool, span: Span) {
        let is_part = |name: Name| name.as_str().chars().all(|c| binder.as_str().contains(c));
        if could_be_glued(binder)
            && !(is_used && could_be_word(binder))
            && self.recent.iter().any(|&(name, at)| at > span.start && is_part(name))
        {
            self.uses.entry((binder, Doubt::GluedBinder)).or_insert(span);
        }
    }

    pub fn adopt(&mut self, other: Self) {
        for (suspect, span) in other.uses {
            self.uses.entry(suspect).or_insert(span);
        }
    }

    pub fn excuse(&mut self, names: &FxHashSet<Name>, from: usize) {
        if !names.is_empty() {
            self.uses.retain(|(name, _), span| span.start < from || !names.contains(name));
        }
    }

    /// `scope` holds all the definitions that were read.
    pub fn warnings(&self, scope: &Scope) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = (self.uses.iter())
            .filter(|((name, doubt), _)| {
                *doubt != Doubt::Free || !self.uses.contains_key(&(*name, Doubt::Glued))
            })
            .filter_map(|(&(name, doubt), span)| {
                Some(Diagnostic::warning(span.clone(), message(name, doubt, scope)?))
            })
            .collect();
        warnings.sort_by_key(|warning| warning.span.as_ref().map(|span| span.start));
        warnings
    }
}

fn message(name: Name, doubt: Doubt, scope: &Scope) -> Option<String> {
    let prelude = scope.prelude_definitions().iter().map(|definition| definition.name);
    let reading = || match prelude.clone().any(|known| known == name) {
        true => "the prelude's",
        false => "a free variable",
    };
    let spaced = || name.as_str().chars().map(String::from).collect::<Vec<_>>().join(" ");
    Some(match doubt {
        Doubt::GluedBinder => {
            format!(
                "`{name}` is one name, so its letters are free in the body; write `λ{}.`",
                spaced()
            )
        }
        Doubt::InItsOwnDefinition => format!(
            "a definition does not see itself, so this `{name}` is {}; recursion needs `Y` or `Z`",
            reading()
        ),
        _ if scope.is_users(name) => {
            format!("`{name}` is defined only further down, so here it is {}", reading())
        }
        Doubt::Glued => {
            format!("`{name}` is one name, and free; write `{}` for an application", spaced())
        }
        Doubt::OtherPrime => {
            format!("`{name}` is free: its binder is written with the other prime (' or ′)")
        }
        Doubt::Free if letters(name) >= 2 => {
            let users =
                scope.definitions().iter().rev().take(1000).map(|definition| definition.name);
            let alike = |known: &Name| known.as_str().eq_ignore_ascii_case(name.as_str());
            let hint = match (users.into_iter().find(alike), prelude.clone().find(alike)) {
                (Some(known), _) => format!("; there is a definition of `{known}`"),
                (None, Some(known)) => format!("; the prelude has `{known}`"),
                (None, None) => String::new(),
            };
            format!("`{name}` is not defined, so it is a free variable{hint}")
        }
        Doubt::Free | Doubt::FromPrelude => return None,
    })
}

/// The letters of a name before any subscript: `x1`, `x_i` and `xᵢ` have one.
fn letters(name: Name) -> usize {
    let stem = name.as_str().trim_start_matches('_').split('_').next().unwrap_or_default();
    stem.chars().filter(|&c| c.is_alphabetic() && !pest::unicode::MODIFIER_LETTER(c)).count()
}

/// `list`, `acc` and `xs` are meant as they stand, even beside a free `t`, `a` or `x`.
fn could_be_word(name: Name) -> bool {
    let spelling = name.as_str();
    let repeats = spelling.chars().any(|letter| spelling.matches(letter).count() > 1);
    letters(name) > 3 || repeats || spelling.ends_with('s')
}

fn could_be_glued(name: Name) -> bool {
    let length = name.as_str().chars().count();
    (2..=MAX_GLUED).contains(&length) && letters(name) == length
}
