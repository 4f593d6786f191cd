//! Each limit, and terms deep enough to overflow a stack that followed them.

use serde_json::{Value, json};

use crate::support::bang;

/// It never ends, and each round is longer than the last, so that no witness shows it.
const GROWS: &str = "calculus: cbn\nY (λr n.n I (r (Succ n))) 0";
const DEEP: usize = 90_000;

fn tower(height: u32) -> String {
    format!("calculus: cbn\n{height} (λx.x x) (λz.z)")
}

#[test]
fn each_limit_names_its_flag() {
    for (command, flag, value, input) in [
        ("reduce", "--fuel", 1_000, GROWS),
        ("type", "--fuel", 1_000, GROWS),
        ("reduce --trace", "--max-steps", 5, GROWS),
        ("reduce --strategy random", "--max-steps", 5, GROWS),
        ("reduce", "--max-steps", 1, "calculus: bang2016\nI !(I !x)"),
        ("reduce", "--max-size", 1_000, GROWS),
        ("type", "--max-size", 1_000, &tower(12)),
    ] {
        let ran = bang(&format!("{command} {flag} {value} --format json"), input);
        assert_eq!(ran.says(3, &[flag]).json()["outcome"], "limit", "{command} {flag}");
    }
    let graph = bang("graph --max-terms 5 --format json", GROWS).says(3, &["--max-terms"]).json();
    assert_eq!((&graph["complete"], graph["nodes"].as_array().unwrap().len()), (&json!(false), 5));
    bang("check --max-terms 5 --max-steps 5 --fuel 100000", format!("{GROWS} →* y"))
        .says(3, &["raise it with --"]);
}

#[test]
fn too_much_output_nulls_the_long_field_and_keeps_the_counts() {
    let past = |command: &str, input: &str| {
        let ran = bang(&format!("{command} --calculus cbn --max-output 300 --format json"), input);
        ran.says(3, &["--max-output"]).json()
    };
    let reduced = past("reduce --strong", "500 g c");
    assert_eq!(json!([reduced["term"], reduced["b"], reduced["e"]]), json!([null, 2, 2]));
    let typed = past("type --system E", "K I Ω");
    assert_eq!(typed.get("derivation"), Some(&Value::Null));
    assert_eq!(typed["counters"], json!([2, 2, 1]));
    for (command, field) in [
        ("reduce --trace", "steps"),
        ("redexes", "redexes"),
        ("translate", "term"),
        ("graph", "nodes"),
    ] {
        assert_eq!(past(command, "500 g c").get(field), Some(&Value::Null), "{command}");
    }
    for format in ["text", "latex", "dot"] {
        let ran = bang(&format!("type --max-output 300 --format {format}"), tower(4));
        assert!(ran.says(3, &["--max-output"]).out.contains("left out"), "{format}");
    }
}

#[test]
fn counters_are_exact_up_to_128_bits() {
    let steps = 1u128 << 101;
    let ran = bang("reduce --format json", tower(100));
    assert!(ran.clean().out.contains(&format!(r#""b":{steps},"e":{steps}"#)), "{ran:?}");
    let ran = bang("reduce --format json", tower(140));
    assert_eq!(ran.says(3, &["128 bits"]).json()["outcome"], "limit");
}

#[test]
fn the_input_has_limits_too() {
    let nested =
        |open: &str, close: &str| format!("{}x{}", open.repeat(100_001), close.repeat(100_001));
    for (input, limit) in [
        (" ".repeat((64 << 20) + 1), "64 MiB"),
        ("x ".repeat((2 << 20) + 1), "4 MiB"),
        (nested("(", ")"), "100,000"),
        (nested("λx.", ""), "100,000"),
        (nested("!", ""), "100,000"),
    ] {
        assert_eq!(bang("reduce", input).says(3, &[limit]).out, "");
    }
}

const COMMANDS: [&str; 6] = ["reduce", "redexes", "type --summary", "translate", "graph", "check"];

/// Takes a term with no weak redex through every command.
fn survives(normal: &str) {
    for command in COMMANDS {
        let ran = bang(&format!("{command} --calculus cbn --format json"), normal);
        ran.clean().json();
    }
}

#[test]
fn deep_parentheses() {
    survives(&format!("{}x{}", "(".repeat(DEEP), ")".repeat(DEEP)));
    survives(&format!("{}x{}", "f (".repeat(DEEP), ")".repeat(DEEP)));
}

#[test]
fn deep_binders() {
    survives(&format!("{}x", "λx.".repeat(DEEP)));
}

#[test]
fn many_arguments() {
    survives(&format!("f{}", " x".repeat(500_000)));
}

#[test]
fn deep_substitutions() {
    // By value, the substitution of an application is stuck.
    let nested = format!("{}f y{}", r"(g x)[x\".repeat(DEEP), "]".repeat(DEEP));
    let chained = format!("x{}", r"[x\f x]".repeat(DEEP));
    for input in [nested, chained] {
        for command in COMMANDS {
            bang(&format!("{command} --calculus cbv --format json"), &input).clean().json();
        }
    }
}

#[test]
fn a_deep_reduct() {
    for command in &COMMANDS[..5] {
        let ran = bang(&format!("{command} --calculus cbn --format json"), "300000 g c");
        ran.clean().json();
    }
    bang("check", bang("reduce --trace --calculus cbn", "300000 g c").clean().out.as_str())
        .says(3, &["100,000"]);
    bang("check --calculus cbn", "300000 g c →* g (299999 g c)").says(1, &[]);
}

#[test]
fn three_million_open_brackets() {
    for bracket in ["(", "["] {
        for command in COMMANDS {
            let ran = bang(&format!("{command} --calculus cbn"), bracket.repeat(3_000_000));
            assert!(ran.says(3, &["100,000"]).out.is_empty() && ran.err.len() < 1_000);
        }
    }
}
