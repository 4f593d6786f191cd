//! The terminal UI. Its state has three parts: the user's `work`, the `view` of it, and the
//! `outside`. `update` changes them, `screen` lays the view out and draws it.

mod action;
mod advice;
mod app;
mod choices;
mod colours;
mod draw;

mod key;
mod keymap;
mod outside;
mod overlays;
mod panes;
mod request;
mod scene;
mod screen;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod view;
mod work;

pub(crate) use app::Options;
pub(crate) use colours::Colours;
pub(crate) use outside::colours_of_terminal;
pub(crate) use outside::event_loop::run;
pub(crate) use theme::built_in_themes;
pub(crate) use work::Opening;
