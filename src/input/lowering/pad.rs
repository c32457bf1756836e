//! Borders before and after a tensor's axes.

use super::arrange::{Axes, arranged};
use super::pick::picked;
use super::{Format, Movement, Streamed};
use crate::model::network::{Conv, Mirror};
use anyhow::{Result, ensure};

/// What a border holds.
#[derive(Clone, Copy)]
pub enum Border {
    Constant(f64),
    /// The nearest of the tensor's values.
    Edge,
    Mirrored(Mirror),
}

/// The tensor with `pads[axis]` more values before and after each axis. A negative amount crops.
pub fn padded<F: Format>(
    format: &mut F,
    mut tensor: F::Tensor,
    pads: &[[i64; 2]],
    border: Border,
) -> Result<F::Tensor> {
    let rank = tensor.shape().len();
    ensure!(pads.len() == rank, "it has {} amounts for {rank} axes", 2 * pads.len());
    let most = Conv::MAX_EXTENT as i64;
    let within_limit = pads.as_flattened().iter().all(|amount| (-most..=most).contains(amount));
    ensure!(within_limit, "its pads are past the limit of {most}");
    for (axis, amounts) in pads.iter().enumerate() {
        let [before, after] = amounts.map(|amount| amount.min(0));
        let kept = -before as usize..(tensor.shape()[axis] as i64 + after).max(0) as usize;
        if [before, after] != [0, 0] {
            tensor = picked(format, tensor, axis, kept.collect())?;
        }
    }
    let borders: Vec<[usize; 2]> = pads.iter().map(|amounts| amounts.map(|amount| amount.max(0) as usize)).collect();
    if let Border::Constant(value) = border {
        return with_constant(format, tensor, &borders, value);
    }
    for (axis, &[before, after]) in borders.iter().enumerate().filter(|(_, amounts)| **amounts != [0, 0]) {
        let size = tensor.shape()[axis];
        let source = |place: i64| match border {
            Border::Mirrored(mirror) => mirror.source(size, place),
            _ => place.clamp(0, size as i64 - 1) as usize,
        };
        tensor = picked(format, tensor, axis, (-(before as i64)..(size + after) as i64).map(source).collect())?;
    }
    Ok(tensor)
}

fn with_constant<F: Format>(
    format: &mut F,
    mut tensor: F::Tensor,
    borders: &[[usize; 2]],
    value: f64,
) -> Result<F::Tensor> {
    let mut output = Axes::present::<F>(&tensor);
    output.shape.iter_mut().zip(borders).for_each(|(size, [before, after])| *size += before + after);
    if borders[output.channels] != [0, 0] {
        tensor = with_more_channels(format, tensor, output.channels, borders[output.channels], value)?;
    }
    let mut pixel_axes = output.order().into_iter().rev().skip(1);
    let [left, right] = pixel_axes.next().map_or([0, 0], |axis| borders[axis]);
    let [top, bottom] = pixel_axes.next().map_or([0, 0], |axis| borders[axis]);
    let stays = |axis: usize| borders[axis] == [0, 0] && (output.shape[axis] == 1 || [top, bottom] == [0, 0]);
    ensure!(pixel_axes.all(stays), "it pads {:?}, and only rows, columns and channels can be padded", tensor.shape());
    let amounts = [top, left, bottom, right];
    if amounts == [0; 4] {
        return Ok(tensor);
    }
    let tensor = arranged(format, tensor, output.channels)?;
    output.moved(format, Movement::Pad { amounts, value }, tensor)
}

/// A new channel is a copy whose values are all taken to `value`. Copies of neighbours can share a word.
fn with_more_channels<F: Format>(
    format: &mut F,
    tensor: F::Tensor,
    axis: usize,
    [before, after]: [usize; 2],
    value: f64,
) -> Result<F::Tensor> {
    let kept = before..before + tensor.shape()[axis];
    let source = |channel: usize| (channel as i64 - before as i64).rem_euclid(kept.len() as i64) as usize;
    let sources = (0..kept.end + after).map(source).collect();
    let widened = picked(format, tensor, axis, sources)?;
    let widened = arranged(format, widened, axis)?;
    format.filled(widened, kept, value)
}
