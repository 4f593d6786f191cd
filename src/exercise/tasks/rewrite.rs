//! Write the same term in another way: with all parentheses or few, renamed, or with a substitution carried out.

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::{Shown, Task, TaskKind};
use crate::calculus::Calculus;
use crate::check::{Mistake, captures};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, require};
use crate::exercise::problem::Setup;
use crate::exercise::problem::past;
use crate::exercise::reading::Reading;
use crate::exercise::reading::Spelt;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::Reduction;
use crate::stack::deeper;
use crate::syntax::{Diagnostic, Printer, Reach, Reader, is_name_char, tokens};
use crate::term::{Kind, Name, Side, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "rewrite", keys: &["form"], pose };

/// Nobody rewrites more by hand.
const LONGEST: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum AskedForm {
    #[serde(alias = "parenthesized")]
    Parenthesised,
    Minimal,
    Renamed,
    Substituted,
}

struct RewriteTask {
    form: AskedForm,
    solution: String,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (form, mut setup) = (setup.keys.required("form")?, setup.clone());
    // These two are said of plain λ-terms, whatever the sheet's calculus.
    if matches!(form, AskedForm::Parenthesised | AskedForm::Substituted) {
        setup.scope = setup.scope.read_as(Calculus::Lambda, setup.limits);
        setup.reduction = Reduction::weak(Calculus::Lambda);
    }
    let problem = setup.term()?;
    if form == AskedForm::Substituted && !has_substitution(&problem.plain) {
        return Err(setup.keys.refusal("question", "this question has no `[x := u]` to carry out"));
    }
    let printer = problem.printer().as_written();
    let text = printer.text(&problem.term, LONGEST).map_err(past)?;
    let named = printer.name_apart(&problem.term, Reach::ALL);
    let solution = match form {
        AskedForm::Parenthesised => parenthesised(&named, &mut Vec::new(), printer),
        AskedForm::Minimal => {
            let shorter = |text: &String| without_a_pair(text, &problem);
            std::iter::successors(Some(text), shorter).last().unwrap_or_default()
        }
        AskedForm::Renamed => {
            let mut taken = problem.variables.iter().copied().collect();
            printer.text(&renamed(&named, &mut taken), 2 * LONGEST).map_err(past)?
        }
        AskedForm::Substituted => text,
    };
    Ok(Exercise::new(problem, RewriteTask { form, solution }))
}

fn has_substitution(text: &str) -> bool {
    tokens(text).any(|(_, token)| matches!(token, "[" | "{" | "let"))
}

/// `bound` has the names of the binders around the term, the innermost last.
fn parenthesised(term: &Term, bound: &mut Vec<Name>, printer: Printer) -> String {
    deeper(|| match term.kind() {
        _ if let Some(name) = printer.alias_of(term) => name.to_string(),
        Kind::Lam(name, body) => {
            bound.push(*name);
            let body = parenthesised(body, bound, printer);
            bound.pop();
            format!("(λ{name}.{body})")
        }
        Kind::App(function, argument) => {
            format!(
                "({} {})",
                parenthesised(function, bound, printer),
                parenthesised(argument, bound, printer)
            )
        }
        Kind::Bound(index) => bound[bound.len() - 1 - index.0 as usize].to_string(),
        _ => printer.brief(term, LONGEST),
    })
}

/// Between two parentheses there is one application, or one `λ` with one variable and one body.
fn is_parenthesised(text: &str) -> bool {
    /// How many more parts each open pair has room for.
    const APPLICATION: usize = 2;
    let (mut room, mut words) = (vec![APPLICATION], tokens(text).map(|(_, token)| token));
    while let Some(word) = words.next() {
        let Some(left) = room.last_mut() else { return false };
        match word {
            ")" => drop(room.pop()),
            "λ" | "\\"
                if *left == APPLICATION
                    && words.nth(1).is_some_and(|dot| !dot.starts_with(is_name_char)) =>
            {
                *left = 1
            }
            "λ" | "\\" => return false,
            ">" => {}
            _ if *left == 0 => return false,
            _ => {
                *left -= 1;
                room.extend((word == "(").then_some(APPLICATION));
            }
        }
    }
    true
}

/// The text without its first pair that can go. Textbooks keep the pair around a `λ` that is an argument, so that may stay.
fn without_a_pair(text: &str, problem: &Problem) -> Option<String> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, sign) in text.match_indices(['(', ')']) {
        if sign == "(" { open.push(at) } else { pairs.extend(open.pop().map(|start| (start, at))) }
    }
    pairs.into_iter().find_map(|(start, end)| {
        let (before, inside, after) = (&text[..start], &text[start + 1..end], &text[end + 1..]);
        let is_operand = |c: char| is_name_char(c) || c == ')';
        if before.trim_end().ends_with(is_operand) && inside.trim_start().starts_with(['λ', '\\'])
        {
            return None;
        }
        let gap = |is_needed: bool| if is_needed { " " } else { "" };
        let shorter = [
            before,
            gap(before.ends_with(is_operand)),
            inside,
            gap(after.starts_with(is_name_char)),
            after,
        ]
        .concat();
        let is_same = Reader::stored_term(&shorter, &problem.scope, problem.limits)
            .is_ok_and(|term| term == problem.term);
        is_same.then_some(shorter)
    })
}

fn renamed(term: &Term, taken: &mut FxHashSet<Name>) -> Term {
    let (Some(first), None) = (term.child(Side::First), term.alias()) else {
        return term.clone();
    };
    let name = term.binder().and_then(|old| {
        let others = (1..).map(|number| Name::new(&format!("{old}{number}")));
        [old].into_iter().chain(others).find(|&name| taken.insert(name))
    });
    let first = deeper(|| renamed(first, taken));
    match (name, term.child(Side::Second).map(|second| deeper(|| renamed(second, taken)))) {
        (Some(name), None) => Term::lam(name, first),
        (Some(name), Some(argument)) => Term::sub(name, first, argument),
        (None, second) => term.with_children(first, second),
    }
}

/// One that two binders have, or a binder and a free variable.
fn shared_name(term: &Term) -> Option<Name> {
    let (mut taken, mut waiting): (FxHashSet<_>, _) =
        (term.free_names().into_iter().collect(), vec![term]);
    while let Some(part) = waiting.pop() {
        if part.alias().is_some() {
            continue;
        } else if let Some(name) = part.binder().filter(|&name| !taken.insert(name)) {
            return Some(name);
        }
        waiting.extend(part.children());
    }
    None
}

impl RewriteTask {
    /// For a text that is the right term.
    fn has_the_form(&self, problem: &Problem, Spelt { term, text }: &Spelt) -> Judged {
        require(text.len() <= 4 * LONGEST, Mistake::SparePair)?;
        require(
            !has_substitution(text) || problem.reduction.calculus.has_substitutions(),
            Mistake::Unsubstituted,
        )?;
        if let Some(&name) = term.aliases().iter().find(|&&name| !problem.mentions(name)) {
            return Err(Miss::Wrong(Mistake::Abbreviated(name)));
        }
        match self.form {
            AskedForm::Parenthesised => require(is_parenthesised(text), Mistake::MissingPair),
            AskedForm::Minimal => {
                require(without_a_pair(text, problem).is_none(), Mistake::SparePair)
            }
            AskedForm::Renamed => {
                shared_name(term).map_or(Ok(()), |name| Err(Miss::Wrong(Mistake::SharedName(name))))
            }
            AskedForm::Substituted => Ok(()),
        }
    }
}

impl Task for RewriteTask {
    fn question(&self, _: &Problem) -> String {
        match self.form {
            AskedForm::Parenthesised => "Write this term with all its parentheses: a pair around each application and each abstraction, and one λ for each variable.",
            AskedForm::Minimal => "Write this term with as few parentheses as possible.",
            AskedForm::Renamed => "Rename the bound variables of this term, so that no two binders share a name, and none has that of a free variable.",
            AskedForm::Substituted => "Carry out this substitution. Rename a bound variable where it would capture a free one.",
        }
        .into()
    }

    fn form(&self, _: &Problem) -> String {
        "Give the term alone.".into()
    }

    fn starts_from_the_question(&self) -> bool {
        true
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Formula(self.solution.clone())
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for RewriteTask {
    type Answer = Spelt;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Spelt>> {
        reading.spelt_term()
    }

    fn judge(&self, problem: &Problem, answer: &Spelt, budget: &mut Budget) -> Judged {
        if answer.term == problem.term {
            return self.has_the_form(problem, answer);
        }
        Err(Miss::Wrong(match self.form {
            AskedForm::Substituted
                if captures([&problem.term], &answer.term, Calculus::Lambda, budget) =>
            {
                Mistake::Captured
            }
            AskedForm::Substituted => Mistake::Missubstituted,
            AskedForm::Renamed => Mistake::NotARenaming,
            AskedForm::Parenthesised | AskedForm::Minimal => Mistake::Regrouped,
        }))
    }
}
