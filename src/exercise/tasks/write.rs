//! Write a term that passes some tests.

use super::allowed_names::AllowedNames;
use super::show::sides;
use super::{Detail, MESSAGE_COLUMNS, Shown, Task, TaskKind};
use crate::check::{Gave, Mistake};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss};
use crate::exercise::problem::Setup;
use crate::exercise::problem::no_solution;
use crate::exercise::reading::Reading;
use crate::exercise::sheet::Solutions;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::{Budget, Limits};
use crate::plural::plural;
use crate::reduce::{Reduction, evaluate};
use crate::syntax::{
    Definition, DefinitionKind, Diagnostic, Layout, Printer, Reader, Scope, first_word, tidy,
};
use crate::term::{Name, Term};

pub(super) const TASK: TaskKind = TaskKind {
    name: "write",
    keys: &["tests", "hidden-tests", "solution", "within", "only", "without"],
    pose,
};

struct Write {
    name: Name,
    /// Each side as it is read, with spaces between its letters.
    tests: Vec<[String; 2]>,
    /// A link's sheet has an empty list, if the lecturer's has any.
    hidden_tests: Option<Vec<[String; 2]>>,
    allowed: AllowedNames,
    most_steps: Option<u64>,
    /// `None` if it is withheld.
    solution: Option<Term>,
    /// The variables that the tests put in, which an answer cannot know.
    arguments: Vec<Name>,
    /// The sheet's, in which the name may be the prelude's.
    scope: Scope,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let keys = setup.keys;
    let question: String = keys.required("question")?;
    let name = Name::new(question.trim());
    if first_word(name.as_str()) != name.as_str() || !name.as_str().starts_with(char::is_alphabetic)
    {
        return Err(keys.refusal(
            "question",
            "the question is the name of the term to write; put your words in `text`",
        ));
    }
    let allowed = AllowedNames::of(setup)?;
    let masked = Setup { scope: allowed.masking(&setup.scope), ..setup.clone() };
    let mut problem = Problem {
        variables: vec![name],
        scope: setup.scope.clone().hiding([name]),
        ..setup.in_words()
    };
    let written: Option<String> = setup.secret("solution")?;
    let solution =
        written.map(|text| solution(&text, name, &masked)).transpose().map_err(|error| {
            keys.placed(
                "solution",
                Diagnostic { message: format!("in its solution, {error}"), ..error },
            )
        })?;
    let stand_in = solution.clone().unwrap_or(Term::lam(name, Term::bound(0)));
    let testing = Setup { scope: with(&setup.scope, name, &stand_in), ..setup.clone() };
    let mut arguments = Vec::new();
    let mut read = |key: &str, texts: Vec<String>| {
        let test = |text: &String| {
            let [left, right] = sides(text, key, setup)?.map(|side| testing.term_from(key, side));
            let (left, right) = (left?, right?);
            arguments.extend(
                left.variables.into_iter().filter(|name| !stand_in.free_names().contains(name)),
            );
            Ok([left.plain, right.plain])
        };
        texts.iter().map(test).collect::<Result<Vec<_>, Diagnostic>>()
    };
    let tests = read("tests", keys.required("tests")?)?;
    let hidden_tests =
        keys.get("hidden-tests")?.map(|texts| read("hidden-tests", texts)).transpose()?;
    if tests.is_empty() {
        return Err(keys.refusal("tests", "there must be at least one test"));
    }
    let (most_steps, scope) = (keys.get("within")?, setup.scope.clone());
    let task = Write { name, tests, hidden_tests, allowed, most_steps, solution, arguments, scope };
    match task
        .solution
        .as_ref()
        .map(|solution| task.run_tests(&problem, solution, true, &mut problem.budget()))
    {
        Some(Err(Miss::Wrong(mistake))) => {
            return Err(keys.refusal("solution", format!("its solution fails: {mistake}")));
        }
        Some(Err(Miss::Undecided(why))) => return Err(keys.placed("solution", no_solution(&why))),
        _ => {}
    }
    // Whoever opens a link or a lesson is a student, to whom this would give an answer.
    if setup.solutions == Solutions::Kept && !setup.is_guided {
        let warning = task.easy_answer(&problem, &masked.scope);
        problem.warnings.extend(warning.map(|message| Diagnostic::warning(0..0, message)));
    }
    Ok(Exercise::new(problem, task))
}

/// A term, or definitions of which one has the name.
fn solution(text: &str, name: Name, setup: &Setup) -> Result<Term, Diagnostic> {
    let text = tidy(text);
    let layout = Layout::of(&text, setup.names)?;
    let mut reader = Reader::new(setup.scope.clone(), setup.limits).with_names(layout.names);
    let mut term = None;
    for statement in &layout.statements {
        term = reader.statement(layout.snippet(&statement.span))?;
    }
    let own = &reader.scope().definitions()[setup.scope.definitions().len()..];
    let defined = || own.iter().rfind(|definition| definition.name == name)?.term.clone();
    term.or_else(defined).ok_or_else(|| {
        Diagnostic::general(format!("there is no term, and no definition of `{name}`"))
    })
}

fn with(scope: &Scope, name: Name, term: &Term) -> Scope {
    let mut scope = scope.clone();
    scope.define(Definition::made(name, term, DefinitionKind::Other));
    scope
}

impl Write {
    /// A warning, if the tests are passed by an answer that takes no thought.
    fn easy_answer(&self, problem: &Problem, masked: &Scope) -> Option<String> {
        const FUEL: u64 = 30_000;
        const MOST_ARGUMENTS: usize = 5;
        let passes = |answer: &Term| {
            self.judge(problem, answer, &mut Budget::new(Limits { fuel: FUEL, ..problem.limits }))
                .is_ok()
        };
        let mut names = self
            .scope
            .prelude_definitions()
            .iter()
            .map(|definition| definition.name)
            .filter(|&name| name != self.name);
        if let Some(name) = names
            .find(|&name| masked.lookup(name).and_then(|one| one.term.as_ref()).is_some_and(passes))
        {
            return Some(format!(
                "the prelude's name {name} alone passes these tests; `without = [\"{name}\"]` forbids it"
            ));
        }
        let result = Reader::stored_term(&self.tests[0][1], &self.scope, problem.limits).ok()?;
        let constants = std::iter::successors(Some(result), |body| {
            Some(Term::lam(Name::new("x"), body.clone()))
        });
        let is_passed = constants.skip(1).take(MOST_ARGUMENTS).any(|constant| passes(&constant));
        is_passed.then(|| "a function that ignores its arguments passes these tests; add one with another result".into())
    }

    /// `shows_hidden` is for the lecturer, whose own solution may fail.
    fn run_tests(
        &self,
        problem: &Problem,
        answer: &Term,
        shows_hidden: bool,
        budget: &mut Budget,
    ) -> Judged {
        let is_unknown = |name: &Name| self.arguments.contains(name) || *name == self.name;
        match answer.free_names().into_iter().find(is_unknown) {
            Some(name) if name == self.name => return Err(Miss::Wrong(Mistake::UsesItself(name))),
            Some(name) => return Err(Miss::Wrong(Mistake::Unbound(name))),
            None => {}
        }
        let scope =
            with(&self.scope, self.name, &self.allowed.unmasked(answer, &self.scope, budget)?);
        let hidden = self.hidden_tests.iter().flatten().map(|test| (test, shows_hidden));
        let tests: Vec<_> = self.tests.iter().map(|test| (test, true)).chain(hidden).collect();
        // A test that fails settles the matter, even if another has met a limit.
        let mut undecided = Ok(());
        for &(test, is_shown) in &tests {
            let share = &mut budget.aside(problem.limits.fuel / tests.len() as u64);
            match self.pass(test, &scope, problem, share) {
                Ok(()) => {}
                Err(Miss::Undecided(why)) => {
                    let which = if is_shown {
                        format!("the test {}", test.join(" == "))
                    } else {
                        "a hidden test".into()
                    };
                    undecided = undecided.and(Err(Miss::Undecided(format!("{which}: {why}"))));
                }
                failed if is_shown => return failed,
                _ => return Err(Miss::Wrong(Mistake::FailedHiddenTest)),
            }
        }
        undecided
    }

    fn pass(
        &self,
        test: &[String; 2],
        scope: &Scope,
        problem: &Problem,
        budget: &mut Budget,
    ) -> Judged {
        let strong = Reduction::strong(problem.reduction.calculus);
        let [left, right] =
            test.each_ref().map(|side| Reader::stored_term(side, scope, problem.limits));
        let unread = |error: Diagnostic| Miss::Undecided(error.message);
        let (left, right) = (left.map_err(unread)?, right.map_err(unread)?);
        let run = evaluate(&left, strong, budget);
        let too_slow = self.most_steps.filter(|&most| run.counts.b > most.into());
        let gave = match (run.end.normal(), too_slow) {
            (Ok(None), _) => Gave::NoNormalForm,
            (Err(_), Some(most)) => Gave::TooLate(most),
            (Err(limit), None) => return Err(limit.into()),
            (Ok(Some(normal)), _)
                if evaluate(&right, strong, budget).end.normal()? != Some(normal) =>
            {
                Gave::Term(described(normal, &left, &self.scope))
            }
            (Ok(Some(_)), Some(most)) => Gave::TooLate(most),
            (Ok(Some(_)), None) => return Ok(()),
        };
        Err(Miss::Wrong(Mistake::FailedTest { test: test.join(" == "), gave }))
    }
}

/// `λx.λy.y, also called 0 or False`
fn described(normal: &Term, input: &Term, scope: &Scope) -> String {
    let numeral = normal.as_numeral(scope.calculus()).map(|value| value.to_string());
    let names = scope.names_for(normal, input).into_iter().map(|known| known.name.to_string());
    let names: Vec<_> = numeral.into_iter().chain(names).collect();
    let text = Printer::PLAIN.brief(normal, MESSAGE_COLUMNS);
    if names.is_empty() { text } else { format!("{text}, also called {}", names.join(" or ")) }
}

impl Task for Write {
    fn question(&self, problem: &Problem) -> String {
        let calculus = problem.reduction.calculus;
        let kind = if calculus.is_plain() { String::new() } else { format!("{calculus} ") };
        let within = self.most_steps.map(|most| {
            format!(
                " The left side may take at most {}, leftmost outermost.",
                plural(most, "β-step")
            )
        });
        format!(
            "Write a {kind}term {} for which both sides of each test have the same normal form.{}",
            self.name,
            within.unwrap_or_default()
        )
    }

    fn form(&self, _: &Problem) -> String {
        format!(
            "Give the term alone, or as {} = …, after any definitions that it needs.",
            self.name
        )
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.solution.as_ref().map_or(Solution::Withheld, Solution::Term)
    }

    fn details(&self, _: &Problem) -> Vec<Detail> {
        let hidden = self
            .hidden_tests
            .as_ref()
            .map(|_| "More tests are hidden, and count when you hand in.".into());
        let tests = self.tests.iter().map(|test| Detail::Formula(test.join(" == ")));
        tests.chain(hidden.into_iter().chain(self.allowed.sentences()).map(Detail::Words)).collect()
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Write {
    type Answer = Term;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Term>> {
        self.tests.iter().flatten().for_each(|side| reading.know(side));
        self.solution
            .iter()
            .flat_map(Term::free_names)
            .for_each(|name| reading.know(name.as_str()));
        reading.defined(self.name, &self.allowed.masking(&self.scope))
    }

    fn judge(&self, problem: &Problem, answer: &Term, budget: &mut Budget) -> Judged {
        self.run_tests(problem, answer, false, budget)
    }
}
