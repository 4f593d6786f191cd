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

/// The rows of a table, with two spaces between its columns. Numbers stand to the right.
pub(crate) fn aligned(rows: &[Vec<String>], is_number: &[bool]) -> Vec<String> {
    let width = |column: usize| rows.iter().map(|row| row[column].drawn_width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let padded = |(column, cell): (usize, &String)| {
        let gap = " ".repeat(widths[column] - cell.drawn_width());
        if is_number.get(column) == Some(&true) { gap + cell } else { format!("{cell}{gap}") }
    };
    rows.iter()
        .map(|row| row.iter().enumerate().map(padded).collect::<Vec<_>>().join("  "))
        .collect()
}
