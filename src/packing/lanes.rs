//! The results' places in P, and how exact ones are kept apart.

use super::cost;
use crate::model::{OperandType, Range};

/// One product `a[i] * w[j]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub i: usize,
    pub j: usize,
    pub a: OperandType,
    pub w: OperandType,
}

/// One result.
///
/// In an exact packing, P holds `(result >> low) + bias` in `field` bits from bit `offset + low` up.
/// In the paper's schemes the result is cut out of P as `width` bits from `offset` up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lane {
    /// The result's number.
    pub index: usize,
    pub terms: Vec<Term>,
    pub offset: u32,
    /// The true values, summed over the cascade.
    pub range: Range,
    /// The bits of the output, which is signed if `range` is.
    pub width: u32,
    /// The low bits that the fabric computes too: to cancel them through C, or for MR to subtract them.
    pub low: u32,
    /// Whether the fabric computes the sign, and C cancels it.
    pub sign: bool,
    pub field: u32,
    pub bias: i128,
}

/// The most low bits that an exact packing cancels in a lane.
pub(crate) const MAX_LOW: u32 = 4;

impl Lane {
    /// The lowest bit of the field.
    pub fn start(&self) -> u32 {
        self.offset + self.low
    }

    /// The bits of the output that come from P.
    pub fn upper_bits(&self) -> u32 {
        self.width.saturating_sub(self.low + u32::from(self.sign))
    }

    /// Whether one unsigned and one signed operand decide the sign.
    fn has_plain_sign(&self) -> bool {
        matches!(self.terms[..], [term] if term.a.is_signed() != term.w.is_signed())
    }

    /// The way to hold this lane without `low` bits in a field of `field` bits, if there is one.
    fn hold(&self, low: u32, field: u32, highest: bool, sign: bool) -> Option<Choice> {
        let (upper, bits) = (self.range >> low, self.width.checked_sub(low).filter(|&bits| bits > 0)?);
        let bias = if sign {
            (!highest && field > 0 && field + 1 == bits && self.has_plain_sign()).then_some(0)?
        } else if field >= bits && (highest || !upper.is_signed()) {
            0
        } else {
            roundest(-upper.lo, (1 << field.min(bits + 1)) - 1 - upper.hi).filter(|_| field > 0)?
        };
        Some(Choice { low, field, sign, bias })
    }
}

/// The number from `lo` to `hi` with the most trailing zeros. The fabric need not subtract those.
pub(crate) fn roundest(lo: i128, hi: i128) -> Option<i128> {
    (0 < lo && lo <= hi).then(|| {
        let zeros = ((lo - 1) ^ hi).ilog2();
        hi >> zeros << zeros
    })
}

#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    low: u32,
    field: u32,
    sign: bool,
    bias: i128,
}

/// What the fabric may compute for the lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Help {
    /// Nothing, as in a cascade.
    None,
    /// Low bits and signs, with C subtracted: a sign then needs an inverter.
    Subtracted,
    /// The same with C added: a low bit then needs an inverter.
    Added,
}

/// Gives each lane the low bits, the field and the bias that make all exact in the fewest LUTs, and returns
/// that count. `lanes` are in order of offset, under a P of `top` bits. Where they cannot all be exact, the
/// error is the place of the first that cannot.
pub(crate) fn separate(lanes: &mut [Lane], top: u32, help: Help) -> Result<u32, usize> {
    const STATES: usize = MAX_LOW as usize + 1;
    /// A LUT outweighs any number of the bits that are delayed in flip-flops.
    const LUT: u32 = 1 << 10;
    let most = if help == Help::None { 0 } else { MAX_LOW };
    // For each lane, and each count of low bits in the next: the least price so far, and this lane's choice.
    let mut best: Vec<[Option<(u32, Choice)>; STATES]> = vec![[None; STATES]; lanes.len()];
    for (k, lane) in lanes.iter().enumerate() {
        let next = lanes.get(k + 1);
        let end = next.map_or(top, |next| next.offset);
        // Two low bits more than the overlap already make the lane free.
        let overlap = (lane.offset + lane.width).saturating_sub(end);
        let useful = if next.is_some() { overlap.saturating_sub(1)..=most.min(overlap + 1) } else { 0..=0 };
        for low in 0..=most {
            let before =
                if k == 0 { (low == 0).then_some(0) } else { best[k - 1][low as usize].map(|(price, _)| price) };
            let Some(before) = before else { continue };
            let own = cost::low_bits(lane, low) + if help == Help::Added { low } else { 0 };
            for (above, sign) in useful.clone().flat_map(|above| [(above, false), (above, true)]) {
                let field = (end + above).saturating_sub(lane.offset + low);
                let allowed = !sign || help != Help::None;
                let Some(choice) = lane.hold(low, field, next.is_none(), sign).filter(|_| allowed) else { continue };
                let rest = match sign {
                    true => cost::sign(lane) + u32::from(help == Help::Subtracted),
                    false => cost::unbias(lane.width - low, field, choice.bias),
                };
                let price = before + (own + rest) * LUT + low + u32::from(sign);
                let slot = &mut best[k][above as usize];
                if slot.is_none_or(|(least, _)| price < least) {
                    *slot = Some((price, choice));
                }
            }
        }
        if best[k].iter().all(Option::is_none) {
            return Err(k);
        }
    }
    let (mut above, total) = (0, best[lanes.len() - 1][0].map_or(0, |(price, _)| price));
    for (lane, row) in lanes.iter_mut().zip(best).rev() {
        let (_, choice) = row[above].unwrap_or_default();
        Choice { low: lane.low, field: lane.field, sign: lane.sign, bias: lane.bias } = choice;
        above = lane.low as usize;
    }
    Ok(total / LUT)
}

/// Gives each lane the bits up to the next and the least bias, whether or not it fits in them.
pub(crate) fn crowd(lanes: &mut [Lane], top: u32) {
    let mut end = top;
    for lane in lanes.iter_mut().rev() {
        (lane.low, lane.sign, lane.field, lane.bias) = (0, false, end.saturating_sub(lane.offset), -lane.range.lo);
        end = lane.offset;
    }
}

/// Gives each lane as many low bits as reach into any lane below it.
pub(crate) fn overlap(lanes: &mut [Lane]) {
    let mut reach = 0u32;
    for lane in lanes {
        lane.low = reach.saturating_sub(lane.offset);
        reach = reach.max(lane.offset + lane.width);
    }
}
