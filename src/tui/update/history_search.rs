//! Finds the next step of the selected branch that has some text.

use super::views::tip;
use crate::limits::{Budget, Limit};
use crate::reduce::Arrow;
use crate::session::EntryId;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::theme::Role;

/// So much of each term is searched.
const COLUMNS: usize = 2_000;

pub(super) fn search_history(app: &mut App, text: String) {
    app.view.panes.history.searched.clone_from(&text);
    let history = app.work.session.history();
    let from = app.view.panes.history.selected.unwrap_or(app.work.current.id);
    let path = history.path(tip(history, from));
    let place = path.binary_search(&from).unwrap_or_default();
    // It goes on from the start.
    let routes = [&path[place..], &path[..=place]].map(|path| history.along(path));
    let has_it_noted =
        |id: &EntryId| history[*id].note.as_ref().is_some_and(|note| note.contains(&text));
    let noted: Vec<_> = path.iter().copied().filter(has_it_noted).collect();
    let (root, names) = (path[0], app.work.current.names.clone());
    let spelling = app.view.choices.spelling();
    let wanted = text.clone();
    let job = move |budget: &mut Budget| -> Result<_, Limit> {
        let rule = wanted.parse().ok().map(Arrow::Rule);
        let [later, earlier] = routes
            .each_ref()
            .map(|route| route.terms().map(|(leg, term)| (leg.id, Some(leg.arrow), term)));
        for (id, arrow, term) in later.chain([(root, None, routes[1].start.clone())]).chain(earlier)
        {
            budget.spend(COLUMNS as u64)?;
            let has_it = || spelling.printer(&names).brief(&term, COLUMNS).contains(&wanted);
            if noted.contains(&id) || if rule.is_some() { arrow == rule } else { has_it() } {
                return Ok(Some(id));
            }
        }
        Ok(None)
    };
    app.task_here("searching", job, move |app, found| {
        let Some(id) = found else {
            return app.view.warn(format_args!("No step of this branch holds `{text}`."));
        };
        app.view.panes.history.selected = Some(id);
        let [go, again] = [Action::Confirm, Action::SearchAgain].map(|action| app.view.key(action));
        let label = app.work.session.history().label(id);
        app.view.say(
            Role::Note,
            format!("Step {label} has it. {go} goes there, and {again} finds the next."),
        );
    });
}
