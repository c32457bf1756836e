//! One node, with its quantisers, as a `ConvSpec`.

use super::ends::Ends;
use super::notes;
use super::tail::{Channels, Tail};
use crate::input::onnx::constant::Folder;
use crate::input::onnx::doubts::Doubts;
use crate::input::onnx::file::{Graph, Node};
use crate::input::onnx::product::{InputCodes, Product};
use crate::model::{ConvSpec, Design, OperandType, Range, Spec, Thresholds};
use anyhow::{Context, Result, bail};

/// What to take from an ONNX model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnnxOptions {
    /// The node's name, or its output's. A model with one layer needs none.
    pub layer: Option<String>,
    /// The layer's frame, in the place of the one that the model gives it.
    pub input: Option<[usize; 2]>,
    /// The most DSPs to use: 96 by default.
    pub dsps: usize,
    /// Whether to give the integer sums even if a quantiser follows.
    pub sums: bool,
    /// Whether other weights of the same quantiser can be loaded.
    pub reloadable: bool,
}

impl Default for OnnxOptions {
    fn default() -> Self {
        Self { layer: None, input: None, dsps: 96, sums: false, reloadable: false }
    }
}

/// A layer from an ONNX model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnnxLayer {
    /// A conv layer, named after the node.
    pub design: Design,
    /// What the model does around the layer and the design does not. Show them to the user.
    pub notes: Vec<String>,
    /// If the layer gives sums: the real value of one step of each channel's sum.
    pub sum_scale: Option<Vec<f64>>,
    /// The nodes whose work it does.
    pub(crate) nodes: Vec<String>,
}

pub fn import(graph: &Graph, node: &Node, options: &OnnxOptions) -> Result<OnnxLayer> {
    let folder = &Folder::new(graph);
    let product = &Product::read(folder, node)?;
    let input = InputCodes::read(folder, product)?;
    let weights = product.weights(folder)?;
    let types = [OperandType::holding(input.quantiser.codes)?, weights.ty(options.reloadable)?];
    let mut spec = product.spec(&weights, types, product.frame(graph, &weights, options.input)?)?;
    let affines = input.affines(product, &weights)?;
    Product::pad_with(&mut spec, &affines)?;
    spec.dsps = options.dsps;
    spec.reloadable = options.reloadable;
    spec.channels_last = product.channels_last();

    let mut doubts = Doubts::default();
    if product.can_saturate(graph, &spec, &weights) {
        doubts.saturates(&node.name);
    }
    let behind = product.axes_behind_channels(&weights);
    let channels = Channels { count: weights.outputs(), rank: product.rank(graph), behind };
    let mut tail = Tail::new(folder, product, product.sums(graph, &weights, &affines, input.dtype)?, channels)?;
    drop(weights);
    let followed = tail.follow(folder, product);
    match followed {
        Err(error) if options.sums => tail.obstacle = Some(format!("{error:#}")),
        Ok(()) if options.sums => {}
        _ => match followed.and_then(|()| thresholds(&tail, &spec, &mut doubts)) {
            Ok(thresholds) => spec.thresholds = thresholds,
            Err(error) => bail!("{error:#}; --sums builds the layer without what follows its sums"),
        },
    }
    let sums = tail.meaning.sums.as_deref().context("it has no sums")?;
    let gives_codes = spec.thresholds.is_some();
    let has_whole_bias = product.operator.bias.is_some() && tail.steps.is_empty();
    if !gives_codes && (has_whole_bias || sums.bias.iter().any(|&bias| bias != 0)) {
        spec.bias = Some(sums.bias.clone());
    }
    spec.validate()?;

    let boundaries = Ends { folder, product, spec: &spec, tail: &tail }.boundaries(&input, &affines)?;
    let mut notes = Vec::from_iter(notes::before(node, &input));
    notes.extend(boundaries.flattened.as_deref().map(|shape| notes::order(node, shape)));
    match gives_codes {
        true => notes.extend(notes::passed_outputs(graph, node, &tail)),
        false => notes.extend(notes::after_sums(graph, node, &tail, &sums.scale)),
    }
    notes.extend(doubts.notes());
    let folded = &tail.nodes[..if gives_codes { tail.nodes.len() } else { tail.in_bias }];
    let nodes = product.absorbed.iter().chain([&node]).chain(folded).map(|node| node.name.clone()).collect();
    let design = Design { boundaries: Some(boundaries), ..Design::new(&node.name, Spec::Conv(spec.into())) };
    Ok(OnnxLayer { design, notes, nodes, sum_scale: (!gives_codes).then(|| sums.scale.clone()) })
}

/// The thresholds of the quantiser that a tail ends with, if it has one.
fn thresholds(tail: &Tail, spec: &ConvSpec, doubts: &mut Doubts) -> Result<Option<Thresholds>> {
    let Some(end) = &tail.end else { return Ok(None) };
    // Beyond any sum of these types, so that the thresholds also hold for an approximate packing.
    let reach = ((spec.filter(0).len() as i128) << (spec.a.bits() + spec.w.bits())).min(1 << 61);
    let sums = Range::new(-reach, reach);
    let staircases = end.staircases(spec.outputs(), sums)?;
    doubts.check_quantiser(&end.node.name, &end.coding, &staircases, true);
    end.thresholds(&staircases, sums).map(Some)
}
