//! An answer's mathematics, written out as `check` reads it.

use super::{LineNumber, Placed, Reading, Unread};
use crate::check::{Claim, Mistake, Question, Verdict, is_json};
use crate::exercise::marking::{Judged, Miss};
use crate::syntax::{Names, Source, Span};

/// A text that remembers where each of its lines came from.
#[derive(Default)]
pub(super) struct FairCopy {
    text: String,
    /// Where each line starts in the text.
    starts: Vec<Placed<usize>>,
}

/// Derivations or sequences, read and not yet checked.
pub(crate) struct Claims {
    pub all: Vec<Claim>,
    starts: Vec<Placed<usize>>,
}

impl FairCopy {
    pub fn push(&mut self, line: LineNumber, text: &str) {
        self.starts.push(line.has(self.text.len()));
        self.text.extend([text, "\n"]);
    }
}

impl Reading<'_> {
    /// `None` unless the answer is JSON, as `bang` prints it.
    pub(super) fn json(&self) -> Option<FairCopy> {
        let Placed { line, value: text } = self.whole();
        is_json(text).then(|| FairCopy { text: text.into(), starts: vec![line.has(0)] })
    }

    pub(super) fn claims(&self, mut copy: FairCopy, checker: &Question) -> Result<Claims, Unread> {
        if self.names == Names::Letters && !is_json(&copy.text) {
            copy.push(self.answer.first_line, "names: letters");
        }
        let source = Source { text: copy.text, ..Source::new("answer", "") };
        let mut claims = Claims { all: Vec::new(), starts: copy.starts };
        claims.all =
            checker.claims(&source).map_err(|error| claims.line(&error.span).refuses(error))?;
        Ok(claims)
    }
}

impl Claims {
    /// The hand-in's line for a place in the fair copy.
    pub fn line(&self, span: &Option<Span>) -> LineNumber {
        let at = span.as_ref().map_or(0, |span| span.start);
        let after = self.starts.partition_point(|start| start.value <= at);
        self.starts[after.saturating_sub(1)].line
    }

    pub fn fault(&self, span: &Option<Span>, mistake: Mistake) -> Miss {
        Miss::Faults(vec![self.line(span).has(mistake)])
    }

    pub fn judged(&self, verdict: Verdict) -> Judged {
        let mut faults: Vec<_> = verdict
            .faults
            .into_iter()
            .map(|fault| self.line(&fault.span).has(fault.mistake))
            .collect();
        faults.extend((verdict.open_goals > 0).then(|| self.line(&None).has(Mistake::OpenGoal)));
        match (verdict.limit, verdict.doubts.first()) {
            _ if !faults.is_empty() => Err(Miss::Faults(faults)),
            (Some(limit), _) => Err(limit.into()),
            (None, Some(doubt)) => Err(Miss::Undecided(doubt.message())),
            (None, None) => Ok(()),
        }
    }
}
