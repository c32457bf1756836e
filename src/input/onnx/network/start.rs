//! An input of the model as a start of a network.

use super::builder::Input;
use super::value::{Source, Value};
use super::walk::Walk;
use crate::input::lowering::axes::Sizes;
use crate::input::lowering::{Axes, View};
use crate::input::onnx::activation::is_pointwise;
use crate::input::onnx::array::Array;
use crate::input::onnx::boundary::End;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, Node, known_size};
use crate::input::onnx::function::{Affine, PerChannel};
use crate::input::onnx::meaning::Meaning;
use crate::input::onnx::quantiser::Quantiser;
use crate::model::Range;
use crate::model::network::{NetworkOptions, Shape};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;

/// The remedy for an input that holds no frames.
const AS_PARAMETER: &str = "put frames on the first axis of every input, and export the model with its parameters";

/// A tensor that a network starts with, in the frames that its stream has.
pub struct Start<'a> {
    pub tensor: &'a str,
    pub dtype: Dtype,
    pub frame: Shape,
    pub view: View,
    /// The frames that the model takes at once.
    pub batch: usize,
}

/// What an input's first nodes make of its axes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    /// The channels are on this axis.
    Channels(usize),
    /// Each value is a channel.
    Flat,
}

/// The inputs of the model that `nodes` take or that are among `ends`, in the model's order.
pub fn inputs_of<'a>(graph: &'a Graph, nodes: &[&Node], ends: &[&str]) -> Result<Vec<&'a str>> {
    let taken = nodes.iter().flat_map(|node| graph.frames(node)).chain(ends.iter().copied());
    let mut needed: BTreeSet<&str> = taken.filter(|tensor| graph.producer(tensor).is_none()).collect();
    let inputs = graph.inputs.iter().map(String::as_str).filter(|input| needed.remove(input)).collect();
    match needed.first() {
        Some(tensor) => bail!("nothing in the model gives the tensor {tensor:?}: export the model again"),
        None => Ok(inputs),
    }
}

impl Arrangement {
    /// Follows the input to the first node that says which of its axes has the channels. ONNX has them on the second.
    pub fn of(graph: &Graph, input: &str) -> Self {
        let rank = graph.shape(input).map_or(0, Vec::len);
        let mut input_axes: Vec<usize> = (0..rank).collect();
        let mut is_quantised = false;
        for node in graph.nodes_after(input) {
            let channel_axis = match node.op.as_str() {
                "Transpose" => {
                    let Ok(order) = node.order(rank) else { break };
                    input_axes = order.into_iter().map(|axis| input_axes[axis]).collect();
                    continue;
                }
                _ if is_pointwise(node) || matches!(node.op.as_str(), "Pad" | "Slice" | "Resize" | "Concat") => {
                    is_quantised |= node.quantises();
                    continue;
                }
                // Each value may then have preprocessing of its own.
                "Flatten" if !is_quantised => return Self::Flat,
                op if op.contains("MatMul") => rank.saturating_sub(1),
                _ => node.channel_axis(rank),
            };
            return Self::Channels(input_axes.get(channel_axis).copied().filter(|&axis| axis > 0).unwrap_or(1));
        }
        Self::Channels(1)
    }
}

/// The shape of an input with another height and width.
pub fn resized(graph: &Graph, input: &str, [height, width]: [usize; 2]) -> Result<Sizes> {
    let channels = match Arrangement::of(graph, input) {
        Arrangement::Channels(axis) => axis,
        Arrangement::Flat => 1,
    };
    let mut shape = graph.shape(input).cloned().unwrap_or_default();
    let pixel_axes: Vec<usize> = (1..shape.len()).filter(|&axis| axis != channels).collect();
    let sizes: &[usize] = match pixel_axes.len() {
        2 => &[height, width],
        1 if height == 1 => &[width],
        1 => bail!("--input-size {height}x{width}: a 1-D model takes one length"),
        _ => bail!("--input-size {height}x{width}: the model's input has no height and width, so leave it out"),
    };
    for (axis, &size) in pixel_axes.into_iter().zip(sizes) {
        let size =
            known_size(size as i64).with_context(|| format!("--input-size: {size} is not a valid size of a frame"))?;
        shape[axis] = Some(size);
    }
    Ok(shape)
}

impl<'a> Start<'a> {
    /// An input of the model, which has the shape `sizes`.
    pub fn of_model(graph: &Graph, tensor: &'a str, sizes: Option<&Sizes>, arrangement: Arrangement) -> Result<Self> {
        let dtype = graph.dtype(tensor).filter(|&dtype| dtype != Dtype::Bool);
        let dtype = dtype.with_context(|| format!("the input {tensor:?} holds no numbers: export it as floats"))?;
        let sizes = sizes.filter(|sizes| sizes.len() >= 2);
        let sizes = sizes.with_context(|| format!("the input {tensor:?} has no batch and channels: {AS_PARAMETER}"))?;
        let shape: Option<Vec<usize>> = sizes.iter().copied().collect();
        let mut shape =
            shape.with_context(|| format!("the model leaves the size of {tensor:?} open: give --input-size"))?;
        let batch = std::mem::replace(&mut shape[0], 1);
        let channels = if let Arrangement::Channels(axis) = arrangement { axis } else { shape.len() - 1 };
        let axes = Axes { shape, channels };
        let natural = axes.frame().with_context(|| format!("the input {tensor:?}"))?;
        let frame = if arrangement == Arrangement::Flat { Shape::new(1, 1, natural.values()) } else { natural };
        Ok(Self { tensor, dtype, frame, view: axes.view(), batch })
    }

    fn end(&self) -> End {
        End { tensor: self.tensor.into(), dtype: self.dtype, layout: self.view.layout(), channels: self.frame.channels }
    }

    /// Adds it to the walk's inputs, as a tensor that holds `meaning` of real numbers, and gives its number.
    fn enter(&self, walk: &mut Walk<'a, '_>, meaning: Meaning) -> Result<usize> {
        let Self { tensor, frame, batch, .. } = *self;
        let number = walk.builder.inputs.len();
        let earlier = std::mem::replace(&mut walk.batch, batch);
        ensure!(
            number == 0 || earlier == batch,
            "the input {tensor:?} has {batch} frames, and another {earlier}: {AS_PARAMETER}"
        );
        walk.builder.inputs.push(Input { end: self.end(), frame, terminal: None });
        let value =
            Value { source: Source::RealInput(number), frame, meaning, view: self.view.clone(), name: tensor.into() };
        walk.tensors.values.insert(tensor, value);
        Ok(number)
    }

    /// The network takes these codes as they are. They stand for `affines`, and the tensor holds `meaning` of them.
    pub fn with_codes(
        &self,
        walk: &mut Walk<'a, '_>,
        codes: Range,
        affines: Option<&[Affine]>,
        meaning: Meaning,
    ) -> Result<()> {
        let number = self.enter(walk, meaning)?;
        let node = walk.builder.push_input(number, codes, self.end().of_codes(affines))?;
        walk.tensors.values.entry(self.tensor).and_modify(|value| value.source = Source::Node(node));
        Ok(())
    }

    /// The network takes the model's own input. `affines` says what integers there stand for.
    pub fn with_input(
        &self,
        walk: &mut Walk<'a, '_>,
        options: &NetworkOptions,
        affines: Option<&[Affine]>,
    ) -> Result<()> {
        let tensor = self.tensor;
        let given_codes = options.input_type.map(|ty| ty.range());
        let mut meaning = Meaning::plain(self.dtype);
        if let Some(own_codes) = self.dtype.range() {
            ensure!(options.input_scale.is_none(), "--input-scale: {tensor:?} holds integers already, so leave it out");
            let codes = given_codes.unwrap_or(own_codes);
            ensure!(
                own_codes.covers(codes),
                "--input-type: {tensor:?} holds only {own_codes}, so give a type within that"
            );
            ensure!(
                codes.bits() <= 32,
                "{tensor:?} has {} bits: give --input-type for the values it holds",
                codes.bits()
            );
            return self.with_codes(walk, codes, affines, meaning);
        }
        ensure!(options.input_scale.is_none() || given_codes.is_some(), "--input-scale needs --input-type");
        let scale = options.input_scale.unwrap_or(1.0);
        ensure!(scale.is_normal(), "--input-scale {scale}: give the real value of one step, as in 1/255");
        let given = given_codes.map(|codes| Quantiser::stepping(scale, codes));
        if let Some(quantiser) = given.or_else(|| Quantiser::annotated(walk.folder.graph.annotation(tensor)?)) {
            let by_channel = &|constant: &Array| constant.uniform().map(PerChannel::from);
            let codes = meaning.quantised(&quantiser, by_channel);
            meaning = codes.and_then(|codes| codes.dequantised(&quantiser, by_channel, self.dtype)).unwrap_or(meaning);
        }
        self.enter(walk, meaning).map(drop)
    }
}
