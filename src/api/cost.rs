//! Who pays for a run's steps.

use super::{Definitions, Error, ErrorKind, Term};
use crate::cost::Cost;
use crate::limits::{Budget, Limits};
use crate::reduce::{Counts, Reduction, Strength};

/// The steps that one definition pays for.
///
/// ```
/// # use bang_calculus::*;
/// let term = Term::parse("K a b", Calculus::Cbn)?;
/// let shares = Definitions::new(Calculus::Cbn).cost(&term, Strength::Weak, Limits::default())?;
/// assert_eq!((shares[0].name.as_deref(), shares[0].counts.b, shares[0].calls), (Some("K"), 2, 1));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// A definition or a numeral. `None` is the term's own text.
    pub name: Option<String>,
    /// The steps that consume its binders and its `der`s.
    pub counts: Counts,
    /// How many of them consume its first `λ`.
    pub calls: u128,
}

impl Definitions {
    /// The shares of a term that was read with these definitions, the dearest first. They add up to
    /// the counts of [`Term::evaluate`].
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let mut definitions = Definitions::new(Calculus::Cbn);
    /// let terms = definitions.read("Dup = λx.x x\n100 Dup I", Limits::default())?;
    /// let shares = definitions.cost(&terms[0], Strength::Weak, Limits::default())?;
    /// assert_eq!(shares.iter().map(|share| share.counts.b).sum::<u128>(), 1 << 101);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the term loops or is of the 2016 calculus, or at a limit.
    pub fn cost(
        &self,
        term: &Term,
        strength: Strength,
        limits: Limits,
    ) -> Result<Vec<Share>, Error> {
        let calculus = term.calculus;
        if calculus.theory().machine.is_none() {
            return Err(Error::new(ErrorKind::Unsupported, format!("{calculus} has no cost")));
        }
        let cost = Cost::of(
            &term.tree,
            &self.0,
            Reduction { calculus, strength },
            &mut Budget::new(limits),
        );
        if let Some(limit) = cost.limit() {
            return Err(Error::at_limit(limit));
        } else if cost.evaluation.end.is_loop() {
            return Err(Error::new(ErrorKind::Loop, "the term loops"));
        }
        let shares = cost.shares.into_iter().map(|share| Share {
            name: share.owner.map(|name| name.to_string()),
            counts: share.counts,
            calls: share.calls,
        });
        Ok(shares.collect())
    }
}
