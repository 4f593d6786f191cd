use strum::VariantArray;

use super::{mark, marked};
use crate::exercise::tasks::{Count, FindClash, Step};
use crate::exercise::{Exercise, Mark, Problem, Score, Shown, Topic};
use crate::reduce::{Counts, Reduction};
use crate::syntax::{Output, Printer, Scope};
use crate::term::Calculus;
use crate::testing::{budget, parse, run_to_normal_form, show};

#[test]
fn each_level_of_each_topic_has_several_questions_whose_answers_are_accepted() {
    let rng = &mut fastrand::Rng::with_seed(13);
    for &topic in Topic::VARIANTS {
        for (&calculus, level) in
            Calculus::ALL.iter().flat_map(|one| (1..=Score::LEVELS).map(move |level| (one, level)))
        {
            let exercises: Vec<_> =
                (0..12).map(|_| Exercise::drawn(topic, level, calculus, rng)).collect();
            assert!(
                exercises.iter().any(|other| other.problem.written != exercises[0].problem.written)
            );
            for exercise in exercises {
                let solution = exercise.task.solution(&exercise.problem);
                let answer =
                    Output::whole(1 << 20, |output| solution.write(Printer::PLAIN, output))
                        .unwrap();
                assert_eq!(
                    mark(&exercise, &answer),
                    Mark::Right,
                    "{}\n{answer}",
                    exercise.problem.written
                );
                // No question has a free `q`, and it is no rule and no count.
                let expected = if matches!(topic, Topic::Redexes | Topic::Counts) {
                    Mark::Unreadable
                } else {
                    Mark::Wrong
                };
                assert_eq!(mark(&exercise, "q"), expected, "{topic}");
            }
        }
    }
}

/// The answers come from the stepper, which shares nothing with the machine that sets the counts.
#[test]
fn an_answer_that_is_worked_out_apart_is_right_and_its_neighbour_is_wrong() {
    let rng = &mut fastrand::Rng::with_seed(7);
    for topic in [Topic::Redexes, Topic::Step, Topic::Counts] {
        for level in (1..=Score::LEVELS).cycle().take(30) {
            let exercise = Exercise::drawn(topic, level, Calculus::ALL[rng.usize(..3)], rng);
            let Problem { term, reduction, .. } = &exercise.problem;
            let [right, wrong] = match (topic, exercise.task.shown()) {
                (_, Shown::Redex(redex)) => {
                    [show(&redex.fire(term, &mut budget()).unwrap()), show(term)]
                }
                (Topic::Redexes, _) => {
                    let rules: String =
                        reduction.redexes(term).map(|one| format!("{} ", one.rule)).collect();
                    [rules.clone(), rules + "dB"]
                }
                _ => {
                    let Counts { b, e } = run_to_normal_form(term, *reduction).unwrap().counts();
                    [format!("({b},{e})"), format!("({b},{})", e + 1)]
                }
            };
            assert_eq!(
                [mark(&exercise, &right), mark(&exercise, &wrong)],
                [Mark::Right, Mark::Wrong],
                "{}: {right}",
                show(term)
            );
        }
    }
}

#[test]
fn a_usual_mistake_is_named() {
    let problem = in_bang(r"(λy.x y)[x\!y]");
    let redex = Reduction::weak(Calculus::Bang).default_redex(&problem.term).unwrap();
    let step = Step { redex, reduct: parse(Calculus::Bang, "λz.y z") };
    for (exercise, answer, mistake) in [
        (Exercise::new(problem.clone(), step), "λy.y y", "captured"),
        (Exercise::new(problem, Count(Counts::new(0, 1))), "(1,0)", "swapped"),
    ] {
        assert!(marked(&exercise, answer).outcome.reason().contains(mistake));
    }
}

#[test]
fn a_term_without_a_clash_gets_the_true_reason() {
    for (text, reason) in [
        ("I", "no bang is applied"),
        ("f !a", "no bang is applied"),
        ("f !(der I)", "under a bang"),
    ] {
        assert!(
            Exercise::new(in_bang(text), FindClash(None))
                .explained(Printer::PLAIN)
                .contains(reason),
            "{text}"
        );
    }
}

fn in_bang(text: &str) -> Problem {
    Problem::drawn(&parse(Calculus::Bang, text), Scope::new(Calculus::Bang), Default::default())
}
