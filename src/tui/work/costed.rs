//! The cost of the current tree's whole run, and of the steps to the current term.

use super::{Row, ShownDerivation};
use crate::cost::{Cost, Grain, Owner, Share, Sites};
use crate::limits::{Budget, Limit};
use crate::reduce::{Counts, Pace, Reduction, Run, RunPlan, Step, StepRule, Until};
use crate::session::{EntryId, Route};
use crate::syntax::Scope;
use crate::term::{Constructor, Origin, Term};
use crate::typing::{Fate, NodeId};

pub(in crate::tui) struct Costed {
    /// The entry that it was worked out at.
    pub at: EntryId,
    pub reduction: Reduction,
    pub sites: Sites,
    /// Of the run to its end.
    pub run: Cost,
    /// Of the default strong run, if that is another.
    pub whole: Option<Cost>,
    /// What each site pays of the whole cost; or else in the run; or in its first steps, if that has no end.
    pub paid: Vec<Counts>,
    pub so_far: Vec<Share>,
    /// The current term, with its sites.
    term: Term,
}

impl Costed {
    pub fn of(
        route: &Route,
        at: EntryId,
        scope: &Scope,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let reduction = route.reduction;
        let sites = Sites::of(&route.start, scope, Grain::Binders, budget)?;
        let (run, paid) = sites.run_from(&sites.term, reduction, &mut budget.aside(u64::MAX));
        let mut so_far = vec![Counts::default(); sites.sites.len()];
        let mut term = sites.term.clone();
        for leg in route.legs() {
            let budget = &mut budget.aside(u64::MAX);
            match leg
                .redex
                .map(|number| reduction.redex(&term, number, budget))
                .transpose()?
                .flatten()
            {
                Some(redex) => {
                    let site = &mut so_far[redex.origin(&term).site()];
                    *site = site.plus(redex.rule.cost())?;
                    term = redex.fire(&term, budget)?;
                }
                // A jump takes all the steps that are left.
                None => {
                    let (rest, paid) = sites.run_from(&term, reduction, budget);
                    term = rest.evaluation.end.term().unwrap_or(&term).clone();
                    so_far
                        .iter_mut()
                        .zip(paid)
                        .try_for_each(|(site, paid)| site.plus(paid).map(|sum| *site = sum))?;
                }
            }
        }
        const FUEL_OF_AN_ENDLESS_RUN: u64 = 20_000_000;
        let paid = if paid.is_empty() {
            sites.step_from(&sites.term, reduction, &mut budget.aside(FUEL_OF_AN_ENDLESS_RUN)).1
        } else {
            paid
        };
        let strong = Reduction::strong(reduction.calculus);
        let whole = (reduction != strong && run.has_ended()).then(|| {
            sites.run_from(&sites.term, strong, &mut budget.aside(budget.limits().fuel / 10))
        });
        let (whole, paid) = match whole.filter(|(whole, _)| {
            whole.has_ended() && whole.evaluation.counts != run.evaluation.counts
        }) {
            Some((whole, paid)) => (Some(whole), paid),
            None => (None, paid),
        };
        Ok(Self { at, reduction, so_far: sites.shares(&so_far), sites, run, whole, paid, term })
    }

    /// The β-steps from the current term to the owner's next call. `None` if the run ends first.
    pub fn to_next_call(
        &self,
        owner: Owner,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Step>>, Limit> {
        let plan = &RunPlan { pace: Pace::Beta, until: Until::OneStep, ..RunPlan::DW };
        let mut steps: Vec<Step> = Vec::new();
        while steps.len() < budget.limits().max_steps {
            let run = Run::new(
                steps.last().map_or(&self.term, |step| &step.term),
                self.reduction,
                plan,
                budget,
            );
            run.end.limit().map_or(Ok(()), Err)?;
            let Some(next) = self.reduction.default_redex(run.last()) else { return Ok(None) };
            let site = self.sites.sites[next.origin(run.last()).site()];
            steps.extend(run.steps);
            if next.rule == StepRule::Db && site.is_entry && site.owner == owner {
                return Ok(Some(steps));
            }
        }
        Err(Limit::Steps(steps.len()))
    }

    /// The rows of the current term's tight derivation whose constructor is the owner's, and is consumed.
    pub fn rows_paid_by(
        &self,
        owner: Owner,
        shown: &ShownDerivation,
        budget: &mut Budget,
    ) -> Result<Vec<Row>, Limit> {
        let derivation = &shown.derivation;
        let is_owners = |origin: Origin| self.sites.sites[origin.site()].owner == owner;
        let (mut rows, mut above) = (Vec::new(), Vec::<&Term>::new());
        for id in derivation.subtree(NodeId::ROOT) {
            budget.visit()?;
            above.truncate(derivation.depth(id));
            let term = above.last().map_or(&self.term, |parent| parent.at(&[derivation.side(id)]));
            above.push(term);
            let can_pay = matches!(
                term.constructor(),
                Constructor::Lam | Constructor::Sub | Constructor::Der
            );
            let is_consumed = derivation.rule(id).fate == Fate::Consumed;
            if can_pay && is_consumed && is_owners(term.origin()) {
                rows.extend(shown.rows.row_of(id));
            }
        }
        rows.sort_unstable();
        rows.dedup();
        Ok(rows)
    }
}
