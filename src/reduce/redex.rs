//! Finding redexes, and firing one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Reduction, StepRule};
use crate::calculus::{Found, MatchNumber};
use crate::limits::{Budget, Limit};
use crate::term::Extent;
use crate::term::{Kind, Path, Position, Side, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Redex {
    pub path: Path,
    pub rule: StepRule,
    /// A rule may match in several ways at one position.
    pub number: MatchNumber,
}

/// A redex's place in the list of a term's redexes, counted from 1 as on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct RedexNumber(pub usize);

impl RedexNumber {
    pub const FIRST: Self = Self(1);
}

/// A step that was taken, and the term that it gave.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub rule: StepRule,
    pub redex: RedexNumber,
    pub term: Term,
}

/// Looking at a node costs less than rebuilding it.
const LOOK: u64 = 3;

/// A walk over a term's redexes: outermost first, then left to right.
pub(crate) struct Redexes<'t> {
    reduction: Reduction,
    /// Subterms that hold a redex, each with the length of its parent's path and the turn to it.
    pending: Vec<(&'t Term, Position, usize, Option<Side>)>,
    path: Path,
    here: (&'t Term, Position),
    rules_given: usize,
    /// The nodes looked at since a budget was last charged.
    looks: u64,
    /// If all were found beforehand: those, and how many of them have been given.
    found: Option<(Arc<Found>, usize)>,
}

impl<'t> Redexes<'t> {
    /// Moves to the next redex. Its path is not copied, so skipping is cheap.
    pub fn advance(&mut self) -> Option<StepRule> {
        if let Some((found, given)) = &mut self.found {
            let redex = found.redexes.get(*given)?;
            *given += 1;
            return Some(self.reduction.calculus.step_rule(redex.rule));
        }
        loop {
            if let Some(rule) = self.reduction.rules_at(self.here.0).nth(self.rules_given) {
                self.rules_given += 1;
                return Some(rule);
            }
            let (term, position, length, turn) = self.pending.pop()?;
            self.path.truncate(length);
            self.path.extend(turn);
            (self.here, self.rules_given) = ((term, position), 0);
            self.looks += 1;
            for side in [Side::Second, Side::First] {
                if let Some(child) = self.reduction.reducible_child(term, side) {
                    self.pending.push((
                        child,
                        position.of_child(term, side),
                        self.path.len(),
                        Some(side),
                    ));
                }
            }
        }
    }

    /// As [`Redexes::advance`], within a budget.
    fn advance_within(&mut self, budget: &mut Budget) -> Result<Option<StepRule>, Limit> {
        self.found.iter().filter_map(|(found, _)| found.limit).try_for_each(Err)?;
        let rule = self.advance();
        budget.spend(LOOK * std::mem::take(&mut self.looks))?;
        Ok(rule)
    }

    /// The redex last moved to, whose rule [`Redexes::advance`] gave.
    fn current(&self, rule: StepRule) -> Redex {
        match &self.found {
            Some((found, given)) => {
                self.reduction.found_redex(self.here.0, &found.redexes[given - 1])
            }
            None => Redex::new(self.path.clone(), rule),
        }
    }

    /// Where the redex last moved to lies.
    pub fn extent(&self) -> Extent {
        match self.found.as_ref().map(|(found, given)| found.redexes[given - 1]) {
            Some(redex) => redex.position..Position(redex.position.0 + u64::from(redex.nodes)),
            None => self.here.1.extent(self.here.0),
        }
    }

    /// Whether the redex last moved to is this one, which has the same rule and lies at `position`.
    pub fn is_at(&self, redex: &Redex, position: Position) -> bool {
        match self.found.as_ref().map(|(found, given)| found.redexes[given - 1]) {
            Some(found) => (found.position, found.number) == (position, redex.number),
            // Paths of one walk differ soonest at their ends.
            None => {
                self.path.len() == redex.path.len()
                    && self.path.iter().rev().eq(redex.path.iter().rev())
            }
        }
    }
}

impl Iterator for Redexes<'_> {
    type Item = Redex;

    fn next(&mut self) -> Option<Redex> {
        self.advance().map(|rule| self.current(rule))
    }

    fn nth(&mut self, skipped: usize) -> Option<Redex> {
        (0..skipped).try_for_each(|_| self.advance().map(drop))?;
        self.next()
    }
}

impl Reduction {
    fn reducible_child(self, term: &Term, side: Side) -> Option<&Term> {
        term.child(side)
            .filter(|child| self.region().enters(term.kind(), side) && !self.is_normal(child))
    }

    pub fn redexes(self, term: &Term) -> Redexes<'_> {
        Redexes {
            reduction: self,
            pending: vec![(term, Position(0), 0, None)],
            path: Path::new(),
            here: (term, Position(0)),
            rules_given: usize::MAX,
            looks: 0,
            found: self.search(term).map(|found| (found, 0)),
        }
    }

    /// Fails if the search for the term's redexes did not find them all.
    pub fn pay_for_the_search(self, term: &Term, budget: &mut Budget) -> Result<(), Limit> {
        let Some(found) = self.search(term) else { return Ok(()) };
        found.limit.map_or_else(|| budget.spend(LOOK * found.work), Err)
    }

    pub fn count_redexes(self, term: &Term, budget: &mut Budget) -> Result<usize, Limit> {
        let (mut redexes, mut count) = (self.redexes(term), 0);
        while redexes.advance_within(budget)?.is_some() {
            count += 1;
        }
        Ok(count)
    }

    pub fn redex(
        self,
        term: &Term,
        number: RedexNumber,
        budget: &mut Budget,
    ) -> Result<Option<Redex>, Limit> {
        let (mut redexes, mut found) = (self.redexes(term), None);
        for _ in 0..number.0 {
            found = redexes.advance_within(budget)?;
            if found.is_none() {
                break;
            }
        }
        Ok(found.map(|rule| redexes.current(rule)))
    }

    pub fn number_of(
        self,
        term: &Term,
        redex: &Redex,
        budget: &mut Budget,
    ) -> Result<RedexNumber, Limit> {
        if let Some(found) = self.search(term) {
            self.pay_for_the_search(term, budget)?;
            let wanted = (term.locate(&redex.path).1, redex.rule, redex.number);
            let place = found.redexes.iter().position(|one| {
                (one.position, self.calculus.step_rule(one.rule), one.number) == wanted
            });
            return Ok(RedexNumber(place.expect("only a redex of the term is asked about") + 1));
        }
        let mut before =
            self.rules_at(term.at(&redex.path)).take_while(|rule| *rule != redex.rule).count();
        for (parent, side) in term.along(&redex.path) {
            before += self.rules_at(parent).count();
            if let Some(first) = self.reducible_child(parent, Side::First)
                && side == Side::Second
            {
                before += self.count_redexes(first, budget)?;
            }
        }
        Ok(RedexNumber(before + 1))
    }

    /// The redex that `dw` takes. Strong reduction goes on with `dw` inside each frozen part.
    pub fn default_redex(self, term: &Term) -> Option<Redex> {
        if let Some(found) = self.search(term) {
            return Some(self.found_redex(term, &found.redexes[found.first?]));
        }
        let weak = Self::weak(self.calculus);
        let (mut here, mut path) = (term, Path::new());
        loop {
            if let Some(rule) = self.rules_at(here).next() {
                return Some(Redex::new(path, rule));
            }
            let (relation, order) = match here.kind() {
                _ if weak.is_normal(here) => (self, Side::BOTH),
                Kind::Sub(..) => (weak, [Side::Second, Side::First]),
                _ => (weak, Side::BOTH),
            };
            let side;
            (side, here) = order
                .into_iter()
                .find_map(|side| Some((side, relation.reducible_child(here, side)?)))?;
            path.push(side);
        }
    }

    pub fn step(self, term: &Term, redex: &Redex, budget: &mut Budget) -> Result<Step, Limit> {
        let number = self.number_of(term, redex, budget)?;
        Ok(Step { rule: redex.rule, redex: number, term: redex.fire(term, budget)? })
    }

    /// One step for each redex, in the order of the list.
    pub fn steps(self, term: &Term, budget: &mut Budget) -> Result<Vec<Step>, Limit> {
        self.pay_for_the_search(term, budget)?;
        let steps = self.redexes(term).zip(1..).map(|(redex, number)| {
            Ok(Step {
                rule: redex.rule,
                redex: RedexNumber(number),
                term: redex.fire(term, budget)?,
            })
        });
        steps.collect()
    }
}

impl Redex {
    /// For a rule that matches in only one way.
    pub fn new(path: Path, rule: StepRule) -> Self {
        Self { path, rule, number: MatchNumber::default() }
    }

    pub fn fire(&self, term: &Term, budget: &mut Budget) -> Result<Term, Limit> {
        budget.visit()?;
        let contractum =
            self.rule.statement().contract(term.at(&self.path), self.number, budget)?;
        term.replace(&self.path, contractum, budget)
    }
}
