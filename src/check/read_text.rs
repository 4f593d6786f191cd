//! Reads derivations and sequences in the form that `type` and `reduce --trace` print.

use std::collections::HashMap;

use super::arrow::{ends_in_arrow, refuse_false_arrows, starts_with_arrow};
use super::claim::{Claim, Place, WrittenDerivation, WrittenSequence};
use super::misread::{self, lacks_rule, starts_with_colon, turnstile};
use super::read_line::{judgement, rule_named, step};
use super::read_type::TypeReader;
use crate::limits::{Budget, Limits};
use crate::reduce::{Reduction, Run, Strength};
use crate::syntax::{
    Diagnostic, Layout, LineRules, Names, Pair, Reader, Remedy, Rule, Scope, Setting, Source, Span,
    Statement, is_latex_step_or_judgement, lacks_bangs, lacks_bangs_warning,
};
use crate::term::{Calculus, Name, Side, Term};
use crate::typing::{Derivation, Stated, System, Types, TypingRule};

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

/// A term without an arrow claims nothing, unless it is a trace of no steps as we print them: with
/// our verdict under it or, from the UI, a normal form that is all of its file.
fn refuse_lone_terms(claims: &[Claim], text: &str, layout: &Layout) -> Result<()> {
    for claim in claims {
        let Claim::Sequence(sequence) = claim else { continue };
        let Some(span) = sequence
            .start_span
            .clone()
            .filter(|_| sequence.steps.is_empty() && sequence.witness.is_none())
        else {
            continue;
        };
        let next_comment = layout.comments
            [layout.comments.partition_point(|comment| comment.start < span.end)..]
            .first();
        let verdict = next_comment
            .filter(|comment| text[span.end..comment.start].trim() == "--")
            .map_or("", |comment| &text[comment.clone()]);
        let is_trace = ["no type in system", "stopped after b = ", "loop: "]
            .iter()
            .any(|words| verdict.starts_with(words))
            || sequence.reduction.is_normal(&sequence.start)
                && (verdict.starts_with("b = ") || claims.len() == 1);
        if !is_trace {
            let message = "no arrow joins this term to another, so there is nothing to check; put `→` \
                           or `->` before each term that follows from the one above it";
            return Err(Diagnostic::error(span, message));
        }
    }
    Ok(())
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
        let mut reader = self.reader_for(&scope);
        let mut start = if start_alone { reader.statement(first)? } else { None };
        let (mut steps, mut free, mut start_span) = (Vec::new(), None, first.span());
        for statement in &block[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |pairs| {
                for pair in pairs {
                    match pair.as_rule() {
                        Rule::term => {
                            start_span = snippet.span_of(&pair);
                            start = Some(reader.term(snippet, pair, &[])?);
                        }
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
        self.reader.take_warnings_of(&mut reader);
        self.reader.declare_free(declared, span.start);
        let strength =
            if std::mem::take(&mut self.is_next_strong) { Strength::Strong } else { self.strength };
        let reduction = Reduction { calculus: scope.calculus(), strength };
        let scope = scope.hiding(start.free_names());
        self.hint_at_calculus(&start, &start_span, span, reduction);
        let (start_span, warnings) = (Some(start_span), Vec::new());
        let sequence = WrittenSequence {
            start,
            scope,
            reduction,
            start_span,
            steps,
            end: None,
            witness: None,
            warnings,
        };
        if !std::mem::take(&mut self.is_next_witness) {
            self.claims.push(Claim::Sequence(sequence));
        } else if let Some(lead) = self.lead.take() {
            let halves = [
                (&lead.start, &lead.start_span, lead.steps),
                (&sequence.start, &sequence.start_span, sequence.steps),
            ];
            let witness = Some(Box::new(halves.map(|(start, span, steps)| {
                WrittenSequence::half(start.clone(), span.clone(), steps, &lead.scope)
            })));
            self.claims.push(Claim::Sequence(WrittenSequence {
                steps: Vec::new(),
                witness,
                ..lead
            }));
        } else {
            self.lead = Some(sequence);
        }
        Ok(())
    }

    /// Warns, once, about a sequence of plain λ-terms that is read in the bang calculus.
    fn hint_at_calculus(
        &mut self,
        start: &Term,
        start_span: &Span,
        whole: &Span,
        reduction: Reduction,
    ) {
        const FUEL: u64 = 100_000;
        if !self.may_hint_at_calculus || self.layout.snippet(whole).text.contains('!') {
            return;
        }
        let run = Run::dw(start, reduction, &mut Budget::new(self.limits).aside(FUEL));
        if lacks_bangs(self.layout.snippet(start_span).text, run.last()) {
            self.may_hint_at_calculus = false;
            self.warnings.push(lacks_bangs_warning(start_span.clone()));
        }
    }

    fn derivation(&mut self, block: &[Statement], system: System) -> Result<WrittenDerivation> {
        let declared = self.free.clone();
        let scope = self.scope_for(system.calculus());
        self.is_next_strong = false;
        let mut reader = self.reader_for(&scope);
        let (mut types, mut judgements, mut places) = (Types::default(), Vec::new(), Vec::new());
        let mut ancestors: Vec<Ancestor> = Vec::new();
        let type_reader = &mut TypeReader::new(&mut types, self.limits);
        for (number, statement) in block.iter().enumerate() {
            while ancestors.pop_if(|ancestor| ancestor.indent >= statement.indent).is_some() {}
            let variables =
                ancestors.last_mut().map(Ancestor::variables_of_next_premise).unwrap_or_default();
            let (snippet, depth) = (self.layout.snippet(&statement.span), ancestors.len() as u32);
            let read = snippet.parse(Rule::judgement, |pairs| {
                let parts: Vec<Pair> = pairs.collect();
                let name = &parts[0];
                let rule = rule_named(name.as_str(), system)
                    .map_err(|message| Diagnostic::error(snippet.span_of(name), message));
                Ok(rule.and_then(|rule| {
                    Ok((rule, judgement(snippet, &parts, &variables, &mut reader, type_reader)?))
                }))
            });
            let (rule, (stated, spans)) =
                read.map_err(|error| misread::in_judgement(snippet, error))??;
            // In a premise bound variables look free, so only the root's names can be doubted.
            if number == 0 {
                let assumed = stated.context.assumptions.iter().map(|assumption| assumption.name);
                reader.declare_free(assumed.chain(declared.iter().copied()), 0);
                self.reader.take_warnings_of(&mut reader);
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
            judgements.push(Stated { rule, depth, judgement: stated });
            places.push(Place { number, spans: Some(spans) });
        }
        Ok(WrittenDerivation::new(Derivation::written(system, types, judgements), scope, places))
    }

    /// The system that most of the rules belong to, so that one stray rule is the fault.
    fn usual_system(&mut self, block: &[Statement]) -> System {
        let stated = self.next_system.take();
        let systems = block.iter().filter_map(|statement| {
            leading_rule(self.layout.snippet(&statement.span).text).map(TypingRule::system)
        });
        let systems: Vec<_> = systems.collect();
        let share = |system: &System| {
            (systems.iter().filter(|one| *one == system).count(), systems.first() == Some(system))
        };
        let usual = System::ALL.iter().copied().max_by_key(share).filter(|_| !systems.is_empty());
        let (calculus, root) =
            (self.reader.scope().calculus(), self.layout.snippet(&block[0].span));
        let has_counters = root.parse(Rule::judgement, |mut parts| {
            Ok(parts.any(|part| part.as_rule() == Rule::counters))
        });
        let by_calculus = if has_counters == Ok(true) {
            System::counting(calculus)
        } else {
            System::deciding(calculus)
        };
        usual.or(stated).or(by_calculus).unwrap_or(System::U)
    }
}

fn no_start(step: &Span) -> Diagnostic {
    Diagnostic::error(step.clone(), "this step has no term before it")
}
