//! The operators that a layer is built from, and where each has its inputs.

use crate::input::onnx::file::{Graph, Node};
use crate::input::onnx::quantiser::Positions;
use crate::input::onnx::window::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Conv,
    ConvTranspose,
    Gemm,
    MatMul,
}

/// The parameters of activations and weights that come as integers, not from quantisers.
#[derive(Clone, Copy)]
pub struct Integers {
    pub activations: Positions,
    pub weights: Positions,
}

/// Positions among a node's inputs. The activations come first.
#[derive(Clone, Copy)]
pub struct Operator {
    pub family: Family,
    pub weights: usize,
    pub bias: Option<usize>,
    pub integers: Option<Integers>,
    /// The parameters of the codes that the operator itself gives.
    pub output: Option<Positions>,
}

impl Operator {
    pub fn of(node: &Node) -> Option<Self> {
        let zero_at = |zero: usize| Positions { scale: None, zero };
        let given = |position: usize| node.optional(position).map(|_| position);
        let real = |family| Self { family, weights: 1, bias: None, integers: None, output: None };
        let unscaled = Some(Integers { activations: zero_at(2), weights: zero_at(3) });
        let scaled = |family| Self {
            family,
            weights: 3,
            bias: None,
            integers: Some(Integers { activations: Positions::at(1), weights: Positions::at(4) }),
            output: Some(Positions::at(6)),
        };
        Some(match node.op.as_str() {
            "Conv" => Self { bias: given(2), ..real(Family::Conv) },
            "ConvTranspose" => Self { bias: given(2), ..real(Family::ConvTranspose) },
            "Gemm" => Self { bias: given(2), ..real(Family::Gemm) },
            "MatMul" => real(Family::MatMul),
            "ConvInteger" => Self { integers: unscaled, ..real(Family::Conv) },
            "MatMulInteger" => Self { integers: unscaled, ..real(Family::MatMul) },
            "QLinearConv" => Self { bias: given(8), ..scaled(Family::Conv) },
            "QLinearMatMul" => scaled(Family::MatMul),
            "QGemm" => Self { bias: given(6), output: given(7).map(Positions::at), ..scaled(Family::Gemm) },
            _ => return None,
        })
    }

    /// Whether its sums have no scale, so that it gives them as integers.
    pub fn gives_sums(self) -> bool {
        self.integers.is_some_and(|integers| integers.activations.scale.is_none())
    }

    pub fn attributes(self) -> &'static [&'static str] {
        match self.family {
            Family::Conv => Window::ATTRIBUTES,
            Family::ConvTranspose => {
                &["auto_pad", "dilations", "group", "kernel_shape", "output_padding", "output_shape", "pads", "strides"]
            }
            Family::Gemm => &["alpha", "beta", "transA", "transB"],
            Family::MatMul => &[],
        }
    }
}

/// The weights of a layer by their shape alone, if the node is a layer and that shape is known.
pub fn stated_weights(graph: &Graph, node: &Node) -> Option<usize> {
    let shape = graph.shape(node.optional(Operator::of(node)?.weights)?)?;
    shape.iter().try_fold(1, |count: usize, &size| Some(count.saturating_mul(size?)))
}
