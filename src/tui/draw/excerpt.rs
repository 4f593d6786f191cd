//! A term on one row. If it must be cut, it keeps the part in which it differs from its neighbour.

use crate::syntax::Printer;
use crate::term::{Side, Term};

/// How far into two terms' texts a difference is looked for.
const SEARCHED_COLUMNS: usize = 700;
/// How many nodes down it is looked for in longer ones.
const SEARCHED_DEPTH: usize = 500;

pub(in crate::tui) struct Excerpts<'p> {
    pub printer: Printer<'p>,
    pub columns: usize,
}

impl Excerpts<'_> {
    pub fn of(&self, term: &Term, neighbour: Option<&Term>) -> String {
        let start = self.printer.brief(term, self.columns);
        if start.chars().count() <= self.columns {
            return start;
        }
        let Some(neighbour) = neighbour else {
            return window(&start, "", self.columns);
        };
        let searched = SEARCHED_COLUMNS.max(2 * self.columns);
        let [text, other] = [term, neighbour].map(|term| self.printer.brief(term, searched));
        if text != other || term == neighbour {
            return window(&text, &other, self.columns);
        }
        let path = path_to_difference(term, neighbour);
        let named = self.printer.name_apart(term, crate::syntax::Reach::nodes(20_000));
        window(
            &format!("…{}", self.printer.brief_at(&named, &path, self.columns)),
            "",
            self.columns,
        )
    }
}

/// A step shares all that it does not touch, so this follows the one child that is not shared.
fn path_to_difference<'t>(mut term: &'t Term, mut other: &'t Term) -> Vec<Side> {
    let mut path = Vec::new();
    while path.len() < SEARCHED_DEPTH && term.constructor() == other.constructor() {
        let pairs = Side::BOTH
            .into_iter()
            .filter_map(|side| Some((side, term.child(side)?, other.child(side)?)));
        let differing: Vec<_> = pairs.filter(|(_, one, another)| !one.is(another)).collect();
        let [(side, one, another)] = differing[..] else { break };
        path.push(side);
        (term, other) = (one, another);
    }
    path
}

/// At most `columns` characters of `text`, from around the first place where it leaves `other`.
pub(in crate::tui) fn window(text: &str, other: &str, columns: usize) -> String {
    let text: Vec<char> = text.chars().collect();
    if text.len() <= columns {
        return text.into_iter().collect();
    }
    // A step often adds or drops a parenthesis far from what it changes.
    let mut theirs = other.chars().filter(|c| !"()".contains(*c));
    let difference = text.iter().position(|c| !"()".contains(*c) && theirs.next() != Some(*c));
    let difference = difference.unwrap_or(text.len());
    let room = columns.saturating_sub(1);
    if difference < columns * 2 / 3 || columns < 4 {
        return text[..room].iter().chain(&['…']).collect();
    }
    let earliest = difference - columns / 3;
    let start = (earliest..=difference)
        .find(|&at| at == 0 || !text[at - 1].is_alphanumeric())
        .unwrap_or(earliest);
    if start + room >= text.len() {
        return ['…'].iter().chain(&text[text.len() - room..]).collect();
    }
    ['…'].iter().chain(&text[start..start + room - 1]).chain(&['…']).collect()
}
