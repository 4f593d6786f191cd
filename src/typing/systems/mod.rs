//! The type systems, one file for each figure. The checker, the help and the exports read them.

pub(super) mod e;
mod goal;
mod image;
pub(super) mod n;
mod premises;
mod rule;
pub(super) mod tn;
pub(super) mod tv;
pub(super) mod u;
pub(super) mod v;

use std::fmt;

use strum::IntoEnumIterator;

pub(crate) use self::goal::{Goal, Premise, Upwards};
pub(crate) use self::image::Added;
pub(crate) use self::premises::Premises;
pub use self::rule::Counters;
pub(crate) use self::rule::{
    Arity, Assumes, Case, Fate, Figure, Measure, Persistence, Rule, Weight,
};
use crate::term::{Calculus, Embedding, Term};

/// Each line gives a system's name and its module, which has a `FIGURE` and an enum `Rules`.
macro_rules! systems {
    ($(#[doc = $doc:literal] $system:ident in $module:ident,)*) => {
        /// A type system.
        ///
        /// ```
        /// # use bang_calculus::*;
        /// assert_eq!("tn".parse(), Ok(System::TN));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
        #[strum(ascii_case_insensitive)]
        #[non_exhaustive]
        pub enum System {
            $(#[doc = $doc] $system,)*
        }

        /// A rule of one of the systems.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum TypingRule {
            $($system($module::Rules),)*
            /// No rule yet: the `?` of an open goal.
            Open(System),
        }

        impl System {
            pub(crate) const ALL: &[Self] = &[$(Self::$system),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$system => stringify!($system),)*
                }
            }

            pub(crate) fn figure(self) -> &'static Figure {
                match self {
                    $(Self::$system => &$module::FIGURE,)*
                }
            }

            pub(crate) fn rules(self) -> Vec<TypingRule> {
                match self {
                    $(Self::$system => $module::Rules::iter().map(TypingRule::$system).collect(),)*
                }
            }
        }

        impl TypingRule {
            pub fn system(self) -> System {
                match self {
                    $(Self::$system(_) => System::$system,)* Self::Open(system) => system,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$system(rule) => rule.into(),)* Self::Open(_) => "?",
                }
            }

            #[inline]
            pub fn statement(self) -> &'static Rule {
                match self {
                    $(Self::$system(rule) => rule.statement(),)* Self::Open(_) => &Rule::OPEN,
                }
            }

            pub fn named(name: &str) -> Option<Self> {
                None$(.or_else(|| name.parse().ok().map(Self::$system)))*
            }
        }
    };
}

systems! {
    /// Figure 1: a bang term is typable if it reaches a clash-free normal form.
    U in u,
    /// Figure 3: tight derivations count a bang term's steps exactly.
    E in e,
    /// Figure 2, for call-by-name.
    N in n,
    /// Figure 2, for call-by-value.
    V in v,
    /// Tight derivations count a call-by-name term's steps exactly. It is tested, and not proved.
    TN in tn,
    /// The same for call-by-value.
    TV in tv,
}

impl System {
    /// The calculus whose terms it types.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// assert_eq!(System::V.calculus(), Calculus::Cbv);
    /// ```
    pub fn calculus(self) -> Calculus {
        self.figure().calculus
    }

    /// The systems that type a calculus's terms, the default first, and then those for their images.
    pub(crate) fn of(calculus: Calculus) -> Vec<Self> {
        let typing =
            |calculus| Self::ALL.iter().copied().filter(move |one| one.calculus() == calculus);
        let mut systems: Vec<_> = typing(calculus).collect();
        systems.sort_by_key(|system| !system.figure().is_default);
        if Embedding::of(calculus).is_some() {
            systems.extend(typing(Calculus::Bang));
        }
        systems
    }

    /// The one in which any judgement about a calculus's terms is decided: U, N or V.
    pub(crate) fn deciding(calculus: Calculus) -> Option<Self> {
        Self::of(calculus).into_iter().find(|system| !system.has_counters())
    }

    /// The one whose counters are exactly the steps of a calculus's terms.
    pub(crate) fn counting(calculus: Calculus) -> Option<Self> {
        Self::of(calculus)
            .into_iter()
            .find(|system| system.has_counters() && system.calculus() == calculus)
    }

    /// The base types of a tight system. The others have none, and take any name.
    pub(crate) fn constants(self) -> &'static [&'static str] {
        match self.figure().measure {
            Measure::Exact { constants, .. } => constants,
            Measure::Bound { .. } => &[],
        }
    }

    /// Gives each node its rule. Without counters, a constructor has only one.
    pub(super) fn rule_chooser(self) -> impl Fn(Case) -> TypingRule {
        let rules: Vec<_> =
            self.rules().into_iter().map(|rule| (rule, rule.statement().types)).collect();
        let measure = self.figure().measure;
        move |case| match measure {
            Measure::Exact { choose, .. } => choose(case),
            Measure::Bound { .. } => {
                let only = rules.iter().find(|(_, types)| types.contains(&case.constructor));
                only.expect("each constructor has a rule").0
            }
        }
    }

    pub(crate) fn has_counters(self) -> bool {
        matches!(self.figure().measure, Measure::Exact { .. })
    }
}

impl TypingRule {
    pub fn is_open(self) -> bool {
        matches!(self, Self::Open(_))
    }

    /// Why it is no rule for this term, if it is none.
    pub fn fits(self, term: &Term) -> Result<(), String> {
        let types = self.statement().types;
        let nouns: Vec<_> = types.iter().map(|constructor| constructor.noun()).collect();
        match self.is_open() || types.contains(&term.constructor()) {
            true => Ok(()),
            false => Err(format!(
                "it types {}, and this term is {}",
                nouns.join(" or "),
                term.constructor().noun()
            )),
        }
    }

    /// The premises and the conclusion as the figure draws them, with counters if it has those.
    #[cfg(feature = "program")]
    pub fn schema(self) -> (String, String) {
        let Rule { above, below, adds, arity, .. } = self.statement();
        if !self.system().has_counters() || self.is_open() {
            return (above.to_string(), below.to_string());
        }
        let mut marks = vec![""; above.matches('⊢').count()];
        if let Some(last) = marks.last_mut().filter(|_| matches!(arity, Arity::AtLeast(_))) {
            *last = "ᵢ";
        } else if let Some(second) = marks.get_mut(1) {
            *second = "'";
        }
        let counters =
            marks.iter().map(|mark| format!("⊢(b{mark},e{mark},s{mark})")).chain([String::new()]);
        let above =
            above.split('⊢').zip(counters).map(|(before, counters)| format!("{before}{counters}"));
        let sum = |letter: &str, added: u64| {
            let terms = marks
                .iter()
                .map(|&mark| format!("{}{letter}{mark}", if mark == "ᵢ" { "Σ" } else { "" }));
            let terms: Vec<_> =
                terms.chain((added > 0 || marks.is_empty()).then(|| added.to_string())).collect();
            terms.join("+")
        };
        let sums = format!("⊢({},{},{})", sum("b", adds.b), sum("e", adds.e), sum("s", adds.s));
        (above.collect(), below.replace('⊢', &sums))
    }
}

impl fmt::Display for TypingRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
