//! From a document that was just read, and the records of the work on it, to that work.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::answers::{Author, StoredAnswer, key_of};
use super::{
    Answers, DocumentId, EarlierAnswer, ListedRecord, Moment, Progress, Record, RecordName, Slot,
    Store, StoredSession,
};
use crate::exercise::{Solutions, exercise_keys, to_pass_on};
use crate::export::Report;
use crate::limits::Budget;
use crate::session::{EntryId, PartOwner, Session, SessionFile, SessionPart};
use crate::tui::work::worksheet::Attempt;
use crate::tui::work::{Opened, Purpose, Stage};

/// What ties the open work to its record.
#[derive(Clone, Default)]
pub(in crate::tui) struct OpenDocument {
    pub id: DocumentId,
    pub start: u32,
    pub saved_as: Option<DocumentId>,
    /// `None` until it is first stored.
    pub stored: Option<(Slot, Arc<Record>)>,
    /// Whether this window has changed that record since it opened the document.
    pub has_own_work: bool,
    /// The session before any work.
    pub original: Option<Arc<SessionFile>>,
    /// The sheet's text as it is stored.
    pub public_sheet: Option<Arc<str>>,
    pub answers: Answers,
    pub interrupted: Option<RecordName>,
    pub is_read: bool,
    /// Each exercise's task and question.
    keys: Vec<String>,
    author: Option<Author>,
    /// Each part as it was when the answers were last brought up to date.
    noted: BTreeMap<PartOwner, (SessionPart, Stage, bool)>,
    /// The other records whose answers have been taken in, as they were at that time.
    merged: HashSet<(RecordName, Moment)>,
}

impl OpenDocument {
    pub fn new(id: DocumentId, session: &Session) -> Self {
        let original = Arc::new(SessionFile::of(session));
        let keys = session.sheet.as_deref().map(exercise_keys).unwrap_or_default();
        Self { id, keys, original: Some(original), ..Self::default() }
    }

    /// Stored work holds no comment of the lecturer's, and solutions only where they cannot be read
    /// again from a file.
    pub fn keep_secrets(&mut self, sheet: &str, solutions: Solutions) {
        self.public_sheet = to_pass_on(sheet, solutions).ok().map(Into::into);
    }

    pub fn name(&self) -> Option<RecordName> {
        self.stored.as_ref().map(|(slot, _)| slot.name())
    }

    /// Another window may have opened this one's record, and gone on with it. This window's work then
    /// gets a file of its own. A sheet needs none, since its answers are merged.
    pub fn keep_own_work(&self, store: &Store) {
        let Some((slot, record)) = self.stored.as_ref().filter(|_| self.has_own_work) else {
            return;
        };
        let name = slot.name();
        let is_taken_over = |entry: &Arc<ListedRecord>| {
            entry.name == name && entry.summary.changed != record.summary.changed
        };
        if !self.id.is_sheet() && store.entries().iter().any(is_taken_over) {
            store.put(slot, record.clone());
        }
    }

    /// Notes what has changed since the last time as this window's answers.
    pub fn note_answers(
        &mut self,
        file: &SessionFile,
        attempts: &[Attempt],
        now: Moment,
        seed: u64,
    ) {
        for (owner, work) in file.split().0 {
            let attempt = owner.and_then(|number| attempts.get(number.checked_sub(1)?));
            let attempt = attempt.cloned().unwrap_or_default();
            let state = (work.clone(), attempt.stage, attempt.is_solved);
            let has_changed =
                self.noted.insert(owner, state.clone()).is_some_and(|old| old != state);
            if let Some(exercise) = key_of(owner, &self.keys).filter(|_| has_changed) {
                let author = *self.author.get_or_insert(Author(seed));
                let exercise = exercise.into();
                self.answers.give(StoredAnswer { exercise, author, time: now, work, attempt });
            }
        }
    }

    /// The next changes are another author's, so that they replace no answer of now.
    pub fn start_noting(&mut self, file: &SessionFile, attempts: &[Attempt]) {
        (self.noted, self.author) = Default::default();
        self.note_answers(file, attempts, Moment::default(), 0);
    }

    pub fn earlier_answers(&self, owner: PartOwner) -> Vec<EarlierAnswer> {
        let shown = self.noted.get(&owner).map(|(work, ..)| work.clone()).unwrap_or_default();
        key_of(owner, &self.keys).map_or(Vec::new(), |key| self.answers.earlier(key, &shown))
    }

    pub fn bring_back(&mut self, earlier: &EarlierAnswer, now: Moment, seed: u64) {
        self.answers.give(StoredAnswer { author: Author(seed), time: now, ..(*earlier.0).clone() });
    }

    /// Takes in the answers of the sheet's other records, and says whose parts that has changed.
    pub fn merge_others(&mut self, store: &Store) -> Vec<PartOwner> {
        let (before, own) = (self.answers.clone(), self.name());
        for entry in store.entries() {
            let ListedRecord { name, summary, .. } = &*entry;
            let is_as_we_left_it = own.as_ref() == Some(name)
                && self.stored.as_ref().is_some_and(|(_, record)| record.summary == *summary);
            if (&summary.id, summary.start) == (&self.id, self.start)
                && !is_as_we_left_it
                && self.merged.insert((name.clone(), summary.changed))
            {
                match store.read(name) {
                    Ok((_, record)) => self.answers.merge(&record.answers),
                    Err(why) => store.tell(why),
                }
            }
        }
        let is_newer = |key: &str| self.answers.to(key).next() != before.to(key).next();
        self.owners().filter(|&owner| key_of(owner, &self.keys).is_some_and(is_newer)).collect()
    }

    /// An exercise of a lesson stays solved once any window has solved it, whatever is typed later.
    /// That is no new answer of this window's. It says whether any tick was missing.
    pub fn add_ticks(&mut self, attempts: &mut [Attempt]) -> bool {
        if !self.id.sample().is_some_and(|sample| sample.is_lesson()) {
            return false;
        }
        let mut has_added = false;
        for ((key, attempt), number) in self.keys.iter().zip(attempts).zip(1..) {
            if !attempt.is_solved && self.answers.to(key).any(|answer| answer.attempt.is_solved) {
                (attempt.is_solved, has_added) = (true, true);
                self.noted.entry(Some(number)).and_modify(|(.., is_solved)| *is_solved = true);
            }
        }
        has_added
    }

    fn owners(&self) -> impl Iterator<Item = PartOwner> + use<> {
        (1..=self.keys.len()).map(Some).chain([None])
    }

    /// The sheet's session with the latest answers, and how each exercise has gone. An answer that
    /// no longer fits its exercise is left out here, and stays among the stored ones.
    pub fn assemble(
        &self,
        position: (PartOwner, EntryId),
        budget: &Budget,
    ) -> Option<(Session, Vec<Attempt>)> {
        let original = self.original.as_ref()?;
        let mut attempts = vec![Attempt::default(); self.keys.len()];
        let mut parts = BTreeMap::new();
        for owner in self.owners() {
            let key = key_of(owner, &self.keys)?;
            let fits = |answer: &&Arc<StoredAnswer>| {
                let alone = BTreeMap::from([(owner, &answer.work)]);
                original.with_parts(&alone, Default::default()).replay(budget).is_ok()
            };
            let Some(latest) = self.answers.to(key).next().filter(fits) else { continue };
            parts.insert(owner, &latest.work);
            if let Some(number) = owner {
                attempts[number - 1] = latest.attempt.clone();
            }
        }
        Some((original.with_parts(&parts, position).replay(budget).ok()?, attempts))
    }
}

impl Opened {
    /// The record of the work on this document, if there is one.
    pub fn find_record(&self, store: &Store) -> Option<RecordName> {
        let (entries, id) = (store.entries(), &self.document.id);
        let by_id = |entry: &&Arc<ListedRecord>| {
            entry.summary.id == *id || entry.summary.saved_as.as_ref() == Some(id)
        };
        // A sheet with another title is another sheet, even in the same file.
        let by_path = |entry: &&Arc<ListedRecord>| {
            matches!(
                (id, &entry.summary.id),
                (DocumentId::Content(_), DocumentId::Content(_))
                    | (DocumentId::UntitledSheet(_), DocumentId::UntitledSheet(_))
            ) && self.files.source.is_some()
                && entry.summary.files.source == self.files.source
        };
        let found = entries.iter().find(by_id).or_else(|| entries.iter().find(by_path));
        found.filter(|_| *id != DocumentId::Scratch).map(|entry| entry.name.clone())
    }

    /// `self` is the document as it is now, without any work.
    pub fn resume(
        mut self,
        slot: Slot,
        record: Arc<Record>,
        store: &Store,
        budget: &Budget,
    ) -> Result<Self, Report> {
        let summary = &record.summary;
        let is_sheet = self.document.id.is_sheet();
        self.has_changed = !is_sheet && self.document.id != summary.id;
        if self.files.source.is_none() {
            (self.files.source, self.files.as_read) =
                (summary.files.source.clone(), summary.files.as_read.clone());
        }
        self.files.saved = self.files.saved.or(summary.files.saved.clone());
        self.files.calculus.clone_from(&summary.files.calculus);
        self.source = self.source.or(record.text.clone());
        (self.drafts, self.place) = (record.drafts.clone(), record.place.clone());
        self.inhabitants.clear();
        let document = &mut self.document;
        (document.start, document.saved_as) = (summary.start, summary.saved_as.clone());
        (document.answers, document.interrupted) =
            (record.answers.clone(), record.interrupted.clone());
        document.is_read = summary.progress == Progress::Read;
        document.stored = Some((slot, record.clone()));

        let StoredSession(file) = &record.session;
        let sheet = document.public_sheet.as_ref().or(self.session.sheet.as_ref());
        let is_corrected = is_sheet && file.exercises.as_ref() != sheet;
        let has_news = is_sheet && !document.merge_others(store).is_empty();
        let attempts = if is_corrected || has_news || is_sheet && record.place.is_none() {
            let (_, (owner, id)) = file.split();
            let old_keys = file.exercises.as_deref().map(exercise_keys).unwrap_or_default();
            let owner = document
                .owners()
                .find(|&new| key_of(new, &document.keys) == key_of(owner, &old_keys));
            let position = owner.map_or((Some(1), EntryId(0)), |owner| (owner, id));
            let (session, attempts) = document
                .assemble(position, budget)
                .ok_or_else(|| Report::error("the stored answers do not fit this sheet"))?;
            (self.session, self.place) = (session, None);
            attempts
        } else {
            if SessionFile::of(&self.session) != **file {
                let sheet = self.session.sheet.take();
                self.session =
                    file.replay(budget).map_err(|step| Report::error(step.diagnostic("")))?;
                self.session.sheet = sheet;
            }
            record.place.as_ref().map(|place| place.attempts.clone()).unwrap_or_default()
        };
        if let Some(worksheet) = &mut self.worksheet {
            if attempts.len() == worksheet.attempts.len() {
                worksheet.attempts = attempts;
            }
            self.document.add_ticks(&mut worksheet.attempts);
            if let (Purpose::Practice(score), Progress::Practised(stored)) =
                (&mut worksheet.purpose, &summary.progress)
            {
                score.clone_from(stored);
            }
            if self.place.is_none() && !worksheet.sheet.is_guided {
                worksheet.recall_marks(&self.session, budget);
            }
        }
        Ok(self)
    }
}
