//! Between tensors in PyTorch's order and frames in stream order.

use super::picture;
use crate::layers::Layer;
use crate::model::{Spec, Tensor};
use crate::{files, input};
use anyhow::{Context, Result, bail};
use std::path::Path;

/// A tensor's frames, and how to give the results the same form.
pub(crate) struct Frames {
    pub frames: Vec<Vec<i64>>,
    /// The result's shape.
    shape: Vec<usize>,
    /// The output channels, where they come first in the tensor and last in the stream.
    planes: usize,
}

/// `values` as `[rows, columns]`, turned into `[columns, rows]`.
fn transposed(values: &[i64], rows: usize) -> Vec<i64> {
    let columns = values.len() / rows;
    (0..values.len()).map(|at| values[at % rows * columns + at / rows]).collect()
}

impl Frames {
    /// The frames in a `.npy` tensor or a PNG picture, which `fit` scales. Refuses an `output` that cannot be saved.
    pub fn open(layer: &Layer, source: &Path, fit: bool, output: &Path) -> Result<Self> {
        let named = || source.display().to_string();
        let frames = if picture::is_png(source) {
            let frame = picture::read(source, &layer.input, fit).with_context(named)?;
            let mut shape = [&[1], frame.shape()].concat();
            let values = if layer.has_channels_first() {
                shape[1..].rotate_right(1);
                transposed(frame.values(), shape[2] * shape[3])
            } else {
                frame.values().to_vec()
            };
            Self::new(layer, &Tensor::new(shape, values)?)
        } else if fit {
            bail!("--fit scales only a .png picture, and {} is none", source.display());
        } else {
            Self::new(layer, &input::read_npy(source)?)
        }
        .with_context(named)?;
        files::check_writable(output)?;
        if picture::is_png(output) {
            picture::check_sheet(&layer.output, frames.frames.len()).with_context(|| output.display().to_string())?;
        }
        Ok(frames)
    }

    /// Saves an output frame for each input frame, as a picture if the name ends in `.png`.
    pub fn save(&self, layer: &Layer, outputs: &[Vec<i64>], path: &Path) -> Result<()> {
        if picture::is_png(path) {
            return files::write(path, picture::sheet(&layer.output, &outputs[0])?);
        }
        let values = outputs.iter().flat_map(|frame| transposed(frame, frame.len() / self.planes)).collect();
        files::write(path, input::npy_bytes(&Tensor::new(self.shape.clone(), values)?)?)
    }

    /// Checks the shape and the values. The batch axis may be left out, and so may a 1-D or dense layer's axes of 1.
    fn new(layer: &Layer, tensor: &Tensor) -> Result<Self> {
        let (input, output) = (layer.input.shape.as_slice(), layer.output.shape.as_slice());
        let channels_first = layer.has_channels_first();
        let arrange = |shape: &[usize]| {
            let mut shape = shape.to_vec();
            shape.rotate_right(usize::from(channels_first));
            shape
        };
        let spare = (0..input.len() - 1).take_while(|&axis| input[axis] == 1 && output[axis] == 1).count();
        let forms = (0..=spare).map(|dropped| (arrange(&input[dropped..]), arrange(&output[dropped..])));
        let found = [1, 0].into_iter().find_map(|batch_axes| {
            let (batch, frame) = tensor.shape().split_at_checked(batch_axes)?;
            forms.clone().find(|(form, _)| form == frame).map(|(_, result)| [batch, &result].concat())
        });
        let Some(shape) = found.filter(|_| !tensor.values().is_empty()) else {
            let sizes: Vec<String> = arrange(input).iter().map(usize::to_string).collect();
            bail!("the shape is {:?}, and the layer takes [N, {}] with N at least 1", tensor.shape(), sizes.join(", "));
        };
        Tensor::count(&shape)?;
        if let (Spec::Snn(_), Err(error)) = (&layer.spec, tensor.check_type(layer.input.ty)) {
            bail!("a spike is 0 or 1: {error}");
        }
        tensor.check_type(layer.input.ty)?;
        let planes = |shape: &[usize]| if channels_first { shape[shape.len() - 1] } else { 1 };
        let frames =
            tensor.values().chunks(layer.input.values()).map(|frame| transposed(frame, planes(input))).collect();
        Ok(Self { frames, shape, planes: planes(output) })
    }
}
