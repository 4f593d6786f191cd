//! From what the user names to a session: a sample, a file of terms, a saved session or a sheet.
//!
//! [`Opening::read`] gives the document as it is, and [`Opening::open`] adds the stored work on it.

use std::path::Path;
use std::sync::Arc;

use super::{Contents, Files, Inhabitants, Purpose, Worksheet};
use crate::calculus::Calculus;
use crate::exercise::{Score, Solutions, practice_sheet, sheet_on};
use crate::export::{Report, count};
use crate::files::link::{Link, LinkTarget};
use crate::files::load::{self, InputOrigin, Loader};
use crate::files::storage::stem;
use crate::limits::{Budget, Limits};
use crate::session::{Sample, Session, SessionFile};
use crate::syntax::{Diagnostic, Setting, Source};
use crate::term::Constructor::{App, Bang, Der, Lam};
use crate::tui::outside::Drafts;
use crate::tui::stored::{
    DocumentId, Moment, OpenDocument, Place, Record, RecordName, Store, is_work_file, read_work,
};

#[derive(Clone)]
pub(crate) enum Opening {
    /// The paper's t0.
    Welcome,
    Sample(&'static Sample),
    Input(InputOrigin),
    /// What stands after the `#` of a link.
    Address(Arc<str>),
    /// A sheet that is drawn for this score, with a seed.
    Practice(Score, Calculus, u64),
    /// A sheet that asks for this term's tight derivation.
    OwnTerm(String),
    Stored(RecordName),
    /// The document of that record, without its work.
    Afresh(RecordName),
    /// The work that was last open.
    Latest,
}

#[derive(Clone, Default)]
pub(in crate::tui) struct Opened {
    pub session: Session,
    pub document: OpenDocument,
    pub files: Files,
    pub inhabitants: Vec<Inhabitants>,
    pub warnings: Vec<Report>,
    pub worksheet: Option<Worksheet>,
    pub source: Option<Arc<str>>,
    pub drafts: Drafts,
    pub place: Option<Place>,
    /// Whether its file has changed since the work on it was stored.
    pub has_changed: bool,
}

impl Opening {
    /// What the UI would warn of, or why it would not open.
    pub fn tried(self, loader: &Loader) -> Result<Vec<Report>, Report> {
        Ok(self.read(loader, &mut Budget::new(loader.limits))?.warnings)
    }

    pub(in crate::tui) fn open(
        self,
        loader: &Loader,
        store: &Store,
        budget: &mut Budget,
    ) -> Result<Opened, Report> {
        let read = |name: &RecordName| store.read(name).map_err(Report::error);
        let mut untouched = match self {
            Self::Latest => {
                let latest = store.entries().first().map(|entry| entry.name.clone());
                let latest =
                    latest.ok_or_else(|| Report::error("there is no work to resume yet"))?;
                return Self::Stored(latest).open(loader, store, budget);
            }
            Self::Stored(name) => {
                let (slot, record) = read(&name)?;
                return Opened::under(&record, loader, budget)?.resume(slot, record, store, budget);
            }
            Self::Afresh(name) => return Opened::afresh(&read(&name)?.1, loader, store, budget),
            Self::Practice(..) => return self.read(loader, budget),
            Self::Input(origin) => {
                let document = origin.read(&loader.home)?;
                if is_work_file(document.text()) {
                    return merge_in(&document, &origin, store)?.open(loader, store, budget);
                }
                Opened::of_input(&origin, &document, loader, budget)?
            }
            other => other.read(loader, budget)?,
        };
        let Some(name) = untouched.find_record(store) else { return Ok(untouched) };
        let resumed = read(&name).and_then(|(slot, record)| {
            // A file that was saved from other work leads back to that work.
            let base = if record.summary.id != untouched.document.id
                && record.summary.saved_as.as_ref() == Some(&untouched.document.id)
            {
                let mut base = Opened::under(&record, loader, budget)?;
                base.files.saved.clone_from(&untouched.files.saved);
                // If nothing was done since it was saved, its steps need not be taken a second time.
                if base.worksheet.is_none() {
                    base.session = untouched.session.clone();
                }
                base
            } else {
                untouched.clone()
            };
            base.resume(slot, record, store, budget)
        });
        resumed.or_else(|report| {
            store.tell(format!(
                "This opens afresh, and your earlier work is kept. {}",
                report.summary()
            ));
            untouched.document.start = next_start(&untouched.document.id, store);
            Ok(untouched)
        })
    }

    pub(in crate::tui) fn read(
        self,
        loader: &Loader,
        budget: &mut Budget,
    ) -> Result<Opened, Report> {
        match self {
            Self::Input(origin) => {
                Opened::of_input(&origin, &origin.read(&loader.home)?, loader, budget)
            }
            Self::Address(fragment) => match LinkTarget::of(&fragment)? {
                LinkTarget::Sample(sample) => Self::Sample(sample).read(loader, budget),
                LinkTarget::Link(link) => Opened::of_link(link, loader, budget),
            },
            Self::Sample(sample) => {
                let opened = match sample.file() {
                    Some(file) => {
                        Opened::of_session(replay(&file, sample.text, budget)?, loader, budget)
                    }
                    None => Opened::of_sheet(sample.text, Setting::default(), Limits::DEFAULT)
                        .map_err(Report::error)?,
                };
                Ok(opened.known_as(DocumentId::Sample(sample.name.into())))
            }
            Self::Practice(score, calculus, seed) => {
                let text = practice_sheet(&score, calculus, &mut fastrand::Rng::with_seed(seed));
                let opened = Opened::of_sheet(&text, Setting::default(), loader.limits);
                let opened = opened.map_err(Report::error)?;
                Ok(opened.for_purpose(Purpose::Practice(score)).known_as(DocumentId::Practice))
            }
            Self::OwnTerm(term) => {
                let opened = Opened::of_sheet(&sheet_on(&term), Setting::default(), loader.limits);
                let opened = opened.map_err(Report::error)?;
                Ok(opened.for_purpose(Purpose::OwnTerm).known_as(DocumentId::OwnTerm(term)))
            }
            Self::Welcome | Self::Stored(_) | Self::Afresh(_) | Self::Latest => {
                let calculus =
                    loader.setting.chosen.or(loader.setting.fallback).unwrap_or_default();
                let (title, text) =
                    match [Lam, App, Bang, Der].map(|constructor| calculus.has(constructor)) {
                        [true, true, true, true] => ("t0", "der(!K) !I !Ω"),
                        [true, true, true, false] => ("K !I !Ω", "K !I !Ω"),
                        [true, true, false, _] => ("K I Ω", "K I Ω"),
                        _ => ("x", "x"),
                    };
                let contents = Contents::read(Source::new(title, text), loader, budget)?;
                Ok(contents.into_opened(title.into(), loader).known_as(DocumentId::Scratch))
            }
        }
    }
}

fn replay(file: &SessionFile, text: &str, budget: &Budget) -> Result<Session, Report> {
    file.replay(budget).map_err(|step| Report::error(step.diagnostic(text)))
}

fn next_start(id: &DocumentId, store: &Store) -> u32 {
    let entries = store.entries();
    let starts = entries.iter().filter(|entry| entry.summary.id == *id);
    starts.map(|entry| entry.summary.start.saturating_add(1)).max().unwrap_or(0)
}

/// Adds the work in an exported file to the stored work, and gives what opens its latest.
fn merge_in(file: &load::Document, origin: &InputOrigin, store: &Store) -> Result<Opening, Report> {
    let refusal = |why: &dyn std::fmt::Display| {
        Report::error(format_args!("{}: this work cannot be read, as {why}", origin.name()))
    };
    let mut records = read_work(file.text().as_bytes()).map_err(|why| refusal(&why))?;
    records.sort_by_key(|record| record.summary.changed);
    let documents = count(records.len(), "document");
    let latest = store.take_in(records.into_iter().map(Record::portable).collect()).pop();
    let latest = latest.ok_or_else(|| refusal(&"it holds no document"))?;
    store.tell(format!("Merged the work on {documents} into your own."));
    Ok(Opening::Stored(latest))
}

impl Opened {
    fn known_as(self, id: DocumentId) -> Self {
        Self { document: OpenDocument::new(id, &self.session), ..self }
    }

    fn known_by_content(self) -> Self {
        let id = DocumentId::of_content(&SessionFile::of(&self.session));
        self.known_as(id)
    }

    fn for_purpose(self, purpose: Purpose) -> Self {
        Self { worksheet: self.worksheet.map(|sheet| Worksheet { purpose, ..sheet }), ..self }
    }

    /// What is stored of a document that has only been read.
    pub fn untouched_record(self, time: Moment) -> Record {
        let mut file = SessionFile::of(&self.session);
        file.exercises = self.document.public_sheet.or(file.exercises);
        Record { text: self.source, ..Record::new(self.document.id, file, time) }
    }

    /// The document that a record is about, as it is now. A sheet is read again from its file,
    /// which has the solutions and perhaps corrections.
    fn under(record: &Record, loader: &Loader, budget: &mut Budget) -> Result<Self, Report> {
        let (summary, file) = (&record.summary, &record.session.0);
        let from_file = summary.files.source.clone().filter(|_| summary.id.is_sheet());
        let opening = match &summary.id {
            id if let Some(sample) = id.sample() => Some(Opening::Sample(sample)),
            DocumentId::OwnTerm(term) => Some(Opening::OwnTerm(term.clone())),
            _ => from_file.map(|path| Opening::Input(InputOrigin::File(path.into()))),
        };
        if let Some(Ok(opened)) = opening.map(|opening| opening.read(loader, budget))
            && opened.document.id == summary.id
        {
            return Ok(opened);
        }
        let original = record.original.as_ref().map_or(file, |original| &original.0);
        let mut opened = Self::of_session(replay(original, "", budget)?, loader, budget);
        if let Some(worksheet) = opened.worksheet.as_ref().filter(|_| summary.id.is_sheet()) {
            opened.session = worksheet.untouched_session(&opened.session).map_err(Report::error)?;
        } else if summary.id == DocumentId::Practice {
            opened = opened.for_purpose(Purpose::Practice(Score::default()));
        }
        opened.source.clone_from(&record.text);
        Ok(opened.known_as(summary.id.clone()))
    }

    fn afresh(
        record: &Record,
        loader: &Loader,
        store: &Store,
        budget: &mut Budget,
    ) -> Result<Self, Report> {
        let mut opened = match &record.summary.id {
            DocumentId::Scratch => Opening::Welcome.read(loader, budget)?,
            _ => Self::under(record, loader, budget)?,
        };
        opened.files.clone_from(&record.summary.files);
        opened.document.start = next_start(&record.summary.id, store);
        if let Some(worksheet) = &mut opened.worksheet {
            worksheet.attempts.fill(Default::default());
        }
        Ok(opened)
    }

    fn of_sheet(text: &str, setting: Setting, limits: Limits) -> Result<Self, Diagnostic> {
        let (worksheet, session) = Worksheet::read(text, setting, limits)?;
        Ok(Self { session, worksheet: Some(worksheet), ..Self::default() })
    }

    fn of_session(session: Session, loader: &Loader, budget: &Budget) -> Self {
        let mut opened = Self { session, ..Self::default() };
        match Worksheet::of(&opened.session, loader.limits) {
            Ok(worksheet) => opened.worksheet = worksheet,
            Err(error) => opened
                .warnings
                .push(Report::warning(format_args!("its sheet cannot be marked here: {error}"))),
        }
        if let Some(worksheet) = opened.worksheet.as_mut().filter(|one| !one.sheet.is_guided) {
            worksheet.recall_marks(&opened.session, budget);
        }
        opened
    }

    fn of_link(link: Link, loader: &Loader, budget: &mut Budget) -> Result<Self, Report> {
        let title = stem(Path::new(&link.name));
        let (document, loader) = link.into_document(loader);
        Self::of(&document, &title, Files::default(), &loader, budget)
    }

    fn of_input(
        origin: &InputOrigin,
        document: &load::Document,
        loader: &Loader,
        budget: &mut Budget,
    ) -> Result<Self, Report> {
        let (title, files) = match origin {
            InputOrigin::File(path) => (stem(path), Files::read_from(path, &loader.home)),
            InputOrigin::Dropped { name, .. } => (stem(Path::new(name)), Files::default()),
            InputOrigin::StandardInput | InputOrigin::Text(_) => Default::default(),
        };
        Self::of(document, &title, files, loader, budget)
    }

    /// `title` is for a document that has none of its own.
    fn of(
        document: &load::Document,
        title: &str,
        files: Files,
        loader: &Loader,
        budget: &mut Budget,
    ) -> Result<Self, Report> {
        let mut opened = if document.is_calculus() {
            let setting = Setting { chosen: Some(document.calculus()?), ..loader.setting };
            return Opening::Welcome.read(&Loader { setting, ..loader.clone() }, budget);
        } else if document.is_sheet() {
            let mut opened = Self::of_sheet(document.text(), loader.setting, loader.limits)
                .map_err(|error| document.report(&error))?;
            let warnings = opened.worksheet.iter().flat_map(|worksheet| &worksheet.sheet.warnings);
            opened.warnings = warnings.map(|warning| document.report(warning)).collect();
            let id = DocumentId::of_sheet(&opened.session.title, document.text());
            let is_guided = opened.worksheet.as_ref().is_some_and(|one| one.sheet.is_guided);
            let can_be_read_again = files.source.is_some() && !is_guided;
            let mut opened = Self { files, ..opened.known_as(id) };
            if opened.document.id.sample().is_none() {
                let solutions =
                    if can_be_read_again { Solutions::Withheld } else { Solutions::Kept };
                opened.document.keep_secrets(document.text(), solutions);
            }
            opened
        } else if document.is_session() {
            let mut opened = Self::of_session(document.session(budget)?, loader, budget);
            opened.warnings.extend(document.encoding_warning());
            opened.files.saved = files.as_read;
            opened.known_by_content()
        } else {
            let opened = Contents::read(document.source(), loader, budget)?
                .into_opened(title.into(), loader);
            Self { files, source: Some(document.source().text.into()), ..opened }.known_by_content()
        };
        if opened.session.title.is_empty() {
            opened.session.title = title.into();
        }
        Ok(opened)
    }
}
