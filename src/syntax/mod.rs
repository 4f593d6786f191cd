//! From text to terms and back: decoding, layout, parsing, definitions and printing.

mod diagnostic;
mod encoding;
mod explain;
mod grammar;
mod layout;
mod naming;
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

pub(crate) use diagnostic::{Diagnostic, Severity, Source, Span};
pub(crate) use encoding::{Decoded, Unreadable, decode, tidy, visible};
pub(crate) use grammar::{Pair, Rule, Snippet, last_word};
pub(crate) use layout::{Layout, Statement};
pub(crate) use naming::Reach;
pub(crate) use output::Output;
pub(crate) use print::{Alphabet, Printer};
pub(crate) use program::{Input, Program, Setting, looks_like_lambda_term};
pub(crate) use reader::Reader;
pub(crate) use scope::Scope;
pub(crate) use tokens::{Glyph, Token};
