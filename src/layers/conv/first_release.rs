//! The plan that the first release chose for a layer. **Do not tune anything here.**
//!
//! That release stored no plan in its exports, and the order of a load's words follows from the plan. So this choice,
//! with its own prices and its own idea of the hardware's size, is all that keeps its bitstreams reloadable.

use super::approximate::Approximate;
use super::array::dsps;
use super::cascade::Cascade;
use super::datapath::{self, Datapath, MAX_BUFFER_BITS};
use super::geometry::ACROSS;
use super::memories::Memories;
use super::parts::finish::Ranges;
use super::plan::Plan;
use super::schedule::{Fold, Schedule, widths};
use super::scheme::Scheme;
use super::search::too_large;
use super::sweep::Sweep;
use super::weights::Weights;
use super::work::{Method, Work};
use crate::model::{ConvSpec, Prefer, Range};
use crate::packing::Packing;
use crate::target::Scarcity;
use anyhow::Result;

const MAX_PIECES: usize = 64;
const CASCADES: [usize; 9] = [24, 16, 12, 8, 6, 4, 3, 2, 1];

// What the parts were worth, in LUTs.
const DSP: f64 = 40.0;
const HALF_BLOCK_RAM: f64 = 40.0;
const FLIP_FLOP: f64 = 0.25;
const CONTROL: f64 = 300.0;
const BANK_ADDRESS: f64 = 15.0;
const DRAIN_CHOICE: f64 = 0.45;
const RAM_BIT_IN_32_ROWS: f64 = 0.57;
/// The cycles from a strip's last step until its place among the results was free again.
const RESULT_LOOP: usize = 48;

/// A scheme with a folding.
struct Folded<'a> {
    spec: &'a ConvSpec,
    scheme: &'a Scheme,
    schedule: Schedule,
    drain: usize,
}

pub(super) fn plan(spec: &ConvSpec) -> Result<Plan> {
    let work = Work::new(spec, Method::Direct)?;
    let schemes = Scheme::of_first_release(spec, &work)?;
    let best = best(spec, &work, &schemes)?;
    let shape = best.scheme.shape;
    let cascade = Cascade::new(&work, shape, best.packing(&work));
    let ranges = Ranges::new(spec, Approximate::new(spec, shape, &cascade.packing).as_ref())?;
    let Folded { schedule, drain, .. } = best;
    let datapath =
        Datapath { spec, work: &work, schedule: &schedule, cascade: &cascade, drain, sum_bits: ranges.sums.bits() };
    // A load has a table for each skew. What the memories are built from does not show in it.
    let kinds = datapath.memories();
    let memories = Memories { weights: kinds.weights.store_by_skew(spec), ..kinds.styles(spec, Scarcity::USUAL) };
    Plan::new(&datapath, memories, ranges)
}

/// The first with the least cycles times a power of the area.
fn best<'a>(spec: &'a ConvSpec, work: &Work, schemes: &'a [Scheme]) -> Result<Folded<'a>> {
    let exponent = if spec.prefer == Prefer::Dsp { 0.05 } else { 0.25 };
    let mut best = None;
    let mut least_score = f64::INFINITY;
    let mut least_bits = usize::MAX;
    for scheme in schemes {
        let sweep = Sweep::new(work.geometry, scheme.shape);
        let prices = DspPrices::new(work, scheme);
        for fold in folds(spec, &sweep) {
            let schedule = Schedule::new(sweep, fold);
            let folded = Folded { spec, scheme, schedule, drain: drain(work, &schedule) };
            least_bits = least_bits.min(folded.buffer_bits());
            if folded.buffer_bits() <= MAX_BUFFER_BITS {
                let score =
                    datapath::cycles(work, &schedule, folded.drain) as f64 * folded.area(&prices).powf(exponent);
                if score < least_score {
                    least_score = score;
                    best = Some(folded);
                }
            }
        }
    }
    best.ok_or_else(|| too_large(spec, least_bits))
}

fn folds(spec: &ConvSpec, sweep: &Sweep) -> Vec<Fold> {
    let all_inputs = sweep.geometry.group_inputs;
    let all_units = sweep.geometry.group_outputs.div_ceil(sweep.strip.filters);
    let mut folds = Vec::new();
    for pieces in widths(sweep.pieces(), spec.dsps.min(MAX_PIECES)) {
        let budget = spec.dsps / pieces;
        for inputs in widths(all_inputs, budget) {
            folds.extend(widths(all_units, budget / inputs).map(|units| Fold {
                groups: 1,
                units,
                pieces,
                inputs,
                abreast: 1,
            }));
        }
        let several = widths(spec.groups, budget / (all_inputs * all_units)).skip(1);
        folds.extend(several.map(|groups| Fold { groups, units: all_units, pieces, inputs: all_inputs, abreast: 1 }));
    }
    folds
}

fn drain(work: &Work, schedule: &Schedule) -> usize {
    let tile = schedule.tile();
    let cycles = datapath::cycles(work, schedule, tile);
    let mut drains =
        widths(tile, tile).filter(|&drain| tile.is_multiple_of(drain) && tile / drain <= schedule.sum_steps());
    drains.find(|&drain| datapath::result_cycles(work, schedule, drain) <= cycles).unwrap_or(tile)
}

/// What all foldings of a scheme share.
struct DspPrices {
    area: f64,
    weight_bits: usize,
    /// The DSPs that can be summed whatever the weights are.
    headroom: usize,
}

impl DspPrices {
    fn new(work: &Work, scheme: &Scheme) -> Self {
        let packing = &scheme.packing;
        let cost = packing.cost();
        let area = if packing.is_bare() { DSP } else { DSP + f64::from(cost.luts) + FLIP_FLOP * f64::from(cost.ffs) };
        let weight_bits = Cascade::new(work, scheme.shape, packing.clone()).weight_widths(0).iter().sum::<u32>();
        Self { area, weight_bits: weight_bits as usize, headroom: packing.headroom() }
    }
}

impl Folded<'_> {
    /// The cheapest cascade whose lanes cannot overflow.
    fn packing(&self, work: &Work) -> Packing {
        let single = &self.scheme.packing;
        let mut lengths: Vec<usize> = self.lengths().collect();
        lengths.sort_by(|&one, &other| self.sums_area(one).total_cmp(&self.sums_area(other)));
        let found = if self.spec.reloadable || !single.is_bare() {
            lengths.into_iter().find(|&length| length <= single.headroom()).and_then(|length| single.lengthened(length))
        } else {
            let weights = Weights::new(self.spec, work, &self.schedule);
            lengths.into_iter().find_map(|length| weights.without_wraps(work, single, length))
        };
        found.unwrap_or_else(|| single.clone())
    }

    fn lengths(&self) -> impl Iterator<Item = usize> {
        let dsps = self.schedule.fold.terms();
        CASCADES.into_iter().filter(move |&length| length < dsps).chain((dsps <= CASCADES[0]).then_some(dsps))
    }

    fn word_bits(&self) -> usize {
        self.schedule.input_words().fields * self.spec.a.bits() as usize
    }

    fn buffer_depth(&self) -> usize {
        let sweep = &self.schedule.sweep;
        let pixel_words = self.schedule.pixel_words();
        let cell_words = sweep.geometry.stride[ACROSS].saturating_mul(pixel_words);
        let moves = sweep.window_moves.to_row.unsigned_abs() + sweep.window_moves.to_frame.unsigned_abs();
        let longest_write = sweep.write_moves.to_row.max(sweep.write_moves.to_frame).max(1) as usize;
        let margin = if pixel_words > 1 { longest_write } else { 2 * longest_write };
        let handshake = 8usize.div_ceil(cell_words.saturating_mul(sweep.strip.pixels));
        let cells = sweep.extent as usize + moves as usize + margin + handshake + 1;
        cells.saturating_mul(cell_words).checked_next_power_of_two().unwrap_or(usize::MAX)
    }

    fn buffer_bits(&self) -> usize {
        self.buffer_depth().saturating_mul(self.word_bits() * self.scheme.shape.pixels * self.schedule.fold.pieces)
    }

    fn result_depth(&self) -> usize {
        let shape = self.scheme.shape;
        let words = self.schedule.drained(self.drain).pixel_words();
        let strip_cycles = self.schedule.strip_steps().max(shape.pixels * words);
        ((2 * shape.overlap() + 1 + RESULT_LOOP.div_ceil(strip_cycles)) * words).next_power_of_two()
    }

    fn area(&self, prices: &DspPrices) -> f64 {
        let fitting = self.lengths().filter(|&length| length <= prices.headroom);
        let sums = fitting.map(|length| self.sums_area(length)).fold(f64::MAX, f64::min);
        prices.area * dsps(Method::Direct, self.schedule.fold) as f64 + sums + self.other_area(prices)
    }

    /// About how wide a sum of `count` products is.
    fn sum_bits(&self, count: usize) -> usize {
        (self.spec.a.range() * self.spec.w.range()).times(count).union(Range::point(0)).bits() as usize
    }

    /// The area that depends on the cascades' length: the adders behind them, and the delays before them.
    fn sums_area(&self, length: usize) -> f64 {
        let shape = self.scheme.shape;
        let fold = self.schedule.fold;
        let adders =
            self.schedule.units() * shape.lanes() * fold.terms().div_ceil(length) * (self.sum_bits(length) + 2);
        let operands = fold.groups * fold.terms() * shape.pixels * self.spec.a.bits() as usize;
        let delays = length.saturating_sub(2) as f64 * 2.0 * FLIP_FLOP + length.saturating_sub(4) as f64;
        adders as f64 * (1.0 + FLIP_FLOP) + operands as f64 * (delays / length as f64)
    }

    fn other_area(&self, prices: &DspPrices) -> f64 {
        let Self { spec, schedule, drain, .. } = *self;
        let shape = self.scheme.shape;
        let bits = self.sum_bits(spec.filter(0).len());
        let word = self.word_bits();
        let pixel_bit = FLIP_FLOP + f64::from(schedule.sweep.rotates()) + 0.5 * f64::from(spec.a.is_signed());
        let bank = memory_area(word, self.buffer_depth(), true) + word as f64 * pixel_bit + BANK_ADDRESS;
        let buffer = (schedule.fold.pieces * shape.pixels) as f64 * bank;
        let weights =
            memory_area(dsps(Method::Direct, schedule.fold) * prices.weight_bits, schedule.strip_steps(), false);
        let held_bit = FLIP_FLOP + if drain < schedule.tile() { DRAIN_CHOICE } else { 0.0 };
        let held = (schedule.units() * shape.lanes() * bits) as f64 * held_bit;
        let searches = spec.thresholds.as_ref().map_or(0, |thresholds| 2 * thresholds.count().ilog2() as usize + 2);
        let ring = memory_area(shape.columns() * drain * bits, self.result_depth(), true);
        let results = ring + (drain * bits * (3 + shape.overlap() + searches)) as f64;
        CONTROL + buffer + weights + held + results
    }
}

fn memory_area(width: usize, depth: usize, written: bool) -> f64 {
    match depth {
        ..=8 if !written => width.min(1 << depth) as f64,
        9..=64 if !written && width >= 64 => block_ram_area(width, depth),
        65.. if width * depth > 2048 => block_ram_area(width, depth),
        _ => width as f64 * (FLIP_FLOP + RAM_BIT_IN_32_ROWS * depth.div_ceil(32) as f64),
    }
}

fn block_ram_area(width: usize, depth: usize) -> f64 {
    HALF_BLOCK_RAM * width.div_ceil(36).max((width * depth).div_ceil(18_432)) as f64
}
