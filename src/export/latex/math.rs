//! Terms, types and contexts in math mode.

use std::collections::BTreeSet;

use super::names::{Font, name};
use crate::export::Style;
use crate::export::notes::Excerpt;
use crate::syntax::Written;
use crate::syntax::{Alphabet, Definition, Glyph, Output, Printer};
use crate::term::{Index, Name, Term};
use crate::typing::{
    Abbreviated, Derivation, NodeId, ShortGlyph, Shorthand, System, TypeGlyph, TypeId,
};

/// After so many glyphs both the file's line and the page's may break, whatever the glyphs are.
const BREAK_EVERY: usize = 48;

pub(super) struct Math<'m> {
    pub style: &'m Style,
    pub printer: Printer<'m>,
    pub output: &'m mut Output,
    unbroken: usize,
    /// The types that have stood by their names, and are not defined yet.
    undefined: BTreeSet<TypeId>,
}

impl<'m> Math<'m> {
    pub fn new(style: &'m Style, output: &'m mut Output) -> Self {
        let printer = style.printer().in_alphabet(Alphabet::Unicode);
        Self { style, printer, output, unbroken: 0, undefined: BTreeSet::new() }
    }

    /// The index of a name, in braces. No other result of the same output has it.
    pub fn index(&self, number: usize) -> String {
        match self.style.place.number {
            Some(result) => format!("{{{result}.{number}}}"),
            None => format!("{{{number}}}"),
        }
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

    pub fn definition(&mut self, definition: &Definition) -> Written {
        let Some(body) = definition.body() else { return Ok(()) };
        self.line(|math| {
            math.push(if definition.is_recursive() { "\\mathbf{rec}\\ " } else { "" })?;
            math.push(&format!("{} = ", name(definition.name, Font::Definition)))?;
            math.part(&math.printer.as_written().prepare(&body, math.output)?, &|_| None)
        })
    }

    pub fn excerpt(&mut self, excerpt: &Excerpt) -> Written {
        for run in excerpt.glyphs.chunk_by(|one, other| one.1 == other.1) {
            let (open, close) = if run[0].1 { ("\\bangMark{", "}") } else { ("", "") };
            self.push(open)?;
            run.iter().try_for_each(|&(glyph, _)| self.term_glyph(glyph))?;
            self.push(close)?;
        }
        Ok(())
    }

    fn part(&mut self, term: &Term, outer: &dyn Fn(Index) -> Option<Name>) -> Written {
        self.printer.tokens(term, outer).try_for_each(|token| self.term_glyph(token.glyph))
    }

    fn term_glyph(&mut self, glyph: Glyph) -> Written {
        match glyph {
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
        }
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
        let shorthand = self.style.shorthand.as_ref();
        if shorthand.is_none() {
            derivation.expect_room(id, &context, self.output)?;
        }
        context.assumptions.iter().enumerate().try_for_each(|(index, assumption)| {
            self.push(if index > 0 { ",\\allowbreak " } else { "" })?;
            self.glyph(&format!("{}:", name(assumption.name, Font::Variable)))?;
            match shorthand {
                Some(shorthand) => {
                    self.short(derivation, shorthand, |short| short.multiset(&assumption.types))
                }
                None => self.type_glyphs(
                    derivation.types.multiset_glyphs(&assumption.types),
                    derivation.system,
                ),
            }
        })
    }

    pub fn term_of(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        self.part(derivation.term(id), &derivation.outer_names(id))
    }

    pub fn type_of(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        if let Some(shorthand) = &self.style.shorthand {
            return self.short(derivation, shorthand, |short| short.ty(derivation.ty(id)));
        }
        self.output.expect(derivation.types.least_length(&[derivation.ty(id)]))?;
        self.type_glyphs(derivation.types.glyphs(derivation.ty(id)), derivation.system)
    }

    /// Says what each name of a type stands for.
    pub fn legend(&mut self, derivation: &Derivation) -> Written {
        let Some(shorthand) = &self.style.shorthand else { return Ok(()) };
        // A type is made of earlier ones, so none comes up again once it is defined.
        while let Some(&ty) = self.undefined.last() {
            self.line(|math| math.short(derivation, shorthand, |short| short.definition(ty)))?;
            self.undefined.remove(&ty);
        }
        Ok(())
    }

    fn short(
        &mut self,
        derivation: &Derivation,
        shorthand: &Shorthand,
        write: impl FnOnce(&mut Abbreviated),
    ) -> Written {
        let mut short = shorthand.abbreviated(&derivation.types, usize::MAX);
        write(&mut short);
        self.undefined.extend(short.names());
        short.glyphs.into_iter().try_for_each(|glyph| match glyph {
            ShortGlyph::Plain(glyph) => self.type_glyphs([glyph].into_iter(), derivation.system),
            ShortGlyph::Name(ty) => {
                self.glyph(&name(Name::new(&shorthand.name(ty, Alphabet::Unicode)), Font::Variable))
            }
            ShortGlyph::Copies(count) => self.glyph(&format!("{count}{{\\times}}")),
            ShortGlyph::Sign(sign) => self.push(sign),
        })
    }
}
