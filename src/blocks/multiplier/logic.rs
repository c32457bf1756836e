//! The little arithmetic that the fabric does for a DSP.

use crate::hdl::{Expr, Num};
use crate::model::Range;
use crate::packing::Bit;
use crate::packing::custom::Table;
use crate::packing::lanes::{Lane, Term};
use crate::packing::prices::{LUT_INPUTS, low_inputs};

/// One DSP's operands on wires, each side in its own order.
#[derive(Clone)]
pub(crate) struct Operands {
    pub a: Vec<Expr>,
    pub w: Vec<Expr>,
}

impl Operands {
    /// A bit of an operand. The bits of P come after the DSP, and are 0 here.
    pub fn bit(&self, bit: Bit) -> Expr {
        match bit {
            Bit::A(i, k) => self.a[i].bit(k),
            Bit::W(j, k) => self.w[j].bit(k),
            Bit::P(_) => Expr::flag(false),
        }
    }
}

/// As in `a0_bit3`.
pub(super) fn bit_name(bit: Bit) -> String {
    match bit {
        Bit::A(i, k) => format!("a{i}_bit{k}"),
        Bit::W(j, k) => format!("w{j}_bit{k}"),
        Bit::P(k) => format!("p_bit{k}"),
    }
}

/// The low `width` bits of `function(x, y)`, as a table.
fn table_of_two(x: &Number, y: &Number, width: u32, function: impl Fn(i128, i128) -> i128) -> Expr {
    let inputs = Expr::concat([x.bits.clone(), y.bits.clone()]);
    inputs.lookup(width, |row| function(x.value(row), y.value(row >> x.bits.width())))
}

/// Wires that stand for a number. Unlike a [`Num`] there may be none.
struct Number {
    bits: Expr,
    has_sign: bool,
}

impl Number {
    fn new(bits: &Expr, range: Range) -> Self {
        Self { bits: bits.clone(), has_sign: range.is_signed() }
    }

    /// At most the low `count` bits, which have a sign only if they are all.
    fn low(&self, count: u32) -> Self {
        let width = self.bits.width();
        Self { bits: self.bits.slice(0, width.min(count)), has_sign: self.has_sign && count >= width }
    }

    /// The number that the low bits of `row` stand for on these wires.
    fn value(&self, row: u64) -> i128 {
        let width = self.bits.width();
        let raw = i128::from(row) & Range::unsigned(width).hi;
        if self.has_sign && raw >> (width - 1) == 1 { raw - (1 << width) } else { raw }
    }
}

/// `x + y` in gates, which merge with the logic around them as a carry chain would not.
pub(crate) fn ripple(x: &Expr, y: &Expr) -> Expr {
    let mut carry = Expr::flag(false);
    Expr::concat(x.fields(1).into_iter().zip(y.fields(1)).map(|(x, y)| {
        let differ = &x ^ &y;
        let sum = &differ ^ &carry;
        carry = (&x & &y) | (&differ & &carry);
        sum
    }))
}

/// `x + y`, in one LUT a bit and no carry chain where they have few bits.
pub(super) fn add(x: &Num, y: &Num) -> Num {
    if y.range() == Range::point(0) {
        return x.clone();
    }
    if x.bits().width() + y.bits().width() > LUT_INPUTS {
        return x + y;
    }
    let range = x.range() + y.range();
    let [x, y] = [x, y].map(|number| Number::new(number.bits(), number.range()));
    Num::new(&table_of_two(&x, &y, range.bits(), |x, y| x + y), range)
}

/// `first + second + carry` in one carry chain. The two words are equally wide, and so is the sum.
///
/// It is written as a difference. Synthesis may swap the operands of a sum, and logic before `second` then takes LUTs.
pub(crate) fn add_with_carry(first: &Expr, second: &Expr, carry: &Expr) -> Expr {
    match carry.value() {
        Some(0) => first + second,
        Some(_) => first - !second,
        None => (first.shifted(1) - !Expr::concat([carry.clone(), second.clone()])).slice(1, first.width()),
    }
}

/// Two's complement to offset binary, and back.
pub(crate) fn flip_top(bits: &Expr) -> Expr {
    Expr::concat([bits.slice(0, bits.width() - 1), !bits.msb()])
}

/// `value >> bits`, rounded down.
pub(crate) fn shifted_down(value: &Num, bits: u32) -> Num {
    let range = value.range() >> bits;
    Num::new(&value.resize(bits + range.bits()).slice(bits, range.bits()), range)
}

/// The low `count` bits of `a * w + constant`, for operands in the ranges of `term`.
///
/// One table multiplies as many low bits as a LUT can see, and gates add the partial products that are left.
pub(super) fn low_product(term: &Term, a: &Expr, w: &Expr, constant: i128, count: u32) -> Expr {
    let seen = (1..=count).rev().find(|&bits| low_inputs(term, bits) <= LUT_INPUTS).unwrap_or(0);
    let a = Number::new(a, term.a);
    let w = Number::new(w, term.w);
    let of_seen = table_of_two(&a.low(seen), &w.low(seen), count, |a, w| a * w + constant);
    let with_upper_a = add_partial_products(of_seen, &a, seen, &w);
    add_partial_products(with_upper_a, &w, seen, &a.low(seen))
}

/// `sum` plus `multiplicand` times the bits of `multiplier` from bit `from` up.
fn add_partial_products(mut sum: Expr, multiplier: &Number, from: u32, multiplicand: &Number) -> Expr {
    let multiplier_bits = multiplier.bits.width();
    for bit in from..multiplier_bits.min(sum.width()) {
        let width = sum.width() - bit;
        let mut row = multiplicand.bits.resize(width, multiplicand.has_sign);
        if multiplier.has_sign && bit + 1 == multiplier_bits {
            row = ripple(&!&row, &Expr::wrapped(width, 1));
        }
        sum = ripple(&sum, &(row & multiplier.bits.bit(bit).fill(width)).shifted(bit));
    }
    sum
}

/// A lane's low bits, of which there may be none.
pub(crate) fn low_bits(lane: &Lane, operands: &Operands) -> Expr {
    let product = |term: &Term| low_product(term, &operands.a[term.i], &operands.w[term.j], 0, lane.low);
    let products = lane.terms.iter().filter(|_| lane.low > 0).map(product);
    products.reduce(|sum, product| ripple(&sum, &product)).unwrap_or(Expr::zeros(0))
}

/// Whether a lane's product of an unsigned and a signed operand is negative. No bit, unless the lane asks for that.
pub(crate) fn sign(lane: &Lane, operands: &Operands) -> Expr {
    if !lane.sign {
        return Expr::zeros(0);
    }
    let term = lane.terms[0];
    let a = &operands.a[term.i];
    let w = &operands.w[term.j];
    let (signed, unsigned) = if term.a.is_signed() { (a, w) } else { (w, a) };
    signed.msb() & unsigned.any()
}

/// A custom correction's function of these bits.
pub(super) fn lookup(table: &Table, inputs: impl IntoIterator<Item = Expr>) -> Num {
    let range = table.range();
    Num::new(&Expr::concat(inputs).lookup(range.bits(), |row| table.values[row as usize].into()), range)
}
