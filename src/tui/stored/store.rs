//! The folder of stored work: a file for each record, and an index that lists them.
//!
//! Records wait in memory until they are written, and are found there meanwhile. The index can
//! always be rebuilt from the records. No file is replaced unless it is as this window last saw it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_128;

use super::record::{BadWorkFile, hash};
use super::{Moment, Record, Summary, read_work, write_work};
use crate::files::home::Home;

const EXTENSION: &str = ".work";

/// The name of a record's file, without its extension.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct RecordName(pub String);

impl RecordName {
    /// The same text always gives the same name.
    pub(in crate::tui) fn after(text: &str) -> Self {
        Self(hash(text)[..20].into())
    }
}

#[derive(Serialize, Deserialize)]
pub(in crate::tui) struct ListedRecord {
    pub name: RecordName,
    /// When it was last opened or changed.
    pub used: Moment,
    pub summary: Summary,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct RecordIndex {
    /// The latest first.
    entries: Vec<Arc<ListedRecord>>,
    /// The files of older versions that have been dealt with.
    taken_over: BTreeSet<String>,
}

/// Where one window writes one document. It moves to a new file if another window gets there first.
#[derive(Clone)]
pub(in crate::tui) struct Slot(Arc<Mutex<SlotState>>);

#[derive(Clone)]
struct SlotState {
    name: RecordName,
    /// The hash of the file, as this window last read or wrote it.
    last_seen: Option<u128>,
}

impl Slot {
    pub fn new(name: RecordName) -> Self {
        Self(Arc::new(Mutex::new(SlotState { name, last_seen: None })))
    }

    pub fn name(&self) -> RecordName {
        locked(&self.0).name.clone()
    }
}

#[derive(Clone)]
struct Unwritten {
    slot: Slot,
    record: Arc<Record>,
    used: Moment,
    /// If not, only its time in the index is new.
    has_changed: bool,
}

#[derive(Default)]
struct Waiting {
    records: Vec<Arc<Unwritten>>,
    taken_over: BTreeSet<String>,
    /// What the user has yet to be told.
    notices: Vec<String>,
}

pub(in crate::tui) struct Store {
    pub home: Home,
    waiting: Mutex<Waiting>,
    /// With the bytes that it was read from.
    index: Mutex<Option<(Vec<u8>, Arc<RecordIndex>)>>,
    /// Whether the last write failed. Whoever writes holds this lock.
    is_failing: Mutex<bool>,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    pub fn new(home: Home) -> Self {
        let (waiting, index, is_failing) = Default::default();
        Self { home, waiting, index, is_failing }
    }

    fn path(&self, name: &RecordName) -> PathBuf {
        self.home.work().join(name.0.replace(['/', '\\'], "") + EXTENSION)
    }

    fn index_path(&self) -> PathBuf {
        self.home.work().join("index.json")
    }

    pub fn tell(&self, notice: String) {
        locked(&self.waiting).notices.push(notice);
    }

    pub fn has_notices(&self) -> bool {
        !locked(&self.waiting).notices.is_empty()
    }

    pub fn take_notices(&self) -> Vec<String> {
        std::mem::take(&mut locked(&self.waiting).notices)
    }

    fn index(&self) -> Arc<RecordIndex> {
        let bytes = self.home.storage.read(&self.index_path(), u64::MAX).unwrap_or_default();
        let mut known = locked(&self.index);
        if let Some((_, index)) = known.as_ref().filter(|(old, _)| *old == bytes) {
            return index.clone();
        }
        let mut index: RecordIndex = serde_json::from_slice(&bytes).unwrap_or_default();
        let files = self.home.storage.list(&self.home.work());
        let mut unlisted: HashSet<&str> = files
            .iter()
            .filter_map(|file| file.file_name()?.to_str()?.strip_suffix(EXTENSION))
            .collect();
        index.entries.retain(|entry| unlisted.remove(&*entry.name.0));
        for name in unlisted.into_iter().map(|name| RecordName(name.into())) {
            match self.read_file(&name) {
                Ok((_, record)) => {
                    let (used, summary) = (record.summary.changed, record.summary.clone());
                    index.entries.push(Arc::new(ListedRecord { name, used, summary }));
                }
                Err(why) => self.tell(why),
            }
        }
        index.entries.sort_by_key(|entry| Reverse(entry.used));
        known.insert((bytes, Arc::new(index))).1.clone()
    }

    /// The latest first.
    pub fn entries(&self) -> Vec<Arc<ListedRecord>> {
        let waiting = locked(&self.waiting).records.clone();
        with_changes(&self.index().entries, &waiting)
    }

    pub fn has_taken_over(&self) -> impl Fn(&str) -> bool + use<> {
        let index = self.index();
        move |old_file| index.taken_over.contains(old_file)
    }

    pub fn note_taken_over(&self, old_file: String) {
        locked(&self.waiting).taken_over.insert(old_file);
    }

    /// The error is a sentence for the user.
    pub fn read(&self, name: &RecordName) -> Result<(Slot, Arc<Record>), String> {
        let waiting = locked(&self.waiting).records.clone();
        match waiting.iter().find(|one| one.slot.name() == *name) {
            Some(one) => Ok((one.slot.clone(), one.record.clone())),
            None => self.read_file(name).inspect_err(|_| *locked(&self.index) = None),
        }
    }

    /// A file that cannot be read is moved out of the way, so that nothing replaces it.
    fn read_file(&self, name: &RecordName) -> Result<(Slot, Arc<Record>), String> {
        let path = self.path(name);
        let cause = match self.home.storage.read(&path, u64::MAX) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Err("That work is no longer stored.".into());
            }
            Err(error) => error.to_string(),
            Ok(bytes) => match read_work(&bytes).map(|mut records| records.pop()) {
                Ok(Some(record)) => {
                    let slot = Slot::new(name.clone());
                    locked(&slot.0).last_seen = Some(xxh3_128(&bytes));
                    return Ok((slot, Arc::new(record)));
                }
                Ok(None) => "it is empty".into(),
                Err(newer @ BadWorkFile::Newer(_)) => {
                    return Err(format!("Some stored work cannot be read: {newer}."));
                }
                Err(damaged) => damaged.to_string(),
            },
        };
        let mut names = (1..).map(|number| path.with_added_extension(format!("damaged-{number}")));
        let aside =
            names.find(|other| self.home.storage.about(other).is_none()).unwrap_or_default();
        let kept = if self.home.storage.rename(&path, &aside).is_ok() { aside } else { path };
        let kept = self.home.shown(&kept);
        Err(format!("Some stored work cannot be read, and is kept as {kept}: {cause}."))
    }

    /// Has the record written by the next [`Store::write`].
    pub fn put(&self, slot: &Slot, record: Arc<Record>) {
        let used = record.summary.changed;
        self.wait_with(Unwritten { slot: slot.clone(), record, used, has_changed: true });
    }

    /// Makes a record the latest, without writing it again.
    pub fn note_use(&self, slot: &Slot, record: Arc<Record>, used: Moment) {
        self.wait_with(Unwritten { slot: slot.clone(), record, used, has_changed: false });
    }

    fn wait_with(&self, mut new: Unwritten) {
        let records = &mut locked(&self.waiting).records;
        for old in records.extract_if(.., |old| Arc::ptr_eq(&old.slot.0, &new.slot.0)) {
            new.has_changed |= old.has_changed;
        }
        records.push(Arc::new(new));
    }

    /// Adds records from elsewhere, but none that is here already. Gives each one's name here.
    pub fn take_in(&self, records: Vec<Record>) -> Vec<RecordName> {
        let entries = self.entries();
        let take_in = |record: Record| {
            let name = RecordName::after(&write_work(&[&record]));
            let plain =
                |summary: &Summary| Summary { files: Default::default(), ..summary.clone() };
            let is_same = |entry: &&Arc<ListedRecord>| {
                entry.name == name
                    || entry.summary.changed == record.summary.changed
                        && plain(&entry.summary) == plain(&record.summary)
            };
            if let Some(known) = entries.iter().find(is_same) {
                return known.name.clone();
            }
            self.put(&Slot::new(name.clone()), Arc::new(record));
            name
        };
        records.into_iter().map(take_in).collect()
    }

    /// The records that are in no file.
    pub fn unwritten(&self) -> Vec<Arc<Record>> {
        let records = &locked(&self.waiting).records;
        records.iter().filter(|one| one.has_changed).map(|one| one.record.clone()).collect()
    }

    /// Writes all that waits. What fails waits on, and the user is told once.
    pub fn write(&self) {
        let mut is_failing = locked(&self.is_failing);
        let result = self.write_waiting();
        if let (Err(error), false) = (&result, *is_failing) {
            let folder = self.home.shown(&self.home.work());
            self.tell(format!(
                "Your work is not stored, and is only on the screen: {error} ({folder})"
            ));
        }
        *is_failing = result.is_err();
    }

    fn write_waiting(&self) -> io::Result<()> {
        let (records, taken_over) = {
            let waiting = locked(&self.waiting);
            (waiting.records.clone(), waiting.taken_over.clone())
        };
        if records.is_empty() && taken_over.is_empty() {
            return Ok(());
        }
        self.home.storage.make_folder(&self.home.work())?;
        let _keeps_other_windows_out = self.home.storage.lock(&self.home.work().join("lock"));
        let mut index = RecordIndex::clone(&self.index());
        let (mut written, mut result) = (Vec::new(), Ok(()));
        for one in records {
            match if one.has_changed { self.write_record(&one) } else { Ok(()) } {
                Ok(()) => written.push(one),
                Err(error) => result = Err(error),
            }
        }
        index.entries = with_changes(&index.entries, &written);
        if result.is_ok() {
            index.taken_over.extend(taken_over.iter().cloned());
        }
        let text = serde_json::to_string(&index)?;
        self.home.storage.write(&self.index_path(), &text)?;
        let mut waiting = locked(&self.waiting);
        waiting.records.retain(|one| !written.iter().any(|done| Arc::ptr_eq(one, done)));
        waiting.taken_over.retain(|old_file| !index.taken_over.contains(old_file));
        drop(waiting);
        *locked(&self.index) = Some((text.into_bytes(), Arc::new(index)));
        result
    }

    fn write_record(&self, unwritten: &Unwritten) -> io::Result<()> {
        let SlotState { mut name, last_seen } = locked(&unwritten.slot.0).clone();
        let text = write_work(&[&unwritten.record]);
        let own = Some(xxh3_128(text.as_bytes()));
        let is_ours = match self.home.storage.read(&self.path(&name), u64::MAX) {
            Ok(bytes) => [last_seen, own].contains(&Some(xxh3_128(&bytes))),
            Err(error) => error.kind() == io::ErrorKind::NotFound,
        };
        if !is_ours {
            self.read_file(&name).err().into_iter().for_each(|why| self.tell(why));
            name = RecordName::after(&text);
        }
        self.home.storage.write(&self.path(&name), &text)?;
        *locked(&unwritten.slot.0) = SlotState { name, last_seen: own };
        Ok(())
    }
}

/// A record that was only opened keeps the summary that another window may have changed since.
fn with_changes(
    entries: &[Arc<ListedRecord>],
    changes: &[Arc<Unwritten>],
) -> Vec<Arc<ListedRecord>> {
    let changed = changes.iter().rev().map(|change| {
        let name = change.slot.name();
        let old = entries.iter().find(|old| !change.has_changed && old.name == name);
        let summary = old.map_or(&change.record.summary, |old| &old.summary).clone();
        Arc::new(ListedRecord { name, used: change.used, summary })
    });
    let mut all: Vec<_> = changed.collect();
    let names: HashSet<_> = all.iter().map(|entry| entry.name.clone()).collect();
    all.extend(entries.iter().filter(|old| !names.contains(&old.name)).cloned());
    all.sort_by_key(|entry| Reverse(entry.used));
    all
}
