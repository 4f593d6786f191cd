//! Environments, what their variables stand for, and the values that are kept.

use smallvec::SmallVec;

use super::forms::FormId;
use crate::reduce::Counts;
use crate::reduce::pool::{Pool, Ref};
use crate::term::{Index, Term};

/// Following this many links of an environment takes about as long as a transition.
pub(super) const LINKS_PER_TRANSITION: u32 = 4;

const FEW: usize = 8;

/// A list of bindings, innermost first.
pub(super) type Env<'t> = Ref<EnvCell<'t>>;
pub(super) type Binding<'t> = Ref<Meaning<'t>>;

#[derive(Clone, Copy)]
pub(super) struct EnvCell<'t> {
    binding: Binding<'t>,
    outer: Env<'t>,
}

/// What a variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning<'t> {
    /// A bang's body, which has not been evaluated or could not be kept.
    Suspended(&'t Term, Env<'t>),
    Kept(Ref<Kept<'t>>),
    /// A variable of the normal form, or under the strategy `value` any neutral term.
    Variable(FormId),
}

/// A bang's body with its value, and the steps that every use of it takes.
#[derive(Clone, Copy)]
pub(super) struct Kept<'t> {
    pub body: &'t Term,
    pub env: Env<'t>,
    pub value: Evaluated<'t>,
    pub cost: Counts,
}

#[derive(Clone, Copy)]
pub(super) enum Evaluated<'t> {
    /// An abstraction, with its environment.
    Function(&'t Term, Env<'t>),
    Bang(Binding<'t>),
    Neutral(FormId),
}

pub(super) struct Heap<'t> {
    links: Pool<EnvCell<'t>>,
    pub meanings: Pool<Meaning<'t>>,
    pub kept: Pool<Kept<'t>>,
    /// What is still to be released, so that releasing never recurses.
    dead_envs: Vec<Env<'t>>,
}

impl<'t> Heap<'t> {
    pub fn new() -> Self {
        let mut links = Pool::new();
        // The empty environment. This reference is never released, so its fields are never read.
        links.add(EnvCell { binding: Ref::FIRST, outer: Ref::FIRST });
        Self { links, meanings: Pool::new(), kept: Pool::new(), dead_envs: Vec::new() }
    }

    /// The heap's size, in cells of an ordinary size.
    pub fn size(&self) -> usize {
        self.links.peak() + self.meanings.peak() + 3 * self.kept.peak()
    }

    #[inline(always)]
    pub fn empty(&mut self) -> Env<'t> {
        self.links.retain(Ref::FIRST)
    }

    #[inline(always)]
    pub fn retain(&mut self, env: Env<'t>) -> Env<'t> {
        self.links.retain(env)
    }

    /// A reference to as much of `env` as `term` can need: a closed term holds on to nothing.
    #[inline(always)]
    pub fn capture(&mut self, term: &Term, env: Env<'t>) -> Env<'t> {
        self.links.retain(if term.loose() == 0 { Ref::FIRST } else { env })
    }

    /// Takes over both references.
    #[inline(always)]
    pub fn extend(&mut self, outer: Env<'t>, binding: Binding<'t>) -> Env<'t> {
        self.links.add(EnvCell { binding, outer })
    }

    /// A variable's binding, not counted.
    #[inline(always)]
    pub fn lookup(&self, env: Env<'t>, Index(index): Index) -> Binding<'t> {
        let mut link = &self.links[env];
        for _ in 0..index {
            link = &self.links[link.outer];
        }
        link.binding
    }

    /// The forms that a term's loose variables stand for, by their indices, if they are few and all are variables.
    pub fn variables_for(&self, term: &Term, env: Env<'t>) -> Option<SmallVec<[FormId; FEW]>> {
        let variable = |index| match self.meanings[self.lookup(env, Index(index))] {
            Meaning::Variable(form) => Some(form),
            _ => None,
        };
        (term.loose() as usize <= FEW).then(|| (0..term.loose()).map(variable).collect())?
    }

    pub fn retain_value(&mut self, value: Evaluated<'t>) -> Evaluated<'t> {
        match value {
            Evaluated::Function(lam, env) => Evaluated::Function(lam, self.retain(env)),
            Evaluated::Bang(binding) => Evaluated::Bang(self.meanings.retain(binding)),
            Evaluated::Neutral(_) => value,
        }
    }

    #[inline(always)]
    pub fn release(&mut self, mut env: Env<'t>) {
        loop {
            while let Some(link) = self.links.release(env) {
                self.drop_binding(link.binding);
                env = link.outer;
            }
            match self.dead_envs.pop() {
                Some(next) => env = next,
                None => return,
            }
        }
    }

    /// Gives up a binding. What it held is released by the next [`Heap::release`].
    #[inline(always)]
    pub fn drop_binding(&mut self, binding: Binding<'t>) {
        match self.meanings.release(binding) {
            Some(Meaning::Suspended(_, env)) => self.dead_envs.push(env),
            Some(Meaning::Kept(kept)) => self.drop_kept(kept),
            Some(Meaning::Variable(_)) | None => {}
        }
    }

    fn drop_kept(&mut self, kept: Ref<Kept<'t>>) {
        let Some(Kept { env, value, .. }) = self.kept.release(kept) else { return };
        self.dead_envs.push(env);
        let held = match value {
            Evaluated::Function(_, env) => env,
            Evaluated::Bang(binding) => {
                let empty = self.empty();
                self.extend(empty, binding)
            }
            Evaluated::Neutral(_) => return,
        };
        self.dead_envs.push(held);
    }
}
