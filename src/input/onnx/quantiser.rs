//! The quantisers of ONNX and QONNX in one form: a real value is `(code - zero) * scale`.

use super::array::{Array, Dtype, axis_in};
use super::constant::Folder;
use super::node::Node;
use crate::model::Range;
use anyhow::{Context, Result, bail, ensure};

/// How a value, divided by the scale, becomes a code.
#[derive(Clone, Copy)]
pub(super) enum Rounding {
    /// ONNX: half to even, and then the zero point is added.
    Linear,
    /// QONNX: the zero point is added, and then this function rounds.
    Shifted(fn(f64) -> f64),
    /// One signed bit in QONNX: -1 below zero, else 1.
    Sign,
}

pub(super) struct Quantiser {
    /// Both broadcast to the tensor that is quantised.
    pub scale: Array,
    pub zero: Array,
    pub codes: Range,
    pub rounding: Rounding,
}

impl Node {
    /// Whether it is one of QONNX's quantisers, which give the real value of the code.
    pub fn is_qonnx_quantiser(&self) -> bool {
        matches!(self.op.as_str(), "Quant" | "IntQuant" | "BipolarQuant")
    }
}

impl Quantiser {
    /// The code for a value that has been divided by the scale, with sums rounded to `precision`.
    pub fn code(&self, ratio: f64, zero: f64, precision: Dtype) -> f64 {
        let code = match self.rounding {
            Rounding::Linear => ratio.round_ties_even() + zero,
            Rounding::Shifted(round) => round(precision.round(ratio + zero)),
            Rounding::Sign if ratio + zero < 0.0 => -1.0,
            Rounding::Sign if ratio.is_nan() => ratio,
            Rounding::Sign => 1.0,
        };
        code.clamp(self.codes.lo as f64, self.codes.hi as f64)
    }

    /// The codes of a constant, computed in its own precision as the frameworks do.
    pub fn quantise(&self, mut array: Array) -> Result<Array> {
        let precision = if array.dtype == Dtype::Float(64) { array.dtype } else { Dtype::SINGLE };
        let parameters = self.scale.spread(&array.shape)?.zip(self.zero.spread(&array.shape)?);
        for (at, (value, (scale, zero))) in array.values.iter_mut().zip(parameters).enumerate() {
            let code = self.code(precision.round(*value / scale), zero, precision);
            ensure!(
                !code.is_nan(),
                "the value {value} at index {:?} has no code with the scale {scale}",
                crate::model::Tensor::index_in(&array.shape, at)
            );
            *value = code;
        }
        Ok(array)
    }
}

impl Folder<'_> {
    /// A `Quant`, `IntQuant` or `BipolarQuant`.
    pub fn qonnx(&self, node: &Node) -> Result<Quantiser> {
        let scale = self.parameter(node, 1, "scale")?;
        let sign = |scale, zero| Quantiser { scale, zero, codes: Range::new(-1, 1), rounding: Rounding::Sign };
        if node.is("BipolarQuant") {
            node.allow(&[])?;
            return Ok(sign(scale, Array::scalar(0.0, Dtype::SINGLE)));
        }
        node.allow(&["signed", "narrow", "rounding_mode"])?;
        let (zero, widths) = (self.parameter(node, 2, "zero point")?, self.parameter(node, 3, "bit width")?);
        let bits = widths.uniform().with_context(|| format!("{node} has more than one bit width"))?;
        ensure!(bits.fract() == 0.0 && (1.0..=48.0).contains(&bits), "{node} has the bit width {bits}, not 1 to 48");
        let (bits, narrow) = (bits as u32, i128::from(node.int("narrow", 1)? != 0));
        let codes = match node.int("signed", 1)? != 0 {
            true if bits == 1 => return Ok(sign(scale, zero)),
            true => Range::new(Range::signed(bits).lo + narrow, Range::signed(bits).hi),
            false => Range::new(0, Range::unsigned(bits).hi - narrow),
        };
        let mode = node.text("rounding_mode", "ROUND")?;
        let round: fn(f64) -> f64 = match mode.to_uppercase().as_str() {
            "ROUND" | "HALF_EVEN" => f64::round_ties_even,
            "CEIL" => f64::ceil,
            "FLOOR" => f64::floor,
            "UP" => |value| value.abs().ceil().copysign(value),
            "DOWN" | "ROUND_TO_ZERO" => f64::trunc,
            "HALF_UP" => f64::round,
            "HALF_DOWN" => |value| (value.abs() - 0.5).ceil().copysign(value),
            _ => bail!("{node} has rounding_mode = {mode:?}, not ROUND, CEIL, FLOOR, UP, DOWN, HALF_UP or HALF_DOWN"),
        };
        Ok(Quantiser { scale, zero, codes, rounding: Rounding::Shifted(round) })
    }

    /// A `QuantizeLinear` or `DequantizeLinear` on a tensor of this rank.
    pub fn linear(&self, node: &Node, rank: usize) -> Result<Quantiser> {
        // `saturate` concerns only minifloats.
        node.allow(&["axis", "block_size", "output_dtype", "precision", "saturate"])?;
        let precision = node.int("precision", 0)?;
        ensure!(matches!(precision, 0 | 1), "{node} has precision = {precision}, and only float is supported");
        let codes = if node.is("QuantizeLinear") { node.output() } else { node.input(0)? };
        let mut quantiser = self.integer(node, Some(1), 2, codes)?;
        let blocked = node.int("block_size", 0)? != 0;
        for parameter in [&mut quantiser.scale, &mut quantiser.zero] {
            if parameter.values.len() > 1 && parameter.shape.len() == 1 && !blocked {
                let axis = axis_in(node.int("axis", 1)?, rank).with_context(|| node.to_string())?;
                parameter.shape.resize(rank - axis, 1);
            }
        }
        Ok(quantiser)
    }

    /// The scale and zero point at these positions among a node's inputs, for the integer tensor `codes`.
    pub fn integer(&self, node: &Node, scale: Option<usize>, zero: usize, codes: &str) -> Result<Quantiser> {
        let zero = node.optional(zero).map(|_| self.parameter(node, zero, "zero point")).transpose()?;
        let scale = scale.map_or(Ok(Array::scalar(1.0, Dtype::SINGLE)), |at| self.parameter(node, at, "scale"))?;
        let dtype = self.graph.dtype(codes).or(zero.as_ref().map(|zero| zero.dtype));
        let (dtype, codes) = dtype
            .and_then(|dtype| Some((dtype, dtype.range()?)))
            .with_context(|| format!("{node}: the model gives {codes:?} no integer type"))?;
        Ok(Quantiser { scale, zero: zero.unwrap_or(Array::scalar(0.0, dtype)), codes, rounding: Rounding::Linear })
    }

    /// A `Clip`'s least and greatest value.
    pub fn bounds(&self, node: &Node) -> Result<(f64, f64)> {
        node.allow(&["min", "max"])?;
        let bound = |position, name, none| match node.optional(position) {
            Some(tensor) => self.constant(tensor)?.uniform().context("it is not one number"),
            None => node.float(name, none),
        };
        let read = |position, name, none| bound(position, name, none).with_context(|| format!("the {name} of {node}"));
        Ok((read(1, "min", f32::NEG_INFINITY)?, read(2, "max", f32::INFINITY)?))
    }

    /// What a `Clip` leaves of a range of codes.
    pub fn clipped(&self, node: &Node, codes: Range) -> Result<Range> {
        let (least, most) = self.bounds(node)?;
        let clip = |code: i128| code.max(least as i128).min(most as i128);
        Ok(Range::new(clip(codes.lo), clip(codes.hi)))
    }
}
