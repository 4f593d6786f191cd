//! Results as text, JSON, LaTeX and DOT, for the commands and the UI alike.
//!
//! ```text
//! Subject (what) + Style (format, names, limit) ─render─▶ text, and any limit that cut it
//! Diagnostic + Source ───────────────────────────────────▶ Report
//! ```

mod calls;
pub(crate) mod cost;
mod csv;
mod describe;
mod diagnostic;
mod dot;
mod json;
mod latex;
mod library;
mod network;
mod notes;
mod placement;
mod render;
pub(crate) mod rules;
mod short_names;
mod style;
mod subject;
mod text;
mod width;

pub(crate) use self::calls::render_calls;
pub(crate) use self::csv::csv_rows;
pub(crate) use describe::{
    bound, class, count, graph_summary, inhabitants, normal_form, s_differs, tight, undelayed,
    underivable, value,
};
pub(crate) use diagnostic::{Report, as_flag, clip};
pub(crate) use json::{line as json_line, unreadable as unreadable_json, verdict as verdict_json};
pub(crate) use latex::{
    Preface, latex_formula, latex_paragraphs, latex_prose, tables as cost_tables, with_packages,
};
pub(crate) use library::write_library;
pub(crate) use network::{Network, untangle};
pub(crate) use placement::{Placement, Wrapping};
pub(crate) use short_names::{name_repeats, naming_fixed_points};
pub(crate) use style::{Format, Style};
pub(crate) use subject::{DerivationExtent, Subject};
pub(crate) use text::write_trace;

pub(crate) use width::{DrawnWidth, aligned};
