//! A tree of the history as rows: a line goes straight down, and each branch of a fork is indented.

use crate::session::{EntryId, History};

/// Forks that are nested deeper than this are indented no further.
const MAX_LEVEL: u8 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub id: EntryId,
    level: u8,
    /// For each level, whether a later branch is still to come.
    open: u8,
    starts_branch: bool,
}

#[derive(Default)]
pub(super) struct Rows {
    pub rows: Vec<Row>,
    /// For each entry of the history, its row if it is in this tree.
    places: Vec<u32>,
}

impl Rows {
    /// Brings the rows up to date with a history that has only grown.
    pub fn update(&mut self, history: &History, root: EntryId) {
        let is_same_tree = self.rows.first().is_some_and(|first| first.id == root);
        // Most often the last row has got a successor.
        while let Some(&last) = self.rows.last().filter(|_| is_same_tree)
            && let id = EntryId(self.places.len())
            && history[last.id].children == [id]
        {
            self.places.push(self.rows.len() as u32);
            self.rows.push(Row { id, starts_branch: false, ..last });
        }
        if !is_same_tree || self.places.len() != history.len() {
            self.rebuild(history, root);
        }
    }

    fn rebuild(&mut self, history: &History, root: EntryId) {
        self.rows.clear();
        self.places.resize(history.len(), 0);
        let mut pending = vec![Row { id: root, level: 0, open: 0, starts_branch: false }];
        while let Some(row) = pending.pop() {
            self.places[row.id.0] = self.rows.len() as u32;
            self.rows.push(row);
            match history[row.id].children[..] {
                [id] => pending.push(Row { id, starts_branch: false, ..row }),
                ref branches => {
                    let level = (row.level + 1).min(MAX_LEVEL);
                    let bit = 1 << (level - 1);
                    let open =
                        |later: usize| if later > 0 { row.open | bit } else { row.open & !bit };
                    pending.extend(branches.iter().rev().zip(0..).map(|(&id, later)| Row {
                        id,
                        level,
                        open: open(later),
                        starts_branch: true,
                    }));
                }
            }
        }
    }

    pub fn place(&self, id: EntryId) -> usize {
        self.places[id.0] as usize
    }
}

impl Row {
    /// The lines of the tree before this row.
    pub fn lanes(self) -> String {
        let lane = |level: u8| match (
            self.open >> (level - 1) & 1 == 1,
            self.starts_branch && level == self.level,
        ) {
            (true, true) => '├',
            (false, true) => '└',
            (true, false) => '│',
            (false, false) => ' ',
        };
        (1..=self.level).map(lane).collect()
    }
}
