//! The arithmetic of ONNX's operators on single values.

use crate::model::network::Rounding;
use std::f64::consts::{FRAC_2_PI, SQRT_2};

/// An operation on two values. A NaN stays one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
    Pow,
    /// The first value, times the second where the first is negative.
    Leak,
}

impl Binary {
    /// That of an operator with two inputs.
    pub fn named(op: &str) -> Option<Self> {
        Some(match op {
            "Add" | "Sum" => Self::Add,
            "Sub" => Self::Sub,
            "Mul" => Self::Mul,
            "Div" => Self::Div,
            "Min" => Self::Min,
            "Max" => Self::Max,
            "Pow" => Self::Pow,
            "PRelu" => Self::Leak,
            _ => return None,
        })
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::Min | Self::Max)
    }

    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Min | Self::Max if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Pow => a.powf(b),
            Self::Leak if a < 0.0 => a * b,
            Self::Leak => a,
        }
    }
}

/// A function of one value that is the same in every channel. It rises, or falls up to its one turn and then rises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    Abs,
    /// -1 below zero, else 1.
    Bipolar,
    /// `alpha * (exp(x / width) - 1)` below zero, else x.
    Elu {
        alpha: f64,
        width: f64,
    },
    Erf,
    Exp,
    Gelu,
    /// Gelu, approximated with tanh.
    GeluTanh,
    HardSwish,
    Log,
    Mish,
    Round(Rounding),
    Sigmoid,
    Sign,
    /// The nearest multiple of a half, if that is within this distance, and else the value itself.
    Snap {
        within: f64,
    },
    Softplus,
    Softsign,
    Sqrt,
    /// `x * sigmoid(alpha * x)`, with a positive `alpha`.
    Swish {
        alpha: f64,
    },
    Tanh,
    /// The integer that a value is but for a float's rounding, or else NaN.
    Whole,
}

impl Curve {
    /// That of an operator without attributes.
    pub fn named(op: &str) -> Option<Self> {
        Some(match op {
            "Abs" => Self::Abs,
            "Ceil" => Self::Round(Rounding::Ceil),
            "Erf" => Self::Erf,
            "Exp" => Self::Exp,
            "Floor" => Self::Round(Rounding::Floor),
            "HardSwish" => Self::HardSwish,
            "Log" => Self::Log,
            "Mish" => Self::Mish,
            "Round" => Self::Round(Rounding::HalfEven),
            "Sigmoid" => Self::Sigmoid,
            "Sign" => Self::Sign,
            "Softplus" => Self::Softplus,
            "Softsign" => Self::Softsign,
            "Sqrt" => Self::Sqrt,
            "Tanh" => Self::Tanh,
            _ => return None,
        })
    }

    pub fn apply(self, x: f64) -> f64 {
        match self {
            _ if x.is_nan() => x,
            Self::Round(rounding) => rounding.apply(x),
            Self::Abs => x.abs(),
            Self::Bipolar if x < 0.0 => -1.0,
            Self::Bipolar => 1.0,
            Self::Elu { alpha, width } if x < 0.0 => alpha * (x / width).exp_m1(),
            Self::Elu { .. } => x,
            Self::Erf => libm::erf(x),
            Self::Exp => x.exp(),
            Self::Gelu => x * libm::erfc(-x / SQRT_2) / 2.0,
            Self::GeluTanh => x * (1.0 + (FRAC_2_PI.sqrt() * (x + 0.044715 * x.powi(3))).tanh()) / 2.0,
            Self::HardSwish => x * (x / 6.0 + 0.5).clamp(0.0, 1.0),
            Self::Log => x.ln(),
            Self::Mish => x * Self::Softplus.apply(x).tanh(),
            Self::Sigmoid => 1.0 / (1.0 + (-x).exp()),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Snap { within } => Some((2.0 * x).round() / 2.0).filter(|tie| (tie - x).abs() <= within).unwrap_or(x),
            Self::Softplus => x.max(0.0) + (-x.abs()).exp().ln_1p(),
            Self::Softsign => x / (1.0 + x.abs()),
            Self::Sqrt => x.sqrt(),
            Self::Swish { alpha } => x * Self::Sigmoid.apply(alpha * x),
            Self::Tanh => x.tanh(),
            Self::Whole if (x - x.round()).abs() <= 1e-6 * x.abs().max(100.0) => x.round(),
            Self::Whole => f64::NAN,
        }
    }

    /// The value at which it is least, unless it only rises.
    pub fn turn(self) -> Option<f64> {
        match self {
            Self::Abs => Some(0.0),
            Self::Elu { alpha, width } if alpha * width < 0.0 => Some(0.0),
            Self::Gelu => Some(-0.751_791_524_693_564),
            Self::GeluTanh => Some(-0.752_461_422_071_016),
            Self::HardSwish => Some(-1.5),
            Self::Mish => Some(-1.192_431_214_515_495),
            Self::Swish { alpha } => Some(-1.278_464_542_761_074 / alpha),
            _ => None,
        }
    }

    pub fn gives_integers(self) -> bool {
        matches!(self, Self::Bipolar | Self::Round(_) | Self::Sign | Self::Whole)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_curve_is_least_at_its_turn() {
        let swish = Curve::Swish { alpha: 1.702 };
        for curve in [Curve::Abs, Curve::Gelu, Curve::GeluTanh, Curve::HardSwish, Curve::Mish, swish] {
            let turn = curve.turn().unwrap();
            assert!([-1e-6, 1e-6].iter().all(|aside| curve.apply(turn + aside) > curve.apply(turn)), "{curve:?}");
        }
    }
}
