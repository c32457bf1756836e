//! The hidden folder in which an export is written before it takes its place.
//!
//! An export holds a lock on its hidden folder, and the system drops the lock when the program ends, however it ends.
//! So a hidden folder that can be locked was left by an export that was killed.

use anyhow::{Result, bail};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use tempfile::TempDir;

const PREFIX: &str = ".dsppack-";
/// The letters and digits after the prefix.
const RANDOM_LENGTH: usize = 6;
/// A new folder is lost only if another export clears it in the moment before it is locked.
const ATTEMPTS: usize = 16;

/// A hidden folder that is removed when this is dropped.
pub(super) struct Staging {
    // Fields are dropped in this order: the folder is gone before the lock is.
    folder: TempDir,
    /// There is none on a system that cannot lock a folder. No export clears any there.
    _lock: Option<File>,
}

impl Staging {
    /// A new hidden folder in `parent`, where those of killed exports are cleared first.
    pub fn new(parent: &Path) -> Result<Self> {
        clear_abandoned(parent);
        for _ in 0..ATTEMPTS {
            let folder = tempfile::Builder::new().prefix(PREFIX).rand_bytes(RANDOM_LENGTH).tempdir_in(parent)?;
            let lock = File::open(folder.path()).ok();
            let is_being_cleared =
                lock.as_ref().is_some_and(|lock| matches!(lock.try_lock(), Err(TryLockError::WouldBlock)));
            if !is_being_cleared && folder.path().is_dir() {
                return Ok(Self { folder, _lock: lock });
            }
        }
        bail!("other programs keep removing the hidden folders in {}", parent.display())
    }

    /// Where to write the export. The place lies inside the locked folder, so that a swap leaves the lock behind.
    pub fn export(&self) -> PathBuf {
        self.folder.path().join("export")
    }

    /// Where to keep the files that are replaced, until all are.
    pub fn earlier(&self) -> PathBuf {
        self.folder.path().join("earlier")
    }
}

/// What cannot be removed stays, and does no harm.
fn clear_abandoned(parent: &Path) {
    let Ok(entries) = fs::read_dir(parent) else { return };
    for entry in entries.flatten() {
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if is_folder
            && entry.file_name().to_str().is_some_and(is_staging_name)
            && let Ok(lock) = File::open(entry.path())
            && lock.try_lock().is_ok()
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

fn is_staging_name(name: &str) -> bool {
    let is_random = |rest: &str| rest.len() == RANDOM_LENGTH && rest.bytes().all(|byte| byte.is_ascii_alphanumeric());
    name.strip_prefix(PREFIX).is_some_and(is_random)
}
