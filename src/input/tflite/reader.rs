//! The graph as far as it is read, and what each tensor of the file has become in it.

use super::arithmetic::Quantiser;
use super::file::{File, Operator};
use super::tensor::FULL_INTEGER;
use crate::input::lowering::{self, Format, Movement, Streamed, View};
use crate::model;
use crate::model::network::{Course, Family, Graph, HostStep, NodeId, Operation, Rearrange, Shape, Staircase};
use anyhow::{Result, bail, ensure};
use std::collections::HashMap;
use std::ops::Range;

/// The most rows, columns and channels of all nodes together.
const MAX_EXTENTS: usize = 1 << 21;
/// The most output channels of all operators with weights together. ResNet-50 has 27,560.
const MAX_FILTERS: usize = 1 << 16;
/// The most steps in the staircases of one node: those of 8-bit codes in as many channels.
const MAX_NODE_STEPS: usize = MAX_FILTERS << 8;
/// Any function of an 8-bit code.
pub(super) const ANY_FUNCTION: Course = Course::Any { steps: u8::MAX as usize };
/// The most values in a constant that is a shape, or a list of axes or amounts.
pub(super) const MAX_LIST: usize = 64;

/// A tensor that depends on the model's input, as the output of a node.
#[derive(Clone, Debug)]
pub(super) struct Map {
    pub node: NodeId,
    pub frame: Shape,
    pub view: View,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Codes(Map),
    /// Floats that the host makes of the model's input, in these steps.
    Preprocessed(Map, Vec<HostStep>),
    /// Floats that are the real values of codes.
    Dequantised(Map, Quantiser),
    /// Integers that follow from shapes and constants.
    List(Vec<i64>),
}

pub(super) struct Reader<'a> {
    pub file: &'a File<'a>,
    pub graph: Graph,
    pub values: HashMap<usize, Value>,
    /// How the host quantises a float input, once its `QUANTIZE` is read.
    pub preprocessing: Option<Vec<HostStep>>,
    pub notes: Vec<String>,
    /// That of the operator that is being read. The nodes that move its values are named after it.
    name: String,
    /// The codes of that operator's output type.
    output_codes: Option<model::Range>,
    /// As in the options.
    pub reloadable: bool,
    extents: usize,
    filters: usize,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a File<'a>, graph: Graph) -> Self {
        Self {
            file,
            graph,
            values: HashMap::new(),
            preprocessing: None,
            notes: Vec::new(),
            name: String::new(),
            output_codes: None,
            reloadable: false,
            extents: 0,
            filters: 0,
        }
    }

    /// Says which operator the next nodes are for.
    pub fn begin(&mut self, operator: &Operator) {
        self.name.clone_from(&operator.name);
        self.output_codes = self.output_quantiser(operator).ok().map(|output| output.range());
    }

    /// An input of an operator that must hold codes.
    pub fn codes(&self, operator: &Operator, position: usize) -> Result<Map> {
        let index = operator.input(position)?;
        let tensor = &self.file.tensors[index];
        match self.values.get(&index) {
            Some(Value::Codes(map)) => Ok(map.clone()),
            Some(Value::Preprocessed(..) | Value::Dequantised(..)) => bail!("{tensor} is float32: {FULL_INTEGER}"),
            Some(Value::List(_)) | None => bail!("{tensor} does not depend on the model's input"),
        }
    }

    /// An input of an operator that must be a short list of integers, known before any frame comes.
    pub fn list(&self, operator: &Operator, position: usize) -> Result<Vec<i64>> {
        let index = operator.input(position)?;
        match self.values.get(&index) {
            Some(Value::List(list)) => Ok(list.clone()),
            _ => self.file.tensors[index].integers(MAX_LIST),
        }
    }

    pub fn input_quantiser(&self, operator: &Operator, position: usize) -> Result<Quantiser> {
        self.file.tensors[operator.input(position)?].quantiser()
    }

    pub fn output_quantiser(&self, operator: &Operator) -> Result<Quantiser> {
        self.file.tensors[operator.output()?].quantiser()
    }

    pub fn push(&mut self, name: &str, operation: Operation, inputs: &[NodeId]) -> Result<NodeId> {
        self.count(&operation)?;
        let node = self.graph.push(name, operation, inputs)?;
        self.extents += self.shape(node).axes().iter().sum::<usize>();
        ensure!(
            self.extents <= MAX_EXTENTS,
            "the network is past the limit of {MAX_EXTENTS} channels, rows and columns"
        );
        Ok(node)
    }

    /// Refuses an operation past a limit, before the time and the memory for its staircases are spent.
    fn count(&mut self, operation: &Operation) -> Result<()> {
        match operation {
            Operation::Conv(spec) => {
                self.filters += spec.outputs();
                ensure!(self.filters <= MAX_FILTERS, "the network is past the limit of {MAX_FILTERS} filters");
            }
            Operation::Rescale(staircases) => {
                let steps: usize = staircases.iter().map(|staircase| staircase.steps().len()).sum();
                let channels = staircases.len();
                ensure!(steps <= MAX_NODE_STEPS, "its {channels} channels are past the limit of {MAX_FILTERS}");
            }
            _ => {}
        }
        Ok(())
    }

    pub fn shape(&self, node: NodeId) -> Shape {
        self.graph.fact(node).shape
    }

    /// The node that gives a tensor's values in the tensor's own order, as frames of this shape.
    pub fn framed(&mut self, map: Map, frame: Shape) -> Result<NodeId> {
        let order: Vec<usize> = (0..map.view.rank()).collect();
        Ok(lowering::streamed_as(self, map, &order, frame)?.node)
    }

    /// The tensor of this shape whose codes a node gives in order.
    pub fn plain(&self, node: NodeId, shape: Vec<usize>) -> Value {
        Value::Codes(Map { node, frame: self.shape(node), view: View::plain(shape) })
    }

    /// Adds a node that gives codes of the operator's output, by one staircase for each channel or one for all.
    /// `course` is what the operator gives with any numbers.
    pub fn rescale(&mut self, name: &str, node: NodeId, staircases: Vec<Staircase>, course: Course) -> Result<NodeId> {
        let channels = self.shape(node).channels;
        let is_shared = staircases.len() == 1;
        let staircases = staircases.into_iter().cycle().take(channels).collect();
        let rescale = self.push(name, Operation::Rescale(staircases), &[node])?;
        if let Some(codes) = self.output_codes.filter(|_| self.reloadable) {
            self.graph.declare(rescale, Family { codes, course, is_shared })?;
        }
        Ok(rescale)
    }

    /// Adds the node that turns the results of an operator into codes, by a function that never falls.
    pub fn finish(&mut self, operator: &Operator, node: NodeId, code_of: impl Fn(i64) -> i64) -> Result<NodeId> {
        let staircase = Staircase::monotonic(self.graph.fact(node).range(), code_of)?;
        self.rescale(&format!("{}_rescale", operator.name), node, vec![staircase], Course::Monotonic)
    }

    /// Adds the node that applies any function to each code of a tensor.
    pub fn apply(&mut self, name: &str, map: Map, code_of: impl Fn(i64) -> i64) -> Result<Map> {
        let staircase = Staircase::tabulated(self.graph.fact(map.node).range(), code_of)?;
        Ok(Map { node: self.rescale(name, map.node, vec![staircase], ANY_FUNCTION)?, ..map })
    }
}

impl Format for Reader<'_> {
    type Tensor = Map;

    fn channel_axis(rank: usize) -> usize {
        rank - 1
    }

    fn moved(&mut self, movement: Movement, inputs: Vec<Map>, frame: Shape, view: View) -> Result<Map> {
        let operation = movement.operation(frame, |_, code| Ok(code as i64))?;
        let name = match &operation {
            Operation::Reshape(_) | Operation::Rearrange(Rearrange::Transpose { .. } | Rearrange::Channels(_)) => {
                format!("{}_{}", self.name, operation.kind())
            }
            _ => self.name.clone(),
        };
        let sources: Vec<NodeId> = inputs.iter().map(|input| input.node).collect();
        Ok(Map { node: self.push(&name, operation, &sources)?, frame, view })
    }

    fn filled(&mut self, map: Map, kept: Range<usize>, code: f64) -> Result<Map> {
        let unchanged = Staircase::tabulated(self.graph.fact(map.node).range(), |code| code)?;
        let constant = Staircase::constant(code as i64);
        let staircase = |channel| if kept.contains(&channel) { unchanged.clone() } else { constant.clone() };
        let staircases = (0..map.frame.channels).map(staircase).collect();
        Ok(Map { node: self.rescale(&format!("{}_fill", self.name), map.node, staircases, Course::Monotonic)?, ..map })
    }
}

impl Streamed for Map {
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
    pub fn map(&self) -> Option<&Map> {
        match self {
            Self::Codes(map) | Self::Preprocessed(map, _) | Self::Dequantised(map, _) => Some(map),
            Self::List(_) => None,
        }
    }

    /// The same kind of value in another map.
    pub fn with_map(&self, map: Map) -> Self {
        match self {
            Self::Preprocessed(_, steps) => Self::Preprocessed(map, steps.clone()),
            Self::Dequantised(_, quantiser) => Self::Dequantised(map, quantiser.clone()),
            Self::Codes(_) | Self::List(_) => Self::Codes(map),
        }
    }
}
