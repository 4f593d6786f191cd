//! Tests of the program as users run it.

mod cases;
mod commands;
mod limits;
mod support;
mod traps;
