//! Fits shapes together by their outlines, so that a small one tucks in under a wide one.

use std::ops::Range;

/// Between two premises, and between two parts of a board.
const PREMISE_GAP: usize = 2;
const PART_GAP: usize = 4;

/// Something on one row. Rows count from the bottom.
pub(super) struct Piece<T> {
    pub columns: Range<usize>,
    pub row: usize,
    pub content: T,
}

/// Pieces, with none left of column 0.
pub(super) struct Block<T> {
    pub pieces: Vec<Piece<T>>,
    /// For each row, the columns from its first piece to its last.
    outline: Vec<Range<usize>>,
}

impl<T> Default for Block<T> {
    fn default() -> Self {
        Self { pieces: Vec::new(), outline: Vec::new() }
    }
}

impl<T> Block<T> {
    pub fn of(content: T, width: usize) -> Self {
        let mut block = Self::default();
        block.put(content, 0..width, 0);
        block
    }

    pub fn width(&self) -> usize {
        self.outline.iter().map(|row| row.end).max().unwrap_or(0)
    }

    pub fn height(&self) -> usize {
        self.outline.len()
    }

    /// The columns of its lowest row.
    pub fn foot(&self) -> Range<usize> {
        self.outline.first().cloned().unwrap_or(0..0)
    }

    pub fn put(&mut self, content: T, columns: Range<usize>, row: usize) {
        self.outline.resize(self.outline.len().max(row + 1), 0..0);
        let old = &self.outline[row];
        self.outline[row] = if old.is_empty() {
            columns.clone()
        } else {
            old.start.min(columns.start)..old.end.max(columns.end)
        };
        self.pieces.push(Piece { columns, row, content });
    }

    pub fn add(&mut self, other: Self, right: usize, up: usize) {
        for Piece { columns, row, content } in other.pieces {
            self.put(content, columns.start + right..columns.end + right, row + up);
        }
    }

    /// The outline alone.
    pub fn shadow(&self) -> Block<()> {
        let pieces = self.outline.iter().cloned().enumerate().map(|(row, columns)| Piece {
            columns,
            row,
            content: (),
        });
        Block { pieces: pieces.collect(), outline: self.outline.clone() }
    }

    /// The blocks on one base line, each as close to those before it as it can be.
    pub fn side_by_side(blocks: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for block in blocks {
            let overlaps = all.outline.iter().zip(&block.outline);
            let right = overlaps
                .map(|(left, own)| (left.end + PREMISE_GAP).saturating_sub(own.start))
                .max();
            all.add(block, right.unwrap_or(0), 0);
        }
        all
    }

    /// The blocks on a board of this width, each as low as it can be, and then as far left.
    pub fn packed(blocks: impl IntoIterator<Item = Self>, width: usize) -> Self {
        let (mut board, mut taken) = (Self::default(), Vec::<Vec<Range<usize>>>::new());
        for block in blocks {
            let mut places = (0..).filter_map(|up| Some((block.leftmost(&taken, up, width)?, up)));
            let (right, up) = places.next().expect("above the others there is room");
            // Each row also keeps the rows next to it clear.
            taken.resize(taken.len().max(up + block.height() + 1), Vec::new());
            for (row, columns) in block.outline.iter().enumerate() {
                let clear = (columns.start + right).saturating_sub(PART_GAP)
                    ..columns.end + right + PART_GAP;
                taken[(up + row).saturating_sub(1)..=up + row + 1]
                    .iter_mut()
                    .for_each(|near| near.push(clear.clone()));
            }
            board.add(block, right, up);
        }
        board
    }

    fn leftmost(&self, taken: &[Vec<Range<usize>>], up: usize, width: usize) -> Option<usize> {
        let (mut right, most) = (0, width.saturating_sub(self.width()));
        while right <= most {
            let rows = self.outline.iter().zip(taken.iter().skip(up));
            let mut obstacles =
                rows.flat_map(|(own, others)| others.iter().map(move |other| (own, other)));
            match obstacles
                .find(|(own, other)| own.start + right < other.end && other.start < own.end + right)
            {
                Some((own, other)) => right = other.end - own.start,
                None => return Some(right),
            }
        }
        None
    }
}
