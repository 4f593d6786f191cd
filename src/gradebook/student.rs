//! One student's files, read and marked.

use super::Submission;
use crate::exercise::{
    HandIn, LineNumber, Mark, Marked, Outcome, Placed, Readability, SeenLine, Sheet,
};
use crate::files::home::Home;
use crate::files::load::InputOrigin;

/// More of one answer would not help its author.
const MOST_FAULTS: usize = 5;
/// So much of a file that could not be split is kept for the review.
const KEPT_BYTES: usize = 20_000;

pub(crate) struct Student {
    pub submission: Submission,
    /// One for each exercise.
    pub answers: Vec<StudentAnswer>,
    /// Why some of the files could not be read at all.
    pub problems: Vec<String>,
    /// The start of their texts.
    pub unsplit: String,
    pub unasked: Vec<Placed<String>>,
}

pub(crate) struct StudentAnswer {
    pub marked: Marked,
    /// What makes two answers equal. It is empty if there is none.
    pub text: String,
    /// What else a reviewer goes by: the proposal, the points, and the files if it has no text.
    pub circumstances: String,
    pub lines: Vec<SeenLine>,
    pub messages: Vec<String>,
}

impl Student {
    fn read(submission: Submission, sheet: &Sheet, home: &Home) -> (Self, HandIn) {
        let (mut hand_in, mut problems, mut unsplit) =
            (HandIn::empty(sheet), Vec::new(), String::new());
        for path in &submission.files {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match InputOrigin::of_argument(path).read(home) {
                Err(report) => {
                    problems.push(report.summary().replace(&*path.to_string_lossy(), &name))
                }
                Ok(document) => {
                    let text = document.text();
                    if let Err(why) = hand_in.add_file(&name, text, sheet) {
                        problems.push(if submission.files.len() > 1 {
                            format!("{name}: {why}")
                        } else {
                            why.to_string()
                        });
                        unsplit += &text
                            [..text.floor_char_boundary(KEPT_BYTES.saturating_sub(unsplit.len()))];
                    }
                }
            }
        }
        let unasked = std::mem::take(&mut hand_in.unasked);
        (Self { submission, answers: Vec::new(), problems, unsplit, unasked }, hand_in)
    }

    /// An answer that is missing may stand in a file that could not be read, so then a person must look.
    pub fn marked(submission: Submission, sheet: &Sheet, home: &Home) -> Self {
        let (student, hand_in) = Self::read(submission, sheet, home);
        let described = |path: &std::path::PathBuf| {
            let bytes = home.storage.about(path).map_or(0, |about| about.bytes);
            format!("; {}, {bytes} bytes", path.file_name().unwrap_or_default().display())
        };
        let files = std::cell::LazyCell::new(|| {
            String::from_iter(student.submission.files.iter().map(described))
        });
        let mut answers = Vec::new();
        let slots = hand_in.slots.iter().zip(&sheet.exercises);
        for (mut marked, (slot, exercise)) in hand_in.mark(sheet).into_iter().zip(slots) {
            let file = slot.file.as_ref().filter(|_| student.submission.files.len() > 1);
            let placed =
                |message: String| file.map(|file| format!("{file}, {message}")).unwrap_or(message);
            let messages =
                marked.outcome.messages().into_iter().take(MOST_FAULTS).map(placed).collect();
            if marked.outcome.mark() == Mark::Missing && !student.problems.is_empty() {
                marked.outcome =
                    Outcome::Unreadable(LineNumber(1).has(student.problems.join("; ")));
            }
            let lines = slot.answer.seen(&std::mem::take(&mut marked.unread));
            let text = slot.answer.text();
            let proposed =
                marked.proposal.as_ref().map_or("nothing".into(), |(_, score)| score.to_string());
            let files = if text.is_empty() { files.as_str() } else { "" };
            let circumstances = format!("proposed {proposed} of {}{files}", exercise.points);
            answers.push(StudentAnswer { marked, text, circumstances, lines, messages });
        }
        Self { answers, ..student }
    }

    /// One for each exercise. Nothing is judged.
    pub fn validated(submission: Submission, sheet: &Sheet, home: &Home) -> Vec<Readability> {
        let (student, hand_in) = Self::read(submission, sheet, home);
        let with_problems = |answer| match answer {
            Readability::Missing if !student.problems.is_empty() => {
                Readability::Unreadable(student.problems.join("; "))
            }
            answer => answer,
        };
        hand_in.validate(sheet).into_iter().map(with_problems).collect()
    }
}
