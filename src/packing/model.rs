//! What the hardware gives, errors included, for many inputs at once.
//!
//! P is never formed. Its bits from a lane's offset up are that lane's value, plus the carry from the lanes
//! below, plus the lanes above shifted into place. So words little wider than a result suffice, whatever the
//! ports' widths, and each step is one loop over a batch that the compiler vectorises.

use super::lanes::Lane;
use super::{Packing, proof};
use crate::model::Correction;
use std::ops::{BitAnd, Shl, Shr};

/// A machine integer that the model computes in.
pub(crate) trait Word:
    Copy + Ord + Default + Into<i64> + BitAnd<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self>
{
    const BITS: u32;
    /// The low bits of `value`.
    fn low(value: i128) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
}

macro_rules! words {
    ($($type:ty),*) => {$(
        impl Word for $type {
            const BITS: u32 = <$type>::BITS;
            #[inline(always)]
            fn low(value: i128) -> Self {
                value as Self
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
        }
    )*};
}
words!(i16, i32, i64);

/// The software model of a packing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model<'a>(&'a Packing);

impl Packing {
    pub(crate) fn model(&self) -> Model<'_> {
        Model(self)
    }
}

/// Replaces each word of `target` by a function of it and its twin in `other`.
#[inline(always)]
fn update<T: Word, const N: usize>(target: &mut [T; N], other: &[T; N], step: impl Fn(T, T) -> T) {
    for (x, &y) in target.iter_mut().zip(other) {
        *x = step(*x, y);
    }
}

impl Model<'_> {
    /// The least [`Word::BITS`] that [`run`](Self::run) may be given. It is at most 64, and holds any error too.
    pub fn word_bits(&self) -> u32 {
        let operands = self.0.a.slots.iter().chain(&self.0.w.slots).map(|slot| slot.kind.bits());
        self.0.lanes.iter().map(|lane| lane.width).chain(operands).max().unwrap_or(0) + 3
    }

    /// `N` inputs at once. `operands` has a row for each of [`Packing::operands`]. `exact` and `actual` have a row
    /// for each result, and get the true results and the hardware's.
    pub fn run<T: Word, const N: usize>(&self, operands: &[[T; N]], exact: &mut [[T; N]], actual: &mut [[T; N]]) {
        let packing = self.0;
        let (a, w) = operands.split_at(packing.a.slots.len() * packing.cascade);
        let slices = || a.chunks(packing.a.slots.len()).zip(w.chunks(packing.w.slots.len()));
        for lane in &packing.lanes {
            let sum = &mut exact[lane.index];
            *sum = [T::default(); N];
            for (a, w) in slices() {
                for term in &lane.terms {
                    for ((sum, &a), &w) in sum.iter_mut().zip(&a[term.i]).zip(&w[term.j]) {
                        *sum = sum.plus(a.times(w));
                    }
                }
            }
        }
        if !packing.custom.is_empty() {
            return self.trace(operands, actual);
        }
        if packing.correction == Correction::Exact {
            return self.separated(exact, actual);
        }
        // What each lane adds to P.
        actual.copy_from_slice(exact);
        for pair in packing.lanes.windows(2).filter(|_| packing.correction == Correction::Approx) {
            for (_, w) in slices() {
                update(&mut actual[pair[1].index], &w[pair[0].terms[0].j], |x, w| x.minus(w >> (T::BITS - 1)));
            }
        }
        self.cut(actual);
    }

    /// Turns what each lane adds to P into what is cut out of P.
    fn cut<T: Word, const N: usize>(&self, rows: &mut [[T; N]]) {
        let Packing { lanes, correction, .. } = self.0;
        // P without the lanes above, from the last lane's offset up.
        let (mut below, mut last) = ([T::default(); N], 0);
        for (k, lane) in lanes.iter().enumerate() {
            let gap = lane.offset - std::mem::replace(&mut last, lane.offset);
            let (shift, half) = (gap.min(T::BITS - 1), gap.saturating_sub(1).min(T::BITS - 1));
            let mut out = rows[lane.index];
            if *correction == Correction::Full {
                update(&mut out, &below, |x, below| x.plus((below >> half) & T::low(1)));
            }
            update(&mut out, &below, |x, below| x.plus(below >> shift));
            update(&mut below, &rows[lane.index], |below, x| x.plus(below >> shift));
            // MR subtracts again just what the lanes above add.
            for above in lanes[k + 1..].iter().take_while(|above| above.offset < lane.offset + lane.width) {
                if *correction != Correction::Mr {
                    let up = above.offset - lane.offset;
                    update(&mut out, &rows[above.index], |x, above| x.plus(above << up));
                }
            }
            update(&mut rows[lane.index], &out, wrap(lane));
        }
    }

    /// The fields of an exact packing, each with the carry that a field too narrow below it would give.
    fn separated<T: Word, const N: usize>(&self, exact: &[[T; N]], actual: &mut [[T; N]]) {
        let mut carry = [T::default(); N];
        for lane in &self.0.lanes {
            let (bits, low, bias, wrap) = (lane.field.min(T::BITS - 1), lane.low, T::low(lane.bias), wrap(lane));
            let (mask, low_mask) = (T::low((1 << bits) - 1), T::low((1 << low) - 1));
            let sign = T::low(i128::from(lane.sign) << bits);
            for ((out, &value), carry) in actual[lane.index].iter_mut().zip(&exact[lane.index]).zip(&mut carry) {
                let added = bias.plus((value >> (T::BITS - 1)) & sign);
                let field = (value >> low).plus(added).plus(*carry);
                *carry = field >> bits;
                *out = wrap(*out, ((field & mask).minus(added) << low).plus(value & low_mask));
            }
        }
    }

    /// A custom correction may read any bit of P, so each input is followed through the whole slice.
    fn trace<T: Word, const N: usize>(&self, operands: &[[T; N]], actual: &mut [[T; N]]) {
        let (mut input, mut results) = (vec![0; operands.len()], vec![0; actual.len()]);
        for n in 0..N {
            input.iter_mut().zip(operands).for_each(|(value, row)| *value = i128::from(row[n].into()));
            let (a, w) = input.split_at(self.0.a.slots.len());
            proof::trace(self.0, a, w, &mut results);
            actual.iter_mut().zip(&results).for_each(|(row, &value)| row[n] = T::low(value));
        }
    }
}

/// Its second argument as the lane's output port shows it.
#[inline(always)]
fn wrap<T: Word>(lane: &Lane) -> impl Fn(T, T) -> T {
    let half = i128::from(lane.range.is_signed()) << (lane.width - 1);
    let (half, mask) = (T::low(half), T::low((1 << lane.width) - 1));
    move |_, value| (value.plus(half) & mask).minus(half)
}
