//! What the walk through a model knows of each tensor that changes from frame to frame.
//!
//! A node of the model that works on single values, or only moves them, adds no node to the network at once. It is
//! noted in the tensor's value, so that a quantiser further on can still join it, or pass in front of it.

use crate::input::lowering::{Movement, Streamed, View};
use crate::input::onnx::array::Array;
use crate::input::onnx::function::{Function, PerChannel};
use crate::input::onnx::meaning::Meaning;
use crate::model::network::{NodeId, Rearrange, Shape};
use std::rc::Rc;

/// The most numbers that a function may have once it is spread over other channels.
const MAX_CONSTANTS: usize = 1 << 24;

/// The tensor holds `meaning` of each value of `source`, which has frames of the shape `frame`.
#[derive(Clone)]
pub struct Value {
    pub source: Source,
    pub frame: Shape,
    pub meaning: Meaning,
    pub view: View,
    /// The model's node that a rescale for it is named after: its last quantiser, if it has one.
    pub name: Rc<str>,
}

#[derive(Clone)]
pub enum Source {
    /// The builder's input of this number, while it is still real numbers.
    RealInput(usize),
    /// The integers of a node of the network.
    Node(NodeId),
    /// The real values of other tensors, moved.
    Moved(Rc<Moved>),
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::RealInput(a), Self::RealInput(b)) | (Self::Node(a), Self::Node(b)) => a == b,
            (Self::Moved(a), Self::Moved(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Streamed for Value {
    fn frame(&self) -> Shape {
        self.frame
    }

    fn view(&self) -> &View {
        &self.view
    }

    fn with_view(self, view: View) -> Self {
        Self { view, ..self }
    }
}

impl Value {
    /// See [`View::by_channel`].
    pub fn by_channel(&self, constant: &Array) -> Option<PerChannel> {
        let numbers = self.view.by_channel(constant.values.view(), self.frame.channels)?;
        Some(PerChannel::from_iter(numbers).by_channel(constant.values.len() > 1))
    }

    /// The movements in a row that it waits for.
    pub fn depth(&self) -> usize {
        if let Source::Moved(moved) = &self.source { moved.depth } else { 0 }
    }
}

/// A movement that is not yet a node of the network.
pub struct Moved {
    pub name: Rc<str>,
    pub movement: Movement,
    /// One, unless it is a concat or an extreme.
    pub inputs: Vec<Value>,
    /// The output's.
    pub frame: Shape,
    pub depth: usize,
    /// Whether all its inputs are codes, so that nothing is gained by waiting for a quantiser.
    pub takes_codes: bool,
}

/// An output channel, and an input channel that it takes values from.
#[derive(Clone, Copy)]
struct Path {
    input: usize,
    output: usize,
}

impl Moved {
    /// The function that does to the input of this number what `function` would do to the output, if there is one.
    pub fn before(&self, input: usize, function: &Function) -> Option<Function> {
        let channels = self.inputs[input].frame.channels;
        if let Movement::Concat = self.movement {
            let first: usize = self.inputs[..input].iter().map(|earlier| earlier.frame.channels).sum();
            return Some(function.selected(&Vec::from_iter(first..first + channels)));
        }
        self.carried(function, channels, |path| [path.output, path.input])
    }

    /// The function that does to the output what `function` would do to the one input, if there is one.
    pub fn after(&self, function: &Function) -> Option<Function> {
        self.carried(function, self.frame.channels, |path| [path.input, path.output])
    }

    /// `function` on the `channels` at the other end of the paths. `ends` gives a path's start and its end.
    fn carried(&self, function: &Function, channels: usize, ends: fn(Path) -> [usize; 2]) -> Option<Function> {
        if function.is_uniform() {
            return Some(function.clone());
        }
        if function.size().saturating_mul(channels) > MAX_CONSTANTS {
            return None;
        }
        let paths: Vec<[usize; 2]> = self.paths()?.into_iter().map(ends).collect();
        let mut sources = vec![0; channels];
        paths.iter().for_each(|&[from, to]| sources[to] = from);
        let meeting: Vec<[usize; 2]> = paths.iter().map(|&[from, to]| [from, sources[to]]).collect();
        function.agrees_in(&meeting).then(|| function.selected(&sources))
    }

    /// All paths from the one input, unless any channel may go to any other.
    fn paths(&self) -> Option<Vec<Path>> {
        let inputs = self.inputs[0].frame.channels;
        let outputs = self.frame.channels;
        match &self.movement {
            Movement::Rearrange(Rearrange::Channels(sources)) => {
                Some(sources.iter().enumerate().map(|(output, &input)| Path { input, output }).collect())
            }
            Movement::Rearrange(Rearrange::Transpose { axes: [.., last] }) if *last != 2 => None,
            _ if !inputs.is_multiple_of(outputs) && !outputs.is_multiple_of(inputs) => None,
            // The others keep the channels, or lay whole pixels side by side, or take those apart.
            _ => Some((0..inputs.max(outputs)).map(|at| Path { input: at % inputs, output: at % outputs }).collect()),
        }
    }
}
