//! A transposed convolution as plain ones, by sub-pixel decomposition.
//!
//! Input `i` reaches output `i * stride + tap * dilation - padding`. So the outputs of one *phase*, which have the same
//! remainder by the stride, share some of the taps, and are a convolution of the input with only those. With a stride
//! of 2 and three taps:
//!
//! ```text
//! phase 0:  y[2m]     = w2 * x[m - 1] + w0 * x[m]
//! phase 1:  y[2m + 1] =                 w1 * x[m]
//!
//! input --> a convolution for each window --> concat --> bias --> depth to space --> crop
//! ```

use super::{Conv, Graph, NodeId, Operation, Rearrange, Shape, Term};
use crate::model::Tensor;
use anyhow::{Context, Result};
use std::ops::Range;

/// Grouped phases share a convolution only past this number, since their channels must then be put in order.
const FEW_PHASES: usize = 16;

/// The inputs along one axis that a phase reads for its first output. Each further output reads one input later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Window {
    first: i64,
    taps: usize,
    dilation: usize,
}

impl Window {
    /// All the inputs under `outputs` outputs, padding included.
    fn span(self, outputs: usize) -> Range<i64> {
        self.first..self.first + (outputs + (self.taps - 1) * self.dilation) as i64
    }
}

/// One phase of one axis.
#[derive(Clone, Debug, Default)]
struct Phase {
    window: Window,
    /// The kernel's tap at each input of the window.
    taps: Vec<usize>,
}

/// The phases that one convolution computes. Phases are numbered row by row.
struct Part {
    windows: [Window; 2],
    phases: Vec<usize>,
}

struct Decomposition<'a> {
    name: &'a str,
    conv: &'a Conv,
    input: NodeId,
    /// Down and across.
    phases: [Vec<Phase>; 2],
    /// The frame that holds all phases side by side.
    frame: Shape,
}

impl Graph {
    /// Adds the nodes of a transposed convolution, whose last gives the sums of `(x - conv.pad_value) * w`.
    ///
    /// The weights are `[out, in / groups, kernel height, kernel width]`, and are not flipped. The top and left padding
    /// are cut from the output, which then has the height and width `output`.
    pub fn push_transposed_conv(
        &mut self,
        name: &str,
        input: NodeId,
        conv: &Conv,
        output: [usize; 2],
    ) -> Result<NodeId> {
        let parts = Decomposition::new(self, name, input, conv, output).with_context(|| format!("node {name}"))?;
        let sums = parts.push_sums(self)?;
        let interleaved = parts.push_interleaving(self, sums)?;
        if self.fact(interleaved).shape.size() == output {
            return Ok(interleaved);
        }
        self.push(name, Operation::Rearrange(Rearrange::crop(0..output[0], 0..output[1])), &[interleaved])
    }
}

impl<'a> Decomposition<'a> {
    fn new(graph: &Graph, name: &'a str, input: NodeId, conv: &'a Conv, output: [usize; 2]) -> Result<Self> {
        conv.validate_alone(conv.activations(graph.fact(input))?)?;
        Shape::new(output[0], output[1], conv.outputs()).validate()?;
        let [height, width] = [0, 1].map(|axis| output[axis].div_ceil(conv.stride[axis]));
        let frame = Shape::new(height, width, conv.outputs().saturating_mul(conv.stride[0] * conv.stride[1]));
        frame.validate()?;
        Ok(Self { name, conv, input, phases: [0, 1].map(|axis| phases(conv, axis)), frame })
    }

    /// The two axes' phases of the phase with this number.
    fn phase(&self, number: usize) -> [&Phase; 2] {
        let across = self.conv.stride[1];
        [&self.phases[0][number / across], &self.phases[1][number % across]]
    }

    fn phase_count(&self) -> usize {
        self.conv.stride[0] * self.conv.stride[1]
    }

    /// The rows or columns of the input that a window reads, without the padding.
    fn inside(&self, input: Shape, axis: usize, window: Window) -> Range<usize> {
        let span = window.span(self.frame.size()[axis]);
        let clamped = |position: i64| position.clamp(0, input.size()[axis] as i64) as usize;
        clamped(span.start)..clamped(span.end)
    }

    /// The phases that any input reaches, by their windows.
    fn parts(&self, input: Shape) -> Vec<Part> {
        let may_share = self.conv.groups == 1 || self.phase_count() > FEW_PHASES;
        let mut parts: Vec<Part> = Vec::new();
        for number in 0..self.phase_count() {
            let windows = self.phase(number).map(|phase| phase.window);
            if (0..2).any(|axis| windows[axis].taps == 0 || self.inside(input, axis, windows[axis]).is_empty()) {
                continue;
            }
            match parts.iter_mut().find(|part| may_share && part.windows == windows) {
                Some(part) => part.phases.push(number),
                None => parts.push(Part { windows, phases: vec![number] }),
            }
        }
        parts
    }

    /// The phase and the output channel of each filter of a part. A group's filters stay together.
    fn filters(&self, part: &Part) -> Vec<(usize, usize)> {
        let per_group = self.conv.outputs() / self.conv.groups;
        let mut filters = Vec::new();
        for first in (0..self.conv.outputs()).step_by(per_group) {
            for &phase in &part.phases {
                filters.extend((first..first + per_group).map(|channel| (phase, channel)));
            }
        }
        filters
    }

    /// The weights of one output channel that one phase uses.
    fn filter(&self, phase: usize, channel: usize) -> Vec<i64> {
        let [down, across] = self.phase(phase);
        let [rows, columns] = self.conv.kernel();
        let mut weights = Vec::new();
        for kernel in self.conv.filter(channel).chunks(rows * columns) {
            for row in &down.taps {
                weights.extend(across.taps.iter().map(|column| kernel[row * columns + column]));
            }
        }
        weights
    }

    /// Adds a part's convolution, behind a crop if it reads only some of the input.
    fn push_part(&self, graph: &mut Graph, part: &Part) -> Result<NodeId> {
        let input = graph.fact(self.input).shape;
        let filters = self.filters(part);
        let weights = filters.iter().flat_map(|&(phase, channel)| self.filter(phase, channel)).collect();
        let shape = vec![filters.len(), self.conv.inputs_per_group(), part.windows[0].taps, part.windows[1].taps];
        let mut conv = Conv { weights: Tensor::new(shape, weights)?, stride: [1, 1], ..self.conv.clone() };
        let inside = [0, 1].map(|axis| self.inside(input, axis, part.windows[axis]));
        for (axis, window) in part.windows.into_iter().enumerate() {
            let span = window.span(self.frame.size()[axis]);
            conv.dilation[axis] = window.dilation;
            conv.padding[axis] = (inside[axis].start as i64 - span.start) as usize;
            conv.padding[axis + 2] = (span.end - inside[axis].end as i64) as usize;
        }
        let [rows, columns] = inside;
        let mut source = self.input;
        if [rows.len(), columns.len()] != input.size() {
            source = graph.push(self.name, Operation::Rearrange(Rearrange::crop(rows, columns)), &[source])?;
        }
        graph.push(self.name, Operation::Conv(conv.into()), &[source])
    }

    /// Adds the nodes that give the sums of all phases side by side.
    fn push_sums(&self, graph: &mut Graph) -> Result<NodeId> {
        let name = self.name;
        let parts = self.parts(graph.fact(self.input).shape);
        let convs = parts.iter().map(|part| self.push_part(graph, part)).collect::<Result<Vec<_>>>()?;
        let mut node = *convs.first().with_context(|| format!("node {name}: no input reaches its output: pad less"))?;
        if convs.len() > 1 {
            node = graph.push(name, Operation::Concat, &convs)?;
        }

        let mut sources = vec![None; self.frame.channels];
        let mut biases = vec![0; self.frame.channels];
        for (source, (phase, channel)) in parts.iter().flat_map(|part| self.filters(part)).enumerate() {
            let place = phase * self.conv.outputs() + channel;
            sources[place] = Some(source);
            biases[place] = self.filter(phase, channel).iter().sum::<i64>().saturating_mul(-self.conv.pad_value);
        }
        if !sources.iter().copied().eq((0..sources.len()).map(Some)) {
            // A phase that no input reaches takes the first one's sums, times zero.
            let or_first = |(place, source): (usize, &Option<usize>)| source.unwrap_or(place % self.conv.outputs());
            let order = Rearrange::Channels(sources.iter().enumerate().map(or_first).collect());
            node = graph.push(name, Operation::Rearrange(order), &[node])?;
        }
        if sources.contains(&None) {
            let factors = sources.iter().map(|source| source.is_some().into()).collect();
            node = graph.push(name, Operation::Add(vec![Term::Scaled(factors)]), &[node])?;
        }
        graph.push(name, Operation::Bias(biases), &[node])
    }

    /// Adds the nodes that make a pixel of each phase.
    fn push_interleaving(&self, graph: &mut Graph, mut node: NodeId) -> Result<NodeId> {
        let Shape { height, width, channels } = self.frame;
        let [down, across] = self.conv.stride;
        if down == across && down > 1 {
            return graph.push(self.name, Operation::Rearrange(Rearrange::DepthToSpace { size: down }), &[node]);
        }
        if down > 1 {
            // Each pixel is cut into its rows of phases, and those are sorted. The phases across are then in order.
            let cut = Shape::new(height, width * down, channels / down);
            node = graph.push(self.name, Operation::Reshape(cut), &[node])?;
            let columns = (0..down).flat_map(|phase| (phase..cut.width).step_by(down)).collect();
            let sorted = Rearrange::Resize { rows: (0..height).collect(), columns };
            node = graph.push(self.name, Operation::Rearrange(sorted), &[node])?;
        }
        graph.push(
            self.name,
            Operation::Reshape(Shape::new(height * down, width * across, self.conv.outputs())),
            &[node],
        )
    }
}

/// Each phase of one axis. A later tap reads an earlier input.
fn phases(conv: &Conv, axis: usize) -> Vec<Phase> {
    let stride = conv.stride[axis] as i64;
    let mut phases = vec![Phase::default(); conv.stride[axis]];
    for tap in (0..conv.kernel()[axis]).rev() {
        let output_of_first_input = (tap * conv.dilation[axis]) as i64 - conv.padding[axis] as i64;
        let input_of_first_output = -output_of_first_input.div_euclid(stride);
        let Phase { window, taps } = &mut phases[output_of_first_input.rem_euclid(stride) as usize];
        match window.taps {
            0 => *window = Window { first: input_of_first_output, taps: 0, dilation: 1 },
            1 => window.dilation = (input_of_first_output - window.first) as usize,
            _ => {}
        }
        window.taps += 1;
        taps.push(tap);
    }
    phases
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model;
    use crate::model::network::Evaluator;
    use fastrand::Rng;

    fn drawn_conv(shape: [usize; 4], rng: &mut Rng) -> Conv {
        let weights = (0..shape.iter().product()).map(|_| rng.i64(-8..8)).collect();
        Conv::new("s4".parse().unwrap(), Tensor::new(shape.to_vec(), weights).unwrap())
    }

    fn lowered(conv: &Conv, input: Shape, output: [usize; 2]) -> Result<Graph> {
        let mut graph = Graph::new("input", input, model::Range::signed(8))?;
        graph.push_transposed_conv("up", Graph::INPUT, conv, output)?;
        Ok(graph)
    }

    /// The definition: each input value adds its kernel to the output.
    fn scattered(conv: &Conv, input: Shape, frame: &[i64], output: Shape) -> Vec<i64> {
        let mut sums = vec![0; output.values()];
        for (place, weight) in conv.weights.values().iter().enumerate() {
            let at = Tensor::index_in(conv.weights.shape(), place);
            let channel = at[0] / (conv.outputs() / conv.groups) * conv.inputs_per_group() + at[1];
            for pixel in 0..input.pixels() {
                let from = [pixel / input.width, pixel % input.width];
                let reached = |axis: usize| {
                    let uncut = from[axis] * conv.stride[axis] + at[2 + axis] * conv.dilation[axis];
                    uncut.checked_sub(conv.padding[axis]).filter(|&to| to < output.size()[axis])
                };
                if let Some((row, column)) = reached(0).zip(reached(1)) {
                    let value = frame[input.index(from[0], from[1], channel)] - conv.pad_value;
                    sums[output.index(row, column, at[0])] += value * weight;
                }
            }
        }
        sums
    }

    #[test]
    fn drawn_transposed_convolutions_give_the_scattered_sums() {
        for seed in 0..400 {
            let rng = &mut Rng::with_seed(seed);
            let groups = rng.usize(1..=3);
            let shape = [groups * rng.usize(1..=2), rng.usize(1..=2), rng.usize(1..=6), rng.usize(1..=6)];
            let mut conv = drawn_conv(shape, rng);
            conv.groups = groups;
            conv.stride = [0; 2].map(|_| rng.usize(1..=5));
            conv.dilation = [0; 2].map(|_| rng.usize(1..=3));
            conv.padding = [0; 4].map(|_| rng.usize(0..=4));
            conv.pad_value = rng.i64(-3..=3);
            let input = Shape::new(rng.usize(1..=5), rng.usize(1..=5), conv.inputs());
            let output = Shape::new(rng.usize(1..=16), rng.usize(1..=16), conv.outputs());
            let frame: Vec<i64> = (0..input.values()).map(|_| rng.i64(-128..128)).collect();
            let expected = scattered(&conv, input, &frame, output);
            match lowered(&conv, input, output.size()) {
                Ok(graph) => assert_eq!(Evaluator::of_graph(&graph).output(&frame), expected, "seed {seed}"),
                Err(error) => {
                    assert!(error.to_string().contains("no input reaches"), "seed {seed}: {error:#}");
                    assert!(expected.iter().all(|&sum| sum == 0), "seed {seed}");
                }
            }
        }
    }

    #[test]
    fn each_weight_meets_each_input_pixel_once() {
        let input = Shape::new(5, 7, 3);
        for (kernel, stride, padding, convs) in [(2, 2, 0, 1), (3, 2, 0, 4), (3, 2, 1, 4), (4, 2, 1, 4), (16, 8, 4, 4)]
        {
            let conv = drawn_conv([4, 3, kernel, kernel], &mut Rng::with_seed(1));
            let conv = Conv { stride: [stride; 2], padding: [padding; 4], ..conv };
            let graph = lowered(&conv, input, input.size().map(|size| size * stride)).unwrap();
            assert_eq!(graph.macs(), (input.pixels() * conv.weights.values().len()) as u64);
            assert_eq!(graph.nodes().iter().filter(|node| node.operation.kind() == "conv").count(), convs);
        }
    }
}
