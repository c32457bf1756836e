//! INT-N and its two corrections, Secs. IV and V.
//!
//! Cutting a result out of P is a shift to the right, which rounds down: Eq. (6). So a result is 1 too small whenever
//! the results below it sum to a negative number.

use super::configuration::Configuration;
use super::product::{CorrectionTerm, PackedProduct};
use super::{Offset, Word, offset, offsets};
use anyhow::Result;
use rust_hdl::prelude::*;

multiplier! {
    /// INT-N as it is, Eq. (4): each result is right or 1 too small.
    /// With offsets at which the results overlap it is Overpacking, Sec. VI, and their top bits are wrong too.
    Uncorrected {}
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for Uncorrected<A, NA, W, NW, R, NR, P>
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

        self.product.correction.next = 0.into();
        for k in 0..NR {
            self.r[k].next = signed_cast(self.product.lanes[k].val());
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    Uncorrected<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        Ok(Self::around(PackedProduct::new(configuration, CorrectionTerm::default())?))
    }
}

multiplier! {
    /// Full error correction, Sec. V-A and Fig. 3: each result is rounded half up. It is exact where δ ≥ 0.
    FullCorrection {
        r_off: [Offset; NR],
        /// The first bit behind a result's "imaginary decimal point".
        half: Signal<Local, Bits<1>>,
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for FullCorrection<A, NA, W, NW, R, NR, P>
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

        // Eq. (7): floor(x + 0.5). Nothing lies below the first result.
        self.product.correction.next = 0.into();
        self.half.next = 0.into();
        self.r[0].next = signed_cast(self.product.lanes[0].val());
        for k in 1..NR {
            self.half.next = self.product.p.val().get_bits::<1>(self.r_off[k].val().index() - 1);
            self.r[k].next = signed_cast(self.product.lanes[k].val() + bit_cast::<R, 1>(self.half.val()));
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    FullCorrection<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        let product = PackedProduct::new(configuration, CorrectionTerm::default())?;
        Ok(Self::around(product, offsets(&configuration.r_off), Signal::default()))
    }
}

multiplier! {
    /// Approximate correction, Sec. V-B: port C adds 1 to a result if the weight of the result below is negative.
    /// That is 1 too much where nothing was borrowed, as with an activation of 0.
    ApproximateCorrection {
        w_msb: Offset,
        r_off: [Offset; NR],
        sign: Signal<Local, Bit>,
        /// The correction term of Fig. 4.
        signs: Signal<Local, Word>,
        signs_1: DFF<Word>,
        signs_2: DFF<Word>,
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for ApproximateCorrection<A, NA, W, NW, R, NR, P>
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
        self.sign.next = false;
        for na in NA..(NA + 1) {
            for k in 1..NR {
                self.sign.next = self.w[(k - 1) / na].val().get_bit(self.w_msb.val().index());
                self.signs.next = self.signs.val().replace_bit(self.r_off[k].val().index(), self.sign.val());
            }
        }
        dff_setup!(self, clk, signs_1, signs_2);
        if self.ce.val() {
            self.signs_1.d.next = self.signs.val();
            self.signs_2.d.next = self.signs_1.q.val();
        }

        self.product.correction.next = self.signs_2.q.val();
        for k in 0..NR {
            self.r[k].next = signed_cast(self.product.lanes[k].val());
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    ApproximateCorrection<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        let r_off = &configuration.r_off;
        let added = r_off[1..].iter().map(|offset| 1 << offset).sum();
        let term = CorrectionTerm { added, ..CorrectionTerm::default() };
        let product = PackedProduct::new(configuration, term)?;
        Ok(Self::around(
            product,
            offset(W - 1),
            offsets(r_off),
            Signal::default(),
            Signal::default(),
            DFF::default(),
            DFF::default(),
        ))
    }
}
