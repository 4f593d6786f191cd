//! From what the user names to a session: a sample, a file of terms, a saved session or a derivation.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::{Entered, Inhabitants, Purpose, Worksheet};
use crate::check::{Attached, Claim, Statements, Wording, holds_claims};
use crate::exercise::{Score, practice_sheet};
use crate::export::Report;
use crate::files::home::Home;
use crate::files::load::{Holding, Loaded, Loader, Origin, reports};
use crate::files::storage::stem;
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{Step, Strength};
use crate::session::{EntryId, Sample, Session};
use crate::syntax::{Diagnostic, Input, Printer, Program, Remedy, Setting, Source};
use crate::term::Calculus;

#[derive(Clone)]
pub(crate) enum Opening {
    /// The paper's t0.
    Welcome,
    Sample(&'static Sample),
    Input(Origin),
    /// A sheet that is drawn for this score, with a seed.
    Practice(Score, Calculus, u64),
}

/// The files behind the open session.
#[derive(Clone, Debug, Default)]
pub(in crate::tui) struct Files {
    /// The file that reloading reads.
    pub source: Option<PathBuf>,
    /// That file, as it was when it was last read.
    pub as_read: Option<SavedFile>,
    /// Whether the title only names the term that the program starts with.
    pub is_welcome: bool,
    /// The session file that it came from or went to.
    pub saved: Option<SavedFile>,
}

/// A file, with the time that shows whether something else has written to it since.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::tui) struct SavedFile {
    pub path: PathBuf,
    modified: Option<SystemTime>,
}

impl SavedFile {
    /// An autosave names the file that its work was saved to in a comment, which any version skips.
    const COMMENT: &str = "\n# saved as ";

    pub fn at(path: &Path, home: &Home) -> Option<Self> {
        home.storage.about(path).map(|info| Self { path: info.path, modified: info.modified })
    }

    pub fn comment(&self) -> String {
        // TOML allows no DEL in a comment, and JSON does not escape it.
        let json = serde_json::to_string(self).ok().filter(|json| !json.contains('\x7f'));
        json.map_or(String::new(), |json| format!("{}{json}\n", Self::COMMENT))
    }

    fn in_comment(session: &str) -> Option<Self> {
        serde_json::from_str(session.rsplit_once(Self::COMMENT)?.1).ok()
    }
}

#[derive(Default)]
pub(in crate::tui) struct Opened {
    pub session: Session,
    pub files: Files,
    pub inhabitants: Vec<Inhabitants>,
    pub warnings: Vec<Report>,
    /// Whether it exists nowhere else, as a term on the command line does not.
    pub is_unsaved: bool,
    pub sample: Option<&'static Sample>,
    pub worksheet: Option<Worksheet>,
    pub source: Option<Arc<str>>,
}

/// A file's terms or claims, ready to join a session.
pub(in crate::tui) enum Contents {
    Statements(Entered, Vec<Report>),
    Claims(Vec<Tree>, Vec<Report>),
}

/// What a session keeps of a claim.
pub(in crate::tui) struct Tree {
    input: Input,
    strength: Strength,
    steps: Vec<Step>,
    derivation: Option<Attached>,
}

impl Tree {
    /// `room` is what is left of the output limit, which all the claims of a file share.
    fn of(claim: Claim, steps: Vec<Step>, room: &mut usize) -> Result<Self, Limit> {
        let (term, scope, strength) = match &claim {
            Claim::Sequence(written) => {
                (&written.sequence.start, &written.scope, written.reduction.strength)
            }
            Claim::Derivation(written) => {
                (written.derivation.root_term(), &written.scope, Strength::Weak)
            }
        };
        let scope = scope.clone().hiding(term.free_names());
        let printer = Printer::folding(&scope);
        let text = printer.text(term, *room)?;
        *room -= text.len();
        let derivation = match &claim {
            Claim::Sequence(_) => None,
            Claim::Derivation(written) => Some(Attached::of(&written.derivation, printer, *room)?),
        };
        *room -= derivation.as_ref().map_or(0, |attached| attached.text.len());
        let input = Input {
            term: term.clone(),
            variables: scope.hidden().to_vec(),
            scope,
            text,
            span: 0..0,
        };
        Ok(Self { input, strength, steps, derivation })
    }
}

impl Opened {
    fn sheet(text: &str, setting: Setting, limits: Limits) -> Result<Self, Diagnostic> {
        let (worksheet, session) = Worksheet::read(text, setting, limits)?;
        Ok(Self { session, worksheet: Some(worksheet), ..Self::default() })
    }
}

impl Opening {
    pub(in crate::tui) fn open(
        self,
        loader: &Loader,
        budget: &mut Budget,
    ) -> Result<Opened, Report> {
        let home = &loader.home;
        let origin = match self {
            Self::Input(origin) => origin,
            Self::Sample(sample) => {
                let opened = match sample.file() {
                    Some(file) => {
                        let session = file
                            .replay(budget)
                            .map_err(|step| Report::error(step.diagnostic(sample.text)))?;
                        Opened { session, ..Opened::default() }
                    }
                    None => Opened::sheet(sample.text, Setting::default(), Limits::DEFAULT)
                        .map_err(Report::error)?,
                };
                return Ok(Opened { sample: Some(sample), ..opened });
            }
            Self::Practice(score, calculus, seed) => {
                let text = practice_sheet(&score, calculus, &mut fastrand::Rng::with_seed(seed));
                let mut opened = Opened::sheet(&text, Setting::default(), Limits::DEFAULT)
                    .map_err(Report::error)?;
                opened
                    .worksheet
                    .iter_mut()
                    .for_each(|worksheet| worksheet.purpose = Purpose::Practice(score.clone()));
                return Ok(opened);
            }
            Self::Welcome => {
                let has_bangs = loader
                    .setting
                    .chosen
                    .or(loader.setting.fallback)
                    .unwrap_or_default()
                    .has_bangs();
                let (title, text) =
                    if has_bangs { ("t0", "der(!K) !I !Ω") } else { ("K I Ω", "K I Ω") };
                let contents = Contents::read(Source::new(title, text), loader, budget)?;
                let files = Files { is_welcome: true, ..Files::default() };
                return Ok(Opened { files, ..contents.into_opened(title.into(), loader) });
            }
        };
        let path = if let Origin::File(path) = &origin { Some(path.clone()) } else { None };
        let as_read = path.as_ref().and_then(|path| SavedFile::at(path, home));
        let document = origin.read(home)?;
        if document.is_sheet() {
            let opened = Opened::sheet(document.text(), loader.setting, loader.limits)
                .map_err(|error| document.report(&error))?;
            let warnings = opened.worksheet.iter().flat_map(|worksheet| &worksheet.sheet.warnings);
            return Ok(Opened {
                warnings: warnings.map(|warning| document.report(warning)).collect(),
                ..opened
            });
        } else if document.is_session() {
            let file = as_read;
            let is_autosave =
                file.as_ref().is_some_and(|file| home.storage.is_in(&file.path, &home.autosaves()));
            let saved = if is_autosave { SavedFile::in_comment(document.text()) } else { file };
            let files = Files { saved, ..Files::default() };
            let (session, mut warnings) =
                (document.session(budget)?, Vec::from_iter(document.encoding_warning()));
            let worksheet = Worksheet::of(&session, loader.limits).unwrap_or_else(|error| {
                warnings.push(
                    Report::error(format_args!("its sheet cannot be marked here: {error}"))
                        .into_warning(),
                );
                None
            });
            return Ok(Opened { session, worksheet, files, warnings, ..Opened::default() });
        }
        let title = path.as_deref().map(stem).unwrap_or_default();
        let opened = Contents::read(document.source(), loader, budget)?.into_opened(title, loader);
        Ok(Opened {
            is_unsaved: path.is_none(),
            files: Files { source: path, as_read, ..Files::default() },
            source: Some(document.source().text.into()),
            ..opened
        })
    }
}

impl Contents {
    pub fn read(source: Source, loader: &Loader, budget: &mut Budget) -> Result<Self, Report> {
        if !holds_claims(&source) {
            match loader.statements(&source, Holding::TermsAndJudgements) {
                // A sequence on one line looks like a term, up to its arrow.
                Err(report) if report.remedy() == Some(Remedy::CheckIt) => {}
                loaded => return Self::of_statements(loaded?, budget),
            }
        }
        const REPORTED_FAULTS: usize = 20;
        let (question, mut warnings) = loader.question(Wording::default())?;
        let mut room = loader.limits.max_output;
        let marked = question
            .mark_keeping(&source, budget, |claim, steps| Tree::of(claim, steps, &mut room));
        let marked = marked.map_err(|error| Report::new(&error, &source))?;
        warnings.extend(reports(&marked.warnings, &source));
        let faults =
            marked.verdicts.iter().flat_map(|verdict| verdict.faults.iter().take(REPORTED_FAULTS));
        warnings.extend(faults.map(|fault| Report::new(&fault.diagnostic(), &source)));
        let trees = marked.kept.into_iter().collect::<Result<_, _>>();
        let too_long = |_| Report::from(Limit::Output(loader.limits.max_output));
        Ok(Self::Claims(trees.map_err(too_long)?, warnings))
    }

    fn of_statements(
        Loaded { program, goals, warnings, .. }: Loaded,
        budget: &Budget,
    ) -> Result<Self, Report> {
        let mut entered = Entered::of(Statements { program, goals }, budget);
        entered.start_on_an_answer(*budget.limits());
        match entered.inhabitants.first().filter(|_| entered.program.inputs.is_empty()) {
            Some(none) => Err(Report::error(format_args!("{}: {}", none.question, none.summary))),
            None => Ok(Self::Statements(entered, warnings)),
        }
    }

    pub fn inhabitants(&self) -> Vec<Inhabitants> {
        if let Self::Statements(entered, _) = self {
            entered.inhabitants.clone()
        } else {
            Vec::new()
        }
    }

    fn into_opened(self, title: String, loader: &Loader) -> Opened {
        let mut opened = Opened { inhabitants: self.inhabitants(), ..Opened::default() };
        opened.session.title = title;
        opened.session.prelude = loader.setting.prelude;
        opened.warnings = self.join(&mut opened.session, loader.strength);
        opened
    }

    /// Adds the contents to a session and goes to their first term. Returns the warnings.
    pub fn join(self, session: &mut Session, strength: Strength) -> Vec<Report> {
        let (trees, warnings) = match self {
            Self::Statements(entered, warnings) => {
                entered.attach(session.add_afresh(&entered.program, strength), session);
                return warnings;
            }
            Self::Claims(trees, warnings) => (trees, warnings),
        };
        let first = EntryId(session.history().len());
        for Tree { input, strength, steps, derivation } in trees {
            let program =
                Program { scope: input.scope.clone(), inputs: vec![input], warnings: Vec::new() };
            let root = session.add_afresh(&program, strength)[0];
            session.add_steps(root, steps);
            session.attach(root, derivation);
        }
        session.go_to(first);
        warnings
    }
}
