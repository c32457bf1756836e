//! Branch and bound over the offsets of both ports.

use super::search::Search;
use crate::model::OperandType;

/// The placements that one walk may try, times the products that each is priced over. Even spacings come first, so
/// a walk that is cut short loses only unusual layouts.
const EFFORT: u32 = 120_000;
/// The price of a gap that cannot be bridged.
pub(super) const NEVER: u32 = 1 << 20;
/// The layouts of one walk that are packed in full.
pub(super) const FINALISTS: usize = 3;

/// LUTs with C subtracted, and with C added. For an approximate scheme, a measure of the error instead.
type Price = [u32; 2];

fn least(price: Price) -> u32 {
    price[0].min(price[1])
}

/// What one product costs, by the gap to the next.
#[derive(Clone, Debug)]
pub(super) struct Gaps {
    pub prices: Vec<Price>,
    /// The fewest bits that it can have as the highest result.
    pub bits: u32,
}

/// The results of all narrow operands with one wide operand at bit 0.
struct Row {
    first: u128,
    /// Each result with the least gap above it: no two of these may meet.
    shape: u128,
    /// The least that each wide operand adds to the price.
    price: u32,
}

/// One walk over offsets. Index 0 is the narrow port and 1 the wide one. Sets of results are masks of their
/// lowest bits in P.
pub(super) struct Walk<'a> {
    types: &'a [Vec<OperandType>; 2],
    bits: [u32; 2],
    /// For each product, the narrow operand's number running fastest.
    gaps: Vec<&'a Gaps>,
    /// Whether all products are of one type.
    uniform: bool,
    /// The least gap that any product allows.
    gap: u32,
    /// The highest offset that each operand may have.
    last: [Vec<u32>; 2],
    /// The highest offset in P.
    reach: u32,
    slices: u32,
    at: [Vec<u32>; 2],
    /// The product at each bit of P.
    owner: [u16; 128],
    steps: u32,
    /// The price to beat, and the layouts that have lowered it.
    best: u32,
    found: Vec<[Vec<u32>; 2]>,
}

impl<'a> Walk<'a> {
    /// `None` if the operands cannot fit even at the least gaps.
    pub fn new(search: &Search, types: &'a [Vec<OperandType>; 2], gaps: Vec<&'a Gaps>, best: u32) -> Option<Self> {
        let bits = [search.ports.narrow, search.ports.wide];
        let tightest = |gaps: &&Gaps| gaps.prices.iter().take_while(|&&price| least(price) >= NEVER).count() as u32;
        let gap = gaps.iter().map(tightest).min()?.max(1);
        let last = |side: usize| {
            let (top, lower) = types[side].split_last()?;
            let mut last = vec![bits[side].checked_sub(top.bits())?];
            for kind in lower.iter().rev() {
                last.insert(0, last[0].checked_sub(kind.bits().max(gap))?);
            }
            Some(last)
        };
        let last = [last(0)?, last(1)?];
        let reach = search.ports.p.checked_sub(gaps.last()?.bits)?.min(last[0].last()? + last[1].last()?);
        let (at, slices) = (Default::default(), search.cascade as u32);
        ((gaps.len() as u32 - 1) * gap <= reach).then_some(Self {
            types,
            bits,
            uniform: gaps.iter().all(|other| std::ptr::eq(*other, gaps[0])),
            gaps,
            gap,
            last,
            reach,
            slices,
            at,
            owner: [0; 128],
            steps: 0,
            best,
            found: Vec::new(),
        })
    }

    /// The last few layouts that lowered the price.
    pub fn run(mut self) -> Vec<[Vec<u32>; 2]> {
        let counts = [0, 1].map(|side| self.types[side].len());
        let even = |side: usize, step: u32| (0..counts[side] as u32).map(|k| k * step).collect::<Vec<_>>();
        for (stride, inner) in (self.gap..=self.reach.max(self.gap)).flat_map(|stride| [(stride, 0), (stride, 1)]) {
            let steps = [0, 1].map(|side| if side == inner { stride } else { stride * counts[inner] as u32 });
            self.at = [0, 1].map(|side| even(side, steps[side]));
            self.consider();
        }
        let steps = EFFORT / self.gaps.len() as u32;
        for step in self.gap..self.bits[0] {
            self.at = [even(0, step), Vec::new()];
            if self.fits(0) {
                self.steps = steps / self.bits[0];
                self.fill_wide();
            }
        }
        (self.at, self.steps) = ([vec![0], Vec::new()], steps);
        self.extend_narrow();
        self.found.into_iter().rev().take(FINALISTS).collect()
    }

    /// The lowest offset that the next operand of a side may have.
    fn next(&self, side: usize) -> u32 {
        self.at[side].last().map_or(0, |at| at + self.types[side][self.at[side].len() - 1].bits().max(self.gap))
    }

    fn fits(&self, side: usize) -> bool {
        let apart = self.at[side].windows(2).zip(&self.types[side]).all(|(at, kind)| at[0] + kind.bits() <= at[1]);
        apart && self.at[side].iter().zip(&self.last[side]).all(|(at, last)| at <= last)
    }

    /// The results of the narrow operands placed so far with wide operand `j` at `offset`.
    fn row(&mut self, j: usize, offset: u32) -> u128 {
        let mut row = 0;
        for (i, at) in self.at[0].iter().enumerate() {
            self.owner[(at + offset) as usize] = (j * self.types[0].len() + i) as u16;
            row |= 1 << (at + offset);
        }
        row
    }

    fn price(&self, mut results: u128) -> Price {
        let (mut sum, mut at) = ([0; 2], results.trailing_zeros());
        if self.uniform {
            // All results at once: those whose next lies at each gap in turn.
            let mut open = results;
            for (gap, price) in self.gaps[0].prices.iter().enumerate().skip(1) {
                let closed = open & results >> gap;
                if closed != 0 {
                    open ^= closed;
                    sum = [0, 1].map(|way| sum[way] + closed.count_ones() * price[way]);
                }
            }
            return sum;
        }
        results &= results - 1;
        while results != 0 {
            let next = results.trailing_zeros();
            if let Some(price) = self.gaps[self.owner[at as usize] as usize].prices.get((next - at) as usize) {
                sum = [sum[0] + price[0], sum[1] + price[1]];
            }
            (at, results) = (next, results & (results - 1));
        }
        sum
    }

    /// A row's own price bounds what it adds: no gap in a row grows when rows interleave.
    fn row_price(&mut self) -> u32 {
        let first = self.row(0, 0);
        if self.uniform { least(self.price(first)) } else { 0 }
    }

    fn extend_narrow(&mut self) {
        let count = self.at[0].len();
        if self.row_price().saturating_mul(self.types[1].len() as u32) >= self.best {
            return;
        }
        if count == self.types[0].len() {
            return self.fill_wide();
        }
        for offset in self.next(0)..=self.last[0][count] {
            let Some(steps) = self.steps.checked_sub(1) else { return };
            self.steps = steps;
            self.at[0].push(offset);
            self.extend_narrow();
            self.at[0].pop();
        }
    }

    fn fill_wide(&mut self) {
        let (price, first) = (self.row_price(), self.row(0, 0));
        let shape = (0..self.gap).fold(0, |shape, shift| shape | first << shift);
        self.at[1].push(0);
        self.extend_wide(first, shape, &Row { first, shape, price });
        self.at[1].pop();
    }

    fn extend_wide(&mut self, results: u128, taken: u128, row: &Row) {
        let (count, all) = (self.at[1].len(), self.types[1].len());
        if least(self.price(results)).saturating_add(row.price.saturating_mul((all - count) as u32)) >= self.best {
            return;
        }
        if count == all {
            return self.consider();
        }
        let last = self.last[1][count].min(self.reach.saturating_sub(self.at[0][self.at[0].len() - 1]));
        for offset in (self.next(1)..=last).filter(|&offset| taken & row.shape << offset == 0) {
            let Some(steps) = self.steps.checked_sub(1) else { return };
            self.steps = steps;
            self.at[1].push(offset);
            let added = if self.uniform { row.first << offset } else { self.row(count, offset) };
            self.extend_wide(results | added, taken | row.shape << offset, row);
            self.at[1].pop();
        }
    }

    /// Keeps the complete layout in `at` if it is the cheapest yet.
    fn consider(&mut self) {
        let tops = [0, 1].map(|side| self.at[side][self.at[side].len() - 1]);
        if !self.fits(0) || !self.fits(1) || tops[0] + tops[1] > self.reach {
            return;
        }
        let results = (0..self.at[1].len()).fold(0, |results, j| results | self.row(j, self.at[1][j]));
        let mut price = self.price(results);
        // At the top of its port a side needs flipped bits, and for each the other side on C.
        for (side, other) in [(0, 1), (1, 0)] {
            let Some((top, lower)) = self.types[side].split_last() else { continue };
            let signed = lower.iter().filter(|kind| kind.is_signed()).count() as u32;
            let flips = if !top.is_signed() { 1 } else { signed * u32::from(top.range().lo + top.range().hi < 0) };
            if tops[side] + top.bits() == self.bits[side] {
                let bits: u32 = self.types[other].iter().map(|kind| kind.bits()).sum();
                let added = if top.is_signed() { bits } else { self.types[other].len() as u32 };
                price = [price[0] + self.slices * flips * (1 + bits), price[1] + self.slices * flips * (1 + added)];
            }
        }
        if results.count_ones() as usize == self.gaps.len() && least(price) < self.best {
            self.best = least(price);
            self.found.push(self.at.clone());
        }
    }
}
