//! The keys that are of use now, most useful first, for the footer.

use crate::exercise::AnswerMode;
use crate::reduce::Pace;
use crate::tui::action::Action::{self, *};
use crate::tui::choices::Pane;
use crate::tui::keymap::Chord;
use crate::tui::panes::Panes;
use crate::tui::scene::Scene;
use crate::tui::work::{AtWork, Purpose};

/// More than this is a list to search, and the palette is better at that.
const MOST_OFFERS: usize = 8;

/// A lesson offers its few keys, each with one meaning.
fn of_exercise(at: AtWork, scene: Scene) -> Vec<(String, &'static str)> {
    let is_practice = matches!(at.worksheet.purpose, Purpose::Practice(_));
    let (is_open, work) = (!at.is_over() || scene.choices.is_answering, at.exercise.task.work());
    let can_copy = matches!(work, AnswerMode::Typed) && at.exercise.task.starts_from_the_question();
    let (back, copy) =
        (scene.key(Back), scene.choices.keymap.chord(Chord::CopyTheTerm).to_string());
    let is_worked = at.exercise.task.scaffold().is_some_and(|scaffold| scaffold.worked.is_some());
    let keys = [
        (!is_open, "Enter", "go on"),
        (is_open && !at.is_typed() && !is_worked, "↑↓", "choose"),
        (
            is_open,
            "Enter",
            match work {
                AnswerMode::Typed => "check",
                AnswerMode::Steps | AnswerMode::Branches(_) => "fire",
                AnswerMode::Derivation(_) if is_worked => "next rule",
                AnswerMode::Derivation(_) => "pick a rule",
            },
        ),
        (is_open && !at.is_typed(), &back, "undo"),
        (is_open && at.is_typed() && at.attempt.reply.is_some(), "Ctrl-U", "clear"),
        (is_open && can_copy, &copy, "copy the term"),
        (is_open && !at.exercise.words.hints.is_empty(), "F1", "hint"),
        (is_open && is_practice, "Ctrl-G", "answer"),
        (is_practice, "Tab", "next topic"),
        (true, "Esc", if at.is_guided() && !is_practice { "menu" } else { "leave" }),
    ];
    keys.into_iter()
        .filter(|(holds, ..)| *holds)
        .map(|(_, key, label)| (key.to_owned(), label))
        .collect()
}

pub(super) fn offers(scene: Scene, panes: &Panes) -> Vec<(String, &'static str)> {
    let (history, current, choices) = (scene.session.history(), scene.current, scene.choices);
    if panes.derivation.is_searching() {
        let keys = [("n", "next match"), ("N", "previous match"), ("Esc", "end the search")];
        return keys.map(|(key, label)| (key.to_owned(), label)).into();
    }
    if let Some(at) = scene.at_work.filter(|at| at.is_guided() || choices.is_answering) {
        return of_exercise(at, scene);
    }
    let (can_step, has_choice) = (current.redex_count > 0, current.redex_count > 1);
    let has_derivation = scene.analysis.shown().is_some() && scene.shows(Pane::Derivation);
    let has_branches = history.start_of(current.id).has_branches();
    let is_lambda_term = !current.reduction.calculus.has_bangs();
    let in_history = choices.focus == Pane::History;
    let in_derivation = choices.focus == Pane::Derivation && has_derivation;
    let is_tree = scene.choices.kept.is_proof_tree;
    let on_goal = in_derivation
        && scene.analysis.shown().is_some_and(|shown| panes.derivation.is_on_a_goal(shown));
    let usual = |holds: bool, action: Action| (holds, action, action.about().label);
    let is_program = !current.scope.definitions().is_empty();
    let (step, next_size) = match choices.pace {
        Pace::Step if !choices.has_types => ("step", "by calls"),
        Pace::Step => ("step", "bigger steps"),
        Pace::Beta if is_program => ("beta step", "by calls"),
        Pace::Beta => ("beta step", "single steps"),
        Pace::Call => ("next call", "single steps"),
    };
    let is_folded = choices.pace != Pace::Step;
    let is_exercise = history.start_of(current.id).exercise.is_some();
    let is_last = history.roots().next_back() == Some(history.start_of(current.id).root);
    let is_program = is_program && !is_exercise;
    let has_calls = scene.calls.is_none_or(|tree| !tree.rows.is_empty());
    let in_calls = choices.focus == Pane::Calls && has_calls;
    let of_program = [
        usual(!has_calls, Enter),
        (in_calls, Right, "unfold"),
        (in_calls, Confirm, "step it"),
        (choices.focus == Pane::Program, Confirm, "edit"),
        (can_step && (!in_calls || scene.has_caller), Step, step),
        (scene.has_caller || history.before(current.id).is_some(), Back, "back"),
        (true, ProgramView, "calculus"),
        (true, Compare, "cost"),
        usual(true, NextPane),
        (in_calls, Left, "fold"),
        (!in_calls, StepSize, next_size),
        (true, Zoom, if choices.is_zoomed { "all panes" } else { "zoom" }),
    ];
    let of_calculus = [
        usual(is_exercise, Answer),
        (is_exercise && !is_last, NextTerm, "next exercise"),
        usual(is_exercise && is_last, HandIn),
        (
            is_exercise && history.neighbours(scene.session.start().root)[0].is_some(),
            PreviousTerm,
            "previous",
        ),
        (scene.is_at_the_samples_end, Open, "next sample"),
        (can_step && !in_history && !on_goal, Step, step),
        ((is_program || is_folded) && !in_derivation, StepSize, next_size),
        usual(has_choice && matches!(choices.focus, Pane::Term | Pane::Redexes), Confirm),
        (in_history, Confirm, "jump"),
        (in_history && is_folded, UnfoldAll, "open"),
        (in_history && is_folded, FoldAll, "fold"),
        usual(in_history && is_program, Search),
        usual(in_history, Note),
        (on_goal, Confirm, "choose a rule"),
        (scene.has_moves, Back, "undo"),
        usual(is_exercise && !is_last, HandIn),
        (in_derivation && !is_tree && !on_goal, Confirm, "fold"),
        (in_derivation, ProofTree, if is_tree { "outline" } else { "tree" }),
        (choices.is_zoomed, Zoom, "all panes"),
        usual(in_derivation, Judgement),
        usual(in_derivation && !on_goal, Build),
        usual(in_derivation, System),
        usual(in_derivation && !choices.is_zoomed, Zoom),
        usual(in_derivation, Search),
        (can_step && in_history, Step, step),
        usual(history.before(current.id).is_some() && !scene.has_moves && !in_derivation, Back),
        usual(can_step && is_program && !in_derivation, Run),
        usual(is_program && !in_derivation && !in_history, ProgramView),
        (is_program && !in_derivation && !in_history, Compare, "cost"),
        usual(can_step && is_program && !in_derivation && !in_history, StepOver),
        (!choices.has_types && !is_exercise, Strong, "strategy"),
        (!choices.has_types && !is_program && !is_exercise, Compare, "all strategies"),
        usual(has_branches && !in_derivation, Meet),
        usual(has_choice && !in_derivation && !in_history, Diamond),
        usual(has_choice && !in_derivation, Graph),
        usual(has_branches && !in_derivation, Branches),
        usual(true, NextPane),
        usual(!in_derivation, Enter),
        usual(can_step && !is_program && !in_derivation, Run),
        usual(is_lambda_term && choices.has_types && !is_program, Compare),
        usual(!choices.has_types, Calculus),
        usual(!can_step, Export),
        usual(!can_step, Save),
    ];
    let all = if choices.shows_program { &of_program[..] } else { &of_calculus };
    let offered = all.iter().copied().filter(|(holds, ..)| *holds).take(MOST_OFFERS);
    let offered = offered.chain([
        usual(true, Palette),
        usual(true, if choices.keymap.offers(Quit) { Quit } else { Open }),
    ]);
    offered
        .filter_map(|(_, action, label)| {
            Some((choices.keymap.keys(action).next()?.to_string(), label))
        })
        .collect()
}
