//! Measures a block's error by simulating its circuit against true products.

use crate::hdl::{Circuit, Component, Direction, PortId};
use crate::model::{Product, Range};
use crate::packing::{Bin, LaneStatistics, Statistics};
use anyhow::Result;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

/// About the most products that one sweep checks.
const BUDGET: u128 = 1 << 22;
/// The cycles of a sample that look for the worst case: enough for each weight of 12 bits, twice.
const EXTREMES: u128 = 64 + (2 << 12);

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
    /// For a block with a port for each activation and each result, and perhaps for each weight.
    pub fn ports(a: Vec<Range>, w: Vec<Range>, weight_ports: bool) -> Self {
        let count = a.len() + if weight_ports { w.len() } else { 0 };
        Self { a, w, inputs: Arc::new(move |operands| operands[..count].to_vec()), results: Arc::new(<[_]>::to_vec) }
    }

    fn result_bits(&self) -> u32 {
        self.w.iter().flat_map(|&w| self.a.iter().map(move |&a| (a * w).bits())).sum()
    }
}

/// One lane's running sums.
#[derive(Clone, Default)]
struct Tally {
    count: u64,
    wrong: u64,
    absolute: i128,
    signed: i128,
    worst: u64,
}

/// The error of each result of each of `products`, on a block of this many slices.
///
/// Every lane meets each pair of its own two operands once while its neighbours' operands vary, or a seeded
/// sample where the pairs are too many. The density is that of the densest product.
pub(crate) fn measure(circuit: &Circuit, latency: u32, products: &[Outer], slices: usize) -> Result<Statistics> {
    let mut block = Component::new(circuit)?;
    let names =
        |direction| circuit.ports().iter().filter(move |port| port.direction == direction).map(|port| &port.name);
    let ports = |direction| names(direction).map(|name| block.port(name)).collect::<Result<Vec<PortId>>>();
    let (inputs, outputs) = (ports(Direction::In)?, ports(Direction::Out)?);
    block.set(block.port("ce")?, 1);
    let (mut lanes, mut worst, mut sampled) = (Vec::new(), (0, Vec::new()), None);
    let mut errors: BTreeMap<i64, u64> = BTreeMap::new();
    for product in products {
        let mut tallies = vec![Tally::default(); product.a.len() * product.w.len()];
        let mut sweep = Sweep::new(product);
        sampled = sampled.or(sweep.rng.is_some().then_some(sweep.cycles));
        let mut in_flight = VecDeque::new();
        for cycle in 0..sweep.cycles + u128::from(latency) - 1 {
            let (operands, fresh) = sweep.operands(cycle);
            let driven = (product.inputs)(&operands);
            inputs[2..].iter().zip(&driven).for_each(|(&port, &value)| block.set(port, value));
            block.tick();
            in_flight.push_back((operands, fresh, driven));
            let due = in_flight.len() == latency as usize;
            let Some((operands, fresh, driven)) = in_flight.pop_front_if(|_| due) else { continue };
            let got = (product.results)(&outputs.iter().map(|&port| block.get(port)).collect::<Vec<_>>());
            let (a, w) = operands.split_at(product.a.len());
            for (k, (tally, got)) in tallies.iter_mut().zip(got).enumerate() {
                let (i, j) = (k % a.len(), k / a.len());
                let error = (got - a[i] * w[j]) as i64;
                tally.worst = tally.worst.max(error.unsigned_abs());
                if tally.worst > worst.0 {
                    worst = (tally.worst, driven.clone());
                }
                if fresh[i] && fresh[a.len() + j] {
                    tally.add(error.into());
                    *errors.entry(error).or_default() += 1;
                }
            }
        }
        lanes.extend(tallies.iter().map(Tally::figures));
    }
    let bits = products.iter().map(Outer::result_bits).max().unwrap_or(0);
    let density = if slices == 0 { 0.0 } else { f64::from(bits) / (48 * slices) as f64 };
    let method = match sampled {
        None => "the circuit simulated on every pair of operands of each lane".into(),
        Some(cycles) => format!("the circuit simulated on up to {cycles} extreme and random pairs of operands a lane"),
    };
    let mut statistics = Statistics::new(lanes, density, method);
    statistics.histogram = histogram(&errors, statistics.overall.wce);
    statistics.worst_input = names(Direction::In).skip(2).cloned().zip(worst.1.iter().map(|&v| v as i64)).collect();
    Ok(statistics)
}

/// The counts of these errors in at most 65 bins of one width, with 0 in the middle of one. The outermost end
/// where the errors do.
fn histogram(errors: &BTreeMap<i64, u64>, worst: u64) -> Vec<Bin> {
    let (half, all) = (worst.saturating_sub(32).div_ceil(65) as i64, errors.values().sum::<u64>() as f64);
    let [least, greatest] = [errors.keys().next(), errors.keys().next_back()].map(|end| end.copied().unwrap_or(0));
    let middle = |error: i64| error + half - (error + half).rem_euclid(2 * half + 1);
    let errors: Vec<(i64, u64)> = errors.iter().map(|(&error, &count)| (middle(error), count)).collect();
    let bin = |run: &[(i64, u64)]| {
        let percent = 100.0 * run.iter().map(|error| error.1).sum::<u64>() as f64 / all;
        Bin { from: (run[0].0 - half).max(least), to: (run[0].0 + half).min(greatest), percent }
    };
    errors.chunk_by(|x, y| x.0 == y.0).map(bin).collect()
}

/// The operands of each cycle.
struct Sweep<'a> {
    product: &'a Outer,
    /// The values of the widest activation.
    columns: u128,
    cycles: u128,
    /// There if the pairs are sampled.
    rng: Option<fastrand::Rng>,
}

impl<'a> Sweep<'a> {
    fn new(product: &'a Outer) -> Self {
        let values = |side: &[Range]| side.iter().map(|range| range.span() + 1).max().unwrap_or(1);
        let (columns, rows) = (values(&product.a), values(&product.w));
        let most = BUDGET / Product::Outer.terms(product.a.len(), product.w.len()).len().max(4) as u128;
        let rng = (columns * rows > most).then(|| fastrand::Rng::with_seed(48));
        Self { product, columns, cycles: if rng.is_some() { most / 4 } else { columns * rows }, rng }
    }

    /// The activations and then the weights, and for each whether its value counts towards the means.
    fn operands(&mut self, cycle: u128) -> (Vec<i128>, Vec<bool>) {
        // A sample starts where the worst case lies: all operands at their ends, then each weight with the activations' ends.
        let (ends, extremes) = (64.min(self.cycles / 4), EXTREMES.min(self.cycles / 2));
        let (column, row) = (cycle % self.columns, cycle / if self.rng.is_some() { 2 } else { self.columns });
        let a = self.product.a.iter().zip(0..).map(|(range, i)| (range, column, i * row, false));
        let w = self.product.w.iter().zip(0..).map(|(range, j)| (range, row, j * 37, true));
        let value = |(range, index, turn, weight): (&Range, u128, u128, bool)| match &mut self.rng {
            Some(rng) if cycle < ends => (if rng.bool() { range.lo } else { range.hi }, false),
            Some(_) if cycle < extremes && weight => (range.lo + (index % (range.span() + 1)) as i128, false),
            Some(_) if cycle < extremes => ([range.lo, range.hi][cycle as usize % 2], false),
            Some(rng) => (rng.i128(range.lo..=range.hi), true),
            None => (range.lo + ((index + turn) % (range.span() + 1)) as i128, index <= range.span()),
        };
        a.chain(w).map(value).unzip()
    }
}

impl Tally {
    fn add(&mut self, error: i128) {
        self.count += 1;
        self.wrong += u64::from(error != 0);
        self.absolute += error.abs();
        self.signed += error;
    }

    fn figures(&self) -> LaneStatistics {
        let mean = |sum: f64| sum / self.count as f64;
        LaneStatistics {
            mae: mean(self.absolute as f64),
            ep: mean(100.0 * self.wrong as f64),
            wce: self.worst,
            mean_error: mean(self.signed as f64),
        }
    }
}
