//! A constant's values with their type, and the limits on their number.

use super::dtype::Dtype;
use crate::input::lowering::axes::{MAX_AXES, joint_shape};
use crate::input::lowering::compacted;
use crate::model::network::Conv;
use anyhow::{Context, Result, ensure};
use ndarray::{Array1, ArrayD, ArrayViewD, Axis, arr0};
use std::cell::Cell;

/// A constant tensor. An `f64` holds every code, bias and scale exactly. A size that the model leaves open is NaN.
#[derive(Clone, Debug)]
pub(super) struct Array {
    pub values: ArrayD<f64>,
    pub dtype: Dtype,
}

/// How many more values may be computed. It bounds the time and the memory that a model can take.
pub(super) struct Budget {
    limit: usize,
    spent: Cell<usize>,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { limit, spent: Cell::new(0) }
    }

    pub fn spend(&self, values: usize) -> Result<()> {
        self.spent.set(self.spent.get().saturating_add(values));
        let limit = self.limit;
        ensure!(
            self.spent.get() <= limit,
            "its constants are past the limit of {limit} computed values: simplify the model, or build a part of it"
        );
        Ok(())
    }

    /// Pays for an array before it is made, and gives the number of its values.
    pub fn allot(&self, shape: &[usize]) -> Result<usize> {
        let count = Array::count(shape)?;
        self.spend(count)?;
        Ok(count)
    }
}

impl Array {
    pub fn scalar(value: f64, dtype: Dtype) -> Self {
        Self { values: arr0(value).into_dyn(), dtype }
    }

    pub fn list(values: Vec<f64>, dtype: Dtype) -> Self {
        Self { values: Array1::from(values).into_dyn(), dtype }
    }

    /// The values in this shape, refused past the limit.
    pub fn count(shape: &[usize]) -> Result<usize> {
        let most = Conv::MAX_WEIGHTS;
        ensure!(shape.len() <= MAX_AXES, "a shape of {} axes is past the limit of {MAX_AXES}", shape.len());
        let count = shape.iter().fold(1usize, |count, &size| count.saturating_mul(size.max(1)));
        ensure!(
            count <= most,
            "shape {shape:?} is past the limit of {most} values in a constant: make the layer smaller"
        );
        Ok(shape.iter().product())
    }

    pub fn shape(&self) -> &[usize] {
        self.values.shape()
    }

    pub fn rank(&self) -> usize {
        self.values.ndim()
    }

    /// The one value that all elements have.
    pub fn uniform(&self) -> Option<f64> {
        self.values.first().copied().filter(|&first| self.values.iter().all(|&value| value == first))
    }

    pub fn has_zero(&self) -> bool {
        self.values.iter().any(|&value| value == 0.0)
    }

    /// Its values as sizes or indices.
    pub fn integers(&self) -> Result<Vec<i64>> {
        ensure!(!self.values.iter().any(|value| value.is_nan()), "it depends on a size that the model leaves open");
        Ok(self.values.iter().map(|&value| value as i64).collect())
    }

    /// Its values as the sizes of a shape.
    pub fn sizes(&self) -> Result<Vec<usize>> {
        let size = |size: i64| usize::try_from(size).ok().with_context(|| format!("the size {size} is negative"));
        self.integers()?.into_iter().map(size).collect()
    }

    /// Other values of the same type.
    pub fn holding(&self, values: ArrayViewD<f64>) -> Self {
        Self { values: values.as_standard_layout().into_owned(), dtype: self.dtype }
    }

    /// `function` of each value, as `dtype` holds it.
    pub fn mapped(self, dtype: Dtype, function: impl Fn(f64) -> f64) -> Self {
        Self { values: self.values.mapv_into(|value| dtype.hold(function(value))), dtype }
    }

    /// `function` of its values and those of an array that broadcasts to it.
    pub fn updated(mut self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Result<Self> {
        let other = other.spread(self.shape())?;
        self.values.zip_mut_with(&other, |value, &other| *value = function(*value, other));
        Ok(self)
    }

    /// The same where both are broadcast.
    pub fn combined(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Result<Self> {
        self.holding(self.spread(&joint_shape(self.shape(), other.shape()))?).updated(other, function)
    }

    pub fn reshaped(self, shape: &[usize]) -> Result<Self> {
        ensure!(Self::count(shape)? == self.values.len(), "shape {:?} cannot become {shape:?}", self.shape());
        Ok(Self { values: self.values.into_shape_clone(shape)?, ..self })
    }

    /// A list that runs along the axis of a tensor that `behind` axes follow.
    pub fn along_axis(&self, behind: usize) -> Self {
        let list = self.values.flatten().into_dyn();
        self.holding((1..=behind).map(Axis).fold(list.view(), ArrayViewD::insert_axis))
    }

    /// The values, broadcast to `shape`. Further axes in front of it may have size 1.
    pub fn spread(&self, shape: &[usize]) -> Result<ArrayViewD<'_, f64>> {
        Self::count(shape)?;
        let spare_axes = self.rank().saturating_sub(shape.len());
        let spread = self.values.broadcast([&vec![1; spare_axes], shape].concat());
        let spread = spread.with_context(|| format!("shape {:?} does not broadcast to {shape:?}", self.shape()))?;
        Ok((0..spare_axes).fold(spread, |spread, _| spread.remove_axis(Axis(0))))
    }

    /// With its axes in this order, which is a permutation. Axes that it lacks stand in front, with size 1.
    pub fn transposed(&self, order: &[usize]) -> Result<Self> {
        let shape = joint_shape(self.shape(), &vec![1; order.len()]);
        Ok(self.holding(self.spread(&shape[shape.len() - order.len()..])?.permuted_axes(order)))
    }

    /// One value for each of the `count` channels of a tensor, unless they vary along another axis.
    /// `behind` axes follow that tensor's channel axis.
    pub fn per_channel(&self, behind: usize, count: usize) -> Option<Vec<f64>> {
        let channels_in = |shape: &[usize]| shape.iter().rev().nth(behind).copied().unwrap_or(1);
        let compact = compacted(self.values.view());
        let fits = [1, count].contains(&channels_in(self.shape())) && channels_in(compact.shape()) == compact.len();
        fits.then(|| compact.iter().copied().cycle().take(count).collect())
    }
}
