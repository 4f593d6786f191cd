//! The calculi, one file each: the rules as the paper prints them, and what is known about them.

pub(super) mod bang;
pub(super) mod bang2016;
pub(super) mod cbn;
pub(super) mod cbv;
pub(super) mod theory;

use self::theory::Theory;
use crate::limits::Limit;
use crate::term::{Calculus, Term};

impl Calculus {
    pub(crate) fn theory(self) -> &'static Theory {
        match self {
            Self::Bang => &bang::THEORY,
            Self::Cbn => &cbn::THEORY,
            Self::Cbv => &cbv::THEORY,
            Self::Bang2016 => &bang2016::THEORY,
        }
    }
}

impl Term {
    /// The w-size, n-size or v-size: the constructors that weak reduction can go through.
    pub fn size(&self, calculus: Calculus) -> Result<u128, Limit> {
        self.size_in(calculus.theory().open)
    }
}
