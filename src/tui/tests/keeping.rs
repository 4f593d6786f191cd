//! No work is lost, or out of sight.

use super::driver::Driver;
use crate::tui::Opening;

#[test]
fn a_term_is_deleted_and_comes_back() {
    let mut driver = Driver::t0();
    driver.press("space e").enter("der !mine").shows("term 2 of 2").hides("K !I !Ω");
    driver.ask("delete").hides("term 2 of 2").shows("K !I !Ω");
    driver.press("esc u").shows("der(!mine)").shows("term 2 of 2");
}

#[test]
fn only_a_touched_sample_is_autosaved_and_it_is_listed_by_its_term() {
    let driver = Driver::sample("omega").restart(Opening::Welcome);
    let home = &driver.app.outside.loader.home;
    assert!(home.storage.about(&home.autosaves()).is_none());
    let mut driver = Driver::on("der !mine");
    driver.press("space o").enter("omega").shows("autosave");
    driver.restart(Opening::Welcome).press("o").enter("mine").shows("done (0,1)");
}

#[test]
fn text_being_typed_outlives_quitting() {
    let mut driver = Driver::t0();
    driver.press("space a h a l f ctrl-c");
    let mut driver = driver.resume();
    driver.shows("half").press("e d e r space m e ctrl-c");
    driver.resume().press("e").shows("der me");
}

#[test]
fn saving_knows_its_file_after_resuming() {
    let mut driver = Driver::t0();
    driver.press("space ctrl-s").enter("talk").press("space");
    driver.resume().press("ctrl-s").shows("talk").press("enter").shows("Saved");
}
