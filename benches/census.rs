//! Every closed λ-term of up to 31 bits, held against John Tromp's busy beaver table (`BB/BB.txt` of
//! tromp/AIT). A `λ` and an application take 2 bits each, and a variable of index i takes i + 2.

use std::time::Instant;

use bang_calculus::{Calculus, Limits, Outcome, Strength, Term};

/// His counts of the terms that have a strong normal form.
const NORMALISING: [(usize, usize); 8] = [
    (24, 8_549),
    (25, 14_311),
    (26, 27_400),
    (27, 47_101),
    (28, 89_022),
    (29, 156_080),
    (30, 293_014),
    (31, 521_730),
];

fn terms(bits: usize, binders: usize) -> Vec<String> {
    let Some(inside) = bits.checked_sub(2) else { return Vec::new() };
    let mut found: Vec<_> =
        (inside < binders).then(|| format!("x{}", binders - 1 - inside)).into_iter().collect();
    found.extend(terms(inside, binders + 1).iter().map(|body| format!("(λx{binders}.{body})")));
    for first in 2..inside {
        let arguments = terms(inside - first, binders);
        for function in if arguments.is_empty() { Vec::new() } else { terms(first, binders) } {
            found.extend(arguments.iter().map(|argument| format!("({function} {argument})")));
        }
    }
    found
}

#[derive(Default)]
struct Census {
    normal: usize,
    repeating: usize,
    growing: usize,
    undecided: Vec<String>,
}

fn census(sizes: &[usize], calculus: Calculus, strength: Strength) -> Census {
    let mut census = Census::default();
    for text in sizes.iter().flat_map(|&bits| terms(bits, 0)) {
        let evaluation =
            Term::parse(&text, calculus).unwrap().evaluate(strength, Limits::default());
        match (evaluation.outcome, evaluation.witness) {
            (Outcome::Normal, _) => census.normal += 1,
            (Outcome::Loop, None) => census.repeating += 1,
            (Outcome::Loop, Some(_)) => census.growing += 1,
            _ => census.undecided.push(text),
        }
    }
    census
}

fn main() {
    println!("29 and 30 bits");
    for (calculus, strength) in [
        (Calculus::Cbn, Strength::Weak),
        (Calculus::Cbn, Strength::Strong),
        (Calculus::Cbv, Strength::Weak),
    ] {
        let started = Instant::now();
        let Census { repeating, growing, undecided, .. } = census(&[29, 30], calculus, strength);
        let (all, seconds) = (repeating + growing + undecided.len(), started.elapsed().as_secs());
        println!(
            "{strength} {calculus}: {all} without a normal form; {repeating} repeat, {growing} grow, {} undecided ({seconds} s)",
            undecided.len()
        );
        undecided.iter().for_each(|text| println!("  {text}"));
    }
    for (bits, expected) in NORMALISING {
        let found = census(&[bits], Calculus::Cbn, Strength::Strong);
        println!(
            "{bits} bits: {} strong normal forms, {} undecided",
            found.normal,
            found.undecided.len()
        );
        assert_eq!(found.normal, expected);
    }
}
