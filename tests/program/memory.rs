//! The limits hold for the whole process. Each test runs it with a bound on its address space.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::pseudo_terminal::{Terminal, command};
use crate::support::{PROGRAM, Sandbox};

const BOUNDED: &str = r#"ulimit -v "$0"; exec "$@""#;

fn within(kilobytes: u32, home: &Sandbox, arguments: &[&str]) -> (Option<i32>, String) {
    let mut shell = Command::new("sh");
    shell.args(["-c", BOUNDED, &kilobytes.to_string(), PROGRAM]).args(arguments);
    let output = shell.current_dir(home.path("")).env("BANG_HOME", home.path("")).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

/// One line takes about a tenth of the bound, and the file has twenty.
#[test]
fn a_files_claims_and_judgements_are_held_one_at_a_time() {
    let home = Sandbox::new();
    let judgement = "x : [2000000*a] |- x : a\n";
    let node =
        r#"{"derivation":[{"rule":"ax","context":{"x":"[2000000*a]"},"term":"x","type":"a"}]}"#;
    home.write("good", "I !y →* y").write("judgements", judgement.repeat(20));
    home.write("text", format!("ax {judgement}").repeat(20))
        .write("json", format!("{node}\n").repeat(20));
    let (status, out) = within(250_000, &home, &["check", "good", "text", "json", "good"]);
    let marks: Vec<_> = out.lines().filter(|line| line.starts_with("==")).collect();
    assert_eq!(
        (status, marks),
        (Some(1), vec!["== good: valid", "== text: invalid", "== json: invalid", "== good: valid"])
    );
    let (status, out) = within(250_000, &home, &["derive", "--summary", "judgements"]);
    assert_eq!((status, out.matches("underivable").count()), (Some(1), 20));
}

#[test]
fn a_mark_is_printed_before_the_next_file_is_read() {
    let home = Sandbox::new();
    let mut check = Command::new(PROGRAM);
    check
        .arg("check")
        .arg(home.write("good", "I !y →* y").path("good"))
        .arg("-")
        .env("BANG_HOME", home.path(""));
    let mut child = check.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next();
    assert!(first.unwrap().unwrap().ends_with("good: valid"));
    child.wait().unwrap();
}

#[test]
fn a_large_numeral_is_found_in_little_memory() {
    let question = "|- ? : [1500*([a] -> a)] -> [a] -> a";
    for calculus in ["bang", "cbn"] {
        let (status, out) =
            within(200_000, &Sandbox::new(), &["inhabit", "--calculus", calculus, "-e", question]);
        assert_eq!((status, out.lines().next().unwrap().matches("x ").count()), (Some(0), 1_500));
    }
}

#[test]
fn a_basis_that_is_too_large_to_find_still_gives_terms() {
    for uses in [16, 24] {
        let context: String = (0..uses).map(|index| format!("f{index} : [[a] -> a], ")).collect();
        let ran = crate::support::bang(
            "inhabit --fuel 50000000 --max-terms 20",
            format!("{context}x : [a] |- ? : a"),
        );
        let terms: Vec<_> =
            ran.says(3, &["--fuel"]).out.lines().filter(|line| !line.starts_with("--")).collect();
        assert!(!terms.is_empty() && !ran.out.contains("smallest"), "{}", ran.out);
        let judgements: String =
            terms.iter().map(|term| format!("{context}x : [a] |- {term} : a\n")).collect();
        crate::support::bang("derive --summary", judgements).clean();
    }
}

#[test]
fn a_closed_graph_gives_its_memory_back() {
    let home = Sandbox::new();
    let arguments =
        ["-c", BOUNDED, "3000000", PROGRAM, "--calculus", "cbn", "-e", "(λx.x x x) (λx.x x x)"];
    let mut terminal =
        Terminal::start(command(Path::new("sh"), &home.path(""), &arguments), (80, 24));
    terminal.expect("Redexes");
    for _ in 0..2 {
        terminal.send("g").expect("Graph ·").send("\x1b[F\r").expect("Redexes");
    }
    assert!(terminal.send("q").finish().success());
}
