//! Decodes a tensor's data, wherever the model keeps it.

use crate::input::lowering::axes::MAX_AXES;
use crate::input::onnx::array::{Array, Budget};
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::proto;
use anyhow::{Context, Result, ensure};
use npyz::half::{bf16, f16};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Component, Path};

/// `TensorProto.data_location` of data in another file.
const EXTERNAL: i32 = 1;

/// A tensor's values. External data lies in `folder`.
pub fn decode(tensor: &proto::Tensor, folder: &Path, budget: &Budget) -> Result<Array> {
    let dtype = Dtype::numbered(tensor.data_type.into())?;
    let rank = tensor.dims.len();
    ensure!(rank <= MAX_AXES, "a shape of {rank} axes is past the limit of {MAX_AXES}");
    let shape: Result<Vec<usize>, _> = tensor.dims.iter().map(|&size| size.try_into()).collect();
    let shape = shape.ok().with_context(|| format!("the shape {:?} has a negative size", tensor.dims))?;
    let count = budget.allot(&shape)?;
    let length = (count * dtype.bits() as usize).div_ceil(8);
    let unpacked = |bytes: &[u8]| {
        ensure!(bytes.len() == length, "it is damaged: shape {shape:?} needs {length} bytes, not {}", bytes.len());
        Ok((0..count).map(|index| packed_value(dtype, bytes, index)).collect())
    };
    let listed = |values: &mut dyn ExactSizeIterator<Item = f64>| {
        ensure!(values.len() == count, "it is damaged: shape {shape:?} needs {count} values, not {}", values.len());
        Ok(values.collect())
    };
    let values = match dtype {
        _ if tensor.data_location == EXTERNAL => unpacked(&external(tensor, folder, length)?),
        _ if !tensor.raw_data.is_empty() => unpacked(&tensor.raw_data),
        _ if dtype.bits() < 8 => unpacked(&tensor.int32_data.iter().map(|&byte| byte as u8).collect::<Vec<_>>()),
        Dtype::SINGLE => listed(&mut tensor.float_data.iter().map(|&value| value.into())),
        Dtype::DOUBLE => listed(&mut tensor.double_data.iter().copied()),
        Dtype::Signed(64) => listed(&mut tensor.int64_data.iter().map(|&value| value as f64)),
        Dtype::Unsigned(32 | 64) => listed(&mut tensor.uint64_data.iter().map(|&word| low_value(dtype, word))),
        _ => listed(&mut tensor.int32_data.iter().map(|&word| low_value(dtype, word as u64))),
    }?;
    Array::list(values, dtype).reshaped(&shape)
}

/// The same tensor with its data inside it, if that lies in another file.
pub fn inlined(tensor: proto::Tensor, folder: &Path) -> Result<Option<proto::Tensor>> {
    if tensor.data_location != EXTERNAL {
        return Ok(None);
    }
    let bits = Dtype::numbered(tensor.data_type.into())?.bits() as usize;
    let length = tensor.dims.iter().fold(bits, |bits, &size| bits.saturating_mul(size as usize)).div_ceil(8);
    let raw_data = external(&tensor, folder, length)?.into();
    Ok(Some(proto::Tensor { raw_data, external_data: Vec::new(), data_location: 0, ..tensor }))
}

/// One of the values that lie side by side in `bytes`, lowest bits first.
fn packed_value(dtype: Dtype, bytes: &[u8], index: usize) -> f64 {
    let bits = dtype.bits() as usize;
    let first_bit = index * bits;
    let own_bytes = &bytes[first_bit / 8..(first_bit + bits).div_ceil(8)];
    let word = own_bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    low_value(dtype, word >> (first_bit % 8))
}

/// The value in the low bits of `word`.
fn low_value(dtype: Dtype, word: u64) -> f64 {
    let unused = 64 - dtype.bits();
    match dtype {
        Dtype::Signed(_) => ((word << unused) as i64 >> unused) as f64,
        Dtype::Unsigned(_) | Dtype::Bool => (word << unused >> unused) as f64,
        Dtype::HALF => f16::from_bits(word as u16).into(),
        Dtype::Bfloat => bf16::from_bits(word as u16).into(),
        Dtype::SINGLE => f32::from_bits(word as u32).into(),
        Dtype::Float(_) => f64::from_bits(word),
    }
}

/// The `length` bytes of a tensor that lies in another file.
fn external(tensor: &proto::Tensor, folder: &Path, length: usize) -> Result<Vec<u8>> {
    let entry = |key: &str| tensor.external_data.iter().find(|entry| entry.key == key).map(|entry| &entry.value);
    let number = |key: &str, default: u64| match entry(key) {
        Some(text) => text.parse().with_context(|| format!("external data: {key} = {text:?}")),
        None => Ok(default),
    };
    let location = entry("location").context("its external data has no location")?.replace('\\', "/");
    let stays_inside =
        Path::new(&location).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    ensure!(stays_inside, "its external data {location:?} lies outside the model's folder: move it there");
    let offset = number("offset", 0)?;
    let stated_length = number("length", length as u64)?;
    ensure!(stated_length == length as u64, "it is damaged: its shape needs {length} bytes, not {stated_length}");
    let path = folder.join(location);
    read_part(&path, offset, length).with_context(|| format!("external data {}", path.display()))
}

fn read_part(path: &Path, offset: u64, length: usize) -> Result<Vec<u8>> {
    ensure!(path.is_file(), "there is no such file: keep it beside the model");
    let crate::input::Opened { mut file, length: size } = crate::input::open(path)?;
    let end = offset.saturating_add(length as u64);
    ensure!(size.is_some_and(|size| size >= end), "the file is truncated: the tensor ends at byte {end}");
    let mut bytes = vec![0; length];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
