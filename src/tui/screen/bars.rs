//! The header, the lines for messages and notes, and the footer.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::NARROW;
use super::offers::offers;
use crate::calculus::Calculus;
use crate::export::{DrawnWidth, count};
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, Look};
use crate::tui::outside::JobProgress;
use crate::tui::overlays::Hint;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::view::View;
use crate::tui::work::worksheet::Attempt;
use crate::tui::work::{AtWork, Purpose, Work, Worksheet};

/// No more of a note than this can be in view.
const NOTE_BYTES: usize = 4_000;
const NOTE_COLUMNS: usize = 120;

/// Where the exercise stands, and a sign for each of its sheet's: solved, this one, or open.
fn lesson_header(at: AtWork, canvas: &mut Canvas, area: Rect) {
    let (look, Worksheet { sheet, purpose, attempts }) = (canvas.look, at.worksheet);
    let title = match purpose {
        Purpose::Lesson(lesson) => format!("{} · {}", lesson.chapter, sheet.title),
        Purpose::Practice(score) => {
            let (own, all) = (score.tally(), score.total());
            let (topic, level) = (score.topic, score.level());
            format!(
                "Practice [{topic}] · level {level} · {} of {} in this topic, {} of {} in all",
                own.right, own.asked, all.right, all.asked
            )
        }
        Purpose::HandIn | Purpose::OwnTerm => sheet.title.clone(),
    };
    let sign = |(attempt, number): (&Attempt, usize)| match (attempt.is_solved, number == at.number)
    {
        (true, is_here) => {
            look.span(look.alphabet.pick(" ✓", " +"), if is_here { Role::Key } else { Role::Good })
        }
        (false, is_here) if attempt.had_help => look
            .span(look.alphabet.pick(" ◐", " ~"), if is_here { Role::Key } else { Role::Warning }),
        (false, true) => look.span(" ●", Role::Key),
        (false, false) => look.span(" ○", Role::Faint),
    };
    let signs: Line =
        attempts.iter().zip(1..).take(usize::from(area.width) / 6).map(sign).collect();
    let room = usize::from(area.width) - signs.drawn_width();
    canvas.line(
        area,
        0,
        &look.clipped(look.alphabet.spell_prose(&title), Role::Title, room).into(),
    );
    canvas.line_at(area, room, 0, &signs);
}

pub(super) fn header(scene: Scene, canvas: &mut Canvas, area: Rect) {
    if let Some(review) = scene.review {
        let open = review.cases.iter().filter(|case| review.is_open(case)).count();
        let title = format!(
            " Review · {open} of {} to decide · {}",
            review.cases.len(),
            review.class.sheet.title
        );
        return canvas.line(
            area,
            0,
            &canvas.look.clipped(title, Role::Title, area.width.into()).into(),
        );
    } else if let Some(at) = scene.at_work.filter(|at| at.is_guided()) {
        return lesson_header(at, canvas, area.inner(Margin::new(1, 0)));
    }
    let (look, area, reduction) =
        (canvas.look, area.inner(Margin::new(1, 0)), scene.current.reduction);
    let help = Line::from(vec![
        look.span(scene.key(Action::Help), Role::Key),
        look.span(" help", Role::Faint),
    ]);
    let calculus = if reduction.calculus == Calculus::default() {
        String::new()
    } else {
        format!("{} · ", reduction.calculus)
    };
    let spoilers = if scene.choices.kept.has_no_spoilers { " · no spoilers" } else { "" };
    let next = Some(scene.next_calculus()).filter(|&next| next != reduction.calculus);
    let next = next.map(|next| format!(" · new terms: {next}")).unwrap_or_default();
    let how = match scene.current.strategy.order() {
        Some(_) if scene.at_work.is_some() => "β".into(),
        Some(order) => order.title.into(),
        None if let Some(name) = reduction.calculus.definition().chosen_relation() => {
            format!("by {name}")
        }
        None if !reduction.has_a_strength() => "its own reduction".into(),
        None => format!("{} reduction", reduction.strength),
    };
    // On a narrow screen the title says more than the mode.
    let mode = format!(" · {calculus}{how}{next}{spoilers}");
    let mode = look.prose(if area.width < NARROW - 2 { "" } else { &mode }, Role::Text);
    let room = usize::from(area.width)
        .saturating_sub(mode.drawn_width() + help.drawn_width() + "bang  ".len());
    let title = if scene.session.title.is_empty() {
        String::new()
    } else {
        format!(" · {}", look.alphabet.spell_prose(&scene.session.title))
    };
    canvas.line(
        area,
        0,
        &Line::from(vec![
            look.span("bang", Role::Key),
            look.clipped(title, Role::Text, room),
            mode,
        ]),
    );
    canvas.line_at(area, usize::from(area.width).saturating_sub(help.drawn_width()), 0, &help);
}

/// The lines for progress, the message and the step's note, on a screen of this size.
pub(super) fn messages(
    work: &Work,
    view: &View,
    progress: Option<JobProgress>,
    screen: Rect,
) -> Vec<Line<'static>> {
    let (look, columns) = (&view.choices.look, usize::from(screen.width) - 2);
    let mut lines = Vec::new();
    if let Some(JobProgress { label, elapsed, fuel }) = progress {
        let (fuel, key) = (count(fuel, "unit"), view.key(Action::Cancel));
        let text =
            format!("{label}… {key} cancels · {:.1} s · {fuel} of work", elapsed.as_secs_f32());
        lines.push(look.clipped(text, Role::Warning, columns).into());
    }
    lines.extend(
        view.message.iter().flat_map(|(role, text)| look.wrapped_as_is(text, *role, columns)),
    );
    lines.extend(
        view.unstored
            .iter()
            .chain(&view.offer)
            .flat_map(|offer| look.wrapped_as_is(offer, Role::Warning, columns)),
    );
    if let Some(note) = work.note()
        && view.overlays.is_empty()
    {
        let wrapped = look.wrapped(
            &note[..note.floor_char_boundary(NOTE_BYTES)],
            Role::Note,
            columns.min(NOTE_COLUMNS) - 2,
        );
        lines.extend(wrapped.into_iter().zip(0..).map(|(mut line, row)| {
            line.spans.insert(0, look.span(if row == 0 { "✎ " } else { "  " }, Role::Key));
            line
        }));
    }
    let most = (usize::from(screen.height) / if screen.width < NARROW { 4 } else { 5 }).max(2);
    if lines.len() > most {
        lines.truncate(most - 1);
        lines.push(
            look.span(format!("… {} shows all", view.key(Action::Messages)), Role::Key).into(),
        );
    }
    lines
}

pub(super) fn offered((key, label): &Hint, look: &Look) -> Line<'static> {
    Line::from(vec![
        look.span(format!(" {key}"), Role::Key),
        look.span(format!(" {label} "), Role::Faint),
    ])
}

/// The keys that are of use now, as many as fit, each with its place. The ways out, which come last, always do.
/// A narrow screen has several lines of them.
pub(super) fn footer(scene: Scene, view: &View, screen: Rect) -> Vec<(Rect, Hint)> {
    let mut hints = match view.overlays.last() {
        Some(overlay) => {
            overlay.hints(scene).into_iter().chain([("Esc".into(), "close")]).collect()
        }
        None => offers(scene, &view.panes),
    };
    if view.unstored.is_some() && view.overlays.is_empty() {
        hints.insert(0, (scene.key(Action::Save), "download"));
    }
    let width = |hint: &Hint| offered(hint, scene.look).drawn_width() as u16;
    let last =
        hints.split_off(hints.len().saturating_sub(if view.overlays.is_empty() { 2 } else { 1 }));
    let most_lines = if screen.width < NARROW && screen.height >= 24 { 3 } else { 1 };
    // Each hint's line and column. The last one's trailing space may lie past the edge.
    let flowed = |hints: &[Hint]| {
        let mut next = (0, 0);
        let place = |hint: &Hint| {
            let own = if next.1 + width(hint) > screen.width + 1 { (next.0 + 1, 0) } else { next };
            next = (own.0, own.1 + width(hint));
            own
        };
        hints.iter().chain(&last).map(place).collect::<Vec<(u16, u16)>>()
    };
    let lines_of = |hints: &[Hint]| flowed(hints).last().map_or(1, |(line, _)| line + 1);
    let mut shown = Vec::new();
    for hint in hints {
        shown.push(hint);
        if lines_of(&shown) > most_lines {
            shown.pop();
        }
    }
    let (height, places) = (scene.choices.target_rows, flowed(&shown));
    let top = screen.bottom() - lines_of(&shown) * height;
    let placed = |(hint, (line, x)): (Hint, (u16, u16))| {
        (
            Rect::new(screen.x + x, top + line * height, width(&hint), height).intersection(screen),
            hint,
        )
    };
    shown.into_iter().chain(last).zip(places).map(placed).collect()
}
