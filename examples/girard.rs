//! Girard's call-by-value translation, and the smallest normal form whose image is not normal.
//! The paper's own translation cancels each `der` against a `!`, and so has no such term.
//!
//! `cargo run --example girard --no-default-features`

use bang_calculus::{Calculus, Error, Limits, Strength, Term, TermKind};

fn girard(term: &Term) -> Result<Term, Error> {
    match term.kind() {
        TermKind::Variable(name) => Term::bang(&Term::variable(&name, Calculus::Bang)?),
        TermKind::Abstraction(name, body) => {
            Term::bang(&Term::abstraction(&name, &girard(&body)?)?)
        }
        TermKind::Application(function, argument) => {
            Term::application(&Term::der(&girard(&function)?)?, &girard(&argument)?)
        }
        TermKind::Substitution(body, name, argument) => {
            Term::substitution(&girard(&body)?, &name, &girard(&argument)?)
        }
        _ => unreachable!("a λ-term has no other constructor"),
    }
}

fn main() -> Result<(), Error> {
    let terms = (1..).flat_map(|nodes| Term::all(Calculus::Cbv, nodes));
    for term in terms.filter(|term| term.is_normal(Strength::Weak)) {
        let image = girard(&term)?;
        if let Some(redex) = image.redexes(Strength::Weak).next() {
            println!("{term} is normal, and Girard's image {image} has a {} redex.", redex.rule());
            println!("The paper's image is {}.", term.image(Limits::default())?);
            break;
        }
    }
    Ok(())
}
