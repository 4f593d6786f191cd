//! `bang test`, `bang peaks`, and the commands under a calculus from a file.

use serde_json::json;

use crate::support::{Sandbox, term};

const GC: &str = include_str!("../calculi/bang-gc.calculus");

fn with_gc() -> Sandbox {
    let folder = Sandbox::new();
    folder.write("gc.calculus", GC);
    folder
}

#[test]
fn the_status_follows_the_verdict() {
    let folder = Sandbox::new();
    folder.bang("test diamond --up-to 7").clean().prints(0, &["passes", "24,277 terms"]);
    folder.bang("test diamond --calculus need --up-to 6").prints(3, &["vacuous"]);
    folder.bang("test diamond deterministic --up-to 7").prints(1, &["passes", "fails"]);
    folder.bang("test diamond terminating --calculus lambda-eta --up-to 9").prints(1, &["fails"]);
    folder.bang("test dimond").refuses(&["no lemma `dimond`", "diamond"]);
    folder.bang("test diamond --up-to 31").refuses(&["at most 30"]);
    folder.bang("test diamond --free x,2").refuses(&["`2` is no variable"]);
}

#[test]
fn the_general_lemmas_are_reported_and_do_not_affect_the_status() {
    let ran = Sandbox::new().bang("test --calculus fireball --up-to 9 --format json");
    let verdicts: Vec<_> =
        ran.clean().lines().iter().map(|line| json!([line["lemma"], line["verdict"]])).collect();
    assert_eq!(verdicts.len(), 7);
    assert_eq!(
        verdicts[..2],
        [json!(["normal-forms", "passes"]), json!(["deterministic", "fails"])]
    );
}

#[test]
fn a_failure_has_each_letters_term_and_becomes_a_session_that_replays() {
    let folder = Sandbox::new();
    let line = folder.bang("test confluence --calculus bang2016 --format json").json();
    assert_eq!((&line["verdict"], &line["nodes"]), (&json!("fails"), &json!(9)));
    assert_eq!(term(&line["letters"]["t"]), term(&line["example"]));
    assert_ne!(term(&line["letters"]["u"]), term(&line["letters"]["s"]));
    for (calculus, lemma, steps) in [
        ("bang2016", "confluence", 2),
        ("bang", "t ->strong u => t -> u", 1),
        ("lsc", "t ->linear-head u => u is normal", 2),
        ("cbn", "[[t]] -> u => u is normal", 2),
    ] {
        let ran = folder.run(&["test", lemma, "--calculus", calculus, "--format", "session"], "");
        assert!(ran.status == 1 && ran.out.matches("redex = ").count() >= steps, "{ran:?}");
        folder.write("found.toml", ran.out).bang("check found.toml").clean();
    }
}

#[test]
fn an_inherited_lemma_without_its_rule_is_skipped_and_ones_own_is_refused() {
    let folder = Sandbox::new();
    let file = "calculus lazy extends bang\nreduce s!, d! in W\n";
    folder
        .write("lazy.calculus", file)
        .bang("test --calculus lazy.calculus --up-to 4")
        .says(1, &["rules-swap is skipped"]);
    folder.write("lazy.calculus", format!("{file}lemma mine: t →dB u ⇒ t ≠ u\n"));
    folder.bang("test --calculus lazy.calculus").refuses(&["lazy.calculus:3:16", "`dB`"]);
}

#[test]
fn a_copy_of_each_built_in_file_is_read_with_its_images() {
    let folder = Sandbox::new();
    for name in ["bang", "cbn", "cbv", "lsc"] {
        folder.write("copy.calculus", &folder.bang(&format!("calculus {name}")).out);
        let ran = folder.bang("test --calculus copy.calculus --up-to 3");
        assert!(ran.err.is_empty() && ran.out.contains("passes   confluence"), "{name}: {ran:?}");
    }
    folder.bang("test ⟦t⟧≠t --calculus cbv --up-to 3").clean();
}

#[test]
fn the_peaks_that_do_not_close_come_first() {
    let ran = Sandbox::new().bang("peaks --calculus bang2016 --up-to 9 --format json");
    let closes: Vec<_> =
        ran.says(1, &[]).lines().iter().map(|line| line["closes"].as_bool().unwrap()).collect();
    assert!(closes.is_sorted() && closes.contains(&true) && closes.contains(&false), "{closes:?}");
}

#[test]
fn the_commands_take_a_calculus_from_a_file() {
    let folder = with_gc();
    let run = |command: &str, text: &str| {
        let arguments: Vec<_> =
            command.split(' ').chain(["--calculus", "gc.calculus", "-e", text]).collect();
        folder.run(&arguments, "")
    };
    let reduced = run("reduce --format json", r"(\x.y) (f f)").clean().json();
    assert_eq!(
        json!([reduced["term"], reduced["b"], reduced["e"], reduced["size"]]),
        json!(["y", 1, 1, null])
    );
    run("check", r"y[x\f f] ->gc y").clean();
    run("check", r"x[x\f f] ->gc x").prints(1, &["gc"]);
    run("graph", r"y[x\!f]").prints(0, &["2 terms", "2 steps"]);
    run("type --system U --summary", r"y[x\!f]").prints(0, &["system U"]);
    folder.write("bad.calculus", "calculus bad extends bang\nrule gc: t[x\\u] → t\n");
    folder.bang("reduce --calculus bad.calculus -e x").refuses(&["bad.calculus:2", "x ∉ fv(t)"]);
}

#[test]
fn peaks_that_a_limit_hides_are_not_said_to_close() {
    with_gc().bang("peaks --calculus gc.calculus --up-to 8 --fuel 1").says(3, &[]);
}

#[test]
fn a_random_term_has_one_of_the_sizes_even_if_some_have_no_term() {
    let folder = Sandbox::new();
    folder.write(
        "pairs.calculus",
        "calculus pairs\nt, u ::= x | t u\nC ::= □\nrule left: t u → t\nreduce left in C\n",
    );
    let ran = folder.bang("generate --calculus pairs.calculus --size 3..4 --random 20");
    assert_eq!(ran.says(0, &[]).out, "f f\n".repeat(20));
}
