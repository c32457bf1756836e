//! `.npz` files: zip archives of `.npy` files.

use super::header::{Header, ShapeRule};
use anyhow::{Context, Result, bail, ensure};
use rawzip::path::EntryPath;
use rawzip::{
    CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder, ZipArchiveWriter,
};
use std::fs::File;
use std::io::{Read, Write};

/// The first bytes of a zip archive.
pub(super) const SIGNATURE: &[u8] = b"PK\x03\x04";
const MAX_ARRAYS: usize = 4096;
/// The most arrays that a message lists.
const LISTED: usize = 12;
const DAMAGED: &str = "it is not a .npz archive, or it is damaged or truncated";

pub(super) struct Archive {
    zip: ZipArchive<FileReader>,
    members: Vec<Member>,
}

/// One array in an archive.
pub(super) struct Member {
    /// Without `.npy`.
    pub name: String,
    compression: CompressionMethod,
    place: ZipArchiveEntryWayfinder,
}

impl Archive {
    pub fn open(file: File) -> Result<Self> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let zip = ZipArchive::from_file(file, &mut buffer).context(DAMAGED)?;
        let mut entries = zip.entries(&mut buffer);
        let mut members = Vec::new();
        while let Some(entry) = entries.next_entry().context(DAMAGED)? {
            let path = String::from_utf8_lossy(entry.file_path().as_ref()).into_owned();
            let Some(name) = path.strip_suffix(".npy") else { continue };
            members.push(Member {
                name: name.into(),
                compression: entry.compression_method(),
                place: entry.wayfinder(),
            });
            ensure!(members.len() <= MAX_ARRAYS, "the archive is past the limit of {MAX_ARRAYS} arrays");
        }
        ensure!(
            !members.is_empty(),
            "it is a zip archive with no NumPy array in it, such as a PyTorch checkpoint: save one with numpy.save"
        );
        Ok(Self { zip, members })
    }

    /// The array with this name. Without a name: the only array, or the only one whose shape meets the rule.
    pub fn pick(&self, name: Option<&str>, rule: ShapeRule) -> Result<&Member> {
        match (name, &self.members[..]) {
            (Some(name), _) => self.named(name),
            (None, [only]) => Ok(only),
            (None, _) => self.only_one_meeting(rule),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.members.iter().any(|member| member.name == name)
    }

    pub fn has_several(&self) -> bool {
        self.members.len() > 1
    }

    fn named(&self, name: &str) -> Result<&Member> {
        let member = self.members.iter().find(|member| member.name == name);
        member.with_context(|| format!("it has no array {name:?}, only {}", self.contents()))
    }

    fn only_one_meeting(&self, rule: ShapeRule) -> Result<&Member> {
        let meets = |member: &&Member| self.shape(member).is_ok_and(|shape| rule(&shape).is_ok());
        let meeting: Vec<&Member> = self.members.iter().filter(meets).collect();
        match meeting[..] {
            [only] => Ok(only),
            [first, ..] => bail!("it holds {}: name one, as in FILE.npz:{}", self.contents(), first.name),
            [] => {
                let first = &self.members[0];
                let why = self.shape(first).and_then(|shape| rule(&shape)).err().context("no array suits")?;
                bail!("it holds {}, and none suits. Of {:?}: {why:#}", self.contents(), first.name)
            }
        }
    }

    /// The arrays' names and shapes.
    fn contents(&self) -> String {
        let describe = |member: &Member| match self.shape(member) {
            Ok(shape) => format!("{:?} {shape:?}", member.name),
            Err(_) => format!("{:?}", member.name),
        };
        let mut listed: Vec<String> = self.members.iter().take(LISTED).map(describe).collect();
        if self.members.len() > LISTED {
            listed.push(format!("and {} more", self.members.len() - LISTED));
        }
        listed.join(", ")
    }

    fn shape(&self, member: &Member) -> Result<Vec<usize>> {
        self.read(member, |stream| Ok(Header::read(stream)?.shape))
    }

    /// Gives a member's bytes to `read`. Reading to their end checks their checksum.
    pub fn read<T>(&self, member: &Member, read: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        let entry = self.zip.get_entry(member.place).context(DAMAGED)?;
        let unpacked: Box<dyn Read> = match member.compression {
            CompressionMethod::STORE => Box::new(entry.reader()),
            CompressionMethod::DEFLATE => Box::new(flate2::read::DeflateDecoder::new(entry.reader())),
            _ => bail!("it is not compressed as NumPy does it: save it with numpy.savez or numpy.savez_compressed"),
        };
        read(&mut entry.verifying_reader(unpacked))
    }
}

/// Writes an archive of arrays with these names. `fill` writes the `.npy` file of the array with an index.
pub(crate) fn write_npz(
    file: &mut dyn Write,
    names: &[&str],
    fill: &dyn Fn(usize, &mut dyn Write) -> Result<()>,
) -> Result<()> {
    let mut archive = ZipArchiveWriter::new(file);
    for (index, name) in names.iter().enumerate() {
        // A tensor's name is not a path, so its slashes and colons are kept. Only a path can be marked as UTF-8.
        let file_name = format!("{name}.npy");
        let path = if name.is_ascii() { EntryPath::verbatim(file_name.as_bytes()) } else { (&file_name).into() };
        let (mut entry, config) = archive.new_file(path).start()?;
        let mut writer = config.wrap(&mut entry);
        fill(index, &mut writer)?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()?;
    Ok(())
}
