//! The words in which the figures state their side conditions.

use crate::plural::listed;
use crate::typing::{System, Type, TypeId, Types};

/// One use of a rule: its premises' types, and the conditions that they have failed so far.
pub(crate) struct Premises<'p> {
    pub system: System,
    pub types: &'p mut Types,
    /// Each premise's type.
    pub found: Vec<TypeId>,
    /// For each premise, `Γ(x)` for the variable `x` that the conclusion's term binds.
    pub bound: Vec<TypeId>,
    /// The type that the conclusion was given. Only an axiom may take it over.
    pub stated: TypeId,
    pub unmet: Vec<String>,
}

impl Premises<'_> {
    /// The type of the function, or of the body.
    pub(super) fn first(&self) -> TypeId {
        self.found[0]
    }

    pub(super) fn argument(&self) -> TypeId {
        self.found[1]
    }

    /// `Γ(x)` in the body's premise.
    pub(super) fn variable(&self) -> TypeId {
        self.bound[0]
    }

    /// `Γ(x) → τ`, from the body's premise.
    pub(super) fn function_type(&mut self) -> TypeId {
        self.types.arrow(self.bound[0], self.found[0])
    }

    /// `[σᵢ]`, from all the premises.
    pub(super) fn multiset_of_all(&mut self) -> TypeId {
        self.types.multiset(self.found.clone())
    }

    /// `[Γᵢ(x) → τᵢ]`, from all the premises.
    pub(super) fn multiset_of_functions(&mut self) -> TypeId {
        let calls = self.bound.iter().zip(&self.found);
        let calls = calls.map(|(&domain, &result)| self.types.arrow(domain, result)).collect();
        self.types.multiset(calls)
    }

    pub(super) fn constant(&mut self, name: &str) -> Option<TypeId> {
        Some(self.types.base(name))
    }

    fn fail<T>(&mut self, condition: &str, found: TypeId) -> Option<T> {
        self.unmet.push(format!("{condition}, but it is {}", self.types.shown(found)));
        None
    }

    /// `M` and `τ`, from `M → τ`.
    pub(super) fn arrow(&mut self, function: TypeId) -> Option<(TypeId, TypeId)> {
        match *self.types.get(function) {
            Type::Arrow(domain, result) => Some((domain, result)),
            _ => self.fail("the function's type must be an arrow M → τ", function),
        }
    }

    /// `σ`, from `[σ]`.
    pub(super) fn only_element(&mut self, whose: &str, ty: TypeId) -> Option<TypeId> {
        match self.types.elements(ty) {
            Some(&[only]) => Some(only),
            _ => self.fail(&format!("{whose}'s type must be a multiset of exactly one type"), ty),
        }
    }

    pub(super) fn stated_multiset(&mut self) -> Option<TypeId> {
        match self.types.elements(self.stated) {
            Some(_) => Some(self.stated),
            None => self.fail("a variable's type must be a multiset", self.stated),
        }
    }

    pub(super) fn require_one_of(&mut self, whose: &str, ty: TypeId, allowed: &[&str]) {
        if !self.types.is_one_of(ty, allowed) {
            self.fail::<()>(&format!("{whose}'s type must be {}", allowed.join(" or ")), ty);
        }
    }

    pub(super) fn require_tight(&mut self, what: &str, multiset: TypeId) {
        let constants = self.system.constants();
        let elements = self.types.elements(multiset).unwrap_or_default();
        if !elements.iter().all(|&ty| self.types.is_one_of(ty, constants) || self.types.is_open(ty))
        {
            self.fail::<()>(&format!("{what} must hold only {}", listed(constants)), multiset);
        }
    }

    /// The argument's premise has the type `wanted`.
    pub(super) fn require_argument(&mut self, what: &str, wanted: TypeId) {
        if self.argument() != wanted {
            let wanted = self.types.shown(wanted);
            self.fail::<()>(
                &format!("the argument's type must be {what}, {wanted}"),
                self.argument(),
            );
        }
    }

    /// The premises after the first are one for each element of `wanted`.
    pub(super) fn require_arguments(&mut self, what: &str, wanted: TypeId) {
        let found = self.types.multiset(self.found[1..].to_vec());
        if found != wanted {
            let [found, wanted] = [found, wanted].map(|ty| self.types.shown(ty));
            self.unmet.push(format!(
                "the argument needs one premise for each type of {what}, {wanted}, but its premises \
                 give {found}"
            ));
        }
    }
}
