//! The help, and the other things that are only read: messages, errors and a node's details.

use std::sync::Arc;

use ratatui::text::Line;
use strum::IntoEnumIterator;

use super::pager::{PageLines, Pager};
use crate::calculus::Calculus;
use crate::export::{DrawnWidth, Report};
use crate::syntax::Severity;
use crate::tui::action::{Action, DIGITS, Group, Usage};
use crate::tui::advice::with_keys;
use crate::tui::draw::{Look, indented};
use crate::tui::keymap::Chord;
use crate::tui::panes::derivation::details;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::work::{Row, ShownDerivation};
use crate::typing::System;

type Lines = Vec<Line<'static>>;

pub(in crate::tui) fn help() -> Pager {
    let mut pages: Vec<(&str, PageLines)> = vec![
        ("Keys", Box::new(keys)),
        (
            "Glossary",
            Box::new(|scene, columns| table(include_str!("glossary.txt"), scene.look, columns)),
        ),
        ("Syntax", Box::new(syntax)),
        ("Rules", Box::new(rules)),
    ];
    for &system in System::ALL {
        pages.push((
            system.name(),
            Box::new(move |scene, columns| typing_rules(scene.look, system, columns)),
        ));
    }
    Pager::with_tabs("Help", pages)
}

/// An entry of a table: its name in a column of this width, and its meaning wrapped beside that.
fn entry(name: &str, width: usize, meaning: &str, look: &Look, columns: usize) -> Lines {
    let name = look.prose(format!("  {name}"), Role::Key);
    let indent = (width + 4).max(name.drawn_width() + 2);
    let mut lines = look.wrapped(meaning, Role::Text, columns.saturating_sub(indent)).into_iter();
    let first = indented(indent - name.drawn_width(), lines.next().unwrap_or_default());
    let first = std::iter::once(name).chain(first).collect();
    std::iter::once(first).chain(lines.map(|line| indented(indent, line))).collect()
}

/// Sections with a heading each, and then lines of the form `name :: meaning`.
fn table(text: &str, look: &Look, columns: usize) -> Lines {
    let section = |section: &str| {
        let entries = section.lines().filter_map(|line| line.split_once(" :: "));
        let width = entries.clone().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        let heading = look.span(section.lines().next().unwrap_or_default(), Role::Title).into();
        let entries =
            entries.flat_map(|(name, meaning)| entry(name, width, meaning, look, columns));
        std::iter::once(heading).chain(entries).collect::<Lines>()
    };
    text.split("\n\n").map(section).collect::<Vec<_>>().join(&Line::default())
}

fn syntax(scene: Scene, columns: usize) -> Lines {
    let letters = scene.choices.keymap.chord(Chord::Letters).to_string();
    table(&include_str!("syntax.txt").replace("LETTERS", &letters), scene.look, columns)
}

fn keys(scene: Scene, columns: usize) -> Lines {
    const KEY_COLUMNS: usize = 12;
    let row =
        |keys: &str, description: &str| entry(keys, KEY_COLUMNS, description, scene.look, columns);
    let keymap = &scene.choices.keymap;
    let with = |usage| {
        Action::iter().filter(move |&action| action.about().usage == usage && keymap.offers(action))
    };
    let mut lines = Vec::new();
    for group in Group::iter() {
        lines.push(scene.look.span(group.to_string(), Role::Title).into());
        if group == Group::Stepping {
            lines.extend(row(DIGITS[0], DIGITS[1]));
        }
        for action in with(Usage::Usual).filter(|action| action.about().group == group) {
            let keys = Some(scene.choices.keymap.all_keys(action)).filter(|keys| !keys.is_empty());
            lines.extend(row(
                &keys.unwrap_or_else(|| scene.key(action)),
                action.about().description,
            ));
        }
    }
    lines.push(scene.look.span("While typing", Role::Title).into());
    lines.extend(row(&keymap.chord(Chord::CopyTheTerm).to_string(), "put in the current term"));
    lines.extend(row(&keymap.chord(Chord::Letters).to_string(), "read each letter as a variable"));
    lines.extend(row("Alt-Backspace", "delete a word"));
    if keymap.venue == crate::files::storage::Venue::Browser {
        lines.push(scene.look.span("In the page", Role::Title).into());
        lines.extend(row("Ctrl-M Tab", "move the keyboard's focus out of bang"));
    }
    let rare: Vec<_> = with(Usage::Rare).map(|action| action.to_string()).collect();
    lines.push(scene.look.span("More in the palette, which shows their keys", Role::Title).into());
    lines.extend(row(&scene.key(Action::Palette), &rare.join(", ")));
    lines
}

fn rules(scene: Scene, columns: usize) -> Lines {
    let look = scene.look;
    let about = "L is a list of substitutions, and L⟨t⟩ is t inside it. t{x\\u} is t with u for each x. A step counts as e, unless its rule counts b.";
    let mut lines = look.wrapped(about, Role::Text, columns);
    let own = scene.current.reduction.calculus;
    for calculus in
        [own].into_iter().chain(Calculus::built_in().into_iter().filter(|&other| other != own))
    {
        lines.push(Line::default());
        let title = format!("{calculus}: {}", calculus.definition().about());
        lines.extend(look.wrapped(title.trim_end_matches([':', ' ']), Role::Title, columns));
        for statement in calculus.definition().summary() {
            let wrapped =
                look.wrapped(&statement, Role::Text, columns.saturating_sub(6)).into_iter();
            lines.extend(
                wrapped.zip(0..).map(|(line, row)| indented(if row == 0 { 2 } else { 6 }, line)),
            );
        }
    }
    lines
}

fn typing_rules(look: &Look, system: System, columns: usize) -> Lines {
    let mut lines = look.wrapped(system.figure().about, Role::Text, columns);
    for rule in system.rules() {
        lines.push(Line::default());
        lines.extend(look.schema(rule, columns));
        lines.extend(look.wrapped(rule.meaning, Role::Faint, columns));
    }
    lines
}

fn report_lines(look: &Look, report: &Report, columns: usize) -> Lines {
    let role = if report.severity == Severity::Warning { Role::Warning } else { Role::Error };
    let mut lines =
        look.wrapped_as_is(&format!("{}: {}", report.heading(), report.message()), role, columns);
    // The line stays as it is, so that the underline stands in the right place.
    lines.extend(report.excerpt.iter().cloned().map(Line::from));
    lines
}

pub(in crate::tui) fn report(title: &str, report: Report) -> Pager {
    Pager::new(title, move |scene, columns| {
        report_lines(scene.look, &with_keys(report.clone(), &scene.choices.keymap), columns)
    })
}

pub(in crate::tui) fn messages(message: Option<(Role, String)>, warnings: Vec<Report>) -> Pager {
    Pager::new("Messages", move |scene, columns| {
        let note = scene
            .session
            .current()
            .note
            .iter()
            .map(|note| scene.look.wrapped(note, Role::Note, columns));
        let message =
            message.iter().map(|(role, text)| scene.look.wrapped_as_is(text, *role, columns));
        let warnings = warnings.iter().map(|warning| report_lines(scene.look, warning, columns));
        note.chain(message).chain(warnings).collect::<Vec<_>>().join(&Line::default())
    })
}

pub(in crate::tui) fn node(shown: Arc<ShownDerivation>, row: Row) -> Pager {
    Pager::new("The node in full", move |scene, columns| {
        let mut lines = details::lines(&shown, row, scene.choices, columns);
        if let Some(class) =
            scene.analysis.forecast.as_ref().and_then(|forecast| forecast.class.as_ref())
        {
            lines.push(Line::default());
            lines.extend(scene.look.wrapped(
                &format!("The whole term is a normal form of {class}."),
                Role::Text,
                columns,
            ));
        }
        lines
    })
}
