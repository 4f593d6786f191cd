//! Loops that grow, and their witnesses.

use serde_json::json;

use crate::support::{bang, term};

#[test]
fn a_loop_that_grows_is_a_definite_no_whose_witness_reads_back() {
    for (calculus, input) in [
        ("cbv", "Y f"),
        ("cbn", "Y K"),
        ("cbn", "(λx.x x x) (λx.x x x)"),
        ("cbn", "Y (λr n.r (Succ n)) 0"),
        ("bang", "Y !K"),
    ] {
        let ask = |command: &str| bang(&format!("{command} --calculus {calculus}"), input);
        assert_eq!(ask("reduce --format json").says(1, &[]).json()["outcome"], "loop");
        assert_eq!(ask("type --format json").says(1, &[]).json()["reason"], "loop");
        for command in ["reduce --trace", "reduce --format json", "type", "type --format json"] {
            let checked = bang("check", ask(command).out);
            assert!(checked.clean().out.contains("has no normal form"), "{command}: {input}");
        }
    }
}

#[test]
fn a_witness_that_was_changed_is_invalid() {
    let result = bang("reduce --calculus cbv --format json", "Y f").json();
    let part = json!("(λx.f (x x)) (λx.f (x x))");
    assert_eq!(term(&result["witness"]["term"]), term(&part));
    let mut short = result.clone();
    short["witness"]["steps"].as_array_mut().unwrap().pop();
    let mut by_name = result;
    by_name["calculus"] = json!("cbn");
    for changed in [short, by_name] {
        assert_ne!(bang("check", changed.to_string()).status, 0, "{changed}");
    }
    let text = bang("type --calculus cbv", "Y f").out.replace("→sv f (", "→sv g (");
    assert!(bang("check", text).says(1, &[]).out.contains("<stdin>:9:"));
    let textbook = "calculus: cbn\n-- witness: the way to a part that comes back\nW = λx.x x x\nW W\n\
    -- witness: that part\nW W →β W W W";
    bang("check", textbook).clean();
}

#[test]
fn without_a_witness_it_may_run_for_ever() {
    let counts_up = "Y (λr n.n I (r (Succ n))) 0";
    bang("reduce --calculus cbn --fuel 100000", counts_up).says(3, &["may run for ever", "--fuel"]);
}
