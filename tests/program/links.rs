//! `bang link`, and the links that it writes.

use crate::support::Sandbox;
use crate::terminal::start_with;

const PAGE: &str = "https://example.org/bang.html";

#[test]
fn a_link_starts_with_the_page_and_holds_only_safe_signs() {
    let sandbox = Sandbox::new();
    sandbox.write("k.lam", "-- <script> & \"quotes\"\nK a b");
    let link = sandbox.bang(&format!("link k.lam --to {PAGE}#old")).clean().out.clone();
    let data = link.trim().strip_prefix(&format!("{PAGE}#link1=")).unwrap();
    assert!(data.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)), "{data}");
    assert_eq!(
        sandbox.bang(&format!("link tight --to {PAGE}")).clean().out,
        format!("{PAGE}#sample=tight\n")
    );
    start_with(&sandbox, &[link.trim()], &[]).expect("k · cbn").expect("K a b");
}

#[test]
fn what_would_not_open_gets_no_link() {
    let sandbox = Sandbox::new();
    sandbox
        .write("bad.bang", "(λx.x")
        .write("sheet.toml", "sheet = 2\n[[exercise]]\ntask = 'guess'");
    let rng = &mut fastrand::Rng::with_seed(1);
    let noise: String = std::iter::repeat_with(|| rng.alphanumeric()).take(1_200_000).collect();
    sandbox.write("long.bang", format!("-- {noise}\nx"));
    for (input, cause) in [
        ("bad.bang", "bad.bang:1"),
        ("sheet.toml", "guess"),
        ("long.bang", "1,000,000 characters"),
        ("gone.bang", "no such file"),
        ("-e x --load bad.bang", "--load"),
    ] {
        assert_eq!(sandbox.bang(&format!("link {input} --to {PAGE}")).says(2, &[cause]).out, "");
    }
}

#[test]
fn the_help_lists_no_flag_that_its_command_refuses() {
    let sandbox = Sandbox::new();
    for command in ["sheet first-sheet", "mark first-sheet -"] {
        let help = sandbox.bang(&format!("{command} --help")).out.clone();
        assert!(
            help.contains("--letters") && !help.contains("--load") && !help.contains("--calculus")
        );
        sandbox.bang(&format!("{command} --calculus cbn")).says(2, &["its own calculi"]);
    }
}
