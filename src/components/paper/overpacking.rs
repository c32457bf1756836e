//! MR-Overpacking, Sec. VI-B.
//!
//! With δ < 0 the low bits of each result are added into the top bits of the result below, Fig. 5b. The fabric computes
//! those low bits again and subtracts them. The paper's example, with δ = -2, a = [10, 3] and w = [-7, -4]:
//!
//! ```text
//! a0 * w0 as cut out of P      0111 1010    122
//! the two LSBs of a1 * w0    - 1100 0000
//! a0 * w0                      1011 1010    -70
//! ```

use super::configuration::Configuration;
use super::product::{CorrectionTerm, PackedProduct};
use super::{Offset, offset};
use anyhow::{Result, ensure};
use rust_hdl::prelude::*;

multiplier! {
    /// Overpacking with the most significant bits restored, Fig. 6. The small error in the low bits stays, Fig. 5a.
    MrOverpacking {
        /// For each result: its low bits, in the place of the top bits of the result below.
        lsb_calc: Vec<LsbCalc<A, W, R>>,
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P> Logic
    for MrOverpacking<A, NA, W, NW, R, NR, P>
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
        for na in NA..(NA + 1) {
            for k in 0..NR {
                self.lsb_calc[k].clk.next = self.clk.val();
                self.lsb_calc[k].ce.next = self.ce.val();
                self.lsb_calc[k].a.next = self.a[k % na].val();
                self.lsb_calc[k].w.next = self.w[k / na].val();
            }
        }

        self.product.correction.next = 0.into();
        for k in 0..(NR - 1) {
            self.r[k].next = signed_cast(self.product.lanes[k].val() - self.lsb_calc[k + 1].at_p.val());
        }
        // Nothing lies above the last result.
        for k in (NR - 1)..NR {
            self.r[k].next = signed_cast(self.product.lanes[k].val());
        }
    }
}

impl<const A: usize, const NA: usize, const W: usize, const NW: usize, const R: usize, const NR: usize, P>
    MrOverpacking<A, NA, W, NW, R, NR, P>
{
    fn configured(configuration: &Configuration) -> Result<Self> {
        let r_off = &configuration.r_off;
        let reaches_two = r_off.windows(3).any(|three| three[0] + R > three[2]);
        ensure!(!reaches_two, "at the offsets {r_off:?}, a result of {R} bits overlaps more than the next one");
        let product = PackedProduct::new(configuration, CorrectionTerm::default())?;
        let lsb_calc = (0..NR).map(|k| configuration.overlap(k, 0)).map(|count| LsbCalc::new(count, R - count));
        Ok(Self::around(product, lsb_calc.collect::<Result<_>>()?))
    }
}

/// The box "LSB calc" of Fig. 6: the lowest `count` bits of one product, from bit `lowest` up in a word of `N` bits.
///
/// It is long multiplication, cut off after `count` columns. The first two columns are Eqs. (8) and (9):
///
/// ```text
/// (a * w)[0] = a[0] & w[0]
/// (a * w)[1] = (a[0] & w[1]) ^ (a[1] & w[0])
/// ```
#[derive(LogicBlock)]
pub(super) struct LsbCalc<const A: usize, const W: usize, const N: usize> {
    pub clk: Signal<In, Clock>,
    pub ce: Signal<In, Bit>,
    pub a: Signal<In, Bits<A>>,
    pub w: Signal<In, Signed<W>>,
    /// Two edges after the operands, in step with port C.
    pub at_c: Signal<Out, Bits<N>>,
    /// Four edges after them, in step with P.
    pub at_p: Signal<Out, Bits<N>>,
    count: Offset,
    lowest: Offset,
    lsbs: Signal<Local, Bits<N>>,
    /// The three inputs of a full adder.
    column: Signal<Local, Bit>,
    partial: Signal<Local, Bit>,
    carry: Signal<Local, Bit>,
    a_1: DFF<Bits<A>>,
    a_2: DFF<Bits<A>>,
    w_1: DFF<Signed<W>>,
    w_2: DFF<Signed<W>>,
    lsbs_3: DFF<Bits<N>>,
    lsbs_4: DFF<Bits<N>>,
}

impl<const A: usize, const W: usize, const N: usize> Logic for LsbCalc<A, W, N> {
    #[hdl_gen]
    fn update(&mut self) {
        self.lsbs.next = 0.into();
        self.column.next = false;
        self.partial.next = false;
        self.carry.next = false;
        for i in 0..self.count.val().index() {
            self.carry.next = false;
            for j in 0..self.count.val().index() {
                if i + j < self.count.val().index() {
                    self.column.next = self.lsbs.val().get_bit(self.lowest.val().index() + i + j);
                    self.partial.next = self.a_2.q.val().get_bit(i) & self.w_2.q.val().get_bit(j);
                    self.lsbs.next = self.lsbs.val().replace_bit(
                        self.lowest.val().index() + i + j,
                        self.column.val() ^ self.partial.val() ^ self.carry.val(),
                    );
                    self.carry.next = (self.column.val() & self.partial.val())
                        | (self.carry.val() & (self.column.val() ^ self.partial.val()));
                }
            }
        }

        dff_setup!(self, clk, a_1, a_2, w_1, w_2, lsbs_3, lsbs_4);
        if self.ce.val() {
            self.a_1.d.next = self.a.val();
            self.a_2.d.next = self.a_1.q.val();
            self.w_1.d.next = self.w.val();
            self.w_2.d.next = self.w_1.q.val();
            self.lsbs_3.d.next = self.lsbs.val();
            self.lsbs_4.d.next = self.lsbs_3.q.val();
        }
        self.at_c.next = self.lsbs.val();
        self.at_p.next = self.lsbs_4.q.val();
    }
}

impl<const A: usize, const W: usize, const N: usize> LsbCalc<A, W, N> {
    pub fn new(count: usize, lowest: usize) -> Result<Self> {
        let most = A.min(W);
        ensure!(count <= most, "the fabric would compute {count} low bits of a result, and an operand has only {most}");
        Ok(Self {
            clk: Signal::default(),
            ce: Signal::default(),
            a: Signal::default(),
            w: Signal::default(),
            at_c: Signal::default(),
            at_p: Signal::default(),
            count: offset(count),
            lowest: offset(lowest),
            lsbs: Signal::default(),
            column: Signal::default(),
            partial: Signal::default(),
            carry: Signal::default(),
            a_1: DFF::default(),
            a_2: DFF::default(),
            w_1: DFF::default(),
            w_2: DFF::default(),
            lsbs_3: DFF::default(),
            lsbs_4: DFF::default(),
        })
    }
}
