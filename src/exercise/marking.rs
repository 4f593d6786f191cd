//! Gives an answer its mark. The answer is read once, and then judged.
//!
//! Whether it can be read never depends on whether it is right, so validating gives nothing away.
//! An unreadable answer scores nothing, and what can be read of it only leads to a proposal.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::answer::{Answer, Placed};
use super::markup::LineNumber;
use super::reading::Reading;
use super::{Exercise, Label, Points, Problem};
use crate::check::{Mistake, Verdict, WrittenDerivation};
use crate::limits::{Budget, Limit};
use crate::reduce::Trace;

pub(super) const PROGRAM_FAILED: &str =
    "the program failed on this answer, which is a bug; please report it";

/// The mark of one answer. `Display` gives the word that `bang mark` prints.
///
/// ```
/// assert_eq!(bang_calculus::Mark::ByHand.to_string(), "by-hand");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Mark {
    /// It was read whole, all that was asked is there, and every claim is true.
    Right,
    /// It was read whole, and has a fault or leaves out what was asked.
    Wrong,
    /// Nothing stands under its heading.
    Missing,
    /// Something in it was left over.
    Unreadable,
    /// A limit came first.
    Undecided,
    /// It is for a person to mark.
    ByHand,
    /// A person has given it some of its points.
    Partial,
}

/// A mark with its reasons.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Right,
    Wrong(Vec<Placed<Mistake>>),
    Missing,
    Unreadable(Placed<String>),
    Undecided(String),
    ByHand,
    /// The sheet came in a link, without the solution that would tell.
    Withheld,
}

#[derive(Clone, Debug)]
pub(crate) struct Marked {
    pub outcome: Outcome,
    pub score: Points,
    /// What an unreadable answer comes to without what was left over, and the score that a person may give it.
    pub proposal: Option<(Outcome, Points)>,
    /// What was left over of each line. An empty text stands for the whole line.
    pub unread: Vec<Placed<String>>,
    /// The comments.
    pub aside: Vec<Placed<String>>,
}

/// All that a student may know before the deadline.
#[derive(Clone, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Readability {
    Readable,
    Unreadable(String),
    Missing,
}

/// An answer that was made on the screen with steps or rules, and was never text.
pub(crate) enum Made {
    Steps(Vec<Trace>),
    Derivation(Box<WrittenDerivation>),
}

/// Why a judge does not say that an answer is right.
pub(crate) enum Miss {
    /// About the answer as a whole.
    Wrong(Mistake),
    Faults(Vec<Placed<Mistake>>),
    Undecided(String),
    Withheld,
}

pub(crate) type Judged = Result<(), Miss>;

/// The two stages that differ from task to task.
pub(crate) trait Judge {
    type Answer;

    /// `None` if nothing of it can be read.
    fn read(&self, reading: &mut Reading) -> Option<Placed<Self::Answer>>;

    /// For a task that is not answered by typing.
    fn take(&self, _: Made, _: &Problem) -> Option<Self::Answer> {
        None
    }

    fn judge(&self, problem: &Problem, answer: &Self::Answer, budget: &mut Budget) -> Judged;

    /// For a wrong answer: how many steps are right before its first fault, and how many the solution has.
    fn progress(&self, _: &Problem, _: &Self::Answer, _: &mut Budget) -> Option<[usize; 2]> {
        None
    }

    /// Judges the answer `none`, for a task that may have no answer.
    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        None
    }
}

/// An answer that has been read, and waits to be judged. It gives the verdict and the score.
type Unjudged<'t> = Placed<Box<dyn FnOnce(&mut Budget) -> (Judged, Points) + 't>>;

/// A [`Judge`], whatever the type of its answers.
pub(crate) trait Marker {
    fn read_any<'t>(
        &'t self,
        exercise: &'t Exercise,
        reading: &mut Reading,
    ) -> Option<Unjudged<'t>>;
    fn judge_made(&self, made: Made, problem: &Problem, budget: &mut Budget) -> Judged;
}

impl<T: Judge> Marker for T {
    fn read_any<'t>(
        &'t self,
        exercise: &'t Exercise,
        reading: &mut Reading,
    ) -> Option<Unjudged<'t>> {
        let Exercise { problem, points, .. } = exercise;
        if let Some(judged) = self.judge_none(problem)
            && let Some(line) = reading.takes_none()
        {
            let score = if judged.is_ok() { *points } else { Points::default() };
            return Some(line.has(Box::new(move |_| (judged, score))));
        }
        let Placed { line, value: answer } = self.read(reading)?;
        Some(line.has(Box::new(move |budget| {
            let judged = self.judge(problem, &answer, budget);
            let score = match judged {
                Ok(()) => *points,
                Err(Miss::Wrong(_) | Miss::Faults(_))
                    if exercise.gives_part_marks
                        && let Some([right, all]) = self.progress(problem, &answer, budget) =>
                {
                    // A wrong answer never gets all the points.
                    points.share(right.min(all.saturating_sub(1)), all)
                }
                Err(_) => Points::default(),
            };
            (judged, score)
        })))
    }

    fn judge_made(&self, made: Made, problem: &Problem, budget: &mut Budget) -> Judged {
        let answer =
            self.take(made, problem).expect("the screen makes what the task's `work` asks for");
        self.judge(problem, &answer, budget)
    }
}

impl Exercise {
    /// Gives what could be read, and the mark if reading alone settles it. An answer that is read
    /// in part has both, so that the part can be judged for a proposal.
    fn read(&self, answer: &Answer, budget: &mut Budget) -> (Option<Unjudged<'_>>, Option<Marked>) {
        let first_line = match answer.first_line() {
            _ if self.task.is_marked_by_hand() && answer.has_any_text() => {
                return (None, Some(Outcome::ByHand.into()));
            }
            Some(line) => line,
            None => return (None, Some(Outcome::Missing.into())),
        };
        let mut reading = Reading::new(&self.problem, answer, budget);
        let read = self.task.read_any(self, &mut reading);
        if let Some(limit) = reading.limit {
            return (None, Some(Outcome::Undecided(limit).into()));
        }
        let refusal = reading.refusal.or_else(|| {
            read.is_none().then(|| first_line.has("there is no answer on this line".into()))
        });
        let unreadable = |cause: Placed<String>| {
            let message = format!(
                "{}. {} Put -- before a remark",
                cause.value,
                self.task.form(&self.problem)
            );
            Marked { unread: reading.unread, ..Outcome::Unreadable(cause.line.has(message)).into() }
        };
        (read, refusal.map(unreadable))
    }

    /// A bug costs this answer its mark, and never the rest of the class or the start of the program.
    pub fn mark(&self, answer: &Answer, budget: &mut Budget) -> Marked {
        let marked = catch_unwind(AssertUnwindSafe(|| {
            let (read, unjudged) = self.read(answer, budget);
            // Judging has the limits to itself, whatever reading has spent.
            budget.renew();
            let judged = read.map(|Placed { line, value: judge }| {
                let (judged, score) = judge(budget);
                (Outcome::of(judged, line), score)
            });
            match unjudged {
                Some(marked) => {
                    let proposal = judged.filter(|(outcome, _)| {
                        matches!(outcome, Outcome::Right | Outcome::Wrong(_))
                    });
                    Marked { proposal, ..marked }
                }
                None => {
                    let (outcome, score) = judged.expect("what has no outcome was read");
                    Marked { score, ..outcome.into() }
                }
            }
        }));
        let aside = if self.task.is_marked_by_hand() { Vec::new() } else { answer.set_aside() };
        Marked {
            aside,
            ..marked.unwrap_or_else(|_| Outcome::Undecided(PROGRAM_FAILED.into()).into())
        }
    }

    pub fn mark_made(&self, made: Made, budget: &mut Budget) -> Outcome {
        Outcome::of(self.task.judge_made(made, &self.problem, budget), LineNumber(1))
    }

    pub fn validate(&self, answer: &Answer, budget: &mut Budget) -> Readability {
        match self.read(answer, budget).1.map(|marked| marked.outcome) {
            None | Some(Outcome::ByHand) => Readability::Readable,
            Some(Outcome::Missing) => Readability::Missing,
            Some(outcome) => Readability::Unreadable(outcome.messages().concat()),
        }
    }
}

impl Outcome {
    /// `line` is where the answer starts.
    fn of(judged: Judged, line: LineNumber) -> Self {
        match judged {
            Ok(()) => Self::Right,
            Err(Miss::Wrong(mistake)) => Self::Wrong(vec![line.has(mistake)]),
            Err(Miss::Faults(faults)) => Self::Wrong(faults),
            Err(Miss::Undecided(why)) => Self::Undecided(why),
            Err(Miss::Withheld) => Self::Withheld,
        }
    }

    pub fn mark(&self) -> Mark {
        match self {
            Self::Right => Mark::Right,
            Self::Wrong(_) => Mark::Wrong,
            Self::Missing => Mark::Missing,
            Self::Unreadable(_) => Mark::Unreadable,
            Self::Undecided(_) | Self::Withheld => Mark::Undecided,
            Self::ByHand => Mark::ByHand,
        }
    }

    /// Whether more work may make it right, without any being taken back.
    pub fn is_unfinished(&self) -> bool {
        matches!(self, Self::Wrong(faults) if faults[0].value.is_unfinished())
    }

    /// Its first cause, without a line and without the right answer.
    pub fn reason(&self) -> String {
        match self {
            Self::Right | Self::ByHand => String::new(),
            Self::Wrong(faults) => faults[0].value.reason(),
            Self::Missing => "there is no answer".into(),
            Self::Withheld => "this copy of the sheet has no solutions".into(),
            Self::Unreadable(Placed { value: why, .. }) | Self::Undecided(why) => why.clone(),
        }
    }

    /// What the student is told.
    pub fn messages(&self) -> Vec<String> {
        match self {
            Self::Right | Self::Missing | Self::ByHand => Vec::new(),
            Self::Wrong(faults) => {
                let mut messages: Vec<_> = faults.iter().map(Placed::to_string).collect();
                messages.dedup();
                messages
            }
            Self::Unreadable(why) => vec![why.to_string()],
            Self::Undecided(_) | Self::Withheld => vec![self.reason()],
        }
    }
}

impl Readability {
    /// What is said of the answer to this exercise.
    pub fn line(&self, label: Label) -> String {
        match self {
            Self::Unreadable(why) => format!("Exercise {label}: {self}: {why}"),
            _ => format!("Exercise {label}: {self}"),
        }
    }
}

impl Mark {
    pub(crate) fn waits_for_a_person(self) -> bool {
        matches!(self, Self::Unreadable | Self::Undecided | Self::ByHand)
    }
}

impl Marked {
    pub fn proposed_mark(&self) -> Option<Mark> {
        self.proposal.as_ref().map(|(outcome, _)| outcome.mark())
    }
}

impl From<Outcome> for Marked {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            score: Points::default(),
            proposal: None,
            unread: Vec::new(),
            aside: Vec::new(),
        }
    }
}

impl From<Limit> for Miss {
    fn from(limit: Limit) -> Self {
        Self::Undecided(limit.advised())
    }
}

pub(super) fn require(holds: bool, mistake: Mistake) -> Judged {
    if holds { Ok(()) } else { Err(Miss::Wrong(mistake)) }
}

/// Judges the answer `none`, which is right if `is_true`. Otherwise `there_is` says what does exist.
pub(super) fn none_if(is_true: bool, there_is: &'static str) -> Option<Judged> {
    Some(require(is_true, Mistake::Untrue(there_is.into())))
}

/// What the checker's verdict comes to. `line_of` places each of its faults.
pub(super) fn judged(
    verdict: Verdict,
    line_of: impl Fn(&crate::check::Fault) -> LineNumber,
) -> Judged {
    let faults: Vec<_> =
        verdict.faults.iter().map(|fault| line_of(fault).has(fault.mistake.clone())).collect();
    match (verdict.limit, verdict.doubts.first()) {
        _ if !faults.is_empty() => Err(Miss::Faults(faults)),
        _ if verdict.open_goals > 0 => Err(Miss::Wrong(Mistake::OpenGoal)),
        (Some(limit), _) => Err(limit.into()),
        (None, Some(doubt)) => Err(Miss::Undecided(doubt.message())),
        (None, None) => Ok(()),
    }
}
