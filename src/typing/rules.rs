//! The four type systems' rules: their names, what they count, and how they read.

use strum::IntoEnumIterator;

use super::Counters;
use crate::term::Calculus;

/// A type system of the paper.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(ascii_case_insensitive)]
pub(crate) enum System {
    U,
    E,
    N,
    V,
}

impl System {
    /// The calculus whose terms it types.
    pub fn calculus(self) -> Calculus {
        match self {
            Self::U | Self::E => Calculus::Bang,
            Self::N => Calculus::Cbn,
            Self::V => Calculus::Cbv,
        }
    }

    /// The systems that type a calculus's terms or their images, the default first.
    pub fn of(calculus: Calculus) -> &'static [Self] {
        match calculus {
            Calculus::Bang => &[Self::E, Self::U],
            Calculus::Cbn => &[Self::N, Self::U, Self::E],
            Calculus::Cbv => &[Self::V, Self::U, Self::E],
            Calculus::Bang2016 => &[],
        }
    }

    pub fn rules(self) -> impl Iterator<Item = TypingRule> {
        TypingRule::iter().filter(move |rule| rule.system() == self)
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::EnumIter,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum TypingRule {
    Ax,
    App,
    Abs,
    Bg,
    Dr,
    Es,
    AeP,
    AiP,
    BgP,
    DrP,
    EsP,
    AxC,
    AeC1,
    AeC2,
    AiC,
    BgC,
    DrC,
    EsC,
    AxN,
    AppN,
    AbsN,
    EsN,
    AxV,
    AppV,
    AbsV,
    EsV,
}

/// What system E says of a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is part of the normal form.
    Persistent,
    /// A step takes it away.
    Consuming,
}

/// A rule as the figures draw it.
pub(crate) struct Schema {
    pub premises: &'static str,
    pub conclusion: &'static str,
    /// What a node with this rule says, and what it counts.
    pub meaning: &'static str,
}

impl TypingRule {
    pub fn system(self) -> System {
        use TypingRule::*;
        match self {
            Ax | App | Abs | Bg | Dr | Es => System::U,
            AxN | AppN | AbsN | EsN => System::N,
            AxV | AppV | AbsV | EsV => System::V,
            _ => System::E,
        }
    }

    pub fn role(self) -> Option<Role> {
        use TypingRule::*;
        match self {
            AeP | AiP | BgP | DrP | EsP => Some(Role::Persistent),
            _ => (self.system() == System::E).then_some(Role::Consuming),
        }
    }

    /// What the rule adds to its premises' counters.
    pub fn adds(self) -> Counters {
        use TypingRule::*;
        Counters {
            b: matches!(self, AeC1 | AeC2).into(),
            e: (self == BgC).into(),
            s: matches!(self, AeP | AiP | DrP).into(),
        }
    }

    #[rustfmt::skip]
    pub fn schema(self) -> Schema {
        use TypingRule::*;
        let (premises, conclusion, meaning) = match self {
            Ax | AxN => ("", "x : [σ] ⊢ x : σ", "one use of this variable; it adds 1 to the size"),
            App => ("Γ ⊢ t : M → τ    Δ ⊢ u : M", "Γ + Δ ⊢ t u : τ", "the argument has just the types that the function needs; size + 1"),
            Abs | AbsN => ("Γ ⊢ t : τ", "Γ \\ x ⊢ λx.t : Γ(x) → τ", "the domain has one type for each use of the variable; size + 1"),
            Bg => ("(Γᵢ ⊢ t : σᵢ) for each i", "+ Γᵢ ⊢ !t : [σᵢ]", "one premise for each time this bang is used; not counted in the size"),
            Dr => ("Γ ⊢ t : [σ]", "Γ ⊢ der t : σ", "der uses its bang exactly once; size + 1"),
            Es => ("Γ ⊢ t : σ    Δ ⊢ u : Γ(x)", "(Γ \\ x) + Δ ⊢ t[x\\u] : σ", "the argument has one type for each use of the variable; size + 1"),
            AeP => ("Γ ⊢ t : n    Δ ⊢ u : b or n", "Γ + Δ ⊢ t u : n", "this application stays in the normal form, so s goes up by 1"),
            AiP => ("Γ ⊢ t : a, b or n    Γ(x) tight", "Γ \\ x ⊢ λx.t : a", "this abstraction stays in the normal form, so s goes up by 1"),
            BgP => ("", "⊢ !t : b", "this bang stays in the normal form, unopened, and counts nothing"),
            DrP => ("Γ ⊢ t : n", "Γ ⊢ der t : n", "this der stays in the normal form, so s goes up by 1"),
            EsP => ("Γ ⊢ t : τ    Δ ⊢ u : n    Γ(x) tight", "(Γ \\ x) + Δ ⊢ t[x\\u] : τ", "this substitution stays in the normal form, and s does not count it"),
            AxC => ("", "x : [σ] ⊢ x : σ", "one use of this variable; it counts nothing"),
            AeC1 => ("Γ ⊢ t : M → τ    Δ ⊢ u : M", "Γ + Δ ⊢ t u : τ", "this application is consumed by a dB step, so b goes up by 1"),
            AeC2 => ("Γ ⊢ t : M → τ    Δ ⊢ u : n    M tight", "Γ + Δ ⊢ t u : τ", "consumed by a dB step whose substitution stays, so b goes up by 1"),
            AiC => ("Γ ⊢ t : τ", "Γ \\ x ⊢ λx.t : Γ(x) → τ", "this abstraction is consumed by a dB step, which its application counts"),
            BgC => ("(Γᵢ ⊢ t : σᵢ) for each i", "+ Γᵢ ⊢ !t : [σᵢ]", "this bang is consumed by an s! or d! step, so e goes up by 1"),
            DrC => ("Γ ⊢ t : [σ]", "Γ ⊢ der t : σ", "this der is consumed by a d! step, which its bang counts"),
            EsC => ("Γ ⊢ t : σ    Δ ⊢ u : Γ(x)", "(Γ \\ x) + Δ ⊢ t[x\\u] : σ", "this substitution is consumed by an s! step, which its bang counts"),
            AppN => ("Γ ⊢ t : [σᵢ] → τ    (Δᵢ ⊢ u : σᵢ) for each i", "Γ + Δᵢ ⊢ t u : τ", "the argument is typed once for each use; size + 1"),
            EsN => ("Γ, x : [σᵢ] ⊢ t : τ    (Δᵢ ⊢ u : σᵢ) for each i", "Γ + Δᵢ ⊢ t[x\\u] : τ", "the argument is typed once for each use of the variable; size + 1"),
            AxV => ("", "x : M ⊢ x : M", "a variable is a value; it adds the number of its types to the size"),
            AppV => ("Γ ⊢ t : [M → τ]    Δ ⊢ u : M", "Γ + Δ ⊢ t u : τ", "the function is used once, on this argument; size + 1"),
            AbsV => ("(Γᵢ ⊢ t : τᵢ) for each i", "+ (Γᵢ \\ x) ⊢ λx.t : [Γᵢ(x) → τᵢ]", "one premise for each call, and each adds 1 to the size"),
            EsV => ("Γ ⊢ t : σ    Δ ⊢ u : Γ(x)", "(Γ \\ x) + Δ ⊢ t[x\\u] : σ", "the argument has the types that the variable needs; size + 1"),
        };
        Schema { premises, conclusion, meaning }
    }
}
