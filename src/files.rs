//! Writing a file whole or not at all, and never over a file that the same job has read.

use anyhow::{Context, Result, ensure};
use std::cell::RefCell;
use std::io::Write;
use std::path::{Path, PathBuf};

thread_local! {
    /// What has been read within the innermost [`ReadFiles::record`].
    static RECORDING: RefCell<Option<Vec<PathBuf>>> = const { RefCell::new(None) };
}

/// Tells a recording on this thread, if there is one, that a file is read.
pub(crate) fn note_read(path: &Path) {
    let absolute = || std::path::absolute(path).unwrap_or_else(|_| path.into());
    RECORDING.with_borrow_mut(|recording| recording.iter_mut().for_each(|paths| paths.push(absolute())));
}

/// The files that a job has read. They include those that other files name, such as a model's external data.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadFiles(Vec<PathBuf>);

impl ReadFiles {
    /// Runs `read`, and adds the files that it opens on this thread.
    pub fn record<T>(&mut self, read: impl FnOnce() -> T) -> T {
        let outer = RECORDING.replace(Some(Vec::new()));
        let result = read();
        self.0.extend(RECORDING.replace(outer).unwrap_or_default());
        self.0.dedup();
        result
    }

    /// The files of both.
    pub fn and(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0].concat())
    }

    /// Refuses a path that cannot be written, or that is one of these files under any name.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        check_writable(path)?;
        // Opening a pipe to compare it would wait for its other end.
        let is_it = |read: &PathBuf| read.is_file() && same_file::is_same_file(read, path).unwrap_or(false);
        let is_input = path.is_file() && self.0.iter().any(is_it);
        ensure!(!is_input, "cannot write {}: it is one of the inputs, so name another file", path.display());
        Ok(())
    }
}

/// Refuses two outputs, each with its flag, that are one file.
pub(crate) fn check_distinct(outputs: [(&str, Option<&Path>); 2]) -> Result<()> {
    let [(first_flag, Some(first)), (second_flag, Some(second))] = outputs else { return Ok(()) };
    let resolved = |path: &Path| {
        path.canonicalize().ok().or_else(|| Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?)))
    };
    let are_one = resolved(first).is_some_and(|first| Some(first) == resolved(second));
    ensure!(!are_one, "{first_flag} and {second_flag} name the same file");
    Ok(())
}

/// The folder that `path` lies in.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses a path that [`write`] cannot take, so that a long job does not fail at its end.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
    ensure!(
        folder_of(path).is_dir(),
        "cannot write {}: there is no folder {}",
        path.display(),
        folder_of(path).display()
    );
    Ok(())
}

/// Replaces the file at `path` in one step. A link is followed, and a device or pipe is written in place.
pub(crate) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, &|file| Ok(file.write_all(bytes.as_ref())?))
}

/// The same for contents that `fill` writes a part at a time.
pub(crate) fn write_with(path: &Path, fill: &dyn Fn(&mut dyn Write) -> Result<()>) -> Result<()> {
    let buffered = |file: &std::fs::File| -> Result<()> {
        let mut writer = std::io::BufWriter::new(file);
        fill(&mut writer)?;
        Ok(writer.flush()?)
    };
    check_writable(path)?;
    let replace = || -> Result<()> {
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if path.exists() && !path.is_file() {
            return buffered(&std::fs::File::create(path)?);
        }
        let file = tempfile::Builder::new()
            .prefix(".dsppack-")
            .make_in(folder_of(&target), |name| std::fs::File::create_new(name))?;
        buffered(file.as_file())?;
        file.persist(target)?;
        Ok(())
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}
