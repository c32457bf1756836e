//! Reads what a node is told through constant inputs, or in older operator sets through attributes.

use super::array::Array;
use super::file::{Graph, Node, known_size};
use crate::input::lowering::axes::{Cut, MAX_AXES, Reshaping, axes_in};
use crate::model::Range;
use anyhow::{Context, Result, bail, ensure};

/// The least and the greatest value that a `Clip` lets through.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: f64,
    pub most: f64,
}

impl Bounds {
    /// What they leave of a range of codes.
    pub fn limit(self, codes: Range) -> Range {
        let limit = |code: i128| code.max((self.least as i64).into()).min((self.most as i64).into());
        Range::new(limit(codes.lo), limit(codes.hi))
    }
}

/// Gives the values of a graph's constants.
pub(super) trait Constants {
    fn graph(&self) -> &Graph;

    fn constant(&self, tensor: &str) -> Result<Array>;

    /// A node's input that must be a constant of finite numbers.
    fn parameter(&self, node: &Node, position: usize, what: &str) -> Result<Array> {
        let tensor = node.input(position)?;
        let is_constant = self.graph().is_constant(tensor);
        ensure!(
            is_constant,
            "the {what} of {node}, {tensor:?}, is not a constant: export the model with fixed parameters"
        );
        let array = self.constant(tensor)?;
        ensure!(!array.values.is_empty(), "the {what} of {node} is empty");
        if let Some(value) = array.values.iter().find(|value| !value.is_finite()) {
            bail!("the {what} of {node} holds {value}");
        }
        Ok(array)
    }

    /// The integers in an optional input, or else in the attribute `name`.
    fn list(&self, node: &Node, position: usize, name: &str) -> Result<Option<Vec<i64>>> {
        let Some(tensor) = node.optional(position) else { return Ok(node.ints(name)?.map(Vec::from)) };
        let list = self.constant(tensor).and_then(|array| array.integers());
        list.map(Some).with_context(|| format!("the {name} of {node}"))
    }

    /// The number in an optional input, or else in the attribute `name`.
    fn number(&self, node: &Node, position: usize, name: &str, default: f32) -> Result<f64> {
        let Some(tensor) = node.optional(position) else { return node.float(name, default) };
        let number = self.constant(tensor).and_then(|array| array.uniform().context("it is not one number"));
        number.with_context(|| format!("the {name} of {node}"))
    }

    /// What a `Reshape`, `Flatten`, `Squeeze` or `Unsqueeze` does.
    fn reshaping(&self, node: &Node) -> Result<Reshaping> {
        node.allow(&["axis", "axes", "allowzero"])?;
        let list = self.list(node, 1, if node.is("Reshape") { "shape" } else { "axes" })?;
        Ok(match (node.op.as_str(), list) {
            ("Flatten", _) => Reshaping::Flatten(node.int("axis", 1)?),
            ("Squeeze", axes) => Reshaping::Squeeze(axes.unwrap_or_default()),
            ("Unsqueeze", Some(axes)) => Reshaping::Unsqueeze(axes),
            (_, Some(sizes)) => Reshaping::To(sizes),
            (_, None) => bail!("{node} lacks its second input"),
        })
    }

    fn bounds(&self, clip: &Node) -> Result<Bounds> {
        clip.allow(&["min", "max"])?;
        let least = self.number(clip, 1, "min", f32::NEG_INFINITY)?;
        let most = self.number(clip, 2, "max", f32::INFINITY)?;
        ensure!(!least.is_nan() && !most.is_nan(), "a bound of {clip} is NaN");
        Ok(Bounds { least, most })
    }

    /// What a `Pad` adds before and after each axis.
    fn pads(&self, pad: &Node, rank: usize) -> Result<Vec<[i64; 2]>> {
        let amounts = self.list(pad, 1, "pads")?.with_context(|| format!("{pad} lacks its pads"))?;
        let axes = match self.list(pad, 3, "axes")? {
            Some(axes) => axes_in(&axes, rank)?,
            None => (0..rank).collect(),
        };
        ensure!(amounts.len() == 2 * axes.len(), "{pad} has {} amounts for {} axes", amounts.len(), axes.len());
        let mut pads = vec![[0, 0]; rank];
        for (at, &axis) in axes.iter().enumerate() {
            pads[axis] = [amounts[at], amounts[axes.len() + at]];
        }
        Ok(pads)
    }

    /// What a `Slice` takes of each axis that it names.
    fn cuts(&self, slice: &Node, rank: usize) -> Result<Vec<Cut>> {
        slice.allow(&["starts", "ends", "axes"])?;
        let starts = self.list(slice, 1, "starts")?.unwrap_or_default();
        let ends = self.list(slice, 2, "ends")?.unwrap_or_default();
        ensure!(starts.len() <= MAX_AXES, "{slice} is past the limit of {MAX_AXES} axes");
        let axes = self.list(slice, 3, "axes")?.unwrap_or_else(|| (0..starts.len() as i64).collect());
        let axes = axes_in(&axes, rank)?;
        let steps = self.list(slice, 4, "steps")?.unwrap_or_else(|| vec![1; starts.len()]);
        let same_lengths = [ends.len(), axes.len(), steps.len()] == [starts.len(); 3];
        ensure!(same_lengths && !steps.contains(&0), "the starts, ends, axes and steps of {slice} do not agree");
        let cut = |at: usize| Cut { axis: axes[at], start: starts[at], end: ends[at], step: steps[at] };
        Ok((0..starts.len()).map(cut).collect())
    }

    /// The length of each part that a `Split` makes of an axis of this size.
    fn lengths(&self, split: &Node, size: usize) -> Result<Vec<usize>> {
        split.allow(&["axis", "split", "num_outputs"])?;
        let parts = split.outputs.len();
        let Some(lengths) = self.list(split, 1, "split")? else {
            let even = size.div_ceil(parts.max(1));
            return Ok((0..parts).map(|part| even.min(size.saturating_sub(part * even))).collect());
        };
        ensure!(lengths.len() == parts, "{split} has {} lengths for {parts} outputs", lengths.len());
        Ok(lengths.into_iter().map(|length| known_size(length).unwrap_or(0)).collect())
    }

    /// The axes that a `ReduceMean` or the like reduces.
    fn reduced_axes(&self, node: &Node, rank: usize) -> Result<Vec<usize>> {
        node.allow(&["axes", "keepdims", "noop_with_empty_axes"])?;
        let axes = self.list(node, 1, "axes")?.unwrap_or_default();
        if axes.is_empty() && node.int("noop_with_empty_axes", 0)? == 0 {
            return Ok((0..rank).collect());
        }
        axes_in(&axes, rank)
    }
}

/// The shape that a reduction along `axes` leaves. `one` is the size of an axis that is reduced and kept.
pub(super) fn reduced<T: Copy>(node: &Node, shape: &[T], axes: &[usize], one: T) -> Result<Vec<T>> {
    let kept = (node.int("keepdims", 1)? != 0).then_some(one);
    Ok((0..shape.len()).filter_map(|axis| if axes.contains(&axis) { kept } else { Some(shape[axis]) }).collect())
}
