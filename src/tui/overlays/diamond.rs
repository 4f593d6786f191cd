//! The peak of two redexes, and where its sides meet.

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::export::{Exported, choose_format};
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::export::count;
use crate::reduce::{Closing, Counts, Diamond, RedexNumber, Step};
use crate::session::EntryId;
use crate::term::Term;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::theme::Role;

/// The sides are no further apart than this.
const COLUMNS: u16 = 150;

struct View {
    diamond: Arc<Diamond>,
    from: EntryId,
    numbers: [RedexNumber; 2],
    /// 0 for the left, and 1 for the right.
    side: usize,
}

pub(in crate::tui) fn open(app: &mut App) {
    match (&app.current.selected, app.current.redex_count) {
        (Some((selected, _)), all @ 2..) => {
            compute(app, [*selected, RedexNumber(selected.0 % all + 1)], 0)
        }
        (_, all) => {
            let key = app.keymap.key(Action::StepToChoice);
            let advice = if all > 0 {
                format!(" {key} steps until there is a choice.")
            } else {
                String::new()
            };
            app.warn(format_args!("A diamond needs two redexes, and this term has {all}.{advice}"));
        }
    }
}

fn compute(app: &mut App, numbers: [RedexNumber; 2], side: usize) {
    let [Some(left), Some(right)] = numbers.map(|number| app.current.redex(number)) else { return };
    let (from, term, reduction) = (app.current.id, app.current.term.clone(), app.current.reduction);
    let work = move |budget: &mut _| Diamond::new(&term, [&left, &right], reduction, budget);
    app.task("closing the diamond", work, move |app, diamond| match diamond {
        Ok(diamond) if app.current.id == from => {
            app.show(View { diamond: Arc::new(diamond), from, numbers, side })
        }
        Ok(_) => {}
        Err(limit) => app.warn(format_args!("No diamond: {limit}.")),
    });
}

impl View {
    fn term(app: &App, term: &Term, role: Role, rows: usize, columns: usize) -> Vec<Line<'static>> {
        let text = app.printer(&app.current.scope).brief(term, rows * columns);
        match app.look.wrapped_as_is(&text, role, columns) {
            lines if lines.len() <= rows => lines,
            mut lines => {
                let rest: Vec<_> = lines.drain(rows - 1..).map(|line| line.to_string()).collect();
                lines.push(app.look.clipped(rest.join(" ") + "…", role, columns).into());
                lines
            }
        }
    }

    /// One side, from under the peak to above the meeting.
    fn side(
        &self,
        app: &App,
        index: usize,
        rows: usize,
        columns: usize,
        most_steps: usize,
    ) -> Vec<Line<'static>> {
        let (look, steps) = (&app.look, &self.diamond.sides[index]);
        let arrow = |step: &Step, sign: &str, shift: usize| {
            // Towards the middle of the screen, where the peak and the meeting are.
            let (gap, sign) =
                (look.span(" ".repeat(shift), Role::Text), look.span(sign, Role::Faint));
            let (rule, number) = (
                look.step_rule(step.rule, 0),
                look.span(format!(" (redex {})", step.redex.0), Role::Faint),
            );
            Line::from(if index == 0 {
                vec![gap, rule, number, sign]
            } else {
                vec![sign, rule, number, gap]
            })
        };
        let [opening, closing] = if index == 0 { [" ╱", " ╲"] } else { ["╲ ", "╱ "] };
        let role = if index == self.side { Role::Key } else { Role::Text };
        let meets = matches!(self.diamond.closing, Closing::OneStepEach | Closing::Later)
            && steps.len() > 1;
        let shown = steps.len() - usize::from(meets);
        let mut lines = Vec::new();
        for (number, step) in steps[..shown].iter().enumerate().take(most_steps) {
            lines.push(if number == 0 {
                arrow(step, opening, columns / 5)
            } else {
                arrow(step, if index == 0 { " │" } else { "│ " }, 0)
            });
            lines.extend(Self::term(app, &step.term, role, rows, columns));
        }
        lines.extend((shown > most_steps).then(|| {
            look.span(format!("⋮ {}", count(shown - most_steps, "more step")), Role::Faint).into()
        }));
        lines.extend(meets.then(|| arrow(&steps[shown], closing, columns / 5)));
        lines
    }
}

impl Overlay for View {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        let (all, own, other) =
            (app.current.redex_count, self.numbers[self.side].0, self.numbers[1 - self.side].0);
        let digit =
            input.key().and_then(|key| key.character()?.to_digit(10)).map(|digit| digit as usize);
        let chosen = match input.action() {
            Some(Action::Confirm) => {
                app.take_steps(self.from, self.diamond.sides[self.side].clone());
                return Flow::Close;
            }
            Some(Action::Diamond) => return Flow::Close,
            Some(Action::Down) => (own + 1..=all).chain(1..own).find(|&number| number != other),
            Some(Action::Up) => {
                (1..own).rev().chain((own + 1..=all).rev()).find(|&number| number != other)
            }
            action => {
                match action {
                    Some(Action::Export) => {
                        choose_format(app, "diamond", Exported::Diamond(self.diamond.clone()))
                    }
                    Some(Action::Left) => self.side = 0,
                    Some(Action::Right) => self.side = 1,
                    Some(Action::NextPane) => self.side = 1 - self.side,
                    _ => {}
                }
                digit.filter(|digit| (1..=all).contains(digit) && *digit != other)
            }
        };
        chosen.map_or(Flow::Stay, |number| {
            self.numbers[self.side] = RedexNumber(number);
            compute(app, self.numbers, self.side);
            Flow::Close
        })
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let (look, diamond) = (canvas.look, &self.diamond);
        let title = format!(
            "Diamond · redexes {} and {} of {}",
            self.numbers[0].0, self.numbers[1].0, app.current.redex_count
        );
        let walked = ["Enter walks the left side", "Enter walks the right side"][self.side];
        let inner = canvas.window(area, &title, walked);
        let closes = matches!(diamond.closing, Closing::OneStepEach | Closing::SameReduct);
        let counts =
            diamond.sides.each_ref().map(|side| Counts::of(side.iter().map(|step| step.rule)));
        let costs = if closes && app.current.reduction.has_diamond() && counts[0] == counts[1] {
            format!("; both sides count {}", counts[0])
        } else {
            String::new()
        };
        let verdict = look.wrapped(
            &(diamond.verdict() + &costs),
            if closes { Role::Good } else { Role::Warning },
            inner.width.into(),
        );
        let inner =
            canvas.lines_below(inner, &verdict, 3).centered_horizontally(Constraint::Max(COLUMNS));

        let (height, columns) = (usize::from(inner.height), usize::from(inner.width));
        let rows = if diamond.closing == Closing::Later {
            1
        } else {
            (height.saturating_sub(4) / 3).clamp(1, 6)
        };
        let sides = [0, 1].map(|index| {
            self.side(
                app,
                index,
                rows,
                (columns / 2).saturating_sub(2),
                (height.saturating_sub(4) / 2).max(1),
            )
        });
        let peak = Self::term(app, &diamond.peak, Role::Text, rows, columns);
        let last = diamond.sides[0]
            .last()
            .filter(|_| matches!(diamond.closing, Closing::OneStepEach | Closing::Later));
        let meeting =
            last.map_or(Vec::new(), |step| Self::term(app, &step.term, Role::Good, rows, columns));
        let middle = sides[0].len().max(sides[1].len());
        let top = height.saturating_sub(peak.len() + middle + meeting.len()) / 2;
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(inner);
        let (below_peak, above_meeting) = (top + peak.len(), top + peak.len() + middle);
        for (lines, area, first) in [
            (&peak, inner, top),
            (&sides[0], halves[0], below_peak),
            (&sides[1], halves[1], below_peak),
            (&meeting, inner, above_meeting),
        ] {
            lines.iter().zip(first..).for_each(|(line, row)| canvas.centred_line(area, row, line));
        }
        if diamond.closing == Closing::SameReduct {
            canvas.centred_line(inner, below_peak + 1, &look.span("=", Role::Good).into());
        }
    }

    fn hints(&self, app: &App) -> Vec<Hint> {
        hints([
            ("←→", "side"),
            ("Enter", "walk it"),
            ("↑↓ 1–9", "its redex"),
            (&app.keymap.key(Action::Export), "export"),
        ])
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
