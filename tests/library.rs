//! The library as another crate uses it. The expected values are the paper's, for its term t0.

use bang_calculus::Strength::Weak;
use bang_calculus::{
    Calculus, Checker, ErrorKind, Limit, Limits, Outcome, Requirement, StepRule, Strategy, System,
    Term, TypeKind,
};

fn bang(text: &str) -> Term {
    Term::parse(text, Calculus::Bang).unwrap()
}

fn t0() -> Term {
    bang("der(!K) !I !Ω")
}

#[test]
fn steps_runs_and_graphs() {
    let limits = Limits::default();
    let redex = t0().redexes(Weak).next().unwrap();
    assert_eq!((redex.rule(), redex.fire(limits)), (StepRule::DBang, Ok(bang("K !I !Ω"))));
    let run = t0().run(Weak, Strategy::Random { seed: 1 }, limits);
    assert_eq!((run.steps.len(), &run.end), (5, &t0().evaluate(Weak, limits)));
    let graph = bang("f (der !a) (der !b)").graph(Weak, limits);
    assert_eq!((graph.terms.len(), graph.edges.len(), graph.limit), (4, 4, None));
    assert_eq!(Term::parse("x y", Calculus::Cbn).unwrap().image(limits), Ok(bang("x !y")));
}

#[test]
fn a_derivation_can_be_walked() {
    let [tight, smallest] =
        [System::E, System::U].map(|system| t0().infer(system, Limits::default()).unwrap());
    let root = tight.root();
    assert_eq!((root.counters().unwrap().to_string(), root.is_tight()), ("(2,3,1)".into(), true));
    assert_eq!(
        root.premises().map(|premise| premise.rule()).collect::<Vec<_>>(),
        ["ae_c1", "bg_c"]
    );
    assert_eq!((smallest.root().size(), smallest.nodes().len()), (8, 11));
    let axiom = tight.nodes().find(|node| node.rule() == "ax_c").unwrap();
    assert_eq!((axiom.term(), axiom.context()), (bang("x"), vec![("x", vec![root.ty()])]));
    let [erased, also_erased] =
        [&tight, &smallest].map(|derivation| derivation.nodes().last().unwrap().ty());
    assert_eq!((erased.kind(), erased), (TypeKind::Multiset(Vec::new()), also_erased));
    assert_ne!(root.ty(), smallest.root().ty());
}

#[test]
fn errors_are_values_and_name_no_flag() {
    let mut tight = Limits::default();
    tight.max_size = 10;
    let errors = [
        (Term::parse("x\n  )", Calculus::Bang).err(), ErrorKind::Syntax),
        (Term::parse("!x", Calculus::Cbn).err(), ErrorKind::Syntax),
        (Term::parse("99999999999", Calculus::Cbn).err(), ErrorKind::Limit(Limit::Size)),
        (bang("Ω").normalize().err(), ErrorKind::Loop),
        (bang("der I").infer(System::U, tight).err(), ErrorKind::Clash),
        (t0().infer(System::U, tight).err(), ErrorKind::Limit(Limit::Size)),
        (t0().infer(System::N, tight).err(), ErrorKind::Unsupported),
    ];
    for (error, kind) in &errors {
        let error = error.as_ref().unwrap();
        assert!(error.kind() == *kind && !error.to_string().contains("--"), "{error:?}");
    }
    let place = errors[0].0.as_ref().unwrap().place().unwrap();
    assert_eq!((place.line, place.column), (2, 3));
    tight.max_steps = 2;
    tight.max_size = 1_000;
    assert_eq!(t0().run(Weak, Strategy::Dw, tight).end.outcome, Outcome::Limit(Limit::Steps));
}

#[test]
fn work_is_checked() {
    let mut checker = Checker::default();
    let text = "der(!K) !I !Ω\n→d! K !I !Ω";
    assert!(checker.check(text).unwrap()[0].is_valid);
    checker.requirements.push(Requirement::Normal);
    assert_eq!(checker.check(text).unwrap()[0].faults[0].place.as_ref().unwrap().line, 2);
}

#[test]
fn terms_are_generated() {
    let two: Vec<_> = Term::all(Calculus::Bang, 2).collect();
    assert_eq!(two, ["λx.x", "λx.f", "!f", "der f"].map(bang));
    // What the first release printed for this seed.
    let first = Term::random(Calculus::Cbv, 12, 1).next().unwrap();
    assert_eq!(first.to_string(), r"(λx.f[y\x[y\x]]) (λx.λy.λz.λu.u)");
}
