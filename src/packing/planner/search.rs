//! The cheapest offsets for given operands.
//!
//! The results lie at the sums of an offset from each port. What a result costs in fabric depends on little but
//! the gap to the next, so a branch-and-bound walk over both sets of offsets prices layouts from a table of gaps.
//! Only the best few are then packed in full. Spacings need not be even, and results of one port's operands may
//! lie between those of another.

use super::walk::{FINALISTS, Gaps, NEVER, Walk};
use crate::model::{Correction, Offsets, OperandType, Product};
use crate::packing::lanes::{self, Help, Lane, MAX_LOW};
use crate::packing::layout::Layout;
use crate::packing::{Packing, Ports, cost};
use std::collections::HashMap;

/// Searches with one product, correction, cascade and set of ports.
pub(super) struct Search {
    pub product: Product,
    pub correction: Correction,
    pub cascade: usize,
    pub ports: Ports,
    /// The most bits by which approximate results may overlap.
    overlap: u32,
    gaps: HashMap<(OperandType, OperandType), Gaps>,
}

impl Search {
    pub fn new(product: Product, correction: Correction, cascade: usize, ports: Ports, overlap: u32) -> Self {
        Self {
            product,
            correction,
            cascade,
            ports,
            overlap: if cascade > 1 { 0 } else { overlap },
            gaps: HashMap::new(),
        }
    }

    pub fn layout(&self, a: &[OperandType], w: &[OperandType], offsets: Offsets) -> Layout {
        let &Self { product, correction, cascade, ports, .. } = self;
        Layout { a: a.to_vec(), w: w.to_vec(), offsets, product, correction, cascade, ports }
    }

    /// The same operands and offsets with another correction, if that can apply to them.
    pub fn recorrect(&self, packing: &Packing, correction: Correction) -> Option<Packing> {
        let layout = self.layout(&packing.a_types(), &packing.w_types(), packing.spec().offsets?);
        Layout { correction, ..layout }.try_pack()
    }

    /// The best packing of these operands. Layouts priced far above `limit` LUTs are not looked at.
    pub fn best(&mut self, a: &[OperandType], w: &[OperandType], limit: u32) -> Option<Packing> {
        let exact = self.correction == Correction::Exact;
        // The walk's prices are a little off where a sign is repaired.
        let limit = if exact { limit.saturating_add(4).min(NEVER) } else { NEVER };
        let layouts =
            if self.product == Product::Outer { self.outer(a, w, limit) } else { self.polynomial(a, w, limit) };
        let packings = layouts.into_iter().filter_map(|offsets| self.layout(a, w, offsets).try_pack());
        packings.min_by_key(rank)
    }

    /// No fewer LUTs than these products take with no DSP.
    pub fn fabric(&self, a: &[OperandType], w: &[OperandType]) -> u32 {
        let widest = |side: &[OperandType]| side.iter().copied().max_by_key(|kind| kind.bits());
        match widest(a).zip(widest(w)).and_then(|(a, w)| self.lane(a, w, 1)) {
            Some(lane) if self.cascade == 1 && self.product == Product::Outer => {
                cost::fabric(&lane) * (a.len() * w.len()) as u32
            }
            _ => u32::MAX,
        }
    }

    /// The least and the greatest even spacing worth trying. At the greatest, no result needs any fabric.
    pub fn strides(&self, a: &[OperandType], w: &[OperandType]) -> (u32, u32) {
        let widest = |side: &[OperandType]| side.iter().copied().max_by_key(|kind| kind.bits());
        let terms = if self.product == Product::Outer { 1 } else { a.len().min(w.len()) };
        let lane = widest(a).zip(widest(w)).and_then(|(a, w)| self.lane(a, w, terms));
        let Some(Lane { width, range, .. }) = lane else { return (1, 1) };
        let apart = |side: &[OperandType]| side.iter().rev().skip(1).map(|kind| kind.bits()).max().unwrap_or(1);
        let (tight, free) = match self.correction {
            Correction::Exact if self.cascade > 1 => (range.span().ilog2() + 1, width + 1),
            Correction::Exact => (width.saturating_sub(MAX_LOW + 1), width + 1),
            _ => (width.saturating_sub(self.overlap), width),
        };
        (tight.max(apart(a)).max(apart(w)), free)
    }

    /// The result that sums `terms` such products in each slice.
    fn lane(&self, a: OperandType, w: OperandType, terms: usize) -> Option<Lane> {
        let alone = self.layout(&[a], &[w], Offsets { a: vec![0], w: vec![0] });
        Layout { cascade: self.cascade * terms, ..alone }.lanes().ok()?.pop()
    }

    /// Products meet only where both sides have one spacing. The widest that fits is the cheapest, unless it
    /// reaches a port's sign.
    fn polynomial(&self, a: &[OperandType], w: &[OperandType], limit: u32) -> Vec<Offsets> {
        let (tight, free) = self.strides(a, w);
        let end = |side: &[OperandType], stride: u32| stride * (side.len() as u32 - 1) + side[side.len() - 1].bits();
        let fits = |&stride: &u32| {
            let (a, w) = (end(a, stride), end(w, stride));
            a.max(w) <= self.ports.wide && a.min(w) <= self.ports.narrow
        };
        // Each bit of overlap in the widest result costs at least a LUT for every third product.
        let affordable = |stride: &u32| free.saturating_sub(stride + 2) * (a.len() * w.len()) as u32 / 6 < limit;
        let strides = (tight..=free).rev().filter(fits).filter(affordable).take(FINALISTS);
        strides.map(|stride| Offsets::even(a.len(), w.len(), self.product, stride)).collect()
    }

    fn gaps(&self, a: OperandType, w: OperandType) -> Gaps {
        let Some(lane) = self.lane(a, w, 1) else { return Gaps { prices: Vec::new(), bits: NEVER } };
        let price = |gap: u32| match self.correction {
            _ if gap == 0 || lane.width > Packing::MAX_WIDTH => [NEVER; 2],
            Correction::Exact => [Help::Subtracted, Help::Added].map(|help| {
                let mut pair = [lane.clone(), Lane { offset: gap, ..lane.clone() }];
                lanes::separate(&mut pair, u32::MAX / 2, if self.cascade > 1 { Help::None } else { help })
                    .unwrap_or(NEVER)
            }),
            _ if lane.width - gap > self.overlap => [NEVER; 2],
            // Any overlap is worse than a repaired sign.
            _ => [(32 << (lane.width - gap).min(9)) - 32; 2],
        };
        let bits = if self.correction == Correction::Exact { lane.range.span().ilog2() + 1 } else { lane.width };
        Gaps { prices: (0..=lane.width).map(price).collect(), bits }
    }

    fn outer(&mut self, a: &[OperandType], w: &[OperandType], limit: u32) -> Vec<Offsets> {
        let kinds = |side: &[OperandType]| side.chunk_by(|x, y| x == y).map(|run| run[0]).collect::<Vec<_>>();
        for pair in kinds(a).into_iter().flat_map(|a| kinds(w).into_iter().map(move |w| (a, w))) {
            if !self.gaps.contains_key(&pair) {
                self.gaps.insert(pair, self.gaps(pair.0, pair.1));
            }
        }
        let mut found = Vec::new();
        for (a_order, w_order) in orders(a).iter().flat_map(|x| orders(w).into_iter().map(move |y| (x, y))) {
            let sorted = |types: &[OperandType], order: &[usize]| order.iter().map(|&k| types[k]).collect::<Vec<_>>();
            let unsorted = |at: &[u32], order: &[usize]| {
                let mut offsets = vec![0; at.len()];
                order.iter().zip(at).for_each(|(&k, &at)| offsets[k] = at);
                offsets
            };
            for a_wide in [false, true] {
                let mut types = [sorted(a, a_order), sorted(w, &w_order)];
                types.rotate_left(a_wide.into());
                let gaps = |&narrow: &OperandType, &wide: &OperandType| {
                    &self.gaps[&if a_wide { (wide, narrow) } else { (narrow, wide) }]
                };
                let gaps = types[1].iter().flat_map(|wide| types[0].iter().map(|narrow| gaps(narrow, wide))).collect();
                for mut at in Walk::new(self, &types, gaps, limit).map_or(Vec::new(), Walk::run) {
                    at.rotate_left(a_wide.into());
                    found.push(Offsets { a: unsorted(&at[0], a_order), w: unsorted(&at[1], &w_order) });
                }
            }
        }
        found
    }
}

/// Of packings with as many products, the best has the least error and then the least fabric.
pub(super) fn rank(packing: &Packing) -> (u32, cost::Cost) {
    (if packing.correction == Correction::Exact { 0 } else { overlaps(packing) }, packing.cost_in_step())
}

/// A measure of an approximate packing's error.
fn overlaps(packing: &Packing) -> u32 {
    packing
        .lanes
        .windows(2)
        .map(|pair| (1 << (pair[0].offset + pair[0].width).saturating_sub(pair[1].offset).min(20)) - 1)
        .sum()
}

/// The orders in which a side's operands are tried, lowest first: as given, and by width either way.
fn orders(types: &[OperandType]) -> Vec<Vec<usize>> {
    let mut orders: Vec<Vec<usize>> = vec![(0..types.len()).collect()];
    for direction in [1, -1] {
        let mut order = orders[0].clone();
        order.sort_by_key(|&k| direction * (2 * types[k].bits() as i32 + i32::from(types[k].is_signed())));
        if !orders.contains(&order) {
            orders.push(order);
        }
    }
    orders
}
