//! Routes the edges from one row of terms to the next. Each edge has columns of its own, so none
//! merges with another, and each has its label on it and an arrowhead at its end.

use std::ops::Range;

/// An edge, with the columns of the terms at its two ends.
pub(super) struct Wire {
    pub from: Range<usize>,
    pub to: Range<usize>,
    pub label: String,
}

pub(super) struct EdgeRoute {
    start: usize,
    end: usize,
    label: Range<usize>,
    /// The row on which it turns, and has its label.
    track: usize,
}

impl EdgeRoute {
    /// The columns that it takes on its track.
    fn span(&self) -> Range<usize> {
        self.start.min(self.end)..(self.start.max(self.end) + 1).max(self.label.end)
    }

    fn passes_over(&self, other: &Self) -> bool {
        self.end != other.end && self.span().contains(&other.end)
    }
}

/// Which columns have been given out.
struct ColumnUse {
    /// An edge runs down these, or a label stands in them.
    taken: Vec<Range<usize>>,
}

impl ColumnUse {
    /// With a free column on each side.
    fn is_free(&self, wanted: &Range<usize>) -> bool {
        self.taken.iter().all(|taken| wanted.end < taken.start || taken.end < wanted.start)
    }

    /// Straight down, with the label beside it.
    fn straight(&self, wire: &Wire) -> Option<EdgeRoute> {
        let (shared, width) = (
            wire.from.start.max(wire.to.start)..wire.from.end.min(wire.to.end),
            wire.label.chars().count(),
        );
        let middle = shared.start.midpoint(shared.end);
        let free = shared.filter(|&column| self.is_free(&(column..column + 1 + width)));
        let column = free.min_by_key(|column| column.abs_diff(middle))?;
        Some(EdgeRoute {
            start: column,
            end: column,
            label: column + 1..column + 1 + width,
            track: 0,
        })
    }

    /// Down, across under its label, and down again: as short as it can be.
    fn bent(&self, wire: &Wire) -> Option<EdgeRoute> {
        let width = wire.label.chars().count();
        let free = |columns: &Range<usize>| {
            columns
                .clone()
                .filter(|&column| self.is_free(&(column..column + 1)))
                .collect::<Vec<_>>()
        };
        let (starts, ends) = (free(&wire.from), free(&wire.to));
        let pairs = starts.iter().flat_map(|&start| ends.iter().map(move |&end| (start, end)));
        let mut pairs: Vec<_> =
            pairs.filter(|(start, end)| start.abs_diff(*end) >= width + 3).collect();
        pairs.sort_by_key(|(start, end)| start.abs_diff(*end));
        pairs.into_iter().find_map(|(start, end)| {
            let places =
                (start.min(end) + 2..start.max(end) - width).map(|column| column..column + width);
            let middle = start.midpoint(end).saturating_sub(width / 2);
            let label = places
                .filter(|label| self.is_free(label))
                .min_by_key(|label| label.start.abs_diff(middle))?;
            Some(EdgeRoute { start, end, label, track: 0 })
        })
    }
}

/// A route for each wire, unless they are too crowded.
pub(super) fn route(wires: &[Wire]) -> Option<Vec<EdgeRoute>> {
    let distance =
        |wire: &Wire| (wire.from.start + wire.from.end).abs_diff(wire.to.start + wire.to.end);
    let mut nearest_first: Vec<_> = (0..wires.len()).collect();
    nearest_first.sort_by_key(|&index| distance(&wires[index]));
    let (mut columns, mut routes) = (ColumnUse { taken: Vec::new() }, Vec::new());
    for index in nearest_first {
        let route = columns.straight(&wires[index]).or_else(|| columns.bent(&wires[index]))?;
        columns.taken.extend([
            route.start..route.start + 1,
            route.end..route.end + 1,
            route.label.clone(),
        ]);
        routes.push((index, route));
    }
    // Of two edges that lean the same way, the one ahead turns first, and then they do not cross.
    routes.sort_by_key(|(_, route)| {
        if route.end > route.start { -(route.start as isize) } else { route.start as isize }
    });
    // An edge turns after those that pass over its end, so that none runs through its arrowhead.
    for next in 0..routes.len() {
        let left = &routes[next..];
        let is_clear = |(_, route): &(usize, EdgeRoute)| {
            !left.iter().any(|(_, other)| other.passes_over(route))
        };
        let clear = left.iter().position(is_clear).unwrap_or(0);
        routes[next..=next + clear].rotate_right(1);
    }
    let mut tracks: Vec<Vec<Range<usize>>> = Vec::new();
    for (_, route) in &mut routes {
        let span = route.span();
        let is_in_the_way = |track: &Vec<Range<usize>>| {
            track.iter().any(|other| other.start <= span.end && span.start <= other.end)
        };
        route.track = tracks.iter().rposition(is_in_the_way).map_or(0, |track| track + 1);
        tracks.resize(tracks.len().max(route.track + 1), Vec::new());
        tracks[route.track].push(span);
    }
    routes.sort_by_key(|(index, _)| *index);
    Some(routes.into_iter().map(|(_, route)| route).collect())
}

pub(super) fn rows_needed(routes: &[EdgeRoute]) -> usize {
    let hides_an_arrowhead =
        |route: &EdgeRoute| routes.iter().any(|other| route.passes_over(other));
    routes
        .iter()
        .map(|route| route.track + 1 + usize::from(hides_an_arrowhead(route)))
        .max()
        .unwrap_or(0)
}

/// The cells of a gap of so many rows, each with the number of its wire.
pub(super) fn cells(
    wires: &[Wire],
    routes: &[EdgeRoute],
    rows: usize,
) -> Vec<Vec<Option<(char, usize)>>> {
    let width = routes.iter().map(|route| route.span().end).max().unwrap_or(0);
    let mut cells = vec![vec![None; width]; rows];
    for (index, (wire, route)) in wires.iter().zip(routes).enumerate() {
        let EdgeRoute { start, end, track, .. } = *route;
        let mut put = |row: usize, column: usize, sign: char| {
            let crosses = matches!(cells[row][column], Some(('─' | '│', other)) if other != index);
            cells[row][column] =
                Some((if crosses && matches!(sign, '─' | '│') { '┼' } else { sign }, index));
        };
        (0..rows).for_each(|row| put(row, if row <= track { start } else { end }, '│'));
        if start != end {
            (start.min(end) + 1..start.max(end)).for_each(|column| put(track, column, '─'));
            put(track, start, if start < end { '└' } else { '┘' });
            put(track, end, if start < end { '┐' } else { '┌' });
        }
        route
            .label
            .clone()
            .zip(wire.label.chars())
            .for_each(|(column, letter)| put(track, column, letter));
        put(rows - 1, end, '▼');
    }
    cells
}
