//! Chooses the biases and the looks by which a packing counts its [wraps](super::wraps).
//!
//! All functions take the lanes in order of offset, each with its field.

use super::lanes::Lane;
use super::prices;
use super::wraps::{Cancelled, CountedLane, Counting, Looks, MAX_TOP_BITS, complement_excess};
use crate::model::Range;

/// The counting of a cascade of `dsps` DSPs, unless one DSP alone adds too much to a lane.
///
/// The DSP at place `p` adds `additions[k][p % additions[k].len()]` to lane `k`. The highest lane may have low bits, whose
/// tally then takes the top of its field.
pub(super) fn along_cascade(lanes: &[Lane], additions: &[Vec<Range>], dsps: usize) -> Option<Counting> {
    let mut counting = Counting { lanes: Vec::with_capacity(lanes.len()), cancelled: None };
    let mut rises = Rises::default();
    for (lane, additions) in lanes.iter().zip(additions) {
        let mut bits = lane.field;
        let mut additions = additions.clone();
        if lane.low > 0 {
            let cancelled = cancelled(lane, counting.lanes.last()?, dsps)?;
            bits -= cancelled.tally.bits();
            let rounding = Range::point(Range::unsigned(lane.low).hi - cancelled.minuend);
            additions.iter_mut().for_each(|addition| *addition = (*addition + rounding) >> lane.low);
            counting.cancelled = Some(cancelled);
        }
        rises.push(&additions, bits, dsps);
        let total = Range::new(0, rises.total(dsps));
        let looks = match total.bits() <= bits {
            true => None,
            // Its wraps would spoil the tally.
            false if lane.low > 0 => return None,
            false => Some(cheapest_looks(&rises, dsps, total >> bits)?),
        };
        let biases = additions.iter().map(|addition| -addition.lo).collect();
        counting.lanes.push(CountedLane { start: lane.start(), bits, biases, total, looks });
    }
    Some(counting)
}

/// The cancelling of the highest lane's low bits, if its field has room for the tally.
fn cancelled(highest: &Lane, below: &CountedLane, dsps: usize) -> Option<Cancelled> {
    // All DSPs compute the same function, so the lane below must have one bias.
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

/// The most that the fields of a cascade rise by. Questions are about the field that was pushed last.
#[derive(Default)]
struct Rises(Vec<Rise>);

struct Rise {
    bits: u32,
    /// At `[n]`: what the first `n` DSPs add, without the carries from below.
    own: Vec<i128>,
    /// At `[n]`: the same with those carries.
    total: Vec<i128>,
}

impl Rises {
    fn push(&mut self, additions: &[Range], bits: u32, dsps: usize) {
        let mut own = vec![0; dsps + 1];
        for place in 0..dsps {
            own[place + 1] = own[place] + additions[place % additions.len()].span() as i128;
        }
        let carries = |count: usize| self.0.last().map_or(0, |below| below.total[count] >> below.bits);
        let total = own.iter().enumerate().map(|(count, own)| own + carries(count)).collect();
        self.0.push(Rise { bits, own, total });
    }

    fn bits(&self) -> u32 {
        self.0[self.0.len() - 1].bits
    }

    /// Over the first `dsps` DSPs.
    fn total(&self, dsps: usize) -> i128 {
        self.0[self.0.len() - 1].total[dsps]
    }

    /// From the P of the DSP at `earlier` to that of the DSP at `later`.
    fn between(&self, earlier: usize, later: usize) -> i128 {
        let mut rise = 0;
        let mut carries = 0;
        for field in &self.0 {
            rise = field.own[later + 1] - field.own[earlier + 1] + carries;
            let can_wrap = field.total[later + 1] >> field.bits > 0;
            carries = if can_wrap { shifted_up(rise, field.bits) } else { 0 };
        }
        rise
    }
}

/// `value / 2^bits`, rounded up.
fn shifted_up(value: i128, bits: u32) -> i128 {
    -(-value >> bits)
}

fn cheapest_looks(rises: &Rises, dsps: usize, wraps: Range) -> Option<Looks> {
    let all = (1..=MAX_TOP_BITS.min(rises.bits())).filter_map(|top_bits| fewest_looks(rises, dsps, top_bits));
    all.min_by_key(|looks| prices::looks(looks, wraps))
}

/// Goes down from the last DSP in the longest strides that `top_bits` allow, to where the field cannot have wrapped.
fn fewest_looks(rises: &Rises, dsps: usize, top_bits: u32) -> Option<Looks> {
    let bits = rises.bits();
    let most_rise = (1 << bits) - (1 << (bits - top_bits));
    let can_have_wrapped = |place: usize| rises.total(place + 1) >> bits > 0;
    let mut later = dsps - 1;
    let mut places = vec![later];
    while can_have_wrapped(later) {
        let in_reach = |&earlier: &usize| can_have_wrapped(earlier + 1) && rises.between(earlier, later) <= most_rise;
        later = (0..later).rev().take_while(in_reach).last()?;
        places.push(later);
    }
    places.reverse();
    Some(Looks { top_bits, least_change: 0, places })
}

/// The counting of an accumulator, to whose lane `k` each term adds `additions[k]`, unless that is too much for a lane.
///
/// Each lane gets the bias that cancels the excess of taking out its carries, so that the results are the true sums.
pub(super) fn over_time(lanes: &mut [Lane], additions: &[Range]) -> Option<Counting> {
    let mut counting = Counting { lanes: Vec::with_capacity(lanes.len()), cancelled: None };
    let highest = lanes.len() - 1;
    let mut carry = Range::point(0);
    for (k, lane) in lanes.iter_mut().enumerate() {
        let bits = lane.field;
        let carries = counting.carries(k);
        lane.bias = -complement_excess(carries);
        let total = lane.range + Range::point(lane.bias) + carries;
        let change = additions[k] + carry;
        // The highest lane's wraps disturb no other, and matter only if the result is wider than the field.
        let needs_wraps = if k == highest { lane.width > bits } else { !Range::unsigned(bits).covers(total) };
        let looks = if needs_wraps { Some(look_at_every_term(change, bits)?) } else { None };
        carry = if needs_wraps { Range::new(change.lo >> bits, shifted_up(change.hi, bits)) } else { Range::point(0) };
        counting.lanes.push(CountedLane { start: lane.start(), bits, biases: vec![0], total, looks });
    }
    Some(counting)
}

/// The fewest top bits that follow a field of `bits` bits through any `change`.
fn look_at_every_term(change: Range, bits: u32) -> Option<Looks> {
    (1..=MAX_TOP_BITS.min(bits)).find_map(|top_bits| {
        let least_change = change.lo >> (bits - top_bits);
        let most_change = shifted_up(change.hi, bits - top_bits);
        (most_change - least_change < 1 << top_bits).then(|| Looks { top_bits, least_change, places: Vec::new() })
    })
}
