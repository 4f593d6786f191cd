//! Costs as text, JSON and CSV.
//!
//! ```text
//! Fact 3 · cbn · (125,125)                                  Fact n · cbn
//!   definition    (b,e)  calls  share                         n    b    e  factor  dearest
//!   Pred        (79,79)     10    63%  ████████████████       2   38   38          Pred: 42%
//!   3           (13,13)      7    10%  ██▋                    3  125  125   ×3.29  Pred: 63%
//! ```

use std::collections::BTreeMap;

use super::json::Fields;
use super::{DrawnWidth, aligned, csv_cell, json_line};
use crate::cost::{Cost, Owner, Share};
use crate::json::Outcome;
use crate::limits::Limit;
use crate::reduce::{Counts, Reduction};
use crate::syntax::{Alphabet, visible};
use crate::term::Name;

pub(crate) const CSV_HEADER: &str = "term,for,calculus,definition,b,e\r\n";
pub(crate) const BAR_COLUMNS: usize = 12;

/// One term in one calculus: its run, or one for each numeral of `--for`.
pub(crate) struct Series<'s> {
    pub written: &'s str,
    pub reduction: Reduction,
    pub variable: Option<Name>,
    pub runs: Vec<(Option<u64>, Cost)>,
}

/// The first row names the columns. Numbers stand to the right.
pub(super) struct Table {
    pub title: String,
    pub rows: Vec<Vec<String>>,
    pub is_number: Vec<bool>,
}

pub(crate) fn owner_name(owner: Owner) -> &'static str {
    owner.map_or("(the term)", Name::as_str)
}

pub(crate) fn percent(part: Counts, whole: Counts) -> String {
    match 100.0 * fraction(part, whole) {
        percent if percent < 0.5 => "<1%".into(),
        percent => format!("{percent:.0}%"),
    }
}

fn fraction(part: Counts, whole: Counts) -> f64 {
    (part.b as f64 + part.e as f64) / (whole.b as f64 + whole.e as f64)
}

pub(crate) fn bar(part: Counts, dearest: Counts, columns: usize, alphabet: Alphabet) -> String {
    let eighths = ((fraction(part, dearest) * 8.0 * columns as f64).round() as usize).max(1);
    match alphabet {
        Alphabet::Unicode => {
            "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
        }
        Alphabet::Ascii => "#".repeat(eighths.div_ceil(8)),
    }
}

fn outcome(cost: &Cost) -> Outcome {
    match &cost.evaluation.end {
        _ if cost.limit().is_some() => Outcome::Limit,
        end if end.is_loop() => Outcome::Loop,
        end if end.met_clash() => Outcome::Clash,
        _ => Outcome::Normal,
    }
}

/// The counts, or why there are none.
pub(crate) fn verdict(cost: &Cost) -> String {
    match (cost.limit(), outcome(cost)) {
        (Some(limit), _) => format!("stopped at a limit ({})", limit.name()),
        (_, Outcome::Loop) => "it loops".into(),
        (_, Outcome::Clash) => format!("{}, to a clash", cost.evaluation.counts),
        _ => cost.evaluation.counts.to_string(),
    }
}

impl Series<'_> {
    /// The term, on one line.
    pub(super) fn term(&self) -> String {
        visible(&self.written.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
    }

    fn title(&self) -> String {
        format!(
            "{}{}",
            self.reduction.calculus,
            if self.reduction.is_strong() { ", strong" } else { "" }
        )
    }

    pub(super) fn table(&self) -> Table {
        let row = |cells: &[&str]| cells.iter().map(ToString::to_string).collect::<Vec<_>>();
        let Some(variable) = self.variable else {
            let cost = &self.runs[0].1;
            let share = |share: &Share| {
                let calls = share.owner.map_or(String::new(), |_| share.calls.to_string());
                let percent = percent(share.counts, cost.evaluation.counts);
                row(&[owner_name(share.owner), &share.counts.to_string(), &calls, &percent])
            };
            let heading =
                (!cost.shares.is_empty()).then(|| row(&["definition", "(b,e)", "calls", "share"]));
            return Table {
                title: format!("{} · {}", self.title(), verdict(cost)),
                rows: heading.into_iter().chain(cost.shares.iter().map(share)).collect(),
                is_number: vec![false, true, true, true],
            };
        };
        let mut rows = vec![row(&[variable.as_str(), "b", "e", "factor", "dearest"])];
        let mut before: Option<Counts> = None;
        for (value, cost) in &self.runs {
            let value = value.unwrap_or_default().to_string();
            let counts = Some(cost.evaluation.counts).filter(|_| has_ended(cost));
            let factor = counts.zip(before.filter(|before| before.total() > 0));
            let factor = factor
                .map_or(String::new(), |(now, before)| format!("×{:.2}", fraction(now, before)));
            let dearest = cost.shares.first().map_or(String::new(), |share| {
                let clash = if outcome(cost) == Outcome::Clash { ", to a clash" } else { "" };
                format!(
                    "{}: {}{clash}",
                    owner_name(share.owner),
                    percent(share.counts, cost.evaluation.counts)
                )
            });
            rows.push(match counts {
                Some(Counts { b, e }) => {
                    row(&[&value, &b.to_string(), &e.to_string(), &factor, &dearest])
                }
                None => row(&[&value, "", "", "", &verdict(cost)]),
            });
            before = counts;
        }
        Table { title: self.title(), rows, is_number: vec![true, true, true, true, false] }
    }

    fn lines(&self, bar_columns: usize, alphabet: Alphabet) -> Vec<String> {
        let Table { title, mut rows, is_number } = self.table();
        rows.iter_mut().flatten().for_each(|cell| *cell = alphabet.spell(cell).into_owned());
        let shares = if self.variable.is_none() { &self.runs[0].1.shares[..] } else { &[] };
        let mut lines = vec![alphabet.spell(&title).into_owned()];
        for (number, row) in aligned(&rows, &is_number).iter().enumerate() {
            let mut line = format!("  {row}");
            if let Some(share) = number.checked_sub(1).and_then(|number| shares.get(number)) {
                line += &format!(" {}", bar(share.counts, shares[0].counts, bar_columns, alphabet));
            }
            lines.push(line.trim_end().into());
        }
        lines
    }

    pub fn json(&self) -> String {
        let counted = |fields: Fields, Counts { b, e }| fields.with("b", b).with("e", e);
        let paid = |share: &Share| {
            counted(
                Fields::default().with("name", share.owner.map_or("", Name::as_str)),
                share.counts,
            )
        };
        let calls = |share: &Share| Some((share.owner?.as_str(), share.calls));
        let line = |(value, cost): &(Option<u64>, Cost)| {
            let run = Fields::default()
                .with("written", self.written)
                .with_some("for", *value)
                .with("calculus", self.reduction.calculus)
                .with("strong", self.reduction.is_strong())
                .with("outcome", outcome(cost));
            let whole = counted(run, cost.evaluation.counts)
                .with("cost", cost.shares.iter().map(paid).collect::<Vec<_>>())
                .with("calls", cost.shares.iter().filter_map(calls).collect::<BTreeMap<_, _>>())
                .with_some("limit", cost.limit().map(Limit::name));
            json_line(&whole)
        };
        self.runs.iter().map(line).collect()
    }

    pub fn csv(&self) -> String {
        let mut rows = String::new();
        for (value, cost) in &self.runs {
            let value = value.map_or(String::new(), |value| value.to_string());
            for Share { owner, counts: Counts { b, e }, .. } in &cost.shares {
                let (term, name) = (csv_cell(self.written), owner.map_or("", Name::as_str));
                rows += &format!("{term},{value},{},{name},{b},{e}\r\n", self.reduction.calculus);
            }
        }
        rows
    }
}

pub(super) fn has_ended(cost: &Cost) -> bool {
    matches!(outcome(cost), Outcome::Normal | Outcome::Clash)
}

/// Several stand side by side.
pub(crate) fn text(all: &[Series], alphabet: Alphabet) -> String {
    const GAP: usize = 2;
    let bar_columns = if all.len() == 1 { BAR_COLUMNS } else { BAR_COLUMNS / 4 };
    let mut page: Vec<String> = Vec::new();
    for series in all {
        let margin = page.iter().map(|line| line.drawn_width() + GAP).max().unwrap_or(0);
        let lines = series.lines(bar_columns, alphabet);
        page.resize(page.len().max(lines.len()), String::new());
        for (left, right) in page.iter_mut().zip(lines) {
            *left += &(" ".repeat(margin - left.drawn_width()) + &right);
        }
    }
    let joint = if all.len() == 1 { " · " } else { "\n" };
    format!("{}{}\n", alphabet.spell(&(all[0].term() + joint)), page.join("\n"))
}
