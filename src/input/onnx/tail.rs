//! Follows a layer's sums through its bias and the nodes that work value by value, to the next quantiser.

use super::array::{Array, Dtype};
use super::graph::Graph;
use super::node::Node;
use super::operands::MAX_CHAIN;
use super::operator::Operator;
use super::quantiser::Quantiser;
use anyhow::{Context, Result, bail, ensure};

/// A function of a channel and a value, which never both rises and falls with the value.
pub(super) type Function = Box<dyn Fn(usize, f64) -> f64>;

pub(super) struct Step {
    /// What a user knows it as.
    pub name: String,
    pub function: Function,
    /// Whether it only limits the value.
    pub clamps: bool,
}

/// The quantiser that ends a tail.
pub(super) struct End<'a> {
    pub node: &'a Node,
    pub quantiser: Quantiser,
    /// One for each channel.
    pub scale: Vec<f64>,
    pub zero: Vec<f64>,
}

/// All that the model does to a layer's sums: `(sum + bias) * scale`, then the steps, then the quantiser.
pub(super) struct Tail<'a> {
    graph: &'a Graph,
    /// The axes of the layer's output, and how many of them follow the channels.
    rank: usize,
    behind: usize,
    /// Whether the values are still integers, as `ConvInteger` gives them.
    integer: bool,
    /// One for each channel.
    pub scale: Vec<f64>,
    /// The part of the bias that is a whole number of steps of the sum.
    pub bias: Vec<i64>,
    pub steps: Vec<Step>,
    pub end: Option<End<'a>>,
    /// Why no quantiser was reached, unless the model ends there.
    pub obstacle: Option<String>,
    /// The nodes passed, and how many of the first of them the integer bias stands for.
    pub nodes: Vec<&'a Node>,
    pub in_bias: usize,
}

impl<'a> Tail<'a> {
    pub fn new(graph: &'a Graph, scale: Vec<f64>, rank: usize, behind: usize) -> Self {
        let (bias, steps, nodes) = (vec![0; scale.len()], Vec::new(), Vec::new());
        Self { graph, rank, behind, integer: false, scale, bias, steps, end: None, obstacle: None, nodes, in_bias: 0 }
    }

    /// Takes in the bias among the layer's own inputs.
    pub fn add_own_bias(&mut self, node: &Node, operator: Operator) -> Result<()> {
        let Some(position) = operator.bias else { return Ok(()) };
        let (tensor, beta) = (node.input(position)?, node.float("beta", 1.0)?);
        let (bias, outputs) = (self.graph.fold().parameter(node, position, "bias")?, self.scale.len());
        let values = bias.per_channel(0, outputs).with_context(|| {
            format!("its bias has the shape {:?}, not one value for each of {outputs} outputs", bias.shape)
        })?;
        if operator.integers.is_some() {
            ensure!(bias.dtype == Dtype::Signed(32), "its bias is not of type int32");
            self.bias = values.iter().map(|&value| value as i64).collect();
        } else {
            self.add(tensor, values, 0, beta, format!("the float bias {tensor:?}"))?;
        }
        Ok(())
    }

    /// Adds `factor` times a constant: to the integer bias if it can, else as a step.
    fn add(&mut self, tensor: &str, values: Vec<f64>, behind: usize, factor: f64, name: String) -> Result<()> {
        let values: Vec<f64> = values.iter().map(|value| value * factor).collect();
        let channels = |array: &Array| array.per_channel(behind, values.len());
        let coded = self.graph.fold().scaled(tensor)?.and_then(|bias| channels(&bias.steps).zip(channels(&bias.scale)));
        let whole = |(channel, &scale): (usize, &f64)| {
            // A bias is quantised with the product of two scales, which the model holds rounded to a float.
            let same = |own: &[f64]| (own[channel] * factor.abs() / scale - 1.0).abs() <= 2.0 * f64::from(f32::EPSILON);
            let steps = (values[channel] / scale).round();
            match &coded {
                Some((codes, own)) if same(own) => Some(codes[channel] * factor.signum()),
                _ => (steps * scale == values[channel]).then_some(steps),
            }
            .filter(|steps| steps.abs() <= u32::MAX.into())
        };
        match self.scale.iter().enumerate().map(whole).collect::<Option<Vec<f64>>>() {
            Some(steps) if self.steps.is_empty() => {
                self.bias.iter_mut().zip(steps).for_each(|(bias, steps)| *bias += steps as i64);
            }
            _ => self.push(name, move |channel, value| value + values[channel]),
        }
        Ok(())
    }

    fn push(&mut self, name: impl ToString, function: impl Fn(usize, f64) -> f64 + 'static) {
        self.steps.push(Step { name: name.to_string(), function: Box::new(function), clamps: false });
    }

    fn clamp(&mut self, node: &Node, (least, most): (f64, f64)) {
        let function = Box::new(move |_, value: f64| if value.is_nan() { value } else { value.max(least).min(most) });
        self.steps.push(Step { name: node.to_string(), function, clamps: true });
    }

    fn channels(&self, array: &Array) -> Option<Vec<f64>> {
        array.per_channel(self.behind, self.scale.len())
    }

    /// Walks from the layer to a quantiser, or as far as it can.
    pub fn follow(&mut self, layer: &'a Node, operator: Operator) -> Result<()> {
        if let Some(scale) = operator.output {
            return self.finish(layer, self.graph.fold().integer(layer, Some(scale), scale + 1, layer.output())?);
        }
        self.integer = operator.integers.is_some_and(|[(scale, _), _]| scale.is_none());
        let mut tensor = layer.output();
        for _ in 0..MAX_CHAIN {
            let readers = self.graph.readers(tensor);
            let Some(&node) = readers.first() else { return Ok(()) };
            let quantises = node.is_qonnx_quantiser() || node.is("QuantizeLinear");
            // onnxruntime's quantiser can give each reader a copy of the same quantiser.
            let twin = |other: &&Node| {
                (&other.op, &other.inputs, &other.attributes) == (&node.op, &node.inputs, &node.attributes)
            };
            if readers.len() > 1 && !(quantises && readers.iter().all(twin)) {
                self.obstacle = Some(format!("{tensor:?} goes to both {node} and {}", readers[1]));
                return Ok(());
            }
            if quantises && node.optional(0) == Some(tensor) {
                self.nodes.push(node);
                if node.is_qonnx_quantiser() {
                    return self.finish(node, self.graph.fold().qonnx(node)?);
                }
                node.require("block_size", 0)?;
                return self.finish(node, self.graph.fold().linear(node, self.rank)?);
            }
            if !self.step(node, tensor)? {
                self.obstacle = Some(format!("{node} follows, which is no quantiser and cannot be folded into one"));
                return Ok(());
            }
            self.nodes.push(node);
            if self.steps.is_empty() {
                self.in_bias = self.nodes.len();
            }
            tensor = node.output();
        }
        bail!("no quantiser follows within the limit of {MAX_CHAIN} nodes")
    }

    fn finish(&mut self, node: &'a Node, mut quantiser: Quantiser) -> Result<()> {
        if let [clip] = self.graph.readers(node.output())[..]
            && clip.is("Clip")
            && !node.is_qonnx_quantiser()
            && !self.graph.is_output(node.output())
        {
            quantiser.codes = self.graph.fold().clipped(clip, quantiser.codes)?;
            self.nodes.push(clip);
        }
        let (scale, zero) = (self.channels(&quantiser.scale).zip(self.channels(&quantiser.zero)))
            .with_context(|| format!("{node} has more than one scale or zero point within a channel"))?;
        ensure!(!scale.contains(&0.0), "{node} has the scale 0");
        self.end = Some(End { node, quantiser, scale, zero });
        Ok(())
    }

    /// Takes in a node that reads `tensor`, if it works value by value.
    fn step(&mut self, node: &Node, tensor: &str) -> Result<bool> {
        let first = node.optional(0) == Some(tensor);
        match node.op.as_str() {
            "Add" | "Sub" | "Mul" | "Div" => return self.arithmetic(node, first),
            _ if !first => return Ok(false),
            _ if node.keeps_values() => self.integer &= !node.is("Cast"),
            "Relu" => node.allow(&[]).map(|()| self.clamp(node, (0.0, f64::INFINITY)))?,
            "Clip" => self.clamp(node, self.graph.fold().bounds(node)?),
            "DequantizeLinear" if self.integer => {
                node.require("block_size", 0)?;
                let Quantiser { scale, zero, .. } = self.graph.fold().linear(node, self.rank)?;
                let Some((scale, zero)) = self.channels(&scale).zip(self.channels(&zero)) else { return Ok(false) };
                self.push(node, move |channel, value| (value - zero[channel]) * scale[channel]);
                self.integer = false;
            }
            _ if self.integer => return Ok(false),
            "BatchNormalization" if self.behind + 2 == self.rank => self.normalise(node)?,
            "LeakyRelu" if node.float("alpha", 0.01)? >= 0.0 => {
                node.allow(&["alpha"])?;
                let alpha = node.float("alpha", 0.01)?;
                self.push(node, move |_, value| if value < 0.0 { alpha * value } else { value });
            }
            "Sigmoid" => node.allow(&[]).map(|()| self.push(node, |_, value| 1.0 / (1.0 + (-value).exp())))?,
            "Tanh" => node.allow(&[]).map(|()| self.push(node, |_, value| value.tanh()))?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn arithmetic(&mut self, node: &Node, first: bool) -> Result<bool> {
        let position = usize::from(first);
        let other = node.input(position)?;
        // An integer division truncates, and an integer product wraps.
        if !self.graph.is_constant(other) || self.integer && !(node.is("Add") && self.steps.is_empty()) {
            return Ok(false);
        }
        node.allow(&[])?;
        let Some(values) = self.channels(&self.graph.fold().parameter(node, position, "constant")?) else {
            return Ok(false);
        };
        match (node.op.as_str(), first) {
            ("Add", _) => self.add(other, values, self.behind, 1.0, node.to_string())?,
            ("Sub", true) => self.add(other, values, self.behind, -1.0, node.to_string())?,
            ("Sub", false) => self.push(node, move |channel, value| values[channel] - value),
            ("Mul", _) => self.push(node, move |channel, value| value * values[channel]),
            ("Div", true) if !values.contains(&0.0) => self.push(node, move |channel, value| value / values[channel]),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn normalise(&mut self, node: &Node) -> Result<()> {
        // `momentum` concerns only training.
        node.allow(&["epsilon", "momentum", "spatial", "training_mode"])?;
        node.require("spatial", 1)?;
        node.require("training_mode", 0)?;
        let (epsilon, outputs) = (node.float("epsilon", 1e-5)?, self.scale.len());
        let read = |position, what| {
            let Array { shape, values, .. } = self.graph.fold().parameter(node, position, what)?;
            ensure!(values.len() == outputs, "the {what} of {node} has the shape {shape:?}, not [{outputs}]");
            Ok(values)
        };
        let (gain, shift, mean) = (read(1, "scale")?, read(2, "bias")?, read(3, "mean")?);
        let deviation: Vec<f64> = read(4, "variance")?.iter().map(|variance| (variance + epsilon).sqrt()).collect();
        if let Some(channel) = deviation.iter().position(|&deviation| deviation.is_nan() || deviation == 0.0) {
            bail!("the variance of {node} plus its epsilon is not positive in channel {channel}");
        }
        self.push(node, move |at, value| (value - mean[at]) / deviation[at] * gain[at] + shift[at]);
        Ok(())
    }
}
