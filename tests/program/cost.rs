//! `bang cost`

use serde_json::{Map, Value, json};

use crate::programs::cases;
use crate::support::bang;

const FACT: &str = "calculus: cbn\nrec Fact = λn.IsZero n 1 (Mult n (Fact (Pred n)))\n";

fn shares(line: &Value) -> Value {
    let share =
        |paid: &Value| (paid["name"].as_str().unwrap().to_owned(), json!([paid["b"], paid["e"]]));
    line["cost"].as_array().unwrap().iter().map(share).collect::<Map<_, _>>().into()
}

#[test]
fn the_reference_models_shares() {
    for (case, file, flags) in cases() {
        let line = bang(&format!("cost --format json {flags}"), &file).json();
        assert_eq!(
            [&line["b"], &line["e"], &shares(&line)],
            [&case["b"], &case["e"], &case["cost"]],
            "{file}"
        );
        assert_eq!(line["written"], case["term"]);
    }
}

#[test]
fn an_alias_owns_nothing() {
    let line =
        bang("cost --format json", "calculus: cbn\nTwo = 2\nD = Delta\nAlso = Two\nD Also a b")
            .json();
    assert_eq!(shares(&line).as_object().unwrap().keys().collect::<Vec<_>>(), ["2", "Δ"]);
}

/// Each of the 100 levels doubles the calls of `Dup`, and `I` is applied between each two leaves.
#[test]
fn a_tower_is_shared_out_without_its_steps() {
    let out = bang("cost --format csv --fuel 100000", "calculus: cbn\nDup = λx.x x\n100 Dup I").out;
    let calls = (1_u128 << 100) - 1;
    let rows = [format!("Dup,{calls},{calls}"), format!("I,{calls},{calls}"), "100,2,2".into()];
    let rows: String = rows.iter().map(|row| format!("100 Dup I,,cbn,{row}\r\n")).collect();
    assert_eq!(out, format!("term,for,calculus,definition,b,e\r\n{rows}"));
}

#[test]
fn one_run_that_fails_does_not_spoil_the_others() {
    let ran = bang("cost --compare --for n=2..3 --format json", format!("{FACT}Fact n"));
    let lines = ran.says(1, &[]).lines();
    let found: Vec<_> = lines
        .iter()
        .map(|line| format!("{} {} {}", line["calculus"], line["for"], line["outcome"]))
        .collect();
    assert_eq!(found.join(" ").replace('"', ""), "cbn 2 normal cbn 3 normal cbv 2 loop cbv 3 loop");
    assert_eq!(
        [&lines[1]["b"], &lines[1]["calls"]["Fact"], &lines[3]["cost"]],
        [&json!(125), &json!(4), &json!([])]
    );
    let ran = bang("cost --strong --for n=1..7 --fuel 20000", format!("{FACT}Fact n"));
    assert!(ran.says(3, &["--fuel"]).out.contains("stopped at a limit") && ran.out.contains('×'));
}

#[test]
fn a_clash_keeps_its_shares_and_a_wrong_request_is_refused() {
    let ran = bang("cost --format json", "(λx.x) !!y z");
    assert_eq!((ran.status, shares(&ran.json())), (1, json!({"": [1, 1]})));
    bang("cost --for m=1..2", "I !n").refuses(&["free `m`"]);
    bang("cost --for n=1..", "I !n").refuses(&["with an end"]);
    bang("cost --for n=99999999999", "I !n").refuses(&["too large"]);
    bang("cost --compare", "I !n").refuses(&["`!`"]);
    bang("cost --calculus bang2016", "I !n").refuses(&["no cost"]);
    assert!(bang("cost --format csv", "I\n  !n").out.contains("\"I\n  !n\",,bang,I,1,1"));
}

#[test]
fn a_numeral_that_fits_only_one_of_the_compared_calculi_is_refused() {
    bang("cost --compare=cbn,bang --for n=400 --max-size 1000", "n I z").refuses(&["--max-size"]);
}

#[test]
fn the_name_of_a_calculus_stays_text_in_a_plot() {
    let (folder, file) = (crate::support::Sandbox::new(), "calculus my_calc extends plotkin\n");
    folder.write("my.calculus", file).write("input", "n I z");
    let plotted =
        folder.bang("cost input --calculus my.calculus --for n=1..3 --format latex --standalone");
    assert!(
        plotted.out.contains("\\addlegendentry{my") && !plotted.out.contains("my_calc}"),
        "{}",
        plotted.out
    );
}
