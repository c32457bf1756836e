//! Folds the nodes that make a constant: weights, biases and quantisers' parameters.

use super::array::{Array, Dtype};
use super::graph::Graph;
use super::node::Node;
use super::proto::Attribute;
use super::quantiser::Quantiser;
use super::{data, shape};
use crate::model::Range;
use anyhow::{Context, Result, bail, ensure};
use std::cell::Cell;

/// The most tensors visited for one constant. It also ends a cycle.
const MAX_VISITS: usize = 128;

/// A quantised constant: its real values are `steps * scale`.
pub(super) struct Scaled {
    /// The codes less their zero points.
    pub steps: Array,
    /// Broadcasts to `steps`.
    pub scale: Array,
    pub grid: Grid,
}

/// The ranges of a quantiser's codes and of its zero points.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub codes: Range,
    pub zeros: Range,
}

impl Scaled {
    pub fn new(mut steps: Array, quantiser: Quantiser) -> Result<Self> {
        let Quantiser { scale, zero, codes, .. } = quantiser;
        if let Some(zero) = zero.values.iter().find(|zero| zero.fract() != 0.0 || zero.abs() > u32::MAX.into()) {
            bail!("the zero point {zero} is no integer of up to 32 bits");
        }
        scale.spread(&steps.shape).map(drop).context("the scale")?;
        let zeros = zero.spread(&steps.shape).context("the zero point")?;
        steps.values.iter_mut().zip(zeros).for_each(|(code, zero)| *code -= zero);
        Ok(Self { steps, scale, grid: Grid { codes, zeros: Range::of(zero.integers()).unwrap_or(Range::point(0)) } })
    }

    pub fn transposed(self, order: &[usize]) -> Result<Self> {
        Ok(Self { steps: self.steps.transposed(order)?, scale: self.scale.transposed(order)?, ..self })
    }

    fn real(self) -> Result<Array> {
        let (Self { mut steps, scale, .. }, dtype) = (self, Dtype::SINGLE);
        let scales = scale.spread(&steps.shape)?;
        steps.values.iter_mut().zip(scales).for_each(|(step, scale)| *step = dtype.round(*step * scale));
        Ok(Array { dtype, ..steps })
    }
}

impl Graph {
    /// A reader of constants, good for one node's worth of them.
    pub fn fold(&self) -> Folder<'_> {
        Folder { graph: self, visits: Cell::new(0) }
    }

    pub fn constant(&self, tensor: &str) -> Result<Array> {
        self.fold().constant(tensor)
    }

    /// Whether a tensor is made from initialisers and `Constant` nodes alone.
    pub fn is_constant(&self, tensor: &str) -> bool {
        let mut open = vec![tensor];
        for _ in 0..MAX_VISITS {
            let Some(tensor) = open.pop() else { return true };
            match self.producer(tensor) {
                Some(node) => open.extend(node.inputs.iter().map(String::as_str).filter(|name| !name.is_empty())),
                None if self.initialisers.contains_key(tensor) => {}
                None => return false,
            }
        }
        false
    }

    /// The value of a `Constant` node.
    pub fn literal(&self, node: &Node) -> Result<Array> {
        let [attribute] = &node.attributes[..] else { bail!("{node} does not have one value") };
        let list = |values: Vec<f64>, dtype| Array { shape: vec![values.len()], values, dtype };
        Ok(match (attribute.name.as_str(), &attribute.t) {
            ("value", Some(tensor)) => data::decode(tensor, &self.folder).with_context(|| node.to_string())?,
            ("value_float", _) => Array::scalar(attribute.f.into(), Dtype::SINGLE),
            ("value_int", _) => Array::scalar(attribute.i as f64, Dtype::Signed(64)),
            ("value_floats", _) => list(attribute.floats.iter().map(|&value| value.into()).collect(), Dtype::SINGLE),
            ("value_ints", _) => list(attribute.ints.iter().map(|&value| value as f64).collect(), Dtype::Signed(64)),
            (name, _) => bail!("{node} has a {name}, which is not supported"),
        })
    }
}

pub(super) struct Folder<'a> {
    pub graph: &'a Graph,
    visits: Cell<usize>,
}

impl<'a> Folder<'a> {
    fn producer(&self, tensor: &str) -> Result<Option<&'a Node>> {
        self.visits.set(self.visits.get() + 1);
        ensure!(self.visits.get() <= MAX_VISITS, "{tensor:?} is past the limit of {MAX_VISITS} nodes for a constant");
        Ok(self.graph.producer(tensor))
    }

    /// A node's input that must be a constant of finite numbers.
    pub fn parameter(&self, node: &Node, position: usize, what: &str) -> Result<Array> {
        let tensor = node.input(position)?;
        ensure!(self.graph.is_constant(tensor), "the {what} of {node}, {tensor:?}, is not a constant");
        let array = self.constant(tensor)?;
        ensure!(!array.values.is_empty(), "the {what} of {node} is empty");
        if let Some(value) = array.values.iter().find(|value| !value.is_finite()) {
            bail!("the {what} of {node} holds {value}");
        }
        Ok(array)
    }

    pub fn constant(&self, tensor: &str) -> Result<Array> {
        let Some(node) = self.producer(tensor)? else {
            let stored =
                self.graph.initialisers.get(tensor).with_context(|| format!("{tensor:?} is not a constant"))?;
            return data::decode(stored, &self.graph.folder).with_context(|| format!("tensor {tensor:?}"));
        };
        let input = || self.constant(node.input(0)?);
        let map = |mut array: Array, dtype: Dtype, function: &dyn Fn(f64) -> f64| {
            array.values.iter_mut().for_each(|value| *value = dtype.round(function(*value)));
            Array { dtype, ..array }
        };
        match node.op.as_str() {
            "Constant" => self.graph.literal(node),
            "ConstantOfShape" => {
                let fill = node.attribute("value", Attribute::TENSOR)?.and_then(|attribute| attribute.t.as_ref());
                let fill =
                    fill.map_or(Ok(Array::scalar(0.0, Dtype::SINGLE)), |t| data::decode(t, &self.graph.folder))?;
                fill.broadcast(&input()?.values.iter().map(|&size| size as usize).collect::<Vec<_>>())
            }
            "Identity" => input(),
            "Cast" => {
                let (array, dtype) = (input()?, Dtype::numbered(node.int("to", 0)?).with_context(|| node.to_string())?);
                let fits = |range: Range| array.values.iter().all(|&v| v.is_finite() && range.contains(v as i128));
                ensure!(dtype.range().is_none_or(fits), "{node} casts a value that its type cannot hold");
                Ok(map(array, dtype, &|value| value))
            }
            "Clip" => {
                let (array, (least, most)) = (input()?, self.bounds(node)?);
                let dtype = array.dtype;
                Ok(map(array, dtype, &|value| if value.is_nan() { value } else { value.max(least).min(most) }))
            }
            "Transpose" => input().and_then(|array| array.transposed(&shape::order(node, array.shape.len())?)),
            "Reshape" | "Flatten" | "Squeeze" | "Unsqueeze" => self.reshape(node, input()?),
            "Add" => self.combine(node, |a, b| a + b),
            "Sub" => self.combine(node, |a, b| a - b),
            "Mul" => self.combine(node, |a, b| a * b),
            "Div" => self.combine(node, |a, b| a / b),
            "QuantizeLinear" => {
                let array = input()?;
                let quantiser = self.linear(node, array.shape.len())?;
                Ok(Array {
                    dtype: quantiser.zero.dtype,
                    ..quantiser.quantise(array).with_context(|| node.to_string())?
                })
            }
            _ if node.is("DequantizeLinear") || node.is_qonnx_quantiser() => self.dequantised(node)?.real(),
            _ => bail!("{tensor:?} comes from {node}, which cannot be folded into a constant"),
        }
    }

    fn reshape(&self, node: &Node, array: Array) -> Result<Array> {
        let list = node.optional(1).map(|list| self.constant(list)).transpose()?.map(|list| list.integers());
        let shape = shape::reshaped(node, &array.shape.iter().copied().map(Some).collect::<Vec<_>>(), list)?;
        let shape = shape.into_iter().collect::<Option<_>>().context("the shape is not valid");
        shape.and_then(|shape| array.reshaped(shape)).with_context(|| node.to_string())
    }

    fn combine(&self, node: &Node, function: fn(f64, f64) -> f64) -> Result<Array> {
        node.allow(&[])?;
        let (a, b) = (self.constant(node.input(0)?)?, self.constant(node.input(1)?)?);
        let size = |array: &Array, back| array.shape.iter().rev().nth(back).copied().unwrap_or(1);
        let shape: Vec<_> =
            (0..a.shape.len().max(b.shape.len())).rev().map(|at| size(&a, at).max(size(&b, at))).collect();
        let values = a.spread(&shape)?.zip(b.spread(&shape)?).map(|(x, y)| a.dtype.round(function(x, y))).collect();
        Ok(Array { shape, values, dtype: a.dtype })
    }

    /// The constant that a `DequantizeLinear` or a QONNX quantiser gives.
    fn dequantised(&self, node: &Node) -> Result<Scaled> {
        let array = self.constant(node.input(0)?)?;
        let scaled = if node.is_qonnx_quantiser() {
            let quantiser = self.qonnx(node)?;
            quantiser.quantise(array).and_then(|codes| Scaled::new(codes, quantiser))
        } else {
            let mut quantiser = self.linear(node, array.shape.len())?;
            quantiser.codes = self.graph.codes(node.input(0)?, quantiser.codes)?;
            let blocks = node.int("block_size", 0)?;
            ensure!(
                blocks == 0 || quantiser.scale.spread(&array.shape).is_ok(),
                "{node} has block_size = {blocks}, and a sum can have only one scale"
            );
            Scaled::new(array, quantiser)
        };
        scaled.with_context(|| node.to_string())
    }

    /// A constant as its quantiser left it, if it has one.
    pub fn scaled(&self, tensor: &str) -> Result<Option<Scaled>> {
        let Some(node) = self.producer(tensor)? else { return Ok(None) };
        let then = |change: &dyn Fn(Scaled) -> Result<Scaled>| self.scaled(node.input(0)?)?.map(change).transpose();
        match node.op.as_str() {
            _ if node.is("DequantizeLinear") || node.is_qonnx_quantiser() => self.dequantised(node).map(Some),
            _ if node.keeps_values() => then(&Ok),
            "Transpose" => {
                then(&|scaled| shape::order(node, scaled.steps.shape.len()).and_then(|o| scaled.transposed(&o)))
            }
            "Reshape" | "Flatten" | "Squeeze" | "Unsqueeze" => then(&|Scaled { steps, scale, grid }| {
                let scale = self.reshape(node, scale.broadcast(&steps.shape)?)?;
                Ok(Scaled { steps: self.reshape(node, steps)?, scale, grid })
            }),
            _ => Ok(None),
        }
    }
}
