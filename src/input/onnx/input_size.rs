//! Gives a model's inputs another height and width, and keeps what its nodes mean.
//!
//! Exporters write some nodes for the size that they saw. Two of them follow the new size here: a `Resize` to constant
//! sizes keeps its ratio, and a pool over a whole axis covers the whole axis.

use super::array::Array;
use super::constant::Folder;
use super::dtype::Dtype;
use super::file::{Graph, Info, Node, Origin};
use super::network::resized;
use super::parameters::Constants;
use super::shape;
use super::window::Window;
use crate::input::lowering::axes::{Sizes, axes_in};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;

/// Infers all shapes again, for inputs of this height and width. `graph` has those for the model's own.
pub(super) fn apply(graph: &mut Graph, size: [usize; 2]) -> Result<()> {
    let stated: HashMap<String, Sizes> =
        graph.info.iter().filter_map(|(tensor, info)| Some((tensor.clone(), info.shape.clone()?))).collect();
    resize_inputs(graph, size)?;
    for output in graph.nodes.iter().flat_map(|node| &node.outputs) {
        let info = graph.info.entry(output.clone()).or_default();
        info.shape = None;
        info.folded = None;
    }
    for index in 0..graph.nodes.len() {
        let [height, width] = size;
        let name = graph.nodes[index].to_string();
        follow(graph, index, &stated).with_context(|| format!("--input-size {height}x{width}: {name}"))?;
    }
    Ok(())
}

/// Of several inputs, those without pixels stay as they are.
fn resize_inputs(graph: &mut Graph, size: [usize; 2]) -> Result<()> {
    let has_pixels =
        |input: &&String| graph.inputs.len() == 1 || graph.shape(input).is_some_and(|shape| shape.len() > 2);
    let inputs: Vec<String> = graph.inputs.iter().filter(has_pixels).cloned().collect();
    ensure!(!inputs.is_empty(), "--input-size: no input of the model has a height and a width, so leave it out");
    for input in inputs {
        let shape = resized(graph, &input, size)?;
        graph.info.entry(input).or_default().shape = Some(shape);
    }
    Ok(())
}

/// An axis of a node's input whose size has changed.
struct Change {
    axis: usize,
    old: usize,
    new: usize,
}

/// Fits a node to its input's new shape, and infers its output's.
fn follow(graph: &mut Graph, index: usize, stated: &HashMap<String, Sizes>) -> Result<()> {
    let input = graph.nodes[index].optional(0).unwrap_or_default();
    let sizes = stated.get(input).into_iter().flatten().zip(graph.shape(input).into_iter().flatten());
    let change = |(axis, (old, new)): (usize, (&Option<usize>, &Option<usize>))| {
        Some(Change { axis, old: (*old)?, new: (*new)? }).filter(|change| change.old != change.new)
    };
    let changes: Vec<Change> = sizes.enumerate().filter_map(change).collect();
    let rank = graph.shape(input).map_or(0, Vec::len);
    match graph.nodes[index].op.as_str() {
        _ if changes.is_empty() => {}
        "Resize" => keep_ratios(graph, index, rank, &changes)?,
        "MaxPool" | "AveragePool" | "QLinearAveragePool" => keep_whole_axes(&mut graph.nodes[index], &changes),
        "QuantAvgPool2d" => {
            let side = graph.nodes[index].int("kernel", 1)?;
            let is_local = changes.iter().all(|change| change.old as i64 != side);
            ensure!(is_local, "it drops bits for the model's own frame: export the model at that size");
        }
        _ => {}
    }
    shape::infer_node(graph, index);
    let node = &graph.nodes[index];
    if node.is("Reshape") && !graph.is_constant(node.output()) {
        let [old, new] = [stated.get(node.output()), graph.shape(node.output())].map(|shape| *shape?.first()?);
        let adds_frames = old == Some(1) && new.is_some_and(|frames| frames > 1);
        ensure!(!adds_frames, "it cuts the larger frame into several: export the model at that size");
    }
    Ok(())
}

fn keep_ratios(graph: &mut Graph, index: usize, rank: usize, changes: &[Change]) -> Result<()> {
    let node = &graph.nodes[index];
    let Some(tensor) = node.optional(3).filter(|tensor| graph.origin(tensor) == Origin::Stored) else { return Ok(()) };
    let mut sizes = Folder::new(graph).constant(tensor)?.sizes()?;
    let axes = node.ints("axes")?.map_or(Ok((0..rank).collect()), |axes| axes_in(axes, rank))?;
    for (size, axis) in sizes.iter_mut().zip(axes) {
        let Some(&Change { old, new, .. }) = changes.iter().find(|change| change.axis == axis) else { continue };
        let scaled = size.saturating_mul(new);
        ensure!(
            scaled.is_multiple_of(old),
            "it makes {size} of {old}, and that ratio makes no whole size of {new}: choose another size"
        );
        *size = scaled / old;
    }
    // Other nodes may read the model's own list.
    let name = format!("{tensor} of {node}");
    let folded = Array::list(sizes.into_iter().map(|size| size as f64).collect(), Dtype::INDEX);
    graph.info.insert(name.clone(), Info { origin: Origin::Stored, folded: Some(folded), ..Info::default() });
    graph.nodes[index].inputs[3] = name;
    Ok(())
}

/// A pool whose windows cannot be read stays as it is, and is refused if an output depends on it.
fn keep_whole_axes(pool: &mut Node, changes: &[Change]) {
    let Ok(windows) = Window::stated(pool) else { return };
    let first_axis = if pool.channels_last { 1 } else { 2 };
    let Some(kernel) = pool.attributes.iter_mut().find(|attribute| attribute.name == "kernel_shape") else { return };
    for (axis, (size, window)) in (first_axis..).zip(kernel.ints.iter_mut().zip(windows)) {
        let is_whole =
            |change: &&Change| change.old > 1 && window.size == change.old && window.padding(change.old) == [0, 0];
        if let Some(change) = changes.iter().filter(is_whole).find(|change| change.axis == axis) {
            *size = change.new as i64;
        }
    }
}
