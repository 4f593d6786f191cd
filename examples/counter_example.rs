//! Tests two conjectures on all small terms, and prints the smallest counter-example to each.
//!
//! `cargo run --example counter_example --no-default-features`

use bang_calculus::{Calculus, Error, Limits, System, Term};

const MOST_NODES: usize = 7;

/// Whether it holds of a term. An error, such as a clash, means that it says nothing about the term.
type Conjecture = fn(&Term) -> Result<bool, Error>;

fn main() {
    let conjectures: [(&str, Conjecture); 2] = [
        ("System E's b and e count the steps", |term| {
            let (steps, derivation) =
                (term.normalize()?.counts, term.infer(System::E, Limits::default())?);
            let counters = derivation.root().counters().unwrap_or_default();
            Ok((steps.b, steps.e) == (counters.b.into(), counters.e.into()))
        }),
        ("System E's s is the size of the normal form", |term| {
            let (size, derivation) =
                (term.normalize()?.term.size()?, term.infer(System::E, Limits::default())?);
            Ok(size == derivation.root().counters().unwrap_or_default().s.into())
        }),
    ];
    for (claim, holds) in conjectures {
        let mut terms = (1..=MOST_NODES).flat_map(|nodes| Term::all(Calculus::Bang, nodes));
        match terms.find(|term| holds(term) == Ok(false)) {
            Some(term) => println!("{claim}: false for {term}"),
            None => println!("{claim}: true up to {MOST_NODES} nodes"),
        }
    }
}
