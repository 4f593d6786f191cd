//! From text to terms and back: decoding, layout, parsing, definitions and printing.

mod brackets;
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
mod reader;
mod recognise;
mod scope;
#[cfg(test)]
mod tests;
mod tokens;
mod warnings;

pub(crate) use brackets::Brackets;
#[cfg(feature = "program")]
pub(crate) use definition::after_rec;
pub(crate) use definition::{Definition, Form};
pub(crate) use diagnostic::{Diagnostic, Remedy, Severity, Source, Span};
#[cfg(feature = "program")]
pub(crate) use encoding::{Decoded, Unreadable, decode};
pub(crate) use encoding::{Guesses, tidy, visible};
#[cfg(feature = "program")]
pub(crate) use grammar::last_word;
pub(crate) use grammar::{Pair, Rule, Snippet};
#[cfg(feature = "program")]
pub(crate) use latex::GREEK;
pub(crate) use layout::{Layout, LineRules, Statement, turnstile};
pub use letters::Names;
pub(crate) use naming::Reach;
pub(crate) use output::Output;
#[cfg(feature = "program")]
pub(crate) use output::Written;
pub(crate) use print::{Alphabet, Printer};
#[cfg(feature = "program")]
pub(crate) use program::Input;
pub(crate) use program::{Program, Setting, lacks_bangs, lacks_bangs_warning};
pub(crate) use reader::Reader;
pub(crate) use scope::{Prelude, Scope};
pub(crate) use tokens::Glyph;
#[cfg(feature = "program")]
pub(crate) use tokens::Token;
