use strum::VariantArray;

use super::exercise::{Exercise, Task};
use super::marking::Miss;
use crate::reduce::Counts;
use crate::syntax::{Names, Printer, Scope};
use crate::term::Calculus;
use crate::testing::{parse, show};
use crate::tui::score::{Score, Topic};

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
                    Task::Derivation(..) => exercise.solution(Printer::PLAIN),
                    Task::Inhabit(_) => show(&exercise.term),
                };
                assert!(exercise.mark(&answer, Names::Words).is_ok(), "{answer}");
                assert!(exercise.mark("q", Names::Words).is_err());
            }
        }
    }
}

#[test]
fn a_usual_mistake_is_named() {
    let term = parse(Calculus::Bang, r"(λy.x y)[x\!y]");
    let redex = crate::reduce::Reduction::weak(Calculus::Bang).default_redex(&term).unwrap();
    for (task, answer, mistake) in [
        (Task::Step(redex, parse(Calculus::Bang, "λz.y z")), "λy.y y", "captured"),
        (Task::Counts(Counts::new(0, 1)), "(1,0)", "swapped"),
    ] {
        let exercise = Exercise { term: term.clone(), scope: Scope::new(Calculus::Bang), task };
        assert!(
            matches!(exercise.mark(answer, Names::Words), Err(Miss::Wrong(why)) if why.contains(mistake))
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
        let exercise = Exercise {
            term: parse(Calculus::Bang, text),
            scope: Scope::new(Calculus::Bang),
            task: Task::Clash(None),
        };
        assert!(exercise.solution(Printer::PLAIN).contains(reason), "{text}");
    }
}
