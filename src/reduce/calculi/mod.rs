//! The calculi, one file each: the rules as the paper prints them, and what is known about them.

pub(super) mod bang;
pub(super) mod bang2016;
pub(super) mod cbn;
pub(super) mod cbv;
pub(super) mod lambda;
pub(super) mod theory;

use self::theory::Theory;
use super::Clash;
use crate::limits::Limit;
use crate::term::{Calculus, Language, Shape, Term};

impl Calculus {
    pub(crate) fn theory(self) -> &'static Theory {
        match self {
            Self::Bang => &bang::THEORY,
            Self::Cbn => &cbn::THEORY,
            Self::Cbv => &cbv::THEORY,
            Self::Bang2016 => &bang2016::THEORY,
            Self::Lambda => &lambda::THEORY,
        }
    }

    pub(crate) fn language(self) -> &'static Language {
        &self.theory().language
    }

    /// The class of a weak normal form, with its meaning: `nb_wcf (an abstraction)`.
    pub(crate) fn class_of(self, normal: &Term) -> Option<String> {
        let name = (self.theory().class)(normal.shape())?;
        let meaning = match normal.shape() {
            Shape::Lam => "an abstraction",
            Shape::Bang => "a bang",
            Shape::Variable if self.substitutes_only_values() => "a variable",
            Shape::Variable | Shape::Elimination => "neutral",
        };
        let is_clash_free = self.theory().has_clashes && Clash::find(normal, self).is_none();
        Some(format!("{name}{} ({meaning})", if is_clash_free { "_wcf" } else { "" }))
    }
}

impl Term {
    /// The w-size, n-size or v-size: the constructors that weak reduction can go through.
    pub fn size(&self, calculus: Calculus) -> Result<u128, Limit> {
        self.size_in(calculus.theory().open)
    }
}
