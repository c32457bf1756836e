//! Quantised networks and layers from TFLite models, with the arithmetic of LiteRT's reference kernels.

mod arithmetic;
mod ends;
mod file;
mod flat;
mod functions;
mod layer;
mod names;
mod operators;
mod reader;
mod tensor;
#[cfg(test)]
mod tests;
mod weighted;
mod window;

use super::{OnnxLayer, OnnxOptions};
use crate::model::network::{MAX_WEIGHTS, Network, NetworkOptions};
use crate::model::{ConvSpec, Tensor};
use anyhow::{Context, Result, anyhow, ensure};
use ends::{End, Start};
use file::{File, Operator};
use reader::{Reader, Value};
use std::path::Path;
use weighted::Kind;

/// The largest file: four times the weights that a network may have.
const MAX_FILE_BYTES: u64 = 1 << 28;

/// Whether a path is named as TFLite models are.
pub(crate) fn is_tflite(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tflite") || ending.eq_ignore_ascii_case("lite"))
}

/// The network in a `.tflite` file.
pub(crate) fn read_network(path: &Path, options: &NetworkOptions) -> Result<Network> {
    let simplify = if options.reloadable { super::passes::simplify_structure } else { super::passes::simplify };
    let network = Model::read(path).and_then(|model| model.network(options)).and_then(simplify);
    network.with_context(|| path.display().to_string())
}

/// One convolution or dense operator of a `.tflite` file.
pub(crate) fn read_layer(path: &Path, options: &OnnxOptions) -> Result<OnnxLayer> {
    Model::read(path).and_then(|model| model.layer(options)).with_context(|| path.display().to_string())
}

/// The bytes of a `.tflite` file.
pub(crate) struct Model(Vec<u8>);

/// An operator of a model, as a list shows it.
pub(crate) struct Listed {
    /// What `--layer` and `--until` take.
    pub name: String,
    /// Such as `CONV_2D`.
    pub kind: String,
    /// Whether it has weights, so that it can be a layer of its own.
    pub is_layer: bool,
}

impl Model {
    pub fn read(path: &Path) -> Result<Self> {
        super::read_limited(path, MAX_FILE_BYTES).map(Self)
    }

    pub fn operators(&self) -> Result<Vec<Listed>> {
        let listed = |operator: Operator| Listed {
            is_layer: Kind::of(&operator).is_some(),
            name: operator.name,
            kind: operator.kind,
        };
        Ok(File::parse(&self.0)?.operators.into_iter().map(listed).collect())
    }

    /// The layer that `options` names, or the only one.
    pub fn layer(&self, options: &OnnxOptions) -> Result<OnnxLayer> {
        let file = File::parse(&self.0)?;
        let (operator, kind) = ends::find_layer(&file, options.layer.as_deref())?;
        layer::import(&file, operator, kind, options).with_context(|| format!("layer {}", operator.name))
    }

    /// The network as the file spells it, before any pass.
    fn network(&self, options: &NetworkOptions) -> Result<Network> {
        let file = File::parse(&self.0)?;
        let (start, end) = ends::find(&file, options)?;
        let reader = read_operators(&file, &start, &end, options)?;
        let input = start.boundary(&reader)?;
        let (last, output) = end.output(&reader)?;
        let mut network = Network::single(reader.graph, last, input, output)?;
        network.notes = [reader.notes, end.notes].concat();
        Ok(network)
    }
}

fn read_operators<'a>(file: &'a File, start: &Start, end: &End, options: &NetworkOptions) -> Result<Reader<'a>> {
    check_size(file, end)?;
    let mut reader = start.reader(file)?;
    reader.reloadable = options.reloadable;
    for operator in end.operators(file) {
        reader.name.clone_from(&operator.name);
        let value = reader.operator(operator);
        let value = value.map_err(|error| anyhow!("{operator}: {error:#}; {}", remedy(&reader, operator)))?;
        reader.values.insert(operator.output().with_context(|| operator.to_string())?, value);
    }
    Ok(reader)
}

/// Refuses a network from the shapes of its weights, before any is read.
fn check_size(file: &File, end: &End) -> Result<()> {
    let stated_weights = |operator: &Operator| {
        let shape = &file.tensors[operator.optional_input(1)?].shape;
        // A layer that is too large on its own is refused by name, when it is read.
        Tensor::count(shape).ok().filter(|&count| count <= ConvSpec::MAX_WEIGHTS)
    };
    let layers = end.operators(file).filter(|operator| Kind::of(operator).is_some());
    let weights = layers.filter_map(stated_weights).fold(0, usize::saturating_add);
    let remedy = "end it earlier with --until";
    ensure!(weights <= MAX_WEIGHTS, "the network has {weights} weights, past the limit of {MAX_WEIGHTS}: {remedy}");
    Ok(())
}

/// What a user can do about an operator that cannot be built.
fn remedy(reader: &Reader, operator: &Operator) -> String {
    let can_end = |input: &&usize| matches!(reader.values.get(*input), Some(Value::Codes(_) | Value::Dequantised(..)));
    let mut inputs = operator.inputs.iter().flatten().filter(can_end);
    match inputs.find_map(|&input| Some((reader.file.writer(input)?, &reader.file.tensors[input]))) {
        Some((writer, tensor)) => format!("--until {} ends the network before it, at {tensor}", writer.name),
        None => "convert the model without it, or build one layer with --layer".into(),
    }
}
