//! From what the user names to a session: a sample, a file of terms, a saved session or a derivation.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::Shown;
use crate::check::{Claim, Verdict, check_all, holds_claims};
use crate::export::Report;
use crate::files::disk::{self, Home};
use crate::files::load::{Loader, Origin};
use crate::limits::{Budget, Limits};
use crate::reduce::Strength;
use crate::session::{EntryId, Sample, Session};
use crate::syntax::{Diagnostic, Input, Output, Printer, Program, Reader, Remedy, Scope, Source};
use crate::term::{Calculus, Term};
use crate::typing::NodeId;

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
    pub(super) definitions: Vec<Arc<str>>,
}

impl TypedTerm {
    pub fn read(&self, calculus: Calculus, limits: Limits) -> Result<Input, Diagnostic> {
        let scope = Reader::scope_of(&self.definitions, calculus, limits);
        let term = Reader::stored_term(&self.text, &scope, limits)?;
        Ok(Input {
            scope: scope.hiding(term.free_names()),
            term,
            text: self.text.clone(),
            span: 0..0,
        })
    }
}

#[derive(Default)]
pub(in crate::tui) struct Opened {
    pub session: Session,
    pub files: Files,
    pub written: HashMap<EntryId, Arc<Shown>>,
    pub warnings: Vec<Report>,
    /// Whether it exists nowhere else, as a term on the command line does not.
    pub is_unsaved: bool,
}

/// A file's terms or claims, ready to join a session.
pub(in crate::tui) enum Contents {
    Terms(Program, Vec<Report>),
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
            match loader.terms(&source) {
                // A sequence on one line looks like a term, up to its arrow.
                Err(report) if report.remedy() == Some(Remedy::CheckIt) => {}
                terms => return terms.map(|loaded| Self::Terms(loaded.program, loaded.warnings)),
            }
        }
        let (question, mut warnings) = loader.question()?;
        let (claims, about_claims) = loader.claims(&source, &question)?;
        warnings.extend(about_claims);
        let verdicts = check_all(&claims, &question, budget);
        Ok(Self::Claims(source, claims.into_iter().zip(verdicts).collect(), warnings))
    }

    fn into_opened(self, title: String, strength: Strength) -> Opened {
        let mut opened = Opened::default();
        opened.session.title = title;
        opened.warnings = self.join(&mut opened.session, &mut opened.written, strength);
        opened
    }

    /// Adds the contents to a session and goes to their first term. Returns the warnings.
    pub fn join(
        self,
        session: &mut Session,
        written: &mut HashMap<EntryId, Arc<Shown>>,
        strength: Strength,
    ) -> Vec<Report> {
        const REPORTED_FAULTS: usize = 20;
        let (source, claims, mut warnings) = match self {
            Self::Terms(program, warnings) => {
                session.add_afresh(&program, strength);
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
                        claim.derivation.term(NodeId::ROOT),
                        &claim.scope,
                        Strength::Weak,
                    );
                    let mut faults: BTreeMap<NodeId, String> = BTreeMap::new();
                    for fault in &verdict.faults {
                        let messages =
                            faults.entry(claim.node_of(fault).unwrap_or_default()).or_default();
                        messages
                            .extend([if messages.is_empty() { "" } else { "\n" }, &fault.message]);
                    }
                    let summary = Verdict { conclusion: None, ..verdict }.summary();
                    written.insert(
                        root,
                        Arc::new(Shown::new(claim.derivation, claim.scope, Some(summary), faults)),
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
    let input =
        Input { term: term.clone(), scope: scope.clone(), text: text.into_string(), span: 0..0 };
    session.add_afresh(&Program { inputs: vec![input], scope, warnings: Vec::new() }, strength);
    session.position()
}
