//! A constant's values, and NumPy's rules for broadcasting them.

use crate::model::{ConvSpec, Range};
use anyhow::{Context, Result, bail, ensure};

/// The most axes in a tensor.
pub(super) const MAX_AXES: usize = 16;

/// An element type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dtype {
    Signed(u32),
    Unsigned(u32),
    Float(u32),
    Bfloat,
}

impl Dtype {
    pub const SINGLE: Self = Self::Float(32);

    /// The type with this number in `TensorProto.DataType`.
    pub fn numbered(number: i64) -> Result<Self> {
        Ok(match number {
            1 => Self::SINGLE,
            2 => Self::Unsigned(8),
            3 => Self::Signed(8),
            4 => Self::Unsigned(16),
            5 => Self::Signed(16),
            6 => Self::Signed(32),
            7 => Self::Signed(64),
            10 => Self::Float(16),
            11 => Self::Float(64),
            12 => Self::Unsigned(32),
            13 => Self::Unsigned(64),
            16 => Self::Bfloat,
            21 => Self::Unsigned(4),
            22 => Self::Signed(4),
            25 => Self::Unsigned(2),
            26 => Self::Signed(2),
            17..=20 | 23 | 24 | 27 | 28 => bail!("data type {number} is a minifloat, and codes must be integers"),
            _ => bail!("data type {number} is neither an integer nor a float"),
        })
    }

    pub fn bits(self) -> u32 {
        match self {
            Self::Signed(bits) | Self::Unsigned(bits) | Self::Float(bits) => bits,
            Self::Bfloat => 16,
        }
    }

    /// The values of an integer type.
    pub fn range(self) -> Option<Range> {
        match self {
            Self::Signed(bits) => Some(Range::signed(bits)),
            Self::Unsigned(bits) => Some(Range::unsigned(bits)),
            _ => None,
        }
    }

    /// A result as this type holds it.
    pub fn round(self, value: f64) -> f64 {
        match self {
            Self::Float(16) => npyz::half::f16::from_f64(value).into(),
            Self::Bfloat => npyz::half::bf16::from_f64(value).into(),
            Self::SINGLE => (value as f32).into(),
            Self::Float(_) => value,
            _ => value.trunc(),
        }
    }
}

/// A constant tensor. An `f64` holds every code, bias and scale exactly.
#[derive(Clone, Debug)]
pub(super) struct Array {
    pub shape: Vec<usize>,
    pub values: Vec<f64>,
    pub dtype: Dtype,
}

/// An axis that may count from the end.
pub(super) fn axis_in(axis: i64, rank: usize) -> Result<usize> {
    let from_start = usize::try_from(if axis < 0 { axis + rank as i64 } else { axis }).ok();
    from_start.filter(|&axis| axis < rank).with_context(|| format!("axis = {axis}, and there are {rank} axes"))
}

impl Array {
    pub fn scalar(value: f64, dtype: Dtype) -> Self {
        Self { shape: Vec::new(), values: vec![value], dtype }
    }

    /// The values in this shape, refused past the limit.
    pub fn count(shape: &[usize]) -> Result<usize> {
        let most = ConvSpec::MAX_WEIGHTS;
        ensure!(shape.len() <= MAX_AXES, "a shape of {} axes is past the limit of {MAX_AXES}", shape.len());
        let count = shape.iter().fold(1usize, |count, &size| count.saturating_mul(size.max(1)));
        ensure!(count <= most, "shape {shape:?} is past the limit of {most} values in a constant");
        Ok(shape.iter().product())
    }

    /// The one value that all elements have.
    pub fn uniform(&self) -> Option<f64> {
        self.values.first().copied().filter(|&first| self.values.iter().all(|&value| value == first))
    }

    pub fn integers(&self) -> Vec<i64> {
        self.values.iter().map(|&value| value as i64).collect()
    }

    pub fn reshaped(self, shape: Vec<usize>) -> Result<Self> {
        ensure!(Self::count(&shape)? == self.values.len(), "shape {:?} cannot become {shape:?}", self.shape);
        Ok(Self { shape, ..self })
    }

    /// For each axis of `shape`, how far a step along it moves in `values`.
    fn strides(&self, shape: &[usize]) -> Result<Vec<usize>> {
        let own = self.shape.iter().rev().chain(std::iter::repeat(&1));
        let fits = own.clone().zip(shape.iter().rev()).all(|(&own, &size)| own == 1 || own == size);
        let extra = self.shape.iter().rev().skip(shape.len()).any(|&own| own != 1);
        ensure!(fits && !extra, "shape {:?} does not broadcast to {shape:?}", self.shape);
        let stride =
            |step: &mut usize, &own: &usize| Some(std::mem::replace(step, *step * own) * usize::from(own != 1));
        let mut strides: Vec<usize> = own.take(shape.len()).scan(1, stride).collect();
        strides.reverse();
        Ok(strides)
    }

    /// The values met on a walk through `shape` in C order with these strides.
    fn walk(&self, shape: Vec<usize>, strides: Vec<usize>) -> impl Iterator<Item = f64> {
        let (mut index, mut at) = (vec![0; shape.len()], 0);
        (0..shape.iter().product()).map(move |_: usize| {
            let value = self.values[at];
            for axis in (0..shape.len()).rev() {
                (index[axis], at) = (index[axis] + 1, at + strides[axis]);
                if index[axis] < shape[axis] {
                    break;
                }
                (index[axis], at) = (0, at - strides[axis] * shape[axis]);
            }
            value
        })
    }

    /// The values, broadcast to `shape`.
    pub fn spread(&self, shape: &[usize]) -> Result<impl Iterator<Item = f64> + use<'_>> {
        Self::count(shape)?;
        Ok(self.walk(shape.into(), self.strides(shape)?))
    }

    pub fn broadcast(&self, shape: &[usize]) -> Result<Self> {
        Ok(Self { shape: shape.into(), values: self.spread(shape)?.collect(), dtype: self.dtype })
    }

    /// With its axes in this order, which is a permutation. Axes that it lacks stand in front, with size 1.
    pub fn transposed(&self, order: &[usize]) -> Result<Self> {
        let mut full = vec![1; order.len().saturating_sub(self.shape.len())];
        full.extend(&self.shape[self.shape.len().saturating_sub(order.len())..]);
        let pick = |list: &[usize]| order.iter().map(|&axis| list[axis]).collect::<Vec<_>>();
        let values = self.walk(pick(&full), pick(&self.strides(&full)?)).collect();
        Ok(Self { shape: pick(&full), values, dtype: self.dtype })
    }

    /// One value for each of the `count` channels of a tensor, unless they vary along another axis.
    /// `behind` axes follow that tensor's channel axis.
    pub fn per_channel(&self, behind: usize, count: usize) -> Option<Vec<f64>> {
        let own = self.shape.iter().rev().nth(behind).copied().unwrap_or(1);
        let run: usize = self.shape.iter().rev().take(behind).product();
        if self.values.is_empty() || (own != 1 && own != count) {
            return None;
        }
        let of = |channel: usize| self.values[channel % own * run];
        let mut runs = self.values.chunks(run).enumerate();
        let even = runs.all(|(at, run)| run.iter().all(|value| value.total_cmp(&of(at)).is_eq() || *value == of(at)));
        even.then(|| (0..count).map(of).collect())
    }
}
