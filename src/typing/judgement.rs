//! Judgements and derivations as text.

use super::{Context, Counters, Derivation, NodeId};
use crate::syntax::{Alphabet, Output, Printer, Written};

/// The three parts of `context ⊢ term : type`, each cut to a width.
pub(crate) struct BriefJudgement {
    pub context: String,
    pub term: String,
    pub ty: String,
}

impl Derivation {
    /// Fails at once if the node's types, which may be exponential as trees, cannot fit.
    pub fn expect_room(&self, id: NodeId, context: &Context, output: &Output) -> Written {
        let assumed =
            context.assumptions.iter().map(|assumption| self.types.least_length(&assumption.types));
        output.expect(assumed.sum::<u64>() + self.types.least_length(&[self.ty(id)]))
    }

    fn write_context(&self, context: &Context, alphabet: Alphabet, output: &mut Output) -> Written {
        let mut separator = "";
        for assumption in &context.assumptions {
            [separator, assumption.name.as_str(), " : "]
                .iter()
                .try_for_each(|text| output.push(text))?;
            self.types.write_multiset(&assumption.types, alphabet, output)?;
            separator = ", ";
        }
        if context.is_cut { write!(output, "{separator}…") } else { Ok(()) }
    }

    /// `printer` must be the one that the derivation was inferred for.
    pub fn write_term(&self, id: NodeId, printer: Printer, output: &mut Output) -> Written {
        if !printer.folds() {
            output.expect(self.term(id).nodes().into())?;
        }
        printer.write_part(self.term(id), &self.outer_names(id), output)
    }

    pub fn write_judgement(&self, id: NodeId, printer: Printer, output: &mut Output) -> Written {
        let context = self.context(id);
        self.expect_room(id, &context, output)?;
        self.write_context(&context, printer.alphabet, output)?;
        output.push(if context.assumptions.is_empty() { "" } else { " " })?;
        output.push(printer.alphabet.pick("⊢ ", "|- "))?;
        self.write_term(id, printer, output)?;
        output.push(" : ")?;
        self.types.write(self.ty(id), printer.alphabet, output)
    }

    /// A line for each node, as `check` reads them.
    pub fn write_lines(&self, root: NodeId, printer: Printer, output: &mut Output) -> Written {
        self.write_with(root, Self::final_counters, printer, output)
    }

    fn write_with(
        &self,
        root: NodeId,
        counters: fn(&Self, NodeId) -> Option<Counters>,
        printer: Printer,
        output: &mut Output,
    ) -> Written {
        for id in self.subtree(root) {
            output.push(&"  ".repeat(self.depth(id) - self.depth(root)))?;
            output.push(self.rule(id).name)?;
            match counters(self, id) {
                Some(counters) => write!(output, " {counters} ")?,
                None => output.push(" ")?,
            }
            self.write_judgement(id, printer, output)?;
            output.push("\n")?;
        }
        Ok(())
    }

    /// As a session keeps it: counters that nobody stated would be stale after the next move.
    pub fn write_stored(&self, printer: Printer, output: &mut Output) -> Written {
        self.write_with(NodeId::ROOT, Self::stated_counters, printer, output)
    }

    /// The judgement at a cost that depends on `columns`, and not on the derivation.
    pub fn brief_judgement(&self, id: NodeId, printer: Printer, columns: usize) -> BriefJudgement {
        let context = self.context_up_to(id, columns.max(256));
        BriefJudgement {
            context: Output::brief(columns, |output| {
                self.write_context(&context, printer.alphabet, output)
            }),
            term: printer.brief_part(self.term(id), &self.outer_names(id), columns),
            ty: self.types.brief(self.ty(id), printer.alphabet, columns),
        }
    }
}

impl std::fmt::Display for BriefJudgement {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let gap = if self.context.is_empty() { "" } else { " " };
        write!(f, "{}{gap}⊢ {} : {}", self.context, self.term, self.ty)
    }
}
