//! Operators that give a tensor's values other indices, or move them to other places.

use crate::input::lowering::axes::{Reshaping, axis_in, order_in};
use crate::input::lowering::{self, Border, Squares, Streamed};
use crate::input::tflite::file::Operator;
use crate::input::tflite::reader::{Map, Reader, Value};
use crate::input::tflite::tensor::{MAX_AXES, MAX_CHANNELS};
use crate::input::tflite::window::picture;
use anyhow::{Context, Result, bail, ensure};

const CONCAT_AXIS: usize = 0;
const CONCAT_ACTIVATION: usize = 1;
const RESHAPE_SHAPE: usize = 0;
const RESIZE_ALIGNS_CORNERS: usize = 0;
const RESIZE_USES_CENTRES: usize = 1;
const SQUARE_SIZE: usize = 0;
const SQUEEZE_AXES: usize = 0;

/// The most that a resize makes of one axis, or a pad adds to it.
const MAX_SIZE: usize = MAX_CHANNELS;

impl Reader<'_> {
    /// `RESHAPE`, `SQUEEZE` or `EXPAND_DIMS`. An old file has the new shape in its options.
    pub(super) fn reshape(&mut self, operator: &Operator) -> Result<Value> {
        let option = |field: usize| -> Result<Vec<i64>> {
            Ok(operator.options.numbers::<i32>(field, MAX_AXES, "axes")?.into_iter().map(i64::from).collect())
        };
        let reshaping = match operator.kind.as_str() {
            "RESHAPE" if operator.optional_input(1).is_none() => Reshaping::To(option(RESHAPE_SHAPE)?),
            "RESHAPE" => Reshaping::To(self.list(operator, 1)?),
            "SQUEEZE" => Reshaping::Squeeze(option(SQUEEZE_AXES)?),
            _ => Reshaping::Unsqueeze(self.list(operator, 1)?),
        };
        let input = self.any_map(operator)?;
        let shape = reshaping.shape(input.shape())?;
        Ok(self.values[&operator.input(0)?].with_map(lowering::reshaped(input, shape)))
    }

    pub(super) fn transpose(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.any_map(operator)?;
        let order = order_in(&self.list(operator, 1)?, input.view.rank())?;
        let output = lowering::transposed(self, input, &order)?;
        Ok(self.values[&operator.input(0)?].with_map(output))
    }

    /// An operator's first input, whether it holds codes or floats.
    fn any_map(&self, operator: &Operator) -> Result<Map> {
        match self.values.get(&operator.input(0)?).and_then(Value::map) {
            Some(map) => Ok(map.clone()),
            None => self.codes(operator, 0),
        }
    }

    pub(super) fn concatenate(&mut self, operator: &Operator) -> Result<Value> {
        ensure!(operator.options.get::<i8>(CONCAT_ACTIVATION)? == 0, "it has a fused activation, which LiteRT refuses");
        let axis = axis_in(operator.options.get::<i32>(CONCAT_AXIS)?.into(), self.codes(operator, 0)?.view.rank())?;
        let mut parts = Vec::new();
        for position in 0..operator.inputs.len() {
            let mut part = self.codes(operator, position)?;
            let sides = self.sides(operator, position)?;
            let is_unsigned = *sides.input.codes.start() == 0 && sides.input.codes == sides.output.codes;
            if sides.input != sides.output || (is_unsigned && self.reloadable) {
                ensure!(is_unsigned, "its inputs have different scales, which LiteRT allows only for uint8");
                let name = format!("{}_rescale_{position}", operator.name);
                part = self.apply(&name, part, |code| sides.concatenated(code))?;
            }
            parts.push(part);
        }
        lowering::concat(self, parts, axis).map(Value::Codes)
    }

    /// `PAD`, which pads with the zero point, or `PADV2`, which names a code.
    pub(super) fn pad(&mut self, operator: &Operator) -> Result<Value> {
        let amounts = self.list(operator, 1)?;
        amounts.iter().try_for_each(|&amount| size(amount, 0, "padding").map(drop))?;
        let output = self.output_quantiser(operator)?;
        let code = match operator.optional_input(2) {
            Some(_) => *self.list(operator, 2)?.first().context("it names no value to pad with")?,
            None => output.zero,
        };
        ensure!(output.codes.contains(&code), "it pads with {code}, which is outside its type");
        let input = self.codes(operator, 0)?;
        lowering::padded(self, input, amounts.as_chunks().0, Border::Constant(code as f64)).map(Value::Codes)
    }

    pub(super) fn resize(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let frame = picture(input.shape())?;
        let [height, width] = self.list(operator, 1)?[..] else { bail!("its new size is not a height and a width") };
        let sampling = Sampling {
            aligns_corners: operator.options.get(RESIZE_ALIGNS_CORNERS)?,
            uses_centres: operator.options.get(RESIZE_USES_CENTRES)?,
        };
        let rows = sampling.sources(frame.height, size(height, 1, "new height")?);
        let columns = sampling.sources(frame.width, size(width, 1, "new width")?);
        let with_rows = lowering::picked(self, input, 1, rows)?;
        lowering::picked(self, with_rows, 2, columns).map(Value::Codes)
    }

    /// `DEPTH_TO_SPACE` or `SPACE_TO_DEPTH`.
    pub(super) fn regroup(&mut self, operator: &Operator) -> Result<Value> {
        let size = size(operator.options.get::<i32>(SQUARE_SIZE)?.into(), 1, "block size")?;
        let squares = Squares { size, by_channel: false };
        let input = self.codes(operator, 0)?;
        Ok(Value::Codes(match operator.kind.as_str() {
            "DEPTH_TO_SPACE" => lowering::depth_to_space(self, input, squares)?,
            _ => lowering::space_to_depth(self, input, squares)?,
        }))
    }
}

fn size(value: i64, least: usize, what: &str) -> Result<usize> {
    let size = usize::try_from(value).ok().filter(|size| (least..=MAX_SIZE).contains(size));
    size.with_context(|| format!("its {what} is {value}, not {least} to the limit of {MAX_SIZE}"))
}

/// How a resize finds the nearest pixel.
struct Sampling {
    aligns_corners: bool,
    uses_centres: bool,
}

impl Sampling {
    /// The place among `inputs` for each of `outputs` places. LiteRT finds them in 32-bit floats.
    fn sources(&self, inputs: usize, outputs: usize) -> Vec<usize> {
        let ends = usize::from(self.aligns_corners && outputs > 1);
        let scale = (inputs - ends) as f32 / (outputs - ends) as f32;
        let offset = if self.uses_centres { 0.5 } else { 0.0 };
        let to_whole = if self.aligns_corners { f32::round } else { f32::floor };
        (0..outputs).map(|place| (to_whole((place as f32 + offset) * scale) as usize).min(inputs - 1)).collect()
    }
}
