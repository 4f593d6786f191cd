//! From a lemma's text to its claims, for one calculus.

use std::cmp::Ordering::{Equal, Greater, Less};

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use strum::VariantNames;

use super::claim::{
    ArrowId, ClaimKind, Implication, Lemma, LemmaPart, Operand, Property, Quantity, RelationArrow,
    Repetition, Summand,
};
use crate::calculus::{Calculus, Relation};
use crate::plural::{listed, listed_with};
use crate::syntax::Diagnostic;
use crate::term::Name;

/// It also bounds the number of letters, and so the depth of the search.
const MOST_SIGNS: usize = 1_000;
const EXAMPLE: &str = "t → u, t → s ⇒ u →* r, s →* r";

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/lemma.pest"]
struct LemmaParser;

type Part<'t> = Pair<'t, Rule>;

fn refusal(part: &Part, message: impl Into<String>) -> Diagnostic {
    let start = part.as_span().start();
    Diagnostic::error(start..start + part.as_str().trim_end().len(), message)
}

fn noun(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::claims | Rule::comparison => "a claim",
        Rule::letter | Rule::image => "a letter",
        Rule::arrow => "an arrow",
        Rule::sum | Rule::number | Rule::measure_name => "a number such as `b(t)`",
        Rule::name => "a name",
        Rule::is_word => "`is`",
        Rule::comma => "`,`",
        Rule::implies => "`⇒`",
        Rule::equal => "`=`",
        Rule::unequal => "`≠`",
        Rule::less => "`<`",
        Rule::close_paren => "`)`",
        Rule::close_image => "`⟧`",
        _ => return None,
    })
}

fn unreadable(error: pest::error::Error<Rule>, text: &str) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let word = text[at..].split_whitespace().next();
    let found = word.map_or("the lemma ends too early".into(), |word| {
        format!("`{word:.20}` cannot stand here")
    });
    let mut wanted: Vec<_> = match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            positives.into_iter().filter_map(noun).collect()
        }
        ErrorVariant::CustomError { .. } => Vec::new(),
    };
    wanted.dedup();
    let wanted = if wanted.is_empty() {
        String::new()
    } else {
        format!(": expected {}", listed_with(&wanted, "or"))
    };
    Diagnostic::error(at..at, format!("{found}{wanted}; a lemma is as in `{EXAMPLE}`"))
}

impl Lemma {
    pub fn read(text: &str, calculus: Calculus) -> Result<Self, Diagnostic> {
        if text.chars().filter(|sign| !sign.is_whitespace()).count() > MOST_SIGNS {
            return Err(Diagnostic::error(
                0..0,
                format!("a lemma may have at most {MOST_SIGNS} signs"),
            ));
        }
        let parts =
            LemmaParser::parse(Rule::lemma, text).map_err(|error| unreadable(error, text))?;
        let parts: Vec<_> = parts.filter(|part| part.as_rule() != Rule::EOI).collect();
        let mut reader = LemmaReader { calculus, arrows: Vec::new(), letters: Vec::new() };
        let implications = match &parts[..] {
            [left, sign, right] if sign.as_rule() == Rule::iff => {
                let forward = reader.implication(Some(left), right)?;
                let backward = reader.implication(Some(right), left).map_err(|mut error| {
                    error.message += "; each side of `⇔` binds its own letters";
                    error
                })?;
                vec![forward, backward]
            }
            [left, _, right] => vec![reader.implication(Some(left), right)?],
            _ => vec![reader.implication(None, &parts[0])?],
        };
        Ok(Self { calculus, implications, arrows: reader.arrows })
    }

    /// No arrow or measure can state its conclusion, so that is put in by hand.
    pub(super) fn same_cost(calculus: Calculus, text: &str) -> Result<Self, Diagnostic> {
        let mut lemma = Self::read("t is normalising ⇒ t is normal", calculus)?;
        let term = Operand { letter: 0, image_from: None, reduction: ArrowId(0) };
        lemma.implications[0].conclusion[0] =
            LemmaPart { text: text.into(), form: ClaimKind::SameCost(term) };
        Ok(lemma)
    }
}

struct LemmaReader {
    calculus: Calculus,
    arrows: Vec<RelationArrow>,
    /// Those that are bound so far, each with the calculus of its terms.
    letters: Vec<(Name, Calculus)>,
}

impl LemmaReader {
    fn implication(
        &mut self,
        hypothesis: Option<&Part>,
        conclusion: &Part,
    ) -> Result<Implication, Diagnostic> {
        self.letters = vec![(Name::new("t"), self.calculus)];
        let hypothesis = hypothesis.map_or(Ok(Vec::new()), |claims| self.claims(claims))?;
        let letters_of_hypothesis = self.letters.len();
        let conclusion = self.claims(conclusion)?;
        let (letters, calculi) = self.letters.iter().copied().unzip();
        Ok(Implication { hypothesis, conclusion, letters, calculi, letters_of_hypothesis })
    }

    fn claims(&mut self, all: &Part) -> Result<Vec<LemmaPart>, Diagnostic> {
        let mut claims = Vec::new();
        for claim in all.clone().into_inner().filter(|part| part.as_rule() != Rule::comma) {
            let parts: Vec<_> = claim.clone().into_inner().collect();
            let words = |parts: &[Part]| {
                parts
                    .iter()
                    .flat_map(|part| part.as_str().split_whitespace())
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            if claim.as_rule() == Rule::steps {
                for link in parts.windows(3).step_by(2) {
                    claims.push(LemmaPart {
                        text: words(link),
                        form: self.steps(&link[0], &link[1], &link[2])?,
                    });
                }
            } else {
                claims.push(LemmaPart {
                    form: self.form(claim.as_rule(), &parts)?,
                    text: words(&[claim]),
                });
            }
        }
        Ok(claims)
    }

    fn form(&mut self, rule: Rule, parts: &[Part]) -> Result<ClaimKind, Diagnostic> {
        let (first, sign, last) = (&parts[0], parts[1].as_rule(), &parts[parts.len() - 1]);
        Ok(match rule {
            Rule::equality => ClaimKind::Equal {
                terms: [self.operand(first)?, self.operand(last)?],
                is_wanted: sign == Rule::equal,
            },
            Rule::typing => {
                ClaimKind::HasTyping { term: self.operand(first)?, of: self.operand(last)? }
            }
            Rule::property => {
                let term = self.operand(first)?;
                let is_wanted = parts[2].as_rule() != Rule::not_word;
                ClaimKind::Is { term, property: property(last, self.calculus_of(term))?, is_wanted }
            }
            _ => ClaimKind::Compare {
                sums: [self.sum(first)?, self.sum(last)?],
                orderings: match sign {
                    Rule::equal => &[Equal],
                    Rule::unequal => &[Less, Greater],
                    Rule::at_most => &[Less, Equal],
                    Rule::at_least => &[Equal, Greater],
                    Rule::less => &[Less],
                    _ => &[Greater],
                },
            },
        })
    }

    fn steps(&mut self, from: &Part, arrow: &Part, to: &Part) -> Result<ClaimKind, Diagnostic> {
        let from = self.operand(from)?;
        let (calculus, mut id, mut repetition) =
            (self.calculus_of(from), from.reduction, Repetition::Once);
        for part in arrow.clone().into_inner() {
            match (part.as_rule(), part.as_str().trim_start_matches('^')) {
                (Rule::name, _) => {
                    id =
                        self.arrow(RelationArrow { calculus, relation: relation(&part, calculus)? })
                }
                (_, "?") => repetition = Repetition::AtMostOnce,
                (_, "+" | "⁺") => repetition = Repetition::AtLeastOnce,
                _ => repetition = Repetition::Any,
            }
        }
        let binds = to.as_rule() == Rule::letter && self.letter(to).is_none();
        if binds {
            self.letters.push((Name::new(to.as_str()), calculus));
        }
        Ok(ClaimKind::Steps { from, arrow: id, repetition, to: self.operand(to)?, binds })
    }

    fn sum(&mut self, sum: &Part) -> Result<Vec<Summand>, Diagnostic> {
        let summand = |part: Part| {
            let mut inner = part.clone().into_inner();
            let (Some(name), Some(term)) = (inner.next(), inner.next()) else {
                return part
                    .as_str()
                    .parse()
                    .map(Summand::Number)
                    .map_err(|_| refusal(&part, "this number is too large"));
            };
            let measure = name.as_str().parse().map_err(|_| {
                refusal(
                    &name,
                    format!(
                        "there is no number `{}`; there are {}",
                        name.as_str(),
                        listed(Quantity::VARIANTS)
                    ),
                )
            })?;
            Ok(Summand::Measure(measure, self.operand(&term)?))
        };
        sum.clone().into_inner().filter(|part| part.as_rule() != Rule::plus).map(summand).collect()
    }

    fn letter(&self, part: &Part) -> Option<usize> {
        self.letters.iter().position(|(name, _)| name.as_str() == part.as_str())
    }

    fn operand(&mut self, part: &Part) -> Result<Operand, Diagnostic> {
        let inner = part.clone().into_inner().next();
        let word = inner.as_ref().unwrap_or(part);
        let letter = self.letter(word).ok_or_else(|| {
            let name = word.as_str();
            refusal(word, format!("`{name}` is not bound yet: `t` ranges over the terms, and any other letter needs an earlier arrow that ends in it, as in `t → {name}`"))
        })?;
        let own = self.letters[letter].1;
        let calculus = match (&inner, &own.definition().translation) {
            (None, _) => own,
            (Some(_), Some(translation)) => translation.target,
            (Some(_), None) => {
                return Err(refusal(
                    part,
                    format!("{own} has no translation, so its terms have no images"),
                ));
            }
        };
        Ok(Operand {
            letter,
            image_from: inner.map(|_| own),
            reduction: self.arrow(RelationArrow::reduction_of(calculus)),
        })
    }

    fn calculus_of(&self, operand: Operand) -> Calculus {
        self.arrows[operand.reduction.0 as usize].calculus
    }

    fn arrow(&mut self, arrow: RelationArrow) -> ArrowId {
        let place = self.arrows.iter().position(|known| *known == arrow).unwrap_or_else(|| {
            self.arrows.push(arrow);
            self.arrows.len() - 1
        });
        ArrowId(place as u32)
    }
}

fn relation(part: &Part, calculus: Calculus) -> Result<Relation, Diagnostic> {
    let (definition, rules) = (calculus.definition(), calculus.definition().reduction.rules());
    let spelt = part.as_str().replace('β', "beta").replace('η', "eta");
    for name in [part.as_str(), &spelt] {
        match (definition.relation(name).or(definition.strategy(name)), definition.rule_named(name))
        {
            (Some(relation), _) => return Ok(relation.clone()),
            (_, Some(rule)) if rules.contains(&rule) => return Ok(definition.reduction.only(rule)),
            (_, Some(_)) => {
                return Err(refusal(
                    part,
                    format!("no `reduce` line of {calculus} has the rule `{name}`"),
                ));
            }
            _ if name == "strong" => return Ok(definition.strong.clone()),
            _ => {}
        }
    }
    let named =
        definition.relations.iter().chain(&definition.strategies).map(|(name, _)| name.as_str());
    let names: Vec<_> = rules
        .iter()
        .map(|&rule| calculus.step_rule(rule).name())
        .chain(named)
        .chain(["strong"])
        .collect();
    Err(refusal(
        part,
        format!(
            "{calculus} has no rule or relation `{}`; it has {}",
            part.as_str(),
            listed(&names)
        ),
    ))
}

fn property(part: &Part, calculus: Calculus) -> Result<Property, Diagnostic> {
    Ok(match part.as_str() {
        "normal" => Property::Normal,
        "normalising" | "normalizing" => Property::Normalising,
        "terminating" => Property::Terminating,
        "typable" | "typeable" => Property::Typable,
        name => Property::Class(calculus.definition().class_of_terms(name).ok_or_else(|| {
            let classes = calculus.definition().names_of_term_classes();
            let general = ["normal", "normalising", "terminating", "typable"];
            let names: Vec<_> =
                general.into_iter().chain(classes.iter().map(|name| name.as_str())).collect();
            refusal(
                part,
                format!(
                    "{calculus} has no class of terms `{name}`; a term can be {}",
                    listed_with(&names, "or")
                ),
            )
        })?),
    })
}
