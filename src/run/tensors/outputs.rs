//! A design's output frames as the tensors that users expect.

use super::{Batching, Content, End, Inputs, Signature};
use crate::input::{Array, write_npy};
use crate::model::Tensor;
use crate::model::network::{Boundary, Element};
use crate::run::frames::Frames;
use anyhow::Result;
use npyz::AutoSerialize;
use npyz::half::f16;
use std::io::Write;

/// Every frame of every output.
pub(crate) struct Outputs {
    pub(super) signature: Signature,
    /// For each output.
    pub frames: Vec<Frames>,
    batching: Batching,
}

impl Outputs {
    /// Room for the outputs that these inputs give.
    pub fn zeros(signature: &Signature, inputs: &Inputs) -> Result<Self> {
        let frames = signature.outputs.iter().map(|output| Frames::zeros(output.storage, inputs.count()));
        Ok(Self { signature: signature.clone(), frames: frames.collect::<Result<_>>()?, batching: inputs.batching })
    }

    /// What the model calls each output.
    pub fn names(&self) -> Vec<&str> {
        self.signature.outputs.iter().map(|output| output.name.as_str()).collect()
    }

    /// One output in memory.
    pub fn array(&self, output: usize) -> Result<Array> {
        let mut file = Vec::new();
        self.write_npy(output, &mut file)?;
        Array::from_npy(&file)
    }

    /// Writes one output as a `.npy` file.
    pub fn write_npy(&self, output: usize, file: &mut dyn Write) -> Result<()> {
        let end = &self.signature.outputs[output];
        let shape = self.signature.tensor_shape(end, self.batching);
        let tensor = OutputTensor { end, frames: &self.frames[output], shape };
        match end.model.as_ref().filter(|_| self.signature.content == Content::ModelValues) {
            Some(model) => tensor.write_values(file, model),
            None if tensor.fits_32_bits()? => tensor.write(file, &|_, code| code as i32),
            None => tensor.write(file, &|_, code| code),
        }
    }
}

/// One output's frames on their way into a `.npy` file.
struct OutputTensor<'a> {
    end: &'a End,
    frames: &'a Frames,
    shape: Vec<usize>,
}

impl OutputTensor<'_> {
    fn fits_32_bits(&self) -> Result<bool> {
        if self.end.codes.signed_bits() <= i32::BITS {
            return Ok(true);
        }
        for index in 0..self.frames.count() {
            let frame = self.frames.load(index)?;
            if (0..frame.len()).any(|position| i32::try_from(frame.get(position)).is_err()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The model's own values, in its own type.
    fn write_values(&self, file: &mut dyn Write, model: &Boundary) -> Result<()> {
        // A float would lose the low bits of a wide code that stands for itself.
        let is_own_value = model.scale.iter().all(|&scale| scale == 1.0) && model.offset.iter().all(|&by| by == 0.0);
        match model.softmax.as_ref().map_or(model.element, |softmax| softmax.element) {
            Element::Float16 => self.write_as(file, model, f16::from_f64),
            Element::Float32 => self.write_as(file, model, |value| value as f32),
            Element::Float64 => self.write_as(file, model, |value| value),
            Element::Int8 => self.write_as(file, model, |value| value.round() as i8),
            Element::Uint8 => self.write_as(file, model, |value| value.round() as u8),
            Element::Int16 => self.write_as(file, model, |value| value.round() as i16),
            Element::Uint16 => self.write_as(file, model, |value| value.round() as u16),
            Element::Int32 => self.write_as(file, model, |value| value.round() as i32),
            Element::Int64 if is_own_value => self.write(file, &|_, code| code),
            Element::Int64 => self.write_as(file, model, |value| value.round() as i64),
        }
    }

    /// `stored` gives a value the file's type.
    fn write_as<T: AutoSerialize + Copy>(
        &self,
        file: &mut dyn Write,
        model: &Boundary,
        stored: fn(f64) -> T,
    ) -> Result<()> {
        let Some(softmax) = &model.softmax else {
            return self.write(file, &|channel, code| stored(model.value(channel, code)));
        };
        let behind_softmax = |index: usize| {
            let mut values = self.frame(index, &|channel, code| model.value(channel, code))?;
            softmax.apply(&mut values)?;
            Ok(values.into_iter().map(stored).collect())
        };
        write_npy(file, &self.shape, &mut (0..self.frames.count()).map(behind_softmax))
    }

    fn write<T: AutoSerialize + Copy>(&self, file: &mut dyn Write, value_of: &dyn Fn(usize, i64) -> T) -> Result<()> {
        write_npy(file, &self.shape, &mut (0..self.frames.count()).map(|index| self.frame(index, value_of)))
    }

    /// A frame in the tensor's order. `value_of` takes a channel and a code.
    fn frame<T: Copy>(&self, index: usize, value_of: &dyn Fn(usize, i64) -> T) -> Result<Vec<T>> {
        let channels = self.end.channels();
        let frame = self.frames.load(index)?;
        let mut values = Tensor::room_for(frame.len())?;
        values.extend((0..frame.len()).map(|position| value_of(position % channels, frame.get(position))));
        self.end.layout.to_model_order(&values)
    }
}
