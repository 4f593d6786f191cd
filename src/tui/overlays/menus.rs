//! The short lists: actions, rules, calculi and themes.

use strum::IntoEnumIterator;

use super::picker::{Item, Picker};
use crate::reduce::{StepRule, Strategy, Until};
use crate::term::Calculus;
use crate::tui::action::Action;
use crate::tui::app::{App, Command};
use crate::tui::theme::{Role, Theme};

pub(in crate::tui) fn palette(app: &mut App) {
    let item = |action: Action| {
        Item::new(action.to_string(), action.row().description, move |app| {
            app.request(Command::Act(action))
        })
        .tagged(app.keymap.all_keys(action))
    };
    app.show(Picker::new("Commands", Action::iter().map(item).collect()));
}

pub(in crate::tui) fn rules(app: &mut App) {
    let item = |&rule: &StepRule| {
        Item::new(rule.to_string(), rule.statement().schema, move |app| {
            app.run(Strategy::Dw, Until::Fired(rule))
        })
    };
    app.show(Picker::new(
        "Run until this rule fires",
        StepRule::of(app.current.reduction.calculus).iter().map(item).collect(),
    ));
}

pub(in crate::tui) fn calculi(app: &mut App) {
    let items = Calculus::ALL.iter().map(|&calculus| {
        Item::new(calculus.name(), calculus.theory().description, move |app| app.read_as(calculus))
    });
    app.show(
        Picker::new("Read the term in another calculus", items.collect())
            .starting_at(app.current.reduction.calculus as usize),
    );
}

pub(in crate::tui) fn themes(app: &mut App) {
    if !app.look.has_colour {
        return app
            .warn("Colour is switched off (NO_COLOR or --color never), so no theme applies.");
    }
    let (names, before) = (Theme::names(&app.home), app.look.theme.clone());
    let selected = names.iter().position(|name| *name == before.name).unwrap_or_default();
    let item = |name: String| {
        Item::new(name.clone(), "", move |app| {
            let Some((theme, problems)) = Theme::load(&name, &app.home) else { return };
            app.look.theme = theme;
            app.say(
                Role::Note,
                format!("To keep it, put theme = {name:?} in {}", app.home.config_file().display()),
            );
            app.show_warnings(problems);
        })
    };
    let picker = Picker::new("Theme", names.into_iter().map(item).collect()).starting_at(selected);
    app.show(picker.live(move |app| app.look.theme = before.clone()));
}
