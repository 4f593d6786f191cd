//! Draws the Derivation pane.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::super::outline::judgement;
use super::super::proof_tree::Tree;
use super::words;
use crate::syntax::Printer;
use crate::tui::analysis::Typed;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::theme::Role;
use crate::typing::{Derivation, NodeId};

/// A pane that is this tall also shows the selected node's rule.
const ROWS_FOR_SCHEMA: u16 = 18;

pub(in crate::tui::panes) fn draw(app: &mut App, canvas: &mut Canvas, area: Rect, has_focus: bool) {
    let look = canvas.look;
    let Some((derivation, scope)) = app
        .analysis
        .typed
        .derivation()
        .map(|(derivation, scope)| (derivation.clone(), scope.clone()))
    else {
        let inner = canvas.frame(area, &words::title(app), "", has_focus).inner(Margin::new(1, 0));
        let (role, text) = words::absence(app, inner.width.into());
        canvas.lines(inner, &look.wrapped_as_is(&text, role, inner.width.into()));
        return;
    };
    find_consumed(app, &derivation);
    let mut view = std::mem::take(&mut app.panes.derivation);
    let consumed = view.consumed.as_ref().map_or(&[][..], |(_, nodes)| nodes);
    let remark = words::consumption(app, &derivation, consumed.len()).filter(|_| !has_focus);
    let mut inner = canvas.frame(
        area,
        &words::title(app),
        &remark.unwrap_or_else(|| words::meaning(&derivation, view.selected)),
        has_focus,
    );
    let (columns, margin) = (usize::from(inner.width).saturating_sub(2), Margin::new(1, 0));
    let faults = if let Typed::Written(written) = &app.analysis.typed {
        Some(&written.faults)
    } else {
        None
    };

    let mut below = Vec::new();
    if let Some(fault) = faults.and_then(|faults| faults.get(&view.selected)) {
        below.extend(look.wrapped_as_is(&format!("✗ {fault}"), Role::Error, columns));
    }
    below.extend(
        words::link(app, &derivation)
            .iter()
            .flat_map(|link| look.wrapped(link, Role::Persistent, columns)),
    );
    if inner.height >= ROWS_FOR_SCHEMA && !view.is_tree {
        below.push(Line::default());
        let schema = look.schema(derivation.rule(view.selected));
        below.extend(std::iter::repeat_n(Line::default(), 3 - schema.len()).chain(schema));
    }
    inner.height =
        canvas.lines_below(inner.inner(margin), &below, usize::from(inner.height) / 2).height;

    let mark = |id: NodeId| match faults {
        Some(faults) => faults.contains_key(&id).then_some(("✗", Role::Error)),
        None => consumed.binary_search(&id).is_ok().then_some(("◆", Role::Consumed)),
    };
    let printer = app.printer(&scope);
    // Without the focus, the pane shows where the selected redex is.
    let anchor = consumed.first().copied().filter(|_| !has_focus).unwrap_or(view.selected);
    if view.is_tree {
        view.places =
            Tree { derivation: &derivation, printer, look, selected: anchor, mark: &mark }
                .draw(canvas, inner);
    } else {
        let height = usize::from(inner.height);
        if let Some(&last) = consumed.get(1).filter(|_| !has_focus) {
            view.outline.show(&derivation, view.outline.row_of(&derivation, last), height);
        }
        let rows = view.outline.show(&derivation, view.outline.row_of(&derivation, anchor), height);
        let folds: Vec<_> = rows.iter().map(|&id| (id, view.outline.is_folded(id))).collect();
        view.places = outline(&derivation, &folds, printer, &mark, canvas, inner);
        if let Some(row) = rows.iter().position(|&id| id == view.selected).filter(|_| has_focus) {
            canvas.highlight(inner, row);
        }
    }
    app.panes.derivation = view;
}

fn find_consumed(app: &mut App, derivation: &Derivation) {
    let selected = app.current.selected.as_ref();
    if app.panes.derivation.consumed.as_ref().map(|(number, _)| number)
        != selected.map(|(number, _)| number)
    {
        app.panes.derivation.consumed = selected.map(|(number, redex)| match app.typed_image() {
            Some(embedding) => {
                (*number, derivation.consumed_by(&redex.in_image(&app.current.term, embedding)))
            }
            None => (*number, derivation.consumed_by(redex)),
        });
    }
}

fn outline(
    derivation: &Derivation,
    rows: &[(NodeId, bool)],
    printer: Printer,
    mark: &dyn Fn(NodeId) -> Option<(&'static str, Role)>,
    canvas: &mut Canvas,
    area: Rect,
) -> Vec<(Rect, NodeId)> {
    let (look, columns) = (canvas.look, usize::from(area.width));
    let depths = rows.iter().map(|&(id, _)| derivation.depth(id));
    let (shallowest, deepest) = (depths.clone().min().unwrap_or(0), depths.max().unwrap_or(0));
    // Deep rows lose the indentation that they share, then half of the rest, and at last show a number.
    let most = columns / 4;
    let base = if 2 * deepest <= most { 0 } else { shallowest };
    let step = if 2 * (deepest - base) <= most { 2 } else { 1 };
    let base = base.max(deepest.saturating_sub(most));
    let heads = rows.iter().map(|&(id, is_folded)| {
        let (sign, role) = mark(id).unwrap_or((" ", Role::Text));
        let depth = derivation.depth(id);
        let number = if base > 0 {
            format!("{depth:>digits$} ", digits = deepest.to_string().len())
        } else {
            String::new()
        };
        let fold = if !derivation.has_premises(id) {
            "  "
        } else if is_folded {
            "▸ "
        } else {
            "▾ "
        };
        let indent = " ".repeat(step * depth.saturating_sub(base));
        Line::from(vec![
            look.span(sign, role),
            look.span(format!("{number}{indent}{fold}"), Role::Faint),
            look.typing_rule(derivation.rule(id)),
        ])
    });
    let heads: Vec<_> = heads.collect();
    let counters: Vec<_> = rows
        .iter()
        .map(|&(id, _)| {
            derivation.counters(id).map_or(String::new(), |counters| format!("{counters} "))
        })
        .collect();
    let head_columns = heads.iter().map(Line::width).max().unwrap_or(0) + 1;
    let counter_columns = counters.iter().map(String::len).max().unwrap_or(0);
    let mut places = Vec::new();
    for (row, ((&(id, _), mut line), counters)) in rows.iter().zip(heads).zip(counters).enumerate()
    {
        let rule_start = line.width() - derivation.rule(id).name().len();
        places.push((Rect::new(rule_start as u16, row as u16, area.width, 1), id));
        let gap = " ".repeat(head_columns - line.width());
        line.push_span(look.span(format!("{gap}{counters:counter_columns$}"), Role::Faint));
        line.extend(judgement(
            derivation,
            id,
            printer,
            look,
            columns.saturating_sub(line.width() + 1),
        ));
        canvas.line(area, row, &line);
    }
    places
}
