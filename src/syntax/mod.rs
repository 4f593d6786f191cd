//! From text to terms and back: decoding, layout, parsing, definitions and printing.

mod brackets;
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
mod scope;
#[cfg(test)]
mod tests;
mod tokens;
mod warnings;

pub(crate) use brackets::Brackets;
pub(crate) use diagnostic::{Diagnostic, Remedy, Severity, Source, Span};
pub(crate) use encoding::{Decoded, Guesses, Unreadable, decode, tidy, visible};
pub(crate) use grammar::{Pair, Rule, Snippet, last_word};
pub(crate) use latex::GREEK;
pub(crate) use layout::{Layout, LineRules, Statement, turnstile};
pub use letters::Names;
pub(crate) use naming::Reach;
pub(crate) use output::{Output, Written};
pub(crate) use print::{Alphabet, Printer};
pub(crate) use program::{Input, Program, Setting, lacks_bangs, lacks_bangs_warning};
pub(crate) use reader::Reader;
pub(crate) use scope::{Definition, Prelude, Scope};
pub(crate) use tokens::{Glyph, Token};
