//! Drawing: the layout of the screen, and the tools that panes and overlays draw with.

mod bars;
mod canvas;
mod layout;
mod look;
mod term_text;

pub(super) use canvas::{Canvas, centred, keep_in_view};
pub(super) use layout::screen;
pub(super) use look::Look;
pub(super) use term_text::{Marks, TermText};
