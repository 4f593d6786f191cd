//! The lemmas that have names: those of a calculus's file, and those that every calculus has.

use super::Lemma;
use crate::calculus::Calculus;
use crate::export::Report;
use crate::plural::listed;
use crate::syntax::{Source, single_spaced};

const SAME_COST: &str = "all paths from t to a normal form have the same (b,e)";

const GENERAL: [(&str, &str); 6] = [
    ("deterministic", "t → u, t → s ⇒ u = s"),
    ("diamond", "t → u, t → s, u ≠ s ⇒ u → r, s → r"),
    ("confluence", "t →* u, t →* s ⇒ u →* r, s →* r"),
    ("same-cost", SAME_COST),
    ("terminating", "t is terminating"),
    ("uniform", "t is normalising ⇒ t is terminating"),
];

/// Where a lemma comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// The calculus's file has it, or the user wrote it out.
    Stated,
    Inherited,
    General,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedLemma {
    /// One that was written out has its claim for a name.
    pub name: String,
    /// Its number in a paper.
    pub number: Option<String>,
    pub claim: String,
    pub standing: Standing,
    pub lemma: Result<Lemma, Report>,
}

impl NamedLemma {
    fn new(name: &str, claim: &str, standing: Standing, calculus: Calculus) -> Self {
        let source = Source::with_images("<lemma>", claim);
        let lemma = match claim {
            SAME_COST => Lemma::same_cost(calculus, claim),
            _ => Lemma::read(&source.text, calculus),
        };
        let lemma = lemma.map_err(|error| Report::new(&error, &source));
        Self {
            name: single_spaced(name),
            number: None,
            claim: single_spaced(claim),
            standing,
            lemma,
        }
    }

    pub fn written_out(claim: &str, calculus: Calculus) -> Self {
        Self::new(claim, claim, Standing::Stated, calculus)
    }

    /// Its name, with its number if it has one.
    pub fn title(&self) -> String {
        self.number
            .as_ref()
            .map_or_else(|| self.name.clone(), |number| format!("{} ({number})", self.name))
    }
}

/// The calculus's own, and then the general ones that those do not replace. `file` is for messages.
pub(crate) fn of_calculus(calculus: Calculus, file: &str) -> Vec<NamedLemma> {
    let definition = calculus.definition();
    let own = definition.lemmas().iter().map(|text| {
        let standing = if text.offset.is_some() { Standing::Stated } else { Standing::Inherited };
        let mut entry = NamedLemma::new(text.name.as_str(), &text.claim, standing, calculus);
        // A fault is found again in the claim as the file has it, so that its place is the file's.
        if entry.lemma.is_err()
            && let Some(offset) = text.offset
            && let Err(error) = Lemma::read(&text.claim, calculus)
        {
            entry.lemma = Err(Report::new(
                &error.moved_by(offset),
                &Source::with_images(file, &definition.text),
            ));
        }
        NamedLemma { number: text.number.clone(), ..entry }
    });
    let is_replaced = |name: &str| definition.lemmas().iter().any(|own| own.name.as_str() == name);
    let general = GENERAL.iter().filter(|(name, _)| !is_replaced(name));
    own.chain(
        general.map(|(name, claim)| NamedLemma::new(name, claim, Standing::General, calculus)),
    )
    .collect()
}

/// The lemma of this name, those of this number, or else the one that is written out.
pub(crate) fn chosen(
    asked: &str,
    calculus: Calculus,
    file: &str,
) -> Result<Vec<NamedLemma>, Report> {
    let (all, word) = (of_calculus(calculus, file), asked.trim());
    let is_meant =
        |entry: &&NamedLemma| entry.name == word || entry.number.as_deref() == Some(word);
    let mut named: Vec<_> = all.iter().filter(is_meant).cloned().collect();
    if named.is_empty() && word.chars().all(|sign| sign.is_alphanumeric() || "-_.!'".contains(sign))
    {
        let names: Vec<_> = all.iter().map(|entry| &entry.name).collect();
        return Err(Report::error(format_args!(
            "{calculus} has no lemma `{word:.40}`; write one out in quotes, or name one of {}",
            listed(&names)
        )));
    } else if named.is_empty() {
        named.push(NamedLemma::written_out(asked, calculus));
    }
    named
        .into_iter()
        .map(|entry| {
            entry.lemma.clone().map(|_| NamedLemma { standing: Standing::Stated, ..entry })
        })
        .collect()
}
