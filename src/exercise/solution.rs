//! A right answer, and how it is written.

use crate::export::{Style, Subject, latex_formula, latex_paragraphs, write_trace};
use crate::limits::Limit;
use crate::reduce::Trace;
use crate::syntax::{Output, Printer, Written, visible};
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

pub(crate) enum Solution<'s> {
    Steps(Vec<Trace>),
    Derivation(&'s Derivation),
    Term(&'s Term),
    /// A term in which no name may stand for a part.
    Unfolded(&'s Term),
    Formula(String),
    /// A word such as "none", or a lecturer's own text.
    Words(&'s str),
    /// The sheet came in a link, without it.
    Withheld,
}

impl Solution<'_> {
    pub const NONE: Self = Self::Words("none");

    /// As it is typed, on whole lines.
    pub fn write(&self, printer: Printer, output: &mut Output) -> Written {
        match self {
            Self::Steps(traces) => {
                return traces.iter().try_for_each(|trace| write_trace(trace, printer, output));
            }
            Self::Derivation(derivation) => {
                return derivation.write_lines(NodeId::ROOT, printer, output);
            }
            Self::Withheld => return Ok(()),
            Self::Term(term) => printer.write(term, output)?,
            Self::Unfolded(term) => {
                Printer::PLAIN.in_alphabet(printer.alphabet).write(term, output)?
            }
            Self::Formula(text) => output.push(&printer.alphabet.spell(text))?,
            Self::Words(text) => {
                return text.lines().try_for_each(|line| {
                    writeln!(output, "{}", visible(&printer.alphabet.spell_prose(line)))
                });
            }
        }
        output.push("\n")
    }

    pub fn latex(&self, style: &Style) -> Result<String, Limit> {
        let (text, limit) = match self {
            Self::Steps(traces) => {
                let (texts, limits): (String, Vec<_>) =
                    traces.iter().map(|trace| style.render(&Subject::Sequence(trace))).unzip();
                (texts, limits.into_iter().flatten().next())
            }
            Self::Withheld => (String::new(), None),
            Self::Words(text) => (latex_paragraphs(text), None),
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
