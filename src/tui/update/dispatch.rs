//! From an action to the code that does it.

use crate::reduce::{Strategy, Until};
use crate::session::Jump;
use crate::term::Calculus::{Bang, Cbn, Cbv};
use crate::tui::action::Action;
use crate::tui::app::{App, Command, Effect};
use crate::tui::overlays::{
    branches, browser, compare, diamond, editor, export, graph, help, menus, practice, prompts,
    save,
};
use crate::tui::panes::{self, Pane};
use crate::tui::worker::Lane;

impl App {
    pub fn perform(&mut self, command: Command) {
        use Action::*;
        let action = match command {
            Command::Fire(number) => return self.fire(number),
            Command::Act(action) => action,
        };
        match action {
            Step => self.run(Strategy::Dw, Until::OneStep),
            StepToChoice => self.run(Strategy::Dw, Until::Choice),
            Run => self.run(Strategy::Dw, Until::End),
            RunToRule => menus::rules(self),
            RandomWalk => prompts::seed(self),
            Finish => self.finish(),

            Back => self.back(),
            Forward => self.forward(),
            PreviousTerm | NextTerm => self.neighbouring_term(action == NextTerm),
            Branches => branches::open(self),
            Meet => branches::meet_other(self),
            Note => prompts::note(self),

            Diamond => diamond::open(self),
            Graph => graph::open(self),
            Compare => compare::open(self),
            Practise => practice::open(self),
            Image => self.toggle_image(),
            Names => {
                self.folds_names ^= true;
                self.panes.forget_text();
            }

            System => {
                self.system_turns += 1;
                self.analyse();
            }
            ProofTree | Judgement | Parent | PreviousSibling | NextSibling | FoldAll
            | UnfoldAll | Search | SearchAgain => {
                self.focus = Pane::Derivation;
                panes::act(Pane::Derivation, self, action);
            }

            Calculus => menus::calculi(self),
            ReadAsCbn => self.read_as(Cbn),
            ReadAsCbv => self.read_as(Cbv),
            ReadAsBang => self.read_as(Bang),
            TakeImage => self.restart(Jump::Image),
            Strong => self.restart(if self.current.reduction.is_strong() {
                Jump::Weak
            } else {
                Jump::Strong
            }),

            Enter => editor::open(self, None),
            Edit => editor::open_on_current(self),
            Open => browser::open(self),
            Save => save::open(self),
            Export => export::open(self),
            Reload => self.reload(),

            NextPane | PreviousPane => self.focus = self.focus.neighbour(action == NextPane),
            Zoom => self.is_zoomed ^= true,
            Confirm | Up | Down | Left | Right | PageUp | PageDown | First | Last => {
                panes::act(self.focus, self, action)
            }

            Palette => menus::palette(self),
            Help => help::open(self),
            Theme => menus::themes(self),
            Messages => help::messages(self),
            Cancel => self.cancel(),
            Suspend => self.effects.push_back(Effect::Suspend),
            Quit => self.effects.push_back(Effect::Quit { signal: None }),
        }
    }

    fn cancel(&mut self) {
        self.waiting.clear();
        match () {
            () if self.worker.is_busy(Lane::Task) => self.worker.cancel(Lane::Task),
            // An Esc that was meant for something else must not cost a quick analysis.
            () if self.worker.progress().is_some() => self.worker.cancel(Lane::Analysis),
            () => self.is_zoomed = false,
        }
    }
}
