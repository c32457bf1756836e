//! The paper's equations on whole integers, and statistics by trying one input after another.

use dsp_packing::model::{Correction, MultiplierSpec, Offsets, OperandType, Operands};
use dsp_packing::packing::{Packing, Ports};
use std::collections::BTreeMap;

/// An outer product in the paper's layout.
#[derive(Clone, Debug)]
pub struct Case {
    pub a: OperandType,
    pub w: OperandType,
    pub counts: [usize; 2],
    pub delta: i32,
    pub correction: Correction,
    pub cascade: usize,
}

/// For each lane, the probability of each error.
pub type Distribution = Vec<BTreeMap<i64, f64>>;

pub fn values(kind: OperandType) -> Vec<i64> {
    (kind.range().lo as i64..=kind.range().hi as i64).collect()
}

impl Case {
    pub fn new(a: &str, w: &str, counts: [usize; 2], delta: i32, correction: Correction) -> Self {
        Self { a: a.parse().unwrap(), w: w.parse().unwrap(), counts, delta, correction, cascade: 1 }
    }

    fn spacing(&self) -> usize {
        ((self.a.bits() + self.w.bits()) as i32 + self.delta) as usize
    }

    pub fn packing(&self) -> anyhow::Result<Packing> {
        let ([na, nw], spacing) = (self.counts, self.spacing());
        let mut spec = MultiplierSpec::new(Operands::Any(self.a), Operands::Any(self.w));
        let every = |count: usize, step: usize| (0..count).map(|k| (k * step) as u32).collect();
        spec.offsets = Some(Offsets { a: every(na, spacing), w: every(nw, na * spacing) });
        (spec.correction, spec.cascade) = (self.correction, self.cascade);
        Packing::with_ports(&spec, Ports::UNLIMITED)
    }

    /// Each lane's error for every DSP's activations, then every DSP's weights.
    pub fn errors(&self, input: &[i64]) -> Vec<i64> {
        let ([na, nw], spacing) = (self.counts, self.spacing());
        let (a, w) = input.split_at(na * self.cascade);
        let (mut p, mut exact) = (0i128, vec![0i128; na * nw]);
        for (a, w) in a.chunks(na).zip(w.chunks(nw)) {
            let pack = |side: &[i64], step: usize| side.iter().rev().fold(0, |sum, &x| (sum << step) + i128::from(x));
            p += pack(a, spacing) * pack(w, na * spacing);
            for k in 0..na * nw {
                exact[k] += i128::from(a[k % na] * w[k / na]);
                if self.correction == Correction::Approx && k > 0 && w[(k - 1) / na] < 0 {
                    p += 1 << (k * spacing);
                }
            }
        }
        let width = self.a.bits() + self.w.bits() + self.cascade.next_power_of_two().ilog2();
        let least = if self.a.is_signed() || self.w.is_signed() { -(1 << (width - 1)) } else { 0 };
        let error = |k: usize| {
            let result = (p >> (k * spacing))
                + match self.correction {
                    Correction::Exact => return 0,
                    Correction::Full if k > 0 => (p >> (k * spacing - 1)) & 1,
                    Correction::Mr => {
                        -(k + 1..na * nw).map(|above| exact[above] << ((above - k) * spacing)).sum::<i128>()
                    }
                    _ => 0,
                };
            ((result - least).rem_euclid(1 << width) + least - exact[k]) as i64
        };
        (0..na * nw).map(error).collect()
    }

    /// The errors where each operand takes every entry of `a` or of `w`, repeats included.
    pub fn distribution(&self, a: &[i64], w: &[i64]) -> Distribution {
        let sides = [vec![a; self.counts[0] * self.cascade], vec![w; self.counts[1] * self.cascade]].concat();
        let all: usize = sides.iter().map(|side| side.len()).product();
        let mut lanes: Distribution = vec![BTreeMap::new(); self.counts[0] * self.counts[1]];
        for mut rest in 0..all {
            let digit = |side: &&[i64]| {
                let value = side[rest % side.len()];
                rest /= side.len();
                value
            };
            for (lane, error) in lanes.iter_mut().zip(self.errors(&sides.iter().map(digit).collect::<Vec<_>>())) {
                *lane.entry(error).or_default() += 1.0 / all as f64;
            }
        }
        lanes
    }
}

/// The mean of a function of one lane's error.
pub fn mean(lane: &BTreeMap<i64, f64>, of: impl Fn(i64) -> i64) -> f64 {
    lane.iter().map(|(&error, probability)| of(error) as f64 * probability).sum()
}
