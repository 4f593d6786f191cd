//! A sheet: a TOML file that lists exercises.

use serde::Deserialize;
use toml::Spanned;

use super::problem::Setup;
use super::tasks::TaskName;
use super::{Answer, Exercise, Outcome};
use crate::limits::{Budget, Limits};
use crate::reduce::{Reduction, Strength};
use crate::syntax::{
    Diagnostic, Layout, Names, Output, Prelude, Reader, Scope, Setting, Span, tidy,
};
use crate::term::Calculus;

const FORMAT: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SheetFile {
    #[serde(rename = "sheet")]
    _format: i64,
    #[serde(default)]
    title: String,
    #[serde(default)]
    definitions: Vec<Spanned<String>>,
    #[serde(default)]
    exercise: Vec<Spanned<Posed>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Posed {
    task: TaskName,
    question: Spanned<String>,
    #[serde(default)]
    calculus: Calculus,
    #[serde(default)]
    strong: bool,
    #[serde(default)]
    text: String,
}

/// A sheet that has been read, and whose exercises are not solved yet.
pub(crate) struct Unsolved {
    file: SheetFile,
    /// The definitions, as the bang calculus reads them.
    pub scope: Scope,
    names: Names,
    limits: Limits,
    warnings: Vec<Diagnostic>,
}

pub(crate) struct Sheet {
    pub title: String,
    pub scope: Scope,
    /// Each with the lecturer's own words on it.
    pub exercises: Vec<(Exercise, String)>,
    /// What was read as written, but may have been meant otherwise.
    pub warnings: Vec<Diagnostic>,
}

/// The number in a line `sheet = 1` that stands before any table.
pub(crate) fn sheet_format(text: &str) -> Option<i64> {
    let mut lines = text.lines().map(str::trim).take_while(|line| !line.starts_with('['));
    let line =
        lines.find(|line| line.split('=').next().is_some_and(|key| key.trim() == "sheet"))?;
    line.parse::<toml::Table>().ok()?.get("sheet")?.as_integer()
}

pub(crate) fn is_sheet(text: &str) -> bool {
    sheet_format(text).is_some() && text.contains("[[exercise]]")
}

impl Sheet {
    /// Solves every exercise, and marks each solution.
    pub fn read(text: &str, setting: Setting, limits: Limits) -> Result<Self, Diagnostic> {
        let unsolved = Unsolved::read(text, setting, limits)?;
        let (mut exercises, mut warnings) = (Vec::new(), unsolved.warnings.clone());
        for (posed, number) in unsolved.file.exercise.iter().zip(1..) {
            let exercise = unsolved.solve(number)?;
            let place =
                |diagnostic| about_exercise(number, posed.get_ref().question.span(), diagnostic);
            warnings.extend(exercise.problem.warnings.iter().cloned().map(place));
            warnings.extend(unsolved.mark_own_solution(&exercise).map_err(place)?.map(place));
            exercises.push((exercise, posed.get_ref().text.clone()));
        }
        let Unsolved { file, scope, .. } = unsolved;
        Ok(Self { title: file.title, scope, exercises, warnings })
    }
}

fn about_exercise(number: usize, span: Span, cause: Diagnostic) -> Diagnostic {
    Diagnostic { message: format!("exercise {number}: {cause}"), span: Some(span), ..cause }
}

impl Unsolved {
    pub fn title_of(text: &str) -> String {
        toml::from_str::<SheetFile>(text).map(|file| file.title).unwrap_or_default()
    }

    pub fn read(text: &str, setting: Setting, limits: Limits) -> Result<Self, Diagnostic> {
        if let Some(format) = sheet_format(text).filter(|&format| format != FORMAT) {
            return Err(Diagnostic::general(format!(
                "this sheet has format {format}, and this program reads format {FORMAT}"
            )));
        }
        let file: SheetFile = toml::from_str(text).map_err(|error| Diagnostic {
            span: error.span(),
            ..Diagnostic::general(format!(
                "this sheet cannot be read: {}",
                error.message().trim_end()
            ))
        })?;
        if file.exercise.is_empty() {
            return Err(Diagnostic::general("this sheet has no `[[exercise]]`"));
        }
        let (scope, warnings) =
            read_definitions(&file.definitions, setting.names, setting.prelude, limits)?;
        Ok(Self { file, scope, names: setting.names, limits, warnings })
    }

    /// `number` counts from 1.
    pub fn solve(&self, number: usize) -> Result<Exercise, Diagnostic> {
        let posed = number.checked_sub(1).and_then(|place| self.file.exercise.get(place));
        let posed = posed
            .ok_or_else(|| Diagnostic::general(format!("the sheet has no exercise {number}")))?;
        let Posed { task, question, calculus, strong, .. } = posed.get_ref();
        let setup = Setup {
            question: question.get_ref(),
            scope: self.scope.read_as(*calculus, self.limits),
            reduction: Reduction { calculus: *calculus, strength: Strength::strong_if(*strong) },
            names: self.names,
            limits: self.limits,
        };
        task.pose(&setup).map_err(|cause| about_exercise(number, posed.span(), cause))
    }

    /// A solution that is not right refuses the sheet. One that is too large to mark gets a warning.
    fn mark_own_solution(&self, exercise: &Exercise) -> Result<Option<Diagnostic>, Diagnostic> {
        const LONGEST: usize = 1 << 20;
        let Exercise { problem, task } = exercise;
        // It would be a variable in the question, and the definition in every answer.
        if let Some(name) = problem
            .term
            .free_names()
            .into_iter()
            .find(|&name| self.scope.is_users(name) && !problem.plain.contains('⊢'))
        {
            return Err(Diagnostic::general(format!(
                "`{name}` is used before it is defined; put its definition first, or `rec` before one that uses itself"
            )));
        }
        let write = |output: &mut Output| task.solution(problem).write(problem.printer(), output);
        let outcome = match Output::whole(LONGEST, write) {
            Ok(text) => exercise.mark(&Answer::typed(&text), &mut Budget::new(self.limits)).outcome,
            Err(_) => Outcome::Undecided("it is longer than anybody would write by hand".into()),
        };
        let why = outcome.messages().into_iter().next().unwrap_or_default();
        match outcome {
            Outcome::Right => Ok(None),
            Outcome::Undecided(_) => {
                Ok(Some(Diagnostic::warning(0..0, format!("its solution was not marked: {why}"))))
            }
            _ => Err(Diagnostic::general(format!(
                "its own solution is marked {}: {why}",
                outcome.mark()
            ))),
        }
    }
}

/// The bang calculus reads the terms of all the others.
fn read_definitions(
    definitions: &[Spanned<String>],
    names: Names,
    prelude: Prelude,
    limits: Limits,
) -> Result<(Scope, Vec<Diagnostic>), Diagnostic> {
    let (mut scope, mut warnings) = (Scope::with(Calculus::Bang, prelude), Vec::new());
    for definition in definitions {
        let refusal = |cause: &str| {
            Diagnostic::error(definition.span(), format!("this definition cannot be read: {cause}"))
        };
        let text = tidy(definition.get_ref());
        let layout = Layout::of(&text, names).map_err(|error| refusal(&error.message))?;
        let mut reader = Reader::new(scope, limits).with_names(names);
        if reader
            .statement(layout.snippet(&(0..text.len())))
            .map_err(|error| refusal(&error.message))?
            .is_some()
        {
            return Err(refusal("a definition is `Name = term`"));
        }
        let placed = |warning| Diagnostic { span: Some(definition.span()), ..warning };
        warnings.extend(reader.warnings().into_iter().map(placed));
        scope = reader.scope().clone();
    }
    Ok((scope, warnings))
}
