//! Integer tensors in row-major order.

use super::OperandType;
use anyhow::{Context, Result, bail, ensure};
use ndarray::ArrayView;
use std::sync::Arc;

/// An integer tensor in row-major (C) order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tensor {
    shape: Vec<usize>,
    /// Shared among copies, since specs with millions of weights are copied often.
    values: Arc<Vec<i64>>,
}

impl Tensor {
    /// The most values that a tensor may hold.
    pub(crate) const MAX_VALUES: usize = 1 << 28;

    /// A tensor whose `values` fill `shape` exactly.
    pub fn new(shape: Vec<usize>, values: Vec<i64>) -> Result<Self> {
        let count = Self::count(&shape)?;
        ensure!(count == values.len(), "shape {shape:?} holds {count} values, not {}", values.len());
        Ok(Self { shape, values: Arc::new(values) })
    }

    /// The values in a tensor of this shape, refused past the limit.
    pub(crate) fn count(shape: &[usize]) -> Result<usize> {
        let count = shape.iter().fold(1usize, |count, &size| count.saturating_mul(size));
        let most = Self::MAX_VALUES;
        ensure!(count <= most, "shape {shape:?} is past the limit of {most} values in a tensor");
        Ok(count)
    }

    /// An empty list with room for `count` values. Where memory is short, that is an error and not the program's end.
    pub(crate) fn room_for<T>(count: usize) -> Result<Vec<T>> {
        let mut values = Vec::new();
        values.try_reserve_exact(count).with_context(|| format!("there is no memory for {count} values"))?;
        Ok(values)
    }

    /// NumPy's `values.reshape(shape).transpose(axes).ravel()`.
    pub(crate) fn transposed<T: Copy>(values: &[T], shape: &[usize], axes: &[usize]) -> Result<Vec<T>> {
        let mut moved = Self::room_for(values.len())?;
        ArrayView::from_shape(shape, values)?.permuted_axes(axes).iter().for_each(|&value| moved.push(value));
        Ok(moved)
    }

    /// The same values in another shape.
    pub(crate) fn reshaped(self, shape: Vec<usize>) -> Result<Self> {
        Self::new(shape, Arc::unwrap_or_clone(self.values))
    }

    /// The size of each axis.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The values, with the last axis running fastest.
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    /// The index on each axis of the value at `position` in a tensor of this shape.
    pub(crate) fn index_in(shape: &[usize], mut position: usize) -> Vec<usize> {
        let mut index = vec![0; shape.len()];
        for (slot, &size) in index.iter_mut().zip(shape).rev() {
            *slot = position % size.max(1);
            position /= size.max(1);
        }
        index
    }

    /// Refuses the first value that `ty` cannot hold, with its index.
    pub(crate) fn check_type(&self, ty: OperandType) -> Result<()> {
        let range = ty.range();
        if let Some(at) = self.values.iter().position(|&value| !range.contains(value.into())) {
            let index = Self::index_in(&self.shape, at);
            bail!("the value {} at index {index:?} is outside {ty}, which holds {range}", self.values[at]);
        }
        Ok(())
    }
}
