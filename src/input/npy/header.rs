//! The header of a `.npy` file. npyz's own reader trusts the sizes in it, which a damaged file overflows.

use crate::input::refuse_lookalike;
use anyhow::{Context, Result, bail, ensure};
use npyz::{TypeChar, TypeStr};
use std::io::Read;

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_BYTES: usize = 1 << 16;
/// NumPy's own limit.
const MAX_AXES: usize = 64;
/// The most values in a file. Files of frames are read a part at a time.
const MAX_VALUES: u64 = 1 << 40;
/// The bytes by which other kinds of file are recognised.
const SIGNATURE_BYTES: usize = 32;

const TRUNCATED: &str = "the file is truncated inside its header";
const NOT_NUMERIC: &str = "is not read: save integers, booleans, or floats of 16, 32 or 64 bits";

/// Refuses a shape that the caller cannot use. In an archive of several arrays it picks the one to read.
pub(super) type ShapeRule<'a> = &'a dyn Fn(&[usize]) -> Result<()>;

/// What a file says of its data.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Header {
    pub dtype: TypeStr,
    /// Whether the first axis runs fastest.
    pub fortran: bool,
    pub shape: Vec<usize>,
}

/// Up to `count` bytes. Memory grows with what is there, not with what a header claims.
pub(super) fn take(reader: &mut dyn Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(count as u64).read_to_end(&mut bytes).context("cannot read it")?;
    Ok(bytes)
}

fn take_exactly(reader: &mut dyn Read, count: usize) -> Result<Vec<u8>> {
    let bytes = take(reader, count)?;
    ensure!(bytes.len() == count, TRUNCATED);
    Ok(bytes)
}

impl Header {
    /// Reads up to the first byte of the data.
    pub fn read(reader: &mut dyn Read) -> Result<Self> {
        let length_bytes = match read_version(reader)? {
            1 => 2,
            2 | 3 => 4,
            version => bail!("the .npy format's version is {version}, not 1, 2 or 3"),
        };
        let lowest_first = take_exactly(reader, length_bytes)?;
        let length = lowest_first.iter().rev().fold(0, |length, &byte| length << 8 | usize::from(byte));
        ensure!(length <= MAX_BYTES, "the header has {length} bytes, past the limit of {MAX_BYTES}");
        let dictionary = Dictionary::new(&String::from_utf8_lossy(&take_exactly(reader, length)?));
        Ok(Self { dtype: dictionary.dtype()?, fortran: dictionary.fortran()?, shape: dictionary.shape()? })
    }

    /// The header of an array in row-major order.
    pub fn new(descr: &str, shape: &[usize]) -> Result<Self> {
        check_shape(shape)?;
        Ok(Self { dtype: numeric_dtype(descr)?, fortran: false, shape: shape.into() })
    }

    pub fn values(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn bytes_per_value(&self) -> usize {
        self.dtype.size_field() as usize
    }

    pub fn data_bytes(&self) -> u64 {
        self.values() as u64 * self.bytes_per_value() as u64
    }

    /// Refuses data of any other length than the header's.
    pub fn check_data_bytes(&self, found: u64) -> Result<()> {
        let Self { dtype, shape, .. } = self;
        let needed = self.data_bytes();
        ensure!(
            found >= needed,
            "the file is truncated: shape {shape:?} of {dtype} needs {needed} bytes of data, and it has {found}"
        );
        ensure!(found == needed, "the file goes on after the {} values of shape {shape:?}", self.values());
        Ok(())
    }
}

/// The major version behind the magic bytes.
fn read_version(reader: &mut dyn Read) -> Result<u8> {
    const RULE: &str = "not a .npy file (save one array with numpy.save)";
    let mut start = take(reader, MAGIC.len() + 2)?;
    let starts_as_npy = !start.is_empty() && start.iter().zip(MAGIC).all(|(found, wanted)| found == wanted);
    if !starts_as_npy {
        start.extend(take(reader, SIGNATURE_BYTES)?);
        refuse_lookalike(&start).context(RULE)?;
        bail!(RULE);
    }
    start.get(MAGIC.len()).copied().context(TRUNCATED)
}

/// The header's Python dictionary, without spaces and with single quotes.
struct Dictionary(String);

fn damaged(key: &str) -> String {
    format!("the header is damaged: it gives no valid {key}")
}

impl Dictionary {
    fn new(text: &str) -> Self {
        Self(text.split_whitespace().collect::<String>().replace('"', "'"))
    }

    /// The text from a key's value to the dictionary's end.
    fn after(&self, key: &str) -> &str {
        self.0.split_once(&format!("'{key}':")).map_or("", |(_, rest)| rest)
    }

    /// A key's value without its quotes or brackets.
    fn enclosed(&self, key: &str, open: char, close: char) -> Result<&str> {
        let inside = self.after(key).strip_prefix(open).and_then(|rest| rest.split_once(close));
        inside.map(|(value, _)| value).with_context(|| damaged(key))
    }

    fn dtype(&self) -> Result<TypeStr> {
        ensure!(!self.after("descr").starts_with('['), "a structured dtype {NOT_NUMERIC}");
        numeric_dtype(self.enclosed("descr", '\'', '\'')?)
    }

    fn fortran(&self) -> Result<bool> {
        match self.after("fortran_order") {
            value if value.starts_with("True") => Ok(true),
            value if value.starts_with("False") => Ok(false),
            _ => bail!(damaged("fortran_order")),
        }
    }

    fn shape(&self) -> Result<Vec<usize>> {
        // Python 2 wrote an L after a long integer.
        let size = |text: &str| text.trim_end_matches('L').parse().ok().with_context(|| damaged("shape"));
        let sizes = self.enclosed("shape", '(', ')')?.split_terminator(',');
        let shape: Vec<usize> = sizes.map(size).collect::<Result<_>>()?;
        check_shape(&shape)?;
        Ok(shape)
    }
}

fn numeric_dtype(descr: &str) -> Result<TypeStr> {
    use TypeChar::{Bool, Float, Int, Uint};
    let with_byte_order = match descr.starts_with(['<', '>', '|']) {
        true => descr.to_string(),
        false => format!("<{}", descr.trim_start_matches('=')),
    };
    let is_numeric = |dtype: &TypeStr| {
        matches!((dtype.type_char(), dtype.size_field()), (Bool | Int | Uint, 1) | (Int | Uint | Float, 2 | 4 | 8))
    };
    with_byte_order.parse().ok().filter(is_numeric).with_context(|| format!("the dtype {descr:?} {NOT_NUMERIC}"))
}

fn check_shape(shape: &[usize]) -> Result<()> {
    ensure!(shape.len() <= MAX_AXES, "the shape has {} axes, past the limit of {MAX_AXES}", shape.len());
    // An empty axis counts as 1, so that no product of some of the axes overflows either.
    let count = shape.iter().fold(1u64, |count, &size| count.saturating_mul(size.max(1) as u64));
    ensure!(count <= MAX_VALUES, "shape {shape:?} is past the limit of {MAX_VALUES} values in a file");
    Ok(())
}
