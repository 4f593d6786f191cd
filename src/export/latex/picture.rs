//! A graph or a diamond: drawn in TikZ if it fits a page, and otherwise as a table.

use indexmap::IndexMap;

use super::line;
use super::math::Math;
use super::sequence::arrow;
use crate::export::Wrapping;
use crate::export::network::{Network, VertexBorder, untangle};
use crate::reduce::{Arrow, StepRule, Vertex};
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
                        arrow(Arrow::Rule(rule), &math.style.notation),
                        math.index(to.0)
                    ))?;
                }
                math.push(if node.outline == VertexBorder::Unexplored {
                    "\\quad\\cdots"
                } else {
                    ""
                })
            })?;
        }
    }
    Ok(())
}

/// All the steps from one term to another.
struct DrawnEdge {
    rules: String,
    /// Its two ends, and between them a waypoint in each layer that it passes, so that it crosses no term.
    stops: Vec<Vertex>,
}

/// The edges. Their waypoints join the layers, with the numbers after the terms'.
fn routed(network: &Network, layers: &mut [Vec<Vertex>]) -> Vec<DrawnEdge> {
    let (mut edges, mut links, mut places) = (Vec::new(), Vec::new(), network.nodes.len());
    for ((from, to), rules) in merged(network) {
        let layer_of = |vertex: Vertex| network.nodes[vertex.0].layer;
        let (upper, lower) = if layer_of(from) <= layer_of(to) { (from, to) } else { (to, from) };
        let mut stops = vec![upper];
        for layer in layers.iter_mut().take(layer_of(lower)).skip(layer_of(upper) + 1) {
            layer.push(Vertex(places));
            stops.push(Vertex(places));
            places += 1;
        }
        stops.push(lower);
        if layer_of(upper) < layer_of(lower) {
            links.extend(stops.windows(2).map(|pair| (pair[0], pair[1])));
        }
        if upper != from {
            stops.reverse();
        }
        edges.push(DrawnEdge { rules, stops });
    }
    untangle(layers, &links);
    edges
}

/// A term that is too long for its layer is named, and given below the picture.
fn picture(network: &Network, mut layers: Vec<Vec<Vertex>>, math: &mut Math) -> Written {
    let edges = routed(network, &mut layers);
    let mut named = Vec::new();
    math.push("\\bangFigure{\\begin{tikzpicture}[x=0.25em, y=-1em,  rounded corners]\n")?;
    for (depth, layer) in layers.iter().enumerate() {
        let room =
            (PAGE_COLUMNS / layer.len().max(1)).saturating_sub(GAP_COLUMNS).max(NAME_COLUMNS);
        let width = |vertex: &Vertex| {
            let text = math.printer.brief(network.nodes.get(vertex.0)?.term, room);
            (!text.contains('…')).then(|| text.chars().count())
        };
        let widths: Vec<_> = layer.iter().map(width).collect();
        let slot = widths.iter().flatten().fold(NAME_COLUMNS, |slot, &width| slot.max(width))
            + GAP_COLUMNS;
        for (place, (&Vertex(number), width)) in layer.iter().zip(widths).enumerate() {
            // In half columns, from the middle.
            let across = (2 * place as isize + 1 - layer.len() as isize) * slot as isize;
            let position = format!("(n{number}) at ({across}, {})", depth * LAYER_EMS);
            let Some(node) = network.nodes.get(number) else {
                math.push(&format!("\\coordinate {position};\n"))?;
                continue;
            };
            let outline = match node.outline {
                VertexBorder::Plain => "",
                VertexBorder::Normal => "[draw]",
                VertexBorder::Unexplored => "[draw, dashed]",
            };
            math.push(&format!("\\node{outline} {position} {{$"))?;
            if width.is_some() {
                math.term(node.term)?;
            } else {
                named.push(number);
                math.push(&format!("t_{}", math.index(number)))?;
            }
            math.push("$};\n")?;
        }
    }
    for DrawnEdge { rules, stops } in &edges {
        let way = match stops[..] {
            [from, to] if from == to => "to[loop right, looseness=4]",
            // It bends aside, since an edge the other way may be there too.
            [from, to] if network.nodes[from.0].layer >= network.nodes[to.0].layer => {
                "to[bend right=40, max distance=1.6em]"
            }
            _ => "--",
        };
        let label = format!("node[pos=0.4, auto, inner sep=1.5pt] {{\\bangEdge{{{rules}}}}}");
        let onwards: Vec<_> = stops[1..].iter().map(|stop| format!("(n{})", stop.0)).collect();
        math.push(&format!(
            // Spanish babel makes `>` active, so no arrow is written with one.
            "\\draw[-stealth] (n{}) {way} {label} {};\n",
            stops[0].0,
            onwards.join(" -- ")
        ))?;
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
    let label = |(rule, steps): (StepRule, usize)| {
        let rule = super::prose::text(rule.into());
        if steps > 1 { format!("{rule}$\\times${steps}") } else { rule }
    };
    pairs.into_iter().map(move |(pair, rules)| {
        (pair, rules.into_iter().map(label).collect::<Vec<_>>().join(", "))
    })
}
