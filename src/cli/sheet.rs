//! `bang sheet` and `bang mark`

use std::path::Path;

use serde::Serialize;

use super::arguments::{self, Layout, Mark};
use super::console::{Console, Failure, Status};
use crate::exercise::{Marked, Sheet, answers_in};
use crate::export::{Format, Report, aligned, csv_cell, json_line};
use crate::files::load::{Loader, Origin};
use crate::session::Sample;
use crate::syntax::visible;

/// More faults of one answer would not help its author.
const FAULTS_AN_ANSWER: usize = 5;

#[derive(Serialize)]
struct HandIn {
    file: String,
    marks: Vec<Marked>,
    errors: Vec<Error>,
}

#[derive(Serialize)]
struct Error {
    /// `None` if the file cannot be read at all.
    exercise: Option<usize>,
    message: String,
}

fn read(path: &Path, loader: &Loader) -> Result<Sheet, Report> {
    if !loader.libraries.is_empty() || loader.setting.chosen.is_some() {
        return Err(Report::error(
            "a sheet has its own calculi and definitions; leave out --calculus and --load",
        ));
    }
    let sample = path.to_str().and_then(Sample::named).filter(|_| !path.exists());
    let origin =
        sample.map_or(Origin::of_argument(path), |sample| Origin::Text(sample.text.into()));
    let document = origin.read(&loader.home)?;
    Sheet::read(document.text(), loader.setting.names, loader.limits)
        .map_err(|error| document.report(&error))
}

pub(super) fn print(
    arguments: &arguments::Sheet,
    loader: &Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let Layout { format, questions, .. } = arguments.layout;
    let wrapping = arguments.layout.wrapping()?;
    let sheet = read(&arguments.sheet, loader)?;
    let page = match format {
        Format::Latex => sheet.latex(!questions, wrapping, loader.limits.max_output),
        _ => sheet.text(!questions, console.alphabet, loader.limits.max_output),
    };
    Ok(console.print(&page.map_err(Report::from)?)?)
}

pub(super) fn mark(
    arguments: &Mark,
    loader: &Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let sheet = read(&arguments.sheet, loader)?;
    let hand_ins: Vec<_> =
        arguments.hand_ins.iter().map(|path| HandIn::of(path, &sheet, loader)).collect();
    if hand_ins.iter().any(|hand_in| hand_in.right() < sheet.exercises.len()) {
        console.raise(Status::No);
    }
    let text = match arguments.format {
        Format::Csv => rows(&hand_ins, csv_cell).iter().map(|row| row.join(",") + "\r\n").collect(),
        Format::Json => hand_ins.iter().map(json_line).collect(),
        _ => console.alphabet.spell(&grid(&hand_ins)).into_owned(),
    };
    Ok(console.print(&text)?)
}

impl HandIn {
    fn of(path: &Path, sheet: &Sheet, loader: &Loader) -> Self {
        let (origin, count) = (Origin::of_argument(path), sheet.exercises.len());
        let mut hand_in = Self { file: origin.name(), marks: Vec::new(), errors: Vec::new() };
        let answers = match origin.read(&loader.home) {
            Ok(document) => answers_in(&document.source().text, count),
            Err(report) => {
                hand_in.errors.push(Error { exercise: None, message: report.summary() });
                return Self { marks: vec![Marked::Unreadable; count], ..hand_in };
            }
        };
        for ((answer, (exercise, _)), number) in answers.iter().zip(&sheet.exercises).zip(1..) {
            let (mark, faults) = answer.mark(exercise, loader.setting.names);
            hand_in.marks.push(mark);
            let faults = faults.into_iter().take(FAULTS_AN_ANSWER);
            hand_in.errors.extend(faults.map(|message| Error { exercise: Some(number), message }));
        }
        hand_in
    }

    fn right(&self) -> usize {
        self.marks.iter().filter(|&&mark| mark == Marked::Right).count()
    }
}

/// The first row names the columns.
fn rows(hand_ins: &[HandIn], name: fn(&str) -> String) -> Vec<Vec<String>> {
    let numbers = (1..=hand_ins[0].marks.len()).map(|number| number.to_string());
    let heading = ["file".into()].into_iter().chain(numbers).chain(["right".into()]).collect();
    let row = |one: &HandIn| {
        let marks = one.marks.iter().map(Marked::to_string);
        [name(&one.file)].into_iter().chain(marks).chain([one.right().to_string()]).collect()
    };
    [heading].into_iter().chain(hand_ins.iter().map(row)).collect()
}

/// The grid, and then each hand-in's faults.
fn grid(hand_ins: &[HandIn]) -> String {
    let rows = rows(hand_ins, |name| visible(name).into_owned());
    let mut text =
        aligned(&rows, &[]).iter().map(|line| format!("{}\n", line.trim_end())).collect::<String>();
    for hand_in in hand_ins.iter().filter(|hand_in| !hand_in.errors.is_empty()) {
        text += &format!("\n== {}\n", visible(&hand_in.file));
        for Error { exercise, message } in &hand_in.errors {
            text.extend(exercise.map(|number| format!("Exercise {number}: ")));
            text.extend(message.lines().map(|line| format!("{}\n", visible(line))));
        }
    }
    text
}
