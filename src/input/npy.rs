//! NumPy's `.npy` files.

use crate::model::{Range, Tensor};
use anyhow::{Context, Result, anyhow, bail, ensure};
use npyz::{Endianness, TypeChar, TypeStr, WriterBuilder, half::f16};
use std::io::Read;
use std::path::Path;

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER: usize = 1 << 16;
/// NumPy's own limit.
const MAX_AXES: usize = 64;

/// The integers in a `.npy` file of any numeric dtype.
pub fn read_npy(path: impl AsRef<Path>) -> Result<Tensor> {
    let path = path.as_ref();
    super::open(path).and_then(|(file, _)| read(file)).with_context(|| path.display().to_string())
}

/// Up to `count` bytes. Memory grows with what is there, not with what a header claims.
fn take(reader: &mut impl Read, count: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(count as u64).read_to_end(&mut bytes).context("cannot read it")?;
    Ok(bytes)
}

fn read(mut reader: impl Read) -> Result<Tensor> {
    let Header { dtype, fortran, shape } = Header::read(&mut reader)?;
    let (count, size) = (Tensor::count(&shape)?, dtype.size_field() as usize);
    let data = take(&mut reader, count * size)?;
    ensure!(
        data.len() == count * size,
        "the file is truncated: shape {shape:?} of {dtype} needs {} bytes of data, and it has {}",
        count * size,
        data.len()
    );
    ensure!(take(&mut reader, 1)?.is_empty(), "the file goes on after the {count} values of shape {shape:?}");
    let mut values = Vec::with_capacity(count);
    for position in 0..count {
        let stored = if fortran { fortran_position(&shape, position) } else { position };
        values.push(integer(&dtype, &data[stored * size..][..size]).map_err(|(value, rule)| {
            anyhow!("the value {value} at index {:?} {rule}", Tensor::index_in(&shape, position))
        })?);
    }
    Tensor::new(shape, values)
}

/// Where a file in Fortran order keeps the value that C order has at `position`.
fn fortran_position(shape: &[usize], position: usize) -> usize {
    shape.iter().rev().fold((0, position), |(stored, rest), &size| (stored * size + rest % size, rest / size)).0
}

/// One value, or its text and the rule that it breaks.
fn integer(dtype: &TypeStr, bytes: &[u8]) -> Result<i64, (String, &'static str)> {
    const TOO_WIDE: &str = "does not fit 64 signed bits";
    let push = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
    let big = dtype.endianness() == Endianness::Big;
    let word = if big { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
    let unused = 64 - 8 * bytes.len();
    let real = match (dtype.type_char(), bytes.len()) {
        (TypeChar::Bool, _) => return Ok((word != 0).into()),
        (TypeChar::Int, _) => return Ok((word << unused) as i64 >> unused),
        (TypeChar::Uint, _) => return word.try_into().map_err(|_| (word.to_string(), TOO_WIDE)),
        (_, 2) => f16::from_bits(word as u16).into(),
        (_, 4) => f32::from_bits(word as u32).into(),
        _ => f64::from_bits(word),
    };
    let text = || if bytes.len() == 8 { format!("{real:?}") } else { format!("{:?}", real as f32) };
    match real {
        _ if real.fract() != 0.0 => Err((text(), "is not an integer: save the quantised codes, not real values")),
        _ if !(i64::MIN as f64..i64::MAX as f64).contains(&real) => Err((text(), TOO_WIDE)),
        _ => Ok(real as i64),
    }
}

/// What a file says of its data. npyz's own reader trusts the sizes in it, which a damaged file overflows.
struct Header {
    dtype: TypeStr,
    fortran: bool,
    shape: Vec<usize>,
}

impl Header {
    fn read(reader: &mut impl Read) -> Result<Self> {
        const TRUNCATED: &str = "the file is truncated inside its header";
        let mut start = take(reader, MAGIC.len() + 2)?;
        if start.is_empty() || !start.iter().zip(MAGIC).all(|(a, b)| a == b) {
            start.extend(take(reader, 32)?);
            let rule = "not a .npy file (save one array with numpy.save)";
            super::refuse_lookalike(&start).context(rule)?;
            bail!(rule);
        }
        let version = *start.get(MAGIC.len()).context(TRUNCATED)?;
        ensure!((1..=3).contains(&version), "the .npy format's version is {version}, not 1, 2 or 3");
        let mut exactly = |count| take(reader, count).and_then(|b| (b.len() == count).then_some(b).context(TRUNCATED));
        let length = exactly(if version == 1 { 2 } else { 4 })?.iter().rev().fold(0, |n, &b| n << 8 | usize::from(b));
        ensure!(length <= MAX_HEADER, "the header has {length} bytes, past the limit of {MAX_HEADER}");
        Self::parse(&String::from_utf8_lossy(&exactly(length)?))
    }

    fn parse(text: &str) -> Result<Self> {
        let text: String = text.split_whitespace().collect::<String>().replace('"', "'");
        let damaged = |key: &str| format!("the header is damaged: it gives no valid {key}");
        let after = |key: &str| Some(text.split_once(&format!("'{key}':"))?.1);
        let between = |key, open, close| Some(after(key)?.strip_prefix(open)?.split_once(close)?.0);
        let numbers = "is not read: save integers, booleans, or floats of 16, 32 or 64 bits";
        ensure!(!after("descr").is_some_and(|rest| rest.starts_with('[')), "a structured dtype {numbers}");
        let descr = between("descr", '\'', '\'').with_context(|| damaged("descr"))?;
        let ordered = if descr.starts_with(['<', '>', '|']) { descr.into() } else { format!("<{descr}") };
        let numeric = |dtype: &TypeStr| {
            use TypeChar::{Bool, Float, Int, Uint};
            matches!((dtype.type_char(), dtype.size_field()), (Bool | Int | Uint, 1) | (Int | Uint | Float, 2 | 4 | 8))
        };
        let dtype = ordered.replace("<=", "<").parse().ok().filter(numeric);
        let dtype = dtype.with_context(|| format!("the dtype {descr:?} {numbers}"))?;
        let order = after("fortran_order").filter(|rest| rest.starts_with("True") || rest.starts_with("False"));
        let fortran = order.with_context(|| damaged("fortran_order"))?.starts_with("True");
        // Python 2 wrote an L after a long integer.
        let sizes = |list: &str| list.split_terminator(',').map(|n| n.trim_end_matches('L').parse().ok()).collect();
        let shape: Vec<usize> = between("shape", '(', ')').and_then(sizes).with_context(|| damaged("shape"))?;
        ensure!(shape.len() <= MAX_AXES, "the shape has {} axes, past the limit of {MAX_AXES}", shape.len());
        Tensor::count(&shape.iter().map(|&size| size.max(1)).collect::<Vec<_>>())?;
        Ok(Self { dtype, fortran, shape })
    }
}

/// A result as the bytes of a `.npy` file: int32, or int64 where a value needs it.
pub(crate) fn npy_bytes(tensor: &Tensor) -> Result<Vec<u8>> {
    write_at_least(32, tensor)
}

/// A tensor as the bytes of a `.npy` file, in the narrowest signed dtype of at least `bits` that holds it.
pub(super) fn write_at_least(bits: u32, tensor: &Tensor) -> Result<Vec<u8>> {
    match Range::of(tensor.values().iter().copied()).map_or(0, Range::signed_bits).max(bits) {
        ..=8 => write(tensor, |value| value as i8),
        9..=16 => write(tensor, |value| value as i16),
        17..=32 => write(tensor, |value| value as i32),
        _ => write(tensor, |value| value),
    }
}

fn write<T: npyz::AutoSerialize>(tensor: &Tensor, narrow: impl Fn(i64) -> T) -> Result<Vec<u8>> {
    let shape: Vec<u64> = tensor.shape().iter().map(|&size| size as u64).collect();
    let mut bytes = Vec::new();
    let mut writer = npyz::WriteOptions::new().default_dtype().shape(&shape).writer(&mut bytes).begin_nd()?;
    writer.extend(tensor.values().iter().map(|&value| narrow(value)))?;
    writer.finish()?;
    Ok(bytes)
}
