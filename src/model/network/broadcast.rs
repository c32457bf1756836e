//! Broadcasting for the graphs of tests, in the nodes that a model's is lowered to.
#![cfg(test)]

use super::{Graph, NodeId, Operation, Rearrange, Shape};
use anyhow::{Context, Result, ensure};

impl Graph {
    /// Adds an add or a combination, whose inputs are first repeated along each axis on which they have the size 1.
    pub fn push_broadcasting(&mut self, name: &str, operation: Operation, inputs: &[NodeId]) -> Result<NodeId> {
        let longest = |axis: usize| inputs.iter().map(|&input| self.fact(input).shape.axes()[axis]).fold(1, usize::max);
        let shape = Shape::new(longest(0), longest(1), longest(2));
        shape.validate().with_context(|| format!("node {name}"))?;
        let repeated = inputs.iter().map(|&input| self.repeated(name, input, shape)).collect::<Result<Vec<_>>>()?;
        self.push(name, operation, &repeated)
    }

    /// A node with the values of `node` in frames of the shape `to`.
    fn repeated(&mut self, name: &str, mut node: NodeId, to: Shape) -> Result<NodeId> {
        let from = self.fact(node).shape;
        let broadcasts = from.axes().into_iter().zip(to.axes()).all(|(from, to)| from == 1 || from == to);
        ensure!(broadcasts, "node {name}: a frame of {from} does not broadcast to {to}");
        let sources = |axis: usize| (0..to.axes()[axis]).map(|position| position % from.axes()[axis]).collect();
        let name = format!("{name}_broadcast");
        if from.pixels() < to.pixels() {
            let pixels = Rearrange::Resize { rows: sources(0), columns: sources(1) };
            node = self.push(&name, Operation::Rearrange(pixels), &[node])?;
        }
        if from.channels < to.channels {
            node = self.push(&name, Operation::Rearrange(Rearrange::Channels(sources(2))), &[node])?;
        }
        Ok(node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Range;
    use crate::model::network::{Combination, Evaluator, Network};

    fn product(shapes: [Shape; 2]) -> Result<Network> {
        let codes = Range::signed(8);
        let mut graph = Graph::default();
        let inputs = shapes.map(|shape| graph.push("input", Operation::Input { shape, codes }, &[]).unwrap());
        let product = Operation::Combine(Combination::Product { zero_points: [1, -2] });
        let last = graph.push_broadcasting("product", product, &inputs)?;
        Ok(Network::of_codes(graph, &[last]))
    }

    #[test]
    fn each_input_is_repeated_along_its_axes_of_size_one() {
        let network = product([Shape::new(2, 1, 1), Shape::new(1, 2, 2)]).unwrap();
        assert_eq!(Evaluator::new(&network).outputs(&[&[2, 11], &[1, 2, 3, 4]]), [[3, 4, 5, 6, 30, 40, 50, 60]]);
        assert_eq!(network.output_fact(0).range(), Range::new(-129 * 129, 129 * 126));
        let refusal = product([Shape::new(2, 1, 1), Shape::new(3, 1, 1)]).unwrap_err().to_string();
        assert_eq!(refusal, "node product: a frame of 2x1x1 does not broadcast to 3x1x1");
    }
}
