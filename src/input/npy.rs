//! NumPy's `.npy` files and `.npz` archives.

mod archive;
mod array;
mod header;
mod reader;

pub(crate) use archive::write_npz;
pub use array::Array;
pub(crate) use reader::{ArrayReader, Number};

use crate::model::{Range, Tensor};
use anyhow::{Context, Result, ensure};
use npyz::{AutoSerialize, WriterBuilder};
use std::io::Write;
use std::path::Path;

/// The values that are converted at a time.
const CHUNK: usize = 1 << 16;

/// The integers in a `.npy` file of any numeric dtype, or in a `.npz` archive of one array.
pub fn read_npy(path: impl AsRef<Path>) -> Result<Tensor> {
    read_npy_within(path.as_ref(), Tensor::MAX_VALUES)
}

/// The same, refused from the file's header if it has more than `most` values.
pub(crate) fn read_npy_within(path: &Path, most: usize) -> Result<Tensor> {
    let within_limit = |shape: &[usize]| {
        let count: usize = shape.iter().product();
        ensure!(count <= most, "shape {shape:?} is past the limit of {most} values");
        Ok(())
    };
    ArrayReader::open(path, None, &within_limit).and_then(tensor_of).with_context(|| path.display().to_string())
}

fn tensor_of(mut array: ArrayReader) -> Result<Tensor> {
    let count = Tensor::count(array.shape())?;
    let mut values = Tensor::room_for(count)?;
    for start in (0..count).step_by(CHUNK) {
        for number in array.numbers(start..count.min(start + CHUNK))? {
            values.push(number.integer().with_context(|| array.not_an_integer(number, values.len()))?);
        }
    }
    Tensor::new(array.shape().into(), values)
}

/// A tensor as the bytes of a `.npy` file, in the narrowest signed dtype of at least `bits` that holds it.
pub(super) fn write_at_least(bits: u32, tensor: &Tensor) -> Result<Vec<u8>> {
    let needed = Range::of(tensor.values().iter().copied()).map_or(0, Range::signed_bits);
    match needed.max(bits) {
        ..=8 => bytes_of(tensor, |value| value as i8),
        9..=16 => bytes_of(tensor, |value| value as i16),
        17..=32 => bytes_of(tensor, |value| value as i32),
        _ => bytes_of(tensor, |value| value),
    }
}

fn bytes_of<T: AutoSerialize>(tensor: &Tensor, narrow: fn(i64) -> T) -> Result<Vec<u8>> {
    let mut chunks = tensor.values().chunks(CHUNK).map(|chunk| Ok(chunk.iter().copied().map(narrow).collect()));
    let mut bytes = Vec::new();
    write_npy(&mut bytes, tensor.shape(), &mut chunks)?;
    Ok(bytes)
}

/// Writes a `.npy` file whose dtype is `T`, from values that come a chunk at a time.
pub(crate) fn write_npy<T: AutoSerialize>(
    file: &mut dyn Write,
    shape: &[usize],
    chunks: &mut dyn Iterator<Item = Result<Vec<T>>>,
) -> Result<()> {
    let shape: Vec<u64> = shape.iter().map(|&size| size as u64).collect();
    let mut writer = npyz::WriteOptions::new().default_dtype().shape(&shape).writer(file).begin_nd()?;
    for chunk in chunks {
        writer.extend(chunk?)?;
    }
    Ok(writer.finish()?)
}
