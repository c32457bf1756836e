//! Gives each node of a model to the code that knows its operator.

use super::site::Site;
use super::value::Value;
use super::{add, conv, moves, pool};
use crate::input::lowering;
use crate::input::onnx::activation::{self, Operand};
use crate::input::onnx::constant::Scaled;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::function::{Binary, Op};
use crate::input::onnx::parameters::Constants;
use crate::input::onnx::product::Product;
use crate::input::onnx::quantiser::{Positions, Quantiser};
use crate::model::network::Shape;
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;

/// The tensors that have been read.
pub struct Tensors<'a> {
    pub values: HashMap<&'a str, Value>,
}

impl Tensors<'_> {
    pub fn get(&self, tensor: &str) -> Result<Value> {
        self.values.get(tensor).cloned().with_context(|| {
            format!("it takes {tensor:?} where only a feature map from the model's one input is built: rewrite it")
        })
    }
}

/// The values of a node's outputs, from the first on.
pub fn read(site: &mut Site, tensors: &Tensors) -> Result<Vec<Value>> {
    let node = site.node;
    let first = || tensors.get(node.input(0)?);
    let value = match node.op.as_str() {
        _ if node.is_layer() => {
            let product = Product::read(site.folder, node)?;
            conv::layer(site, &product, tensors.get(product.input)?)
        }
        op if op.starts_with("QLinear") => on_codes(site, &op["QLinear".len()..], tensors),
        _ if activation::is_pointwise(node) => pointwise(site, tensors),
        _ if node.reshapes() => moves::reshape(site, first()?),
        "Transpose" => moves::transpose(site, first()?),
        "Concat" => moves::concat(site, node.given_inputs().map(|part| tensors.get(part)).collect::<Result<_>>()?),
        "DepthToSpace" | "SpaceToDepth" => moves::regroup(site, first()?),
        "Resize" | "Upsample" => moves::resize(site, first()?),
        "Pad" => moves::pad(site, first()?),
        "Slice" => moves::slice(site, first()?),
        "Gather" => moves::gather(site, first()?),
        "Tile" => moves::tile(site, first()?),
        "Expand" => moves::expand(site, first()?),
        "Split" => return moves::split(site, first()?),
        op @ ("MaxPool" | "AveragePool") => pool::windowed(site, op, first()?),
        op @ ("GlobalMaxPool" | "GlobalAveragePool") => pool::global(site, op, first()?),
        op @ ("ReduceMax" | "ReduceMean" | "ReduceSum") => pool::reduction(site, op, first()?),
        "QuantAvgPool2d" => pool::truncating(site, first()?),
        "DynamicQuantizeLinear" => bail!("its scale is found at run time: quantise the model statically"),
        op => bail!("{op} is not supported: leave it to the host"),
    }?;
    Ok(vec![value])
}

fn pointwise(site: &mut Site, tensors: &Tensors) -> Result<Value> {
    let node = site.node;
    let frames = site.folder.graph.frames(node);
    if let Some(operation) = Binary::named(&node.op)
        && let [first, others @ ..] = &frames[..]
        && !others.is_empty()
    {
        node.allow(&[])?;
        ensure!(
            frames.len() == node.inputs.len(),
            "it has {} inputs: write it as operations on two",
            node.inputs.len()
        );
        let combine = |so_far: Value, other: &&str| add::combine(site, operation, so_far, tensors.get(other)?);
        return others.iter().try_fold(tensors.get(first)?, combine);
    }
    let tensor = frames.first().context("it has no input")?;
    let input = tensors.get(tensor)?;
    let folder = site.folder;
    let applied = |input: &Value| -> Result<Option<Value>> {
        let by_channel = &|constant: &_| input.by_channel(constant);
        let operand = Operand { tensor, meaning: &input.meaning, rank: input.view.rank(), by_channel };
        let name = if node.quantises() { node.name.as_str().into() } else { input.name.clone() };
        Ok(activation::apply(folder, node, operand)?.map(|meaning| Value { meaning, name, ..input.clone() }))
    };
    if let Some(value) = applied(&input)? {
        return Ok(value);
    }
    // Constants that differ from pixel to pixel, as behind a flatten, make each value a channel of its own.
    let flat = Shape::new(1, 1, input.frame.values());
    let applied = applied(&lowering::reframed(site, input, flat)?)?;
    applied.context("its constants do not fit its input's shape: give it one for each channel")
}

/// One of onnxruntime's operators that take codes and give codes, as `op` does on their real values.
fn on_codes(site: &mut Site, op: &str, tensors: &Tensors) -> Result<Value> {
    let node = site.node;
    // Each operand has its scale and its zero point behind it.
    let operand = |site: &Site, position: usize| dequantised(site, tensors.get(node.input(position)?)?, position);
    let mut output_at = 3;
    let mut real = match op {
        "Add" | "Mul" => {
            node.allow(&[])?;
            output_at = 6;
            let operation = if op == "Add" { Binary::Add } else { Binary::Mul };
            match [0, 3].map(|position| node.optional(position).is_some_and(|name| site.folder.graph.is_constant(name)))
            {
                [false, true] => with_constant(site, operation, operand(site, 0)?, 3)?,
                [true, _] => with_constant(site, operation, operand(site, 3)?, 0)?,
                [false, false] => add::combine(site, operation, operand(site, 0)?, operand(site, 3)?)?,
            }
        }
        "Concat" => {
            output_at = 0;
            let parts =
                (2..node.inputs.len()).step_by(3).map(|position| operand(site, position)).collect::<Result<_>>()?;
            moves::concat(site, parts)?
        }
        "AveragePool" => pool::windowed(site, op, operand(site, 0)?)?,
        "GlobalAveragePool" => pool::global(site, op, operand(site, 0)?)?,
        "Sigmoid" | "LeakyRelu" => {
            let mut value = operand(site, 0)?;
            value.meaning.push(activation::curve(node, op)?);
            value
        }
        _ => bail!("{} is not supported: leave it to the host", node.op),
    };
    let quantiser = Quantiser::of_integers(site.folder, node, Positions::at(output_at), node.output())?;
    let codes = real.meaning.quantised(&quantiser, &|constant| real.by_channel(constant));
    real.meaning = codes.context("its output has more than one scale: quantise it by tensor")?;
    Ok(Value { name: site.name(), ..real })
}

/// The real values of the codes that a node takes at `position`.
pub fn dequantised(site: &Site, codes: Value, position: usize) -> Result<Value> {
    ensure!(!codes.meaning.dtype.is_float(), "it takes floats: put a QuantizeLinear before it");
    let tensor = site.node.input(position)?;
    let quantiser = Quantiser::of_integers(site.folder, site.node, Positions::at(position + 1), tensor)?;
    let real = codes.meaning.dequantised(&quantiser, &|constant| codes.by_channel(constant), Dtype::SINGLE);
    Ok(Value { meaning: real.context("its input has more than one scale: quantise it by tensor")?, ..codes })
}

/// An operation with the constant codes that a node takes at `position`.
fn with_constant(site: &Site, operation: Binary, mut value: Value, position: usize) -> Result<Value> {
    let tensor = site.node.input(position)?;
    let quantiser = Quantiser::of_integers(site.folder, site.node, Positions::at(position + 1), tensor)?;
    let Scaled { steps, scale, .. } = Scaled::new(site.folder.constant(tensor)?, quantiser)?;
    let scale = scale.uniform().context("its constant has more than one scale: quantise it by tensor")?;
    let constant = value.by_channel(&steps.mapped(Dtype::SINGLE, |step| step * scale));
    let constant = constant.context("its constant varies within a channel: give it one value for each channel")?;
    value.meaning.push([Op::With(operation, constant)]);
    Ok(value)
}
