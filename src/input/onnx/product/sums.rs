//! A layer's node as a `Conv` that sums products, and the real value of those sums.

use super::operator::{Family, Operator};
use super::weights::Weights;
use crate::input::onnx::array::Array;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, Node};
use crate::input::onnx::function::{Affine, Binary, Function, Op, PerChannel};
use crate::input::onnx::meaning::{Addend, Meaning, Sums};
use crate::input::onnx::parameters::Constants;
use crate::input::onnx::quantiser::{Quantiser, codes_in};
use crate::input::onnx::window::Window;
use crate::model::network::Conv;
use crate::model::{OperandType, Tensor};
use anyhow::{Context, Result, bail, ensure};
use std::rc::Rc;

/// The widest operand that the DSP's wider multiplier port takes.
const MAX_OPERAND_BITS: u32 = 27;

/// A node that sums products, with the node before it that only shapes its windows.
pub struct Product<'a> {
    pub node: &'a Node,
    pub operator: Operator,
    /// The tensor of its activations.
    pub input: &'a str,
    /// A `Pad` that becomes the layer's padding, or an `Im2Col` that makes a `MatMul` a convolution.
    pub absorbed: Option<&'a Node>,
    /// What that `Pad` adds before and after the rows, and the columns.
    pads: [[usize; 2]; 2],
}

impl<'a> Product<'a> {
    pub fn read(folder: &Folder<'a>, node: &'a Node) -> Result<Self> {
        let operator = Operator::of(node).with_context(|| {
            format!(
                "{} is not supported: write the layer as a Conv, Gemm or MatMul, or an integer form of one",
                node.op
            )
        })?;
        let plain = Self { node, operator, input: node.input(0)?, absorbed: None, pads: [[0; 2]; 2] };
        let Some(before) = folder.graph.producer(plain.input).filter(|_| operator.integers.is_none()) else {
            return Ok(plain);
        };
        let pads = match (before.op.as_str(), operator.family) {
            ("Pad", Family::Conv) => plain.zero_padding(folder, before)?,
            ("Im2Col", Family::MatMul) => {
                before.allow(&[
                    "stride",
                    "kernel_size",
                    "input_shape",
                    "pad_amount",
                    "pad_value",
                    "depthwise",
                    "dilations",
                ])?;
                before.require("pad_value", 0)?;
                Some(plain.pads)
            }
            _ => None,
        };
        match pads {
            Some(pads) => Ok(Self { input: before.input(0)?, absorbed: Some(before), pads, ..plain }),
            None => Ok(plain),
        }
    }

    /// What a `Pad` adds to the rows and the columns, if it adds zeros there and does nothing else.
    fn zero_padding(&self, folder: &Folder, pad: &Node) -> Result<Option<[[usize; 2]; 2]>> {
        let rank = self.rank(folder.graph);
        let mut pads = match folder.pads(pad, rank) {
            Ok(pads) if (3..=4).contains(&rank) => pads,
            Err(error) if !folder.graph.shape(pad.output()).is_some_and(|shape| shape.iter().all(Option::is_some)) => {
                bail!(
                    "{error:#}, so its padding is not known: export the model with a fixed size, or build the whole network"
                )
            }
            _ => return Ok(None),
        };
        let adds_zeros = pad.allow(&["mode", "pads", "value"]).is_ok()
            && pad.text("mode", "constant")? == "constant"
            && folder.number(pad, 2, "value", 0.0).is_ok_and(|value| value == 0.0);
        let channels = pads.remove(self.node.channel_axis(rank));
        let batch = std::mem::take(&mut pads[0]);
        let only_grows = pads.iter().flatten().all(|&amount| u32::try_from(amount).is_ok());
        // A 1-D layer takes the batch's zeros for its one row.
        let of_frame = [pads.len() - 2, pads.len() - 1].map(|axis| pads[axis].map(|amount| amount as usize));
        Ok((adds_zeros && only_grows && [batch, channels] == [[0; 2]; 2]).then_some(of_frame))
    }

    fn unrolling(&self) -> Option<&'a Node> {
        self.absorbed.filter(|node| node.is("Im2Col"))
    }

    /// Whether it slides a window over a frame.
    pub fn is_convolution(&self) -> bool {
        self.operator.family == Family::Conv || self.is_transposed() || self.unrolling().is_some()
    }

    pub fn is_transposed(&self) -> bool {
        self.operator.family == Family::ConvTranspose
    }

    pub fn channels_last(&self) -> bool {
        self.operator.family == Family::MatMul || self.node.channels_last
    }

    /// The axes of the input and of the output.
    pub fn rank(&self, graph: &Graph) -> usize {
        let rank = |position| Some(graph.shape(self.node.optional(position)?)?.len());
        match self.operator.family {
            Family::Conv | Family::ConvTranspose => rank(self.operator.weights).or(rank(0)).unwrap_or(4),
            Family::MatMul if self.unrolling().is_some() => 4,
            Family::MatMul => rank(0).unwrap_or(2),
            Family::Gemm => 2,
        }
    }

    /// The axes that follow the channels in the input and in the output.
    pub fn axes_behind_channels(&self, weights: &Weights) -> usize {
        if self.channels_last() { 0 } else { weights.kernel().len() }
    }

    pub fn weights(&self, folder: &Folder) -> Result<Weights> {
        let weights = Weights::read(folder, self.node, self.operator)?;
        let Some(im2col) = self.unrolling() else { return Ok(weights) };
        weights.rolled_up(Window::of_frame(&Window::stated(im2col)?)?.map(|window| window.size))
    }

    /// The height and width of its input as the model states them, or else `given`.
    pub fn frame(&self, graph: &Graph, weights: &Weights, given: Option<[usize; 2]>) -> Result<[usize; 2]> {
        let axes = weights.kernel().len();
        let mut sizes = match graph.shape(self.input).map(Vec::as_slice) {
            // Some exporters declare an unknown shape as an empty one.
            None | Some([]) => vec![None; axes],
            Some([_]) if !self.is_convolution() => Vec::new(),
            Some([_batch, sizes @ ..]) => {
                let fits = !self.is_convolution() || sizes.len() == axes + 1;
                ensure!(fits, "its input has {} axes, and its weights {}", sizes.len() + 1, axes + 2);
                let mut sizes = sizes.to_vec();
                let channels_come_first = self.is_convolution() && !self.channels_last();
                let channels = sizes.remove(if channels_come_first { 0 } else { sizes.len() - 1 });
                let inputs = weights.inputs();
                let channels = channels.unwrap_or(inputs);
                ensure!(channels == inputs, "its input has {channels} channels, and its weights take {inputs}");
                sizes
            }
        };
        ensure!(sizes.len() <= 2, "its input has {} axes, past the limit of 4: reshape it", sizes.len() + 2);
        if let Some([height, width]) = given {
            ensure!(axes != 1 || height == 1, "--input-size {height}x{width}: a 1-D layer takes one length");
            return Ok([height, width]);
        }
        let mut next = || sizes.pop().unwrap_or(Some(1));
        let open = || format!("the model leaves the size of {:?} open: give --input-size", self.input);
        let width = next().with_context(open)?;
        let height = next().with_context(open)?;
        Ok([height, width])
    }

    /// For an operator that takes integers, the parameters that it has for them.
    pub fn own_quantiser(&self, folder: &Folder) -> Result<Option<Quantiser>> {
        let Some(integers) = self.operator.integers else { return Ok(None) };
        if let Some(source) = self.node.optional(integers.activations.zero).and_then(|zero| folder.graph.producer(zero))
        {
            let is_dynamic = source.is("DynamicQuantizeLinear");
            ensure!(!is_dynamic, "its zero point comes from {source} at run time: quantise the model statically");
        }
        let mut quantiser = Quantiser::of_integers(folder, self.node, integers.activations, self.input)?;
        let is_single = quantiser.scale.uniform().is_some() && quantiser.zero.uniform().is_some();
        ensure!(is_single, "its input has more than one scale or zero point: quantise it by tensor");
        quantiser.codes = codes_in(folder, self.input, quantiser.codes)?;
        Ok(Some(quantiser))
    }

    /// The convolution that sums the products, on frames of this height and width. `types` are the activations' and the
    /// weights'. Its padding holds 0.
    pub fn conv(&self, weights: &Weights, types: [OperandType; 2], frame: [usize; 2]) -> Result<Conv> {
        self.node.allow(self.operator.attributes())?;
        self.node.require("transA", 0)?;
        let [a, w] = types;
        let quantise = "put a narrow quantiser before it, since an add or a layer without one gives raw sums";
        for (what, ty, remedy) in [("input is", a, quantise), ("weights are", w, "use fewer bits")] {
            ensure!(
                ty.range().signed_bits() <= MAX_OPERAND_BITS,
                "its {what} {ty}, too wide for the DSP, whose wider port has {MAX_OPERAND_BITS} signed bits: {remedy}"
            );
        }
        let windows = Window::of_frame(&match (self.unrolling(), self.operator.family) {
            (Some(im2col), _) => Window::stated(im2col)?,
            (None, Family::Conv | Family::ConvTranspose) => Window::read(self.node, weights.kernel())?,
            (None, _) => Vec::new(),
        })?;
        let shape = vec![weights.outputs(), weights.inputs_per_group(), windows[0].size, windows[1].size];
        let mut conv = Conv::new(w, Tensor::new(shape, weights.steps.values().into())?);
        conv.groups = weights.groups;
        for (axis, window) in windows.into_iter().enumerate() {
            let [pad_before, pad_after] = self.pads[axis];
            let [before, after] = window.padding(frame[axis].saturating_add(pad_before + pad_after));
            conv.stride[axis] = window.stride;
            conv.dilation[axis] = window.dilation;
            conv.padding[axis] = pad_before + before;
            conv.padding[axis + 2] = pad_after + after;
        }
        Ok(conv)
    }

    /// What the sums stand for, without the layer's bias. `input` says the same of each input channel's codes.
    pub fn sums(&self, graph: &Graph, weights: &Weights, input: &[Affine], input_type: Dtype) -> Result<Meaning> {
        let groups: Vec<&[Affine]> = input.chunks(weights.inputs_per_group()).collect();
        ensure!(
            groups.iter().all(|group| group.iter().all(|channel| channel.scale == group[0].scale)),
            "its input has more than one scale among the values of a sum, which is then no integer: quantise it by tensor"
        );
        let group_of = |output: usize| groups[output / (weights.outputs() / weights.groups)];
        let alpha = self.node.float("alpha", 1.0)?;
        ensure!(alpha.is_finite() && self.node.float("beta", 1.0)?.is_finite(), "alpha and beta must be finite");
        let scale = |(output, weight): (usize, &f64)| alpha * group_of(output)[0].scale * weight;
        let scale: Vec<f64> = weights.scale.iter().enumerate().map(scale).collect();

        let has_zero_points = input.iter().all(|channel| channel.code_of(0.0).is_some());
        let mut bias = Vec::new();
        let mut offsets = Vec::new();
        for (output, filter) in weights.filters().enumerate() {
            let mut steps = 0;
            let mut offset = 0.0;
            for (kernel, channel) in filter.zip(group_of(output)) {
                let total: i128 = kernel.iter().map(|&weight| i128::from(weight)).sum();
                steps -= total * i128::from(channel.code_of(0.0).filter(|_| has_zero_points).unwrap_or(0));
                offset += total as f64 * channel.offset;
            }
            ensure!(steps.unsigned_abs() < 1 << 62, "the zero point's share of a sum is too wide: use fewer bits");
            bias.push(steps as i64);
            offsets.push(alpha * weights.scale[output] * offset);
        }
        let mut meaning = match self.operator.integers {
            Some(_) if self.operator.gives_sums() => Meaning::plain(Dtype::Signed(32)),
            Some(_) => Meaning::plain(Dtype::SINGLE),
            None => Meaning { function: Function::default(), ..Meaning::accumulated(Function::default(), input_type) },
        };
        meaning.sums =
            Some(Rc::new(Sums { bias, scale, fuses: self.takes_dequantised(graph), precision: meaning.precision }));
        if !has_zero_points {
            meaning.push([Op::With(Binary::Add, offsets.into_iter().collect())]);
        }
        Ok(meaning)
    }

    /// Whether onnxruntime has an integer form of it, and its input is that of a `DequantizeLinear`, but for nodes that
    /// rearrange it.
    fn takes_dequantised(&self, graph: &Graph) -> bool {
        let passes = |node: &Node| node.keeps_values() || node.moves_values() || node.is("Pad") || node.is("Concat");
        self.operator.integers.is_none()
            && !self.is_transposed()
            && graph.nodes_before(self.input).find(|node| !passes(node)).is_some_and(|node| node.is("DequantizeLinear"))
    }

    /// Adds the bias among the node's own inputs to `sums`, which has `outputs` channels.
    pub fn add_bias(&self, folder: &Folder, sums: &mut Meaning, outputs: usize) -> Result<()> {
        let Some(position) = self.operator.bias else { return Ok(()) };
        let bias = folder.parameter(self.node, position, "bias")?;
        let by_channel = |array: &Array| array.per_channel(0, outputs).map(PerChannel::from_iter);
        let values = by_channel(&bias).with_context(|| {
            format!("its bias has the shape {:?}: give it one value for each of {outputs} outputs", bias.shape())
        })?;
        if self.operator.integers.is_none() {
            let addend = Addend { tensor: self.node.input(position)?, values, factor: self.node.float("beta", 1.0)? };
            return sums.add(folder, addend, &by_channel);
        }
        ensure!(bias.dtype == Dtype::Signed(32), "its bias is not of type int32: quantise it to that");
        let sums =
            Rc::make_mut(sums.sums.as_mut().context("its input has more than one scale: quantise it by tensor")?);
        sums.bias.iter_mut().enumerate().for_each(|(channel, bias)| *bias += values.of(channel) as i64);
        Ok(())
    }

    /// For an operator that gives codes, their quantiser.
    pub fn output_quantiser(&self, folder: &Folder) -> Result<Option<Quantiser>> {
        self.operator.output.map(|at| Quantiser::of_integers(folder, self.node, at, self.node.output())).transpose()
    }

    /// Whether onnxruntime runs it as u8 × s8, in kernels that add two products in 16 bits on some processors.
    pub fn can_saturate(&self, graph: &Graph, a: OperandType, weights: &Weights) -> bool {
        const GREATEST_SAFE_WEIGHT: i64 = i16::MAX as i64 / (2 * u8::MAX as i64);
        let runs_on_integers = self.operator.integers.is_some() || self.takes_dequantised(graph);
        let is_large = |weight: &i64| weight.abs() > GREATEST_SAFE_WEIGHT;
        runs_on_integers
            && a.bits() >= 7
            && weights.grid.codes.is_signed()
            && weights.steps.values().iter().any(is_large)
    }
}
