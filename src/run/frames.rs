//! Between tensors in PyTorch's order and frames in stream order.

use crate::layers::Layer;
use crate::model::{Spec, Tensor};
use anyhow::{Result, bail};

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
    /// Checks the shape and the values. The batch axis may be left out, and so may a 1-D or dense layer's axes of 1.
    pub fn new(layer: &Layer, tensor: &Tensor) -> Result<Self> {
        let (input, output) = (layer.input.shape.as_slice(), layer.output.shape.as_slice());
        let channels_first = matches!(&layer.spec, Spec::Conv(spec) if !spec.channels_last);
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

    /// The tensor that holds an output frame for each input frame.
    pub fn tensor(&self, outputs: &[Vec<i64>]) -> Result<Tensor> {
        Tensor::new(
            self.shape.clone(),
            outputs.iter().flat_map(|frame| transposed(frame, frame.len() / self.planes)).collect(),
        )
    }
}
