use strum::VariantArray;

use super::{Exercise, Miss, Task};
use crate::exercise::{Score, Topic};
use crate::reduce::{Counts, Reduction};
use crate::syntax::{Names, Printer, Scope};
use crate::term::Calculus;
use crate::testing::{budget, parse, run_to_normal_form, show};

#[test]
fn each_level_of_each_topic_has_several_questions_whose_answers_are_accepted() {
    let rng = &mut fastrand::Rng::with_seed(13);
    for (&topic, &calculus) in Topic::VARIANTS
        .iter()
        .flat_map(|topic| Calculus::ALL.iter().map(move |calculus| (topic, calculus)))
    {
        for level in 1..=Score::LEVELS {
            let exercises: Vec<_> =
                (0..12).map(|_| Exercise::new(topic, level, calculus, rng)).collect();
            assert!(
                exercises.iter().any(|other| other.term != exercises[0].term),
                "{topic} {level}"
            );
            for exercise in exercises {
                let answer = match &exercise.task {
                    Task::Redexes(rules) => {
                        rules.iter().rev().map(|rule| format!("{rule} ")).collect()
                    }
                    Task::Step(_, term) | Task::Translate(term) | Task::Clash(Some(term)) => {
                        show(term)
                    }
                    Task::Counts(counts) => counts.to_string(),
                    Task::Clash(None) => "none".into(),
                    Task::Reduce(..) | Task::Type(..) | Task::Derive(..) => {
                        unreachable!("practice draws none")
                    }
                    Task::FillIn(..) => exercise.solution(Printer::PLAIN),
                    Task::Inhabit(_) => show(&exercise.term),
                };
                assert!(exercise.mark(&answer, Names::Words).is_ok(), "{answer}");
                assert!(exercise.mark("q", Names::Words).is_err());
            }
        }
    }
}

/// The answers come from the stepper, which shares nothing with the machine that sets the counts.
#[test]
fn an_answer_that_is_worked_out_apart_is_right_and_its_neighbour_is_wrong() {
    let rng = &mut fastrand::Rng::with_seed(7);
    let mut marked = 0;
    for &topic in Topic::VARIANTS {
        for level in (1..=Score::LEVELS).cycle().take(30) {
            let exercise = Exercise::new(topic, level, Calculus::ALL[rng.usize(..3)], rng);
            let term = &exercise.term;
            let reduction = Reduction::weak(exercise.scope.calculus());
            let [right, wrong] = match &exercise.task {
                Task::Redexes(_) => {
                    let rules: String =
                        reduction.redexes(term).map(|one| format!("{} ", one.rule)).collect();
                    [rules.clone(), rules + "dB"]
                }
                Task::Step(redex, _) => {
                    [show(&redex.fire(term, &mut budget()).unwrap()), show(term)]
                }
                Task::Counts(_) => {
                    let Counts { b, e } = run_to_normal_form(term, reduction).unwrap().counts();
                    [format!("({b},{e})"), format!("({b},{})", e + 1)]
                }
                _ => continue,
            };
            assert!(exercise.mark(&right, Names::Words).is_ok(), "{}: {right}", show(term));
            assert!(exercise.mark(&wrong, Names::Words).is_err(), "{}: {wrong}", show(term));
            marked += 1;
        }
    }
    assert_eq!(marked, 90);
}

#[test]
fn a_usual_mistake_is_named() {
    let term = parse(Calculus::Bang, r"(λy.x y)[x\!y]");
    let redex = Reduction::weak(Calculus::Bang).default_redex(&term).unwrap();
    for (task, answer, mistake) in [
        (Task::Step(redex, parse(Calculus::Bang, "λz.y z")), "λy.y y", "captured"),
        (Task::Counts(Counts::new(0, 1)), "(1,0)", "swapped"),
    ] {
        let exercise = in_bang(term.clone(), task);
        assert!(
            matches!(exercise.mark(answer, Names::Words), Err(Miss::Wrong(why)) if why[0].1.contains(mistake))
        );
    }
}

#[test]
fn a_term_without_a_clash_gets_the_true_reason() {
    for (text, reason) in [
        ("I", "no bang is applied"),
        ("f !a", "no bang is applied"),
        ("f !(der I)", "under a bang"),
    ] {
        let exercise = in_bang(parse(Calculus::Bang, text), Task::Clash(None));
        assert!(exercise.solution(Printer::PLAIN).contains(reason), "{text}");
    }
}

fn in_bang(term: crate::term::Term, task: Task) -> Exercise {
    let reduction = Reduction::weak(Calculus::Bang);
    Exercise {
        term,
        scope: Scope::new(Calculus::Bang),
        reduction,
        limits: Default::default(),
        task,
    }
}
