//! The reduction graph of the current tree's first term: whole if it fits, or else from one term.

mod explored;
mod neighbourhood;
mod picture;
mod routes;
mod view;

pub(in crate::tui) use self::view::GraphView;
