//! The keys of `kind = "network"`: a budget, and either a model or a stored graph.

pub(in crate::input) mod graph;
mod model;
mod node;
mod staircases;
mod tensors;

use super::{Keys, Writer, options, stream};
use crate::input::models::Format;
use crate::input::read_limited;
use crate::model::NetworkSpec;
use crate::model::network::Tail;
use anyhow::{Context, Result, bail};
use std::path::Path;

pub(super) const KEYS: &[&str] = &[
    "model",
    "layer",
    "until",
    "host_tail",
    "input_type",
    "input_scale",
    "input_size",
    "graph",
    "tail",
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
    spec.tail = keys.with("tail", |value| read_tail(&keys.folder.join(keys.path(value)?)))?.or(spec.tail);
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

fn read_tail(path: &Path) -> Result<Tail> {
    const MAX_BYTES: u64 = 1 << 31;
    let format = Format::of(path).context("name a model whose name ends in .onnx or .tflite")?;
    let bytes = read_limited(path, MAX_BYTES)?.into();
    Ok(if format == Format::Onnx { Tail::Onnx(bytes) } else { Tail::Tflite(bytes) })
}

pub(super) fn write(spec: &NetworkSpec, out: &mut Writer) -> Result<()> {
    out.file("graph", "graph.toml", graph::write(&spec.network)?)?;
    if let Some(tail) = &spec.tail {
        out.attach("tail", tail.file(), tail.bytes().into())?;
    }
    out.set_some("dsps", spec.dsps)?;
    out.set_some("cycles", spec.cycles)?;
    options::write(&spec.options(), out)?;
    options::write_nodes(&spec.nodes, out)?;
    out.set_some("single_layer", spec.single_layer.as_ref())?;
    out.set_unless("reloadable", spec.reloadable, false)?;
    stream::write("input_stream", spec.input_stream, out)?;
    stream::write("output_stream", spec.output_stream, out)
}
