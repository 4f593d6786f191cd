//! Tests of the program as users run it.

mod cases;
mod support;
