//! A network's nodes, and the values that each was taken to reach. The widths of a load's fields follow from those.

use super::layer::same_geometry;
use super::{moves, passes, same};
use crate::model::network::{Conv, Graph, Network, Node, Operation, Rearrange, Reduction, Term};
use crate::model::{OperandType, Range};
use anyhow::{Context, Result, bail};

/// For each channel of a node, its values.
pub(super) type Ranges = Vec<Range>;

pub(super) fn union(ranges: &[Range]) -> Range {
    ranges.iter().copied().reduce(Range::union).unwrap_or(Range::point(0))
}

/// The type of a convolution's activations.
pub(super) fn activations(conv: &Conv, input: &[Range]) -> Result<OperandType> {
    OperandType::holding(union(input).union(Range::point(conv.pad_value.into())))
}

/// For each channel, what a term of an add gives for `input`.
pub(super) fn added(term: &Term, input: &[Range]) -> Ranges {
    let of_channel = |(channel, &values): (usize, &Range)| match term {
        Term::Scaled(factors) => values * Range::point(factors[channel].into()),
        _ => Range::of((values.lo as i64..=values.hi as i64).map(|value| term.of(channel, value))).unwrap_or(values),
    };
    input.iter().enumerate().map(of_channel).collect()
}

/// The values of a node that has no numbers to load, where its inputs have `inputs`.
pub(super) fn moved(graph: &Graph, node: &Node, inputs: &[&Ranges]) -> Result<Ranges> {
    let channels = node.fact.shape.channels;
    let first = *inputs.first().context("it is a second input")?;
    let by_channel = |range: &dyn Fn(usize) -> Range| (0..channels).map(range).collect();
    let repeated = || by_channel(&|channel| first[channel % first.len()]);
    Ok(match &node.operation {
        Operation::Pool(pool) => match pool.reduction {
            Reduction::Max => repeated(),
            Reduction::Mean { pad_value } => {
                let denominator = Range::point(pool.denominator(graph.fact(node.inputs[0]).shape)?.into());
                let padding = pad_value.filter(|_| pool.padding != [0; 4]).map(|value| Range::point(value.into()));
                by_channel(&|channel| first[channel].union(padding.unwrap_or(first[channel])) * denominator)
            }
        },
        Operation::Concat => inputs.iter().flat_map(|ranges| ranges.iter().copied()).collect(),
        Operation::Reshape(_) if channels.is_multiple_of(first.len()) => repeated(),
        Operation::Rearrange(
            Rearrange::Resize { .. } | Rearrange::SpaceToDepth { .. } | Rearrange::Transpose { axes: [_, _, 2] },
        ) => repeated(),
        Operation::Rearrange(Rearrange::DepthToSpace { .. }) => {
            by_channel(&|channel| union(&first.iter().copied().skip(channel).step_by(channels).collect::<Vec<_>>()))
        }
        Operation::Rearrange(Rearrange::Pad { values, .. }) => {
            by_channel(&|channel| first[channel].union(Range::point(values[channel].into())))
        }
        Operation::Rearrange(Rearrange::Channels(sources)) => by_channel(&|channel| first[sources[channel]]),
        Operation::Reshape(_) | Operation::Rearrange(Rearrange::Transpose { .. }) => vec![union(first); channels],
        other => bail!("the plan has no tables for a node of the kind {}", other.kind()),
    })
}

/// `new`, unless it differs from `built` in more than what a load replaces.
pub(super) fn retrained(built: &Network, new: &Network) -> Result<Network> {
    same("the number of outputs", new.outputs.len(), 1)?;
    let new = passes::as_released(&built.graph, new)?;
    let Err(difference) = same_nodes(&built.graph, &new.graph) else { return Ok(new) };
    let new = moves::as_built(built, &new).ok_or(difference)??;
    same_nodes(&built.graph, &new.graph)?;
    Ok(new)
}

fn same_nodes(built: &Graph, new: &Graph) -> Result<()> {
    for (built, new) in built.nodes().iter().zip(new.nodes()) {
        same_node(built, new).with_context(|| format!("node {}", new.name))?;
    }
    same("the number of nodes", new.nodes().len(), built.nodes().len())
}

fn same_node(built: &Node, new: &Node) -> Result<()> {
    same("its kind", new.operation.kind(), built.operation.kind())?;
    same("the list of nodes that feed it", &new.inputs, &built.inputs)?;
    same("its shape", new.fact.shape.axes(), built.fact.shape.axes())?;
    match (&built.operation, &new.operation) {
        (Operation::Conv(built), Operation::Conv(new)) => same_geometry(built, new),
        (Operation::Pool(built), Operation::Pool(new)) => same("its window", new, built),
        (Operation::Rearrange(built), Operation::Rearrange(new)) => same("what it moves", new, built),
        _ => Ok(()),
    }
}
