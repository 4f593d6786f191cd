//! The counters of the strategies, against the stepper.

use super::*;
use crate::limits::Budget;

#[test]
fn every_strategy_is_counted_as_the_stepper_takes_it() {
    let reduction = Reduction::weak(Calculus::Lambda);
    let programs = [
        "Pred 7",
        "Mult 3 (Plus 1 2)",
        "(λx.x x) (f (I y))",
        "(λx.λy.x x y) (g (λz.I z))",
        "2 2 2 f a",
    ];
    for order in ORDERS {
        let mut compared = 0;
        for term in corpus(Calculus::Lambda, 8, 400)
            .chain(programs.map(|text| parse(Calculus::Lambda, text)))
        {
            let run = Run::new(&term, reduction, &RunPlan::by(order.strategy), &mut small_budget());
            let counted = order.strategy.evaluate(&term, reduction, &mut small_budget());
            if let Some(last) = run.end.normal_form() {
                assert_eq!(
                    (counted.counts, counted.end.normal_form()),
                    (run.counts(), Some(last)),
                    "{} {}",
                    order.name,
                    show(&term)
                );
                compared += usize::from(!run.steps.is_empty());
            }
        }
        assert!(compared > 200, "{}", order.name);
    }
}

#[test]
fn applicative_order_renames_and_shares_as_if_it_did_neither() {
    let reduction = Reduction::weak(Calculus::Lambda);
    let parts = [
        "2",
        "3",
        "Pred",
        "Succ",
        "Plus",
        "Mult",
        "S",
        "K",
        "I",
        "u",
        "v",
        "w",
        "(λt.λp.p t t)",
        "(λx.u x (v x))",
        "(λx.λy.w y x)",
        "(λx.x (λy.x y u))",
        "(5 (λt.λp.p t t) v)",
        "(λx.5 (λt.λp.p t t) (x w))",
    ];
    fn application(rng: &mut fastrand::Rng, parts: &[&str], leaves: usize) -> String {
        if leaves == 1 {
            return parts[rng.usize(..parts.len())].into();
        }
        let left = rng.usize(1..leaves);
        format!("({} {})", application(rng, parts, left), application(rng, parts, leaves - left))
    }
    // Sets of variables are exact only up to 64, so some terms keep more than those in use.
    let many: String = (0..70).map(|number| format!(" z{number}")).collect();
    let (rng, mut compared) = (&mut fastrand::Rng::with_seed(41), 0);
    for round in 0..900 {
        let body = application(rng, &parts, 2 + round % 6);
        let text = match round % 3 {
            0 => format!("λu v w.{body}"),
            1 => format!("λ{many} u v w.(λu.{body}) (λq.q{many})"),
            _ => format!("(λk.λ{many} u v w.k (λq.q{many} {body})) (λf.f I f)"),
        };
        let term = parse(Calculus::Lambda, &text);
        let stepped =
            RunPlan::by(Strategy::Applicative).count(&term, reduction, &mut small_budget());
        if let Some(last) = stepped.end.normal_form().filter(|last| last.nodes() < 20_000) {
            let counted = Strategy::Applicative.evaluate(&term, reduction, &mut budget());
            assert_eq!(counted.counts, stepped.counts, "{text}");
            assert_eq!(counted.end.normal_form().map(show), Some(show(last)), "{text}");
            compared += 1;
        }
    }
    assert!(compared > 600, "{compared}");
}

#[test]
fn applicative_order_counts_the_steps_in_a_shared_part_once_for_each_place() {
    // The numeral takes 2 steps, and each doubling 1. Then `I` fires in each of the 2⁶⁰ leaves.
    let term = parse(Calculus::Lambda, "(λx.60 (λt.λp.p t t) (x a)) I");
    let counted =
        Strategy::Applicative.evaluate(&term, Reduction::weak(Calculus::Lambda), &mut budget());
    assert_eq!(counted.counts, Counts::new(2 + 60 + 1 + (1 << 60), 0));
}

#[test]
fn applicative_order_neither_keeps_nor_visits_more_than_it_needs() {
    let binders: String = (0..70).map(|number| format!(" v{number}")).collect();
    let limits =
        crate::limits::Limits { max_size: 200_000, fuel: 100_000_000, ..Default::default() };
    for text in [
        "(λz.a) ((λf.100 (λt.f t t c) a) (λp q r.10000 r b))".into(),
        "(λz.a) ((λx.40 (λt.c (λp.t) (λq.t)) x) b)".into(),
        format!("(λz.a) (λ{binders}.10000 (λt.t (λx y k.k x v69)) (λk.k (10000 v69 v69) v69))"),
    ] {
        let (term, budget) = (parse(Calculus::Lambda, &text), &mut Budget::new(limits));
        let end =
            Strategy::Applicative.evaluate(&term, Reduction::weak(Calculus::Lambda), budget).end;
        assert_eq!(end.normal_form().map(show).as_deref(), Some("a"), "{text}");
    }
}

#[test]
fn a_witness_is_given_under_just_the_strategies_that_it_holds_for() {
    let grows = "((λx.x x x) (λx.x x x))";
    for (text, strategies) in [
        (grows.to_owned(), "normal applicative head name value"),
        ("Y f".into(), "normal applicative value"),
        (format!("λy.{grows}"), "normal applicative head"),
        (format!("f (λy.{grows})"), "normal applicative"),
        // It has a normal form, so no witness can say why the other two never stop.
        (format!("K I {grows}"), ""),
    ] {
        let (term, reduction) = (parse(Calculus::Lambda, &text), Reduction::weak(Calculus::Lambda));
        let has_one = |order: &&Order| {
            order
                .strategy
                .evaluate(&term, reduction, &mut budget().aside(3_000_000))
                .end
                .witness()
                .is_some()
        };
        let found: Vec<_> = ORDERS.iter().filter(has_one).map(|order| order.name).collect();
        assert_eq!(found.join(" "), strategies, "{text}");
    }
}

#[test]
fn a_run_needs_room_only_for_its_current_term() {
    let limits = crate::limits::Limits { max_size: 30_000, ..Default::default() };
    for (calculus, strategy) in [
        (Calculus::Lambda, Strategy::Applicative),
        (Calculus::Lambda, Strategy::Random { seed: 1 }),
        (calculus_of_the_cases("plotkin"), Strategy::Dw),
    ] {
        let (term, budget) = (parse(calculus, "Pred 400 I I"), &mut Budget::new(limits));
        let end = strategy.evaluate(&term, Reduction::weak(calculus), budget).end;
        assert_eq!(end.normal_form(), Some(&parse(calculus, "I")), "{calculus} {strategy:?}");
    }
}
