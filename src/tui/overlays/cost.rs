//! Who pays for the steps, and the selected definition's text with its counts.
//!
//! ```text
//!   definition  whole cost                    this run  so far  calls
//!   Pred         (439,439)  70% ████████████   (79,79)   (5,5)     10
//! ▸ Fact           (32,32)   5% ▉                (8,8)   (4,4)      4
//!
//!   Fact = λn.IsZero n 1 (Mult n (Fact (Pred n)))
//!          4
//! ```

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::overlay::{Flow, Hint, Overlay, UserInput, hints};
use crate::cost::{Owner, Share};
use crate::export::cost::{BAR_COLUMNS, bar, owner_name, percent, verdict};
use crate::export::{DrawnWidth, count};
use crate::limits::Budget;
use crate::reduce::Counts;
use crate::syntax::{Glyph, Reach};
use crate::term::{Constructor, Extent, Side, Term};
use crate::tui::action::Action;
use crate::tui::draw::{Canvas, keep_in_view, more_below};
use crate::tui::request::Request;
use crate::tui::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::work::Costed;

/// No more of a definition's text is laid out.
const MOST_TOKENS: usize = 2_000;
const NAME_COLUMNS: usize = 16;

pub(in crate::tui) struct CostView {
    costed: Arc<Costed>,
    /// Those that pay, the dearest first, and then those that do not.
    shares: Vec<Share>,
    selected: usize,
    top: usize,
    visible_rows: usize,
}

impl CostView {
    pub fn new(costed: Costed) -> Self {
        let mut shares = costed.sites.shares(&costed.paid);
        let has_binders =
            |owner: &&Owner| costed.sites.sites.iter().any(|site| site.owner == **owner);
        for &owner in costed.sites.texts.keys().filter(has_binders) {
            if shares.iter().all(|share| share.owner != owner) {
                shares.push(Share { owner, counts: Counts::default(), calls: 0 });
            }
        }
        Self { costed: Arc::new(costed), shares, selected: 0, top: 0, visible_rows: 1 }
    }

    /// The table gets what it needs of the upper two thirds.
    fn halves(&self, area: Rect) -> [Rect; 2] {
        let rows = (self.shares.len() + 3).min(usize::from(area.height) * 2 / 3);
        Layout::vertical([Constraint::Length(rows as u16), Constraint::Fill(1)]).areas(area)
    }

    fn table(&self, scene: Scene) -> Vec<Line<'static>> {
        let (look, costed) = (scene.look, &self.costed);
        let total = self
            .shares
            .iter()
            .fold(Counts::default(), |sum, share| sum.plus(share.counts).unwrap_or(sum));
        let (first, second) = match (&costed.whole, !costed.run.has_ended()) {
            (Some(_), _) => ("whole cost", "weak run"),
            (None, true) => ("first steps", ""),
            (None, false) => ("whole run", ""),
        };
        let names = self.shares.iter().map(|share| owner_name(share.owner).drawn_width());
        let name_columns = names.fold("definition".len(), usize::max).min(NAME_COLUMNS);
        let columns = total.to_string().len().max(first.len());
        let run_columns = costed.run.evaluation.counts.to_string().len().max("weak run".len());
        let second_columns = if second.is_empty() { 0 } else { run_columns + 1 };
        let heading = format!(
            "  {:name_columns$}  {first:>columns$} {:5}{:BAR_COLUMNS$}{second:>second_columns$} {:>run_columns$}  calls",
            "definition", "", "", "so far"
        );
        let row = |(place, share): (usize, &Share)| {
            let name = look.clipped(owner_name(share.owner), Role::Name, name_columns);
            let gap = " ".repeat(name_columns - name.drawn_width());
            let mark = look.span(if place == self.selected { "▸ " } else { "  " }, Role::Key);
            let counts = share.counts;
            let done = costed.so_far.iter().find(|done| done.owner == share.owner);
            let done = done.map_or(String::new(), |done| done.counts.to_string());
            let weak = costed
                .run
                .shares
                .iter()
                .find(|weak| weak.owner == share.owner && !second.is_empty());
            let weak = weak.map_or(String::new(), |weak| weak.counts.to_string());
            let calls = share.owner.map_or(String::new(), |_| share.calls.to_string());
            let numbers = match counts.total() {
                0 if costed.run.has_ended() => {
                    look.span(format!("{gap}  pays nothing"), Role::Faint)
                }
                _ => look.span(
                    format!(
                        "{gap}  {:>columns$} {:>4} ",
                        counts.to_string(),
                        percent(counts, total)
                    ),
                    Role::Text,
                ),
            };
            // The selection's colours would hide the bar, so they end before it.
            let line = Line::from(vec![mark, name, numbers]);
            let mut line = if place == self.selected { look.selected(line) } else { line };
            if counts.total() > 0 {
                let bar = bar(counts, self.shares[0].counts, BAR_COLUMNS, look.alphabet);
                line.push_span(look.span(format!("{bar:BAR_COLUMNS$}"), Role::Multiplicative));
                line.push_span(look.span(
                    format!("{weak:>second_columns$} {done:>run_columns$}  {calls:>5}"),
                    Role::Text,
                ));
            }
            line
        };
        let rows = self.shares.iter().enumerate().skip(self.top).take(self.visible_rows).map(row);
        [look.span(heading, Role::Faint).into()].into_iter().chain(rows).collect()
    }

    /// The owner's term. That of a `rec` is what its fixed point unfolds to.
    fn text_of(&self, owner: Owner, scene: Scene) -> Option<Term> {
        let term = self.costed.sites.texts.get(&owner)?;
        let is_recursive = is_recursive(owner, scene);
        let half = term.child(Side::First).filter(|half| is_recursive && half.origin().is_entry());
        let Some(half) = half else { return Some(owner.map_or(term.clone(), |_| term.unnamed())) };
        let unfolded =
            Budget::unlimited(|budget| half.at(&[Side::First]).substitute(half, 0, budget));
        Some(unfolded)
    }

    /// Rows of text, each above a row that says how often each `λ` is consumed.
    fn source(&self, owner: Owner, scene: Scene, columns: usize) -> Vec<Line<'static>> {
        let Some(term) = self.text_of(owner, scene) else { return Vec::new() };
        let (look, printer) = (scene.look, scene.printer());
        // Recognising the whole would only give its name again.
        let naming = if is_recursive(owner, scene) { printer } else { printer.as_written() };
        let named = naming.name_apart(&term, Reach::nodes(MOST_TOKENS));
        let mut idle: Vec<Extent> = Vec::new();
        let (mut lines, mut text, mut counts) = (Vec::new(), Line::default(), String::new());
        for token in printer.tokens(&named, &|_| None).take(MOST_TOKENS) {
            let spelling = look.span(printer.text_of(token.glyph), Role::Text);
            let part =
                (token.glyph == Glyph::Lambda).then(|| term.at(&term.path_to(token.position)));
            let consumed = part.map(|part| self.costed.paid[part.origin().site()].b.to_string());
            idle.extend(
                part.filter(|part| self.is_idle(part)).map(|part| token.position.extent(part)),
            );
            // A count may be wider than the `λx.` above it.
            let gap = consumed.as_ref().map_or(0, |_| {
                (counts.len() + usize::from(!counts.is_empty())).saturating_sub(text.drawn_width())
            });
            let width = spelling.drawn_width().max(consumed.as_ref().map_or(0, String::len));
            if text.drawn_width() + gap + width > columns {
                lines.extend([
                    std::mem::take(&mut text),
                    look.span(std::mem::take(&mut counts), Role::Multiplicative).into(),
                ]);
            } else {
                text.push_span(" ".repeat(gap));
            }
            if let Some(consumed) = consumed {
                counts = format!("{counts:0$}{consumed}", text.drawn_width());
            }
            let role = match token.glyph {
                _ if idle.iter().any(|extent| extent.contains(&token.position)) => Role::Faint,
                Glyph::Alias(..) => Role::Name,
                _ => Role::Text,
            };
            text.push_span(look.span(spelling.content, role));
        }
        lines.extend([text, look.span(counts, Role::Multiplicative).into()]);
        lines
    }

    /// Whether no step consumes any binder that is written in it.
    fn is_idle(&self, abstraction: &Term) -> bool {
        let own = abstraction.subterms(|part| part.alias().is_none()).take(MOST_TOKENS);
        let mut binders =
            own.filter(|part| part.binder().is_some() || part.constructor() == Constructor::Der);
        binders.all(|part| self.costed.paid[part.origin().site()].total() == 0)
    }
}

fn is_recursive(owner: Owner, scene: Scene) -> bool {
    owner.and_then(|name| scene.current.scope.lookup(name)).is_some_and(|one| one.is_recursive())
}

impl Overlay for CostView {
    fn handle(&mut self, input: &UserInput, _: Scene) -> Flow {
        let owner = self.shares.get(self.selected).map(|share| share.owner);
        match (input.action(), owner) {
            (Some(Action::Compare), _) => return Flow::Close,
            (Some(Action::NextPane), _) if !self.costed.reduction.calculus.has_bangs() => {
                return Flow::CloseAnd(Request::CompareSteps(Vec::new()));
            }
            (Some(Action::Confirm), Some(owner)) => {
                return Flow::CloseAnd(Request::NextCall(self.costed.clone(), owner));
            }
            (Some(Action::System), Some(owner)) => {
                return Flow::CloseAnd(Request::PaidNodes(self.costed.clone(), owner));
            }
            _ => self.selected = input.moved(self.selected, self.shares.len(), self.visible_rows),
        }
        Flow::Stay
    }

    fn lay_out(&mut self, _: Scene, area: Rect) {
        self.visible_rows = usize::from(self.halves(area)[0].height).saturating_sub(3).max(1);
        self.top = keep_in_view(self.top, self.selected, self.visible_rows, self.shares.len());
    }

    fn draw(&self, scene: Scene, canvas: &mut Canvas, area: Rect) {
        const TERM_COLUMNS: usize = 30;
        let [upper, lower] = self.halves(area);
        let term = scene.printer().brief(&self.costed.sites.term, TERM_COLUMNS);
        let whole =
            self.costed.whole.as_ref().map(|whole| format!(" · whole {}", whole.evaluation.counts));
        let title =
            format!("Cost · {term} · {}{}", verdict(&self.costed.run), whole.unwrap_or_default());
        let below = self.shares.len().saturating_sub(self.top + self.visible_rows);
        let inner = canvas.frame(upper, &title, &more_below(below), Role::Focus);
        canvas.lines(inner, &self.table(scene));
        let Some(share) = self.shares.get(self.selected) else {
            let inner = canvas.frame(lower, "", "", Role::Border);
            return canvas.line(
                inner,
                0,
                &scene
                    .look
                    .span(" It has no binder and no der, so nothing pays.", Role::Faint)
                    .into(),
            );
        };
        let calls = share
            .owner
            .map_or(String::new(), |_| format!(" · called {}", count(share.calls, "time")));
        let remark = if is_recursive(share.owner, scene) {
            "under each λ, how often it is consumed; the other steps unfold the rec"
        } else {
            "under each λ, how often it is consumed"
        };
        let inner = canvas.frame(
            lower,
            &format!("{}{calls}", owner_name(share.owner)),
            remark,
            Role::Border,
        );
        let inner = inner.inner(ratatui::layout::Margin::new(1, 0));
        canvas.lines(inner, &self.source(share.owner, scene, inner.width.into()));
    }

    fn hints(&self, scene: Scene) -> Vec<Hint> {
        let mut keys = hints([
            ("↑↓", "select"),
            ("Enter", "its next call"),
            (&scene.key(Action::System), "its nodes"),
        ]);
        keys.extend(
            (!self.costed.reduction.calculus.has_bangs()).then(|| ("Tab".into(), "cbn beside cbv")),
        );
        keys
    }

    fn is_full_screen(&self) -> bool {
        true
    }
}
