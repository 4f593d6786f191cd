//! Thousands of seeded keys, clicks and resizes.

use crossterm::event::{Event, KeyModifiers, MouseEvent, MouseEventKind};
use strum::IntoEnumIterator;

use super::driver::Driver;
use crate::session::{SAMPLES, SessionFile};
use crate::testing::budget;
use crate::tui::action::Action;
use crate::tui::key::Key;

const PASTES: [&str; 6] = [
    "(\\x.x x) (I y)",
    "A = λ名.名 !A\nA !(der !A)",
    "Ω",
    "x[y\\",
    "2 !2\u{1b}",
    "calculus: cbv\nK I Ω",
];

#[test]
fn no_input_makes_it_panic_or_lose_a_step() {
    let mut keys: Vec<_> =
        Action::iter().flat_map(|action| action.about().keys.split_whitespace()).collect();
    keys.extend([
        "1", "2", "3", "space", "enter", "esc", "esc", "esc", "down", "tab", "ctrl-t", "ctrl-g",
        "ctrl-l", "alt-x", "λ",
    ]);
    for (sample, seed) in SAMPLES.iter().zip(0..) {
        let (mut driver, rng) = (Driver::sample(sample.name), &mut fastrand::Rng::with_seed(seed));
        driver.app.outside.loader.limits = crate::limits::Limits {
            fuel: 300_000,
            max_steps: 50,
            max_terms: 100,
            max_output: 50_000,
            ..driver.app.outside.loader.limits
        };
        for _ in 0..400 {
            let (generation, before) =
                (driver.app.generation, SessionFile::of(&driver.app.work.session).length());
            let (column, row) = (rng.u16(..=driver.size.0), rng.u16(..=driver.size.1));
            let key = keys[rng.usize(..keys.len())];
            // Random names must not become files outside the test's folder.
            let would_write = key == "enter"
                && ["Export to a file", "Save the session"].iter().any(|title| {
                    driver.size = (driver.size.0.max(60), driver.size.1.max(15));
                    driver.screen().contains(title)
                });
            match rng.usize(..20) {
                0 if rng.bool() => driver.size = (rng.u16(..70), rng.u16(..20)),
                0 | 1 => driver.size = (rng.u16(60..251), rng.u16(15..71)),
                2 | 3 => _ = driver.click(column, row),
                4 => {
                    _ = driver.send(Event::Mouse(MouseEvent {
                        kind: MouseEventKind::ScrollDown,
                        column,
                        row,
                        modifiers: KeyModifiers::NONE,
                    }))
                }
                5 => _ = driver.send(Event::Paste(PASTES[rng.usize(..PASTES.len())].into())),
                _ if would_write => {}
                _ => _ = driver.send(Event::Key(Key::parse(key).unwrap().event())),
            }
            assert!(
                driver
                    .buffer()
                    .content
                    .iter()
                    .all(|cell| !cell.symbol().contains(char::is_control))
            );
            assert!(
                driver.app.generation != generation
                    || driver.app.work.session.history().len() >= before
            );
        }
        let (session, file) = (&driver.app.work.session, SessionFile::of(&driver.app.work.session));
        let loaded = SessionFile::parse(&file.to_toml()).unwrap().replay(&budget()).unwrap();
        assert!(
            session
                .history()
                .ids()
                .all(|id| loaded.history()[id].term == session.history()[id].term),
            "{}",
            file.to_toml()
        );
    }
}
