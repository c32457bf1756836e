//! The example that writes INT4 by hand around the bare DSP.

#[path = "../../examples/int4_by_hand.rs"]
#[expect(dead_code, reason = "its `main` runs as the example")]
mod example;

use crate::bench::{Bench, Recording, simulate_bench};
use crate::bench_of_top;
use dsp_packing::components::{Int4Full, Value};
use example::Int4ByHand;
use fastrand::Rng;
use rust_hdl::prelude::*;

/// The operands that 16 bits stand for: a0, a1, w0 and w1.
fn operands(input: usize) -> [i128; 4] {
    let nibble = |k: usize| (input >> (4 * k) & 15) as i128;
    [nibble(0), nibble(1), nibble(2) - 8, nibble(3) - 8]
}

fn products(input: usize) -> [Signed<8>; 4] {
    let [a0, a1, w0, w1] = operands(input);
    [a0 * w0, a1 * w0, a0 * w1, a1 * w1].map(Signed::from_raw)
}

fn apply(input: usize, a: &mut [Signal<In, Bits<4>>; 2], w: &mut [Signal<In, Signed<4>>; 2]) {
    let values = operands(input);
    for k in 0..2 {
        a[k].next = Bits::from_raw(values[k]);
        w[k].next = Signed::from_raw(values[2 + k]);
    }
}

#[test]
fn it_equals_the_library_and_the_products_on_all_65536_inputs() {
    assert_eq!(Int4ByHand::LATENCY, Int4Full::LATENCY);
    let mut by_hand = Int4ByHand::new().unwrap();
    let mut library = Int4Full::default();
    by_hand.ce.next = true;
    library.ce.next = true;
    for cycle in 0..65_536 + Int4Full::LATENCY - 1 {
        apply(cycle, &mut by_hand.a, &mut by_hand.w);
        apply(cycle, &mut library.a, &mut library.w);
        for level in [false, true] {
            by_hand.clk.next = level.into();
            library.clk.next = level.into();
            assert!(simulate(&mut by_hand, 100) && simulate(&mut library, 100));
        }
        if let Some(input) = (cycle + 1).checked_sub(Int4Full::LATENCY) {
            let results = by_hand.r.each_ref().map(|result| result.val());
            assert_eq!(results, library.r.each_ref().map(|result| result.val()), "{:?}", operands(input));
            assert_eq!(results, products(input), "{:?}", operands(input));
        }
    }
}

struct Sampled {
    top: Int4ByHand,
    /// The inputs that have entered, or enter at the next edge.
    inputs: Vec<usize>,
    rng: Rng,
}

impl Bench for Sampled {
    bench_of_top!();

    fn drive(&mut self) -> bool {
        let input = self.rng.usize(..65_536);
        apply(input, &mut self.top.a, &mut self.top.w);
        self.top.ce.next = self.rng.u8(..4) != 0;
        self.inputs.extend(self.top.ce.next.then_some(input));
        self.inputs.len() < 300
    }

    fn check(&mut self) {
        let entered = self.inputs.len() - usize::from(self.top.ce.val());
        if let Some(index) = entered.checked_sub(Int4ByHand::LATENCY) {
            assert_eq!(self.top.r.each_ref().map(|result| result.val()), products(self.inputs[index]));
        }
    }
}

fn run() -> Recording {
    simulate_bench(Box::new(Sampled { top: Int4ByHand::new().unwrap(), inputs: Vec::new(), rng: Rng::with_seed(4) }))
}

#[test]
fn the_bare_dsp_runs_inside_a_design_with_gaps_in_its_enable() {
    run();
}

#[test]
#[ignore = "needs Icarus"]
fn what_rust_hdl_prints_for_it_does_the_same() {
    run().assert_in_icarus();
}
