//! The convolution that the DSPs compute. It is the layer's own, unless that is computed by fast convolution.
//!
//! Fast convolution puts a transform before and after an ordinary convolution, whose pixels are the layer's patches and
//! whose groups are the points. Along a transformed axis that convolution has one tap.
//!
//! ```text
//! F(2x2, 3x3) of 18 x 48 pixels, 64 to 48 channels:
//!
//! 18 x 48 x 64  --forward-->  9 x 24 x (16 x 64)  --1 x 1, 16 groups-->  9 x 24 x (16 x 48)  --inverse-->  18 x 48 x 48
//! ```

use super::geometry::{ACROSS, DOWN, Geometry, Shape};
use super::inner_product::Reference;
use super::node::ConvNode;
use super::transform::{TAPS, Transform};
use crate::model::{OperandType, Range};
use crate::target::DspFamily;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// How the products of a layer are formed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Method {
    Direct,
    /// Fast convolution. Where it is `centred`, the sums of pixels are moved to lie evenly around 0, which saves a bit.
    Fast {
        down: Transform,
        across: Transform,
        centred: bool,
    },
    /// Winograd's inner product: two DSPs do the work of three.
    InnerProduct,
}

impl Method {
    /// The methods that a planner tries, plainest first.
    pub const ALL: [Self; 9] = [
        Self::Direct,
        Self::InnerProduct,
        Self::Fast { down: Transform::ThreeInSix, across: Transform::None, centred: false },
        Self::Fast { down: Transform::TwoInFour, across: Transform::None, centred: false },
        Self::Fast { down: Transform::TwoInFour, across: Transform::None, centred: true },
        Self::Fast { down: Transform::None, across: Transform::TwoInFour, centred: false },
        Self::Fast { down: Transform::None, across: Transform::TwoInFour, centred: true },
        Self::Fast { down: Transform::TwoInFour, across: Transform::TwoInFour, centred: false },
        Self::Fast { down: Transform::TwoInFour, across: Transform::TwoInFour, centred: true },
    ];

    /// The transform along each axis.
    pub fn transforms(self) -> [Transform; 2] {
        match self {
            Self::Fast { down, across, .. } => [down, across],
            Self::Direct | Self::InnerProduct => [Transform::None; 2],
        }
    }

    pub fn is_fast(self) -> bool {
        matches!(self, Self::Fast { .. })
    }

    /// The places that the method's reference may have.
    pub fn references(self) -> &'static [Reference] {
        if self == Self::InnerProduct { &[Reference::OwnUnit, Reference::FirstTile] } else { &[Reference::None] }
    }

    /// Whether 1 is added to each sum of two signed pixels, whose range then has no most negative value.
    pub fn centres_sums(self) -> bool {
        matches!(self, Self::Fast { centred: true, .. })
    }

    /// Whether DSPs of this shape can compute with the method.
    ///
    /// Centring is put right once for each output. The taps of a polynomial spread an output over two strips, whose sums
    /// would then be odd when the inverse transform drops their low bit.
    pub fn takes_shape(self, shape: Shape) -> bool {
        shape.taps == 1 || !self.centres_sums()
    }

    /// Whether a sum over `dsps` DSPs can be cut into cascades of `length`.
    ///
    /// In the inner product a DSP's role is the parity of its place, and neighbours must have different roles.
    pub fn takes_cascade(self, length: usize, dsps: usize) -> bool {
        length == dsps || (length < dsps && (self != Self::InnerProduct || length.is_multiple_of(2)))
    }

    /// Whether the method can compute a layer.
    pub fn suits(self, node: &ConvNode) -> bool {
        let suits_axis = |axis: usize| {
            let is_plain = node.kernel()[axis] == TAPS && node.stride[axis] == 1 && node.dilation[axis] == 1;
            self.transforms()[axis] == Transform::None || is_plain
        };
        !self.is_fast() || (node.groups == 1 && suits_axis(DOWN) && suits_axis(ACROSS))
    }
}

/// The values that meet in the DSPs at one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PointRanges {
    pub pixels: Range,
    /// It holds 0, which fills the slots that have no weight.
    pub weights: Range,
}

/// Where a weight lies in a filter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tap {
    /// Within the filter's group.
    pub input: usize,
    pub row: usize,
    pub column: usize,
}

/// A layer as one method computes it.
#[derive(Clone, Debug)]
pub(super) struct Work {
    pub method: Method,
    pub dsp: DspFamily,
    /// The layer's own sizes.
    pub layer: Geometry,
    /// The convolution that the DSPs compute.
    pub geometry: Geometry,
    /// What is taken off every pixel as it enters. Where that is not 0, it turns over the pixel's top bit.
    pub centre: i64,
    /// The pixels once `centre` is taken off.
    pub centred: OperandType,
    /// What is taken off every weight, if a reference makes up for it. Where that is not 0, it saves a bit.
    pub weight_centre: i64,
    /// Whether a load may bring another.
    loads_weight_centre: bool,
    /// See [`ConvNode::is_turned`].
    pub is_turned: bool,
    /// Down, then across. There is one point without fast convolution.
    pub points: Vec<PointRanges>,
    /// What the DSPs' pixels are stored as.
    pub stored: OperandType,
}

impl Work {
    pub fn new(node: &ConvNode, method: Method) -> Result<Self> {
        ensure!(Method::ALL.contains(&method) && method.suits(node), "the method {method:?} does not suit this layer");
        ensure!(method.transforms().into_iter().all(Transform::is_exact), "the method {method:?} does not convolve");
        let centres = method == Method::InnerProduct || method.centres_sums();
        let centre = if centres && !node.a.is_signed() { 1 << (node.a.bits() - 1) } else { 0 };
        let centred = OperandType::new(node.a.bits(), node.a.is_signed() || centre != 0)?;
        let layer = Geometry::of(node);
        let mut work = Self {
            method,
            dsp: node.dsp,
            layer,
            geometry: layer,
            centre,
            centred,
            weight_centre: 0,
            loads_weight_centre: false,
            is_turned: node.is_turned,
            points: Vec::new(),
            stored: centred,
        };
        work.geometry = work.inner_geometry();
        work.points = (0..work.point_count()).map(|point| work.point_ranges(node, point)).collect();
        if method.is_fast() {
            work.stored = OperandType::holding(work.all_points().pixels)?;
        }
        if method == Method::InnerProduct {
            work.centre_weights(node);
        }
        Ok(work)
    }

    /// Moves the weights to lie evenly around 0, if they then take fewer bits.
    fn centre_weights(&mut self, node: &ConvNode) {
        let weights = self.points[0].weights;
        // Any codes that a load may bring fit the signed type of their width, once their least is moved to its least.
        let loaded_codes = node.code_bits.filter(|_| node.reloadable).map(Range::signed);
        let centre = loaded_codes.map_or((weights.lo + weights.hi + 1) >> 1, |codes| node.weight_range().lo - codes.lo);
        let centred = loaded_codes.unwrap_or(weights - Range::point(centre));
        if centred.signed_bits() < weights.signed_bits() {
            self.points[0].weights = centred;
            self.weight_centre = centre as i64;
            self.loads_weight_centre = loaded_codes.is_some();
        }
    }

    /// The places that the reference may have. In its own unit, its weights are part of the circuit.
    pub fn references(&self) -> &'static [Reference] {
        if self.loads_weight_centre { &[Reference::FirstTile] } else { self.method.references() }
    }

    pub fn point_count(&self) -> usize {
        self.method.transforms().into_iter().map(Transform::points).product()
    }

    /// The outputs of a patch, down and across.
    pub fn patch(&self) -> [usize; 2] {
        self.method.transforms().map(Transform::outputs)
    }

    /// The zero bits below the sums that the inverse transform gives.
    pub fn shift(&self) -> u32 {
        self.method.transforms().into_iter().map(|transform| transform.matrices().shift).sum()
    }

    /// The number of a point along each axis.
    pub fn point_axes(&self, point: usize) -> [usize; 2] {
        let across = self.method.transforms()[ACROSS].points();
        [point / across, point % across]
    }

    /// The point that an output channel of the DSPs belongs to.
    pub fn point_of(&self, channel: usize) -> usize {
        channel / self.layer.outputs()
    }

    /// The ranges that hold those of every point.
    pub fn all_points(&self) -> PointRanges {
        let union = |one: PointRanges, other: &PointRanges| PointRanges {
            pixels: one.pixels.union(other.pixels),
            weights: one.weights.union(other.weights),
        };
        self.points.iter().fold(self.points[0], union)
    }

    /// What the forward transform reads: each channel on its own, a patch at a time.
    ///
    /// It reads the padding too, except where it [skips](Self::skips_padding) that.
    pub fn patch_geometry(&self) -> Geometry {
        let layer = self.layer;
        let mut patches = Geometry {
            dilation: [1, 1],
            pad_value: layer.pad_value.map(|value| value - self.centre),
            groups: layer.inputs(),
            group_inputs: 1,
            group_outputs: 1,
            ..layer
        };
        for (axis, transform) in self.method.transforms().into_iter().enumerate() {
            patches.kernel[axis] = transform.inputs();
            patches.stride[axis] = transform.outputs();
            if transform != Transform::None {
                patches.output[axis] = layer.output[axis].div_ceil(transform.outputs());
            } else if self.skips_padding(axis) {
                patches.before[axis] = 0;
                patches.output[axis] = layer.input[axis];
            } else {
                let kernel_reach = (layer.kernel[axis] - 1) * layer.dilation[axis];
                patches.output[axis] = (layer.output[axis] - 1) * layer.stride[axis] + kernel_reach + 1;
            }
        }
        patches
    }

    /// Whether the forward transform leaves out the padding along an axis. The DSPs then take its points for 0.
    pub fn skips_padding(&self, axis: usize) -> bool {
        let is_left_alone = self.method.transforms()[axis] == Transform::None && !self.method.centres_sums();
        is_left_alone && if axis == ACROSS { self.layer.skips_padding } else { self.layer.pad_value == Some(0) }
    }

    fn inner_geometry(&self) -> Geometry {
        let layer = self.layer;
        if !self.method.is_fast() {
            return Geometry { pad_value: layer.pad_value.map(|value| value - self.centre), ..layer };
        }
        let patches = self.patch_geometry();
        let mut inner = Geometry {
            input: patches.output,
            pad_value: Some(0),
            skips_padding: true,
            groups: self.point_count(),
            ..layer
        };
        for (axis, transform) in self.method.transforms().into_iter().enumerate() {
            inner.before[axis] -= patches.before[axis];
            if transform != Transform::None {
                inner.kernel[axis] = 1;
                inner.output[axis] = patches.output[axis];
            }
        }
        inner
    }

    /// For a point, the factor of each pixel of a patch.
    fn pixel_factors(&self, point: usize) -> impl Iterator<Item = i64> {
        let [down, across] = self.method.transforms().map(|transform| transform.matrices().pixels);
        let [row, column] = self.point_axes(point);
        products(down[row], across[column])
    }

    /// By how much centring lowers the pixels of a point.
    pub fn lowered_by(&self, point: usize) -> i64 {
        self.centre * self.pixel_factors(point).sum::<i64>() - self.raised_by(point)
    }

    /// What the forward transform adds to a point: a half for each pixel that it sums, if sums are centred.
    fn raised_by(&self, point: usize) -> i64 {
        if self.method.centres_sums() { self.pixel_factors(point).sum::<i64>() / 2 } else { 0 }
    }

    /// The weight that the DSPs multiply by, for one of their output channels.
    pub fn weight(&self, node: &ConvNode, channel: usize, tap: Tap) -> i64 {
        let [rows, columns] = self.layer.kernel;
        let first = (tap.input * rows + tap.row) * columns + tap.column;
        if !self.method.is_fast() {
            return node.filter(channel)[first];
        }
        let kernel = &node.filter(channel % self.layer.outputs())[first..];
        self.tap_factors(self.point_of(channel)).map(|(place, factor)| factor * kernel[place]).sum()
    }

    /// For a point, the factor of each tap that its weights are sums of, with that tap's place behind the first.
    fn tap_factors(&self, point: usize) -> impl Iterator<Item = (usize, i64)> + use<> {
        let [down, across] = self.method.transforms().map(|transform| transform.matrices().taps);
        let [row, column] = self.point_axes(point);
        let columns = self.layer.kernel[ACROSS];
        let places = (0..down[row].len()).flat_map(move |row| (row * columns..).take(across[column].len()));
        places.zip(products(down[row], across[column]))
    }

    /// The range of 0 and of a point's very weights.
    fn weight_range(&self, node: &ConvNode, point: usize) -> Range {
        if !self.method.is_fast() {
            return node.weight_range();
        }
        let [rows, columns] = self.layer.kernel;
        let [mut lo, mut hi] = [0, 0];
        for tap in self.taps().take_while(|tap| tap.input == 0) {
            let mut factors: Vec<_> = self.tap_factors(point).filter(|&(_, factor)| factor != 0).collect();
            factors.iter_mut().for_each(|(place, _)| *place += tap.row * columns + tap.column);
            for kernel in node.weights.values().chunks_exact(rows * columns) {
                let weight: i64 = factors.iter().map(|&(place, factor)| factor * kernel[place]).sum();
                [lo, hi] = [weight.min(lo), weight.max(hi)];
            }
        }
        Range::new(lo.into(), hi.into())
    }

    /// All taps of one of the DSPs' filters.
    pub fn taps(&self) -> impl Iterator<Item = Tap> + use<> {
        let [rows, columns] = self.geometry.kernel;
        let tap =
            move |index| Tap { input: index / (rows * columns), row: index / columns % rows, column: index % columns };
        (0..self.geometry.group_inputs * rows * columns).map(tap)
    }

    fn point_ranges(&self, node: &ConvNode, point: usize) -> PointRanges {
        let any_weights = combined(node.w.range(), self.tap_factors(point).map(|(_, factor)| factor));
        let own_weights = (!node.reloadable).then(|| self.weight_range(node, point)).filter(|range| range.span() > 0);
        PointRanges {
            pixels: combined(self.centred.range(), self.pixel_factors(point))
                + Range::point(self.raised_by(point).into()),
            weights: own_weights.unwrap_or(any_weights),
        }
    }
}

/// Each factor of `down` times each of `across`.
fn products(down: &'static [i64], across: &'static [i64]) -> impl Iterator<Item = i64> {
    down.iter().flat_map(move |first| across.iter().map(move |second| first * second))
}

/// The range of a sum of values of `range`, each times its factor.
pub(super) fn combined(range: Range, factors: impl IntoIterator<Item = i64>) -> Range {
    factors.into_iter().fold(Range::point(0), |sum, factor| sum + range * Range::point(factor.into()))
}
