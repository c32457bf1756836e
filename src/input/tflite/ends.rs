//! Where a network begins and ends in a file.

mod softmax;

use super::arithmetic::Quantiser;
use super::file::{File, Operator};
use super::reader::{MAX_LIST, Map, Reader, Value};
use super::tensor::{FULL_INTEGER, Tensor};
use super::weighted::Kind;
use super::window::frame;
use crate::input::lowering::View;
use crate::input::lowering::axes::order_in;
use crate::input::nearest;
use crate::model;
use crate::model::network::{Boundary, Element, Graph, HostStep, NetworkOptions, NodeId, Quantisation, Shape};
use anyhow::{Context, Result, bail, ensure};

/// The two ends of the network that a user asks for.
pub(super) fn find(file: &File, options: &NetworkOptions) -> Result<(Start, End)> {
    check_options(options)?;
    let layer = options.layer.as_deref().map(|name| find_layer(file, Some(name))).transpose()?;
    let first = match (layer, &file.inputs[..]) {
        (Some((operator, _)), _) => operator.input(0)?,
        (None, &[only]) => only,
        (None, inputs) => {
            bail!("the model has {} inputs, and a network has one: join them along the channels", inputs.len())
        }
    };
    let last = match (&options.until[..], &file.outputs[..]) {
        ([name], _) => file.find(name).with_context(|| unknown_name(file, name))?,
        ([_, ..], _) => bail!("--until is given more than once, and a TFLite model is read up to one tensor"),
        ([], &[only]) => only,
        ([], outputs) => {
            let names: Vec<String> = outputs.iter().map(|&output| format!("{:?}", file.tensors[output].name)).collect();
            bail!("the model has {} outputs: name one with --until: {}", outputs.len(), names.join(", "))
        }
    };
    let start = Start::at(file, first, options.input_size)?;
    let end = End::at(file, &start, last);
    Ok((start, end))
}

pub(super) fn check_options(options: &NetworkOptions) -> Result<()> {
    let quantises = options.input_type.is_some() || options.input_scale.is_some();
    ensure!(!quantises, "a TFLite model quantises its own input: leave out --input-type and --input-scale");
    Ok(())
}

/// The layer with this name or with an output of this name, or else the only one.
pub(super) fn find_layer<'a>(file: &'a File, name: Option<&str>) -> Result<(&'a Operator<'a>, Kind)> {
    let layers: Vec<(&Operator, Kind)> =
        file.operators.iter().filter_map(|operator| Some((operator, Kind::of(operator)?))).collect();
    let names: Vec<&str> = layers.iter().map(|(operator, _)| operator.name.as_str()).collect();
    let list = match names.len() {
        0 => "the model has no convolution and no dense layer".into(),
        _ => format!("the layers are {}", names.join(", ")),
    };
    match (name, &layers[..]) {
        (None, &[only]) => Ok(only),
        (None, _) => bail!("name one with --layer: {list}"),
        (Some(name), _) => match file.find(name).and_then(|tensor| file.writer(tensor)) {
            Some(operator) => Kind::of(operator)
                .map(|kind| (operator, kind))
                .with_context(|| format!("--layer {name}: that is a {} operator, not a layer: {list}", operator.kind)),
            None => bail!("--layer {name}: there is no such operator{}: {list}", nearest(name, names)),
        },
    }
}

/// The tensor at which a network ends.
pub(super) struct End {
    pub tensor: usize,
    /// The tensor that is asked for: the same one, or one behind a softmax on it.
    asked: usize,
    /// For each operator, whether the end depends on it.
    needed: Vec<bool>,
    pub notes: Vec<String>,
}

impl End {
    /// The end at the tensor `asked`, or ahead of the softmax that gives it.
    pub fn at(file: &File, start: &Start, asked: usize) -> Self {
        let mut notes = Vec::new();
        let idle = file.operators.iter().zip(needed_between(file, start.tensor, asked)).filter(|(_, needed)| !needed);
        let idle: Vec<&str> = idle.map(|(operator, _)| operator.name.as_str()).collect();
        if !idle.is_empty() {
            notes.push(format!(
                "left out, since they are not on the way to {}: {}",
                file.tensors[asked],
                idle.join(", ")
            ));
        }
        let softmax = softmax::leading_to(file, asked);
        let tensor = softmax.first().and_then(|softmax| softmax.optional_input(0)).unwrap_or(asked);
        let needed = needed_between(file, start.tensor, tensor);
        Self { tensor, asked, needed, notes }
    }

    /// The operators on the way to it, in order.
    pub fn operators<'a>(&self, file: &'a File) -> impl Iterator<Item = &'a Operator<'a>> {
        file.operators.iter().zip(self.needed.clone()).filter_map(|(operator, needed)| needed.then_some(operator))
    }

    /// The node that gives the output, and its boundary, once all operators are read.
    pub fn output(&self, reader: &Reader) -> Result<(NodeId, Boundary)> {
        let (node, mut boundary) = self.ahead_of_softmax(reader)?;
        if let [first, behind @ ..] = &softmax::leading_to(reader.file, self.asked)[..] {
            let context = || format!("{first} (--until {:?} ends the network before it)", boundary.tensor);
            boundary.softmax = Some(softmax::read(reader.file, first, behind, &boundary).with_context(context)?);
        }
        Ok((node, boundary))
    }

    fn ahead_of_softmax(&self, reader: &Reader) -> Result<(NodeId, Boundary)> {
        let tensor = &reader.file.tensors[self.tensor];
        match reader.values.get(&self.tensor) {
            Some(Value::Codes(map)) if reader.file.tensors[self.asked].is_float() => {
                Ok((map.node, real(tensor, &map.view, &tensor.quantiser()?)))
            }
            Some(Value::Codes(map)) => Ok((map.node, coded(tensor, &map.view, &tensor.quantiser()?))),
            Some(Value::Dequantised(map, quantiser)) => Ok((map.node, real(tensor, &map.view, quantiser))),
            _ => bail!("{tensor} holds no codes that depend on the model's input: name another with --until"),
        }
    }
}

fn unknown_name(file: &File, name: &str) -> String {
    let operators = file.operators.iter().map(|operator| operator.name.as_str());
    let names = operators.chain(file.tensors.iter().map(|tensor| tensor.name.as_str()));
    format!("--until {name}: there is no such tensor or operator{}", nearest(name, names))
}

/// For each operator, whether it is on the way from the tensor `first` to the tensor `last`.
fn needed_between(file: &File, first: usize, last: usize) -> Vec<bool> {
    let mut is_read = vec![false; file.tensors.len()];
    is_read[last] = true;
    let mut needed = vec![false; file.operators.len()];
    for (place, operator) in file.operators.iter().enumerate().rev() {
        needed[place] = operator.outputs.iter().any(|&output| is_read[output] && output != first);
        if needed[place] {
            operator.inputs.iter().flatten().for_each(|&input| is_read[input] = true);
        }
    }
    needed
}

/// The tensor at which a network begins.
pub(super) struct Start {
    tensor: usize,
    frame: Shape,
    view: View,
}

impl Start {
    /// `size` replaces the tensor's height and width.
    pub fn at(file: &File, tensor: usize, size: Option<[usize; 2]>) -> Result<Self> {
        let shape = sized(&file.tensors[tensor], size)?;
        let (sizes, order) = first_arrangement(file, tensor, &shape);
        let frame = frame(&order.iter().map(|&axis| sizes[axis]).collect::<Vec<_>>());
        Ok(Self { tensor, frame, view: View::streamed_as(sizes, &order).reshaped(shape) })
    }

    /// A reader whose graph has only the input.
    pub fn reader<'a>(&self, file: &'a File) -> Result<Reader<'a>> {
        let tensor = &file.tensors[self.tensor];
        let map = Map { node: Graph::INPUT, frame: self.frame, view: self.view.clone() };
        let first_codes = if tensor.is_float() { first_quantised(file)? } else { tensor };
        let codes = first_codes.quantiser()?.range();
        let mut reader = Reader::new(file, Graph::new("input", self.frame, codes)?);
        let value = if tensor.is_float() { Value::Preprocessed(map, Vec::new()) } else { Value::Codes(map) };
        reader.values.insert(self.tensor, value);
        Ok(reader)
    }

    /// The boundary, once all operators are read.
    pub fn boundary(&self, reader: &Reader) -> Result<Boundary> {
        let tensor = &reader.file.tensors[self.tensor];
        let Some(steps) = &reader.preprocessing else { return Ok(coded(tensor, &self.view, &tensor.quantiser()?)) };
        let lists = steps.iter().map(|step| match step {
            HostStep::Add(list) | HostStep::Multiply(list) | HostStep::Divide(list) => list.len(),
            _ => 1,
        });
        let channels = 0..lists.max().unwrap_or(1);
        let offset: Vec<f64> = channels.clone().map(|channel| undone(steps, channel, 0.0)).collect();
        let scale = channels.map(|channel| undone(steps, channel, 1.0) - offset[channel]).collect();
        let quantised = real(tensor, &self.view, &first_quantised(reader.file)?.quantiser()?);
        Ok(Boundary { scale, offset, preprocessing: steps.clone(), ..quantised })
    }
}

/// The value that the host's steps turn into `code`.
fn undone(steps: &[HostStep], channel: usize, code: f64) -> f64 {
    let of_channel = |numbers: &[f64]| numbers[channel % numbers.len()];
    steps.iter().rev().fold(code, |value, step| match step {
        HostStep::Add(by) => value - of_channel(by),
        HostStep::Multiply(by) => value / of_channel(by),
        HostStep::Divide(by) => value * of_channel(by),
        _ => value,
    })
}

/// The tensor that the first `QUANTIZE` writes.
fn first_quantised<'a>(file: &'a File) -> Result<&'a Tensor<'a>> {
    let first = file.operators.iter().find(|operator| operator.kind == "QUANTIZE");
    let first = first.with_context(|| format!("the model computes in floats: {FULL_INTEGER}"))?;
    Ok(&file.tensors[first.output()?])
}

/// The shape of an input tensor, with the height and the width that the user gives.
pub(super) fn sized(tensor: &Tensor, size: Option<[usize; 2]>) -> Result<Vec<usize>> {
    let shape = match (&tensor.shape[..], size) {
        (&[1, _, _, channels], Some([height, width])) => vec![1, height, width, channels],
        (&[1, _, channels], Some([1, length])) => vec![1, length, channels],
        ([batch, _, ..], _) if *batch != 1 => {
            bail!("{tensor} has a batch of {batch}: convert the model for a batch of 1")
        }
        (shape, Some([height, width])) => bail!("--input-size {height}x{width}: {tensor} has the shape {shape:?}"),
        (_, None) if tensor.has_open_size()? => bail!("the model leaves the size of {tensor} open: give --input-size"),
        (shape, None) => shape.to_vec(),
    };
    ensure!(model::Tensor::count(&shape)? > 0, "{tensor} has the shape {shape:?}, which is empty");
    Ok(shape)
}

/// The sizes that the model first reshapes an input to, and the order that it then transposes them to. The input
/// streams in that order.
fn first_arrangement(file: &File, input: usize, shape: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let mut sizes = shape.to_vec();
    let mut tensor = input;
    while let Some(operator) = sole_reader(file, tensor) {
        let Ok(output) = operator.output() else { break };
        let declared = &file.tensors[output].shape;
        match operator.kind.as_str() {
            "QUANTIZE" => {}
            "RESHAPE" | "EXPAND_DIMS" if model::Tensor::count(declared).ok() == Some(shape.iter().product()) => {
                sizes.clone_from(declared);
            }
            "TRANSPOSE" => {
                let order = operator.input(1).and_then(|order| file.tensors[order].integers(MAX_LIST));
                let Ok(axes) = order.and_then(|order| order_in(&order, sizes.len())) else { break };
                return (sizes, axes);
            }
            _ => break,
        }
        tensor = output;
    }
    let axes = (0..sizes.len()).collect();
    (sizes, axes)
}

/// The one operator that reads the values of a tensor.
fn sole_reader<'a>(file: &'a File, tensor: usize) -> Option<&'a Operator<'a>> {
    let reads = |operator: &&Operator| operator.kind != "SHAPE" && operator.inputs.contains(&Some(tensor));
    let mut readers = file.operators.iter().filter(reads);
    readers.next().filter(|_| readers.next().is_none())
}

/// The boundary at which a tensor holds the codes themselves.
fn coded(tensor: &Tensor, view: &View, quantiser: &Quantiser) -> Boundary {
    let element = if quantiser.range().is_signed() { Element::Int8 } else { Element::Uint8 };
    let quantisation = Quantisation { scale: vec![quantiser.scale.into()], zero_point: vec![quantiser.zero as f64] };
    Boundary { quantisation: Some(quantisation), ..Boundary::of_codes(&tensor.name, element, view.layout()) }
}

/// The boundary at which floats are the real values of codes.
pub(super) fn real(tensor: &Tensor, view: &View, quantiser: &Quantiser) -> Boundary {
    let scale = f64::from(quantiser.scale);
    let offset = scale * -quantiser.zero as f64;
    Boundary { element: Element::Float32, scale: vec![scale], offset: vec![offset], ..coded(tensor, view, quantiser) }
}
