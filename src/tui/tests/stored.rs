//! Work is stored by the document, and is never lost.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::driver::Driver;
use super::memory::Memory;
use crate::files::load::InputOrigin;
use crate::files::storage::Storage;
use crate::session::Sample;
use crate::tui::Opening;

const SHEET: &str = r#"sheet = 2  # SECRET
title = "Week 2"
calculus = "lambda"
[[exercise]]
task = "free"
question = 'λx.x y'
[[exercise]]
task = "count"
question = 'I (I y)'
[[exercise]]
task = "reduce"
question = 'K a (I b)'
[[exercise]]
task = "choose"
question = 'Which is normal?'
options = ['x', 'I x']
right = [1]
after = "SECRET"
"#;
const PROGRAM: &str = "Double = λn.Plus n n\nFour = λn.Double (Double n)\nFour 1\nDouble 3";

fn file(name: &str) -> Opening {
    Opening::Input(InputOrigin::File(Path::new("/files").join(name)))
}

fn sample(name: &str) -> Opening {
    Opening::Sample(Sample::named(name).unwrap())
}

fn computer() -> Arc<Memory> {
    let host = Arc::new(Memory::default());
    host.put("/files/week.toml", SHEET.as_bytes());
    host.put("/files/prog.lam", PROGRAM.as_bytes());
    host.put("/files/talk.toml", include_bytes!("../../../tests/sessions/format-2.toml"));
    host
}

fn records(host: &Memory) -> Vec<std::path::PathBuf> {
    let mut files = host.list(Path::new("/home/sessions/work"));
    files.retain(|path| path.extension().is_some_and(|extension| extension == "work"));
    files
}

fn documents() -> Vec<Opening> {
    let term = Opening::Address("term=der(!K)+!I+(I+!y)".into());
    let goal = Opening::Input(InputOrigin::Text("? |- K : [a] -> [] -> a".into()));
    let samples = ["terms", "confluence", "consumed", "tour"].map(sample);
    [file("week.toml"), file("prog.lam"), file("talk.toml"), term, goal]
        .into_iter()
        .chain(samples)
        .collect()
}

fn press_some(driver: &mut Driver, rng: &mut fastrand::Rng) {
    let keys: Vec<_> =
        "space space enter enter enter down down up right tab u 1 2 > < A a b z s U X t C O ctrl-r"
            .split(' ')
            .collect();
    for _ in 0..rng.usize(1..25) {
        driver.press(keys[rng.usize(..keys.len())]);
    }
    while !driver.app.view.overlays.is_empty() {
        driver.press("esc");
    }
}

/// Without the message, which lasts only until the next key.
fn panes(driver: &mut Driver) -> String {
    driver.app.view.message = None;
    driver.screen()
}

#[test]
fn any_document_opens_again_with_the_same_screen_and_the_same_way_back() {
    for (opening, number) in documents().into_iter().zip(0..) {
        for seed in 0..12 {
            let rng = &mut fastrand::Rng::with_seed(100 * number + seed);
            let mut before = Driver::new(computer(), opening.clone());
            let id = before.app.outside.document.id.clone();
            press_some(&mut before, rng);
            // A lesson may have led on to the next.
            let is_same = before.pause().app.outside.document.id == id;
            let again = if is_same && rng.bool() { opening.clone() } else { Opening::Latest };
            let mut after = Driver::new(before.host.clone(), again);
            // The line that says where the work is from may scroll a pane.
            before.app.view.message.clone_from(&after.app.view.message);
            before.buffer();
            let screens = [panes(&mut before), panes(&mut after)];
            assert!(screens[0] == screens[1], "{number} {seed}\n{}\n{}", screens[0], screens[1]);
            for driver in [&mut before, &mut after] {
                driver.press("u");
            }
            let [one, other] = [&before, &after].map(|driver| &driver.app.work.session);
            assert_eq!(one.position(), other.position(), "{number} {seed}");
            assert_eq!(one.start().derivations, other.start().derivations, "{number} {seed}");
        }
    }
}

#[test]
fn two_windows_on_any_document_lose_nothing_even_if_the_store_fails_for_a_while() {
    for (opening, number) in documents().into_iter().zip(0..) {
        for seed in 0..4 {
            let (host, rng) = (computer(), &mut fastrand::Rng::with_seed(100 * number + seed));
            let mut windows = [0, 1].map(|_| Driver::new(host.clone(), opening.clone()));
            for _ in 0..4 {
                host.is_full.store(rng.usize(..3) == 0, Relaxed);
                let window = &mut windows[rng.usize(..2)];
                press_some(window, rng);
                window.pause();
            }
            host.is_full.store(false, Relaxed);
            // A window that has changed nothing since the other took over has no work of its own.
            windows.iter_mut().for_each(|window| _ = window.press("z").pause());
            for window in [0, 1, 0] {
                windows[window].pause();
            }
            for window in &mut windows {
                let own = Opening::Stored(window.app.outside.document.name().unwrap());
                let mut again = Driver::new(host.clone(), own);
                window.app.view.message.clone_from(&again.app.view.message);
                window.buffer();
                let screens = [panes(window), panes(&mut again)];
                assert!(
                    screens[0] == screens[1],
                    "{number} {seed}\n{}\n{}",
                    screens[0],
                    screens[1]
                );
            }
        }
    }
}

#[test]
fn two_windows_merge_a_sheet_and_the_older_answer_stays_in_reach() {
    let host = computer();
    let [mut one, mut other] = [0, 1].map(|_| Driver::new(host.clone(), file("week.toml")));
    one.press("A").enter("y").press("> A").enter("7").press("esc");
    other.press("> A").enter("2").press("> space space");
    one.pause();
    other.pause().shows("Another window's answers to 1");
    one.pause().shows("answer ▸ 2").shows(":earlier").press("H enter").shows("No answer: 4.");
    one.ask("earlier").shows("7").press("enter").shows("answer ▸ 7");
    one.ask("earlier").press("enter").shows("answer ▸ 2");
    let mut later = one.crash_and(Opening::Welcome);
    assert_eq!(later.press("o").screen().matches("3 of 4 answered").count(), 1);
}

#[test]
fn a_window_keeps_its_draft_when_another_goes_on_from_it() {
    let host = computer();
    let mut one = Driver::new(host.clone(), file("prog.lam"));
    one.press("e a a a").pause();
    Driver::new(host.clone(), file("prog.lam")).press("e ctrl-u b b b").pause();
    one.pause();
    Driver::new(host, Opening::Welcome).press("o").shows("aaa").shows("bbb");
}

#[test]
fn a_later_draft_in_another_window_takes_no_tick_from_a_lesson() {
    let host = computer();
    let [mut solver, mut drafter] = [0, 1].map(|_| Driver::new(host.clone(), sample("terms")));
    solver.enter("b").shows("✓ Right").pause();
    drafter.press("c").pause();
    for window in [&mut drafter, &mut solver] {
        assert!(window.pause().screen().lines().next().unwrap().contains('✓'));
    }
    drafter.crash_and(Opening::Welcome).press("o").shows("1 of 5 solved");
}

#[test]
fn a_sheets_file_its_link_and_a_corrected_version_share_their_answers() {
    let mut driver = Driver::new(computer(), file("week.toml"));
    driver.press("> A").enter("2").press("> space > A").enter("a").shows("Right.");
    driver.press("x").enter("link to the sheet").enter("page.html").enter("file").enter("link.txt");
    let link =
        Opening::Address(driver.host.text("link.txt").trim().split_once('#').unwrap().1.into());
    assert!(
        records(&driver.pause().host)
            .iter()
            .all(|path| !driver.host.text(path.to_str().unwrap()).contains("SECRET"))
    );
    let mut driver = driver.crash_and(link);
    driver.shows("answer ▸ a").shows(":fresh");

    let first = "[[exercise]]\ntask = 'count'\nquestion = 'I z'\n[[exercise]]";
    let corrected = SHEET.replacen("[[exercise]]", first, 1).replace("I (I y)", "I (I w)");
    driver.host.put("/files/week.toml", corrected.as_bytes());
    let mut driver = driver.crash_and(file("week.toml"));
    driver.shows("Exercise 5 of 5").shows("Right.").press("<").shows("(λy.a) (I b)");
    driver.press("<").hides("answer ▸ 2");
    driver.host.put("/files/week.toml", SHEET.as_bytes());
    driver.press("L >").shows("answer ▸ 2");
}

#[test]
fn a_fresh_start_keeps_the_old_work() {
    for opening in [file("week.toml"), file("prog.lam"), sample("tour")] {
        let mut driver = Driver::new(computer(), opening.clone());
        let untouched = panes(&mut driver);
        let worked = panes(driver.press("> > space"));
        assert_eq!(panes(driver.ask("fresh")), untouched);
        let mut driver = driver.crash_and(opening);
        assert_eq!(panes(&mut driver), untouched);
        let earlier = driver.app.outside.store.entries()[1].name.clone();
        assert_eq!(panes(&mut driver.crash_and(Opening::Stored(earlier))), worked);
    }
}

#[test]
fn a_program_that_has_changed_is_reloaded_over_its_work() {
    let mut driver = Driver::new(computer(), file("prog.lam"));
    driver.press("space a").enter("my note");
    driver.host.put("/files/prog.lam", PROGRAM.replace("Four 1", "Four 2").as_bytes());
    let mut driver = driver.crash_and(file("prog.lam"));
    driver.shows("Four 2 = 8").press("< < space").shows("my note");
    driver.crash_and(Opening::Latest).press("L").shows("Reloaded");
}

#[test]
fn an_edited_definition_reaches_every_term() {
    let mut driver = Driver::new(computer(), file("prog.lam"));
    driver
        .press("e")
        .enter("Double = λn.Mult 3 n")
        .shows("Four 1 = 9")
        .press(">")
        .shows("Double 3 = 9");
}

#[test]
fn an_edited_definition_leaves_the_later_definitions_in_place() {
    let host = computer();
    host.put(
        "/files/late.lam",
        b"Double = \\n.Plus n n\nDouble 1\nFour = \\n.Double (Double n)\nFour 1",
    );
    let mut driver = Driver::new(host, file("late.lam"));
    driver
        .press("e")
        .enter("Double = λn.Mult 3 n")
        .shows("Double 1 = 3")
        .press(">")
        .shows("Four 1 = 9");
}

#[test]
fn damaged_files_are_kept_and_the_user_is_told() {
    let mut driver = Driver::new(computer(), sample("terms"));
    let host = driver.enter("b").pause().host.clone();
    let path = records(&host).remove(0);
    let whole = host.text(path.to_str().unwrap());
    for cut in [0, 1, whole.len() / 2, whole.len() - 2] {
        let host = computer();
        host.put(&path, &whole.as_bytes()[..whole.floor_char_boundary(cut)]);
        host.put("/home/sessions/work/index.json", b"{\"entr");
        Driver::new(host.clone(), sample("terms")).shows("cannot be read").enter("a").pause();
        assert!(whole.starts_with(&host.text(&format!("{}.damaged-1", path.display()))));
    }
    host.put("/home/sessions/course.json", b"{\"read\":[");
    Driver::new(host.clone(), sample("beta"))
        .shows("course.json cannot be read")
        .enter("x")
        .pause();
    assert_eq!(host.text("/home/sessions/course.json"), "{\"read\":[");
}

#[test]
fn all_work_is_listed_exported_and_merged_in_elsewhere() {
    let mut driver = Driver::new(computer(), file("week.toml"));
    driver.press("A").enter("y");
    for number in 0..30 {
        driver = driver.crash_and(Opening::Input(InputOrigin::Text(format!("I !term{number}x"))));
    }
    driver
        .press("o")
        .enter("term0x")
        .shows("I !term0x")
        .ask("export-work")
        .enter("/files/all.work");
    let exported = driver.shows("31 documents").host.text("/files/all.work");
    assert!(!exported.contains("/files"));

    let mut other = Driver::new(computer(), file("week.toml"));
    other.press("> A").enter("2").host.put("/files/all.work", exported.as_bytes());
    for _ in 0..2 {
        other.press("o").enter("/files/all.work").shows("Merged the work on 31");
        assert_eq!(records(&other.pause().host).len(), 32);
    }
    other.press("o").enter("/files/week.toml").shows("2 done");
}

#[test]
fn the_work_of_every_release_is_taken_over_and_its_files_stay() {
    let host = computer();
    let old: [(&str, &[u8]); 5] = [
        ("autosave/1-a.toml", include_bytes!("../../../tests/sessions/format-1.toml")),
        ("autosave/2-b.toml", include_bytes!("../../../tests/stored/autosave-sheet-first.toml")),
        ("autosave/3-c.toml", include_bytes!("../../../tests/stored/autosave-sheet-second.toml")),
        ("course.json", include_bytes!("../../../tests/stored/course-with-lessons.json")),
        ("draft.json", include_bytes!("../../../tests/stored/draft.json")),
    ];
    old.iter().for_each(|(name, bytes)| host.put(format!("/home/sessions/{name}"), bytes));
    let mut driver = Driver::new(host.clone(), Opening::Welcome);
    driver.press("e").shows("half a term").press("esc o").enter("Every field").shows("Every field");
    driver.press("o").enter("terms").shows("✓ ●").shows("answer ▸ g x");
    driver.press("esc").enter("lessons").enter("system-u").press(">").shows("2 open goals");
    let mut driver = driver.crash_and(file("week.toml"));
    driver.shows("2 done");
    let count = records(&driver.pause().host).len();
    driver.crash_and(Opening::Latest).pause();
    assert_eq!(records(&host).len(), count);
    assert!(
        old.iter()
            .all(|(name, bytes)| host.text(&format!("/home/sessions/{name}")).as_bytes() == *bytes)
    );
}

#[test]
fn the_stored_work_of_this_format_opens() {
    let host = computer();
    host.put("/files/all.work", include_bytes!("../../../tests/stored/format-1.work"));
    let mut driver = Driver::new(host, file("all.work"));
    driver.press("o").enter("Week 2").shows("answer ▸ y").shows("Right.");
}

#[test]
fn the_editor_keeps_a_text_of_several_lines() {
    let mut driver = Driver::t0();
    driver.press("e a ctrl-j b ctrl-j c up x up up esc e").shows("bx");
    let mut driver = Driver::new(computer(), file("week.toml"));
    driver.press("A y ctrl-j z").hides("yz");
}

#[test]
fn practice_is_resumed_with_its_way_back() {
    let mut driver = Driver::on("der !mine");
    let question = panes(driver.press("space p"));
    let mut driver = driver.crash_and(Opening::Latest);
    assert_eq!(panes(&mut driver), question);
    driver.press("esc").shows("mine").shows("done (0,1)");
}
