//! A run as a tree of equations.

use super::{Definitions, Error, ErrorKind, Term};
use crate::calls::CallTree;
use crate::limits::{Budget, Limits};

/// The calls of a term's whole run.
///
/// ```
/// # use bang_calculus::*;
/// let mut definitions = Definitions::new(Calculus::Cbv);
/// let terms = definitions.read("Double = λn.Plus n n\nDouble 2", Limits::default())?;
/// assert_eq!(definitions.calls(&terms[0], Limits::default())?.value.as_deref(), Some("4"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calls {
    /// That of the term, if it was found.
    pub value: Option<String>,
    /// Each row, and then those of the calls that it makes.
    pub rows: Vec<Call>,
    /// `false` if the term loops, or a limit came first. The rows are then those so far.
    pub is_complete: bool,
}

/// One equation, such as `Gcd 2 4 = 2`.
///
/// ```
/// # use bang_calculus::*;
/// let mut definitions = Definitions::new(Calculus::Cbn);
/// let terms = definitions.read("Double = λn.Plus n n\nDouble (Double 1)", Limits::default())?;
/// let inner = &definitions.calls(&terms[0], Limits::default())?.rows[1];
/// assert_eq!((inner.call.as_str(), inner.times), ("Double 1", 2));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The definition with its arguments' values, and `_` for one that is unknown.
    pub call: String,
    /// What it gives, if that was found.
    pub value: Option<String>,
    /// How often the run makes it there.
    pub times: u128,
    /// The number of calls above it.
    pub depth: usize,
}

impl Definitions {
    /// The tree of calls of a term that was read with these definitions.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let mut definitions = Definitions::new(Calculus::Cbn);
    /// let terms = definitions.read("rec F = λn.F n\nF 1", Limits::default())?;
    /// let calls = definitions.calls(&terms[0], Limits::default())?;
    /// assert!(!calls.is_complete && calls.rows[0].value.is_none());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the term is of the 2016 calculus.
    pub fn calls(&self, term: &Term, limits: Limits) -> Result<Calls, Error> {
        if term.calculus.theory().machine.is_none() || term.calculus != self.0.calculus() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format!("these definitions have no calls in {}", term.calculus),
            ));
        }
        let tree = CallTree::of(&term.tree, &self.0, usize::MAX, &mut Budget::new(limits));
        let is_complete = tree.limit.is_none() && !tree.evaluation.end.is_loop();
        let rows = tree.rows.into_iter().map(|row| Call {
            call: row.call.text,
            value: row.value,
            times: row.times,
            depth: row.depth,
        });
        Ok(Calls { value: tree.value, rows: rows.collect(), is_complete })
    }
}
