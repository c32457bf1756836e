//! The operators that pick and repeat the values of constants.

use crate::input::lowering::axes::{Cut, axis_in, index_in, joint_shape};
use crate::input::onnx::array::{Array, Budget};
use anyhow::{Context, Result, ensure};
use ndarray::Axis;

/// What one index of a `Gather` costs, in values: ndarray holds a view for each.
const INDEX_COST: usize = 16;

/// `Expand`.
pub fn expand(array: &Array, shape: &[usize], budget: &Budget) -> Result<Array> {
    let shape = joint_shape(array.shape(), shape);
    budget.allot(&shape)?;
    Ok(array.holding(array.spread(&shape)?))
}

/// `Slice`.
pub fn slice(array: &Array, cuts: &[Cut]) -> Array {
    let mut part = array.values.view();
    cuts.iter().for_each(|cut| part.slice_axis_inplace(Axis(cut.axis), cut.within(array.shape()[cut.axis])));
    array.holding(part)
}

/// `Gather`.
pub fn gather(array: &Array, indices: &Array, axis: i64, budget: &Budget) -> Result<Array> {
    let axis = axis_in(axis, array.rank())?;
    let shape = [&array.shape()[..axis], indices.shape(), &array.shape()[axis + 1..]].concat();
    budget.allot(&shape)?;
    budget.spend(indices.values.len() * INDEX_COST)?;
    let indices = indices.integers()?.into_iter().map(|index| index_in(index, array.shape()[axis]));
    let values = array.values.select(Axis(axis), &indices.collect::<Result<Vec<_>>>()?);
    Array { values, dtype: array.dtype }.reshaped(&shape)
}

/// `Concat`. There is at least one part.
pub fn concatenate(parts: &[Array], axis: i64, budget: &Budget) -> Result<Array> {
    let first = &parts[0];
    let axis = axis_in(axis, first.rank())?;
    let misfit = || format!("it joins the shapes {:?}", parts.iter().map(Array::shape).collect::<Vec<_>>());
    ensure!(parts.iter().all(|part| part.rank() == first.rank()), misfit());
    let mut shape = first.shape().to_vec();
    shape[axis] = parts.iter().map(|part| part.shape()[axis]).sum();
    budget.allot(&shape)?;
    let views: Vec<_> = parts.iter().map(|part| part.values.view()).collect();
    Ok(Array { values: ndarray::concatenate(Axis(axis), &views).ok().with_context(misfit)?, dtype: first.dtype })
}

/// `Tile`.
pub fn tile(array: &Array, repeats: &[usize], budget: &Budget) -> Result<Array> {
    ensure!(repeats.len() == array.rank(), "it has {} repeats for {} axes", repeats.len(), array.rank());
    let sizes = || array.shape().iter().zip(repeats);
    let shape: Vec<usize> = sizes().map(|(size, &times)| size.saturating_mul(times)).collect();
    budget.allot(&shape)?;
    // Before each axis stands one that repeats it.
    let spaced = (0..array.rank()).fold(array.values.view(), |view, axis| view.insert_axis(Axis(2 * axis)));
    let repeated = spaced.broadcast(sizes().flat_map(|(&size, &times)| [times, size]).collect::<Vec<_>>());
    array.holding(repeated.context("it repeats too often")?).reshaped(&shape)
}
