//! Practice: one question at a time, on terms that the screen has not answered.

mod exercise;
mod marking;
mod terms;
mod view;

pub(in crate::tui) use self::view::Practice;

#[cfg(test)]
mod tests;
