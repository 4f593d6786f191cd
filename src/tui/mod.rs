//! The terminal UI: `update` changes the state, and `draw` shows it.

mod action;
mod advice;
mod analysis;
mod app;
mod autosave;
mod current;
mod draw;
mod event_loop;
mod keymap;
mod opening;
mod outside;
mod overlays;
mod panes;
#[cfg(unix)]
mod signals;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod worker;

pub(crate) use app::Options;
pub(crate) use event_loop::run;
pub(crate) use opening::Opening;
