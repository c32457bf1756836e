//! The foldings that a layer's candidates are made from.
//!
//! There are up to a million ways to fold a layer. The DSPs and the cycles of each are a few divisions, so all are
//! listed. Only those that waste little are then priced.

use super::array;
use super::bundles::BundleSizes;
use super::cascade::Cascade;
use super::datapath::{self, Datapath, MAX_BUFFER_BITS};
use super::geometry::DOWN;
use super::inner_product::Reference;
use super::memories::{Kinds, WeightMemories};
use super::node::ConvNode;
use super::plan::{MAX_PIECES, MAX_STRIP_PIXELS};
use super::pricer::Pricer;
use super::schedule::{Fold, Schedule, widths};
use super::scheme::{self, Scheme};
use super::sweep::Sweep;
use super::weights::Weights;
use super::work::{Method, Work};
use crate::model::Correction;
use crate::target::{Resources, Scarcity};
use anyhow::{Result, anyhow};
use std::cell::Cell;

/// What a method's smallest foldings may waste, and how many those are.
const WASTE_OF_THE_SMALLEST: Waste = Waste { dsp_share: 0.7, cycle_share: 0.85 };
const SMALLEST_FOLDINGS: usize = 400;
/// A layer with more foldings has thousands, and enough of them waste very little.
const WASTE_OF_THE_REST: Waste = Waste { dsp_share: 0.88, cycle_share: 0.92 };
/// A scheme of another method than the direct one must leave at most this share of the work.
const MOST_WORK_SHARE: f64 = 0.95;
/// The longest cascades that are priced, of those that the very weights keep from wrapping. Each takes a pass over them.
const TRUSTING_CASCADES: usize = 3;

/// What a folding may waste.
struct Waste {
    /// It is dropped if its method is as fast on this share of its DSPs.
    dsp_share: f64,
    /// It is dropped if its method takes less than this share of its cycles, on no more DSPs.
    cycle_share: f64,
}

/// A scheme, and how it is folded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Folding {
    work: usize,
    scheme: usize,
    fold: Fold,
    dsps: usize,
    /// From frame to frame.
    cycles: u64,
}

/// A folding with its drain and its cascades.
pub(super) struct Priced<'a> {
    work: &'a Work,
    schedule: Schedule,
    cascade: &'a Cascade,
    drain: usize,
    /// From frame to frame, and no fewer than the node's least.
    pub cycles: u64,
    /// All but the memories.
    pub logic: Resources,
    pub memories: Kinds,
}

/// The methods and the packings that a layer may use.
#[derive(Clone, Debug)]
pub(super) struct Search {
    works: Vec<Work>,
    /// For each work.
    schemes: Vec<Vec<Scheme>>,
    least_cycles: u64,
}

impl Search {
    pub fn new(node: &ConvNode) -> Result<Self> {
        let direct = Work::new(node, Method::Direct)?;
        let schemes = Scheme::all(node, &direct)?;
        let to_beat =
            schemes.iter().map(|scheme| dsp_steps(&direct, scheme)).fold(f64::MAX, f64::min) * MOST_WORK_SHARE;
        let mut search = Self { works: vec![direct], schemes: vec![schemes], least_cycles: node.least_cycles };
        if node.is_direct() {
            return Ok(search);
        }
        for method in Method::ALL.into_iter().filter(|&method| method != Method::Direct && method.suits(node)) {
            let work = Work::new(node, method)?;
            let mut schemes = Scheme::all(node, &work)?;
            schemes.retain(|scheme| dsp_steps(&work, scheme) <= to_beat);
            search.works.push(work);
            search.schemes.push(schemes);
        }
        Ok(search)
    }

    /// The direct method with its dense schemes alone, unless the layer names its packing.
    pub fn dense(node: &ConvNode) -> Option<Self> {
        let direct = Work::new(node, Method::Direct).ok().filter(|_| node.options.packing.is_none())?;
        Some(Self { schemes: vec![Scheme::all_dense(&direct)], works: vec![direct], least_cycles: node.least_cycles })
    }

    /// The work of a method, if the layer may use it.
    pub fn work(&self, method: Method) -> Option<&Work> {
        self.works.iter().find(|work| work.method == method)
    }

    /// The foldings within `budget` that waste little, fewest DSPs first.
    ///
    /// Whether a folding is among them does not depend on the budget, as long as it fits. All that are fast enough for
    /// the node's least cycles count as equally fast, which ends the search early in a layer of a large network.
    pub fn foldings(&self, budget: usize) -> Vec<Folding> {
        let mut kept = Vec::new();
        for (index, work) in self.works.iter().enumerate() {
            let mut single = Vec::new();
            let mut bundled = Vec::new();
            let most_dsps = Cell::new(budget);
            for (scheme_index, scheme) in self.schemes[index].iter().enumerate() {
                let folding = |schedule: &Schedule| Folding {
                    work: index,
                    scheme: scheme_index,
                    fold: schedule.fold,
                    dsps: array::dsps(work.method, schedule.fold),
                    cycles: fewest_cycles(work, schedule),
                };
                for_each_schedule(work, scheme, &most_dsps, |schedule| {
                    let unbundled = folding(schedule);
                    if unbundled.cycles <= self.least_cycles {
                        let most_useful = (unbundled.dsps as f64 / WASTE_OF_THE_SMALLEST.dsp_share) as usize + 1;
                        most_dsps.set(most_dsps.get().min(most_useful));
                    }
                    single.push(unbundled);
                    bundled.extend(with_bundles(work, schedule, self.least_cycles).as_ref().map(folding));
                });
            }
            // Bundles cost fabric, so the foldings that have them displace no others.
            let single = without_wasteful(single, self.least_cycles);
            let all = without_wasteful([&single[..], &bundled].concat(), self.least_cycles);
            kept.extend(single);
            kept.extend(all.into_iter().filter(|folding| folding.fold.bundles != BundleSizes::SINGLE));
        }
        kept.sort_by_key(|folding| folding.dsps);
        kept
    }

    /// Gives a folding the narrowest drain that keeps its rate, and its cheapest cascades.
    pub fn price(&self, pricer: &Pricer, folding: &Folding, sum_bits: u32) -> Result<Priced<'_>, Unbuildable> {
        let node = pricer.node;
        let work = &self.works[folding.work];
        let scheme = &self.schemes[folding.work][folding.scheme];
        let schedule =
            Schedule::new(Sweep::new(work.geometry, scheme.shape.abreast(folding.fold.abreast)), folding.fold);
        let drain = narrowest_drain(work, &schedule, folding.cycles);
        let row_dsps = array::row_dsps(work.method, folding.fold);
        let with = |cascade| Datapath { node, work, schedule: &schedule, cascade, drain, sum_bits };
        let lengths = scheme::lengths(work.dsp, row_dsps).filter(|&length| work.method.takes_cascade(length, row_dsps));
        let cascades = lengths.filter_map(|length| scheme.cascade(work, length));
        let cascade = cheapest_cascade(pricer, cascades, with).ok_or(Unbuildable::NoCascade)?;
        let datapath = with(cascade);
        if datapath.buffer_bits() > MAX_BUFFER_BITS {
            return Err(Unbuildable::BufferBits(datapath.buffer_bits()));
        }
        let cycles = datapath.cycles().max(self.least_cycles);
        Ok(Priced { work, schedule, cascade, drain, cycles, logic: datapath.logic(), memories: datapath.memories() })
    }

    /// The cheapest cascade of at most `longest` DSPs for a datapath, now that its very weights are looked at. They
    /// may fill a lane far more slowly than their range can.
    pub fn settled_cascade(&self, datapath: &Datapath, longest: usize) -> Cascade {
        let Datapath { node, work, schedule, cascade, .. } = *datapath;
        if !cascade.packing.is_bare() {
            return cascade.clone();
        }
        let row_dsps = datapath.array().row_dsps();
        let is_allowed = |&length: &usize| length <= longest && work.method.takes_cascade(length, row_dsps);
        let lengths = || scheme::lengths(work.dsp, row_dsps).filter(is_allowed);

        let mut cascades = Vec::new();
        if cascade.length() <= longest {
            cascades.push(cascade.clone());
        } else if let Some(scheme) = self.scheme_of(datapath) {
            cascades.extend(lengths().filter_map(|length| scheme.cascade(work, length).cloned()));
        }
        if !node.reloadable && work.method != Method::InnerProduct {
            let weights = Weights::new(node, work, schedule);
            let mut rising: Vec<usize> = lengths().collect();
            rising.sort_unstable();
            let packings =
                rising.iter().rev().filter_map(|&length| weights.without_wraps(work, &cascade.packing, length));
            cascades.extend(packings.take(TRUSTING_CASCADES).map(|packing| Cascade::new(work, cascade.shape, packing)));
        }
        cheapest_cascade(&Pricer::new(node), cascades.iter(), |cascade| Datapath { cascade, ..*datapath })
            .unwrap_or(cascade)
            .clone()
    }

    fn scheme_of(&self, datapath: &Datapath) -> Option<&Scheme> {
        let work = self.works.iter().position(|work| work.method == datapath.work.method)?;
        self.schemes[work].iter().find(|scheme| scheme.shape == datapath.cascade.shape)
    }

    /// The refusal of a layer none of whose foldings can be built.
    pub fn refusal(&self, node: &ConvNode, foldings: &[Folding]) -> anyhow::Error {
        let bits = |folding| match self.price(&Pricer::new(node), folding, 1) {
            Err(Unbuildable::BufferBits(bits)) => Some(bits),
            Ok(_) | Err(Unbuildable::NoCascade) => None,
        };
        too_large(node, foldings.iter().filter_map(bits).min().unwrap_or(usize::MAX))
    }
}

/// Why a folding cannot be built.
pub(super) enum Unbuildable {
    NoCascade,
    /// Its line buffer has this many bits, which is past the limit.
    BufferBits(usize),
}

/// The refusal of a layer whose smallest line buffer has this many bits.
fn too_large(node: &ConvNode, bits: usize) -> anyhow::Error {
    anyhow!(
        "input = {:?}: with stride = {:?}, dilation = {:?} and padding = {:?} the line buffer needs {bits} bits, \
         past the limit of {MAX_BUFFER_BITS}",
        node.input,
        node.stride,
        node.dilation,
        node.padding
    )
}

impl Priced<'_> {
    pub fn datapath<'a>(&'a self, node: &'a ConvNode, sum_bits: u32) -> Datapath<'a> {
        Datapath { node, work: self.work, schedule: &self.schedule, cascade: self.cascade, drain: self.drain, sum_bits }
    }
}

/// The DSPs times the cycles that a frame takes with a scheme, if the folding wastes nothing.
fn dsp_steps(work: &Work, scheme: &Scheme) -> f64 {
    let sweep = Sweep::new(work.geometry, scheme.shape);
    let geometry = work.geometry;
    let units =
        geometry.group_outputs.div_ceil(scheme.shape.filters) + usize::from(work.method == Method::InnerProduct);
    let sums = geometry.output[DOWN] * sweep.strips * geometry.groups * units;
    let terms = Fold { pieces: sweep.pieces(), inputs: geometry.group_inputs, ..Fold::SERIAL };
    sums as f64 * array::row_dsps(work.method, terms) as f64
}

/// Visits every folding of a scheme within `budget`, which a visit may lower.
fn for_each_schedule(work: &Work, scheme: &Scheme, budget: &Cell<usize>, mut visit: impl FnMut(&Schedule)) {
    let geometry = work.geometry;
    let all_units = geometry.group_outputs.div_ceil(scheme.shape.filters);
    let fits = |fold: &Fold| array::dsps(work.method, *fold) <= budget.get();
    // The errors of an approximate multiplier must not depend on the folding.
    let is_exact = scheme.packing.correction == Correction::Exact;
    let most_abreast = if is_exact { (MAX_STRIP_PIXELS / scheme.shape.pixels).clamp(1, budget.get()) } else { 1 };
    for abreast in widths(Sweep::new(geometry, scheme.shape).strips, most_abreast) {
        let sweep = Sweep::new(geometry, scheme.shape.abreast(abreast));
        for pieces in widths(sweep.pieces(), MAX_PIECES) {
            let one_unit = |inputs| Fold { pieces, inputs, abreast, ..Fold::SERIAL };
            for one_unit in widths(geometry.group_inputs, usize::MAX).map(one_unit).take_while(fits) {
                for &reference in work.references() {
                    let turns = all_units + usize::from(reference == Reference::FirstTile);
                    let folds = widths(turns, all_units).map(|units| Fold { units, reference, ..one_unit });
                    folds.take_while(fits).for_each(|fold| visit(&Schedule::new(sweep, fold)));
                }
            }
            if work.method == Method::Direct {
                let whole_groups = |groups| Fold { groups, units: all_units, ..one_unit(geometry.group_inputs) };
                let folds = widths(geometry.groups, usize::MAX).skip(1).map(whole_groups);
                folds.take_while(fits).for_each(|fold| visit(&Schedule::new(sweep, fold)));
            }
        }
    }
}

/// The cycles of a schedule whose results are read a pixel or a bundle at a time.
fn fewest_cycles(work: &Work, schedule: &Schedule) -> u64 {
    datapath::cycles(work, schedule, schedule.output_run())
}

/// The schedule with the smallest bundles that make it fastest, if its DSPs wait without any.
fn with_bundles(work: &Work, schedule: &Schedule, least_cycles: u64) -> Option<Schedule> {
    if fewest_cycles(work, schedule) <= schedule.frame_steps().max(least_cycles) {
        return None;
    }
    let all = BundleSizes::all(work, schedule, least_cycles).into_iter();
    let schedules = all.map(|bundles| Schedule { fold: Fold { bundles, ..schedule.fold }, ..*schedule });
    let fastest = schedules.min_by_key(|schedule| (fewest_cycles(work, schedule), schedule.fold.bundles.total()));
    fastest.filter(|fastest| fastest.fold.bundles != BundleSizes::SINGLE)
}

/// Drops the foldings that take far more DSPs than another that is as fast, or more cycles than one as small.
fn without_wasteful(mut foldings: Vec<Folding>, least_cycles: u64) -> Vec<Folding> {
    let cycles = |folding: &Folding| folding.cycles.max(least_cycles);
    let budget = foldings.iter().map(|folding| folding.dsps).max().unwrap_or(0);
    let mut fastest_within = vec![u64::MAX; budget + 1];
    for folding in &foldings {
        fastest_within[folding.dsps] = fastest_within[folding.dsps].min(cycles(folding));
    }
    for dsps in 1..=budget {
        fastest_within[dsps] = fastest_within[dsps].min(fastest_within[dsps - 1]);
    }
    foldings.sort_by_key(|folding| folding.dsps);
    let mut kept = 0;
    foldings.retain(|folding| {
        let waste = if kept < SMALLEST_FOLDINGS { WASTE_OF_THE_SMALLEST } else { WASTE_OF_THE_REST };
        let share = (folding.dsps as f64 * waste.dsp_share) as usize;
        let is_near_fastest = cycles(folding) as f64 * waste.cycle_share <= fastest_within[folding.dsps] as f64;
        let wastes_little = cycles(folding) < fastest_within[share] && (is_near_fastest || folding.dsps == 1);
        kept += usize::from(wastes_little);
        wastes_little
    });
    foldings
}

/// The narrowest word of results that the units can fill, and in which the results are read in `cycles`.
fn narrowest_drain(work: &Work, schedule: &Schedule, cycles: u64) -> usize {
    let run = schedule.output_run();
    let keeps_the_rate = |&fields: &usize| datapath::result_cycles(work, schedule, fields) <= cycles;
    let is_bundled = schedule.fold.bundles.output > 1;
    let least = widths(run, run).find(keeps_the_rate).filter(|_| !is_bundled).unwrap_or(run);
    schedule.drains().map(|drained| least.next_multiple_of(drained)).min().unwrap_or(run)
}

/// The cascade with which the array and its weights cost least.
///
/// It is branch and bound. No cascade's weights cost less than they would without any delays.
fn cheapest_cascade<'a: 'b, 'b>(
    pricer: &Pricer,
    cascades: impl Iterator<Item = &'a Cascade>,
    with: impl Fn(&'a Cascade) -> Datapath<'b>,
) -> Option<&'a Cascade> {
    let mut cascades = cascades.peekable();
    let mut cheapest = cascades.next()?;
    if cascades.peek().is_none() {
        return Some(cheapest);
    }
    let first = with(cheapest);
    let cost = |weights: &WeightMemories| pricer.cheapest(weights, Scarcity::USUAL).1.cost();
    let weights = first.weight_memories();
    let mut least = first.array().logic().cost() + cost(&weights);
    let bound = cost(&weights.undelayed());
    for cascade in cascades {
        let logic = with(cascade).array().logic().cost();
        if logic + bound < least {
            let own = logic + cost(&with(cascade).weight_memories());
            if own < least {
                (cheapest, least) = (cascade, own);
            }
        }
    }
    Some(cheapest)
}
