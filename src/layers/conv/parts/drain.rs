//! The drain: moves a tile's sums out of the units a word at a time, while the units work on the next tile.
//!
//! ```text
//! a tile of 6 channels, 2 in a word, every 4 steps:
//!
//! completes   1    0    0    0    1    0 ...
//! chosen           0,1  2,3  4,5  -    6,7
//! ```
//!
//! It also puts right what centring and the inner product left out of the sums, or put into them.

use crate::hdl::{Builder, Choice, Counter, Expr, Next, delayed};
use crate::layers::conv::schedule::{Channels, Schedule};
use crate::layers::conv::weights::constant_pixels;
use crate::layers::conv::work::{Method, Work};
use crate::stream::{Table, Tables, WithTables};
use crate::target::{MemoryShape, Resources};
use anyhow::Result;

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
        self.work.method == Method::InnerProduct
    }

    /// The pipeline stages that put sums right.
    fn corrections(&self) -> u32 {
        u32::from(self.has_reference()) + u32::from(constant_pixels(self.work) > 0)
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
        let constants = match constant_pixels(self.work) {
            0 => Resources::default(),
            pixels => MemoryShape::rom(pixels * word_bits, words).resources() + Counter::resources(words),
        };
        let corrections = (Resources::luts(1.0) + Resources::ffs(1.0)) * bits * self.corrections() as usize;
        self.choice().resources(bits as u32) + corrections + constants + Counter::resources(self.tile_words()) * 2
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
        let run_words = self.channels().words.count();
        let ends_run = match run_words % self.tile_words() {
            0 => Expr::flag(false),
            _ => Counter::new(&mut b, "in_run", run_words, &draining, &reset).wrap,
        };
        let in_tile = Counter::new(&mut b, "in_tile", self.tile_words(), &draining, &(&reset | &ends_run));
        let goes_on = &draining & !&in_tile.last & !ends_run;
        b.update(&draining, Next::to(&(completes | goes_on)).reset(&reset, 0));

        let mut sums = self.choice().build(&mut b, "chosen", &in_tile.value, &self.words(&tile));
        if self.has_reference() {
            sums = self.less_reference(&mut b, &sums, &in_tile.value);
        }
        // From here on, as if the choice took one cycle.
        let draining = delayed(&mut b, "choosing", &draining, self.choice().latency() - 1, &reset);
        let mut tables = Tables::new(reloadable);
        if constant_pixels(self.work) > 0 {
            let word = Counter::new(&mut b, "word", self.channels().pixel_words(), &draining, &reset).value;
            let word = b.delay("word", &word, self.has_reference().into(), &Expr::flag(true));
            let row = tables.read(&mut b, "constants", &self.table(constants), &word);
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

    /// Takes off what the unit without weights has in the same lanes.
    fn less_reference(&self, b: &mut Builder, sums: &Expr, in_tile: &Expr) -> Expr {
        let strip = self.schedule.sweep.strip;
        let lanes = b.input("reference", strip.lanes() as u32 * self.bits).fields(self.bits);
        let filters = lanes.chunks(strip.columns()).map(<[Expr]>::to_vec);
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
        let widths = vec![self.bits; constant_pixels(self.work) * self.fields];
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
