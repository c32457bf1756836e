//! Infers each tensor's type and shape, as far as a layer needs them to know its frame.

use super::array::{Dtype, MAX_AXES, axis_in};
use super::graph::Graph;
use super::node::Node;
use super::proto;
use super::window::Window;
use anyhow::{Context, Result, ensure};

/// The size of each axis, where it is known.
pub(super) type Shape = Vec<Option<usize>>;

/// A larger size counts as unknown, which keeps all arithmetic on sizes far from overflow.
const MAX_SIZE: usize = 1 << 30;

/// Operators whose output has the shape of their first input.
const SAME_SHAPE: &str = "Abs BatchNormalization BipolarQuant Cast Ceil Celu Clip DequantizeLinear Dropout \
    DynamicQuantizeLinear Elu Erf Exp Floor Gelu GroupNormalization HardSigmoid HardSwish Identity \
    InstanceNormalization IntQuant LRN LayerNormalization LeakyRelu Log LogSoftmax Mish MultiThreshold Neg PRelu \
    QLinearLeakyRelu QLinearSigmoid QLinearSoftmax Quant QuantizeLinear Relu Round Selu Sigmoid Sign Softmax Softplus \
    Sqrt Tanh Trunc";

#[derive(Clone, Default)]
pub(super) struct Info {
    pub dtype: Option<Dtype>,
    pub shape: Option<Shape>,
}

fn size(size: i64) -> Option<usize> {
    usize::try_from(size).ok().filter(|size| (1..=MAX_SIZE).contains(size))
}

fn product(sizes: &[Option<usize>]) -> Option<usize> {
    sizes.iter().try_fold(1usize, |count, &size| count.checked_mul(size?))
}

impl Info {
    fn new(dtype: i32, sizes: Option<impl Iterator<Item = i64>>) -> Self {
        let shape = sizes.map(|sizes| sizes.map(size).collect::<Shape>()).filter(|shape| shape.len() <= MAX_AXES);
        Self { dtype: Dtype::numbered(dtype.into()).ok(), shape }
    }

    pub fn declared(value: &proto::ValueInfo) -> Self {
        let Some(ty) = value.ty.as_ref().and_then(|ty| ty.tensor_type.as_ref()) else { return Self::default() };
        Self::new(ty.elem_type, ty.shape.as_ref().map(|shape| shape.dim.iter().map(|dim| dim.dim_value)))
    }

    pub fn of(tensor: &proto::Tensor) -> Self {
        Self::new(tensor.data_type, Some(tensor.dims.iter().copied()))
    }
}

impl Graph {
    pub fn shape(&self, tensor: &str) -> Option<&Shape> {
        self.info.get(tensor)?.shape.as_ref()
    }

    pub fn dtype(&self, tensor: &str) -> Option<Dtype> {
        self.info.get(tensor)?.dtype
    }

    /// What cannot be inferred stays as the model declares it.
    pub fn infer_shapes(&mut self) {
        for index in 0..self.nodes.len() {
            let node = &self.nodes[index];
            let (dtype, shape) = (self.output_dtype(node), self.output_shape(node));
            let info = self.info.entry(node.output().into()).or_default();
            info.dtype = dtype.or(info.dtype);
            if let Some(shape) = shape.filter(|shape| shape.len() <= MAX_AXES) {
                let declared = info.shape.take().filter(|declared| declared.len() == shape.len());
                let known = |(axis, size): (usize, Option<usize>)| {
                    size.filter(|size| (1..=MAX_SIZE).contains(size)).or_else(|| declared.as_ref()?[axis])
                };
                info.shape = Some(shape.into_iter().enumerate().map(known).collect());
            }
        }
    }

    fn output_dtype(&self, node: &Node) -> Option<Dtype> {
        let of = |position| self.dtype(node.optional(position)?);
        match node.op.as_str() {
            "Constant" => self.literal(node).ok().map(|array| array.dtype),
            "Cast" => Dtype::numbered(node.int("to", 0).ok()?).ok(),
            "QuantizeLinear" if node.optional(2).is_some() => of(2),
            "QuantizeLinear" => {
                Dtype::numbered(node.int("output_dtype", 0).ok().map(|n| if n == 0 { 2 } else { n })?).ok()
            }
            "QLinearConv" | "QLinearMatMul" => of(7),
            _ if node.is("Clip") || node.is("Relu") || node.moves_values() => of(0),
            _ => None,
        }
    }

    fn output_shape(&self, node: &Node) -> Option<Shape> {
        let of = |position| self.shape(node.optional(position)?);
        let op = node.op.as_str();
        if op == "Constant" {
            return Some(self.literal(node).ok()?.shape.into_iter().map(Some).collect());
        }
        // onnxruntime's quantised operators put a scale and a zero point behind each operand.
        let second = if op.starts_with("QLinear") || op == "QGemm" { 3 } else { 1 };
        if op == "QLinearConcat" {
            return concatenated(node, (2..node.inputs.len()).step_by(3).map(of));
        }
        let input = of(0)?;
        match op {
            _ if SAME_SHAPE.split_whitespace().any(|same| same == op) => Some(input.clone()),
            "Add" | "Sub" | "Mul" | "Div" | "Sum" | "Max" | "Min" | "Pow" | "QLinearAdd" | "QLinearMul" => {
                Some(broadcast(input, of(second)?))
            }
            "Conv" | "ConvInteger" | "QLinearConv" => {
                let weights: Vec<usize> = of(second)?.iter().copied().collect::<Option<_>>()?;
                slid(node, input, Some(*weights.first()?), weights.get(2..)?)
            }
            "MaxPool" | "AveragePool" | "LpPool" | "QLinearAveragePool" => {
                let kernel = node.ints("kernel_shape").ok()??.iter().map(|&n| size(n)).collect::<Option<Vec<_>>>()?;
                slid(node, input, *input.get(1)?, &kernel)
            }
            "GlobalAveragePool" | "GlobalMaxPool" | "QLinearGlobalAveragePool" => {
                Some(input.iter().enumerate().map(|(axis, &size)| if axis < 2 { size } else { Some(1) }).collect())
            }
            "Gemm" | "QGemm" => Some(vec![None, *of(second)?.get(usize::from(node.int("transB", 0).ok()? == 0))?]),
            "MatMul" | "MatMulInteger" | "QLinearMatMul" => match (&input[..], &of(second)?[..]) {
                ([left @ .., rows, _], [right @ .., _, columns]) => {
                    Some([broadcast(left, right), vec![*rows, *columns]].concat())
                }
                _ => None,
            },
            "Concat" => concatenated(node, (0..node.inputs.len()).map(of)),
            "Transpose" => Some(order(node, input.len()).ok()?.into_iter().map(|axis| input[axis]).collect()),
            "Reshape" | "Flatten" | "Squeeze" | "Unsqueeze" => {
                let list = node.optional(1).map(|list| self.constant(list)).transpose().ok()?;
                reshaped(node, input, list.map(|list| list.integers())).ok()
            }
            "DepthToSpace" | "SpaceToDepth" => {
                let (&[batch, channels, height, width], block) = (&input[..], size(node.int("blocksize", 0).ok()?)?)
                else {
                    return None;
                };
                let (up, down) = if op == "DepthToSpace" { (block, 1) } else { (1, block) };
                let scaled = |size: Option<usize>, times: usize, over: usize| Some(size?.checked_mul(times)? / over);
                Some(vec![
                    batch,
                    scaled(channels, down * down, up * up),
                    scaled(height, up, down),
                    scaled(width, up, down),
                ])
            }
            "Pad" => {
                let pads = self.pads(node).filter(|pads| pads.len() == 2 * input.len())?;
                let padded = |axis: usize| {
                    size((input[axis]? as i64).checked_add(pads[axis].checked_add(pads[axis + input.len()])?)?)
                };
                Some((0..input.len()).map(padded).collect())
            }
            "Resize" | "Upsample" => self.resized(node, input),
            _ => None,
        }
    }

    /// What a `Pad` adds at the start of every axis, and then at the end.
    pub fn pads(&self, node: &Node) -> Option<Vec<i64>> {
        match node.optional(1) {
            Some(_) if node.optional(3).is_some() => None,
            Some(pads) => Some(self.constant(pads).ok()?.integers()),
            None => node.ints("pads").ok()?.map(Vec::from),
        }
    }

    fn resized(&self, node: &Node, input: &Shape) -> Option<Shape> {
        let list =
            |position| self.constant(node.optional(position)?).ok().filter(|list| list.values.len() == input.len());
        let stretched = node.text("keep_aspect_ratio_policy", "stretch").ok()? == "stretch";
        let cropped = node.text("coordinate_transformation_mode", "").ok()? == "tf_crop_and_resize";
        if !stretched || cropped || node.ints("axes").ok()?.is_some() {
            return None;
        }
        if let Some(sizes) = list(3) {
            return Some(sizes.integers().into_iter().map(size).collect());
        }
        let scales = list(if node.inputs.len() == 2 { 1 } else { 2 })?.values;
        Some(input.iter().zip(scales).map(|(&from, scale)| size((from? as f32 * scale as f32) as i64)).collect())
    }
}

fn broadcast(a: &[Option<usize>], b: &[Option<usize>]) -> Shape {
    let at = |shape: &[Option<usize>], back: usize| shape.iter().rev().nth(back).copied().unwrap_or(Some(1));
    let size = |back| match (at(a, back), at(b, back)) {
        (Some(1), other) | (other, Some(1)) => other,
        (a, b) => a.or(b),
    };
    (0..a.len().max(b.len())).rev().map(size).collect()
}

/// The output of a convolution or a pool.
fn slid(node: &Node, input: &Shape, channels: Option<usize>, kernel: &[usize]) -> Option<Shape> {
    let (windows, ceil) = (Window::read(node, kernel).ok()?, node.int("ceil_mode", 0).ok()? != 0);
    let frame = input.get(2..).filter(|frame| frame.len() == kernel.len())?;
    let frame = frame.iter().zip(windows).map(|(&size, window)| window.outputs(size?, ceil));
    Some([input[0], channels].into_iter().chain(frame).collect())
}

fn concatenated<'a>(node: &Node, parts: impl Iterator<Item = Option<&'a Shape>>) -> Option<Shape> {
    let parts: Vec<&Shape> = parts.collect::<Option<_>>()?;
    let mut shape = (*parts.first()?).clone();
    let axis = axis_in(node.int("axis", 1).ok()?, shape.len()).ok()?;
    shape[axis] = parts.iter().map(|part| *part.get(axis)?).sum();
    Some(shape)
}

/// The order that a `Transpose` puts the axes in.
pub(super) fn order(node: &Node, rank: usize) -> Result<Vec<usize>> {
    node.allow(&["perm"])?;
    let Some(perm) = node.ints("perm")? else { return Ok((0..rank).rev().collect()) };
    ensure!(
        perm.len() == rank && (0..rank as i64).all(|axis| perm.contains(&axis)),
        "{node}: perm = {perm:?} is no order of {rank} axes"
    );
    Ok(perm.iter().map(|&axis| axis as usize).collect())
}

/// The output of a `Reshape`, `Flatten`, `Squeeze` or `Unsqueeze`, whose second input is `list`.
pub(super) fn reshaped(node: &Node, input: &[Option<usize>], list: Option<Vec<i64>>) -> Result<Shape> {
    node.allow(&["axis", "axes", "allowzero"])?;
    let list = list.or(node.ints("axes")?.map(Vec::from));
    ensure!(list.as_ref().is_none_or(|list| list.len() <= MAX_AXES), "{node} is past the limit of {MAX_AXES} axes");
    let axes = |list: &[i64], rank| list.iter().map(|&axis| axis_in(axis, rank)).collect::<Result<Vec<_>>>();
    match (node.op.as_str(), list) {
        ("Flatten", _) => {
            let axis = node.int("axis", 1)?;
            let (rows, columns) = input.split_at(axis_in(axis, input.len() + usize::from(axis >= 0))?);
            Ok(vec![product(rows), product(columns)])
        }
        ("Squeeze", None) => {
            product(input).context("the axes of size 1 are not known")?;
            Ok(input.iter().copied().filter(|&size| size != Some(1)).collect())
        }
        ("Squeeze", Some(list)) => {
            let gone = axes(&list, input.len())?;
            Ok((0..input.len()).filter(|axis| !gone.contains(axis)).map(|axis| input[axis]).collect())
        }
        ("Unsqueeze", Some(list)) => {
            let (rank, mut rest) = (input.len() + list.len(), input.iter().copied());
            let added = axes(&list, rank)?;
            Ok((0..rank).map(|axis| if added.contains(&axis) { Some(1) } else { rest.next().flatten() }).collect())
        }
        (_, list) => {
            let list = list.with_context(|| format!("{node} lacks its second input"))?;
            let stated = |(axis, &n): (usize, &i64)| if n == 0 { *input.get(axis)? } else { size(n) };
            let mut shape: Shape = list.iter().enumerate().map(stated).collect();
            if let Some(free) = list.iter().position(|&n| n == -1) {
                shape[free] = Some(1);
                shape[free] = product(input).zip(product(&shape)).and_then(|(all, rest)| all.checked_div(rest));
            }
            Ok(shape)
        }
    }
}
