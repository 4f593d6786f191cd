//! What opens over the panes. They form a stack, and the top one gets the input.

pub(super) mod branches;
pub(super) mod browser;
mod columns;
pub(super) mod compare;
pub(super) mod diamond;
pub(super) mod editor;
pub(super) mod export;
mod field;
pub(super) mod graph;
pub(super) mod help;
pub(super) mod menus;
mod overlay;
mod pager;
mod picker;
pub(super) mod practice;
pub(super) mod prompts;
pub(super) mod save;

pub(super) use overlay::{Flow, Input, Overlay};
