//! A network that starts at the codes that one layer takes.

use super::builder::Integers;
use super::conv;
use super::finish::{Finish, read_as};
use super::start::{Arrangement, Start, inputs_of, resized};
use super::value::{Source, Value};
use super::walk::{Walk, nodes_between};
use crate::input::lowering::{self, Axes, Streamed};
use crate::input::models::FoundLayer;
use crate::input::onnx::activation::quantiser_after;
use crate::input::onnx::boundary::End;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, MAX_CHAIN, Node};
use crate::input::onnx::function::{Affine, Function, Op};
use crate::input::onnx::meaning::Meaning;
use crate::input::onnx::product::{InputCodes, Product};
use crate::input::onnx::quantiser::Quantiser;
use crate::model::network::{
    Boundary, Layout, Network, NetworkOptions, NodeId, Operation, Shape, SingleLayer, Terminal,
};
use crate::model::{OperandType, Range};
use anyhow::{Context, Result, anyhow, bail, ensure};

/// From a layer's codes to the tensors that the options name.
pub fn from_layer(graph: &Graph, node: &Node, options: &NetworkOptions) -> Result<Network> {
    let folder = &Folder::new(graph);
    let mut layer = Layer::new(folder, node, options)?;
    layer.check_axes()?;
    let finishes = Finish::of_model(graph, &options.until)?;
    layer.read_up_to(&finishes.iter().map(|finish| finish.tensor).collect::<Vec<_>>())?;
    layer.walk.finish(&finishes)
}

/// From a layer's codes to those of the quantiser behind its activation, or else to its sums.
pub fn single_layer(graph: &Graph, node: &Node, options: &NetworkOptions) -> Result<FoundLayer> {
    let folder = &Folder::new(graph);
    let mut layer = Layer::new(folder, node, options)?;
    let own_quantiser = layer.product.operator.output.map(|_| node);
    let ending = match own_quantiser.or_else(|| quantiser_after(graph, node.output())) {
        Some(quantiser) if !options.sums => layer.codes(quantiser)?,
        quantiser => layer.sums(quantiser)?,
    };
    layer.finish(ending)
}

struct Layer<'a, 'b> {
    product: Product<'a>,
    walk: Walk<'a, 'b>,
    /// The height and the width of its input. A dense layer may have more pixels than its tensor has axes for.
    size: [usize; 2],
    /// The way from its input's real values to its codes, unless the options give that.
    coding: Option<Function>,
    /// The nodes whose work it does, so far.
    nodes: Vec<&'a Node>,
    notes: Vec<String>,
}

/// What a layer gives.
struct Ending<'a> {
    tensor: &'a str,
    integers: Integers,
    codes: Option<Range>,
}

impl<'a, 'b> Layer<'a, 'b> {
    fn new(folder: &'b Folder<'a>, node: &'a Node, options: &NetworkOptions) -> Result<Self> {
        let graph = folder.graph;
        let product = Product::read(folder, node)?;
        let input = options.input_type.is_none().then(|| InputCodes::read(folder, &product)).transpose()?;
        let weights = product.weights(folder)?;
        let size = product.frame(graph, &weights, options.input_size)?;
        let rank = product.rank(graph).clamp(2, 4);
        let channels = if product.channels_last() { rank - 1 } else { 1 };
        let mut axes = Axes { shape: vec![1; rank], channels }.resized(size)?;
        axes.shape[channels] = weights.inputs();
        let start =
            Start { tensor: product.input, dtype: Dtype::SINGLE, frame: axes.frame()?, view: axes.view(), batch: 1 };
        let nodes = Vec::from_iter(product.absorbed);
        let mut layer =
            Self { product, walk: Walk::new(folder, options), size, coding: None, nodes, notes: Vec::new() };
        let Some(input) = input else {
            start.with_input(&mut layer.walk, options, None)?;
            return Ok(layer);
        };
        let affines = input.affines(&layer.product, &weights)?;
        let real = if input.dtype.is_float() { Function::affine(&affines) } else { Function::default() };
        let codes = OperandType::holding(input.quantiser.codes)?.range();
        let start = Start { dtype: Dtype::holding(codes), ..start };
        start.with_codes(&mut layer.walk, codes, Some(&affines), Meaning::plain(input.dtype).rebased(real))?;
        layer.coding = Some(input.coding(&layer.product, &weights)?);
        layer.notes.extend(input.note(node));
        layer.notes.extend(flattening_note(graph, &layer.product));
        Ok(layer)
    }

    fn check_axes(&self) -> Result<()> {
        let [height, width] = self.size;
        let has_size = self.walk.builder.inputs[0].frame.size() == self.size;
        ensure!(has_size, "--input-size {height}x{width}: the layer's input lacks the axes for that, so leave it out");
        Ok(())
    }

    fn read_up_to(&mut self, ends: &[&'a str]) -> Result<()> {
        let mut nodes = nodes_between(self.walk.folder.graph, self.product.input, ends);
        nodes.retain(|node| self.product.absorbed.is_none_or(|absorbed| absorbed.name != node.name));
        self.nodes.extend(&nodes);
        self.walk.read(&nodes)
    }

    /// The codes of `quantiser`, and of the `Clip` that is a part of it.
    fn codes(&mut self, quantiser: &'a Node) -> Result<Ending<'a>> {
        let folder = self.walk.folder;
        let graph = folder.graph;
        let is_inner = !quantiser.is_qonnx_quantiser() && !graph.is_output(quantiser.output());
        let tensor = match graph.readers(quantiser.output())[..] {
            [clip] if clip.is("Clip") && is_inner => clip.output(),
            _ => quantiser.output(),
        };
        self.read_up_to(&[tensor])?;
        let value = self.walk.tensors.get(tensor)?;
        let built = self.walk.builder.integers(&value);
        let node =
            built.map_err(|error| anyhow!("{error:#}; --sums builds the layer without what follows its sums"))?.node;

        let stated = match self.product.output_quantiser(folder)? {
            Some(own) => own,
            None => Quantiser::read(folder, quantiser, value.view.rank())?,
        };
        let decoding = stated.decoding(&|constant| value.by_channel(constant), Dtype::DOUBLE);
        let affines = decoding.context("its output's scale varies within a channel")?.affines(value.frame.channels);
        let clamps = value.meaning.function.ops.iter().rev();
        let clamp = clamps.filter_map(|op| if let Op::Codes(codes) = op { Some(*codes) } else { None }).next();
        let codes = clamp.unwrap_or(stated.codes).union(self.walk.builder.graph.fact(node).range());

        let passed = self.nodes.iter().map(|node| node.output()).filter(|&own| own != tensor && graph.is_output(own));
        let layer = self.product.node;
        let note =
            |output| format!("{layer} gives the codes of {quantiser}, not the model's output {output:?} before it");
        self.notes.extend(passed.map(note));
        Ok(Ending { tensor, integers: Integers { node, affines }, codes: Some(codes) })
    }

    /// The sums, with each bias that is a whole number of their steps. `quantiser` is the one that is left out.
    fn sums(&mut self, quantiser: Option<&Node>) -> Result<Ending<'a>> {
        let layer = self.product.node;
        let input = self.walk.tensors.get(self.product.input)?;
        let own = conv::sums(&mut self.walk.site(layer), &self.product, input)?;
        let has_own_bias = self.product.operator.bias.is_some();
        let has_float_bias = !own.meaning.function.ops.is_empty();
        self.nodes.push(layer);
        let value = if self.product.operator.output.is_some() { own } else { self.with_added_biases(own) };
        let (Source::Node(mut node), Some(sums)) = (value.source, value.meaning.sums) else {
            bail!("its input has more than one scale among the values of a sum, which is then no integer");
        };
        if has_own_bias && !has_float_bias || sums.bias.iter().any(|&bias| bias != 0) {
            let name = format!("{}_bias", layer.name);
            node = self.walk.builder.push(&name, Operation::Bias(sums.bias.clone()), &[node])?;
        }

        let mut left = Vec::from_iter(scale_note(&sums.scale));
        left.extend(has_float_bias.then(|| "its float bias".into()));
        let last = self.nodes.last().unwrap_or(&layer).output();
        match (quantiser, self.walk.folder.graph.readers(last).first()) {
            (Some(quantiser), _) if quantiser.name == layer.name => {
                left.push("its output's scale and zero point".into())
            }
            (Some(quantiser), _) => {
                let between = nodes_between(self.walk.folder.graph, last, &[quantiser.output()]);
                left.extend(between.into_iter().map(Node::to_string));
            }
            (None, next) => left.extend(next.map(|next| format!("{next} and what follows it"))),
        }
        let reason = if quantiser.is_none() { ": no quantiser follows" } else { "" };
        let note = format!("{layer} gives integer sums{reason}. Left for you to apply: {}", left.join(", then "));
        self.notes.extend((!left.is_empty()).then_some(note));
        let affines = sums.scale.iter().map(|&scale| Affine { scale, offset: 0.0 }).collect();
        Ok(Ending { tensor: layer.output(), integers: Integers { node, affines }, codes: None })
    }

    /// The layer's sums behind the nodes that follow it and only add whole steps, as a dense layer's `Add` does.
    fn with_added_biases(&mut self, mut sums: Value) -> Value {
        let graph = self.walk.folder.graph;
        let mut tensor = self.product.node.output();
        for _ in 0..MAX_CHAIN {
            let [next] = graph.readers(tensor)[..] else { break };
            let may_add =
                next.keeps_values() || matches!(next.op.as_str(), "Add" | "Sub") && graph.frames(next).len() == 1;
            self.walk.tensors.values.insert(tensor, sums.clone());
            let read =
                may_add.then(|| self.walk.read(&[next]).and_then(|()| self.walk.tensors.get(next.output())).ok());
            let is_whole = |added: &Value| added.meaning.sums.is_some() && added.meaning.function.ops.is_empty();
            let Some(added) = read.flatten().filter(is_whole) else { break };
            sums = added;
            tensor = next.output();
            self.nodes.push(next);
        }
        sums
    }

    fn finish(self, ending: Ending) -> Result<FoundLayer> {
        let Self { product, walk, size: [height, width], .. } = self;
        let Integers { node, affines } = ending.integers;
        let builder = walk.builder;
        let channels_last = product.channels_last();
        let end = |tensor: &str, frame: Shape| {
            let Shape { height, width, channels } = frame;
            let layout = match channels_last {
                true => Layout::channels_last(vec![height, width, channels]),
                false => Layout::channels_first(vec![channels, height, width]),
            };
            End { tensor: tensor.into(), dtype: Dtype::SINGLE, layout, channels }
        };
        let frame = Shape { height, width, ..builder.inputs[0].frame };
        let own_frame = builder.frame(node);
        let output_frame = if product.is_convolution() { own_frame } else { Shape { height, width, ..own_frame } };
        let output = Terminal { node, boundary: end(ending.tensor, output_frame).holding(&affines) };
        let mut input = builder.inputs[0].terminal.clone().context("its input is not quantised: give --input-type")?;
        let input_end = end(product.input, frame);
        input.boundary = match &self.coding {
            Some(coding) => input_end.coded_by(coding)?,
            None => Boundary { layout: input_end.layout, ..input.boundary },
        };

        let notes = [self.notes, builder.doubts.notes()].concat();
        let mut nodes = builder.graph.into_nodes();
        for node in &mut nodes {
            match &mut node.operation {
                Operation::Input { shape, .. } => *shape = frame,
                Operation::Conv(_) | Operation::Bias(_) | Operation::Rescale(_) => {}
                _ => bail!("it takes more stages than a convolution and a rescale: add --until {:?}", ending.tensor),
            }
        }
        let network = Network { notes, ..Network::of_nodes(nodes, vec![input], vec![output])? };
        let mark = SingleLayer { channels_last, model_input: model_input(walk.folder, &product, frame) };
        let nodes = self.nodes.iter().map(|node| node.name.clone()).collect();
        Ok(FoundLayer { name: product.node.name.clone(), network, mark, codes: ending.codes, nodes })
    }
}

fn scale_note(scales: &[f64]) -> Option<String> {
    if scales.iter().any(|&scale| scale != scales[0]) {
        return Some("each channel's scale (`dsppack inspect --json` lists them as sum_scale)".into());
    }
    (scales[0] != 1.0).then(|| format!("the scale {:e}", scales[0] as f32))
}

/// The order in which a dense layer takes the values of a feature map, if more than one of its axes has several.
fn flattening_note(graph: &Graph, product: &Product) -> Option<String> {
    let keeps_order = graph.nodes_before(product.input).take_while(|node| {
        node.reshapes() || node.keeps_values() || node.quantises() || node.is("DequantizeLinear") || node.is("Clip")
    });
    let first_reshape = keeps_order.filter(|node| node.reshapes()).last()?;
    let shape: Vec<usize> = graph.shape(first_reshape.optional(0)?)?.iter().skip(1).copied().collect::<Option<_>>()?;
    let long_axes = shape.iter().filter(|&&size| size > 1).count();
    (product.rank(graph) == 2 && long_axes > 1).then(|| {
        format!(
            "{} takes a tensor of the shape {shape:?} flattened as the model does it, with the last axis running \
            fastest. A conv layer's stream has the channels fastest: where they are not last, reorder its values, or \
            build both layers as a network",
            product.node
        )
    })
}

/// How the host turns the model's input into the frames of a layer, if no hardware lies between the two.
fn model_input(folder: &Folder, product: &Product, frame: Shape) -> Option<Boundary> {
    let graph = folder.graph;
    let nodes = nodes_between(graph, "", &[product.input]);
    let [input] = inputs_of(graph, &nodes, &[product.input]).ok()?[..] else { return None };
    if nodes.iter().any(|node| node.is_layer()) {
        return None;
    }
    let arrangement = if frame.pixels() == 1 { Arrangement::Flat } else { Arrangement::of(graph, input) };
    // The layer may have been given another frame than the model's.
    let start = [graph.shape(input), resized(graph, input, frame.size()).ok().as_ref()]
        .into_iter()
        .filter_map(|sizes| Start::of_model(graph, input, sizes, arrangement).ok())
        .find(|start| start.frame.values() == frame.values())?;
    let options = NetworkOptions::default();
    let mut walk = Walk::new(folder, &options);
    start.with_input(&mut walk, &options, read_as(folder, input, start.frame.channels).as_deref()).ok()?;
    walk.read(&nodes).ok()?;
    let value = walk.tensors.get(product.input).ok()?;
    let rank = value.shape().len();
    let channel_axis = if product.channels_last() { rank - 1 } else { product.node.channel_axis(rank) };
    let value = lowering::arranged(&mut walk.site(product.node), value, channel_axis).ok()?;
    let node = walk.builder.integers(&value).ok()?.node;

    let built = walk.builder.graph.nodes();
    let unshaped =
        |&node: &NodeId| matches!(built[node].operation, Operation::Reshape(_)).then(|| built[node].inputs[0]);
    let source = std::iter::successors(Some(node), unshaped).last()?;
    let input = walk.builder.inputs[0].terminal.clone()?;
    (source == input.node && input.boundary.validate(frame).is_ok()).then_some(input.boundary)
}
