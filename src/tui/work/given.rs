//! What the user has given for an exercise, as it is now. The screen's mark and the hand-in both come from this.

use super::worksheet::{answer, roots};
use crate::check::{Attached, Examined};
use crate::exercise::{Answer, AnswerMode, Exercise, Made, Outcome};
use crate::export::write_trace;
use crate::limits::Budget;
use crate::reduce::Pace;
use crate::session::{EntryId, Route, Session};
use crate::syntax::Output;
use crate::typing::NodeId;

pub(in crate::tui) const NONE: &str = "none";

pub(in crate::tui) enum Given {
    Typed(String),
    Steps(Vec<Route>),
    Built(Attached),
}

impl Given {
    /// `None` if nothing has been done for that exercise.
    pub fn of(
        session: &Session,
        exercise: &Exercise,
        number: usize,
        is_guided: bool,
    ) -> Option<Self> {
        let (history, root) = (session.history(), roots(session, number).next()?);
        let typed = answer(session, number);
        let ends: Vec<EntryId> = match exercise.task.work() {
            AnswerMode::Typed => return typed.map(|text| Self::Typed(text.into())),
            AnswerMode::Derivation(_) if typed == Some(NONE) => {
                return Some(Self::Typed(NONE.into()));
            }
            AnswerMode::Derivation(_) => {
                let built = history.start_of(root).derivations.get(&root);
                return built
                    .filter(|built| !built.text.starts_with('?'))
                    .cloned()
                    .map(Self::Built);
            }
            AnswerMode::Steps
                if session.start().root == root && (is_guided || session.position() != root) =>
            {
                vec![session.position()]
            }
            // Coming back to an exercise leads to the end of the path that was last followed.
            AnswerMode::Steps => {
                Vec::from_iter(std::iter::successors(Some(root), |&id| history.after(id)).last())
            }
            AnswerMode::Branches(_) => {
                roots(session, number).flat_map(|root| history.tips(root)).collect()
            }
        };
        // Where no step is needed, the user says so by asking for the mark.
        let is_begun = ends.iter().any(|&end| history.parent(end).is_some())
            || typed.is_some() && !exercise.needs_steps();
        is_begun.then(|| Self::steps(session, ends))
    }

    pub fn steps(session: &Session, ends: Vec<EntryId>) -> Self {
        let history = session.history();
        Self::Steps(ends.into_iter().map(|end| history.along(&history.path(end))).collect())
    }

    /// Its mark, and its text for a hand-in. The error says why it has neither.
    pub fn marked(
        &self,
        exercise: &Exercise,
        budget: &mut Budget,
    ) -> Result<(Outcome, String), String> {
        let made = match self {
            Self::Typed(text) => {
                return Ok((exercise.mark(&Answer::typed(text), budget).outcome, text.clone()));
            }
            Self::Steps(routes) => {
                let traces = routes.iter().map(|route| route.at_pace(Pace::Step, budget));
                Made::Steps(traces.collect::<Result<_, _>>().map_err(|limit| limit.to_string())?)
            }
            Self::Built(attached) => {
                match attached.examine(&exercise.problem.term, &exercise.problem.scope, budget) {
                    Ok(Examined::Written(written, _)) => Made::Derivation(written),
                    Ok(Examined::Asked(_)) => {
                        return Err("this derivation is the program's, and not yours".into());
                    }
                    Err(error) => return Err(error.message),
                }
            }
        };
        let printer = exercise.problem.printer();
        let text = Output::whole(budget.limits().max_output, |output| match &made {
            Made::Steps(traces) => {
                traces.iter().try_for_each(|trace| write_trace(trace, printer, output))
            }
            Made::Derivation(written) => {
                written.derivation.write_lines(NodeId::ROOT, printer, output)
            }
        });
        Ok((exercise.mark_made(made, budget), text.map_err(|limit| limit.to_string())?))
    }
}
