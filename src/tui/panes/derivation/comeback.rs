//! A loop that grows, in the place of a derivation: this part, after these steps, is here again.

use ratatui::text::Line;

use crate::export::count;
use crate::reduce::{Walk, Witness};
use crate::term::{Region, Term};
use crate::tui::draw::{Marks, TermText, indented};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

pub(super) fn summary(witness: &Witness, scene: Scene, columns: usize) -> Vec<Line<'static>> {
    const ROWS: usize = 3;
    let Witness { lead, cycle } = witness;
    let say = |text: String| scene.look.wrapped(&text, Role::Warning, columns);
    let way = match lead.steps.len() {
        0 => "This term holds".into(),
        steps => format!("After {} it holds", count(steps, "step")),
    };
    let mut parts = vec![
        say(format!("No type: it loops. {way} the marked part,")),
        end_of(lead, scene, columns, ROWS),
    ];
    if *lead.last().at(&lead.end) != cycle.start {
        parts.push(say("which is an instance of".into()));
        parts.push(marked(&cycle.start, &Marks::default(), scene, columns, ROWS));
    }
    parts.push(say(format!("and after {} that is here again:", count(cycle.steps.len(), "step"))));
    parts.push(end_of(cycle, scene, columns, ROWS));
    parts.concat().into_iter().map(|line| indented(1, line)).collect()
}

/// The walk's last term, with the instance marked.
pub(in crate::tui) fn end_of(
    walk: &Walk,
    scene: Scene,
    columns: usize,
    rows: usize,
) -> Vec<Line<'static>> {
    let marks = Marks { lit: Some(walk.last().extent_at(&walk.end)), ..Marks::default() };
    marked(walk.last(), &marks, scene, columns, rows)
}

/// So many rows of a term, from its mark on, each with its signs.
pub(in crate::tui) fn marked(
    term: &Term,
    marks: &Marks,
    scene: Scene,
    columns: usize,
    rows: usize,
) -> Vec<Line<'static>> {
    let columns = columns.saturating_sub(2);
    let text = TermText::showing(term, marks, scene.printer(), Region::Everywhere, columns, rows);
    let mut lines = text.with_signs(0..text.height().min(rows), marks, scene.look);
    lines.extend((text.height() > rows).then(|| (rows, scene.look.span("…", Role::Faint).into())));
    lines.into_iter().map(|(_, line)| indented(2, line)).collect()
}
