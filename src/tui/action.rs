//! The table of actions. The keymap, the palette, the help and the manual all come from it.

/// Everything that a key can do.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "kebab-case")]
pub(super) enum Action {
    Confirm,
    Step,
    StepSize,
    StepOver,
    StepToChoice,
    Run,
    RunToRule,
    RandomWalk,
    Finish,

    Back,
    Forward,
    PreviousTerm,
    NextTerm,
    Terms,
    DeleteTerm,
    Branches,
    Meet,
    Note,

    Diamond,
    Graph,
    Compare,
    Practise,
    Answer,
    HandIn,
    Image,
    Names,

    System,
    ProofTree,
    Judgement,
    Build,
    Contexts,
    Parent,
    PreviousSibling,
    NextSibling,
    FoldAll,
    UnfoldAll,
    Search,
    SearchAgain,

    Calculus,
    ReadAsCbn,
    ReadAsCbv,
    ReadAsBang,
    TakeImage,
    Strong,

    Enter,
    Edit,
    Open,
    Save,
    Export,
    Copy,
    Reload,

    NextPane,
    PreviousPane,
    Zoom,
    Panes,
    NoSpoilers,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,

    Palette,
    Help,
    Theme,
    Messages,
    Redraw,
    Cancel,
    Suspend,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
pub(super) enum Group {
    Stepping,
    History,
    Views,
    Derivation,
    Calculi,
    Files,
    Moving,
    Program,
}

pub(super) struct About {
    pub group: Group,
    /// The default keys, with spaces between them.
    pub keys: &'static str,
    /// For the footer.
    pub label: &'static str,
    pub description: &'static str,
}

/// The digits are no actions, so that they cannot be bound to anything else.
pub(super) const DIGITS: [&str; 2] = ["1–9", "fire that redex"];

impl Action {
    #[rustfmt::skip]
    pub fn about(self) -> About {
        use Group::*;
        let (group, keys, label, description) = match self {
            Self::Confirm => (Stepping, "enter", "fire", "act on the selection: fire, jump, fold, or choose a goal's rule"),
            Self::Step => (Stepping, "space", "step", "take one dw step, of the size that is chosen"),
            Self::StepSize => (Stepping, "s", "step size", "move and fold History by steps, by β-steps or by calls"),
            Self::StepOver => (Stepping, "F", "step over", "finish the selected redex with its arguments, and no more"),
            Self::StepToChoice => (Stepping, "n", "to a choice", "step until there is a choice"),
            Self::Run => (Stepping, "r", "run", "run to the end"),
            Self::RunToRule => (Stepping, "R", "to a rule", "run until a named rule fires"),
            Self::RandomWalk => (Stepping, "w", "walk", "take a seeded random walk"),
            Self::Finish => (Stepping, "f", "finish", "jump to the normal form without taking the steps"),

            Self::Back => (History, "u", "back", "go back one step, or undo a move in your derivation"),
            Self::Forward => (History, "ctrl-r", "forward", "go forward again"),
            Self::PreviousTerm => (History, "<", "previous term", "go to the session's previous term"),
            Self::NextTerm => (History, ">", "next term", "go to the session's next term"),
            Self::Terms => (History, "", "terms", "list the session's terms, to open or delete one"),
            Self::DeleteTerm => (History, "", "delete", "delete this term and its history; going back undoes it"),
            Self::Branches => (History, "b", "branches", "read two branches side by side"),
            Self::Meet => (History, "M", "meet", "extend two branches to a common term"),
            Self::Note => (History, "a", "note", "write a note on this step"),

            Self::Diamond => (Views, "d", "diamond", "draw the diamond of two redexes"),
            Self::Graph => (Views, "g", "graph", "draw the reduction graph"),
            Self::Compare => (Views, "c", "compare", "show who pays for the steps, and compare call-by-name with call-by-value"),
            Self::Practise => (Views, "p", "practise", "practise, from finding redexes to finding a type's terms"),
            Self::Answer => (Views, "A", "answer", "on a sheet, give this exercise's answer and have it marked"),
            Self::HandIn => (Views, "H", "hand in", "write a sheet's answers to a file, for bang mark"),
            Self::Image => (Views, "i", "image", "show or hide a λ-term's image"),
            Self::Names => (Views, "U", "unfold names", "unfold the definitions' names, or fold them again"),

            Self::System => (Derivation, "t", "system", "go to the next type system"),
            Self::ProofTree => (Derivation, "v", "tree", "switch between the outline and the proof tree"),
            Self::Judgement => (Derivation, "D", "details", "show the node in full, with its rule filled in"),
            Self::Build => (Derivation, "O", "build", "open this node as a goal, and derive it yourself"),
            Self::Contexts => (Derivation, "C", "contexts", "hide or show the contexts"),
            Self::Parent => (Derivation, "P backspace", "parent", "go to the node's conclusion"),
            Self::PreviousSibling => (Derivation, "[", "previous", "go to the previous premise"),
            Self::NextSibling => (Derivation, "]", "sibling", "go to the next premise"),
            Self::FoldAll => (Derivation, "-", "fold all", "fold all the node's premises; in History, the steps before this row"),
            Self::UnfoldAll => (Derivation, "+ =", "unfold all", "unfold the node and all its premises; in History, the steps before this row"),
            Self::Search => (Derivation, "/", "search", "search the rules and the judgements; in History, the steps"),
            Self::SearchAgain => (Derivation, "ctrl-n f3", "again", "go to the next match"),

            Self::Calculus => (Calculi, "m", "calculus", "change the calculus"),
            Self::ReadAsCbn => (Calculi, "N", "as cbn", "read the term as call-by-name"),
            Self::ReadAsCbv => (Calculi, "V", "as cbv", "read the term as call-by-value"),
            Self::ReadAsBang => (Calculi, "B", "as bang", "read the term in the bang calculus"),
            Self::TakeImage => (Calculi, "I", "take image", "go on from the image, as a bang term"),
            Self::Strong => (Calculi, "S", "strong", "switch between weak and strong reduction"),

            Self::Enter => (Files, "e", "enter", "enter a term, a definition or a judgement"),
            Self::Edit => (Files, "E", "edit", "enter a term, starting from the current one"),
            Self::Open => (Files, "o", "open", "open a sample, a session or a file"),
            Self::Save => (Files, "ctrl-s", "save", "save the session"),
            Self::Export => (Files, "x", "export", "export to a file or the clipboard"),
            Self::Copy => (Files, "y", "copy", "copy the selection to the clipboard, as text"),
            Self::Reload => (Files, "L f5", "reload", "read the open file again"),

            Self::NextPane => (Moving, "tab", "pane", "go to the next pane"),
            Self::PreviousPane => (Moving, "backtab", "pane", "go to the previous pane"),
            Self::Zoom => (Moving, "z", "zoom", "zoom the pane, or show all again"),
            Self::Panes => (Moving, "", "panes", "hide or show any pane"),
            Self::NoSpoilers => (Moving, "", "spoilers", "hide or show the steps left, the reducts and the derivation"),
            Self::Up => (Moving, "up k", "up", "move up"),
            Self::Down => (Moving, "down j", "down", "move down"),
            Self::Left => (Moving, "left h", "left", "fold; previous redex or branch"),
            Self::Right => (Moving, "right l", "right", "unfold; next redex or branch"),
            Self::PageUp => (Moving, "pageup", "page up", "move up a page"),
            Self::PageDown => (Moving, "pagedown", "page down", "move down a page"),
            Self::First => (Moving, "home", "first", "move to the start"),
            Self::Last => (Moving, "end G", "last", "move to the end"),

            Self::Palette => (Program, ":", "commands", "find any action by name"),
            Self::Help => (Program, "? f1", "help", "show the keys, the syntax and the rules"),
            Self::Theme => (Program, "T", "theme", "try the themes"),
            Self::Messages => (Program, "W", "messages", "show the note, the message and the warnings in full"),
            Self::Redraw => (Program, "ctrl-l", "redraw", "paint the screen again"),
            Self::Cancel => (Program, "esc", "cancel", "close or cancel; nothing is lost"),
            Self::Suspend => (Program, "ctrl-z", "suspend", "suspend to the shell"),
            Self::Quit => (Program, "q ctrl-c", "quit", "quit; the work is autosaved"),
        };
        About { group, keys, label, description }
    }

    /// The help leaves these to the palette. Those that have keys keep them.
    pub fn is_rare(self) -> bool {
        use Action::*;
        matches!(
            self,
            StepToChoice
                | Answer
                | HandIn
                | RunToRule
                | RandomWalk
                | Terms
                | DeleteTerm
                | Branches
                | Note
                | Parent
                | PreviousSibling
                | NextSibling
                | FoldAll
                | UnfoldAll
                | SearchAgain
                | ReadAsCbn
                | ReadAsCbv
                | ReadAsBang
                | TakeImage
                | Reload
                | PreviousPane
                | Panes
                | NoSpoilers
                | PageUp
                | PageDown
                | First
                | Last
                | Theme
                | Messages
                | Redraw
                | Suspend
        )
    }

    /// Other words by which the palette finds it.
    pub fn synonyms(self) -> &'static str {
        match self {
            Self::Back => "undo",
            Self::Forward => "redo",
            Self::Step => "reduce next",
            Self::StepSize => "beta call bigger pace function",
            Self::StepOver => "subterm evaluate skip",
            Self::Finish => "normalise normalize evaluate",
            Self::DeleteTerm => "remove",
            Self::Compare => "cost profile",
            Self::Note => "comment annotate",
            Self::Graph | Self::Diamond => "confluence",
            Self::Practise => "practice quiz exercise",
            Self::Search => "find",
            Self::Build => "prove construct reopen hint",
            Self::Enter => "new type restart start over derive ask inhabit",
            Self::Open => "load example tutorial autosave",
            Self::Export => "latex tex pdf json dot print",
            Self::Copy => "yank",
            Self::Zoom => "bigger larger maximise",
            Self::Panes => "layout project present term redexes history derivation",
            Self::NoSpoilers => "answers lecture",
            Self::Help => "glossary",
            Self::Theme => "colour color",
            Self::Redraw => "repaint refresh",
            Self::Quit => "exit",
            _ => "",
        }
    }

    /// Whether it must see the result of the work before it, and so waits its turn.
    pub fn waits(self) -> bool {
        matches!(self.about().group, Group::Stepping | Group::History | Group::Calculi)
            || matches!(
                self,
                Self::Diamond
                    | Self::Graph
                    | Self::Compare
                    | Self::Answer
                    | Self::HandIn
                    | Self::Save
                    | Self::Export
                    | Self::Copy
                    | Self::Reload
                    | Self::SearchAgain
            )
    }

    /// Where a move leads in a list of `length` rows, of which `page` are in view.
    pub fn moved(self, from: usize, length: usize, page: usize) -> Option<usize> {
        let to = match self {
            Self::Up => from.saturating_sub(1),
            Self::Down => from + 1,
            Self::PageUp => from.saturating_sub(page.max(1)),
            Self::PageDown => from + page.max(1),
            Self::First => 0,
            Self::Last => length,
            _ => return None,
        };
        Some(to.min(length.saturating_sub(1)))
    }
}
