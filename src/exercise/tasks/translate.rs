//! Give a λ-term's image in the bang calculus.

use std::sync::OnceLock;

use super::{MESSAGE_COLUMNS, Task, TaskKind};
use crate::calculus::{Calculus, Embedding, Images, NoImage};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, require};
use crate::exercise::problem::{Setup, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::{Diagnostic, Printer, Scope};
use crate::term::{Side, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "translate", keys: &[], pose };

struct Translate {
    /// `None` for a translation from a file.
    embedding: Option<Embedding>,
    target: Calculus,
    image: Term,
    /// What the names mean in an answer.
    images: OnceLock<Scope>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let calculus = problem.reduction.calculus;
    let (target, image) = calculus.image(&problem.term, &mut problem.budget()).map_err(|why| match why {
        NoImage::Limit(limit) => past(limit),
        _ => Diagnostic::general("this term has no image; set its calculus to cbn, to cbv, or to one whose file has a translation"),
    })?;
    Ok(Exercise::new(
        problem,
        Translate { embedding: Embedding::of(calculus), target, image, images: OnceLock::new() },
    ))
}

impl Translate {
    /// Each name means what it does in `translate --definitions`.
    fn images(&self, problem: &Problem) -> &Scope {
        self.images.get_or_init(|| {
            let mut images = Scope::bare(self.target);
            let Some(embedding) = self.embedding else { return images };
            for definition in problem.scope.in_force() {
                if let Ok(Some(image)) =
                    definition.image(embedding, &mut Images::default(), &mut problem.budget())
                {
                    images.define(image);
                }
            }
            images
        })
    }
}

impl Task for Translate {
    fn question(&self, problem: &Problem) -> String {
        format!("What is this term's image under the {} embedding?", problem.reduction.calculus)
    }

    fn form(&self, problem: &Problem) -> String {
        let names = match problem.term.aliases()[..] {
            [] => "",
            _ if self.embedding.is_none() => " Write out each defined name.",
            _ if self.embedding == Some(Embedding::Cbv) => {
                " A defined name stands for its image without the outermost !."
            }
            _ => " A defined name stands for its image.",
        };
        let example = if self.target.has_bangs() { "λu.der(v) !w" } else { "λu.v w" };
        format!("Give the {} term alone, as in {example}.{names}", self.target)
    }

    fn starts_from_the_question(&self) -> bool {
        true
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Unfolded(&self.image)
    }
}

impl Judge for Translate {
    type Answer = Term;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Term>> {
        reading.read_with(self.images(reading.problem));
        reading.term()
    }

    /// Names the outermost place where the answer leaves the image.
    fn judge(&self, problem: &Problem, answer: &Term, _: &mut Budget) -> Judged {
        if *answer == self.image {
            return Ok(());
        }
        require(
            self.embedding.is_none() || answer.without_bangs() == problem.term,
            Mistake::NotAnImage,
        )?;
        let mut path = Vec::new();
        let [mut right, mut given] = [&self.image, answer];
        while right.constructor() == given.constructor()
            && let Some(side) =
                Side::BOTH.into_iter().find(|&side| right.child(side) != given.child(side))
        {
            [right, given] = [right, given].map(|part| part.at(&[side]));
            path.push(side);
        }
        let part = Printer::PLAIN.brief_at(answer, &path, MESSAGE_COLUMNS);
        require(self.embedding.is_some(), Mistake::OtherImage(part.clone()))?;
        Err(Miss::Wrong(Mistake::Misplaced {
            part,
            right: right.constructor(),
            given: given.constructor(),
            calculus: problem.reduction.calculus,
        }))
    }
}
