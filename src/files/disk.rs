//! Reading text files as people save them, writing them atomically, and where ours live.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use directories::ProjectDirs;

use crate::syntax::{Decoded, Unreadable, decode};

const MAX_INPUT_MIB: u64 = 64;
/// A session grows with every step that was ever taken, and must always open again.
const MAX_SESSION_MIB: u64 = 1024;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("it is a folder, not a file")]
    Folder,
    #[error("there is no such file")]
    Missing,
    #[error("it is larger than the input limit of {0} MiB, which no flag raises")]
    TooLarge(u64),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error(transparent)]
    Io(#[from] io::Error),
}

pub(crate) fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

pub(crate) fn read_text(path: &Path) -> Result<Decoded, ReadError> {
    match File::open(path) {
        _ if path.is_dir() => Err(ReadError::Folder),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(ReadError::Missing),
        file => read_up_to(file?, if is_toml(path) { MAX_SESSION_MIB } else { MAX_INPUT_MIB }),
    }
}

/// The first so many bytes of one of our own files, or nothing if it cannot be read.
pub(crate) fn read_start(path: &Path, bytes: u64) -> String {
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(bytes).read_to_end(&mut start));
    String::from_utf8_lossy(&start).into_owned()
}

pub(crate) fn read_standard_input() -> Result<Decoded, ReadError> {
    read_up_to(io::stdin().lock(), MAX_INPUT_MIB)
}

fn read_up_to(reader: impl Read, mebibytes: u64) -> Result<Decoded, ReadError> {
    let (mut bytes, limit) = (Vec::new(), mebibytes << 20);
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(ReadError::TooLarge(mebibytes));
    }
    Ok(decode(&bytes)?)
}

/// Replaces the file in one move, so that a crash or a full disk leaves the old one whole.
pub(crate) fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    let path = behind_links(path)?;
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    // Made like any other file, and not with a temporary file's private mode.
    let mut new = tempfile::Builder::new()
        .make_in(folder, |path| File::create_new(path))
        .map_err(without_path)?;
    new.as_file_mut().write_all(text.as_bytes())?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(&path)?;
    // Not every system can sync a folder, and the file itself is safe by now.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// A link is written through and stays a link, even if its target does not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("it is a link that leads round in a circle"))
}

/// The temporary file's name would only puzzle a user.
fn without_path(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
        kind => kind.into(),
    }
}

/// Where the user's settings and sessions are.
#[derive(Clone, Debug)]
pub(crate) struct Home {
    config: PathBuf,
    data: PathBuf,
}

impl Home {
    pub fn find() -> Self {
        if let Some(folder) = std::env::var_os("BANG_HOME").filter(|folder| !folder.is_empty()) {
            return Self::at(Path::new(&folder));
        }
        match ProjectDirs::from("", "", "bang") {
            Some(dirs) => Self { config: dirs.config_dir().into(), data: dirs.data_dir().into() },
            None => Self::at(Path::new(".bang")),
        }
    }

    pub fn at(folder: &Path) -> Self {
        Self { config: folder.into(), data: folder.into() }
    }

    pub fn config_file(&self) -> PathBuf {
        self.config.join("config.toml")
    }

    pub fn themes(&self) -> PathBuf {
        self.config.join("themes")
    }

    pub fn sessions(&self) -> PathBuf {
        self.data.join("sessions")
    }

    /// The text that was in the editor when the program last ended.
    pub fn draft(&self) -> PathBuf {
        self.sessions().join("draft.json")
    }

    pub fn autosaves(&self) -> PathBuf {
        self.sessions().join("autosave")
    }
}

/// The TOML files in a folder, newest first.
pub(crate) fn toml_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> =
        entries.map(|entry| entry.path()).filter(|path| is_toml(path) && path.is_file()).collect();
    files.sort_by_cached_key(|path| {
        std::cmp::Reverse((fs::metadata(path).and_then(|file| file.modified()).ok(), path.clone()))
    });
    files
}

/// A path as it is typed, with `~/` for the user's home.
pub(crate) fn expand_home(text: &str) -> PathBuf {
    match text.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
