//! Terms, types and contexts in math mode.

use super::names::{Font, name};
use crate::syntax::Written;
use crate::syntax::{Alphabet, Glyph, Output, Printer};
use crate::term::{Index, Name, Term};
use crate::typing::{Derivation, NodeId, System, TypeGlyph};

/// After so many glyphs both the file's line and the page's may break, whatever the glyphs are.
const BREAK_EVERY: usize = 48;

pub(super) struct Math<'m> {
    pub printer: Printer<'m>,
    pub output: &'m mut Output,
    unbroken: usize,
}

impl<'m> Math<'m> {
    pub fn new(printer: Printer<'m>, output: &'m mut Output) -> Self {
        Self { printer: printer.in_alphabet(Alphabet::Unicode), output, unbroken: 0 }
    }

    pub fn push(&mut self, text: &str) -> Written {
        if text.contains('\n') {
            self.unbroken = 0;
        }
        self.output.push(text)
    }

    /// A formula on lines of its own.
    pub fn line(&mut self, write: impl FnOnce(&mut Self) -> Written) -> Written {
        self.push("\\bangLine{")?;
        write(self)?;
        self.push("}\n")
    }

    fn glyph(&mut self, text: &str) -> Written {
        self.unbroken += 1;
        self.push(text)?;
        if self.unbroken >= BREAK_EVERY { self.push("\\allowbreak\n") } else { Ok(()) }
    }

    pub fn term(&mut self, term: &Term) -> Written {
        self.part(&self.printer.prepare(term, self.output)?, &|_| None)
    }

    fn part(&mut self, term: &Term, outer: &dyn Fn(Index) -> Option<Name>) -> Written {
        self.printer.tokens(term, outer).try_for_each(|token| match token.glyph {
            Glyph::Variable(variable) | Glyph::Binder(variable) => {
                self.glyph(&name(variable, Font::Variable))
            }
            Glyph::Alias(alias, _) => self.glyph(&name(alias, Font::Definition)),
            Glyph::Lambda => self.glyph("\\bangLambda "),
            Glyph::Dot => self.glyph("\\bangDot "),
            Glyph::Space => self.glyph("\\bangApply "),
            Glyph::Bang => self.glyph("\\bangOf "),
            Glyph::Der => self.glyph("\\bangDer "),
            Glyph::Open => self.glyph("("),
            Glyph::Close => self.glyph(")"),
            Glyph::OpenBracket => self.glyph("\\bangSubOpen "),
            Glyph::Backslash => self.glyph("\\bangSubBy "),
            Glyph::CloseBracket => self.glyph("\\bangSubClose "),
            Glyph::Ellipsis => self.glyph("\\ldots "),
        })
    }

    fn type_glyphs(
        &mut self,
        mut glyphs: impl Iterator<Item = TypeGlyph>,
        system: System,
    ) -> Written {
        glyphs.try_for_each(|glyph| match glyph {
            TypeGlyph::Base(base) if system.has_counters() => {
                self.glyph(&format!("\\bangConst{{{}}}", name(base, Font::Variable)))
            }
            TypeGlyph::Base(base) => self.glyph(&name(base, Font::Variable)),
            TypeGlyph::Open => self.glyph("\\bangMultiOpen "),
            TypeGlyph::Comma => self.glyph(",\\allowbreak "),
            TypeGlyph::Close => self.glyph("\\bangMultiClose "),
            TypeGlyph::Arrow => self.glyph("\\bangTo "),
        })
    }

    pub fn context_of(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        let context = derivation.context(id);
        derivation.expect_room(id, &context, self.output)?;
        context.assumptions.iter().enumerate().try_for_each(|(index, assumption)| {
            self.push(if index > 0 { ",\\allowbreak " } else { "" })?;
            self.glyph(&format!("{}:", name(assumption.name, Font::Variable)))?;
            self.type_glyphs(derivation.types.multiset_glyphs(&assumption.types), derivation.system)
        })
    }

    pub fn term_of(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        self.part(derivation.term(id), &derivation.outer_names(id))
    }

    pub fn type_of(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        self.output.expect(derivation.types.least_length(&[derivation.ty(id)]))?;
        self.type_glyphs(derivation.types.glyphs(derivation.ty(id)), derivation.system)
    }
}
