//! `bang sheet` and `bang mark`

use serde_json::{Value, json};

use crate::support::{Sandbox, bang};

const FORMAT_1: &str = include_str!("../sheets/format-1.toml");

fn with_sheet(sheet: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.toml", sheet);
    sandbox
}

fn marked(sandbox: &Sandbox, hand_in: &str) -> Value {
    sandbox.run(&["mark", "sheet.toml", "-", "--format", "json"], hand_in).json()
}

#[test]
fn the_printed_solutions_get_full_marks_and_the_questions_get_none() {
    for sheet in [FORMAT_1, include_str!("../../samples/first-sheet.toml")] {
        let sandbox = with_sheet(sheet);
        for (flags, mark) in [("", "right"), ("--ascii", "right"), ("--questions", "missing")] {
            let page = sandbox.bang(&format!("sheet sheet.toml {flags}"));
            assert!(!page.clean().out.contains("_wcf"));
            assert_eq!(marked(&sandbox, &page.out)["marks"], json!(vec![mark; 6]), "{}", page.out);
        }
    }
}

#[test]
fn one_answer_costs_that_answer_only() {
    // The paper counts (2,3) for this term, and both inhabitants are worked out by hand.
    let hand_in = "Name: Ada\n\n## Exercise 2\n```\nb = 2, e = 3\n```\n(3) ((( what?\n\
                   5) \\f.\\x.f !x\nExercise 6: (λx.x y) !z\n";
    let line = marked(&with_sheet(FORMAT_1), hand_in);
    assert_eq!(
        line["marks"],
        json!(["missing", "right", "unreadable", "missing", "right", "wrong"])
    );
    let faulty: Vec<_> =
        line["errors"].as_array().unwrap().iter().map(|e| &e["exercise"]).collect();
    assert_eq!(faulty, [3, 6]);
    let twice = marked(&with_sheet(FORMAT_1), "2. (2,3)\n2. (3,2)\n5. λx.x\n6. (λx.x !y) !z");
    assert_eq!(
        twice["marks"],
        json!(["missing", "unreadable", "missing", "missing", "right", "right"])
    );
}

#[test]
fn a_hand_in_cannot_change_the_question() {
    let sandbox = with_sheet("sheet = 1\n[[exercise]]\ntask = 'reduce'\nquestion = 'I !y'");
    assert_eq!(marked(&sandbox, "1.\nI !y\n→ x[x\\!y]\n→ y")["marks"][0], "right");
    for answer in ["y", "I !y", "I !z\n→ x[x\\!z]\n→ z", "I = λx.y\nI !y\n→ y[x\\!y]\n→ y"]
    {
        assert_ne!(marked(&sandbox, &format!("1.\n{answer}"))["marks"][0], "right", "{answer}");
    }
}

/// Each kind of damage breaks a rule, or leaves the question, wherever it strikes.
#[test]
fn no_damaged_solution_is_right() {
    let rng = &mut fastrand::Rng::with_seed(22);
    let sandbox = with_sheet(FORMAT_1);
    let page = sandbox.bang("sheet sheet.toml").out;
    let (mut damaged, mut names) = (Vec::new(), vec!["mark".to_owned(), "sheet.toml".into()]);
    for (place, section) in page.split("\nExercise ").skip(1).enumerate() {
        let is_answer = |line: &&str| !line.is_empty() && !line.starts_with("--");
        for round in 0..20 {
            let mut lines: Vec<_> =
                section.lines().skip(1).filter(is_answer).map(str::to_owned).collect();
            let line = rng.usize(..lines.len());
            let letters = lines[line].match_indices(['x', 'y', 'z', '2', '3']);
            let letter = rng.choice(letters.map(|(at, _)| at).collect::<Vec<_>>());
            match letter.filter(|&at| !lines[line][..at].ends_with('λ')) {
                // Every `q` is free, and no question has one.
                Some(at) if round % 2 == 0 => {
                    let other = if lines[line][at..].starts_with(['2', '3']) { "7" } else { "q" };
                    lines[line].replace_range(at..=at, other);
                }
                _ if lines.len() > 1 => drop(lines.pop()),
                _ => lines[0] = format!("q ({})", lines[0]),
            }
            let name = format!("{place}-{round}.txt");
            sandbox.write(&name, format!("Exercise {}\n{}", place + 1, lines.join("\n")));
            names.push(name);
            damaged.push((place, lines));
        }
    }
    let marks = sandbox.bang(&format!("{} --format json", names.join(" "))).lines();
    assert_eq!(marks.len(), 6 * 20);
    for ((place, lines), marked) in damaged.iter().zip(marks) {
        let mark = marked["marks"][place].as_str().unwrap();
        assert!(["wrong", "unreadable"].contains(&mark), "{mark}:\n{}", lines.join("\n"));
    }
}

#[test]
fn the_grid_has_a_row_for_each_file_and_no_formula() {
    let sandbox = with_sheet("sheet = 1\n[[exercise]]\ntask = 'count'\nquestion = 'I !y'");
    sandbox.write("=a,b.txt", "1. (1,1)").write("b.txt", "1. (1,0)");
    let ran = sandbox.bang("mark sheet.toml =a,b.txt b.txt gone.txt --format csv");
    assert_eq!(
        ran.says(1, &[]).out,
        "file,1,right\r\n\"'=a,b.txt\",right,1\r\nb.txt,wrong,0\r\ngone.txt,unreadable,0\r\n"
    );
    sandbox.bang("mark sheet.toml =a,b.txt").clean();
}

#[test]
fn a_sheet_with_an_exercise_that_has_no_solution_is_refused() {
    for (task, question) in [
        ("reduce", "Ω"),
        ("count", "Ω"),
        ("type", "der(λx.x)"),
        ("derive", "⊢ I : a"),
        ("inhabit", "⊢ ? : a"),
        ("translate", "!x"),
    ] {
        let sheet = format!("{FORMAT_1}[[exercise]]\ntask = '{task}'\nquestion = '{question}'");
        bang("sheet", sheet).refuses(&["exercise 7"]);
    }
    bang("sheet", FORMAT_1.replace("sheet = 1", "sheet = 2")).refuses(&["format 2"]);
    bang("sheet", FORMAT_1.replace("strong", "strog")).refuses(&["strog"]);
}
