//! The rules' names, the counters that they add to, and the reductions that they make up.

use serde::{Deserialize, Serialize};

use super::calculi::theory::{DiamondProperty, Rewrite};
use super::calculi::{bang, bang2016, cbn, cbv, lambda};
use crate::limits::Limit;
use crate::term::{Calculus, Region, Side, Term};

/// A reduction rule. `Display` gives its name in the paper.
///
/// ```
/// # use bang_calculus::*;
/// assert_eq!(StepRule::Db.to_string(), "dB");
/// ```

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
#[non_exhaustive]
pub enum StepRule {
    /// `L⟨λx.t⟩ u → L⟨t[x\u]⟩`
    #[serde(rename = "dB")]
    #[strum(serialize = "dB")]
    Db,
    /// `t[x\L⟨!u⟩] → L⟨t{x\u}⟩`
    #[serde(rename = "s!")]
    #[strum(serialize = "s!")]
    SBang,
    /// `der L⟨!t⟩ → L⟨t⟩`
    #[serde(rename = "d!")]
    #[strum(serialize = "d!")]
    DBang,
    /// The substitution of call-by-name.
    S,
    /// The substitution of call-by-value.
    Sv,
    /// The β-rule of the 2016 calculus.
    Beta,
    /// Its dereliction rule.
    Der,
    /// Its first σ-rule.
    Sigma1,
    /// Its second σ-rule.
    Sigma2,
    /// The β-rule of the plain λ-calculus.
    #[serde(rename(serialize = "beta", deserialize = "β"))]
    #[strum(serialize = "β")]
    PlainBeta,
}

/// How many steps a reduction takes, of each kind.
///
/// ```
/// # use bang_calculus::*;
/// assert_eq!(Term::parse("der(!K) !I !Ω", Calculus::Bang)?.normalize()?.counts.to_string(), "(2,3)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The multiplicative steps: `dB`, or β in the plain λ-calculus.
    pub b: u128,
    /// The exponential steps: all the others.
    pub e: u128,
}

impl Counts {
    pub(crate) fn total(self) -> u128 {
        self.b.saturating_add(self.e)
    }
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
    #[inline]
    pub(crate) fn statement(self) -> &'static Rewrite {
        match self {
            Self::Db => &bang::DB,
            Self::SBang => &bang::S_BANG,
            Self::DBang => &bang::D_BANG,
            Self::S => &cbn::S,
            Self::Sv => &cbv::SV,
            Self::Beta => &bang2016::BETA,
            Self::Der => &bang2016::DER,
            Self::Sigma1 => &bang2016::SIGMA1,
            Self::Sigma2 => &bang2016::SIGMA2,
            Self::PlainBeta => &lambda::BETA,
        }
    }

    pub(crate) fn of(calculus: Calculus) -> &'static [Self] {
        calculus.theory().rules
    }

    /// The rule that its stored name means in a calculus. Two calculi have a `beta`.
    pub(crate) fn read_in(self, calculus: Calculus) -> Self {
        if self == Self::Beta && calculus.is_plain() { Self::PlainBeta } else { self }
    }

    pub(crate) fn names(calculus: Calculus) -> Vec<&'static str> {
        Self::of(calculus).iter().map(Into::into).collect()
    }

    /// What one step by this rule adds to the counts.
    #[inline]
    pub fn cost(self) -> Counts {
        self.statement().cost
    }

    pub(crate) fn matches(self, term: &Term) -> bool {
        (self.statement().matches)(term)
    }
}

/// Where steps may be taken.
///
/// ```
/// # use bang_calculus::*;
/// assert!(!Term::parse("λx.I x", Calculus::Cbv)?.is_normal(Strength::Strong));
/// # Ok::<(), Error>(())
/// ```

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Strength {
    /// Only outside the calculus's frozen parts, as in the paper.
    #[default]
    Weak,
    /// The same rules in every context.
    Strong,
}

impl Strength {
    pub(crate) fn strong_if(is_strong: bool) -> Self {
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

    /// Whether it goes into parts that the calculus freezes.
    pub fn is_strong(self) -> bool {
        self.strength == Strength::Strong && !self.calculus.is_plain()
    }

    /// What its normal forms are called.
    pub fn normal_form(self) -> &'static str {
        match self.strength {
            _ if self.calculus.is_plain() => "normal form",
            Strength::Strong => "strong normal form",
            _ => "weak normal form",
        }
    }

    /// Strong reduction lacks it: see the example after Lemma 2.4.
    pub fn diamond(self) -> DiamondProperty {
        if self.is_strong() { DiamondProperty::Fails } else { self.calculus.theory().diamond }
    }

    /// Whether every path to the normal form has the same counts, which types can then predict.
    pub fn has_diamond(self) -> bool {
        self.diamond() != DiamondProperty::Fails
    }

    pub fn region(self) -> Region {
        if self.is_strong() { Region::Everywhere } else { self.calculus.theory().open }
    }

    /// Whether steps may be taken at the end of a path.
    pub fn reaches(self, term: &Term, path: &[Side]) -> bool {
        term.along(path).all(|(parent, side)| self.region().enters(parent.kind(), side))
    }

    pub fn rules_at(self, term: &Term) -> impl Iterator<Item = StepRule> {
        StepRule::of(self.calculus).iter().copied().filter(|rule| rule.matches(term))
    }

    pub fn is_normal(self, term: &Term) -> bool {
        !term.holds(self.calculus.theory().redexes, self.region())
    }
}

/// `weak cbn`, or `lambda`, which has one strength.
impl std::fmt::Display for Reduction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if !self.calculus.is_plain() {
            write!(f, "{} ", self.strength)?;
        }
        write!(f, "{}", self.calculus)
    }
}
