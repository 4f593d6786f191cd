//! Clashes: constructors that meet, and that no rule can take apart.

use crate::term::{Calculus, Kind, Path, Patterns, Region, Shape, Side, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClashKind {
    AppliedBang,
    SubstitutedLam,
    DerelictLam,
    LamAsArgument,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clash {
    pub path: Path,
    pub kind: ClashKind,
}

impl Clash {
    /// The first clash outside every bang.
    pub fn find(term: &Term, calculus: Calculus) -> Option<Self> {
        let holds_clash = |term: &Term| term.holds(Patterns::CLASH, Region::OutsideBangs);
        if !calculus.theory().has_clashes || !holds_clash(term) {
            return None;
        }
        let (mut here, mut path) = (term, Path::new());
        loop {
            if let Some(kind) = ClashKind::at(here) {
                return Some(Self { path, kind });
            }
            let side;
            (side, here) = Side::BOTH.into_iter().find_map(|side| {
                Some((side, here.child(side).filter(|child| holds_clash(child))?))
            })?;
            path.push(side);
        }
    }

    pub fn pattern(&self) -> &'static str {
        match self.kind {
            ClashKind::AppliedBang => "L⟨!t⟩ u",
            ClashKind::SubstitutedLam => "t[y\\L⟨λx.u⟩]",
            ClashKind::DerelictLam => "der L⟨λx.u⟩",
            ClashKind::LamAsArgument => "t L⟨λx.u⟩",
        }
    }

    pub fn reason(&self) -> &'static str {
        match self.kind {
            ClashKind::AppliedBang => "a bang is applied, but only an abstraction can be",
            ClashKind::SubstitutedLam => "an abstraction is substituted, but only a bang can be",
            ClashKind::DerelictLam => "der meets an abstraction, but it opens only bangs",
            ClashKind::LamAsArgument => {
                "an abstraction is an argument, but only a bang can be passed"
            }
        }
    }
}

impl std::fmt::Display for Clash {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "clash {}: {}", self.pattern(), self.reason())
    }
}

impl ClashKind {
    pub(super) fn at(term: &Term) -> Option<Self> {
        match term.kind() {
            Kind::App(function, _) if function.shape() == Shape::Bang => Some(Self::AppliedBang),
            Kind::App(_, argument) if argument.shape() == Shape::Lam => Some(Self::LamAsArgument),
            Kind::Sub(_, _, argument) if argument.shape() == Shape::Lam => {
                Some(Self::SubstitutedLam)
            }
            Kind::Der(body) if body.shape() == Shape::Lam => Some(Self::DerelictLam),
            _ => None,
        }
    }
}
