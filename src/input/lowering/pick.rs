//! The operators that pick and repeat values along an axis.

use super::arrange::{Axes, aligned, arranged, reshaped, streamed_as, with_channels};
use super::axes::{Cut, index_in, joint_shape};
use super::{Format, Movement, Streamed};
use crate::model::network::{Conv, Rearrange, Shape};
use anyhow::{Result, ensure};

/// The tensor whose index k on `axis` is the input's `indices[k]`.
pub fn picked<F: Format>(format: &mut F, tensor: F::Tensor, axis: usize, indices: Vec<usize>) -> Result<F::Tensor> {
    ensure!(!indices.is_empty(), "it leaves no value");
    if indices.iter().copied().eq(0..tensor.shape()[axis]) {
        return Ok(tensor);
    }
    let mut output = Axes::present::<F>(&tensor);
    output.shape[axis] = indices.len();
    output.frame()?;
    if axis != output.channels {
        return picked_pixels(format, tensor, axis, &indices, &output);
    }
    let tensor = arranged(format, tensor, axis)?;
    with_channels(format, tensor, indices, output.view())
}

/// Picks along an axis of the pixels: as columns if it is the last of them, and else as rows.
fn picked_pixels<F: Format>(
    format: &mut F,
    tensor: F::Tensor,
    axis: usize,
    indices: &[usize],
    output: &Axes,
) -> Result<F::Tensor> {
    let shape = tensor.shape();
    let size = shape[axis];
    let channels = shape[output.channels];
    let pixels = tensor.frame().values() / channels;
    let faster_axes = (axis + 1..shape.len()).filter(|&other| other != output.channels);
    let row_width = faster_axes.map(|other| shape[other]).reduce(|width, size| width * size);
    // A row of the stream may hold several runs of the axis, as where a size of 1 is repeated.
    let keeps_rows = tensor.frame().channels == channels && tensor.frame().width.is_multiple_of(size);
    let width = row_width.unwrap_or(if keeps_rows { tensor.frame().width } else { size });
    let frame = Shape::new(pixels / width, width, channels);

    let mut rows: Vec<usize> = (0..frame.height).collect();
    let mut columns: Vec<usize> = (0..frame.width).collect();
    let along = if row_width.is_some() { &mut rows } else { &mut columns };
    *along = along.chunks(size).flat_map(|run| indices.iter().map(move |&index| run[index])).collect();
    let picked_frame = Shape::new(rows.len(), columns.len(), channels);
    let tensor = streamed_as(format, tensor, &output.order(), frame)?;
    format.moved(Movement::Rearrange(Rearrange::Resize { rows, columns }), vec![tensor], picked_frame, output.view())
}

pub fn sliced<F: Format>(format: &mut F, tensor: F::Tensor, cuts: &[Cut]) -> Result<F::Tensor> {
    cuts.iter().try_fold(tensor, |tensor, cut| {
        let indices = cut.indices(tensor.shape()[cut.axis]);
        picked(format, tensor, cut.axis, indices)
    })
}

/// The stretches of these lengths, one after another along `axis`.
pub fn split<F: Format>(format: &mut F, tensor: &F::Tensor, axis: usize, lengths: &[usize]) -> Result<Vec<F::Tensor>> {
    let size = tensor.shape()[axis];
    let fills = lengths.iter().try_fold(0, |sum: usize, &length| sum.checked_add(length)) == Some(size);
    ensure!(fills, "its parts have the lengths {lengths:?}, and its input {size}");
    let mut indices = 0..size;
    lengths
        .iter()
        .map(|&length| picked(format, tensor.clone(), axis, indices.by_ref().take(length).collect()))
        .collect()
}

/// The tensor in which the axes `index_shape` of `indices` take the place of `axis`.
pub fn gathered<F: Format>(
    format: &mut F,
    tensor: F::Tensor,
    axis: usize,
    indices: &[i64],
    index_shape: &[usize],
) -> Result<F::Tensor> {
    let input = tensor.shape();
    let shape = [&input[..axis], index_shape, &input[axis + 1..]].concat();
    let indices = indices.iter().map(|&index| index_in(index, input[axis])).collect::<Result<_>>()?;
    Ok(reshaped(picked(format, tensor, axis, indices)?, shape))
}

/// The tensor repeated as a whole, `repeats[axis]` times along each axis.
pub fn tiled<F: Format>(format: &mut F, mut tensor: F::Tensor, repeats: &[usize]) -> Result<F::Tensor> {
    let rank = tensor.shape().len();
    ensure!(repeats.len() == rank, "it has {} repeats for {rank} axes", repeats.len());
    for (axis, &times) in repeats.iter().enumerate().filter(|(_, times)| **times != 1) {
        let size = tensor.shape()[axis];
        let most = Conv::MAX_EXTENT;
        ensure!(size.saturating_mul(times) <= most, "it repeats an axis past the limit of {most} values");
        tensor = picked(format, tensor, axis, (0..size).cycle().take(size * times).collect())?;
    }
    Ok(tensor)
}

/// The tensor repeated along its axes of size 1, and along new ones in front, until it has this shape.
pub fn broadcast<F: Format>(format: &mut F, tensor: F::Tensor, shape: &[usize]) -> Result<F::Tensor> {
    let own = [&vec![1; shape.len().saturating_sub(tensor.shape().len())], tensor.shape()].concat();
    let fits = own.len() == shape.len() && own.iter().zip(shape).all(|(&own, &size)| own == 1 || own == size);
    ensure!(fits, "shape {:?} does not broadcast to {shape:?}", tensor.shape());
    let repeats: Vec<usize> = own.iter().zip(shape).map(|(own, size)| size / own).collect();
    tiled(format, reshaped(tensor, own), &repeats)
}

/// Two tensors in the shape that they broadcast to, in the same order and the same frames.
pub fn broadcast_together<F: Format>(format: &mut F, [first, second]: [F::Tensor; 2]) -> Result<[F::Tensor; 2]> {
    let shape = joint_shape(first.shape(), second.shape());
    let both = [broadcast(format, first, &shape)?, broadcast(format, second, &shape)?];
    aligned(format, both)
}
