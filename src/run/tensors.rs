//! Between the tensors that users hold and frames in stream order.
//!
//! A layer's tensors hold codes in PyTorch's order. A network's hold what its model's runtime takes and gives.

mod destination;
mod inputs;
mod labels;
mod levels;
mod outputs;
mod pictures;
mod sheet;

pub(crate) use destination::Destination;
pub use inputs::Input;
pub(crate) use inputs::Inputs;
pub(crate) use labels::{Classifier, Labels};
pub use levels::{PictureOptions, PixelRange};
pub(crate) use outputs::Outputs;

use crate::layers::Layer;
use crate::model::network::{Boundary, Layout, Network, Softmax, Terminal};
use crate::model::{NetworkSpec, OperandType, Range, Spec, Storage, StreamFormat};
use anyhow::{Result, bail};

/// What a design's tensors hold.
#[derive(Clone)]
pub(crate) struct Signature {
    content: Content,
    inputs: Vec<End>,
    outputs: Vec<End>,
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

/// An input or an output of a design.
#[derive(Clone)]
struct End {
    /// What the model calls it.
    name: String,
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

/// How a tensor holds its frames. Each output is held as the first input is.
#[derive(Clone, Copy)]
struct Batching {
    frames: usize,
    /// Whether it has an axis of frames.
    is_stacked: bool,
    /// The leading axes of size 1 that a layer's tensors do without.
    left_out: usize,
}

impl End {
    fn of_stream(name: &str, format: &StreamFormat, content: Content, model: Option<&Boundary>) -> Self {
        Self {
            name: name.into(),
            shape: format.shape.clone(),
            ty: format.ty,
            codes: format.ty.range(),
            storage: Storage::of_stream(format),
            layout: content.layout(&format.shape),
            model: model.cloned(),
        }
    }

    fn of_network(network: &Network, Terminal { node, boundary }: &Terminal, content: Content) -> Self {
        let fact = network.graph.fact(*node);
        Self {
            name: boundary.softmax.as_ref().map_or(&boundary.tensor, |softmax| &softmax.tensor).clone(),
            shape: fact.shape.axes().into(),
            ty: fact.ty,
            codes: fact.range(),
            storage: Storage::new(fact.shape.values(), fact.ty),
            layout: match content {
                Content::ModelValues => boundary.layout.clone(),
                layer => layer.layout(&fact.shape.axes()),
            },
            model: Some(boundary.clone()),
        }
    }

    fn softmax(&self) -> Option<&Softmax> {
        self.model.as_ref()?.softmax.as_ref()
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
    pub fn of_layer(layer: &Layer) -> Result<Self> {
        let content = match &layer.spec {
            Spec::Conv(spec) => Content::Codes { channels_first: !spec.channels_last },
            Spec::Snn(_) => Content::Spikes,
            Spec::Network(spec) => {
                let mut signature = Self::of_network(spec);
                for (output, stream) in signature.outputs.iter_mut().zip(&layer.outputs) {
                    output.storage = Storage::of_stream(stream);
                }
                return Ok(signature);
            }
            Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => bail!("a block takes no tensors"),
        };
        let boundaries = if let Spec::Conv(spec) = &layer.spec { spec.boundaries.as_deref() } else { None };
        Ok(Self {
            content,
            inputs: vec![End::of_stream("input", &layer.inputs[0], content, boundaries.map(|ends| &ends.input))],
            outputs: vec![End::of_stream("output", &layer.outputs[0], content, boundaries.map(|ends| &ends.output))],
            picture_input: boundaries.map(|ends| ends.model_input.as_ref().unwrap_or(&ends.input).clone()),
        })
    }

    pub fn of_network(NetworkSpec { network, single_layer, .. }: &NetworkSpec) -> Self {
        let content = match single_layer {
            Some(layer) => Content::Codes { channels_first: !layer.channels_last },
            None => Content::ModelValues,
        };
        let model_input = single_layer.as_ref().and_then(|layer| layer.model_input.as_ref());
        Self {
            content,
            inputs: network.inputs.iter().map(|input| End::of_network(network, input, content)).collect(),
            outputs: network.outputs.iter().map(|output| End::of_network(network, output, content)).collect(),
            picture_input: Some(model_input.unwrap_or(&network.inputs[0].boundary).clone()),
        }
    }

    /// What messages call the design.
    fn noun(&self) -> &'static str {
        if self.content == Content::ModelValues { "network" } else { "layer" }
    }

    /// Refuses a tensor that does not hold whole frames of `input`. The axis of frames may be left out.
    fn batching(&self, input: &End, shape: &[usize]) -> Result<Batching> {
        let stacked = shape.split_first().and_then(|(&frames, frame)| {
            Some(Batching { frames, is_stacked: true, left_out: self.axes_left_out(input, frame)? })
        });
        let single = || Some(Batching { frames: 1, is_stacked: false, left_out: self.axes_left_out(input, shape)? });
        match stacked.or_else(single) {
            Some(batching) if batching.frames > 0 => Ok(batching),
            _ => {
                let sizes: String = input.layout.shape.iter().map(|size| format!(", {size}")).collect();
                bail!("the shape is {shape:?}, and the {} takes [N{sizes}] with N at least 1", self.noun())
            }
        }
    }

    /// The axes that a frame of this shape does without, if it is a frame of `input`.
    fn axes_left_out(&self, input: &End, frame: &[usize]) -> Option<usize> {
        if self.content == Content::ModelValues {
            return (without_ones(frame) == without_ones(&input.layout.shape)).then_some(0);
        }
        // A 1-D layer has no rows, and a dense one no columns either.
        let is_spare = |&axis: &usize| input.shape[axis] == 1 && self.outputs[0].shape[axis] == 1;
        let spare_axes = (0..input.shape.len() - 1).take_while(is_spare).count();
        (0..=spare_axes).find(|&axes| self.content.layout(&input.shape[axes..]).shape == frame)
    }

    /// The shape of the tensor that holds every frame of `output`.
    fn tensor_shape(&self, output: &End, batching: Batching) -> Vec<usize> {
        let frame = match self.content {
            Content::ModelValues => output.softmax().map_or(&output.layout.shape, |softmax| &softmax.shape).clone(),
            layer => layer.layout(&output.shape[batching.left_out..]).shape,
        };
        batching.is_stacked.then_some(batching.frames).into_iter().chain(frame).collect()
    }
}

/// The names of these ends, as a message lists them.
fn names(ends: &[End]) -> String {
    ends.iter().map(|end| format!("{:?}", end.name)).collect::<Vec<_>>().join(", ")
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
