//! The screen stays readable on terms larger than t0, and says what it shows.

use insta::assert_snapshot;

use super::driver::Driver;

#[test]
fn a_latex_export_has_the_screens_counts_and_names() {
    let mut driver = Driver::on("Mult !2 !3 !I !y");

    driver.press("tab tab x enter").enter("no-macros file").enter("mult.tex");
    let exported = driver.host.text("mult.tex");
    assert!(exported.contains(r"6{\times}{\sigma}") && !exported.contains("providecommand"));
    assert_eq!(exported.matches(r"\bangLine{{\sigma} = ").count(), 1);
}

const MULT: &str = "Mult !2 !3 !I !y";

#[test]
fn a_proof_tree_fills_its_room() {
    let screen = Driver::on(MULT).sized(200, 50).press("v z").screen();
    assert!(screen.matches('⊢').count() >= 30, "{screen}");
    assert_snapshot!("mult_proof_tree", screen);

    let screen = Driver::t0().press("tab tab end v z").screen();
    assert_eq!(screen.matches('⊢').count(), 11, "{screen}");
    assert_snapshot!("t0_proof_tree", screen);
}

#[test]
fn no_row_of_mults_outline_is_cut() {
    let mut driver = Driver::on(MULT).sized(120, 40);
    assert_snapshot!("mult_outline", driver.screen());
    driver.hides("…").shows("[6×σ]").shows("σ = [n] → n").press("tab tab end").hides("…");
    driver.press("home").shows("y : [n] ⊢ Mult").press("C").hides("y : [n] ⊢ Mult");
}

#[test]
fn graphs_are_whole_or_seen_from_one_term() {
    assert_snapshot!(
        "example_2_9",
        Driver::sample("example-2-9").sized(70, 20).press("g").screen()
    );
    let mut driver = Driver::on("Plus !2 !(Mult !2 !3) !f !y");
    assert_snapshot!("large_graph", driver.press("g down down down down down down").screen());
}

#[test]
fn a_step_explains_itself_under_its_own_row() {
    assert_snapshot!("two_redexes", Driver::t0().press("space space").screen());
    Driver::on(r"(x !x)[x\!y]").shows("copies u twice");
    Driver::on(r"z[x\!y]").shows("erases u");
    Driver::on(r"(λy.x y)[x\!y]").shows("renames y to y1");
}

#[test]
fn n_moves_between_matches_until_the_search_ends() {
    let mut driver = Driver::t0();
    driver.press("/").enter("bg_c").shows("match 1 of 3").press("n n N").shows("match 2 of 3");
    driver.shows("done (0,0)").press("esc n").shows("done (1,1)");
}

#[test]
fn details_add_up_the_counters() {
    assert_snapshot!("details", Driver::t0().press("D").screen());
}

#[test]
fn a_lecturer_hides_panes_and_answers() {
    let mut driver = Driver::t0();
    driver
        .ask("spoilers")
        .hides("left (")
        .hides("K !I !Ω")
        .hides("⊢")
        .ask("spoilers")
        .shows("left (2,3)");
    driver.ask("panes").enter("Redexes").hides("Redexes ━").hides("Redexes ─").shows("Derivation");
}

#[test]
fn counters_and_verdicts_are_never_cut() {
    let half = (1u128 << 101).to_string();
    let screen = Driver::sample("tower-100").screen();
    assert!(screen.contains(&half), "{screen}");
    Driver::on("ax_c (0,0,0) x : [[n] → n] ⊢ x : [n] → n")
        .sized(60, 15)
        .press("tab tab")
        .shows("valid; it is not tight")
        .shows(" tight ");
}

#[test]
fn the_tutorials_own_term_opens_on_e_after_each_detour() {
    for detour in ["t t", "N", "V"] {
        let mut driver = Driver::t0();
        driver.press("e").enter(r"(\x.x) (\y.y)").press(detour);
        driver.press("e").enter(r"(\x.x) !y").shows("tight (1,1,0)");
    }
}
