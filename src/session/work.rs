//! A session: the definitions, the history, and where the user stands in it.

use std::ops::Range;
use std::sync::Arc;

use super::history::Entry;
use super::{Arrival, EntryId, History, Jump, Recorder, Start};
use crate::calculus::{Calculus, NoImage};
use crate::check::Attached;
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{Counts, Reduction, Step, Strategy, Strength};
use crate::syntax::{Input, Prelude, Program, Scope};
use crate::term::Term;
use crate::typing::System;

/// What a session keeps of how it is shown, so that a prepared lecture gives nothing away.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct KeptView {
    /// `None` until the user picks one.
    pub system: Option<System>,
    /// Hides the steps left, the reducts and the derivation.
    pub has_no_spoilers: bool,
    pub shows_image: bool,
    pub is_proof_tree: bool,
    /// For the terms of the plain λ-calculus. `None` until the user picks one.
    pub strategy: Option<Strategy>,
}

/// It has at least one entry, except while it is being built.
#[derive(Clone, Debug, Default)]
pub(crate) struct Session {
    pub title: String,
    /// One line about it, for the browser.
    pub about: String,
    pub prelude: Prelude,
    /// The text of the sheet that it works.
    pub sheet: Option<Arc<str>>,
    pub(super) view: KeptView,
    /// `name = term`, in the order in which they were made.
    pub(super) definitions: Vec<Arc<str>>,
    /// How many of them a reloaded file has replaced. Only older terms see those.
    pub(super) retired: usize,
    pub(super) history: History,
    pub(super) position: EntryId,
    /// Grows with every change.
    revision: u64,
    /// How often a note or a derivation was written, or a tree deleted or brought back.
    amendments: usize,
}

impl Session {
    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn position(&self) -> EntryId {
        self.position
    }

    pub fn current(&self) -> &Entry {
        &self.history[self.position]
    }

    pub fn start(&self) -> &Start {
        self.history.start_of(self.position)
    }

    pub fn view(&self) -> KeptView {
        self.view
    }

    /// Changes how the session is shown.
    pub fn keep_view(&mut self, view: KeptView) {
        self.revision += u64::from(std::mem::replace(&mut self.view, view) != view);
    }

    pub fn set_title(&mut self, title: String) {
        (self.title, self.revision) = (title, self.revision + 1);
    }

    pub fn set_caller(&mut self, root: EntryId, caller: EntryId) {
        self.history.start_mut(root).caller = Some(caller);
        self.revision += 1;
    }

    /// Makes a tree that of an exercise, with the answer that was last given.
    pub fn set_exercise(&mut self, root: EntryId, number: usize, answer: Option<Arc<str>>) {
        let start = self.history.start_mut(root);
        (start.exercise, start.answer) = (Some(number), answer);
        (self.amendments, self.revision) = (self.amendments + 1, self.revision + 1);
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Grows with every change but a move.
    pub fn edits(&self) -> usize {
        self.history.len() + self.definitions.len() + self.amendments
    }

    /// Deletes a tree, with those that jumps from it started. `false` if no other would be left.
    pub fn delete(&mut self, root: EntryId) -> bool {
        let (gone, kept): (Vec<_>, Vec<_>) =
            self.history.roots().partition(|&other| self.history.stems_from(other, root));
        let [before, _] = self.history.neighbours(root);
        let Some(nearest) = before.or(kept.first().copied()) else {
            return false;
        };
        if self.history.stems_from(self.position, root) {
            self.go_to(nearest);
        }
        gone.into_iter().for_each(|root| self.history.start_mut(root).is_deleted = true);
        (self.amendments, self.revision) = (self.amendments + 1, self.revision + 1);
        true
    }

    /// Brings a deleted tree back, with those that it stems from or that stem from it, and goes to it.
    pub fn restore(&mut self, root: EntryId) {
        let all: Vec<_> = self.history.starts().iter().map(|start| start.root).collect();
        for other in all {
            if self.history.stems_from(other, root) || self.history.stems_from(root, other) {
                self.history.start_mut(other).is_deleted = false;
            }
        }
        self.amendments += 1;
        self.go_to(root);
    }

    /// The definitions that a new term sees, as `calculus` reads them.
    pub fn scope(&self, calculus: Calculus, limits: Limits) -> Scope {
        Scope::with(calculus, self.prelude).defining(&self.definitions[self.retired..], limits)
    }

    /// The definitions from number `first` on, up to those that have replaced them.
    pub fn definitions_from(&self, first: usize) -> &[Arc<str>] {
        let starts = self.history.starts().iter().map(|start| start.definition_range.start);
        let end = starts.chain([self.retired]).filter(|&start| start > first).min();
        &self.definitions[first..end.unwrap_or(self.definitions.len())]
    }

    pub fn go_to(&mut self, id: EntryId) {
        // Going back one entry keeps the way forward as it is.
        if self.history.before(self.position) != Some(id) {
            self.history.remember_way_to(id, self.position);
        }
        self.position = id;
        self.revision += 1;
    }

    pub fn set_note(&mut self, id: EntryId, note: &str) {
        self.history.set_note(id, (!note.trim().is_empty()).then(|| note.into()));
        self.amendments += 1;
        self.revision += 1;
    }

    /// Gives an entry a derivation of the user's, or none, and returns the one that it had.
    pub fn attach(&mut self, id: EntryId, attached: Option<Attached>) -> Option<Attached> {
        (self.amendments, self.revision) = (self.amendments + 1, self.revision + 1);
        let derivations = &mut self.history.start_mut(id).derivations;
        match attached {
            Some(attached) => derivations.insert(id, attached),
            None => derivations.remove(&id),
        }
    }

    /// Adds steps after an entry, following those that are there already, and returns the last.
    pub fn add_steps(&mut self, from: EntryId, steps: impl IntoIterator<Item = Step>) -> EntryId {
        let mut recorder = self.history.recorder(from);
        steps.into_iter().for_each(|step| recorder.adopt(step));
        self.add_recorded(from, recorder)
    }

    /// As [`Session::add_steps`].
    pub fn add_recorded(&mut self, from: EntryId, recorder: Recorder) -> EntryId {
        self.revision += 1;
        let last = recorder.records.into_iter().fold(from, |from, record| {
            let arrival = Arrival::Step { from, rule: record.rule, redex: record.redex };
            self.history
                .child(from, &arrival)
                .unwrap_or_else(|| self.history.add_step(from, record))
        });
        self.history.recent.get_mut().insert(last, recorder.term, recorder.distance);
        last
    }

    /// Adds the normal form, which is `steps` away from an entry.
    pub fn add_normal_form(
        &mut self,
        from: EntryId,
        normal: Term,
        steps: Counts,
    ) -> Result<EntryId, Limit> {
        let arrival = Arrival::Jump { from, jump: Jump::NormalForm };
        let counts = self.history[from].counts.plus(steps)?;
        self.revision += 1;
        Ok(self
            .history
            .child(from, &arrival)
            .unwrap_or_else(|| self.history.add_normal_form(from, normal, counts)))
    }

    /// Takes in a program that was read in [`Session::scope`], goes to its first term, and returns
    /// the entries of all its terms.
    pub fn add_program(&mut self, program: &Program, strength: Strength) -> Vec<EntryId> {
        self.add_definitions(&program.scope);
        let roots: Vec<_> = program
            .inputs
            .iter()
            .map(|input| self.add_input(input, self.retired, strength))
            .collect();
        self.go_to(roots.first().copied().unwrap_or(self.position));
        roots
    }

    pub fn add_definitions(&mut self, scope: &Scope) {
        self.revision += 1;
        let new = scope.definitions().iter().skip(self.definitions.len() - self.retired);
        self.definitions.extend(new.map(|definition| definition.text.clone()));
    }

    /// Takes in a program whose definitions replace the present ones.
    pub fn add_afresh(&mut self, program: &Program, strength: Strength) -> Vec<EntryId> {
        self.retired = self.definitions.len();
        self.add_program(program, strength)
    }

    /// Starts a tree for a term whose definitions are the session's, from number `first` on.
    pub fn add_input(&mut self, input: &Input, first: usize, strength: Strength) -> EntryId {
        let reduction = Reduction { calculus: input.scope.calculus(), strength };
        let definition_range = first..first + input.scope.definitions().len();
        self.revision += 1;
        let arrival = Arrival::Typed(input.text.as_str().into());
        let root = self.history.add_root(
            input.term.clone(),
            arrival,
            reduction,
            input.scope.clone(),
            definition_range,
        );
        self.history.start_mut(root).variables.clone_from(&input.variables);
        root
    }

    /// The tree that an earlier jump from this entry started, or that this jump would lead back to.
    pub fn known_restart(&self, from: EntryId, jump: Jump) -> Option<EntryId> {
        match (&self.history[from].arrival, jump) {
            (Arrival::Jump { from: origin, jump: Jump::Strong }, Jump::Weak)
            | (Arrival::Jump { from: origin, jump: Jump::Weak }, Jump::Strong) => Some(*origin),
            _ => self
                .history
                .roots()
                .find(|&root| self.history[root].arrival == Arrival::Jump { from, jump }),
        }
    }

    /// The tree that was typed as `text`, and is read in this way.
    pub fn known_reading(
        &self,
        text: &str,
        reduction: Reduction,
        definition_range: &Range<usize>,
    ) -> Option<EntryId> {
        let same = |start: &&Start| {
            !start.is_deleted
                && start.reduction == reduction
                && start.definition_range == *definition_range
        };
        let mut roots = self.history.starts().iter().filter(same).map(|start| start.root);
        roots.find(
            |&root| matches!(&self.history[root].arrival, Arrival::Typed(typed) if **typed == *text),
        )
    }

    /// The term that a jump starts its tree with. `None` if this calculus has no such jump.
    pub fn restart_term(
        term: &Term,
        calculus: Calculus,
        jump: Jump,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Limit> {
        match jump {
            Jump::Image => match calculus.image(term, budget) {
                Err(NoImage::Limit(limit)) => Err(limit),
                image => Ok(image.ok().map(|(_, image)| image)),
            },
            Jump::Strong | Jump::Weak => Ok(Some(term.clone())),
            Jump::NormalForm => Ok(None),
        }
    }

    /// Starts a tree with the result of [`Session::restart_term`].
    pub fn add_restart(&mut self, from: EntryId, jump: Jump, term: Term) -> EntryId {
        let start = self.history.start_of(from);
        let (mut reduction, mut scope, mut definition_range) =
            (start.reduction, start.scope.clone(), start.definition_range.clone());
        match jump {
            Jump::Image => {
                let translation = reduction.calculus.definition().translation.as_ref();
                reduction.calculus =
                    translation.map_or(Calculus::Bang, |translation| translation.target);
                (scope, definition_range) =
                    (Scope::new(reduction.calculus).hiding(term.free_names()), 0..0);
            }
            _ => reduction.strength = Strength::strong_if(jump == Jump::Strong),
        }
        self.revision += 1;
        self.history.add_root(
            term,
            Arrival::Jump { from, jump },
            reduction,
            scope,
            definition_range,
        )
    }
}
