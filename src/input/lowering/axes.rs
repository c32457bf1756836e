//! What the operators that move values do to a tensor's axes. Constants, shapes and frames all follow these rules.

use anyhow::{Context, Result, ensure};
use ndarray::{Array1, Axis, Slice};

/// The most axes in a tensor.
pub const MAX_AXES: usize = 16;

/// The size of each axis, where it is known.
pub type Sizes = Vec<Option<usize>>;

/// An axis that may count from the end.
pub fn axis_in(axis: i64, rank: usize) -> Result<usize> {
    index_in(axis, rank).ok().with_context(|| format!("axis = {axis}, and there are {rank} axes"))
}

/// An index that may count from the end.
pub fn index_in(index: i64, size: usize) -> Result<usize> {
    let from_start = usize::try_from(if index < 0 { index + size as i64 } else { index }).ok();
    from_start.filter(|&index| index < size).with_context(|| format!("there is no index {index} among {size}"))
}

pub fn axes_in(axes: &[i64], rank: usize) -> Result<Vec<usize>> {
    ensure!(axes.len() <= rank, "it names {} axes, and there are {rank}", axes.len());
    let named: Vec<usize> = axes.iter().map(|&axis| axis_in(axis, rank)).collect::<Result<_>>()?;
    ensure!((0..named.len()).all(|at| !named[..at].contains(&named[at])), "axes = {axes:?} names one axis twice");
    Ok(named)
}

/// `axes` as an order of all axes.
pub fn order_in(axes: &[i64], rank: usize) -> Result<Vec<usize>> {
    let order = axes_in(axes, rank).ok().filter(|order| order.len() == rank);
    order.with_context(|| format!("{axes:?} is not a permutation of {rank} axes"))
}

/// The order that moves the axis `from` to the place `to`.
pub fn moving(from: usize, to: usize, rank: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..rank).filter(|&axis| axis != from).collect();
    order.insert(to, from);
    order
}

/// The shape that two shapes broadcast to, if they do.
pub fn joint_shape(a: &[usize], b: &[usize]) -> Vec<usize> {
    let size = |shape: &[usize], from_end: usize| shape.iter().rev().nth(from_end).copied().unwrap_or(1);
    let joint = |from_end: usize| if size(a, from_end) == 1 { size(b, from_end) } else { size(a, from_end) };
    (0..a.len().max(b.len())).rev().map(joint).collect()
}

/// A way to give the same values, in the same order, another shape.
pub enum Reshaping {
    /// To these sizes, of which 0 keeps the input's and -1 takes what is left.
    To(Vec<i64>),
    /// To two axes, of which the second starts at this one.
    Flatten(i64),
    /// Without these axes. If none is named, without all of size 1.
    Squeeze(Vec<i64>),
    /// With size 1 on these axes of the result.
    Unsqueeze(Vec<i64>),
}

impl Reshaping {
    /// The result's sizes, as far as they follow from the input's.
    pub fn sizes(&self, input: &[Option<usize>]) -> Result<Sizes> {
        let rank = input.len();
        let within_limit = |axes: usize| {
            ensure!(axes <= MAX_AXES, "it gives {axes} axes, past the limit of {MAX_AXES}");
            Ok(axes)
        };
        Ok(match self {
            Self::To(stated) => {
                within_limit(stated.len())?;
                with_stated_sizes(input, stated)
            }
            &Self::Flatten(axis) => {
                let places_to_cut = rank + usize::from(axis >= 0);
                let (rows, columns) = input.split_at(axis_in(axis, places_to_cut)?);
                vec![product(rows), product(columns)]
            }
            Self::Squeeze(axes) if axes.is_empty() => {
                product(input).context("the axes of size 1 are not known")?;
                input.iter().copied().filter(|&size| size != Some(1)).collect()
            }
            Self::Squeeze(axes) => {
                let removed = axes_in(axes, rank)?;
                (0..rank).filter(|axis| !removed.contains(axis)).map(|axis| input[axis]).collect()
            }
            Self::Unsqueeze(axes) => {
                let rank = within_limit(rank + axes.len())?;
                let added = axes_in(axes, rank)?;
                let mut kept = input.iter().copied();
                (0..rank).map(|axis| if added.contains(&axis) { Some(1) } else { kept.next().flatten() }).collect()
            }
        })
    }

    /// The result's shape, unless it does not hold the input's values.
    pub fn shape(&self, input: &[usize]) -> Result<Vec<usize>> {
        let input_sizes: Sizes = input.iter().copied().map(Some).collect();
        let sizes = self.sizes(&input_sizes)?;
        let fills = product(&sizes).is_some() && product(&sizes) == product(&input_sizes);
        ensure!(fills, "it gives a shape that does not hold the values of {input:?}");
        Ok(sizes.into_iter().flatten().collect())
    }
}

fn product(sizes: &[Option<usize>]) -> Option<usize> {
    sizes.iter().try_fold(1usize, |count, &size| count.checked_mul(size?))
}

fn with_stated_sizes(input: &[Option<usize>], stated: &[i64]) -> Sizes {
    let size = |(axis, &size): (usize, &i64)| if size == 0 { *input.get(axis)? } else { size.try_into().ok() };
    let mut sizes: Sizes = stated.iter().enumerate().map(size).collect();
    if let Some(free) = stated.iter().position(|&size| size == -1) {
        sizes[free] = Some(1);
        sizes[free] = product(input).zip(product(&sizes)).and_then(|(all, others)| all.checked_div(others));
    }
    sizes
}

/// What a slice takes of one axis, as Python's `start:end:step` does.
#[derive(Clone, Copy)]
pub struct Cut {
    pub axis: usize,
    pub start: i64,
    pub end: i64,
    /// Never 0.
    pub step: i64,
}

impl Cut {
    /// The same within an axis of this size.
    pub fn within(self, size: usize) -> Slice {
        let size = size as i64;
        let [start, end] = [self.start, self.end].map(|index| if index < 0 { index + size } else { index });
        let step = self.step.clamp(-size - 1, size + 1);
        // A falling slice of ndarray starts at the upper end of its range.
        let range = match step > 0 {
            true => start.clamp(0, size)..end.clamp(0, size),
            false => end.clamp(-1, size - 1) + 1..start.max(0).min(size - 1) + 1,
        };
        Slice::new(range.start as isize, Some(range.end.max(range.start) as isize), step as isize)
    }

    /// How many indices it takes from an axis of this size.
    pub fn count(self, size: usize) -> usize {
        let Slice { start, end, step } = self.within(size);
        end.unwrap_or(start).abs_diff(start).div_ceil(step.unsigned_abs())
    }

    /// The indices that it takes from an axis of this size.
    pub fn indices(self, size: usize) -> Vec<usize> {
        Array1::from_iter(0..size).slice_axis(Axis(0), self.within(size)).to_vec()
    }
}
