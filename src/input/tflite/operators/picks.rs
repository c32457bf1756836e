//! Operators that take some of a tensor's values, or repeat them.

use super::moves::size;
use crate::input::lowering::axes::{Cut, axis_in, index_in};
use crate::input::lowering::{self, Streamed};
use crate::input::tflite::file::Operator;
use crate::input::tflite::reader::{Reader, Value};
use crate::input::tflite::tensor::MAX_AXES;
use anyhow::{Result, bail, ensure};

const SLICE_BEGIN_MASK: usize = 0;
const SLICE_END_MASK: usize = 1;
const SLICE_ELLIPSIS_MASK: usize = 2;
const SLICE_NEW_AXIS_MASK: usize = 3;
const SLICE_SHRINK_MASK: usize = 4;
const SLICE_ENDS_ARE_LENGTHS: usize = 5;
const UNPACK_AXIS: usize = 1;

/// An end that lies past any axis.
const FAR: i64 = 1 << 40;

/// What a `STRIDED_SLICE` does.
pub(super) struct Strided {
    pub cuts: Vec<Cut>,
    /// That of the result, with its new axes and without the shrunk ones.
    shape: Vec<usize>,
}

impl Reader<'_> {
    /// `SPLIT` into equal parts, or `SPLIT_V` into stated ones, of which one may be -1 for the rest.
    pub(super) fn split(&mut self, operator: &Operator) -> Result<Vec<Value>> {
        let is_equal = operator.kind == "SPLIT";
        let input = self.codes(operator, usize::from(is_equal))?;
        let axis = self.axis(operator, if is_equal { 0 } else { 2 }, input.view.rank())?;
        let whole = input.shape()[axis];
        let lengths = if is_equal {
            vec![whole / operator.outputs.len().max(1); operator.outputs.len()]
        } else {
            let stated = self.list(operator, 1)?;
            let taken = stated.iter().map(|&length| length.max(0) as usize).fold(0, usize::saturating_add);
            stated
                .iter()
                .map(|&length| if length == -1 { whole.saturating_sub(taken) } else { length as usize })
                .collect()
        };
        Ok(lowering::split(self, &input, axis, &lengths)?.into_iter().map(Value::Codes).collect())
    }

    /// `UNPACK`, which gives each index of an axis as a tensor without that axis.
    pub(super) fn unpack(&mut self, operator: &Operator) -> Result<Vec<Value>> {
        let input = self.codes(operator, 0)?;
        let axis = axis_in(operator.options.get::<i32>(UNPACK_AXIS)?.into(), input.view.rank())?;
        let mut shape = input.shape().to_vec();
        shape.remove(axis);
        let parts = lowering::split(self, &input, axis, &vec![1; operator.outputs.len()])?;
        Ok(parts.into_iter().map(|part| Value::Codes(lowering::reshaped(part, shape.clone()))).collect())
    }

    /// An input that names one of `rank` axes.
    pub(super) fn axis(&self, operator: &Operator, position: usize, rank: usize) -> Result<usize> {
        let [axis] = self.list(operator, position)?[..] else { bail!("it does not name one axis") };
        axis_in(axis, rank)
    }

    /// `SLICE`, with a start and a length for each axis. The length -1 takes the rest.
    pub(super) fn slice(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let [starts, lengths] = [self.list(operator, 1)?, self.list(operator, 2)?];
        let shape = input.shape();
        ensure!([starts.len(), lengths.len()] == [shape.len(); 2], "it does not slice each axis of {shape:?}");
        let mut cuts = Vec::new();
        for (axis, (start, length)) in starts.into_iter().zip(lengths).enumerate() {
            let end = if length == -1 { shape[axis] as i64 } else { start.saturating_add(length) };
            let is_inside = 0 <= start && start <= end && end <= shape[axis] as i64;
            ensure!(is_inside, "it takes {start} to {end} of axis {axis} of {shape:?}");
            cuts.push(Cut { axis, start, end, step: 1 });
        }
        lowering::sliced(self, input, &cuts).map(Value::Codes)
    }

    pub(super) fn slice_with_strides(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let Strided { cuts, shape } = self.strided(operator, input.shape())?;
        Ok(Value::Codes(lowering::reshaped(lowering::sliced(self, input, &cuts)?, shape)))
    }

    /// Each entry of a `STRIDED_SLICE` is an index of Python's: a slice, a number, `...` or `None`. Masks say which.
    pub(super) fn strided(&self, operator: &Operator, input: &[usize]) -> Result<Strided> {
        let [starts, ends, steps] = [self.list(operator, 1)?, self.list(operator, 2)?, self.list(operator, 3)?];
        let entries = starts.len();
        let are_even = [ends.len(), steps.len()] == [entries; 2] && entries <= MAX_AXES;
        ensure!(are_even && !steps.contains(&0), "its starts, ends and steps do not make a slice");
        ensure!(!operator.options.get::<bool>(SLICE_ENDS_ARE_LENGTHS)?, "its ends are lengths: use a SLICE for that");
        let masks = [SLICE_BEGIN_MASK, SLICE_END_MASK, SLICE_ELLIPSIS_MASK, SLICE_NEW_AXIS_MASK, SLICE_SHRINK_MASK];
        let masks = masks.iter().map(|&field| operator.options.get(field)).collect::<Result<Vec<i32>>>()?;
        let is_set = |mask: usize, entry: usize| masks[mask] >> entry & 1 == 1;
        let takes_an_axis =
            |entry: &usize| !is_set(SLICE_ELLIPSIS_MASK, *entry) && !is_set(SLICE_NEW_AXIS_MASK, *entry);
        let named = (0..entries).filter(takes_an_axis).count();
        ensure!(named <= input.len(), "it slices {named} axes of {input:?}");

        let mut strided = Strided { cuts: Vec::new(), shape: Vec::new() };
        let mut unnamed = input.len() - named;
        let mut axis = 0;
        for entry in 0..entries {
            if is_set(SLICE_ELLIPSIS_MASK, entry) {
                strided.shape.extend(&input[axis..axis + unnamed]);
                axis += std::mem::take(&mut unnamed);
                continue;
            }
            if is_set(SLICE_NEW_AXIS_MASK, entry) {
                strided.shape.push(1);
                continue;
            }
            let step = steps[entry];
            let start = if is_set(SLICE_BEGIN_MASK, entry) { -FAR * step.signum() } else { starts[entry] };
            let end = if is_set(SLICE_END_MASK, entry) { FAR * step.signum() } else { ends[entry] };
            let mut cut = Cut { axis, start, end, step };
            if is_set(SLICE_SHRINK_MASK, entry) {
                let start = if is_set(SLICE_BEGIN_MASK, entry) { 0 } else { index_in(start, input[axis])? as i64 };
                cut = Cut { axis, start, end: start + 1, step: 1 };
            } else {
                strided.shape.push(cut.count(input[axis]));
            }
            strided.cuts.push(cut);
            axis += 1;
        }
        strided.shape.extend(&input[axis..]);
        Ok(strided)
    }

    pub(super) fn tile(&mut self, operator: &Operator) -> Result<Value> {
        let input = self.codes(operator, 0)?;
        let repeats = self.list(operator, 1)?.into_iter().map(|times| size(times, 1, "number of repeats"));
        lowering::tiled(self, input, &repeats.collect::<Result<Vec<_>>>()?).map(Value::Codes)
    }
}
