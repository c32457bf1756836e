//! What a quantiser computes.

use crate::input::lowering::axes::joint_shape;
use crate::input::onnx::array::Array;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::function::{Binary, Curve, Function, Op, PerChannel};
use crate::model::Range;
use crate::model::network::Rounding;
use anyhow::{Context, Result, bail};
use ndarray::Dimension;
use std::sync::Arc;

/// Gives a constant's number for each channel of the tensor that it is broadcast to, unless it varies otherwise.
pub type ByChannel<'a> = &'a dyn Fn(&Array) -> Option<PerChannel>;

/// How a real value becomes a code.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a node has at most one")]
pub enum Rule {
    /// ONNX: a division, rounding half to even, and then the zero point is added. A model may state the division's type.
    Linear { division: Option<Dtype> },
    /// QONNX: a division, the zero point is added, and then the rounding.
    Shifted(Rounding),
    /// One signed bit in QONNX: -1 below zero, else 1.
    Sign,
    /// `Trunc`: the code on a finer scale, divided by a power of two and rounded. Its first version does not clamp.
    Truncated { fine_scale: Array, fine_zero: Array, divisor: Array, rounding: Rounding, clamps: bool },
    /// `MultiThreshold`: `first` plus `step` for each threshold that is reached.
    Counted { lists: Arc<[Vec<f64>]>, list_of: Array, first: f64, step: f64 },
}

#[derive(Clone)]
pub struct Quantiser {
    /// Broadcasts to the tensor that is quantised.
    pub scale: Array,
    /// Broadcasts to the tensor that is quantised.
    pub zero: Array,
    pub codes: Range,
    pub rule: Rule,
}

impl Quantiser {
    /// Codes that are the nearest whole number of steps of `scale`.
    pub fn stepping(scale: f64, codes: Range) -> Self {
        let scale = Array::scalar(scale, Dtype::DOUBLE);
        Self { scale, zero: Array::scalar(0.0, Dtype::SINGLE), codes, rule: Rule::Shifted(Rounding::HalfEven) }
    }

    pub fn is_linear(&self) -> bool {
        matches!(self.rule, Rule::Linear { .. })
    }

    /// The type that a value is divided in, where other arithmetic is done in `precision`.
    pub fn division(&self, precision: Dtype) -> Dtype {
        match self.rule {
            Rule::Linear { division: Some(stated) } if stated.is_coarse() || precision.is_coarse() => stated,
            Rule::Linear { division: Some(_) } => precision,
            _ if self.scale.dtype.is_coarse() => self.scale.dtype,
            _ => precision,
        }
    }

    /// The way from a real value to its code.
    pub fn coding(&self, by_channel: ByChannel, precision: Dtype) -> Option<Function> {
        let precision = self.division(precision);
        let step = |operation: Binary, constant: &Array| {
            Some(Function::from([Op::With(operation, by_channel(constant)?)]).held(precision))
        };
        let shifted = |scale: &Array, zero: &Array| Some(step(Binary::Div, scale)?.then(&step(Binary::Add, zero)?));
        let round = |rounding: Rounding| Op::Curve(Curve::Round(rounding));
        let clamp = Op::Codes(self.codes);
        Some(match &self.rule {
            Rule::Linear { .. } => {
                let add_zero = Op::With(Binary::Add, by_channel(&self.zero)?);
                step(Binary::Div, &self.scale)?.then(&[round(Rounding::HalfEven), add_zero, clamp].into())
            }
            Rule::Shifted(rounding) => shifted(&self.scale, &self.zero)?.then(&[round(*rounding), clamp].into()),
            Rule::Sign => shifted(&self.scale, &self.zero)?.then(&[Op::Curve(Curve::Bipolar), clamp].into()),
            Rule::Truncated { fine_scale, fine_zero, divisor, rounding, clamps } => {
                let coarsen =
                    [round(Rounding::HalfEven), Op::With(Binary::Div, by_channel(divisor)?), round(*rounding)];
                let mut coding = shifted(fine_scale, fine_zero)?.then(&coarsen.into());
                coding.ops.extend(clamps.then_some(clamp));
                coding
            }
            Rule::Counted { lists, list_of, first, step } => {
                let count = Op::Count { lists: lists.clone(), list_of: by_channel(list_of)? };
                [count, Op::with(Binary::Mul, *step), Op::with(Binary::Add, *first), clamp].into()
            }
        })
    }

    /// The way from a code to its real value, as a tensor of `dtype` holds it.
    pub fn decoding(&self, by_channel: ByChannel, dtype: Dtype) -> Option<Function> {
        let ops = [Op::With(Binary::Sub, by_channel(&self.zero)?), Op::With(Binary::Mul, by_channel(&self.scale)?)];
        Some(Function::from(ops).held(dtype))
    }

    /// The codes of a constant, computed in its own precision as the frameworks do.
    pub fn quantise(&self, array: Array) -> Result<Array> {
        let precision = if array.dtype == Dtype::DOUBLE { array.dtype } else { Dtype::SINGLE };
        // Each pair of a scale and a zero point counts as a channel.
        let pairs = joint_shape(self.scale.shape(), self.zero.shape());
        let numbers = (0..Array::count(&pairs)?).map(|channel| channel as f64).collect();
        let channels = Array::list(numbers, Dtype::INDEX).reshaped(&pairs)?;
        let coding = self.coding(&|constant| Some(constant.spread(&pairs).ok()?.iter().copied().collect()), precision);
        let coding = coding.context("its scale and its zero point differ in shape")?;
        let codes = array.updated(&channels, |value, channel| coding.apply(channel as usize, value))?;
        if codes.values.iter().any(|code| code.is_nan())
            && let Some((index, _)) = codes.values.indexed_iter().find(|(_, code)| code.is_nan())
        {
            bail!("the value at index {:?} has no code", index.slice());
        }
        Ok(codes)
    }
}
