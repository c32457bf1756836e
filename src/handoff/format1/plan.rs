//! What a load depends on in `design/plan.json`, and in the `layout` text of an export that has no plan.

use crate::model::{ConvSpec, OperandType, Range};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// No plan has more of anything side by side.
const MAX_COUNT: usize = 1 << 15;
/// The bits of the DSP48E2's ports.
const WIDE_BITS: u32 = 27;
const NARROW_BITS: u32 = 18;
pub(super) const P_BITS: u32 = 48;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Plan {
    Conv {
        datapath: Box<Datapath>,
    },
    /// Its `layout` text says all that a load depends on.
    Snn {},
    Network(NetworkPlan),
}

#[derive(Deserialize)]
pub(super) struct NetworkPlan {
    /// For each node: a [`Datapath`], or the `fields` in a word of channels.
    pub stages: Vec<serde_json::Value>,
    /// For each input of each stage.
    pub buffers: Vec<Option<Buffer>>,
    /// For each node of a reloadable network.
    #[serde(default)]
    pub allowances: Vec<Allowance>,
}

#[derive(Deserialize)]
pub(super) struct Buffer {
    pub depth: usize,
}

/// What a load may bring to a node.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Allowance {
    Nothing,
    Input(OperandType),
    Weights(OperandType),
    Staircases { codes: OperandType, rank_bits: u32, is_shared: bool },
    Terms(Vec<TermForm>),
}

/// What an add holds for one input.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum TermForm {
    /// One for each channel.
    Factors(OperandType),
    /// One for each value.
    Entries(OperandType),
}

/// How a convolution is laid over its DSPs.
#[derive(Deserialize)]
pub(super) struct Datapath {
    pub method: Method,
    pub shape: Shape,
    pub packing: Packing,
    pub fold: Fold,
    /// The channels in a word of results.
    pub drain: usize,
    pub memories: Memories,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Method {
    Direct,
    Fast { down: Transform, across: Transform, centred: bool },
    InnerProduct,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Transform {
    None,
    TwoInFour,
    ThreeInSix,
}

/// One DSP multiplies `pixels` by `taps` weights of one filter, or by one weight of each of `filters`.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Shape {
    pub pixels: usize,
    pub taps: usize,
    pub filters: usize,
}

/// What is done side by side: groups, a group's units of filters, pieces of the kernel, and input channels.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Fold {
    pub groups: usize,
    pub units: usize,
    pub pieces: usize,
    pub inputs: usize,
}

#[derive(Deserialize)]
pub(super) struct Packing {
    /// The ranges of one DSP's pixels, and of its weights.
    pub a: Vec<Range>,
    pub w: Vec<Range>,
    pub offsets: Offsets,
    pub correction: String,
    /// The DSPs in a cascade.
    pub cascade: usize,
    pub form: Form,
}

#[derive(Deserialize)]
pub(super) struct Offsets {
    pub a: Vec<u32>,
    pub w: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Form {
    /// A multiplier block, which takes plain weights.
    Block,
    /// A bare DSP, whose weights borrow from each other.
    Bare { cancelled: u32 },
}

#[derive(Deserialize)]
pub(super) struct Memories {
    pub weights: WeightStore,
}

#[derive(Deserialize)]
pub(super) struct WeightStore {
    pub delayed: Delayed,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Delayed {
    /// Each skew along a cascade has a table of its own.
    Addresses,
    /// All DSPs share one table.
    Words,
}

/// A `layout` text.
#[derive(Clone, Copy)]
pub(super) struct Text<'a>(pub &'a str);

impl Text<'_> {
    /// The number before the first `noun` that has one.
    pub fn before(self, noun: &str) -> Option<usize> {
        self.0.match_indices(&format!(" {noun}")).find_map(|(at, _)| self.0[..at].rsplit(' ').next()?.parse().ok())
    }

    /// The number that follows `words`.
    pub fn after(self, words: &str) -> Option<usize> {
        self.0.split_once(words)?.1.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
    }
}

/// Refuses counts that no release wrote.
pub(super) fn check_counts(counts: &[usize]) -> Result<()> {
    let product = counts.iter().try_fold(1usize, |product, &count| product.checked_mul(count));
    ensure!(product.is_some_and(|product| (1..=MAX_COUNT).contains(&product)), "the counts {counts:?} are impossible");
    Ok(())
}

impl Datapath {
    /// That of an export without a plan, whose layout ends like this:
    ///
    /// ```text
    /// Packing: 2 pixels x 3 taps, 6 products a slice, exact, in cascades of 4.
    /// Folding: 12 DSPs = 3 units x 1 kernel piece x 4 inputs, draining 3 channels a cycle. Outputs are s33; 42 words
    /// ```
    pub fn of_text(layout: &str, spec: &ConvSpec) -> Result<Self> {
        let text = Text(layout.split_once("Packing:").context("the layout names no packing")?.1);
        let count = |noun: &str| text.before(noun).with_context(|| format!("the layout counts no {noun}"));
        let shape =
            Shape { pixels: count("pixel")?, taps: count("tap").unwrap_or(1), filters: count("filter").unwrap_or(1) };
        check_counts(&[shape.pixels, shape.taps, shape.filters])?;
        let fold = Fold {
            groups: count("group").unwrap_or(1),
            units: count("unit")?,
            pieces: count("kernel piece")?,
            inputs: count("input")?,
        };
        let is_corrected = text.0.contains("correction");
        let is_block = is_corrected || text.0.contains("with fabric");
        let weights = shape.taps * shape.filters;
        let types = match &spec.packing {
            Some(named) if is_block => [named.a.types(shape.pixels), named.w.types(weights)],
            _ => [vec![spec.a; shape.pixels], vec![spec.w; weights]],
        };
        let [a, w] = types.map(|types| OperandType::ranges(&types));
        let named_offsets = spec.packing.as_ref().and_then(|named| named.offsets.as_ref());
        let offsets = named_offsets.map_or_else(|| roomiest_offsets(spec, shape), |offsets| offsets.w.clone());
        let packing = Packing {
            a,
            w,
            offsets: Offsets { a: Vec::new(), w: offsets },
            correction: if is_corrected { "approximate" } else { "exact" }.into(),
            cascade: text.after("cascades of ").unwrap_or(1),
            form: if is_block { Form::Block } else { Form::Bare { cancelled: 0 } },
        };
        let memories = Memories { weights: WeightStore { delayed: Delayed::Addresses } };
        Ok(Self { method: Method::Direct, shape, packing, fold, drain: count("channel")?, memories })
    }

    /// Refuses what no release wrote.
    pub fn check(&self) -> Result<()> {
        let Self { shape, packing, fold, .. } = self;
        check_counts(&[shape.pixels, shape.taps, shape.filters])?;
        check_counts(&[fold.groups, fold.units, fold.pieces, fold.inputs])?;
        check_counts(&[packing.cascade])?;
        check_counts(&[self.drain])?;
        let offsets = &packing.offsets.w;
        let weights =
            if self.method == Method::InnerProduct { 2 * shape.filters - 1 } else { shape.taps * shape.filters };
        let has_operands = packing.a.len() == shape.pixels && packing.w.len() == weights;
        let has_offsets = match packing.form {
            Form::Block => true,
            Form::Bare { cancelled } => {
                let fit = offsets.iter().chain([&cancelled]).all(|&offset| offset < P_BITS);
                offsets.len() == weights && offsets.is_sorted() && fit
            }
        };
        ensure!(has_operands && has_offsets, "the packing does not have the operands of its shape");
        Ok(())
    }
}

/// The weights' offsets in the evenly spaced bare DSP whose lanes can sum the most products. Of equals it is the last.
fn roomiest_offsets(spec: &ConvSpec, shape: Shape) -> Vec<u32> {
    let pixels = shape.pixels as u32;
    let weights = (shape.taps * shape.filters) as u32;
    let is_polynomial = shape.taps > 1;
    let lanes = if is_polynomial { pixels + weights - 1 } else { pixels * weights };
    // In lanes: from one pixel to the next, and from one weight to the next.
    let strides = if is_polynomial { vec![[1, 1]] } else { vec![[1, pixels], [weights, 1]] };
    let port_bits = |ty: OperandType, count: u32, step: u32| {
        (0..count).map(|index| ty.range() << (index * step)).sum::<Range>().signed_bits()
    };
    let sums_in = |bits: u32, products: u32| {
        Range::unsigned(bits).span() / (spec.a.range() * spec.w.range()).times(products as usize).span().max(1)
    };
    let mut fitting = Vec::new();
    for [pixel_stride, weight_stride] in strides {
        for spacing in (1..WIDE_BITS).take_while(|spacing| spacing * (lanes - 1) < P_BITS) {
            let a_bits = port_bits(spec.a, pixels, pixel_stride * spacing);
            let w_bits = port_bits(spec.w, weights, weight_stride * spacing);
            let in_lower_lanes = sums_in(spacing, if is_polynomial { pixels.min(weights) } else { 1 });
            let in_highest_lane = sums_in(P_BITS - spacing * (lanes - 1), 1);
            if a_bits.max(w_bits) <= WIDE_BITS && a_bits.min(w_bits) <= NARROW_BITS {
                fitting.push((in_lower_lanes.min(in_highest_lane), weight_stride * spacing));
            }
        }
    }
    let step = fitting.into_iter().max_by_key(|&(sums, _)| sums).map_or(0, |(_, step)| step);
    (0..weights).map(|index| index * step).collect()
}
