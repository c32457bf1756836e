//! Fits a network's memories into its device, at the rate that has been found.

use super::choice::{Choice, Chooser};
use crate::stream::Buffer;
use crate::target::{MemoryStyle, Resources, Scarcity, UltraUse};
use anyhow::Result;

/// A kind of RAM that runs out becomes this many times dearer for the next try.
const PRICE_GROWTH: f64 = 1.5;
/// The most tries. By then RAM is so dear that all that can lie in LUTs does.
const MAX_TRIES: usize = 8;
/// Weights go to UltraRAM only once block RAM is this many times as dear as usual, since they then need a load.
const LOADING_SCARCITY: f64 = 2.0;

/// The scarcity of the first choice, where UltraRAM may be put to at most this use.
pub(super) fn first_scarcity(ultra_use: UltraUse) -> Scarcity {
    if ultra_use == UltraUse::Nothing { Scarcity::USUAL } else { Scarcity::WITH_IDLE_ULTRA_RAM }
}

/// A choice as fast as `first` that fits into `usable`. Where none is found, the one that comes nearest.
pub(super) fn stages(chooser: &mut Chooser, first: &Choice, usable: Resources, ultra_use: UltraUse) -> Result<Choice> {
    let mut scarcity = first_scarcity(ultra_use);
    let mut latest = first.resources;
    let mut nearest = first.clone();
    for _ in 0..MAX_TRIES {
        if latest.fabric_fits(usable) {
            break;
        }
        scarcity = corrected(scarcity, latest, usable, ultra_use);
        chooser.set_scarcity(scarcity);
        let Some(choice) = chooser.within(first.cycles)? else { continue };
        latest = choice.resources;
        if fullness(latest, usable) < fullness(nearest.resources, usable) {
            nearest = choice;
        }
    }
    Ok(nearest)
}

/// The scarcity to try after a choice that `taken` too much.
fn corrected(mut scarcity: Scarcity, taken: Resources, usable: Resources, ultra_use: UltraUse) -> Scarcity {
    if taken.brams > usable.brams {
        scarcity.block *= PRICE_GROWTH;
    }
    if taken.urams > usable.urams {
        scarcity.ultra *= PRICE_GROWTH;
    }
    if taken.luts > usable.luts {
        scarcity.block /= PRICE_GROWTH;
        scarcity.ultra /= PRICE_GROWTH;
    }
    if scarcity.block > LOADING_SCARCITY || taken.luts > usable.luts {
        scarcity.ultra_use = ultra_use;
    }
    scarcity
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
        let worth = |buffer: Buffer| Scarcity::WITH_IDLE_ULTRA_RAM.worth(buffer.resources());
        let is_wanted = worth(moved) < worth(*buffer) || left.brams < 0.0;
        if is_wanted && moved.resources().urams <= left.urams {
            left = (left + buffer.resources()).less_ram(moved.resources());
            *buffer = moved;
        }
    }
}
