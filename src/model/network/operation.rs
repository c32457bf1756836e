//! What a node can do, and the fact that follows from its inputs' facts.

use super::fact::union;
use super::{Fact, Pool, Rearrange, Shape, Staircase, Term};
use crate::model::{ConvSpec, OperandType, Range};
use anyhow::{Result, bail, ensure};

/// The most inputs of one add or concat.
const MAX_INPUTS: usize = 64;

/// What a node computes from the frames of its inputs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operation {
    /// The network's input: frames of this shape with codes in this range.
    Input {
        shape: Shape,
        codes: Range,
    },
    /// A convolution or a dense layer. It gives raw sums, so it has neither a bias nor thresholds. The graph sets its
    /// `a` and `input` from the node before it, and the network's planner ignores its budget and streams. If it is
    /// reloadable, its fact holds for any weights of their type.
    Conv(Box<ConvSpec>),
    /// A function of each value: one staircase for each channel.
    Rescale(Vec<Staircase>),
    Pool(Pool),
    /// The sum of one term for each input. The inputs have one shape.
    Add(Vec<Term>),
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
            Self::Rescale(_) => "rescale",
            Self::Pool(_) => "pool",
            Self::Add(_) => "add",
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
            (Self::Conv(spec), [input]) => conv(spec, input),
            (Self::Rescale(staircases), [input]) => rescale(staircases, input),
            (Self::Pool(pool), [input]) => pool.fact(input),
            (Self::Add(terms), [_, ..]) => add(terms, inputs),
            (Self::Concat, [_, ..]) => concat(inputs),
            (Self::Rearrange(rearrange), [input]) => rearrange.fact(input),
            (Self::Reshape(shape), [input]) => reshape(*shape, input),
            (operation, _) => bail!("a node of the kind {} cannot have {} inputs", operation.kind(), inputs.len()),
        }
    }
}

fn conv(spec: &mut ConvSpec, input: &Fact) -> Result<Fact> {
    ensure!(spec.bias.is_none() && spec.thresholds.is_none(), "in a network a convolution gives raw sums");
    let is_padded = spec.padding != [0; 4];
    if !is_padded {
        // No value is ever taken from the padding, so its value must not widen the activations.
        spec.pad_value = 0;
    }
    let padding = Range::point(spec.pad_value.into());
    spec.a = OperandType::holding(input.range().union(padding))?;
    spec.input = [input.shape.height, input.shape.width];
    spec.validate()?;
    let channels = input.shape.channels;
    ensure!(spec.inputs() == channels, "its weights take {} channels, and its input has {channels}", spec.inputs());
    let [height, width] = spec.output();
    let shape = Shape::new(height, width, spec.outputs());
    shape.validate()?;

    let seen = |&range: &Range| if is_padded { range.union(padding) } else { range };
    let activations: Vec<Range> = input.ranges.iter().map(seen).collect();
    if spec.reloadable {
        let products = Range::point(spec.filter(0).len() as i128);
        return Fact::new(shape, vec![spec.a.range() * spec.w.range() * products; shape.channels]);
    }
    Fact::new(shape, (0..shape.channels).map(|channel| sum_range(spec, channel, &activations)).collect())
}

/// The sums that one output channel can reach, given each input channel's activations.
fn sum_range(spec: &ConvSpec, channel: usize, activations: &[Range]) -> Range {
    let [rows, columns] = spec.kernel();
    let group = channel / (spec.outputs() / spec.groups);
    let of_group = &activations[group * spec.inputs_per_group()..];
    let of_input = |(kernel, &activation): (&[i64], &Range)| {
        let positive: i64 = kernel.iter().map(|&weight| weight.max(0)).sum();
        let negative: i64 = kernel.iter().map(|&weight| weight.min(0)).sum();
        activation * Range::point(positive.into()) + activation * Range::point(negative.into())
    };
    spec.filter(channel)
        .chunks(rows * columns)
        .zip(of_group)
        .map(of_input)
        .fold(Range::point(0), |sum, part| sum + part)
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
