//! How weights lie in the 48-bit words that spikes gate into a cascade, and what comes out of it.

use crate::model::{AdderSpec, Carries, Range, SnnSpec};

/// The words that one slice adds in a cycle: one on A:B, and one on C.
pub(super) const WORDS: usize = 2;

/// A cascade's lanes. Each sums one neuron's weights.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lanes {
    pub count: usize,
    /// The slices in the cascade.
    pub slices: usize,
    /// Whether the lanes are plain two's complement fields, whose carries cross.
    pub crossing: bool,
    /// What RND adds to every lane, so that none borrows from the next.
    pub bias: i128,
    /// A lane's value at the end of the cascade.
    pub range: Range,
    /// Holds every weight.
    pub weights: Range,
}

impl Lanes {
    /// As many lanes as hold the sums of a cascade of `slices`, which may be none.
    pub fn densest(spec: &SnnSpec, slices: usize) -> Self {
        let sums = spec.sums(WORDS * slices);
        let crossing = spec.correction == Carries::Cross && sums.is_signed();
        let bias = if crossing { 0 } else { -sums.lo };
        let carries = if crossing { (WORDS * slices).min(spec.inputs()) as i128 - 1 } else { 0 };
        let range = sums + Range::new(bias, bias + carries);
        let weights = Range::new(sums.lo.max(spec.w.range().lo), sums.hi.min(spec.w.range().hi));
        Self { count: (AdderSpec::BITS / range.bits()) as usize, slices, crossing, bias, range, weights }
    }

    /// Only `count` of them, spread over the 48 bits.
    pub fn with(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// The inputs that a cascade takes in a cycle.
    pub fn inputs(&self) -> usize {
        WORDS * self.slices
    }

    /// The distance between lanes.
    pub fn pitch(&self) -> u32 {
        AdderSpec::BITS / self.count as u32
    }

    /// The distance between the slice's carry cuts.
    pub fn segment(&self) -> u32 {
        if matches!(self.count, 2 | 4) && !self.crossing { self.pitch() } else { AdderSpec::BITS }
    }

    /// Whether a negative field is paid for in the lane above it.
    fn borrows(&self) -> bool {
        self.weights.is_signed() && !self.crossing && self.segment() == AdderSpec::BITS
    }

    /// The bits of each lane in the weight memory. Wires extend them to the pitch.
    pub fn field_bits(&self) -> Vec<u32> {
        let range = |lane: usize| self.weights - Range::new(0, (lane > 0 && self.borrows()).into());
        (0..self.count).map(|lane| range(lane).bits().min(self.pitch())).collect()
    }

    /// The fields of the word that holds these weights, lowest lane first.
    ///
    /// Extended to the pitch, a negative field is `2^pitch` too large, which is 1 in the next lane.
    /// Where no cut drops that 1, the next field is stored 1 lower.
    pub fn fields(&self, weights: impl Iterator<Item = i64>) -> impl Iterator<Item = i64> {
        let borrows = self.borrows();
        weights.scan(0, move |below, weight| {
            *below = weight - i64::from(borrows && *below < 0);
            Some(*below)
        })
    }

    /// What one step's `spikes` add to each neuron.
    pub fn sums(&self, weights: &[i64], spikes: &[i64]) -> Vec<i128> {
        let mut sums = vec![0; weights.len() / spikes.len()];
        let run = if self.crossing { self.inputs() } else { spikes.len() };
        for (index, part) in spikes.chunks(run).enumerate() {
            let mut carries = 0;
            for (neuron, row) in weights.chunks(spikes.len()).enumerate() {
                let gated = || row[index * run..].iter().zip(part).map(|(weight, spike)| i128::from(weight * spike));
                let sum = gated().sum::<i128>() + if neuron % self.count > 0 { carries } else { 0 };
                if self.crossing {
                    carries = gated().filter(|&weight| weight < 0).count() as i128 - i128::from(sum < 0);
                }
                sums[neuron] += sum;
            }
        }
        sums
    }
}
