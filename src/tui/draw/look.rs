//! Text for the screen. All of it passes through here, so no control character gets out.

use ratatui::text::{Line, Span};
use unicode_truncate::UnicodeTruncateStr;
use unicode_width::UnicodeWidthStr;

use crate::reduce::StepRule;
use crate::syntax::{Alphabet, visible};
use crate::tui::theme::{Role, Theme};
use crate::typing::{Persistence, TypingRule};

#[derive(Clone, Debug)]
pub(in crate::tui) struct Look {
    pub theme: Theme,
    pub alphabet: Alphabet,
    pub has_colour: bool,
}

impl Look {
    /// Text that may hold a user's names.
    pub fn span(&self, text: impl AsRef<str>, role: Role) -> Span<'static> {
        Span::styled(
            self.alphabet.spell(&visible(text.as_ref())).into_owned(),
            self.theme.style(role),
        )
    }

    /// Text whose letters are all ours.
    pub fn prose(&self, text: impl AsRef<str>, role: Role) -> Span<'static> {
        self.span(self.alphabet.spell_prose(text.as_ref()), role)
    }

    /// [`Look::span`], ending in `…` if it is wider than `columns`.
    pub fn clipped(&self, text: impl AsRef<str>, role: Role, columns: usize) -> Span<'static> {
        let mut span = self.span(text, role);
        if span.content.width() > columns {
            let ellipsis = self.alphabet.pick("…", "...");
            let (kept, _) = span.content.unicode_truncate(columns.saturating_sub(ellipsis.width()));
            span.content = format!("{kept}{ellipsis}").into();
        }
        span
    }

    /// Prose, broken into lines at its own line ends and at spaces.
    pub fn wrapped(&self, text: &str, role: Role, columns: usize) -> Vec<Line<'static>> {
        self.wrapped_as_is(&self.alphabet.spell_prose(text), role, columns)
    }

    /// [`Look::wrapped`], for text that may hold a user's names.
    pub fn wrapped_as_is(&self, text: &str, role: Role, columns: usize) -> Vec<Line<'static>> {
        let options = textwrap::Options::new(columns.max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let paragraphs = text.split('\n').map(|paragraph| self.span(paragraph, role));
        let lines = paragraphs.flat_map(|span| {
            let pieces = textwrap::wrap(&span.content, &options);
            pieces
                .into_iter()
                .map(|piece| Line::from(Span::styled(piece.into_owned(), span.style)))
                .collect::<Vec<_>>()
        });
        lines.collect()
    }

    /// A reduction rule's name, in the colour of the counter that it adds to.
    pub fn step_rule(&self, rule: StepRule, columns: usize) -> Span<'static> {
        self.span(
            format!("{rule:columns$}"),
            if rule == StepRule::Db { Role::Multiplicative } else { Role::Exponential },
        )
    }

    pub fn typing_rule(&self, rule: TypingRule) -> Span<'static> {
        self.span(
            rule.name(),
            if rule.statement().persistence == Some(Persistence::Persistent) {
                Role::Persistent
            } else {
                Role::Consuming
            },
        )
    }

    /// A rule as the figures draw it.
    pub fn schema(&self, rule: TypingRule) -> Vec<Line<'static>> {
        let schema = rule.statement();
        let [above, below] = [schema.above, schema.below].map(|text| self.prose(text, Role::Text));
        let width = above.width().max(below.width());
        let centre = |span: Span<'static>| {
            Line::from(vec![Span::raw(" ".repeat((width - span.width()) / 2)), span])
        };
        let bar = Line::from(vec![
            self.span("─".repeat(width) + " ", Role::Faint),
            self.typing_rule(rule),
        ]);
        (above.width() > 0).then(|| centre(above)).into_iter().chain([bar, centre(below)]).collect()
    }
}
