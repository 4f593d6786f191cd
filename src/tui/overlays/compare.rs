//! One λ-term in several calculi, side by side.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::columns::Columns;
use super::overlay::{Flow, Hint, Overlay, UserInput, hints};
use crate::calculus::{Calculus, Embedding};
use crate::cost::Cost;
use crate::export::DrawnWidth;
use crate::limits::{Budget, Limit};
use crate::reduce::{End, Reduction, Run, evaluate, simulate};
use crate::syntax::{self, Printer, Scope};
use crate::term::Term;
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, Excerpts};
use crate::tui::panes::derivation::system_name;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::typing::{NodeId, System, Untyped, infer};

/// So many steps are listed. The outcome and the counts are those of the whole run.
const LISTED_STEPS: usize = 1_000;
const LISTING_FUEL: u64 = 20_000_000;

struct ComparedRun {
    run: Run,
    /// For each step, the `d!` steps that the image needs beside its own step for it.
    extra_steps: Vec<usize>,
    scope: Scope,
    summary: Vec<(Role, String)>,
    limit: Option<Limit>,
}

pub(in crate::tui) struct Compare {
    sides: Vec<ComparedRun>,
    columns: Columns,
}

impl Compare {
    /// `None` if it is no λ-term.
    pub fn of(typed: &syntax::Input, calculi: &[Calculus], budget: &Budget) -> Option<Self> {
        let limits = *budget.limits();
        let side = |&calculus: &Calculus| {
            let input = typed
                .read_as(Calculus::Cbn, limits)
                .and_then(|input| input.carried_to(calculus, limits))
                .ok()?;
            Some(ComparedRun::new(input, &mut budget.aside(u64::MAX)))
        };
        let sides: Vec<_> = calculi.iter().filter_map(side).collect();
        (!sides.is_empty()).then(|| Self { columns: Columns::of(sides.len()), sides })
    }

    pub fn limit(&self) -> Option<Limit> {
        self.sides.iter().find_map(|side| side.limit)
    }
}

impl ComparedRun {
    fn summary(&self, scene: Scene, columns: usize) -> Vec<Line<'static>> {
        let lines =
            self.summary.iter().map(|(role, text)| scene.look.wrapped_as_is(text, *role, columns));
        lines.flatten().collect()
    }

    fn new(syntax::Input { term, scope, .. }: syntax::Input, budget: &mut Budget) -> Self {
        let calculus = scope.calculus();
        let Some((system, embedding)) = System::counting(calculus).zip(Embedding::of(calculus))
        else {
            return Self::without_types(&term, scope, budget);
        };
        let (evaluation, typing) = infer(&term, calculus, system, Printer::PLAIN, budget);
        // Of a loop that grows, the way to its part and one round show all that there is.
        let listed = evaluation.end.witness().map_or(LISTED_STEPS, |witness| witness.steps());
        let run = Run::dw(
            &term,
            Reduction::weak(calculus),
            &mut budget.aside(LISTING_FUEL).with_steps(listed),
        );
        let brief = |term| Printer::folding(&scope).brief(term, 60);
        let outcome = match &evaluation.end {
            End::Normal(normal) | End::Clash(normal) => {
                // As the last row has it, since the machine may name the term otherwise.
                let normal = if run.last() == normal { run.last() } else { normal };
                (Role::Good, format!("normal form {}", brief(normal)))
            }

            end if let Some(limit) = end.limit() => {
                (Role::Warning, format!("no end found: {limit}"))
            }
            End::Grows { witness, .. } => {
                let part = brief(&witness.cycle.start);
                (Role::Warning, format!("it loops: it must reduce {part}, which comes back"))
            }
            _ => (Role::Warning, "it loops".into()),
        };
        let mut summary = vec![outcome];
        summary.push((
            Role::Text,
            match typing {
                Ok(derivation) => {
                    format!(
                        "tight in {}: (b,e,s) = {}",
                        system_name(system),
                        derivation.counters(NodeId::ROOT).unwrap_or_default()
                    )
                }
                Err(Untyped::Limit(_)) if evaluation.end.normal_form().is_some() => {
                    format!("(b,e) = {}; too large to derive", evaluation.counts)
                }
                Err(Untyped::Limit(_)) => format!("no derivation in {system} was found"),
                _ => format!("no type in system {system}"),
            },
        ));
        let budget = &mut budget.aside(u64::MAX);
        let image = evaluation.end.normal_form().and_then(|_| embedding.image(&term, budget).ok());
        let of_image = image.map(|image| evaluate(&image, Reduction::weak(Calculus::Bang), budget));
        summary.extend(of_image.filter(|of_image| of_image.end.normal_form().is_some()).map(
            |of_image| {
                let extra = match of_image.counts.e - evaluation.counts.e {
                    0 => "the same".into(),
                    extra => format!("with {extra} d! more"),
                };
                (Role::Faint, format!("its image takes {}, {extra}", of_image.counts))
            },
        ));
        let whole = evaluation
            .end
            .normal_form()
            .and_then(|_| Cost::whole(&term, &scope, &budget.aside(LISTING_FUEL * 10)));
        let whole =
            whole.map(|whole| whole.evaluation.counts).filter(|&whole| whole != evaluation.counts);
        summary.extend(
            whole.map(|whole| (Role::Text, format!("whole cost {whole}, by strong steps"))),
        );
        let extra_steps = extra_steps(&run, embedding, calculus, &mut budget.aside(LISTING_FUEL));
        Self { run, extra_steps, scope, summary, limit: evaluation.end.limit() }
    }

    fn without_types(term: &Term, scope: Scope, budget: &mut Budget) -> Self {
        let reduction = Reduction::weak(scope.calculus());
        let evaluation = evaluate(term, reduction, &mut budget.aside(10 * LISTING_FUEL));
        let run =
            Run::dw(term, reduction, &mut budget.aside(LISTING_FUEL).with_steps(LISTED_STEPS));
        let outcome = match (evaluation.end.normal_form(), evaluation.end.limit()) {
            (Some(normal), _) => {
                (Role::Good, format!("normal form {}", Printer::folding(&scope).brief(normal, 60)))
            }
            (_, Some(limit)) => (Role::Warning, format!("no end found: {limit}")),
            _ => (Role::Warning, "this run never ends".into()),
        };
        let summary = vec![outcome, (Role::Text, format!("(b,e) = {}", evaluation.counts))];
        Self { run, extra_steps: Vec::new(), scope, summary, limit: evaluation.end.limit() }
    }

    fn title(&self) -> String {
        match self.scope.calculus() {
            Calculus::Cbn => "Call-by-name (cbn)".into(),
            Calculus::Cbv => "Call-by-value (cbv)".into(),
            other => other.to_string(),
        }
    }

    fn line(&self, scene: Scene, row: usize, columns: usize) -> Line<'static> {
        let (look, step) = (scene.look, row.checked_sub(1).map(|index| &self.run.steps[index]));
        let rule = step.map_or(look.span("   ", Role::Text), |step| look.step_rule(step.rule, 3));
        let mut line = Line::from(vec![look.span(format!("{row:>2} "), Role::Faint), rule]);
        let extra = row.checked_sub(1).and_then(|step| self.extra_steps.get(step));
        let extra = look.span(" +d!".repeat(extra.copied().unwrap_or(0)), Role::Warning);
        let room = columns.saturating_sub(line.drawn_width() + extra.drawn_width());
        let before = row.checked_sub(1).map(|before| self.run.after(before));
        let excerpts = Excerpts { printer: scene.choices.printer(&self.scope), columns: room };
        line.push_span(look.clipped(excerpts.of(self.run.after(row), before), Role::Text, room));
        line.push_span(extra);
        line
    }
}

/// As far as the budget goes.
fn extra_steps(
    run: &Run,
    embedding: Embedding,
    calculus: Calculus,
    budget: &mut Budget,
) -> Vec<usize> {
    let extra = |term: &Term| {
        let redex = Reduction::weak(calculus).default_redex(term)?;
        Some(simulate(term, &redex, embedding, budget).ok()?.len() - 1)
    };
    run.terms().map_while(extra).collect()
}

impl Overlay for Compare {
    fn handle(&mut self, input: &UserInput, _: Scene) -> Flow {
        match input.action() {
            Some(Action::Confirm) => {
                Flow::CloseAnd(Request::ReadAs(self.sides[self.columns.side].scope.calculus()))
            }
            Some(Action::Compare) => Flow::Close,
            Some(Action::Calculus) => Flow::CloseAnd(Request::ChooseCompared(
                self.sides.iter().map(|side| side.scope.calculus()).collect(),
            )),
            Some(Action::NextPane) => Flow::CloseAnd(Request::Cost),
            _ => {
                self.columns.handle(input);
                Flow::Stay
            }
        }
    }

    fn lay_out(&mut self, scene: Scene, area: Rect) {
        let summary_rows = self
            .sides
            .iter()
            .map(|side| side.summary(scene, Columns::width(area, self.sides.len())).len())
            .max();
        let lengths: Vec<_> = self.sides.iter().map(|side| side.run.steps.len() + 1).collect();
        self.columns.lay_out(&lengths, summary_rows.unwrap_or(0), area);
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        let (sides, width) = (&self.sides, Columns::width(area, self.sides.len()));
        let about = |side: usize| (sides[side].title(), sides[side].summary(scene, width));
        let line = |side: usize, row, columns| sides[side].line(scene, row, columns);
        self.columns.draw(about, line, canvas, area);
    }

    fn hints(&self, scene: Scene) -> Vec<Hint> {
        hints([
            ("←→", "side"),
            ("Enter", "step it there"),
            (&scene.key(Action::Calculus), "more calculi"),
            ("Tab", "cost"),
            ("↑↓", "scroll"),
        ])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
