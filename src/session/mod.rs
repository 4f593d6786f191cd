//! Sessions: the history tree, its file format, and the samples.

mod file;
mod history;
mod listing;
mod recall;
mod record;
mod replay;
mod run_text;
mod samples;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use file::{SessionFile, first_terms, is_session};
pub(crate) use history::{Arrival, EntryId, History, Jump, Reunion, Start};
pub(crate) use record::{Recorder, Route};
pub(crate) use replay::Cause;
pub(crate) use samples::{SAMPLES, Sample};
pub(crate) use work::{KeptView, Session};
