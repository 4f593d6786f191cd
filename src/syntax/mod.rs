//! From text to terms, and back.
//!
//! ```text
//! bytes ─decode─▶ Source ─Layout─▶ statements ─Reader─▶ Term ─Printer─▶ tokens ─▶ text, LaTeX, cells
//!                                                ▲                ▲
//!                                                └──── Scope ─────┘  the prelude and the definitions
//! ```
//!
//! Whatever cannot be read is a `Diagnostic`, with its place in the source.

mod brackets;
mod decode;
mod definition;
mod diagnostic;
mod encoding;
mod explain;
mod grammar;
mod latex;
mod layout;
mod letters;
mod naming;
mod notation;
mod output;
mod prelude;
mod print;
mod program;
mod prose;
mod reader;
mod recognise;
mod scope;
#[cfg(test)]
mod tests;
mod tokens;
mod warnings;

pub(crate) use brackets::{Brackets, bracketed, group};
pub(crate) use decode::{Unreadable, decode};
pub(crate) use definition::*;
pub(crate) use diagnostic::{Diagnostic, Remedy, Severity, Source, Span};
pub(crate) use encoding::{encoding_fault, single_spaced, tidy, visible};
pub(crate) use grammar::*;
pub(crate) use latex::*;
pub(crate) use layout::{Layout, LineRules, Statement, comment_start, indentation, turnstile};
pub use letters::Names;
pub(crate) use naming::Reach;
pub(crate) use output::*;
pub(crate) use print::{Alphabet, Printer};
pub(crate) use program::*;
pub(crate) use prose::prose_without_latex;
pub(crate) use reader::Reader;
pub(crate) use scope::{Prelude, SPELT_OUT, Scope};
pub(crate) use tokens::*;
