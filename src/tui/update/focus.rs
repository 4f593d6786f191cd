//! Which pane has the focus.

use crate::tui::app::App;
use crate::tui::choices::{Direction, Pane};

/// To the nearest other pane that is shown.
pub(super) fn move_focus(app: &mut App, direction: Direction) {
    let (scene, focus) = (app.scene(), app.view.choices.focus);
    let mut round = scene.choices.panes().to_vec();
    let place = round.iter().position(|&pane| pane == focus).unwrap_or(0);
    round.rotate_left(place);
    let mut others = round.into_iter().filter(|&pane| pane != focus && scene.shows(pane));
    let other = if direction == Direction::Next { others.next() } else { others.next_back() };
    app.view.choices.focus = other.unwrap_or(focus);
}

/// Sees to it that some pane is shown, and that the focus is on one.
pub(super) fn keep_a_pane_in_focus(app: &mut App) {
    let scene = app.scene();
    if !scene.choices.panes().iter().any(|&pane| scene.shows(pane)) {
        app.view.choices.hidden.retain(|&pane| pane != Pane::Term && pane != Pane::Exercise);
    }
    if !app.scene().shows(app.view.choices.focus) {
        let choices = &mut app.view.choices;
        choices.focus = if choices.shows_program { Pane::Calls } else { Pane::Redexes };
    }
    if !app.scene().shows(app.view.choices.focus) {
        move_focus(app, Direction::Previous);
    }
    app.view.choices.is_answering &= app.view.choices.focus == Pane::Exercise;
}
