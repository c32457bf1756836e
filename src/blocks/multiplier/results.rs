//! From a block's P to its results.

use super::feeds::CancelledBits;
use super::logic::{self, Operands};
use crate::hdl::{Builder, Expr, Next};
use crate::model::Correction;
use crate::packing::custom::Table;
use crate::packing::lanes::Lane;
use crate::packing::prices::LUT_INPUTS;
use crate::packing::{Bit, Packing};

/// A lane's bits between its low bits and its sign: its field less its bias.
pub(crate) fn unbiased(lane: &Lane, p: &Expr) -> Expr {
    let bits = lane.upper_bits();
    let field = p.slice(lane.start(), lane.field.min(bits));
    let untouched = lane.bias.trailing_zeros();
    if untouched >= bits {
        return field;
    }
    let high = field.slice(untouched, field.width() - untouched);
    let high_bits = bits - untouched;
    let bias = lane.bias >> untouched;
    let high = if high.width() <= LUT_INPUTS {
        high.lookup(high_bits, |value| i128::from(value) - bias)
    } else {
        high.extend(high_bits, false) + Expr::wrapped(high_bits, -bias)
    };
    Expr::concat([field.slice(0, untouched), high])
}

/// The last DSP of a block, from which the results are made.
pub(super) struct LastDsp<'a> {
    pub packing: &'a Packing,
    pub p: &'a Expr,
    /// As they entered.
    pub operands: &'a Operands,
    /// For each lane, as they stand at port C.
    pub cancelled: &'a [CancelledBits],
    pub ce: &'a Expr,
}

impl LastDsp<'_> {
    /// The results, in their order.
    pub fn results(&self, b: &mut Builder) -> Vec<Expr> {
        let lanes = &self.packing.lanes;
        let mut by_lane: Vec<Expr> = match self.packing.correction {
            Correction::Exact => {
                lanes.iter().zip(self.cancelled).map(|(lane, bits)| self.rejoined(b, lane, bits)).collect()
            }
            Correction::Full => lanes.iter().enumerate().map(|(k, lane)| self.rounded(lane, k > 0)).collect(),
            Correction::Mr => self.restored(b),
            _ => lanes.iter().map(|lane| self.cut(lane)).collect(),
        };
        for (k, table) in self.packing.custom.after.iter().enumerate() {
            let input = |&bit: &Bit| self.bit_at_p(b, bit);
            let Table { at, inputs, .. } = table;
            let correction = logic::lookup(table, inputs.iter().map(input));
            let correction = correction.map(|bits| b.wire(&format!("after{k}"), bits));
            if let Some(place) = lanes.iter().position(|lane| lane.index == *at) {
                by_lane[place] = &by_lane[place] + correction.resize(lanes[place].width);
            }
        }
        self.packing.in_result_order(by_lane)
    }

    fn cut(&self, lane: &Lane) -> Expr {
        self.p.slice(lane.offset, lane.width)
    }

    /// The paper's full correction adds the bit below each lane that has one.
    fn rounded(&self, lane: &Lane, has_lane_below: bool) -> Expr {
        let half = if has_lane_below { self.p.bit(lane.offset - 1) } else { Expr::flag(false) };
        self.cut(lane) + half.extend(lane.width, false)
    }

    /// An exact result: its field between the bits that went around the DSP.
    fn rejoined(&self, b: &mut Builder, lane: &Lane, cancelled: &CancelledBits) -> Expr {
        let low = self.caught_up_with_p(b, &format!("r{}_low", lane.index), &cancelled.low);
        let sign = self.caught_up_with_p(b, &format!("r{}_sign", lane.index), &cancelled.sign);
        Expr::concat([low, unbiased(lane, self.p), sign])
    }

    /// MR-Overpacking: each lane less the low bits of every lane that reaches into it.
    fn restored(&self, b: &mut Builder) -> Vec<Expr> {
        let lanes = &self.packing.lanes;
        let low_bits = self.low_bits_at_p(b);
        let restore = |(k, lane): (usize, &Lane)| {
            let mut result = self.cut(lane);
            for (above, low_bits) in lanes.iter().zip(&low_bits).skip(k + 1) {
                let overlap = lane.overlap(above);
                let kept = result.slice(0, lane.width - overlap);
                let spoilt = result.slice(lane.width - overlap, overlap);
                let intruder = low_bits.slice(0, overlap);
                let fits_luts = 2 * overlap <= LUT_INPUTS;
                let restored = if fits_luts { !logic::ripple(&!spoilt, &intruder) } else { spoilt - intruder };
                result = Expr::concat([kept, restored]);
            }
            result
        };
        lanes.iter().enumerate().map(restore).collect()
    }

    /// Each lane's low bits. The operands wait before they are multiplied, since they have fewer bits.
    fn low_bits_at_p(&self, b: &mut Builder) -> Vec<Expr> {
        let lanes = &self.packing.lanes;
        let needed = lanes.iter().map(|lane| lane.low).max().unwrap_or(0);
        let mut at_c = |letter: &str, operands: &[Expr]| -> Vec<Expr> {
            let delayed = |(k, operand): (usize, &Expr)| {
                let low = operand.slice(0, operand.width().min(needed));
                let late = b.delay(&format!("{letter}{k}_low"), &low, self.packing.edges_to_c(), self.ce);
                late.extend(operand.width(), false)
            };
            operands.iter().enumerate().map(delayed).collect()
        };
        let operands = Operands { a: at_c("a", &self.operands.a), w: at_c("w", &self.operands.w) };
        let at_p =
            |lane: &Lane| self.caught_up_with_p(b, &format!("r{}_low", lane.index), &logic::low_bits(lane, &operands));
        lanes.iter().map(at_p).collect()
    }

    fn bit_at_p(&self, b: &mut Builder, bit: Bit) -> Expr {
        match bit {
            Bit::P(k) => self.p.bit(k),
            _ => b.delay(&logic::bit_name(bit), &self.operands.bit(bit), self.packing.stages(), self.ce),
        }
    }

    /// `bits`, which are in step with port C, in step with P. Each register's name carries its pipeline stage.
    fn caught_up_with_p(&self, b: &mut Builder, name: &str, bits: &Expr) -> Expr {
        if bits.value().is_some() {
            return bits.clone();
        }
        let stages = self.packing.edges_to_c() + 1..=self.packing.stages();
        stages.fold(bits.clone(), |bits, stage| b.register(&format!("{name}_{stage}"), Next::to(&bits).when(self.ce)))
    }
}
