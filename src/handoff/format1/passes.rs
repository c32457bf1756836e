//! The nodes that ed40666 gave a reloadable model.
//!
//! A model is now read so that none of its nodes hangs on its numbers. That release merged and dropped more.

use crate::model::Range;
use crate::model::network::{Graph, Network, Node, NodeId, Operation, Pool, Rearrange, Reduction, Staircase, Term};
use anyhow::Result;

/// The network of a model that was read with families, as the release read it. `built` is the exported graph.
pub(super) fn as_released(built: &Graph, network: &Network) -> Result<Network> {
    if network.graph.nodes().iter().all(|node| node.family.is_none()) {
        return Ok(network.clone());
    }
    let mut network = rewritten(network.clone(), |_, _| Ok(()))?;
    network = rewritten(network, Draft::cut_tables)?;
    network = rewritten(network, Draft::drop_identity)?;
    network = rewritten(network, |draft, node| draft.fold_pad(built, node))?;
    network = rewritten(network, |draft, node| draft.rescale_before_pool(built, node))?;
    let merged = |network: Network| rewritten(with_merged_rescales(network)?, Draft::drop_identity);
    let with_duplicates = merged(network.clone())?;
    if rescales(&with_duplicates.graph) <= rescales(built) {
        return Ok(with_duplicates);
    }
    rewritten(merged(rewritten(network, Draft::drop_duplicate)?)?, Draft::drop_duplicate)
}

fn rescales(graph: &Graph) -> usize {
    graph.nodes().iter().filter(|node| matches!(node.operation, Operation::Rescale(_))).count()
}

/// With one rescale for any two in a row.
pub(super) fn with_merged_rescales(network: Network) -> Result<Network> {
    rewritten(network, Draft::merge_rescales)
}

/// The network after `rewrite` has seen each node but the input. Its facts follow from its numbers alone.
fn rewritten(network: Network, rewrite: impl Fn(&mut Draft, NodeId) -> Result<()>) -> Result<Network> {
    let Network { graph, inputs, mut outputs, notes } = network;
    let nodes = graph.into_nodes().into_iter().map(|node| Node { family: None, ..node }).collect();
    let mut draft = Draft { nodes, output: outputs[0].node };
    for node in 0..draft.nodes.len() {
        if !draft.nodes[node].inputs.is_empty() {
            rewrite(&mut draft, node)?;
        }
    }
    outputs[0].node = draft.output;
    Ok(Network { notes, ..Network::of_nodes(draft.nodes, inputs, outputs)? })
}

struct Draft {
    nodes: Vec<Node>,
    output: NodeId,
}

impl Draft {
    /// The first input of `node`, if nothing else takes its values.
    fn own_source(&self, node: NodeId) -> Option<NodeId> {
        let source = self.nodes[node].inputs[0];
        let consumers = self.nodes.iter().filter(|later| later.inputs.contains(&source)).count();
        (consumers == 1 && source != self.output).then_some(source)
    }

    fn replace(&mut self, node: NodeId, by: NodeId) {
        self.nodes[node].inputs.clear();
        let taken = self.nodes.iter_mut().flat_map(|later| &mut later.inputs).chain([&mut self.output]);
        taken.filter(|taken| **taken == node).for_each(|taken| *taken = by);
    }

    /// The table of an add's term had only the values that its input can reach.
    fn cut_tables(&mut self, node: NodeId) -> Result<()> {
        let reached: Vec<Range> = self.nodes[node].inputs.iter().map(|&input| self.nodes[input].fact.range()).collect();
        let Operation::Add(terms) = &mut self.nodes[node].operation else { return Ok(()) };
        for (term, values) in terms.iter_mut().zip(reached).filter(|(term, _)| matches!(term, Term::Table { .. })) {
            let entries = (values.lo as i64..=values.hi as i64).map(|value| term.of(0, value)).collect();
            *term = Term::Table { lowest: values.lo as i64, entries };
        }
        Ok(())
    }

    fn drop_identity(&mut self, node: NodeId) -> Result<()> {
        let source = self.nodes[node].inputs[0];
        let keeps_values = match &self.nodes[node].operation {
            Operation::Rescale(staircases) => {
                staircases.iter().zip(&self.nodes[source].fact.ranges).all(|(own, values)| {
                    let steps_everywhere = own.steps().len() as u128 == values.span();
                    steps_everywhere
                        && i128::from(own.first()) == values.lo
                        && own.steps().iter().all(|at| at.code == at.from)
                })
            }
            Operation::Add(terms) => matches!(&terms[..], [Term::Scaled(factors)] if factors.iter().all(|&by| by == 1)),
            _ => false,
        };
        if keeps_values && (node, source) != (self.output, Graph::INPUT) {
            self.replace(node, source);
        }
        Ok(())
    }

    fn drop_duplicate(&mut self, node: NodeId) -> Result<()> {
        let own = &self.nodes[node];
        let is_same = |earlier: &Node| earlier.inputs == own.inputs && earlier.operation == own.operation;
        if let Some(earlier) = self.nodes[..node].iter().position(is_same) {
            self.replace(node, earlier);
        }
        Ok(())
    }

    fn merge_rescales(&mut self, node: NodeId) -> Result<()> {
        let Some(source) = self.own_source(node) else { return Ok(()) };
        let operations = [source, node].map(|node| &self.nodes[node].operation);
        let [Operation::Rescale(earlier), Operation::Rescale(later)] = operations else { return Ok(()) };
        let merged = earlier.iter().zip(later).map(|(earlier, later)| earlier.then(|code| later.code(code)));
        self.nodes[node].operation = Operation::Rescale(merged.collect::<Result<_>>()?);
        self.replace(source, self.nodes[source].inputs[0]);
        Ok(())
    }

    /// A convolution took a border of its own padding's value, and a mean had the padding that it counts.
    fn fold_pad(&mut self, built: &Graph, node: NodeId) -> Result<()> {
        let pad = self.nodes[self.nodes[node].inputs[0]].clone();
        let Operation::Rearrange(Rearrange::Pad { amounts, values }) = pad.operation else { return Ok(()) };
        let Some(&value) = values.first().filter(|&first| values.iter().all(|value| value == first)) else {
            return Ok(());
        };
        match &mut self.nodes[node].operation {
            Operation::Conv(conv) if conv.padding == [0; 4] || conv.pad_value == value => {
                conv.padding = std::array::from_fn(|side| conv.padding[side] + amounts[side]);
                conv.pad_value = value;
            }
            Operation::Pool(pool) if pool.padding == [0; 4] && pool.reduction != Reduction::Max => {
                let padded = Pool { reduction: Reduction::Mean { pad_value: Some(value) }, padding: amounts, ..*pool };
                if find_pool(built, &padded).is_none() {
                    return Ok(());
                }
                *pool = padded;
            }
            _ => return Ok(()),
        }
        self.nodes[node].inputs = pad.inputs;
        Ok(())
    }

    /// A rescale that never falls went ahead of a max pool, wherever the exported pool has none behind it.
    fn rescale_before_pool(&mut self, built: &Graph, node: NodeId) -> Result<()> {
        let Some(source) = self.own_source(node) else { return Ok(()) };
        let (earlier, later) = self.nodes.split_at_mut(node);
        let (Operation::Pool(pool), Operation::Rescale(staircases)) = (&earlier[source].operation, &later[0].operation)
        else {
            return Ok(());
        };
        let is_rescale = |consumer: NodeId| matches!(built.nodes()[consumer].operation, Operation::Rescale(_));
        let went_ahead = find_pool(built, pool).is_some_and(|exported| !built.consumers(exported).any(is_rescale));
        if went_ahead && pool.reduction == Reduction::Max && staircases.iter().all(Staircase::never_falls) {
            std::mem::swap(&mut earlier[source].operation, &mut later[0].operation);
        }
        Ok(())
    }
}

fn find_pool(graph: &Graph, pool: &Pool) -> Option<NodeId> {
    graph.nodes().iter().position(|node| matches!(&node.operation, Operation::Pool(own) if own == pool))
}
