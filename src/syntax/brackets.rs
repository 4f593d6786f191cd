//! Which brackets are open, for the layout of a file and for the cause of an error.

use super::Diagnostic;

#[derive(Default)]
pub(crate) struct Brackets {
    /// Outermost first, each with its offset.
    pub open: Vec<(usize, char)>,
    /// About the first closing bracket that has no partner.
    pub stray: Option<Diagnostic>,
}

/// The `(…)` or `[…]` that the text starts with.
pub(crate) fn bracketed(text: &str) -> Option<&str> {
    enclosed(text, &['(', '['], &[')', ']'])
}

/// The `{…}` that the text starts with.
pub(crate) fn group(text: &str) -> Option<&str> {
    enclosed(text, &['{'], &['}'])
}

fn enclosed<'t>(text: &'t str, openers: &[char], closers: &[char]) -> Option<&'t str> {
    if !text.starts_with(openers) {
        return None;
    }
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(openers.contains(&c)) - i32::from(closers.contains(&c));
        depth == 0
    };
    text.find(closes).map(|end| &text[..=end])
}

impl Brackets {
    pub fn of(text: &str) -> Self {
        let mut brackets = Self::default();
        brackets.read(text, 0);
        brackets
    }

    /// Takes in more of the text, which stands at `offset`.
    pub fn read(&mut self, text: &str, offset: usize) {
        for (at, byte) in (offset..).zip(text.bytes()) {
            let bracket = char::from(byte);
            let message = match bracket {
                '(' | '[' => {
                    self.open.push((at, bracket));
                    continue;
                }
                ')' | ']' => match self.open.pop() {
                    Some((_, opener)) if (opener == '(') == (bracket == ')') => continue,
                    Some((_, opener)) => {
                        format!("this `{bracket}` does not match the open `{opener}`")
                    }
                    None => format!("this `{bracket}` closes nothing"),
                },
                _ => continue,
            };
            self.stray.get_or_insert(Diagnostic::error(at..at + 1, message));
        }
    }

    /// About the innermost one that is open.
    pub fn never_closed(&self) -> Option<Diagnostic> {
        let &(at, opener) = self.open.last()?;
        Some(Diagnostic::error(at..at + 1, format!("this `{opener}` is never closed")))
    }
}
