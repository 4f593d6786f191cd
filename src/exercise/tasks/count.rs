//! Say how many steps a term takes: of each kind, or under `lambda` in all.

use super::reduce::this_term;
use super::{MESSAGE_COLUMNS, SOLUTION_COLUMNS, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if};
use crate::exercise::problem::Setup;
use crate::exercise::problem::past;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Counts, Run, RunPlan, StepRule, Strategy};
use crate::syntax::{Diagnostic, Printer};

pub(super) const TASK: TaskKind = TaskKind { name: "count", keys: &["strategy"], pose };

struct Count {
    /// `None` if there is no end.
    counts: Option<Counts>,
    strategy: Strategy,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, calculus) = (setup.term()?, setup.reduction.calculus);
    let strategy = setup.strategy()?.unwrap_or(Strategy::Dw).within(calculus);
    let evaluation = strategy.evaluate(&problem.term, problem.reduction, &mut problem.budget());
    let counts = evaluation.end.normal().map_err(past)?.map(|_| evaluation.counts);
    Ok(Exercise::new(problem, Count { counts, strategy }))
}

impl Task for Count {
    fn question(&self, problem: &Problem) -> String {
        if let Some(order) = self.strategy.order() {
            return format!(
                "How many β-steps does {} take from this term to a {}? Each step takes {}.",
                order.title, order.stops_at, order.takes
            );
        }
        let calculus = problem.reduction.calculus;
        let order = if !calculus.theory().is_confluent {
            " Where there is a choice, take the step that comes first in the calculus's file, as the Space key does."
        } else if problem.reduction.is_strong() {
            " Take the default order: weak steps while there are any, and then the frozen parts, from the outside in and from left to right."
        } else {
            ""
        };
        format!(
            "How many steps take {} to its {}?{order}",
            this_term(problem),
            problem.reduction.normal_form()
        )
    }

    fn form(&self, problem: &Problem) -> String {
        let or_none = " If the steps never end, write none.";
        if problem.reduction.calculus.is_plain() {
            return format!("Give one number.{or_none}");
        }
        let example = if self.counts == Some(Counts::new(40, 70)) { "(50,80)" } else { "(40,70)" };
        let rules =
            StepRule::of(problem.reduction.calculus).iter().filter(|rule| rule.cost().b > 0);
        match &rules.collect::<Vec<_>>()[..] {
            [] => format!("Give (0,e), where e counts the steps.{or_none}"),
            rules => format!(
                "Give (b,e), as in {example}: b for the {} steps, and e for the others.{or_none}",
                listed(rules)
            ),
        }
    }

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t> {
        match self.counts {
            Some(counts) if problem.reduction.calculus.is_plain() => {
                Solution::Formula(counts.b.to_string())
            }
            Some(counts) => Solution::Formula(counts.to_string()),
            None => Solution::NONE,
        }
    }

    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        const SPELT_OUT: u128 = 12;
        let Some(counts) = self.counts else { return "none".into() };
        let is_plain = problem.reduction.calculus.is_plain();
        let answer = if is_plain { counts.b.to_string() } else { counts.to_string() };
        if counts.total() > SPELT_OUT || counts.total() == 0 {
            return answer;
        }
        let run = Run::new(
            &problem.term,
            problem.reduction,
            &RunPlan::by(self.strategy),
            &mut problem.budget(),
        );
        let rules: Vec<&str> = run.steps.iter().map(|step| step.rule.into()).collect();
        let by = if is_plain { String::new() } else { format!(" by {},", rules.join(" ")) };
        format!("{answer},{by} to {}", printer.brief(run.last(), SOLUTION_COLUMNS))
    }
}

impl Count {
    /// The first step that the given count has no room for, or else the last one of a kind of which it
    /// has too many. It does not give the number away. `None` if the run is too long to follow.
    fn first_miscount(&self, problem: &Problem, given: Counts, budget: &Budget) -> Option<String> {
        const FUEL: u64 = 2_000_000;
        let (plan, budget) = (RunPlan::by(self.strategy), &mut budget.aside(FUEL));
        let run = Run::new(&problem.term, problem.reduction, &plan, budget);
        run.end.normal_form()?;
        let described = |place: usize| {
            let before = problem.printer().brief(run.after(place), MESSAGE_COLUMNS);
            format!("the {} step from {before}", run.steps[place].rule)
        };
        let mut taken = Counts::default();
        for (place, step) in run.steps.iter().enumerate() {
            taken = taken.plus(step.rule.cost()).ok()?;
            if taken.b > given.b || taken.e > given.e {
                return Some(format!("Your count runs out at {}", described(place)));
            }
        }
        let (counter, counts): (_, fn(Counts) -> bool) =
            if given.b > taken.b { ("b", |cost| cost.b > 0) } else { ("e", |cost| cost.e > 0) };
        let kind = if problem.reduction.calculus.is_plain() {
            String::new()
        } else {
            format!(" for {counter}")
        };
        Some(match run.steps.iter().rposition(|step| counts(step.rule.cost())) {
            Some(last) => format!("Nothing counts{kind} after {}", described(last)),
            None => format!("Look for a single step that counts{kind}"),
        })
    }
}

impl Judge for Count {
    type Answer = Counts;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Counts>> {
        reading.counts(reading.problem.reduction.calculus.is_plain())
    }

    fn judge(&self, problem: &Problem, &given: &Counts, budget: &mut Budget) -> Judged {
        let mistake = match self.counts {
            None => return Err(Miss::Wrong(Mistake::NoEnd)),
            Some(real) if given == real => return Ok(()),
            Some(real) if problem.reduction.calculus.is_plain() && given.e == 0 => {
                Mistake::OtherNumber(given.b.cmp(&real.b))
            }
            Some(real) => Mistake::Miscounted { given, real },
        };
        Err(Miss::Wrong(match self.first_miscount(problem, given, budget) {
            Some(hint) => Mistake::Hinted(Box::new(mistake), hint),
            None => mistake,
        }))
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.counts.is_none(), "the steps do come to an end")
    }
}
