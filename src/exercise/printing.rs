//! A sheet on a page: its questions, with or without their solutions.

use super::{Exercise, Sheet, title_line};
use crate::export::{Format, Style, Wrapping, latex_formula, latex_paragraphs, latex_prose};
use crate::limits::Limit;
use crate::syntax::{Alphabet, Output, visible};
use crate::term::Name;

const HOW_TO_ANSWER: &str = "Put each answer under its heading, such as Exercise 1. You may type \\ for λ, -> for → and |- for ⊢.";

/// After the bar, nothing can be taken for a heading or a verdict.
fn quoted(text: &str) -> String {
    text.lines()
        .map(|line| format!("-- | {}", visible(line)).trim_end().to_owned() + "\n")
        .collect()
}

impl Sheet {
    /// The prelude's definitions that the questions use, and then the sheet's own.
    fn definitions_to_print(&self) -> Vec<String> {
        let problems = || self.exercises.iter().map(|(exercise, _)| &exercise.problem);
        let mut lines = Vec::new();
        for (place, definition) in self.scope.prelude_definitions().iter().enumerate() {
            let name = definition.name;
            for problem in problems().filter(|problem| {
                !problem.scope.is_users(name) && problem.term.aliases().contains(&name)
            }) {
                let Some(body) = problem.scope.prelude_definitions()[place].body() else {
                    continue;
                };
                let line = format!("{name} = {}", problem.printer().as_written().brief(&body, 200));
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        }
        lines.extend(self.scope.definitions().iter().map(|own| own.text.to_string()));
        lines
    }

    /// With the solutions it is a hand-in that is right, and without them one to fill in.
    pub fn text(
        &self,
        has_solutions: bool,
        alphabet: Alphabet,
        max_output: usize,
    ) -> Result<String, Limit> {
        let mut output = Output::new(max_output);
        output.push(&title_line(&self.title))?;
        if alphabet == Alphabet::Unicode {
            output.push(&quoted(HOW_TO_ANSWER))?;
        }
        for definition in &self.definitions_to_print() {
            output.push(&quoted(&alphabet.spell(definition)))?;
        }
        for ((exercise, remark), number) in self.exercises.iter().zip(1..) {
            let Exercise { problem, task } = exercise;
            write!(output, "\nExercise {number}\n{}", quoted(remark))?;
            let [question, form] = [exercise.question(), exercise.form()]
                .map(|words| alphabet.spell_prose(&words).into_owned());
            output.push(&quoted(&format!(
                "{question}\n  {}\n{form}",
                alphabet.spell(&problem.written)
            )))?;
            if has_solutions {
                task.solution(problem)
                    .write(problem.printer().in_alphabet(alphabet), &mut output)?;
            }
        }
        Ok(output.into_string())
    }

    pub fn latex(
        &self,
        has_solutions: bool,
        wrapping: Wrapping,
        max_output: usize,
    ) -> Result<String, Limit> {
        let [opening, closing] = Format::Latex.frame(wrapping);
        let mut page = opening.replacen("landscape,margin=15mm", "margin=22mm", 1);
        page += &format!("\\bangTitle{{\\large {}}}\n", latex_prose(&self.title));
        page += &latex_paragraphs(HOW_TO_ANSWER);
        for definition in &self.definitions_to_print() {
            page += "\\smallskip\n";
            page += &latex_formula(definition, |name| self.scope.lookup(name).is_some());
        }
        for ((exercise, remark), number) in self.exercises.iter().zip(1..) {
            let Exercise { problem, task } = exercise;
            page += &format!("\\bangTitle{{Exercise {number}}}\n{}", latex_paragraphs(remark));
            page += &latex_paragraphs(&exercise.question());
            page += "\\smallskip\n";
            page +=
                &latex_formula(&problem.plain, |name: Name| problem.scope.lookup(name).is_some());
            page += &format!("{{\\small{}}}\n", latex_paragraphs(&exercise.form()));
            if has_solutions {
                let mut style = Style::new(
                    Format::Latex,
                    Alphabet::Unicode,
                    problem.reduction,
                    &problem.scope,
                    &problem.term,
                    max_output,
                );
                style.place.wrapping = Wrapping::Bare;
                style.place.number = Some(number);
                page += &format!(
                    "\\bangVerdict{{Solution:}}\n{}",
                    task.solution(problem).latex(&style)?
                );
            }
        }
        Ok(page + &closing)
    }
}
