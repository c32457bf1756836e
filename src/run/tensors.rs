//! Between the files that users hold and frames in stream order.
//!
//! A layer's files hold codes in PyTorch's order. A network's hold what its model's runtime takes and gives.

mod destination;
mod inputs;
mod labels;
mod levels;
mod order;
mod pictures;
mod sheet;

pub(crate) use destination::Destination;
pub(crate) use inputs::Inputs;
pub(crate) use labels::Labels;
pub(crate) use levels::{PictureOptions, PixelRange};

use super::frames::Frames;
use crate::layers::Layer;
use crate::model::network::{Boundaries, Boundary, Fact, Layout, Network};
use crate::model::{OperandType, Range, Spec, Storage, StreamFormat};
use anyhow::{Result, bail};

/// What a design's tensor files hold.
pub(crate) struct Signature {
    content: Content,
    input: End,
    output: End,
    /// The model's input that a picture's values are given to. For a later layer, its own quantiser stands in.
    picture_input: Option<Boundary>,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    /// A conv layer's codes.
    Codes { channels_first: bool },
    /// A spiking layer's spikes.
    Spikes,
    /// A network's values in its model's own types.
    ModelValues,
}

/// The input or the output of a design.
struct End {
    /// A frame's shape in the stream.
    shape: Vec<usize>,
    ty: OperandType,
    codes: Range,
    storage: Storage,
    /// The order of a frame's values in a file.
    layout: Layout,
    /// What the codes stand for, if the design came from a model.
    model: Option<Boundary>,
}

/// The frames in an input tensor, and the shape of the tensor that they give.
struct Batching {
    frames: usize,
    output_shape: Vec<usize>,
}

impl End {
    fn of_stream(format: &StreamFormat, content: Content, model: Option<&Boundary>) -> Self {
        Self {
            shape: format.shape.clone(),
            ty: format.ty,
            codes: format.ty.range(),
            storage: Storage::of_stream(format),
            layout: content.layout(&format.shape),
            model: model.cloned(),
        }
    }

    fn of_network(fact: &Fact, boundary: &Boundary) -> Self {
        Self {
            shape: fact.shape.axes().into(),
            ty: fact.ty,
            codes: fact.range(),
            storage: Storage::new(fact.shape.values(), fact.ty),
            layout: boundary.layout.clone(),
            model: Some(boundary.clone()),
        }
    }

    fn values(&self) -> usize {
        self.shape.iter().product()
    }

    fn channels(&self) -> usize {
        self.shape.last().copied().unwrap_or(1)
    }
}

impl Content {
    /// The order in a layer's files of a frame that has this shape in the stream.
    fn layout(self, stream_shape: &[usize]) -> Layout {
        let mut shape = stream_shape.to_vec();
        match self {
            Self::Codes { channels_first: true } => {
                shape.rotate_right(1);
                Layout::channels_first(shape)
            }
            Self::Codes { channels_first: false } | Self::Spikes | Self::ModelValues => Layout::channels_last(shape),
        }
    }
}

impl Signature {
    /// `boundaries` are those of a single layer that came from a model.
    pub fn of_layer(layer: &Layer, boundaries: Option<&Boundaries>) -> Result<Self> {
        let content = match &layer.spec {
            Spec::Conv(spec) => Content::Codes { channels_first: !spec.channels_last },
            Spec::Snn(_) => Content::Spikes,
            Spec::Network(spec) => {
                let mut signature = Self::of_network(&spec.network);
                signature.output.storage = Storage::of_stream(&layer.outputs[0]);
                return Ok(signature);
            }
            Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => bail!("a block takes no tensors"),
        };
        Ok(Self {
            content,
            input: End::of_stream(&layer.inputs[0], content, boundaries.map(|ends| &ends.input)),
            output: End::of_stream(&layer.outputs[0], content, boundaries.map(|ends| &ends.output)),
            picture_input: boundaries.map(|ends| ends.model_input.as_ref().unwrap_or(&ends.input).clone()),
        })
    }

    pub fn of_network(network: &Network) -> Self {
        Self {
            content: Content::ModelValues,
            input: End::of_network(network.input_fact(0), &network.inputs[0].boundary),
            output: End::of_network(network.output_fact(0), &network.outputs[0].boundary),
            picture_input: Some(network.inputs[0].boundary.clone()),
        }
    }

    /// Room for the output of this many frames.
    pub fn outputs(&self, frames: usize) -> Result<Frames> {
        Frames::zeros(self.output.storage, frames)
    }

    /// What messages call the design.
    fn noun(&self) -> &'static str {
        if self.content == Content::ModelValues { "network" } else { "layer" }
    }

    /// Refuses a tensor that does not hold whole frames. The axis of frames may be left out.
    fn batching(&self, shape: &[usize]) -> Result<Batching> {
        let stacked = shape.split_first().and_then(|(&frames, frame)| {
            Some(Batching { frames, output_shape: [vec![frames], self.output_shape(frame)?].concat() })
        });
        let single = || Some(Batching { frames: 1, output_shape: self.output_shape(shape)? });
        match stacked.or_else(single) {
            Some(batching) if batching.frames > 0 => Ok(batching),
            _ => {
                let sizes: String = self.input.layout.shape.iter().map(|size| format!(", {size}")).collect();
                bail!("the shape is {shape:?}, and the {} takes [N{sizes}] with N at least 1", self.noun())
            }
        }
    }

    /// The shape in a file of the output for one input frame of this shape, if that is a frame.
    fn output_shape(&self, frame: &[usize]) -> Option<Vec<usize>> {
        let Self { content, input, output, .. } = self;
        if *content == Content::ModelValues {
            let is_frame = without_ones(frame) == without_ones(&input.layout.shape);
            return is_frame.then(|| output.layout.shape.clone());
        }
        // A 1-D layer has no rows, and a dense one no columns either: its files may leave those axes out.
        let is_spare = |&axis: &usize| input.shape[axis] == 1 && output.shape[axis] == 1;
        let spare_axes = (0..input.shape.len() - 1).take_while(is_spare).count();
        let left_out = (0..=spare_axes).find(|&axes| content.layout(&input.shape[axes..]).shape == frame)?;
        Some(content.layout(&output.shape[left_out..]).shape)
    }
}

/// A shape without its axes of size 1, which do not change the order of its values.
fn without_ones(shape: &[usize]) -> Vec<usize> {
    shape.iter().copied().filter(|&size| size != 1).collect()
}

/// One number, or a list with one for each channel, in the precision that models have.
fn numbers(numbers: &[f64]) -> String {
    let singles: Vec<f32> = numbers.iter().map(|&number| number as f32).collect();
    match singles[..] {
        [only] => only.to_string(),
        _ => format!("{singles:?}"),
    }
}
