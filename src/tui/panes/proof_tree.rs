//! The part of a derivation around a node, drawn with inference lines as in the paper.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::outline::judgement;
use crate::syntax::Printer;
use crate::tui::draw::{Canvas, Look};
use crate::tui::theme::Role;
use crate::typing::{Derivation, NodeId};

const GAP: usize = 2;
/// No more premises of one rule than this are drawn.
const MAX_PREMISES: usize = 5;

/// A line of text, placed from the left and from the bottom.
struct Piece {
    x: usize,
    y: usize,
    line: Line<'static>,
    node: Option<NodeId>,
}

/// A subtree, laid out.
#[derive(Default)]
struct Block {
    pieces: Vec<Piece>,
    width: usize,
    /// Where its conclusion starts and ends.
    foot: (usize, usize),
}

pub(super) struct Tree<'t> {
    pub derivation: &'t Derivation,
    pub printer: Printer<'t>,
    pub look: &'t Look,
    pub selected: NodeId,
    /// The sign before a node's rule, if it has one.
    pub mark: &'t dyn Fn(NodeId) -> Option<(&'static str, Role)>,
}

#[derive(Clone, Copy)]
struct Fit {
    /// Rules on top of each other.
    levels: usize,
    judgement_columns: usize,
    /// With a width for the selected node's premises, every other rule shows one premise only.
    narrow: Option<usize>,
}

impl Tree<'_> {
    /// Draws as much as fits, and returns where each judgement went.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect) -> Vec<(Rect, NodeId)> {
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        let block = self.best(width, height);
        let (left, tall) = (
            width.saturating_sub(block.width) / 2,
            block.pieces.iter().map(|piece| piece.y + 1).max().unwrap_or(0),
        );
        let bottom = height - height.saturating_sub(tall) / 2;
        let mut places = Vec::new();
        for piece in block.pieces.iter().filter(|piece| piece.y < bottom) {
            let (x, y) = (left + piece.x, bottom - 1 - piece.y);
            canvas.line_at(area, x, y, &piece.line);
            let place = Rect::new(x as u16, y as u16, piece.line.width() as u16, 1);
            if piece.node == Some(self.selected) {
                canvas.highlight(
                    Rect { x: area.x + place.x, y: area.y + place.y, ..place }.intersection(area),
                    0,
                );
            }
            places.extend(piece.node.map(|node| (place, node)));
        }
        places
    }

    /// The whole tree if it fits, and otherwise the branch through the selected node.
    fn best(&self, width: usize, height: usize) -> Block {
        const LABEL: usize = 10;
        let most = (height / 2).max(1);
        let below: Vec<_> = std::iter::once(self.selected)
            .chain(self.derivation.ancestors(self.selected))
            .take(most)
            .collect();
        let around = |levels: usize| ((levels - 1) / 2).min(below.len() - 1);
        let full = width.saturating_sub(3 * LABEL);
        let whole = |levels| Fit { levels, judgement_columns: full, narrow: None };
        let lowest = (below.len() - 1).min(most.saturating_sub(2));
        let wide = std::iter::once((lowest, whole(most)))
            .chain((4..=most).rev().map(|levels| (around(levels), whole(levels))));
        let shares = [1, 2, 3, 5, 8].map(|share| (width / share).saturating_sub(2 * LABEL));
        let narrow = shares.into_iter().flat_map(|columns| {
            [most, most.min(5), most.min(3)]
                .map(|levels| (around(levels), Fit { narrow: Some(columns), ..whole(levels) }))
        });
        let mut tries = wide.chain(narrow).chain([(0, whole(1))]);
        tries.find_map(|(down, fit)| self.block(below[down], fit, width)).unwrap_or_default()
    }

    fn block(&self, id: NodeId, fit: Fit, room: usize) -> Option<Block> {
        let look = self.look;
        let mut label = Line::from(look.span(" ", Role::Text));
        label.extend((self.mark)(id).map(|(sign, role)| look.span(sign, role)));
        label.push_span(look.typing_rule(self.derivation.rule(id)));
        let mut conclusion =
            judgement(self.derivation, id, self.printer, look, fit.judgement_columns);
        if let Some(counters) = self.derivation.counters(id) {
            // As in the paper, the counters stand at the turnstile.
            conclusion.spans[1] = look.span(
                format!("{}{counters} ", conclusion.spans[1].content.trim_end()),
                Role::Faint,
            );
        }
        if conclusion.width() + label.width() > room {
            return None;
        }
        let above = self.premises(id, fit, room)?;
        // The conclusion is centred under its premises' conclusions.
        let (span, own) = (above.foot.1 - above.foot.0, conclusion.width());
        let shift = (own.saturating_sub(span) / 2).saturating_sub(above.foot.0);
        let bar = (above.foot.0 + shift).saturating_sub(own.saturating_sub(span) / 2);
        let start = bar + span.saturating_sub(own) / 2;
        let mut line = Line::from(look.span("─".repeat(span.max(own)), Role::Faint));
        line.extend(label);
        let width = (bar + line.width()).max(shift + above.width);
        let mut pieces: Vec<_> = above
            .pieces
            .into_iter()
            .map(|piece| Piece { x: piece.x + shift, y: piece.y + 2, ..piece })
            .collect();
        pieces.extend([
            Piece { x: bar, y: 1, line, node: None },
            Piece { x: start, y: 0, line: conclusion, node: Some(id) },
        ]);
        (width <= room).then_some(Block { pieces, width, foot: (start, start + own) })
    }

    /// The premises side by side, with dots for those that are left out.
    fn premises(&self, id: NodeId, fit: Fit, room: usize) -> Option<Block> {
        let derivation = self.derivation;
        let dots = |text| {
            let line = Line::from(self.look.span(text, Role::Faint));
            Block {
                width: line.width(),
                foot: (0, line.width()),
                pieces: vec![Piece { x: 0, y: 0, line, node: None }],
            }
        };
        if fit.levels <= 1 {
            return Some(if derivation.has_premises(id) { dots("⋮") } else { Block::default() });
        }
        let shown = if fit.narrow.is_some() && id != self.selected { 1 } else { MAX_PREMISES };
        let judgement_columns =
            fit.narrow.filter(|_| id == self.selected).unwrap_or(fit.judgement_columns);
        let fit = Fit { levels: fit.levels - 1, judgement_columns, ..fit };
        let before_selected =
            derivation.premises(id).take_while(|&premise| derivation.end(premise) <= self.selected);
        let skipped = if self.selected < derivation.end(id) {
            before_selected.count().saturating_sub(shown / 2)
        } else {
            0
        };
        let mut row = Block::default();
        if skipped > 0 {
            row.append(dots("⋯"));
        }
        let mut rest = derivation.premises(id).skip(skipped);
        for premise in rest.by_ref().take(shown) {
            let taken = if row.pieces.is_empty() { 0 } else { row.width + GAP };
            row.append(self.block(premise, fit, room.checked_sub(taken)?)?);
        }
        if rest.next().is_some() {
            row.append(dots("⋯"));
        }
        Some(row)
    }
}

impl Block {
    fn append(&mut self, other: Self) {
        let x = if self.pieces.is_empty() { 0 } else { self.width + GAP };
        self.foot =
            (if self.pieces.is_empty() { other.foot.0 } else { self.foot.0 }, x + other.foot.1);
        self.width = x + other.width;
        self.pieces.extend(other.pieces.into_iter().map(|piece| Piece { x: piece.x + x, ..piece }));
    }
}
