//! Keeps two designs of one name from replacing each other in the folder that both get by default.

use super::{Export, Manifest};
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

impl Export {
    /// Notes the file or the export that this one is made from, before it is written into `folder`.
    pub fn note_source(&mut self, source: &Path, folder: &Path) -> Result<()> {
        self.manifest.source = match same_file::is_same_file(source, folder) {
            Ok(true) => Manifest::read(folder)?.source,
            _ => Some(from_working_folder(source)?),
        };
        Ok(())
    }

    /// Refuses a folder that holds another design from another source.
    pub fn check_source_of(&self, folder: &Path) -> Result<()> {
        let Ok(Manifest { source: Some(source), files, .. }) = Manifest::read(folder) else { return Ok(()) };
        let design =
            |files: BTreeMap<String, String>| files.into_iter().filter(|(path, _)| path.starts_with("design/"));
        ensure!(
            self.manifest.source.as_ref() == Some(&source) || design(files).eq(design(self.folder.checksums())),
            "{0} holds the export of {source}: name another folder with --out, or replace it with --out {0}",
            folder.display()
        );
        Ok(())
    }
}

/// The one way to a file from the working folder, however its path is written.
fn from_working_folder(file: &Path) -> Result<String> {
    // A link that is pointed at each new model in turn stays the same source.
    let folder = crate::files::folder_of(file).canonicalize()?;
    let working = std::env::current_dir()?.canonicalize()?;
    let shared = folder.components().zip(working.components()).take_while(|(one, other)| one == other).count();
    let up = working.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(folder.components().skip(shared)).collect();
    Ok(way.join(file.file_name().unwrap_or_default()).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"))
}
