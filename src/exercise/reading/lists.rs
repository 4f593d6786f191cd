//! Reads an answer that is a list of variables.

use rustc_hash::FxHashSet;

use super::words::{HEDGES, Vocabulary, Word, denies, is_common, is_variable, near_after, says};
use super::{Placed, Reading, Unread};
use crate::syntax::{Names, first_word, is_name_char, letters, tokens};
use crate::term::Name;

const ONE_LIST: &str = "give one list of variables";
/// These may stand between the names of a list.
const JOINTS: [&str; 9] = [",", ";", ".", "&", "\\", "and", "only", "just", "both"];
/// Before "free", these speak of some variables, and give no whole list.
const VERBS: [&str; 8] = ["is", "are", "occurs", "occur", "appears", "also", "stays", "remains"];

impl Reading<'_> {
    /// `x, y`, `FV(t) = {x, y}` or `x and y are free, z is bound`.
    pub fn free_variables(&mut self) -> Result<Vec<Placed<Vec<Name>>>, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let (mut stated, mut worked_out) = (Vec::<Placed<Vec<Name>>>::new(), None);
        let (mut told, mut mentioned) = (None::<Placed<Vec<Name>>>, Vec::new());
        let mut is_in_column = false;
        for line in &lines {
            let text = &without_remarks(&line.text);
            let is_one_name = first_word(text) == text.trim_end_matches([' ', ',', ';', '.']);
            let goes_on = std::mem::replace(&mut is_in_column, false) && is_one_name;
            let set = last_set(text);
            let list = match set {
                Some(set) => self.names_in(set, &vocabulary),
                None => {
                    let clauses = clauses_about_free(text);
                    mentioned.extend(called_free(&clauses).map(|name| line.number.has(name)));
                    self.free_in_words(&clauses, &vocabulary)
                }
            };
            match list {
                Some(_) if says(text, &HEDGES) => {
                    return Err(line.number.unread(ONE_LIST));
                }
                // `FV(λx.t) = {y}` may be about a part, and the last such line is about the whole.
                Some(list) if text.contains('(') && text.contains('=') => {
                    self.is_guess = worked_out.replace(line.number.has(list)).is_some();
                }
                Some(list) if set.is_none() && calls_free(text) => {
                    told.get_or_insert(line.number.has(Vec::new())).value.extend(list);
                }
                Some(list) => {
                    is_in_column = is_one_name || text.ends_with(',');
                    match stated.last_mut() {
                        Some(column) if goes_on => column.value.extend(list),
                        _ => stated.push(line.number.has(list)),
                    }
                }
                None => self.set_aside(line.number, &line.text),
            }
        }
        self.is_guess &= stated.is_empty();
        if stated.is_empty() {
            stated.extend(worked_out);
        }
        if let Some(told) = told {
            let names: FxHashSet<_> = told.value.iter().collect();
            let lacking = mentioned.iter().find(|name| !names.contains(&name.value));
            match (stated.last(), lacking) {
                (None, Some(name)) => return Err(name.line.unread(ONE_LIST)),
                // The sentences are the reasons for the list.
                (Some(list), _) if names.is_subset(&list.value.iter().collect()) => {}
                _ => stated.push(told),
            }
        }
        if stated.is_empty() { Err(self.lacks("list of variables")) } else { Ok(stated) }
    }

    fn free_in_words(&self, clauses: &[String], vocabulary: &Vocabulary) -> Option<Vec<Name>> {
        let lists: Vec<_> = clauses
            .iter()
            .enumerate()
            .filter(|(place, clause)| *place == 0 || says(clause, &["free"]))
            .filter_map(|(_, clause)| self.names_in(subject(clause), vocabulary))
            .filter(|names| !names.is_empty())
            .collect();
        (!lists.is_empty()).then(|| lists.concat())
    }

    /// `None` unless the text is names and nothing else.
    fn names_in(&self, list: &str, vocabulary: &Vocabulary) -> Option<Vec<Name>> {
        let list = list.trim().trim_end_matches('.');
        let inside = list.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')']));
        let is_joint = |word: &str| JOINTS.iter().any(|joint| joint.eq_ignore_ascii_case(word));
        let mut names = Vec::new();
        for (_, word) in tokens(inside.unwrap_or(list)).filter(|(_, word)| !is_joint(word)) {
            match vocabulary.kind(word) {
                _ if !word.starts_with(is_name_char)
                    || word.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    return None;
                }
                Word::Letters if self.names == Names::Letters => {
                    names.extend(letters(word).into_iter().map(Name::new))
                }
                Word::Mathematics | Word::Ambiguous | Word::Letters => names.push(Name::new(word)),
                Word::Prose | Word::Unknown => return None,
            }
        }
        Some(names)
    }
}

/// The clauses of a sentence, but for those that deny something or only speak of binding.
fn clauses_about_free(text: &str) -> Vec<String> {
    let text = text
        .replace("free,", "free;")
        .replace("bound,", "bound;")
        .replace("free and ", "free;")
        .replace("bound and ", "bound;");
    let text = [" but ", " while ", " because ", " since ", ", which ", ". "]
        .iter()
        .fold(text, |text, joint| text.replace(joint, ";"));
    let is_about_binding =
        |clause: &str| says(clause, &["bound", "BV", "binds"]) && !calls_free(clause);
    let clauses = text.split(';').filter(|clause| !is_about_binding(clause) && !denies(clause));
    clauses.map(str::to_owned).collect()
}

/// Whether it says that some variables are free, which need not be all of them.
fn calls_free(text: &str) -> bool {
    let words: Vec<_> =
        text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    words.windows(2).any(|two| two[1] == "free" && VERBS.contains(&two[0]))
}

/// The `x and y` of "x and y are free", and of "the free ones are x and y".
fn subject(clause: &str) -> &str {
    let list = clause.rsplit([':', '=']).next().unwrap_or_default();
    let list = match [" are ", " is "].iter().find_map(|verb| list.split_once(verb)) {
        Some((before, after)) if says(after, &["free"]) => before,
        Some((_, after)) => after,
        None => list,
    };
    list.trim().trim_end_matches("free").trim_end_matches("occurs ").trim_end_matches("occur ")
}

/// The variables in the clauses that call something free.
fn called_free(clauses: &[String]) -> impl Iterator<Item = Name> {
    let subjects = clauses.iter().filter(|clause| calls_free(clause)).map(|clause| subject(clause));
    subjects.flat_map(|subject| {
        let is_article = move |at: usize| {
            let next = subject[at..].strip_prefix("a ").map_or("", first_word);
            next.len() > 1 && next != "and"
        };
        let names = tokens(subject).filter(move |&(at, word)| is_variable(word) && !is_article(at));
        names.map(|(_, word)| Name::new(word))
    })
}

/// Without words in brackets, and without those that a wide gap puts after a list.
fn without_remarks(mut text: &str) -> String {
    const MOST: usize = 20;
    let mut kept = String::new();
    for _ in 0..MOST {
        let Some(start) = start_of_remark(text) else { break };
        kept += &text[..start];
        let is_bracketed = text[start..].trim_start().starts_with(['(', '[']);
        let rest = text[start..].split_once([')', ']']).map_or("", |(_, rest)| rest);
        let goes_on = is_bracketed && (rest.starts_with(',') || rest.starts_with(" and "));
        text = if goes_on { rest } else { "" };
    }
    kept + text
}

fn start_of_remark(text: &str) -> Option<usize> {
    let is_prose = |word: &str| word.len() > 1 && (is_common(word) || word.len() > 3);
    let is_remark = |&(at, sign): &(usize, &str)| {
        let ahead = near_after(text, at);
        // In brackets, a remark may start with its variable, as "(x is bound)" does.
        let (remark, looked_at) = match ahead.split_once([')', ']']) {
            Some((inside, _)) if sign.ends_with(['(', '[']) => (inside, usize::MAX),
            _ => (ahead, 1),
        };
        let words = remark.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        !text[..at].trim_end().ends_with([':', '=', ','])
            && words.take(looked_at).any(|word| word != "and" && is_prose(word))
    };
    let starts = ["  ", " (", " [", " //"].iter().flat_map(|start| text.match_indices(start));
    starts.filter(is_remark).map(|(at, _)| at).min()
}

/// The inside of the last `{…}` or `∅` that is not said to be bound.
fn last_set(text: &str) -> Option<&str> {
    let end = ["BV", "bound", "Bound"]
        .iter()
        .filter_map(|word| text.find(word))
        .min()
        .unwrap_or(text.len());
    let free_again = ["FV", "free", "Free"].iter().filter_map(|word| text[end..].find(word)).min();
    let text = free_again.map_or(&text[..end], |start| &text[end + start..]);
    let last = text.rsplit('=').next()?;
    if last.contains(['∪', '∖']) || last.matches('{').count() > 1 {
        return None;
    }
    last.split_once('{')
        .and_then(|(_, rest)| Some(rest.split_once('}')?.0))
        .or(last.contains(['∅', 'Ø']).then_some(""))
}
