//! The text forms, which `check` reads back. All else that they hold is a comment.

use super::notes::with_notes;
use super::{DerivationExtent, Style, Subject};
use crate::calculus::Calculus;
use crate::plural::listed;
use crate::reduce::{Graph, Step, Takers, Trace, Witness};
use crate::syntax::Written;
use crate::syntax::{Definition, Output, Printer, Reach};
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

const SUMMARY_COLUMNS: usize = 400;
const REDEX_COLUMNS: usize = 68;

pub(super) fn write(subject: &Subject, style: &Style, output: &mut Output) -> Written {
    let plain = Printer::PLAIN.in_alphabet(style.alphabet);
    with_notes("--", subject, style, output, |output| match *subject {
        Subject::Term(term) => line(term, style.printer(), output),
        Subject::Sequence(steps) => sequence(steps, &style.naming_parts_of(steps.terms()), output),
        Subject::Reduced { trace: Some(_), .. } | Subject::Typed { .. }
            if let Some(found) = subject.witness() =>
        {
            subject
                .trace_beside(found)
                .iter()
                .try_for_each(|trace| sequence(trace, style, output))?;
            witness(found, style, output)
        }
        Subject::Reduced { trace: Some(run), .. } => {
            // The verdict may name the result, and `check` must know that name too.
            let names =
                run.end.normal_form().map(|normal| style.names_in_trace(normal, &run.start));
            let in_value = style
                .value
                .iter()
                .flat_map(|value| [value.reading.free_names(), value.also.clone()].concat());
            let named = names
                .into_iter()
                .flatten()
                .chain(in_value.filter_map(|name| style.scope.lookup(name)));
            let trace = run.at_pace(style.pace, style.reduction);
            let style = &style.naming_parts_of(trace.terms());
            heading(
                trace.terms().chain(named.flat_map(|definition| &definition.term)),
                style,
                output,
            )?;
            write_trace(&trace, style.printer(), output)
        }
        Subject::Reduced { input, evaluation, .. } => {
            evaluation.end.term().iter().try_for_each(|term| {
                let style = style.for_result(term, input);
                // The input has the user's own definitions, so only the short names need one here.
                for short in style
                    .definitions_in([*term])
                    .into_iter()
                    .filter(|one| !style.scope.is_users(one.name))
                {
                    definition_line(short, style.printer(), output)?;
                }
                style.printer().write_opened(term, output)?;
                output.push("\n")
            })
        }
        Subject::Redexes { term, steps } => redexes(term, steps, style, output),
        _ if let Some(way) = subject.way_to_fault() => sequence(&way, style, output),
        Subject::Typed { .. } | Subject::Derived { .. } | Subject::Subtree { .. } => {
            match subject.derivation() {
                Some((derivation, root, DerivationExtent::Whole)) => {
                    subtree(derivation, root, style, output)
                }
                Some((derivation, root, DerivationExtent::Conclusion)) => {
                    let root = derivation.brief_judgement(root, style.printer(), SUMMARY_COLUMNS);
                    writeln!(output, "-- {}", style.alphabet.spell(&root.to_string()))
                }
                None => Ok(()),
            }
        }
        Subject::Inhabited { basis, .. } => {
            basis.terms.iter().try_for_each(|term| line(term, plain, output))
        }
        Subject::Graph(terms) => graph(terms, style, output),
        Subject::Diamond(diamond) => diamond.sides.iter().try_for_each(|side| {
            sequence(&Trace::of_steps(&diamond.peak, side), style, output)?;
            output.push("\n")
        }),
        Subject::Nothing(..) => Ok(()),
    })
}

fn line(term: &Term, printer: Printer, output: &mut Output) -> Written {
    printer.write(term, output)?;
    output.push("\n")
}

/// What a reader needs in order to read the names in the terms as we do.
fn definitions<'t>(
    terms: impl IntoIterator<Item = &'t Term>,
    style: &'t Style,
    output: &mut Output,
) -> Written {
    for definition in style.definitions_in(terms) {
        definition_line(definition, style.printer(), output)?;
    }
    declare_free(style, output)
}

pub(super) fn definition_line(
    definition: &Definition,
    printer: Printer,
    output: &mut Output,
) -> Written {
    let Some(body) = definition.body() else { return Ok(()) };
    write!(output, "{} = ", definition.heading())?;
    line(&body, printer.as_written(), output)
}

fn declare_free(style: &Style, output: &mut Output) -> Written {
    let free: Vec<_> = style.free.iter().map(|name| name.as_str()).collect();
    if free.is_empty() { Ok(()) } else { writeln!(output, "-- free: {}", free.join(", ")) }
}

/// Two sequences, which `check` reads as one claim.
fn witness(witness: &Witness, style: &Style, output: &mut Output) -> Written {
    output.push("-- witness: the way to a part that comes back\n")?;
    heading(witness.lead.terms().chain(witness.cycle.terms()), style, output)?;
    write_trace(&Trace::of_walk(&witness.lead), style.printer(), output)?;
    output.push("-- witness: that part\n")?;
    // Its new variables may have the names of definitions.
    let part = &witness.cycle.start;
    let style = &Style::new(
        style.format,
        style.alphabet,
        style.reduction,
        &style.scope.clone().hiding(part.free_names()),
        part,
        style.max_output,
    );
    declare_free(style, output)?;
    write_trace(&Trace::of_walk(&witness.cycle), style.printer(), output)
}

fn sequence(sequence: &Trace, style: &Style, output: &mut Output) -> Written {
    heading(sequence.terms(), style, output)?;
    write_trace(sequence, style.printer(), output)
}

/// How the steps that follow are read, with the definitions that the terms need.
fn heading<'t>(
    terms: impl IntoIterator<Item = &'t Term>,
    style: &'t Style,
    output: &mut Output,
) -> Written {
    if style.reduction.calculus != Calculus::default() {
        writeln!(output, "calculus: {}", style.reduction.calculus)?;
    }
    if style.reduction.is_strong() {
        output.push("-- reduction: strong\n")?;
    }
    definitions(terms, style, output)
}

pub(crate) fn write_trace(trace: &Trace, printer: Printer, output: &mut Output) -> Written {
    printer.expect(trace.steps.iter().map(|(_, term)| term), output)?;
    line(&trace.start, printer, output)?;
    trace.steps.iter().try_for_each(|(arrow, term)| {
        write!(output, "{} ", printer.alphabet.spell_prose(&format!("→{}", arrow.label())))?;
        line(term, printer, output)
    })
}

fn redexes(term: &Term, steps: &[Step], style: &Style, output: &mut Output) -> Written {
    let (printer, reduction) = (style.printer(), style.reduction);
    line(term, printer, output)?;
    let named = printer.name_apart(term, Reach::EXCERPT);
    let takers = Takers::of(term, reduction);
    for (redex, step) in reduction.redexes(term).zip(steps) {
        let mark = match &takers.of_redex(&redex)[..] {
            [] => String::new(),
            [only] => format!("  -- {only} takes this one"),
            several => format!("  -- {} take this one", listed(several)),
        };
        let shown = printer.brief_at(&named, &redex.path, REDEX_COLUMNS);
        write!(
            output,
            "{:>3} {:<3} {shown}{mark}\n    {:<3} ",
            step.redex.0,
            style.alphabet.spell_prose(step.rule.into()),
            style.alphabet.spell("→")
        )?;
        line(&step.term, printer, output)?;
    }
    Ok(())
}

fn subtree(derivation: &Derivation, root: NodeId, style: &Style, output: &mut Output) -> Written {
    const LEAST_BYTES_A_NODE: u64 = 9;
    output.expect(derivation.subtree(root).len() as u64 * LEAST_BYTES_A_NODE)?;
    definitions([derivation.term(root)], style, output)?;
    if derivation.rule(root).is_open() {
        writeln!(output, "-- system: {}", derivation.system)?;
    }
    derivation.write_lines(root, style.printer(), output)
}

fn graph(graph: &Graph, style: &Style, output: &mut Output) -> Written {
    style.printer().expect(graph.vertices().map(|vertex| graph.term(vertex)), output)?;
    let width = (graph.len() - 1).to_string().len();
    for vertex in graph.vertices() {
        if graph.in_layer(graph.layer(vertex)).start == vertex.0 {
            writeln!(output, "-- layer {}", graph.layer(vertex))?;
        }
        write!(output, "{:>width$}  ", vertex.0)?;
        style.printer().write(graph.term(vertex), output)?;
        for edge in graph.edges_from(vertex) {
            write!(
                output,
                "  {} {}",
                style.alphabet.spell_prose(&format!("→{}", edge.rule)),
                edge.to.0
            )?;
        }
        if graph.is_normal(vertex) {
            output.push("  -- normal")?;
        } else if graph.is_unexplored(vertex) {
            output.push("  -- not explored")?;
        }
        output.push("\n")?;
    }
    Ok(())
}
