//! Arithmetic, comparisons and reductions of constants.

use crate::input::lowering::axes::joint_shape;
use crate::input::onnx::array::{Array, Budget};
use crate::input::onnx::dtype::Dtype;
use crate::input::onnx::file::Node;
use crate::input::onnx::function::{Binary, Curve};
use anyhow::{Result, ensure};
use ndarray::{Axis, Zip};

/// A function of two values, and its type where that is not the first operand's.
pub struct Pairwise {
    function: Box<dyn Fn(f64, f64) -> f64>,
    dtype: Option<Dtype>,
}

impl Pairwise {
    /// That of a node, if it has one.
    pub fn of(node: &Node) -> Option<Self> {
        let arithmetic = |function: Box<dyn Fn(f64, f64) -> f64>| Some(Self { function, dtype: None });
        let test: fn(f64, f64) -> bool = match node.op.as_str() {
            "Equal" => |a, b| a == b,
            "Less" => |a, b| a < b,
            "LessOrEqual" => |a, b| a <= b,
            "Greater" => |a, b| a > b,
            "GreaterOrEqual" => |a, b| a >= b,
            "And" => |a, b| a != 0.0 && b != 0.0,
            "Or" => |a, b| a != 0.0 || b != 0.0,
            "Mod" if node.int("fmod", 0).ok()? != 0 => return arithmetic(Box::new(|a, b| a % b)),
            "Mod" => return arithmetic(Box::new(|a, b| a - b * (a / b).floor())),
            op => return Binary::named(op).and_then(|binary| arithmetic(Box::new(move |a, b| binary.apply(a, b)))),
        };
        // What depends on an open size stays open.
        let function = move |a: f64, b: f64| if a.is_nan() || b.is_nan() { f64::NAN } else { test(a, b).into() };
        Some(Self { function: Box::new(function), dtype: Some(Dtype::Bool) })
    }

    pub fn apply(&self, a: Array, b: &Array, budget: &Budget) -> Result<Array> {
        budget.allot(&joint_shape(a.shape(), b.shape()))?;
        let dtype = self.dtype.unwrap_or(a.dtype);
        Array { dtype, ..a }.combined(b, |a, b| dtype.hold((self.function)(a, b)))
    }
}

/// The function of an operator with one input and no attributes.
pub fn unary(op: &str) -> Option<Box<dyn Fn(f64) -> f64>> {
    Some(match op {
        "Identity" => Box::new(|value| value),
        "Neg" => Box::new(|value| -value),
        "Not" => Box::new(|value| 1.0 - value),
        "Reciprocal" => Box::new(f64::recip),
        "Relu" => Box::new(|value| Binary::Max.apply(value, 0.0)),
        op => {
            let curve = Curve::named(op)?;
            Box::new(move |value| curve.apply(value))
        }
    })
}

pub fn cast(array: Array, dtype: Dtype) -> Result<Array> {
    if let Some(range) = dtype.range().filter(|_| dtype != array.dtype) {
        // The greatest 64-bit integer is rounded up in an `f64`.
        let fits = |value: &f64| value.is_nan() || (range.lo as f64..=range.hi as f64).contains(&value.trunc());
        ensure!(array.values.iter().all(fits), "it casts a value that its type cannot hold");
    }
    Ok(array.mapped(dtype, |value| value))
}

/// `Where`.
pub fn choose(condition: &Array, then: &Array, otherwise: &Array, budget: &Budget) -> Result<Array> {
    let shape = joint_shape(condition.shape(), &joint_shape(then.shape(), otherwise.shape()));
    budget.allot(&shape)?;
    let choices = Zip::from(condition.spread(&shape)?).and(then.spread(&shape)?).and(otherwise.spread(&shape)?);
    let values = choices.map_collect(|&holds, &then, &otherwise| match holds {
        0.0 => otherwise,
        _ if holds.is_nan() => holds,
        _ => then,
    });
    Ok(Array { values, dtype: then.dtype })
}

/// `Range`.
pub fn count_up(start: f64, limit: f64, delta: f64, dtype: Dtype, budget: &Budget) -> Result<Array> {
    let steps = ((limit - start) / delta).ceil();
    ensure!(steps.is_finite(), "it has no end");
    let count = budget.allot(&[steps as usize])?;
    Ok(Array::list((0..count).map(|step| dtype.hold(start + step as f64 * delta)).collect(), dtype))
}

/// `ReduceMax` and the like, which keeps `axes` with size 1.
pub fn reduce(op: &str, array: Array, axes: &[usize]) -> Array {
    let (operation, neutral) = match op {
        "ReduceMax" => (Binary::Max, f64::NEG_INFINITY),
        "ReduceMin" => (Binary::Min, f64::INFINITY),
        "ReduceProd" => (Binary::Mul, 1.0),
        _ => (Binary::Add, 0.0),
    };
    let count = array.values.len();
    let values = axes.iter().map(|&axis| Axis(axis)).fold(array.values, |values, axis| {
        values.fold_axis(axis, neutral, |&so_far, &value| operation.apply(so_far, value)).insert_axis(axis)
    });
    let divisor = if op == "ReduceMean" { count as f64 / values.len() as f64 } else { 1.0 };
    Array { values, ..array }.mapped(array.dtype, |value| value / divisor)
}
