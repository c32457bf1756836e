//! `kind = "conv"`: a quantised convolution layer and its arithmetic.

use super::network::{Conv, LOADED_BIAS_BITS, Staircase, Step};
use super::{Algorithm, MAX_DSPS, MultiplierSpec, NodeOptions, OperandType, Prefer, Range, StreamWidth, Tensor};
use crate::target::MemoryStyle;
use anyhow::{Context, Result, bail, ensure};

/// The step functions that turn sums into output codes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Thresholds {
    /// `[out, levels]`, in any order within a row. A code counts those that are at most the sum.
    pub levels: Tensor,
    /// The channels whose code counts those that are above the sum instead.
    pub falling: Vec<usize>,
    /// Added to every count: the lowest code.
    pub offset: i64,
}

impl Thresholds {
    /// Rising channels with codes from zero.
    pub fn new(levels: Tensor) -> Self {
        Self { levels, falling: Vec::new(), offset: 0 }
    }

    /// The thresholds of each channel.
    pub(crate) fn count(&self) -> usize {
        self.levels.shape()[1]
    }

    /// One channel's thresholds.
    pub(crate) fn row(&self, channel: usize) -> &[i64] {
        &self.levels.values()[channel * self.count()..][..self.count()]
    }

    /// The codes that can come out.
    pub(crate) fn range(&self) -> Range {
        Range::new(0, self.count() as i128) + Range::point(self.offset.into())
    }

    /// A channel's code as a function of its sum, to which `bias` is added first.
    pub(crate) fn staircase(&self, channel: usize, bias: i64) -> Result<Staircase> {
        let falls = self.falling.contains(&channel);
        let code = |reached: usize| self.offset + if falls { self.count() - reached } else { reached } as i64;
        let mut levels: Vec<i64> = self.row(channel).iter().map(|level| level.saturating_sub(bias)).collect();
        levels.sort_unstable();
        let step = |ties: &[i64]| Step { from: ties[0], code: code(levels.partition_point(|level| *level <= ties[0])) };
        Staircase::new(code(0), levels.chunk_by(PartialEq::eq).map(step))
    }

    #[cfg(test)]
    pub(crate) fn code(&self, channel: usize, sum: i64) -> i64 {
        let falls = self.falling.contains(&channel);
        self.offset + self.row(channel).iter().filter(|&&t| (t <= sum) != falls).count() as i64
    }
}

/// A quantised convolution layer. Geometry means what it means in ONNX.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConvSpec {
    /// The activations' type.
    pub a: OperandType,
    /// The weights' type.
    pub w: OperandType,
    /// `[out, in / groups, kernel height, kernel width]`.
    pub weights: Tensor,
    /// One for each output channel.
    pub bias: Option<Vec<i64>>,
    /// A frame's height and width.
    pub input: [usize; 2],
    /// Down and across.
    pub stride: [usize; 2],
    /// Top, left, bottom, right.
    pub padding: [usize; 4],
    /// The activation in the padding: the input's zero point.
    pub pad_value: i64,
    /// Down and across.
    pub dilation: [usize; 2],
    /// The groups that the channels fall into.
    pub groups: usize,
    /// Without them, the outputs are the sums.
    pub thresholds: Option<Thresholds>,
    /// Whether tensor files have the channels on their last axis, as `MatMul` does.
    pub channels_last: bool,
    /// The most DSPs to use.
    pub dsps: usize,
    /// The multiplier to build the layer from, if it is not to be chosen.
    pub packing: Option<MultiplierSpec>,
    /// What to save first.
    pub prefer: Prefer,
    /// What the planner may choose among. Naming none means [`Algorithm::Auto`].
    pub algorithm: Option<Algorithm>,
    /// What the weights are stored in, if that is not to be chosen.
    pub weight_memory: Option<MemoryStyle>,
    /// What the line buffers and the results are stored in, if that is not to be chosen.
    pub buffer_memory: Option<MemoryStyle>,
    /// What is fixed of the input stream.
    pub input_stream: StreamWidth,
    /// What is fixed of the output stream.
    pub output_stream: StreamWidth,
    /// Whether new weights, biases and thresholds can be loaded between frames.
    pub reloadable: bool,
}

impl ConvSpec {
    /// The most rows or columns in a frame, a stride, a dilation or a padding.
    pub(crate) const MAX_EXTENT: usize = Conv::MAX_EXTENT;
    /// The most weights in a layer: several times what the largest FPGA's memory holds.
    pub(crate) const MAX_WEIGHTS: usize = Conv::MAX_WEIGHTS;
    /// The most thresholds for a channel, which gives 8-bit codes.
    pub(crate) const MAX_LEVELS: usize = 255;
    /// The widest bias.
    pub(crate) const MAX_BIAS_BITS: u32 = 48;

    /// An exact layer of stride 1 without padding, bias or thresholds.
    pub fn new(a: OperandType, w: OperandType, weights: Tensor, input: [usize; 2], dsps: usize) -> Self {
        Self {
            a,
            w,
            weights,
            bias: None,
            input,
            stride: [1, 1],
            padding: [0; 4],
            pad_value: 0,
            dilation: [1, 1],
            groups: 1,
            thresholds: None,
            channels_last: false,
            dsps,
            packing: None,
            prefer: Prefer::Fabric,
            algorithm: None,
            weight_memory: None,
            buffer_memory: None,
            input_stream: StreamWidth::default(),
            output_stream: StreamWidth::default(),
            reloadable: false,
        }
    }

    /// Its convolution, without the bias and the thresholds.
    pub(crate) fn conv(&self) -> Conv {
        let Self { w, reloadable, stride, padding, pad_value, dilation, groups, .. } = *self;
        Conv { reloadable, stride, padding, pad_value, dilation, groups, ..Conv::new(w, self.weights.clone()) }
    }

    pub(crate) fn options(&self) -> NodeOptions {
        NodeOptions {
            packing: self.packing.clone(),
            prefer: Some(self.prefer).filter(|&prefer| prefer != Prefer::default()),
            algorithm: self.algorithm,
            weight_memory: self.weight_memory,
            buffer_memory: self.buffer_memory,
        }
    }

    pub(crate) fn set_options(&mut self, options: NodeOptions) {
        self.packing = options.packing;
        self.prefer = options.prefer.unwrap_or_default();
        self.algorithm = options.algorithm;
        self.weight_memory = options.weight_memory;
        self.buffer_memory = options.buffer_memory;
    }

    pub(crate) fn outputs(&self) -> usize {
        self.weights.shape()[0]
    }

    pub(crate) fn inputs_per_group(&self) -> usize {
        self.weights.shape()[1]
    }

    pub(crate) fn inputs(&self) -> usize {
        self.inputs_per_group().saturating_mul(self.groups)
    }

    pub(crate) fn kernel(&self) -> [usize; 2] {
        [self.weights.shape()[2], self.weights.shape()[3]]
    }

    /// The rows and columns that the dilated kernel covers.
    pub(crate) fn reach(&self) -> [usize; 2] {
        [0, 1].map(|axis| (self.kernel()[axis] - 1) * self.dilation[axis] + 1)
    }

    fn padded(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.input[axis] + self.padding[axis] + self.padding[axis + 2])
    }

    /// An output frame's height and width.
    pub(crate) fn output(&self) -> [usize; 2] {
        [0, 1].map(|axis| (self.padded()[axis] - self.reach()[axis]) / self.stride[axis] + 1)
    }

    /// One output channel's weights: `[in / groups, kernel height, kernel width]`.
    pub(crate) fn filter(&self, channel: usize) -> &[i64] {
        let size = self.weights.values().len() / self.outputs();
        &self.weights.values()[channel * size..][..size]
    }

    #[cfg(test)]
    pub(crate) fn bias_of(&self, channel: usize) -> i64 {
        self.bias.as_ref().map_or(0, |bias| bias[channel])
    }

    /// The sums that one channel can reach with these weights, bias included.
    #[cfg(test)]
    pub(crate) fn sum_range(&self, channel: usize) -> Range {
        let products = self.filter(channel).iter().map(|&w| self.a.range() * Range::point(w.into()));
        products.fold(Range::point(self.bias_of(channel).into()), |sum, product| sum + product)
    }

    /// The output frame `[H', W', out]` for an input frame `[H, W, in]`.
    #[cfg(test)]
    pub(crate) fn compute(&self, frame: &[i64]) -> Vec<i64> {
        let [height, width] = self.output();
        let group_outputs = self.outputs() / self.groups;
        let mut window = vec![0; self.inputs() * self.kernel()[0] * self.kernel()[1]];
        let mut result = Vec::with_capacity(height * width * self.outputs());
        for pixel in 0..height * width {
            self.fill_window(&mut window, frame, [pixel / width, pixel % width]);
            result.extend((0..self.outputs()).map(|channel| {
                let filter = self.filter(channel);
                let seen = &window[channel / group_outputs * filter.len()..];
                self.finish(channel, filter.iter().zip(seen).map(|(w, a)| w * a).sum())
            }));
        }
        result
    }

    /// Fills `window`, `[in, kernel height, kernel width]`, with what the kernel sees for one output pixel.
    #[cfg(test)]
    fn fill_window(&self, window: &mut [i64], frame: &[i64], [y, x]: [usize; 2]) {
        let [rows, columns] = self.kernel();
        let inputs = self.inputs();
        for tap in 0..rows * columns {
            let pixel = self.source(0, y, tap / columns).zip(self.source(1, x, tap % columns));
            for channel in 0..inputs {
                let value = |(row, column)| frame[(row * self.input[1] + column) * inputs + channel];
                window[channel * rows * columns + tap] = pixel.map_or(self.pad_value, value);
            }
        }
    }

    /// The input row (axis 0) or column (axis 1) under a tap, unless it lies in the padding.
    #[cfg(test)]
    pub(crate) fn source(&self, axis: usize, position: usize, tap: usize) -> Option<usize> {
        let padded = position * self.stride[axis] + tap * self.dilation[axis];
        padded.checked_sub(self.padding[axis]).filter(|&at| at < self.input[axis])
    }

    /// A channel's output for the sum of its products.
    #[cfg(test)]
    pub(crate) fn finish(&self, channel: usize, products: i64) -> i64 {
        let sum = products + self.bias_of(channel);
        self.thresholds.as_ref().map_or(sum, |t| t.code(channel, sum))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.conv().validate(self.a, self.input)?;
        ensure!((1..=MAX_DSPS).contains(&self.dsps), "dsps = {}: a budget is 1 to {MAX_DSPS}", self.dsps);
        let Self { a, pad_value, .. } = *self;
        ensure!(
            a.range().contains(pad_value.into()),
            "pad_value = {pad_value} is outside {a}, which holds {}",
            a.range()
        );
        self.validate_ending()?;
        self.options().validate()
    }

    /// Checks the bias and the thresholds.
    fn validate_ending(&self) -> Result<()> {
        let outputs = self.outputs();
        if let Some(bias) = &self.bias {
            ensure!(bias.len() == outputs, "bias: the shape is [{}], not [{outputs}], one for each output", bias.len());
            let is_loaded = self.reloadable && self.thresholds.is_none();
            let widest = OperandType::new(if is_loaded { LOADED_BIAS_BITS } else { Self::MAX_BIAS_BITS }, true)?;
            Tensor::new(vec![outputs], bias.clone())?.check_type(widest).context("bias")?;
        }
        if let Some(Thresholds { levels, falling, offset }) = &self.thresholds {
            let shape = levels.shape();
            let most = Self::MAX_LEVELS;
            ensure!(
                matches!(*shape, [out, count] if out == outputs && (1..=most).contains(&count)),
                "thresholds: the shape is {shape:?}, not [{outputs}, levels] with 1 to {most} levels"
            );
            if let Some(channel) = falling.iter().find(|&&channel| channel >= outputs) {
                bail!("falling: there is no channel {channel} among {outputs} outputs");
            }
            ensure!((-256..=256).contains(offset), "output_offset = {offset}: the lowest code is -256 to 256");
        }
        Ok(())
    }
}
