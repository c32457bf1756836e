//! Finds the layout with the fewest LUTs, or with the fewest errors where carries may cross.

use super::layout::{Carry, Layout, carry_chance};
use crate::model::{AdderSpec, Carries};
use crate::target::dsp::P_BITS;

/// The distances between carry cuts that `USE_SIMD` offers.
const SEGMENTS: [u32; 3] = [P_BITS, P_BITS / 2, P_BITS / 4];

/// The cheapest layout of a valid spec. Of equals, an accumulator takes one whose loop stays inside the DSP.
pub(super) fn cheapest(spec: &AdderSpec) -> Layout {
    let candidates = match &spec.guards {
        Some(guards) => with_guards(spec, guards),
        None => SEGMENTS.into_iter().flat_map(|segment| with_cuts(spec, segment)).collect(),
    };
    let rank = |layout: &Layout| (total_price(layout, spec.correction), spec.accumulate && layout.has_guards());
    let cheapest = candidates.into_iter().reduce(|best, next| if rank(&next) < rank(&best) { next } else { best });
    cheapest.expect("the lanes of a valid spec fit one uncut adder")
}

/// The layouts that have these guard bits.
fn with_guards(spec: &AdderSpec, guards: &[u32]) -> Vec<Layout> {
    let mut offsets = vec![0];
    for (k, guard) in guards.iter().enumerate() {
        offsets.push(offsets[k] + spec.widths[k] + guard);
    }
    // Where the user leaves out a guard bit and lets carries cross, no cut may stop them.
    let must_cross = spec.correction == Carries::Cross && guards.contains(&0);
    let segments = if must_cross { &[P_BITS][..] } else { &SEGMENTS };
    segments.iter().filter_map(|&segment| Layout::at(spec, &offsets, segment)).collect()
}

/// The layouts worth trying with these cuts: the cheapest, and the one with a segment for each lane.
fn with_cuts(spec: &AdderSpec, segment: u32) -> Vec<Layout> {
    let one_each = (0..spec.widths.len() as u32).map(|lane| lane * segment).collect();
    let all_offsets = cheapest_offsets(spec, segment).into_iter().chain([one_each]);
    all_offsets.filter_map(|offsets| Layout::at(spec, &offsets, segment)).collect()
}

/// The price of a border with neither guard bit nor cut, above `bits` bits that share one carry chain:
/// a LUT if it is to be exact, else the chance of an error.
fn border_price(correction: Carries, bits: u32) -> f64 {
    if correction == Carries::Exact { 1.0 } else { carry_chance(bits) }
}

fn total_price(layout: &Layout, correction: Carries) -> f64 {
    let touching_next = layout.lanes.iter().filter(|lane| matches!(lane.carry, Carry::TopInFabric | Carry::Crosses));
    touching_next.map(|lane| border_price(correction, lane.chained_bits + lane.width)).sum()
}

/// The offsets of some of the highest lanes.
#[derive(Clone, Default)]
struct Placed {
    price: f64,
    offsets: Vec<u32>,
}

/// The offsets of least total price, if the lanes fit between these cuts.
///
/// A layout is a series of chains of touching lanes, parted by a guard bit or a cut, each as low as it can lie.
fn cheapest_offsets(spec: &AdderSpec, segment: u32) -> Option<Vec<u32>> {
    let lanes = spec.widths.len();
    let bits = P_BITS as usize + 1;
    // `best[first][free]` places the lanes from `first` on, where the bits from `free` up are free.
    let mut best = vec![vec![None; bits]; lanes];
    best.push(vec![Some(Placed::default()); bits]);
    for first in (0..lanes).rev() {
        for free in 0..P_BITS {
            best[first][free as usize] = cheapest_from(spec, segment, first, free, &best);
        }
    }
    best[0][0].take().map(|placed| placed.offsets)
}

/// Tries each length of the chain that starts with lane `first`, at bit `free` or above.
fn cheapest_from(
    spec: &AdderSpec,
    segment: u32,
    first: usize,
    free: u32,
    best: &[Vec<Option<Placed>>],
) -> Option<Placed> {
    let mut cheapest: Option<Placed> = None;
    // The chain so far, as if it started at bit 0.
    let mut chain = Placed::default();
    let mut chain_bits = 0;
    for last in first..spec.widths.len() {
        chain.offsets.push(chain_bits);
        chain_bits += spec.widths[last];
        let start = if free % segment + chain_bits <= segment { free } else { free.next_multiple_of(segment) };
        let end = start + chain_bits;
        if chain_bits > segment || end > P_BITS {
            break;
        }
        let guard_bit = u32::from(end % segment != 0);
        if let Some(above) = &best[last + 1][(end + guard_bit) as usize] {
            let price = chain.price + above.price;
            if cheapest.as_ref().is_none_or(|cheapest| price < cheapest.price) {
                let offsets = chain.offsets.iter().map(|offset| start + offset).chain(above.offsets.clone()).collect();
                cheapest = Some(Placed { price, offsets });
            }
        }
        chain.price += border_price(spec.correction, chain_bits);
    }
    cheapest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_given_guards_beat_the_search() {
        let mut rng = fastrand::Rng::with_seed(5);
        for correction in [Carries::Exact, Carries::Cross].repeat(100) {
            let mut widths = vec![1; rng.usize(2..7)];
            let spare = rng.u32(0..4);
            while widths.iter().sum::<u32>() + spare < P_BITS {
                let lane = rng.usize(..widths.len());
                widths[rng.usize(..=lane)] += 1;
            }
            let borders = widths.len() as u32 - 1;
            let free = AdderSpec { correction, ..AdderSpec::new(widths) };
            let price = |spec: &AdderSpec| total_price(&cheapest(spec), correction);
            let least = price(&free);
            for digits in 0..4u32.pow(borders) {
                let guards = (0..borders).map(|border| digits >> (2 * border) & 3).collect();
                let given = AdderSpec { guards: Some(guards), ..free.clone() };
                assert!(given.validate().is_err() || least <= price(&given) + 1e-12, "{given:?}");
            }
        }
    }
}
