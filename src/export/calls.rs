//! The tree of calls as text, JSON, LaTeX and DOT.

use super::dot::{FRAME, quoted};
use super::latex::heading;
use super::{Format, Style, latex_formula, latex_prose};
use crate::calls::{CallRow, CallTree};
use crate::limits::Limit;
use crate::syntax::{Output, Written};

/// The text, and the limit if some of it had to be left out.
pub(crate) fn render_calls(tree: &CallTree, style: &Style) -> (String, Option<Limit>) {
    let mut output = Output::new(style.max_output);
    let written = output.attempt(|output| match style.format {
        Format::Json => json(tree, output),
        Format::Latex => latex(tree, style, output),
        Format::Dot => dot(tree, style, output),
        Format::Text | Format::Csv => text(tree, style, output),
    });
    if let (Err(limit), Format::Json) = (written, style.format) {
        output.insist(&format!("{{\"value\":null,\"calls\":[],\"limit\":\"{}\"}}\n", limit.name()));
    }
    (output.into_string(), written.err())
}

fn text(tree: &CallTree, style: &Style, output: &mut Output) -> Written {
    for row in &tree.rows {
        let line = format!("{}{} {}\n", "  ".repeat(row.depth), row.call.text, row.right_side());
        output.push(&style.alphabet.spell(&line))?;
    }
    let none = if tree.rows.is_empty() { "no definition of yours is called · " } else { "" };
    output.push(&style.alphabet.spell(&format!("-- {none}{}\n", tree.verdict())))
}

/// Written row by row, since the tree may be deeper than the stack.
fn json(tree: &CallTree, output: &mut Output) -> Written {
    let string = |text: Option<&String>| serde_json::json!(text);
    write!(output, "{{\"value\":{},\"calls\":[", string(tree.value.as_ref()))?;
    for (place, CallRow { call, value, times, depth, .. }) in tree.rows.iter().enumerate() {
        let (call, value) = (string(Some(&call.text)), string(value.as_ref()));
        write!(output, "{{\"call\":{call},\"value\":{value},\"times\":{times},\"calls\":[")?;
        let next = tree.rows.get(place + 1).map(|next| next.depth);
        output.push(&"]}".repeat(depth + 1 - next.unwrap_or(0)))?;
        output.push(if next.is_some_and(|next| next <= *depth) { "," } else { "" })?;
    }
    let limit = tree.limit.map(|limit| format!(",\"limit\":\"{}\"", limit.name()));
    writeln!(output, "]{}}}", limit.unwrap_or_default())
}

fn latex(tree: &CallTree, style: &Style, output: &mut Output) -> Written {
    const DEEPEST: usize = 30;
    output.push(&heading(style))?;
    for row in &tree.rows {
        let formula = latex_formula(&format!("{} {}", row.call.text, row.right_side()), |name| {
            style.scope.lookup(name).is_some()
        });
        output.push(&formula.replacen(
            '{',
            &format!("{{\\hspace*{{{}em}}", row.depth.min(DEEPEST)),
            1,
        ))?;
    }
    writeln!(output, "\\bangVerdict{{{}}}", latex_prose(&tree.verdict()))
}

fn dot(tree: &CallTree, style: &Style, output: &mut Output) -> Written {
    let (number, mut above) = (style.place.number, Vec::new());
    output.push(if number.is_none() { FRAME[0] } else { "" })?;
    for (place, row) in tree.rows.iter().enumerate() {
        let node = format!("call_{}_{place}", number.unwrap_or(1));
        let label =
            style.alphabet.spell(&format!("{} {}", row.call.text, row.right_side())).into_owned();
        writeln!(output, "  {node} [label={}];", quoted(&label))?;
        above.truncate(row.depth);
        above.last().map_or(Ok(()), |parent| writeln!(output, "  {parent} -> {node};"))?;
        above.push(node);
    }
    output.push(if number.is_none() { FRAME[1] } else { "" })
}
