//! Exporting: what, in which format, and to where.

use std::sync::Arc;

use super::picker::{Item, Picker};
use super::prompts::{Prompt, Reply, new_file};
use crate::export::{Format, Wrapping, count};
use crate::files::home::Home;
use crate::tui::choices::Pane;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::work::{Destination, Export, Exported, Linked, Row};
use crate::typing::NodeId;

/// The steps from the start to the current term.
fn sequence(scene: Scene) -> Exported {
    let history = scene.session.history();
    Exported::Sequence(Arc::new(history.along(&history.path(scene.current.id))), scene.choices.pace)
}

/// What the pane with the focus shows. `selected` is the derivation's row.
pub(in crate::tui) fn selection(scene: Scene, selected: Row) -> Exported {
    match (scene.choices.focus, scene.analysis.shown()) {
        (Pane::Derivation, Some(shown)) => {
            Exported::Derivation(shown.clone(), shown.rows.node(selected))
        }
        (Pane::History, _) => sequence(scene),
        _ => Exported::Term(scene.current.term.clone()),
    }
}

pub(in crate::tui) fn subjects(scene: Scene, selected: Row) -> Picker {
    let mut choices = vec![
        ("the current term", Exported::Term(scene.current.term.clone())),
        ("the steps from the start to here", sequence(scene)),
    ];
    if let Some(shown) = scene.analysis.shown() {
        choices.push(("the whole derivation", Exported::Derivation(shown.clone(), NodeId::ROOT)));
        if selected != Row::ROOT {
            choices.push((
                "the selected node with its premises",
                Exported::Derivation(shown.clone(), shown.rows.node(selected)),
            ));
        }
    }
    let has_steps = scene.session.history().parent(scene.current.id).is_some();
    let whole = choices.iter().position(|(_, one)| matches!(one, Exported::Derivation(..)));
    let first = match whole {
        Some(whole) if scene.choices.focus == Pane::Derivation => whole,
        _ => usize::from(has_steps),
    };
    let item = |(detail, exported): (&str, Exported)| {
        Item::new(exported.name(), detail, Request::ChooseFormat(exported))
    };
    let title = "Export what? (a diamond or a graph: from its own view)";
    let link = |(label, detail, linked)| Item::new(label, detail, Request::MakeLink(linked, None));
    let mut links = vec![
        ("link to the term", "opens the current term in the page", Linked::Term),
        ("link to the session", "opens all this work in the page", Linked::Session),
    ];
    if scene.session.sheet.is_some() {
        links.push((
            "link to the sheet",
            "opens it in the page, without your answers",
            Linked::Sheet,
        ));
    }
    let items = choices.into_iter().map(item).chain(links.into_iter().map(link));
    Picker::new(title, items.collect()).starting_at(first)
}

pub(in crate::tui) fn formats(exported: &Exported) -> Picker {
    let mut formats = vec![
        ("latex", "to paste into a paper", Format::Latex, Wrapping::Fragment),
        ("no-macros", "LaTeX, for a paper that has the macros", Format::Latex, Wrapping::Bare),
        ("standalone", "a whole LaTeX document", Format::Latex, Wrapping::Document),
        ("text", "as bang prints it", Format::Text, Wrapping::Fragment),
        ("json", "for scripts", Format::Json, Wrapping::Fragment),
    ];
    if !matches!(exported, Exported::Term(_) | Exported::Sequence(..)) {
        formats.push(("dot", "for Graphviz", Format::Dot, Wrapping::Fragment));
    }
    let items = formats.into_iter().flat_map(|(label, detail, format, wrapping)| {
        let export = Export { exported: exported.clone(), format, wrapping };
        [
            Item::new(label, detail, Request::ChooseFile(export.clone())).tagged("file"),
            Item::new(label, detail, Request::Export(export, Destination::Clipboard))
                .tagged("clipboard"),
        ]
    });
    Picker::new(format!("Export the {} as", exported.name()), items.collect())
}

pub(in crate::tui) fn file(export: Export, home: Home) -> Prompt {
    let offer = format!("{}.{}", export.exported.name(), export.format.extension());
    new_file("Export to a file", &offer, home, move |path| {
        Request::Export(export.clone(), Destination::File(path))
    })
}

pub(in crate::tui) fn page_address(linked: Linked) -> Prompt {
    let help = "Where is the page? Give its address, such as https://example.org/bang.html";
    Prompt::new("Make a link", help, "", move |page| match page {
        "" => Reply::Refused("Type the address at which bang.html stands.".into()),
        _ => Reply::Accepted(Request::MakeLink(linked, Some(page.into()))),
    })
}

pub(in crate::tui) fn link_destinations(link: String) -> Picker {
    let title = format!("Export the link, of {}, to", count(link.len(), "character"));
    let copy = Request::SendLink(link.clone(), Destination::Clipboard);
    Picker::new(
        title,
        vec![
            Item::new("clipboard", "", copy),
            Item::new("file", "", Request::ChooseLinkFile(link)),
        ],
    )
}

pub(in crate::tui) fn link_file(link: String, home: Home) -> Prompt {
    new_file("Export to a file", "link.txt", home, move |path| {
        Request::SendLink(link.clone(), Destination::File(path))
    })
}
