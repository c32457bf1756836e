//! Puts an export in the place of an earlier one, and keeps every file that it did not write.

use super::Manifest;
use crate::board::protocol::CRC;
use crate::files;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Files by their paths in the folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folder(BTreeMap<String, Vec<u8>>);

fn checksum(bytes: &[u8]) -> String {
    format!("{:08x}", CRC.checksum(bytes))
}

impl Folder {
    /// Adds a file and returns its path.
    pub fn add(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> String {
        let path = path.into();
        self.0.insert(path.clone(), bytes.into());
        path
    }

    /// These files of the folder at `root`.
    pub fn read<'a>(root: &Path, paths: impl IntoIterator<Item = &'a String>) -> Result<Self> {
        let read = |path: &String| {
            fs::read(root.join(path)).with_context(|| format!("cannot read {}", root.join(path).display()))
        };
        paths.into_iter().map(|path| Ok((path.clone(), read(path)?))).collect::<Result<_>>().map(Self)
    }

    /// A file's bytes; none if it is not there.
    pub fn get(&self, path: &str) -> &[u8] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }

    pub fn checksums(&self) -> BTreeMap<String, String> {
        self.0.iter().map(|(path, bytes)| (path.clone(), checksum(bytes))).collect()
    }

    /// Writes the files into a folder, the manifest last.
    pub fn write_into(&self, root: &Path) -> Result<()> {
        let (manifest, others): (Vec<_>, Vec<_>) = self.0.iter().partition(|(path, _)| *path == Manifest::FILE);
        for (path, bytes) in others.into_iter().chain(manifest) {
            let path = root.join(path);
            fs::create_dir_all(files::folder_of(&path))?;
            files::write(&path, bytes)?;
        }
        Ok(())
    }

    /// Makes `root` hold these files in place of an earlier export's. Returns the copies made of edited files.
    pub fn replace(mut self, root: &Path) -> Result<Vec<String>> {
        let context = || format!("cannot export to {}", root.display());
        if fs::symlink_metadata(root).is_err() {
            return self.create(root).map(|()| Vec::new()).with_context(context);
        }
        ensure!(root.is_dir(), "{}: it is not a folder", context());
        let root = &root.canonicalize().with_context(context)?;
        let (earlier, copies) = self.survey(root).with_context(context)?;
        if self.exchange(root, &earlier).is_err() {
            // The folder cannot be swapped, so each file is: it is in use, a mount, or on a system that cannot.
            self.write_into(root).with_context(context)?;
            remove(root, earlier.iter().filter(|path| !path.to_str().is_some_and(|path| self.0.contains_key(path))));
        }
        Ok(copies)
    }

    fn stage(&self, root: &Path) -> Result<tempfile::TempDir> {
        let stage = tempfile::Builder::new().prefix(".dsppack-").tempdir_in(files::folder_of(root))?;
        self.write_into(stage.path())?;
        Ok(stage)
    }

    fn create(&self, root: &Path) -> Result<()> {
        fs::create_dir_all(files::folder_of(root))?;
        Ok(fs::rename(self.stage(root)?.path(), root)?)
    }

    /// The earlier export's files, and the copies added of those that were edited. Refuses to overwrite any other.
    fn survey(&mut self, root: &Path) -> Result<(Vec<PathBuf>, Vec<String>)> {
        let exported = root.join(Manifest::FILE).exists();
        let written = if exported { Manifest::read(root)?.files } else { BTreeMap::new() };
        let ours = |path: &str| written.contains_key(path) || (path == Manifest::FILE && !written.is_empty());
        for path in self.0.keys() {
            for part in Path::new(path).ancestors().filter(|part| !part.as_os_str().is_empty()) {
                let Ok(found) = fs::symlink_metadata(root.join(part)) else { continue };
                let free = if part == Path::new(path) { found.is_file() && ours(path) } else { found.is_dir() };
                ensure!(
                    free,
                    "{} is in the way, and no export wrote it: move it, or choose another folder",
                    part.display()
                );
            }
        }
        let (mut earlier, mut copies) = (Vec::from_iter(exported.then(|| Manifest::FILE.into())), Vec::new());
        for (path, sum) in &written {
            let place = root.join(path);
            // A path that leads elsewhere, through a link or `..`, is not ours whatever the manifest says.
            if !place.is_file() || !place.starts_with(root) || place.canonicalize()? != place {
                continue;
            }
            let bytes = fs::read(&place)?;
            if checksum(&bytes) != *sum && self.0.get(path) != Some(&bytes) {
                let free = (1..)
                    .map(|n| format!("{path}.edited-{n}"))
                    .find(|name| fs::symlink_metadata(root.join(name)).is_err());
                copies.extend(free.map(|name| self.add(name, bytes)));
            }
            earlier.push(path.into());
        }
        Ok((earlier, copies))
    }

    /// Builds the new folder beside the old one, with links to the user's files, and swaps the two in one step.
    fn exchange(&self, root: &Path, earlier: &[PathBuf]) -> Result<()> {
        ensure!(!std::env::current_dir()?.starts_with(root), "it is the working folder");
        let stage = self.stage(root)?;
        let mut kept = Vec::new();
        carry(root, stage.path(), Path::new(""), earlier, &mut kept)?;
        swap(stage.path(), root)?;
        // Only what is known to live on is removed, in case a file arrived meanwhile.
        let old = stage.keep();
        remove(&old, earlier.iter().chain(&kept));
        let _ = fs::remove_dir(old);
        Ok(())
    }
}

/// Links everything under `from/below` that is not an `earlier` file into `to`, and lists it, contents first.
fn carry(from: &Path, to: &Path, below: &Path, earlier: &[PathBuf], kept: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(from.join(below))? {
        let entry = entry?;
        let path = below.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            if !earlier.iter().any(|file| file.starts_with(&path)) {
                fs::create_dir_all(to.join(&path))?;
            }
            carry(from, to, &path, earlier, kept)?;
        } else if !earlier.contains(&path) {
            fs::create_dir_all(to.join(below))?;
            fs::hard_link(entry.path(), to.join(&path))?;
        }
        kept.push(path);
    }
    if to.join(below).exists() {
        fs::set_permissions(to.join(below), fs::metadata(from.join(below))?.permissions())?;
    }
    Ok(())
}

/// Removes files, and folders once they are empty. What cannot be removed stays, and does no harm.
fn remove<'a>(root: &Path, paths: impl Iterator<Item = &'a PathBuf>) {
    for path in paths {
        let _ = fs::remove_file(root.join(path)).or_else(|_| fs::remove_dir(root.join(path)));
    }
}

fn swap(a: &Path, b: &Path) -> Result<()> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    bail!("cannot swap {} and {}", a.display(), b.display())
}
