//! A page of a term, wrapped, with its marks.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::Look;
use super::wrap::{TextRow, wrap};
use crate::export::DrawnWidth;
use crate::reduce::Redex;
use crate::syntax::{Glyph, Printer, Reach, Token};
use crate::term::{Extent, Name, Position, Region, Term};
use crate::tui::theme::Role;

/// What is marked in a term.
#[derive(Clone, Debug, Default)]
pub(in crate::tui) struct Marks {
    pub redex: Option<RedexMarks>,
    pub changed: Option<Extent>,
    /// The subterm of the derivation's selected node.
    pub lit: Option<Extent>,
    pub clash: Option<Extent>,
}

#[derive(Clone, Debug)]
pub(in crate::tui) struct RedexMarks {
    whole: Extent,
    /// `L⟨core⟩`, and the core, whose constructor the rule consumes.
    main: Option<(Extent, Extent)>,
    /// The variables that the step replaces, in order.
    replaced: Vec<Position>,
}

/// The character that stands under a marked token, and the mark's role.
type Underline = (&'static str, Role);

impl Marks {
    pub fn of_redex(term: &Term, redex: &Redex) -> Self {
        let (root, position) = term.locate(&redex.path);
        let main = redex.main_side().and_then(|side| {
            let (child, start) = (root.child(side)?, position.of_child(root, side));
            let (list, core) = child.peel();
            Some((start.extent(child), Position(start.0 + list.len() as u64).extent(core)))
        });
        let replaced = redex.occurrences(term).unwrap_or_default().positions;
        Self {
            redex: Some(RedexMarks { whole: position.extent(root), main, replaced }),
            ..Self::default()
        }
    }

    /// The place that the user is looking at.
    pub fn focus(&self) -> Option<Position> {
        let redex = self.redex.as_ref().map(|redex| &redex.whole);
        self.lit
            .as_ref()
            .or(redex)
            .or(self.clash.as_ref())
            .or(self.changed.as_ref())
            .map(|extent| extent.start)
    }

    /// A token's roles, weakest first, and the sign under it.
    fn roles(&self, token: Token) -> (impl Iterator<Item = Role>, Option<Underline>) {
        // A definition's name shows the marks of all that it stands for.
        let nodes = if let Glyph::Alias(_, nodes) = token.glyph { nodes.into() } else { 1 };
        let covers =
            |position: Position| (token.position.0..token.position.0 + nodes).contains(&position.0);
        let touches = |extent: &Extent| extent.contains(&token.position) || covers(extent.start);
        let redex = self.redex.as_ref().filter(|redex| touches(&redex.whole)).map(|redex| {
            match &redex.main {
                _ if covers(redex.whole.start) => ("^", Role::Constructor),
                Some((_, core)) if covers(core.start) => ("^", Role::Constructor),
                _ if redex.replaced.binary_search(&token.position).is_ok() => ("*", Role::Consumed),
                Some((list, core)) if touches(list) && !touches(core) => ("~", Role::List),
                _ => ("─", Role::Redex),
            }
        });
        let marked = |extent: &Option<Extent>, sign: Underline| {
            extent.as_ref().filter(|extent| touches(extent)).map(|_| sign)
        };
        let (clash, lit) =
            (marked(&self.clash, ("✗", Role::Error)), marked(&self.lit, ("═", Role::Lit)));
        let changed = marked(&self.changed, ("+", Role::Changed));
        // Where the clash is the redex itself, it is the news.
        let redex = if self.clash.as_ref() != self.redex.as_ref().map(|redex| &redex.whole) {
            redex
        } else {
            None
        };
        let role = |sign: Option<Underline>| sign.map(|(_, role)| role);
        let name = matches!(token.glyph, Glyph::Alias(..)).then_some(Role::Name);
        let roles = [
            name,
            role(changed),
            token.is_frozen.then_some(Role::Frozen),
            role(clash),
            role(redex),
            role(lit),
        ];
        (roles.into_iter().flatten(), lit.or(redex).or(clash).or(changed))
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::tui) struct TermText {
    tokens: Vec<(Token, &'static str)>,
    rows: Vec<TextRow>,
    pub start: Position,
    /// The node that the next page starts with.
    pub next_page: Option<Position>,
}

impl TermText {
    /// So many tokens are laid out at a time. The rest of a larger term is reached by scrolling.
    pub const PAGE: u64 = 8_000;

    /// `term` must be named apart.
    pub fn new(
        term: &Term,
        printer: Printer,
        open: Region,
        start: Position,
        columns: usize,
    ) -> Self {
        let ellipsis = |position| Token { glyph: Glyph::Ellipsis, position, is_frozen: true };
        let mut all = printer.tokens(term, &|_| None).open_in(open).starting_at(start);
        let mut tokens: Vec<_> = (start > Position(0))
            .then(|| ellipsis(start))
            .into_iter()
            .chain(all.by_ref().take(Self::PAGE as usize))
            .collect();
        let last = tokens.iter().map(|token| token.position).max().unwrap_or(start);
        let next_page = all.next().map(|_| last);
        tokens.extend(next_page.map(ellipsis));
        let tokens: Vec<_> =
            tokens.into_iter().map(|token| (token, printer.text_of(token.glyph))).collect();
        Self {
            rows: wrap(&tokens, columns),
            tokens,
            start,
            next_page: next_page.filter(|&next| next > start),
        }
    }

    /// From the term's start, or from its mark if that would not be within so many rows.
    pub fn showing(
        term: &Term,
        marks: &Marks,
        printer: Printer,
        open: Region,
        columns: usize,
        rows: usize,
    ) -> Self {
        let mark = marks.focus().unwrap_or_default();
        let named = printer.name_apart(term, Reach::nodes((mark.0 + Self::PAGE) as usize));
        let from = |start| Self::new(&named, printer, open, start, columns);
        let text = from(Position(0));
        if text.row_of(mark).is_some_and(|row| row < rows) { text } else { from(mark) }
    }

    pub fn shows(&self, name: Name) -> bool {
        self.tokens
            .iter()
            .any(|(token, _)| matches!(token.glyph, Glyph::Alias(shown, _) if shown == name))
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The row on which a node's text starts, if that is on this page.
    pub fn row_of(&self, position: Position) -> Option<usize> {
        let is_there = |(token, _): &(Token, _)| match token.glyph {
            Glyph::Ellipsis => false,
            Glyph::Alias(_, nodes) => token.position.0 + u64::from(nodes) > position.0,
            _ => token.position >= position,
        };
        if position < self.start {
            return None;
        }
        let index = self.tokens.iter().position(is_there)?;
        Some(self.rows.partition_point(|row| row.tokens.end <= index))
    }

    pub fn position_at(&self, row: usize, column: usize) -> Option<Position> {
        let row = self.rows.get(row)?;
        let mut end = row.indent;
        let hit = self.tokens[row.tokens.clone()].iter().find(|(_, text)| {
            end += text.drawn_width();
            end > column
        });
        hit.map(|(token, _)| token.position)
    }

    /// A row, and the signs under it that say without colour what is marked.
    fn row(&self, row: usize, marks: &Marks, look: &Look) -> (Line<'static>, Line<'static>) {
        let TextRow { indent, tokens } = self.rows[row].clone();
        let (mut text, mut signs) =
            (Line::from(" ".repeat(indent)), Line::from(" ".repeat(indent)));
        for &(token, spelling) in &self.tokens[tokens] {
            let (roles, sign) = marks.roles(token);
            let span = look.span(spelling, Role::Text);
            let (sign, role) = sign.unwrap_or((" ", Role::Text));
            let colour = look
                .theme
                .style(if matches!(role, Role::Redex | Role::Lit) { Role::Faint } else { role })
                .fg;
            signs.push_span(Span::styled(
                look.alphabet.spell(sign).repeat(span.drawn_width()),
                Style { fg: colour, ..Style::new() },
            ));
            text.push_span(roles.fold(span, |span, role| span.patch_style(look.theme.style(role))));
        }
        (text, signs)
    }

    /// Rows by their numbers, each followed by its signs if it has any.
    pub fn with_signs(
        &self,
        rows: std::ops::Range<usize>,
        marks: &Marks,
        look: &Look,
    ) -> Vec<(usize, Line<'static>)> {
        let mut lines = Vec::new();
        for row in rows {
            let (line, signs) = self.row(row, marks, look);
            lines.push((row, line));
            if signs.iter().any(|span| !span.content.trim().is_empty()) {
                lines.push((row, signs));
            }
        }
        lines
    }

    pub fn lines(&self, marks: &Marks, look: &Look, most: usize) -> Vec<Line<'static>> {
        (0..self.height().min(most)).map(|row| self.row(row, marks, look).0).collect()
    }
}
