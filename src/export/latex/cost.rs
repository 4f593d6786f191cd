//! Costs as tables, and their growth as a plot.

use super::{heading, prose};
use crate::export::cost::{Series, Table, has_ended};
use crate::export::{Style, Wrapping};

/// A page's opening, with the package that draws its plots.
pub(crate) fn with_plots(opening: &str) -> String {
    opening.replacen(
        "\\pagestyle",
        "\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}\n\\pagestyle",
        1,
    )
}

pub(crate) fn tables(all: &[Series], style: &Style) -> String {
    let tables: Vec<_> = all.iter().map(|series| tabular(&series.table())).collect();
    let has_plot = style.place.wrapping == Wrapping::Document && all[0].variable.is_some();
    let plot = if has_plot { plot(all) } else { String::new() };
    let term = prose::text(&all[0].term());
    format!(
        "{}\\noindent {term}\\par\\smallskip\\noindent\n{}{plot}",
        heading(style),
        tables.join("\\qquad\n")
    )
}

fn tabular(Table { title, rows, is_number }: &Table) -> String {
    let columns: String =
        is_number.iter().map(|&is_number| if is_number { 'r' } else { 'l' }).collect();

    let mut text = format!(
        "\\begin{{tabular}}[t]{{{columns}}}\n\\multicolumn{{{}}}{{l}}{{{}}}\\\\\\hline\n",
        columns.len(),
        prose::text(title)
    );
    for (number, row) in rows.iter().enumerate() {
        let cells: Vec<_> = row.iter().map(|cell| prose::text(cell)).collect();
        text += &format!("{}\\\\{}\n", cells.join(" & "), if number == 0 { "\\hline" } else { "" });
    }
    text + "\\end{tabular}\n"
}

fn plot(all: &[Series]) -> String {
    let mut curves = String::new();
    for series in all {
        // A logarithmic scale has no place for a run without steps.
        let runs = series
            .runs
            .iter()
            .filter(|(_, cost)| has_ended(cost) && cost.evaluation.counts.total() > 0);
        let points: String = runs
            .map(|(value, cost)| {
                format!(
                    "({},{:e}) ",
                    value.unwrap_or_default(),
                    cost.evaluation.counts.total() as f64
                )
            })
            .collect();
        if !points.is_empty() {
            curves += &format!(
                "\\addplot coordinates {{{points}}};\n\\addlegendentry{{{}}}\n",
                series.reduction.calculus
            );
        }
    }
    if curves.is_empty() {
        return curves;
    }
    let variable = prose::text(all[0].variable.map_or("", |name| name.as_str()));
    let ticks = if all[0].runs.len() <= 12 { "xtick distance=1, " } else { "" };
    format!(
        "\\par\\bigskip\\noindent\n\\begin{{tikzpicture}}\n\\begin{{semilogyaxis}}[{ticks}xlabel={{{variable}}}, \
         ylabel={{$b+e$}}, legend pos=north west, grid=major]\n{curves}\\end{{semilogyaxis}}\n\\end{{tikzpicture}}\n"
    )
}
