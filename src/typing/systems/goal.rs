//! The words in which the figures say how a rule is read upwards, from a goal to its premises.

use crate::term::Side;
use crate::typing::{Type, TypeId, Types};

/// The type that a rule is to conclude, and what the user gave for the rule's `asks`.
pub(crate) struct Goal<'g> {
    pub types: &'g mut Types,
    pub ty: TypeId,
    pub answers: &'g [TypeId],
}

/// A premise, but for its share of the context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Premise {
    pub side: Side,
    pub ty: TypeId,
    /// The multiset of the variable that the conclusion's term binds in it.
    pub bound: Option<TypeId>,
}

/// The premises, or the condition that fails.
pub(crate) type Upwards = Result<Vec<Premise>, String>;

impl Premise {
    /// For the function, or for a body that binds nothing.
    pub(super) fn first(ty: TypeId) -> Self {
        Self { side: Side::First, ty, bound: None }
    }

    pub(super) fn argument(ty: TypeId) -> Self {
        Self { side: Side::Second, ty, bound: None }
    }

    pub(super) fn body(variable: TypeId, ty: TypeId) -> Self {
        Self { side: Side::First, ty, bound: Some(variable) }
    }
}

impl Goal<'_> {
    /// The first answer, which must be a multiset.
    pub(super) fn multiset(&self) -> Result<TypeId, String> {
        self.elements("M", self.answers[0]).map(|_| self.answers[0])
    }

    /// `M → τ`, for the goal's type τ.
    pub(super) fn function(&mut self) -> Result<TypeId, String> {
        Ok(self.types.arrow(self.multiset()?, self.ty))
    }

    pub(super) fn singleton(&mut self, element: TypeId) -> TypeId {
        self.types.multiset(vec![element])
    }

    pub(super) fn elements(&self, what: &str, ty: TypeId) -> Result<Vec<TypeId>, String> {
        let elements = self.types.elements(ty).map(<[_]>::to_vec);
        elements
            .ok_or_else(|| format!("{what} must be a multiset, but it is {}", self.types.shown(ty)))
    }

    /// The body's premise, for an abstraction of this type.
    pub(super) fn body_of(&self, function: TypeId) -> Result<Premise, String> {
        match *self.types.get(function) {
            Type::Arrow(domain, result) => Ok(Premise::body(domain, result)),
            _ => Err(format!(
                "an abstraction's type must be an arrow M → τ, but it is {}",
                self.types.shown(function)
            )),
        }
    }

    /// `main`, and then a premise about the argument for each element of the first answer.
    pub(super) fn with_copies(&self, main: Premise) -> Upwards {
        let copies = self.elements("M", self.answers[0])?.into_iter().map(Premise::argument);
        Ok([main].into_iter().chain(copies).collect())
    }
}
