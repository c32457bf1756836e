//! A final softmax, as onnxruntime computes it.

use crate::input::lowering::View;
use crate::input::lowering::axes::axis_in;
use crate::input::onnx::array::Array;
use crate::input::onnx::boundary::host_steps;
use crate::input::onnx::constant::Folder;
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::Node;
use crate::input::onnx::function::{Function, Op};
use crate::input::onnx::quantiser::{Positions, Quantiser};
use crate::model::Tensor;
use crate::model::network::{Boundary, HostStep, Kernel, Softmax};
use anyhow::{Context, Result, ensure};

/// From this operator set on a row lies along one axis. Before, it took in all the axes behind that one.
const ONE_AXIS_FROM: i64 = 13;

/// What the host does for `softmax` and the nodes `behind` it. `shape` is that of the logits in the model.
pub fn read(folder: &Folder, softmax: &Node, behind: &[&Node], shape: &[usize], logits: &Boundary) -> Result<Softmax> {
    let graph = folder.graph;
    let has_one_axis = softmax.int("opset", graph.opset)? >= ONE_AXIS_FROM;
    let axis = axis_in(softmax.int("axis", if has_one_axis { -1 } else { 1 })?, shape.len())?;
    ensure!(axis > 0 || !graph.has_open_batch, "it works across the frames of a batch");
    let behind_axis: usize = shape[axis + 1..].iter().product();
    let stride = if has_one_axis { behind_axis } else { 1 };
    let classes = shape[axis] * behind_axis / stride;

    let mut postprocessing = Vec::new();
    let kernel = match softmax.op.as_str() {
        "Softmax" => Kernel::Float { beta: 1.0 },
        "LogSoftmax" => Kernel::FloatLog {},
        _ => {
            let input = Quantiser::of_integers(folder, softmax, Positions::at(1), softmax.input(0)?)?;
            let output = Quantiser::of_integers(folder, softmax, Positions::at(3), softmax.output())?;
            postprocessing.push(HostStep::Add(vec![one_number(&output.zero)?]));
            postprocessing.extend(HostStep::clamp(output.codes));
            Kernel::Table {
                step: logits.scale[0],
                exponentials: exponentials(one_number(&input.scale)?, classes),
                levels: (1.0 / one_number(&output.scale)? as f32).floor().into(),
            }
        }
    };
    for node in behind.iter().filter(|node| node.quantises() || node.is("DequantizeLinear")) {
        postprocessing.extend(quantising(folder, node, shape.len()).with_context(|| node.to_string())?);
    }

    let tensor = behind.last().unwrap_or(&softmax).output();
    let stated: Option<Vec<usize>> = graph.shape(tensor).and_then(|sizes| sizes.iter().copied().collect());
    let stated = stated.filter(|stated| Tensor::count(stated).ok() == Some(shape.iter().product()));
    Ok(Softmax {
        tensor: tensor.into(),
        element: graph.dtype(tensor).map_or(logits.element, Dtype::element),
        shape: stated.map_or(logits.layout.shape.clone(), |stated| View::plain(stated).layout().shape),
        classes,
        stride,
        kernel,
        postprocessing,
    })
}

fn one_number(array: &Array) -> Result<f64> {
    array.uniform().context("its scale or zero point is not one number")
}

/// `QLinearSoftmax`'s table. Its entries are as large as they can be for a row's sum to fit a float.
fn exponentials(scale: f64, classes: usize) -> Vec<f64> {
    let headroom = (f64::from(f32::MAX / classes as f32).ln() - 5.0).max(0.0) / scale;
    (0..=u8::MAX).map(|codes| f64::from(((headroom - f64::from(codes)) * scale).exp() as f32)).collect()
}

/// What the host does for a quantiser or a dequantiser.
fn quantising(folder: &Folder, node: &Node, rank: usize) -> Result<Vec<HostStep>> {
    let quantiser = Quantiser::read(folder, node, rank)?;
    let for_all = |array: &Array| Some(std::iter::once(array.uniform()?).collect());
    let mut functions: Vec<Option<Function>> = Vec::new();
    if !node.is("DequantizeLinear") {
        functions.push(quantiser.coding(&for_all, Dtype::SINGLE));
    }
    if !node.is("QuantizeLinear") {
        functions.push(quantiser.decoding(&for_all, Dtype::SINGLE));
    }
    let mut steps = Vec::new();
    for function in functions {
        for op in &function.context("its scale or zero point is not one number")?.ops {
            steps.extend(if let Op::Codes(codes) = op { HostStep::clamp(*codes).into() } else { host_steps(op)? });
        }
    }
    Ok(steps)
}
