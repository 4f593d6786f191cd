//! The three ways to begin, offered at the first start. Any other key works as it always does.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::overlay::{Edge, Flow, Hint, Input, Overlay, hints};
use crate::reduce::RedexNumber;
use crate::tui::action::Action;
use crate::tui::draw::Canvas;
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

const WAYS: [(&str, &str, Request); 3] = [
    ("Take the course", "small exercises that assume nothing", Request::Act(Action::Course)),
    ("Step t0", "the paper's example, which stands above", Request::Stay),
    ("Open your own", "type a term, or the name of a file", Request::AskWhatToOpen),
];

#[derive(Default)]
pub(in crate::tui) struct Welcome {
    selected: usize,
    list: Rect,
}

impl Welcome {
    fn window(area: Rect) -> Rect {
        Edge::Bottom.rows_of(area, WAYS.len() as u16 + 2)
    }
}

impl Overlay for Welcome {
    fn handle(&mut self, input: &Input, _: Scene) -> Flow {
        let choose = |row: usize| Flow::CloseAnd(WAYS[row].2.clone());
        match (input, input.action()) {
            (Input::Click(point), _) if self.list.contains(*point) => {
                choose((point.y - self.list.y).into())
            }
            (_, Some(Action::Confirm)) => choose(self.selected),
            (_, Some(Action::Up | Action::Down)) => {
                self.selected = input.moved(self.selected, WAYS.len(), 1);
                Flow::Stay
            }
            _ if let Some(digit) = input.digit() => {
                Flow::CloseAnd(Request::Fire(RedexNumber(digit)))
            }
            (_, action) => {
                action.map_or(Flow::Close, |action| Flow::CloseAnd(Request::Act(action)))
            }
        }
    }

    fn lay_out(&mut self, _: Scene, area: Rect) {
        self.list = Self::window(area).inner(ratatui::layout::Margin::new(1, 1));
    }

    fn draw(&self, _: Scene, canvas: &mut Canvas, area: Rect) {
        let look = canvas.look;
        let inner =
            canvas.window(Self::window(area), "Welcome. Where would you like to begin?", "");
        let line = |(row, (way, what, _)): (usize, &(&str, &str, Request))| {
            let mark = look.span(if row == self.selected { "▸ " } else { "  " }, Role::Key);
            Line::from(vec![
                mark,
                look.span(format!("{way:18}"), Role::Name),
                look.prose(what, Role::Text),
            ])
        };
        canvas.lines(inner, &WAYS.iter().enumerate().map(line).collect::<Vec<_>>());
        canvas.highlight(inner, self.selected);
    }

    fn hints(&self, scene: Scene) -> Vec<Hint> {
        let usual = |action: Action| {
            Some((scene.choices.keymap.keys(action).next()?.to_string(), action.about().label))
        };
        let mut offered = hints([("↑↓", "move"), ("Enter", "choose")]);
        offered.extend([Action::Step, Action::Palette, Action::Quit].into_iter().filter_map(usual));
        offered
    }
}
