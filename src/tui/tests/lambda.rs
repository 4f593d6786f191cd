//! λ-terms on their tight systems, and loops that grow.

use super::driver::Driver;

#[test]
fn a_lambda_term_opens_on_its_tight_system() {
    let mut driver = Driver::on("calculus: cbv\n(λx y.x) a b");
    driver.shows("system TV, not the paper's · tight (2,2,0)").shows("b drops from 2 to 1");
    driver.press("space").shows("done (1,0) + left (1,2) = total (2,2)").shows("tight (1,2,0)");
    driver
        .press("u c")
        .shows("tight in system TN, not the paper's")
        .shows("(b,e,s) = (2,2,0)")
        .shows("+d!")
        .shows("(2,3)");
}

#[test]
fn a_loop_that_grows_shows_both_places_and_its_steps() {
    let mut driver = Driver::on("calculus: cbv\nY f");
    driver.shows("No type: it loops").shows("f ((λx.f (x x)) (λx.f (x x)))");
    driver.press("f").shows("Why it loops").hides("one again").press("space").shows("2 of 6 shown");
    driver.press("r").shows("The marked part is that one again");
}

const PLAIN: &str = "calculus: lambda\n(λx.x x) (λy.I y) (I z)";

#[test]
fn each_redex_names_its_strategies_and_space_follows_the_chosen_one() {
    let mut driver = Driver::on(PLAIN);
    driver
        .shows("lambda · normal order")
        .shows("normal head name value")
        .shows("applicative")
        .hides("Derivation")
        .hides("(b,e)");
    driver
        .press("S")
        .enter("applicative")
        .press("space")
        .shows("(λx.x x) (λy.y) (I z)")
        .shows("1 step done");
    let mut driver = driver.resume();
    driver
        .shows("applicative order")
        .press("r")
        .shows("normal form")
        .press("t")
        .shows("cbn or cbv");
    Driver::on("calculus: lambda\nλx.I x")
        .press("S")
        .enter("name")
        .press("space")
        .shows("where call-by-name stops")
        .press("enter")
        .shows("1 step done");
}

#[test]
fn the_strategies_run_side_by_side() {
    let mut driver = Driver::on("calculus: lambda\nK (λx.I x) Ω");
    let screen = driver.press("c").screen();
    for (name, says) in [
        ("normal", "3 steps"),
        ("applicative", "no end"),
        ("head", "3 steps"),
        ("name", "2 steps  weak head"),
        ("value", "no end"),
    ] {
        assert!(
            screen.lines().any(|row| row.contains(&format!(" {name}  ")) && row.contains(says)),
            "{name}\n{screen}"
        );
    }
    driver
        .press("right right right right")
        .shows("call-by-value")
        .press("enter r")
        .shows("never ends");
}

#[test]
fn a_plain_term_is_carried_to_cbn_and_to_its_image() {
    let mut driver = Driver::on("calculus: lambda\n(λx.x x) y");
    driver
        .press("m")
        .enter("cbn")
        .shows("a β-step is two")
        .shows("total (1,1)")
        .press("m")
        .enter("lambda");
    driver.press("m").enter("cbv image").shows("(λx.x !x) !y").shows("total (1,1)");
}
