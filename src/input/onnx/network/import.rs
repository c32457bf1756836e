//! The three parts of a model that are read as a network: all of it, one layer, and the way to its first layer.

use super::builder::Builder;
use super::finish::{Finish, read_as};
use super::start::{Arrangement, Start, input_of, resized};
use super::walk::nodes_between;
use crate::input::lowering::{self, Axes};
use crate::input::onnx::activation::quantiser_after;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::doubts::listed;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, Node};
use crate::input::onnx::function::Function;
use crate::input::onnx::meaning::Meaning;
use crate::input::onnx::product::{InputCodes, Product};
use crate::model::network::{self, Boundary, Network, NetworkOptions, Operation, Shape};
use anyhow::{Result, ensure};
use std::collections::HashSet;

/// From the model's input to its output, or to the tensor that the options name.
pub fn whole(graph: &Graph, options: &NetworkOptions) -> Result<Network> {
    let folder = &Folder::new(graph);
    let finish = Finish::of_model(graph, options.only_end()?)?;
    let nodes = nodes_between(graph, "", finish.tensor);
    let input = input_of(graph, &nodes)?;
    let start = Start::of_model(graph, input, graph.shape(input), Arrangement::of(graph, input))?;
    let mut walk = start.with_input(folder, options, read_as(folder, input, start.frame.channels).as_deref())?;
    walk.builder.reloadable = options.reloadable;
    walk.read(&nodes)?;
    let mut network = finish.network(walk)?;
    if options.until.is_empty() {
        let accounted: HashSet<&str> = nodes.iter().chain(&finish.left_out).map(|node| node.name.as_str()).collect();
        let is_unused = |node: &&Node| !accounted.contains(node.name.as_str()) && !graph.is_constant(node.output());
        let unused: Vec<String> = graph.nodes.iter().filter(is_unused).map(Node::to_string).collect();
        network
            .notes
            .extend(listed(&unused).map(|nodes| format!("left out, since no output depends on them: {nodes}")));
    }
    Ok(network)
}

/// From the codes that a layer takes to those of the quantiser after its activation, or else to its sums.
pub fn of_layer(graph: &Graph, layer: &Node, options: &NetworkOptions) -> Result<Network> {
    let folder = &Folder::new(graph);
    let product = Product::read(folder, layer)?;
    let weights = product.weights(folder)?;
    let [height, width] = product.frame(graph, &weights, options.input_size)?;
    let rank = product.rank(graph).clamp(2, 4);
    let channels = if product.channels_last() { rank - 1 } else { 1 };
    let mut axes = Axes { shape: vec![1; rank], channels }.resized([height, width])?;
    axes.shape[channels] = weights.inputs();
    let frame = axes.frame()?;
    let has_size = [frame.height, frame.width] == [height, width];
    ensure!(has_size, "--input-size {height}x{width}: the layer's input lacks the axes for that, so leave it out");
    let start = |dtype| Start { tensor: product.input, dtype, frame, view: axes.view(), batch: 1 };

    let mut walk = if options.input_type.is_some() {
        start(Dtype::SINGLE).with_input(folder, options, None)?
    } else {
        let input = InputCodes::read(folder, &product)?;
        let affines = input.affines(&product, &weights)?;
        let real = if input.dtype.is_float() { Function::affine(&affines) } else { Function::default() };
        let codes = input.quantiser.codes;
        start(Dtype::holding(codes)).with_codes(
            folder,
            codes,
            Some(&affines),
            Meaning::plain(input.dtype).rebased(real),
        )?
    };
    drop(weights);
    let finish = match options.only_end()? {
        Some(until) => Finish::of_model(graph, Some(until))?,
        None => after_activation(graph, layer),
    };
    walk.builder.reloadable = options.reloadable;
    walk.read(&nodes_between(graph, product.input, finish.tensor))?;
    finish.network(walk)
}

fn after_activation<'a>(graph: &'a Graph, layer: &'a Node) -> Finish<'a> {
    let gives_codes = layer.op.starts_with("QLinear");
    let quantiser = if gives_codes { Some(layer) } else { quantiser_after(graph, layer.output()) };
    let Some(quantiser) = quantiser else {
        return Finish { tensor: layer.output(), left_out: Vec::new(), as_codes: false };
    };
    let last = match graph.readers(quantiser.output())[..] {
        [clip] if clip.is("Clip") && !quantiser.is_qonnx_quantiser() => clip,
        _ => quantiser,
    };
    Finish { tensor: last.output(), left_out: Vec::new(), as_codes: true }
}

/// How the host turns the model's input into the frames of a layer, if no hardware lies between the two.
pub fn first_layer_input(folder: &Folder, product: &Product, frame: Shape) -> Option<Boundary> {
    let graph = folder.graph;
    let nodes = nodes_between(graph, "", product.input);
    if nodes.iter().any(|node| node.is_layer()) {
        return None;
    }
    let input = if nodes.is_empty() { product.input } else { input_of(graph, &nodes).ok()? };
    let arrangement = if frame.pixels() == 1 { Arrangement::Flat } else { Arrangement::of(graph, input) };
    // The layer may have been given another frame than the model's.
    let start = [graph.shape(input), resized(graph, input, [frame.height, frame.width]).ok().as_ref()]
        .into_iter()
        .filter_map(|sizes| Start::of_model(graph, input, sizes, arrangement).ok())
        .find(|start| start.frame.values() == frame.values())?;
    let affines = read_as(folder, input, start.frame.channels);
    let mut walk = start.with_input(folder, &NetworkOptions::default(), affines.as_deref()).ok()?;
    walk.read(&nodes).ok()?;
    let value = walk.tensors.get(product.input).ok()?;
    let channel_axis =
        if product.channels_last() { value.view.rank() - 1 } else { product.node.channel_axis(value.view.rank()) };
    let value = lowering::arranged(&mut walk.site(product.node), value, channel_axis).ok()?;
    let node = walk.builder.integers(&value).ok()?.node;
    let is_input = is_input(&walk.builder, node);
    walk.builder.boundary.filter(|boundary| is_input && boundary.validate(frame).is_ok())
}

/// Whether a node gives the input's codes in the input's order.
fn is_input(builder: &Builder, node: network::NodeId) -> bool {
    match builder.operation(node) {
        Operation::Reshape(_) => is_input(builder, builder.graph.nodes()[node].inputs[0]),
        _ => node == network::Graph::INPUT,
    }
}
