//! The short lists: actions, rules, calculi, themes, panes and the session's terms.

use strum::IntoEnumIterator;

use super::picker::{Item, Picker};
use crate::export::count;
use crate::reduce::{StepRule, Strategy, Until};
use crate::session::{Jump, Link};
use crate::term::Calculus;
use crate::tui::action::Action;
use crate::tui::choices::{Choices, Pane};
use crate::tui::keymap::Keymap;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Theme;

pub(in crate::tui) fn palette(keymap: &Keymap) -> Picker {
    let item = |action: Action| {
        let item = Item::new(action.to_string(), action.about().description, Request::Act(action));
        item.tagged(keymap.all_keys(action)).also_found_by(action.synonyms())
    };
    Picker::new("Commands", Action::iter().map(item).collect())
}

pub(in crate::tui) fn rules(calculus: Calculus) -> Picker {
    let item = |&rule: &StepRule| {
        Item::new(
            rule.to_string(),
            rule.statement().schema,
            Request::Run(Strategy::Dw, Until::Fired(rule)),
        )
    };
    Picker::new("Run until this rule fires", StepRule::of(calculus).iter().map(item).collect())
}

pub(in crate::tui) fn calculi(current: Calculus) -> Picker {
    let item = |&calculus: &Calculus| {
        Item::new(calculus.name(), calculus.theory().description, Request::ReadAs(calculus))
    };
    Picker::new("Read the term in another calculus", Calculus::ALL.iter().map(item).collect())
        .starting_at(current as usize)
}

pub(in crate::tui) fn themes(names: Vec<String>, current: &Theme) -> Picker {
    let selected = names.iter().position(|name| *name == current.name).unwrap_or_default();
    let items = names.into_iter().map(|name| Item::new(name.clone(), "", Request::TryTheme(name)));
    Picker::new("Theme", items.collect())
        .starting_at(selected)
        .live(Request::RestoreTheme(Box::new(current.clone())))
}

pub(in crate::tui) fn panes(choices: &Choices, selected: Pane) -> Picker {
    let item = |pane: Pane| {
        let state = if choices.shows(pane) { "✓ shown" } else { "  hidden" };
        Item::new(pane.to_string(), state, Request::TogglePane(pane))
    };
    Picker::new("Panes · Enter hides or shows one", Pane::ALL.map(item).into())
        .starting_at(selected as usize)
}

pub(in crate::tui) fn terms(scene: Scene) -> Picker {
    const COLUMNS: usize = 60;
    let history = scene.session.history();
    let mut steps = std::collections::HashMap::new();
    history.ids().for_each(|id| *steps.entry(history.start_of(id).root).or_insert(0usize) += 1);
    let items = history.starts().iter().map(|start| {
        let (root, reduction) = (start.root, start.reduction);
        let term = scene.choices.printer(&start.scope).brief(&history[root].term, COLUMNS);
        let image = if matches!(history[root].link, Link::Jump { jump: Jump::Image, .. }) {
            " image"
        } else {
            ""
        };
        let detail = format!(
            "{} {}{image} · {}",
            reduction.strength,
            reduction.calculus,
            count(steps[&root] - 1, "step")
        );
        if start.is_deleted {
            return Item::new(term, detail, Request::RestoreTerm(root))
                .tagged("deleted; Enter restores it");
        }
        let tag = if root == scene.session.start().root { "this one" } else { "" };
        Item::new(term, detail, Request::GoTo(root))
            .tagged(tag)
            .deleted_by(Request::DeleteTerm(root))
    });
    let current = history.starts().partition_point(|start| start.root < scene.session.start().root);
    Picker::new("The session's terms", items.collect()).starting_at(current)
}
