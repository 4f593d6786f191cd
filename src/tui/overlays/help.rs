//! The help, and the other things that are only read: messages, errors and a node's details.

use ratatui::text::Line;
use strum::IntoEnumIterator;

use super::pager::{Page, Pager};
use crate::export::{Report, count};
use crate::reduce::StepRule;
use crate::syntax::Severity;
use crate::term::Calculus;
use crate::tui::action::{Action, DIGITS, Group};
use crate::tui::app::App;
use crate::tui::theme::Role;
use crate::typing::System;

/// How much of each part of a judgement its details show.
const DETAIL_COLUMNS: usize = 20_000;

type Lines = Vec<Line<'static>>;

pub(in crate::tui) fn open(app: &mut App) {
    let mut pages: Vec<(&str, Page)> =
        vec![("Keys", Box::new(keys)), ("Syntax", Box::new(syntax)), ("Rules", Box::new(rules))];
    for &system in System::ALL {
        pages.push((
            system.name(),
            Box::new(move |app, columns| typing_rules(app, system, columns)),
        ));
    }
    app.show(Pager::with_tabs("Help", pages));
}

fn keys(app: &App, _: usize) -> Lines {
    let look = &app.look;
    let row = |keys: &str, description: &str| {
        Line::from(vec![
            look.span(format!("  {keys:12} "), Role::Key),
            look.span(description, Role::Text),
        ])
    };
    let mut lines = Vec::new();
    for group in Group::iter() {
        lines.push(look.span(group.to_string(), Role::Title).into());
        lines.extend((group == Group::Stepping).then(|| row(DIGITS[0], DIGITS[1])));
        let actions = Action::iter().filter(|action| action.row().group == group);
        lines.extend(
            actions.map(|action| row(&app.keymap.all_keys(action), action.row().description)),
        );
    }
    lines
}

fn syntax(app: &App, _: usize) -> Lines {
    let line = |text: &str| {
        app.look.span(text, if text.starts_with(' ') { Role::Text } else { Role::Title }).into()
    };
    include_str!("syntax.txt").lines().map(line).collect()
}

fn rules(app: &App, columns: usize) -> Lines {
    let look = &app.look;
    let about = "L is a list of substitutions, and L⟨t⟩ is t inside it. dB counts as b, and every \
                 other rule as e. dw takes the root, then the function, then the argument; in \
                 t[x\\u], u before t.";
    let mut lines = look.wrapped(about, Role::Text, columns);
    for &calculus in Calculus::ALL {
        lines.extend([
            Line::default(),
            look.prose(calculus.theory().description, Role::Title).into(),
        ]);
        let rule = |&rule: &StepRule| {
            Line::from(vec![
                look.span("  ", Role::Text),
                look.step_rule(rule, 8),
                look.span(rule.statement().schema, Role::Text),
            ])
        };
        lines.extend(StepRule::of(calculus).iter().map(rule));
    }
    lines
}

fn typing_rules(app: &App, system: System, columns: usize) -> Lines {
    let about = system.figure().about;
    let mut lines = app.look.wrapped(about, Role::Text, columns);
    for rule in system.rules() {
        lines.push(Line::default());
        lines.extend(app.look.schema(rule));
        lines.extend(app.look.wrapped(rule.statement().meaning, Role::Faint, columns));
    }
    lines
}

fn report_lines(app: &App, report: &Report, columns: usize) -> Lines {
    let role = if report.severity == Severity::Warning { Role::Warning } else { Role::Error };
    let mut lines = app.look.wrapped_as_is(
        &format!("{}: {}", report.heading(), report.message()),
        role,
        columns,
    );
    // The line stays as it is, so that the underline stands in the right place.
    lines.extend(report.excerpt_lines().into_iter().map(Line::from));
    lines
}

pub(in crate::tui) fn report(app: &mut App, title: &str, report: &Report) {
    let report = crate::tui::advice::with_keys(report.clone(), &app.keymap);
    app.show(Pager::new(title, move |app, columns| report_lines(app, &report, columns)));
}

pub(in crate::tui) fn messages(app: &mut App) {
    let (message, note) = (app.message.take(), app.session.current().note.clone());
    if message.is_none() && note.is_none() && app.warnings.is_empty() {
        return app.say(Role::Note, "There is no note here, and no warning.");
    }
    app.show(Pager::new("Messages", move |app, columns| {
        let note = note.iter().map(|note| app.look.wrapped(note, Role::Note, columns));
        let message =
            message.iter().map(|(role, text)| app.look.wrapped_as_is(text, *role, columns));
        let warnings = app.warnings.iter().map(|warning| report_lines(app, warning, columns));
        note.chain(message).chain(warnings).collect::<Vec<_>>().join(&Line::default())
    }));
}

pub(in crate::tui) fn judgement(app: &mut App) {
    let Some((derivation, scope)) = app
        .analysis
        .typed
        .derivation()
        .map(|(derivation, scope)| (derivation.clone(), scope.clone()))
    else {
        return;
    };
    let id = app.panes.derivation.selected;
    app.show(Pager::new("The node in full", move |app, columns| {
        let (look, rule) = (&app.look, derivation.rule(id));
        let full = derivation.brief_judgement(id, app.printer(&scope), DETAIL_COLUMNS);
        let mut lines = look.schema(rule);
        lines.extend(look.wrapped(rule.statement().meaning, Role::Text, columns));
        let counters = derivation
            .counters(id)
            .map_or(String::new(), |counters| format!("(b,e,s) = {counters} · "));
        let (premises, nodes) = (
            count(derivation.premises(id).count(), "premise"),
            count(derivation.subtree(id).len(), "node"),
        );
        lines.extend(look.wrapped(
            &format!("{counters}size {} · {premises} · {nodes} in all", derivation.size(id)),
            Role::Faint,
            columns,
        ));
        for (heading, text, role) in [
            ("Context", &full.context, Role::Type),
            ("Term", &full.term, Role::Text),
            ("Type", &full.ty, Role::Type),
        ] {
            lines.extend([Line::default(), look.span(heading, Role::Title).into()]);
            lines.extend(look.wrapped_as_is(
                if text.is_empty() { "(empty)" } else { text },
                role,
                columns,
            ));
        }
        lines
    }));
}
