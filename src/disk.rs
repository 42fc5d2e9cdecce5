//! Reading and writing files the one way the whole program does, and where its own files live.

mod escaping;
mod unicode;

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use escaping::Escaping;
pub use unicode::{NotText, lossy_text, text, unix_lines, verbatim};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 512 * 1024 * 1024;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {}", path.display(), explain(source, "there is no such file: check the name"))]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {}: {}", path.display(), explain(source, "its folder does not exist"))]
    Write { path: PathBuf, source: io::Error },
    #[error("{} is larger than {} MB, the most that Lightloom reads", path.display(), MAX_FILE_BYTES >> 20)]
    TooLarge { path: PathBuf },
    #[error("{} is damaged ({cause}): delete it to start afresh", path.display())]
    Damaged { path: PathBuf, cause: String },
}

fn explain(error: &io::Error, not_found: &str) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => not_found.to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::ReadOnlyFilesystem => "the disk is read-only".to_owned(),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "the disk is full".to_owned(),
        _ => error.to_string(),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let failed = |source| Error::Read { path: path.to_owned(), source };
    let file = fs::File::open(path).map_err(failed)?;
    let (stated, mut bytes) = (file.metadata().map_err(failed)?.len(), Vec::new());
    // A pipe or a device states no length, so the reading is bounded too.
    if stated > MAX_FILE_BYTES
        || file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)? as u64 > MAX_FILE_BYTES
    {
        return Err(Error::TooLarge { path: path.to_owned() });
    }
    Ok(bytes)
}

/// Replaces a file whole or not at all. A symbolic link stays one, and the file keeps its permissions.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    write_with(path, |file| file.write_all(bytes))
}

/// As [`write`], for content that is made as it goes.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    replace(path, fill).map_err(|source| Error::Write { path: path.to_owned(), source })
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // Renaming over /dev/stdout or a pipe would replace it.
        Some(metadata) if !metadata.is_file() => return fill(&mut fs::File::create(path)?),
        Some(metadata) if metadata.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let target = absolute(path);
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".lightloom-").tempfile_in(target.parent().unwrap_or(Path::new(".")))?;
    let mut buffered = io::BufWriter::new(file.as_file_mut());
    fill(&mut buffered).and_then(|()| buffered.flush())?;
    drop(buffered);
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// Tells whether a file has been written since.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, serde::Deserialize)]
pub struct Stamp(u64, std::time::SystemTime);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).and_then(|file| Ok(Self(file.len(), file.modified()?))).ok()
    }
}

/// The start of a file, if it is a plain one. A pipe would lose what is read of it.
pub fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    fs::File::open(Some(path).filter(|path| path.is_file())?)
        .and_then(|file| file.take(64 * 1024).read_to_end(&mut head))
        .ok()
        .map(|_| head)
}

/// The one name of a file however it was reached, whether it exists yet or not.
pub fn absolute(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

/// A file's name without its folder and extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().map_or_else(|| "Untitled".to_owned(), |stem| stem.to_string_lossy().into_owned())
}

/// The folder of what the program remembers between runs.
#[derive(Debug, Clone)]
pub struct DataFolder(PathBuf);

impl DataFolder {
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    pub fn of_user() -> Self {
        let home = directories::ProjectDirs::from("", "", "Lightloom");
        Self(home.map_or_else(|| PathBuf::from(".lightloom"), |folders| folders.data_dir().to_owned()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// An empty file to hold locks on.
    pub fn lock_file(&self, name: &str) -> Result<fs::File, Error> {
        let path = self.0.join(name);
        let opened = fs::create_dir_all(path.parent().unwrap_or(&self.0))
            .and_then(|()| fs::File::options().read(true).write(true).create(true).truncate(false).open(&path));
        opened.map_err(|source| Error::Write { path, source })
    }

    /// What was stored under a name, or the default if nothing was.
    pub fn load<T: DeserializeOwned + Default>(&self, name: &str) -> Result<T, Error> {
        let path = self.0.join(name);
        match read(&path) {
            Err(Error::Read { source, .. }) if source.kind() == io::ErrorKind::NotFound => Ok(T::default()),
            bytes => {
                ron::from_str(&lossy_text(&bytes?).0).map_err(|error| Error::Damaged { path, cause: error.to_string() })
            }
        }
    }

    pub fn store(&self, name: &str, value: &impl Serialize) -> Result<(), Error> {
        let path = self.0.join(name);
        let failed = |source| Error::Write { path: path.clone(), source };
        let style = ron::ser::PrettyConfig::new().depth_limit(2);
        let mut text = String::new();
        ron::ser::to_writer_pretty(Escaping::new(&mut text), value, style)
            .map_err(|error| failed(io::Error::other(error)))?;
        if read(&path).is_ok_and(|stored| stored == text.as_bytes()) {
            return Ok(());
        }
        fs::create_dir_all(path.parent().unwrap_or(&self.0)).map_err(failed)?;
        write(&path, text.as_bytes())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn writing_through_a_link_keeps_the_link_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::write(&real, "old").unwrap();
        std::os::unix::fs::symlink(&real, &link).unwrap();
        write(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
