//! One convolution or dense operator of a model, as a design of its own.

use super::ends::{self, End, Start};
use super::file::{File, Operator};
use super::reader::Value;
use super::weighted::{Finish, Kind, Weighted, make_reloadable};
use super::window;
use crate::input::lowering::View;
use crate::input::{OnnxLayer, OnnxOptions};
use crate::model::network::{Boundaries, Boundary, Graph, NetworkOptions, Quantisation};
use crate::model::{ConvSpec, Design, Range, Spec, Tensor, Thresholds};
use anyhow::Result;

/// The most operators between a model's input and a layer that counts as its first.
const MAX_OPERATORS_AHEAD: usize = 32;

/// The layer takes the codes of the operator's input, and gives those of its output or its sums.
pub(super) fn import(file: &File, operator: &Operator, kind: Kind, options: &OnnxOptions) -> Result<OnnxLayer> {
    let input = &file.tensors[operator.input(0)?];
    let Weighted { mut spec, finish, .. } = Weighted::read(file, operator, kind, &ends::sized(input, options.input)?)?;
    spec.dsps = options.dsps;
    if options.reloadable {
        make_reloadable(&mut spec, file, operator, kind)?;
    }
    spec.validate()?;

    let frame = |[height, width]: [usize; 2], channels| View::plain(vec![1, height, width, channels]);
    let mut output =
        ends::real(&file.tensors[operator.output()?], &frame(spec.output(), spec.outputs()), &finish.output);
    let sum_scale: Vec<f64> = finish.ratios.iter().map(|ratio| ratio * f64::from(finish.output.scale)).collect();
    if options.sums {
        spec.bias = Some(finish.biases);
        output.scale.clone_from(&sum_scale);
        output.offset = vec![0.0];
        output.quantisation = Some(Quantisation { scale: sum_scale.clone(), zero_point: vec![0.0] });
    } else {
        spec.thresholds = Some(thresholds(&spec, &finish)?);
    }
    let quantiser = input.quantiser()?;
    let real_input = ends::real(input, &frame(spec.input, spec.inputs()), &quantiser);
    let flattened = flattened(file, operator).filter(|_| kind == Kind::Dense);
    let order =
        |shape: &Vec<usize>| format!("its input is a feature map of {shape:?}, flattened with the last axis fastest");
    let notes = flattened.iter().map(order).collect();

    let mut design = Design::new(&operator.name, Spec::Conv(spec.into()));
    design.boundaries = Some(Boundaries {
        input: Boundary { preprocessing: quantiser.host_steps().to_vec(), ..real_input },
        output,
        model_input: model_input(file, operator).filter(|_| options.input.is_none()),
        flattened,
    });
    Ok(OnnxLayer { design, notes, sum_scale: options.sums.then_some(sum_scale), nodes: vec![operator.name.clone()] })
}

/// For each code above the lowest, the least sum that gives it or more.
fn thresholds(spec: &ConvSpec, finish: &Finish) -> Result<Thresholds> {
    // Beyond any sum of these types, so that the thresholds also hold for an approximate packing.
    let reach = (spec.filter(0).len() as i64) << (spec.a.bits() + spec.w.bits());
    let lowest = *finish.output.codes.start();
    let count = (finish.output.codes.end() - lowest).max(1);
    let mut levels = Vec::new();
    for channel in 0..spec.outputs() {
        let staircase = finish.staircase(channel, Range::new((-reach).into(), reach.into()))?;
        let steps = staircase.steps();
        levels.extend((lowest + 1..=lowest + count).map(|code| {
            match steps.get(steps.partition_point(|step| step.code < code)) {
                _ if staircase.first() >= code => -reach,
                Some(step) => step.from,
                None => reach + 1,
            }
        }));
    }
    Ok(Thresholds { offset: lowest, ..Thresholds::new(Tensor::new(vec![spec.outputs(), count as usize], levels)?) })
}

/// The shape of the feature map that a layer's input is the flat form of.
fn flattened(file: &File, operator: &Operator) -> Option<Vec<usize>> {
    let mut input = operator.optional_input(0)?;
    if let Some(reshape) = file.writer(input).filter(|writer| writer.kind == "RESHAPE") {
        input = reshape.optional_input(0)?;
    }
    let frame = window::picture(&file.tensors[input].shape).ok()?;
    let inputs = *file.tensors[operator.optional_input(1)?].shape.last()?;
    (frame.pixels() > 1 && frame.values() == inputs).then(|| frame.axes().to_vec())
}

/// The model's own input, if the layer takes its codes.
fn model_input(file: &File, operator: &Operator) -> Option<Boundary> {
    let start = Start::at(file, *file.inputs.first()?, None).ok()?;
    let end = End::at(file, &start, operator.optional_input(0)?);
    let ahead: Vec<&Operator> = end.operators(file).collect();
    if ahead.len() > MAX_OPERATORS_AHEAD || ahead.iter().any(|operator| Kind::of(operator).is_some()) {
        return None;
    }
    let reader = super::read_operators(file, &start, &end, &NetworkOptions::default()).ok()?;
    match reader.values.get(&end.tensor)? {
        Value::Codes(map) if map.node == Graph::INPUT && map.view.has_last(map.view.rank() - 1) => {
            start.boundary(&reader).ok()
        }
        _ => None,
    }
}
