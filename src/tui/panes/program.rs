//! The Program pane: the source as it was written, with the current definition marked.

use std::collections::HashMap;

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::calls::Call;
use crate::session::EntryId;
use crate::syntax::comment_start;
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::choices::Pane;
use crate::tui::draw::{Panel, indented, keep_in_view, more_below};
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;

/// No more of one line is shown.
const LINE_BYTES: usize = 2_000;

#[derive(Default)]
pub(in crate::tui) struct ProgramPane {
    /// With the tree and the width that it was laid out for.
    text: Option<((EntryId, usize), Vec<SourceRow>)>,
    /// What the user has moved to in this pane.
    pub(super) selected: Option<Name>,
    pub(super) top: usize,
}

struct SourceRow {
    line: Line<'static>,
    /// `None` for a comment on its own line, and for the term.
    definition: Option<Name>,
}

/// Each line with the definition that it belongs to. The file adds the comments, where it still has the same text.
fn source_lines<'s>(scene: Scene<'s>) -> Vec<(&'s str, Option<Name>)> {
    let file: Vec<_> = scene.source.unwrap_or_default().lines().collect();
    let code = |line: &'s str| line[..comment_start(line)].trim_end();
    let places: HashMap<_, _> =
        file.iter().enumerate().map(|(place, line)| (code(line), place)).collect();
    let definitions =
        scene.current.scope.definitions().iter().map(|one| (&*one.text, Some(one.name)));
    let (_, typed) = scene.session.history().typed_origin(scene.current.id);
    let mut lines = Vec::new();
    for (text, name) in definitions.chain([(typed, None)]) {
        let own: Vec<_> = text.lines().map(str::trim_end).collect();
        let found = own
            .first()
            .and_then(|first| places.get(first))
            .and_then(|&start| Some((start, file.get(start..start + own.len())?)));
        match found
            .filter(|(_, written)| written.iter().map(|line| code(line)).eq(own.iter().copied()))
        {
            Some((start, written)) => {
                let comments = file[..start]
                    .iter()
                    .rev()
                    .take_while(|line| code(line).is_empty() && !line.trim().is_empty())
                    .count();
                lines.extend(file[start - comments..start].iter().map(|line| (*line, None)));
                lines.extend(written.iter().map(|line| (*line, name)));
            }
            None => lines.extend(own.into_iter().map(|line| (line, name))),
        }
    }
    lines
}

fn laid_out(scene: Scene, columns: usize) -> Vec<SourceRow> {
    let mut rows = Vec::new();
    for (text, definition) in source_lines(scene) {
        let text = &text[..text.floor_char_boundary(LINE_BYTES)];
        let role =
            if text[..comment_start(text)].trim().is_empty() { Role::Faint } else { Role::Text };
        let mut lines = scene.look.wrapped_as_is(text, role, columns).into_iter();
        let first = lines.next().unwrap_or_default();
        let rest: Vec<_> = lines.map(|line| line.to_string()).collect();
        let rest = (!rest.is_empty())
            .then(|| scene.look.wrapped_as_is(&rest.join(" "), role, columns.saturating_sub(4)));
        let lines =
            [first].into_iter().chain(rest.into_iter().flatten().map(|line| indented(4, line)));
        rows.extend(lines.map(|line| SourceRow { line, definition }));
    }
    rows
}

impl ProgramPane {
    pub fn forget_text(&mut self) {
        self.text = None;
    }

    fn rows(&mut self, scene: Scene, width: u16) -> &[SourceRow] {
        let key = (scene.session.start().root, Panel::columns(width));
        self.text.take_if(|(known, _)| *known != key);
        &self.text.get_or_insert_with(|| (key, laid_out(scene, key.1))).1
    }

    pub fn height(&mut self, scene: Scene, width: u16) -> usize {
        self.rows(scene, width).len() + 3
    }

    /// `call` is the one that the user looks at.
    pub fn lay_out(&mut self, scene: Scene, call: Option<&Call>, area: Rect) -> Panel {
        let (look, current) = (scene.look, scene.current);
        let stepped = || {
            current
                .scope
                .author_of(current.default.as_ref()?.1.origin(&current.term))
                .map(|author| author.name)
        };
        if scene.choices.focus != Pane::Program {
            self.selected = call.map(|call| call.name).or_else(stepped).or(self.selected);
        }
        let (marked, top) = (self.selected, self.top);
        let title = Some(&scene.session.title)
            .filter(|title| !title.is_empty())
            .map(|title| format!(" · {title}"));
        let mut panel =
            Panel { title: format!("Program{}", title.unwrap_or_default()), ..Panel::default() };
        let values = call
            .filter(|call| Some(call.name) == marked)
            .map(|call| parameters(call, scene))
            .unwrap_or_default();
        panel.notes.push(look.clipped(values, Role::Note, Panel::columns(area.width)).into());
        let (room, rows) = (panel.rows(area.height).max(1), self.rows(scene, area.width));
        let is_marked = |row: &SourceRow| marked.is_some() && row.definition == marked;
        let ends = [rows.iter().rposition(is_marked), rows.iter().position(is_marked)];
        let top = ends
            .into_iter()
            .flatten()
            .fold(top.min(rows.len().saturating_sub(room)), |top, row| {
                keep_in_view(top, row, room, rows.len())
            });
        for row in rows.iter().skip(top).take(room) {
            let mut line = row.line.clone();
            if is_marked(row) {
                line =
                    line.into_iter().map(|span| span.style(look.theme.style(Role::Name))).collect();
            }
            line.spans.insert(
                0,
                look.span(
                    if is_marked(row) { look.alphabet.pick("▌", ">") } else { " " },
                    Role::Key,
                ),
            );
            panel.lines.push(line);
        }
        let history = scene.session.history();
        let next = history.neighbours(scene.session.start().root)[1]
            .map(|_| format!("{} next term", scene.key(Action::NextTerm)));
        let remarks = [more_below(rows.len().saturating_sub(top + room))].into_iter().chain(next);
        panel.remark = remarks.filter(|remark| !remark.is_empty()).collect::<Vec<_>>().join(" · ");
        self.top = top;
        panel
    }

    pub fn act(&mut self, scene: Scene, action: Action) -> Option<Request> {
        const PAGE: usize = 5;
        let names: Vec<_> = scene.current.scope.definitions().iter().map(|one| one.name).collect();
        if action == Action::Confirm {
            return self.selected.map(Request::EditDefinition);
        }
        let place = names.iter().rposition(|&name| Some(name) == self.selected).unwrap_or(0);
        self.selected = names.get(action.moved(place, names.len(), PAGE)?).copied();
        None
    }

    pub fn click(&mut self, line: usize) -> Option<Request> {
        self.selected = self.text.as_ref()?.1.get(self.top + line)?.definition.or(self.selected);
        None
    }
}

/// `a = 2 · b = 4`
fn parameters(call: &Call, scene: Scene) -> String {
    let function =
        scene.current.scope.lookup(call.name).and_then(|definition| definition.function());
    let names = function.map(|function| function.under_lambdas().0).unwrap_or_default();
    let values = names.iter().zip(&call.arguments).map(|(name, value)| {
        format!("{name} = {}", &value[..value.floor_char_boundary(LINE_BYTES)])
    });
    values.collect::<Vec<_>>().join(" · ")
}
