//! Opening what users bring, within limits, and saying what a file is where it is not what was asked for.

use anyhow::{Context, Result, bail, ensure};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A file's bytes, refused past `limit`.
pub(crate) fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let Opened { file, length } = open(path)?;
    let known_length = length.unwrap_or(0);
    let past_limit = || format!("the file is past the limit of {limit} bytes");
    ensure!(known_length <= limit, past_limit());
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(known_length as usize).context("the file is larger than the free memory")?;
    file.take(limit + 1).read_to_end(&mut bytes).context("cannot read it")?;
    ensure!(bytes.len() as u64 <= limit, past_limit());
    Ok(bytes)
}

/// A file's text: UTF-8, or UTF-16 behind a byte order mark. Its lines end in `\n`.
pub(crate) fn read_text(path: &Path, limit: u64) -> Result<String> {
    let bytes = read_limited(path, limit)?;
    refuse_lookalike(&bytes)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let is_binary = |letter: char| letter.is_ascii_control() && !letter.is_ascii_whitespace();
    ensure!(!text.contains(is_binary), "it is not text in UTF-8, or in UTF-16 with a byte order mark");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

pub(super) struct Opened {
    pub file: File,
    /// A pipe or a device has none.
    pub length: Option<u64>,
}

pub(super) fn open(path: &Path) -> Result<Opened> {
    ensure!(!path.is_dir(), "it is a folder, not a file");
    let file = File::open(path).context("cannot read it")?;
    crate::files::note_read(path);
    let length = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok(Opened { file, length })
}

/// Says what a file is if people often bring it by mistake. `start` is its first bytes.
pub(super) fn refuse_lookalike(start: &[u8]) -> Result<()> {
    if start.starts_with(b"PK\x03\x04") {
        bail!("it is a zip archive, such as a .npz or a PyTorch checkpoint");
    }
    ensure!(!start.starts_with(b"version https://git-lfs"), "it is a Git LFS pointer: run `git lfs pull`");
    ensure!(!start.is_empty(), "the file is empty");
    Ok(())
}
