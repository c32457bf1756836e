//! What a node can do, and the fact that follows from its inputs' facts.

use super::fact::union;
use super::{Combination, Conv, Fact, Interpolation, Pool, Rearrange, Shape, Staircase, Term, Top1};
use crate::model::Range;
use anyhow::{Result, bail, ensure};

/// The most inputs of one add or concat.
const MAX_INPUTS: usize = 64;

/// The bits of a bias that a load brings.
pub(crate) const LOADED_BIAS_BITS: u32 = 32;

/// What a node computes from the frames of its inputs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operation {
    /// The network's input: frames of this shape with codes in this range.
    Input {
        shape: Shape,
        codes: Range,
    },
    Conv(Box<Conv>),
    /// Adds a constant to each channel.
    Bias(Vec<i64>),
    /// A function of each value: one staircase for each channel.
    Rescale(Vec<Staircase>),
    Pool(Pool),
    /// The sum of one term for each input. The inputs have one shape.
    Add(Vec<Term>),
    /// A function of two inputs, which have one shape.
    Combine(Combination),
    Top1(Top1),
    Interpolate(Interpolation),
    /// The inputs' channels side by side.
    Concat,
    Rearrange(Rearrange),
    /// The same values in the same order, in another shape.
    Reshape(Shape),
}

impl Operation {
    /// Its name in tables and in the manifest.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Input { .. } => "input",
            Self::Conv(_) => "conv",
            Self::Bias(_) => "bias",
            Self::Rescale(_) => "rescale",
            Self::Pool(_) => "pool",
            Self::Add(_) => "add",
            Self::Combine(Combination::Product { .. }) => "product",
            Self::Combine(Combination::Max) => "max",
            Self::Combine(Combination::Min) => "min",
            Self::Top1(Top1::Value) => "top1",
            Self::Top1(Top1::FirstIndex | Top1::LastIndex) => "argmax",
            Self::Interpolate(_) => "interpolate",
            Self::Concat => "concat",
            Self::Rearrange(Rearrange::Resize { .. }) => "resize",
            Self::Rearrange(Rearrange::DepthToSpace { .. }) => "depth_to_space",
            Self::Rearrange(Rearrange::SpaceToDepth { .. }) => "space_to_depth",
            Self::Rearrange(Rearrange::Pad { .. }) => "pad",
            Self::Rearrange(Rearrange::Channels(_)) => "channels",
            Self::Rearrange(Rearrange::Transpose { .. }) => "transpose",
            Self::Reshape(_) => "reshape",
        }
    }

    /// Fits the operation to its inputs and gives its output's fact, or refuses inputs that do not suit it.
    pub(super) fn attach(&mut self, inputs: &[&Fact]) -> Result<Fact> {
        ensure!(inputs.len() <= MAX_INPUTS, "it has {} inputs, past the limit of {MAX_INPUTS}", inputs.len());
        match (self, inputs) {
            (Self::Input { shape, codes }, []) => {
                shape.validate()?;
                Fact::new(*shape, vec![*codes; shape.channels])
            }
            (Self::Conv(conv), [input]) => {
                if conv.padding == [0; 4] && conv.approximate_sums.is_none() {
                    // No sum depends on it. An approximate one does, through the unused pixels in its DSP.
                    conv.pad_value = 0;
                }
                conv.fact(input)
            }
            (Self::Bias(biases), [input]) => bias(biases, input),
            (Self::Rescale(staircases), [input]) => rescale(staircases, input),
            (Self::Pool(pool), [input]) => pool.fact(input),
            (Self::Add(terms), [_, ..]) => add(terms, inputs),
            (Self::Combine(combination), [first, second]) => combination.fact(first, second),
            (Self::Top1(top), [input]) => top.fact(input),
            (Self::Interpolate(interpolation), [input]) => interpolation.fact(input),
            (Self::Concat, [_, ..]) => concat(inputs),
            (Self::Rearrange(rearrange), [input]) => rearrange.fact(input),
            (Self::Reshape(shape), [input]) => reshape(*shape, input),
            (operation, _) => bail!("a node of the kind {} cannot have {} inputs", operation.kind(), inputs.len()),
        }
    }
}

fn bias(biases: &[i64], input: &Fact) -> Result<Fact> {
    let channels = input.shape.channels;
    ensure!(biases.len() == channels, "it has {} biases for {channels} channels", biases.len());
    let biased = |(&values, &bias): (&Range, &i64)| values + Range::point(bias.into());
    Fact::new(input.shape, input.ranges.iter().zip(biases).map(biased).collect())
}

fn rescale(staircases: &mut [Staircase], input: &Fact) -> Result<Fact> {
    let channels = input.shape.channels;
    ensure!(staircases.len() == channels, "it has {} staircases for {channels} channels", staircases.len());
    for (staircase, &values) in staircases.iter_mut().zip(&input.ranges) {
        *staircase = staircase.within(values);
    }
    Fact::new(input.shape, staircases.iter().map(Staircase::codes).collect())
}

fn add(terms: &[Term], inputs: &[&Fact]) -> Result<Fact> {
    ensure!(terms.len() == inputs.len(), "it has {} terms for {} inputs", terms.len(), inputs.len());
    let shape = inputs[0].shape;
    let mut sums = Fact::new(shape, vec![Range::point(0); shape.channels])?;
    for (term, input) in terms.iter().zip(inputs) {
        ensure!(input.shape == shape, "it adds a frame of {} to one of {shape}", input.shape);
        // Each term and each partial sum is held to the limit of width, so that none can overflow.
        let added = Fact::new(shape, term.ranges(input)?)?;
        sums = Fact::new(shape, sums.ranges.iter().zip(added.ranges).map(|(&sum, term)| sum + term).collect())?;
    }
    Ok(sums)
}

fn concat(inputs: &[&Fact]) -> Result<Fact> {
    let first = inputs[0].shape;
    for Fact { shape, .. } in inputs {
        let same_pixels = shape.height == first.height && shape.width == first.width;
        ensure!(same_pixels, "it joins a frame of {shape} to one of {first}");
    }
    let shape = Shape { channels: inputs.iter().map(|input| input.shape.channels).sum(), ..first };
    shape.validate()?;
    Fact::new(shape, inputs.iter().flat_map(|input| input.ranges.iter().copied()).collect())
}

fn reshape(shape: Shape, input: &Fact) -> Result<Fact> {
    shape.validate()?;
    ensure!(shape.values() == input.shape.values(), "a frame of {} does not fill one of {shape}", input.shape);
    let keeps_channels = shape.channels.is_multiple_of(input.shape.channels);
    let ranges = if keeps_channels {
        input.ranges.repeat(shape.channels / input.shape.channels)
    } else {
        vec![union(&input.ranges); shape.channels]
    };
    Fact::new(shape, ranges)
}
