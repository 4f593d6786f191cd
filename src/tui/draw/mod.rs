//! The tools that panes and overlays draw with.

mod canvas;
mod excerpt;
mod look;
mod term_text;
mod wrap;

pub(super) use canvas::{Canvas, Panel, centred, keep_in_view, more_below};
pub(super) use excerpt::{Excerpts, window};
pub(super) use look::{Look, in_rows, indented};
pub(super) use term_text::{Marks, TermText};
