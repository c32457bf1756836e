//! The sizes of a `Resize` or an `Upsample`, and where it takes each value from.

use super::file::{Node, known_size};
use super::parameters::Constants;
use crate::input::lowering::axes::axes_in;
use crate::model::network::Positions;
use anyhow::{Context, Result, bail, ensure};

/// The most inputs after which the positions of a linear resize repeat, unless that is at the frame's end.
const MAX_PERIOD: usize = 1 << 10;

/// What a resize does to one axis.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stretch {
    By(f32),
    To(usize),
}

impl Stretch {
    /// That of each axis of a tensor of this rank.
    pub fn read(constants: &dyn Constants, node: &Node, rank: usize) -> Result<Vec<Self>> {
        let policy = node.text("keep_aspect_ratio_policy", "stretch")?;
        ensure!(policy == "stretch", "{node} has keep_aspect_ratio_policy = {policy:?}: give it scales instead");
        let crops = node.text("coordinate_transformation_mode", "")? == "tf_crop_and_resize";
        ensure!(!crops, "{node} crops its input: use a Slice for that");
        let stretches = Self::stated(constants, node)?;
        let axes = match node.ints("axes")? {
            Some(axes) => axes_in(axes, rank)?,
            None => (0..rank).collect(),
        };
        ensure!(stretches.len() == axes.len(), "{node} has {} sizes for {} axes", stretches.len(), axes.len());
        let mut all = vec![Self::By(1.0); rank];
        axes.into_iter().zip(stretches).for_each(|(axis, stretch)| all[axis] = stretch);
        Ok(all)
    }

    fn stated(constants: &dyn Constants, node: &Node) -> Result<Vec<Self>> {
        if let Some(sizes) = constants.list(node, 3, "sizes")?.filter(|sizes| !sizes.is_empty()) {
            let to = |size: i64| known_size(size).map(Self::To).with_context(|| format!("{node} has the size {size}"));
            return sizes.into_iter().map(to).collect();
        }
        let scales: Vec<f64> = match node.attributes.iter().find(|attribute| attribute.name == "scales") {
            Some(attribute) => attribute.floats.iter().map(|&scale| scale.into()).collect(),
            None => {
                constants.parameter(node, if is_early(node) { 1 } else { 2 }, "scales")?.values.into_iter().collect()
            }
        };
        Ok(scales.into_iter().map(|scale| Self::By(scale as f32)).collect())
    }

    /// The size that it makes of `inputs`.
    pub fn outputs(self, inputs: Option<usize>) -> Option<usize> {
        match self {
            Self::By(scale) => known_size((inputs? as f32 * scale) as i64),
            Self::To(size) => Some(size),
        }
    }

    /// The input that each of `outputs` outputs takes in the mode `nearest`. Runtimes compute this in 32-bit floats.
    pub fn nearest(self, node: &Node, inputs: usize, outputs: usize) -> Result<Vec<usize>> {
        let from = inputs as f32;
        let to = outputs as f32;
        let scale = if let Self::By(scale) = self { scale } else { to / from };
        let mode = coordinates(node)?;
        let centred = |output: f32| (output + 0.5) / scale - 0.5;
        let place: &dyn Fn(f32) -> f32 = match mode.as_str() {
            "asymmetric" => &|output| output / scale,
            "half_pixel" => &centred,
            "half_pixel_symmetric" => &|output| from / 2.0 * (1.0 - to / (scale * from)) + centred(output),
            "pytorch_half_pixel" | "align_corners" if outputs == 1 => &|_| 0.0,
            "pytorch_half_pixel" => &centred,
            "align_corners" => &|output| output * (from - 1.0) / (to - 1.0),
            "tf_half_pixel_for_nn" => &|output| (output + 0.5) / scale,
            _ => bail!("{node} has coordinate_transformation_mode = {mode:?}: use asymmetric or half_pixel"),
        };
        let early_rounding = if scale < 1.0 { "ceil" } else { "floor" };
        let rounding = node.text("nearest_mode", if is_early(node) { early_rounding } else { "round_prefer_floor" })?;
        let round: fn(f32) -> f32 = match rounding.as_str() {
            "floor" => f32::floor,
            "ceil" => f32::ceil,
            "round_prefer_floor" => |place| (place - 0.5).ceil(),
            "round_prefer_ceil" => |place| (place + 0.5).floor(),
            _ => bail!("{node} has nearest_mode = {rounding:?}: use floor, ceil or round_prefer_floor"),
        };
        Ok((0..outputs).map(|output| (round(place(output as f32)) as usize).min(inputs - 1)).collect())
    }

    /// Where each of `outputs` outputs lies among the inputs in the mode `linear`, as exact fractions.
    pub fn linear(self, node: &Node, inputs: usize, outputs: usize) -> Result<Positions> {
        let [from, to] = match self {
            Self::To(_) => [inputs, outputs],
            Self::By(scale) => {
                let fraction = |from: usize| [from, (from as f32 * scale).round() as usize];
                let mut fractions = (1..=MAX_PERIOD).chain([inputs]).map(fraction);
                let exact = fractions.find(|&[from, to]| to as f32 / from as f32 == scale);
                exact.with_context(|| format!("its scale {scale} is no simple fraction: give {node} sizes instead"))?
            }
        };
        // Output k lies at `(step * k + start) / denominator`.
        let positions = |step: usize, start: i64, denominator: usize| Positions {
            numerators: (0..outputs).map(|output| (step * output) as i64 + start).collect(),
            denominator,
        };
        let fills_frame = from * outputs == to * inputs;
        Ok(match coordinates(node)?.as_str() {
            "asymmetric" => positions(from, 0, to),
            "pytorch_half_pixel" | "align_corners" if outputs == 1 => positions(0, 0, 1),
            "align_corners" => positions(inputs - 1, 0, outputs - 1),
            "half_pixel" | "pytorch_half_pixel" => positions(2 * from, from as i64 - to as i64, 2 * to),
            "half_pixel_symmetric" if fills_frame => positions(2 * from, from as i64 - to as i64, 2 * to),
            mode => bail!("{node} has coordinate_transformation_mode = {mode:?}: use asymmetric or half_pixel"),
        })
    }
}

fn coordinates(node: &Node) -> Result<String> {
    node.text("coordinate_transformation_mode", if is_early(node) { "asymmetric" } else { "half_pixel" })
}

/// Whether it is from before operator set 11, with no region of interest before its scales.
fn is_early(node: &Node) -> bool {
    node.inputs.len() <= 2
}
