//! Reads derivations and sequences in the form that `type` and `reduce --trace` print.

use std::collections::HashMap;

use strum::IntoEnumIterator;

use super::claim::{Claim, Place, WrittenDerivation, WrittenSequence};
use super::misread::{self, ARROW_RULE, starts_with_colon, turnstile};
use super::read_line::{judgement, step};
use crate::limits::Limits;
use crate::reduce::{Clash, Reduction, Strength};
use crate::syntax::{Diagnostic, Layout, Reader, Rule, Scope, Setting, Source, Span, Statement};
use crate::term::{Calculus, Name, Side, Term};
use crate::typing::{Derivation, System, Types, TypingRule};

type Result<T> = std::result::Result<T, Diagnostic>;

fn leading_rule(line: &str) -> Option<TypingRule> {
    line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?.parse().ok()
}

/// No term holds a `:`, so a line with a rule and a type is a judgement that lacks its turnstile.
fn is_judgement(line: &str) -> bool {
    let has_type = || line.match_indices(':').any(|(at, _)| starts_with_colon(&line[at..]));
    turnstile(line).is_some() || leading_rule(line).is_some() && has_type() && !line.contains('=')
}

fn is_step(line: &str) -> bool {
    line.starts_with(['→', '⟶', '↠']) || line.starts_with("->")
}

fn layout(text: &str) -> Result<Layout> {
    Layout::with_breaks(text, |line| is_judgement(line) || is_step(line))
}

pub(super) fn holds_claims(text: &str) -> bool {
    // A term's `\x ⏎ -> t` starts a line with an arrow too, but an indented one.
    let is_claim = |layout: &Layout, statement: &Statement| {
        let line = layout.snippet(&statement.span).text;
        is_judgement(line) || is_step(line) && statement.indent == 0
    };
    layout(text)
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

/// A conclusion whose premises are still being read.
struct Ancestor {
    indent: usize,
    /// The defined names that are variables in its premises.
    variables: Vec<Name>,
    /// The one that it binds itself, while the premises are in that binder's scope.
    bound: Option<Name>,
    has_argument: bool,
}

impl Ancestor {
    fn variables_of_next_premise(&mut self) -> Vec<Name> {
        let bound = if self.has_argument { self.bound.take() } else { self.bound };
        self.variables.iter().copied().chain(bound).collect()
    }
}

pub(super) fn read(
    source: &Source,
    setting: Setting,
    strength: Strength,
    definitions: &[impl AsRef<str>],
    limits: Limits,
) -> Result<Vec<Claim>> {
    let layout = &layout(&source.text)?;
    let calculus = setting.calculus(source, layout);
    let scope = Reader::scope_of(definitions, calculus.unwrap_or_default(), limits);
    let (free, other_scopes, claims, ends) = Default::default();
    let mut file = File {
        layout,
        reader: Reader::new(scope, limits),
        limits,
        strength,
        is_next_strong: false,
        may_hint_at_calculus: calculus.is_none(),
        free,
        other_scopes,
        claims,
        ends,
        warnings: arrows_in_comments(&source.text, layout).into_iter().collect(),
    };
    let mut comments = layout.comments.iter().peekable();
    let mut rest = &layout.statements[..];
    while let [first, later @ ..] = rest {
        while let Some(comment) = comments.next_if(|comment| comment.start < first.span.start) {
            file.heed(&source.text[comment.clone()]);
        }
        let text = |statement: &Statement| layout.snippet(&statement.span).text;
        let is_derivation = is_judgement(text(first));
        let goes_on = |next: &&Statement| match is_derivation {
            true => is_judgement(text(next)) && next.indent > first.indent,
            false => is_step(text(next)),
        };
        let block;
        (block, rest) = rest.split_at(1 + later.iter().take_while(goes_on).count());
        let span = first.span.start..block[block.len() - 1].span.end;
        if is_derivation {
            file.derivation(block)?;
        } else {
            let calculus = file.reader.scope().calculus();
            file.definitions_or_sequence(block, &span)
                .map_err(|error| misread::in_steps(layout.snippet(&span), error, calculus))?;
        }
        file.ends.resize(file.claims.len(), span.end);
    }
    Ok(file.into_claims())
}

/// The first `-->`, which looks like a step and hides the rest of its line.
fn arrows_in_comments(text: &str, layout: &Layout) -> Option<Diagnostic> {
    let comment = layout.comments.iter().find(|comment| {
        let before = &text[..comment.start];
        text[comment.start..].starts_with('>') && before.ends_with("--")
    })?;
    let message = format!("`-->` starts a comment, so what follows is not checked; {ARROW_RULE}");
    Some(Diagnostic::warning(comment.start - 2..comment.start + 1, message))
}

impl File<'_> {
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

    /// Two comments that our own output carries say how to read the next claim.
    fn heed(&mut self, comment: &str) {
        match comment.trim_end().split_once(": ") {
            Some(("reduction", "strong")) => self.is_next_strong = true,
            Some(("reduction", "weak")) => self.is_next_strong = false,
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

    fn definitions_or_sequence(&mut self, block: &[Statement], span: &Span) -> Result<()> {
        let first = self.layout.snippet(&block[0].span);
        let has_steps = first.parse(Rule::steps, |_| Ok(()));
        let start_alone = match has_steps {
            Ok(()) => false,
            Err(in_steps) => match self.reader.statement(first) {
                Ok(Some(_)) => true,
                Ok(None) if block.len() == 1 => return Ok(()),
                Ok(None) => return Err(no_start(&block[1].span)),
                Err(in_term) => {
                    let start = |error: &Diagnostic| error.span.as_ref().map(|span| span.start);
                    let is_further =
                        first.text.contains(['→', '>']) && start(&in_steps) > start(&in_term);
                    return Err(if is_further { in_steps } else { in_term });
                }
            },
        };
        let declared = self.free.clone();
        let scope = self.scope_for(self.reader.scope().calculus());
        let mut reader = Reader::new(scope.clone(), self.limits);
        let mut start = if start_alone { reader.statement(first)? } else { None };
        let (mut steps, mut free) = (Vec::new(), None);
        for statement in &block[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |pairs| {
                for pair in pairs {
                    match pair.as_rule() {
                        Rule::term => start = Some(reader.term(snippet, pair, &[])?),
                        Rule::step => {
                            let free = free.get_or_insert_with(|| {
                                start.iter().flat_map(Term::free_names).collect::<Vec<_>>()
                            });
                            steps.push(step(snippet, pair, free, &mut reader)?);
                        }
                        _ => {}
                    }
                }
                Ok(())
            })?;
        }
        let start = start.ok_or_else(|| no_start(&block[0].span))?;
        self.reader.adopt_doubts(&mut reader);
        self.reader.excuse(declared, span.start);
        let strength =
            if std::mem::take(&mut self.is_next_strong) { Strength::Strong } else { self.strength };
        let reduction = Reduction { calculus: scope.calculus(), strength };
        let scope = scope.hiding(start.free_names());
        let sequence =
            WrittenSequence { start, scope, reduction, steps, ending: None, warnings: Vec::new() };
        self.doubt(&sequence, span);
        self.claims.push(Claim::Sequence(sequence));
        Ok(())
    }

    /// Warns about a sequence that may be valid without saying what its author meant.
    fn doubt(&mut self, sequence: &WrittenSequence, span: &Span) {
        let mut warn = |message| self.warnings.push(Diagnostic::warning(span.clone(), message));
        // The trace of a normal form is a lone term.
        if sequence.steps.is_empty() && !sequence.reduction.is_normal(&sequence.start) {
            warn(
                "this term has no step after it, so nothing is checked; a step is `→ t` or `-> t`",
            );
        }
        let mut terms = sequence.steps.iter().map(|step| &step.term).chain([&sequence.start]);
        let lacks_bang =
            |term| Clash::find(term, Calculus::Bang).is_some_and(|clash| clash.lacks_bang());
        let text = self.layout.snippet(span).text;
        if self.may_hint_at_calculus
            && !text.contains('!')
            && !text.split(|c: char| !c.is_alphanumeric()).any(|word| word == "der")
            && terms.any(lacks_bang)
        {
            self.may_hint_at_calculus = false;
            warn(
                "this is read in the bang calculus, where arguments need `!`; \
                 `--calculus cbn` or `--calculus cbv` reads plain λ-terms",
            );
        }
    }

    fn derivation(&mut self, block: &[Statement]) -> Result<()> {
        let system = self.usual_system(block);
        let declared = self.free.clone();
        let scope = self.scope_for(system.calculus());
        self.is_next_strong = false;
        let mut reader = Reader::new(scope.clone(), self.limits);
        let (mut types, mut judgements, mut places) = (Types::default(), Vec::new(), Vec::new());
        let mut ancestors: Vec<Ancestor> = Vec::new();
        for (number, statement) in block.iter().enumerate() {
            while ancestors.pop_if(|ancestor| ancestor.indent >= statement.indent).is_some() {}
            let variables =
                ancestors.last_mut().map(Ancestor::variables_of_next_premise).unwrap_or_default();
            let (snippet, depth) = (self.layout.snippet(&statement.span), ancestors.len());
            let read = snippet.parse(Rule::judgement, |pairs| {
                Ok(judgement(snippet, pairs.collect(), depth, &variables, &mut reader, &mut types))
            });
            let (stated, spans) = read.map_err(|error| misread::in_judgement(snippet, error))??;
            // In a premise bound variables look free, so only the root's names can be doubted.
            if number == 0 {
                let assumed = stated.context.assumptions.iter().map(|assumption| assumption.name);
                reader.excuse(assumed.chain(declared.iter().copied()), 0);
                self.reader.adopt_doubts(&mut reader);
            }
            let is_defined = |name: &Name| scope.lookup(*name).is_some();
            ancestors.push(Ancestor {
                indent: statement.indent,
                bound: stated
                    .term
                    .binder()
                    .filter(|name| is_defined(name) && !variables.contains(name)),
                has_argument: stated.term.child(Side::Second).is_some(),
                variables,
            });
            judgements.push(stated);
            places.push(Place { number, spans: Some(spans) });
        }
        let derivation = Derivation::written(system, types, judgements);
        self.claims.push(Claim::Derivation(WrittenDerivation {
            derivation,
            scope,
            places,
            faults: Vec::new(),
            warnings: Vec::new(),
        }));
        Ok(())
    }

    /// The system that most of the rules belong to, so that one stray rule is the fault.
    fn usual_system(&self, block: &[Statement]) -> System {
        let systems = block.iter().filter_map(|statement| {
            leading_rule(self.layout.snippet(&statement.span).text).map(TypingRule::system)
        });
        let systems: Vec<_> = systems.collect();
        let share = |system: &System| {
            (systems.iter().filter(|one| *one == system).count(), systems.first() == Some(system))
        };
        System::iter().max_by_key(share).unwrap_or(System::U)
    }
}

fn no_start(step: &Span) -> Diagnostic {
    Diagnostic::error(step.clone(), "this step has no term before it")
}
