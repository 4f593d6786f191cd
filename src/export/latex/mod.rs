//! LaTeX in the paper's notation. It needs only fonts that every TeX has.

mod math;
mod names;
mod proof;

use self::math::Math;
use super::describe::with_notes;
use super::{Arrow, Detail, Sequence, Style, Subject, Wrapping};
use crate::reduce::{Closing, Diamond, Graph, Step};
use crate::syntax::Output;
use crate::syntax::Written;
use crate::term::Term;
use crate::typing::Typing;

/// A term in a diamond that is longer than this is named, and given below the figure.
const CORNER_COLUMNS: usize = 60;

pub(super) fn frame(wrapping: Wrapping) -> [String; 2] {
    let macros = include_str!("macros.tex");
    if wrapping == Wrapping::Fragment {
        return [macros.into(), String::new()];
    }
    let preamble = "\\documentclass{article}\n\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n\
                    \\usepackage{amsmath,amssymb,graphicx,ebproof}\n\\pagestyle{empty}\n";
    // The empty box gives a page even if every result is a comment.
    [format!("{preamble}{macros}\\begin{{document}}\n\\mbox{{}}\n"), "\\end{document}\n".into()]
}

pub(super) fn write(subject: &Subject, style: &Style, output: &mut Output) -> Written {
    with_notes("%", subject, style, output, |output| {
        let math = &mut Math::new(style.printer(), output);
        math.push("\\par\\bigskip\n")?;
        match *subject {
            Subject::Term(term) => line("", term, math),
            Subject::Sequence(steps) => sequence(steps, math),
            Subject::Reduced { .. } | Subject::Typed { .. }
                if let Some(witness) = subject.witness() =>
            {
                sequence(&Sequence::of_walk(&witness.lead), math)?;
                math.push("\\smallskip\n")?;
                sequence(&Sequence::of_walk(&witness.cycle), math)
            }
            Subject::Reduced { trace: Some(run), .. } => {
                sequence(&Sequence::of(&run.start, &run.steps), math)
            }
            Subject::Reduced { input, evaluation, .. } => {
                sequence(&Sequence::leap(input, evaluation.term.as_ref()), math)
            }
            Subject::Redexes { term, steps } => redexes(term, steps, math),
            Subject::Typed { input, typing: Typing::Clash(end), .. } => {
                sequence(&Sequence::leap(input, end.as_ref()), math)
            }
            Subject::Typed { input, typing: Typing::Loop(end), .. } => {
                sequence(&Sequence::leap(input, Some(end)), math)
            }
            Subject::Typed { .. } | Subject::Derived { .. } | Subject::Subtree(..) => match subject
                .derivation()
            {
                Some((derivation, _, Detail::Conclusion)) => proof::conclusion(derivation, math),
                Some((derivation, root, Detail::Whole)) => proof::write(derivation, root, math),
                None => Ok(()),
            },
            Subject::Inhabited { asked, basis } => {
                proof::conclusion(asked, math)?;
                basis.terms.iter().try_for_each(|term| line("\\qquad ", term, math))
            }
            Subject::Graph(terms) => graph(terms, math),
            Subject::Diamond(sides) => diamond(sides, math),
            Subject::Nothing(..) => Ok(()),
        }
    })
}

fn arrow(arrow: Arrow) -> String {
    match arrow {
        Arrow::Step(rule) => format!("\\bangStep{{{rule}}}"),
        Arrow::Many => "\\bangSteps".into(),
    }
}

fn line(before: &str, term: &Term, math: &mut Math) -> Written {
    math.line(|math| {
        math.push(before)?;
        math.term(term)
    })
}

fn sequence(sequence: &Sequence, math: &mut Math) -> Written {
    line("", &sequence.start, math)?;
    let step = |(step, term): &(Arrow, Term)| {
        line(&format!("\\makebox[3em][l]{{${}$}}", arrow(*step)), term, math)
    };
    sequence.steps.iter().try_for_each(step)
}

fn redexes(term: &Term, steps: &[Step], math: &mut Math) -> Written {
    line("t = ", term, math)?;
    steps.iter().try_for_each(|step| {
        line(&format!("t {} ", arrow(Arrow::Step(step.rule))), &step.term, math)
    })
}

/// A table of the terms, layer by layer, each with the steps that leave it.
fn graph(graph: &Graph, math: &mut Math) -> Written {
    for vertex in graph.vertices() {
        if graph.in_layer(graph.layer(vertex)).start == vertex.0 {
            math.push("\\smallskip\n")?;
        }
        math.line(|math| {
            math.push(&format!("t_{{{}}} = ", vertex.0))?;
            math.term(graph.term(vertex))?;
            for edge in graph.edges_from(vertex) {
                math.push(&format!(
                    "\n\\quad\\allowbreak{} t_{{{}}}",
                    arrow(Arrow::Step(edge.rule)),
                    edge.to.0
                ))?;
            }
            math.push(if graph.is_unexplored(vertex) { "\\quad\\cdots" } else { "" })
        })?;
    }
    Ok(())
}

/// The square of Lemma 2.4: the peak at the top left, and the meeting at the bottom right.
fn diamond(diamond: &Diamond, math: &mut Math) -> Written {
    let [down, across] = &diamond.sides;
    let mut named = Vec::new();
    let mut corner = |term: &Term, math: &mut Math| {
        if !math.printer.brief(term, CORNER_COLUMNS).ends_with('…') {
            return math.term(term);
        }
        named.push(term.clone());
        math.push(&format!("t_{{{}}}", named.len()))
    };
    let label = |steps: &[Step]| match steps {
        [step] => format!("\\mathtt{{{}}}", step.rule),
        _ => format!("{}\\text{{ steps}}", steps.len()),
    };
    let downwards =
        |steps: &[Step]| format!("\\Big\\downarrow\\rlap{{$\\scriptstyle {}$}}", label(steps));
    math.push("\\bangFigure{\\begin{array}{ccc}\n")?;
    corner(&diamond.peak, math)?;
    math.push(&format!(" & \\xrightarrow{{{}}} & ", label(&across[..1])))?;
    corner(&across[0].term, math)?;
    let meeting =
        down.last().filter(|_| !matches!(diamond.closing, Closing::Never | Closing::Unknown(_)));
    let closing = meeting.map_or(String::new(), |_| downwards(&across[1..]));
    math.push(&format!(" \\\\[1ex]\n{} & & {closing} \\\\[2ex]\n", downwards(&down[..1])))?;
    corner(&down[0].term, math)?;
    if let Some(meeting) = meeting {
        math.push(&format!(" & \\xrightarrow{{{}}} & ", label(&down[1..])))?;
        corner(&meeting.term, math)?;
    }
    math.push("\n\\end{array}}\n")?;
    named
        .iter()
        .zip(1..)
        .try_for_each(|(term, number)| line(&format!("t_{{{number}}} = "), term, math))
}
