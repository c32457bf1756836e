//! Nests a packed multiplier in a design of your own, and runs it in rust-hdl's simulator.
//!
//! `cargo run --example nested` sums four dot products with one DSP slice.

use anyhow::{Result, anyhow, ensure};
use dsp_packing::Hardware;
use rust_hdl::prelude::*;

dsp_packing::component! {
    /// The `int4` preset: two u4 by two s4.
    pub struct Int4 {
        inputs { clk: Clock, ce: Bit, a0: Bits<4>, a1: Bits<4>, w0: Signed<4>, w1: Signed<4> }
        outputs { r0: Signed<8>, r1: Signed<8>, r2: Signed<8>, r3: Signed<8> }
    }
}

/// Two vectors of activations by two of weights, one element of each a cycle.
#[derive(LogicBlock)]
struct DotProducts {
    pub clock: Signal<In, Clock>,
    pub a: [Signal<In, Bits<4>>; 2],
    pub w: [Signal<In, Signed<4>>; 2],
    pub sums: [Signal<Out, Signed<16>>; 4],
    multiplier: Int4,
    totals: [DFF<Signed<16>>; 4],
}

impl Logic for DotProducts {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiplier.clk.next = self.clock.val();
        self.multiplier.ce.next = true;
        self.multiplier.a0.next = self.a[0].val();
        self.multiplier.a1.next = self.a[1].val();
        self.multiplier.w0.next = self.w[0].val();
        self.multiplier.w1.next = self.w[1].val();
        self.totals[0].d.next = self.totals[0].q.val() + signed_bit_cast::<16, 8>(self.multiplier.r0.val());
        self.totals[1].d.next = self.totals[1].q.val() + signed_bit_cast::<16, 8>(self.multiplier.r1.val());
        self.totals[2].d.next = self.totals[2].q.val() + signed_bit_cast::<16, 8>(self.multiplier.r2.val());
        self.totals[3].d.next = self.totals[3].q.val() + signed_bit_cast::<16, 8>(self.multiplier.r3.val());
        for k in 0..4 {
            self.totals[k].clock.next = self.clock.val();
            self.sums[k].next = self.totals[k].q.val();
        }
    }
}

const A: [[i64; 5]; 2] = [[15, 15, 3, 0, 9], [1, 2, 3, 4, 5]];
const W: [[i64; 5]; 2] = [[-8, -8, 7, -1, 2], [7, -3, 0, 5, -6]];

fn main() -> Result<()> {
    let hardware = Hardware::build(&dsp_packing::input::preset("int4")?)?;
    let latency = hardware.latency().unwrap_or(0) as usize;
    let mut design = DotProducts {
        clock: Default::default(),
        a: Default::default(),
        w: Default::default(),
        sums: Default::default(),
        multiplier: Int4::new(hardware.circuit())?,
        totals: Default::default(),
    };
    design.connect_all();
    let verilog = generate_verilog(&design);
    ensure!(verilog.contains("DSP48E2"), "the Verilog has no slice");
    println!("{} lines of Verilog, with one DSP48E2", verilog.lines().count());

    let mut simulation = Simulation::new();
    simulation.add_clock(5, |x: &mut Box<DotProducts>| x.clock.next = !x.clock.val());
    simulation.add_testbench(move |mut sim: Sim<DotProducts>| {
        let mut x = sim.init()?;
        // Zeros follow the vectors, until the last products have left the slice.
        for cycle in 0..A[0].len() + latency {
            for k in 0..2 {
                x.a[k].next = (*A[k].get(cycle).unwrap_or(&0) as u64).into();
                x.w[k].next = (*W[k].get(cycle).unwrap_or(&0)).into();
            }
            wait_clock_cycle!(sim, clock, x);
        }
        for (k, (i, j)) in [(0, 0), (1, 0), (0, 1), (1, 1)].into_iter().enumerate() {
            let sum: i64 = A[i].iter().zip(W[j]).map(|(a, w)| a * w).sum();
            println!("a{i} . w{j} = {}", x.sums[k].val().bigint());
            sim_assert_eq!(sim, x.sums[k].val(), Signed::<16>::from(sum), x);
        }
        sim.done(x)
    });
    simulation.run(Box::new(design), 1000).map_err(|error| anyhow!("the simulation failed: {error:?}"))
}
