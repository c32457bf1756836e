//! The keys of `kind = "network"`: a budget, and either a model or a stored graph.

pub(in crate::input) mod graph;
mod model;
mod node;
mod staircases;
mod tensors;

use super::{Keys, Writer, options, stream};
use crate::model::NetworkSpec;
use anyhow::{Result, bail};

pub(super) const KEYS: &[&str] = &[
    "model",
    "layer",
    "until",
    "input_type",
    "input_scale",
    "input_size",
    "graph",
    "dsps",
    "cycles",
    "packing",
    "prefer",
    "algorithm",
    "weight_memory",
    "buffer_memory",
    "nodes",
    "input_stream",
    "output_stream",
    "reloadable",
    "single_layer",
];

pub(super) fn read(keys: &Keys) -> Result<NetworkSpec> {
    let mut spec = match (keys.has("model"), keys.has("graph")) {
        (true, false) => model::read(keys)?,
        (false, true) => {
            keys.refuse(model::OPTION_KEYS, "it applies only with model")?;
            NetworkSpec::new(keys.need_with("graph", |value| graph::read(&keys.folder.join(keys.path(value)?)))?)
        }
        (true, true) => bail!("{}: a graph stands in the place of a model, so give only one", keys.show("graph")),
        (false, false) => bail!("the key model is missing: name an .onnx or .tflite file"),
    };
    spec.dsps = keys.get("dsps")?;
    spec.cycles = keys.get("cycles")?;
    spec.set_options(options::read(keys)?);
    spec.nodes = options::read_nodes(keys)?;
    spec.single_layer = keys.parsed("single_layer")?.or(spec.single_layer);
    spec.input_stream = stream::read(keys, "input_stream")?;
    spec.output_stream = stream::read(keys, "output_stream")?;
    spec.reloadable = keys.get("reloadable")?.unwrap_or(false);
    Ok(spec)
}

pub(super) fn write(spec: &NetworkSpec, out: &mut Writer) -> Result<()> {
    out.file("graph", "graph.toml", graph::write(&spec.network)?)?;
    out.set_some("dsps", spec.dsps)?;
    out.set_some("cycles", spec.cycles)?;
    options::write(&spec.options(), out)?;
    options::write_nodes(&spec.nodes, out)?;
    out.set_some("single_layer", spec.single_layer.as_ref())?;
    out.set_unless("reloadable", spec.reloadable, false)?;
    stream::write("input_stream", spec.input_stream, out)?;
    stream::write("output_stream", spec.output_stream, out)
}
