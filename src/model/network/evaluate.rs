//! Runs a graph in plain integers.
//!
//! A node is worked out a *span* of pixels at a time. Its whole frame is *kept*, in its own narrow type, only where
//! its consumers need that. So a convolution's raw sums go straight into their rescale, span by span.

use super::lookup::Lookup;
use super::products::Products;
use super::{Graph, Node, NodeId, Operation, Term};
use crate::model::{Frame, Storage, Visit};
use anyhow::Result;
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

/// About the values in a span, unless one pixel has more.
const SPAN_VALUES: usize = 1 << 12;
/// The most nodes that a span passes from one kept frame to the next. It bounds the recursion.
const MAX_CHAIN: usize = 16;

/// Computes frames. One evaluator serves any number of threads.
pub(crate) struct Evaluator<'a> {
    graph: Cow<'a, Graph>,
    kept: Vec<Kept>,
    /// For each node that is a convolution, its weights.
    products: HashMap<NodeId, Products>,
    /// For each node that is a rescale, its channels' codes.
    lookups: HashMap<NodeId, Vec<Lookup>>,
    /// For each node that is a pool, the denominator of a mean.
    denominators: HashMap<NodeId, i64>,
}

/// A node whose whole frame is held for a while.
#[derive(Clone, Copy)]
struct Kept {
    node: NodeId,
    /// The frame is dropped once this node is complete.
    until: NodeId,
}

/// The frames that are held at some time.
struct Held<'a> {
    input: &'a Frame,
    others: HashMap<NodeId, Frame>,
}

impl Held<'_> {
    fn frame(&self, node: NodeId) -> Option<&Frame> {
        if node == Graph::INPUT { Some(self.input) } else { self.others.get(&node) }
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self::prepared(Cow::Borrowed(graph))
    }

    /// An evaluator that keeps its graph.
    pub fn owning(graph: Graph) -> Self {
        Self::prepared(Cow::Owned(graph))
    }

    fn prepared(graph: Cow<'a, Graph>) -> Self {
        let mut products = HashMap::new();
        let mut lookups = HashMap::new();
        let mut denominators = HashMap::new();
        for (id, Node { operation, fact, inputs, .. }) in graph.nodes().iter().enumerate() {
            if let Operation::Conv(spec) = operation {
                products.insert(id, Products::new(spec, fact.range()));
            } else if let Operation::Rescale(staircases) = operation {
                lookups.insert(id, Lookup::of_channels(staircases));
            } else if let Operation::Pool(pool) = operation {
                // The graph has checked that the denominator of a mean exists.
                denominators.insert(id, pool.denominator(graph.fact(inputs[0]).shape).unwrap_or(1));
            }
        }
        Self { kept: kept_nodes(&graph), graph, products, lookups, denominators }
    }

    /// The most bytes in the frames that [`compute`](Self::compute) holds at once, beside its input.
    pub fn bytes_held(graph: &Graph) -> usize {
        let kept = kept_nodes(graph);
        let while_computing = |node: NodeId| -> usize {
            let held = kept.iter().filter(|kept| (kept.node..=kept.until).contains(&node));
            held.map(|kept| storage(graph, kept.node).bytes()).sum()
        };
        kept.iter().map(|kept| while_computing(kept.node)).max().unwrap_or(0)
    }

    /// Shows the last node's frame to `visit`, for a frame of codes in the input's range.
    pub fn compute(&self, input: &Frame, visit: Visit) -> Result<()> {
        let mut held = Held { input, others: HashMap::new() };
        for &Kept { node, .. } in &self.kept {
            held.others.insert(node, self.whole(node, &held)?);
            for done in self.kept.iter().filter(|kept| kept.until == node) {
                held.others.remove(&done.node);
            }
        }
        self.show(self.graph.last(), &held, visit);
        Ok(())
    }

    /// The frame of every node but the input.
    pub fn all_frames(&self, input: &Frame) -> Result<HashMap<NodeId, Frame>> {
        let mut held = Held { input, others: HashMap::new() };
        for node in Graph::INPUT + 1..=self.graph.last() {
            held.others.insert(node, self.whole(node, &held)?);
        }
        Ok(held.others)
    }

    #[cfg(test)]
    pub fn output(&self, input: &[i64]) -> Vec<i64> {
        let input = Frame::of(input, self.graph.fact(Graph::INPUT).ty).unwrap();
        let mut output = Vec::new();
        self.compute(&input, &mut |_, values| output.extend(values)).unwrap();
        output
    }

    fn whole(&self, node: NodeId, held: &Held) -> Result<Frame> {
        let mut frame = Frame::zeros(storage(&self.graph, node))?;
        self.show(node, held, &mut |start, values| frame.fill(start, values));
        Ok(frame)
    }

    fn show(&self, node: NodeId, held: &Held, visit: Visit) {
        let shape = self.graph.fact(node).shape;
        let span_pixels = SPAN_VALUES.div_ceil(shape.channels);
        for first in (0..shape.pixels()).step_by(span_pixels) {
            let pixels = first..shape.pixels().min(first + span_pixels);
            visit(first * shape.channels, &self.span(node, held, pixels));
        }
    }

    /// The values of these pixels of a node's frame.
    fn span(&self, id: NodeId, held: &Held, pixels: Range<usize>) -> Vec<i64> {
        let node = &self.graph.nodes()[id];
        let shape = node.fact.shape;
        let positions = pixels.start * shape.channels..pixels.end * shape.channels;
        if let Some(frame) = held.frame(id) {
            return frame.values(positions);
        }
        let input = node.inputs[0];
        let input_shape = self.graph.fact(input).shape;
        let whole_input = || held.frame(input).expect("the input of a node that is not pixelwise is kept");
        match &node.operation {
            Operation::Input { .. } | Operation::Reshape(_) => whole_input().values(positions),
            Operation::Conv(spec) => self.products[&id].sums(spec, whole_input(), pixels),
            Operation::Pool(pool) => pool.evaluate(input_shape, self.denominators[&id], whole_input(), pixels),
            Operation::Rearrange(rearrange) => rearrange.evaluate(input_shape, shape, whole_input(), pixels),
            Operation::Rescale(_) => rescaled(self.span(input, held, pixels), &self.lookups[&id]),
            Operation::Add(terms) => self.added(node, terms, held, pixels),
            Operation::Concat => self.joined(node, held, pixels),
        }
    }

    fn added(&self, node: &Node, terms: &[Term], held: &Held, pixels: Range<usize>) -> Vec<i64> {
        let channels = node.fact.shape.channels;
        let mut sums = vec![0; pixels.len() * channels];
        for (term, &input) in terms.iter().zip(&node.inputs) {
            let values = self.span(input, held, pixels.clone()).into_iter().zip((0..channels).cycle());
            sums.iter_mut().zip(values).for_each(|(sum, (value, channel))| *sum += term.of(channel, value));
        }
        sums
    }

    fn joined(&self, node: &Node, held: &Held, pixels: Range<usize>) -> Vec<i64> {
        let spans: Vec<Vec<i64>> = node.inputs.iter().map(|&input| self.span(input, held, pixels.clone())).collect();
        let mut values = Vec::with_capacity(pixels.len() * node.fact.shape.channels);
        for pixel in 0..pixels.len() {
            for span in &spans {
                let channels = span.len() / pixels.len();
                values.extend(&span[pixel * channels..][..channels]);
            }
        }
        values
    }
}

fn rescaled(mut values: Vec<i64>, lookups: &[Lookup]) -> Vec<i64> {
    for pixel in values.chunks_mut(lookups.len()) {
        pixel.iter_mut().zip(lookups).for_each(|(value, lookup)| *value = lookup.code(*value));
    }
    values
}

fn storage(graph: &Graph, node: NodeId) -> Storage {
    let fact = graph.fact(node);
    Storage::new(fact.shape.values(), fact.ty)
}

/// Whether each pixel of the output needs only the same pixel of the inputs.
fn is_pixelwise(operation: &Operation) -> bool {
    matches!(operation, Operation::Rescale(_) | Operation::Add(_) | Operation::Concat)
}

/// The nodes between the input and the last whose frames are kept, in order.
fn kept_nodes(graph: &Graph) -> Vec<Kept> {
    let count = graph.nodes().len();
    // For each node, the kept or last node whose spans ask for its own, and how many nodes lie on the way there.
    let mut computed_with: Vec<NodeId> = (0..count).collect();
    let mut chain = vec![0; count];
    let mut kept = Vec::new();
    for node in (Graph::INPUT + 1..graph.last()).rev() {
        let consumers: Vec<NodeId> = graph.consumers(node).collect();
        match consumers[..] {
            [only] if is_pixelwise(&graph.nodes()[only].operation) && chain[only] < MAX_CHAIN => {
                computed_with[node] = computed_with[only];
                chain[node] = chain[only] + 1;
            }
            _ => {
                let until = consumers.iter().map(|&consumer| computed_with[consumer]).max().unwrap_or(node);
                kept.push(Kept { node, until });
            }
        }
    }
    kept.reverse();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Range;
    use crate::model::network::{Rearrange, Shape};

    /// `x + mirrored(x)`, and then `x` added again and again, on frames of several spans.
    #[test]
    fn a_frame_is_kept_until_the_end_of_the_longest_chain_that_reads_it() {
        const ADDS: i64 = 40;
        let shape = Shape::new(50, 70, 3);
        let mut graph = Graph::new("input", shape, Range::new(0, 255)).unwrap();
        let add = |terms: usize| Operation::Add(vec![Term::Scaled(vec![1; 3]); terms]);
        let x = graph.push("x", add(1), &[Graph::INPUT]).unwrap();
        graph.push("mirrored", Operation::Rearrange(Rearrange::Channels(vec![2, 1, 0])), &[x]).unwrap();
        for _ in 0..ADDS {
            graph.push("sum", add(2), &[graph.last(), x]).unwrap();
        }
        let input: Vec<i64> = (0..shape.values() as i64).map(|position| position % 251).collect();
        let expected = input.chunks(3).flat_map(|pixel| (0..3).map(|at| pixel[2 - at] + ADDS * pixel[at]));
        assert_eq!(Evaluator::new(&graph).output(&input), expected.collect::<Vec<_>>());
        // One byte for `x`, and two for each of two partial sums.
        assert_eq!(Evaluator::bytes_held(&graph), 5 * shape.values());
    }
}
