//! Chooses the biases and the looks by which a packing counts its [wraps](super::wraps).
//!
//! Take the example there: seven DSPs, each of which adds a product in [-10, 10] to a field of 6 bits.
//!
//! 1. The bias is 10, which makes the least addition 0. Each DSP then *raises* the field by at most 20.
//! 2. So the totals are at most 20, 40, 60, 80, 100, 120 and 140. The first that can pass 63 is that of DSP 3.
//! 3. The top two bits count in steps of 16. They show a wrap after any rise of up to 64 - 16 = 48: two DSPs.
//! 4. From the last DSP down in strides of two, the looks are at 6, 4 and 2. DSP 2 cannot have wrapped, so that is all.
//!
//! Four top bits allow a rise of 60, which is three DSPs, but take more LUTs to compare. The cheapest number is chosen.
//!
//! All functions take the lanes in order of offset, each with its field.

use super::lanes::Lane;
use super::prices;
use super::wraps::{Cancelled, CountedLane, Counting, Looks, MAX_TOP_BITS, complement_excess};
use crate::model::Range;

/// The counting of a cascade of `dsps` DSPs, unless one DSP alone adds too much to a lane.
///
/// The DSP at place `p` adds `additions[k][p % additions[k].len()]` to lane `k`. The highest lane may have low bits
/// that are [cancelled](Cancelled).
pub(super) fn along_cascade(lanes: &[Lane], additions: &[Vec<Range>], dsps: usize) -> Option<Counting> {
    let mut counting = Counting { lanes: Vec::with_capacity(lanes.len()), cancelled: None };
    let mut rises: Option<Rises> = None;
    for (lane, additions) in lanes.iter().zip(additions) {
        let mut bits = lane.field;
        let mut additions = additions.clone();
        if lane.low > 0 {
            let cancelled = cancel_low_bits(lane, counting.lanes.last()?, dsps)?;
            bits -= cancelled.tally.bits();
            additions.iter_mut().for_each(|addition| *addition = above_cancelled_bits(*addition, cancelled));
            counting.cancelled = Some(cancelled);
        }
        let own = Rises::new(&additions, bits, dsps, rises.take());
        let total = Range::new(0, own.total[dsps - 1]);
        let looks = match own.can_have_wrapped(dsps - 1) {
            false => None,
            // The wraps of the highest lane would spoil the tally above it.
            true if lane.low > 0 => return None,
            true => Some(own.cheapest_looks(total >> bits)?),
        };
        let biases = additions.iter().map(|addition| -addition.lo).collect();
        counting.lanes.push(CountedLane { start: lane.start(), bits, biases, total, looks });
        rises = Some(own);
    }
    Some(counting)
}

/// The cancelling of the highest lane's low bits, if the top of its field has room for the tally.
fn cancel_low_bits(highest: &Lane, below: &CountedLane, dsps: usize) -> Option<Cancelled> {
    // All DSPs have one minuend, so the lane below must have one bias.
    let [bias_below] = below.biases[..] else { return None };
    let tally = Range::unsigned(highest.low).times(dsps);
    let field_bits = highest.field.checked_sub(tally.bits()).filter(|&bits| bits > 0)?;
    Some(Cancelled {
        offset: highest.offset,
        bits: highest.low,
        minuend: bias_below >> (highest.offset - below.start),
        tally_start: highest.start() + field_bits,
        tally,
    })
}

/// What a product adds to the field above the cancelled bits. C raises it until its low bits are the minuend.
fn above_cancelled_bits(product: Range, cancelled: Cancelled) -> Range {
    let most_added = Range::unsigned(cancelled.bits).hi;
    (product + Range::point(most_added - cancelled.minuend)) >> cancelled.bits
}

/// The most that one field rises by along a cascade.
struct Rises {
    bits: u32,
    /// At each place: the most that the DSPs up to there add, with their biases.
    own: Vec<i128>,
    /// The same with the carries, which are the wraps of the field below.
    total: Vec<i128>,
    below: Option<Box<Rises>>,
}

impl Rises {
    /// Steps 1 and 2.
    fn new(additions: &[Range], bits: u32, dsps: usize, below: Option<Self>) -> Self {
        let mut own = Vec::with_capacity(dsps);
        let mut total = Vec::with_capacity(dsps);
        let mut added = 0;
        for place in 0..dsps {
            added += additions[place % additions.len()].span() as i128;
            let carries = below.as_ref().map_or(0, |below| below.total[place] >> below.bits);
            own.push(added);
            total.push(added + carries);
        }
        Self { bits, own, total, below: below.map(Box::new) }
    }

    /// Whether the field can have wrapped in the P of the DSP at `place`.
    fn can_have_wrapped(&self, place: usize) -> bool {
        self.total[place] >> self.bits > 0
    }

    /// The most that the field rises by from the P at place `earlier` to the P at place `later`.
    fn between(&self, earlier: usize, later: usize) -> i128 {
        let carries = match &self.below {
            Some(below) if below.can_have_wrapped(later) => ceil_shift(below.between(earlier, later), below.bits),
            _ => 0,
        };
        self.own[later] - self.own[earlier] + carries
    }

    /// The looks that take the fewest LUTs, with a count of `wraps`.
    fn cheapest_looks(&self, wraps: Range) -> Option<Looks> {
        let all = (1..=MAX_TOP_BITS.min(self.bits)).filter_map(|top_bits| self.fewest_looks(top_bits));
        all.min_by_key(|looks| prices::looks(looks, wraps))
    }

    /// Steps 3 and 4. There are none if a single DSP raises the field by more than `top_bits` can follow.
    fn fewest_looks(&self, top_bits: u32) -> Option<Looks> {
        let step = 1 << (self.bits - top_bits);
        let most_rise = (1 << self.bits) - step;
        let mut later = self.own.len() - 1;
        let mut places = vec![later];
        while self.can_have_wrapped(later) {
            // No look is needed before the last place at which the field cannot have wrapped.
            let is_needed = |earlier: usize| self.can_have_wrapped(earlier + 1);
            let is_in_reach = |earlier: usize| self.between(earlier, later) <= most_rise;
            later = (0..later).rev().take_while(|&earlier| is_needed(earlier) && is_in_reach(earlier)).last()?;
            places.push(later);
        }
        places.reverse();
        Some(Looks { top_bits, least_change: 0, places })
    }
}

/// `value / 2^bits`, rounded up.
fn ceil_shift(value: i128, bits: u32) -> i128 {
    -(-value >> bits)
}

/// The counting of an accumulator, to whose lane `k` each term adds `additions[k]`, unless that is too much for a lane.
///
/// Taking a lane's carries out leaves an [excess](complement_excess). Each lane starts from minus that excess, so that
/// the results are the true sums.
pub(super) fn over_time(lanes: &mut [Lane], additions: &[Range]) -> Option<Counting> {
    let mut counting = Counting { lanes: Vec::with_capacity(lanes.len()), cancelled: None };
    let highest = lanes.len() - 1;
    // What the lane below carries into this one with a single term.
    let mut carry = Range::point(0);
    for (k, lane) in lanes.iter_mut().enumerate() {
        let bits = lane.field;
        let all_carries = counting.carries(k);
        lane.bias = -complement_excess(all_carries);
        let total = lane.range + Range::point(lane.bias) + all_carries;
        let change = additions[k] + carry;
        // The highest lane's wraps disturb no other, and matter only if the result is wider than the field.
        let needs_wraps = if k == highest { lane.width > bits } else { !Range::unsigned(bits).covers(total) };
        let looks = if needs_wraps { Some(look_at_every_term(change, bits)?) } else { None };
        carry = if needs_wraps { Range::new(change.lo >> bits, ceil_shift(change.hi, bits)) } else { Range::point(0) };
        counting.lanes.push(CountedLane { start: lane.start(), bits, biases: vec![0], total, looks });
    }
    Some(counting)
}

/// The fewest top bits that follow a field of `bits` bits through any `change`.
///
/// A change in [-10, 10] moves the top two of 6 bits by -1, 0 or 1, and two bits tell those three apart.
fn look_at_every_term(change: Range, bits: u32) -> Option<Looks> {
    (1..=MAX_TOP_BITS.min(bits)).find_map(|top_bits| {
        let least_change = change.lo >> (bits - top_bits);
        let most_change = ceil_shift(change.hi, bits - top_bits);
        let are_told_apart = most_change - least_change < 1 << top_bits;
        are_told_apart.then(|| Looks { top_bits, least_change, places: Vec::new() })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_has_the_looks_that_it_says() {
        let product = Range::new(-10, 10);
        let rises = Rises::new(&[product], 6, 7, None);
        assert_eq!(rises.total, [20, 40, 60, 80, 100, 120, 140]);
        let looks = rises.fewest_looks(2).unwrap();
        assert_eq!(looks.places, [2, 4, 6]);
        assert_eq!([looks.wraps(2, 1), looks.wraps(1, 2)], [1, 0]);
        assert_eq!(rises.fewest_looks(4).unwrap().places, [2, 3, 6]);
        assert_eq!(look_at_every_term(product, 6), Some(Looks { top_bits: 2, least_change: -1, places: Vec::new() }));
    }
}
