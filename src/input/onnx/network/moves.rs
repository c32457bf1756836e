//! Reads the operators that pick, repeat and rearrange values. None may move one frame of a batch to another.

use super::site::Site;
use super::value::Value;
use crate::input::lowering::axes::{Cut, axis_in, joint_shape};
use crate::input::lowering::{self, Border, Squares, Streamed};
use crate::input::onnx::file::{MAX_SIZE, Origin, known_size};
use crate::input::onnx::parameters::Constants;
use crate::model::network::Mirror;
use anyhow::{Context, Result, bail, ensure};

pub const MOVES_FRAMES: &str = "it works along the batch: keep the first axis for the frames";
const MIXES_FRAMES: &str = "it mixes the frames of a batch: export the model with a batch of 1";

/// A tensor's shape as the model has it, with all frames of a batch.
pub fn stated_shape(site: &Site, tensor: &Value) -> Vec<usize> {
    let mut shape = tensor.shape().to_vec();
    shape[0] *= site.batch;
    shape
}

/// The axis that a node names in its attribute `axis`.
fn named_axis(site: &Site, input: &Value, default: i64) -> Result<usize> {
    let axis = axis_in(site.node.int("axis", default)?, input.view.rank())?;
    ensure!(axis > 0, MOVES_FRAMES);
    Ok(axis)
}

/// A `Reshape`, `Flatten`, `Squeeze` or `Unsqueeze`.
pub fn reshape(site: &mut Site, input: Value) -> Result<Value> {
    let mut shape = site.folder.reshaping(site.node)?.shape(&stated_shape(site, &input))?;
    shape.resize(shape.len().max(1), 1);
    ensure!(shape[0].is_multiple_of(site.batch), MIXES_FRAMES);
    shape[0] /= site.batch;
    Ok(lowering::reshaped(input, shape))
}

pub fn transpose(site: &mut Site, input: Value) -> Result<Value> {
    let order = site.node.order(input.view.rank())?;
    ensure!(site.batch == 1 || order[0] == 0, MIXES_FRAMES);
    lowering::transposed(site, input, &order)
}

pub fn concat(site: &mut Site, inputs: Vec<Value>) -> Result<Value> {
    site.node.allow(&["axis"])?;
    let axis = named_axis(site, inputs.first().context("it has no input")?, 1)?;
    lowering::concat(site, inputs, axis)
}

/// A `DepthToSpace` or a `SpaceToDepth`.
pub fn regroup(site: &mut Site, input: Value) -> Result<Value> {
    let node = site.node;
    node.allow(&["blocksize", "mode"])?;
    let size = known_size(node.int("blocksize", 0)?).context("its blocksize is not positive")?;
    let squares = match node.text("mode", "DCR")?.as_str() {
        "DCR" => Squares { size, by_channel: false },
        "CRD" => Squares { size, by_channel: true },
        mode => bail!("mode = {mode:?}: use DCR or CRD"),
    };
    match node.op.as_str() {
        "SpaceToDepth" => lowering::space_to_depth(site, input, squares),
        _ => lowering::depth_to_space(site, input, squares),
    }
}

pub fn slice(site: &mut Site, input: Value) -> Result<Value> {
    let graph = site.folder.graph;
    let mut cuts = site.folder.cuts(site.node, input.view.rank())?;
    // A batch of open size may have any number of frames, unless the slice follows that size.
    let is_measured = site.node.given_inputs().any(|tensor| graph.origin(tensor) == Origin::Measured);
    let frames = if graph.has_open_batch && !is_measured { MAX_SIZE } else { stated_shape(site, &input)[0] };
    let keeps_frames = |cut: &Cut| cut.count(frames) == frames && (cut.step > 0 || frames == 1);
    ensure!(cuts.iter().all(|cut| cut.axis > 0 || keeps_frames(cut)), MOVES_FRAMES);
    cuts.retain(|cut| cut.axis > 0);
    cuts.sort_by_key(|cut| cut.axis);
    lowering::sliced(site, input, &cuts)
}

pub fn gather(site: &mut Site, input: Value) -> Result<Value> {
    site.node.allow(&["axis"])?;
    let axis = named_axis(site, &input, 0)?;
    let indices = site.folder.parameter(site.node, 1, "indices")?;
    lowering::gathered(site, input, axis, &indices.integers()?, indices.shape())
}

/// Each output of a `Split`.
pub fn split(site: &mut Site, input: Value) -> Result<Vec<Value>> {
    let axis = named_axis(site, &input, 0)?;
    let lengths = site.folder.lengths(site.node, input.shape()[axis])?;
    lowering::split(site, &input, axis, &lengths)
}

pub fn tile(site: &mut Site, input: Value) -> Result<Value> {
    site.node.allow(&[])?;
    let repeats = site.folder.parameter(site.node, 1, "repeats")?.sizes()?;
    ensure!(repeats[0] == 1, MOVES_FRAMES);
    lowering::tiled(site, input, &repeats)
}

pub fn expand(site: &mut Site, input: Value) -> Result<Value> {
    site.node.allow(&[])?;
    let stated = stated_shape(site, &input);
    let mut shape = joint_shape(&stated, &site.folder.parameter(site.node, 1, "shape")?.sizes()?);
    ensure!(shape.len() == stated.len() && shape[0] == stated[0], MOVES_FRAMES);
    shape[0] /= site.batch;
    lowering::broadcast(site, input, &shape)
}

pub fn pad(site: &mut Site, input: Value) -> Result<Value> {
    let node = site.node;
    node.allow(&["mode", "pads", "value"])?;
    let pads = site.folder.pads(node, input.view.rank())?;
    ensure!(pads[0] == [0, 0], MOVES_FRAMES);
    let border = match node.text("mode", "constant")?.as_str() {
        "constant" => Border::Constant(site.folder.number(node, 2, "value", 0.0)?),
        "edge" => Border::Edge,
        "reflect" => Border::Mirrored(Mirror::Reflect),
        mode => bail!("mode = {mode:?}: use constant, edge or reflect"),
    };
    lowering::padded(site, input, &pads, border)
}
