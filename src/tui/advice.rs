//! A message's remedy, as the key that does it.

use super::action::Action;
use super::keymap::Keymap;
use crate::export::{Report, as_flag};
use crate::syntax::Remedy;

/// For a message outside the editor.
pub(super) fn with_keys(report: Report, keymap: &Keymap) -> Report {
    let key = |action| keymap.key(action);
    report.worded(|remedy| match remedy {
        Remedy::ReadAs(calculus) => {
            format!("; the line `calculus: {calculus}` reads it as {calculus}")
        }
        Remedy::ReadAsLambdaTerm => {
            format!(
                "; {} reads it as cbn, and {} as cbv",
                key(Action::ReadAsCbn),
                key(Action::ReadAsCbv)
            )
        }
        Remedy::Letters => {
            format!(
                "; in the editor ({}), Ctrl-N reads each letter as a variable",
                key(Action::Enter)
            )
        }
        Remedy::Strong => {
            "; the line `-- reduction: strong` above it allows steps everywhere".into()
        }
        Remedy::LoadDefinitions | Remedy::CheckIt => in_editor(remedy, keymap),
        Remedy::NoPrelude | Remedy::Raise(_) => as_flag(remedy),
    })
}

pub(super) fn in_editor(remedy: Remedy, keymap: &Keymap) -> String {
    let open = keymap.key(Action::Open);
    match remedy {
        Remedy::ReadAs(_) | Remedy::ReadAsLambdaTerm => "; Ctrl-L changes the calculus".into(),
        Remedy::Letters => "; Ctrl-N reads each letter as a variable".into(),
        Remedy::LoadDefinitions => format!(", and {open} opens a file with its definitions"),
        Remedy::CheckIt => format!("; {open} opens a file of sequences or derivations"),
        Remedy::Strong | Remedy::NoPrelude | Remedy::Raise(_) => as_flag(remedy),
    }
}
