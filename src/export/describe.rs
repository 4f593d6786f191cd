//! The sentences that the commands and the screen both say about a result.

use super::{Style, Subject};
use crate::limits::Limit;
use crate::plural::plural;
use crate::reduce::{
    Clash, Class, Counts, DiamondProperty, Evaluation, Graph, Outcome, Paths, Reduction, Walk,
    Witness,
};
use crate::syntax::{Output, Printer, Reach, Scope};
use crate::term::{Calculus, Side, Term};
use crate::typing::{BLANK, Basis, Derivability, Derivation, Measure, NodeId, System, Typing};

const MARKED_COLUMNS: usize = 100;

/// `1 term`, `2 terms`, with the digits of a large number in groups.
pub(crate) fn count(number: impl std::fmt::Display, noun: &str) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.char_indices() {
        grouped.extend((index > 0 && (digits.len() - index).is_multiple_of(3)).then_some(','));
        grouped.push(digit);
    }
    plural(grouped, noun)
}

/// What kind of normal form a term is, and what it is known as. `input` is the term that led to it.
pub(crate) fn normal_form(
    term: &Term,
    input: &Term,
    reduction: Reduction,
    scope: &Scope,
) -> String {
    let mut text =
        String::from(if reduction.is_strong() { "strong normal form" } else { "normal form" });
    if let Some(Class { name: class, meaning }) =
        (reduction.calculus.theory().class)(term.shape()).filter(|_| !reduction.is_strong())
    {
        let is_clash_free = reduction.calculus.theory().has_clashes
            && Clash::find(term, reduction.calculus).is_none();
        text += &format!(", class {class}{} ({meaning})", if is_clash_free { "_wcf" } else { "" });
    }
    match scope.names_for(term, input).as_slice() {
        [] => text,
        names => format!("{text} · it is {}", names.join(", and ")),
    }
}

/// The theorem's bound on the size of a derivation, with its numbers. Inference has tested it.
pub(crate) fn bound(
    system: System,
    size: u64,
    Counts { b, e }: Counts,
    normal_size: u128,
) -> Option<String> {
    let Measure::Bound { theorem } = system.figure().measure else { return None };
    Some(format!("size {size} ≥ b + e + |p| = {b} + {e} + {normal_size} (Theorem {theorem})"))
}

/// Why system E's `s` is not the size of this normal form, if it is not.
/// `size_name` is what its size is called.
pub(crate) fn s_differs(normal: &Term, size_name: &str) -> Option<String> {
    let (size, stuck) = (normal.size(Calculus::Bang).ok()?, normal.weak_substitutions().ok()?);
    let substitutions = count(stuck, "substitution");
    (stuck > 0).then(|| {
        format!(
            "s = {} = {size_name} {size} − {substitutions} left outside bangs, which es_p does not count",
            size - stuck
        )
    })
}

pub(crate) fn graph_summary(graph: &Graph) -> Vec<String> {
    let normal = graph.vertices().filter(|&vertex| graph.is_normal(vertex)).count();
    let mut sizes = [
        count(graph.len(), "term"),
        count(graph.edges().len(), "step"),
        count(normal, "normal form"),
    ]
    .join(" · ");
    sizes += if graph.has_cycle() { " · it has a cycle" } else { "" };
    let paths = match (graph.limit, graph.paths()) {
        (Some(limit), _) => format!("incomplete: {limit}"),
        (None, Paths::None) => "no path reaches a normal form".into(),
        (None, Paths::Infinite { shortest }) => {
            format!("infinitely many paths · shortest {shortest} · no longest")
        }
        (None, Paths::Finite { count: paths, shortest, longest }) => {
            let remark = match graph.reduction.diamond() {
                _ if normal > 1 => " · confluence fails".into(),
                DiamondProperty::Proved { theorem } if shortest == longest => {
                    format!(" · all equal (Theorem {theorem})")
                }
                _ => String::new(),
            };
            format!("{} · shortest {shortest} · longest {longest}{remark}", count(paths, "path"))
        }
    };
    vec![sizes, paths]
}

pub(crate) fn inhabitants(system: System, basis: &Basis) -> String {
    let terms = count(basis.terms.len(), "term");
    let has_blank = |term: &Term| term.free_names().iter().any(|name| name.as_str() == BLANK);
    let blank = match basis.terms.iter().any(has_blank) {
        true if system.calculus() == Calculus::Cbv => " · _ stands for any value",
        true => " · _ stands for any term",
        false => "",
    };
    match (basis.limit, basis.terms.len()) {
        (None, 0) => format!("no term has this typing in system {system}"),
        (None, _) => format!("the whole basis in system {system}: {terms}{blank}"),
        (Some(limit), 0) => format!("no term was found in system {system}: {limit}"),
        (Some(limit), _) => format!("the smallest {terms} in system {system}{blank} · {limit}"),
    }
}

/// What is said about a subject, beside showing it.
fn notes(subject: &Subject, style: &Style) -> Vec<String> {
    match *subject {
        Subject::Reduced { trace: None, .. } if let Some(witness) = subject.witness() => {
            growth(witness, style, Steps::Listed)
        }
        Subject::Reduced { .. } if let Some(witness) = subject.witness() => {
            growth(witness, style, Steps::Above)
        }
        Subject::Reduced { input, evaluation, trace } => {
            let printer = if trace.is_some() { style.printer() } else { Printer::PLAIN };
            outcome(input, evaluation, printer, style)
        }
        Subject::Typed { evaluation, system, typing, .. } => match typing {
            Typing::Typable(derivation) => typable(derivation, evaluation, style),
            Typing::Clash(term) => {
                let marked = term.iter().flat_map(|term| clash(term, style.printer()));
                std::iter::once(format!("no type in system {system}: it reaches a clash"))
                    .chain(marked)
                    .collect()
            }
            Typing::Bug(bug) => vec![bug.to_string()],
            Typing::Loop(_) => {
                let growth = subject.witness().map(|witness| growth(witness, style, Steps::Above));
                std::iter::once(format!(
                    "no type in system {system}: it loops, so it has no normal form"
                ))
                .chain(growth.into_iter().flatten())
                .collect()
            }
            Typing::Limit(limit) => {
                let counts = evaluation.normal_form().map(|_| {
                    format!("it is typable, and takes (b,e) = {} steps", evaluation.counts)
                });
                std::iter::once(format!("no derivation was built: {limit}"))
                    .chain(counts)
                    .chain(for_ever(evaluation))
                    .collect()
            }
        },
        Subject::Derived { asked, answer, .. } => vec![match answer {
            Derivability::Derivable(found) => {
                format!("derivable in system {} · size {}", asked.system, found.size(NodeId::ROOT))
            }
            Derivability::Underivable(refusal) => {
                format!("underivable in system {}: {}", asked.system, refusal.message)
            }
            Derivability::Limit(limit) => format!("undecided in system {}: {limit}", asked.system),
        }],
        Subject::Inhabited { asked, basis } => vec![inhabitants(asked.system, basis)],
        Subject::Subtree(derivation, root) if let open @ 1.. = derivation.open_goals(root) => {
            vec![format!("incomplete, with {}", count(open, "open goal"))]
        }
        Subject::Graph(graph) => graph_summary(graph),
        Subject::Diamond(diamond) => vec![diamond.verdict()],
        Subject::Redexes { steps: [], .. } => vec!["no redex".into()],
        Subject::Nothing(_, limit) => vec![limit.to_string()],
        _ => Vec::new(),
    }
}

fn outcome(input: &Term, evaluation: &Evaluation, printer: Printer, style: &Style) -> Vec<String> {
    let Counts { b, e } = evaluation.counts;
    let counts = format!("b = {b}, e = {e}");
    let size = |term: &Term| {
        term.size(style.reduction.calculus).map_or(String::new(), |size| format!(" · size {size}"))
    };
    match (evaluation.outcome, &evaluation.term) {
        (Outcome::Limit(limit), _) => std::iter::once(format!("stopped after {counts}: {limit}"))
            .chain(for_ever(evaluation))
            .collect(),
        (Outcome::Normal, Some(term)) => vec![format!(
            "{counts}{} · {}",
            size(term),
            normal_form(term, input, style.reduction, &style.scope)
        )],
        (Outcome::Clash, Some(term)) => {
            std::iter::once(format!("{counts}{} · normal form with a clash", size(term)))
                .chain(clash(term, printer))
                .collect()
        }
        _ => vec![format!("loop: this term came back after {counts}")],
    }
}

fn for_ever(evaluation: &Evaluation) -> Option<String> {
    evaluation
        .may_run_for_ever
        .then(|| "it may run for ever: no normal form and no loop was found".into())
}

/// Where a witness's steps stand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Steps {
    Listed,
    Above,
}

fn growth(witness: &Witness, style: &Style, steps: Steps) -> Vec<String> {
    let (Witness { lead, cycle }, printer) = (witness, style.printer());
    let marked = |walk: &Walk| underlined(walk.last(), &walk.place, printer);
    let way = match lead.steps.len() {
        0 => "it".into(),
        steps => format!("after {} it", count(steps, "step")),
    };
    let mut notes = vec![format!("loop: it grows for ever, because {way} holds this part:")];
    notes.extend(marked(lead));
    if *lead.last().at(&lead.place) != cycle.start {
        notes.extend([
            "which is an instance of".into(),
            format!("  {}", printer.brief(&cycle.start, MARKED_COLUMNS)),
        ]);
    }
    let rules: Vec<&str> = cycle.steps.iter().map(|(redex, _)| redex.rule.into()).collect();
    let rules = if steps == Steps::Listed && rules.len() <= MARKED_COLUMNS / 4 {
        format!(" ({})", rules.join(" "))
    } else {
        String::new()
    };
    notes
        .push(format!("and after {}{rules} that is here again:", count(cycle.steps.len(), "step")));
    notes.extend(marked(cycle));
    notes
}

fn clash(term: &Term, printer: Printer) -> Vec<String> {
    let Some(clash) = Clash::find(term, Calculus::Bang) else { return Vec::new() };
    let reason = format!("clash {}: {}", clash.pattern(), clash.reason());
    std::iter::once(reason).chain(underlined(term, &clash.path, printer)).collect()
}

/// The term with a part underlined, or that part alone if the term is long.
fn underlined(term: &Term, path: &[Side], printer: Printer) -> Vec<String> {
    use unicode_width::UnicodeWidthStr;
    let named = printer.name_apart(term, Reach::EXCERPT);
    let extent = named.extent_at(path);
    let (mut text, mut underline) = (String::new(), String::new());
    for token in
        printer.tokens(&named, &|_| None).down_to(MARKED_COLUMNS as u32).take(MARKED_COLUMNS + 1)
    {
        let glyph = printer.alphabet.spell(printer.text_of(token.glyph));
        text += &glyph;
        underline +=
            &if extent.contains(&token.position) { "^" } else { " " }.repeat(glyph.width());
    }
    match text.width() <= MARKED_COLUMNS && underline.contains('^') {
        true => vec![format!("  {text}"), format!("  {}", underline.trim_end())],
        false => vec![format!("  at {}", printer.brief_at(&named, path, MARKED_COLUMNS))],
    }
}

fn typable(derivation: &Derivation, evaluation: &Evaluation, style: &Style) -> Vec<String> {
    let (system, size) = (derivation.system, derivation.size(NodeId::ROOT));
    let calculus = style.reduction.calculus;
    let is_of_image = system.calculus() != calculus;
    let mut first = format!("system {system}");
    first += &if is_of_image { format!(", on the {calculus} image") } else { String::new() };
    let normal = evaluation.normal_form().filter(|_| !is_of_image);
    let bound = normal
        .and_then(|normal| bound(system, size, evaluation.counts, normal.size(calculus).ok()?));
    first += &match (derivation.counters(NodeId::ROOT), bound) {
        (Some(counters), _) => format!(" · tight, with (b,e,s) = {counters} · size {size}"),
        (None, Some(bound)) => format!(" · {bound}"),
        (None, None) => format!(" · size {size}"),
    };
    let remark = match system.figure().measure {
        Measure::Exact { .. } if is_of_image => Some(format!(
            "these count the image's steps; the term itself takes (b,e) = {}",
            evaluation.counts
        )),
        Measure::Exact { counts_substitutions: false, .. } => {
            normal.and_then(|normal| s_differs(normal, "size"))
        }
        Measure::Exact { .. } | Measure::Bound { .. } => None,
    };
    std::iter::once(first).chain(remark).collect()
}

/// Writes the long part of a result, or leaves it out whole, and then the notes on it as comments.
pub(super) fn with_notes(
    marker: &str,
    subject: &Subject,
    style: &Style,
    output: &mut Output,
    body: impl FnOnce(&mut Output) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let mut notes = notes(subject, style);
    let written = output.attempt(body);
    notes.extend(written.err().map(|limit| format!("left out: {limit}")));
    for note in notes {
        output.insist(&format!("{marker} {}\n", style.alphabet.spell(&note)));
    }
    written
}
