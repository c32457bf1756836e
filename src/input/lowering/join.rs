//! The operators that lay values side by side in a pixel, or take them apart again.

use super::arrange::{Axes, arranged, streamed_as, with_channels};
use super::view::frame_of;
use super::{Format, Movement, Streamed};
use crate::model::network::{Rearrange, Shape};
use anyhow::{Context, Result, ensure};

/// The parts one after another along `axis`. That axis and all that the stream runs through faster are the channels.
pub fn concat<F: Format>(format: &mut F, parts: Vec<F::Tensor>, axis: usize) -> Result<F::Tensor> {
    let mut output = Axes::present::<F>(parts.first().context("it has no input")?);
    let rank = output.shape.len();
    if axis == F::channel_axis(rank) {
        output.channels = axis;
    }
    let order = output.order();
    let pixel_axes = order.iter().take_while(|&&other| other != axis).count();
    let frame_for = |shape: &[usize]| {
        let mut sizes: Vec<usize> = order.iter().map(|&axis| shape[axis]).collect();
        let channels = sizes.drain(pixel_axes..).product();
        sizes.push(channels);
        frame_of(&sizes, pixel_axes)
    };
    output.shape[axis] = 0;
    let mut streams = Vec::new();
    for part in parts {
        let shape = part.shape();
        let fits = shape.len() == rank && (0..rank).all(|other| other == axis || shape[other] == output.shape[other]);
        ensure!(fits, "its input {} has the shape {shape:?}, which does not fit the others", streams.len());
        output.shape[axis] += shape[axis];
        let frame = frame_for(shape);
        streams.push(streamed_as(format, part, &order, frame)?);
    }
    format.moved(Movement::Concat, streams, frame_for(&output.shape), output.view())
}

/// How a square of pixels lies in the channels of one pixel.
#[derive(Clone, Copy)]
pub struct Squares {
    /// The pixels along a side.
    pub size: usize,
    /// Whether a channel's square stays together, as in ONNX's mode CRD. Otherwise a pixel's channels do.
    pub by_channel: bool,
}

impl Squares {
    /// The channels of `runs` runs of `length`: one from each run in turn if the squares lie by channel.
    fn channels(self, runs: usize, length: usize) -> Vec<usize> {
        (0..runs * length).map(|at| if self.by_channel { at % runs * length + at / runs } else { at }).collect()
    }
}

pub fn depth_to_space<F: Format>(format: &mut F, tensor: F::Tensor, squares: Squares) -> Result<F::Tensor> {
    let tensor = picture(format, tensor)?;
    let Shape { height, width, channels } = tensor.frame();
    let size = squares.size;
    let square = size.saturating_mul(size);
    ensure!(channels.is_multiple_of(square), "its {channels} channels do not divide into squares of {size}x{size}");
    let view = tensor.view().clone();
    let by_pixel = with_channels(format, tensor, squares.channels(channels / square, square), view)?;
    let output = axes_of::<F>(Shape::new(height * size, width * size, channels / square));
    output.moved(format, Movement::Rearrange(Rearrange::DepthToSpace { size }), by_pixel)
}

pub fn space_to_depth<F: Format>(format: &mut F, tensor: F::Tensor, squares: Squares) -> Result<F::Tensor> {
    let tensor = picture(format, tensor)?;
    let Shape { height, width, channels } = tensor.frame();
    let size = squares.size;
    ensure!(
        height.is_multiple_of(size) && width.is_multiple_of(size),
        "its input does not divide into squares of {size}x{size}"
    );
    let output = axes_of::<F>(Shape::new(height / size, width / size, channels * size * size));
    let by_pixel = output.moved(format, Movement::Rearrange(Rearrange::SpaceToDepth { size }), tensor)?;
    with_channels(format, by_pixel, squares.channels(size * size, channels), output.view())
}

/// A tensor of one frame with a height, a width and channels, in its natural frame.
fn picture<F: Format>(format: &mut F, tensor: F::Tensor) -> Result<F::Tensor> {
    let shape = tensor.shape();
    ensure!(matches!(shape, [1, _, _, _]), "its input has the shape {shape:?}, not 4 axes with a batch of 1");
    arranged(format, tensor, F::channel_axis(4))
}

/// The axes that a format gives such a tensor.
fn axes_of<F: Format>(frame: Shape) -> Axes {
    let mut axes = Axes { shape: vec![1, frame.height, frame.width], channels: F::channel_axis(4) };
    axes.shape.insert(axes.channels, frame.channels);
    axes
}
