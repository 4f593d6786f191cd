//! A derivation as an indented list that can be folded. Only the rows in view are ever looked at.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::syntax::Printer;
use crate::tui::draw::Look;
use crate::tui::theme::Role;
use crate::typing::{BriefJudgement, Derivation, NodeId};

#[derive(Default)]
pub(super) struct Outline {
    /// Empty until something is folded.
    folded: Vec<bool>,
    pub top: NodeId,
}

impl Outline {
    pub fn is_folded(&self, id: NodeId) -> bool {
        self.folded.get(id.index()) == Some(&true)
    }

    /// Folds or unfolds the nodes from `start` up to but without `end`.
    pub fn set(&mut self, derivation: &Derivation, start: NodeId, end: NodeId, is_folded: bool) {
        self.folded.resize(derivation.len(), false);
        self.folded[start.index()..end.index()].fill(is_folded);
    }

    pub fn reveal(&mut self, derivation: &Derivation, id: NodeId) {
        if !self.folded.is_empty() {
            derivation.ancestors(id).for_each(|ancestor| self.folded[ancestor.index()] = false);
        }
    }

    /// The row that stands for a node: its own, or that of the outermost fold around it.
    pub fn row_of(&self, derivation: &Derivation, id: NodeId) -> NodeId {
        self.outermost_fold(derivation.ancestors(id)).unwrap_or(id)
    }

    fn outermost_fold(&self, ancestors: impl Iterator<Item = NodeId>) -> Option<NodeId> {
        ancestors
            .take_while(|_| !self.folded.is_empty())
            .filter(|&ancestor| self.is_folded(ancestor))
            .last()
    }

    pub fn rows_from(
        &self,
        derivation: &Derivation,
        first: NodeId,
    ) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(first), move |&id| {
            Some(if self.is_folded(id) { derivation.end(id) } else { id.next() })
                .filter(|next| next.index() < derivation.len())
        })
    }

    pub fn rows_back_from(
        &self,
        derivation: &Derivation,
        first: NodeId,
    ) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(first), move |&id| {
            let (parent, before) = (derivation.parent(id)?, NodeId::new(id.index() - 1));
            Some(
                self.outermost_fold(
                    derivation.ancestors(before).take_while(|&ancestor| ancestor > parent),
                )
                .unwrap_or(before),
            )
        })
    }

    /// Scrolls as little as it must to show a row, and returns the rows in view.
    pub fn show(&mut self, derivation: &Derivation, row: NodeId, height: usize) -> Vec<NodeId> {
        let highest =
            self.rows_back_from(derivation, row).take(height.max(1)).last().unwrap_or(row);
        self.top = self.row_of(derivation, self.top).clamp(highest, row);
        let below = self.rows_from(derivation, self.top).take(height).count();
        self.top = self
            .rows_back_from(derivation, self.top)
            .take(height - below + 1)
            .last()
            .unwrap_or(self.top);
        self.rows_from(derivation, self.top).take(height).collect()
    }
}

/// A judgement in at most `columns`. Its longest parts give way first.
pub(super) fn judgement(
    derivation: &Derivation,
    id: NodeId,
    printer: Printer,
    look: &Look,
    columns: usize,
) -> Line<'static> {
    let BriefJudgement { context, term, ty } = derivation.brief_judgement(id, printer, columns);
    let turnstile = look.span(if context.is_empty() { "⊢ " } else { " ⊢ " }, Role::Faint);
    let colon = look.span(" : ", Role::Faint);
    let mut widths = [&context, &term, &ty].map(|text| look.alphabet.spell(text).width());
    let mut room = columns.saturating_sub(turnstile.width() + colon.width());
    let mut order = [0, 1, 2];
    order.sort_by_key(|&index| widths[index]);
    for (index, parts_left) in order.into_iter().zip([3, 2, 1]) {
        widths[index] = widths[index].min(room / parts_left);
        room -= widths[index];
    }
    let parts: [Span; 5] = [
        look.clipped(context, Role::Type, widths[0]),
        turnstile,
        look.clipped(term, Role::Text, widths[1]),
        colon,
        look.clipped(ty, Role::Type, widths[2]),
    ];
    parts.into_iter().collect()
}
