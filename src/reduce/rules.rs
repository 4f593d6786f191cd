//! The rules' names, the counters that they add to, and the reductions that they make up.

use std::sync::OnceLock;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::theory::DiamondProperty;
use crate::calculus::{Calculus, CalculusFile, RuleIndex, StatedRule};
use crate::limits::Limit;
use crate::term::{Patterns, Region, Side, Term};

/// A reduction rule. `Display` gives its name in the paper.
///
/// ```
/// # use bang_calculus::*;
/// assert_eq!(StepRule::Db.to_string(), "dB");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum StepRule {
    /// `L⟨λx.t⟩ u → L⟨t[x\u]⟩`
    Db,
    /// `t[x\L⟨!u⟩] → L⟨t{x\u}⟩`
    SBang,
    /// `der L⟨!t⟩ → L⟨t⟩`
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
    PlainBeta,
    /// A rule of a [`Calculus::File`].
    OfFile(FileRule),
}

/// One rule of a calculus's file.
///
/// ```
/// # use bang_calculus::*;
/// let term = Term::parse("λx.f x", Calculus::named("lambda-eta").unwrap())?;
/// assert!(matches!(term.redexes(Strength::Weak).next().unwrap().rule(), StepRule::OfFile(_)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileRule {
    pub(super) file: CalculusFile,
    pub(super) index: RuleIndex,
}

/// Each rule that has a variant: the file that states it, its name there, and the cached bit that
/// every one of its redexes has.
const WITH_THEORY: [(StepRule, Calculus, &str, Patterns); 10] = [
    (StepRule::Db, Calculus::Bang, "dB", Patterns::APPLIED_LAM),
    (StepRule::SBang, Calculus::Bang, "s!", Patterns::SUB_OF_BANG),
    (StepRule::DBang, Calculus::Bang, "d!", Patterns::DER_OF_BANG),
    (StepRule::S, Calculus::Cbn, "s", Patterns::SUB),
    (StepRule::Sv, Calculus::Cbv, "sv", Patterns::SUB_OF_VALUE),
    (StepRule::Beta, Calculus::Bang2016, "beta", Patterns::APPLICATION_2016),
    (StepRule::Der, Calculus::Bang2016, "der", Patterns::DER_OF_BANG),
    (StepRule::Sigma1, Calculus::Bang2016, "sigma1", Patterns::APPLICATION_2016),
    (StepRule::Sigma2, Calculus::Bang2016, "sigma2", Patterns::APPLICATION_2016),
    (StepRule::PlainBeta, Calculus::Lambda, "beta", Patterns::APPLIED_LAM),
];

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
    /// Its row of [`WITH_THEORY`], unless it is a file's.
    #[inline]
    fn row(self) -> Result<usize, FileRule> {
        match self {
            Self::OfFile(rule) => Err(rule),
            _ => Ok(WITH_THEORY.iter().position(|row| row.0 == self).unwrap_or_default()),
        }
    }

    #[inline]
    pub(crate) fn statement(self) -> StatedRule {
        static STATED: [OnceLock<StatedRule>; WITH_THEORY.len()] = [const { OnceLock::new() }; _];
        match self.row() {
            Err(FileRule { file, index }) => Calculus::File(file).definition().rule(index),
            Ok(row) => *STATED[row].get_or_init(|| {
                let (definition, name) = (WITH_THEORY[row].1.definition(), WITH_THEORY[row].2);
                definition
                    .rule(definition.rule_named(name).expect("the built-in file has this rule"))
            }),
        }
    }

    pub(crate) fn of(calculus: Calculus) -> &'static [Self] {
        calculus.theory().rules
    }

    /// As its calculus's file, JSON and sessions have it.
    pub(crate) fn name(self) -> &'static str {
        self.row().map_or_else(|_| self.statement().name.as_str(), |row| WITH_THEORY[row].2)
    }

    /// The calculus's own rule of this name, or else that of another calculus with a theory.
    pub(crate) fn named(name: &str, calculus: Calculus) -> Option<Self> {
        let spelt = name.replace('β', "beta").replace('η', "eta");
        let all = || Self::of(calculus).iter().chain(WITH_THEORY.iter().map(|row| &row.0)).copied();
        let own = Self::of(calculus).iter().copied().find(|rule| rule.name() == name);
        own.or_else(|| all().find(|rule| rule.name() == spelt))
    }

    pub(crate) fn names(calculus: Calculus) -> Vec<&'static str> {
        Self::of(calculus).iter().map(|&rule| rule.into()).collect()
    }

    /// What one step by this rule adds to the counts.
    #[inline]
    pub fn cost(self) -> Counts {
        // The counting machine asks at each of its steps, so its rules' answers are constants.
        let counts_as_b = match self {
            Self::Db => true,
            Self::SBang | Self::DBang => false,
            _ => self.statement().counts_as_b,
        };
        Counts::new(counts_as_b.into(), (!counts_as_b).into())
    }

    /// Whether the term, at its root, is the left side. A bit decides that, unless rules share it.
    #[inline(always)]
    pub(crate) fn matches(self, term: &Term) -> bool {
        match self.row().map(|row| WITH_THEORY[row].3) {
            Ok(bit) if bit != Patterns::APPLICATION_2016 || !term.starts_with(bit) => {
                term.starts_with(bit)
            }
            _ => self.matches_its_pattern(term),
        }
    }

    #[inline(never)]
    fn matches_its_pattern(self, term: &Term) -> bool {
        self.statement().matches(term)
    }
}

impl Calculus {
    /// The rule at this place of its file.
    #[inline]
    pub(crate) fn step_rule(self, index: RuleIndex) -> StepRule {
        if let Self::File(file) = self {
            return StepRule::OfFile(FileRule { file, index });
        }
        let name = self.definition().rule(index).name;
        StepRule::named(name.as_str(), self).expect("each rule of a built-in file has a variant")
    }
}

impl From<StepRule> for &'static str {
    fn from(rule: StepRule) -> Self {
        if rule == StepRule::PlainBeta { "β" } else { rule.name() }
    }
}

impl std::fmt::Display for StepRule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad((*self).into())
    }
}

/// Reads what `Display` gives for any rule but a file's.
impl std::str::FromStr for StepRule {
    type Err = strum::ParseError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut rules = WITH_THEORY.iter().map(|row| row.0);
        rules.find(|&rule| <&str>::from(rule) == name).ok_or(strum::ParseError::VariantNotFound)
    }
}

impl Serialize for StepRule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for StepRule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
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

    /// Whether "weak" or "strong" says anything about it.
    pub fn has_a_strength(self) -> bool {
        self.is_strong() || self.region() != Region::Everywhere
    }

    /// What its normal forms are called.
    pub fn normal_form(self) -> &'static str {
        match self.strength {
            _ if !self.has_a_strength() => "normal form",
            Strength::Strong => "strong normal form",
            _ => "weak normal form",
        }
    }

    /// Strong reduction lacks it: see the example after Lemma 2.4.
    pub fn diamond(self) -> DiamondProperty {
        match self.calculus.theory().diamond {
            DiamondProperty::Proved { .. } | DiamondProperty::Tested if self.is_strong() => {
                DiamondProperty::Fails
            }
            known => known,
        }
    }

    /// Whether every path to the normal form has the same counts, which types can then predict.
    pub fn has_diamond(self) -> bool {
        matches!(self.diamond(), DiamondProperty::Proved { .. } | DiamondProperty::Tested)
    }

    /// The positions that it reaches. Those of a calculus without an index need not be all of these.
    #[inline]
    pub fn region(self) -> Region {
        match self.calculus.theory().index {
            Some(index) if self.strength == Strength::Weak => index.open,
            _ => Region::Everywhere,
        }
    }

    /// Whether steps may be taken at the end of a path.
    pub fn reaches(self, term: &Term, path: &[Side]) -> bool {
        if !self.calculus.has_theory() && !self.is_strong() {
            let definition = self.calculus.definition();
            return definition.has_hole_at(&definition.reduction, term, path);
        }
        term.along(path).all(|(parent, side)| self.region().enters(parent.kind(), side))
    }

    pub fn rules_at(self, term: &Term) -> impl Iterator<Item = StepRule> {
        StepRule::of(self.calculus).iter().copied().filter(|rule| rule.matches(term))
    }

    /// A term that is too large to be searched does not count as normal.
    #[inline]
    pub fn is_normal(self, term: &Term) -> bool {
        match self.calculus.theory().index {
            Some(index) => !term.holds(index.redexes, self.region()),
            None => self
                .search(term)
                .is_some_and(|found| found.redexes.is_empty() && found.limit.is_none()),
        }
    }
}

/// `weak cbn`, or `lambda`, which has one strength.
impl std::fmt::Display for Reduction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.has_a_strength() {
            write!(f, "{} ", self.strength)?;
        }
        write!(f, "{}", self.calculus)
    }
}
