//! A network with an 8-bit layer and a 4-bit layer runs both on the same DSPs, without a gap between them.
//!
//! Run it with `cargo run --example mixed_precision`.

use anyhow::{Result, ensure};
use dsp_packing::{Hardware, input};

/// The DSPs that work side by side.
const DSPS: usize = 4;
/// The length of each dot product.
const LENGTH: usize = 32;

/// One layer: the dot product of each of its input vectors with each of its filters.
struct Layer {
    /// Its number among the block's modes.
    mode: i128,
    /// The width of its operands.
    bits: usize,
    vectors: Vec<Vec<i128>>,
    filters: Vec<Vec<i128>>,
}

impl Layer {
    fn random(mode: i128, bits: usize, vectors: usize, filters: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(bits as u64);
        let half = 1 << (bits - 1);
        let mut rows =
            |count, lo| (0..count).map(|_| (0..LENGTH).map(|_| lo + rng.i128(0..2 * half)).collect()).collect();
        Self { mode, bits, vectors: rows(vectors, 0), filters: rows(filters, -half) }
    }

    /// The ports `mode`, `a` and `w` for one place in the dot products: each bus has its lanes side by side.
    fn ports(&self, place: usize) -> [i128; 3] {
        let lane = |bus: i128, row: &Vec<i128>| bus << self.bits | row[place] & ((1 << self.bits) - 1);
        [self.mode, self.vectors.iter().rev().fold(0, lane), self.filters.iter().rev().fold(0, lane)]
    }

    /// Product `k` on the bus `r`.
    fn product(&self, r: i128, k: usize) -> i128 {
        let unused = 128 - 2 * self.bits;
        r >> (2 * self.bits * k) << unused >> unused
    }

    fn expected(&self) -> Vec<i128> {
        let dot = |a: &Vec<i128>, w: &Vec<i128>| a.iter().zip(w).map(|(a, w)| a * w).sum();
        self.filters.iter().flat_map(|w| self.vectors.iter().map(move |a| dot(a, w))).collect()
    }
}

fn main() -> Result<()> {
    // Mode 0 is u8 times two s8, and mode 1 two u4 times two s4.
    let hardware = Hardware::build(&input::preset("switchable-2")?)?;
    let layers = [Layer::random(0, 8, 1, 2), Layer::random(1, 4, 2, 2)];
    let mut sums = layers.each_ref().map(|layer| vec![0; layer.vectors.len() * layer.filters.len()]);

    // A DSP takes every fourth place of the first layer, and on the very next cycle starts on the second.
    for dsp in 0..DSPS {
        let work = (0..layers.len()).flat_map(|layer| (dsp..LENGTH).step_by(DSPS).map(move |place| (layer, place)));
        let results = hardware.evaluate(work.clone().map(|(layer, place)| layers[layer].ports(place).to_vec()))?;
        for ((layer, _), r) in work.zip(results) {
            sums[layer].iter_mut().enumerate().for_each(|(k, sum)| *sum += layers[layer].product(r[0], k));
        }
    }

    for (layer, sums) in layers.iter().zip(&sums) {
        ensure!(*sums == layer.expected(), "{sums:?} should be {:?}", layer.expected());
        let bits = layer.bits;
        let cycles = LENGTH / DSPS;
        println!("{bits}-bit layer: {} products a DSP and cycle, {cycles} cycles, dot products {sums:?}", sums.len());
    }
    println!("Both are exact, on the same {DSPS} DSPs.");
    Ok(())
}
