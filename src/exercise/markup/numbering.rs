//! The bullets and the numbers that stand before the lines of an answer.

use super::Line;
use crate::syntax::{Rule, indentation};

/// The number of a step, how far the text after a bullet or a number is indented, and that text.
pub(in crate::exercise) fn without_label(line: &str) -> (Option<usize>, usize, &str) {
    let bullet =
        line.strip_prefix(['-', '*', '+', '•', '◦']).filter(|rest| rest.starts_with([' ', '\t']));
    let (label, rest) = match step_number(bullet.unwrap_or(line).trim_start()) {
        Some((number, rest)) => (Some(number), rest),
        None => (None, bullet.unwrap_or(line)),
    };
    let text = rest.trim_start();
    // Numbers differ in width, so only what follows their first space is indentation.
    (label, indentation(&rest[..rest.len() - text.len()]).saturating_sub(1), text)
}

/// `2.`, `2)`, `2:`, `(2)`, `[2]` or `Step 2:`, and the text that follows it.
fn step_number(text: &str) -> Option<(usize, &str)> {
    let start = ["Step ", "step ", "(", "["]
        .iter()
        .find_map(|lead| text.strip_prefix(lead))
        .unwrap_or(text);
    let after = start.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = start[..start.len() - after.len()].parse().ok()?;
    let rest = after.strip_prefix(['.', ')', ']', ':'])?;
    (rest.starts_with([' ', '\t']) || Rule::arrow_ahead.starts(rest)).then_some((number, rest))
}

/// The first cell of a table's row as the number of a step, if it holds only a number.
pub(super) fn row_label(first_cell: &str) -> Option<String> {
    first_cell.parse::<u32>().is_ok().then(|| format!("Step {first_cell}:"))
}

/// Whether the first two lines start with 0 and 1, or with 1 and 2, and nothing says that those
/// are the numbers of steps. They could also be numerals.
pub(in crate::exercise) fn has_bare_numbers(lines: &[Line]) -> bool {
    let first_two = lines.iter().filter(|line| line.has_content()).take(2);
    let numbers = first_two.map_while(|line| line.text.split_once(' ')?.0.parse().ok());
    matches!(numbers.collect::<Vec<u8>>()[..], [0, 1] | [1, 2])
}
