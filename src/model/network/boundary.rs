//! How a model's own tensors map to the frames of codes that enter and leave its hardware.

use super::{Shape, Softmax};
use crate::model::{Range, Tensor};
use anyhow::{Context, Result, ensure};
use ndarray::Array1;
use serde::{Deserialize, Serialize};

/// The type of a model's tensor, by numpy's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Element {
    Float16,
    Float32,
    Float64,
    Int8,
    Uint8,
    Int16,
    Uint16,
    Int32,
    Int64,
}

impl Element {
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float16 | Self::Float32 | Self::Float64)
    }

    /// A result of arithmetic on such a tensor, as the model's runtime holds it.
    pub(super) fn hold(self, value: f64) -> f64 {
        match self {
            Self::Float64 => value,
            Self::Float16 => npyz::half::f16::from_f64(value).into(),
            _ => (value as f32).into(),
        }
    }
}

/// The order of a frame's values in the model. In numpy, `frame.reshape(view).transpose(axes)` has the stream's order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Layout {
    /// The model's shape of one frame, without the axis along which frames are stacked.
    pub shape: Vec<usize>,
    pub view: Vec<usize>,
    pub axes: Vec<usize>,
}

impl Layout {
    /// A frame whose values are in the stream's order already.
    pub fn channels_last(shape: Vec<usize>) -> Self {
        Self { view: shape.clone(), axes: (0..shape.len()).collect(), shape }
    }

    /// A frame whose first axis has the channels.
    pub fn channels_first(shape: Vec<usize>) -> Self {
        let rank = shape.len();
        Self { view: shape.clone(), axes: (0..rank).map(|axis| (axis + 1) % rank).collect(), shape }
    }

    /// For each value of the stream, its place in the model's frame.
    pub fn places(&self) -> Vec<usize> {
        let in_model = Array1::from_iter(0..self.view.iter().product()).into_shape_with_order(&self.view[..]);
        in_model.expect("the view holds every value").permuted_axes(&self.axes[..]).iter().copied().collect()
    }

    /// A frame's values in the model's order, from those in the stream's.
    pub fn to_model_order<T: Copy>(&self, values: &[T]) -> Result<Vec<T>> {
        let in_stream: Vec<usize> = self.axes.iter().map(|&axis| self.view[axis]).collect();
        let mut inverse: Vec<usize> = (0..self.axes.len()).collect();
        inverse.sort_by_key(|&place| self.axes[place]);
        Tensor::transposed(values, &in_stream, &inverse)
    }

    fn validate(&self, values: usize) -> Result<()> {
        let Self { shape, view, axes } = self;
        let fills = Tensor::count(shape)? == values && Tensor::count(view)? == values;
        ensure!(fills, "its shape {shape:?} or its view {view:?} does not hold a frame's {values} values");
        let is_order = axes.len() == view.len() && (0..view.len()).all(|axis| axes.contains(&axis));
        ensure!(is_order, "{axes:?} is not a permutation of the axes of {view:?}");
        Ok(())
    }
}

/// How a real value becomes an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rounding {
    HalfEven,
    HalfAway,
    HalfTowardZero,
    Floor,
    Ceil,
    Away,
    TowardZero,
}

impl Rounding {
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::HalfEven => value.round_ties_even(),
            Self::HalfAway => value.round(),
            Self::HalfTowardZero => (value.abs() - 0.5).ceil().copysign(value),
            Self::Away => value.abs().ceil().copysign(value),
            Self::TowardZero => value.trunc(),
            Self::Floor => value.floor(),
            Self::Ceil => value.ceil(),
        }
    }
}

/// One operation that the host applies to a value. A list has one number, or one for each channel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum HostStep {
    Add(Vec<f64>),
    Multiply(Vec<f64>),
    Divide(Vec<f64>),
    AtLeast(Vec<f64>),
    AtMost(Vec<f64>),
    Round(Rounding),
    /// How many thresholds the value reaches. There is one list of them, or one for each channel.
    Count(Vec<Vec<f64>>),
}

impl HostStep {
    /// The steps that hold a value to a range.
    pub fn clamp(range: Range) -> [Self; 2] {
        [Self::AtLeast(vec![range.lo as f64]), Self::AtMost(vec![range.hi as f64])]
    }

    pub(super) fn apply(&self, channel: usize, value: f64) -> f64 {
        match self {
            Self::Add(by) => value + of_channel(by, channel),
            Self::Multiply(by) => value * of_channel(by, channel),
            Self::Divide(by) => value / of_channel(by, channel),
            Self::AtLeast(least) => value.max(of_channel(least, channel)),
            Self::AtMost(most) => value.min(of_channel(most, channel)),
            Self::Round(rounding) => rounding.apply(value),
            Self::Count(lists) => {
                lists[channel % lists.len()].iter().filter(|&&threshold| value >= threshold).count() as f64
            }
        }
    }

    pub(super) fn validate(&self, channels: usize) -> Result<()> {
        match self {
            Self::Add(list) | Self::Multiply(list) | Self::Divide(list) | Self::AtLeast(list) | Self::AtMost(list) => {
                validate_list(list, channels)
            }
            Self::Round(_) => Ok(()),
            Self::Count(lists) => {
                let count = lists.len();
                ensure!([1, channels].contains(&count), "it has {count} lists of thresholds for {channels} channels");
                ensure!(lists.iter().flatten().all(|value| value.is_finite()), "one of its thresholds is not finite");
                Ok(())
            }
        }
    }
}

/// A code stands for `scale * (code - zero_point)`. Each list has one number, or one for each channel.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Quantisation {
    pub scale: Vec<f64>,
    pub zero_point: Vec<f64>,
}

/// The input or the output of a model. The model's own value is `scale * code + offset`.
///
/// Where the model's own tensor holds integers, these are the codes: the scale is 1, and the offset is 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Boundary {
    /// The tensor's name in the model.
    pub tensor: String,
    pub element: Element,
    pub layout: Layout,
    /// One number, or one for each channel.
    pub scale: Vec<f64>,
    /// One number, or one for each channel.
    pub offset: Vec<f64>,
    /// For an input: what turns a value into its code, as the model's runtime does it. The code is then clamped.
    pub preprocessing: Vec<HostStep>,
    /// What the codes stand for inside the model, where it says so, even if its own tensor holds integers.
    pub quantisation: Option<Quantisation>,
    /// For an output: the softmax that the host applies. The other fields are then those of its logits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub softmax: Option<Softmax>,
}

impl Boundary {
    /// A tensor that holds the codes themselves.
    pub fn of_codes(tensor: &str, element: Element, layout: Layout) -> Self {
        Self {
            tensor: tensor.into(),
            element,
            layout,
            scale: vec![1.0],
            offset: vec![0.0],
            preprocessing: Vec::new(),
            quantisation: None,
            softmax: None,
        }
    }

    /// The code in `codes` for one of the model's input values.
    pub fn code(&self, channel: usize, value: f64, codes: Range) -> i64 {
        let code = self.preprocessing.iter().fold(value, |value, step| self.element.hold(step.apply(channel, value)));
        (code as i64).clamp(codes.lo as i64, codes.hi as i64)
    }

    /// The model's own value for a code.
    pub fn value(&self, channel: usize, code: i64) -> f64 {
        of_channel(&self.scale, channel) * code as f64 + of_channel(&self.offset, channel)
    }

    /// The real number that a code stands for inside the model, even if its own tensor holds integers.
    pub fn real(&self, channel: usize, code: i64) -> f64 {
        match self.quantisation.as_ref().filter(|_| !self.element.is_float()) {
            Some(Quantisation { scale, zero_point }) => {
                of_channel(scale, channel) * (code as f64 - of_channel(zero_point, channel))
            }
            None => self.value(channel, code),
        }
    }

    /// Refuses a boundary that does not suit frames of this shape.
    pub fn validate(&self, frame: Shape) -> Result<()> {
        self.layout.validate(frame.values())?;
        validate_list(&self.scale, frame.channels)?;
        validate_list(&self.offset, frame.channels)?;
        if let Some(Quantisation { scale, zero_point }) = &self.quantisation {
            validate_list(scale, frame.channels)?;
            validate_list(zero_point, frame.channels)?;
        }
        self.softmax.iter().try_for_each(|softmax| softmax.validate(frame.values())).context("its softmax")?;
        self.preprocessing.iter().try_for_each(|step| step.validate(frame.channels))
    }
}

/// The two ends of a conv layer's design file, whose own tensors are codes. Each says what its codes stand for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Boundaries {
    /// What the layer's input quantiser takes, with that quantiser as the preprocessing.
    pub input: Boundary,
    /// The real values of the layer's codes or sums.
    pub output: Boundary,
    /// The model's own input, if the layer is its first: the way from a picture to the layer's codes.
    pub model_input: Option<Boundary>,
}

fn validate_list(numbers: &[f64], channels: usize) -> Result<()> {
    ensure!([1, channels].contains(&numbers.len()), "it has {} scales for {channels} channels", numbers.len());
    ensure!(numbers.iter().all(|number| number.is_finite()), "one of its scales or offsets is not finite");
    Ok(())
}

/// A channel's number, from a list that has one for each channel or one for all.
fn of_channel(numbers: &[f64], channel: usize) -> f64 {
    numbers[channel % numbers.len()]
}
