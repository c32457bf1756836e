//! The tables of a convolution: its weights, and then the constants that its method leaves out of the sums.
//!
//! A table of weights has a row for each step. The steps come in this order:
//!
//! ```text
//! for each `fold.groups` groups:
//!     for each tile of their output channels:
//!         for each `fold.pieces` pieces of the kernel:    \  the steps
//!             for each `fold.inputs` input channels:      /  of a sum
//! ```
//!
//! In a step, each unit sums one *term* for each piece and input. Fast convolution is a convolution of transformed
//! weights, with a group for each point.

use super::plan::{Datapath, Delayed, Fold, Form, Method, Shape, Transform};
use super::tables::{Field, Tables, with_borrows};
use crate::model::{OperandType, Range, Tensor};

/// The most words in which a tile of sums leaves the units.
const MAX_TILE_WORDS: usize = 64;

impl Transform {
    /// For each point, the factor of each tap.
    fn taps(self) -> &'static [&'static [i64]] {
        match self {
            Self::None => &[&[1]],
            Self::TwoInFour => &[&[2, 0, 0], &[1, 1, 1], &[1, -1, 1], &[0, 0, 2]],
            Self::ThreeInSix => &[&[1, 0, 0], &[0, 1, 0], &[0, 0, 1], &[-1, 1, 0], &[-1, 0, 1], &[0, -1, 1]],
        }
    }

    /// The sum of the factors of a point's pixels. Three in six is never centred, and needs none.
    fn pixel_sum(self, point: usize) -> i64 {
        if self == Self::TwoInFour { [0, 2, 0, 0][point] } else { 1 }
    }
}

/// How the channels of a pixel lie in words: `fields` side by side, and a fresh word after every `run`.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    pub fields: usize,
    run: usize,
    count: usize,
}

impl Channels {
    pub fn words(self) -> usize {
        self.count / self.run * self.run.div_ceil(self.fields)
    }

    /// The channel in a field of a word, unless that field is unused.
    pub fn at(self, word: usize, field: usize) -> Option<usize> {
        let run_words = self.run.div_ceil(self.fields);
        let in_run = word % run_words * self.fields + field;
        (in_run < self.run).then(|| word / run_words * self.run + in_run)
    }
}

/// The numbers of a convolution, with the types that the hardware was built for.
pub(super) struct Numbers<'a> {
    pub a: OperandType,
    pub w: OperandType,
    /// `[out, in / groups, kernel height, kernel width]`.
    pub weights: &'a Tensor,
    pub groups: usize,
}

impl Numbers<'_> {
    /// The sums of products that any weights can give.
    pub fn sums(&self) -> Range {
        (self.a.range() * self.w.range()).times(self.weights.shape()[1..].iter().product())
    }
}

/// The convolution that the DSPs compute, and the loops over it.
pub(super) struct Folded<'a> {
    numbers: Numbers<'a>,
    plan: &'a Datapath,
    /// Down and across.
    transforms: [Transform; 2],
    kernel: [usize; 2],
    groups: usize,
    group_inputs: usize,
    group_outputs: usize,
    /// The output channels of one group in a tile.
    group_tile: usize,
    piece_steps: usize,
    input_steps: usize,
}

impl<'a> Folded<'a> {
    pub fn new(numbers: Numbers<'a>, plan: &'a Datapath) -> Self {
        let transforms = match plan.method {
            Method::Fast { down, across, .. } => [down, across],
            Method::Direct | Method::InnerProduct => [Transform::None; 2],
        };
        let shape = numbers.weights.shape();
        let kernel = [0, 1].map(|axis| if transforms[axis] == Transform::None { shape[2 + axis] } else { 1 });
        let points: usize = transforms.iter().map(|transform| transform.taps().len()).product();
        let group_outputs = shape[0] / numbers.groups;
        Self {
            plan,
            transforms,
            kernel,
            groups: numbers.groups * points,
            group_inputs: shape[1],
            group_outputs,
            group_tile: (plan.fold.units * plan.shape.filters).min(group_outputs),
            piece_steps: (kernel[0] * kernel[1].div_ceil(plan.shape.taps)).div_ceil(plan.fold.pieces),
            input_steps: shape[1].div_ceil(plan.fold.inputs),
            numbers,
        }
    }

    /// Adds all tables.
    pub fn write(&self, tables: &mut Tables) {
        let dsps = 0..self.unit_dsps();
        for skew in 0..self.plan.packing.cascade {
            let at_skew: Vec<usize> = dsps.clone().filter(|&dsp| self.table_skew(dsp) == skew).collect();
            let row = |step: usize| {
                let of_unit = |unit| at_skew.iter().flat_map(move |&dsp| self.weight_word(step, unit, dsp));
                (0..self.units()).flat_map(of_unit).collect()
            };
            if !at_skew.is_empty() {
                tables.table((0..self.steps()).map(row));
            }
        }
        match self.plan.method {
            Method::InnerProduct => self.write_constants(tables, 2),
            Method::Fast { centred: true, .. } => self.write_constants(tables, 1),
            Method::Fast { .. } | Method::Direct => {}
        }
    }

    /// How the layer's sums leave it.
    pub fn results(&self) -> Channels {
        Channels { count: self.outputs(), ..self.drained(self.plan.drain) }
    }

    fn drained(&self, fields: usize) -> Channels {
        let count = self.groups * self.group_outputs;
        Channels { fields, run: if self.plan.fold.groups > 1 { count } else { self.group_outputs }, count }
    }

    fn outputs(&self) -> usize {
        self.numbers.weights.shape()[0]
    }

    fn units(&self) -> usize {
        self.plan.fold.groups * self.plan.fold.units
    }

    fn terms(&self) -> usize {
        self.plan.fold.pieces * self.plan.fold.inputs
    }

    /// In the inner product, two DSPs take three terms.
    fn unit_dsps(&self) -> usize {
        if self.plan.method == Method::InnerProduct { self.terms() - self.terms() / 3 } else { self.terms() }
    }

    fn sum_steps(&self) -> usize {
        self.piece_steps * self.input_steps
    }

    fn tile_steps(&self) -> usize {
        self.group_outputs.div_ceil(self.group_tile)
    }

    fn steps(&self) -> usize {
        self.groups.div_ceil(self.plan.fold.groups) * self.tile_steps() * self.sum_steps()
    }

    /// A DSP's place in its cascade. A unit's first cascade may lack its first places.
    fn place(&self, dsp: usize) -> usize {
        let length = self.plan.packing.cascade;
        (dsp + self.unit_dsps().next_multiple_of(length) - self.unit_dsps()) % length
    }

    /// The DSPs of one skew share a table. Without the pre-adder, two neighbours have the same.
    fn table_skew(&self, dsp: usize) -> usize {
        match self.plan.memories.weights.delayed {
            Delayed::Words => 0,
            Delayed::Addresses if self.plan.method == Method::InnerProduct => self.place(dsp),
            Delayed::Addresses => self.place(dsp) & !1,
        }
    }

    /// The output channel that one of a unit's filters is in a step.
    fn channel(&self, step: usize, unit: usize, filter: usize) -> Option<usize> {
        let Fold { groups, units, .. } = self.plan.fold;
        let sum = step / self.sum_steps();
        let group = sum / self.tile_steps() * groups + unit / units;
        let in_group = sum % self.tile_steps() * self.group_tile + unit % units * self.plan.shape.filters + filter;
        (group < self.groups && in_group < self.group_outputs).then_some(group * self.group_outputs + in_group)
    }

    /// The point of an output channel, down and across.
    fn point(&self, channel: usize) -> [usize; 2] {
        let point = channel / self.outputs();
        let across = self.transforms[1].taps().len();
        [point / across, point % across]
    }

    /// A weight after the transforms.
    fn weight(&self, channel: usize, input: usize, row: usize, column: usize) -> i64 {
        let weights = self.numbers.weights;
        let width = weights.shape()[3];
        let first_row = (channel % self.outputs() * self.group_inputs + input) * weights.shape()[2] + row;
        let [down, across] = [0, 1].map(|axis| self.transforms[axis].taps()[self.point(channel)[axis]]);
        let of_row = |taps: &[i64]| across.iter().zip(taps).map(|(factor, tap)| factor * tap).sum::<i64>();
        let rows = weights.values()[first_row * width + column..].chunks(width);
        down.iter().zip(rows).map(|(factor, taps)| factor * of_row(taps)).sum()
    }

    /// The weights of a term: one for each filter, or its taps in falling order. What the layer lacks is 0.
    ///
    /// The last piece of a row ends with the kernel, and leaves out the taps that an earlier piece has.
    fn term(&self, step: usize, unit: usize, term: usize) -> Vec<i64> {
        let Shape { taps, filters, .. } = self.plan.shape;
        let inputs = self.plan.fold.inputs;
        let input = step % self.input_steps * inputs + term % inputs;
        let piece = term / inputs * self.piece_steps + step % self.sum_steps() / self.input_steps;
        let row_pieces = self.kernel[1].div_ceil(taps);
        let row = piece / row_pieces;
        let own_columns = piece % row_pieces * taps..self.kernel[1];
        let last_column = own_columns.start.min(self.kernel[1].saturating_sub(taps)) + taps - 1;
        let weight = |slot: usize| {
            let column = last_column - slot % taps;
            let exists = input < self.group_inputs && row < self.kernel[0] && own_columns.contains(&column);
            let channel = self.channel(step, unit, slot / taps).filter(|_| exists);
            channel.map_or(0, |channel| self.weight(channel, input, row, column))
        };
        (0..taps * filters).map(weight).collect()
    }

    /// In the inner product: a DSP's own term, and the one weight that it takes of the term that it shares.
    fn own_and_shared(&self, step: usize, unit: usize, dsp: usize) -> (Vec<i64>, i64) {
        let first = dsp / 2 * 3;
        let shared = (first + 2 < self.terms()).then(|| self.term(step, unit, first + 2));
        let role = self.place(dsp) % 2;
        (self.term(step, unit, first + dsp % 2), shared.map_or(0, |shared| shared[role % shared.len()]))
    }

    fn weight_word(&self, step: usize, unit: usize, dsp: usize) -> Vec<Field> {
        let packing = &self.plan.packing;
        let offsets = &packing.offsets.w;
        if self.plan.method == Method::InnerProduct {
            let range = self.numbers.w.range();
            return match self.own_and_shared(step, unit, dsp) {
                (own, shared) if own.len() == 1 => vec![Field::of(range, own[0]), Field::of(-range, -shared)],
                (own, shared) => {
                    [with_borrows(&own, range, &[offsets[0], offsets[2]], 0), vec![Field::of(range, shared)]].concat()
                }
            };
        }
        let weights = self.term(step, unit, dsp);
        match packing.form {
            Form::Block => packing.w.iter().zip(weights).map(|(&range, weight)| Field::of(range, weight)).collect(),
            Form::Bare { cancelled } => with_borrows(&weights, packing.w[0], offsets, cancelled),
        }
    }

    /// A row for each word that leaves the units, with the constants of its channels for each of `pixels` in turn.
    fn write_constants(&self, tables: &mut Tables, pixels: usize) {
        let tile = self.plan.fold.groups * self.group_tile;
        let tile_words = (1..=self.sum_steps().min(MAX_TILE_WORDS)).rev().filter(|&words| tile.is_multiple_of(words));
        let fewest = tile_words.map(|words| tile / words).find(|&fields| self.plan.drain.is_multiple_of(fields));
        let channels = self.drained(fewest.unwrap_or(self.plan.drain));
        let doublings = self.transforms.iter().filter(|&&transform| transform == Transform::TwoInFour).count();
        let bits = self.numbers.sums().bits() + doublings as u32;
        let constants = self.constants();
        let row = |word: usize| {
            let field = |index: usize| {
                let channel = channels.at(word, index % channels.fields);
                Field { bits, value: channel.map_or(0, |channel| constants[channel][index / channels.fields]) }
            };
            (0..pixels * channels.fields).map(field).collect()
        };
        tables.table((0..channels.words()).map(row));
    }

    /// For each output channel, what the sums of an even and of an odd pixel lack.
    fn constants(&self) -> Vec<[i64; 2]> {
        let mut constants: Vec<_> =
            (0..self.groups * self.group_outputs).map(|channel| [self.lost_by_centring(channel); 2]).collect();
        if self.plan.method == Method::InnerProduct {
            for step in 0..self.steps() {
                (0..self.units()).for_each(|unit| self.add_weight_products(step, unit, &mut constants));
            }
        }
        constants
    }

    /// Unsigned pixels are lowered by half their range. Fast convolution then raises a sum of two pixels by 1.
    fn lost_by_centring(&self, channel: usize) -> i64 {
        let a = self.numbers.a;
        let centre = if a.is_signed() { 0 } else { 1 << (a.bits() - 1) };
        let [down, across] = self.point(channel);
        let pixels = self.transforms[0].pixel_sum(down) * self.transforms[1].pixel_sum(across);
        let [rows, columns] = self.kernel;
        let weight = |tap: usize| self.weight(channel, tap / (rows * columns), tap / columns % rows, tap % columns);
        (centre * pixels - pixels / 2) * (0..self.group_inputs * rows * columns).map(weight).sum::<i64>()
    }

    /// The inner product takes products of weights with weights off the sums.
    fn add_weight_products(&self, step: usize, unit: usize, constants: &mut [[i64; 2]]) {
        for dsp in 0..self.unit_dsps() {
            let (own, shared) = self.own_and_shared(step, unit, dsp);
            for (filter, weight) in own.into_iter().enumerate() {
                if let Some(channel) = self.channel(step, unit, filter) {
                    constants[channel][self.place(dsp) % 2] += shared * weight;
                }
            }
        }
    }
}
