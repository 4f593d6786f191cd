//! Exporting: what, in which format, and to where.

use std::path::PathBuf;
use std::sync::Arc;

use super::picker::{Item, Picker};
use super::prompts::{Prompt, Reply};
use super::save::{expand_home, overwrite_question};
use crate::export::{Arrow, Format, Sequence, Style, Subject, count};
use crate::files::disk::write_atomically;
use crate::reduce::{Diamond, Graph};
use crate::session::Link;
use crate::syntax::Scope;
use crate::term::Term;
use crate::tui::analysis::NAMED_NODES;
use crate::tui::app::{App, Effect};
use crate::tui::panes::Pane;
use crate::tui::theme::Role;
use crate::typing::{Derivation, NodeId};

/// Terminals drop a longer text silently.
const CLIPBOARD_BYTES: usize = 500_000;

#[derive(Clone)]
pub(super) enum Exported {
    Term(Term),
    Sequence(Arc<Sequence>),
    Derivation(Arc<Derivation>, NodeId, Scope),
    Diamond(Arc<Diamond>),
    Graph(Arc<Graph>),
}

pub(in crate::tui) fn open(app: &mut App) {
    let history = app.session.history();
    let path = history.path(app.current.id);
    let arrow = |id| {
        if let Link::Step { rule, .. } = history[id].link { Arrow::Step(rule) } else { Arrow::Many }
    };
    let steps = path[1..].iter().map(|&id| (arrow(id), history[id].term.clone())).collect();
    let sequence = Arc::new(Sequence { start: history[path[0]].term.clone(), steps });
    let mut choices = vec![
        ("term", "the current term", Exported::Term(app.current.term.clone())),
        ("sequence", "the steps from the start to here", Exported::Sequence(sequence)),
    ];
    if let Some((derivation, scope)) = app.analysis.typed.derivation() {
        let from = |root| Exported::Derivation(derivation.clone(), root, scope.clone());
        let selected = app.panes.derivation.selected;
        choices.push(("derivation", "the whole derivation", from(NodeId::ROOT)));
        choices.extend(
            (selected != NodeId::ROOT)
                .then(|| ("subtree", "the selected node with its premises", from(selected))),
        );
    }
    let first = match app.focus {
        Pane::Derivation => choices.len() - 1,
        _ => usize::from(path.len() > 1),
    };
    let item = |(name, detail, exported): (&'static str, &str, Exported)| {
        Item::new(name, detail, move |app| choose_format(app, name, exported.clone()))
    };
    let title = "Export what? (a diamond or a graph: from its own view)";
    app.show(Picker::new(title, choices.into_iter().map(item).collect()).starting_at(first));
}

pub(super) fn choose_format(app: &mut App, name: &'static str, exported: Exported) {
    let formats = [
        ("latex", "to paste into a paper", Format::Latex, false),
        ("standalone", "a whole LaTeX document", Format::Latex, true),
        ("text", "as bang prints it", Format::Text, false),
        ("json", "for scripts", Format::Json, false),
        ("dot", "for Graphviz", Format::Dot, false),
    ];
    let has_dot = !matches!(exported, Exported::Term(_) | Exported::Sequence(_));
    let mut items = Vec::new();
    for (label, detail, format, is_standalone) in
        formats.into_iter().filter(|(.., format, _)| has_dot || *format != Format::Dot)
    {
        let job = Job { exported: exported.clone(), format, is_standalone };
        let copied = job.clone();
        items.push(
            Item::new(label, detail, move |app| ask_for_file(app, name, job.clone()))
                .tagged("file"),
        );
        items
            .push(Item::new(label, detail, move |app| copied.start(app, None)).tagged("clipboard"));
    }
    app.show(Picker::new(format!("Export the {name} as"), items));
}

fn ask_for_file(app: &mut App, name: &str, job: Job) {
    let offer = format!("{name}.{}", job.format.extension());
    app.show(Prompt::new(
        "Export to a file",
        "A path, from the folder that bang was started in.",
        &offer,
        move |app, text, is_confirmed| {
            match expand_home(text) {
                _ if text.is_empty() => return Reply::Refused("Type a file's name.".into()),
                path if path.exists() && !is_confirmed => return overwrite_question(&path),
                path => job.start(app, Some(path)),
            }
            Reply::Done
        },
    ));
}

#[derive(Clone)]
struct Job {
    exported: Exported,
    format: Format,
    is_standalone: bool,
}

impl Job {
    /// Without a path it goes to the clipboard.
    fn start(&self, app: &mut App, path: Option<PathBuf>) {
        let Self { exported, format, is_standalone } = self.clone();
        let (scope, reduction, alphabet) =
            (app.current.scope.clone(), app.current.reduction, app.look.alphabet);
        let (folds_names, mut max_output) = (app.folds_names, app.loader.limits.max_output);
        let work = move |_: &mut _| {
            let (subject, term, scope) = match &exported {
                Exported::Term(term) => (Subject::Term(term), term, &scope),
                Exported::Sequence(sequence) => {
                    (Subject::Sequence(sequence), &sequence.start, &scope)
                }
                Exported::Diamond(diamond) => (Subject::Diamond(diamond), &diamond.peak, &scope),
                Exported::Graph(graph) => {
                    (Subject::Graph(graph), graph.term(crate::reduce::Vertex(0)), &scope)
                }
                Exported::Derivation(derivation, root, scope) => {
                    if derivation.term(NodeId::ROOT).nodes() as usize > NAMED_NODES {
                        max_output = max_output.min(NAMED_NODES);
                    }
                    (Subject::Subtree(derivation, *root), derivation.term(*root), scope)
                }
            };
            let style = Style::new(format, alphabet, reduction, scope, term, max_output);
            let (body, limit) = if folds_names { style } else { style.unfolded() }.render(&subject);
            limit.map_or(Ok(()), |limit| Err(limit.to_string()))?;
            let text = format
                .frame(if is_standalone {
                    crate::export::Wrapping::Document
                } else {
                    crate::export::Wrapping::Fragment
                })
                .join(&body);
            match path {
                Some(path) => write_atomically(&path, &text)
                    .map(|()| (format!("Exported to {}", path.display()), None))
                    .map_err(|error| format!("{error} ({})", path.display())),
                None if text.len() > CLIPBOARD_BYTES => {
                    Err("it is too long for the clipboard; export it to a file".into())
                }
                None => Ok((
                    format!(
                        "Sent {} to the clipboard, if this terminal allows it (OSC 52).",
                        count(text.len(), "byte")
                    ),
                    Some(text),
                )),
            }
        };
        app.task("exporting", work, |app, result| match result {
            Ok((message, copied)) => {
                app.say(Role::Good, message);
                app.effects.extend(copied.map(Effect::Copy));
            }
            Err(reason) => app.say(Role::Error, format!("Not exported: {reason}")),
        });
    }
}
