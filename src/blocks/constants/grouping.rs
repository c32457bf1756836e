//! Splits constants, and groups them onto few slices.

use super::split::{Content, Layout, Overflow};
use crate::model::{OperandType, Range};
use crate::packing::Ports;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fmt;

/// An odd number as `1 + 2^n * m`, or as `-1 + 2^n * m`, with `m` odd.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    pub odd: i128,
    pub minus: bool,
    pub n: u32,
    pub m: i128,
}

impl Factor {
    fn new(odd: i128, minus: bool) -> Self {
        let even = if minus { odd + 1 } else { odd - 1 };
        Self { odd, minus, n: even.trailing_zeros(), m: even >> even.trailing_zeros() }
    }

    fn content(self, x: Range) -> Content {
        Content { sum: (x * Range::point(self.odd)) >> self.n, follows_addend: self.minus == (self.odd < 0) }
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {} + 2^{} * {}", self.odd, if self.minus { -1 } else { 1 }, self.n, self.m)
    }
}

/// One slice: some activations times some odd parts.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub activations: Vec<usize>,
    pub factors: Vec<Factor>,
    pub layout: Layout,
}

/// What the fabric may negate. Each costs a LUT a bit, so it is allowed only where that saves a slice.
#[derive(Clone, Copy)]
struct Negate {
    /// With `-x` at hand, -1 needs no lane, and the others have the form `-1 + 2^n * m` to choose from.
    activations: bool,
    /// Of `c` and `-c` only the first needs a lane.
    results: bool,
}

/// An odd part that fits no slice beside an activation, even alone.
pub(super) struct Misfit {
    pub activation: usize,
    pub factor: Factor,
    pub overflow: Overflow,
}

/// The fewest slices found for the products of these activations and odd parts, and a rank of how much the fabric
/// negates for that. A part that is in no slice is 1, -1 or the negative of one that is.
pub(super) fn group(a: &[OperandType], odds: &BTreeSet<i128>) -> Result<(Vec<Group>, usize), Misfit> {
    let mirrored = odds.iter().any(|&odd| odd > 1 && odds.contains(&-odd));
    let plan = |rank: usize| {
        by_activations(a, odds, Negate { activations: rank & 1 == 1, results: rank > 1 }).map(|groups| (groups, rank))
    };
    let slices = |plan: &Result<(Vec<Group>, usize), Misfit>| plan.as_ref().map_or(usize::MAX, |plan| plan.0.len());
    (1..if mirrored { 4 } else { 2 }).map(plan).fold(plan(0), |best, other| std::cmp::min_by_key(best, other, slices))
}

/// Tries each number of activations to a slice, with those of like width together.
fn by_activations(a: &[OperandType], odds: &BTreeSet<i128>, negate: Negate) -> Result<Vec<Group>, Misfit> {
    let wired = |odd: i128| {
        odd == 1 || (odd == -1 && negate.activations) || (odd < -1 && negate.results && odds.contains(&-odd))
    };
    let odds: Vec<i128> = odds.iter().copied().filter(|&odd| !wired(odd)).collect();
    let mut order: Vec<usize> = (0..a.len()).collect();
    order.sort_by_key(|&i| (a[i].bits(), a[i].is_signed()));
    let mut known: HashMap<Vec<OperandType>, Vec<Filling>> = HashMap::new();
    let mut slices_of = |chunk: &[usize]| -> Result<Vec<Group>, Misfit> {
        let types: Vec<OperandType> = chunk.iter().map(|&i| a[i]).collect();
        if !known.contains_key(&types) {
            let misfit = |(factor, overflow)| Misfit { activation: chunk[0], factor, overflow };
            known.insert(types.clone(), Bins::new(&types, &odds, negate.activations).pack().map_err(misfit)?);
        }
        let group = |(factors, layout)| Group { activations: chunk.to_vec(), factors, layout };
        Ok(known[&types].iter().cloned().map(group).collect())
    };
    // `best[k]` serves the first k activations: each is joined by as many before it as leave the fewest slices.
    let mut best = vec![Vec::new()];
    for end in 1..=order.len() {
        let mut plan = [best[end - 1].clone(), slices_of(&order[end - 1..end])?].concat();
        for start in (0..end - 1).rev() {
            let Ok(last) = slices_of(&order[start..end]) else { break };
            if best[start].len() + last.len() < plan.len() {
                plan = [best[start].clone(), last].concat();
            }
        }
        best.push(plan);
    }
    Ok(best.swap_remove(order.len()))
}

/// A slice's factors, lowest first, and their lanes.
type Filling = (Vec<Factor>, Layout);

/// An odd part as the bins see it.
struct Item {
    /// The form with the narrowest lanes, and their widths in all.
    below: Factor,
    bits: u32,
    /// The form with the shortest `m`: of the highest factor only that takes room in the port.
    on_top: Factor,
}

/// Bin packing of odd parts, for one set of activations.
struct Bins {
    a: Vec<Range>,
    /// The activations as their port holds them.
    packed: Vec<Range>,
    items: Vec<Item>,
}

impl Bins {
    /// About how many pairs of an item and a bin are tried.
    const EFFORT: usize = 100_000;

    fn new(types: &[OperandType], odds: &[i128], negated: bool) -> Self {
        let a: Vec<Range> = types.iter().map(|ty| ty.range()).collect();
        let mut packed: Vec<Range> = types.iter().map(|ty| Range::unsigned(ty.bits())).collect();
        packed[a.len() - 1] = Range::signed(types[a.len() - 1].bits());
        let bits = |factor: Factor| a.iter().map(|&x| factor.content(x).width()).sum::<u32>();
        let item = |&odd: &i128| {
            let (plus, minus) = (Factor::new(odd, false), Factor::new(odd, negated));
            let below = if bits(minus) < bits(plus) { minus } else { plus };
            Item { below, bits: bits(below), on_top: if minus.m.abs() < plus.m.abs() { minus } else { plus } }
        };
        Self { items: odds.iter().map(item).collect(), packed, a }
    }

    fn fit(&self, members: &[usize]) -> Result<Filling, Overflow> {
        let mut items: Vec<&Item> = members.iter().map(|&k| &self.items[k]).collect();
        let saving = |item: &Item| item.bits as i32 - Range::point(item.on_top.m).signed_bits() as i32;
        items.sort_by_key(|item| (saving(item), item.below.odd));
        let mut factors: Vec<Factor> = items.iter().map(|item| item.below).collect();
        factors[items.len() - 1] = items[items.len() - 1].on_top;
        let m: Vec<Range> = factors.iter().map(|factor| Range::point(factor.m)).collect();
        Layout::fit(&self.packed, &m, |i, j| factors[j].content(self.a[i])).map(|layout| (factors, layout))
    }

    /// First fit, widest first, and then again and again with the last round's bins shuffled as wholes, which
    /// moves items between bins and hardly ever opens another.
    fn pack(&self) -> Result<Vec<Filling>, (Factor, Overflow)> {
        let count = self.items.len();
        for k in 0..count {
            self.fit(&[k]).map_err(|overflow| (self.items[k].on_top, overflow))?;
        }
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&k| Reverse(self.items[k].bits));
        let mut best = self.first_fit(&order);
        let mut rng = fastrand::Rng::with_seed(48);
        for round in 0..Self::EFFORT / (count * count).max(1000) / self.a.len() {
            if best.len() <= 1 {
                break;
            }
            let mut bins = best.clone();
            rng.shuffle(&mut bins);
            if round % 2 == 1 {
                // The items of a bin with few go in among the others, some of which must then make room.
                bins.sort_by_key(Vec::len);
                let loose = bins.remove(0);
                for k in loose {
                    bins.insert(rng.usize(..=bins.len()), vec![k]);
                }
            }
            let packed = self.first_fit(&bins.concat());
            if packed.len() <= best.len() {
                best = packed;
            }
        }
        best.iter_mut().for_each(|bin| bin.sort_unstable());
        best.sort_unstable();
        best.iter().map(|bin| self.fit(bin).map_err(|overflow| (self.items[bin[0]].on_top, overflow))).collect()
    }

    fn first_fit(&self, order: &[usize]) -> Vec<Vec<usize>> {
        let mut bins: Vec<Vec<usize>> = Vec::new();
        for &k in order {
            let takes = |bin: &&mut Vec<usize>| {
                // Most full bins are told by this sum alone: all lanes but one lie below a factor in its port.
                let bits = || bin.iter().chain([&k]).map(|&member| self.items[member].bits);
                let below = bits().sum::<u32>() - bits().max().unwrap_or(0);
                below < Ports::DSP48E2.wide * self.a.len() as u32 && self.fit(&[bin.as_slice(), &[k]].concat()).is_ok()
            };
            match bins.iter_mut().find(takes) {
                Some(bin) => bin.push(k),
                None => bins.push(vec![k]),
            }
        }
        bins
    }
}
