//! The actions that are of use now, most useful first, for the footer.

use super::Pane;
use crate::tui::action::Action::{self, *};
use crate::tui::app::App;

pub(in crate::tui) fn offers(app: &App) -> Vec<(Action, &'static str)> {
    let (history, current) = (app.session.history(), &app.current);
    let can_step = current.redex_count > 0;
    let has_derivation = app.analysis.typed.derivation().is_some();
    let is_lambda_term = !current.reduction.calculus.has_bangs();
    let has_branches = history.start_of(current.id).has_branches();
    let when = |holds: bool, action: Action| holds.then(|| (action, action.row().label));
    let own = match app.focus {
        Pane::Term | Pane::Redexes => vec![when(can_step, Confirm)],
        Pane::History => vec![
            Some((Confirm, "jump")),
            when(true, Note),
            when(has_branches, Branches),
            when(has_branches, Meet),
        ],
        Pane::Derivation if has_derivation => {
            let view = if app.panes.derivation.is_tree {
                (ProofTree, "outline")
            } else {
                (ProofTree, "tree")
            };
            let fold = (!app.panes.derivation.is_tree).then_some((Confirm, "fold"));
            vec![
                fold,
                Some(view),
                when(true, System),
                when(true, Judgement),
                when(true, Search),
                when(true, Parent),
                when(true, Zoom),
            ]
        }
        Pane::Derivation => Vec::new(),
    };
    let common = [
        when(app.is_zoomed, Zoom).map(|(zoom, _)| (zoom, "all panes")),
        when(can_step, Step),
        when(history.before(current.id).is_some(), Back),
        when(can_step, Run),
        when(current.redex_count > 1, Diamond),
        when(has_derivation, System),
        when(history.after(current.id).is_some(), Forward),
        when(!can_step, Enter),
        when(true, Open),
        when(true, NextPane),
        when(true, Enter),
        when(has_branches, Branches),
        when(is_lambda_term, Image),
        when(is_lambda_term, Compare),
        when(true, Graph),
        when(can_step, Finish),
        when(has_derivation, ProofTree),
        when(true, Save),
        when(true, Export),
        when(true, Practise),
        when(true, Palette),
    ];
    let mut offers: Vec<(Action, &str)> = Vec::new();
    for offer in own.into_iter().chain(common).flatten() {
        if offers.iter().all(|(action, _)| *action != offer.0) {
            offers.push(offer);
        }
    }
    offers
}
