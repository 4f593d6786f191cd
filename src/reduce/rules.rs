//! The rewrite rules of the four calculi, as the paper prints them.

use serde::{Deserialize, Serialize};

use crate::limits::{Budget, Limit};
use crate::term::{Calculus, Index, Kind, Patterns, Region, Shape, Term};

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub(crate) enum StepRule {
    #[serde(rename = "dB")]
    #[strum(serialize = "dB")]
    Db,
    #[serde(rename = "s!")]
    #[strum(serialize = "s!")]
    SBang,
    #[serde(rename = "d!")]
    #[strum(serialize = "d!")]
    DBang,
    S,
    Sv,
    Beta,
    Der,
    Sigma1,
    Sigma2,
}

/// How many steps a reduction takes, of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The multiplicative steps: `dB`.
    pub b: u128,
    /// The exponential steps: all the others.
    pub e: u128,
}

impl Counts {
    pub(crate) const fn new(b: u128, e: u128) -> Self {
        Self { b, e }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Result<Self, Limit> {
        match (self.b.checked_add(other.b), self.e.checked_add(other.e)) {
            (Some(b), Some(e)) => Ok(Self { b, e }),
            _ => Err(Limit::Counters),
        }
    }

    /// The counts of steps that were taken one by one, and so cannot overflow.
    pub(crate) fn of(rules: impl IntoIterator<Item = StepRule>) -> Self {
        rules
            .into_iter()
            .map(StepRule::cost)
            .fold(Self::default(), |sum, cost| Self::new(sum.b + cost.b, sum.e + cost.e))
    }
}

impl std::fmt::Display for Counts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("({},{})", self.b, self.e))
    }
}

impl StepRule {
    /// A calculus's rules, in the order in which two redexes at one position are listed.
    pub fn of(calculus: Calculus) -> &'static [Self] {
        match calculus {
            Calculus::Bang => &[Self::Db, Self::SBang, Self::DBang],
            Calculus::Cbn => &[Self::Db, Self::S],
            Calculus::Cbv => &[Self::Db, Self::Sv],
            Calculus::Bang2016 => &[Self::Beta, Self::Der, Self::Sigma1, Self::Sigma2],
        }
    }

    pub fn cost(self) -> Counts {
        if self == Self::Db { Counts::new(1, 0) } else { Counts::new(0, 1) }
    }

    pub fn schema(self) -> &'static str {
        match self {
            Self::Db => "L⟨λx.t⟩ u → L⟨t[x\\u]⟩",
            Self::SBang => "t[x\\L⟨!u⟩] → L⟨t{x\\u}⟩",
            Self::DBang => "der L⟨!t⟩ → L⟨t⟩",
            Self::S => "t[x\\u] → t{x\\u}",
            Self::Sv => "t[x\\L⟨v⟩] → L⟨t{x\\v}⟩",
            Self::Beta => "(λx.t) V → t{x\\V}",
            Self::Der => "der !t → t",
            Self::Sigma1 => "(λx.s) r u → (λx.s u) r",
            Self::Sigma2 => "(λy.λx.s) r → λx.(λy.s) r",
        }
    }

    /// Whether the term, at its root, is this rule's left-hand side.
    pub fn matches(self, term: &Term) -> bool {
        let is_lam = |term: &Term| term.shape() == Shape::Lam;
        match (self, term.kind()) {
            (Self::Db, Kind::App(function, _)) => is_lam(function),
            (Self::S, Kind::Sub(..)) => true,
            (Self::SBang, Kind::Sub(_, _, argument)) => argument.shape() == Shape::Bang,
            (Self::Sv, Kind::Sub(_, _, argument)) => {
                matches!(argument.shape(), Shape::Variable | Shape::Lam)
            }
            (Self::DBang | Self::Der, Kind::Der(body)) => body.shape() == Shape::Bang,
            (Self::Beta, Kind::App(function, argument)) => {
                is_lam(function) && matches!(argument.shape(), Shape::Variable | Shape::Bang)
            }
            (Self::Sigma1, Kind::App(function, _)) => {
                matches!(function.kind(), Kind::App(inner, _) if is_lam(inner))
            }
            (Self::Sigma2, Kind::App(function, _)) => {
                matches!(function.kind(), Kind::Lam(_, body) if is_lam(body))
            }
            _ => false,
        }
    }

    /// The right-hand side, for a term that [`StepRule::matches`].
    pub(super) fn contract(self, redex: &Term, budget: &mut Budget) -> Result<Term, Limit> {
        let (list, core) = match (self, redex.kind()) {
            (Self::S, Kind::Sub(_, body, argument)) => return body.substitute(argument, 0, budget),
            (_, Kind::App(main, _) | Kind::Der(main) | Kind::Sub(_, _, main)) => main.peel(),
            _ => unreachable!("only an elimination or a substitution is a redex"),
        };
        budget.build(list.len() + 1)?;
        budget.spend(list.len() as u64 * 16)?;
        // What moves into `L` goes under this many binders.
        let distance = list.len() as u32;
        let contractum = match (self, redex.kind(), core.kind()) {
            (Self::Db, Kind::App(_, argument), Kind::Lam(name, body)) => {
                Term::sub(*name, body.clone(), argument.shift(distance, budget)?)
            }
            (Self::SBang, Kind::Sub(_, body, _), Kind::Bang(value)) => {
                body.substitute(value, distance, budget)?
            }
            (Self::Sv, Kind::Sub(_, body, _), _) => body.substitute(core, distance, budget)?,
            (Self::DBang | Self::Der, _, Kind::Bang(body)) => body.clone(),
            (Self::Beta, Kind::App(_, value), Kind::Lam(_, body)) => {
                body.substitute(value, 0, budget)?
            }
            (Self::Sigma1, Kind::App(_, u), Kind::App(function, r))
                if let Kind::Lam(x, s) = function.kind() =>
            {
                Term::app(Term::lam(*x, Term::app(s.clone(), u.shift(1, budget)?)), r.clone())
            }
            (Self::Sigma2, Kind::App(_, r), Kind::Lam(y, inner))
                if let Kind::Lam(x, s) = inner.kind() =>
            {
                let swapped = s.map_loose(budget, |Index(index), depth, _| {
                    Ok(Term::bound(depth + if index < 2 { 1 - index } else { index }))
                })?;
                Term::lam(*x, Term::app(Term::lam(*y, swapped), r.shift(1, budget)?))
            }
            _ => unreachable!("the rule matches the redex"),
        };
        Ok(contractum.inside(&list))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Strength {
    #[default]
    Weak,
    /// The same rules in every context.
    Strong,
}

impl Strength {
    pub fn strong_if(is_strong: bool) -> Self {
        if is_strong { Self::Strong } else { Self::Weak }
    }
}

/// A reduction relation. It says which rules fire at a node, and which children are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reduction {
    pub calculus: Calculus,
    pub strength: Strength,
}

impl Reduction {
    pub const fn weak(calculus: Calculus) -> Self {
        Self { calculus, strength: Strength::Weak }
    }

    pub const fn strong(calculus: Calculus) -> Self {
        Self { calculus, strength: Strength::Strong }
    }

    pub fn is_strong(self) -> bool {
        self.strength == Strength::Strong
    }

    /// Whether every path to the normal form has the same counts, which types can then predict.
    pub fn has_diamond(self) -> bool {
        !self.is_strong() && self.calculus != Calculus::Bang2016
    }

    pub fn region(self) -> Region {
        if self.is_strong() { Region::Everywhere } else { self.calculus.weak_region() }
    }

    pub fn rules_at(self, term: &Term) -> impl Iterator<Item = StepRule> {
        StepRule::of(self.calculus).iter().copied().filter(|rule| rule.matches(term))
    }

    pub fn is_normal(self, term: &Term) -> bool {
        let redexes = match self.calculus {
            Calculus::Bang => Patterns::APPLIED_LAM | Patterns::SUB_OF_BANG | Patterns::DER_OF_BANG,
            Calculus::Cbn => Patterns::APPLIED_LAM | Patterns::SUB,
            Calculus::Cbv => Patterns::APPLIED_LAM | Patterns::SUB_OF_VALUE,
            Calculus::Bang2016 => Patterns::APPLICATION_2016 | Patterns::DER_OF_BANG,
        };
        !term.holds(redexes, self.region())
    }
}
