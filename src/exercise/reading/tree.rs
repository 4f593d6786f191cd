//! Reads a derivation, whether its premises stand below their conclusion or above it.

use super::fair_copy::{Claims, FairCopy};
use super::judgements::{Found, is_bar, judgements_in, rule_of, rule_of_any_system, rule_words};
use super::line::Line;
use super::words::{Vocabulary, Word, definition};
use super::{Doubt, LineNumber, Placed, Reading, Unread};
use crate::check::{Claim, Loose, Question, arranged, bare_judgement};
use crate::syntax::{Names, is_name_char, tokens};
use crate::typing::{NodeId, System, Types, TypingRule};

/// A larger derivation must show its shape by its indentation.
const MOST_ARRANGED: usize = 400;

struct Node {
    line: LineNumber,
    indent: usize,
    rule: Option<String>,
    judgement: String,
    comment: String,
}

#[derive(Default)]
struct Page {
    nodes: Vec<Node>,
    /// Definitions, and the comments above the first judgement.
    preamble: Vec<Placed<String>>,
    closing_comments: Vec<Placed<String>>,
    /// Whether it has bars, or judgements side by side. Then indentation says nothing.
    is_drawn: bool,
}

struct ShortName {
    line: LineNumber,
    name: String,
    meaning: String,
}

/// Each node's place on the page with its depth in the tree, in preorder.
type Shape = Vec<(usize, usize)>;

impl Reading<'_> {
    /// The one claim is a derivation. `system` is the one that was asked for.
    pub fn derivation(&mut self, system: System, checker: &Question) -> Result<Claims, Unread> {
        if let Some(copy) = self.json() {
            return self.claims(copy, checker);
        }
        let mut page = self.page()?;
        self.drop_restated(&mut page);
        let first = page.nodes.first().ok_or_else(|| self.lacks("judgement `Γ ⊢ t : σ`"))?.line;
        let rules = self.rules(&page, system)?;
        let shape = match page.by_indentation() {
            Some(shape) if !self.takes(Doubt::Tree, first) => shape,
            _ => self.by_terms(&page, &rules, system)?,
        };
        let mut copy = FairCopy::default();
        page.preamble.iter().for_each(|line| copy.push(line.line, &line.value));
        for (place, depth) in shape {
            let Node { line, judgement, comment, .. } = &page.nodes[place];
            copy.push(
                *line,
                &format!("{}{} {judgement} {comment}", " ".repeat(depth), rules[place]),
            );
        }
        page.closing_comments.iter().for_each(|line| copy.push(line.line, &line.value));
        let claims = self.claims(copy, checker)?;
        for claim in &claims.all {
            if let Claim::Derivation(written) = claim {
                let line = claims.line(&written.root_span());
                self.note_strangers(line, written.derivation.term(NodeId::ROOT));
            }
        }
        Ok(claims)
    }

    fn page(&mut self) -> Result<Page, Unread> {
        let (lines, vocabulary) = self.lines()?;
        let (mut page, mut on_bars) = (Page::default(), Vec::new());
        let short_names = short_names(&lines);
        for line in &lines {
            if is_bar(line.written) && !line.written.trim_start().starts_with("-- ") {
                on_bars = rule_words(line.written);
                page.is_drawn |= !on_bars.is_empty();
                continue;
            }
            if line.text.split_whitespace().count() == 1 && !rule_words(&line.text).is_empty() {
                on_bars = rule_words(&line.text);
                continue;
            }
            let found = judgements_in(&expanded(&line.text, &short_names));
            if found.is_empty() {
                if short_names.iter().all(|name| name.line != line.number) {
                    self.take_other_line(line, &vocabulary, &mut page);
                }
                continue;
            }
            page.is_drawn |= found.len() > 1;
            let mut on_bars = std::mem::take(&mut on_bars).into_iter();
            for found in found {
                page.nodes.extend(self.node(line, found, on_bars.next(), &vocabulary)?);
            }
        }
        Ok(page)
    }

    fn take_other_line(&mut self, line: &Line, vocabulary: &Vocabulary, page: &mut Page) {
        let formulas = self.formulas(line, vocabulary);
        let defined = formulas.first().map(|formula| formula.text).filter(|text| {
            definition(text)
                .is_some_and(|(_, term)| term.contains(['λ', '\\', '!']) && !term.contains(':'))
        });
        self.set_aside_around(line, defined.as_slice());
        page.preamble.extend(defined.map(|text| line.number.has(text.into())));
        let comments =
            if page.nodes.is_empty() { &mut page.preamble } else { &mut page.closing_comments };
        comments.extend((!line.comment.is_empty()).then(|| line.number.has(line.comment.clone())));
    }

    /// `None` for a judgement that a sentence only mentions.
    fn node(
        &mut self,
        line: &Line,
        found: Found,
        on_bar: Option<String>,
        vocabulary: &Vocabulary,
    ) -> Result<Option<Node>, Unread> {
        let Found { judgement, before, after } = found;
        let is_open = before.trim() == "?";
        let beside =
            [&before, &after, &line.comment].into_iter().flat_map(|text| rule_words(text)).next();
        let rule = if is_open { Some("?".into()) } else { beside.or(on_bar) };
        let is_prose = |word: &str| word.len() > 1 && vocabulary.kind(word) != Word::Mathematics;
        let words = |text: &str| {
            tokens(text)
                .filter(|(_, word)| word.starts_with(char::is_alphabetic) && is_prose(word))
                .count()
        };
        if rule.is_none() && words(&before) > 0 && !before.trim_end().ends_with(':')
            || judgement.contains("⊢ ?")
        {
            self.set_aside(line.number, &line.text);
            return Ok(None);
        }
        if before.contains('+') && before.matches(',').count() == 2 {
            return Err(line.number.unread("give each counter as one number, as in (2,1,0)"));
        }
        // What touches a judgement and is no word may be a part of it that was not understood.
        let next_to = [
            before.split_whitespace().next_back(),
            if after.starts_with("  ") { None } else { after.split_whitespace().next() },
        ];
        for (text, word) in [&before, &after].into_iter().zip(next_to) {
            let is_stray = |word: &&str| {
                word.starts_with(|c: char| is_name_char(c) || "[!".contains(c))
                    && words(word) == 0
                    && !is_open
                    && !word.ends_with(':')
            };
            if let Some(word) = word.filter(is_stray) {
                return Err(line
                    .number
                    .unread(format!("`{word}` is no part of the judgement, and no rule's name")));
            } else if words(text) > rule_words(text).len() {
                self.set_aside(line.number, text);
            }
        }
        if tokens(&judgement).any(|(_, word)| {
            vocabulary.kind(word) == Word::Letters && word.starts_with(char::is_alphabetic)
        }) && self.takes(Doubt::Letters, line.number)
        {
            self.names = Names::Letters;
        }
        Ok(Some(Node {
            line: line.number,
            indent: line.indent,
            rule,
            judgement,
            comment: line.comment.clone(),
        }))
    }

    /// A judgement without a rule is a title if it stands first or last, and is there once more with one.
    fn drop_restated(&mut self, page: &mut Page) {
        let Some(last) = page.nodes.len().checked_sub(1) else { return };
        for place in [last, 0] {
            let Some(node) = page.nodes.get(place).filter(|node| node.rule.is_none()) else {
                continue;
            };
            let term = |node: &Node| {
                let read = bare_judgement(
                    &node.judgement,
                    &self.problem.scope,
                    self.names,
                    self.problem.limits,
                );
                read.ok().map(|sequent| sequent.judgement.term)
            };
            let is_root = |node: &Node| term(node).is_some_and(|term| term == self.problem.term);
            if is_root(node)
                && page.nodes.iter().take(MOST_ARRANGED).filter(|other| is_root(other)).count() > 1
            {
                let node = page.nodes.remove(place);
                self.set_aside(node.line, &node.judgement);
            }
        }
    }

    /// A rule need not be named where only one fits the term.
    fn rules(&self, page: &Page, system: System) -> Result<Vec<TypingRule>, Unread> {
        let mut named = page.nodes.iter().filter_map(|node| node.rule.as_deref());
        let is_in_system = named.all(|word| word == "?" || rule_of(system, word).is_some());
        let rule = |node: &Node| {
            let found = match node.rule.as_deref() {
                Some("?") => Some(TypingRule::open(system)),
                Some(word) if is_in_system => rule_of(system, word),
                Some(word) => rule_of_any_system(word).or(rule_of(system, word)),
                None => {
                    let read = bare_judgement(
                        &node.judgement,
                        &self.problem.scope,
                        self.names,
                        self.problem.limits,
                    );
                    let term = read.map_err(|error| node.line.refuses(error))?.judgement.term;
                    let mut fitting = system.rules().filter(|rule| rule.fits(&term).is_ok());
                    match (fitting.next(), fitting.next()) {
                        (only, None) => only,
                        _ => None,
                    }
                }
            };
            found.ok_or_else(|| {
                let names: Vec<_> = system.rules().map(|rule| rule.name).collect();
                let lack = match node.rule {
                    Some(_) => "the rule's name is incomplete or misspelt",
                    None => "this judgement needs its rule's name",
                };
                node.line.unread(format!("{lack}: {system} has {}", names.join(", ")))
            })
        };
        page.nodes.iter().map(rule).collect()
    }

    fn by_terms(
        &mut self,
        page: &Page,
        rules: &[TypingRule],
        system: System,
    ) -> Result<Shape, Unread> {
        let unclear = |line: LineNumber| {
            line.unread("it is not clear whose premise this is; write each conclusion first, and indent its premises under it")
        };
        if page.nodes.len() > MOST_ARRANGED {
            return Err(unclear(page.nodes[0].line));
        }
        let definitions: Vec<_> = page
            .preamble
            .iter()
            .map(|line| line.value.as_str().into())
            .filter(|text: &std::sync::Arc<str>| definition(text).is_some())
            .collect();
        let scope = self.problem.scope.clone().defining(&definitions, self.problem.limits);
        let (mut types, mut loose) = (Types::default(), Vec::new());
        for (node, &rule) in page.nodes.iter().zip(rules) {
            let read = bare_judgement(&node.judgement, &scope, self.names, self.problem.limits);
            let sequent = read.map_err(|error| node.line.refuses(error))?;
            let judgement = sequent.as_goal().judgement_in(NodeId::ROOT, &mut types);
            loose.push(Loose {
                rule,
                judgement: crate::typing::Judgement {
                    counters: sequent.judgement.counters,
                    ..judgement
                },
            });
        }
        let shape = arranged(&loose, &types, system, self.budget)
            .map_err(|limit| Unread::Limit(limit.to_string()))?;
        let shape = shape.ok_or_else(|| unclear(page.nodes[0].line))?;
        match (0..loose.len()).find(|place| shape.iter().all(|(placed, _)| placed != place)) {
            Some(left_over) => Err(unclear(page.nodes[left_over].line)),
            None => Ok(shape),
        }
    }
}

impl Page {
    /// If the first or the last judgement stands further left than all the others, it is the root.
    fn by_indentation(&self) -> Option<Shape> {
        let indents: Vec<_> = self.nodes.iter().map(|node| node.indent).collect();
        let is_root =
            |root: usize| indents.iter().filter(|&&indent| indent <= indents[root]).count() == 1;
        if self.is_drawn {
            None
        } else if is_root(0) {
            Some(depths(indents.iter().copied()).enumerate().collect())
        } else {
            is_root(indents.len() - 1).then(|| premises_above(&indents))
        }
    }
}

/// The depth of each line, when every line is followed by the ones that it holds.
fn depths(indents: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    let mut open: Vec<usize> = Vec::new();
    indents.map(move |indent| {
        while open.pop_if(|outer| *outer >= indent).is_some() {}
        open.push(indent);
        open.len() - 1
    })
}

fn premises_above(indents: &[usize]) -> Shape {
    let mut premises = vec![Vec::new(); indents.len()];
    let mut waiting: Vec<usize> = Vec::new();
    for (place, &indent) in indents.iter().enumerate() {
        while let Some(premise) = waiting.pop_if(|premise| indents[*premise] > indent) {
            premises[place].push(premise);
        }
        waiting.push(place);
    }
    let (mut shape, mut next) = (Vec::new(), vec![(indents.len() - 1, 0)]);
    while let Some((place, depth)) = next.pop() {
        shape.push((place, depth));
        next.extend(premises[place].iter().map(|&premise| (premise, depth + 1)));
    }
    shape
}

/// The names that the answer gives to types and contexts, as in `σ = [a] → b`.
fn short_names(lines: &[Line]) -> Vec<ShortName> {
    const MOST: usize = 20;
    const LONGEST: usize = 1_000;
    let mut names = Vec::new();
    let clauses = lines.iter().filter(|line| !line.text.contains('⊢')).flat_map(|line| {
        let clauses = line.text.split(" and ").flat_map(|part| part.split(';'));
        clauses.map(|clause| (line.number, clause))
    });
    for (line, clause) in clauses {
        let Some((name, meaning)) = clause.split_once('=') else { continue };
        let name = crate::syntax::last_word(name.trim_end_matches([' ', ':']));
        let meaning = expanded(meaning.trim().trim_end_matches(['.', ',']), &names);
        if !name.is_empty()
            && (meaning.starts_with('[') || meaning.contains(':'))
            && names.len() < MOST
            && meaning.len() < LONGEST
        {
            names.push(ShortName { line, name: name.into(), meaning });
        }
    }
    names
}

fn expanded(text: &str, short_names: &[ShortName]) -> String {
    let (mut long, mut end) = (String::new(), 0);
    if !short_names.is_empty() {
        for (at, word) in tokens(text) {
            if let Some(short) = short_names.iter().find(|short| short.name == word) {
                long.extend([&text[end..at], &short.meaning]);
                end = at + word.len();
            }
        }
    }
    long + &text[end..]
}
