//! Reads derivations and sequences in the form that `type` and `reduce --trace` print.

mod derivation;
mod sequence;

use std::collections::HashMap;

use self::sequence::refuse_lone_terms;
use super::arrow::{ends_in_arrow, refuse_false_arrows, starts_with_arrow};
use super::claim::{Claim, WrittenDerivation, WrittenSequence};
use super::misread::{self, lacks_rule, starts_with_colon, turnstile};
use crate::limits::Limits;
use crate::reduce::Strength;
use crate::syntax::{
    Diagnostic, Layout, LineRules, Names, Reader, Remedy, Scope, Setting, Source, Statement,
    is_latex_step_or_judgement,
};
use crate::term::{Calculus, Name};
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
        stands_alone: |line| {
            is_judgement(line) || starts_with_arrow(line) || is_latex_step_or_judgement(line)
        },
        is_unfinished: ends_in_arrow,
    };
    Layout::with_rules(text, names, rules)
}

pub(super) fn holds_claims(text: &str) -> bool {
    // A term's `\x ⏎ -> t` starts a line with an arrow too, but an indented one.
    let is_claim = |layout: &Layout, statement: &Statement| {
        let line = layout.snippet(&statement.span).text;
        is_judgement(line) && !lacks_rule(line) || starts_with_arrow(line) && statement.indent == 0
    };
    layout(text, Names::Words)
        .is_ok_and(|layout| layout.statements.iter().any(|statement| is_claim(&layout, statement)))
}

struct File<'f> {
    layout: &'f Layout,
    /// Holds the definitions, in the file's calculus.
    reader: Reader,
    limits: Limits,
    strength: Strength,
    /// Whether a `reduction:` comment allows the next claim strong steps.
    is_next_strong: bool,
    /// What a `system:` comment gives for the next derivation, which may have only an open goal.
    next_system: Option<System>,
    /// Whether a `witness:` comment makes the next sequence one half of a witness.
    is_next_witness: bool,
    /// The first half, until the second has been read.
    lead: Option<WrittenSequence>,
    /// Whether nothing named a calculus, and that has not been pointed out yet.
    may_hint_at_calculus: bool,
    /// The names that a `free:` comment gives for the next claim.
    free: Vec<Name>,
    /// The definitions as another calculus reads them, by their number.
    other_scopes: HashMap<(Calculus, usize), Scope>,
    claims: Vec<Claim>,
    /// Where each claim ends.
    ends: Vec<usize>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn read(
    source: &Source,
    setting: Setting,
    strength: Strength,
    definitions: &[impl AsRef<str>],
    limits: Limits,
) -> Result<Vec<Claim>> {
    let layout = &layout(&source.text, setting.names)?;
    refuse_false_arrows(&source.text, layout)?;
    let calculus = setting.calculus(source, layout);
    let scope = Reader::scope_of(definitions, calculus.unwrap_or_default(), limits);
    let mut file = File::new(layout, scope, limits);
    (file.strength, file.may_hint_at_calculus) = (strength, calculus.is_none());
    let mut comments = layout.comments.iter().peekable();
    let mut rest = &layout.statements[..];
    while let [first, later @ ..] = rest {
        while let Some(comment) = comments.next_if(|comment| comment.start < first.span.start) {
            file.read_comment(&source.text[comment.clone()]);
        }
        let text = |statement: &Statement| layout.snippet(&statement.span).text;
        let is_derivation = is_judgement(text(first));
        let goes_on = |next: &&Statement| match is_derivation {
            true => is_judgement(text(next)) && next.indent > first.indent,
            false => starts_with_arrow(text(next)),
        };
        let block;
        (block, rest) = rest.split_at(1 + later.iter().take_while(goes_on).count());
        let span = first.span.start..block[block.len() - 1].span.end;
        if is_derivation {
            let system = file.usual_system(block);
            let written = file.derivation(block, system)?;
            file.claims.push(Claim::Derivation(written));
        } else {
            let calculus = file.reader.scope().calculus();
            file.definitions_or_sequence(block, &span)
                .map_err(|error| misread::in_steps(layout.snippet(&span), error, calculus))
                .map_err(|error| Diagnostic {
                    remedy: error.remedy.filter(|&remedy| remedy != Remedy::CheckIt),
                    ..error
                })?;
        }
        file.ends.resize(file.claims.len(), span.end);
    }
    if let Some(span) = file.lead.as_ref().and_then(|lead| lead.start_span.clone()) {
        return Err(Diagnostic::error(
            span,
            "a witness has two halves, one under `-- witness: the way to a part that comes back`, and one under `-- witness: that part`",
        ));
    }
    refuse_lone_terms(&file.claims, &source.text, layout)?;
    Ok(file.into_claims())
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

impl<'f> File<'f> {
    fn new(layout: &'f Layout, scope: Scope, limits: Limits) -> Self {
        Self {
            layout,
            reader: Reader::new(scope, limits).with_names(layout.names),
            limits,
            strength: Strength::Weak,
            is_next_strong: false,
            next_system: None,
            is_next_witness: false,
            lead: None,
            may_hint_at_calculus: false,
            free: Vec::new(),
            other_scopes: HashMap::new(),
            claims: Vec::new(),
            ends: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn reader_for(&self, scope: &Scope) -> Reader {
        Reader::new(scope.clone(), self.limits).with_names(self.layout.names)
    }

    /// The claims, each with the warnings up to its end.
    fn into_claims(mut self) -> Vec<Claim> {
        let start = |warning: &Diagnostic| warning.span.as_ref().map_or(0, |span| span.start);
        self.warnings.extend(self.reader.warnings());
        self.warnings.sort_by_key(start);
        self.ends.pop();
        for warning in self.warnings {
            let number = self.ends.partition_point(|&end| end <= start(&warning));
            if let Some(claim) = self.claims.get_mut(number) {
                claim.warn(warning);
            }
        }
        self.claims
    }

    /// Some comments that our own output carries say how to read the next claim.
    fn read_comment(&mut self, comment: &str) {
        match comment.trim_end().split_once(": ") {
            Some(("reduction", "strong")) => self.is_next_strong = true,
            Some(("reduction", "weak")) => self.is_next_strong = false,
            Some(("witness", "the way to a part that comes back" | "that part")) => {
                self.is_next_witness = true
            }
            Some(("system", name)) => self.next_system = name.parse().ok(),
            Some(("free", names)) => self.free = names.split(", ").map(Name::new).collect(),
            _ => {}
        }
    }

    fn scope_for(&mut self, calculus: Calculus) -> Scope {
        let own = self.reader.scope();
        let scope = match own.calculus() == calculus {
            true => own,
            false => (self.other_scopes.entry((calculus, own.definitions().len())))
                .or_insert_with(|| own.read_as(calculus, self.limits)),
        };
        scope.clone().hiding(self.free.drain(..))
    }
}
