//! INT-N without any error. These two go beyond the paper: they prevent a borrow, where it repairs one.

use super::configuration::Configuration;
use super::overpacking::LsbCalc;
use super::product::{CorrectionTerm, PackedProduct};
use super::{Offset, Word, constant, offset, offsets, ones};
use anyhow::{Result, ensure};
use rust_hdl::prelude::*;

/// The bit above each result of an [`Exact`] multiplier, which holds its bias.
const GUARD_BITS: usize = 1;

multiplier! {
    /// A constant 1 stands in the bit above each result. A negative result borrows that, and leaves the next one alone.
    /// With δ ≥ 1 this takes no fabric.
    ///
    /// With less padding, the next result's low bits are in the way. The fabric computes them as for
    /// [MR-Overpacking](super::MrOverpacking). Port C subtracts them before they reach P, and they rejoin their result.
    Exact {
        r_off: [Offset; NR],
        /// The bits of each result that come from P.
        from_p: [Constant<Bits<R>>; NR],
        /// One for each result, or none if there is padding throughout.
        lsb_calc: Vec<LsbCalc<A, W, 48>>,
        cancelled: Signal<Local, Word>,
        results: [Signal<Local, Bits<R>>; NR],
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for Exact<A, NA, W, NW, R, NR, P>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.product.clk.next = self.clk.val();
        self.product.ce.next = self.ce.val();
        for i in 0..NA {
            self.product.a[i].next = self.a[i].val();
        }
        for j in 0..NW {
            self.product.w[j].next = self.w[j].val();
        }

        self.cancelled.next = 0.into();
        for k in 0..NR {
            self.results[k].next = self.product.lanes[k].val() & self.from_p[k].val();
        }
        for na in NA..(NA + 1) {
            for k in 0..self.lsb_calc.len() {
                self.lsb_calc[k].clk.next = self.clk.val();
                self.lsb_calc[k].ce.next = self.ce.val();
                self.lsb_calc[k].a.next = self.a[k % na].val();
                self.lsb_calc[k].w.next = self.w[k / na].val();
                self.cancelled.next = self.cancelled.val() | self.lsb_calc[k].at_c.val();
                self.results[k].next =
                    self.results[k].val() | self.lsb_calc[k].at_p.val().get_bits::<R>(self.r_off[k].val().index());
            }
        }

        self.product.correction.next = self.cancelled.val();
        for k in 0..NR {
            self.r[k].next = signed_cast(self.results[k].val());
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    Exact<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        let r_off = &configuration.r_off;
        let of_result = |k: usize| LsbCalc::new(configuration.overlap(k, GUARD_BITS), r_off[k]);
        let mut lsb_calc = (0..NR).map(of_result).collect::<Result<Vec<_>>>()?;
        let mut term = CorrectionTerm::default();
        let mut from_p = [ones(R, 0); NR];
        for k in 1..NR {
            let low_bits = configuration.overlap(k, GUARD_BITS);
            let cancelled = ones(low_bits, r_off[k]);
            ensure!(term.subtracted & cancelled == 0, "the low bits of r{k} overlap those of the result below");
            term.subtracted |= cancelled;
            term.bias |= 1 << (r_off[k - 1] + R);
            from_p[k] -= ones(low_bits, 0);
        }
        if term.subtracted == 0 {
            lsb_calc.clear();
        }
        let product = PackedProduct::new(configuration, term)?;
        Ok(Self::around(product, offsets(r_off), from_p.map(constant), lsb_calc, Signal::default(), super::signals()))
    }
}

multiplier! {
    /// The paper's [approximate correction](super::ApproximateCorrection) made exact: port C repays a borrow only if
    /// the weight is negative and the activation is not 0.
    ///
    /// That is the product's true sign, so P need not hold it, and δ may be -1. There it takes less fabric than [`Exact`].
    ExactBySigns {
        w_msb: Offset,
        r_msb: Offset,
        /// The lowest bit of each result in P.
        r_lsb: [Constant<Word>; NR],
        /// Each product's sign, at the lowest bit of the next result.
        signs: Signal<Local, Word>,
        /// The same, 1 to 4 edges later.
        delayed: [DFF<Word>; 4],
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for ExactBySigns<A, NA, W, NW, R, NR, P>
{
    #[hdl_gen]
    fn update(&mut self) {
        self.product.clk.next = self.clk.val();
        self.product.ce.next = self.ce.val();
        for i in 0..NA {
            self.product.a[i].next = self.a[i].val();
        }
        for j in 0..NW {
            self.product.w[j].next = self.w[j].val();
        }

        self.signs.next = 0.into();
        for na in NA..(NA + 1) {
            for k in 0..(NR - 1) {
                if self.w[k / na].val().get_bit(self.w_msb.val().index()) && self.a[k % na].val().any() {
                    self.signs.next = self.signs.val() | self.r_lsb[k + 1].val();
                }
            }
        }
        for stage in 0..4 {
            self.delayed[stage].clock.next = self.clk.val();
            self.delayed[stage].d.next = self.delayed[stage].q.val();
        }
        if self.ce.val() {
            self.delayed[0].d.next = self.signs.val();
            for stage in 1..4 {
                self.delayed[stage].d.next = self.delayed[stage - 1].q.val();
            }
        }

        self.product.correction.next = self.delayed[1].q.val();
        for k in 0..(NR - 1) {
            self.r[k].next = signed_cast(
                self.product.lanes[k]
                    .val()
                    .replace_bit(self.r_msb.val().index(), (self.delayed[3].q.val() & self.r_lsb[k + 1].val()).any()),
            );
        }
        // Nothing lies above the last result, so P holds its sign.
        for k in (NR - 1)..NR {
            self.r[k].next = signed_cast(self.product.lanes[k].val());
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    ExactBySigns<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        let r_off = &configuration.r_off;
        let overlap = (0..NR).map(|k| configuration.overlap(k, 0)).max().unwrap_or(0);
        ensure!(
            overlap <= 1,
            "at the offsets {r_off:?}, results overlap by {overlap} bits, and a sign is only 1: use Exact"
        );
        let r_lsb: [u64; NR] = std::array::from_fn(|k| 1 << r_off[k]);
        let term = CorrectionTerm { added: r_lsb[1..].iter().sum(), ..CorrectionTerm::default() };
        let product = PackedProduct::new(configuration, term)?;
        Ok(Self::around(
            product,
            offset(W - 1),
            offset(R - 1),
            r_lsb.map(constant),
            Signal::default(),
            Default::default(),
        ))
    }
}
