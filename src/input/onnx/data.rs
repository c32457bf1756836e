//! Decodes a tensor's data, wherever the model keeps it.

use super::array::{Array, Dtype};
use super::proto;
use anyhow::{Context, Result, ensure};
use npyz::half::{bf16, f16};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Component, Path};

/// A tensor's values. External data lies in `folder`.
pub(super) fn decode(tensor: &proto::Tensor, folder: &Path) -> Result<Array> {
    let dtype = Dtype::numbered(tensor.data_type.into())?;
    let shape: Result<Vec<usize>, _> = tensor.dims.iter().map(|&size| size.try_into()).collect();
    let shape = shape.ok().with_context(|| format!("the shape {:?} has a negative size", tensor.dims))?;
    let (count, bits) = (Array::count(&shape)?, dtype.bits() as usize);
    let length = (count * bits).div_ceil(8);
    let unpack = |bytes: &[u8]| {
        ensure!(bytes.len() == length, "it is damaged: shape {shape:?} needs {length} bytes, not {}", bytes.len());
        let word =
            |at: usize| bytes[at / 8..(at + bits).div_ceil(8)].iter().rev().fold(0, |w, &b| w << 8 | u64::from(b));
        Ok((0..count).map(|index| value(dtype, word(index * bits) >> (index * bits % 8))).collect())
    };
    let values: Vec<f64> = match dtype {
        _ if tensor.data_location == 1 => unpack(&external(tensor, folder, length)?)?,
        _ if !tensor.raw_data.is_empty() => unpack(&tensor.raw_data)?,
        _ if bits < 8 => unpack(&tensor.int32_data.iter().map(|&byte| byte as u8).collect::<Vec<_>>())?,
        Dtype::SINGLE => tensor.float_data.iter().map(|&value| value.into()).collect(),
        Dtype::Float(64) => tensor.double_data.clone(),
        Dtype::Signed(64) => tensor.int64_data.iter().map(|&value| value as f64).collect(),
        Dtype::Unsigned(32 | 64) => tensor.uint64_data.iter().map(|&word| value(dtype, word)).collect(),
        _ => tensor.int32_data.iter().map(|&word| value(dtype, word as u64)).collect(),
    };
    ensure!(values.len() == count, "it is damaged: shape {shape:?} needs {count} values, not {}", values.len());
    Ok(Array { shape, values, dtype })
}

/// The value in the low bits of `word`.
fn value(dtype: Dtype, word: u64) -> f64 {
    let unused = 64 - dtype.bits();
    match dtype {
        Dtype::Signed(_) => ((word << unused) as i64 >> unused) as f64,
        Dtype::Unsigned(_) => (word << unused >> unused) as f64,
        Dtype::Float(16) => f16::from_bits(word as u16).into(),
        Dtype::Bfloat => bf16::from_bits(word as u16).into(),
        Dtype::SINGLE => f32::from_bits(word as u32).into(),
        Dtype::Float(_) => f64::from_bits(word),
    }
}

fn external(tensor: &proto::Tensor, folder: &Path, length: usize) -> Result<Vec<u8>> {
    let entry = |key: &str| tensor.external_data.iter().find(|entry| entry.key == key).map(|entry| &entry.value);
    let number = |key: &str, default: u64| {
        entry(key).map_or(Ok(default), |text| text.parse().with_context(|| format!("external data: {key} = {text:?}")))
    };
    let location = entry("location").context("its external data has no location")?.replace('\\', "/");
    ensure!(
        Path::new(&location).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)),
        "its external data {location:?} lies outside the model's folder"
    );
    let (offset, stated) = (number("offset", 0)?, number("length", length as u64)?);
    ensure!(stated == length as u64, "it is damaged: its shape needs {length} bytes, not {stated}");
    let path = folder.join(location);
    let read = || {
        ensure!(path.is_file(), "there is no such file: keep it beside the model");
        let (mut file, size) = crate::input::open(&path)?;
        let end = offset.saturating_add(stated);
        ensure!(size.is_some_and(|size| size >= end), "the file is truncated: the tensor ends at byte {end}");
        let mut bytes = vec![0; length];
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| format!("external data {}", path.display()))
}
