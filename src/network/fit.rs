//! Fits a network into its device.
//!
//! The fastest choice is tried first. A kind of RAM that runs out then costs more, which moves memories into the
//! other kind or into LUTs. Where that is not enough, the network is slowed: its weights' memories get narrower and
//! deeper, and so fill their RAMs better.

use super::choice::{Choice, Chooser};
use crate::stream::Buffer;
use crate::target::{MemoryStyle, Resources, Scarcity, UltraUse};
use anyhow::Result;

const MAX_TRIES: usize = 14;
/// A kind of RAM that runs out becomes this many times as costly for the next try.
const PRICE_GROWTH: f64 = 1.5;
/// Weights go to UltraRAM only once block RAM is this many times as costly as usual, since they then need a load.
const LOADING_SCARCITY: f64 = 2.0;
/// From this scarcity on, each try is slower too, if it may be.
const SLOWING_SCARCITY: f64 = 3.0;
/// From this one on, a slower network is better than one with more of its memories in LUTs.
const HIGHEST_SCARCITY: f64 = 6.0;
/// The first slower try takes this share more cycles. Each further one takes a step [`PRICE_GROWTH`] times as long.
const FIRST_SLOWING: f64 = 0.04;

/// What the stages must fit into, and what may be given up for that.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub usable: Resources,
    /// That of the first choice.
    pub first_scarcity: Scarcity,
    pub ultra_use: UltraUse,
    pub may_slow: bool,
}

/// What the next try is made with.
struct Attempt {
    scarcity: Scarcity,
    cycles: u64,
    /// The share by which the cycles grow next.
    slowing: f64,
}

impl Bounds {
    /// The first choice from `first` on that fits. Where none is found, the one that comes nearest.
    pub fn search(self, chooser: &mut Chooser, first: &Choice) -> Result<Choice> {
        let mut attempt = Attempt { scarcity: self.first_scarcity, cycles: first.cycles, slowing: FIRST_SLOWING };
        let mut latest = first.clone();
        let mut nearest = first.clone();
        let mut too_fast = first.cycles;
        for _ in 0..MAX_TRIES {
            if latest.resources.fabric_fits(self.usable) {
                break;
            }
            too_fast = attempt.cycles;
            self.correct(&mut attempt, latest.resources);
            chooser.set_scarcity(attempt.scarcity);
            latest = chooser.within(attempt.cycles)?.unwrap_or(latest);
            if fullness(latest.resources, self.usable) < fullness(nearest.resources, self.usable) {
                nearest = latest.clone();
            }
        }
        if latest.resources.fabric_fits(self.usable) { self.hastened(chooser, latest, too_fast) } else { Ok(nearest) }
    }

    /// The fastest choice that fits between `fitting` and the cycles that were `too_fast`.
    fn hastened(self, chooser: &mut Chooser, mut fitting: Choice, mut too_fast: u64) -> Result<Choice> {
        while fitting.cycles as f64 > too_fast as f64 * (1.0 + FIRST_SLOWING) + 1.0 {
            let between = too_fast.midpoint(fitting.cycles);
            match chooser.within(between)?.filter(|choice| choice.resources.fabric_fits(self.usable)) {
                Some(faster) => fitting = faster,
                None => too_fast = between,
            }
        }
        Ok(fitting)
    }

    /// Changes the attempt after it has `taken` too much.
    fn correct(self, attempt: &mut Attempt, taken: Resources) {
        let Attempt { scarcity, cycles, slowing } = attempt;
        let lacks_luts = taken.luts > self.usable.luts;
        let mut slows = lacks_luts && self.may_slow;
        let lacking = [taken.brams > self.usable.brams, taken.urams > self.usable.urams];
        for (price, is_lacking) in [&mut scarcity.block, &mut scarcity.ultra].into_iter().zip(lacking) {
            slows |= is_lacking && self.may_slow && *price > SLOWING_SCARCITY;
            let may_rise = !self.may_slow || *price < HIGHEST_SCARCITY;
            if is_lacking && may_rise {
                *price *= PRICE_GROWTH;
            } else if lacks_luts {
                *price /= PRICE_GROWTH;
            }
        }
        if slows {
            *cycles = (*cycles as f64 * (1.0 + *slowing)).ceil() as u64;
            *slowing *= PRICE_GROWTH;
        }
        if scarcity.block > LOADING_SCARCITY {
            scarcity.ultra_use = self.ultra_use;
        }
    }
}

/// The greatest share that is taken of LUTs, block RAM or UltraRAM.
fn fullness(taken: Resources, usable: Resources) -> f64 {
    let share = |amount: fn(Resources) -> f64| amount(taken) / amount(usable).max(0.5);
    share(|all| all.luts).max(share(|all| all.brams)).max(share(|all| all.urams))
}

/// Moves the links' buffers from block RAM to UltraRAM while `left` has any: those that fill it well, and as many
/// more as block RAM cannot hold. The largest go first.
pub(super) fn buffers(buffers: &mut [Option<Buffer>], mut left: Resources) {
    let mut in_block_ram: Vec<&mut Buffer> =
        buffers.iter_mut().flatten().filter(|buffer| buffer.style == MemoryStyle::Block).collect();
    in_block_ram.sort_by(|one, other| other.resources().brams.total_cmp(&one.resources().brams));
    left = left.less_ram(in_block_ram.iter().map(|buffer| buffer.resources()).sum());
    for buffer in in_block_ram {
        let moved = Buffer { style: MemoryStyle::Ultra, ..*buffer };
        let cost = |buffer: Buffer| Scarcity::WITH_IDLE_ULTRA_RAM.cost(buffer.resources());
        let is_wanted = cost(moved) < cost(*buffer) || left.brams < 0.0;
        if is_wanted && moved.resources().urams <= left.urams {
            left = (left + buffer.resources()).less_ram(moved.resources());
            *buffer = moved;
        }
    }
}
