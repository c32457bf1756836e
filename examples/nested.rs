//! Nests a packed multiplier in a design of your own, runs it in rust-hdl's simulator, and hands it off to Vivado.
//!
//! `cargo run --example nested [FOLDER]` sums four dot products with one DSP.

use anyhow::{Result, anyhow};
use dsp_packing::components::Int4;
use rust_hdl::prelude::*;

/// Two vectors of activations by two of weights, one element of each a cycle.
#[derive(LogicBlock, Default)]
pub struct DotProducts {
    pub clk: Signal<In, Clock>,
    pub a: [Signal<In, Bits<4>>; 2],
    pub w: [Signal<In, Signed<4>>; 2],
    pub sums: [Signal<Out, Signed<16>>; 4],
    multiplier: Int4,
    totals: [DFF<Signed<16>>; 4],
}

impl DotProducts {
    /// The multiplier, and then the totals.
    pub const LATENCY: usize = Int4::LATENCY + 1;
}

impl Logic for DotProducts {
    #[hdl_gen]
    fn update(&mut self) {
        self.multiplier.clk.next = self.clk.val();
        self.multiplier.ce.next = true;
        for k in 0..2 {
            self.multiplier.a[k].next = self.a[k].val();
            self.multiplier.w[k].next = self.w[k].val();
        }
        for k in 0..4 {
            self.totals[k].clock.next = self.clk.val();
            self.totals[k].d.next = self.totals[k].q.val() + signed_bit_cast::<16, 8>(self.multiplier.r[k].val());
            self.sums[k].next = self.totals[k].q.val();
        }
    }
}

const A: [[i64; 5]; 2] = [[15, 15, 3, 0, 9], [1, 2, 3, 4, 5]];
const W: [[i64; 5]; 2] = [[-8, -8, 7, -1, 2], [7, -3, 0, 5, -6]];

fn main() -> Result<()> {
    if let Some(folder) = std::env::args_os().nth(1) {
        dsp_packing::hand_off(&mut DotProducts::default(), "dot_products", &folder)?;
        println!("Wrote {}", folder.display());
    }

    let mut simulation = Simulation::new();
    simulation.add_clock(5, |x: &mut Box<DotProducts>| x.clk.next = !x.clk.val());
    simulation.add_testbench(move |mut sim: Sim<DotProducts>| {
        let mut x = sim.init()?;
        // Zeros follow the vectors, until the last products are in the totals.
        for cycle in 0..A[0].len() + DotProducts::LATENCY {
            for k in 0..2 {
                x.a[k].next = (*A[k].get(cycle).unwrap_or(&0) as u64).into();
                x.w[k].next = (*W[k].get(cycle).unwrap_or(&0)).into();
            }
            wait_clock_cycle!(sim, clk, x);
        }
        for k in 0..4 {
            let i = k % 2;
            let j = k / 2;
            let sum: i64 = A[i].iter().zip(W[j]).map(|(a, w)| a * w).sum();
            println!("a{i} . w{j} = {}", x.sums[k].val().bigint());
            sim_assert_eq!(sim, x.sums[k].val(), Signed::<16>::from(sum), x);
        }
        sim.done(x)
    });
    let mut design = DotProducts::default();
    design.connect_all();
    simulation.run(Box::new(design), 1000).map_err(|error| anyhow!("the simulation failed: {error:?}"))
}
