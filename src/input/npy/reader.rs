//! An array that stays in its file, and is read a part at a time.

use super::Array;
use super::archive::{self, Archive};
use super::header::{Header, ShapeRule, take};
use crate::model::Tensor;
use crate::model::network::Layout;
use anyhow::{Context, Result};
use npyz::{Endianness, TypeChar, half::f16};
use std::fs::File;
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use tempfile::SpooledTempFile;

/// A copy of an array's data stays in memory up to this size, and then goes to a temporary file.
const MEMORY_BYTES: usize = 1 << 25;

trait Data: Read + Seek + Send {}
impl<T: Read + Seek + Send> Data for T {}

/// An array of numbers. Positions count its values in row-major order.
pub(crate) struct ArrayReader {
    header: Header,
    data: Box<dyn Data>,
    /// Where the first value lies in `data`.
    start: u64,
    /// Its name, if it was picked from an archive of several arrays.
    pub picked: Option<String>,
}

/// One value as a file holds it.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Signed(i64),
    Unsigned(u64),
    Real(f64),
}

impl ArrayReader {
    /// Opens a `.npy` file or a `.npz` archive. `archive.npz:name` names one of an archive's arrays. Without that, an
    /// array called `usual_name` comes before the others.
    pub fn open(path: &Path, usual_name: Option<&str>, rule: ShapeRule) -> Result<Self> {
        let (path, name) = split_name(path);
        let crate::input::Opened { mut file, length } = crate::input::open(&path)?;
        let signature = take(&mut file, archive::SIGNATURE.len())?;
        let is_archive = signature == archive::SIGNATURE;
        let array = match length {
            Some(_) if is_archive => {
                let archive = Archive::open(file)?;
                Self::unpacked(&archive, name.as_deref().or(usual_name.filter(|name| archive.has(name))), rule)?
            }
            Some(length) => Self::in_place(file, length, rule)?,
            // A pipe cannot be read twice.
            None => Self::copied(&mut signature.as_slice().chain(file), rule)?,
        };
        if array.header.fortran { array.in_row_major_order() } else { Ok(array) }
    }

    /// Opens the array with this name in an archive.
    pub fn open_member(archive: &Path, name: &str, rule: ShapeRule) -> Result<Self> {
        let array = Self::unpacked(&Archive::open(crate::input::open(archive)?.file)?, Some(name), rule)?;
        if array.header.fortran { array.in_row_major_order() } else { Ok(array) }
    }

    pub fn of(array: &Array) -> Self {
        Self { header: array.header.clone(), data: Box::new(Cursor::new(array.bytes.clone())), start: 0, picked: None }
    }

    /// All of it in memory.
    pub(super) fn into_array(mut self) -> Result<Array> {
        Ok(Array { bytes: self.bytes(0..self.header.values())?.into(), header: self.header })
    }

    fn unpacked(archive: &Archive, name: Option<&str>, rule: ShapeRule) -> Result<Self> {
        let member = archive.pick(name, rule)?;
        let array = archive.read(member, |stream| Self::copied(stream, rule));
        let array = array.with_context(|| format!("its array {:?}", member.name))?;
        let picked = (name.is_none() && archive.has_several()).then(|| member.name.clone());
        Ok(Self { picked, ..array })
    }

    fn in_place(mut file: File, length: u64, rule: ShapeRule) -> Result<Self> {
        file.rewind()?;
        let header = Header::read(&mut file)?;
        rule(&header.shape)?;
        let start = file.stream_position()?;
        header.check_data_bytes(length.saturating_sub(start))?;
        Ok(Self { header, data: Box::new(file), start, picked: None })
    }

    /// The array in a stream of a `.npy` file's bytes.
    fn copied(stream: &mut dyn Read, rule: ShapeRule) -> Result<Self> {
        let header = Header::read(stream)?;
        rule(&header.shape)?;
        let mut copy = SpooledTempFile::new(MEMORY_BYTES);
        let found = std::io::copy(&mut stream.take(header.data_bytes() + 1), &mut copy).context("cannot read it")?;
        header.check_data_bytes(found)?;
        Ok(Self { header, data: Box::new(copy), start: 0, picked: None })
    }

    /// A copy in memory of an array in Fortran order, which is row-major order with the axes reversed.
    fn in_row_major_order(mut self) -> Result<Self> {
        let stored_shape: Vec<usize> = self.shape().iter().rev().copied().collect();
        let axes: Vec<usize> = (0..stored_shape.len()).rev().collect();
        let bytes = self.transposed(0, &stored_shape, &axes)?;
        self.header.fortran = false;
        Ok(Self { data: Box::new(Cursor::new(bytes)), start: 0, ..self })
    }

    pub fn shape(&self) -> &[usize] {
        &self.header.shape
    }

    pub fn holds_floats(&self) -> bool {
        self.header.dtype.type_char() == TypeChar::Float
    }

    /// The values at these positions.
    pub fn numbers(&mut self, positions: Range<usize>) -> Result<impl Iterator<Item = Number> + use<>> {
        Ok(decoded(self.bytes(positions)?, &self.header))
    }

    /// The values of the frame that starts at `start`, in the stream's order.
    pub fn frame(&mut self, start: usize, layout: &Layout) -> Result<impl Iterator<Item = Number> + use<>> {
        Ok(decoded(self.transposed(start, &layout.view, &layout.axes)?, &self.header))
    }

    /// The bytes of the values from `start` on that fill `shape`, with its axes in the order `axes`.
    fn transposed(&mut self, start: usize, shape: &[usize], axes: &[usize]) -> Result<Vec<u8>> {
        fn by_value<const SIZE: usize>(bytes: &[u8], shape: &[usize], axes: &[usize]) -> Result<Vec<u8>> {
            Ok(Tensor::transposed(bytes.as_chunks::<SIZE>().0, shape, axes)?.into_flattened())
        }
        let bytes = self.bytes(start..start + shape.iter().product::<usize>())?;
        match self.header.bytes_per_value() {
            1 => by_value::<1>(&bytes, shape, axes),
            2 => by_value::<2>(&bytes, shape, axes),
            4 => by_value::<4>(&bytes, shape, axes),
            _ => by_value::<8>(&bytes, shape, axes),
        }
    }

    fn bytes(&mut self, positions: Range<usize>) -> Result<Vec<u8>> {
        let size = self.header.bytes_per_value();
        let mut bytes = Tensor::room_for(positions.len() * size)?;
        bytes.resize(positions.len() * size, 0);
        self.data.seek(SeekFrom::Start(self.start + (positions.start * size) as u64))?;
        self.data.read_exact(&mut bytes).context("cannot read it")?;
        Ok(bytes)
    }

    /// As in `the value 0.5 at index [0, 3]`.
    pub fn describe(&self, number: Number, position: usize) -> String {
        let text = match number {
            Number::Signed(value) => value.to_string(),
            Number::Unsigned(value) => value.to_string(),
            Number::Real(value) if self.header.bytes_per_value() == 8 => format!("{value:?}"),
            Number::Real(value) => format!("{:?}", value as f32),
        };
        format!("the value {text} at index {:?}", Tensor::index_in(self.shape(), position))
    }

    /// The refusal of a value that is not a 64-bit integer.
    pub fn not_an_integer(&self, number: Number, position: usize) -> String {
        let value = self.describe(number, position);
        match number.real().fract() != 0.0 {
            true => format!("{value} is not an integer: save the quantised codes, not real values"),
            false => format!("{value} does not fit 64 signed bits"),
        }
    }
}

/// The values in bytes of the header's dtype.
pub(super) fn decoded<B: AsRef<[u8]>>(bytes: B, header: &Header) -> impl Iterator<Item = Number> + use<B> {
    let kind = header.dtype.type_char();
    let size = header.bytes_per_value();
    let highest_first = header.dtype.endianness() == Endianness::Big;
    let unused_bits = 64 - 8 * size;
    (0..bytes.as_ref().len() / size).map(move |position| {
        let value = &bytes.as_ref()[position * size..][..size];
        let push = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        let word = if highest_first { value.iter().fold(0, push) } else { value.iter().rev().fold(0, push) };
        match (kind, size) {
            (TypeChar::Bool, _) => Number::Unsigned((word != 0).into()),
            (TypeChar::Uint, _) => Number::Unsigned(word),
            (TypeChar::Int, _) => Number::Signed((word << unused_bits) as i64 >> unused_bits),
            (_, 2) => Number::Real(f16::from_bits(word as u16).into()),
            (_, 4) => Number::Real(f32::from_bits(word as u32).into()),
            _ => Number::Real(f64::from_bits(word)),
        }
    })
}

impl Number {
    pub fn integer(self) -> Option<i64> {
        match self {
            Self::Signed(value) => Some(value),
            Self::Unsigned(value) => value.try_into().ok(),
            Self::Real(value) => {
                let fits = (i64::MIN as f64..i64::MAX as f64).contains(&value);
                (fits && value.fract() == 0.0).then_some(value as i64)
            }
        }
    }

    pub fn real(self) -> f64 {
        match self {
            Self::Signed(value) => value as f64,
            Self::Unsigned(value) => value as f64,
            Self::Real(value) => value,
        }
    }
}

/// `archive.npz:name` as the file and the name, unless a file is called that. A name may hold colons.
fn split_name(path: &Path) -> (PathBuf, Option<String>) {
    let text = path.to_str().unwrap_or_default();
    match text.to_ascii_lowercase().find(".npz:").map(|start| text.split_at(start + ".npz".len())) {
        Some((file, colon_and_name)) if !path.exists() => (file.into(), Some(colon_and_name[1..].into())),
        _ => (path.into(), None),
    }
}
