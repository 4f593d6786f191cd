//! Reads derivations and sequences in the form that `type` and `reduce --trace` print.

mod derivation;
mod sequence;

use std::collections::HashMap;

use super::arrow::{ends_in_link_sign, refuse_false_arrows};
use super::claim::WrittenDerivation;
use super::claim::{Claim, WrittenSequence};
use super::fact::{StatedFact, facts_in, holds_only_counts};
use super::misread::lacks_rule;
use super::misread::{self, starts_with_colon};
use super::question::Question;
use crate::calculus::Calculus;
use crate::limits::Limits;
use crate::reduce::Strength;
use crate::syntax::{
    Diagnostic, Layout, LineRules, Names, Reader, Remedy, Rule, Scope, Snippet, Source, Span,
    Statement, turnstile,
};
use crate::term::Name;
use crate::typing::{System, TypingRule};

type Result<T> = std::result::Result<T, Diagnostic>;

fn leading_rule(line: &str) -> Option<TypingRule> {
    TypingRule::named(line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?)
}

/// No term holds a `:`, so a line with a rule and a type is a judgement that lacks its turnstile.
fn is_judgement(line: &str) -> bool {
    let has_type = || line.match_indices(':').any(|(at, _)| starts_with_colon(&line[at..]));
    turnstile(line).is_some() || leading_rule(line).is_some() && has_type() && !line.contains('=')
}

fn layout(text: &str, names: Names) -> Result<Layout> {
    let rules = LineRules {
        stands_alone: |line| is_judgement(line) || Rule::arrow_ahead.starts(line),
        is_unfinished: ends_in_link_sign,
    };
    Layout::with_rules(text, names, rules)
}

pub(super) fn holds_claims(text: &str) -> bool {
    // A term's `\x ⏎ -> t` starts a line with an arrow too, but an indented one.
    let is_claim = |layout: &Layout, statement: &Statement| {
        let line = layout.snippet(&statement.span).text;
        is_judgement(line) && !lacks_rule(line)
            || Rule::arrow_ahead.starts(line) && statement.indent == 0
    };
    layout(text, Names::Words)
        .is_ok_and(|layout| layout.statements.iter().any(|statement| is_claim(&layout, statement)))
}

struct File<'f> {
    layout: &'f Layout,
    /// Holds the definitions, in the file's calculus.
    reader: Reader,
    limits: Limits,
    next: Announced,
    /// The first half of a witness, with what was announced of it, until the second has been read.
    lead: Option<(WrittenSequence, Option<Strength>)>,
    /// Whether nothing named a calculus, and that has not been pointed out yet.
    may_hint_at_calculus: bool,
    /// The definitions as another calculus reads them, by their number.
    other_scopes: HashMap<(Calculus, usize), Scope>,
    warnings: Vec<Diagnostic>,
}

/// What comments of our own output say about the next claim.
#[derive(Default)]
struct Announced {
    strength: Option<Strength>,
    /// For a derivation that may have only an open goal.
    system: Option<System>,
    is_half_of_witness: bool,
    free: Vec<Name>,
}

/// The statements of one claim or of definitions, and the comments that stand with them.
struct StatementGroup<'b> {
    statements: &'b [Statement],
    span: Span,
    comments: Vec<Snippet<'b>>,
}

/// Hands each claim to `take` as soon as it is read, with the lines of the comments that were not read.
/// Returns the warnings.
pub(super) fn read(
    source: &Source,
    question: &Question,
    take: &mut impl FnMut(Claim, Vec<usize>),
) -> Result<Vec<Diagnostic>> {
    let (text, setting) = (&source.text, question.setting);
    let layout = &layout(text, setting.names)?;
    refuse_false_arrows(text, layout)?;
    let calculus = setting.calculus(source, layout);
    let scope = Scope::with(calculus.unwrap_or_default(), setting.prelude);
    let mut file =
        File::new(layout, scope.defining(&question.definitions, question.limits), question.limits);
    file.may_hint_at_calculus = calculus.is_none();
    let mut announcements = layout.comments.iter().peekable();
    let (mut claims, mut unread, mut line, mut counted_to) = (0, Vec::new(), 1, 0);
    let (mut silent, mut last_definitions) = (None, None);
    for block in blocks(text, layout) {
        while let Some(comment) = announcements.next_if(|comment| comment.start < block.span.start)
        {
            file.next.read(&text[comment.clone()]);
        }
        for &comment in &block.comments {
            let is_read = comment.text.trim().is_empty()
                || holds_only_counts(comment)
                || Announced::default().read(comment.text);
            line += text[counted_to..comment.offset].matches('\n').count();
            counted_to = comment.offset;
            unread.extend((!is_read).then_some(line));
        }
        let claim = file.claim(&block, question)?;
        last_definitions = (claim.is_none() && claims > 0).then(|| block.span.clone());
        let Some(claim) = claim else { continue };
        claims += 1;
        let is_under_it = |comment: &Snippet| {
            comment.offset > block.span.end && layout.has_line_break(block.span.end..comment.offset)
        };
        if let Claim::Sequence(written) = &claim
            && written.sequence.steps.is_empty()
            && written.witness.is_none()
            && written.facts.is_empty()
            && !block.comments.iter().any(is_under_it)
        {
            let is_normal = written.reduction.is_normal(&written.sequence.start);
            silent.get_or_insert((block.span, is_normal));
        }
        take(claim, std::mem::take(&mut unread));
    }
    // A term alone claims nothing. But a trace of no steps is one: the commands print a comment under
    // it, and the UI exports it as a whole file.
    if let Some((span, _)) = silent.filter(|(_, is_normal)| !is_normal || claims > 1) {
        let message = "no arrow joins this term to another, so there is nothing to check; put `→` \
                       or `->` before each term that follows from the one above it";
        return Err(Diagnostic::error(span, message));
    }
    if let Some(span) = file.lead.and_then(|(lead, _)| lead.start_span) {
        return Err(Diagnostic::error(
            span,
            "a witness has two halves, one under `-- witness: the way to a part that comes back`, and one under `-- witness: that part`",
        ));
    }
    file.warnings.extend(last_definitions.map(|span| {
        Diagnostic::warning(
            span,
            "this is a definition, and claims nothing; equal terms are joined by `=β`",
        )
    }));
    file.warnings.extend(layout.warnings.iter().cloned().chain(file.reader.warnings()));
    file.warnings.sort_by_key(|warning| warning.span.as_ref().map(|span| span.start));
    Ok(file.warnings)
}

fn blocks<'b>(text: &'b str, layout: &'b Layout) -> impl Iterator<Item = StatementGroup<'b>> {
    let code = |statement: &Statement| layout.snippet(&statement.span).text;
    let (mut rest, mut comments) = (&layout.statements[..], layout.comments.iter().peekable());
    std::iter::from_fn(move || {
        let (first, later) = rest.split_first()?;
        let is_derivation = is_judgement(code(first));
        let goes_on = |next: &&Statement| {
            if is_derivation {
                is_judgement(code(next)) && next.indent > first.indent
            } else {
                Rule::link_ahead.starts(code(next))
            }
        };
        let statements;
        (statements, rest) = rest.split_at(1 + later.iter().take_while(goes_on).count());
        let span = first.span.start..statements[statements.len() - 1].span.end;
        // The comments after the last empty line of a gap are the next block's title.
        let next = rest.first().map_or(text.len(), |next| text.ceil_char_boundary(next.span.start));
        let gap = &text[text.ceil_char_boundary(span.end)..next];
        let is_title = |line: &&str| !line.trim().is_empty() || !line.ends_with('\n');
        let title: usize = gap.split_inclusive('\n').rev().take_while(is_title).map(str::len).sum();
        let has_title = !rest.is_empty() && gap[..gap.len() - title].matches('\n').count() > 1;
        let end = next - if has_title { title } else { 0 };
        let own = std::iter::from_fn(|| comments.next_if(|comment| comment.start <= end));
        let comments =
            own.map(|comment| Snippet { text: &text[comment.clone()], offset: comment.start });
        Some(StatementGroup { statements, span, comments: comments.collect() })
    })
}

/// A text that is one derivation and nothing else.
pub(super) fn lone_derivation(
    text: &str,
    system: System,
    scope: &Scope,
    limits: Limits,
) -> Result<WrittenDerivation> {
    let layout = &layout(text, Names::Words)?;
    match &layout.statements[..] {
        [root, above @ ..] if above.iter().all(|line| line.indent > root.indent) => {
            File::new(layout, scope.clone(), limits).derivation(&layout.statements, system)
        }
        _ => Err(Diagnostic::general(
            "a derivation has one conclusion, and its premises are indented",
        )),
    }
}

impl Announced {
    /// Says whether the comment is a directive.
    fn read(&mut self, comment: &str) -> bool {
        match comment.trim_end().split_once(": ") {
            Some(("reduction", "strong")) => self.strength = Some(Strength::Strong),
            Some(("reduction", "weak")) => self.strength = Some(Strength::Weak),
            Some(("witness", "the way to a part that comes back" | "that part")) => {
                self.is_half_of_witness = true
            }
            Some(("system", name)) => self.system = name.parse().ok(),
            Some(("free", names)) => self.free = names.split(", ").map(Name::new).collect(),
            _ => return false,
        }
        true
    }
}

impl StatementGroup<'_> {
    /// The counts in its comments. `place` says what a comment at an offset speaks of.
    fn facts(&self, place: impl Fn(usize) -> usize) -> Result<Vec<StatedFact>> {
        let mut stated = Vec::new();
        for &comment in &self.comments {
            let facts = facts_in(comment)?.into_iter();
            stated.extend(facts.map(|(fact, span)| StatedFact {
                fact,
                at: place(comment.offset),
                span: Some(span),
            }));
        }
        Ok(stated)
    }
}

impl<'f> File<'f> {
    fn new(layout: &'f Layout, scope: Scope, limits: Limits) -> Self {
        Self {
            layout,
            reader: Reader::new(scope, limits).with_names(layout.names),
            limits,
            next: Announced::default(),
            lead: None,
            may_hint_at_calculus: false,
            other_scopes: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    /// `None` for definitions, and for the first half of a witness.
    fn claim(&mut self, block: &StatementGroup, question: &Question) -> Result<Option<Claim>> {
        if is_judgement(self.layout.snippet(&block.statements[0].span).text) {
            return self
                .derivation_with_facts(block)
                .map(|written| Some(Claim::Derivation(written)));
        }
        let calculus = self.reader.scope().calculus();
        let written = self.definitions_or_sequence(block, question).map_err(|error| {
            let error = misread::in_steps(self.layout.snippet(&block.span), error, calculus);
            Diagnostic { remedy: error.remedy.filter(|&remedy| remedy != Remedy::CheckIt), ..error }
        });
        Ok(written?.map(Claim::Sequence))
    }

    fn reader_for(&self, scope: &Scope) -> Reader {
        Reader::new(scope.clone(), self.limits).with_names(self.layout.names)
    }

    fn scope_for(&mut self, calculus: Calculus) -> Scope {
        let own = self.reader.scope();
        let scope = if own.calculus() == calculus {
            own
        } else {
            (self.other_scopes.entry((calculus, own.definitions().len())))
                .or_insert_with(|| own.read_as(calculus, self.limits))
        };
        scope.clone().hiding(self.next.free.iter().copied())
    }
}
