//! Puts an export in the place of an earlier one, and keeps every file that no export wrote.
//!
//! No file of the earlier export is touched until all new ones are written, so a full disk leaves it whole.

use super::folder::checksum;
use super::staging::Staging;
use super::{Folder, Manifest};
use crate::files;
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Makes `root` hold the `new` files in place of an earlier export's. Returns the copies made of edited files.
pub(super) fn replace(new: Folder, root: &Path) -> Result<Vec<String>> {
    let is_there = fs::symlink_metadata(root).is_ok();
    let copies = if is_there { overwrite(new, root) } else { create(&new, root).map(|()| Vec::new()) };
    copies.with_context(|| format!("cannot export to {}", root.display()))
}

fn create(new: &Folder, root: &Path) -> Result<()> {
    let parent = files::folder_of(root);
    fs::create_dir_all(parent)?;
    let staging = Staging::new(parent)?;
    new.write_into(&staging.export())?;
    Ok(fs::rename(staging.export(), root)?)
}

fn overwrite(mut new: Folder, root: &Path) -> Result<Vec<String>> {
    ensure!(root.is_dir(), "it is not a folder");
    let root = &root.canonicalize()?;
    let earlier = Earlier::find(root)?;
    earlier.check_room_for(&new)?;
    earlier.check_writable(&new)?;
    let copies = earlier.copy_edited(&mut new)?;
    // The folder may be in use, a mount, or on a system that cannot swap folders.
    earlier.exchange(&new).or_else(|_| earlier.replace_each_file(&new))?;
    Ok(copies)
}

/// What an earlier export wrote into a folder. That is nothing if the folder has no manifest.
struct Earlier<'a> {
    root: &'a Path,
    /// As the manifest lists them.
    checksums: BTreeMap<String, String>,
    /// The manifest, and the listed files that are still there.
    files: Vec<PathBuf>,
}

impl<'a> Earlier<'a> {
    fn find(root: &'a Path) -> Result<Self> {
        let mut earlier = Self { root, checksums: BTreeMap::new(), files: Vec::new() };
        if !root.join(Manifest::FILE).exists() {
            return Ok(earlier);
        }
        earlier.checksums = Manifest::read(root)?.files;
        // A path that leads elsewhere, through a link or `..`, is not the export's, whatever the manifest says.
        earlier.checksums.retain(|path, _| {
            let place = root.join(path);
            place.is_file() && place.starts_with(root) && place.canonicalize().is_ok_and(|real| real == place)
        });
        earlier.files = earlier.checksums.keys().map(PathBuf::from).collect();
        earlier.files.push(Manifest::FILE.into());
        Ok(earlier)
    }

    fn wrote(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file == path)
    }

    /// Refuses to overwrite what no export wrote.
    fn check_room_for(&self, new: &Folder) -> Result<()> {
        for file in new.paths().map(Path::new) {
            for part in file.ancestors().filter(|part| !part.as_os_str().is_empty()) {
                let Ok(found) = fs::symlink_metadata(self.root.join(part)) else { continue };
                let is_free = if part == file { found.is_file() && self.wrote(file) } else { found.is_dir() };
                ensure!(
                    is_free,
                    "{} is in the way, and no export wrote it: move it, or choose another folder",
                    part.display()
                );
            }
        }
        Ok(())
    }

    /// Refuses to change a file or a folder that is write-protected. A swap of folders would not notice.
    fn check_writable(&self, new: &Folder) -> Result<()> {
        let changed = self.files.iter().map(PathBuf::as_path).chain(new.paths().map(Path::new));
        for part in changed.flat_map(Path::ancestors) {
            let place = self.root.join(part);
            let is_protected = fs::metadata(&place).is_ok_and(|found| found.permissions().readonly());
            ensure!(
                !is_protected,
                "{} is write-protected: make it writable, or choose another folder",
                place.display()
            );
        }
        Ok(())
    }

    /// Adds a copy of each file that was edited since its export to `new`. Returns the copies' paths.
    fn copy_edited(&self, new: &mut Folder) -> Result<Vec<String>> {
        let mut copies = Vec::new();
        for (path, exported) in &self.checksums {
            let bytes = fs::read(self.root.join(path))?;
            let is_edited = checksum(&bytes) != *exported;
            let is_written_again = new.has(path) && new.get(path) == bytes;
            if is_edited && !is_written_again {
                let mut names = (1..).map(|number| format!("{path}.edited-{number}"));
                let free_name = names.find(|name| fs::symlink_metadata(self.root.join(name)).is_err());
                copies.extend(free_name.map(|name| new.add(name, bytes)));
            }
        }
        Ok(copies)
    }

    /// Builds the new folder beside the old one, with links to the user's files, and swaps the two in one step.
    fn exchange(&self, new: &Folder) -> Result<()> {
        let staging = Staging::new(files::folder_of(self.root))?;
        ensure!(!std::env::current_dir()?.starts_with(self.root), "it is the working folder");
        let beside = staging.export();
        new.write_into(&beside)?;
        let mut seen = Vec::new();
        self.link_others(Path::new(""), &beside, &mut seen)?;
        swap(&beside, self.root)?;

        // The old folder now lies beside the new one. A file that arrived in it meanwhile has no link, so it moves.
        remove(&beside, seen.iter());
        let _ = move_missing(&beside, self.root);
        Ok(())
    }

    /// Writes all new files into a hidden folder inside the old one, and only then moves them into their places.
    fn replace_each_file(&self, new: &Folder) -> Result<()> {
        let staging = Staging::new(self.root)?;
        new.write_into(&staging.export())?;
        // Copies of edited files arrive before the originals leave, and the manifest comes last.
        let mut paths: Vec<&Path> = new.paths().map(Path::new).collect();
        paths.sort_by_key(|&path| (path == Path::new(Manifest::FILE), self.wrote(path)));
        let mut moves = Vec::new();
        for path in paths {
            let place = self.root.join(path);
            moves.extend(self.wrote(path).then(|| (place.clone(), staging.earlier().join(path))));
            moves.push((staging.export().join(path), place));
        }
        move_all_or_none(&moves)?;
        remove(self.root, self.files.iter().filter(|path| !path.to_str().is_some_and(|path| new.has(path))));
        Ok(())
    }

    /// Links each file under the subfolder `below` that no export wrote into `to`.
    /// Lists all files and folders in `seen`, each folder after its contents.
    fn link_others(&self, below: &Path, to: &Path, seen: &mut Vec<PathBuf>) -> Result<()> {
        for entry in fs::read_dir(self.root.join(below))? {
            let entry = entry?;
            let path = below.join(entry.file_name());
            if entry.file_type()?.is_dir() {
                let is_users_folder = !self.files.iter().any(|file| file.starts_with(&path));
                if is_users_folder {
                    fs::create_dir_all(to.join(&path))?;
                }
                self.link_others(&path, to, seen)?;
            } else if !self.wrote(&path) {
                fs::create_dir_all(to.join(below))?;
                fs::hard_link(entry.path(), to.join(&path))?;
            }
            seen.push(path);
        }
        if to.join(below).exists() {
            fs::set_permissions(to.join(below), fs::metadata(self.root.join(below))?.permissions())?;
        }
        Ok(())
    }
}

/// Moves each file from its first path to its second. If one cannot be moved, the others are moved back.
fn move_all_or_none(moves: &[(PathBuf, PathBuf)]) -> Result<()> {
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = fs::create_dir_all(files::folder_of(to)).and_then(|()| fs::rename(from, to)) {
            for (from, to) in moves[..done].iter().rev() {
                let _ = fs::rename(to, from);
            }
            return Err(error).with_context(|| format!("cannot move {} to {}", from.display(), to.display()));
        }
    }
    Ok(())
}

/// Moves each file under `from` to the same place under `to`, unless a file is there.
fn move_missing(from: &Path, to: &Path) -> Result<()> {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if fs::symlink_metadata(&target).is_err() {
            fs::rename(entry.path(), target)?;
        } else if entry.file_type()?.is_dir() {
            move_missing(&entry.path(), &target)?;
        }
    }
    Ok(())
}

/// Removes files, and folders once they are empty. What cannot be removed stays, and does no harm.
fn remove<'a>(root: &Path, paths: impl Iterator<Item = &'a PathBuf>) {
    for path in paths {
        let place = root.join(path);
        let _ = fs::remove_file(&place).or_else(|_| fs::remove_dir(&place));
    }
}

fn swap(one: &Path, other: &Path) -> Result<()> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    bail!("cannot swap {} and {}", one.display(), other.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let scratch = tempfile::tempdir().unwrap();
        let path = |name: &str| scratch.path().join(name);
        for name in ["placed", "new"] {
            fs::write(path(name), name).unwrap();
        }
        let moves = [("placed", "earlier/placed"), ("new", "placed"), ("absent", "other")];
        assert!(move_all_or_none(&moves.map(|(from, to)| (path(from), path(to)))).is_err());
        for name in ["placed", "new"] {
            assert_eq!(fs::read_to_string(path(name)).unwrap(), name);
        }
    }
}
