//! An array in memory, as a model's runtime takes and gives it.

use super::header::Header;
use super::reader::{ArrayReader, Number, decoded};
use super::write_npy;
use anyhow::{Context, Result, ensure};
use npyz::AutoSerialize;
use std::path::Path;
use std::sync::Arc;

/// An array of integers or floats in any of NumPy's numeric dtypes, in row-major order. A copy shares its values.
///
/// ```
/// let array = dsp_packing::Array::new(&[1, 3], &[-1i8, 0, 7])?;
/// assert_eq!(array.dtype(), "|i1");
/// assert_eq!(array.values(), [-1.0, 0.0, 7.0]);
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    pub(super) header: Header,
    pub(super) bytes: Arc<[u8]>,
}

impl Array {
    /// An array of one of Rust's integer or float types, whose `values` fill `shape`.
    pub fn new<T: AutoSerialize + Copy>(shape: &[usize], values: &[T]) -> Result<Self> {
        let count = shape.iter().fold(1usize, |count, &size| count.saturating_mul(size));
        ensure!(count == values.len(), "shape {shape:?} holds {count} values, not {}", values.len());
        let mut file = Vec::new();
        write_npy(&mut file, shape, &mut std::iter::once(Ok(values.to_vec())))?;
        Self::from_npy(&file)
    }

    /// The array in the bytes of its values. `dtype` is as NumPy's `dtype.str` has it: `<f4`, `|u1`.
    pub fn from_bytes(dtype: &str, shape: &[usize], bytes: &[u8]) -> Result<Self> {
        let header = Header::new(dtype, shape)?;
        header.check_data_bytes(bytes.len() as u64)?;
        Ok(Self { header, bytes: bytes.into() })
    }

    /// The array in the bytes of a `.npy` file that is in row-major order.
    pub(crate) fn from_npy(mut file: &[u8]) -> Result<Self> {
        let header = Header::read(&mut file)?;
        header.check_data_bytes(file.len() as u64)?;
        Ok(Self { header, bytes: file.into() })
    }

    /// The array in a `.npy` file or a `.npz` archive. `archive.npz:name` names one of several.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let array = ArrayReader::open(path, None, &|_| Ok(())).and_then(ArrayReader::into_array);
        array.with_context(|| path.display().to_string())
    }

    /// The size of each axis.
    pub fn shape(&self) -> &[usize] {
        &self.header.shape
    }

    /// The type of the values, as NumPy's `dtype.str` has it.
    pub fn dtype(&self) -> String {
        self.header.dtype.to_string()
    }

    /// The values in that type.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The values as floats, which are exact but for integers past 2^53.
    pub fn values(&self) -> Vec<f64> {
        decoded(&self.bytes, &self.header).map(Number::real).collect()
    }
}
