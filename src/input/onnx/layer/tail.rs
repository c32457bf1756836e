//! Follows a layer's sums through the nodes that its thresholds take in, to the next quantiser.
//!
//! Deployed layers depend on which nodes these are: a layer that gives sums must go on giving sums. So the list is
//! fixed, and any other activation is built as a network of one layer.

use crate::input::onnx::activation::{self, Operand};
use crate::input::onnx::array::Array;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::file::{MAX_CHAIN, Node, Origin};
use crate::input::onnx::function::{Function, PerChannel, staircases};
use crate::input::onnx::meaning::Meaning;
use crate::input::onnx::parameters::Constants;
use crate::input::onnx::product::Product;
use crate::input::onnx::quantiser::Quantiser;
use crate::model::network::Staircase;
use crate::model::{ConvSpec, Range, Tensor, Thresholds};
use anyhow::{Context, Result, bail, ensure};

/// The quantiser that ends a tail.
pub struct End<'a> {
    pub node: &'a Node,
    pub quantiser: Quantiser,
    /// The whole way from a sum of products to a code.
    pub coding: Function,
}

/// Where the channels are in a layer's output.
#[derive(Clone, Copy)]
pub struct Channels {
    pub count: usize,
    pub rank: usize,
    /// The axes that follow them.
    pub behind: usize,
}

impl Channels {
    pub fn of(self, constant: &Array) -> Option<PerChannel> {
        constant.per_channel(self.behind, self.count).map(PerChannel::from_iter)
    }
}

/// All that the model does to a layer's sums.
pub struct Tail<'a> {
    pub channels: Channels,
    /// What the last tensor before the quantiser holds.
    pub meaning: Meaning,
    /// What a user knows each part of the meaning's function as.
    pub steps: Vec<String>,
    pub end: Option<End<'a>>,
    /// Why no quantiser was reached, unless the model ends there.
    pub obstacle: Option<String>,
    /// The nodes passed.
    pub nodes: Vec<&'a Node>,
    /// How many of the first of those nodes the integer bias stands for.
    pub in_bias: usize,
}

impl<'a> Tail<'a> {
    /// The tail that has only the layer's own bias.
    pub fn new(folder: &Folder, product: &Product, mut sums: Meaning, channels: Channels) -> Result<Self> {
        product.add_bias(folder, &mut sums, channels.count)?;
        let float_bias = product.operator.bias.filter(|_| !sums.function.ops.is_empty());
        let steps = float_bias.map(|position| format!("the float bias {:?}", product.node.inputs[position]));
        let steps = steps.into_iter().collect();
        Ok(Self { channels, meaning: sums, steps, end: None, obstacle: None, nodes: Vec::new(), in_bias: 0 })
    }

    /// Walks from the layer to a quantiser, or as far as it can.
    pub fn follow(&mut self, folder: &Folder<'a>, product: &Product<'a>) -> Result<()> {
        if let Some(quantiser) = product.output_quantiser(folder)? {
            return self.finish(folder, product.node, quantiser);
        }
        let mut tensor = product.node.output();
        for _ in 0..MAX_CHAIN {
            let readers = folder.graph.readers(tensor);
            let Some(&node) = readers.first() else { return Ok(()) };
            let quantises = matches!(node.op.as_str(), "Quant" | "IntQuant" | "BipolarQuant" | "QuantizeLinear");
            // onnxruntime's quantiser can give each reader a copy of the same quantiser.
            let is_twin = |other: &&Node| {
                other.op == node.op && other.inputs == node.inputs && other.attributes == node.attributes
            };
            if readers.len() > 1 && !(quantises && readers.iter().all(is_twin)) {
                self.obstacle = Some(format!("{tensor:?} goes to both {node} and {}", readers[1]));
                return Ok(());
            }
            if quantises && node.optional(0) == Some(tensor) {
                self.nodes.push(node);
                node.require("block_size", 0)?;
                return self.finish(folder, node, Quantiser::read(folder, node, self.channels.rank)?);
            }
            if !self.take_in(folder, node, tensor)? {
                self.obstacle = Some(format!("{node} follows, which a single layer does not fold into thresholds"));
                return Ok(());
            }
            tensor = node.output();
        }
        bail!("no quantiser follows within the limit of {MAX_CHAIN} nodes")
    }

    /// Takes in a node that reads `tensor`, if it is one of those that thresholds stand for.
    fn take_in(&mut self, folder: &Folder, node: &'a Node, tensor: &str) -> Result<bool> {
        if !self.folds(folder, node, tensor)? {
            return Ok(false);
        }
        let channels = self.channels;
        let by_channel = &|constant: &Array| channels.of(constant);
        let operand = Operand { tensor, meaning: &self.meaning, rank: channels.rank, by_channel };
        let Some(meaning) = activation::apply(folder, node, operand)? else {
            ensure!(!node.is("BatchNormalization"), "{node} does not have the layer's {} channels", channels.count);
            return Ok(false);
        };
        if meaning.function != self.meaning.function {
            self.steps.push(node.to_string());
        }
        self.meaning = meaning;
        self.nodes.push(node);
        if self.steps.is_empty() {
            self.in_bias = self.nodes.len();
        }
        Ok(true)
    }

    fn folds(&self, folder: &Folder, node: &Node, tensor: &str) -> Result<bool> {
        let is_first = node.optional(0) == Some(tensor);
        let is_float = self.meaning.dtype.is_float();
        let has_stored_constant = || Ok(folder.graph.origin(node.input(usize::from(is_first))?) == Origin::Stored);
        match node.op.as_str() {
            "Add" if is_float || self.steps.is_empty() => has_stored_constant(),
            "Sub" | "Mul" if is_float => has_stored_constant(),
            _ if !is_first => Ok(false),
            "Div" if is_float => Ok(has_stored_constant()? && !folder.constant(node.input(1)?)?.has_zero()),
            "Relu" | "Clip" => Ok(true),
            "DequantizeLinear" => Ok(!is_float),
            "Sigmoid" | "Tanh" => Ok(is_float),
            "LeakyRelu" => Ok(is_float && node.float("alpha", 0.01)? >= 0.0),
            "BatchNormalization" => {
                let Channels { rank, behind, .. } = self.channels;
                Ok(is_float && node.channel_axis(rank) + 1 + behind == rank)
            }
            _ => Ok(node.keeps_values()),
        }
    }

    fn finish(&mut self, folder: &Folder<'a>, node: &'a Node, mut quantiser: Quantiser) -> Result<()> {
        if let [clip] = folder.graph.readers(node.output())[..]
            && clip.is("Clip")
            && quantiser.is_linear()
            && !folder.graph.is_output(node.output())
        {
            quantiser.codes = folder.bounds(clip)?.limit(quantiser.codes);
            self.nodes.push(clip);
        }
        let by_channel = &|constant: &Array| self.channels.of(constant);
        let codes = match node.is_layer() {
            true => self.meaning.requantised(&quantiser, by_channel),
            false => self.meaning.quantised(&quantiser, by_channel),
        };
        let codes = codes.with_context(|| format!("{node} has more than one scale or zero point within a channel"))?;
        ensure!(!quantiser.scale.has_zero(), "{node} has the scale 0");
        self.end = Some(End { node, quantiser, coding: codes.function });
        Ok(())
    }
}

impl End<'_> {
    /// Each channel's codes for these sums of products.
    pub fn staircases(&self, channels: usize, sums: Range) -> Result<Vec<Staircase>> {
        let codes = self.quantiser.codes;
        let fits = codes.span() <= ConvSpec::MAX_LEVELS as u128 && codes.lo.abs() <= 256;
        ensure!(fits, "{} gives codes of {} bits, past the limit of 8", self.node, codes.bits());
        staircases(&self.coding, &vec![sums; channels], &mut 0).with_context(|| self.node.to_string())
    }

    /// Staircases on `sums` that never both rise and fall, as one threshold for each code but the lowest. A threshold
    /// that every sum or no sum reaches lies at an end of `sums`.
    pub fn thresholds(&self, staircases: &[Staircase], sums: Range) -> Result<Thresholds> {
        let offset = self.quantiser.codes.lo as i64;
        let count = (self.quantiser.codes.span() as usize).max(1);
        let mut levels = Vec::with_capacity(Tensor::count(&[staircases.len(), count])?);
        let mut falling = Vec::new();
        for (channel, staircase) in staircases.iter().enumerate() {
            let falls = staircase.first() > staircase.code(sums.hi as i64);
            falling.extend(falls.then_some(channel));
            for index in 0..count as i64 {
                let code = offset + if falls { count as i64 - index } else { index + 1 };
                let is_past = |reached: i64| (reached >= code) != falls;
                let steps = staircase.steps();
                levels.push(match steps.get(steps.partition_point(|step| !is_past(step.code))) {
                    _ if is_past(staircase.first()) => sums.lo as i64,
                    Some(step) => step.from,
                    None => sums.hi as i64 + 1,
                });
            }
        }
        Ok(Thresholds { levels: Tensor::new(vec![staircases.len(), count], levels)?, falling, offset })
    }
}
