//! Packings whose lanes do not overlap, laid out for the ranges of a layer's own operands.

use super::scheme::Shape;
use crate::hdl::Expr;
use crate::model::Range;

/// The bits of the multiplier's two signed ports, and of P.
pub(super) const WIDE: u32 = 27;
pub(super) const NARROW: u32 = 18;
pub(super) const P: u32 = 48;

/// Operands of one range, summed at their offsets into the word on a port.
///
/// Between its fields that word holds only copies of their signs, so it is stored and moved as the fields alone.
#[derive(Clone, Debug)]
pub(super) struct Side {
    /// Rising, from 0.
    pub offsets: Vec<u32>,
    pub range: Range,
}

impl Side {
    fn spaced(count: usize, spacing: u32, range: Range) -> Self {
        Self { offsets: (0..count as u32).map(|k| k * spacing).collect(), range }
    }

    /// The bits of a signed port that holds the word.
    pub fn port_bits(&self) -> u32 {
        self.offsets.iter().fold(Range::point(0), |sum, &offset| sum + (self.range << offset)).signed_bits()
    }

    /// The width of each field. A negative operand borrows from the one above it.
    pub fn widths(&self) -> Vec<u32> {
        let width = |(k, &offset): (usize, &u32)| {
            let borrow = i128::from(k > 0 && self.range.is_signed());
            let room = self.offsets.get(k + 1).map_or(u32::MAX, |next| next - offset);
            Range::new(self.range.lo - borrow, self.range.hi).bits().min(room)
        };
        self.offsets.iter().enumerate().map(width).collect()
    }

    /// One field, in its low bits, for these operands.
    pub fn field(&self, operands: &[i32], k: usize) -> i64 {
        operands.iter().zip(&self.offsets).map(|(&value, offset)| i64::from(value) << offset).sum::<i64>()
            >> self.offsets[k]
    }

    /// Whether the fields differ from the operands.
    pub fn borrows(&self) -> bool {
        self.range.is_signed() && self.offsets.len() > 1
    }

    /// The fields side by side, for signed operands on wires.
    pub fn borrowed(&self, operands: &[Expr]) -> Expr {
        let mut borrow = Expr::flag(false);
        Expr::concat(operands.iter().zip(self.widths()).map(|(operand, width)| {
            let field = operand.extend(operand.width() + 1, true) - borrow.extend(operand.width() + 1, false);
            borrow = field.msb();
            field.resize(width, true)
        }))
    }

    /// The word on a port of `bits` bits, from its fields side by side.
    pub fn spread(&self, fields: &Expr, bits: u32) -> Expr {
        let (ends, mut at) = (self.offsets[1..].iter().chain([&bits]), 0);
        Expr::concat(self.widths().into_iter().zip(&self.offsets).zip(ends).map(|((width, offset), end)| {
            at += width;
            fields.slice(at - width, width).resize(end - offset, self.range.is_signed())
        }))
    }
}

/// A packing whose lanes do not overlap, so that it needs no fabric and its slices can be summed in a cascade.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub a: Side,
    pub w: Side,
    /// Whether the activations are on the wide port.
    pub a_wide: bool,
    /// Each lane's lowest bit, and the bits from there to the next lane.
    pub lanes: Vec<(u32, u32)>,
    /// The slices that can be summed whatever the weights are.
    pub headroom: usize,
}

impl Layout {
    /// The layout with these sides, if it fits the ports and keeps the lanes apart.
    pub fn new(shape: Shape, a: Side, w: Side) -> Option<Self> {
        let rises = |side: &Side| side.offsets[0] == 0 && side.offsets.is_sorted_by(|low, high| low < high);
        let (a_bits, w_bits) = (a.port_bits(), w.port_bits());
        if a_bits.max(w_bits) > WIDE || a_bits.min(w_bits) > NARROW || !rises(&a) || !rises(&w) {
            return None;
        }
        let terms = shape.terms();
        let offset = |&(i, j): &(usize, usize)| a.offsets[i] + w.offsets[j];
        let starts: Vec<u32> = terms.iter().map(|terms| offset(&terms[0])).collect();
        let (mut lanes, mut headroom) = (Vec::new(), usize::MAX);
        for (lane, (terms, &start)) in terms.iter().zip(&starts).enumerate() {
            let above = starts.iter().enumerate().filter(|&(other, &at)| other != lane && at >= start);
            let room = above.map(|(_, &at)| at).min().unwrap_or(P).checked_sub(start)?;
            let aligned = terms.iter().all(|term| offset(term) == start);
            let span = (a.range * w.range).times(terms.len()).span();
            headroom = headroom.min(if aligned { (((1 << room) - 1) / span) as usize } else { 0 });
            lanes.push((start, room));
        }
        (headroom > 0).then_some(Self { a, w, a_wide: a_bits > w_bits, lanes, headroom })
    }

    /// The evenly spaced layout with the most room in its lanes.
    pub fn find(shape: Shape, a: Range, w: Range) -> Option<Self> {
        let (pixels, weights) = (shape.pixels, shape.weights());
        let orders = if shape.taps > 1 { vec![(1, 1)] } else { vec![(1, pixels as u32), (weights as u32, 1)] };
        let layouts = orders.into_iter().flat_map(|(a_step, w_step)| {
            (1..WIDE).filter(|spacing| spacing * (shape.lanes() as u32 - 1) < P).filter_map(move |spacing| {
                Self::new(shape, Side::spaced(pixels, a_step * spacing, a), Side::spaced(weights, w_step * spacing, w))
            })
        });
        layouts.max_by_key(|layout| layout.headroom)
    }
}
