//! The cases of `tests/cases`, whose answers come from a separate model of the paper.

use serde_json::{Value, json};

use crate::support::{bang, term};

fn replay(calculus: &str, cases: &str, [system, tight_system]: [&str; 2]) {
    let cases: Vec<Value> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let input: String =
        cases.iter().map(|case| format!("{}\n", case["term"].as_str().unwrap())).collect();
    let ask = |command: &str| {
        let lines = bang(&format!("{command} --calculus {calculus} --format json"), &input).lines();
        assert_eq!(lines.len(), cases.len());
        lines
    };
    let (counted, traced, redexes) = (ask("reduce"), ask("reduce --trace"), ask("redexes"));
    let [typed, tight] =
        [system, tight_system].map(|system| ask(&format!("type --system {system}")));
    let images = (calculus != "bang").then(|| ask("translate"));
    for (index, case) in cases.iter().enumerate() {
        let rules: Vec<_> =
            traced[index]["steps"].as_array().unwrap().iter().map(|step| &step["rule"]).collect();
        assert_eq!(json!(rules), case["rules"], "{case}");
        for result in [&counted[index], &traced[index]] {
            assert_eq!(result["outcome"], case["outcome"], "{case}");
            if case["outcome"] != "loop" {
                assert_eq!(term(&result["term"]), term(&case["normal"]), "{case}");
                assert_eq!(
                    ["b", "e", "size"].map(|key| &result[key]),
                    ["b", "e", "size"].map(|key| &case[key]),
                    "{case}"
                );
            }
        }

        let mut ours: Vec<_> = redexes[index]["redexes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|one| (&one["rule"], term(&one["reduct"])))
            .collect();
        for reduct in case["reducts"].as_array().unwrap() {
            let found = ours.iter().position(|one| *one == (&reduct[0], term(&reduct[1])));
            ours.remove(found.unwrap_or_else(|| panic!("{reduct} of {case}")));
        }
        assert_eq!(ours, [], "{case}");

        match case["outcome"].as_str() {
            Some("normal") => assert_eq!(typed[index]["size"], case["derivation_size"], "{case}"),
            _ => assert_eq!(typed[index]["reason"], case["outcome"], "{case}"),
        }
        if let Some(images) = &images {
            assert_eq!(term(&images[index]["term"]), term(&case["image"]), "{case}");
        }
        let s = &case[if tight_system == "E" { "s" } else { "size" }];
        match case["outcome"].as_str() {
            Some("normal") => {
                assert_eq!(tight[index]["counters"], json!([case["b"], case["e"], s]), "{case}")
            }
            _ => assert_eq!(tight[index]["outcome"], "untypable", "{case}"),
        }
    }
    for command in [
        "type",
        "type --system U --format json",
        &format!("type --system {tight_system}"),
        "reduce --trace",
        "reduce --trace --format json --ascii",
    ] {
        let checked = bang(
            "check --format json",
            bang(&format!("{command} --calculus {calculus}"), &input).out,
        );
        assert_eq!(
            (checked.status, checked.lines().len()),
            (0, cases.len()),
            "{command}: {}",
            checked.err
        );
    }
}

#[test]
fn bang_cases() {
    replay("bang", include_str!("../cases/bang.jsonl"), ["U", "E"]);
}

#[test]
fn cbn_cases() {
    replay("cbn", include_str!("../cases/cbn.jsonl"), ["N", "TN"]);
}

#[test]
fn cbv_cases() {
    replay("cbv", include_str!("../cases/cbv.jsonl"), ["V", "TV"]);
}
