//! How events change the state.

mod dispatch;
mod input;
mod stepping;
mod switching;
