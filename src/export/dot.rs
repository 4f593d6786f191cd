//! Graphs, diamonds and derivations for Graphviz.

use super::describe::with_notes;
use super::{Detail, Style, Subject};
use crate::reduce::{Diamond, Graph, StepRule};
use crate::syntax::Output;
use crate::syntax::Written;
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

const LEAST_BYTES_A_NODE: u64 = 50;
const LINE_COLUMNS: usize = 72;
/// Graphviz refuses very large nodes, and nobody could read them.
const LABEL_COLUMNS: usize = 2_000;

pub(super) fn write(subject: &Subject, style: &Style, output: &mut Output) -> Written {
    with_notes("//", subject, style, output, |output| {
        output.push(
            "digraph {\n  node [shape=box, style=rounded, fontname=\"DejaVu Sans Mono\"];\n",
        )?;
        output.push("  edge [fontname=\"DejaVu Sans Mono\"];\n")?;
        match *subject {
            Subject::Graph(terms) => graph(terms, style, output)?,
            Subject::Diamond(sides) => diamond(sides, style, output)?,
            _ => match subject.derivation() {
                Some((derivation, root, Detail::Conclusion)) => {
                    judgement(derivation, root, style, output)?
                }
                Some((derivation, root, Detail::Whole)) => {
                    subtree(derivation, root, style, output)?
                }
                None => {}
            },
        }
        output.push("}\n")
    })
}

fn node(number: usize, label: &str, attributes: &str, output: &mut Output) -> Written {
    let mut escaped = String::new();
    let mut column = 0;
    for c in label.chars() {
        if c == '\n' || column >= LINE_COLUMNS && c == ' ' || column >= 2 * LINE_COLUMNS {
            escaped += "\\n";
            column = 0;
        }
        match c {
            '\n' => {}
            '\\' | '"' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
        column += 1;
    }
    writeln!(output, "  n{number} [label=\"{escaped}\"{attributes}];")
}

fn term(
    number: usize,
    term: &Term,
    attributes: &str,
    style: &Style,
    output: &mut Output,
) -> Written {
    node(number, &style.printer().brief(term, LABEL_COLUMNS), attributes, output)
}

fn edge(from: usize, to: usize, rule: StepRule, output: &mut Output) -> Written {
    writeln!(output, "  n{from} -> n{to} [label=\" {rule}\"];")
}

fn graph(graph: &Graph, style: &Style, output: &mut Output) -> Written {
    for vertex in graph.vertices() {
        let attributes = if graph.is_normal(vertex) {
            ", peripheries=2"
        } else if graph.is_unexplored(vertex) {
            ", style=\"rounded,dashed\""
        } else {
            ""
        };
        term(vertex.0, graph.term(vertex), attributes, style, output)?;
    }
    graph.edges().iter().try_for_each(|step| edge(step.from.0, step.to.0, step.rule, output))
}

fn diamond(diamond: &Diamond, style: &Style, output: &mut Output) -> Written {
    let mut terms = indexmap::IndexSet::from([&diamond.peak]);
    for side in &diamond.sides {
        let mut from = 0;
        for step in side {
            let to = terms.insert_full(&step.term).0;
            edge(from, to, step.rule, output)?;
            from = to;
        }
    }
    terms.iter().enumerate().try_for_each(|(number, shown)| term(number, shown, "", style, output))
}

fn judgement(derivation: &Derivation, id: NodeId, style: &Style, output: &mut Output) -> Written {
    let counters =
        derivation.final_counters(id).map_or(String::new(), |counters| format!(" {counters}"));
    let judgement = derivation.brief_judgement(id, style.printer(), LABEL_COLUMNS).to_string();
    node(
        id.index(),
        &format!("{}{counters}\n{}", derivation.rule(id), style.alphabet.spell(&judgement)),
        "",
        output,
    )
}

fn subtree(derivation: &Derivation, root: NodeId, style: &Style, output: &mut Output) -> Written {
    output.expect(derivation.subtree(root).len() as u64 * LEAST_BYTES_A_NODE)?;
    output.push("  rankdir=BT;\n  ordering=out;\n  edge [dir=none];\n")?;
    derivation.subtree(root).try_for_each(|id| {
        judgement(derivation, id, style, output)?;
        derivation
            .premises(id)
            .try_for_each(|premise| writeln!(output, "  n{} -> n{};", id.index(), premise.index()))
    })
}
