//! Moving through a derivation, folding it and searching it.

use std::sync::Arc;

use ratatui::layout::Position;

use super::View;
use crate::limits::{Budget, Limit};
use crate::syntax::{Alphabet, Printer};
use crate::tui::action::Action;
use crate::tui::analysis::Typed;
use crate::tui::app::App;
use crate::tui::current::printer;
use crate::tui::overlays::{help, prompts};
use crate::typing::{Derivation, NodeId};

/// How much of each part of a judgement is searched.
const SEARCHED_COLUMNS: usize = 200;

pub(in crate::tui::panes) fn act(app: &mut App, action: Action) {
    if action == Action::ProofTree {
        return app.panes.derivation.is_tree ^= true;
    }
    let Some((derivation, _)) = app.analysis.typed.derivation() else {
        if action == Action::Confirm && matches!(app.analysis.typed, Typed::Limit(Limit::Cancelled))
        {
            app.analyse();
        }
        return;
    };
    let view = &mut app.panes.derivation;
    match action {
        Action::Judgement => help::judgement(app),
        Action::Confirm if view.is_tree => help::judgement(app),
        Action::SearchAgain if !view.searched.is_empty() => search(app),
        Action::Search | Action::SearchAgain => prompts::search(app, |app, text| {
            if !text.is_empty() {
                app.panes.derivation.searched = text.into();
            }
            search(app);
        }),
        _ => view.go(derivation, action),
    }
}

impl View {
    fn go(&mut self, derivation: &Derivation, action: Action) {
        let (id, outline, page) = (self.selected, &mut self.outline, self.places.len().max(2));
        let first_premise = derivation.premises(id).next();
        let siblings =
            || derivation.parent(id).into_iter().flat_map(|parent| derivation.premises(parent));
        // The proof tree has the premises above their conclusion.
        let target = match (action, self.is_tree) {
            (Action::Up, true) => first_premise,
            (Action::Parent, _) | (Action::Down, true) => derivation.parent(id),
            (Action::PreviousSibling, _) | (Action::Left, true) => {
                siblings().take_while(|&sibling| sibling < id).last()
            }
            (Action::NextSibling, _) | (Action::Right, true) => {
                derivation.parent(id).and_then(|parent| {
                    Some(derivation.end(id)).filter(|&next| next < derivation.end(parent))
                })
            }
            (Action::Up, _) => outline.rows_back_from(derivation, id).nth(1),
            (Action::Down, _) => outline.rows_from(derivation, id).nth(1),
            (Action::PageUp, _) => outline.rows_back_from(derivation, id).take(page).last(),
            (Action::PageDown, _) => outline.rows_from(derivation, id).take(page).last(),
            (Action::First, _) => Some(NodeId::ROOT),
            (Action::Last, _) => {
                Some(outline.row_of(derivation, NodeId::new(derivation.len() - 1)))
            }
            (Action::Left, _) if first_premise.is_none() || outline.is_folded(id) => {
                derivation.parent(id)
            }
            (Action::Right, _) if !outline.is_folded(id) => first_premise,
            (Action::Left | Action::Right | Action::Confirm, _) => {
                return outline.set(derivation, id, id.next(), !outline.is_folded(id));
            }
            (Action::FoldAll, _) => {
                return outline.set(derivation, id.next(), derivation.end(id), true);
            }
            (Action::UnfoldAll, _) => {
                return outline.set(derivation, id, derivation.end(id), false);
            }
            _ => None,
        };
        self.select(derivation, target.unwrap_or(id));
    }

    fn select(&mut self, derivation: &Derivation, id: NodeId) {
        self.outline.reveal(derivation, id);
        self.selected = id;
    }
}

/// A click selects a node. One on its triangle, or on the selected row, folds it too.
pub(in crate::tui::panes) fn click(app: &mut App, column: usize, row: usize) {
    let (view, Some((derivation, _))) =
        (&mut app.panes.derivation, app.analysis.typed.derivation())
    else {
        return;
    };
    let point = Position::new(column as u16, row as u16);
    let is_hit = |place: ratatui::layout::Rect| {
        if view.is_tree { place.contains(point) } else { place.y == point.y }
    };
    if let Some(&(place, id)) = view.places.iter().find(|(place, _)| is_hit(*place)) {
        let folds = !view.is_tree && (point.x < place.x || id == view.selected);
        view.select(derivation, id);
        if folds {
            view.go(derivation, Action::Confirm);
        }
    }
}

fn search(app: &mut App) {
    let Some((derivation, scope)) = app
        .analysis
        .typed
        .derivation()
        .map(|(derivation, scope)| (derivation.clone(), scope.clone()))
    else {
        return;
    };
    let (text, after, folds_names) =
        (app.panes.derivation.searched.clone(), app.panes.derivation.selected, app.folds_names);
    let work = move |budget: &mut Budget| {
        let found = next_match(
            &derivation,
            after,
            &text,
            printer(&scope, folds_names, Alphabet::Unicode),
            budget,
        );
        (found, derivation, text)
    };
    app.task("searching", work, |app, (found, derivation, text)| match found {
        Ok(Some(id))
            if app
                .analysis
                .typed
                .derivation()
                .is_some_and(|(shown, _)| Arc::ptr_eq(shown, &derivation)) =>
        {
            app.panes.derivation.select(&derivation, id);
        }
        Ok(Some(_)) => {}
        Ok(None) => app.warn(format_args!("No rule and no judgement holds `{text}`.")),
        Err(limit) => app.warn(limit),
    });
}

fn next_match(
    derivation: &Derivation,
    after: NodeId,
    text: &str,
    printer: Printer,
    budget: &mut Budget,
) -> Result<Option<NodeId>, Limit> {
    // Spaces do not count, and `\`, `->` and `|-` find their signs.
    let plain = |text: &str| Alphabet::Ascii.spell_prose(text).replace(' ', "");
    let wanted = plain(text);
    let is_rule = derivation.system.rules().iter().any(|rule| rule.name() == wanted);
    for id in (after.index() + 1..derivation.len()).chain(0..=after.index()).map(NodeId::new) {
        let rule = derivation.rule(id).name();
        budget.spend(if is_rule { 1 } else { SEARCHED_COLUMNS as u64 })?;
        let line = || {
            let counters =
                derivation.counters(id).map(|counters| counters.to_string()).unwrap_or_default();
            plain(&format!(
                "{rule}{counters}{}",
                derivation.brief_judgement(id, printer, SEARCHED_COLUMNS)
            ))
        };
        if if is_rule { rule == wanted } else { line().contains(&wanted) } {
            return Ok(Some(id));
        }
    }
    Ok(None)
}
