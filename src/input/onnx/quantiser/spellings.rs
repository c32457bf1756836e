//! Reads a quantiser from each of the nodes and annotations that spell one.

use super::coding::{Quantiser, Rule};
use crate::input::lowering::axes::axis_in;
use crate::input::onnx::array::Array;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::Node;
use crate::input::onnx::parameters::Constants;
use crate::model::Range;
use crate::model::network::Rounding;
use anyhow::{Context, Result, bail, ensure};

/// The widest codes, which fill the DSP's accumulator.
const MAX_BITS: u32 = 48;

impl Quantiser {
    /// That of a quantiser's or a `DequantizeLinear`'s node, on a tensor of this rank.
    pub fn read(constants: &dyn Constants, node: &Node, rank: usize) -> Result<Self> {
        match node.op.as_str() {
            "QuantizeLinear" | "DequantizeLinear" => linear(constants, node, rank),
            "BipolarQuant" => bipolar(constants, node),
            "Trunc" => truncating(constants, node),
            "MultiThreshold" => counting(constants, node, rank),
            _ => quant(constants, node),
        }
    }

    /// The scale and the zero point at these positions among a node's inputs, for the integer tensor `codes`.
    pub fn of_integers(constants: &dyn Constants, node: &Node, at: Positions, codes: &str) -> Result<Self> {
        let zero = node.optional(at.zero).map(|_| constants.parameter(node, at.zero, "zero point")).transpose()?;
        let scale = match at.scale {
            Some(position) => constants.parameter(node, position, "scale")?,
            None => Array::scalar(1.0, Dtype::SINGLE),
        };
        let untyped = || format!("{node}: the model gives {codes:?} no integer type: quantise the model to integers");
        let dtype = constants.graph().dtype(codes).or(zero.as_ref().map(|zero| zero.dtype)).with_context(untyped)?;
        let range = dtype.range().filter(|_| dtype.bits() <= MAX_BITS).with_context(untyped)?;
        let zero = zero.unwrap_or(Array::scalar(0.0, dtype));
        Ok(Self { scale, zero, codes: range, rule: Rule::Linear { division: None } })
    }

    /// What a QONNX annotation such as `UINT8`, `BIPOLAR` or `FIXED<8,3>` says, unless it is not an integer type.
    pub fn annotated(annotation: &str) -> Option<Self> {
        let bits = |text: &str| text.trim().parse().ok().filter(|bits| (1..=MAX_BITS).contains(bits));
        let mut scale = 1.0;
        let codes = if let Some(width) = annotation.strip_prefix("UINT") {
            Range::unsigned(bits(width)?)
        } else if let Some(width) = annotation.strip_prefix("INT") {
            Range::signed(bits(width)?)
        } else if let Some(widths) = annotation.strip_prefix("FIXED<") {
            let (all, whole) = widths.strip_suffix('>')?.split_once(',')?;
            scale = (f64::from(whole.trim().parse::<i8>().ok()?) - f64::from(bits(all)?)).exp2();
            Range::signed(bits(all)?)
        } else {
            match annotation {
                "BINARY" => Range::new(0, 1),
                "BIPOLAR" | "TERNARY" => Range::new(-1, 1),
                _ => return None,
            }
        };
        Some(Self::stepping(scale, codes))
    }
}

/// Where an integer operand's scale, if it has one, and its zero point stand among a node's inputs.
#[derive(Clone, Copy)]
pub struct Positions {
    pub scale: Option<usize>,
    pub zero: usize,
}

impl Positions {
    /// A scale at `position`, with the zero point behind it.
    pub const fn at(position: usize) -> Self {
        Self { scale: Some(position), zero: position + 1 }
    }
}

/// The part of its type's `range` that an integer tensor can hold after the `Clip` that it comes from.
pub fn codes_in(constants: &dyn Constants, tensor: &str, range: Range) -> Result<Range> {
    let graph = constants.graph();
    match graph.nodes_before(tensor).find(|node| !node.moves_values()) {
        Some(clip) if clip.is("Clip") => Ok(constants.bounds(clip)?.limit(range)),
        _ => Ok(range),
    }
}

fn linear(constants: &dyn Constants, node: &Node, rank: usize) -> Result<Quantiser> {
    // `saturate` concerns only minifloats.
    node.allow(&["axis", "block_size", "output_dtype", "precision", "saturate"])?;
    let codes = if node.is("QuantizeLinear") { node.output() } else { node.input(0)? };
    let mut quantiser = Quantiser::of_integers(constants, node, Positions::at(1), codes)?;
    if let stated @ 1.. = node.int("precision", 0)? {
        let division = Dtype::numbered(stated).ok().filter(|dtype| dtype.is_float());
        ensure!(division.is_some(), "{node} has precision = {stated}, which is not a float type");
        quantiser.rule = Rule::Linear { division };
    }
    let by_block = node.int("block_size", 0)? != 0;
    for parameter in [&mut quantiser.scale, &mut quantiser.zero] {
        if parameter.values.len() > 1 && parameter.rank() == 1 && !by_block {
            let axis = axis_in(node.int("axis", 1)?, rank).with_context(|| node.to_string())?;
            *parameter = parameter.along_axis(rank - 1 - axis);
        }
    }
    Ok(quantiser)
}

fn bipolar(constants: &dyn Constants, node: &Node) -> Result<Quantiser> {
    node.allow(&[])?;
    let scale = constants.parameter(node, 1, "scale")?;
    Ok(Quantiser { scale, zero: Array::scalar(0.0, Dtype::SINGLE), codes: Range::new(-1, 1), rule: Rule::Sign })
}

/// A `Quant` or an `IntQuant`.
fn quant(constants: &dyn Constants, node: &Node) -> Result<Quantiser> {
    node.allow(&["signed", "narrow", "rounding_mode"])?;
    let scale = constants.parameter(node, 1, "scale")?;
    let zero = constants.parameter(node, 2, "zero point")?;
    let bits = bit_width(constants, node, 3)?;
    let signed = node.int("signed", 1)? != 0;
    if signed && bits == 1 {
        return Ok(Quantiser { scale, zero, codes: Range::new(-1, 1), rule: Rule::Sign });
    }
    let codes = integer_range(bits, signed, node.int("narrow", 1)? != 0);
    Ok(Quantiser { scale, zero, codes, rule: Rule::Shifted(rounding(node, "ROUND")?) })
}

/// A `Trunc`. It has five inputs in QONNX's first operator set, and in the second also the output's scale.
fn truncating(constants: &dyn Constants, node: &Node) -> Result<Quantiser> {
    node.allow(&["signed", "narrow", "rounding_mode"])?;
    let fine_scale = constants.parameter(node, 1, "scale")?;
    let fine_zero = constants.parameter(node, 2, "zero point")?;
    let rounding = rounding(node, "FLOOR")?;
    if node.optional(5).is_none() {
        let bits = bit_width(constants, node, 4)?;
        let dropped_bits = f64::from(bit_width(constants, node, 3)?) - f64::from(bits);
        let mut codes = integer_range(bits, was_signed(constants, node)?, false);
        // Nothing clamps the greatest code where it rounds up.
        codes.hi += i128::from(!matches!(rounding, Rounding::Floor | Rounding::TowardZero));
        let scale = fine_scale.clone();
        let zero = fine_zero.clone();
        let divisor = Array::scalar(dropped_bits.exp2(), Dtype::DOUBLE);
        let rule = Rule::Truncated { fine_scale, fine_zero, divisor, rounding, clamps: false };
        return Ok(Quantiser { scale, zero, codes, rule });
    }
    let scale = constants.parameter(node, 4, "output scale")?;
    let divisor = scale.combined(&fine_scale, |coarse, fine| (coarse / fine).log2().round().exp2())?;
    let zero = fine_zero.combined(&divisor, |zero, divisor| zero / divisor)?;
    let codes = integer_range(bit_width(constants, node, 5)?, node.int("signed", 1)? != 0, node.int("narrow", 0)? != 0);
    let rule = Rule::Truncated { fine_scale, fine_zero, divisor, rounding, clamps: true };
    Ok(Quantiser { scale, zero, codes, rule })
}

/// Whether the codes that a first version's `Trunc` shortens are signed, which only the quantiser before it says.
fn was_signed(constants: &dyn Constants, trunc: &Node) -> Result<bool> {
    let chain = std::iter::once(trunc).chain(constants.graph().nodes_before(trunc.input(0)?));
    let mut nearest = chain.take_while(|node| !node.is_layer());
    match nearest.find(|node| node.attributes.iter().any(|attribute| attribute.name == "signed")) {
        Some(quantiser) => Ok(quantiser.int("signed", 1)? != 0),
        None => Ok(true),
    }
}

/// A `MultiThreshold`. Where its results are integers, they are the codes. Otherwise its counts are.
fn counting(constants: &dyn Constants, node: &Node, rank: usize) -> Result<Quantiser> {
    node.allow(&["out_dtype", "out_scale", "out_bias", "data_layout"])?;
    let table = constants.constant(node.input(1)?)?;
    let [channels @ (1..), levels @ (1..)] = *table.shape() else {
        bail!("the thresholds of {node} have the shape {:?}, not [channels, levels]", table.shape());
    };
    ensure!(!table.values.iter().any(|value| value.is_nan()), "the thresholds of {node} hold NaN");
    let mut lists: Vec<Vec<f64>> = table.values.rows().into_iter().map(|row| row.to_vec()).collect();
    lists.iter_mut().for_each(|list| list.sort_by(f64::total_cmp));
    // Without a layout, qonnx takes three axes to have the channels last.
    let is_sequence = rank == 3 && node.text("data_layout", "")?.is_empty();
    let behind = if is_sequence { 0 } else { rank.saturating_sub(1 + node.channel_axis(rank)) };
    let list_of = Array::list((0..channels).map(|list| list as f64).collect(), Dtype::INDEX).along_axis(behind);

    let out_scale = node.float("out_scale", 1.0)?;
    let out_bias = node.float("out_bias", 0.0)?;
    ensure!(out_scale.is_normal() && out_bias.is_finite(), "{node} has the scale {out_scale} and the bias {out_bias}");
    let gives_codes = [out_scale, out_bias].iter().all(|value| value.fract() == 0.0 && value.abs() <= 65536.0);
    let step = if gives_codes { out_scale } else { 1.0 };
    let first = if gives_codes { out_bias } else { 0.0 };
    Ok(Quantiser {
        scale: Array::scalar(out_scale / step, Dtype::SINGLE),
        zero: Array::scalar((first - out_bias) / out_scale, Dtype::DOUBLE),
        codes: Range::new(first as i128, (first + step * levels as f64) as i128),
        rule: Rule::Counted { lists: lists.into(), list_of, first, step },
    })
}

fn bit_width(constants: &dyn Constants, node: &Node, position: usize) -> Result<u32> {
    let widths = constants.parameter(node, position, "bit width")?;
    let bits = widths.uniform().with_context(|| format!("{node} has more than one bit width: give it one"))?;
    let is_width = bits.fract() == 0.0 && (1.0..=MAX_BITS.into()).contains(&bits);
    ensure!(is_width, "{node} has the bit width {bits}: use a whole number from 1 to {MAX_BITS}");
    Ok(bits as u32)
}

/// A narrow type lacks its most negative value, or its greatest if it is unsigned.
fn integer_range(bits: u32, signed: bool, narrow: bool) -> Range {
    let lacking = i128::from(narrow);
    match signed {
        true => Range::new(Range::signed(bits).lo + lacking, Range::signed(bits).hi),
        false => Range::new(0, Range::unsigned(bits).hi - lacking),
    }
}

fn rounding(node: &Node, default: &str) -> Result<Rounding> {
    let mode = node.text("rounding_mode", default)?;
    Ok(match mode.to_uppercase().as_str() {
        "ROUND" | "HALF_EVEN" => Rounding::HalfEven,
        "CEIL" => Rounding::Ceil,
        "FLOOR" => Rounding::Floor,
        "UP" => Rounding::Away,
        "DOWN" | "ROUND_TO_ZERO" => Rounding::TowardZero,
        "HALF_UP" => Rounding::HalfAway,
        "HALF_DOWN" => Rounding::HalfTowardZero,
        _ => bail!("{node} has rounding_mode = {mode:?}: use ROUND, CEIL, FLOOR, UP, DOWN, HALF_UP or HALF_DOWN"),
    })
}
