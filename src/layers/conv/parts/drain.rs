//! The drain: moves a tile's sums out of the units a word at a time, while the units work on the next tile.
//!
//! ```text
//! a tile of 6 channels, 2 in a word, every 4 steps:
//!
//! completes   1    0    0    0    1    0 ...
//! chosen           0,1  2,3  4,5  -    6,7
//! ```
//!
//! It also puts right what centring and the inner product left out of the sums, or put into them. A [`Reference`] in
//! the first tile takes the first words of each run of channels, and those go no further.

use crate::hdl::{Builder, Choice, Counter, Expr, Next, delayed};
use crate::layers::conv::inner_product::Reference;
use crate::layers::conv::schedule::{Channels, Schedule};
use crate::layers::conv::weights::constant_pixels;
use crate::layers::conv::work::Work;
use crate::stream::{Table, Tables, WithTables};
use crate::target::{MemoryShape, Resources};
use anyhow::{Context, Result};

#[derive(Clone, Copy)]
pub(in crate::layers::conv) struct Drain<'a> {
    pub work: &'a Work,
    pub schedule: &'a Schedule,
    /// The channels in a word. It divides the tile.
    pub fields: usize,
    pub bits: u32,
}

impl Drain<'_> {
    fn channels(&self) -> Channels {
        self.schedule.drained(self.fields)
    }

    /// The words of a tile.
    pub fn tile_words(&self) -> usize {
        self.schedule.tile() / self.fields
    }

    fn has_reference(&self) -> bool {
        self.schedule.fold.reference != Reference::None
    }

    fn lead_words(&self) -> usize {
        self.schedule.lead / self.fields
    }

    /// The words that leave the units for a run of channels.
    fn run_words(&self) -> usize {
        self.lead_words() + self.channels().words.count()
    }

    fn constant_pixels(&self) -> usize {
        constant_pixels(self.work, self.schedule)
    }

    /// The pipeline stages that put sums right.
    fn corrections(&self) -> u32 {
        u32::from(self.has_reference()) + u32::from(self.constant_pixels() > 0)
    }

    fn choice(&self) -> Choice {
        Choice::of_single_luts(self.tile_words())
    }

    /// The cycles from `completes` until the tile's last word has left.
    pub fn latency(&self) -> u32 {
        self.tile_words() as u32 + self.choice().latency() + self.corrections()
    }

    pub fn resources(&self) -> Resources {
        let word_bits = self.fields * self.bits as usize;
        let bits = self.schedule.sweep.strip.columns() * word_bits;
        let words = self.channels().pixel_words();
        let constants = match self.constant_pixels() {
            0 => Resources::default(),
            pixels => MemoryShape::rom(pixels * word_bits, words).resources() + Counter::resources(words),
        };
        let corrections = (Resources::luts(1.0) + Resources::ffs(1.0)) * bits * self.corrections() as usize;
        let kept_reference = match self.lead_words() {
            0 => Resources::default(),
            _ => Resources::ffs(self.bits.into()) * self.schedule.sweep.strip.lanes() + Counter::resources(words),
        };
        let counters = Counter::resources(self.tile_words()) * 2;
        self.choice().resources(bits as u32) + corrections + constants + kept_reference + counters
    }

    /// The module. It takes an array's outputs. In the cycle after `coming`, `columns` holds a word for each column.
    /// `constants` are those of [`Weights`](crate::layers::conv::weights::Weights::constants).
    pub fn circuit(&self, constants: &[Vec<i64>], reloadable: bool) -> Result<WithTables> {
        let mut b = Builder::new("drain", "clk");
        b.note(&format!("Moves tiles of {} channels out of the units, {} a cycle.", self.schedule.tile(), self.fields));
        let columns = self.schedule.sweep.strip.columns();
        let reset = b.input("reset", 1);
        let completes = b.input("completes", 1);
        let channel = |index| b.input(&format!("sums_{index}"), columns as u32 * self.bits).fields(self.bits);
        let tile: Vec<Vec<Expr>> = (0..self.schedule.tile()).map(channel).collect();

        let draining = b.state("draining", 1, 0);
        // A run's last tile may have fewer words.
        let fills_last_tile = self.run_words().is_multiple_of(self.tile_words());
        let counted_words = if fills_last_tile && self.lead_words() == 0 { 1 } else { self.run_words() };
        let in_run = Counter::new(&mut b, "in_run", counted_words, &draining, &reset);
        let ends_run = if fills_last_tile { Expr::flag(false) } else { in_run.wrap.clone() };
        let restarts_tile = &reset | &ends_run;
        let in_tile = Counter::new(&mut b, "in_tile", self.tile_words(), &draining, &restarts_tile);
        let goes_on = &draining & !&in_tile.last & !ends_run;
        b.update(&draining, Next::to(&(completes | goes_on)).reset(&reset, 0));

        let chosen_word = Next::to(&in_tile.following).when(&draining).reset(&restarts_tile, 0);
        let mut sums = self.choice().build_wide(&mut b, "chosen", chosen_word, &self.words(&tile));
        let is_lead = self.lead_flags(&mut b, &in_run, &draining, &reset);
        if self.has_reference() {
            let reference = self.reference(&mut b, &tile, is_lead.first());
            sums = self.less_reference(&mut b, &sums, &reference, &in_tile.value);
        }
        let draining = is_lead.iter().fold(draining, |draining, is_lead| draining & !is_lead);
        // From here on, as if the choice took one cycle.
        let draining = delayed(&mut b, "choosing", &draining, self.choice().latency() - 1, &reset);
        let mut tables = Tables::new(reloadable);
        if self.constant_pixels() > 0 {
            let word = Counter::new(&mut b, "word", self.channels().pixel_words(), &draining, &reset).value;
            // Without the reference's cycle to wait for, the read starts a cycle ahead of the word.
            let address = if self.has_reference() { word } else { b.upcoming(&word).context("no counter")? };
            let table = self.table(constants);
            let row = tables.read_pipelined(&mut b, "constants", &table, &address, table.style());
            sums = self.plus_constants(&mut b, &sums, &row);
        }
        let coming = delayed(&mut b, "drained", &draining, self.corrections(), &reset);
        b.output("coming", &coming);
        b.output("columns", &sums);
        tables.close(b)
    }

    /// The words of a tile that is given as `[channel][column]`, each with its columns side by side.
    fn words(&self, tile: &[Vec<Expr>]) -> Vec<Expr> {
        let word = |channels: &[Vec<Expr>]| {
            let of_column = |column: usize| channels.iter().map(move |sums| sums[column].clone());
            Expr::concat((0..self.schedule.sweep.strip.columns()).flat_map(of_column))
        };
        tile.chunks(self.fields).map(word).collect()
    }

    /// For each word before a run's first channel: whether that word is the next to be drained.
    fn lead_flags(&self, b: &mut Builder, in_run: &Counter, draining: &Expr, reset: &Expr) -> Vec<Expr> {
        let mut flags: Vec<Expr> = Vec::new();
        for word in 0..self.lead_words() {
            let start = i128::from(word == 0);
            let flag = b.state(&format!("at_lead_{word}"), 1, start);
            b.update(&flag, Next::to(flags.last().unwrap_or(&in_run.last)).when(draining).reset(reset, start));
            flags.push(flag);
        }
        flags
    }

    /// The lanes of the reference: from the first unit, if a run `starts` with them, or else from their own.
    fn reference(&self, b: &mut Builder, tile: &[Vec<Expr>], starts: Option<&Expr>) -> Expr {
        let strip = self.schedule.sweep.strip;
        match starts {
            Some(starts) => {
                b.register("reference", Next::to(&Expr::concat(tile[..strip.filters].concat())).when(starts))
            }
            None => b.input("reference", strip.lanes() as u32 * self.bits),
        }
    }

    /// Takes off what the reference has in the same lanes.
    fn less_reference(&self, b: &mut Builder, sums: &Expr, reference: &Expr, in_tile: &Expr) -> Expr {
        let lanes = reference.fields(self.bits);
        let filters = lanes.chunks(self.schedule.sweep.strip.columns()).map(<[Expr]>::to_vec);
        let tile: Vec<Vec<Expr>> = filters.cycle().take(self.schedule.tile()).collect();
        // A unit has one or two filters, so every second word is the same.
        let words = self.words(&tile);
        let reference = in_tile.bit(0).select(&words[..words.len().min(2)]);
        let reference = b.delay("chosen_reference", &reference, self.choice().latency(), &Expr::flag(true));
        let differences = sums.fields(self.bits).into_iter().zip(reference.fields(self.bits));
        b.reg("less_reference", &Expr::concat(differences.map(|(sum, reference)| sum - reference)))
    }

    /// A row for each word, with the constants of its channels for each pixel in turn.
    fn table(&self, constants: &[Vec<i64>]) -> Table {
        let channels = self.channels();
        let widths = vec![self.bits; self.constant_pixels() * self.fields];
        Table::new(&widths, channels.pixel_words(), |word, field| {
            channels.channel(word, field % self.fields).map_or(0, |channel| constants[channel][field / self.fields])
        })
    }

    fn plus_constants(&self, b: &mut Builder, sums: &Expr, row: &Expr) -> Expr {
        let constants = row.fields(self.bits);
        let add = |(index, sum): (usize, Expr)| sum + &constants[index % constants.len()];
        b.reg("plus_constants", &Expr::concat(sums.fields(self.bits).into_iter().enumerate().map(add)))
    }
}
