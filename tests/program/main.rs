//! Tests of the program as users run it.

mod asking;
mod cases;
mod commands;
mod limits;
#[cfg(unix)]
mod loops;
mod manual;
mod marking;
#[cfg(unix)]
#[path = "../support/terminal.rs"]
mod pseudo_terminal;
mod reading;
mod support;
#[cfg(unix)]
mod terminal;
mod traps;
