//! The keys of `kind = "conv"`.

use super::keys::one_or_more;
use super::{Keys, Writer, boundaries, options, stream};
use crate::model::network::Conv;
use crate::model::{ConvSpec, Tensor, Thresholds};
use anyhow::{Result, bail, ensure};

pub(super) const KEYS: &[&str] = &[
    "a",
    "w",
    "weights",
    "bias",
    "input",
    "stride",
    "padding",
    "pad_value",
    "dilation",
    "groups",
    "thresholds",
    "falling",
    "output_offset",
    "channels_last",
    "dsps",
    "packing",
    "prefer",
    "algorithm",
    "weight_memory",
    "buffer_memory",
    "reloadable",
    "input_stream",
    "output_stream",
    "boundaries",
];

/// The most values in the file of a bias or of thresholds.
const MAX_TABLE_VALUES: usize = Conv::MAX_WEIGHTS;

/// The axes that a layer's geometry is written with.
#[derive(Clone, Copy)]
enum Axes {
    /// A 1-D layer: its frames have one row.
    One,
    Two,
}

/// The key `input`.
struct Frame {
    size: [usize; 2],
    axes: Axes,
}

pub(super) fn read(keys: &Keys) -> Result<ConvSpec> {
    let a = keys.need("a")?;
    let w = keys.need("w")?;
    let weights = keys.weights(w, Conv::MAX_WEIGHTS)?;
    let four_axes = match *weights.shape() {
        [out, inputs] => vec![out, inputs, 1, 1],
        [out, inputs, length] => vec![out, inputs, 1, length],
        [out, inputs, height, width] => vec![out, inputs, height, width],
        ref shape => bail!(
            "{}: the shape is {shape:?}, not [out, in / groups, kernel height, kernel width]",
            keys.show("weights")
        ),
    };
    let frame = frame(keys, weights.shape())?;
    let mut spec = ConvSpec::new(a, w, weights.reshaped(four_axes)?, frame.size, keys.need("dsps")?);
    spec.stride = spacing(keys, "stride", frame.axes)?;
    spec.dilation = spacing(keys, "dilation", frame.axes)?;
    spec.padding = padding(keys, frame.axes)?;
    spec.pad_value = keys.get("pad_value")?.unwrap_or(0);
    spec.groups = keys.get("groups")?.unwrap_or(1);
    spec.bias = bias(keys, spec.conv().outputs())?;
    spec.thresholds = thresholds(keys)?;
    spec.channels_last = keys.get("channels_last")?.unwrap_or(false);
    spec.set_options(options::read(keys)?);
    spec.reloadable = keys.get("reloadable")?.unwrap_or(false);
    spec.input_stream = stream::read(keys, "input_stream")?;
    spec.output_stream = stream::read(keys, "output_stream")?;
    spec.boundaries = boundaries::read(keys, &spec)?.map(Box::new);
    Ok(spec)
}

fn frame(keys: &Keys, weights_shape: &[usize]) -> Result<Frame> {
    let is_dense = weights_shape.len() == 2;
    if is_dense && !keys.has("input") {
        return Ok(Frame { size: [1, 1], axes: Axes::Two });
    }
    keys.need_with("input", |value| match (&one_or_more(value)?[..], weights_shape.len()) {
        (&[length], 2 | 3) => Ok(Frame { size: [1, length], axes: Axes::One }),
        (&[height, width], 2 | 4) => Ok(Frame { size: [height, width], axes: Axes::Two }),
        (_, 3) => bail!("weights of shape {weights_shape:?} make a 1-D layer, so write [length]"),
        _ => bail!("write [height, width]"),
    })
}

/// A stride or a dilation.
fn spacing(keys: &Keys, key: &str, axes: Axes) -> Result<[usize; 2]> {
    let spacing = keys.with(key, |value| match (axes, &one_or_more(value)?[..]) {
        (Axes::One, &[along]) => Ok([1, along]),
        (Axes::One, _) => bail!("a 1-D layer takes one number"),
        (Axes::Two, &[both]) if !value.is_array() => Ok([both; 2]),
        (Axes::Two, &[down, across]) => Ok([down, across]),
        (Axes::Two, _) => bail!("write [down, across], or one number for both"),
    })?;
    Ok(spacing.unwrap_or([1, 1]))
}

fn padding(keys: &Keys, axes: Axes) -> Result<[usize; 4]> {
    let padding = keys.with("padding", |value| match (axes, &one_or_more(value)?[..]) {
        (Axes::One, &[both]) => Ok([0, both, 0, both]),
        (Axes::One, &[left, right]) => Ok([0, left, 0, right]),
        (Axes::One, _) => bail!("a 1-D layer takes [left, right], or one number for both"),
        (Axes::Two, &[all]) if !value.is_array() => Ok([all; 4]),
        (Axes::Two, &[rows, columns]) => Ok([rows, columns, rows, columns]),
        (Axes::Two, &[top, left, bottom, right]) => Ok([top, left, bottom, right]),
        (Axes::Two, _) => bail!("write [top, left, bottom, right], [top and bottom, left and right], or one number"),
    })?;
    Ok(padding.unwrap_or([0; 4]))
}

fn bias(keys: &Keys, outputs: usize) -> Result<Option<Vec<i64>>> {
    keys.with("bias", |value| {
        let bias = keys.npy(value, MAX_TABLE_VALUES)?;
        ensure!(bias.shape() == [outputs], "the shape is {:?}, not [{outputs}], one for each output", bias.shape());
        Ok(bias.values().into())
    })
}

fn thresholds(keys: &Keys) -> Result<Option<Thresholds>> {
    let Some(levels) = keys.with("thresholds", |value| keys.npy(value, MAX_TABLE_VALUES))? else {
        keys.refuse(&["falling", "output_offset"], "it applies only with thresholds")?;
        return Ok(None);
    };
    let mut thresholds = Thresholds::new(levels);
    thresholds.falling = keys.get("falling")?.unwrap_or_default();
    thresholds.offset = keys.get("output_offset")?.unwrap_or(0);
    Ok(Some(thresholds))
}

pub(super) fn write(spec: &ConvSpec, out: &mut Writer) -> Result<()> {
    out.set("a", spec.a)?;
    out.set("w", spec.w)?;
    out.tensor("weights", &spec.weights)?;
    if let Some(bias) = &spec.bias {
        out.tensor("bias", &Tensor::new(vec![bias.len()], bias.clone())?)?;
    }
    out.set("input", spec.input)?;
    out.set_unless("stride", spec.stride, [1, 1])?;
    out.set_unless("padding", spec.padding, [0; 4])?;
    out.set_unless("pad_value", spec.pad_value, 0)?;
    out.set_unless("dilation", spec.dilation, [1, 1])?;
    out.set_unless("groups", spec.groups, 1)?;
    if let Some(Thresholds { levels, falling, offset }) = &spec.thresholds {
        out.tensor("thresholds", levels)?;
        out.set_unless("falling", &falling[..], &[])?;
        out.set_unless("output_offset", *offset, 0)?;
    }
    out.set_unless("channels_last", spec.channels_last, false)?;
    out.set("dsps", spec.dsps)?;
    options::write(&spec.options(), out)?;
    out.set_unless("reloadable", spec.reloadable, false)?;
    stream::write("input_stream", spec.input_stream, out)?;
    stream::write("output_stream", spec.output_stream, out)?;
    spec.boundaries.iter().try_for_each(|ends| boundaries::write(ends, out))
}
