//! One node, with its quantisers, as a `ConvSpec`.

use super::graph::Graph;
use super::node::Node;
use super::operands::{Activations, Weights};
use super::operator::{Family, Operator};
use super::quantiser::Rounding;
use super::tail::Tail;
use super::thresholds::Arithmetic;
use super::window::Window;
use super::{OnnxLayer, OnnxOptions};
use crate::model::{ConvSpec, Design, OperandType, Range, Spec, Tensor};
use anyhow::{Context, Result, bail, ensure};

/// The widest operand that the slice's wider multiplier port takes.
const MAX_OPERAND_BITS: u32 = 27;

/// A node that is being imported.
pub(super) struct Import<'a> {
    graph: &'a Graph,
    node: &'a Node,
    operator: Operator,
    options: &'a OnnxOptions,
}

impl<'a> Import<'a> {
    pub fn new(graph: &'a Graph, node: &'a Node, options: &'a OnnxOptions) -> Result<Self> {
        let operator = Operator::of(node).with_context(|| {
            format!("{} is not supported: a layer is a Conv, Gemm or MatMul, or an integer form of one", node.op)
        })?;
        Ok(Self { graph, node, operator, options })
    }

    pub fn weights(&self) -> Result<Weights> {
        self.graph.weights(self.node, self.operator)
    }

    /// The axes of the input and of the output.
    fn rank(&self) -> usize {
        let rank = |position| Some(self.graph.shape(self.node.optional(position)?)?.len());
        match self.operator.family {
            Family::Conv => rank(self.operator.weights).or(rank(0)).unwrap_or(4),
            Family::Gemm => 2,
            Family::MatMul => rank(0).unwrap_or(2),
        }
    }

    pub fn activations(&self) -> Result<Activations<'a>> {
        self.graph.activations(self.node, self.operator, self.rank())
    }

    pub fn layer(&self) -> Result<OnnxLayer> {
        let Self { graph, node, operator, options } = *self;
        node.allow(operator.attributes())?;
        node.require("transA", 0)?;
        let (input, weights) = (self.activations()?, self.weights()?);
        let (mut spec, zero) = self.products(&input, &weights)?;

        let behind = weights.steps.shape().len() - 2;
        let mut tail = Tail::new(graph, self.scales(&input, &weights, &spec)?, self.rank(), behind);
        drop(weights);
        tail.add_own_bias(node, operator)?;
        for (channel, bias) in tail.bias.iter_mut().enumerate() {
            let total: i128 = spec.filter(channel).iter().map(|&w| i128::from(w)).sum();
            *bias =
                (i128::from(*bias) - zero * total).try_into().context("the zero point's share of a sum is too wide")?;
        }
        let coded = tail.follow(node, operator).and_then(|()| {
            let Some(end) = tail.end.as_ref().filter(|_| !options.sums) else { return Ok(None) };
            // Beyond any sum of these types, so that the thresholds also hold for an approximate packing.
            let reach = ((spec.filter(0).len() as i128) << (spec.a.bits() + spec.w.bits())).min(1 << 61);
            tail.thresholds(end, self.arithmetic(&input, &tail), reach as i64).map(Some)
        });
        match coded {
            Ok(thresholds) => spec.thresholds = thresholds,
            Err(error) if options.sums => tail.obstacle = Some(format!("{error:#}")),
            Err(error) => bail!("{error:#}; --sums builds the layer without what follows its sums"),
        }
        let coded = spec.thresholds.is_some();
        if !coded && (operator.bias.is_some() && tail.steps.is_empty() || tail.bias.iter().any(|&bias| bias != 0)) {
            spec.bias = Some(tail.bias.clone());
        }
        spec.validate()?;

        let within = &tail.nodes[..if coded { tail.nodes.len() } else { tail.in_bias }];
        let nodes = input.pad.iter().map(|(pad, _)| pad).chain([&node]).chain(within).map(|node| node.name.clone());
        Ok(OnnxLayer {
            notes: super::notes::notes(graph, node, &input, &tail, coded),
            nodes: nodes.collect(),
            sum_scale: (!coded).then_some(tail.scale),
            design: Design::new(&node.name, Spec::Conv(spec.into())),
        })
    }

    /// The layer that sums the products of codes and weights, and the input's zero point.
    fn products(&self, input: &Activations, weights: &Weights) -> Result<(ConvSpec, i128)> {
        let zero = input.quantiser.zero.uniform().context("its input has more than one zero point")?;
        ensure!(zero.fract() == 0.0 && zero.abs() <= u32::MAX.into(), "its input's zero point {zero} is no code");
        let (zero, shape) = (zero as i128, weights.steps.shape());
        let kernel = pair(&shape[2..]);
        let tensor = Tensor::new(vec![shape[0], shape[1], kernel[0], kernel[1]], weights.steps.values().into())?;
        let (a, w) = (OperandType::holding(input.quantiser.codes)?, weights.ty(self.options.reloadable)?);
        for (what, ty) in [("input is", a), ("weights are", w)] {
            ensure!(
                ty.range().signed_bits() <= MAX_OPERAND_BITS,
                "its {what} {ty}, too wide for the slice, whose wider port has {MAX_OPERAND_BITS} signed bits"
            );
        }
        let mut spec = ConvSpec::new(a, w, tensor, [1, 1], self.options.dsps);
        spec.reloadable = self.options.reloadable;
        spec.channels_last = self.operator.family == Family::MatMul;
        let groups = self.node.int("group", 1)?;
        spec.groups = groups.try_into().ok().with_context(|| format!("group = {groups} is negative"))?;
        spec.input = self.frame(input, shape.len() - 2, spec.inputs())?;
        if self.operator.family == Family::Conv {
            let windows = Window::read(self.node, &shape[2..])?;
            for (own, window) in windows.iter().enumerate() {
                let axis = own + 2 - windows.len();
                let [before, after] =
                    input.pad.as_ref().and_then(|(_, pads)| pads.get(own).copied()).unwrap_or_default();
                let padding = window.padding(spec.input[axis].saturating_add(before + after));
                (spec.stride[axis], spec.dilation[axis]) = (window.stride, window.dilation);
                (spec.padding[axis], spec.padding[axis + 2]) = (before + padding[0], after + padding[1]);
            }
        }
        if spec.padding != [0; 4] {
            spec.a = OperandType::holding(a.range().union(Range::point(zero)))?;
            spec.pad_value = zero as i64;
        }
        spec.validate()?;
        Ok((spec, zero))
    }

    /// A frame's height and width, for a kernel of this many axes.
    fn frame(&self, input: &Activations, axes: usize, inputs: usize) -> Result<[usize; 2]> {
        let (tensor, conv) = (input.tensor, self.operator.family == Family::Conv);
        let sizes = match (self.graph.shape(tensor).map(Vec::as_slice), conv) {
            // Some exporters declare an unknown shape as an empty one.
            (None | Some([]), _) => vec![None; axes],
            (Some([_, channels, sizes @ ..]), true) | (Some([_, sizes @ .., channels]), false) => {
                ensure!(
                    !conv || sizes.len() == axes,
                    "its input has {} axes, and its weights {}",
                    sizes.len() + 2,
                    axes + 2
                );
                let channels = channels.unwrap_or(inputs);
                ensure!(channels == inputs, "its input has {channels} channels, and its weights take {inputs}");
                sizes.into()
            }
            (Some(_), true) => bail!("its input has one axis"),
            (Some(_), false) => Vec::new(),
        };
        ensure!(sizes.len() <= 2, "its input has {} axes, past the limit of 4", sizes.len() + 2);
        if let Some([height, width]) = self.options.input {
            ensure!(axes != 1 || height == 1, "--input-size {height}x{width}: a 1-D layer takes one length");
            return Ok([height, width]);
        }
        let sizes: Option<Vec<usize>> = sizes.into_iter().collect();
        Ok(pair(&sizes.with_context(|| format!("the model leaves the size of {tensor:?} open: give --input-size"))?))
    }

    /// The real value of one step of each output's sum.
    fn scales(&self, input: &Activations, weights: &Weights, spec: &ConvSpec) -> Result<Vec<f64>> {
        const RULE: &str = "its input has more than one scale among the values of a sum, which is then no integer";
        let scales = input.quantiser.scale.per_channel(weights.steps.shape().len() - 2, spec.inputs()).context(RULE)?;
        let groups: Vec<&[f64]> = scales.chunks(spec.inputs_per_group()).collect();
        ensure!(groups.iter().all(|group| group.iter().all(|&scale| scale == group[0])), RULE);
        let (alpha, per_group) = (self.node.float("alpha", 1.0)?, spec.outputs() / spec.groups);
        ensure!(alpha.is_finite() && self.node.float("beta", 1.0)?.is_finite(), "alpha and beta must be finite");
        Ok(weights.scale.iter().enumerate().map(|(output, w)| alpha * groups[output / per_group][0] * w).collect())
    }

    fn arithmetic(&self, input: &Activations, tail: &Tail) -> Arithmetic {
        let linear = |rounding| matches!(rounding, Rounding::Linear);
        // onnxruntime runs such a group of nodes as the integer operator that it stands for.
        let fused = linear(input.quantiser.rounding)
            && tail.end.as_ref().is_some_and(|end| linear(end.quantiser.rounding))
            && tail.steps.iter().all(|step| step.clamps);
        match self.operator {
            Operator { output: Some(_), .. } => Arithmetic::Requantised,
            Operator { integers: Some(_), .. } => Arithmetic::Single,
            _ if fused => Arithmetic::Requantised,
            _ => Arithmetic::Real,
        }
    }
}

/// Up to two sizes as a height and a width.
fn pair(sizes: &[usize]) -> [usize; 2] {
    [1, 0].map(|back| sizes.iter().rev().nth(back).copied().unwrap_or(1))
}
