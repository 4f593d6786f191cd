//! Costs as tables, and their growth as a plot.

use super::{heading, prose};
use crate::cost::Cost;
use crate::export::cost::{Costs, Table};
use crate::export::{Style, Wrapping};
use crate::term::Name;

/// A `tabular` never breaks across pages, so one with more rows is a `longtable`.
const MOST_ROWS: usize = 24;

/// A page's opening, with the packages for its plots and its long tables.
pub(crate) fn with_packages(opening: &str, has_plots: bool) -> String {
    let plots = if has_plots { "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}\n" } else { "" };
    opening.replacen("\\pagestyle", &format!("\\usepackage{{longtable}}\n{plots}\\pagestyle"), 1)
}

/// `all` has the runs of each calculus together.
pub(crate) fn tables(all: &[Costs], variable: Option<Name>, style: &Style) -> String {
    let series: Vec<_> = all.chunk_by(|one, next| one.reduction == next.reduction).collect();
    let table = |runs: &&[Costs]| {
        tabular(&variable.map_or_else(|| runs[0].table(), |variable| growth(runs, variable)))
    };
    let plot = match (variable, style.place.wrapping) {
        (Some(variable), Wrapping::Document) => Some(plot(&series, variable)),
        _ => None,
    };
    format!(
        "{}\\noindent {}\\par\\smallskip\\noindent\n{}{}",
        heading(style),
        prose::text(&all[0].term()),
        series.iter().map(table).collect::<Vec<_>>().join("\\hfil\n"),
        plot.unwrap_or_default()
    )
}

fn growth(runs: &[Costs], variable: Name) -> Table {
    let heading = Costs::growth_heading(variable, runs[0].reduction.is_strong());
    let is_number = (1..=heading.len()).map(|column| column < heading.len()).collect();
    let earlier = [None].into_iter().chain(runs.iter().map(Some));
    let rows = runs.iter().zip(earlier).map(|(run, before)| run.growth_row(before));
    Table { title: runs[0].order(), rows: [heading].into_iter().chain(rows).collect(), is_number }
}

fn tabular(Table { title, rows, is_number }: &Table) -> String {
    let columns: String =
        is_number.iter().map(|&is_number| if is_number { 'r' } else { 'l' }).collect();
    let (mut text, closing) = if rows.len() > MOST_ROWS {
        (
            format!("% Needs \\usepackage{{longtable}}.\n\\begin{{longtable}}[l]{{{columns}}}\n"),
            "\\end{longtable}\n",
        )
    } else {
        (format!("\\begin{{tabular}}[t]{{{columns}}}\n"), "\\end{tabular}\n")
    };
    text +=
        &format!("\\multicolumn{{{}}}{{l}}{{{}}}\\\\\\hline\n", columns.len(), prose::text(title));
    for (number, row) in rows.iter().enumerate() {
        let cells: Vec<_> = row.iter().map(|cell| prose::text(cell)).collect();
        text += &format!("{}\\\\{}\n", cells.join(" & "), if number == 0 { "\\hline" } else { "" });
    }
    text + closing
}

fn plot(series: &[&[Costs]], variable: Name) -> String {
    let (mut curves, mut all_steps) = (String::new(), Vec::new());
    for runs in series {
        let weak = ("", runs.iter().map(|run| Some(&run.cost)).collect::<Vec<_>>());
        let whole = (", whole", runs.iter().map(|run| run.whole.as_ref()).collect());
        let differs = runs.iter().any(|run| run.other_whole().is_some());
        for (name, costs) in [weak].into_iter().chain(differs.then_some(whole)) {
            // A logarithmic scale has no place for a run without steps.
            let steps = |cost: Option<&Cost>| {
                cost.filter(|cost| cost.has_ended())
                    .map(|cost| cost.evaluation.counts.total() as f64)
                    .filter(|&steps| steps > 0.0)
            };
            let points: Vec<_> = runs
                .iter()
                .zip(costs)
                .filter_map(|(run, cost)| run.given.zip(steps(cost)))
                .collect();
            all_steps.extend(points.iter().map(|(_, steps)| steps));
            if !points.is_empty() {
                let points: String =
                    points.iter().map(|(value, steps)| format!("({value},{steps:e})\n")).collect();
                curves += &format!(
                    "\\addplot coordinates {{{points}}};\n\\addlegendentry{{{}{name}}}\n",
                    super::prose::text(runs[0].reduction.calculus.name())
                );
            }
        }
    }
    let ends = [f64::min, f64::max].map(|pick| all_steps.iter().copied().reduce(pick));
    let [Some(least), Some(most)] = ends else { return String::new() };
    let values = || series[0].iter().filter_map(|run| run.given);
    let ticks = if values().max().unwrap_or(0) - values().min().unwrap_or(0) <= 12 {
        "xtick distance=1, "
    } else {
        ""
    };
    // pgfplots overflows on a logarithmic axis whose ends are close.
    format!(
        "\\par\\bigskip\\noindent\n\\begin{{tikzpicture}}\n\\begin{{semilogyaxis}}[{ticks}ymin={:e}, ymax={:e}, xlabel={{{}}}, \
         ylabel={{$b+e$}}, legend pos=outer north east, grid=major]\n{curves}\\end{{semilogyaxis}}\n\\end{{tikzpicture}}\n",
        least / 2.0,
        most * 2.0,
        prose::text(variable.as_str())
    )
}
