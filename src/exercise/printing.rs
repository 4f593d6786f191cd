//! A sheet on a page: its questions, with or without their solutions.

use super::{Exercise, Sheet, Task};
use crate::export::{Format, Preface, Style, Subject, Wrapping, latex_prose};
use crate::limits::Limit;
use crate::reduce::Pace;
use crate::syntax::{Alphabet, Output, Printer, visible};
use crate::typing::NodeId;

/// A question is no longer than a statement.
const COLUMNS: usize = 4 << 20;

impl Sheet {
    /// With the solutions it is a hand-in that is right, and without them one to fill in.
    pub fn text(
        &self,
        has_solutions: bool,
        alphabet: Alphabet,
        max_output: usize,
    ) -> Result<String, Limit> {
        let mut output = Output::new(max_output);
        // After the bar, nothing can be taken for a heading or a verdict.
        let quoted = |text: &str| {
            text.lines().map(|line| format!("-- | {}\n", visible(line))).collect::<String>()
        };
        output.push(&quoted(&self.title))?;
        for definition in &self.definitions {
            output.push(&quoted(&alphabet.spell(definition)))?;
        }
        for ((exercise, remark), number) in self.exercises.iter().zip(1..) {
            let printer = Printer::folding(&exercise.scope).in_alphabet(alphabet);
            write!(output, "\nExercise {number}\n{}", quoted(remark))?;
            output.push(&quoted(&format!(
                "{}\n  {}",
                exercise.question(),
                exercise.subject(printer.as_written(), COLUMNS)
            )))?;
            if has_solutions {
                exercise.write_answer(printer, &mut output)?;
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
        let [mut page, closing] = Format::Latex.frame(wrapping);
        page += &format!("\\bangTitle{{{}}}\n", latex_prose(&self.title));
        let mut preface = Preface::without_calculus();
        for ((exercise, remark), number) in self.exercises.iter().zip(1..) {
            let Exercise { term, scope, reduction, .. } = exercise;
            let mut style =
                Style::new(Format::Latex, Alphabet::Unicode, *reduction, scope, term, max_output);
            let words = latex_prose(&format!("{remark} {}", exercise.question()));
            page += &format!("\\bangTitle{{Exercise {number}}}\n\\bangVerdict{{{words}}}\n");
            style.place.wrapping = Wrapping::Document;
            page += &preface.before(term, &style)?;
            style.place.wrapping = Wrapping::Bare;
            style.place.number = Some(number);
            style.place.input = Some(term.clone());
            page += &exercise.latex(&style, has_solutions)?;
        }
        Ok(page + &closing)
    }
}

impl Exercise {
    fn latex(&self, style: &Style, has_solution: bool) -> Result<String, Limit> {
        let whole = |(text, limit): (String, Option<Limit>)| limit.map_or(Ok(text), Err);
        let question = whole(style.render_untitled_question(self.asked().as_ref()))?;
        let solution = match &self.task {
            _ if !has_solution => return Ok(question),
            Task::Reduce(run, _) => {
                style.render(&Subject::Sequence(&run.at_pace(Pace::Step, self.reduction)))
            }
            Task::Type(derivation, _) | Task::Derive(derivation, _) => {
                style.render(&Subject::Subtree {
                    derivation,
                    root: NodeId::ROOT,
                    verdict: String::new(),
                })
            }
            Task::Counts(counts) => (format!("\\bangLine{{(b,e) = {counts}}}\n"), None),
            Task::Translate(image) => style.unfolded().render(&Subject::Term(image)),
            _ => style.render(&Subject::Term(&self.term)),
        };
        let solution = whole(solution)?;
        Ok(format!(
            "{question}\\bangVerdict{{Solution:}}\n{}",
            solution.trim_start_matches("\\par\\bigskip\n")
        ))
    }
}
