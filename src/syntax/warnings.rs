//! Names that are read as written but were probably meant otherwise.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::letters::{letters, looks_like_letters};
use super::{Diagnostic, Remedy, Scope, Span};
use crate::term::Name;

/// The first suspect use of each name.
#[derive(Default)]
pub(super) struct Suspects {
    uses: IndexMap<(Name, Suspicion), Span, FxBuildHasher>,
    /// The latest free variables, with their offsets.
    recent: VecDeque<(Name, usize)>,
    /// The latest binders whose bodies have been read, with their offsets.
    recent_binders: VecDeque<(Name, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Suspicion {
    InItsOwnDefinition,
    FromPrelude,
    /// Free, and each of its letters is a bound variable or a definition.
    Glued,
    /// Free, and a bound variable differs from it only in the kind of prime.
    OtherPrime,
    Free,
    /// A binder that looks like several.
    GluedBinder,
    /// `\lambdax`
    GluedToLambda,
    /// A word that was read as its letters.
    Cut,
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
        let is_known = |letter: &str| {
            let letter = Name::new(letter);
            is_bound(letter) || scope.lookup(letter).is_some()
        };
        let is_bound_with =
            |old, new| spelling.contains(old) && is_bound(Name::new(&spelling.replace(old, new)));
        let suspicion = if defining == Some(name) {
            Suspicion::InItsOwnDefinition
        } else if scope.lookup(name).is_some() {
            Suspicion::FromPrelude
        } else if could_be_glued(name) && letters(spelling).into_iter().all(is_known) {
            Suspicion::Glued
        } else if is_bound_with('′', "'") || is_bound_with('\'', "′") {
            Suspicion::OtherPrime
        } else {
            Suspicion::Free
        };
        if suspicion != Suspicion::FromPrelude {
            self.recent.truncate(RECENT - 1);
            self.recent.push_front((name, span.start));
        }
        self.uses.entry((name, suspicion)).or_insert(span);
    }

    /// Notes a `λ` whose body was just read.
    pub fn binder(&mut self, binder: Name, is_used: bool, span: Span) {
        let spelling = binder.as_str();
        if spelling.starts_with("lambda") && spelling != "lambda" && !is_used {
            self.uses.entry((binder, Suspicion::GluedToLambda)).or_insert(span.clone());
        } else if could_be_glued(binder) {
            let own = letters(spelling);
            let holds_its_letters = |names: &VecDeque<(Name, usize)>| {
                names.iter().any(|&(name, at)| {
                    at > span.start && letters(name.as_str()).iter().all(|part| own.contains(part))
                })
            };
            let has_free_letters =
                holds_its_letters(&self.recent) && !(is_used && could_be_word(binder));
            // Whoever writes `λab.ab (λa.λb.a)` knows the difference.
            let is_meant = is_used && holds_its_letters(&self.recent_binders);
            if has_free_letters || looks_like_letters(spelling) && !is_meant {
                self.uses.entry((binder, Suspicion::GluedBinder)).or_insert(span.clone());
            }
        }
        self.recent_binders.truncate(RECENT - 1);
        self.recent_binders.push_front((binder, span.start));
    }

    pub fn cut_into_letters(&mut self, word: Name, span: Span) {
        self.uses.entry((word, Suspicion::Cut)).or_insert(span);
    }

    pub fn adopt(&mut self, other: Self) {
        for (suspect, span) in other.uses {
            self.uses.entry(suspect).or_insert(span);
        }
    }

    pub fn forget(&mut self, names: &FxHashSet<Name>, from: usize) {
        if !names.is_empty() {
            self.uses.retain(|(name, _), span| span.start < from || !names.contains(name));
        }
    }

    /// `scope` holds all the definitions that were read.
    pub fn warnings(&self, scope: &Scope) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = (self.uses.iter())
            .filter(|((name, suspicion), _)| {
                *suspicion != Suspicion::Free || !self.uses.contains_key(&(*name, Suspicion::Glued))
            })
            .filter_map(|(&(name, suspicion), span)| {
                let warning = Diagnostic::warning(span.clone(), message(name, suspicion, scope)?);
                Some(Diagnostic { remedy: remedy(name, suspicion, scope), ..warning })
            })
            .collect();
        warnings.sort_by_key(|warning| warning.span.as_ref().map(|span| span.start));
        warnings
    }
}

fn remedy(name: Name, suspicion: Suspicion, scope: &Scope) -> Option<Remedy> {
    let starts_with_combinator = || {
        let letters = letters(name.as_str());
        let rest = name.as_str().strip_prefix(letters[0]).unwrap_or_default();
        scope.lookup(Name::new(letters[0])).is_some()
            && (letters.len() == 2 || looks_like_letters(rest))
    };
    let wants_letters = match suspicion {
        Suspicion::Glued | Suspicion::GluedBinder => true,
        Suspicion::Free => looks_like_letters(name.as_str()) || starts_with_combinator(),
        _ => false,
    };
    (wants_letters && !scope.is_users(name)).then_some(Remedy::Letters)
}

fn message(name: Name, suspicion: Suspicion, scope: &Scope) -> Option<String> {
    let prelude = scope.prelude_definitions().iter().map(|definition| definition.name);
    let reading = || match prelude.clone().any(|known| known == name) {
        true => "the prelude's",
        false => "a free variable",
    };
    let spaced = || letters(name.as_str()).join(" ");
    Some(match suspicion {
        Suspicion::GluedBinder => {
            format!(
                "`{name}` is one name, so this λ binds one variable; write `λ{}.` for several",
                spaced()
            )
        }
        Suspicion::GluedToLambda => {
            format!("this binds the name `{name}`; in LaTeX, `\\lambda` needs a space after it")
        }
        Suspicion::Cut => {
            let (word, mut defined) = (name.as_str(), scope.in_force().take(1000));
            let alike = defined.find(|definition| {
                let known = definition.name.as_str();
                letters(known).len() > 2
                    && (word.contains(known) || word.eq_ignore_ascii_case(known))
                    || known == word
            })?;
            format!(
                "`{name}` is read as `{}`, and not with the definition `{}`",
                spaced(),
                alike.name
            )
        }
        Suspicion::InItsOwnDefinition => format!(
            "a definition does not see itself, so this `{name}` is {}; recursion needs `Y` or `Z`",
            reading()
        ),
        _ if scope.is_users(name) => {
            format!("`{name}` is defined only further down, so here it is {}", reading())
        }
        Suspicion::Glued => {
            format!("`{name}` is one name, and free; write `{}` for an application", spaced())
        }
        Suspicion::OtherPrime => {
            format!("`{name}` is free: its binder is written with the other prime (' or ′)")
        }
        Suspicion::Free if stem_letters(name) >= 2 => {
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
        Suspicion::Free | Suspicion::FromPrelude => return None,
    })
}

/// The letters of a name before any subscript: `x1`, `x_i` and `xᵢ` have one.
fn stem_letters(name: Name) -> usize {
    let stem = name.as_str().trim_start_matches('_').split('_').next().unwrap_or_default();
    stem.chars().filter(|&c| c.is_alphabetic() && !pest::unicode::MODIFIER_LETTER(c)).count()
}

/// `list`, `acc` and `xs` are meant as they stand, even beside a free `t`, `a` or `x`.
fn could_be_word(name: Name) -> bool {
    let spelling = name.as_str();
    let repeats = spelling.chars().any(|letter| spelling.matches(letter).count() > 1);
    stem_letters(name) > 3 || repeats || spelling.ends_with('s')
}

fn could_be_glued(name: Name) -> bool {
    let spelling = name.as_str();
    spelling.chars().nth(1).is_some()
        && !spelling.contains('?')
        && (!spelling.contains('_') || looks_like_letters(spelling))
        && (2..=MAX_GLUED).contains(&letters(spelling).len())
}
