//! Graphs, diamonds and derivations for Graphviz.

use super::network::{Network, VertexBorder};
use super::notes::with_notes;
use super::{DerivationExtent, Style, Subject};
use crate::syntax::{Output, Written};
use crate::typing::{Derivation, NodeId};

const LEAST_BYTES_A_NODE: u64 = 50;
const LINE_COLUMNS: usize = 72;
/// Graphviz refuses very large nodes, and nobody could read them.
const LABEL_COLUMNS: usize = 2_000;

/// Several results are clusters of one graph, since an SVG file holds only one.
pub(super) const FRAME: [&str; 2] = [
    "digraph {\n  node [shape=box, style=rounded, fontname=\"DejaVu Sans Mono\"];\n  edge [fontname=\"DejaVu Sans Mono\"];\n",
    "}\n",
];

struct DotWriter<'d> {
    style: &'d Style,
    /// What the name of each node starts with.
    prefix: String,
    output: &'d mut Output,
}

pub(super) fn write(subject: &Subject, style: &Style, output: &mut Output) -> Written {
    with_notes("//", subject, style, output, |output| {
        let number = style.place.number;
        output.push(if number.is_none() { FRAME[0] } else { "" })?;
        if subject.derivation().is_some() {
            output.push("  rankdir=BT;\n  ordering=out;\n  edge [dir=none];\n")?;
        }
        if let Some(number) = number {
            let label = format!("{number}. {}", style.place.title.as_deref().unwrap_or_default());
            writeln!(
                output,
                "subgraph cluster_{number} {{\n  label={};",
                quoted(label.trim_end())
            )?;
        }
        let prefix = number.map_or("n".into(), |number| format!("t{number}n"));
        let mut drawing = DotWriter { style, prefix, output };
        match (subject, subject.derivation()) {
            (Subject::Graph(graph), _) => drawing.network(&Network::of_graph(graph))?,
            (Subject::Diamond(diamond), _) => drawing.network(&Network::of_diamond(diamond))?,
            (_, Some((derivation, root, DerivationExtent::Conclusion))) => {
                drawing.judgement(derivation, root)?
            }
            (_, Some((derivation, root, DerivationExtent::Whole))) => {
                drawing.subtree(derivation, root)?
            }
            (_, None) => {}
        }
        output.push("}\n")
    })
}

pub(super) fn quoted(label: &str) -> String {
    let (mut escaped, mut column) = (String::new(), 0);
    for c in label.chars() {
        if c == '\n' || column >= LINE_COLUMNS && c == ' ' || column >= 2 * LINE_COLUMNS {
            escaped += "\\n";
            column = 0;
        }
        match c {
            '\\' | '"' => escaped.extend(['\\', c]),
            '&' => escaped += "&amp;",
            _ if c.is_control() => {}
            _ => escaped.push(c),
        }
        column += 1;
    }
    format!("\"{escaped}\"")
}

impl DotWriter<'_> {
    fn node(&mut self, number: usize, label: &str, attributes: &str) -> Written {
        writeln!(self.output, "  {}{number} [label={}{attributes}];", self.prefix, quoted(label))
    }

    fn edge(&mut self, from: usize, to: usize, attributes: &str) -> Written {
        writeln!(self.output, "  {0}{from} -> {0}{to}{attributes};", self.prefix)
    }

    fn network(&mut self, network: &Network) -> Written {
        for (number, node) in network.nodes.iter().enumerate() {
            let attributes = match node.outline {
                VertexBorder::Plain => "",
                VertexBorder::Normal => ", peripheries=2",
                VertexBorder::Unexplored => ", style=\"rounded,dashed\"",
            };
            self.node(number, &self.style.printer().brief(node.term, LABEL_COLUMNS), attributes)?;
        }
        network.edges.iter().try_for_each(|(from, to, rule)| {
            self.edge(from.0, to.0, &format!(" [label=\" {rule}\"]"))
        })
    }

    fn judgement(&mut self, derivation: &Derivation, id: NodeId) -> Written {
        let counters =
            derivation.final_counters(id).map_or(String::new(), |counters| format!(" {counters}"));
        let judgement =
            derivation.brief_judgement(id, self.style.printer(), LABEL_COLUMNS).to_string();
        let label =
            format!("{}{counters}\n{}", derivation.rule(id), self.style.alphabet.spell(&judgement));
        self.node(id.index(), &label, "")
    }

    fn subtree(&mut self, derivation: &Derivation, root: NodeId) -> Written {
        self.output.expect(derivation.subtree(root).len() as u64 * LEAST_BYTES_A_NODE)?;
        derivation.subtree(root).try_for_each(|id| {
            self.judgement(derivation, id)?;
            derivation
                .premises(id)
                .try_for_each(|premise| self.edge(id.index(), premise.index(), ""))
        })
    }
}
