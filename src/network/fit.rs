//! Fits a network into its device: which rates it can have there, and with how many DSPs.
//!
//! The [`Chooser`] keeps the stages within the device. The links' buffers are known only from the schedule of a whole
//! plan, which takes far longer to make. So one plan for each doubling of the cycles tells what to reserve for them.
//! Only a choice that leaves less than twice that reserve is scheduled and counted in full.
//!
//! The fastest rate is found by bisection. Neither its probes nor the DSPs that a probe needs depend on the budget.
//! Two budgets therefore take the same way until the larger one passes a probe that the smaller one fails, and from
//! there on the larger one stays ahead. So a larger budget is never slower, although no choice is sure to be the best.

use super::choice::{Aim, Budgets, Choice, Chooser};
use super::plan::Plan;
use crate::stream::Buffer;
use crate::target::{BLOCK_RAMS_PER_ULTRA_RAM, MemoryStyle, Resources, Scarcity};
use anyhow::Result;
use rustc_hash::FxHashMap;

/// Where the device is nearly full, only cycles with this many significant bits are tried: steps of about 1%.
const TRIED_BITS: u32 = 7;
/// No stage is slower than this.
const MOST_CYCLES: u64 = 1 << 60;
/// How often the stages are chosen, each time with less by what the buffers took.
const MAX_DRAFTS: usize = 3;

/// The whole plan of a choice.
pub(super) struct Draft {
    pub plan: Plan,
    pub choice: Choice,
    /// From frame to frame.
    pub cycles: u64,
    /// By the stages, the links and their buffers.
    pub taken: Resources,
    /// What the buffers would take if they had the device to themselves.
    pub buffers: Resources,
}

/// An initiation interval, and the fewest DSPs with which the search finds it.
#[derive(Clone, Copy)]
pub(super) struct Rate {
    pub cycles: u64,
    pub dsps: usize,
}

/// The proof that a network fits at some rate.
#[derive(Clone)]
struct Witness {
    choice: Choice,
    /// The least budget with which it is found.
    dsps: usize,
    /// What its buffers take, or are reckoned to.
    buffers: Resources,
}

/// What was found at one rate, and with how many DSPs at most.
struct Probe {
    dsps: usize,
    witness: Option<Witness>,
}

pub(super) struct Fitter<'a> {
    chooser: Chooser<'a>,
    /// Makes the whole plan of a choice.
    complete: &'a dyn Fn(Choice) -> Result<Draft>,
    /// Of the whole network. The DSPs are given with each question.
    budgets: Budgets,
    /// Whether buffers must be reckoned with.
    has_buffers: bool,
    /// From here on, more cycles admit no further candidate.
    slowest: u64,
    /// By a power of two of cycles: what is reserved for buffers, unless the stages alone do not fit.
    reserves: FxHashMap<u64, Option<Resources>>,
    /// By cycles.
    probes: FxHashMap<u64, Probe>,
}

impl<'a> Fitter<'a> {
    pub fn new(
        chooser: Chooser<'a>,
        complete: &'a dyn Fn(Choice) -> Result<Draft>,
        budgets: Budgets,
        slowest: u64,
    ) -> Self {
        let (reserves, probes) = Default::default();
        Self { chooser, complete, budgets, has_buffers: false, slowest: slowest.min(MOST_CYCLES), reserves, probes }
    }

    /// From now on the network must fit into the LUTs and RAMs of `usable`.
    pub fn bound(&mut self, usable: Resources, has_buffers: bool) {
        self.budgets.most = usable;
        self.has_buffers = has_buffers;
        self.reserves.clear();
        self.probes.clear();
    }

    /// From now on the network may take any fabric.
    pub fn unbound(&mut self) {
        self.bound(Resources::UNLIMITED, false);
    }

    /// The fewest DSPs for these cycles on a device of any size, if any are enough.
    pub fn fewest_dsps(&mut self, cycles: u64) -> Result<Option<usize>> {
        let leanest = self.chooser.choose(cycles, Aim::FewestDsps, self.budgets.with_dsps(usize::MAX))?;
        Ok(leanest.map(|choice| choice.resources.dsps))
    }

    /// The fastest rate from `least` cycles on at which the network fits with `dsps` DSPs.
    pub fn fastest(&mut self, least: u64, dsps: usize) -> Result<Option<Rate>> {
        let mut cycles = least.min(MOST_CYCLES).next_power_of_two();
        let mut best = loop {
            match self.probe(cycles, dsps, None)? {
                Some(witness) => break witness,
                None if cycles >= self.slowest => return Ok(None),
                None => cycles *= 2,
            }
        };
        let mut too_fast = cycles / 2;
        while too_fast + 1 < best.choice.cycles {
            let cycles = too_fast.midpoint(best.choice.cycles);
            match if cycles < least { None } else { self.probe(cycles, dsps, Some(best.buffers))? } {
                Some(witness) => best = Witness { dsps: witness.dsps.max(best.dsps), ..witness },
                None => too_fast = cycles,
            }
        }
        Ok(Some(Rate { cycles: best.choice.cycles, dsps: best.dsps }))
    }

    /// The cheapest choice for these cycles and DSPs, if it fits beside the reserve for its buffers.
    pub fn within(&mut self, cycles: u64, dsps: usize) -> Result<Option<Choice>> {
        let reserve = self.reserve(cycles)?.unwrap_or_default();
        Ok(self.nearest(cycles, dsps)?.filter(|choice| self.fits(choice.taken() + reserve)))
    }

    /// The same, or where none fits the one that comes nearest.
    pub fn nearest(&mut self, cycles: u64, dsps: usize) -> Result<Option<Choice>> {
        let reserve = self.reserve(cycles)?.unwrap_or_default();
        self.chooser.choose(cycles, Aim::LeastCost, self.leaving(reserve).with_dsps(dsps))
    }

    /// The whole plan of a choice. If its buffers do not fit, that of another with its cycles and at most `dsps` DSPs.
    pub fn draft(&mut self, choice: Choice, dsps: usize) -> Result<Draft> {
        let cycles = choice.cycles;
        let first = (self.complete)(choice)?;
        if self.fits(first.taken) {
            return Ok(first);
        }
        if let Some((draft, _)) = self.scheduled(cycles, dsps, Aim::LeastCost, first.buffers)? {
            return Ok(draft);
        }
        if let Some(witness) = self.witness(cycles).filter(|witness| witness.dsps <= dsps) {
            return (self.complete)(witness.choice.clone());
        }
        Ok(self.scheduled(cycles, dsps, Aim::FewestDspsThatFit, first.buffers)?.map_or(first, |(draft, _)| draft))
    }

    pub fn fits(&self, taken: Resources) -> bool {
        taken.fabric_fits(self.budgets.most)
    }

    /// The budgets of the stages, where the buffers take `reserve`.
    fn leaving(&self, reserve: Resources) -> Budgets {
        Budgets { most: self.budgets.most.less(reserve), ..self.budgets }
    }

    fn reserve(&mut self, cycles: u64) -> Result<Option<Resources>> {
        if !self.has_buffers {
            return Ok(Some(Resources::default()));
        }
        if let Some(witness) = self.witness(cycles) {
            return Ok(Some(witness.buffers));
        }
        let cycles = cycles.min(MOST_CYCLES).next_power_of_two();
        if !self.reserves.contains_key(&cycles) {
            let choice = self.chooser.choose(cycles, Aim::FewestDspsThatFit, self.budgets.with_dsps(usize::MAX))?;
            let draft = choice.filter(|choice| self.fits(choice.taken())).map(self.complete).transpose()?;
            self.reserves.insert(cycles, draft.map(|draft| draft.buffers));
        }
        Ok(self.reserves[&cycles])
    }

    fn witness(&self, cycles: u64) -> Option<&Witness> {
        self.probes.get(&cycles)?.witness.as_ref()
    }

    /// The witness for these cycles, if `dsps` DSPs are enough. `buffers` are those of the last probe that passed.
    fn probe(&mut self, cycles: u64, dsps: usize, buffers: Option<Resources>) -> Result<Option<Witness>> {
        let is_known = self.probes.get(&cycles).is_some_and(|probe| probe.witness.is_some() || dsps <= probe.dsps);
        if !is_known {
            let witness = self.find_witness(cycles, dsps, buffers)?;
            self.probes.insert(cycles, Probe { dsps, witness });
        }
        Ok(self.witness(cycles).filter(|witness| witness.dsps <= dsps).cloned())
    }

    fn find_witness(&mut self, cycles: u64, dsps: usize, buffers: Option<Resources>) -> Result<Option<Witness>> {
        let budgets = self.budgets.with_dsps(dsps);
        let Some(leanest) = self.chooser.choose(cycles, Aim::FewestDsps, budgets)? else { return Ok(None) };
        let fewest = leanest.resources.dsps;
        let Some(buffers) = (if buffers.is_some() { buffers } else { self.reserve(cycles)? }) else { return Ok(None) };
        let unscheduled = |choice: Choice| Witness { dsps: choice.resources.dsps, choice, buffers };
        let witness = if self.fits(leanest.taken() + buffers * 2) {
            Some(unscheduled(leanest))
        } else if !self.has_buffers {
            let choice = self.chooser.choose(cycles, Aim::FewestDspsThatFit, budgets)?;
            choice.filter(|choice| self.fits(choice.taken())).map(unscheduled)
        } else if cycles == tried_at_or_below(cycles) {
            let found = self.scheduled(cycles, dsps, Aim::FewestDspsThatFit, buffers)?;
            found.map(|(Draft { choice, buffers, .. }, dsps)| Witness { choice, dsps, buffers })
        } else {
            None
        };
        Ok(witness.map(|witness| Witness { dsps: witness.dsps.max(fewest), ..witness }))
    }

    /// A whole plan that fits, and the most DSPs that were tried for it. The first is made beside `reserve`, and each
    /// further one beside more.
    fn scheduled(
        &mut self,
        cycles: u64,
        dsps: usize,
        aim: Aim,
        mut reserve: Resources,
    ) -> Result<Option<(Draft, usize)>> {
        let mut most_dsps = 0;
        for _ in 0..MAX_DRAFTS {
            let choice = self.chooser.choose(cycles, aim, self.leaving(reserve).with_dsps(dsps))?;
            // Buffers can move from one kind of RAM to the other, so the stages may overstep either's share.
            let may_fit =
                |choice: &Choice| self.fits(choice.taken()) && has_ram_for(choice.taken() + reserve, self.budgets.most);
            let Some(choice) = choice.filter(may_fit) else { break };
            most_dsps = choice.resources.dsps.max(most_dsps);
            let draft = (self.complete)(choice)?;
            let Draft { taken, buffers, .. } = draft;
            if self.fits(taken) {
                return Ok(Some((draft, most_dsps)));
            }
            let excess = taken.less(self.budgets.most);
            let more = |amount: fn(Resources) -> f64| amount(reserve).max(amount(buffers)) + amount(excess).max(0.0);
            reserve = Resources {
                luts: more(|all| all.luts),
                brams: more(|all| all.brams),
                urams: more(|all| all.urams),
                ..buffers
            };
        }
        Ok(None)
    }
}

/// Whether both kinds of RAM together hold as many bits.
fn has_ram_for(taken: Resources, usable: Resources) -> bool {
    let left = usable.less(taken);
    left.brams + BLOCK_RAMS_PER_ULTRA_RAM * left.urams >= 0.0
}

/// The most cycles up to these that are tried however full the device is.
pub(super) fn tried_at_or_below(cycles: u64) -> u64 {
    leading_bits(cycles, TRIED_BITS)
}

/// A number rounded down to so many significant bits.
pub(super) fn leading_bits(number: u64, bits: u32) -> u64 {
    let dropped = (u64::BITS - number.leading_zeros()).saturating_sub(bits);
    number >> dropped << dropped
}

/// Moves the links' buffers from block RAM to UltraRAM while `left` has any: those that fill it well, and as many
/// more as block RAM cannot hold. The largest go first.
pub(super) fn buffers(buffers: &mut [Option<Buffer>], mut left: Resources) {
    let mut in_block_ram: Vec<&mut Buffer> =
        buffers.iter_mut().flatten().filter(|buffer| buffer.style == MemoryStyle::Block).collect();
    in_block_ram.sort_by(|one, other| other.resources().brams.total_cmp(&one.resources().brams));
    left = left.less(in_block_ram.iter().map(|buffer| buffer.resources()).sum());
    for buffer in in_block_ram {
        let moved = Buffer { style: MemoryStyle::Ultra, ..*buffer };
        let cost = |buffer: Buffer| Scarcity::WITH_IDLE_ULTRA_RAM.cost(buffer.resources());
        let is_wanted = cost(moved) < cost(*buffer) || left.brams < 0.0;
        if is_wanted && moved.resources().urams <= left.urams {
            left = (left + buffer.resources()).less(moved.resources());
            *buffer = moved;
        }
    }
}
