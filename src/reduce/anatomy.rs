//! The parts of one redex: what its rule's letters stand for, what it consumes, and what stands around it.

use super::Redex;
use super::calculi::theory::Turn;
use crate::term::{Index, Kind, Origin, Path, Position, Side, Term};

/// The search for a variable's occurrences looks at no more nodes than this.
const MOST_VISITS: usize = 20_000;

/// The variables that a step replaces.
#[derive(Clone, Debug, Default)]
pub(crate) struct Occurrences {
    /// In order.
    pub positions: Vec<Position>,
    /// Whether there may be more.
    pub is_cut: bool,
}

impl Redex {
    /// That of the `λ`, the substitution or the `der` which it consumes.
    pub fn origin(&self, term: &Term) -> Origin {
        self.abstraction(term).map_or(term.at(&self.path), |(_, abstraction)| abstraction).origin()
    }

    /// The redex with as many further arguments as its function is written to take.
    pub fn with_its_arguments(&self, term: &Term) -> Path {
        let mut path = self.path.clone();
        let parents: Vec<_> = term.along(&self.path).collect();
        let mut function = self.abstraction(term).map(|(_, abstraction)| abstraction);
        for (parent, side) in parents.into_iter().rev() {
            function = function.and_then(|function| Some(function.child(Side::First)?.peel().1));
            match (function.map(Term::kind), parent.kind(), side) {
                (Some(Kind::Lam(..)), Kind::App(..), Side::First) => path.pop(),
                _ => break,
            };
        }
        path
    }

    /// The way to the redex with at most so many of the arguments that it is applied to.
    pub fn with_arguments_up_to(&self, most: usize, term: &Term) -> Path {
        let parents: Vec<_> = term.along(&self.path).collect();
        let is_applied = |(parent, side): &&(&Term, Side)| {
            matches!((parent.kind(), side), (Kind::App(..), Side::First))
        };
        self.path[..parents.len() - parents.iter().rev().take(most).take_while(is_applied).count()]
            .into()
    }

    /// The redex cut out of `term`, under a `λ` for each binder above it.
    pub fn under_binders_alone(&self, term: &Term) -> (Term, Self) {
        let binders = term.binders_along(&self.path);
        let part = term.at(&self.path).clone();
        let closed = binders.iter().rfold(part, |body, &name| Term::lam(name, body));
        (closed, Self { path: vec![Side::First; binders.len()], rule: self.rule })
    }

    /// The child that holds the constructor which the rule consumes, under a list `L`.
    pub fn main_side(&self) -> Option<Side> {
        self.rule.statement().main
    }

    /// Each letter but `L`, with the path to its term from the root of `term`.
    pub fn letters(&self, term: &Term) -> Vec<(&'static str, Path)> {
        let redex = term.at(&self.path);
        let path_of = |turns: &[Turn]| {
            let mut path = Path::new();
            for turn in turns {
                match turn {
                    Turn::First => path.push(Side::First),
                    Turn::Second => path.push(Side::Second),
                    Turn::ThroughList => {
                        let (list, _) = redex.at(&path).peel();
                        path.extend(list.iter().map(|_| Side::First));
                    }
                }
            }
            [&self.path[..], &path].concat()
        };
        self.rule
            .statement()
            .letters
            .iter()
            .map(|(letter, turns)| (*letter, path_of(turns)))
            .collect()
    }

    /// The path to `L⟨…⟩`, if the rule acts through a list.
    pub fn list_path(&self) -> Option<Path> {
        let has_list = self.rule.statement().schema.contains("L⟨");
        if has_list { Some([&self.path[..], &[self.main_side()?]].concat()) } else { None }
    }

    /// `None` if the rule substitutes nothing.
    pub fn occurrences(&self, term: &Term) -> Option<Occurrences> {
        if !self.rule.statement().substitutes {
            return None;
        }
        let (body, start) = term.locate(&self.letters(term)[0].1);
        let (mut positions, mut pending) = (Vec::new(), vec![(body, start, 0)]);
        for _ in 0..MOST_VISITS {
            let Some((part, position, binders)) = pending.pop() else { break };
            if matches!(part.kind(), Kind::Bound(Index(index)) if *index == binders) {
                positions.push(position);
            }
            for side in [Side::Second, Side::First] {
                let binders = binders + side.binders_under(part.kind());
                let child = part.child(side).filter(|child| child.loose() > binders);
                pending.extend(child.map(|child| (child, position.of_child(part, side), binders)));
            }
        }
        Some(Occurrences { positions, is_cut: !pending.is_empty() })
    }
}
