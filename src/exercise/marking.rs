//! From the readings of an answer to its mark.
//!
//! An answer is first read to the letter. If that is not right, and the reader met a [`Doubt`], it
//! is read the other way too, so that nobody is marked wrong for what they did not mean.

use super::reading::{Answer, Doubt, Doubts, Placed, Reading, Unread};
use super::{Exercise, Problem};
use crate::check::Mistake;
use crate::limits::{Budget, Limit};

/// More readings of one answer are not tried.
const MOST_READINGS: usize = 24;
const SEVERAL: &str = "there are several answers, and they do not agree; give one";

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
    /// It was read, and is right.
    Right,
    /// It was read whole, and has a fault or leaves out what was asked.
    Wrong,
    /// Nothing stands under its heading.
    Missing,
    /// It could not be read, or could be read in two ways with different marks.
    Unreadable,
    /// A limit came first.
    Undecided,
    /// It is for a person to mark.
    ByHand,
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
}

#[derive(Clone, Debug)]
pub(crate) struct Marked {
    pub outcome: Outcome,
    /// The prose, and whatever else was not judged.
    pub aside: Vec<Placed<String>>,
}

/// Why a judge does not say that an answer is right.
pub(crate) enum Miss {
    /// About the answer as a whole.
    Wrong(Mistake),
    Faults(Vec<Placed<Mistake>>),
    Undecided(String),
    /// Only a person can tell.
    ByHand,
}

pub(crate) type Judged = Result<(), Miss>;

/// The two stages that differ from task to task.
pub(crate) trait Judge {
    type Answer;

    /// Each thing that the text gives as its answer. There is at least one.
    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Self::Answer>>, Unread>;

    fn judge(&self, problem: &Problem, answer: &Self::Answer, budget: &mut Budget) -> Judged;

    /// For a task to which "none" can be the answer.
    fn absence(&self) -> Option<Absence> {
        None
    }
}

pub(crate) struct Absence {
    /// How people say that there is none, without their small words.
    pub phrases: &'static [&'static str],
    pub is_true: bool,
    /// What there is, if it is not.
    pub of: &'static str,
}

/// A [`Judge`], whatever the type of its answers.
pub(crate) trait Marker {
    fn outcome(&self, reading: &mut Reading) -> Outcome;
}

impl<T: Judge> Marker for T {
    fn outcome(&self, reading: &mut Reading) -> Outcome {
        let absence = if reading.problem.may_have_none { self.absence() } else { None };
        let Some(((line, is_hedged), absence)) =
            absence.and_then(|absence| Some((reading.says_none(absence.phrases)?, absence)))
        else {
            return outcome_of(self, reading);
        };
        if is_hedged {
            return Outcome::Unreadable(line.has(SEVERAL.into()));
        } else if absence.is_true {
            reading.set_aside_all_but(line);
            return Outcome::Right;
        }
        match outcome_of(self, reading) {
            Outcome::Right => Outcome::Unreadable(line.has(SEVERAL.into())),
            _ => {
                reading.take_back([line]);
                Outcome::Wrong(vec![line.has(Mistake::NotNone(absence.of))])
            }
        }
    }
}

fn outcome_of(task: &impl Judge, reading: &mut Reading) -> Outcome {
    let answers = match task.read(reading) {
        Ok(answers) => answers,
        Err(Unread::Limit(why)) => return Outcome::Undecided(why),
        Err(Unread::Line(why)) => return Outcome::Unreadable(why),
    };
    let (mut right, mut wrong) = (None, None);
    for answer in &answers {
        let faults = match task.judge(reading.problem, &answer.value, reading.budget) {
            Ok(()) => {
                right = Some(answer.line);
                continue;
            }
            Err(Miss::Undecided(why)) => return Outcome::Undecided(why),
            Err(Miss::ByHand) => return Outcome::ByHand,
            Err(Miss::Wrong(mistake)) => vec![answer.line.has(mistake)],
            Err(Miss::Faults(faults)) => faults,
        };
        wrong = Some((answer.line, faults));
    }
    match (right, wrong) {
        (Some(_), None) => Outcome::Right,
        (_, None) => Outcome::Missing,
        (Some(_), Some((line, _))) => Outcome::Unreadable(line.has(SEVERAL.into())),
        (None, Some((line, _))) if reading.is_guess => Outcome::Unreadable(
            line.has("it is not clear what the answer is; give it a line of its own".into()),
        ),
        (None, Some((_, faults))) => Outcome::Wrong(faults),
    }
}

impl Exercise {
    pub fn mark(&self, answer: &Answer, budget: &mut Budget) -> Marked {
        if answer.is_blank() {
            return Outcome::Missing.into();
        }
        let mut read = |taken| {
            budget.renew();
            let mut reading = Reading::new(&self.problem, answer, taken, budget);
            let outcome = self.task.outcome(&mut reading);
            (Marked { outcome, aside: reading.aside }, reading.met, reading.stranger)
        };
        let (mut literal, met, mut stranger) = read(Doubts::NONE);
        if matches!(literal.outcome, Outcome::Right | Outcome::Undecided(_) | Outcome::ByHand) {
            return literal;
        }
        let mut others: Vec<_> = met.iter().map(|doubt| Doubts::NONE.with(doubt.value)).collect();
        let (mut rival, mut tried): (Option<Placed<Doubt>>, _) = (None, 0);
        let mut all_met = met;
        while let Some(&taken) = others.get(tried)
            && tried < MOST_READINGS
        {
            tried += 1;
            let (other, met, its_stranger) = read(taken);
            all_met.extend(&met);
            let disputed =
                all_met.iter().find(|one| taken.has(one.value) && !one.value.is_layout());
            match (&other.outcome, disputed) {
                (Outcome::Right, Some(&doubt)) if matches!(literal.outcome, Outcome::Wrong(_)) => {
                    rival.get_or_insert(doubt);
                }
                (Outcome::Right, _) => return other,
                // Whoever writes `xy` for `x y` is better told of the fault that is left.
                (Outcome::Wrong(_), _)
                    if taken == Doubts::NONE.with(Doubt::Letters)
                        && matches!(literal.outcome, Outcome::Wrong(_)) =>
                {
                    (literal, stranger) = (other, its_stranger)
                }
                _ => {}
            }
            for more in met.iter().map(|doubt| taken.with(doubt.value)) {
                if !others.contains(&more) {
                    others.push(more);
                }
            }
        }
        let why = match (rival, stranger) {
            (Some(Placed { line, value: doubt }), _) => {
                let advice = doubt.advice(stranger.map(|name| name.value));
                line.has(format!("this can be read in two ways: {advice}"))
            }
            (None, Some(Placed { line, value: name })) if literal.outcome.mark() == Mark::Wrong => {
                line.has(format!("`{name}` is not defined, and is no variable of the question"))
            }
            _ if let Outcome::Wrong(faults) = &literal.outcome
                && faults[0].value.is_misreading() =>
            {
                faults[0].line.has(faults[0].value.reason())
            }
            _ => return literal,
        };
        Marked { outcome: Outcome::Unreadable(why), ..literal }
    }
}

impl Outcome {
    pub fn mark(&self) -> Mark {
        match self {
            Self::Right => Mark::Right,
            Self::Wrong(_) => Mark::Wrong,
            Self::Missing => Mark::Missing,
            Self::Unreadable(_) => Mark::Unreadable,
            Self::Undecided(_) => Mark::Undecided,
            Self::ByHand => Mark::ByHand,
        }
    }

    /// Its first cause, without a line and without the right answer.
    pub fn reason(&self) -> String {
        match self {
            Self::Right | Self::ByHand => String::new(),
            Self::Wrong(faults) => faults[0].value.reason(),
            Self::Missing => "there is no answer".into(),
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
            Self::Undecided(why) => vec![why.clone()],
        }
    }
}

impl From<Outcome> for Marked {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, aside: Vec::new() }
    }
}

impl From<Limit> for Miss {
    fn from(limit: Limit) -> Self {
        Self::Undecided(format!("{limit}{}", limit.how_to_raise()))
    }
}

pub(super) fn require(holds: bool, mistake: Mistake) -> Judged {
    if holds { Ok(()) } else { Err(Miss::Wrong(mistake)) }
}
