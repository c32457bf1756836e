//! The cheapest offsets for given operands.
//!
//! The results lie at the sums of an offset from each port. What a result costs in fabric depends on little but
//! the gap to the next, so a branch-and-bound walk over both sets of offsets prices layouts from a table of gaps.
//! Only the best few are then packed in full. Spacings need not be even, and results of one port's operands may
//! lie between those of another.

use super::gaps::{Gaps, NEVER, Price};
use super::walk::{FINALISTS, Problem, Walk};
use crate::model::{Correction, Offsets, OperandType, Product};
use crate::packing::description::Packing;
use crate::packing::lanes::{Lane, MAX_LOW};
use crate::packing::layout::Layout;
use crate::packing::prices::{self, Cost};
use crate::packing::separation::{self, Help};
use crate::target::Ports;
use std::collections::HashMap;

/// The walk's prices can be this many LUTs too high, where a sign is repaired.
const PRICE_TOLERANCE: u32 = 4;
/// The price of one bit of overlap in an approximate scheme: more than any repaired sign.
const OVERLAP_PRICE: u32 = 32;
/// Past this many bits, more overlap is priced no higher.
const MAX_PRICED_OVERLAP: u32 = 9;
/// The same for the rank of a packing.
const MAX_RANKED_OVERLAP: u32 = 20;
/// Each bit of overlap in a polynomial's widest result costs a LUT for at most this many products.
const PRODUCTS_PER_OVERLAP_LUT: u32 = 6;
/// A P in which the highest lane has all the room that it needs.
const ROOMY_P_BITS: u32 = u32::MAX / 2;

/// Searches with one product, correction, cascade and set of ports.
pub(super) struct Search {
    pub product: Product,
    correction: Correction,
    cascade: usize,
    ports: Ports,
    /// The most bits by which approximate results may overlap.
    overlap: u32,
    /// By the types of the activation and the weight.
    gaps: HashMap<[OperandType; 2], Gaps>,
}

/// The even spacings that are worth trying.
pub(super) struct Spacings {
    /// The least.
    pub tight: u32,
    /// The greatest, at which no result needs any fabric.
    pub free: u32,
}

impl Search {
    pub fn new(product: Product, correction: Correction, cascade: usize, ports: Ports, overlap: u32) -> Self {
        let overlap = if cascade > 1 { 0 } else { overlap };
        Self { product, correction, cascade, ports, overlap, gaps: HashMap::new() }
    }

    pub fn layout(&self, a: &[OperandType], w: &[OperandType], offsets: Offsets) -> Layout {
        let &Self { product, correction, cascade, ports, .. } = self;
        Layout { product, correction, cascade, ports, ..Layout::block(a, w, offsets) }
    }

    /// The best packing of these operands. Layouts priced far above `limit` LUTs are not looked at.
    pub fn best(&mut self, a: &[OperandType], w: &[OperandType], limit: u32) -> Option<Packing> {
        let limit = if self.is_exact() { limit.saturating_add(PRICE_TOLERANCE).min(NEVER) } else { NEVER };
        let finalists = match self.product {
            Product::Outer => self.outer(a, w, limit),
            Product::Polynomial => self.polynomial(a, w, limit),
        };
        finalists.into_iter().filter_map(|offsets| self.layout(a, w, offsets).try_pack()).min_by_key(rank)
    }

    /// No fewer LUTs than these products take with no DSP.
    pub fn luts_without_dsp(&self, a: &[OperandType], w: &[OperandType]) -> u32 {
        match self.widest_lane(a, w, 1) {
            Some(lane) if self.cascade == 1 && self.product == Product::Outer => {
                prices::without_dsp(&lane) * (a.len() * w.len()) as u32
            }
            _ => u32::MAX,
        }
    }

    pub fn spacings(&self, a: &[OperandType], w: &[OperandType]) -> Spacings {
        let terms = if self.product == Product::Outer { 1 } else { a.len().min(w.len()) };
        let Some(lane) = self.widest_lane(a, w, terms) else { return Spacings { tight: 1, free: 1 } };
        let for_results = match self.correction {
            Correction::Exact if self.cascade > 1 => self.least_bits(&lane),
            Correction::Exact => lane.width.saturating_sub(MAX_LOW + 1),
            _ => lane.width.saturating_sub(self.overlap),
        };
        let for_operands = |side: &[OperandType]| side.iter().rev().skip(1).map(|ty| ty.bits()).max().unwrap_or(1);
        Spacings {
            tight: for_results.max(for_operands(a)).max(for_operands(w)),
            free: lane.width + u32::from(self.is_exact()),
        }
    }

    fn is_exact(&self) -> bool {
        self.correction == Correction::Exact
    }

    /// The fewest bits of P that hold a lane with no help from the fabric.
    fn least_bits(&self, lane: &Lane) -> u32 {
        if self.is_exact() { lane.range.span().ilog2() + 1 } else { lane.width }
    }

    /// The result that sums `terms` products of each side's widest operand in each DSP.
    fn widest_lane(&self, a: &[OperandType], w: &[OperandType], terms: usize) -> Option<Lane> {
        let offsets = Offsets { a: vec![0], w: vec![0] };
        let alone = self.layout(&[OperandType::widest(a)?], &[OperandType::widest(w)?], offsets);
        Layout { cascade: self.cascade * terms, ..alone }.lanes().ok()?.pop()
    }

    /// Products meet only where both sides have one spacing. The widest that fits is the cheapest, unless it
    /// reaches a port's sign.
    fn polynomial(&self, a: &[OperandType], w: &[OperandType], limit: u32) -> Vec<Offsets> {
        let Spacings { tight, free } = self.spacings(a, w);
        let fits = |&spacing: &u32| {
            let end = |side: &[OperandType]| spacing * (side.len() as u32 - 1) + side[side.len() - 1].bits();
            end(a).max(end(w)) <= self.ports.wide && end(a).min(end(w)) <= self.ports.narrow
        };
        let affordable = |&spacing: &u32| {
            let overlap = free.saturating_sub(spacing + 2);
            overlap * (a.len() * w.len()) as u32 / PRODUCTS_PER_OVERLAP_LUT < limit
        };
        let spacings = (tight..=free).rev().filter(fits).filter(affordable).take(FINALISTS);
        spacings.map(|spacing| Offsets::even(a.len(), w.len(), self.product, spacing)).collect()
    }

    /// Walks over the offsets for each order of the operands, with either side on the wide port.
    fn outer(&mut self, a: &[OperandType], w: &[OperandType], limit: u32) -> Vec<Offsets> {
        for &a in a {
            for &w in w {
                if !self.gaps.contains_key(&[a, w]) {
                    self.gaps.insert([a, w], self.price_gaps(a, w));
                }
            }
        }
        let mut found = Vec::new();
        for a_order in Order::all(a) {
            for w_order in Order::all(w) {
                for a_wide in [false, true] {
                    let walked = self.walk(&a_order.sorted(a), &w_order.sorted(w), a_wide, limit);
                    let unsorted = |at: Offsets| Offsets { a: a_order.unsorted(&at.a), w: w_order.unsorted(&at.w) };
                    found.extend(walked.into_iter().map(unsorted));
                }
            }
        }
        found
    }

    /// The best offsets at which the operands rise in this order.
    fn walk(&self, a: &[OperandType], w: &[OperandType], a_wide: bool, limit: u32) -> Vec<Offsets> {
        let (wide, narrow) = if a_wide { (a, w) } else { (w, a) };
        let gaps_of = |narrow, wide| &self.gaps[&if a_wide { [wide, narrow] } else { [narrow, wide] }];
        let gaps = wide.iter().flat_map(|&wide| narrow.iter().map(move |&narrow| gaps_of(narrow, wide))).collect();
        let problem = Problem { narrow, wide, gaps, ports: self.ports, dsps: self.cascade as u32 };
        let placements = Walk::new(problem, limit).map_or(Vec::new(), Walk::run);
        let offsets = placements.into_iter().map(|at| match a_wide {
            true => Offsets { a: at.wide, w: at.narrow },
            false => Offsets { a: at.narrow, w: at.wide },
        });
        offsets.collect()
    }

    fn price_gaps(&self, a: OperandType, w: OperandType) -> Gaps {
        let Some(lane) = self.widest_lane(&[a], &[w], 1) else { return Gaps { prices: Vec::new(), bits: NEVER } };
        Gaps { prices: (0..=lane.width).map(|gap| self.price_gap(&lane, gap)).collect(), bits: self.least_bits(&lane) }
    }

    /// What `lane` costs with its like `gap` bits above it.
    fn price_gap(&self, lane: &Lane, gap: u32) -> Price {
        let overlap = lane.width - gap;
        if gap == 0 || lane.width > Packing::MAX_WIDTH {
            Price::either_way(NEVER)
        } else if self.is_exact() {
            let luts = |help: Help| {
                let mut pair = [lane.clone(), Lane { offset: gap, ..lane.clone() }];
                let help = if self.cascade > 1 { Help::None } else { help };
                separation::separate(&mut pair, ROOMY_P_BITS, help).unwrap_or(NEVER)
            };
            Price { subtracted: luts(Help::Subtracted), added: luts(Help::Added) }
        } else if overlap > self.overlap {
            Price::either_way(NEVER)
        } else {
            Price::either_way(OVERLAP_PRICE * ((1 << overlap.min(MAX_PRICED_OVERLAP)) - 1))
        }
    }
}

/// The same operands and offsets with another correction, if that can apply to them.
pub(super) fn recorrected(packing: &Packing, correction: Correction) -> Option<Packing> {
    Layout { correction, ..packing.layout() }.try_pack()
}

/// Of packings with as many products, the best has the least error and then the least fabric.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// The most that overlaps can spoil, in units of the upper results' lowest bits.
    spoilt: u32,
    cost: Cost,
}

pub(super) fn rank(packing: &Packing) -> Rank {
    let of_pair = |pair: &[Lane]| (1 << pair[0].overlap(&pair[1]).min(MAX_RANKED_OVERLAP)) - 1;
    let spoilt = if packing.is_exact() { 0 } else { packing.lanes.windows(2).map(of_pair).sum() };
    Rank { spoilt, cost: packing.cost_in_step() }
}

/// The numbers of a side's operands, from the lowest in its port to the highest.
#[derive(Clone, PartialEq)]
struct Order(Vec<usize>);

impl Order {
    /// The orders that are tried: as given, and by width either way.
    fn all(types: &[OperandType]) -> Vec<Self> {
        let mut orders = vec![Self((0..types.len()).collect())];
        for direction in [1, -1] {
            let mut order = orders[0].clone();
            order.0.sort_by_key(|&k| direction * (2 * types[k].bits() as i32 + i32::from(types[k].is_signed())));
            if !orders.contains(&order) {
                orders.push(order);
            }
        }
        orders
    }

    fn sorted(&self, types: &[OperandType]) -> Vec<OperandType> {
        self.0.iter().map(|&k| types[k]).collect()
    }

    /// Rising offsets, put back into the operands' own order.
    fn unsorted(&self, rising: &[u32]) -> Vec<u32> {
        let mut offsets = vec![0; rising.len()];
        for (&k, &offset) in self.0.iter().zip(rising) {
            offsets[k] = offset;
        }
        offsets
    }
}
