//! Shares out the steps that the machine counts, so that the shares add up to its total.
//!
//! A *site* is a numbered place in the input, which pays for the steps of its binders and `der`s.
//! A *kept value* is the value of a shared argument, which the machine finds once and caches.
//!
//! A kept value costs the same at every use, and so does each site's share of it. While the value is
//! first found, a journal notes each site that pays, with what it had paid before:
//!
//! ```text
//!   paid      Pred 79   Fact 8   Mult 8
//!   journal   … │ Fact 6 │ Pred 60, Fact 7          one part for each value under way
//!                          └─ what this one cost: Pred 19, Fact 1
//! ```
//!
//! A value's costs are freed with it. A long list of costs becomes a site of its own, a *bundle*. Its
//! uses are counted, and are shared out at the end, so that a chain of definitions takes linear time.

use crate::reduce::Counts;
use crate::term::Origin;

/// `()` is the ledger that notes nothing, and costs nothing.
pub(crate) trait Ledger {
    #[inline(always)]
    fn pay(&mut self, _origin: Origin, _steps: Counts) {}

    /// A value that may be kept is about to be found.
    #[inline(always)]
    fn begin(&mut self) {}

    /// The value that was begun last is found. `slot` is its place in the machine's cache, if it is kept.
    #[inline(always)]
    fn end(&mut self, _slot: Option<usize>) {}

    #[inline(always)]
    fn reuse(&mut self, _slot: usize) {}

    /// The work that it has done since it was last asked, beyond a little for each transition.
    fn take_work(&mut self) -> u64 {
        0
    }

    /// Gives its memory in cells of the machine's heap, because it counts towards the same size limit.
    fn size(&self) -> usize {
        0
    }
}

impl Ledger for () {}

#[derive(Clone, Copy, Default)]
struct SiteAccount {
    paid: Counts,
    /// How many values were under way when it was last noted in the journal.
    noted_at: usize,
}

pub(crate) struct Shares {
    accounts: Vec<SiteAccount>,
    /// A site, with its account as it was.
    journal: Vec<(usize, SiteAccount)>,
    /// Where the part of each value under way starts.
    parts: Vec<usize>,
    /// What each kept value cost each site. They are by slot, so that one is overwritten when its value is gone.
    costs: Vec<Vec<(usize, Counts)>>,
    /// How many entries those have room for, in all.
    cost_entries: usize,
    /// The lists of costs that have become the last of the accounts.
    bundles: Vec<Vec<(usize, Counts)>>,
    /// All bundles together have this many entries.
    bundled: usize,
    work: u64,
}

/// A list of costs with more entries is bundled, as long as all bundles together have no more than `MOST_BUNDLED`.
const LONGEST_LIST: usize = 24;
const MOST_BUNDLED: usize = 1 << 20;
/// A bundle's account counts uses and not steps, and it keeps that number in `b`.
const ONE_USE: Counts = Counts::new(1, 0);

impl Shares {
    pub fn new(sites: usize) -> Self {
        let (journal, parts, costs, bundles, bundled, cost_entries, work) = Default::default();
        Self {
            accounts: vec![SiteAccount::default(); sites],
            journal,
            parts,
            costs,
            cost_entries,
            bundles,
            bundled,
            work,
        }
    }

    pub fn by_site(&self) -> Vec<Counts> {
        let mut paid: Vec<_> = self.accounts.iter().map(|account| account.paid).collect();
        // A bundle can hold uses of earlier bundles, so the latest is shared out first.
        for bundle in self.bundles.iter().rev() {
            let uses = paid.pop().expect("each bundle has an account").b;
            for &(site, Counts { b, e }) in bundle {
                paid[site] = Counts::new(paid[site].b + uses * b, paid[site].e + uses * e);
            }
        }
        paid
    }

    /// What each site has paid since the journal had this length.
    fn paid_since(&self, start: usize) -> impl Iterator<Item = (usize, Counts)> {
        self.journal[start..].iter().map(|&(site, before)| {
            let now = self.accounts[site].paid;
            (
                site,
                Counts::new(now.b.wrapping_sub(before.paid.b), now.e.wrapping_sub(before.paid.e)),
            )
        })
    }

    /// Takes those payments back, and charges one use of a new site that stands for them.
    fn bundle(&mut self, start: usize) {
        self.bundled += self.journal.len() - start;
        self.bundles.push(self.paid_since(start).collect());
        for (site, before) in self.journal.drain(start..) {
            self.accounts[site] = before;
        }
        self.accounts.push(SiteAccount::default());
        self.charge(self.accounts.len() - 1, ONE_USE);
    }

    #[inline(always)]
    fn charge(&mut self, site: usize, steps: Counts) {
        let account = &mut self.accounts[site];
        if account.noted_at != self.parts.len() {
            self.journal.push((site, *account));
            account.noted_at = self.parts.len();
        }
        // The machine stops before the sum of all overflows.
        account.paid =
            Counts::new(account.paid.b.wrapping_add(steps.b), account.paid.e.wrapping_add(steps.e));
    }
}

impl Ledger for Shares {
    #[inline(always)]
    fn pay(&mut self, origin: Origin, steps: Counts) {
        self.charge(origin.site(), steps);
    }

    fn begin(&mut self) {
        self.parts.push(self.journal.len());
    }

    fn end(&mut self, slot: Option<usize>) {
        let start = *self.parts.last().expect("each value that ends has begun");
        if self.journal.len() - start > LONGEST_LIST && self.bundled < MOST_BUNDLED {
            self.bundle(start);
        }
        self.parts.pop();
        // The transition that ends a value pays for the first `LONGEST_LIST / 3` entries. Each further
        // entry costs one unit of fuel, so that the fuel limit still bounds the time.
        self.work += (self.journal.len() - start).saturating_sub(LONGEST_LIST / 3) as u64;
        if let Some(slot) = slot {
            self.costs.resize_with(self.costs.len().max(slot + 1), Vec::new);
            let mut own_costs = std::mem::take(&mut self.costs[slot]);
            self.cost_entries -= own_costs.capacity();
            own_costs.clear();
            own_costs.reserve_exact(self.journal.len() - start);
            own_costs.extend(self.paid_since(start));
            self.cost_entries += own_costs.capacity();
            self.costs[slot] = own_costs;
        }
        // The value around this one takes over the notes that it lacks.
        let mut length = start;
        for place in start..self.journal.len() {
            let (site, before) = self.journal[place];
            self.accounts[site].noted_at = self.parts.len();
            if before.noted_at != self.parts.len() {
                self.journal[length] = (site, before);
                length += 1;
            }
        }
        self.journal.truncate(length);
    }

    fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    fn reuse(&mut self, slot: usize) {
        // Fuel: as in `end`, but reading an entry takes half the time of writing one.
        self.work += self.costs[slot].len().saturating_sub(LONGEST_LIST / 3) as u64 / 2;
        for place in 0..self.costs[slot].len() {
            let (site, steps) = self.costs[slot][place];
            self.charge(site, steps);
        }
    }

    fn size(&self) -> usize {
        // An entry takes the room of about two cells.
        2 * (self.journal.len() + self.cost_entries + self.bundled)
    }
}
