//! The Derivation pane: the current term's derivation, and the nodes that a step would consume.

mod moves;
mod view;
mod words;

use ratatui::layout::Rect;

pub(super) use self::moves::{act, click};
pub(super) use self::view::draw;
use super::outline::Outline;
use crate::reduce::RedexNumber;
use crate::tui::analysis::Typed;
use crate::typing::NodeId;

#[derive(Default)]
pub(in crate::tui) struct View {
    pub selected: NodeId,
    pub is_tree: bool,
    outline: Outline,
    /// The nodes that the step of a redex consumes, in preorder.
    consumed: Option<(RedexNumber, Vec<NodeId>)>,
    /// Where the nodes were last drawn, from the pane's inner corner. A click before the rest of
    /// a row's place folds it.
    places: Vec<(Rect, NodeId)>,
    searched: String,
}

impl View {
    /// There is another derivation to show, or none.
    pub fn show(&mut self, typed: &Typed) {
        let first_fault = if let Typed::Written(written) = typed {
            written.faults.keys().next().copied()
        } else {
            None
        };
        let searched = std::mem::take(&mut self.searched);
        *self = Self {
            selected: first_fault.unwrap_or_default(),
            is_tree: self.is_tree,
            searched,
            ..Self::default()
        };
    }
}
