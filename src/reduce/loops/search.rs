//! Looks for a part that comes back.
//!
//! It follows the default order from one `dB` step to the next. At each, the applications around that
//! redex are compared with those of earlier rounds, and their common pattern is run on its own.

use rustc_hash::FxHashSet;

use super::pattern::Generaliser;
use super::places::Comeback;
use super::witness::{Flaw, Walk, Witness};
use crate::limits::{Budget, Limit};
use crate::reduce::{Redex, Reduction, StepRule};
use crate::term::{Constructor, Side, Term};

/// A round is compared with so many before it, and against those whose number is a power of two.
const RECENT_ROUNDS: usize = 12;
/// Of the terms around a redex, the innermost so many are tried.
const CANDIDATES: usize = 8;

/// What is done to the frozen parts between two rounds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FrozenTreatment {
    Left,
    /// Without this, `(λx.x x) (λx.x (I x))` piles up `I`s, and no part ever comes back.
    Shrunk,
}

/// A witness that the term has no normal form, if one is found with this much fuel.
pub(crate) fn find_witness(
    term: &Term,
    reduction: Reduction,
    fuel: u64,
    budget: &Budget,
) -> Option<Witness> {
    // Weak steps alone are easier to read, so they are tried first.
    [FrozenTreatment::Left, FrozenTreatment::Shrunk].into_iter().find_map(|frozen| {
        let search = Search { reduction, frozen, tried: FxHashSet::default() };
        search.run(term, &mut budget.aside(fuel / 2)).ok().flatten()
    })
}

struct Search {
    reduction: Reduction,
    frozen: FrozenTreatment,
    /// Each pattern, with the number of rounds that it was given.
    tried: FxHashSet<(Term, usize)>,
}

struct Round {
    /// The number of steps before it.
    steps: usize,
    candidates: Vec<Term>,
}

impl Walk {
    fn take(&mut self, redex: &Redex, budget: &mut Budget) -> Result<(), Limit> {
        self.steps.push((redex.clone(), redex.fire(self.last(), budget)?));
        Ok(())
    }
}

impl Search {
    fn run(mut self, term: &Term, budget: &mut Budget) -> Result<Option<Witness>, Limit> {
        let mut generaliser = Generaliser::new(term, self.reduction.calculus);
        let mut lead = Walk::of(term, []);
        let mut rounds: Vec<Round> = Vec::new();
        while let Some(redex) = self.reduction.default_redex(lead.last()) {
            let now =
                Round { steps: lead.steps.len(), candidates: candidates(lead.last(), &redex) };
            let numbered = rounds
                .iter()
                .enumerate()
                .map(|(number, round)| (number, rounds.len() - number, round));
            for (_, distance, earlier) in numbered.filter(|&(number, distance, _)| {
                distance <= RECENT_ROUNDS || number.is_power_of_two()
            }) {
                for pair in earlier
                    .candidates
                    .iter()
                    .flat_map(|one| now.candidates.iter().map(move |other| [one, other]))
                {
                    if let Some(part) = generaliser.common_pattern(pair, budget)?
                        && let Some(cycle) = self.cycle(part, distance, budget)?
                    {
                        let lead = Walk::of(term, lead.steps[..earlier.steps].to_vec());
                        match Witness::verify(&lead, &cycle, self.reduction, budget) {
                            Ok(witness) => return Ok(Some(witness)),
                            Err(Flaw::Limit(limit)) => return Err(limit),
                            Err(_) => {}
                        }
                    }
                }
            }
            rounds.push(now);
            self.round(&mut lead, budget)?;
        }
        Ok(None)
    }

    /// The steps that bring `part` back, within so many rounds.
    fn cycle(
        &mut self,
        part: Term,
        rounds: usize,
        budget: &mut Budget,
    ) -> Result<Option<Walk>, Limit> {
        let rounds = rounds.next_power_of_two();
        if Reduction::weak(self.reduction.calculus).is_normal(&part)
            || !self.tried.insert((part.clone(), rounds))
        {
            return Ok(None);
        }
        let mut cycle = Walk::of(&part, []);
        for _ in 0..rounds {
            self.round(&mut cycle, budget)?;
            if self.reduction.is_normal(cycle.last()) {
                break;
            } else if Comeback::find(
                &cycle.start,
                cycle.last(),
                true,
                self.reduction.for_witnesses(),
                budget,
            )?
            .is_some()
            {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }

    /// One step, and then those up to the next `dB`.
    fn round(&self, walk: &mut Walk, budget: &mut Budget) -> Result<(), Limit> {
        let mut next = self.reduction.default_redex(walk.last());
        while let Some(redex) = next {
            walk.take(&redex, budget)?;
            next =
                self.reduction.default_redex(walk.last()).filter(|redex| redex.rule.cost().b == 0);
        }
        while self.frozen == FrozenTreatment::Shrunk && self.shrink(walk, budget)? {}
        Ok(())
    }

    /// Takes a step in a frozen part that makes the term smaller, if there is one. A `dB` goes with
    /// the step that fires its substitution.
    fn shrink(&self, walk: &mut Walk, budget: &mut Budget) -> Result<bool, Limit> {
        let (term, calculus) = (walk.last().clone(), self.reduction.calculus);
        let anywhere = Reduction::strong(calculus);
        for redex in anywhere.redexes(&term) {
            budget.spend(Budget::VISIT + redex.path.len() as u64)?;
            if Reduction::weak(calculus).reaches(&term, &redex.path) {
                continue;
            }
            let part = term.at(&redex.path);
            let mut steps = vec![Redex::new(Vec::new(), redex.rule)];
            let mut reduct = steps[0].fire(part, budget)?;
            if let Some(function) = part.child(Side::First)
                && redex.rule == StepRule::Db
            {
                let path = vec![Side::First; function.peel().0.len()];
                let Some(rule) = anywhere.rules_at(reduct.at(&path)).next() else { continue };
                steps.push(Redex::new(path, rule));
                reduct = steps[1].fire(&reduct, budget)?;
            }
            if reduct.nodes() < part.nodes() {
                for Redex { path, rule, .. } in steps {
                    walk.take(&Redex::new([&redex.path[..], &path].concat(), rule), budget)?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The redex, and the eliminations around it.
fn candidates(term: &Term, redex: &Redex) -> Vec<Term> {
    let mut around: Vec<_> = term.along(&redex.path).map(|(parent, _)| parent).collect();
    around.push(term.at(&redex.path));
    let eliminations = around
        .into_iter()
        .rev()
        .filter(|part| !matches!(part.constructor(), Constructor::Lam | Constructor::Bang));
    eliminations.take(CANDIDATES).cloned().collect()
}
