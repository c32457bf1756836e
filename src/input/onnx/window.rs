//! The geometry of a convolution or a pool.

use super::file::{Node, known_size};
use crate::model::network::Conv;
use anyhow::{Context, Result, bail, ensure};
use std::ops::Range;

/// A window along one axis.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub size: usize,
    pub stride: usize,
    pub dilation: usize,
    padding: Padding,
}

#[derive(Clone, Copy)]
enum Padding {
    /// Before and after.
    Given([usize; 2]),
    /// As much as keeps the size, with the odd one at the end.
    SameUpper,
    /// The same with the odd one at the start.
    SameLower,
}

impl Window {
    pub const ATTRIBUTES: &[&str] = &["auto_pad", "dilations", "group", "kernel_shape", "pads", "strides"];

    /// The windows of a pool or an `Im2Col`, which states its own kernel.
    pub fn stated(node: &Node) -> Result<Vec<Self>> {
        let name = if node.is("Im2Col") { "kernel_size" } else { "kernel_shape" };
        let kernel = node.ints(name)?.with_context(|| format!("{node} lacks its {name}"))?;
        Self::read(node, &kernel.iter().map(|&size| known_size(size).unwrap_or(0)).collect::<Vec<_>>())
    }

    /// A node's window along each axis of its kernel.
    pub fn read(node: &Node, kernel: &[usize]) -> Result<Vec<Self>> {
        let axes = kernel.len();
        let most = Conv::MAX_EXTENT;
        ensure!(kernel.iter().all(|size| (1..=most).contains(size)), "the kernel is {kernel:?}: each is 1 to {most}");
        if let Some(stated) = node.ints("kernel_shape")? {
            let agrees = stated.iter().copied().eq(kernel.iter().map(|&size| size as i64));
            ensure!(agrees, "kernel_shape = {stated:?}, and the weights' kernel is {kernel:?}");
        }
        let strides = extents(node, if node.is("Im2Col") { "stride" } else { "strides" }, axes, 1)?;
        let dilations = extents(node, "dilations", axes, 1)?;
        let pads = extents(node, if node.is("Im2Col") { "pad_amount" } else { "pads" }, 2 * axes, 0)?;
        let automatic = automatic_padding(node, &pads)?;
        let window = |axis: usize| Self {
            size: kernel[axis],
            stride: strides[axis],
            dilation: dilations[axis],
            padding: automatic.unwrap_or(Padding::Given([pads[axis], pads[axes + axis]])),
        };
        Ok((0..axes).map(window).collect())
    }

    /// For each axis of a `ConvTranspose`: the outputs that it keeps, counted from the first that an input reaches.
    pub fn transposed(node: &Node, kernel: &[usize], inputs: &[usize]) -> Result<Vec<Range<usize>>> {
        let axes = kernel.len();
        ensure!(inputs.len() == axes, "its input has {} axes, and its weights {}", inputs.len() + 2, axes + 2);
        let extra = extents(node, "output_padding", axes, 0)?;
        let stated = node.ints("output_shape")?.map(|_| extents(node, "output_shape", axes, 1)).transpose()?;
        let kept = |(axis, window): (usize, Self)| {
            let all = (inputs[axis] - 1) * window.stride + window.reach() + extra[axis];
            let outputs = match (&stated, window.padding) {
                (None, Padding::Given([before, after])) => return before..all.saturating_sub(after),
                (None, _) => all.min(inputs[axis] * window.stride),
                (Some(stated), _) => stated[axis],
            };
            let cut = all.saturating_sub(outputs);
            let before = if matches!(window.padding, Padding::SameUpper) { cut / 2 } else { cut.div_ceil(2) };
            before..before + outputs
        };
        Ok(Self::read(node, kernel)?.into_iter().enumerate().map(kept).collect())
    }

    /// Windows of one or two axes as those of a frame's rows and columns. One axis is the columns.
    pub fn of_frame(windows: &[Self]) -> Result<[Self; 2]> {
        let one_row = Self { size: 1, stride: 1, dilation: 1, padding: Padding::Given([0, 0]) };
        match *windows {
            [] => Ok([one_row; 2]),
            [across] => Ok([one_row, across]),
            [down, across] => Ok([down, across]),
            _ => bail!("its window has {} axes, and only 1-D and 2-D windows are built", windows.len()),
        }
    }

    /// The inputs from its first tap to its last.
    fn reach(self) -> usize {
        (self.size - 1) * self.dilation + 1
    }

    /// The padding before and after `inputs` values.
    pub fn padding(self, inputs: usize) -> [usize; 2] {
        let in_last_window = inputs.saturating_sub(1) % self.stride + 1;
        let missing = self.reach().saturating_sub(in_last_window);
        match self.padding {
            Padding::Given(padding) => padding,
            Padding::SameUpper => [missing / 2, missing.div_ceil(2)],
            Padding::SameLower => [missing.div_ceil(2), missing / 2],
        }
    }

    /// The outputs for `inputs` values. With `ceil`, a last window counts if it starts before the padding does.
    pub fn outputs(self, inputs: usize, ceil: bool) -> Option<usize> {
        let [before, after] = self.padding(inputs);
        let overhang = if ceil { self.stride - 1 } else { 0 };
        let last = (before + inputs + after + overhang).checked_sub(self.reach())? / self.stride;
        let starts_in_padding = ceil && last * self.stride >= before + inputs;
        Some(last + usize::from(!starts_in_padding))
    }
}

/// An attribute of `count` sizes, which are all `least` by default.
fn extents(node: &Node, name: &str, count: usize, least: usize) -> Result<Vec<usize>> {
    let Some(values) = node.ints(name)? else { return Ok(vec![least; count]) };
    let most = Conv::MAX_EXTENT;
    let all_fit = values.iter().all(|value| (least as i64..=most as i64).contains(value));
    ensure!(values.len() == count && all_fit, "{name} = {values:?}: it takes {count} numbers from {least} to {most}");
    Ok(values.iter().map(|&value| value as usize).collect())
}

/// The padding that `auto_pad` asks for in the place of `pads`.
fn automatic_padding(node: &Node, pads: &[usize]) -> Result<Option<Padding>> {
    let auto_pad = node.text("auto_pad", "NOTSET")?;
    let padding = match auto_pad.as_str() {
        "NOTSET" | "" => return Ok(None),
        "VALID" => Padding::Given([0, 0]),
        "SAME_UPPER" => Padding::SameUpper,
        "SAME_LOWER" => Padding::SameLower,
        _ => bail!("auto_pad = {auto_pad:?}: it is NOTSET, VALID, SAME_UPPER or SAME_LOWER"),
    };
    let has_pads = pads.iter().any(|&pad| pad != 0);
    ensure!(!has_pads, "auto_pad = {auto_pad:?} and pads = {pads:?}: ONNX allows only one of them");
    Ok(Some(padding))
}
