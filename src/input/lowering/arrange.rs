//! Brings a tensor's stream into the order and the frames that an operator needs.

use super::axes::moving;
use super::view::{Transposition, View, frame_of};
use super::{Format, Movement, Streamed};
use crate::model::network::{Rearrange, Shape};
use anyhow::{Context, Result, ensure};

/// A tensor's shape, and the axis that has its frame's channels.
pub struct Axes {
    pub shape: Vec<usize>,
    pub channels: usize,
}

impl Axes {
    /// Those of a tensor as its stream has them, or else as its format has them.
    pub fn present<F: Format>(tensor: &F::Tensor) -> Self {
        let view = tensor.view();
        let usual = F::channel_axis(view.rank());
        let in_order = || [usual, view.rank() - 1].into_iter().find(|&axis| view.has_last(axis));
        Self {
            shape: view.shape.clone(),
            channels: view.channel_axis(tensor.frame()).or_else(in_order).unwrap_or(usual),
        }
    }

    /// The frame, unless it is past a limit.
    pub fn frame(&self) -> Result<Shape> {
        let frame = frame_of(&self.shape, self.channels);
        frame.validate()?;
        Ok(frame)
    }

    pub fn view(&self) -> View {
        View::natural(self.shape.clone(), self.channels)
    }

    /// All axes in the stream's order, slowest first.
    pub fn order(&self) -> Vec<usize> {
        moving(self.channels, self.shape.len() - 1, self.shape.len())
    }

    /// The axes of the frame's rows and columns. A tensor of three axes has no rows.
    pub fn of_pixels(&self) -> Result<[Option<usize>; 2]> {
        ensure!(self.shape[0] == 1, "it works across the batch: keep the first axis for the frames");
        let others: Vec<usize> = (1..self.shape.len()).filter(|&axis| axis != self.channels).collect();
        ensure!(others.len() <= 2, "its input has {} axes, past the limit of 4: reshape it", self.shape.len());
        Ok([others.len().checked_sub(2), others.len().checked_sub(1)].map(|at| at.map(|at| others[at])))
    }

    /// The same axes with this height and width.
    pub fn resized(&self, sizes: [usize; 2]) -> Result<Self> {
        let mut shape = self.shape.clone();
        for (axis, size) in self.of_pixels()?.into_iter().zip(sizes) {
            axis.into_iter().for_each(|axis| shape[axis] = size);
        }
        Ok(Self { shape, channels: self.channels })
    }

    /// The tensor with these axes that a movement makes of `input`.
    pub fn moved<F: Format>(&self, format: &mut F, movement: Movement, input: F::Tensor) -> Result<F::Tensor> {
        let frame = self.frame()?;
        format.moved(movement, vec![input], frame, self.view())
    }
}

/// The tensor in another shape that holds as many values. That costs no hardware.
pub fn reshaped<T: Streamed>(tensor: T, shape: Vec<usize>) -> T {
    let view = tensor.view().reshaped(shape);
    tensor.with_view(view)
}

/// The tensor with its axes in this order. That costs hardware only behind an uneven reshape.
pub fn transposed<F: Format>(format: &mut F, mut tensor: F::Tensor, order: &[usize]) -> Result<F::Tensor> {
    loop {
        if let Some(view) = tensor.view().transposed(order) {
            return Ok(tensor.with_view(view));
        }
        tensor = nearer_to_order(format, tensor)?;
    }
}

/// The same tensor, with its stream cut into frames of another shape.
pub fn reframed<F: Format>(format: &mut F, tensor: F::Tensor, frame: Shape) -> Result<F::Tensor> {
    if tensor.frame() == frame {
        return Ok(tensor);
    }
    let view = tensor.view().clone();
    format.moved(Movement::Reshape, vec![tensor], frame, view)
}

/// The same tensor in frames of the shape `frame`, which run through its axes in `order`, slowest first.
pub fn streamed_as<F: Format>(format: &mut F, tensor: F::Tensor, order: &[usize], frame: Shape) -> Result<F::Tensor> {
    frame.validate()?;
    let view = View::streamed_as(tensor.shape().into(), order);
    let mut ordered = transposed(format, tensor, order)?;
    loop {
        if let Some(sources) = ordered.view().channel_order(frame.channels) {
            let framed = reframed(format, ordered, frame)?;
            return with_channels(format, framed, sources, view);
        }
        ordered = nearer_to_order(format, ordered)?;
    }
}

/// The same tensor in the natural frame for channels on this axis.
pub fn arranged<F: Format>(format: &mut F, tensor: F::Tensor, channel_axis: usize) -> Result<F::Tensor> {
    let axes = Axes { shape: tensor.shape().into(), channels: channel_axis };
    streamed_as(format, tensor, &axes.order(), axes.frame()?)
}

/// Two tensors of one shape, in the same order and the same frames.
pub(super) fn aligned<F: Format>(format: &mut F, [first, second]: [F::Tensor; 2]) -> Result<[F::Tensor; 2]> {
    if first.view() == second.view() {
        let second = reframed(format, second, first.frame())?;
        return Ok([first, second]);
    }
    let channel_axis = first.view().channel_axis(first.frame()).unwrap_or(Axes::present::<F>(&second).channels);
    Ok([arranged(format, first, channel_axis)?, arranged(format, second, channel_axis)?])
}

/// The tensor whose frames have channel `sources[k]` as their channel k, seen as `view`.
pub(super) fn with_channels<F: Format>(
    format: &mut F,
    tensor: F::Tensor,
    sources: Vec<usize>,
    view: View,
) -> Result<F::Tensor> {
    if sources.iter().copied().eq(0..tensor.frame().channels) {
        return Ok(tensor.with_view(view));
    }
    let frame = Shape { channels: sources.len(), ..tensor.frame() };
    format.moved(Movement::Rearrange(Rearrange::Channels(sources)), vec![tensor], frame, view)
}

/// The same tensor in a stream that is one transposition nearer to the model's order.
fn nearer_to_order<F: Format>(format: &mut F, tensor: F::Tensor) -> Result<F::Tensor> {
    let next = tensor.view().next_transposition();
    let Transposition { frame, axes, view } = next.context("its input cannot be reordered: reshape it")?;
    let [height, width, channels] = axes.map(|axis| frame.axes()[axis]);
    let cut = reframed(format, tensor, frame)?;
    let movement = Movement::Rearrange(Rearrange::Transpose { axes });
    format.moved(movement, vec![cut], Shape::new(height, width, channels), view)
}
