//! The sizes that the paper's bounds speak of.

use super::fold::Visit;
use super::{Kind, Region, Side, Term};
use crate::limits::{Budget, Limit};

impl Term {
    /// The constructors that a region goes through.
    pub fn size_in(&self, region: Region) -> Result<u128, Limit> {
        self.count(region, |_| true)
    }

    /// The substitutions outside bangs: the w-size counts them and system E's `s` does not.
    pub fn weak_substitutions(&self) -> Result<u128, Limit> {
        self.count(Region::OutsideBangs, |kind| matches!(kind, Kind::Sub(..)))
    }

    fn count(&self, region: Region, counts: impl Fn(&Kind) -> bool) -> Result<u128, Limit> {
        let enter = |term: &Self, _, _: &mut Budget| {
            let open = |side| term.child(side).is_some() && region.enters(term.kind(), side);
            Ok(match (open(Side::First), open(Side::Second)) {
                (false, _) => Visit::Done(Some(0)),
                (true, false) => Visit::FirstChild,
                (true, true) => Visit::AllChildren,
            })
        };
        let leave =
            |term: &Self, first: Option<u128>, second: Option<Option<u128>>, _: &mut Budget| {
                let parts =
                    first.zip(second.unwrap_or(Some(0))).and_then(|(a, b)| a.checked_add(b));
                Ok(parts.and_then(|parts| parts.checked_add(counts(term.kind()).into())))
            };
        Budget::unlimited(|budget| self.fold(budget, enter, leave)).ok_or(Limit::Counters)
    }
}
