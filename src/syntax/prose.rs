//! Prose with `$…$` formulas in it, as plain text.

use super::{Names, Snippet, plain_text};

/// With `α` for `$\alpha$`, wherever the formula can be read.
pub(crate) fn prose_without_latex(text: &str) -> String {
    let parts: Vec<_> = text.split('$').collect();
    let mut plain = parts[0].to_owned();
    for pair in parts[1..].chunks(2) {
        let formula = format!("${}$", pair[0]);
        match (plain_text(Snippet::whole(&formula), Names::Words), pair.get(1)) {
            (Ok(read), Some(rest)) if formula.contains('\\') || !formula.contains(' ') => {
                plain.extend([&without_padding(&read), *rest]);
            }
            _ => plain.extend(pair.iter().flat_map(|part| ["$", part])),
        }
    }
    plain
}

fn without_padding(formula: &str) -> String {
    let mut closed_up = String::new();
    for word in formula.split_whitespace() {
        let touches = closed_up.is_empty()
            || closed_up.ends_with(['λ', '(', '[', '{'])
            || word.starts_with([')', ']', '}', ',']);
        closed_up.extend([if touches { "" } else { " " }, word]);
    }
    closed_up
}
