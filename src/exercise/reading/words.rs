//! Which words of an answer are mathematics, and which are prose.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::exercise::Problem;
use crate::syntax::{first_word, is_name_char, last_word, letters, tokens};
use crate::term::{Name, Term};

static COMMON_WORDS: LazyLock<FxHashSet<&str>> =
    LazyLock::new(|| include_str!("common_words.txt").split_whitespace().collect());

/// With one of these, a sentence offers a second answer.
pub(super) const HEDGES: [&str; 7] =
    ["or", "maybe", "perhaps", "either", "alternatively", "otherwise", "possibly"];

/// Names that are English too.
const AMBIGUOUS: [&str; 11] =
    ["a", "A", "I", "If", "And", "Or", "Not", "True", "False", "Plus", "Pair"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Mathematics,
    Prose,
    /// A name, unless a sentence stands around it.
    Ambiguous,
    /// Variables that touch, as in `xy`.
    Letters,
    Unknown,
}

pub(super) struct Vocabulary<'r> {
    problem: &'r Problem,
    /// Those of the question, and those that the answer binds.
    variables: FxHashSet<String>,
    /// What the answer defines.
    defined: FxHashSet<String>,
    has_let: bool,
}

pub(super) fn is_common(word: &str) -> bool {
    COMMON_WORDS.contains(word.trim_end_matches('?').to_lowercase().as_str())
}

/// The reader looks no further around a word, so that a long line costs linear time.
const REACH: usize = 200;

pub(super) fn near_before(text: &str, at: usize) -> &str {
    &text[text.ceil_char_boundary(at.saturating_sub(REACH))..at]
}

pub(super) fn near_after(text: &str, at: usize) -> &str {
    &text[at..text.floor_char_boundary(at + REACH)]
}

/// A small letter, with any digits, subscripts and primes.
pub(super) fn is_variable(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase()) && letters(word).len() == 1
}

/// Whether the prose holds one of the words, whatever their case.
pub(super) fn says(prose: &str, words: &[&str]) -> bool {
    let mut own = prose.split(|c: char| !c.is_alphabetic() && c != '\'');
    own.any(|own| words.iter().any(|word| own.eq_ignore_ascii_case(word)))
}

/// Whether the last word of the prose is one of these.
pub(super) fn ends_with(prose: &str, words: &[&str]) -> bool {
    says(last_word(prose.trim_end_matches([' ', ':', ',', '"'])), words)
}

pub(super) fn denies(prose: &str) -> bool {
    let clause = prose.rsplit([',', ';', '.']).next().unwrap_or_default();
    says(clause, &["not", "isn't", "never", "neither", "nor", "cannot", "can't", "than", "instead"])
}

impl<'r> Vocabulary<'r> {
    pub fn of(problem: &'r Problem) -> Self {
        const LOOKED_AT: usize = 2_000;
        let binders = problem.term.subterms(|_| true).take(LOOKED_AT).filter_map(Term::binder);
        let names = binders.chain(problem.variables.iter().copied());
        let variables = names.map(|name| name.as_str().into()).collect();
        Self { problem, variables, defined: FxHashSet::default(), has_let: false }
    }

    /// Takes in the names that the text binds or defines.
    pub fn learn(&mut self, text: &str) {
        self.has_let |= text.contains("let ") && text.split_whitespace().any(|word| word == "in");
        for (at, sign) in text.match_indices(['λ', '\\', '=']) {
            let (before, after) =
                (text[..at].trim_end_matches([' ', ':']), &text[at + sign.len()..]);
            let name = last_word(before);
            if before[..before.len() - name.len()].ends_with(['[', '{']) {
                self.variables.insert(name.into());
            } else if sign == "=" {
                let is_alone = !before[..before.len() - name.len()].ends_with(['!', '.', '^']);
                let is_function = after.trim_start().starts_with(['λ', '\\'])
                    && before.lines().next_back().is_some_and(|line| line.trim() == name);
                if is_alone && (is_function || !is_common(name)) && !after.starts_with(['>', '=']) {
                    self.defined.insert(name.into());
                }
            } else {
                let body = after.trim_start_matches(|c| is_name_char(c) || c == ' ');
                if body.starts_with(['.', '→', 'λ']) || body.starts_with("->") {
                    let names = after[..after.len() - body.len()].split_whitespace();
                    self.variables.extend(names.map(str::to_owned));
                }
            }
        }
    }

    pub fn is_known(&self, word: &str) -> bool {
        self.variables.contains(word) || self.defined.contains(word) || self.is_given(word)
    }

    /// Whether the word means something in the question.
    pub fn is_given(&self, word: &str) -> bool {
        let name = Name::new(word);
        self.problem.scope.lookup(name).is_some() || self.problem.variables.contains(&name)
    }

    /// Whether the word is a numeral that the question has.
    pub fn has_numeral(&self, word: &str) -> bool {
        word.parse::<u32>().is_ok() && tokens(&self.problem.plain).any(|(_, own)| own == word)
    }

    /// `False` for `false` or `FALSE`, unless that means something else.
    fn name_behind(&self, word: &str) -> Option<Name> {
        if word.len() < 2 || self.is_known(word) {
            return None;
        }
        let mut names = self.problem.scope.in_force().map(|definition| definition.name);
        names.find(|name| name.as_str().eq_ignore_ascii_case(word))
    }

    /// The line with capitals for the names that lack them inside a term, as in `λp.p (not q) false`.
    pub fn with_capitals(&self, line: &str) -> String {
        let words: Vec<_> = tokens(line).collect();
        let (mut mended, mut is_in_term) = (line.to_owned(), false);
        for (place, &(at, word)) in words.iter().enumerate() {
            let is_prose = |word: &str| {
                matches!(self.kind(word), Word::Prose | Word::Unknown)
                    && word.starts_with(char::is_alphabetic)
                    && self.name_behind(word).is_none()
            };
            let starts_a_part = line[..at].trim_end().ends_with(['(', '.', '=']);
            let is_joint = ["and", "or", "if", "not"].contains(&word) && !starts_a_part;
            let leads_to_prose = words.get(place + 1).is_some_and(|(_, next)| is_prose(next));
            let is_apart = near_before(line, at).trim_end_matches('(').ends_with("  ");
            is_in_term &= !(is_prose(word) || is_joint || is_apart || ",;:".contains(word));
            is_in_term |= ["λ", "\\", "="].contains(&word);
            if let Some(name) = self.name_behind(word)
                && is_in_term
                && !leads_to_prose
            {
                mended.replace_range(at..at + word.len(), name.as_str());
            }
        }
        mended
    }

    /// Whether it is a row of known variables, or of known names of one letter.
    pub fn is_glued(&self, word: &str) -> bool {
        // The binders of `λxy.t` were learnt as one name.
        let short = || self.variables.iter().take(100).filter(|name| name.len() <= 3);
        let is_known =
            |letter: &&str| self.is_known(letter) || short().any(|name| name.contains(*letter));
        let pieces = letters(word);
        pieces.len() > 1 && !self.is_given(word) && pieces.iter().all(is_known)
    }

    pub fn kind(&self, word: &str) -> Word {
        let is_one_letter =
            word.starts_with(|c: char| c.is_ascii_digit()) || letters(word).len() == 1;
        match word {
            _ if AMBIGUOUS.contains(&word) => Word::Ambiguous,
            "der" => Word::Mathematics,
            "rec" => Word::Ambiguous,
            "let" | "in" if self.has_let => Word::Mathematics,
            "let" | "in" | "Let" | "In" | "I'm" | "I'd" | "I'll" | "I've" => Word::Prose,
            _ if is_one_letter || self.is_given(word) => Word::Mathematics,
            _ if self.is_glued(word) && !is_common(word) => Word::Letters,
            _ if self.is_known(word) => Word::Mathematics,
            _ if is_common(word) => Word::Prose,
            _ => Word::Unknown,
        }
    }
}

/// The name and the rest, if the formula is `name = …`.
pub(super) fn definition(formula: &str) -> Option<(&str, &str)> {
    let formula = formula.strip_prefix("rec ").unwrap_or(formula);
    let name = first_word(formula);
    let rest = formula[name.len()..].trim_start();
    let rest = rest.strip_prefix(":=").or(rest.strip_prefix(['=', '≡']))?;
    let is_name = !name.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit());
    (is_name && !rest.starts_with(['=', 'β', 'α', '_'])).then(|| (name, rest.trim_start()))
}
