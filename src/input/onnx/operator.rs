//! The operators that a layer is built from, and where each has its inputs.

use super::node::Node;
use super::window::Window;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Conv,
    Gemm,
    MatMul,
}

/// The positions of an integer operand's scale, if it has one, and of its zero point.
pub(super) type Parameters = (Option<usize>, usize);

#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub family: Family,
    /// The position of the weights. The activations come first.
    pub weights: usize,
    pub bias: Option<usize>,
    /// For activations and weights that come as integers, not from quantisers.
    pub integers: Option<[Parameters; 2]>,
    /// The position of the output's scale, which its zero point follows.
    pub output: Option<usize>,
}

impl Operator {
    pub fn of(node: &Node) -> Option<Self> {
        use Family::{Conv, Gemm, MatMul};
        let (plain, scaled) = (Some([(None, 2), (None, 3)]), Some([(Some(1), 2), (Some(4), 5)]));
        let (family, weights, bias, integers, output) = match node.op.as_str() {
            "Conv" => (Conv, 1, Some(2), None, None),
            "Gemm" => (Gemm, 1, Some(2), None, None),
            "MatMul" => (MatMul, 1, None, None, None),
            "ConvInteger" => (Conv, 1, None, plain, None),
            "MatMulInteger" => (MatMul, 1, None, plain, None),
            "QLinearConv" => (Conv, 3, Some(8), scaled, Some(6)),
            "QLinearMatMul" => (MatMul, 3, None, scaled, Some(6)),
            "QGemm" => (Gemm, 3, Some(6), scaled, node.optional(7).map(|_| 7)),
            _ => return None,
        };
        Some(Self { family, weights, bias: bias.filter(|&at| node.optional(at).is_some()), integers, output })
    }

    pub fn attributes(self) -> &'static [&'static str] {
        match self.family {
            Family::Conv => Window::ATTRIBUTES,
            Family::Gemm => &["alpha", "beta", "transA", "transB"],
            Family::MatMul => &[],
        }
    }
}

impl Node {
    /// Whether it multiplies and accumulates, so that a user looks for it among the layers.
    pub fn is_layer(&self) -> bool {
        ["Conv", "Gemm", "MatMul", "Einsum", "LSTM", "GRU", "RNN"].iter().any(|word| self.op.contains(word))
    }
}
