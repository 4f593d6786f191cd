//! The tree of calls: a whole run as equations between values.
//!
//! ```text
//! Fact 3 = 6              trace.rs   runs the term, and notes each call with its closures
//!   Fact 2 = 2  ×3        values.rs  reads those as values, and counts no step for it
//!     Fact 1 = 1  ×6      tree.rs    joins the equal calls under one parent
//! ```

mod callee;
mod sharing;
#[cfg(test)]
mod tests;
mod trace;
mod tree;
mod values;

use self::callee::Callees;
use self::trace::CallTrace;
use self::values::Values;
use crate::limits::{Budget, Limit};
use crate::reduce::{End, Evaluation, Redex, Reduction, evaluate};
use crate::syntax::Scope;
use crate::term::{Name, Path, Term};
use crate::value::Constructors;

/// What stands for a value that is not known.
pub(crate) const UNKNOWN: &str = "_";
/// Of a run that has no end, so many calls show how it goes.
const CALLS_WITHOUT_END: usize = 300;

/// A definition of the user's, with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub name: Name,
    /// Each as a value, or as `_`.
    pub arguments: Vec<String>,
    /// `Gcd 2 4`
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct CallRow {
    pub call: Call,
    pub value: Option<String>,
    pub times: u128,
    pub depth: usize,
    /// A λ-term for the call. Its constructors and numerals are free variables.
    pub term: Term,
}

/// On an unknown, a function goes into all its branches, and the rest would only repeat that.
const CALLS_OF_AN_OPEN_TERM: usize = 20;

pub(crate) struct CallTree {
    /// A free variable of the term.
    pub unknown: Option<Name>,
    /// Of the default strong run.
    pub evaluation: Evaluation,
    pub value: Option<String>,
    /// In preorder.
    pub rows: Vec<CallRow>,
    /// What left the tree incomplete.
    pub limit: Option<Limit>,
}

impl CallTree {
    /// How the run ends.
    pub fn verdict(&self) -> String {
        match (self.limit, &self.value) {
            (Some(limit), _) => format!("these are the calls so far: {limit}"),
            _ if let Some(name) = self.unknown
                && self.evaluation.end.is_loop() =>
            {
                format!("it loops while {name} is unknown; put a value for {name}")
            }
            _ if self.evaluation.end.is_loop() => "it loops; these are its first calls".into(),
            (None, Some(value)) => {
                format!("the value is {value} · whole cost {}", self.evaluation.counts)
            }
            (None, None) => format!("no value was found · whole cost {}", self.evaluation.counts),
        }
    }

    /// For a calculus that the machine runs. Rows below `depth` are left out, and do not count towards the limit.
    pub fn of(input: &Term, scope: &Scope, depth: usize, budget: &mut Budget) -> Self {
        let evaluation = evaluate(input, Reduction::strong(scope.calculus()), budget);
        // A value may take about as much work as the run did.
        let fuel = budget.spent();
        let most_calls = match evaluation.end {
            End::Normal(_) | End::Clash(_) | End::TooLarge { .. } => usize::MAX,
            _ if input.has_free_variables() => CALLS_OF_AN_OPEN_TERM,
            _ => CALLS_WITHOUT_END,
        };
        budget.renew();
        let callees = Callees::of(scope);
        let trace = CallTrace::of(input, scope.calculus(), &callees, most_calls, budget);
        budget.renew();
        let constructors = Constructors::of(input, scope, budget);
        let mut values = Values::new(scope, &constructors, fuel, budget);
        let value = evaluation.end.normal_form().and_then(|normal| values.read(normal).text);
        let (rows, cut) = tree::rows(&trace, &mut values, depth, budget);
        let limit = if most_calls == usize::MAX {
            trace.limit.or(cut)
        } else {
            cut.or(evaluation.end.limit())
        };
        Self { evaluation, value, rows, limit, unknown: input.free_names().first().copied() }
    }

    /// The first row after those under this one.
    pub fn end_of(&self, row: usize) -> usize {
        let later =
            self.rows[row + 1..].iter().position(|later| later.depth <= self.rows[row].depth);
        later.map_or(self.rows.len(), |distance| row + 1 + distance)
    }
}

impl Call {
    /// The call that the redex starts, if it starts one, and the way to it with its arguments.
    pub fn starting(
        term: &Term,
        redex: &Redex,
        scope: &Scope,
        constructors: impl FnOnce() -> Constructors,
        budget: &Budget,
    ) -> Option<(Self, Path)> {
        let origin = Some(redex.origin(term))
            .filter(|origin| origin.is_entry() && redex.substitution(term).is_some())?;
        let definition = scope.author_of(origin)?;
        let (parameters, _) = definition.function()?.under_lambdas();
        // The redex of a `rec` unfolds its fixed point, and that of any other function has its first argument.
        let missing = parameters.len() - usize::from(!definition.is_recursive());
        let path = redex.with_arguments_up_to(missing, term);
        let count = redex.path.len() - path.len() + usize::from(!definition.is_recursive());
        let mut call = term.at(&path).clone();
        let outer = term.outer_names(&path);
        call = call
            .map_loose(&mut budget.aside(u64::MAX), |index, _, _| {
                Ok(Term::free(outer(index).unwrap_or(Name::new(UNKNOWN))))
            })
            .ok()?;
        let constructors = constructors();
        let mut values = Values::new(scope, &constructors, 0, budget);
        let (_, arguments) = call.spine();
        let arguments: Vec<_> = arguments[arguments.len().saturating_sub(count)..]
            .iter()
            .map(|argument| values.read(argument))
            .collect();
        Some((values::call(definition.name, &arguments), path))
    }
}

impl CallRow {
    /// `= 2  ×3`
    pub fn right_side(&self) -> String {
        let times = if self.times > 1 { format!("  ×{}", self.times) } else { String::new() };
        format!("= {}{times}", self.value.as_deref().unwrap_or(UNKNOWN))
    }
}
