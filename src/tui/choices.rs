//! What the user has chosen to look at, and how.

use super::draw::Look;
use super::keymap::Keymap;
use crate::reduce::{Pace, Redex, RedexNumber};
use crate::session::KeptView;
use crate::syntax::{Alphabet, Names, Printer, Scope};
use crate::term::Calculus;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub(super) enum Pane {
    Term,
    Redexes,
    History,
    Derivation,
    Program,
    Calls,
    Exercise,
}

impl Pane {
    const OF_CALCULUS: &[Self] = &[Self::Term, Self::Redexes, Self::History, Self::Derivation];
    const WITHOUT_TYPES: &[Self] = &[Self::Term, Self::Redexes, Self::History];
    const OF_PROGRAM: &[Self] = &[Self::Program, Self::Calls, Self::Term];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Previous,
    Next,
}

pub(super) struct Choices {
    pub look: Look,
    pub keymap: Keymap,
    pub focus: Pane,
    pub is_zoomed: bool,
    /// Whether the panes are a program's, and not those of the calculus.
    pub shows_program: bool,
    /// The panes that the current exercise needs, in place of the usual ones.
    pub of_exercise: Option<&'static [Pane]>,
    /// Whether keys type into the exercise's answer.
    pub is_answering: bool,
    pub hidden: Vec<Pane>,
    pub kept: KeptView,
    /// The user's own derivation is no spoiler.
    pub has_own_derivation: bool,
    /// Without types there is no Derivation pane.
    pub has_types: bool,
    pub folds_names: bool,
    pub pace: Pace,

    pub shows_contexts: bool,
    /// For new terms. Until the user picks one, it is that of the current term.
    pub calculus: Option<Calculus>,
    /// How the editor reads `fx`.
    pub names: Names,

    pub redex: Option<(RedexNumber, Redex)>,
}

impl Choices {
    pub fn new(look: Look, keymap: Keymap, names: Names) -> Self {
        Self {
            look,
            keymap,
            focus: Pane::Redexes,
            is_zoomed: false,
            shows_program: false,
            of_exercise: None,
            is_answering: false,
            hidden: Vec::new(),
            kept: KeptView::default(),
            has_own_derivation: false,
            has_types: true,
            folds_names: true,
            pace: Pace::Step,

            shows_contexts: true,
            calculus: None,
            names,
            redex: None,
        }
    }

    /// In the order in which the focus goes round.
    pub fn panes(&self) -> &'static [Pane] {
        if self.shows_program {
            Pane::OF_PROGRAM
        } else if let Some(panes) = self.of_exercise {
            panes
        } else if self.has_types {
            Pane::OF_CALCULUS
        } else {
            Pane::WITHOUT_TYPES
        }
    }

    pub fn shows(&self, pane: Pane) -> bool {
        let would_spoil =
            pane == Pane::Derivation && self.kept.has_no_spoilers && !self.has_own_derivation;
        self.panes().contains(&pane) && !self.hidden.contains(&pane) && !would_spoil
    }

    /// Moves the focus to the nearest other pane that is shown.
    pub fn move_focus(&mut self, direction: Direction) {
        let mut round = self.panes().to_vec();
        round.rotate_left(self.panes().iter().position(|&pane| pane == self.focus).unwrap_or(0));
        let mut others = round.into_iter().filter(|&pane| pane != self.focus && self.shows(pane));
        let other = if direction == Direction::Next { others.next() } else { others.next_back() };
        self.focus = other.unwrap_or(self.focus);
    }

    /// Sees to it that some pane is shown, and that the focus is on one.
    pub fn keep_a_pane_in_focus(&mut self) {
        if !self.panes().iter().any(|&pane| self.shows(pane)) {
            self.hidden.retain(|&pane| pane != Pane::Term && pane != Pane::Exercise);
        }
        if !self.shows(self.focus) {
            self.focus = if self.shows_program { Pane::Calls } else { Pane::Redexes };
        }
        if !self.shows(self.focus) {
            self.move_focus(Direction::Previous);
        }
        self.is_answering &= self.focus == Pane::Exercise;
    }

    pub fn spelling(&self) -> Spelling {
        Spelling { folds_names: self.folds_names, alphabet: self.look.alphabet }
    }

    /// How the screen prints terms that were read in `scope`.
    pub fn printer<'s>(&self, scope: &'s Scope) -> Printer<'s> {
        self.spelling().printer(scope)
    }
}

/// What a job on another thread needs in order to print as the screen does.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    folds_names: bool,
    alphabet: Alphabet,
}

impl Spelling {
    pub fn printer(self, scope: &Scope) -> Printer<'_> {
        let printer = if self.folds_names { Printer::folding(scope) } else { Printer::PLAIN };
        printer.in_alphabet(self.alphabet)
    }
}
