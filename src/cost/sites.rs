//! The places that pay for steps: each binder and each `der`, by the definition that it was written in.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::syntax::Scope;
use crate::term::{Address, Constructor, Name, Origin, Side, Term};

/// A definition or a numeral. `None` is the term's own text.
pub(crate) type Owner = Option<Name>;

/// The machine is quicker with fewer sites.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    /// One site for an owner's first `λ`, and one for all the rest.
    Owners,
    Binders,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub owner: Owner,
    /// Whether a `dB` step here is a call.
    pub is_entry: bool,
}

pub(crate) struct Sites {
    /// α-equal to the input, with the number of its site on each node that can pay.
    pub term: Term,
    pub sites: Vec<Site>,
    /// Each owner's own part of that term.
    pub texts: IndexMap<Owner, Term>,
}

struct Marking<'m> {
    scope: &'m Scope,
    grain: Grain,
    budget: &'m mut Budget,
    sites: Vec<Site>,
    shared: FxHashMap<Site, usize>,
    texts: IndexMap<Owner, Term>,
    marked: FxHashMap<Address, Term>,
}

impl Sites {
    pub fn of(
        input: &Term,
        scope: &Scope,
        grain: Grain,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let (sites, shared, texts, marked) = Default::default();
        let mut marking = Marking { scope, grain, budget, sites, shared, texts, marked };
        let term = marking.mark(input, None)?;
        marking.texts.insert(None, term.clone());
        Ok(Self { term, sites: marking.sites, texts: marking.texts })
    }
}

impl Marking<'_> {
    fn mark(&mut self, term: &Term, around: Owner) -> Result<Term, Limit> {
        self.budget.visit()?;
        if let Some(known) = self.marked.get(&term.address()) {
            return Ok(known.clone());
        }
        let owner = term.alias().map(|name| self.scope.author(name, term)).or(around);
        let constructor = term.constructor();
        let Some(first) = term.child(Side::First) else { return Ok(term.clone()) };
        // Numerals share their bodies, which may be long and hold no binder.
        if constructor != Constructor::Lam && owner.is_some_and(Name::is_numeral) {
            return Ok(term.clone());
        }
        self.budget.build(1)?;
        let first = deeper(|| self.mark(first, owner))?;
        let second = term
            .child(Side::Second)
            .map(|second| deeper(|| self.mark(second, owner)))
            .transpose()?;
        let mut marked = term.with_children(first, second);
        if matches!(constructor, Constructor::Lam | Constructor::Sub | Constructor::Der) {
            let is_entry = term.origin().is_entry()
                || constructor == Constructor::Lam && term.alias().is_some();
            let origin = term.origin().at_site(self.number(Site { owner, is_entry })?);
            marked = Term::with_origin(origin, marked.kind().clone());
        }
        if let Some(name) = term.alias() {
            marked = marked.known_as(name);
            self.texts.entry(owner).or_insert(marked.clone());
        }
        self.marked.insert(term.address(), marked.clone());
        Ok(marked)
    }

    fn number(&mut self, site: Site) -> Result<usize, Limit> {
        // In a huge term, the later binders share the sites of their owners.
        let has_its_own = self.grain == Grain::Binders && self.sites.len() < Origin::SITES / 2;
        if let Some(&number) = self.shared.get(&site)
            && !has_its_own
        {
            return Ok(number);
        } else if self.sites.len() == Origin::SITES {
            return Err(Limit::Owners);
        } else if !has_its_own {
            self.shared.insert(site, self.sites.len());
        }
        self.sites.push(site);
        Ok(self.sites.len() - 1)
    }
}
