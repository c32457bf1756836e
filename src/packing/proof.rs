//! The checker. It takes a finished packing as a claim, and shares no reasoning with the code that made it.
//!
//! It shows that the ports hold their operands, that C and RND turn the product into the sum of the lanes' fields
//! and nothing else, and that each field holds its values. Ports and results are linear in each operand, so their
//! extremes lie where every operand is at an end of its type. Those inputs are also followed through the slice bit
//! for bit, which gives a wrong packing its counterexample.

use super::heap::{Source, weighted};
use super::lanes::Lane;
use super::layout::count_bits;
use super::side::Side;
use super::{Bit, Packing};
use crate::model::{Correction, Range};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

/// That the values of one port or lane fit its bits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Claim {
    pub name: String,
    /// What it holds, in words.
    pub holds: String,
    pub offset: u32,
    pub bits: u32,
    /// The values that occur.
    pub range: Range,
    /// The values that the bits can hold.
    pub capacity: Range,
    /// The values to spare, below and above together. Negative where the claim is false.
    pub room: i128,
}

/// Why a packing is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub reason: String,
    /// An input with a wrong result, if one was found.
    pub input: Option<Witness>,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Flaw {}

/// The low `bits` bits of `value`, as a signed or an unsigned number.
fn wrap(value: i128, bits: u32, signed: bool) -> i128 {
    match 128 - bits.min(127) {
        128 => 0,
        unused if signed => value << unused >> unused,
        unused => ((value as u128) << unused >> unused) as i128,
    }
}

fn sum(lane: &Lane, a: &[i128], w: &[i128]) -> i128 {
    lane.terms.iter().map(|term| a[term.i] * w[term.j]).sum()
}

/// The number that a side stands for, before its port cuts it.
fn packed(side: &Side, values: &[i128]) -> i128 {
    let entering = side.slots.iter().map(|slot| {
        let (bits, signed) = (slot.kind.bits(), slot.kind.is_signed());
        let raw = values[slot.index] ^ (i128::from(slot.flipped) << (bits - 1));
        weighted(wrap(raw, bits, signed != slot.flipped), slot.offset)
    });
    entering.fold(0, i128::wrapping_add)
}

/// Follows one input, the same in every slice, through the ports, C, RND and P to the results. The packing must be
/// traceable.
pub(crate) fn trace(packing: &Packing, a: &[i128], w: &[i128], results: &mut [i128]) {
    let Packing { lanes, heap, custom, ports, .. } = packing;
    let level = |p: i128, bit| match bit {
        Bit::A(i, k) => a[i] >> k & 1 == 1,
        Bit::W(j, k) => w[j] >> k & 1 == 1,
        Bit::P(k) => p >> k & 1 == 1,
    };
    let port = |side: &Side, values| wrap(packed(side, values), ports.operand(side.wide).1, true);
    let mut slice = port(&packing.a, a).wrapping_mul(port(&packing.w, w));
    for addend in &heap.addends {
        let high = match addend.source {
            Source::Operand(bit) => level(0, bit),
            Source::Low(lane, bit) => sum(&lanes[lane], a, w) >> bit & 1 == 1,
            Source::Sign(lane) => sum(&lanes[lane], a, w) < 0,
            Source::Table(table, bit) => custom.before[table].read(|bit| level(0, bit)) >> bit & 1 == 1,
        };
        let weight = i128::from(high != addend.inverted) * if heap.subtracted { -1 } else { 1 };
        slice = slice.wrapping_add(weighted(weight, addend.position));
    }
    let p = wrap(slice.wrapping_mul(packing.cascade as i128).wrapping_add(packing.constant()), ports.p, false);
    for (k, lane) in lanes.iter().enumerate() {
        let mut value = p >> lane.offset;
        match packing.correction {
            Correction::Exact => {
                let sign = weighted(i128::from(lane.sign && sum(lane, a, w) < 0), lane.field);
                let upper = wrap(value >> lane.low, lane.field.min(lane.width + 1), false) - lane.bias - sign;
                value = (upper << lane.low) + wrap(sum(lane, a, w), lane.low, false);
            }
            Correction::Full if k > 0 => value += p >> (lane.offset - 1) & 1,
            Correction::Mr => {
                for above in &lanes[k + 1..] {
                    value = value
                        .wrapping_sub(weighted(wrap(sum(above, a, w), above.low, false), above.offset - lane.offset));
                }
            }
            _ => {}
        }
        for table in custom.after.iter().filter(|table| table.at == lane.index) {
            value = value.wrapping_add(table.read(|bit| level(p, bit)));
        }
        results[lane.index] = wrap(value, lane.width, lane.range.is_signed());
    }
}

/// One slice's activations and weights, as in every slice of the cascade.
pub(crate) type Witness = (Vec<i128>, Vec<i128>);

/// Every operand of a side at the low end of its type, and at the high end.
fn ends(side: &Side) -> [Vec<i128>; 2] {
    [side.each(|slot| slot.kind.range().lo), side.each(|slot| slot.kind.range().hi)]
}

/// The inputs that make a lane least and greatest. No operand is in two of its products.
fn extremes(packing: &Packing, lane: &Lane) -> [Witness; 2] {
    [-1, 1].map(|direction| {
        let (mut a, mut w) = (vec![0; packing.a.slots.len()], vec![0; packing.w.slots.len()]);
        for term in &lane.terms {
            let (x, y) = (term.a.range(), term.w.range());
            let corners = [(x.lo, y.lo), (x.lo, y.hi), (x.hi, y.lo), (x.hi, y.hi)];
            (a[term.i], w[term.j]) = corners.into_iter().max_by_key(|(x, y)| x * y * direction).unwrap_or_default();
        }
        (a, w)
    })
}

fn claim(name: String, holds: String, offset: u32, bits: u32, range: Range, capacity: Range) -> Claim {
    let (below, above) = (range.lo.saturating_sub(capacity.lo), capacity.hi.saturating_sub(range.hi));
    let room = if below < 0 || above < 0 { below.min(above) } else { below.saturating_add(above) };
    Claim { name, holds, offset, bits, range, capacity, room }
}

/// The claim of the lane at place `k`. Its field ends where the next begins, whatever the lane says.
fn lane_claim(packing: &Packing, k: usize, values: Range) -> Claim {
    let (lane, next) = (&packing.lanes[k], packing.lanes.get(k + 1));
    let (name, start) = (format!("r{}", lane.index), lane.offset + lane.low);
    let bits = next.map_or(packing.p_bits(), |next| next.offset + next.low).saturating_sub(start);
    // No result needs more, and the figures then fit 64 bits.
    let bits = bits.min(Packing::MAX_WIDTH + 2);
    let mut holds = if lane.low > 0 { format!("{name} >> {}", lane.low) } else { name.clone() };
    let (range, mut capacity) = ((values >> lane.low) + Range::point(lane.bias), Range::unsigned(bits));
    if lane.sign {
        holds += ", sign from the fabric";
        capacity = Range::signed(bits + 1);
    } else if lane.bias != 0 {
        holds += &format!(" + {}", lane.bias);
    } else if next.is_none() && range.is_signed() {
        capacity = if bits == 0 { Range::point(0) } else { Range::signed(bits) };
    }
    claim(name, holds, start, bits, range, capacity)
}

/// Whether the product, C and the constant add up to the lanes' fields for every input. Apart from the products
/// of the operands, which must lie at their lanes, both sides are sums of weighted bits: those must cancel.
fn adds_up(packing: &Packing) -> bool {
    let Packing { a, w, lanes, heap, cascade, .. } = packing;
    // One slice's P less its fields: the weight of each bit, and under `None` the constant.
    let mut weights: BTreeMap<Option<Source>, i128> = BTreeMap::new();
    let mut add = |source, value: i128, position| {
        let weight = weights.entry(source).or_default();
        *weight = weight.wrapping_add(weighted(value, position));
    };
    let (terms, mut placed) = (packing.product.terms(a.slots.len(), w.slots.len()), true);
    for (x, y) in a.slots.iter().flat_map(|x| w.slots.iter().map(move |y| (x, y))) {
        let at = x.offset + y.offset;
        placed &= lanes.iter().any(|lane| lane.offset == at && terms[lane.index].contains(&(x.index, y.index)));
        // With `a + s` and `w + t` on the ports, the product has `s*w + t*a + s*t` too much.
        let [s, t] = [x, y].map(|slot| {
            wrap(i128::from(slot.flipped) << (slot.kind.bits() - 1), slot.kind.bits(), !slot.kind.is_signed())
        });
        for (factor, slot, name) in [(s, y, Bit::W as fn(usize, u32) -> Bit), (t, x, Bit::A)] {
            for bit in (0..slot.kind.bits()).filter(|_| factor != 0) {
                let weight = wrap(1 << bit, slot.kind.bits(), slot.kind.is_signed());
                add(Some(Source::Operand(name(slot.index, bit))), factor * weight, at);
            }
        }
        add(None, s * t, at);
    }
    let mut biases = 0i128;
    for (k, lane) in lanes.iter().enumerate() {
        (0..lane.low).for_each(|bit| add(Some(Source::Low(k, bit)), 1, lane.offset + bit));
        add(Some(Source::Sign(k)), -i128::from(lane.sign), lane.offset + lane.low + lane.field);
        biases = biases.wrapping_add(weighted(lane.bias, lane.offset + lane.low));
    }
    for addend in &heap.addends {
        let sign = if heap.subtracted { -1 } else { 1 };
        add(Some(addend.source), if addend.inverted { -sign } else { sign }, addend.position);
        add(None, sign * i128::from(addend.inverted), addend.position);
    }
    let constant = weights.remove(&None).unwrap_or(0).wrapping_mul(*cascade as i128);
    let constant = constant.wrapping_add(packing.constant()).wrapping_sub(biases);
    let alone = *cascade == 1 || lanes.iter().all(|lane| lane.low == 0 && !lane.sign);
    placed && alone && weights.into_values().chain([constant]).all(|weight| wrap(weight, packing.ports.p, false) == 0)
}

/// Inputs for a fault that the extremes do not show.
fn scattered(packing: &Packing) -> impl Iterator<Item = Witness> {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut values = move |side: &Side| -> Vec<i128> {
        side.each(|slot| slot.kind.range()).into_iter().map(|range| rng.i128(range.lo..=range.hi)).collect()
    };
    (0..1000).map(move |_| (values(&packing.a), values(&packing.w)))
}

/// The proof of a packing: that its operands fit their ports, and for an exact one that every result is right.
pub(crate) fn check(packing: &Packing) -> Result<Vec<Claim>, Flaw> {
    let (mut claims, mut witnesses): (Vec<Claim>, Vec<Witness>) = (Vec::new(), Vec::new());
    for (key, side) in [("a", &packing.a), ("w", &packing.w)] {
        let (port, bits) = packing.ports.operand(side.wide);
        if side.end() < Packing::MAX_TRACED {
            let [lo, hi] = ends(side).map(|values| packed(side, &values));
            let holds = format!("{key} at {:?}", side.each(|slot| slot.offset));
            claims.push(claim(format!("port {port}"), holds, 0, bits, Range::new(lo, hi), Range::signed(bits)));
        }
    }
    let exact = packing.correction == Correction::Exact;
    for (k, lane) in packing.lanes.iter().enumerate().filter(|_| exact) {
        let found = extremes(packing, lane);
        let [lo, hi] = [0, 1].map(|end| sum(lane, &found[end].0, &found[end].1) * packing.cascade as i128);
        claims.push(lane_claim(packing, k, Range::new(lo, hi)));
        witnesses.extend(found);
    }
    for a in ends(&packing.a).into_iter().filter(|_| exact) {
        witnesses.extend(ends(&packing.w).map(|w| (a.clone(), w)));
    }
    let overflow = claims.iter().find(|claim| claim.room < 0).map(|claim| {
        let Claim { name, holds, range, bits, capacity, .. } = claim;
        let needed = if capacity.is_signed() {
            (range.signed_bits() + bits).saturating_sub(capacity.signed_bits())
        } else {
            range.bits()
        };
        let lack = count_bits(needed.saturating_sub(*bits).max(1));
        let place = if name.starts_with('r') { format!("the lane of {name} in port P") } else { name.clone() };
        format!("{holds} lies in {range} and overflows {place} by {lack} (it has {bits})")
    });
    let broken =
        overflow.or_else(|| (exact && !adds_up(packing)).then(|| "C and RND do not cancel what they must".into()));
    if exact && broken.is_some() {
        witnesses.extend(scattered(packing));
    }
    let traced = witnesses.into_iter().filter(|_| packing.is_traceable());
    let (example, input) = traced.filter_map(|witness| Some((fails(packing, &witness)?, witness))).next().unzip();
    let reason = broken.into_iter().chain(example).collect::<Vec<_>>().join("; ");
    if reason.is_empty() { Ok(claims) } else { Err(Flaw { reason, input }) }
}

/// The wrong result for this input, in words.
fn fails(packing: &Packing, (a, w): &Witness) -> Option<String> {
    let mut results = vec![0; packing.lanes.len()];
    trace(packing, a, w, &mut results);
    let right = packing.product.results(a, w).into_iter().map(|value| value * packing.cascade as i128);
    let (k, (got, right)) = results.iter().zip(right).enumerate().find(|(_, (got, right))| *got != right)?;
    let each = if packing.cascade > 1 { " in every slice" } else { "" };
    Some(format!("with a = {a:?} and w = {w:?}{each}, r{k} would be {got} and not {right}"))
}
