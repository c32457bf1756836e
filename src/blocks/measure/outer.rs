//! The error of blocks whose results are single products.

use super::bench::{Bench, Stimulus};
use super::errors::Errors;
use crate::hdl::Circuit;
use crate::model::Range;
use crate::packing::Statistics;
use crate::target::dsp::P_BITS;
use anyhow::Result;
use fastrand::Rng;
use std::sync::Arc;

/// About the most products that one sweep checks.
const MAX_PRODUCTS: u128 = 1 << 22;
/// A cycle takes about as long as checking this many products.
const PRODUCTS_PER_CYCLE: usize = 4;
/// The first cycles of a sample, in which every operand is at an end of its range.
const END_CYCLES: u128 = 64;
/// The cycles of a sample that look for the worst case: those, and enough for each weight of 12 bits, twice.
const WORST_CASE_CYCLES: u128 = END_CYCLES + (2 << 12);
/// Neighbouring weights are this many values apart in a sweep, so that they differ.
const WEIGHT_STAGGER: u128 = 37;
const SEED: u64 = 48;

/// Turns the values of operands into those of the input ports, or the values of output ports into results.
type Convert = Arc<dyn Fn(&[i128]) -> Vec<i128> + Send + Sync>;

/// An outer product that a block computes.
#[derive(Clone)]
pub(crate) struct Outer {
    pub a: Vec<Range>,
    pub w: Vec<Range>,
    /// From `a` and then `w` to the ports after `clk` and `ce`.
    pub inputs: Convert,
    pub results: Convert,
}

impl Outer {
    /// For a block with a port for each of the first `ports` operands, and one for each result.
    pub fn with_ports(a: Vec<Range>, w: Vec<Range>, ports: usize) -> Self {
        Self { a, w, inputs: Arc::new(move |operands| operands[..ports].to_vec()), results: Arc::new(<[_]>::to_vec) }
    }

    fn products(&self) -> usize {
        self.a.len() * self.w.len()
    }

    fn result_bits(&self) -> u32 {
        self.w.iter().flat_map(|&w| self.a.iter().map(move |&a| (a * w).bits())).sum()
    }
}

/// The error of each result of each of `outers`, on one block.
///
/// Every lane meets each pair of its own two operands once while its neighbours' operands vary, or a seeded
/// sample where the pairs are too many. The density is that of the densest outer product.
pub(crate) fn measure(circuit: &Circuit, latency: u32, outers: &[Outer]) -> Result<Statistics> {
    let mut bench = Bench::new(circuit, latency)?;
    let mut errors = Errors::new(outers.iter().map(Outer::products).sum());
    let mut first_result = 0;
    for outer in outers {
        Sweep::new(outer).run(&mut bench, &mut errors, first_result);
        first_result += outer.products();
    }
    let result_bits = outers.iter().map(Outer::result_bits).max().unwrap_or(0);
    let p_bits = P_BITS as usize * circuit.dsps();
    let density = if p_bits == 0 { 0.0 } else { f64::from(result_bits) / p_bits as f64 };
    let method = match outers.iter().map(Sweep::new).find(|sweep| sweep.is_sample) {
        None => "the circuit simulated on every pair of operands of each lane".into(),
        Some(Sweep { cycles, .. }) => {
            format!("the circuit simulated on up to {cycles} extreme and random pairs of operands a lane")
        }
    };
    Ok(errors.statistics(&bench, density, method))
}

/// One operand in one cycle.
#[derive(Clone, Copy)]
struct Drawn {
    value: i128,
    /// Whether it counts towards the means. A repeated value or a chosen extreme does not.
    counts: bool,
}

/// The operands of each cycle.
struct Sweep<'a> {
    outer: &'a Outer,
    /// The values of the widest activation.
    columns: u128,
    cycles: u128,
    is_sample: bool,
}

/// The value at `index` of a range, which repeats.
fn nth(range: Range, index: u128) -> i128 {
    range.lo + (index % (range.span() + 1)) as i128
}

impl<'a> Sweep<'a> {
    fn new(outer: &'a Outer) -> Self {
        let most_values = |side: &[Range]| side.iter().map(|range| range.span() + 1).max().unwrap_or(1);
        let columns = most_values(&outer.a);
        let pairs = columns * most_values(&outer.w);
        let most_cycles = MAX_PRODUCTS / outer.products().max(PRODUCTS_PER_CYCLE) as u128;
        let is_sample = pairs > most_cycles;
        Self { outer, columns, cycles: if is_sample { most_cycles / 4 } else { pairs }, is_sample }
    }

    /// Adds the errors of this outer product, whose results are numbered from `first_result`.
    fn run(&self, bench: &mut Bench, errors: &mut Errors, first_result: usize) {
        let mut rng = Rng::with_seed(SEED);
        let stimulus = |cycle| {
            let operands = if self.is_sample { self.sampled(cycle, &mut rng) } else { self.listed(cycle) };
            let values: Vec<i128> = operands.iter().map(|operand| operand.value).collect();
            Stimulus { inputs: (self.outer.inputs)(&values), tag: operands }
        };
        bench.run((0..self.cycles).map(stimulus), |Stimulus { inputs, tag: operands }, outputs| {
            let (a, w) = operands.split_at(self.outer.a.len());
            let pairs = w.iter().flat_map(|w| a.iter().map(move |a| [a, w]));
            for (k, ([a, w], result)) in pairs.zip((self.outer.results)(&outputs)).enumerate() {
                let error = (result - a.value * w.value) as i64;
                if a.counts && w.counts {
                    errors.add(first_result + k, error, &inputs);
                } else {
                    errors.see(first_result + k, error, &inputs);
                }
            }
        });
    }

    /// The activations go through their values in each row, and the weights from row to row.
    fn listed(&self, cycle: u128) -> Vec<Drawn> {
        let column = cycle % self.columns;
        let row = cycle / self.columns;
        let drawn =
            |range: Range, index, stagger| Drawn { value: nth(range, index + stagger), counts: index <= range.span() };
        let a = (0..).zip(&self.outer.a).map(|(i, &range): (u128, _)| drawn(range, column, i * row));
        let w = (0..).zip(&self.outer.w).map(|(j, &range): (u128, _)| drawn(range, row, j * WEIGHT_STAGGER));
        a.chain(w).collect()
    }

    /// A sample starts where the worst case lies: all operands at their ends, then each weight with both ends of the
    /// activations.
    fn sampled(&self, cycle: u128, rng: &mut Rng) -> Vec<Drawn> {
        let Outer { a, w, .. } = self.outer;
        let chosen = |value| Drawn { value, counts: false };
        if cycle < END_CYCLES.min(self.cycles / 4) {
            a.iter().chain(w).map(|range| chosen(if rng.bool() { range.lo } else { range.hi })).collect()
        } else if cycle < WORST_CASE_CYCLES.min(self.cycles / 2) {
            let a = a.iter().map(|range| if cycle.is_multiple_of(2) { range.lo } else { range.hi });
            a.chain(w.iter().map(|&range| nth(range, cycle / 2))).map(chosen).collect()
        } else {
            a.iter().chain(w).map(|range| Drawn { value: rng.i128(range.lo..=range.hi), counts: true }).collect()
        }
    }
}
