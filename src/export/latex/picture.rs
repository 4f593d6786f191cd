//! A graph or a diamond: drawn in TikZ if it fits a page, and otherwise as a table.

use indexmap::IndexMap;

use super::math::Math;
use super::{arrow, line};
use crate::export::network::{Network, Outline, untangle};
use crate::export::{Arrow, Wrapping};
use crate::reduce::{StepRule, Vertex};
use crate::syntax::Written;

const MOST_LAYERS: usize = 16;
const MOST_IN_A_LAYER: usize = 8;
const MOST_TERMS: usize = 48;
/// Widths are estimated in characters of the text form.
const PAGE_COLUMNS: usize = 150;
const GAP_COLUMNS: usize = 8;
const NAME_COLUMNS: usize = 6;
/// A column is half an em wide, and a layer this many ems high.
const LAYER_EMS: usize = 5;

pub(super) fn write(mut network: Network, math: &mut Math) -> Written {
    if network.nodes.len() > MOST_TERMS {
        return table(&network, math);
    }
    network.deepen();
    let (layers, network) = (network.layers(), &network);
    if layers.len() > MOST_LAYERS || layers.iter().any(|layer| layer.len() > MOST_IN_A_LAYER) {
        return table(network, math);
    } else if math.style.place.wrapping == Wrapping::Document {
        return picture(network, layers, math);
    }
    // The user's document need not load TikZ.
    math.push("\\ifdefined\\tikzpicture\n")?;
    picture(network, layers, math)?;
    math.push("\\else\n")?;
    table(network, math)?;
    math.push("\\fi\n")
}

/// The terms, layer by layer, each with the steps that leave it.
fn table(network: &Network, math: &mut Math) -> Written {
    let mut leaving = vec![Vec::new(); network.nodes.len()];
    network.edges.iter().for_each(|&(from, to, rule)| leaving[from.0].push((rule, to)));
    for layer in network.layers() {
        math.push("\\smallskip\n")?;
        for Vertex(number) in layer {
            let node = &network.nodes[number];
            math.line(|math| {
                math.push(&format!("t_{} = ", math.index(number)))?;
                math.term(node.term)?;
                for &(rule, to) in &leaving[number] {
                    math.push(&format!(
                        "\n\\quad\\allowbreak{} t_{}",
                        arrow(Arrow::Step(rule)),
                        math.index(to.0)
                    ))?;
                }
                math.push(if node.outline == Outline::Unexplored { "\\quad\\cdots" } else { "" })
            })?;
        }
    }
    Ok(())
}

/// A term that is too long for its layer is named, and given below the picture.
fn picture(network: &Network, mut layers: Vec<Vec<Vertex>>, math: &mut Math) -> Written {
    let layer_of = |vertex: Vertex| network.nodes[vertex.0].layer;
    let links = network.edges.iter().map(|&(from, to, _)| (from, to));
    untangle(
        &mut layers,
        &links.filter(|&(from, to)| layer_of(from) < layer_of(to)).collect::<Vec<_>>(),
    );
    let mut named = Vec::new();
    let mut across = vec![0; network.nodes.len()];
    math.push("\\bangFigure{\\begin{tikzpicture}[x=0.25em, y=-1em, >=stealth, rounded corners]\n")?;
    for (depth, layer) in layers.iter().enumerate() {
        let room = PAGE_COLUMNS / layer.len().max(1) - GAP_COLUMNS;
        let width = |vertex: &Vertex| {
            let text = math.printer.brief(network.nodes[vertex.0].term, room);
            (!text.contains('…')).then(|| text.chars().count())
        };
        let widths: Vec<_> = layer.iter().map(width).collect();
        let slot = widths.iter().flatten().fold(NAME_COLUMNS, |slot, &width| slot.max(width))
            + GAP_COLUMNS;
        for (place, (&Vertex(number), width)) in layer.iter().zip(widths).enumerate() {
            let node = &network.nodes[number];
            let outline = match node.outline {
                Outline::Plain => "",
                Outline::Normal => "[draw]",
                Outline::Unexplored => "[draw, dashed]",
            };
            // In half columns, from the middle.
            across[number] = (2 * place as isize + 1 - layer.len() as isize) * slot as isize;
            math.push(&format!(
                "\\node{outline} (n{number}) at ({}, {}) {{$",
                across[number],
                depth * LAYER_EMS
            ))?;
            if width.is_some() {
                math.term(node.term)?;
            } else {
                named.push(number);
                math.push(&format!("t_{}", math.index(number)))?;
            }
            math.push("$};\n")?;
        }
    }
    for ((Vertex(from), Vertex(to)), rules) in merged(network) {
        let label = format!("node[pos=0.4, fill=white, inner sep=1pt] {{\\bangEdge{{{rules}}}}}");
        let (upper, lower) = (layer_of(Vertex(from)), layer_of(Vertex(to)));
        // An edge that passes a layer bends away from the middle, and one that leads back bends aside.
        let outwards = if across[from] + across[to] < 0 { "right" } else { "left" };
        let way = match lower.checked_sub(upper) {
            _ if from == to => "to[loop right, looseness=4]".into(),
            Some(1) => "--".into(),
            Some(2..) => format!("to[bend {outwards}=25]"),
            Some(0) | None if upper - lower <= 1 => "to[bend right=20]".into(),
            Some(0) | None => "to[bend right=65]".into(),
        };
        math.push(&format!("\\draw[->] (n{from}) {way} {label} (n{to});\n"))?;
    }
    math.push("\\end{tikzpicture}}\n")?;
    named.sort_unstable();
    named.into_iter().try_for_each(|number| {
        line(&format!("t_{} = ", math.index(number)), network.nodes[number].term, math)
    })
}

/// One edge for each pair of terms, with the rules of all the steps between them.
fn merged(network: &Network) -> impl Iterator<Item = ((Vertex, Vertex), String)> {
    let mut pairs: IndexMap<_, IndexMap<StepRule, usize>> = IndexMap::new();
    for &(from, to, rule) in &network.edges {
        *pairs.entry((from, to)).or_default().entry(rule).or_default() += 1;
    }
    let label = |(rule, steps)| {
        if steps > 1 { format!("{rule}$\\times${steps}") } else { format!("{rule}") }
    };
    pairs.into_iter().map(move |(pair, rules)| {
        (pair, rules.into_iter().map(label).collect::<Vec<_>>().join(", "))
    })
}
