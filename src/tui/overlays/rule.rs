//! Applying a rule to a goal: the types that it leaves open, and then who gets which use.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::field::Field;
use super::overlay::{Flow, Hint, Overlay, ScreenEdge, UserInput, hints};
use crate::check::TypeReader;
use crate::limits::Limits;
use crate::syntax::{Printer, tidy};
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, centred};
use crate::tui::request::{Building, Request};
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::work::ShownDerivation;
use crate::typing::{Move, NodeId, Sequent, TypeId, Types, TypingRule};

const COLUMNS: usize = 110;
/// A type is read, and a move is made, between two frames.
const MOST_COPIES: usize = 1_000;
const SHOWN_PREMISES: usize = 6;
const SHOWN_USES: usize = 5;
const OPEN_USES: &str =
    "the multiset that is still open, with an entry for each time that the bang is opened";

pub(in crate::tui) struct RuleView {
    shown: Arc<ShownDerivation>,
    goal: NodeId,
    rule: TypingRule,
    asks: &'static [&'static str],
    stage: RuleDialogStage,
}

enum RuleDialogStage {
    Asking {
        types: Types,
        answers: Vec<TypeId>,
        field: Field,
        refusal: Option<String>,
    },
    /// `selected` counts only the uses that could go to several premises.
    Sharing {
        made: Box<Move>,
        selected: usize,
    },
}

impl RuleView {
    /// The error is the condition that fails, whatever the user would answer.
    pub fn new(
        shown: Arc<ShownDerivation>,
        goal: NodeId,
        rule: TypingRule,
        scene: Scene,
    ) -> Result<Self, String> {
        let types = shown.derivation.types.clone();
        rule.may_conclude(&shown.derivation, goal, &types, &[])?;
        let stage = RuleDialogStage::Asking {
            types,
            answers: Vec::new(),
            field: Field::default(),
            refusal: None,
        };
        let asks = if shown.derivation.open_uses(goal, rule).is_empty() {
            rule.asks
        } else {
            &[OPEN_USES]
        };
        let mut view = Self { shown, goal, rule, asks, stage };
        if asks.is_empty() {
            view.go_on(scene)?;
        }
        Ok(view)
    }

    /// The move, if nothing is left to choose.
    pub fn decided(&self) -> Option<Box<Move>> {
        match &self.stage {
            RuleDialogStage::Sharing { made, .. } if !made.has_choice() => Some(made.clone()),
            _ => None,
        }
    }

    /// Takes in the answer that was typed, and makes the move once there are enough.
    fn go_on(&mut self, scene: Scene) -> Result<(), String> {
        let may_stay_open = self.may_stay_open();
        let RuleDialogStage::Asking { types, answers, field, .. } = &mut self.stage else {
            return Ok(());
        };
        let asks = self.asks.len();
        let is_left_open = field.text().trim().is_empty() && may_stay_open;
        if answers.len() < asks && is_left_open {
            answers.push(types.open_multiset());
        } else if answers.len() < asks && field.text().trim().is_empty() {
            return Err("this one cannot stay open, so type it".into());
        } else if answers.len() < asks {
            let mut reader =
                TypeReader::new(types, Limits { max_size: MOST_COPIES, ..Limits::DEFAULT });
            reader.names = self.shown.shorthand.meanings(scene.look.alphabet);
            answers.push(reader.lone_type(&tidy(field.text())).map_err(|error| error.message)?);
        }
        let fits = self.rule.may_conclude(&self.shown.derivation, self.goal, types, answers);
        fits.inspect_err(|_| _ = answers.pop())?;
        if answers.len() < asks {
            *field = Field::default();
            return Ok(());
        }
        let printer = Printer::folding(&self.shown.scope);
        let made = Move::new(
            &self.shown.derivation,
            self.goal,
            self.rule,
            types.clone(),
            answers,
            printer,
        );
        let made = made.inspect_err(|_| _ = answers.pop())?;
        self.stage = RuleDialogStage::Sharing { made: Box::new(made), selected: 0 };
        Ok(())
    }

    /// Whether what is asked now is a multiset that need not be given.
    fn may_stay_open(&self) -> bool {
        let RuleDialogStage::Asking { answers, .. } = &self.stage else { return false };
        let is_multiset = self.asks.get(answers.len()).is_some_and(|asked| asked.starts_with('M'));
        is_multiset && self.shown.derivation.may_leave_multisets_open()
    }

    fn how_to_answer(&self, asked: &str) -> &'static str {
        match (asked.starts_with('M'), self.may_stay_open(), self.rule.system.has_counters()) {
            _ if asked == OPEN_USES => {
                "Put it in square brackets. Or press Esc, and do another goal first: that may fix it."
            }
            (true, true, _) if self.rule.needs_constants() => {
                "Only constants, as in  []  or  [n, n].  Or just press Enter: it stays open until ax_c fixes it."
            }
            (true, false, _) if self.rule.needs_constants() => {
                "Only constants, as in  []  or  [n, n]."
            }
            (_, true, true) => {
                "As in  []  or  [n, [n] -> a].  Or just press Enter: it stays open until ax_c fixes it."
            }
            (_, true, false) => {
                "As in  []  or  [p, [p] -> q].  Or just press Enter: it stays open until ax fixes it."
            }
            (true, _, true) => "As in  []  or  [n, [n] -> a].",
            (true, _, false) => "As in  []  or  [p, [p] -> q].",
            _ if asked.ends_with(", b or n") && !asked.contains("a, b") => {
                "Type b if it is a bang, and n if it is neutral."
            }
            _ if asked.ends_with(" or n") => {
                "a is for an abstraction that persists, b for a bang, and n for what is neutral."
            }
            (false, _, true) => {
                "A type is a constant such as  n,  a multiset  [n, n],  or an arrow  [n] -> n."
            }
            (false, _, false) => {
                "A type is a letter such as  p,  a multiset  [p],  or an arrow  [p] -> q."
            }
        }
    }

    fn sharing_lines(
        &self,
        made: &Move,
        selected: usize,
        scene: Scene,
        columns: usize,
    ) -> Vec<Line<'static>> {
        let (look, printer) = (scene.look, scene.choices.printer(&self.shown.scope));
        let uses: Vec<_> = made.shares.iter().filter(|share| share.candidates.len() > 1).collect();
        let mut lines =
            look.wrapped("Each use in the context goes to one premise:", Role::Faint, columns);
        let first = (selected + 1).saturating_sub(SHOWN_USES);
        for (number, share) in uses.iter().enumerate().skip(first).take(SHOWN_USES) {
            let (mark, ty) = (
                if number == selected { "▸" } else { " " },
                made.types.brief(share.ty, look.alphabet, columns),
            );
            let text = format!("{mark} to premise {}   {} : {ty}", share.premise + 1, share.name);
            let line = Line::from(look.clipped(text, Role::Text, columns));
            lines.push(if number == selected { look.selected(line) } else { line });
        }
        lines.extend(uses.get(first + SHOWN_USES).map(|_| look.span("  ⋮", Role::Faint).into()));
        let premises = made
            .premises()
            .into_iter()
            .zip(1..)
            .skip((uses[selected].premise + 1).saturating_sub(SHOWN_PREMISES));
        for (judgement, number) in premises.take(SHOWN_PREMISES) {
            let premise =
                Sequent { system: self.rule.system, types: made.types.clone(), judgement }
                    .as_goal();
            let text =
                format!("{number}.  {}", premise.brief_judgement(NodeId::ROOT, printer, columns));
            lines.push(look.clipped(text, Role::Type, columns).into());
        }
        lines
    }
}

/// Moves a use to the next premise that could spend it, or to the one before.
fn share_out(made: &mut Move, selected: &mut usize, action: Action) {
    let mut uses: Vec<_> =
        made.shares.iter_mut().filter(|share| share.candidates.len() > 1).collect();
    *selected = action.moved(*selected, uses.len(), SHOWN_USES).unwrap_or(*selected);
    let share = &mut uses[*selected];
    let (place, places) =
        (share.candidates.partition_point(|&other| other < share.premise), share.candidates.len());
    match action {
        Action::Right | Action::Step => share.premise = share.candidates[(place + 1) % places],
        Action::Left => share.premise = share.candidates[(place + places - 1) % places],
        _ => {}
    }
}

impl Overlay for RuleView {
    fn handle(&mut self, input: &UserInput, scene: Scene) -> Flow {
        let apply = |made| Flow::CloseAnd(Request::Build(Building::Apply(made)));
        match &mut self.stage {
            RuleDialogStage::Sharing { made, .. } if input.is_enter() => {
                return apply(made.clone());
            }
            RuleDialogStage::Sharing { made, selected } => {
                input.action().into_iter().for_each(|action| share_out(made, selected, action))
            }
            RuleDialogStage::Asking { .. } if input.is_enter() => {
                let unmet = self.go_on(scene).err();
                if let RuleDialogStage::Asking { refusal, .. } = &mut self.stage {
                    *refusal = unmet;
                }
                return self.decided().map_or(Flow::Stay, apply);
            }
            RuleDialogStage::Asking { answers, field, refusal, .. }
                if input.action() == Some(Action::Up) && !answers.is_empty() =>
            {
                answers.pop();
                (*field, *refusal) = (Field::default(), None);
            }
            RuleDialogStage::Asking { field, refusal, .. } => {
                if field.handle(input) {
                    *refusal = None;
                }
            }
        }
        Flow::Stay
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (look, columns) = (canvas.look, usize::from(area.width).min(COLUMNS) - 4);
        let goal = self.shown.derivation.brief_judgement(
            self.goal,
            scene.choices.printer(&self.shown.scope),
            columns,
        );
        let mut lines =
            if scene.is_guided() { Vec::new() } else { look.schema(self.rule, columns) };
        let mut below = Vec::new();
        match &self.stage {
            RuleDialogStage::Sharing { made, selected } => {
                lines = self.sharing_lines(made, *selected, scene, columns)
            }
            RuleDialogStage::Asking { answers, refusal, .. } => {
                lines.extend(look.wrapped(
                    &format!("Type {}:", self.asks[answers.len()]),
                    Role::Key,
                    columns,
                ));
                below = match refusal {
                    Some(refusal) => {
                        look.wrapped_as_is(&format!("No: {refusal}."), Role::Error, columns)
                    }
                    None => look.wrapped(
                        self.how_to_answer(self.asks[answers.len()]),
                        Role::Faint,
                        columns,
                    ),
                };
            }
        }
        let rows = lines.len() + usize::from(self.takes_text()) + below.len() + 2;
        let window =
            centred(ScreenEdge::for_a_goal(scene).rows_of(area, rows as u16), COLUMNS, rows);
        let inner = canvas.window(window, &format!("{} for  {goal}", self.rule), "");
        let rest = canvas.lines(inner, &lines);
        let rest = canvas.lines_below(rest, &below, usize::from(rest.height).saturating_sub(1));
        if let RuleDialogStage::Asking { field, .. } = &self.stage {
            field.draw(canvas, rest, None);
        }
    }

    fn hints(&self, _: Scene) -> Vec<Hint> {
        match &self.stage {
            RuleDialogStage::Asking { answers, .. } if !answers.is_empty() => {
                hints([("Enter", "ok"), ("↑", "the type before"), ("Ctrl-U", "clear")])
            }
            RuleDialogStage::Asking { .. } => hints([("Enter", "ok"), ("Ctrl-U", "clear")]),
            RuleDialogStage::Sharing { .. } => {
                hints([("↑↓", "a use"), ("←→", "move it"), ("Enter", "apply the rule")])
            }
        }
    }

    fn takes_text(&self) -> bool {
        matches!(self.stage, RuleDialogStage::Asking { .. })
    }
}
