//! A derivation with inference lines, as in the paper. It is laid out once, on a board as wide as
//! the pane, and the pane is a window on that board. A premise that does not fit beside its siblings
//! becomes a named part, Φ₁, wherever there is room.

use std::collections::{BTreeSet, VecDeque};

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::blocks::{Block, Piece};
use super::judgement::JudgementText;
use super::outline::label;
use crate::export::DrawnWidth;
use crate::tui::choices::Choices;
use crate::tui::draw::Look;
use crate::tui::theme::Role;
use crate::tui::work::{Row, Rows, ShownDerivation};
use crate::typing::TypeId;

/// A derivation with more rows than this is not laid out whole, but this many around the selection.
const WHOLE_ROWS: usize = 300;
const ROWS_AROUND: usize = 120;
/// Such a board starts this many rules below the selection.
const RULES_BELOW: usize = 3;
/// A part is not cut for being taller than the pane, unless it is also taller than this.
const LEAST_PART_HEIGHT: usize = 16;
/// `Φ₁₂₃`, and ` = ` after it.
const NAME_COLUMNS: usize = 4;
const CAPTION_COLUMNS: usize = NAME_COLUMNS + 3;

enum Content {
    /// With the named types that it mentions.
    Judgement(Row, Line<'static>, Vec<TypeId>),
    /// A bar, with the rule's name at its end.
    Bar(Row),
    /// The names of the parts from one row to another, in the place of those premises.
    Reference(Row, Row),
    Caption(Row),
    Dots(&'static str),
}

pub(super) struct Drawn {
    block: Block<Content>,
    included: BTreeSet<Row>,
    /// The rows that start parts of their own, in order.
    parts: Vec<Row>,
    /// The columns and the rows that it was laid out for.
    pub size: (usize, usize),
    /// The lowest row in view.
    bottom: usize,
}

/// What a window on the board shows.
#[derive(Default)]
pub(super) struct Window {
    pub lines: Vec<Line<'static>>,
    pub places: Vec<(Rect, Row)>,
    pub names: Vec<TypeId>,
}

struct ProofTreeBuilder<'b> {
    shown: &'b ShownDerivation,
    choices: &'b Choices,
    included: &'b BTreeSet<Row>,
    width: usize,
    part_height: usize,
    parts: Vec<(Row, Block<Content>)>,
}

/// The rows nearest to the selected one, with the way down from it.
fn rows_around(rows: &Rows, selected: Row) -> BTreeSet<Row> {
    const PREMISES_OF_A_RULE: usize = 8;
    if rows.len() <= WHOLE_ROWS {
        return (0..rows.len()).map(Row::new).collect();
    }
    let mut pending: VecDeque<_> =
        std::iter::once(selected).chain(rows.ancestors(selected).take(RULES_BELOW)).collect();
    let mut included: BTreeSet<_> = pending.iter().copied().collect();
    while let Some(row) = pending.pop_front()
        && included.len() < ROWS_AROUND
    {
        pending.extend(
            rows.premises(row).take(PREMISES_OF_A_RULE).filter(|&premise| included.insert(premise)),
        );
    }
    included
}

impl Drawn {
    pub fn new(
        shown: &ShownDerivation,
        selected: Row,
        choices: &Choices,
        size: (usize, usize),
    ) -> Self {
        let (included, (width, height)) = (rows_around(&shown.rows, selected), size);
        let root = included.first().copied().unwrap_or_default();
        let part_height = height.max(LEAST_PART_HEIGHT);
        let mut builder = ProofTreeBuilder {
            shown,
            choices,
            included: &included,
            width,
            part_height,
            parts: Vec::new(),
        };
        let mut main = builder.subtree(root);
        if root != Row::ROOT {
            let (tree, middle) = (std::mem::take(&mut main), |foot: std::ops::Range<usize>| {
                foot.start.midpoint(foot.end)
            });
            let column = middle(tree.foot());
            main.add(tree, 0, 1);
            main.put(Content::Dots("⋮"), column..column + 1, 0);
        }
        builder.parts.sort_by_key(|(row, _)| *row);
        let (parts, blocks): (Vec<_>, Vec<_>) = builder.parts.into_iter().unzip();
        let block = Block::packed(std::iter::once(main).chain(blocks), width);
        Self { block, included, parts, size, bottom: 0 }
    }

    /// Whether the row is on the board, and not at its edge with its premises left out.
    pub fn holds(&self, rows: &Rows, row: Row) -> bool {
        self.included.contains(&row)
            && (!rows.has_premises(row) || self.included.contains(&row.next()))
    }

    pub fn height(&self) -> usize {
        self.block.height()
    }

    fn judgements(&self) -> impl Iterator<Item = (Row, &Piece<Content>)> {
        self.block.pieces.iter().filter_map(|piece| match piece.content {
            Content::Judgement(row, ..) => Some((row, piece)),
            _ => None,
        })
    }

    fn piece_of(&self, row: Row) -> Option<&Piece<Content>> {
        self.judgements().find(|(found, _)| *found == row).map(|(_, piece)| piece)
    }

    /// The judgement nearest to the place that lies so far up and to the right of this one.
    pub fn towards(&self, row: Row, right: isize, up: isize) -> Option<Row> {
        let centre = |piece: &Piece<Content>| {
            (piece.columns.start.midpoint(piece.columns.end) as isize, piece.row as isize)
        };
        let (x, y) = centre(self.piece_of(row)?);
        let ahead = self.judgements().filter(|(_, piece)| {
            let (other_x, other_y) = centre(piece);
            (other_x - x) * right + (other_y - y) * up > 0
        });
        // A row of the screen is as far as several columns.
        let distance = |(other_x, other_y): (isize, isize)| {
            (other_x - x - right).abs() + 12 * (other_y - y - up).abs()
        };
        ahead.min_by_key(|(_, piece)| distance(centre(piece))).map(|(row, _)| row)
    }

    /// Pans as little as it must to show a judgement with its bar and its premises.
    pub fn pan_to(&mut self, row: Row) {
        let height = self.size.1;
        let level = self.piece_of(row).map_or(0, |piece| piece.row);
        let highest = self
            .bottom
            .max((level + 3).saturating_sub(height))
            .min(level.saturating_sub(2).max((level + 3).saturating_sub(height)));
        self.bottom = highest.min(level).min(self.height().saturating_sub(height));
    }

    /// The rows above the window, and below it.
    pub fn hidden_rows(&self) -> (usize, usize) {
        (self.height().saturating_sub(self.bottom + self.size.1), self.bottom)
    }

    pub fn window(
        &self,
        shown: &ShownDerivation,
        selected: Row,
        mark: &dyn Fn(Row) -> Span<'static>,
        look: &Look,
    ) -> Window {
        let (width, height) = self.size;
        let (left, used) =
            (width.saturating_sub(self.block.width()) / 2, self.height().min(height));
        let lowest = used + (height - used) / 2;
        let mut window = Window { lines: vec![Line::default(); height], ..Window::default() };
        let mut in_view: Vec<_> = self
            .block
            .pieces
            .iter()
            .filter(|piece| (self.bottom..self.bottom + used).contains(&piece.row))
            .collect();
        in_view.sort_by_key(|piece| piece.columns.start);
        for Piece { columns, row, content } in in_view {
            let (x, y) = (left + columns.start, lowest - 1 - (row - self.bottom));
            let text = match content {
                Content::Judgement(row, line, names) => {
                    window
                        .places
                        .push((Rect::new(x as u16, y as u16, columns.len() as u16, 1), *row));
                    window.names.extend(names);
                    if *row == selected { look.selected(line.clone()) } else { line.clone() }
                }
                Content::Bar(row) => {
                    let label = label(shown, *row, look);
                    let bar =
                        look.span("─".repeat(columns.len() - label.drawn_width() - 1), Role::Faint);
                    [bar, mark(*row)].into_iter().chain(label).collect()
                }
                Content::Reference(first, last) if first == last => {
                    look.span(self.name(*first, look), Role::Key).into()
                }
                Content::Reference(first, last) => look
                    .span(
                        format!("{} ⋯ {}", self.name(*first, look), self.name(*last, look)),
                        Role::Key,
                    )
                    .into(),
                Content::Caption(row) => look
                    .span(format!("{:>NAME_COLUMNS$} = ", self.name(*row, look)), Role::Key)
                    .into(),
                Content::Dots(dots) => look.span(dots, Role::Faint).into(),
            };
            let line = &mut window.lines[y];
            line.push_span(" ".repeat(x.saturating_sub(line.drawn_width())));
            line.extend(text);
        }
        window
    }

    fn name(&self, part: Row, look: &Look) -> String {
        let number = self.parts.partition_point(|&earlier| earlier <= part);
        format!("{}{}", look.alphabet.pick("Φ", "F"), look.alphabet.subscript(number))
    }
}

impl ProofTreeBuilder<'_> {
    /// It recurses no deeper than a board has rows.
    fn subtree(&mut self, row: Row) -> Block<Content> {
        let (shown, look) = (self.shown, &self.choices.look);
        let (id, label) = (shown.rows.node(row), label(shown, row, look).drawn_width());
        let room = self.width.saturating_sub(label + CAPTION_COLUMNS);
        let text = JudgementText::in_row(shown, id, self.choices, room);
        let line = text.line(shown.derivation.counters(id), look, room);
        let own = line.drawn_width();

        let mut premises = self.premises(row);
        let fits = |premises: &[(Option<Row>, Block<Content>)]| {
            let above = Block::side_by_side(premises.iter().map(|(_, block)| block.shadow()));
            under(above, own, label, (), ()).width() <= self.width
        };
        let mut set_aside = Vec::new();
        loop {
            let subtrees = premises.iter().enumerate().filter(|(_, (row, _))| row.is_some());
            let too_tall =
                subtrees.clone().find(|(_, (_, block))| block.height() + 2 > self.part_height);
            let widest = if fits(&premises) {
                None
            } else {
                subtrees.max_by_key(|(_, (_, block))| block.width())
            };
            let Some((index, &(Some(premise), _))) = too_tall.or(widest) else { break };
            let reference = Block::of(Content::Reference(premise, premise), NAME_COLUMNS);
            let (_, block) = std::mem::replace(&mut premises[index], (None, reference));
            set_aside.push((premise, captioned(block, premise, self.width)));
        }
        let rows = || set_aside.iter().map(|(row, _)| *row);
        if let Some((first, last)) = rows().min().zip(rows().max())
            && !fits(&premises)
        {
            premises =
                vec![(None, Block::of(Content::Reference(first, last), 2 * NAME_COLUMNS + 3))];
        }
        self.parts.extend(set_aside);
        let above = Block::side_by_side(premises.into_iter().map(|(_, block)| block));
        under(above, own, label, Content::Bar(row), Content::Judgement(row, line, text.names))
    }

    /// Those on the board, each with its row, and dots for the others.
    fn premises(&mut self, row: Row) -> Vec<(Option<Row>, Block<Content>)> {
        let (rows, included) = (&self.shown.rows, self.included);
        let dots = |dots| (None, Block::of(Content::Dots(dots), 1));
        let (mut premises, mut next) = (Vec::new(), row.next());
        while next < rows.end(row) {
            let premise = included.range(next..rows.end(row)).next().copied();
            if premise != Some(next) {
                premises.push(dots(if premise.is_none() && premises.is_empty() {
                    "⋮"
                } else {
                    "⋯"
                }));
            }
            let Some(premise) = premise else { break };
            premises.push((Some(premise), self.subtree(premise)));
            next = rows.end(premise);
        }
        premises
    }
}

/// The premises, a bar, and a conclusion of `width` columns in the middle under them. The rule's
/// name, of `label` columns, stands beyond the conclusion, and under the premises if they are wide.
fn under<T>(premises: Block<T>, width: usize, label: usize, bar: T, conclusion: T) -> Block<T> {
    let foot = premises.foot();
    let middle = foot.start.midpoint(foot.end);
    let right = (width / 2).saturating_sub(middle);
    let start = middle + right - width / 2;
    let bar_start = if foot.is_empty() { start } else { start.min(foot.start + right) };
    let mut block = Block::default();
    block.put(conclusion, start..start + width, 0);
    block.put(bar, bar_start..(start + width + label).max(foot.end + right), 1);
    block.add(premises, right, 2);
    block
}

/// A part, with its name before its conclusion, or under it if there is no room there.
fn captioned(part: Block<Content>, row: Row, width: usize) -> Block<Content> {
    let (start, mut block) = (part.foot().start, Block::default());
    let right = CAPTION_COLUMNS.saturating_sub(start);
    if part.width() + right <= width {
        block.add(part, right, 0);
        block.put(Content::Caption(row), start + right - CAPTION_COLUMNS..start + right, 0);
    } else {
        block.add(part, 0, 1);
        block.put(Content::Caption(row), start..start + CAPTION_COLUMNS, 0);
    }
    block
}
