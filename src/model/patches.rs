//! A convolution of a large frame, worked out patch by patch, so that no whole frame is held in 64-bit values.
//!
//! A patch is some whole rows of the output, or a part of one row. It is the same convolution, without padding, on the
//! stretch of the padded input that lies under it.

use super::{ConvSpec, Frame, Visit};
use std::ops::Range;

/// About the input and output values of a patch.
const PATCH_VALUES: usize = 1 << 22;
const ROWS: usize = 0;
const COLUMNS: usize = 1;

/// Shows the output to `visit`.
pub(crate) fn compute(spec: &ConvSpec, input: &Frame, visit: Visit) {
    let [height, width] = spec.output();
    if input.len() + height * width * spec.outputs() <= PATCH_VALUES {
        visit(0, &spec.compute(&input.to_vec()));
    } else {
        in_patches(spec, input, PATCH_VALUES, visit);
    }
}

fn in_patches(spec: &ConvSpec, input: &Frame, patch_values: usize, visit: Visit) {
    let [height, width] = spec.output();
    let rows_under_pixel = spec.stride[ROWS].max(spec.reach()[ROWS]);
    let values_per_pixel = spec.outputs() + spec.inputs().saturating_mul(rows_under_pixel * spec.stride[COLUMNS]);
    let pixels = (patch_values / values_per_pixel).max(1);
    let patch_width = pixels.min(width);
    let patch_height = pixels / patch_width;
    let mut patch = spec.clone();
    patch.padding = [0; 4];
    for top in (0..height).step_by(patch_height) {
        for left in (0..width).step_by(patch_width) {
            let rows = under(spec, ROWS, top..height.min(top + patch_height));
            let columns = under(spec, COLUMNS, left..width.min(left + patch_width));
            patch.input = [rows.len(), columns.len()];
            visit((top * width + left) * spec.outputs(), &patch.compute(&padded(spec, input, rows, columns)));
        }
    }
}

/// The rows or columns of the padded input that these of the output take.
fn under(spec: &ConvSpec, axis: usize, outputs: Range<usize>) -> Range<usize> {
    outputs.start * spec.stride[axis]..(outputs.end - 1) * spec.stride[axis] + spec.reach()[axis]
}

/// These rows and columns of the padded input.
fn padded(spec: &ConvSpec, input: &Frame, rows: Range<usize>, columns: Range<usize>) -> Vec<i64> {
    let unpadded = |axis: usize, at: usize| at.checked_sub(spec.padding[axis]).filter(|&at| at < spec.input[axis]);
    let channels = spec.inputs();
    let mut values = Vec::with_capacity(rows.len() * columns.len() * channels);
    for row in rows {
        for column in columns.clone() {
            match unpadded(ROWS, row).zip(unpadded(COLUMNS, column)) {
                Some((row, column)) => {
                    let first = (row * spec.input[COLUMNS] + column) * channels;
                    input.append_to(&mut values, first..first + channels, |value| value);
                }
                None => values.extend(std::iter::repeat_n(spec.pad_value, channels)),
            }
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{OperandType, Tensor};

    #[test]
    fn patches_of_any_size_give_the_whole_frames_sums() {
        let mut rng = fastrand::Rng::with_seed(5);
        let ty: OperandType = "s9".parse().unwrap();
        for _ in 0..200 {
            let kernel = [rng.usize(1..4), rng.usize(1..4)];
            let weights = (0..6 * kernel[0] * kernel[1]).map(|_| rng.i64(-256..256)).collect();
            let weights = Tensor::new(vec![3, 2, kernel[0], kernel[1]], weights).unwrap();
            let mut spec = ConvSpec::new(ty, ty, weights, [rng.usize(5..12), rng.usize(5..12)], 1);
            spec.stride = [rng.usize(1..4), rng.usize(1..4)];
            spec.dilation = [rng.usize(1..3), rng.usize(1..3)];
            spec.padding = [0; 4].map(|_| rng.usize(..5));
            spec.pad_value = -3;
            let values: Vec<i64> = (0..2 * spec.input[0] * spec.input[1]).map(|_| rng.i64(-256..256)).collect();
            let frame = Frame::of(&values, ty).unwrap();
            let mut joined: Vec<i64> = Vec::new();
            in_patches(&spec, &frame, rng.usize(1..600), &mut |start, sums| {
                assert_eq!(start, joined.len());
                joined.extend(sums);
            });
            assert_eq!(joined, spec.compute(&values));
        }
    }
}
