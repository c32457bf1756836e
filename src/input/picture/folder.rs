//! A folder of pictures, in the order in which they become frames.

use super::Picture;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// The pictures in a folder, or else in its subfolders, each of which is then a class. Hidden files are not looked at.
pub(crate) struct PictureFolder {
    /// By name, with numbers in their order of size: `2.png` before `10.png`.
    pub pictures: Vec<PathBuf>,
    /// The subfolders that the pictures lie in, in the same order.
    pub classes: Vec<PathBuf>,
    /// The files and folders that were left out.
    pub others: Vec<PathBuf>,
}

/// A stretch of a name. Numbers come before text.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Stretch {
    /// Without leading zeros, so that the longer number is the greater.
    Number {
        length: usize,
        digits: Vec<u8>,
    },
    Text(Vec<u8>),
}

fn name_of(path: &Path) -> &[u8] {
    path.file_name().unwrap_or_default().as_encoded_bytes()
}

fn stretches(path: &Path) -> Vec<Stretch> {
    let stretch = |bytes: &[u8]| {
        if !bytes[0].is_ascii_digit() {
            return Stretch::Text(bytes.to_vec());
        }
        let digits: Vec<u8> = bytes.iter().copied().skip_while(|&digit| digit == b'0').collect();
        Stretch::Number { length: digits.len(), digits }
    };
    name_of(path).chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit()).map(stretch).collect()
}

impl PictureFolder {
    pub fn list(folder: &Path) -> Result<Self> {
        let own = Self::directly_in(folder)?;
        let all = if own.pictures.is_empty() { Self::by_class(own.others)? } else { own };
        ensure!(!all.pictures.is_empty(), "there is no PNG, JPEG or BMP picture in the folder or in its subfolders");
        Ok(all)
    }

    fn directly_in(folder: &Path) -> Result<Self> {
        let entries = || std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>();
        let mut paths = entries().with_context(|| format!("cannot read {}", folder.display()))?;
        paths.retain(|path| !name_of(path).starts_with(b"."));
        paths.sort_by_cached_key(|path| (stretches(path), path.clone()));
        let (pictures, others) = paths.into_iter().partition(|path| !path.is_dir() && Picture::is_at(path));
        Ok(Self { pictures, classes: Vec::new(), others })
    }

    fn by_class(entries: Vec<PathBuf>) -> Result<Self> {
        let (classes, others) = entries.into_iter().partition(|path| path.is_dir());
        let mut all = Self { pictures: Vec::new(), classes, others };
        for class in &all.classes {
            let inside = Self::directly_in(class)?;
            all.pictures.extend(inside.pictures);
            all.others.extend(inside.others);
        }
        Ok(all)
    }
}
