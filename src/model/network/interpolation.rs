//! Linear interpolation along one axis. A bilinear resize is one along each.
//!
//! ```text
//! input       x0              x1              x2          denominator: 4
//! position    0   1   2   3   4   5   6   7   8
//! output              ^ 2*x0 + 2*x1       ^ 1*x1 + 3*x2
//! ```

use super::{Fact, Graph, NodeId, Operation, Rearrange, Shape};
use crate::model::{Frame, Range};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::ops;

/// The finest steps between two rows or columns.
const MAX_DENOMINATOR: usize = 1 << 26;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Along {
    /// From row to row.
    Down,
    /// From column to column.
    Across,
}

impl Along {
    /// The rows or the columns of a frame.
    pub fn size(self, shape: Shape) -> usize {
        if self == Self::Down { shape.height } else { shape.width }
    }
}

/// Gives the interpolated values times the denominator, which makes them integers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Interpolation {
    pub along: Along,
    pub denominator: usize,
    /// Where each row or column of the output lies in the input, times the denominator. They never fall.
    pub positions: Vec<usize>,
}

impl Interpolation {
    /// The one or two rows or columns of the input that count at a position.
    pub fn sources(&self, position: usize) -> ops::Range<usize> {
        position / self.denominator..position.div_ceil(self.denominator) + 1
    }

    /// The weight of the second source at a position. The first has the rest of the denominator.
    pub fn weight(&self, position: usize) -> usize {
        position % self.denominator
    }

    pub(super) fn fact(&self, input: &Fact) -> Result<Fact> {
        let Self { along, denominator, ref positions } = *self;
        check_denominator(denominator)?;
        let last = (along.size(input.shape) - 1) * denominator;
        let in_order = positions.is_sorted() && positions.iter().all(|&position| position <= last);
        ensure!(in_order, "its positions do not rise from 0 to at most {last}, the end of a frame of {}", input.shape);
        let shape = match along {
            Along::Down => Shape { height: positions.len(), ..input.shape },
            Along::Across => Shape { width: positions.len(), ..input.shape },
        };
        shape.validate()?;
        Fact::new(shape, input.ranges.iter().map(|&values| values * Range::point(denominator as i128)).collect())
    }

    /// These pixels of the output.
    pub(super) fn evaluate(&self, input: Shape, output: Shape, frame: &Frame, pixels: ops::Range<usize>) -> Vec<i64> {
        let mut values = Vec::with_capacity(pixels.len() * output.channels);
        for pixel in pixels {
            let row = pixel / output.width;
            let column = pixel % output.width;
            let position = self.positions[if self.along == Along::Down { row } else { column }];
            let sources = self.sources(position);
            let [first, second] = [sources.start, sources.end - 1].map(|source| match self.along {
                Along::Down => input.index(source, column, 0),
                Along::Across => input.index(row, source, 0),
            });
            let weight = self.weight(position) as i64;
            let rest = self.denominator as i64 - weight;
            let mixed = |channel: usize| rest * frame.get(first + channel) + weight * frame.get(second + channel);
            values.extend((0..output.channels).map(mixed));
        }
        values
    }
}

fn check_denominator(denominator: usize) -> Result<()> {
    let most = MAX_DENOMINATOR;
    ensure!((1..=most).contains(&denominator), "denominator = {denominator}: it is 1 to the limit of {most}");
    Ok(())
}

/// Where each row or column of a resized frame lies in the input, as fractions. One outside the frame takes its edge.
#[derive(Clone, Debug)]
pub(crate) struct Positions {
    pub numerators: Vec<i64>,
    pub denominator: usize,
}

impl Positions {
    /// The interpolation of frames of `input`, in lowest terms.
    fn interpolation(&self, along: Along, input: Shape) -> Result<Interpolation> {
        check_denominator(self.denominator)?;
        let last = ((along.size(input) - 1) * self.denominator) as i64;
        let inside = self.numerators.iter().map(|&numerator| numerator.clamp(0, last) as usize);
        let divisor = inside.clone().fold(self.denominator, num_integer::gcd);
        let positions = inside.map(|position| position / divisor).collect();
        Ok(Interpolation { along, denominator: self.denominator / divisor, positions })
    }
}

/// The end of a bilinear resize.
pub(crate) struct Interpolated {
    /// It gives the exact values times the denominator.
    pub node: NodeId,
    /// A divisor of the product of the two axes' denominators.
    pub denominator: i64,
}

impl Graph {
    /// Adds the nodes of a bilinear resize. Its rounding is left to a rescale behind them.
    pub fn push_bilinear(
        &mut self,
        name: &str,
        input: NodeId,
        rows: &Positions,
        columns: &Positions,
    ) -> Result<Interpolated> {
        let shape = self.fact(input).shape;
        let mut axes = [rows.interpolation(Along::Down, shape)?, columns.interpolation(Along::Across, shape)?];
        // The pass down stores rows, so it takes them where they are shortest.
        if columns.numerators.len() < shape.width {
            axes.reverse();
        }
        let mut end = Interpolated { node: input, denominator: 1 };
        for interpolation in axes {
            end.denominator *= interpolation.denominator as i64;
            end.node = self.push(name, simplest(interpolation, self.fact(end.node).shape), &[end.node])?;
        }
        Ok(end)
    }
}

/// An interpolation at whole positions only moves values.
fn simplest(interpolation: Interpolation, input: Shape) -> Operation {
    let all = |size: usize| (0..size).collect();
    match interpolation {
        Interpolation { along: Along::Down, denominator: 1, positions } => {
            Operation::Rearrange(Rearrange::Resize { rows: positions, columns: all(input.width) })
        }
        Interpolation { along: Along::Across, denominator: 1, positions } => {
            Operation::Rearrange(Rearrange::Resize { rows: all(input.height), columns: positions })
        }
        interpolation => Operation::Interpolate(interpolation),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::network::Evaluator;
    use fastrand::Rng;

    /// Half-pixel centres, or aligned corners.
    fn drawn_positions(from: usize, rng: &mut Rng) -> Positions {
        let to = rng.i64(2..=9);
        let from = from as i64;
        if rng.bool() {
            let numerators = (0..to).map(|output| (2 * output + 1) * from - to).collect();
            Positions { numerators, denominator: 2 * to as usize }
        } else {
            Positions { numerators: (0..to).map(|output| output * (from - 1)).collect(), denominator: to as usize - 1 }
        }
    }

    /// The weight of one source at one output: a triangle around the output's position.
    fn triangle(positions: &Positions, size: usize, output: usize, source: usize) -> i64 {
        let unit = positions.denominator as i64;
        let position = positions.numerators[output].clamp(0, (size as i64 - 1) * unit);
        (unit - (position - source as i64 * unit).abs()).max(0)
    }

    #[test]
    fn drawn_resizes_give_the_sums_under_a_triangle() {
        for seed in 0..100 {
            let rng = &mut Rng::with_seed(seed);
            let shape = Shape::new(rng.usize(1..=8), rng.usize(1..=8), 2);
            let rows = drawn_positions(shape.height, rng);
            let columns = drawn_positions(shape.width, rng);
            let mut graph = Graph::new("input", shape, Range::signed(8)).unwrap();
            let end = graph.push_bilinear("resize", Graph::INPUT, &rows, &columns).unwrap();
            let frame: Vec<i64> = (0..shape.values()).map(|_| rng.i64(-128..128)).collect();

            let output = graph.fact(end.node).shape;
            let mut expected = vec![0; output.values()];
            for (place, sum) in expected.iter_mut().enumerate() {
                for pixel in 0..shape.pixels() {
                    let down = triangle(&rows, shape.height, place / 2 / output.width, pixel / shape.width);
                    let across = triangle(&columns, shape.width, place / 2 % output.width, pixel % shape.width);
                    *sum += down * across * frame[2 * pixel + place % 2];
                }
            }
            let cancelled = (rows.denominator * columns.denominator) as i64 / end.denominator;
            let got = Evaluator::of_graph(&graph).output(&frame).into_iter().map(|value| value * cancelled);
            assert_eq!(got.collect::<Vec<_>>(), expected, "seed {seed}");
        }
    }
}
