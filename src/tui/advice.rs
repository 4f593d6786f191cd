//! A message's remedy, as the key that does it.

use super::action::Action;
use super::keymap::{Chord, Keymap};
use crate::export::{Report, as_flag};
use crate::limits::Limit;
use crate::syntax::Remedy;

/// For a message outside the editor.
pub(super) fn with_keys(report: Report, keymap: &Keymap) -> Report {
    let key = |action| keymap.key(action);
    report.worded(|remedy| match remedy {
        Remedy::ReadAs(calculus) => {
            format!("; the line `calculus: {calculus}` reads it as {calculus}")
        }
        Remedy::ReadAsLambdaTerm => {
            format!("; {} changes the calculus to cbn or cbv", key(Action::Calculus))
        }
        Remedy::Letters => {
            format!(
                "; in the editor ({}), {} reads each letter as a variable",
                key(Action::Enter),
                keymap.chord(Chord::Letters)
            )
        }
        Remedy::Strong => {
            "; the line `-- reduction: strong` above it allows steps everywhere".into()
        }
        Remedy::LoadDefinitions | Remedy::CheckIt => in_editor(remedy, keymap),
        Remedy::NoPrelude => as_flag(remedy),
        Remedy::Raise(limit) => going_on(limit, keymap),
    })
}

pub(super) fn going_on(limit: Limit, keymap: &Keymap) -> String {
    going_on_by(&keymap.key(Action::GoOn), limit)
}

fn going_on_by(keys: &str, limit: Limit) -> String {
    let offer = |factor| format!("; press {keys} to go on with {factor} times as much");
    limit.factor().map(offer).unwrap_or_default()
}

pub(super) fn in_editor(remedy: Remedy, keymap: &Keymap) -> String {
    let open = keymap.key(Action::Open);
    match remedy {
        Remedy::ReadAs(calculus) => format!("; only {calculus} reads it"),
        Remedy::ReadAsLambdaTerm => {
            format!("; after Enter, {} changes the calculus", keymap.key(Action::Calculus))
        }
        Remedy::Letters => {
            format!("; {} reads each letter as a variable", keymap.chord(Chord::Letters))
        }
        Remedy::LoadDefinitions => format!(", and {open} opens a file with its definitions"),
        Remedy::CheckIt => format!("; {open} opens a file of sequences or derivations"),
        Remedy::Raise(limit) => {
            going_on_by(&format!("Esc and then {}", keymap.key(Action::GoOn)), limit)
        }
        Remedy::Strong | Remedy::NoPrelude => as_flag(remedy),
    }
}
