//! A file that is written under another name until it is whole, by one writer at a time.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use fs4::{FileExt, TryLockError};
use same_file::Handle;
use tokio::task::spawn_blocking;

use super::buffer::Buffer;
use super::clock::sleep;
use super::environment::runtime;
use crate::{Error, Result};

/// A writer that was just dropped or killed holds its lock until its last write has ended.
const LOCK_TRIES: u32 = 60;
const LOCK_DELAY: Duration = Duration::from_millis(50);

const LONGEST_VALIDATOR: u64 = 1 << 20;

/// `PATH.part`, with the validator of its bytes in `PATH.part.json`.
pub(crate) struct PartialFile(Arc<Locked>);

/// What a partial file holds.
pub(crate) struct Kept {
    pub(crate) length: u64,
    pub(crate) tail: Vec<u8>,
    /// Empty if it cannot be read.
    pub(crate) validator: Vec<u8>,
}

/// Work on another thread shares it, so the lock outlasts that work.
struct Locked {
    handle: Handle,
    whole_path: PathBuf,
    partial_path: PathBuf,
    validator_path: PathBuf,
    /// Its bytes were begun with no validator, so nobody could continue them.
    is_disposable: AtomicBool,
}

impl PartialFile {
    pub(crate) async fn lock(path: &Path) -> Result<Self> {
        runtime()?;
        for _ in 0..LOCK_TRIES {
            let owned = path.to_owned();
            match on_blocking_thread(path, move || Locked::try_new(&owned)).await? {
                Some(locked) => return Ok(Self(Arc::new(locked))),
                None => sleep(LOCK_DELAY).await,
            }
        }
        let busy = io::Error::new(io::ErrorKind::ResourceBusy, "another download is writing it");
        Err(unwritable(path, busy))
    }

    pub(crate) async fn kept(&self, longest_tail: u64) -> Result<Kept> {
        self.run(move |locked| {
            let mut file = locked.handle.as_file();
            let (length, mut tail) = (file.metadata()?.len(), Vec::new());
            file.seek(SeekFrom::Start(length.saturating_sub(longest_tail)))?;
            file.take(longest_tail).read_to_end(&mut tail)?;
            Ok(Kept { length, tail, validator: locked.read_validator().unwrap_or_default() })
        })
        .await
    }

    /// Each step is on the disk before the next, so that no crash leaves the validator of one
    /// version beside the bytes of another.
    pub(crate) async fn start_over(&self, validator: Option<Vec<u8>>) -> Result<()> {
        self.run(move |locked| {
            locked.is_disposable.store(validator.is_none(), Ordering::Relaxed);
            locked.handle.as_file().set_len(0)?;
            locked.handle.as_file().sync_all()?;
            refuse_all_but_file(&locked.validator_path, Path::symlink_metadata)?;
            let mut file = File::create(&locked.validator_path)?;
            file.write_all(&validator.unwrap_or_default())?;
            file.sync_all()
        })
        .await
    }

    pub(crate) async fn append(&self, bytes: Buffer) -> Result<()> {
        self.run(move |locked| {
            let mut file = locked.handle.as_file();
            file.seek(SeekFrom::End(0))?;
            file.write_all(&bytes.0)
        })
        .await
    }

    /// Gives the file its own name, in place of any that has it.
    pub(crate) async fn finish(self) -> Result<()> {
        self.run(|locked| {
            locked.handle.as_file().sync_all()?;
            if !locked.is_in_place()? {
                return Err(io::Error::other("its partial file was moved or deleted"));
            }
            fs::rename(&locked.partial_path, &locked.whole_path)?;
            // With no bytes beside it, one that stays does no harm.
            _ = fs::remove_file(&locked.validator_path);
            Ok(())
        })
        .await
    }

    async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Locked) -> io::Result<T> + Send + 'static,
    ) -> Result<T> {
        let locked = self.0.clone();
        on_blocking_thread(&self.0.whole_path, move || work(&locked)).await
    }
}

impl Locked {
    /// `None` if another writer has the file. The system lifts the lock when its process ends.
    fn try_new(path: &Path) -> io::Result<Option<Self>> {
        let whole_path = std::path::absolute(path)?;
        let (partial_path, validator_path) =
            (with_suffix(&whole_path, ".part"), with_suffix(&whole_path, ".part.json"));
        refuse_all_but_file(&whole_path, Path::metadata)?;
        // A link in their place would have another file overwritten.
        refuse_all_but_file(&partial_path, Path::symlink_metadata)?;
        refuse_all_but_file(&validator_path, Path::symlink_metadata)?;

        let mut options = File::options();
        let file = options.read(true).write(true).create(true).open(&partial_path)?;
        match FileExt::try_lock(&file) {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => return Err(error),
        }
        let (handle, is_disposable) = (Handle::from_file(file)?, AtomicBool::new(false));
        let locked = Self { handle, whole_path, partial_path, validator_path, is_disposable };
        // The last writer may have renamed or deleted it between the opening and the lock.
        Ok(locked.is_in_place()?.then_some(locked))
    }

    fn is_in_place(&self) -> io::Result<bool> {
        match Handle::from_path(&self.partial_path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
            named => Ok(named? == self.handle),
        }
    }

    fn read_validator(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(&self.validator_path)?.take(LONGEST_VALIDATOR).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// Leaves nothing behind that is of no use to a later download.
impl Drop for Locked {
    fn drop(&mut self) {
        let is_empty = self.handle.as_file().metadata().is_ok_and(|metadata| metadata.len() == 0);
        if (is_empty || *self.is_disposable.get_mut()) && self.is_in_place().unwrap_or(false) {
            _ = fs::remove_file(&self.validator_path);
            _ = fs::remove_file(&self.partial_path);
        }
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn refuse_all_but_file(path: &Path, look: fn(&Path) -> io::Result<fs::Metadata>) -> io::Result<()> {
    let (kind, what) = match look(path) {
        Ok(found) if found.is_dir() => (io::ErrorKind::IsADirectory, "a folder"),
        Ok(found) if !found.is_file() => (io::ErrorKind::InvalidInput, "not a regular file"),
        _ => return Ok(()),
    };
    let name = path.file_name().unwrap_or_default().display();
    Err(io::Error::new(kind, format!("\"{name}\" is {what}")))
}

async fn on_blocking_thread<T: Send + 'static>(
    path: &Path,
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> Result<T> {
    let outcome = spawn_blocking(work).await.unwrap_or_else(|error| Err(error.into()));
    outcome.map_err(|error| unwritable(path, error))
}

fn unwritable(path: &Path, error: io::Error) -> Error {
    let message = format!("The file \"{}\" cannot be written: {error}", path.display());
    Error::usage(message).with_source(error)
}
