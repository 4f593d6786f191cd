//! What the Derivation pane says around its nodes.

use crate::export::{bound, count};
use crate::limits::Limit;
use crate::reduce::{Clash, StepRule};
use crate::term::Calculus;
use crate::tui::action::Action;
use crate::tui::analysis::Typed;
use crate::tui::app::App;
use crate::tui::theme::Role;
use crate::typing::{Derivation, NodeId, System};

pub(super) fn title(app: &App) -> String {
    let of_image = if app.typed_image().is_some() { " of the image" } else { "" };
    match (&app.analysis.typed, app.system().filter(|_| app.current.reduction.has_diamond())) {
        (Typed::Written(written), _) => format!("Derivation · as written · {}", written.summary),
        (Typed::Inferred(derivation, _), _) => match derivation.counters(NodeId::ROOT) {
            Some(counters) => format!("Derivation · system E{of_image} · tight {counters}"),
            None => format!(
                "Derivation · system {}{of_image} · size {}",
                derivation.system,
                derivation.size(NodeId::ROOT)
            ),
        },
        (_, Some(system)) => format!("Derivation · system {system}{of_image}"),
        (_, None) => "Derivation".into(),
    }
}

/// How the derivation bears on the counters: the theorem's bound, or why `s` is not the size.
pub(super) fn link(app: &App, derivation: &Derivation) -> Option<String> {
    let forecast = app
        .analysis
        .forecast
        .as_ref()
        .filter(|_| matches!(app.analysis.typed, Typed::Inferred(..)))?;
    let left = forecast.evaluation.as_ref()?.counts;
    match (derivation.system, app.typed_image()) {
        (System::E, Some(_)) => {
            Some(format!("These count the image's steps; the term itself has {left} left."))
        }
        (_, Some(_)) => Some(format!(
            "The context and the type are those of system {} (Theorem 4.8).",
            System::of(app.current.reduction.calculus)[0]
        )),
        (System::E, None) => forecast.s_differs.clone(),
        (system, None) => bound(system, derivation.size(NodeId::ROOT), left, forecast.normal_size?),
    }
}

pub(super) fn meaning(derivation: &Derivation, id: NodeId) -> String {
    format!("{}: {}", derivation.rule(id), derivation.rule(id).statement().meaning)
}

/// What the selected redex's step does to the derivation.
pub(super) fn consumption(app: &App, derivation: &Derivation, nodes: usize) -> Option<String> {
    let (number, redex) = app.current.selected.as_ref().filter(|_| nodes > 0)?;
    let effect = match derivation.counters(NodeId::ROOT) {
        Some(counters) if redex.rule == StepRule::Db => {
            format!("b drops from {} to {}", counters.b, counters.b.saturating_sub(1))
        }
        Some(counters) => {
            format!("e drops from {} to {}", counters.e, counters.e.saturating_sub(1))
        }
        None => "the size drops".into(),
    };
    Some(format!(
        "◆ redex {} ({}) consumes {}: {effect}",
        number.0,
        redex.rule,
        count(nodes, "node")
    ))
}

/// Why there is no derivation to show.
pub(super) fn absence(app: &App, columns: usize) -> (Role, String) {
    let key = |action| app.keymap.key(action);
    match &app.analysis.typed {
        Typed::NotOffered if app.current.reduction.calculus == Calculus::Bang2016 => (
            Role::Faint,
            format!(
                "bang2016 has no types here. {} reads the term in the bang calculus.",
                key(Action::ReadAsBang)
            ),
        ),
        Typed::NotOffered => (
            Role::Faint,
            format!(
                "Types predict weak reduction only. {} switches back to it.",
                key(Action::Strong)
            ),
        ),
        Typed::Bug(bug) => (Role::Error, bug.to_string()),
        Typed::Loop => (
            Role::Warning,
            "No type: this term loops, and only a term with a normal form has one.".into(),
        ),
        Typed::Clash(Some(term))
            if app.current.clash.is_none()
                && let Some(clash) = Clash::find(term, Calculus::Bang) =>
        {
            let printer = app.printer(&app.current.scope);
            let named = printer.name_apart(term, crate::syntax::Reach::nodes(20_000));
            let (whole, part) =
                (printer.brief(term, columns), printer.brief_at(&named, &clash.path, columns));
            let place = if clash.path.is_empty() {
                "is a clash".into()
            } else {
                format!("holds the clash {part}")
            };
            (
                Role::Warning,
                format!("No type: it reduces to {whole},\nwhich {place}:\n{}.", clash.reason()),
            )
        }
        Typed::Clash(_) => (
            Role::Warning,
            "No type: a term with a clash outside every bang has none, and no step takes a clash \
             away."
                .into(),
        ),
        Typed::Limit(Limit::Cancelled) => {
            (Role::Faint, format!("Cancelled. {} in this pane tries again.", key(Action::Confirm)))
        }
        Typed::Limit(limit) => {
            let evaluation =
                app.analysis.forecast.as_ref().and_then(|forecast| forecast.evaluation.as_ref());
            let known = evaluation.filter(|evaluation| evaluation.normal_form().is_some()).map(
                |evaluation| {
                    let (b, e, finish) =
                        (evaluation.counts.b, evaluation.counts.e, key(Action::Finish));
                    format!(
                        "\nThe steps left are still exact, and {finish} jumps to the normal \
                         form:\nb = {b}\ne = {e}"
                    )
                },
            );
            (
                Role::Warning,
                format!("No derivation was built: {limit}.{}", known.unwrap_or_default()),
            )
        }
        _ => (Role::Faint, "working…".into()),
    }
}
