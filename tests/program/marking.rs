//! `check` on hand-ins: against their question, and many at a time.

use serde_json::json;

use crate::support::{Sandbox, bang};

const AXIOM: &str = "ax_c (0,0,0) x : [n] |- x : n";
const SEQUENCE: &str = "I !y\n→dB z[z\\!y]\n→s! y";

fn status(flags: &[&str], work: &str) -> i32 {
    Sandbox::new().run(&[&["check", "-"], flags].concat(), work).status
}

#[test]
fn every_verdict_names_its_conclusion() {
    assert!(bang("check", AXIOM).clean().out.ends_with("it is tight · x : [n] ⊢ x : n\n"));
    assert!(bang("check", SEQUENCE).clean().out.ends_with("of 2 steps · I !y →* y\n"));
    assert_eq!(bang("check --format json", SEQUENCE).json()["conclusion"], "(λz.z) !y →* y");
}

#[test]
fn work_is_marked_against_its_question() {
    for (flags, work, expected) in [
        (&["--term", "(λa.a) !y"][..], SEQUENCE, 0),
        (&["--term", "I !z"], SEQUENCE, 1),
        (&["--term", "x"], AXIOM, 0),
        (&["--term", "der(!K) !I !Ω"], AXIOM, 1),
        (&["--term", "K !I !Ω"], "I →* I", 1),
        (&["--term", "K !y"], "K = I\nK !y →* y", 1),
        (
            &["--term", "I y", "--calculus", "cbv"],
            r#"{"input":"(λz.z) y","calculus":"cbn","term":"y"}"#,
            1,
        ),
        (&["--term", "(λx."], AXIOM, 2),
        (&["--judgement", "x : [n] ⊢ x : n"], AXIOM, 0),
        (&["--judgement", "x : [a] ⊢ x : a"], AXIOM, 1),
        (&["--judgement", "x : [n] ⊢ x : a"], AXIOM, 1),
        (&["--judgement", "x : [n] ⊢(1,0,0) x : n"], AXIOM, 1),
        (&["--judgement", "x : [n] ⊢ x : n"], SEQUENCE, 1),
        (&["--judgement", "⊢ λa.a : [σ] → σ"], "abs ⊢ λx.x : [σ] → σ\n ax x : [σ] ⊢ x : σ", 0),
        (&["--judgement", "x : n"], AXIOM, 2),
        (&["--require", "tight"], AXIOM, 0),
        (&["--require", "tight"], "ax_c x : [[n]] ⊢ x : [n]", 1),
        (&["--require", "tight"], "ax x : [n] ⊢ x : n", 1),
        (&["--require", "tight"], SEQUENCE, 1),
        (&["--require", "normal", "--require", "single-steps"], SEQUENCE, 0),
        (&["--require", "normal", "--require", "tight"], &format!("{SEQUENCE}\n{AXIOM}"), 0),
        (&["--require", "normal"], "I !y → z[z\\!y]", 1),
        (&["--require", "normal"], AXIOM, 1),
        (&["--require", "single-steps"], "I !y →* y", 1),
        (&["--require", "single-steps"], "I !y →β y", 0),
    ] {
        assert_eq!(status(flags, work), expected, "{flags:?} {work}");
    }
    let of_image = bang("type --calculus cbn --system E", "I y").out;
    assert_eq!(status(&["--calculus", "cbn", "--term", "I y"], &of_image), 0);
}

#[test]
fn a_hand_in_cannot_rename_its_answer() {
    let ran =
        bang("check --calculus cbn --require normal", "False = λx y.x\nAnd True True →* False");
    assert!(ran.out.ends_with("→* λx.λy.x\n"), "{ran:?}");
}

#[test]
fn each_of_several_files_gets_a_mark() {
    let sandbox = Sandbox::new();
    sandbox.write("ada", SEQUENCE).write("bo", "I !y → z").write("cy", "(");
    let ran = sandbox.bang("check ada cy bo absent");
    let marks: Vec<_> =
        ran.says(2, &[]).out.lines().filter(|line| line.starts_with("==")).collect();
    assert_eq!(
        marks,
        ["== ada: valid", "== cy: unreadable", "== bo: invalid", "== absent: unreadable"]
    );
    let lines = sandbox.bang("check --format json ada cy bo").lines();
    let marks: Vec<_> = lines.iter().map(|line| json!([line["file"], line["valid"]])).collect();
    assert_eq!(json!(marks), json!([["ada", true], ["cy", false], ["bo", false]]));
    sandbox.bang("check ada bo").says(1, &[]);
}

#[test]
fn our_traces_of_no_steps_read_back() {
    for command in ["reduce --trace", "reduce --trace --max-steps 0", "type"] {
        bang("check", bang(command, "x\n(!x) y\nλx.x\nder !x").out).says(0, &[]);
    }
}

#[test]
fn a_json_context_names_each_variable_once() {
    let line =
        r#"{"derivation":[{"rule":"ax","context":{"x":"[b]","x":"[a]"},"term":"x","type":"a"}]}"#;
    bang("check", line).refuses(&["`x` stands twice"]);
}
