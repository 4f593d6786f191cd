//! The lines that the grammar gets: without bullets and numbers, and joined where one is unfinished.

use super::Reading;
use super::notation::with_our_signs;
use crate::check::ends_in_link_sign;
use crate::exercise::markup::{Line, LineNumber, has_bare_numbers, without_label};
use crate::syntax::{Names, first_word, is_name_char};

/// A line, with those that it needs to be complete.
pub(super) struct Formula {
    pub text: String,
    /// Its place among all the answer's formulas, so that a span in one of them names a line.
    pub offset: usize,
    pub indent: usize,
    /// The number that the student gave it.
    pub label: Option<usize>,
    /// Where each of its lines starts in its text.
    pub starts: Vec<(usize, LineNumber)>,
}

impl Formula {
    pub fn line(&self) -> LineNumber {
        self.starts[0].1
    }

    pub fn line_at(&self, at: usize) -> LineNumber {
        self.starts[self.starts.partition_point(|&(start, _)| start <= at) - 1].1
    }

    pub fn is_cut_after_one_word(&self, end: usize) -> bool {
        let (kept, cut) = self.text.split_at(end);
        kept.strip_suffix(' ') == Some(first_word(kept)) && cut.starts_with(char::is_alphabetic)
    }

    fn append(&mut self, text: &str, line: LineNumber) {
        self.text.push('\n');
        self.starts.push((self.text.len(), line));
        self.text += text;
    }
}

impl Reading<'_> {
    pub(super) fn gather(&mut self, lines: &[Line]) {
        if let Some(first) =
            lines.iter().find(|line| line.has_content()).filter(|_| has_bare_numbers(lines))
        {
            let why = "these numbers may be numerals; write the number of a step as `1.`";
            self.refuse(first.number, why.into());
        }
        let (mut open_brackets, mut goes_on) = (0, false);
        for line in lines.iter().filter(|line| line.has_content()) {
            if self.takes_setting(&line.text) {
                continue;
            }
            if let Some(fault) = &line.fault {
                self.refuse(line.number, fault.clone());
                continue;
            }
            let (label, gap, text) = without_label(&line.text);
            let text = if self.formulas.is_empty() { without_answer_word(text) } else { text };
            let text = with_our_signs(text, |word| self.is_known(word));
            // A sentence may end with a formula.
            let text = text
                .strip_suffix('.')
                .filter(|text| !ends_in_binders(text))
                .unwrap_or(&text)
                .trim_end();
            match self.formulas.last_mut() {
                _ if text.is_empty() => continue,
                Some(last) if goes_on => last.append(text, line.number),
                last => {
                    let offset = last.map_or(0, |last| last.offset + last.text.len() + 1);
                    let (indent, starts) = (line.indent + gap, vec![(0, line.number)]);
                    self.formulas.push(Formula {
                        text: text.into(),
                        offset,
                        indent,
                        label,
                        starts,
                    });
                }
            }
            open_brackets += text.matches(['(', '[']).count();
            open_brackets = open_brackets.saturating_sub(text.matches([')', ']']).count());
            goes_on = open_brackets > 0
                || ends_in_link_sign(text)
                || text.strip_suffix('.').is_some_and(ends_in_binders);
        }
    }

    /// As in a file of terms, a line that is indented further goes on with the one above it.
    pub(super) fn join_indented_lines(&mut self) {
        for formula in std::mem::take(&mut self.formulas) {
            match self.formulas.last_mut() {
                Some(last) if formula.indent > last.indent && !formula.text.contains('=') => {
                    last.append(&formula.text, formula.line());
                }
                _ => self.formulas.push(formula),
            }
        }
    }

    /// The screen puts this line above an answer that was typed with `xy` for `x y`.
    fn takes_setting(&mut self, line: &str) -> bool {
        let names = match line.strip_prefix("names:").map(str::trim) {
            Some("letters") => Names::Letters,
            Some("words") => Names::Words,
            _ => return false,
        };
        self.reader = self.reader.twin().with_names(names);
        true
    }
}

fn without_answer_word(text: &str) -> &str {
    let word = first_word(text);
    let rest = text[word.len()..].trim_start().strip_prefix(':');
    rest.filter(|rest| word.eq_ignore_ascii_case("answer") && !rest.starts_with('='))
        .map_or(text, str::trim_start)
}

/// Whether the text ends in a `λ` and its names, so that a `.` after it starts the body.
pub(super) fn ends_in_binders(text: &str) -> bool {
    text.trim_end_matches(|c| is_name_char(c) || c == ' ').ends_with(['λ', '\\'])
}
