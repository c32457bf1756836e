//! Chooses the plan of a layer on its own: the fastest within the budget, unless one nearly as fast is much smaller.
//!
//! The choice climbs through the budgets from one DSP up, and moves on only to a plan that is faster. So a larger
//! budget never gives a slower layer, nor more DSPs for the same rate.

use super::approximate::Approximate;
use super::cascade::Cascade;
use super::datapath::Datapath;
use super::memories::Memories;
use super::parts::finish::{Finish, Ranges};
use super::plan::Plan;
use super::search::{Candidate, Priced, Search};
use super::streams::Streams;
use crate::model::{Algorithm, ConvSpec, Prefer};
use crate::target::dsp::TILING_LENGTHS;
use crate::target::{Device, Scarcity, Target, UltraUse};
use anyhow::Result;

/// Where a layer does not fit the device, block RAM is tried at these multiples of its cost, beside UltraRAM.
const COSTLIER_BLOCK_RAM: [f64; 3] = [2.0, 4.0, 16.0];
/// While a layer takes at most this share of the device's block RAM, its weights count that at [`SPARE_SCARCITY`].
const SPARE_SHARE: f64 = 0.25;
const SPARE_SCARCITY: Scarcity = Scarcity::of_block_ram(0.25);
/// Weights of fewer rows would leave a block RAM nearly empty.
const SPARE_LEAST_ROWS: usize = 32;
/// A plan that does not fit the device counts as this many times slower.
const OVERSIZE_PENALTY: f64 = 2.0;
/// A plan's score is its cycles times its cost to this power. With a quarter, 1% more cycles must save 4% of the cost.
const COST_EXPONENT: f64 = 0.25;
const COST_EXPONENT_PREFERRING_DSP: f64 = 0.05;

/// A candidate with its memories.
struct Scored<'a> {
    priced: Priced<'a>,
    memories: Memories,
    /// What its cycles are multiplied by to give its score.
    weight: f64,
    cycles: u64,
}

impl Scored<'_> {
    fn score(&self) -> f64 {
        self.cycles as f64 * self.weight
    }

    /// Whether the choice moves on to this plan from one with fewer DSPs.
    fn improves_on(&self, chosen: Option<&Self>) -> bool {
        chosen.is_none_or(|chosen| self.cycles < chosen.cycles && self.score() < chosen.score())
    }
}

pub(super) fn choose(spec: &ConvSpec, target: Target) -> Result<Plan> {
    let search = search(spec)?;
    let scheme = search.first_scheme();
    let ranges = Ranges::new(spec, Approximate::new(spec, scheme.shape, &scheme.packing).as_ref())?;
    let sum_bits = ranges.sums.bits();
    let candidates = search.candidates(spec.dsps, Streams::least_cycles(spec, ranges.output)?);

    let mut chosen: Option<Scored> = None;
    for equals in candidates.chunk_by(|one, other| one.dsps == other.dsps) {
        let is_faster = |candidate: &&Candidate| chosen.as_ref().is_none_or(|chosen| candidate.cycles < chosen.cycles);
        let mut scored: Vec<Scored> =
            equals.iter().filter(is_faster).filter_map(|c| score(spec, &search, c, ranges, target)).collect();
        scored.sort_by(|one, other| one.score().total_cmp(&other.score()));
        // Repacking can slow a plan down, and is slow to follow. So only plans that may yet win are given streams.
        let mut best: Option<Scored> = None;
        for mut next in scored {
            if next.improves_on(chosen.as_ref()) && best.as_ref().is_none_or(|best| next.score() < best.score()) {
                next.cycles = Streams::choose(&next.priced.datapath(spec, sum_bits), ranges.output)?.cycles;
                let is_best = best.as_ref().is_none_or(|best| next.score() < best.score());
                if is_best && next.improves_on(chosen.as_ref()) {
                    best = Some(next);
                }
            }
        }
        chosen = best.or(chosen);
    }

    let chosen = chosen.ok_or_else(|| search.refusal(spec, &candidates))?;
    let datapath = chosen.priced.datapath(spec, sum_bits);
    let cascade = placeable_cascade(&search, &datapath, target.device);
    let datapath = Datapath { cascade: &cascade, ..datapath };
    Plan::new(&datapath, with_spare_block_ram(&datapath, chosen.memories, target.device), ranges)
}

/// A layer with one output pixel uses each weight once, so only filters can share a DSP, and no algorithm helps it.
/// It gets the dense schemes unasked, since they are its only way past two or three MACs a DSP.
fn search(spec: &ConvSpec) -> Result<Search> {
    let search = Search::new(spec)?;
    let has_them_or_bars_them =
        spec.prefer == Prefer::Dsp || spec.packing.is_some() || spec.algorithm == Some(Algorithm::Direct);
    if spec.output() != [1, 1] || has_them_or_bars_them {
        return Ok(search);
    }
    Ok(search.joined(Search::of_dense_schemes(spec)?))
}

/// The settled cascade, cut shorter until the layer fits into the device's columns.
fn placeable_cascade(search: &Search, datapath: &Datapath, device: &Device) -> Cascade {
    let settled = |longest| search.settled_cascade(datapath, longest);
    let is_placed = |cascade: &Cascade| device.can_place(Datapath { cascade, ..*datapath }.array().cascades());
    let has_enough_dsps = datapath.array().cascades().iter().sum::<usize>() <= device.resources.dsps;
    let placed = has_enough_dsps.then(|| TILING_LENGTHS.into_iter().map(settled).find(is_placed));
    placed.flatten().unwrap_or_else(|| settled(usize::MAX))
}

/// Moves the weights into block RAM where that saves many LUTs, and the device has plenty left.
fn with_spare_block_ram(datapath: &Datapath, memories: Memories, device: &Device) -> Memories {
    let moved = Memories { weights: datapath.weight_memories().store(datapath.spec, SPARE_SCARCITY), ..memories };
    let has_plenty = datapath.memories().resources(moved).brams <= SPARE_SHARE * device.resources.brams;
    if has_plenty && datapath.schedule.strip_steps() >= SPARE_LEAST_ROWS { moved } else { memories }
}

/// Prices a candidate, with as much of its memory in block RAM as pays and as the device has.
fn score<'a>(
    spec: &ConvSpec,
    search: &'a Search,
    candidate: &Candidate,
    ranges: Ranges,
    target: Target,
) -> Option<Scored<'a>> {
    let sum_bits = ranges.sums.bits();
    let priced = search.price(spec, candidate, sum_bits).ok()?;
    let logic = priced.logic + Finish::new(&priced.datapath(spec, sum_bits), ranges).resources();
    let total = |memories: Memories| logic + priced.memories.resources(memories);
    let mut styles = scarcities(target).map(|scarcity| priced.memories.styles(spec, scarcity));
    let is_for_a_larger_device = candidate.dsps > target.device.resources.dsps;
    let fitting =
        styles.find(|&memories| is_for_a_larger_device || total(memories).fabric_fits(target.device.usable()));
    let memories = fitting.unwrap_or_else(|| priced.memories.styles(spec, Scarcity::USUAL));
    let penalty = if fitting.is_some() { 1.0 } else { OVERSIZE_PENALTY };
    let exponent = if spec.prefer == Prefer::Dsp { COST_EXPONENT_PREFERRING_DSP } else { COST_EXPONENT };
    let weight = penalty * total(memories).cost().powf(exponent);
    Some(Scored { priced, memories, weight, cycles: candidate.cycles })
}

/// In the order in which they are tried.
fn scarcities(target: Target) -> impl Iterator<Item = Scarcity> {
    let ultra_use = target.ultra_use(false).min(UltraUse::Buffers);
    let costlier = COSTLIER_BLOCK_RAM.map(|block| Scarcity { block, ultra: 1.0, ultra_use });
    std::iter::once(Scarcity::USUAL).chain(costlier)
}
