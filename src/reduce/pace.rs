//! Steps of three sizes. The larger ones are made of the calculus's own, and change no count.
//!
//! ```text
//!   step   Fact 3 →dB · →s · →dB · →s IsZero 3 1 (…) →dB · →s · … Fact (Pred 3) …
//!   β      Fact 3 ───→β─── · ───→β─── IsZero 3 1 (…) ───→β─── · … Fact (Pred 3) …
//!   call   Fact 3 ──────────────────────────→*─────────────────── Fact (Pred 3) …
//! ```

use super::{Arrow, Run, Sequence};
use super::{Redex, Reduction};
use crate::term::{Path, Position, Side, Term};

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    strum::EnumString,
    strum::VariantNames,
    serde::Serialize,
    serde::Deserialize,
)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Pace {
    #[default]
    Step,
    /// A `dB` and the step that fires its substitution, if that can fire at once.
    Beta,
    /// Up to the next call of a definition of the user's.
    Call,
}

/// What a step is to the larger ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum StepRole {
    #[default]
    Plain,
    Call,
    /// It fires the substitution that the step before it made.
    EndsBeta,
}

impl Pace {
    /// Whether the term before such a step is shown.
    pub fn stops_before(self, next: StepRole) -> bool {
        match self {
            Self::Step => true,
            Self::Beta => next != StepRole::EndsBeta,
            Self::Call => next == StepRole::Call,
        }
    }

    /// The steps, with those between two stops taken together.
    pub fn fold(
        self,
        start: &Term,
        steps: impl Iterator<Item = (Arrow, StepRole, Term)>,
    ) -> Sequence<(Arrow, Term)> {
        let mut folded = Sequence::of(start, []);
        for (arrow, part, term) in steps {
            if !self.stops_before(part) {
                folded.steps.pop();
            }
            let arrow = match self {
                Self::Beta if part == StepRole::EndsBeta => Arrow::Beta,
                Self::Step | Self::Beta => arrow,
                Self::Call => Arrow::Many,
            };
            folded.steps.push((arrow, term));
        }
        folded
    }
}

impl Redex {
    /// The abstraction that it consumes, with the length of the list around that.
    pub(super) fn abstraction<'t>(&self, term: &'t Term) -> Option<(usize, &'t Term)> {
        if self.rule.cost().b == 0 {
            return None;
        }
        let (list, abstraction) = term.at(&self.path).child(Side::First)?.peel();
        abstraction.binder().map(|_| (list.len(), abstraction))
    }

    /// Where the substitution that it makes will stand.
    pub fn substitution(&self, term: &Term) -> Option<Path> {
        if !self.rule.statement().makes_a_substitution {
            return None;
        }
        let (list, _) = self.abstraction(term)?;
        Some([&self.path[..], &vec![Side::First; list]].concat())
    }

    /// `made` is the substitution of the step before.
    pub fn part(&self, term: &Term, made: Option<&Path>) -> StepRole {
        match self.abstraction(term) {
            Some((_, abstraction)) if abstraction.origin().is_entry() => StepRole::Call,
            None if made == Some(&self.path) && self.rule.statement().substitutes() => {
                StepRole::EndsBeta
            }
            _ => StepRole::Plain,
        }
    }
}

impl Reduction {
    /// The redex that carries out the substitution at a path, if there is one.
    pub fn redex_at(self, term: &Term, path: Path) -> Option<Redex> {
        if let Some(found) = self.search(term) {
            let position = term.locate(&path).1;
            let mut here = found.redexes.iter().filter(|one| one.position == position);
            return here
                .find(|one| self.calculus.step_rule(one.rule).statement().substitutes())
                .map(|one| self.found_redex(term, one));
        }
        let rule = self.rules_at(term.at(&path)).next()?;
        Some(Redex::new(path, rule))
    }
}

impl Run {
    /// Each term but the last, with the position of the redex that is fired in it.
    pub fn fired_redexes(&self, reduction: Reduction) -> impl Iterator<Item = (Term, Position)> {
        self.terms().zip(&self.steps).filter_map(move |(before, step)| {
            let redex = reduction.redexes(before).nth(step.redex.0 - 1)?;
            Some((before.clone(), before.locate(&redex.path).1))
        })
    }

    pub fn at_pace(&self, pace: Pace, reduction: Reduction) -> Sequence<(Arrow, Term)> {
        let mut made = None;
        let steps = self.terms().zip(&self.steps).map(|(before, step)| {
            let redex = (pace != Pace::Step)
                .then(|| reduction.redexes(before).nth(step.redex.0 - 1))
                .flatten();
            let part =
                redex.as_ref().map_or(StepRole::Plain, |redex| redex.part(before, made.as_ref()));
            made = redex.and_then(|redex| redex.substitution(before));
            (Arrow::Rule(step.rule), part, step.term.clone())
        });
        pace.fold(&self.start, steps)
    }
}
