//! A block of judgements, as a tree by its indentation.

use super::{File, Result, StatementGroup, leading_rule};
use crate::check::claim::{NodeSource, WrittenDerivation};
use crate::check::fact::{self, Fact};
use crate::check::misread;
use crate::check::read_line::{judgement, rule_named};
use crate::check::read_type::TypeReader;
use crate::syntax::{Diagnostic, Pair, Rule, Statement};
use crate::term::{Name, Side};
use crate::typing::{Derivation, Stated, System, Types};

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

impl File<'_> {
    pub(super) fn derivation_with_facts(
        &mut self,
        block: &StatementGroup,
    ) -> Result<WrittenDerivation> {
        let system = self.usual_system(block.statements);
        let mut written = self.derivation(block.statements, system)?;
        // A comment at the end of a line speaks of that line's node, and any other of the root.
        let node_beside = |comment: usize| {
            let node = block
                .statements
                .partition_point(|line| line.span.start < comment)
                .saturating_sub(1);
            let line_end = block.statements[node].span.end.min(comment);
            if self.layout.has_line_break(line_end..comment) { 0 } else { node }
        };
        written.facts = block.facts(node_beside)?;
        let announced = std::mem::take(&mut self.next).system;
        written.facts.extend(announced.map(|system| fact::StatedFact {
            fact: Fact::System(system),
            at: 0,
            span: None,
        }));
        Ok(written)
    }

    pub(super) fn derivation(
        &mut self,
        block: &[Statement],
        system: System,
    ) -> Result<WrittenDerivation> {
        let declared = self.next.free.clone();
        let scope = self.scope_for(system.calculus());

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
            places.push(NodeSource { number, spans: Some(spans) });
        }
        Ok(WrittenDerivation::new(Derivation::written(system, types, judgements), scope, places))
    }

    /// The system that most of the rules belong to, so that one stray rule is the fault.
    fn usual_system(&self, block: &[Statement]) -> System {
        let systems = block.iter().filter_map(|statement| {
            leading_rule(self.layout.snippet(&statement.span).text).map(|rule| rule.system)
        });
        let systems: Vec<_> = systems.collect();
        let share = |system: &System| {
            (systems.iter().filter(|one| *one == system).count(), systems.first() == Some(system))
        };
        let usual =
            if systems.is_empty() { None } else { System::ALL.iter().copied().max_by_key(share) };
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
        usual.or(self.next.system).or(by_calculus).unwrap_or(System::U)
    }
}
