//! The library's public face. It is small, because what is public stays public.

use std::fmt;

use crate::export::Report;
use crate::limits::{Budget, Limits};
use crate::reduce::{Counts, Outcome, Reduction, evaluate};
use crate::syntax::{Names, Output, Printer, Reader, Scope, Source};
use crate::term::{self, Calculus};

/// A term of some calculus. `==` is α-equality, and `Display` gives text that reads back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    tree: term::Term,
    calculus: Calculus,
}

/// A weak normal form, and the steps that lead to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// The normal form itself.
    pub term: Term,
    /// The number of steps of each kind.
    pub counts: Counts,
    /// Whether it holds a clash outside every bang, so that the term has no type.
    pub has_clash: bool,
}

/// Why a text is no term, or a term has no normal form within the default limits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Term {
    /// Reads one term, which may use numerals and the prelude.
    ///
    /// # Errors
    ///
    /// If the text is no term of the calculus. The message names the place and the cause.
    pub fn parse(text: &str, calculus: Calculus) -> Result<Self, Error> {
        let source = Source::new("<text>", text);
        match Reader::typed_term(&source.text, &Scope::new(calculus), Names::Words, Limits::DEFAULT)
        {
            Ok(tree) => Ok(Self { tree, calculus }),
            Err(diagnostic) => Err(Error(Report::new(&diagnostic, &source).summary())),
        }
    }

    /// Reduces weakly to the normal form, and counts the steps exactly.
    ///
    /// # Errors
    ///
    /// If the term loops, or the work reaches one of the default limits.
    pub fn normalize(&self) -> Result<NormalForm, Error> {
        let evaluation =
            evaluate(&self.tree, Reduction::weak(self.calculus), &mut Budget::new(Limits::DEFAULT));
        match (evaluation.normal_form(), evaluation.outcome) {
            (Some(tree), outcome) => Ok(NormalForm {
                term: Self { tree: tree.clone(), calculus: self.calculus },
                counts: evaluation.counts,
                has_clash: outcome == Outcome::Clash,
            }),
            (None, Outcome::Limit(limit)) => Err(Error(limit.to_string())),
            (None, _) => Err(Error("the term loops".into())),
        }
    }
}

/// A term of over 256 MiB is cut short, and ends in `…`.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const COLUMNS_WHEN_CUT: usize = 1_000;
        let mut output = Output::new(Limits::DEFAULT.max_output);
        match Printer::PLAIN.write(&self.tree, &mut output) {
            Ok(()) => f.pad(&output.into_string()),
            Err(_) => f.pad(&Printer::PLAIN.brief(&self.tree, COLUMNS_WHEN_CUT)),
        }
    }
}
