//! Thousands of seeded keys, clicks and resizes. Jobs run and report late, and out of order.

use ratatui::layout::Position;
use strum::IntoEnumIterator;

use super::driver::Driver;
use crate::session::{SAMPLES, SessionFile};
use crate::testing::budget;
use crate::tui::action::Action;
use crate::tui::key::{Event, Key};
use crate::tui::update;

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
            let point = Position::new(rng.u16(..=driver.size.0), rng.u16(..=driver.size.1));
            if rng.usize(..10) == 0 {
                driver.size = (rng.u16(..251), rng.u16(..71));
            }
            let event = match rng.usize(..20) {
                0 | 1 => Event::Click(point),
                2 => Event::Scroll(point, Action::Down),
                3 => Event::Paste(PASTES[rng.usize(..PASTES.len())].into()),
                _ => Event::Key(Key::parse(keys[rng.usize(..keys.len())]).unwrap()),
            };
            update::handle(&mut driver.app, event);
            for _ in 0..rng.usize(..8) {
                let _ = if rng.bool() {
                    driver.host.run_job(rng.usize(..))
                } else {
                    driver.take_update()
                };
            }
            let work = &driver.app.work;
            assert!(work.current.id == work.session.position());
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
        driver.settle();
        assert!(driver.app.outside.worker.is_idle() && driver.app.waiting.is_empty());
        let (session, file) = (&driver.app.work.session, SessionFile::of(&driver.app.work.session));
        let loaded = SessionFile::parse(&file.to_toml()).unwrap().replay(&budget()).unwrap();
        assert!(
            session
                .history()
                .ids()
                .all(|id| loaded.history().term(id) == session.history().term(id)),
            "{}",
            file.to_toml()
        );
    }
}
