//! Storing the open work soon after each change, and taking in what other windows have stored.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::files::show_session;
use crate::export::count;
use crate::limits::Budget;
use crate::plural::listed;
use crate::session::{EntryId, PartOwner, SessionFile};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::outside::{Drafts, Lane};
use crate::tui::overlays::menus;
use crate::tui::request::Request;
use crate::tui::stored::{
    DocumentId, EarlierAnswer, Moment, Place, Progress, Record, RecordName, Slot, StoredSession,
    Summary, loose_files, write_work,
};
use crate::tui::theme::Role;
use crate::tui::work::{Opening, Purpose, origin_of};

/// Long enough to gather a burst of keys, and well within the promised two seconds.
const DELAY: Duration = Duration::from_millis(400);

pub(super) fn place(app: &App) -> Place {
    let choices = &app.view.choices;
    // Leaving a deleted tree out gives the other entries new numbers.
    let is_renumbered = app.work.session.history().starts().iter().any(|start| start.is_deleted);
    Place {
        focus: choices.focus,
        is_zoomed: choices.is_zoomed,
        shows_program: choices.shows_program,
        is_answering: choices.is_answering,
        hidden: choices.hidden.clone(),
        folds_names: choices.folds_names,
        shows_contexts: choices.shows_contexts,
        pace: choices.pace,
        calculus: choices.calculus,
        names: choices.names,
        redex: choices.redex.as_ref().map(|(number, _)| *number),
        panes: if is_renumbered { Default::default() } else { app.view.panes.places() },
        moves: app.work.moves.clone(),
        attempts: app.work.worksheet.iter().flat_map(|sheet| sheet.attempts.clone()).collect(),
    }
}

/// The text in an open editor counts as unfinished.
fn drafts(app: &App) -> Drafts {
    let typed = app.view.overlays.iter().find_map(|overlay| match overlay.on_dismissal() {
        Some(Request::KeepDraft(draft)) if !draft.text.trim().is_empty() => Some(draft),
        _ => None,
    });
    let drafts = app.outside.drafts.clone();
    Drafts { unfinished: typed.or(drafts.unfinished), ..drafts }
}

fn progress(app: &App) -> Option<Progress> {
    let Some(worksheet) = &app.work.worksheet else {
        return app.outside.document.is_read.then_some(Progress::Read);
    };
    let all = worksheet.attempts.len();
    Some(match &worksheet.purpose {
        Purpose::Practice(score) => Progress::Practised(score.clone()),
        _ if worksheet.sheet.is_guided => {
            Progress::Solved(worksheet.attempts.iter().filter(|one| one.is_solved).count(), all)
        }
        _ => Progress::Answered(worksheet.given(&app.work.session).iter().flatten().count(), all),
    })
}

fn session_file(app: &mut App) -> Arc<SessionFile> {
    let (session, outside) = (&app.work.session, &mut app.outside);
    let version = (app.generation, session.revision());
    if let Some((_, file)) = outside.session_file.as_ref().filter(|(known, _)| *known == version) {
        return file.clone();
    }
    let mut file = SessionFile::of(session);
    file.exercises = outside.document.public_sheet.clone().or(file.exercises);
    outside.session_file.insert((version, Arc::new(file))).1.clone()
}

pub(super) fn now(app: &App) -> Moment {
    Moment::of(app.outside.host.now())
}

/// Gives the store the work as it is now, unless that has it already.
pub(in crate::tui) fn record(app: &mut App) {
    app.outside.document.keep_own_work(&app.outside.store);
    if app.outside.changed_since.take().is_none() {
        return;
    }
    let (file, place, drafts, progress) =
        (session_file(app), place(app), drafts(app), progress(app));
    let (now, seed, document) = (now(app), app.outside.host.seed(), &mut app.outside.document);
    if document.id.is_sheet() {
        document.note_answers(&file, &place.attempts, now, seed);
    }
    let last = document.stored.as_ref().map(|(_, record)| record.clone());
    let is_only_looked_at = document.id == DocumentId::Scratch
        && drafts == app.outside.inherited_drafts
        && document.original.as_ref().is_some_and(|first| first.has_the_work_of(&file));
    if last.is_none() && is_only_looked_at {
        return;
    }
    let changed = last.as_ref().map_or(now, |last| last.summary.changed);
    let mut summary = Summary::of(document.id.clone(), &file, changed);
    (summary.start, summary.saved_as) = (document.start, document.saved_as.clone());
    (summary.files, summary.has_draft) = (app.outside.files.clone(), drafts.unfinished.is_some());
    summary.progress = progress.unwrap_or(summary.progress);
    match &document.id {
        DocumentId::OwnTerm(term) => summary.terms.clone_from(term),
        _ if file.exercises.is_some() => summary.terms.clear(),
        _ => summary
            .terms
            .extend(drafts.unfinished.iter().map(|one| format!(" · {}", one.heading()))),
    }
    let original = document
        .original
        .clone()
        .filter(|original| matches!(document.id, DocumentId::Content(_)) && *original != file);
    let mut record = Record {
        summary,
        session: StoredSession(file),
        original: original.map(StoredSession),
        text: app.work.source.clone(),
        drafts,
        answers: document.answers.clone(),
        interrupted: document.interrupted.clone(),
        place: Some(place),
    };
    if last.is_some_and(|last| *last == record) {
        return;
    }
    record.summary.changed = now.max(changed.next());
    let new_slot = || Slot::new(RecordName::after(&format!("{now:?} {seed}")));
    let slot = document.stored.take().map_or_else(new_slot, |(slot, _)| slot);
    let record = Arc::new(record);
    app.outside.store.put(&slot, record.clone());
    (document.stored, document.has_own_work) = (Some((slot, record)), true);
}

/// Has the work written, beside the UI.
pub(in crate::tui) fn store_soon(app: &mut App) {
    record(app);
    let (store, updates) = (app.outside.store.clone(), app.updates.clone());
    app.outside.host.store(Box::new(move || {
        store.write();
        if store.has_notices() {
            // Nobody listens once the UI has closed.
            let _ = updates.send(Box::new(pass_on_notices));
        }
    }));
}

pub(in crate::tui) fn store_and_wait(app: &mut App) {
    record(app);
    app.outside.store.write();
}

/// Stores if it is time, and otherwise says how long until it is.
pub(in crate::tui) fn store_if_due(app: &mut App) -> Option<Duration> {
    let wait = DELAY.checked_sub(app.outside.host.since(app.outside.changed_since?));
    if wait.is_none() {
        store_soon(app);
    }
    wait
}

pub(super) fn pass_on_notices(app: &mut App) {
    app.outside.store.take_notices().into_iter().for_each(|notice| app.view.also_warn(notice));
}

/// Work that its own folder does not take goes to the spare one, and the result says so. The error
/// says that some work is in no file.
pub(super) fn secure(app: &mut App) -> Result<Option<String>, String> {
    store_and_wait(app);
    let (store, file) = (app.outside.store.clone(), session_file(app));
    let as_saved = DocumentId::of_content(&SessionFile::of(&app.work.session));
    let is_saved = app.outside.document.saved_as == Some(as_saved);
    let mut records = store.unwritten();
    records.retain(|record| !(is_saved && record.session.0 == file));
    let Some(first) = records.first() else { return Ok(None) };
    let (home, name) = (&store.home, RecordName::after(&format!("{:?}", first.summary)));
    let spare = home.spare.join(format!("bang-{}.work", name.0));
    let folder = home.work();
    let text = write_work(&Vec::from_iter(records.iter().map(Arc::as_ref)));
    match home.storage.write_with_folder(&spare, &text) {
        Ok(()) => Ok(Some(format!(
            "{} cannot be written, so your work is in {}",
            folder.display(),
            spare.display()
        ))),
        Err(error) => Err(format!(
            "the work could be stored neither in {} nor in {}: {error}",
            folder.display(),
            home.spare.display()
        )),
    }
}

/// Takes in the answers that other windows have given to this sheet, and says whether there were any.
/// It waits while anything else holds on to the session's entries.
pub(in crate::tui) fn merge_other_windows(app: &mut App) -> bool {
    let is_busy = app.outside.worker.is_busy(Lane::Task) || !app.view.overlays.is_empty();
    if is_busy || !app.outside.document.id.is_sheet() {
        return false;
    }
    record(app);
    let changed = app.outside.document.merge_others(&app.outside.store);
    if changed.is_empty() {
        return add_ticks(app);
    }
    show_latest_answers(app, &changed);
    let numbers: Vec<_> = changed.iter().flatten().map(usize::to_string).collect();
    let what = if numbers.is_empty() {
        "terms".into()
    } else {
        format!("answers to {}", listed(&numbers))
    };
    let has_earlier = |&owner: &PartOwner| !app.outside.document.earlier_answers(owner).is_empty();
    let way_back = if changed.iter().any(has_earlier) {
        format!(" {} lists those that they replace.", app.view.key(Action::Earlier))
    } else {
        String::new()
    };
    app.view.say(Role::Note, format!("Another window's {what} are here now.{way_back}"));
    true
}

fn add_ticks(app: &mut App) -> bool {
    let Some(worksheet) = &mut app.work.worksheet else { return false };
    let has_added = app.outside.document.add_ticks(&mut worksheet.attempts);
    if has_added {
        app.outside.note_change();
    }
    has_added
}

fn show_latest_answers(app: &mut App, changed: &[PartOwner]) {
    let (_, (owner, id)) = SessionFile::of(&app.work.session).split();
    let is_replaced = changed.contains(&owner);
    let position = (owner, if is_replaced { EntryId(usize::MAX) } else { id });
    let budget = Budget::new(app.outside.loader.limits);
    let Some((mut session, attempts)) = app.outside.document.assemble(position, &budget) else {
        return;
    };
    session.keep_view(app.work.session.view());
    session.title.clone_from(&app.work.session.title);
    let place = (!is_replaced).then(|| Place { panes: Default::default(), ..place(app) });
    if let Some(worksheet) = &mut app.work.worksheet {
        for number in changed.iter().flatten() {
            worksheet.attempts[number - 1] = attempts[number - 1].clone();
        }
    }
    add_ticks(app);
    show_session(app, session, place);
    app.outside.note_change();
}

pub(super) fn list_earlier_answers(app: &mut App) {
    record(app);
    let earlier = app.outside.document.earlier_answers(app.work.session.start().exercise);
    if earlier.is_empty() {
        return app.view.say(Role::Note, "There is no earlier answer to this exercise.");
    }
    app.view.show(menus::earlier_answers(earlier, now(app)));
}

pub(super) fn bring_back(app: &mut App, earlier: &EarlierAnswer) {
    let (now, seed) = (now(app), app.outside.host.seed());
    app.outside.document.bring_back(earlier, now, seed);
    show_latest_answers(app, &[app.work.session.start().exercise]);
}

/// Writes all stored work to one file.
pub(super) fn export_work(app: &mut App, path: PathBuf) {
    record(app);
    let (store, loader) = (app.outside.store.clone(), app.outside.loader.clone());
    let job = move |budget: &mut Budget| {
        let (entries, home) = (store.entries(), &store.home);
        let stored = entries.iter().map(|entry| Ok(Record::clone(&store.read(&entry.name)?.1)));
        let loose = loose_files(home, &entries).into_iter().map(|file| {
            let time = home.storage.about(&file).and_then(|file| file.modified).map(Moment::of);
            let opened =
                Opening::Input(origin_of(&file, home)).read(&loader, &mut budget.aside(u64::MAX));
            opened
                .map(|opened| opened.untouched_record(time.unwrap_or_default()))
                .map_err(|why| why.summary())
        });
        let readable = stored.chain(loose).filter_map(|record: Result<Record, String>| {
            record.map_err(|why| store.tell(format!("One document is left out. {why}"))).ok()
        });
        let records: Vec<_> = readable.map(Record::portable).collect();
        let written = home.storage.write(&path, &write_work(&Vec::from_iter(&records)));
        (written.map(|()| count(records.len(), "document")), path)
    };
    app.task("exporting", job, |app, (written, path)| {
        match written {
            Ok(documents) => {
                let what = format!("Your work on {documents}");
                let sent = app.outside.loader.home.sent_to(&what, &path);
                app.view.say(Role::Good, format!("{sent} Opening that file merges it in."));
            }
            Err(error) => {
                app.view.say(Role::Error, format!("Not exported: {error} ({})", path.display()))
            }
        }
        pass_on_notices(app);
    });
}
