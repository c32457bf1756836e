//! The keys of one node in a stored graph.

use super::{staircases, tensors};
use crate::input::design::keys::Keys;
use crate::input::design::writer::Writer;
use crate::model::network::{Conv, Node, Operation, Shape};
use crate::model::{OperandType, Range, Tensor};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// The keys that every node has.
const SHARED_KEYS: &[&str] = &["name", "operation", "inputs", "family"];
const CONV_KEYS: &[&str] = &["w", "weights", "stride", "padding", "pad_value", "dilation", "groups", "reloadable"];

/// The values of the key `operation`.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Word {
    Input,
    Conv,
    Bias,
    Rescale,
    Pool,
    Add,
    Combine,
    Top1,
    Interpolate,
    Concat,
    Rearrange,
    Reshape,
}

impl Word {
    fn of(operation: &Operation) -> Self {
        match operation {
            Operation::Input { .. } => Self::Input,
            Operation::Conv(_) => Self::Conv,
            Operation::Bias(_) => Self::Bias,
            Operation::Rescale(_) => Self::Rescale,
            Operation::Pool(_) => Self::Pool,
            Operation::Add(_) => Self::Add,
            Operation::Combine(_) => Self::Combine,
            Operation::Top1(_) => Self::Top1,
            Operation::Interpolate(_) => Self::Interpolate,
            Operation::Concat => Self::Concat,
            Operation::Rearrange(_) => Self::Rearrange,
            Operation::Reshape(_) => Self::Reshape,
        }
    }

    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Input => &["shape", "codes"],
            Self::Conv => CONV_KEYS,
            Self::Bias => &["bias"],
            Self::Rescale => staircases::KEYS,
            Self::Pool => &["pool"],
            Self::Add => &["terms"],
            Self::Combine => &["combination"],
            Self::Top1 => &["gives"],
            Self::Interpolate => &["interpolation"],
            Self::Concat => &[],
            Self::Rearrange => &["rearrange"],
            Self::Reshape => &["shape"],
        }
    }
}

pub(super) fn read(keys: &Keys) -> Result<Operation> {
    let word: Word = keys.need_parsed("operation")?;
    keys.allow(&[SHARED_KEYS, word.keys()].concat())?;
    Ok(match word {
        Word::Input => Operation::Input { shape: read_shape(keys)?, codes: read_codes(keys)? },
        Word::Conv => Operation::Conv(read_conv(keys)?.into()),
        Word::Bias => Operation::Bias(tensors::read(keys, "bias", Conv::MAX_WEIGHTS)?.values().into()),
        Word::Rescale => Operation::Rescale(staircases::read(keys)?),
        Word::Pool => Operation::Pool(keys.need_parsed("pool")?),
        Word::Add => Operation::Add(keys.need_parsed("terms")?),
        Word::Combine => Operation::Combine(keys.need_parsed("combination")?),
        Word::Top1 => Operation::Top1(keys.need_parsed("gives")?),
        Word::Interpolate => Operation::Interpolate(keys.need_parsed("interpolation")?),
        Word::Concat => Operation::Concat,
        Word::Rearrange => Operation::Rearrange(keys.need_parsed("rearrange")?),
        Word::Reshape => Operation::Reshape(read_shape(keys)?),
    })
}

fn read_shape(keys: &Keys) -> Result<Shape> {
    let [height, width, channels] = keys.need_parsed("shape")?;
    Ok(Shape::new(height, width, channels))
}

fn read_codes(keys: &Keys) -> Result<Range> {
    let [least, greatest]: [i64; 2] = keys.need_parsed("codes")?;
    ensure!(least <= greatest, "{}: write the least code first", keys.show("codes"));
    Ok(Range::new(least.into(), greatest.into()))
}

fn read_conv(keys: &Keys) -> Result<Conv> {
    let w: OperandType = keys.need("w")?;
    let weights = tensors::read(keys, "weights", Conv::MAX_WEIGHTS)?;
    let mut conv = Conv::new(w, weights);
    conv.stride = keys.parsed("stride")?.unwrap_or([1, 1]);
    conv.padding = keys.parsed("padding")?.unwrap_or([0; 4]);
    conv.pad_value = keys.get("pad_value")?.unwrap_or(0);
    conv.dilation = keys.parsed("dilation")?.unwrap_or([1, 1]);
    conv.groups = keys.get("groups")?.unwrap_or(1);
    conv.reloadable = keys.get("reloadable")?.unwrap_or(false);
    Ok(conv)
}

/// The keys of the node with this number.
pub(super) fn write(number: usize, node: &Node) -> Result<Writer> {
    let mut out = Writer::default();
    out.set("name", &node.name)?;
    out.set("operation", Word::of(&node.operation))?;
    out.set_unless("inputs", &node.inputs[..], &[])?;
    out.set_some("family", node.family)?;
    match &node.operation {
        Operation::Input { shape, codes } => {
            out.set("shape", shape.axes())?;
            out.set("codes", [codes.lo as i64, codes.hi as i64])?;
        }
        Operation::Conv(conv) => write_conv(conv, number, &mut out)?,
        Operation::Bias(biases) => {
            tensors::write(&mut out, number, "bias", &Tensor::new(vec![biases.len()], biases.clone())?)?
        }
        Operation::Rescale(staircases) => staircases::write(staircases, number, &mut out)?,
        Operation::Pool(pool) => out.set("pool", pool)?,
        Operation::Add(terms) => out.set("terms", terms)?,
        Operation::Combine(combination) => out.set("combination", combination)?,
        Operation::Top1(top) => out.set("gives", top)?,
        Operation::Interpolate(interpolation) => out.set("interpolation", interpolation)?,
        Operation::Concat => {}
        Operation::Rearrange(rearrange) => out.set("rearrange", rearrange)?,
        Operation::Reshape(shape) => out.set("shape", shape.axes())?,
    }
    Ok(out)
}

fn write_conv(conv: &Conv, number: usize, out: &mut Writer) -> Result<()> {
    out.set("w", conv.w)?;
    tensors::write(out, number, "weights", &conv.weights)?;
    out.set_unless("stride", conv.stride, [1, 1])?;
    out.set_unless("padding", conv.padding, [0; 4])?;
    out.set_unless("pad_value", conv.pad_value, 0)?;
    out.set_unless("dilation", conv.dilation, [1, 1])?;
    out.set_unless("groups", conv.groups, 1)?;
    out.set_unless("reloadable", conv.reloadable, false)
}
