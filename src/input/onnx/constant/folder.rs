//! Computes a constant from the nodes that lead to it.

use super::elementwise::{self, Pairwise};
use super::indexing;
use crate::input::lowering::axes::Cut;
use crate::input::onnx::array::{Array, Budget};
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::{Graph, Node, data};
use crate::input::onnx::function::Binary;
use crate::input::onnx::parameters::{Constants, reduced};
use crate::input::onnx::proto::Attribute;
use crate::input::onnx::quantiser::Quantiser;
use anyhow::{Context, Result, bail, ensure};
use std::cell::Cell;

/// The most values that are computed for one layer or one network: 1 GiB, if all were held at once.
const MAX_VALUES: usize = 1 << 27;
/// The most nodes in a row that make a constant.
const MAX_DEPTH: usize = 64;
/// What looking at a tensor costs, in values. It bounds the time for many small tensors.
const VISIT_COST: usize = 64;

/// A reader of constants, with one budget for all that it reads.
pub struct Folder<'a> {
    pub graph: &'a Graph,
    pub budget: Budget,
    depth: Cell<usize>,
}

impl Constants for Folder<'_> {
    fn graph(&self) -> &Graph {
        self.graph
    }

    fn constant(&self, tensor: &str) -> Result<Array> {
        if let Some(folded) = self.graph.info.get(tensor).and_then(|info| info.folded.as_ref()) {
            self.budget.spend(folded.values.len() + 1)?;
            return Ok(folded.clone());
        }
        ensure!(self.graph.is_constant(tensor), "{tensor:?} is not a constant: export the model with fixed parameters");
        self.visit(tensor, || match (self.graph.producer(tensor), self.graph.initialisers.get(tensor)) {
            (Some(node), _) if node.output() == tensor => self.fold(node),
            (None, Some(stored)) => {
                data::decode(stored, &self.graph.folder, &self.budget).with_context(|| format!("tensor {tensor:?}"))
            }
            _ => bail!("{tensor:?} cannot be folded into a constant: simplify the model first"),
        })
    }
}

impl<'a> Folder<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self::within(graph, MAX_VALUES)
    }

    /// One that gives up after this many values.
    pub fn within(graph: &'a Graph, values: usize) -> Self {
        Self { graph, budget: Budget::new(values), depth: Cell::new(0) }
    }

    /// Runs `read`, which may look at the tensors before `tensor`.
    pub(super) fn visit<T>(&self, tensor: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
        self.budget.spend(VISIT_COST)?;
        let depth = self.depth.get();
        ensure!(
            depth < MAX_DEPTH,
            "{tensor:?} is past the limit of {MAX_DEPTH} nodes for a constant: simplify the model"
        );
        self.depth.set(depth + 1);
        let result = read();
        self.depth.set(depth);
        result
    }

    /// A node's input. Working on it in place is paid for here.
    pub(super) fn input(&self, node: &Node, position: usize) -> Result<Array> {
        let array = self.constant(node.input(position)?)?;
        self.budget.spend(array.values.len() / 2)?;
        Ok(array)
    }

    fn fold(&self, node: &Node) -> Result<Array> {
        if node.is("Constant") {
            return self.literal(node).with_context(|| node.to_string());
        }
        if node.measures() {
            return self.measure(node);
        }
        let first = self.input(node, 0)?;
        let folded = match self.compute(node, first) {
            Ok(Some(array)) => Ok(array),
            Ok(None) => bail!("{node} cannot be folded into a constant: simplify the model first, as onnxsim does"),
            Err(error) => Err(error),
        };
        folded.with_context(|| node.to_string())
    }

    /// The output of a node whose first input is `first`, unless its operator is not known.
    fn compute(&self, node: &Node, first: Array) -> Result<Option<Array>> {
        let budget = &self.budget;
        let rank = first.rank();
        let dtype = first.dtype;
        let array = match node.op.as_str() {
            "Cast" => elementwise::cast(first, Dtype::numbered(node.int("to", 0)?)?)?,
            "CastLike" => elementwise::cast(first, self.graph.dtype(node.input(1)?).unwrap_or(Dtype::SINGLE))?,
            "Clip" => {
                let bounds = self.bounds(node)?;
                first.mapped(dtype, |value| Binary::Min.apply(Binary::Max.apply(value, bounds.least), bounds.most))
            }
            "Where" => elementwise::choose(&first, &self.input(node, 1)?, &self.input(node, 2)?, budget)?,
            "Range" => {
                let start = first.uniform().context("its start is not one number")?;
                let limit = self.number(node, 1, "limit", f32::NAN)?;
                elementwise::count_up(start, limit, self.number(node, 2, "delta", 1.0)?, dtype, budget)?
            }
            op @ ("ReduceMax" | "ReduceMin" | "ReduceSum" | "ReduceMean" | "ReduceProd") => {
                let axes = self.reduced_axes(node, rank)?;
                let shape = reduced(node, first.shape(), &axes, 1)?;
                budget.allot(&shape)?;
                elementwise::reduce(op, first, &axes).reshaped(&shape)?
            }
            "ConstantOfShape" => indexing::expand(&self.filling(node)?, &first.sizes()?, budget)?,
            "Expand" => indexing::expand(&first, &self.input(node, 1)?.sizes()?, budget)?,
            "Tile" => indexing::tile(&first, &self.input(node, 1)?.sizes()?, budget)?,
            "Gather" => indexing::gather(&first, &self.input(node, 1)?, node.int("axis", 0)?, budget)?,
            "Concat" => {
                let others = (1..node.inputs.len()).map(|position| self.input(node, position));
                let parts: Vec<Array> = std::iter::once(Ok(first)).chain(others).collect::<Result<_>>()?;
                indexing::concatenate(&parts, node.int("axis", 0)?, budget)?
            }
            "Slice" | "Transpose" => self.rearrange(node, first)?,
            _ if node.reshapes() => self.rearrange(node, first)?,
            _ if node.quantises() || node.is("DequantizeLinear") => self.requantise(node, first)?,
            _ => return self.arithmetic(node, first),
        };
        Ok(Some(array))
    }

    fn arithmetic(&self, node: &Node, first: Array) -> Result<Option<Array>> {
        if let Some(function) = elementwise::unary(&node.op) {
            node.allow(&[])?;
            let dtype = first.dtype;
            return Ok(Some(first.mapped(dtype, function)));
        }
        let Some(pairwise) = Pairwise::of(node) else { return Ok(None) };
        node.allow(&["fmod"])?;
        let combine = |so_far: Array, position| pairwise.apply(so_far, &self.input(node, position)?, &self.budget);
        (1..node.inputs.len()).try_fold(first, combine).map(Some)
    }

    /// A `Slice`, a `Transpose`, or one of the operators that reshape.
    pub(super) fn rearrange(&self, node: &Node, array: Array) -> Result<Array> {
        let rank = array.rank();
        match node.op.as_str() {
            "Slice" => Ok(indexing::slice(&array, &self.cuts(node, rank)?)),
            "Transpose" => array.transposed(&node.order(rank)?),
            _ => {
                let shape = self.reshaping(node)?.shape(array.shape())?;
                array.reshaped(&shape)
            }
        }
    }

    /// What a quantiser or a `DequantizeLinear` gives.
    fn requantise(&self, node: &Node, array: Array) -> Result<Array> {
        let quantiser = Quantiser::read(self, node, array.rank())?;
        let codes = if node.quantises() { quantiser.quantise(array)? } else { array };
        if node.is("QuantizeLinear") {
            return Ok(Array { dtype: quantiser.zero.dtype, ..codes });
        }
        let dtype = if quantiser.scale.dtype.is_coarse() { quantiser.scale.dtype } else { Dtype::SINGLE };
        let steps = codes.updated(&quantiser.zero, |code, zero| code - zero)?;
        Array { dtype, ..steps }.updated(&quantiser.scale, |steps, scale| dtype.hold(steps * scale))
    }

    /// The value of a `Constant` node.
    fn literal(&self, node: &Node) -> Result<Array> {
        let [attribute] = &node.attributes[..] else { bail!("it does not have one value") };
        self.budget.allot(&[attribute.floats.len() + attribute.ints.len()])?;
        Ok(match (attribute.name.as_str(), &attribute.t) {
            ("value", Some(tensor)) => data::decode(tensor, &self.graph.folder, &self.budget)?,
            ("value_float", _) => Array::scalar(attribute.f.into(), Dtype::SINGLE),
            ("value_int", _) => Array::scalar(attribute.i as f64, Dtype::INDEX),
            ("value_floats", _) => Array::list(attribute.floats.iter().map(|&f| f.into()).collect(), Dtype::SINGLE),
            ("value_ints", _) => Array::list(attribute.ints.iter().map(|&i| i as f64).collect(), Dtype::INDEX),
            (name, _) => bail!("it has a {name}, which is not supported: store the constant as a dense tensor"),
        })
    }

    /// The value that a `ConstantOfShape` repeats.
    fn filling(&self, node: &Node) -> Result<Array> {
        match node.attribute("value", Attribute::TENSOR)?.and_then(|attribute| attribute.t.as_ref()) {
            Some(tensor) => data::decode(tensor, &self.graph.folder, &self.budget)?.reshaped(&[]),
            None => Ok(Array::scalar(0.0, Dtype::SINGLE)),
        }
    }

    /// A `Shape` or a `Size`.
    fn measure(&self, node: &Node) -> Result<Array> {
        node.allow(&["start", "end"])?;
        let tensor = node.input(0)?;
        let sizes: Vec<f64> = match self.graph.shape(tensor) {
            Some(shape) => shape.iter().map(|size| size.map_or(f64::NAN, |size| size as f64)).collect(),
            None if self.graph.is_constant(tensor) => {
                self.constant(tensor)?.shape().iter().map(|&n| n as f64).collect()
            }
            None => {
                bail!("{node} takes the shape of {tensor:?}, which is not known: export the model with fixed sizes")
            }
        };
        if node.is("Size") {
            return Ok(Array::scalar(sizes.iter().product(), Dtype::INDEX));
        }
        let cut = Cut { axis: 0, start: node.int("start", 0)?, end: node.int("end", i64::MAX)?, step: 1 };
        Ok(indexing::slice(&Array::list(sizes, Dtype::INDEX), &[cut]))
    }
}
