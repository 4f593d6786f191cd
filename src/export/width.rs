//! The columns that a text takes in a terminal.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub(crate) trait DrawnWidth {
    fn drawn_width(&self) -> usize;
}

impl DrawnWidth for str {
    /// Each grapheme gets cells of its own, though a whole string's width counts a ligature as one.
    fn drawn_width(&self) -> usize {
        if self.is_ascii() { self.len() } else { self.graphemes(true).map(Self::width).sum() }
    }
}
