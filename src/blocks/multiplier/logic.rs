//! The little arithmetic that the fabric does for a slice.

use crate::hdl::{Expr, Num};
use crate::model::Range;
use crate::packing::cost::{LUT_INPUTS, low_inputs};
use crate::packing::custom::Table;
use crate::packing::lanes::{Lane, Term};

/// The number that `bits` bits from bit `lo` of `word` stand for.
fn number(word: u64, lo: u32, bits: u32, signed: bool) -> i128 {
    let raw = i128::from(word >> lo) & ((1 << bits) - 1);
    if signed && raw >> (bits - 1) == 1 { raw - (1 << bits) } else { raw }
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
    let (low, high, range) = (x.bits().width(), y.bits().width(), x.range() + y.range());
    if y.range() == Range::point(0) {
        return x.clone();
    }
    if low + high > LUT_INPUTS {
        return x + y;
    }
    let sum = |row| number(row, 0, low, x.range().is_signed()) + number(row, low, high, y.range().is_signed());
    Num::new(&Expr::concat([x.bits().clone(), y.bits().clone()]).lookup(range.bits(), sum), range)
}

/// The low `count` bits of one product.
fn low_product(term: &Term, a: &Expr, w: &Expr, count: u32) -> Expr {
    // One table multiplies as many low bits as a LUT can see, and gates add the partial products that are left.
    let seen = (1..=count).rev().find(|&bits| low_inputs(term, bits) <= LUT_INPUTS).unwrap_or(0);
    let (x, y) = (a.width().min(seen), w.width().min(seen));
    let (x_signed, y_signed) = (term.a.is_signed() && x == a.width(), term.w.is_signed() && y == w.width());
    let table = |row| number(row, 0, x, x_signed) * number(row, x, y, y_signed);
    let mut sum = Expr::concat([a.slice(0, x), w.slice(0, y)]).lookup(count, table);
    let mut add_rows = |from: u32, rows: &Expr, signed: bool, other: &Expr, other_signed: bool| {
        for bit in from..rows.width().min(count) {
            let mut row = other.resize(count - bit, other_signed);
            if signed && bit + 1 == rows.width() {
                row = ripple(&!&row, &Expr::wrapped(count - bit, 1));
            }
            sum = ripple(&sum, &(row & rows.bit(bit).fill(count - bit)).shifted(bit));
        }
    };
    add_rows(x, a, term.a.is_signed(), w, term.w.is_signed());
    add_rows(y, w, term.w.is_signed(), &a.slice(0, x), x_signed);
    sum
}

/// A lane's low bits.
pub(crate) fn low_bits(lane: &Lane, a: &[Expr], w: &[Expr]) -> Expr {
    let products =
        lane.terms.iter().filter(|_| lane.low > 0).map(|term| low_product(term, &a[term.i], &w[term.j], lane.low));
    products.reduce(|x, y| ripple(&x, &y)).unwrap_or(Expr::zeros(0))
}

/// Whether the product of an unsigned and a signed operand is negative.
pub(crate) fn sign(lane: &Lane, a: &[Expr], w: &[Expr]) -> Expr {
    let Term { i, j, a: kind, .. } = lane.terms[0];
    let (signed, unsigned) = if kind.is_signed() { (&a[i], &w[j]) } else { (&w[j], &a[i]) };
    signed.msb() & unsigned.any()
}

/// A custom correction's function of these bits.
pub(super) fn lookup(table: &Table, inputs: impl IntoIterator<Item = Expr>) -> Num {
    let range = table.range();
    Num::new(&Expr::concat(inputs).lookup(range.bits(), |row| table.values[row as usize].into()), range)
}
