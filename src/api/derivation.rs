//! Inference, and derivations to walk through.

use std::fmt;

use super::{Error, ErrorKind, Term};
use crate::limits::{Budget, Limits};
use crate::syntax::{Alphabet, Output, Printer};
use crate::typing::{self, Counters, NodeId, System, TypeId, Types, Untyped, infer};

/// A type can be exponentially long. `Display` cuts it after this many characters.
pub(super) const DISPLAYED: usize = 1 << 20;

/// A type derivation.
///
/// ```
/// # use bang_calculus::*;
/// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
/// assert_eq!(derivation.root().to_string(), "y : [n] ⊢ (λz.z) !y : n");
/// # Ok::<(), Error>(())
/// ```
pub struct Derivation(pub(super) typing::Derivation);

/// One use of a rule, with its conclusion. `Display` gives the judgement.
///
/// ```
/// # use bang_calculus::*;
/// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
/// assert_eq!(derivation.root().to_string(), "⊢ λx.x : [α] → α");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'d> {
    derivation: &'d typing::Derivation,
    id: NodeId,
}

/// A type. `==` also compares types of different derivations.
///
/// ```
/// # use bang_calculus::*;
/// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
/// assert_eq!(derivation.root().ty().to_string(), "[α] → α");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Type<'d> {
    types: &'d Types,
    id: TypeId,
}

/// A [`Type`]'s outermost constructor.
///
/// ```
/// # use bang_calculus::*;
/// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
/// assert_eq!(derivation.root().ty().kind(), TypeKind::Base("n"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeKind<'d> {
    /// A type variable, or a constant of a tight system.
    Base(&'d str),
    /// Its elements, with their repeats.
    Multiset(Vec<Type<'d>>),
    /// From a multiset to a type.
    Arrow(Type<'d>, Type<'d>),
}

impl Term {
    /// The smallest derivation, or in a system with counters the tight one. A system for bang terms
    /// types a λ-term's image.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let error = Term::parse("Ω", Calculus::Bang)?.infer(System::U, Limits::default()).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Loop);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the term reaches a clash or loops, if the system is not for its calculus, or at a limit.
    pub fn infer(&self, system: System, limits: Limits) -> Result<Derivation, Error> {
        if !System::of(self.calculus).contains(&system) {
            let message = format!("system {system} types no {} terms", self.calculus);
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        match infer(&self.tree, self.calculus, system, Printer::PLAIN, &mut Budget::new(limits)).1 {
            Ok(derivation) => Ok(Derivation(derivation)),
            Err(Untyped::Clash(_)) => Err(Error::new(ErrorKind::Clash, "the term reaches a clash")),
            Err(Untyped::Loop(_)) => Err(Error::new(ErrorKind::Loop, "the term loops")),
            Err(Untyped::Limit(limit)) => Err(Error::at_limit(limit)),
            Err(Untyped::Bug(bug)) => Err(Error::new(ErrorKind::Bug, bug.to_string())),
        }
    }
}

impl Derivation {
    /// The system that its rules belong to.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.system(), System::U);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn system(&self) -> System {
        self.0.system
    }

    /// The node that concludes it.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.root().rule(), "abs");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn root(&self) -> Node<'_> {
        Node { derivation: &self.0, id: NodeId::ROOT }
    }

    /// A line for each node, as `bang type` prints them and [`Checker`](crate::Checker) reads them.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.text(Limits::default())?, "abs ⊢ λx.x : [α] → α\n  ax x : [α] ⊢ x : α\n");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is longer than `max_output`.
    pub fn text(&self, limits: Limits) -> Result<String, Error> {
        let write = |output: &mut Output| self.0.write_lines(NodeId::ROOT, Printer::PLAIN, output);
        Output::whole(limits.max_output, write).map_err(Error::at_limit)
    }

    /// Every node, each before its premises.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.nodes().len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        self.0.subtree(NodeId::ROOT).map(|id| Node { derivation: &self.0, id })
    }
}

impl<'d> Node<'d> {
    /// The rule's name in the paper, such as `ae_c1`.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert_eq!(derivation.root().rule(), "ae_c1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn rule(self) -> &'static str {
        self.derivation.rule(self.id).name
    }

    /// In the order of the figure.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert!(derivation.root().premises().map(Node::rule).eq(["ai_c", "bg_c"]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn premises(self) -> impl Iterator<Item = Node<'d>> {
        self.derivation.premises(self.id).map(move |id| Self { id, ..self })
    }

    /// Each variable that is used, with the elements of its multiset, in the order of their names.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert_eq!(derivation.root().context()[0].0, "y");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn context(self) -> Vec<(&'d str, Vec<Type<'d>>)> {
        let assumptions = self.derivation.context(self.id).assumptions.into_iter();
        let types = &self.derivation.types;
        assumptions
            .map(|assumed| (assumed.name.as_str(), Type::all(types, &assumed.types)))
            .collect()
    }

    /// The term that is typed. Variables that are bound further down are free in it.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.nodes().last().unwrap().term().to_string(), "x");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn term(self) -> Term {
        Term {
            tree: self.derivation.open_term(self.id),
            calculus: self.derivation.system.calculus(),
        }
    }

    /// The term's type.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert_eq!(derivation.root().ty().to_string(), "n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn ty(self) -> Type<'d> {
        Type { types: &self.derivation.types, id: self.derivation.ty(self.id) }
    }

    /// (b, e, s), in a system that has them.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert_eq!(derivation.root().counters().unwrap().to_string(), "(1,1,0)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn counters(self) -> Option<Counters> {
        self.derivation.counters(self.id)
    }

    /// The size of the derivation that ends here, as the paper measures it in this system.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert_eq!(derivation.root().size(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn size(self) -> u64 {
        self.derivation.size(self.id)
    }

    /// Whether its type, and every type in its context, is a constant of a tight system.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("I !y", Calculus::Bang)?.infer(System::E, Limits::default())?;
    /// assert!(derivation.root().is_tight());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_tight(self) -> bool {
        self.derivation.is_tight(self.id)
    }
}

impl<'d> Type<'d> {
    fn all(types: &'d Types, ids: &[TypeId]) -> Vec<Self> {
        ids.iter().map(|&id| Self { types, id }).collect()
    }

    /// What it is made of.
    ///
    /// ```
    /// # use bang_calculus::*;
    /// let derivation = Term::parse("λx.x", Calculus::Bang)?.infer(System::U, Limits::default())?;
    /// assert!(matches!(derivation.root().ty().kind(), TypeKind::Arrow(..)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn kind(self) -> TypeKind<'d> {
        match self.types.get(self.id) {
            typing::Type::Base(name) | typing::Type::Open(name) => TypeKind::Base(name.as_str()),
            typing::Type::Multiset(elements) => TypeKind::Multiset(Self::all(self.types, elements)),
            &typing::Type::Arrow(domain, result) => {
                TypeKind::Arrow(Self { id: domain, ..self }, Self { id: result, ..self })
            }
        }
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        if std::ptr::eq(self.types, other.types) {
            return self.id == other.id;
        }
        let mut both = Types::default();
        both.import(self.types, self.id) == both.import(other.types, other.id)
    }
}

impl Eq for Type<'_> {}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.types.brief(self.id, Alphabet::Unicode, DISPLAYED))
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.derivation.brief_judgement(self.id, Printer::PLAIN, DISPLAYED).fmt(f)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {self}", self.rule())
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
