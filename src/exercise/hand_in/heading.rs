//! Which lines of a hand-in are headings, and which numbers only count the steps of an answer.

use crate::exercise::reading::starts_with_arrow;

/// How the words for an exercise start, in the languages of the courses that we know.
#[rustfmt::skip]
const WORDS: [&str; 19] = [
    "exer", "excer", "question", "problem", "task", "part", "number", "aufgabe", "übung", "ejercicio", "esercizio",
    "pregunta", "questão", "opgave", "oefening", "uppgift", "zadanie", "задача", "упражнение",
];
const SHORT_WORDS: [&str; 9] = ["ex", "exo", "q", "qn", "prob", "no", "nr", "#", "№"];
/// These head an answer only in a file that has none of the others.
const WEAK_WORDS: [&str; 4] = ["solution", "answer", "lösung", "solución"];
/// After its number, one of these shows that a line only speaks of an exercise.
const VERBS: [&str; 10] =
    ["was", "is", "and", "asks", "shows", "has", "gives", "took", "uses", "had"];

#[derive(Clone, Copy)]
pub(super) struct Heading<'l> {
    /// Its place among the lines.
    pub line: usize,
    pub exercise: usize,
    pub rest: &'l str,
    look: Look,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Worded,
    WeaklyWorded,
    /// A number alone, with its indentation and the sign after it.
    Bare(usize, char),
}

pub(super) fn headings<'l>(lines: &[&'l str], exercises: usize) -> Vec<Heading<'l>> {
    let mut candidates: Vec<_> =
        lines.iter().enumerate().filter_map(|(place, line)| candidate(place, line)).collect();
    if candidates.iter().any(|one| one.look == Look::Worded) {
        candidates.retain(|one| one.look != Look::WeaklyWorded);
    }
    let mut has_words = vec![false; exercises + 1];
    for worded in candidates.iter().filter(|one| !one.is_bare() && one.exercise <= exercises) {
        has_words[worded.exercise] = true;
    }
    let mut headings: Vec<Heading> = Vec::new();
    // The last number that counted a step of the current answer.
    let mut step: Option<Heading> = None;
    for one in candidates {
        let may_head = one.exercise > 0 && has_words.get(one.exercise) == Some(&false);
        let is_heading = match headings.last() {
            _ if !one.is_bare() => true,
            _ if !may_head => false,
            None => exercises > 1 || !starts_with_arrow(one.rest),
            Some(current) => !one.counts_a_step(current, step),
        };
        if is_heading {
            headings.push(one);
        }
        step = (!is_heading).then_some(one);
    }
    headings
}

impl Heading<'_> {
    fn is_bare(&self) -> bool {
        matches!(self.look, Look::Bare(..))
    }

    fn is_a_judgement(&self) -> bool {
        self.rest.contains('⊢') || self.rest.contains("|-")
    }

    fn counts_a_step(&self, current: &Self, step: Option<Self>) -> bool {
        let goes_on = step.is_some_and(|step| {
            let ends_the_list = step.is_a_judgement() && !self.is_a_judgement();
            step.exercise + 1 == self.exercise && step.look == self.look && !ends_the_list
        });
        let is_indented = match (self.look, current.look) {
            (Look::Bare(own, _), Look::Bare(other, _)) => own > other + 1,
            (own, _) => matches!(own, Look::Bare(1.., _)),
        };
        if self.look == current.look {
            starts_with_arrow(self.rest) && (goes_on || self.exercise <= current.exercise)
                || self.is_a_judgement()
                    && (goes_on || self.exercise == 1 && current.rest.is_empty())
        } else {
            goes_on
                || is_indented
                || starts_with_arrow(self.rest)
                || self.exercise <= current.exercise && (self.exercise == 1 || !current.is_bare())
        }
    }
}

fn candidate(place: usize, line: &str) -> Option<Heading<'_>> {
    let sections = ["\\section", "\\subsection", "\\paragraph", "\\textbf", "\\item["];
    let start = line.trim_start();
    let inner = sections.iter().find_map(|command| start.strip_prefix(command)).unwrap_or(start);
    let inner = inner.trim_start_matches(['#', '*', '_', '=', '{', '[', ' ']);
    let is_marked = inner.len() < start.len()
        && !start.starts_with(['[', '{', '=', '_'])
        && !start.starts_with("* ");
    let number_at = inner.find(|c: char| c.is_ascii_digit()).filter(|&at| at < 40)?;
    let after = inner[number_at..].trim_start_matches(|c: char| c.is_ascii_digit());
    let exercise = inner[number_at..inner.len() - after.len()].parse().ok()?;
    let is_decimal = after
        .strip_prefix(['.', ','])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    if after.starts_with(char::is_alphanumeric) || is_decimal {
        return None;
    }
    let written = &inner[..number_at];
    let word = written.trim_end_matches([' ', '.', '#', '~']).to_lowercase();
    let word = ["solution to ", "answer to "]
        .iter()
        .find_map(|lead| word.strip_prefix(lead))
        .unwrap_or(&word);
    let rest = after
        .trim_start_matches([':', '.', ')', ']', '}', '*', '_', ' ', '\t'])
        .trim_end_matches("**");
    let dashed = [" - ", " – ", " — "].iter().find_map(|dash| after.strip_prefix(dash));
    let rest = dashed.unwrap_or(rest);
    let is_closed =
        after.is_empty() || after.starts_with([':', '.', ')', '*', '}']) || dashed.is_some();
    let look = if word.is_empty() || word == "(" {
        let closer =
            after.chars().next().filter(|c| ".):".contains(*c) && !after.starts_with(":="));
        let is_title =
            is_marked && (start.starts_with("##") || !start.starts_with('#') || rest.is_empty());
        match closer {
            _ if start.starts_with('#') && !is_title => return None,
            _ if is_title && (is_closed || start.starts_with("##")) => Look::Bare(0, '#'),
            Some(closer) if word == "(" && closer != ')' => return None,
            Some(closer) => {
                Look::Bare(line.len() - start.len(), if word == "(" { '(' } else { closer })
            }
            None => return None,
        }
    } else if !is_closed && VERBS.contains(&rest.split(' ').next()?) {
        return None;
    } else if WORDS.iter().any(|known| {
        word.starts_with(known) && word.len() <= known.len() + 5 && !word.contains([' ', ':'])
    }) || SHORT_WORDS.contains(&word)
        && (is_closed || written.starts_with(char::is_uppercase) || word == "ex")
    {
        Look::Worded
    } else if WEAK_WORDS.contains(&word) && is_closed || written == "q" {
        Look::WeaklyWorded
    } else {
        return None;
    };
    let is_rule = rest.chars().all(|c| "=-# ".contains(c));
    Some(Heading { line: place, exercise, rest: if is_rule { "" } else { rest }, look })
}
