//! The UI without a terminal: keys go in, and the screen comes out as text.

mod behaviour;
mod driver;
mod monkey;
mod screens;
mod settings;
