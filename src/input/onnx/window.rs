//! The geometry of a convolution or a pool.

use super::node::Node;
use crate::model::ConvSpec;
use anyhow::{Result, bail, ensure};

/// A window along one axis.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub stride: usize,
    pub dilation: usize,
    reach: usize,
    padding: Padding,
}

#[derive(Clone, Copy)]
enum Padding {
    Given([usize; 2]),
    /// As much as keeps the size, with the odd one at the end or at the start.
    Same {
        upper: bool,
    },
}

impl Window {
    pub const ATTRIBUTES: &[&str] = &["auto_pad", "dilations", "group", "kernel_shape", "pads", "strides"];

    /// A node's window along each axis of its kernel.
    pub fn read(node: &Node, kernel: &[usize]) -> Result<Vec<Self>> {
        let (axes, most) = (kernel.len(), ConvSpec::MAX_EXTENT);
        ensure!(kernel.iter().all(|size| (1..=most).contains(size)), "the kernel is {kernel:?}: each is 1 to {most}");
        let list = |name: &str, count: usize, least: usize| {
            let Some(values) = node.ints(name)? else { return Ok(vec![least; count]) };
            ensure!(
                values.len() == count && values.iter().all(|value| (least as i64..=most as i64).contains(value)),
                "{name} = {values:?}: it takes {count} numbers from {least} to {most}"
            );
            Ok(values.iter().map(|&value| value as usize).collect())
        };
        let (strides, dilations, pads) =
            (list("strides", axes, 1)?, list("dilations", axes, 1)?, list("pads", 2 * axes, 0)?);
        if let Some(stated) = node.ints("kernel_shape")? {
            let same = stated.iter().copied().eq(kernel.iter().map(|&size| size as i64));
            ensure!(same, "kernel_shape = {stated:?}, and the weights' kernel is {kernel:?}");
        }
        let auto_pad = node.text("auto_pad", "NOTSET")?;
        let automatic = match auto_pad.as_str() {
            "NOTSET" | "" => None,
            "VALID" => Some(Padding::Given([0, 0])),
            "SAME_UPPER" => Some(Padding::Same { upper: true }),
            "SAME_LOWER" => Some(Padding::Same { upper: false }),
            _ => bail!("auto_pad = {auto_pad:?}: it is NOTSET, VALID, SAME_UPPER or SAME_LOWER"),
        };
        ensure!(
            automatic.is_none() || pads.iter().all(|&pad| pad == 0),
            "auto_pad = {auto_pad:?} and pads = {pads:?}: ONNX allows only one of them"
        );
        let window = |axis: usize| Self {
            stride: strides[axis],
            dilation: dilations[axis],
            reach: (kernel[axis] - 1) * dilations[axis] + 1,
            padding: automatic.unwrap_or(Padding::Given([pads[axis], pads[axes + axis]])),
        };
        Ok((0..axes).map(window).collect())
    }

    /// The padding before and after `size` inputs.
    pub fn padding(self, size: usize) -> [usize; 2] {
        match self.padding {
            Padding::Given(padding) => padding,
            Padding::Same { upper } => {
                let total = (self.reach).saturating_sub(size.saturating_sub(1) % self.stride + 1);
                if upper { [total / 2, total.div_ceil(2)] } else { [total.div_ceil(2), total / 2] }
            }
        }
    }

    /// The outputs for `size` inputs. With `ceil`, a last window counts if it starts before the padding does.
    pub fn outputs(self, size: usize, ceil: bool) -> Option<usize> {
        let [before, after] = self.padding(size);
        let room = (before + size + after).checked_sub(self.reach)?;
        let partial = ceil && room % self.stride != 0 && room.next_multiple_of(self.stride) < before + size;
        Some(room / self.stride + 1 + usize::from(partial))
    }
}
