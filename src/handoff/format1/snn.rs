//! The load of a spiking layer: its weights, and then its threshold.
//!
//! A table of weights has a row for each group of neurons and each chunk of inputs. The manifest's layout gives the
//! sizes:
//!
//! ```text
//! 12 slices: 3 x 2 cascades of 2, each slice adding 2 words of 7 lanes of 6 bits, exactly;
//! 6 cycles a step: 1 groups of 20 neurons x 6 chunks of 8 inputs
//! ```

use super::plan::{P_BITS, Text, check_counts};
use super::same;
use super::tables::{Field, Tables, with_borrows};
use crate::model::{Adders, Carries, Range, Reset, SnnSpec, Spec};
use anyhow::{Context, Result, bail, ensure};

/// How the manifest's layout starts.
pub(super) fn description(spec: &SnnSpec) -> String {
    let leak = spec.leak_shift.map_or("no leak".into(), |shift| format!("leak v >> {shift}"));
    let reset = if spec.reset == Reset::Subtract { "subtraction" } else { "zeroing" };
    let size = format!("{} inputs x {} neurons", spec.inputs(), spec.neurons());
    format!("{size}, {} weights, {} steps, {leak}, reset by {reset};", spec.w, spec.steps)
}

/// `built` with the numbers of `new`, unless they differ in anything else that is computed.
pub(super) fn retrained(built: &SnnSpec, new: &Spec) -> Result<SnnSpec> {
    let Spec::Snn(new) = new else { bail!("its kind is {}, not snn", new.kind()) };
    same("w", new.w, built.w)?;
    same("the shape of the weights", new.weights.shape(), built.weights.shape())?;
    same("steps", new.steps, built.steps)?;
    same("leak_shift", new.leak_shift, built.leak_shift)?;
    same("reset", new.reset, built.reset)?;
    Ok(SnnSpec { weights: new.weights.clone(), threshold: new.threshold, ..built.clone() })
}

pub(super) fn write(spec: &SnnSpec, layout: Text, tables: &mut Tables) -> Result<()> {
    let group = layout.after("groups of ").filter(|group| (1..=spec.neurons()).contains(group));
    let chunk = layout.after("chunks of ").filter(|chunk| (1..=spec.inputs() + P_BITS as usize).contains(chunk));
    let folded = Folded {
        spec,
        group: group.context("the layout has no groups of neurons")?,
        chunk: chunk.context("the layout has no chunks of inputs")?,
        crossing: spec.correction == Carries::Cross && spec.w.is_signed(),
    };
    let bias = match spec.adders {
        Adders::Dsp => folded.write_packed(layout, tables)?,
        Adders::Fabric => {
            folded.write_plain(tables);
            0
        }
    };
    folded.write_threshold(bias, tables);
    Ok(())
}

struct Folded<'a> {
    spec: &'a SnnSpec,
    /// The neurons and the inputs that a cycle takes.
    group: usize,
    chunk: usize,
    /// Whether carries cross between lanes.
    crossing: bool,
}

impl Folded<'_> {
    fn chunks(&self) -> usize {
        self.spec.inputs().div_ceil(self.chunk)
    }

    fn rows(&self) -> std::ops::Range<usize> {
        0..self.spec.neurons().div_ceil(self.group) * self.chunks()
    }

    /// The weight of a group's `neuron` and a chunk's `input` in a row. It is 0 past the layer's edges.
    fn weight(&self, row: usize, neuron: usize, input: usize) -> i64 {
        let neuron = row / self.chunks() * self.group + neuron;
        let input = row % self.chunks() * self.chunk + input;
        let exists = neuron < self.spec.neurons() && input < self.spec.inputs();
        if exists { self.spec.weights.values()[neuron * self.spec.inputs() + input] } else { 0 }
    }

    /// One table, for adders in fabric.
    fn write_plain(&self, tables: &mut Tables) {
        let count = self.group * self.chunk.min(self.spec.inputs());
        let field =
            |row, index| Field::of(self.spec.w.range(), self.weight(row, index % self.group, index / self.group));
        tables.table(self.rows().map(|row| (0..count).map(|index| field(row, index)).collect()));
    }

    /// A table for each place in a cascade. A row has two words for each cascade, those of the same neurons together.
    ///
    /// Returns what the cascades add to every sum, so that no lane borrows.
    fn write_packed(&self, layout: Text, tables: &mut Tables) -> Result<i128> {
        let lanes = layout.before("lanes").context("the layout counts no lanes")?;
        let length = layout.after("cascades of ").context("the layout has no cascades")?;
        check_counts(&[lanes, length])?;
        ensure!(lanes <= P_BITS as usize, "{lanes} lanes are impossible");
        let cascade_inputs = 2 * length;
        for place in 0..length {
            let row = |row: usize| {
                let mut fields = Vec::new();
                for first_neuron in (0..self.group).step_by(lanes) {
                    for input in (0..self.chunk).filter(|input| input % cascade_inputs / 2 == place) {
                        let weights = (0..lanes).map(|lane| self.weight(row, first_neuron + lane, input));
                        fields.extend(self.word(&weights.collect::<Vec<_>>()));
                    }
                }
                fields
            };
            tables.table(self.rows().map(row));
        }
        let of_cascade = -self.spec.w.range().times(cascade_inputs.min(self.spec.inputs())).lo;
        Ok(if self.crossing { 0 } else { of_cascade * (self.chunk / cascade_inputs * self.chunks()) as i128 })
    }

    /// A weight borrows from the next lane, unless carries cross or the DSP cuts them between two or four lanes.
    fn word(&self, weights: &[i64]) -> Vec<Field> {
        let range = self.spec.w.range();
        let pitch = P_BITS / weights.len() as u32;
        let offsets: Vec<u32> = (0..weights.len() as u32).map(|lane| lane * pitch).collect();
        let fields = match self.crossing || matches!(weights.len(), 2 | 4) {
            true => weights.iter().map(|&weight| Field::of(range, weight)).collect(),
            false => with_borrows(weights, range, &offsets, 0),
        };
        fields.into_iter().map(|field| Field { bits: field.bits.min(pitch), ..field }).collect()
    }

    /// One row: what takes the cascades' `bias` and the threshold off a sum, and the threshold.
    fn write_threshold(&self, bias: i128, tables: &mut Tables) {
        let SnnSpec { w, steps, leak_shift, threshold, .. } = *self.spec;
        let sums = w.range().times(self.spec.inputs());
        let leaked = |potential: i128| potential - leak_shift.map_or(0, |shift| potential >> shift);
        let thresholds = Range::new(1, (0..steps).fold(0, |potential, _| leaked(potential) + sums.hi));
        let carries = Range::new(0, if self.crossing { self.spec.inputs() as i128 - 1 } else { 0 });
        let offset = Field::of(sums + carries - thresholds, -(bias as i64) - threshold);
        tables.table(std::iter::once(vec![offset, Field::of(thresholds, threshold)]));
    }
}
