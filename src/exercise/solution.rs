//! A right answer, and how it is written.

use crate::export::{Style, Subject, latex_formula};
use crate::limits::Limit;
use crate::reduce::Trace;
use crate::syntax::{Output, Printer, Written};
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

pub(crate) enum Solution<'s> {
    Steps(Trace),
    Derivation(&'s Derivation),
    Term(&'s Term),
    /// A term in which no name may stand for a part.
    Unfolded(&'s Term),
    Formula(String),
}

impl Solution<'_> {
    /// As it stands in a hand-in, on whole lines.
    pub fn write(&self, printer: Printer, output: &mut Output) -> Written {
        match self {
            Self::Steps(trace) => return trace.write(printer, output),
            Self::Derivation(derivation) => {
                return derivation.write_lines(NodeId::ROOT, printer, output);
            }
            Self::Term(term) => printer.write(term, output)?,
            Self::Unfolded(term) => {
                Printer::PLAIN.in_alphabet(printer.alphabet).write(term, output)?
            }
            Self::Formula(text) => output.push(&printer.alphabet.spell(text))?,
        }
        output.push("\n")
    }

    pub fn latex(&self, style: &Style) -> Result<String, Limit> {
        let (text, limit) = match self {
            Self::Steps(trace) => style.render(&Subject::Sequence(trace)),
            Self::Derivation(derivation) => style.render(&Subject::Subtree {
                derivation,
                root: NodeId::ROOT,
                verdict: String::new(),
            }),
            Self::Term(term) => style.render(&Subject::Term(term)),
            Self::Unfolded(term) => style.unfolded().render(&Subject::Term(term)),
            Self::Formula(text) => (latex_formula(text, |_| false), None),
        };
        limit.map_or(Ok(text.trim_start_matches("\\par\\bigskip\n").into()), Err)
    }
}
