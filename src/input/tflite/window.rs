//! The options that convolutions and pools share: windows, and the activation that is fused into an operator.

use super::arithmetic::Quantiser;
use super::flat::Table;
use crate::input::lowering::frame_of;
use crate::model::network::{Conv, Shape};
use anyhow::{Result, bail, ensure};

const PADDING: usize = 0;
/// A pair of options has the one across first, and the one down in the next field.
const STRIDE: usize = 1;

const SAME: i8 = 0;
const VALID: i8 = 1;

/// Where the windows of an operator lie. Pairs are down, then across.
pub(super) struct Windows {
    pub stride: [usize; 2],
    /// Top, left, bottom, right.
    pub padding: [usize; 4],
    pub output: [usize; 2],
}

impl Windows {
    /// Windows that each cover `reach` of a frame of the size `input`.
    pub fn read(options: Table, input: [usize; 2], reach: [usize; 2]) -> Result<Self> {
        let stride = pair(options, STRIDE, "stride", 0)?;
        let mut windows = Self { stride, padding: [0; 4], output: [0; 2] };
        for axis in 0..2 {
            let starts = match options.get(PADDING)? {
                SAME => input[axis],
                VALID => (input[axis] + 1).saturating_sub(reach[axis]),
                other => bail!("its padding {other} is neither SAME nor VALID"),
            };
            ensure!(starts > 0, "its window covers {reach:?}, more than the frame's {input:?}");
            windows.output[axis] = starts.div_ceil(stride[axis]);
            let covered = (windows.output[axis] - 1) * stride[axis] + reach[axis];
            let padding = covered.saturating_sub(input[axis]);
            windows.padding[axis] = padding / 2;
            windows.padding[axis + 2] = padding.div_ceil(2);
        }
        Ok(windows)
    }
}

/// The frame of a tensor of any rank: the last axis has the channels, and the one before it the columns.
pub(super) fn frame(shape: &[usize]) -> Shape {
    shape.len().checked_sub(1).map_or(Shape::new(1, 1, 1), |last| frame_of(shape, last))
}

/// The frame of a tensor that must be `[1, height, width, channels]`.
pub(super) fn picture(shape: &[usize]) -> Result<Shape> {
    ensure!(matches!(shape, [1, _, _, _]), "its input has the shape {shape:?}, not [1, height, width, channels]");
    Ok(frame(shape))
}

/// The sizes in the fields `across` and `across + 1`, as down and across.
pub(super) fn pair(options: Table, across: usize, what: &str, default: i32) -> Result<[usize; 2]> {
    let size = |field: usize| {
        let size = options.optional(field)?.unwrap_or(default);
        let most = Conv::MAX_EXTENT;
        ensure!((1..=most as i32).contains(&size), "its {what} is {size}, not 1 to the limit of {most}");
        Ok(size as usize)
    };
    Ok([size(across + 1)?, size(across)?])
}

/// `output`, limited to the codes that the fused activation in `field` lets through.
pub(super) fn activated(options: Table, field: usize, output: Quantiser) -> Result<Quantiser> {
    Ok(match options.get::<i8>(field)? {
        0 => output,
        1 => output.within(0.0..=f32::INFINITY),
        2 => output.within(-1.0..=1.0),
        3 => output.within(0.0..=6.0),
        other => bail!("its fused activation {other} is none of RELU, RELU6 and RELU_N1_TO_1"),
    })
}
