//! What the hardware gives, errors included, for many inputs at once.
//!
//! P is never formed. Its bits from a lane's offset up are that lane's value, plus the carry from the lanes
//! below, plus the lanes above shifted into place. So integers little wider than a result suffice, whatever the
//! ports' widths, and each operation is one loop over a batch that the compiler vectorises.

use super::description::Packing;
use super::lanes::Lane;
use super::proof;
use super::side::Slot;
use crate::model::Correction;
use anyhow::{Result, ensure};
use std::ops::{BitAnd, Shl, Shr};

/// The bits that the model needs beyond a result's own: for a sign, for the carry from below, and for an error.
const SPARE_BITS: u32 = 3;

/// A machine integer that the model computes in. Its arithmetic wraps.
pub(crate) trait Integer:
    Copy + Ord + Default + Into<i64> + BitAnd<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self>
{
    const BITS: u32;
    /// The low bits of `value`.
    fn low(value: i128) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;

    /// -1 if it is negative, else 0.
    #[inline(always)]
    fn sign(self) -> Self {
        self >> (Self::BITS - 1)
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {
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
integers!(i16, i32, i64);

/// The software model of a block's packing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model<'a> {
    packing: &'a Packing,
}

/// The results for one input.
struct Results {
    exact: Vec<i64>,
    /// As the hardware gives them.
    actual: Vec<i64>,
}

impl Packing {
    pub(crate) fn model(&self) -> Model<'_> {
        Model { packing: self }
    }

    /// What the hardware gives for these operands, errors included. A cascade takes those of its first DSP, then
    /// of its second, and so on. An accumulator takes them as the first term of a sum.
    pub fn results(&self, a: &[i64], w: &[i64]) -> Result<Vec<i64>> {
        for (key, values, types) in [("a", a, self.a_types()), ("w", w, self.w_types())] {
            let count = types.len() * self.cascade;
            ensure!(values.len() == count, "{key} has {} values, and the packing takes {count}", values.len());
            for (k, (&value, ty)) in values.iter().zip(types.iter().cycle()).enumerate() {
                ensure!(ty.range().contains(value.into()), "{key}{k} = {value} does not fit {ty}");
            }
        }
        Ok(self.one_input(a.iter().chain(w).copied()).actual)
    }

    /// What the hardware must give: plain sums of products if it is exact, else what its scheme makes of them.
    pub(crate) fn expected(&self, operands: &[i128]) -> Vec<i128> {
        let results = self.one_input(operands.iter().map(|&value| value as i64));
        let expected = if self.is_exact() { results.exact } else { results.actual };
        expected.into_iter().map(i128::from).collect()
    }

    /// For a value of each of [`operands`](Self::operands).
    fn one_input(&self, values: impl Iterator<Item = i64>) -> Results {
        let operands: Vec<[i64; 1]> = values.map(|value| [value]).collect();
        let mut exact = vec![[0]; self.lanes.len()];
        let mut actual = exact.clone();
        self.model().run(&operands, &mut exact, &mut actual);
        Results { exact: exact.concat(), actual: actual.concat() }
    }
}

/// Replaces each value of `target` by a function of that value and its twin in `other`.
#[inline(always)]
fn update<T: Integer, const N: usize>(target: &mut [T; N], other: &[T; N], function: impl Fn(T, T) -> T) {
    for (value, &twin) in target.iter_mut().zip(other) {
        *value = function(*value, twin);
    }
}

/// Gives a value as the lane's result port shows it.
#[inline(always)]
fn through_port<T: Integer>(lane: &Lane) -> impl Fn(T) -> T {
    let least = T::low(lane.port_range().lo);
    let mask = T::low((1 << lane.width) - 1);
    move |value| (value.minus(least) & mask).plus(least)
}

impl Model<'_> {
    /// The least [`Integer::BITS`] that [`run`](Self::run) may be given. It is at most 64, and holds any error too.
    pub fn integer_bits(&self) -> u32 {
        let operands = self.packing.a.slots.iter().chain(&self.packing.w.slots).map(Slot::bits);
        let results = self.packing.lanes.iter().map(|lane| lane.width);
        results.chain(operands).max().unwrap_or(0) + SPARE_BITS
    }

    /// `N` inputs at once. `operands` has a row for each of [`Packing::operands`]. `exact` and `actual` have a row
    /// for each result, and get the true results and the hardware's.
    pub fn run<T: Integer, const N: usize>(&self, operands: &[[T; N]], exact: &mut [[T; N]], actual: &mut [[T; N]]) {
        let packing = self.packing;
        let (a, w) = operands.split_at(packing.a.slots.len() * packing.cascade);
        self.sum_products(a, w, exact);
        if !packing.custom.is_empty() || packing.counting.is_some() {
            self.trace(operands, actual);
        } else if packing.is_exact() {
            self.separated(exact, actual);
        } else {
            actual.copy_from_slice(exact);
            if packing.correction == Correction::Approx {
                self.add_weights_signs(w, actual);
            }
            self.cut(actual);
        }
    }

    fn sum_products<T: Integer, const N: usize>(&self, a: &[[T; N]], w: &[[T; N]], sums: &mut [[T; N]]) {
        let packing = self.packing;
        for lane in &packing.lanes {
            let sums = &mut sums[lane.index];
            *sums = [T::default(); N];
            for (a, w) in a.chunks(packing.a.slots.len()).zip(w.chunks(packing.w.slots.len())) {
                for term in &lane.terms {
                    for ((sum, &a), &w) in sums.iter_mut().zip(&a[term.i]).zip(&w[term.j]) {
                        *sum = sum.plus(a.times(w));
                    }
                }
            }
        }
    }

    /// In every DSP, a lane gains 1 where the weight of the lane below is negative.
    fn add_weights_signs<T: Integer, const N: usize>(&self, w: &[[T; N]], rows: &mut [[T; N]]) {
        for pair in self.packing.lanes.windows(2) {
            let weight_below = pair[0].terms[0].j;
            for w in w.chunks(self.packing.w.slots.len()) {
                update(&mut rows[pair[1].index], &w[weight_below], |value, weight| value.minus(weight.sign()));
            }
        }
    }

    /// Turns what each lane adds to P into what is cut out of P.
    fn cut<T: Integer, const N: usize>(&self, rows: &mut [[T; N]]) {
        let Packing { lanes, correction, .. } = self.packing;
        // What the lanes so far add to P, from the offset of the last of them up.
        let mut below = [T::default(); N];
        let mut below_offset = 0;
        for (k, lane) in lanes.iter().enumerate() {
            let gap = lane.offset - below_offset;
            let shift = gap.min(T::BITS - 1);
            let mut cut = rows[lane.index];
            if *correction == Correction::Full {
                let half_bit = gap.saturating_sub(1).min(T::BITS - 1);
                update(&mut cut, &below, |value, below| value.plus((below >> half_bit) & T::low(1)));
            }
            update(&mut cut, &below, |value, below| value.plus(below >> shift));
            // MR subtracts again just what the lanes above add.
            if *correction != Correction::Mr {
                for above in lanes[k + 1..].iter().take_while(|above| lane.overlap(above) > 0) {
                    let distance = above.offset - lane.offset;
                    update(&mut cut, &rows[above.index], |value, above| value.plus(above << distance));
                }
            }
            update(&mut below, &rows[lane.index], |below, value| value.plus(below >> shift));
            below_offset = lane.offset;
            let through_port = through_port(lane);
            update(&mut rows[lane.index], &cut, |_, value| through_port(value));
        }
    }

    /// The fields of an exact packing, each with the carry that a field too narrow below it would give.
    fn separated<T: Integer, const N: usize>(&self, exact: &[[T; N]], actual: &mut [[T; N]]) {
        let mut carries = [T::default(); N];
        for lane in &self.packing.lanes {
            let field_bits = lane.field.min(T::BITS - 1);
            let field_mask = T::low((1 << field_bits) - 1);
            let low = lane.low;
            let low_mask = T::low((1 << low) - 1);
            let bias = T::low(lane.bias);
            let sign_weight = T::low(i128::from(lane.sign) << field_bits);
            let through_port = through_port(lane);
            for ((result, &value), carry) in actual[lane.index].iter_mut().zip(&exact[lane.index]).zip(&mut carries) {
                let added = bias.plus(value.sign() & sign_weight);
                let field = (value >> low).plus(added).plus(*carry);
                *carry = field >> field_bits;
                let upper = (field & field_mask).minus(added);
                *result = through_port((upper << low).plus(value & low_mask));
            }
        }
    }

    /// A custom correction and a look may read any bit of P, so each input is followed through the whole DSP.
    fn trace<T: Integer, const N: usize>(&self, operands: &[[T; N]], actual: &mut [[T; N]]) {
        let mut input = vec![0; operands.len()];
        let mut results = vec![0; actual.len()];
        for n in 0..N {
            input.iter_mut().zip(operands).for_each(|(value, row)| *value = i128::from(row[n].into()));
            let (a, w) = input.split_at(self.packing.a.slots.len());
            proof::trace(self.packing, a, w, &mut results);
            actual.iter_mut().zip(&results).for_each(|(row, &value)| row[n] = T::low(value));
        }
    }
}
