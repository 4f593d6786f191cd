//! From what the user names to a session: a sample, a file of terms, a saved session or a derivation.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::{Entered, Inhabitants};
use crate::check::{Attached, Claim, Statements, Verdict, check_all, holds_claims};
use crate::export::{Report, stored_derivation};
use crate::files::disk::{self, Home};
use crate::files::load::{Holding, Loaded, Loader, Origin};
use crate::limits::{Budget, Limits};
use crate::reduce::Strength;
use crate::session::{EntryId, Sample, Session};
use crate::syntax::{Diagnostic, Input, Output, Printer, Program, Reader, Remedy, Scope, Source};
use crate::term::{Calculus, Name, Term};

#[derive(Clone)]

pub(crate) enum Opening {
    /// The paper's t0.
    Welcome,
    Sample(&'static Sample),
    Input(Origin),
}

/// The files behind the open session.
#[derive(Clone, Debug, Default)]
pub(in crate::tui) struct Files {
    /// The file that reloading reads.
    pub source: Option<PathBuf>,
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

    pub fn at(path: &Path) -> Self {
        Self {
            path: path.canonicalize().unwrap_or_else(|_| path.into()),
            modified: path.metadata().and_then(|file| file.modified()).ok(),
        }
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

/// A term as it was typed, to be read again in another calculus.
#[derive(Clone)]
pub(in crate::tui) struct TypedTerm {
    pub text: String,
    pub(super) variables: Vec<Name>,
    pub(super) definitions: Vec<Arc<str>>,
}

impl TypedTerm {
    pub fn read(&self, calculus: Calculus, limits: Limits) -> Result<Input, Diagnostic> {
        let scope = Reader::scope_of(&self.definitions, calculus, limits);
        Input::stored(&self.text, self.variables.clone(), scope, limits)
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
}

/// A file's terms or claims, ready to join a session.
pub(in crate::tui) enum Contents {
    Statements(Entered, Vec<Report>),
    Claims(Source, Vec<(Claim, Verdict)>, Vec<Report>),
}

impl Opening {
    pub(in crate::tui) fn open(
        self,
        loader: &Loader,
        home: &Home,
        budget: &mut Budget,
    ) -> Result<Opened, Report> {
        let origin = match self {
            Self::Input(origin) => origin,
            Self::Sample(sample) => {
                let session = sample
                    .file()
                    .replay(budget)
                    .map_err(|step| Report::error(step.diagnostic(sample.text)))?;
                return Ok(Opened { session, ..Opened::default() });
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
                return Ok(Opened { files, ..contents.into_opened(title.into(), loader.strength) });
            }
        };
        let document = origin.read()?;
        let path = if let Origin::File(path) = &origin { Some(path.clone()) } else { None };
        if document.is_session() {
            let file = path.as_deref().map(SavedFile::at);
            let folder = file.as_ref().and_then(|file| file.path.parent());
            let is_autosave =
                folder.is_some() && folder == home.autosaves().canonicalize().ok().as_deref();
            let saved = if is_autosave { SavedFile::in_comment(document.text()) } else { file };
            let files = Files { saved, ..Files::default() };
            let warnings = document.encoding_warning().into_iter().collect();
            return Ok(Opened {
                session: document.session(budget)?,
                files,
                warnings,
                ..Opened::default()
            });
        }
        let title = path.as_deref().map(disk::stem).unwrap_or_default();
        let opened =
            Contents::read(document.source(), loader, budget)?.into_opened(title, loader.strength);
        Ok(Opened {
            is_unsaved: path.is_none(),
            files: Files { source: path, ..Files::default() },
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
        let (question, mut warnings) = loader.question()?;
        let (claims, about_claims) = loader.claims(&source, &question)?;
        warnings.extend(about_claims);
        let verdicts = check_all(&claims, &question, budget);
        Ok(Self::Claims(source, claims.into_iter().zip(verdicts).collect(), warnings))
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

    fn into_opened(self, title: String, strength: Strength) -> Opened {
        let mut opened = Opened { inhabitants: self.inhabitants(), ..Opened::default() };
        opened.session.title = title;
        opened.warnings = self.join(&mut opened.session, strength);
        opened
    }

    /// Adds the contents to a session and goes to their first term. Returns the warnings.
    pub fn join(self, session: &mut Session, strength: Strength) -> Vec<Report> {
        const REPORTED_FAULTS: usize = 20;
        let (source, claims, mut warnings) = match self {
            Self::Statements(entered, warnings) => {
                entered.attach(session.add_afresh(&entered.program, strength), session);
                return warnings;
            }
            Self::Claims(source, claims, warnings) => (source, claims, warnings),
        };
        let first = EntryId(session.history().len());
        for (claim, verdict) in claims {
            let faults = verdict.faults.iter().take(REPORTED_FAULTS);
            warnings.extend(faults.map(|fault| Report::new(&fault.diagnostic(), &source)));
            match claim {
                Claim::Sequence(sequence) => {
                    let root = add_term(
                        session,
                        &sequence.start,
                        &sequence.scope,
                        sequence.reduction.strength,
                    );
                    session.add_steps(root, verdict.steps);
                }
                Claim::Derivation(claim) => {
                    let root = add_term(
                        session,
                        claim.derivation.root_term(),
                        &claim.scope,
                        Strength::Weak,
                    );
                    let (mut text, printer) =
                        (Output::new(usize::MAX), Printer::folding(&session.start().scope));
                    let _ = stored_derivation(&claim.derivation, printer, &mut text);
                    session.attach(
                        root,
                        Some(Attached {
                            system: claim.derivation.system,
                            text: text.into_string().into(),
                        }),
                    );
                }
            }
        }
        session.go_to(first);
        warnings
    }
}

/// Adds a term that has no text of its own, in a form that a saved session can read back.
fn add_term(session: &mut Session, term: &Term, scope: &Scope, strength: Strength) -> EntryId {
    let scope = scope.clone().hiding(term.free_names());
    let mut text = Output::new(usize::MAX);
    let _ = Printer::folding(&scope).write(term, &mut text);
    let variables = scope.hidden().to_vec();
    let input = Input {
        term: term.clone(),
        scope: scope.clone(),
        text: text.into_string(),
        variables,
        span: 0..0,
    };
    session.add_afresh(&Program { inputs: vec![input], scope, warnings: Vec::new() }, strength);
    session.position()
}
