//! Reads an answer that says that there is none.

use super::line::Line;
use super::words::{HEDGES, says};
use super::{LineNumber, Reading};

/// A clause says the same without these.
#[rustfmt::skip]
const SMALL_WORDS: [&str; 27] = [
    "answer", "solution", "there", "there's", "is", "are", "it", "it's", "its", "this", "the", "term", "judgement", "judgment",
    "has", "have", "exists", "does", "hence", "thus", "therefore", "such", "an", "at", "all", "here", "reduction",
];

/// Each of these starts another clause.
const JOINTS: [&str; 11] =
    [" because ", " since ", " as ", " so ", " like ", " - ", " and ", " by ", "  ", "//", "["];

impl Reading<'_> {
    /// The first line that has "none", or one of the phrases, as a clause of its own. With it, whether it hedges.
    pub(in crate::exercise) fn says_none(
        &mut self,
        phrases: &[&str],
    ) -> Option<(LineNumber, bool)> {
        let (lines, _) = self.lines().ok()?;
        if let Some(line) =
            lines.iter().find(|line| says(&line.text, &HEDGES) && says(&line.text, &["none"]))
        {
            return Some((line.number, true));
        }
        let is_count = |line: &Line| {
            line.text.contains(|c: char| c.is_ascii_digit())
                && line.text.chars().all(|c| c.is_ascii_digit() || "(,). ".contains(c))
        };
        let is_hedged = lines.iter().any(is_count);
        let is_denial = |clause: &str| {
            let clause =
                clause.trim().strip_prefix("i think").unwrap_or(clause).replace("n't", " not");
            let words: Vec<_> =
                clause.split_whitespace().filter(|word| !SMALL_WORDS.contains(word)).collect();
            words == ["none"] || phrases.contains(&words.join(" ").as_str())
        };
        let denies = |text: &str| {
            let mut text = text.to_lowercase();
            for joint in JOINTS {
                text = text.replace(joint, ",");
            }
            text.split([',', '.', ':', ';', '!', '(', ')', '—', '–', '=', '"']).any(is_denial)
        };
        lines
            .iter()
            .filter(|line| !says(&line.text, &HEDGES) && !is_about_an_option(&line.text))
            .find(|line| denies(&line.text))
            .map(|line| (line.number, is_hedged))
    }

    /// What stands beside a true "none" is a reason, and is not judged.
    pub(in crate::exercise) fn set_aside_all_but(&mut self, kept: LineNumber) {
        let Ok((lines, _)) = self.lines() else { return };
        for line in lines.iter().filter(|line| line.number != kept) {
            self.set_aside(line.number, &line.text);
        }
    }
}

/// "(b) has none" says nothing of the other options.
fn is_about_an_option(line: &str) -> bool {
    [") has ", ") have "]
        .iter()
        .flat_map(|verb| line.match_indices(verb))
        .any(|(at, _)| matches!(&line.as_bytes()[..at], [b'a'..=b'z'] | [.., b'(', b'a'..=b'z']))
}
