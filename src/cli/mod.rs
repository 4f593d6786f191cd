//! The command line: its arguments, and one file for each command.

mod about;
mod arguments;
mod ask;
mod batch;
mod calls;
mod check;
mod console;
mod cost;
mod generate;
mod graph;
mod link;
mod mark;
mod marks;
mod progress;
mod redexes;
mod reduce;
mod sheet;
mod start;
mod translate;
mod typing;
mod ui;
mod values;

pub use start::run;
