//! The arrows of a reduction sequence: what each one claims, and what only looks like one.

use crate::reduce::StepRule;
use crate::syntax::{Diagnostic, Layout, Rule, Snippet};
use crate::term::Calculus;

pub(super) const SHAFTS: [&str; 4] = ["→", "->", "⟶", "↠"];
pub(super) const ARROW_RULE: &str = "a step is `→` or `->`, with or without its rule's name, a \
                                     β-step is `→β`, and any number of steps is `→*`, `->*` or `↠`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arrow {
    pub length: Length,
    pub label: Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Length {
    One,
    Many,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    None,
    Rule(StepRule),
    /// A `dB` step, and then the step that fires the substitution which it made.
    Beta,
    /// The paper's `→w`, `→n` and `→v`: weak steps, even where strong ones are allowed.
    Weak,
}

impl Arrow {
    pub const MANY: Self = Self { length: Length::Many, label: Label::None };

    pub const fn one(label: Label) -> Self {
        Self { length: Length::One, label }
    }

    /// The arrow with a `label` of the grammar, or why it cannot have it.
    pub fn labelled(length: Length, label: &str, calculus: Calculus) -> Result<Self, String> {
        let only_in = |own: Calculus| {
            let message =
                format!("`{label}` marks the steps of {own}, and this is read as {calculus}");
            if own == calculus { Ok(Label::Weak) } else { Err(message) }
        };
        let label = match (label, length) {
            ("w", _) => Label::Weak,
            ("n", _) => only_in(Calculus::Cbn)?,
            ("v", _) => only_in(Calculus::Cbv)?,
            ("α", _) => {
                return Err(
                    "terms are compared up to α, so a renaming is no step; leave it out".into()
                );
            }
            ("β" | "ᵦ" | "beta", _) if calculus.has_substitutions() => Label::Beta,
            ("β" | "ᵦ", Length::One) => Label::Rule(StepRule::Beta),
            (_, Length::Many) => {
                return Err(format!("`{label}` names one step; for several, write `→*` alone"));
            }
            ("der", _) if !StepRule::of(calculus).contains(&StepRule::Der) => {
                return Err(
                    "`der` is a rule of bang2016 alone; write `d!`, or a space before a term"
                        .into(),
                );
            }
            (rule, _) => rule.parse().map_or(Label::None, Label::Rule),
        };
        Ok(Self { length, label })
    }
}

pub(super) fn starts_with_arrow(line: &str) -> bool {
    SHAFTS.iter().any(|shaft| line.starts_with(shaft))
}

/// Whether the line ends in an arrow, so that its term is on the next one.
pub(super) fn ends_in_arrow(line: &str) -> bool {
    let word = line.rsplit(' ').next().unwrap_or_default();
    let Some(start) = SHAFTS.iter().filter_map(|shaft| word.rfind(shaft)).max() else {
        return false;
    };
    let arrow = format!("{} ", &word[start..]);
    Snippet::whole(&arrow).parse(Rule::lone_arrow, |_| Ok(())).is_ok()
}

/// Refuses `-->` and `--s-->`, which would hide the rest of their line as a comment, and `=β`,
/// which would make a definition.
pub(super) fn refuse_false_arrows(text: &str, layout: &Layout) -> Result<(), Diagnostic> {
    for comment in &layout.comments {
        let before = text[..comment.start].trim_end_matches(['-', ' ']);
        let start = text.len() - text[before.len()..].trim_start().len();
        if let Some(length) = dashed_arrow(&text[start..comment.end]) {
            let arrow = &text[start..start + length];
            let message =
                format!("`{arrow}` is no arrow, since `--` starts a comment: {ARROW_RULE}");
            return Err(Diagnostic::error(start..start + length, message));
        }
    }
    for statement in &layout.statements {
        let code = layout.snippet(&statement.span);
        let equality = ["=β ", "=_β ", "=β\n", "=α ", "=_α ", "=η ", "=βη "]
            .into_iter()
            .find_map(|sign| Some((code.offset + code.text.find(sign)?, sign.trim_end())));
        if let Some((start, sign)) = equality {
            let message = format!("`{sign}` is no arrow: {ARROW_RULE}");
            return Err(Diagnostic::error(start..start + sign.len(), message));
        }
    }
    Ok(())
}

/// The length of an arrow such as `-->`, `--s->` or `-- dB -->` at the start of a comment.
fn dashed_arrow(comment: &str) -> Option<usize> {
    const LONGEST_LABEL: usize = 12;
    let head = comment.strip_prefix("--").and(comment.find(['>', '→', '⟶', '↠']))?;
    let inside = comment[..head].trim_matches('-');
    let is_label = inside.trim().len() <= LONGEST_LABEL && !inside.trim().contains(' ');
    // `-- a -> b` is an ordinary remark.
    let is_one_sign =
        !inside.contains(' ') || inside.trim().is_empty() || comment[..head].ends_with("--");
    (is_label && is_one_sign).then(|| comment.ceil_char_boundary(head + 1))
}
