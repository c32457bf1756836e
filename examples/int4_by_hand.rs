//! The paper's INT4 with full correction, written by hand in `#[hdl_gen]` around the bare DSP48E2.
//!
//! `cargo run --example int4_by_hand` multiplies two u4 by two s4 in one DSP.
//!
//! ```text
//! B     =                  a1 << 11 | a0
//! D + A =     (w1 << 22) + w0
//! P     =     a1*w1 << 33 + a0*w1 << 22 + a1*w0 << 11 + a0*w0
//! ```
//!
//! A negative product borrows 1 from the lane above it. The bit just below that lane then is 1, and adding it to
//! the lane pays the borrow back.

use anyhow::{Result, ensure};
use dsp_packing::components::Dsp48e2;
use dsp_packing::dsp48e2::{Attributes, WideOperand};
use rust_hdl::prelude::*;

/// `r[2 * j + i]` is `a[i] * w[j]`, four rising edges with `ce` high later.
#[derive(LogicBlock)]
pub struct Int4ByHand {
    pub clk: Signal<In, Clock>,
    pub ce: Signal<In, Bit>,
    pub a: [Signal<In, Bits<4>>; 2],
    pub w: [Signal<In, Signed<4>>; 2],
    pub r: [Signal<Out, Signed<8>>; 4],
    // rust-hdl's casts of signed values and of sums differ between Rust and Verilog. So each step has a signal.
    weight_bits: [Signal<Local, Bits<4>>; 2],
    lanes: [Signal<Local, Bits<8>>; 4],
    dsp: Dsp48e2,
}

impl Int4ByHand {
    pub const LATENCY: usize = 4;

    pub fn new() -> Result<Self> {
        // The weights pass a register behind the pre-adder, so the activations wait in a second one.
        let attributes = Attributes { amultsel: WideOperand::PreAdder, breg: 2, bcascreg: 2, ..Attributes::default() };
        Ok(Self {
            clk: Signal::default(),
            ce: Signal::default(),
            a: Default::default(),
            w: Default::default(),
            r: Default::default(),
            weight_bits: Default::default(),
            lanes: Default::default(),
            dsp: Dsp48e2::with_attributes(&attributes)?,
        })
    }
}

impl Logic for Int4ByHand {
    #[hdl_gen]
    fn update(&mut self) {
        // The operands. Each weight is extended with its sign to the top of its port.
        self.weight_bits[0].next = unsigned_cast(self.w[0].val());
        self.weight_bits[1].next = unsigned_cast(self.w[1].val());
        self.dsp.B.next = (bit_cast::<18, 4>(self.a[1].val()) << 11) | bit_cast::<18, 4>(self.a[0].val());
        if self.weight_bits[0].val().get_bit(3) {
            self.dsp.A.next = bit_cast::<30, 4>(self.weight_bits[0].val()) | 0x3fff_fff0;
        } else {
            self.dsp.A.next = bit_cast::<30, 4>(self.weight_bits[0].val());
        }
        if self.weight_bits[1].val().get_bit(3) {
            self.dsp.D.next = (bit_cast::<27, 4>(self.weight_bits[1].val()) << 22) | 0x400_0000;
        } else {
            self.dsp.D.next = bit_cast::<27, 4>(self.weight_bits[1].val()) << 22;
        }

        // The lanes, each with the bit below it added.
        self.lanes[0].next = self.dsp.P.val().get_bits::<8>(0);
        self.lanes[1].next = self.dsp.P.val().get_bits::<8>(11);
        self.lanes[2].next = self.dsp.P.val().get_bits::<8>(22);
        self.lanes[3].next = self.dsp.P.val().get_bits::<8>(33);
        if self.dsp.P.val().get_bit(10) {
            self.lanes[1].next = self.lanes[1].val() + 1;
        }
        if self.dsp.P.val().get_bit(21) {
            self.lanes[2].next = self.lanes[2].val() + 1;
        }
        if self.dsp.P.val().get_bit(32) {
            self.lanes[3].next = self.lanes[3].val() + 1;
        }
        for k in 0..4 {
            self.r[k].next = signed_cast(self.lanes[k].val());
        }

        // P = (D + A) * B.
        self.dsp.INMODE.next = 0b00100.into();
        self.dsp.OPMODE.next = 0b0101.into();
        self.dsp.ALUMODE.next = 0.into();
        self.dsp.CARRYINSEL.next = 0.into();

        // The clock, and the enables of the registers in use.
        self.dsp.CLK.next = self.clk.val();
        self.dsp.CEA2.next = self.ce.val();
        self.dsp.CEB1.next = self.ce.val();
        self.dsp.CEB2.next = self.ce.val();
        self.dsp.CED.next = self.ce.val();
        self.dsp.CEAD.next = self.ce.val();
        self.dsp.CEM.next = self.ce.val();
        self.dsp.CEP.next = self.ce.val();
        self.dsp.CEINMODE.next = true;
        self.dsp.CECTRL.next = true;

        // Every other input is tied low.
        self.dsp.C.next = 0.into();
        self.dsp.ACIN.next = 0.into();
        self.dsp.BCIN.next = 0.into();
        self.dsp.PCIN.next = 0.into();
        self.dsp.CARRYIN.next = false;
        self.dsp.CARRYCASCIN.next = false;
        self.dsp.MULTSIGNIN.next = false;
        self.dsp.CEA1.next = false;
        self.dsp.CEC.next = false;
        self.dsp.CEALUMODE.next = false;
        self.dsp.CECARRYIN.next = false;
        self.dsp.RSTA.next = false;
        self.dsp.RSTB.next = false;
        self.dsp.RSTC.next = false;
        self.dsp.RSTD.next = false;
        self.dsp.RSTM.next = false;
        self.dsp.RSTP.next = false;
        self.dsp.RSTINMODE.next = false;
        self.dsp.RSTCTRL.next = false;
        self.dsp.RSTALUMODE.next = false;
        self.dsp.RSTALLCARRYIN.next = false;
    }
}

fn main() -> Result<()> {
    let a: [u64; 2] = [15, 3];
    let w: [i64; 2] = [-8, 7];
    let mut int4 = Int4ByHand::new()?;
    int4.connect_all();
    int4.ce.next = true;
    for k in 0..2 {
        int4.a[k].next = a[k].into();
        int4.w[k].next = w[k].into();
    }
    for _ in 0..Int4ByHand::LATENCY {
        for level in [false, true] {
            int4.clk.next = level.into();
            ensure!(simulate(&mut int4, 100), "the design does not settle");
        }
    }
    for (k, result) in int4.r.iter().enumerate() {
        let activation = a[k % 2] as i64;
        let weight = w[k / 2];
        println!("{activation} * {weight} = {}", result.val().bigint());
        ensure!(result.val().bigint() == (activation * weight).into(), "the product is wrong");
    }
    println!("{} lines of Verilog", generate_verilog(&int4).lines().count());
    Ok(())
}
