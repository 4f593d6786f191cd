//! Opens the cost view, and follows a definition out of it.

use std::sync::Arc;

use super::views;
use crate::cost::Owner;
use crate::export::cost::owner_name;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::overlays::CostView;
use crate::tui::panes::derivation::search::Matches;
use crate::tui::theme::Role;
use crate::tui::work::Costed;

/// A λ-term without definitions of the user's is small, and its steps say more than its shares.
pub(super) fn open(app: &mut App) {
    let current = &app.work.current;
    let theory = current.reduction.calculus.theory();
    let is_small =
        !current.reduction.calculus.has_bangs() && current.scope.definitions().is_empty();
    if is_small || theory.machine.is_none() { views::compare(app) } else { show(app) }
}

pub(super) fn show(app: &mut App) {
    let (history, current) = (app.work.session.history(), &app.work.current);
    if current.reduction.calculus.theory().machine.is_none() {
        return app.view.warn("This calculus has no cost: its steps depend on the path.");
    }
    let (at, scope) = (current.id, current.scope.clone());
    let route = history.along(&history.path(at));
    app.task(
        "sharing out the steps",
        move |budget| Costed::of(&route, at, &scope, budget),
        move |app, costed| match costed {
            Ok(costed) if app.work.current.id == at => app.view.show(CostView::new(costed)),
            Ok(_) => {}
            Err(limit) => app.view.warn(format_args!("No cost was found: {limit}.")),
        },
    );
}

pub(super) fn next_call(app: &mut App, costed: Arc<Costed>, owner: Owner) {
    let (at, name) = (costed.at, owner_name(owner));
    app.task(
        "running",
        move |budget| costed.to_next_call(owner, budget),
        move |app, steps| match steps {
            Ok(Some(steps)) => {
                let call = app.work.session.add_steps(at, steps);
                app.work.session.go_to(call);
                app.view.say(Role::Note, format!("The next step calls {name}."));
            }
            Ok(None) => app.view.say(Role::Note, format!("No later step calls {name}.")),
            Err(limit) => app.view.warn(format_args!("No call of {name} was found: {limit}.")),
        },
    );
}

pub(super) fn paid_nodes(app: &mut App, costed: Arc<Costed>, owner: Owner) {
    let shown = app.work.analysis.shown().filter(|shown| {
        let system = shown.derivation.system;
        system.has_counters()
            && system.calculus() == costed.reduction.calculus
            && app.work.current.id == costed.at
    });
    let Some(shown) = shown.cloned() else {
        let key = app.view.key(Action::System);
        return app.view.warn(format_args!(
            "That needs this term's own tight derivation. {key} chooses the system."
        ));
    };
    let name = owner_name(owner);
    let job = move |budget: &mut _| (costed.rows_paid_by(owner, &shown, budget), shown);
    app.task("searching", job, move |app, (rows, searched)| match rows {
        Ok(rows) if rows.is_empty() => app
            .view
            .say(Role::Note, format!("{name} pays for none of the weak steps that are left.")),
        Ok(rows) => {
            if app.work.analysis.shown().is_some_and(|shown| Arc::ptr_eq(shown, &searched))
                && views::enter_derivation(app)
            {
                app.view
                    .panes
                    .derivation
                    .start_search(&searched, Matches { text: format!("paid by {name}"), rows });
            }
        }
        Err(limit) => app.view.warn(limit),
    });
}
