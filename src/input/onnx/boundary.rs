//! Says in a `Boundary` what the host does to a model's input, and what the codes at either end stand for.

use super::dtype::Dtype;
use super::function::{Affine, Binary, Curve, Function, Op, PerChannel};
use crate::model::network::{Boundary, HostStep, Layout, Quantisation};
use anyhow::{Result, bail};

/// A tensor at an end of a model or a layer.
#[derive(Clone)]
pub(super) struct End {
    pub tensor: String,
    pub dtype: Dtype,
    pub layout: Layout,
    pub channels: usize,
}

impl End {
    /// The tensor holds the real values of codes, which `affines` gives for each channel.
    pub fn holding(&self, affines: &[Affine]) -> Boundary {
        Boundary {
            scale: list(affines.iter().map(|affine| affine.scale)),
            offset: list(affines.iter().map(|affine| affine.offset)),
            quantisation: Some(quantisation(affines)),
            ..self.of_codes(None)
        }
    }

    /// The tensor holds the codes themselves. Inside the model they stand for `affines`.
    pub fn of_codes(&self, affines: Option<&[Affine]>) -> Boundary {
        let plain = Boundary::of_codes(&self.tensor, self.dtype.element(), self.layout.clone());
        Boundary { quantisation: affines.map(quantisation), ..plain }
    }

    /// The tensor is an input that `coding` turns into codes.
    pub fn coded_by(&self, coding: &Function) -> Result<Boundary> {
        let mut preprocessing = Vec::new();
        for op in &coding.ops {
            preprocessing.extend(host_steps(op)?);
        }
        let undoing = Function { ops: coding.ops.iter().rev().flat_map(undone).collect() };
        Ok(Boundary { preprocessing, ..self.holding(&undoing.affines(self.channels)) })
    }
}

/// One number if all are the same. Adding 0 turns -0 into 0.
fn list(numbers: impl Iterator<Item = f64>) -> Vec<f64> {
    numbers.map(|number| number + 0.0).collect::<PerChannel>().numbers().into()
}

fn quantisation(affines: &[Affine]) -> Quantisation {
    let zero_point = |affine: &Affine| match affine.code_of(0.0) {
        Some(code) => code as f64,
        None if affine.scale == 0.0 => 0.0,
        None => -affine.offset / affine.scale,
    };
    Quantisation {
        scale: list(affines.iter().map(|affine| affine.scale)),
        zero_point: list(affines.iter().map(zero_point)),
    }
}

/// What the host does for one operation. The host rounds each result to the input's type and clamps the code itself.
pub(super) fn host_steps(op: &Op) -> Result<Vec<HostStep>> {
    let numbers = |constant: &PerChannel| constant.numbers().to_vec();
    let negated = |constant: &PerChannel| constant.numbers().iter().map(|number| -number).collect();
    let all_are = |constant: &PerChannel, number: f64| constant.numbers() == [number];
    Ok(match op {
        Op::Hold(_) | Op::Codes(_) => Vec::new(),
        Op::With(Binary::Add | Binary::Sub, by) if all_are(by, 0.0) => Vec::new(),
        Op::With(Binary::Mul | Binary::Div, by) if all_are(by, 1.0) => Vec::new(),
        Op::With(Binary::Max, least) if all_are(least, f64::NEG_INFINITY) => Vec::new(),
        Op::With(Binary::Min, most) if all_are(most, f64::INFINITY) => Vec::new(),
        Op::With(Binary::Add, by) => vec![HostStep::Add(numbers(by))],
        Op::With(Binary::Sub, by) => vec![HostStep::Add(negated(by))],
        Op::With(Binary::Mul, by) => vec![HostStep::Multiply(numbers(by))],
        Op::With(Binary::Div, by) => vec![HostStep::Divide(numbers(by))],
        Op::With(Binary::Max, least) => vec![HostStep::AtLeast(numbers(least))],
        Op::With(Binary::Min, most) => vec![HostStep::AtMost(numbers(most))],
        Op::Reversed(Binary::Sub, from) => vec![HostStep::Multiply(vec![-1.0]), HostStep::Add(numbers(from))],
        Op::Curve(Curve::Round(rounding)) => vec![HostStep::Round(*rounding)],
        Op::Curve(Curve::Bipolar) => {
            vec![HostStep::Count(vec![vec![0.0]]), HostStep::Multiply(vec![2.0]), HostStep::Add(vec![-1.0])]
        }
        Op::Count { lists, list_of } => {
            let finite =
                |list: &f64| lists[*list as usize].iter().map(|level| level.clamp(f64::MIN, f64::MAX)).collect();
            vec![HostStep::Count(list_of.numbers().iter().map(finite).collect())]
        }
        _ => bail!(
            "before its first quantiser the model does more to its input than scale, shift and clip it: \
            give --input-type and --input-scale, and the hardware does the rest"
        ),
    })
}

/// The affine operations that undo one, but for its rounding and clamping. Thresholds count as evenly spaced.
fn undone(op: &Op) -> Vec<Op> {
    match op {
        Op::With(Binary::Add, by) => vec![Op::With(Binary::Sub, by.clone())],
        Op::With(Binary::Sub, by) => vec![Op::With(Binary::Add, by.clone())],
        Op::With(Binary::Mul, by) => vec![Op::With(Binary::Div, by.clone())],
        Op::With(Binary::Div, by) => vec![Op::With(Binary::Mul, by.clone())],
        Op::Reversed(Binary::Sub, _) => vec![op.clone()],
        Op::Count { lists, list_of } => {
            let finite = |list: &f64| lists[*list as usize].iter().copied().filter(|level| level.is_finite()).collect();
            let levels: Vec<Vec<f64>> = list_of.numbers().iter().map(finite).collect();
            let spacing = |levels: &Vec<f64>| match levels[..] {
                [first, .., last] => (last - first) / (levels.len() - 1) as f64,
                _ => 1.0,
            };
            let spacings = levels.iter().map(spacing).collect();
            let firsts = levels.iter().map(|levels| levels.first().copied().unwrap_or(0.0)).collect();
            vec![Op::with(Binary::Sub, 0.5), Op::With(Binary::Mul, spacings), Op::With(Binary::Add, firsts)]
        }
        _ => Vec::new(),
    }
}
