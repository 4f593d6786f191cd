//! How events and finished work change the state.
//!
//! ```text
//! Event ─input─▶ the top overlay, or a pane ─Request─▶ dispatch ─▶ one of the other files
//!                                                                    │ App::task
//!                                           apply ◀─── Update ─── a job
//! ```

mod analysis;
mod answering;
mod building;
mod calculi;
mod costs;
mod course;
mod dispatch;
mod editing;
mod exporting;
mod files;
mod focus;
mod handing_in;
mod history_search;
mod input;
mod keeping;
mod lemmas;
mod lifetime;
mod programs;
mod reviewing;
mod stepping;
mod views;

pub(super) use self::dispatch::apply;
#[cfg(any(test, target_family = "wasm"))]
pub(super) use self::dispatch::request;
pub(super) use self::editing::edited_outside;
pub(super) use self::files::look_around;
pub(super) use self::input::handle;
#[cfg(all(unix, feature = "program"))]
pub(super) use self::keeping::store_and_wait;
pub(super) use self::keeping::{store_if_due, store_soon};
pub(super) use self::lifetime::{close, start};
