//! The array: the DSPs with their weights, in units that complete the sums of a tile.
//!
//! ```text
//!                     DSP 0     DSP 1    DSP 2 ...      a pixel word goes to one DSP of every unit
//!                        |           |          |
//! unit 0, abreast 0    [DSP] ----> [DSP] ---> [DSP] --+
//!         abreast 1    [DSP] ----> [DSP] ---> [DSP] --+--> adders --> accumulators --> sums
//!                        ^ one weight word for both
//! unit 1 ...
//! ```
//!
//! A DSP further along its cascade takes its operands later, by its *skew*. Pixel words are delayed for that. For
//! the weights, the plan says what is [delayed](super::memories::Delayed).

use super::cascade::Cascade;
use super::inner_product::{self, DspTerms, Reference};
use super::memories::WeightMemories;
use super::parts::line_buffer;
use super::schedule::{Fold, Schedule};
use super::work::{Method, Work};
use crate::hdl::AdderTree;
use crate::layers::rescale::pipeline::delay_resources;
use crate::target::Resources;

/// The DSPs that take a unit's terms for one place along the row.
pub(super) fn row_dsps(method: Method, fold: Fold) -> usize {
    if method == Method::InnerProduct { inner_product::dsps(fold.terms()) } else { fold.terms() }
}

/// The units, with the reference's if it has its own.
pub(super) fn all_units(fold: Fold) -> usize {
    fold.groups * fold.units + usize::from(fold.reference == Reference::OwnUnit)
}

/// The DSPs of a layer.
pub(super) fn dsps(method: Method, fold: Fold) -> usize {
    all_units(fold) * fold.abreast * row_dsps(method, fold)
}

#[derive(Clone, Copy)]
pub(super) struct Array<'a> {
    pub work: &'a Work,
    pub schedule: &'a Schedule,
    pub cascade: &'a Cascade,
    /// Sums are kept modulo 2 to this power.
    pub bits: u32,
}

impl Array<'_> {
    pub fn row_dsps(&self) -> usize {
        row_dsps(self.work.method, self.schedule.fold)
    }

    /// The cascades that those DSPs form.
    pub fn row_cascades(&self) -> usize {
        self.row_dsps().div_ceil(self.cascade.length())
    }

    pub fn place(&self, dsp: usize) -> usize {
        self.cascade.place(dsp, self.row_dsps())
    }

    pub fn skew(&self, dsp: usize) -> u32 {
        self.cascade.packing.skew(self.place(dsp))
    }

    pub fn terms_of(&self, dsp: usize) -> DspTerms {
        match self.work.method {
            Method::InnerProduct => inner_product::terms_of(dsp, self.schedule.fold.terms()),
            Method::Direct | Method::Fast { .. } => DspTerms { own: dsp, shared: None },
        }
    }

    /// The adders of the column with the most terms, behind the cascades. DSPs abreast may add to the same column.
    pub fn adders(&self) -> AdderTree {
        let terms = self.row_cascades() * self.cascade.shape.overlap().min(self.schedule.fold.abreast);
        AdderTree { terms, bits: self.bits }
    }

    /// The adders of a column that has this many terms. With fewer levels its sums are complete sooner, and so are
    /// overwritten sooner. That is allowed as far as the drain has cycles to spare.
    pub fn column_adders(&self, terms: usize) -> AdderTree {
        let spare_cycles = self.schedule.sum_steps().saturating_sub(self.schedule.tile());
        let least_levels = (self.adders().latency() as usize).saturating_sub(spare_cycles);
        AdderTree { terms: terms.max(1 << least_levels), bits: self.bits }
    }

    /// The cycles from a step's issue until the first DSPs take its operands.
    pub fn start(&self) -> u32 {
        line_buffer::LATENCY + self.cascade.encoding_cycles()
    }

    /// The cycles from a step's issue until it is at the last of the accumulators.
    pub fn latency(&self) -> u32 {
        self.start() + self.cascade.packing.latency() + self.adders().latency()
    }

    /// The length of each cascade.
    pub fn cascades(&self) -> Vec<usize> {
        let length = self.cascade.length();
        let of_row = (0..self.row_dsps()).step_by(length).map(|first| length.min(self.row_dsps() - first));
        of_row.collect::<Vec<_>>().repeat(all_units(self.schedule.fold) * self.schedule.fold.abreast)
    }

    /// The bits of a DSP's weight word that it takes from the DSP before, and not from a memory. The two must share
    /// a term, which those of one cascade do not if the first cascade lacks an odd number of places.
    pub fn repeated_weight_bits(&self, dsp: usize) -> u32 {
        self.repeated_bits_at(dsp, self.place(dsp))
    }

    fn repeated_bits_at(&self, dsp: usize, place: usize) -> u32 {
        if dsp.is_multiple_of(inner_product::ROLES) { 0 } else { self.cascade.repeated_weight_bits(place) }
    }

    pub fn weight_memories(&self, reloadable: bool) -> WeightMemories {
        let length = self.cascade.length();
        let mut skew_bits = vec![0; length];
        let mut word_delays = Resources::default();
        // The first cascade may lack its first places. All others are like the second.
        let others = self.row_cascades() - 1;
        let lacking = (others + 1) * length - self.row_dsps();
        for place in 0..length {
            let stored = |dsp: usize| (self.cascade.weight_bits[place] - self.repeated_bits_at(dsp, place)) as usize;
            let of_first = place.checked_sub(lacking).map_or(0, stored);
            let bits = self.schedule.units() * (of_first + others * stored(length + place - lacking));
            let skew = self.cascade.packing.skew(place);
            skew_bits[skew as usize] += bits;
            word_delays += delay_resources(1, skew) * bits;
        }
        skew_bits.retain(|&bits| bits > 0);
        skew_bits.sort_unstable();
        WeightMemories { skew_bits, depth: self.schedule.strip_steps(), word_delays, reloadable }
    }
}
