//! The links of a graph: from the node that makes a frame to each place that takes it.
//!
//! ```text
//! producer --> fork --> buffer --> repack --> consumer      where words get narrower
//! producer --> fork --> repack --> buffer --> consumer      where words get wider
//! ```
//!
//! The buffer holds the wider words, so that it fills and empties as fast as the stage on either side can.
//! A link has only the parts that it needs. A reshape moves no value, so links lead straight through it.
//!
//! An output of the network is one more branch of its producer's fork: an *exit*, which has at most a buffer.

use super::stages::Promise;
use crate::layers::bundle::Bundles;
use crate::layers::stage::{FlowFormat, InputTiming};
use crate::model::network::{Graph, Network, NodeId, Operation, Shape};
use crate::stream::{Repack, Words};
use std::sync::Arc;

/// The stream from an input of the network or a stage to one input of a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub producer: NodeId,
    pub consumer: NodeId,
    /// Which of the consumer's inputs it is.
    pub input: usize,
    /// The frame as the producer gives it.
    pub given: Shape,
    /// The frame as the consumer takes it. It differs where a reshape lies between the two.
    pub taken: Shape,
}

/// The pixels on the two sides of a link, as the stages' timing counts them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sides {
    pub given: Bundles,
    pub taken: Bundles,
}

impl Sides {
    /// The producer's pixels that hold the consumer's first `pixels` pixels.
    pub fn given_for(self, pixels: usize) -> usize {
        self.given.holding(self.taken.values_in(pixels as i64) as usize)
    }

    /// The consumer's whole pixels among the producer's first `pixels` pixels.
    pub fn taken_from(self, pixels: usize) -> usize {
        self.taken.whole_in(self.given.values_in(pixels as i64) as usize)
    }
}

/// All links of a graph, in the order of their consumers and inputs.
pub(super) struct Links {
    all: Vec<Link>,
    /// For each node, the links that end at it.
    entering: Vec<Vec<usize>>,
    /// For each node, the links that start at it.
    leaving: Vec<Vec<usize>>,
    /// For each input of the network, its node.
    pub entries: Vec<NodeId>,
    /// For each output of the network, the node that makes its values.
    pub exits: Vec<NodeId>,
}

impl Links {
    pub fn new(network: &Network) -> Self {
        let graph = &network.graph;
        let nodes = graph.nodes();
        let mut all = Vec::new();
        let mut entering = vec![Vec::new(); nodes.len()];
        let mut leaving = vec![Vec::new(); nodes.len()];
        for (consumer, node) in nodes.iter().enumerate() {
            if matches!(node.operation, Operation::Reshape(_)) {
                continue;
            }
            for (input, &source) in node.inputs.iter().enumerate() {
                let producer = producer_of(graph, source);
                entering[consumer].push(all.len());
                leaving[producer].push(all.len());
                let given = graph.fact(producer).shape;
                all.push(Link { producer, consumer, input, given, taken: graph.fact(source).shape });
            }
        }
        let entries = network.inputs.iter().map(|input| input.node).collect();
        let exits = network.outputs.iter().map(|output| producer_of(graph, output.node)).collect();
        Self { all, entering, leaving, entries, exits }
    }

    pub fn all(&self) -> &[Link] {
        &self.all
    }

    /// The numbers of the links that end at `node`, in the order of its inputs.
    pub fn entering(&self, node: NodeId) -> &[usize] {
        &self.entering[node]
    }

    /// The numbers of the links that start at `node`.
    pub fn leaving(&self, node: NodeId) -> &[usize] {
        &self.leaving[node]
    }

    /// The numbers of the network's outputs that `node` feeds.
    pub fn outputs_of(&self, node: NodeId) -> impl Iterator<Item = usize> {
        (0..self.exits.len()).filter(move |&output| self.exits[output] == node)
    }

    /// The links and the outputs that take the frames of `node`.
    pub fn branches(&self, node: NodeId) -> usize {
        self.leaving[node].len() + self.outputs_of(node).count()
    }

    /// Whether several links end at `node`.
    pub fn is_join(&self, node: NodeId) -> bool {
        self.entering[node].len() > 1
    }

    /// Whether no link leads around `node`.
    pub fn is_trunk(&self, node: NodeId) -> bool {
        !self.all.iter().any(|link| link.producer < node && node < link.consumer)
    }
}

/// The node that makes the values of `node`, which is itself unless it is a reshape.
fn producer_of(graph: &Graph, mut node: NodeId) -> NodeId {
    while matches!(graph.nodes()[node].operation, Operation::Reshape(_)) {
        node = graph.nodes()[node].inputs[0];
    }
    node
}

/// The repacking between a producer's flow and a consumer's. Every value fits both types, so the narrower one travels.
pub(super) fn repack(given: FlowFormat, taken: FlowFormat) -> Repack {
    Repack { from: given.words, to: taken.words, value_bits: given.ty.bits().min(taken.ty.bits()) }
}

/// A graph whose stages are planned.
pub(super) struct Planned<'a> {
    pub graph: &'a Graph,
    pub links: &'a Links,
    /// For each node that has a stage.
    pub promises: Vec<Option<Arc<Promise>>>,
    /// The flow in which each input of the network enters.
    pub inputs: Vec<FlowFormat>,
}

impl Planned<'_> {
    /// The nodes that have a stage, in order, each with its promise.
    pub fn stages(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Promise)> {
        self.promises.iter().enumerate().filter_map(|(node, promise)| Some((node, promise.as_deref()?)))
    }

    /// The flow of a link's producer, or of an exit.
    pub fn given(&self, producer: NodeId) -> FlowFormat {
        match self.links.entries.iter().position(|&entry| entry == producer) {
            Some(input) => self.inputs[input],
            None => self.promises[producer].as_ref().expect("a producer is an input or a stage").terms.output,
        }
    }

    /// The flow that a link's consumer takes.
    pub fn taken(&self, link: Link) -> FlowFormat {
        self.consumer(link).terms.inputs[link.input]
    }

    /// The pixels that an input or a stage gives.
    pub fn bundles(&self, producer: NodeId) -> Bundles {
        Bundles::new(self.graph.fact(producer).shape, self.given(producer).words)
    }

    pub fn sides(&self, link: Link) -> Sides {
        Sides { given: self.bundles(link.producer), taken: Bundles::new(link.taken, self.taken(link).words) }
    }

    /// When a link's consumer takes its pixels.
    pub fn timing(&self, link: Link) -> &InputTiming {
        &self.consumer(link).timing.inputs[link.input]
    }

    pub fn repack(&self, link: Link) -> Repack {
        repack(self.given(link.producer), self.taken(link))
    }

    /// Whether a link's buffer comes behind its repacking.
    pub fn widens(&self, link: Link) -> bool {
        let Repack { from, to, .. } = self.repack(link);
        to.holding(link.given.values()) < from.holding(link.given.values())
    }

    /// The words in a link's buffer.
    pub fn buffered_words(&self, link: Link) -> Words {
        let Repack { from, to, .. } = self.repack(link);
        if self.widens(link) { to } else { from }
    }

    /// The bits in one of those words.
    pub fn buffered_bits(&self, link: Link) -> u32 {
        self.buffered_words(link).fields as u32 * self.repack(link).value_bits
    }

    /// The cycles in which a frame passes a link.
    pub fn link_cycles(&self, link: Link) -> u64 {
        self.repack(link).cycles(link.given.values())
    }

    /// The cycles of the slowest stage or link.
    pub fn cycles(&self) -> u64 {
        let of_stages = self.stages().map(|(_, promise)| promise.terms.cycles);
        of_stages.chain(self.links.all().iter().map(|&link| self.link_cycles(link))).fold(1, u64::max)
    }

    fn consumer(&self, link: Link) -> &Promise {
        self.promises[link.consumer].as_deref().expect("every link ends at a stage")
    }
}
