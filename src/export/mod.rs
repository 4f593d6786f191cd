//! Results as text, JSON, LaTeX and DOT.

mod describe;
mod diagnostic;
mod dot;
mod json;
mod latex;
mod render;
mod style;
mod subject;
mod text;

pub(crate) use describe::{bound, count, graph_summary, inhabitants, normal_form, s_differs};
pub(crate) use diagnostic::{Report, as_flag};
pub(crate) use json::{unreadable as unreadable_json, verdict as verdict_json};
pub(crate) use style::{Format, Style, Wrapping};
pub(crate) use subject::{Arrow, Detail, Sequence, Subject};
pub(crate) use text::stored_derivation;
