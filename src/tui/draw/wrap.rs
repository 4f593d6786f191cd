//! Breaks a long term into rows at its structure: before an argument or a substitution that does
//! not fit, and after the binders. What stands inside brackets is indented.

use std::ops::Range;

use crate::export::DrawnWidth;
use crate::syntax::{Glyph, Token};

const INDENT: usize = 2;

#[derive(Clone, Debug)]
pub(super) struct TextRow {
    pub indent: usize,
    pub tokens: Range<usize>,
}

/// For each token before which a row may break, the width of the part that it starts: up to the next
/// such place in the same brackets, or for an abstraction's body up to the end of those brackets.
fn part_widths(tokens: &[(Token, &str)]) -> Vec<Option<usize>> {
    /// A part whose end has not been seen yet.
    struct Open {
        token: usize,
        level: isize,
        column: usize,
        is_body: bool,
    }
    let (mut widths, mut open) = (vec![None; tokens.len()], Vec::<Open>::new());
    let (mut level, mut column, mut previous) = (0, 0, Glyph::Open);
    for (index, (token, text)) in tokens.iter().enumerate() {
        let is_body = previous == Glyph::Dot && token.glyph != Glyph::Lambda;
        if is_body || previous == Glyph::Space || token.glyph == Glyph::OpenBracket {
            while let Some(part) = open.pop_if(|part| part.level == level && !part.is_body) {
                widths[part.token] = Some(column - part.column);
            }
            open.push(Open { token: index, level, column, is_body });
        }
        column += text.drawn_width();
        level += nesting(token.glyph);
        while let Some(part) = open.pop_if(|part| part.level > level) {
            widths[part.token] = Some(column - part.column);
        }
        previous = token.glyph;
    }
    open.into_iter().for_each(|part| widths[part.token] = Some(column - part.column));
    widths
}

fn nesting(glyph: Glyph) -> isize {
    match glyph {
        Glyph::Open | Glyph::OpenBracket => 1,
        Glyph::Close | Glyph::CloseBracket => -1,
        _ => 0,
    }
}

pub(super) fn wrap(tokens: &[(Token, &str)], columns: usize) -> Vec<TextRow> {
    let mut rows = vec![TextRow { indent: 0, tokens: 0..0 }];
    // For each open bracket, the row that it stands on.
    let mut brackets: Vec<usize> = Vec::new();
    let (mut column, mut has_closed_rows) = (0, false);
    for (index, ((token, text), part)) in tokens.iter().zip(part_widths(tokens)).enumerate() {
        let indent = (brackets.last().map_or(0, |&row| rows[row].indent) + INDENT).min(columns / 3);
        let breaks = match part {
            // What follows a part of several rows would be lost at the end of its last.
            Some(_) if has_closed_rows => true,
            // A part that needs several rows anyway may as well start on this one.
            Some(width) if column + width > columns => {
                indent + width <= columns || column > columns / 2
            }
            _ => column + text.drawn_width() > columns && token.glyph != Glyph::Space,
        };
        if breaks && column > indent {
            rows.push(TextRow { indent, tokens: index..index });
            column = indent;
        }
        let last = rows.len() - 1;
        rows[last].tokens.end = index + 1;
        column += text.drawn_width();
        has_closed_rows &= part.is_none();
        match nesting(token.glyph) {
            1 => brackets.push(last),
            -1 => has_closed_rows |= brackets.pop().is_some_and(|row| row < last),
            _ => {}
        }
    }
    rows
}
