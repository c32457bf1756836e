//! Constants as their quantisers leave them: integers, and what one step of them is worth.

use super::folder::Folder;
use crate::input::lowering::axes::joint_shape;
use crate::input::onnx::array::Array;
use crate::input::onnx::file::Node;
use crate::input::onnx::function::Binary;
use crate::input::onnx::parameters::Constants;
use crate::input::onnx::quantiser::{Quantiser, codes_in};
use crate::model::Range;
use anyhow::{Context, Result, bail, ensure};

/// A quantised constant: its real values are `steps * scale`.
pub struct Scaled {
    /// The codes less their zero points.
    pub steps: Array,
    /// Broadcasts to `steps`.
    pub scale: Array,
    pub grid: Grid,
}

/// The ranges of a quantiser's codes and of its zero points.
#[derive(Clone, Copy)]
pub struct Grid {
    pub codes: Range,
    pub zeros: Range,
}

impl Scaled {
    pub fn new(codes: Array, quantiser: Quantiser) -> Result<Self> {
        let Quantiser { scale, zero, .. } = quantiser;
        if let Some(zero) = zero.values.iter().find(|zero| zero.fract() != 0.0 || zero.abs() > u32::MAX.into()) {
            bail!("the zero point {zero} is not an integer of up to 32 bits: round it in the model");
        }
        ensure!(codes.values.iter().all(|code| code.abs() < 2f64.powi(53)), "its codes are past the limit of 53 bits");
        scale.spread(codes.shape()).map(drop).context("the scale")?;
        let steps = codes.updated(&zero, |code, zero| code - zero).context("the zero point")?;
        let zeros = Range::of(zero.integers()?).unwrap_or(Range::point(0));
        Ok(Self { steps, scale, grid: Grid { codes: quantiser.codes, zeros } })
    }

    /// A constant as its quantiser left it, if it has one.
    pub fn read(folder: &Folder, tensor: &str) -> Result<Option<Self>> {
        let quantised = folder.visit(tensor, || match folder.graph.producer(tensor) {
            Some(node) => Self::made_by(folder, node),
            None => Ok(None),
        })?;
        match (quantised, folder.graph.annotation(tensor).and_then(Quantiser::annotated)) {
            (None, Some(quantiser)) => Self::annotated(folder, tensor, quantiser).map(Some),
            (quantised, _) => Ok(quantised),
        }
    }

    fn made_by(folder: &Folder, node: &Node) -> Result<Option<Self>> {
        if node.is("DequantizeLinear") || node.is_qonnx_quantiser() {
            return Self::dequantised(folder, node).map(Some);
        }
        let scales = matches!(node.op.as_str(), "Mul" | "Div");
        let rearranges = node.reshapes() || node.is("Slice") || node.is("Transpose");
        if !(scales || rearranges || node.keeps_values() || node.is("CastLike")) {
            return Ok(None);
        }
        let Some(scaled) = Self::read(folder, node.input(0)?)? else { return Ok(None) };
        folder.budget.spend(scaled.steps.values.len() / 2)?;
        match node.op.as_str() {
            _ if scales => scaled.rescaled(folder, node),
            "Transpose" => node.order(scaled.steps.rank()).and_then(|order| scaled.transposed(&order)),
            _ if rearranges => scaled.rearranged(folder, node),
            _ => Ok(scaled),
        }
        .map(Some)
    }

    /// The constant that a `DequantizeLinear` or a QONNX quantiser gives.
    fn dequantised(folder: &Folder, node: &Node) -> Result<Self> {
        let array = folder.input(node, 0)?;
        let mut quantiser = Quantiser::read(folder, node, array.rank())?;
        if node.is_qonnx_quantiser() {
            let scaled = quantiser.quantise(array).and_then(|codes| Self::new(codes, quantiser));
            return scaled.with_context(|| node.to_string());
        }
        quantiser.codes = codes_in(folder, node.input(0)?, quantiser.codes)?;
        let blocks = node.int("block_size", 0)?;
        ensure!(
            blocks == 0 || quantiser.scale.spread(array.shape()).is_ok(),
            "{node} has block_size = {blocks}, and a sum can have only one scale: quantise by tensor or by channel"
        );
        Self::new(array, quantiser).with_context(|| node.to_string())
    }

    /// Floats that only an annotation says to be codes.
    fn annotated(folder: &Folder, tensor: &str, quantiser: Quantiser) -> Result<Self> {
        let real = folder.constant(tensor)?;
        folder.budget.allot(real.shape())?;
        let codes = quantiser.quantise(real.clone())?;
        let scale = quantiser.scale.uniform().unwrap_or(1.0);
        if let Some((value, _)) = real.values.iter().zip(&codes.values).find(|(value, code)| **value != **code * scale)
        {
            bail!("{tensor:?} holds {value}, which its annotated type does not: correct the annotation");
        }
        Self::new(codes, quantiser)
    }

    pub fn transposed(self, order: &[usize]) -> Result<Self> {
        Ok(Self { steps: self.steps.transposed(order)?, scale: self.scale.transposed(order)?, ..self })
    }

    fn rearranged(self, folder: &Folder, node: &Node) -> Result<Self> {
        let scale = match self.scale.uniform() {
            Some(scale) => Array::scalar(scale, self.scale.dtype),
            None => {
                folder.budget.allot(self.steps.shape())?;
                folder.rearrange(node, self.scale.holding(self.scale.spread(self.steps.shape())?))?
            }
        };
        Ok(Self { steps: folder.rearrange(node, self.steps)?, scale, ..self })
    }

    /// After a `Mul` or a `Div` by another constant.
    fn rescaled(self, folder: &Folder, node: &Node) -> Result<Self> {
        node.allow(&[])?;
        let by = folder.parameter(node, 1, "constant")?;
        by.spread(self.steps.shape()).map(drop).with_context(|| node.to_string())?;
        let operation = if node.is("Mul") { Binary::Mul } else { Binary::Div };
        folder.budget.allot(&joint_shape(self.scale.shape(), by.shape()))?;
        Ok(Self { scale: self.scale.combined(&by, |scale, by| operation.apply(scale, by))?, ..self })
    }
}
