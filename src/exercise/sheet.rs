//! A sheet: a TOML file that lists exercises.

use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::Exercise;
use super::posing::Posed;
use crate::limits::Limits;
use crate::syntax::{Diagnostic, Names, Reader, Scope, Snippet, tidy};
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

pub(crate) struct Sheet {
    pub title: String,
    pub definitions: Vec<Arc<str>>,
    /// Each with the lecturer's own words on it.
    pub exercises: Vec<(Exercise, String)>,
}

/// The number in a line `sheet = 1` that stands before any table.
fn format_of(text: &str) -> Option<i64> {
    let mut lines = text.lines().map(str::trim).take_while(|line| !line.starts_with('['));
    let line =
        lines.find(|line| line.split('=').next().is_some_and(|key| key.trim() == "sheet"))?;
    line.parse::<toml::Table>().ok()?.get("sheet")?.as_integer()
}

pub(crate) fn is_sheet(text: &str) -> bool {
    format_of(text).is_some() && text.contains("[[exercise]]")
}

impl Sheet {
    /// Solves every exercise. `names` says how the answers will be read.
    pub fn read(text: &str, names: Names, limits: Limits) -> Result<Self, Diagnostic> {
        if let Some(format) = format_of(text).filter(|&format| format != FORMAT) {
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
        // The bang calculus reads the terms of all the others.
        let mut reader = Reader::new(Scope::new(Calculus::Bang), limits);
        for definition in &file.definitions {
            let cause = match reader.statement(Snippet::whole(&tidy(definition.get_ref()))) {
                Ok(None) => continue,
                Ok(Some(_)) => "a definition is `Name = term`".into(),
                Err(error) => error.message,
            };
            return Err(Diagnostic::error(
                definition.span(),
                format!("this definition cannot be read: {cause}"),
            ));
        }
        let definitions: Vec<_> =
            reader.scope().definitions().iter().map(|one| one.text.clone()).collect();
        let exercise = |(posed, number): (&Spanned<Posed>, usize)| match posed.get_ref().exercise(
            &definitions,
            names,
            limits,
        ) {
            Ok(exercise) => Ok((exercise, posed.get_ref().text.clone())),
            Err(cause) => Err(Diagnostic {
                remedy: cause.remedy,
                ..Diagnostic::error(posed.span(), format!("exercise {number}: {cause}"))
            }),
        };
        let exercises = file.exercise.iter().zip(1..).map(exercise).collect::<Result<_, _>>()?;
        Ok(Self { title: file.title, definitions, exercises })
    }
}
