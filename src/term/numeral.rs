//! Church numerals, in the form that each calculus gives them.

use super::{Calculus, Kind, Name, Term};

/// The two variables of `λf.λx.f (… (f x))`, as they are written where they are used.
fn variables(calculus: Calculus) -> [Term; 2] {
    [1, 0].map(Term::bound).map(|variable| match calculus {
        Calculus::Bang2016 => Term::der(variable),
        _ => variable,
    })
}

impl Term {
    pub fn numeral(value: usize, calculus: Calculus) -> Self {
        let [f, x] = variables(calculus);
        let body = (0..value).fold(x, |inner, _| {
            Self::app(f.clone(), if calculus.has_bangs() { Self::bang(inner) } else { inner })
        });
        Self::lam(Name::new("f"), Self::lam(Name::new("x"), body))
    }

    /// The number that this term is the numeral of.
    pub fn as_numeral(&self, calculus: Calculus) -> Option<usize> {
        let [f, x] = variables(calculus);
        let Kind::Lam(_, inner) = self.kind() else { return None };
        let Kind::Lam(_, body) = inner.kind() else { return None };
        let (mut rest, mut value) = (body, 0);
        while let Kind::App(function, argument) = rest.kind() {
            rest = match argument.kind() {
                _ if *function != f => return None,
                Kind::Bang(inner) => inner,
                _ if calculus.has_bangs() => return None,
                _ => argument,
            };
            value += 1;
        }
        (*rest == x).then_some(value)
    }
}
