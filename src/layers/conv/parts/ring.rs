//! A ring of results, which turns tiles of channels for several pixels into pixels of all channels.
//!
//! A strip's columns are stored as they are. Where they reach past the strip, they go into a second memory, in the
//! slot of the next strip. Only on the way out, at the rate of the output, are the two added. So the last columns of a
//! row need no strip of their own.
//!
//! ```text
//! 2 pixels x 3 taps, padding 1: strips a, b and c give the columns 0 to 3, and a row has 6 outputs
//!
//! slot         0        1        2        3
//! memory 0   a0 a1    b0 b1    c0 c1    -- --      slot 3 of memory 0 belongs to the next row
//! memory 1   -- --    a2 a3    b2 b3    c2 c3
//! output        0      1  2     3  4     5         skip = 1
//! ```
//!
//! Behind fast convolution the overlap is added already. The ring then has one memory, and [`Tails`] for `c2`.

use super::select_luts;
use super::tails::{Heads, Tails};
use crate::hdl::{AdderTree, Builder, Choice, Circuit, Counter, Expr, Level, Next, Num, WideRam, delayed, index_bits};
use crate::model::Range;
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;

/// The cycles of a [pipelined read](WideRam::read_pipelined).
pub(super) const READ_LATENCY: u32 = 2;
/// The cycles from a read until the chosen column of each memory is in a register.
const CHOICE_LATENCY: u32 = READ_LATENCY + 1;
/// The LUTs and flip-flops of the flags between the counters.
const FLAGS: f64 = 8.0;

/// The sizes of a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::layers::conv) struct Ring {
    /// The output columns from one strip to the next.
    pub pixels: usize,
    /// The output columns that each strip brings.
    pub columns: usize,
    /// The columns after those, which count only in a row's last strip. With any, `columns` is `pixels`.
    pub tail: usize,
    /// The columns of a row's first strip that lie left of the output.
    pub skip: usize,
    /// The strips in a row.
    pub strips: usize,
    /// The outputs in a row.
    pub width: usize,
    /// The words of an output pixel, and so of a slot.
    pub words: usize,
    /// The channels in a word.
    pub drain: usize,
    pub sum_bits: u32,
    /// The slots that it needs at least.
    pub least_slots: usize,
}

/// Where the reader is.
struct Reader {
    read: Expr,
    word: Counter,
    /// Within the slot.
    pixel: Counter,
    /// Within the row.
    column: Counter,
}

/// Whether two registers are both high, from a register of its own, since an adder follows. It is low at power-up.
pub(super) fn both(b: &mut Builder, name: &str, one: &Expr, other: &Expr) -> Expr {
    match b.upcoming(one).zip(b.upcoming(other)) {
        Some((one, other)) if (&one & &other).value().is_none() => b.replica(name, Next::to(&(one & other))),
        _ => one & other,
    }
}

impl Ring {
    /// The memories, which is also the number of strips that add to one output.
    pub fn overlap(&self) -> usize {
        self.columns.div_ceil(self.pixels)
    }

    fn depth(&self) -> usize {
        (self.least_slots * self.words).next_power_of_two()
    }

    /// The strips that a row's first output waits for.
    fn first_strips(&self) -> usize {
        1 + (self.skip / self.pixels).min(self.strips - 1)
    }

    /// The strips that the reader passes at the end of a row: those that its last output comes before, and the next
    /// row's first ones.
    fn strips_at_row_end(&self) -> usize {
        let last_slot = (self.skip + self.width - 1) / self.pixels;
        (self.strips - 1).saturating_sub(last_slot) + self.first_strips()
    }

    /// The strips that may be stored at once. All but the last that a row's first output waits for are never read.
    fn stored_strips(&self) -> usize {
        let in_memory = self.depth() / self.words + self.first_strips() - self.overlap();
        self.tails().map_or(in_memory, |tails| in_memory.min(tails.rows * self.strips))
    }

    fn tails(&self) -> Option<Tails> {
        (self.tail > 0).then(|| Tails {
            columns: self.tail,
            first_column: (self.strips * self.pixels) as i64 - self.skip as i64,
            rows: (self.least_slots + self.first_strips() - 1).div_ceil(self.strips),
            strips: self.strips,
            words: self.words,
            word_bits: self.word_bits(),
        })
    }

    fn word_bits(&self) -> u32 {
        self.drain as u32 * self.sum_bits
    }

    /// The cycles from a read until its sums are there.
    pub fn latency(&self) -> u32 {
        CHOICE_LATENCY + self.adders().latency()
    }

    fn adders(&self) -> AdderTree {
        AdderTree { terms: self.overlap(), bits: self.sum_bits }
    }

    /// The memories that are built in the ring's style. Those of the strips count as one.
    pub fn memories(self) -> impl Iterator<Item = MemoryShape> {
        let strips = MemoryShape::ram(self.columns * self.word_bits() as usize, self.depth());
        std::iter::once(strips).chain(self.tails().filter(Tails::is_deep).map(|tails| tails.memory()))
    }

    /// All but the memories.
    pub fn logic(&self) -> Resources {
        let counts = [self.words, self.words, self.pixels, self.width];
        let counters = counts.into_iter().map(Counter::resources).sum::<Resources>();
        let heads = Counter::resources(self.depth()) * self.overlap();
        let levels =
            Level::resources(index_bits(self.depth())) + Level::resources(index_bits(self.least_slots) + 2) * 3;
        let flags = (Resources::luts(FLAGS) + Resources::ffs(FLAGS)) * self.overlap();
        let word_bits = f64::from(self.word_bits());
        let firsts = (0..self.columns).step_by(self.pixels);
        let choices: f64 = firsts.map(|first| select_luts(self.pixels.min(self.columns - first) + self.tail)).sum();
        let adders = (self.overlap() - 1) as f64;
        let registers = self.overlap() as f64 + adders;
        counters
            + heads
            + levels
            + flags
            + self.tails().map_or_else(Resources::default, |tails| tails.logic())
            + Resources::luts(word_bits * (choices + adders))
            + Resources::ffs(word_bits * registers)
    }

    /// The module, with these ports:
    ///
    /// | Ports | Are |
    /// | --- | --- |
    /// | `has_room`, `reserve` | A slot is free, and is booked for a strip. |
    /// | `coming`, `columns` | A word of each column of the strip and of the tail, in the cycle after `coming`. |
    /// | `has_word`, `wanted` | A word is read where both are high. |
    /// | `ends_row` | The word that is read is the last of a row. |
    /// | `sums` | The word that was read [`latency`](Self::latency) cycles before. |
    pub fn circuit(&self, style: MemoryStyle) -> Result<Circuit> {
        let mut b = Builder::new("ring", "clk");
        b.note(&format!("{} slots, each for a strip of {} pixels.", self.depth() / self.words, self.pixels));
        b.note(&format!("The sums are there {} cycles after a read.", self.latency()));
        let reset = b.input("reset", 1);
        let reserve = b.input("reserve", 1);
        let coming = b.input("coming", 1);
        let strip_bits = self.columns as u32 * self.word_bits();
        let tail_bits = self.tail as u32 * self.word_bits();
        let columns = b.input("columns", strip_bits + tail_bits);
        let wanted = b.input("wanted", 1);

        b.heading("The writer.");
        let write = b.replica("write_1", Next::to(&coming).reset(&reset, 0));
        let write_enable = b.replica("write_enable_1", Next::to(&coming).reset(&reset, 0));
        let memories = self.write(&mut b, &write_enable, &columns.slice(0, strip_bits), style, &reset);
        let written_word = Counter::new(&mut b, "write_word", self.words, &write, &reset);

        let reader = self.count_reads(&mut b, &reset);
        let stored = both(&mut b, "stored", &write, &written_word.last);
        let has_word = self.follow_strips(&mut b, &reader, &reserve, &stored, &reset);
        b.drive(&reader.read, &(has_word & wanted));
        b.output("ends_row", &reader.column.wrap);
        let heads =
            Heads { write: &write, written_word: &written_word, read_word: &reader.word, read_column: &reader.column };
        let tail =
            self.tails().map(|tails| tails.build(&mut b, heads, &columns.slice(strip_bits, tail_bits), style, &reset));
        let sums = self.read(&mut b, &reader, &memories, tail.as_ref(), &reset);
        b.output("sums", &sums);
        b.finish()
    }

    /// Memory `n` gets the columns that reach `n` strips on, in the slot of that later strip.
    fn write(&self, b: &mut Builder, write: &Expr, columns: &Expr, style: MemoryStyle, reset: &Expr) -> Vec<WideRam> {
        let columns = columns.fields(self.word_bits());
        let mut memories = Vec::new();
        for (reach, own) in columns.chunks(self.pixels).enumerate() {
            let data = Expr::concat(own.iter().cloned());
            let head = Counter::starting(b, &format!("head_{reach}"), self.depth(), reach * self.words, write, reset);
            let memory = WideRam::new(b, &format!("memory_{reach}"), data.width(), self.depth(), style);
            memory.write(b, &head.value, &data, write);
            memories.push(memory);
        }
        memories
    }

    fn count_reads(&self, b: &mut Builder, reset: &Expr) -> Reader {
        b.heading("The reader: words of a pixel, pixels of a slot, and columns of the row.");
        let read = b.forward("read", 1);
        let word = Counter::new(b, "word", self.words, &read, reset);
        let column = Counter::new(b, "column", self.width, &word.wrap, reset);
        let restart = if self.width.is_multiple_of(self.pixels) { reset.clone() } else { reset | &column.wrap };
        let pixel = Counter::starting(b, "pixel", self.pixels, self.skip % self.pixels, &word.wrap, &restart);
        Reader { read, word, pixel, column }
    }

    /// Whether the reader is in the first `slots` slots of its row.
    fn is_within(&self, b: &mut Builder, name: &str, reader: &Reader, slots: usize, reset: &Expr) -> Expr {
        let columns = (slots * self.pixels).saturating_sub(self.skip);
        if columns == 0 || columns >= self.width {
            return Expr::flag(columns > 0);
        }
        let within = b.state(name, 1, 1);
        let leaves = reader.column.value.is(columns as i128 - 1);
        let next = &reader.column.last | (&within & !leaves);
        b.update(&within, Next::to(&next).when(&reader.word.wrap).reset(reset, 1));
        within
    }

    /// Adds the outputs `has_room` and `has_word`, and returns the second.
    ///
    /// An output waits for the last strip that adds to it. That strip's slot, and those that its columns reach, stay
    /// taken until the reader has passed on to the next strip.
    fn follow_strips(&self, b: &mut Builder, reader: &Reader, reserve: &Expr, stored: &Expr, reset: &Expr) -> Expr {
        b.heading("The strips that are stored ahead of the reader, and the slots that are free.");
        let slots = (self.depth() / self.words) as i128;
        let first_strips = self.first_strips() as i128;
        let at_row_end = self.strips_at_row_end() as i128;
        let before_last_strip = self.is_within(b, "before_last_strip", reader, self.strips - 1, reset);
        let ends_strip = both(b, "ends_strip", &reader.pixel.last, &before_last_strip);
        let passes_strip = b.wire("passes_strip", &(&reader.word.wrap & &ends_strip));
        let bits = Range::new(-1 - at_row_end, slots + at_row_end).signed_bits();
        let strips_ahead = Level::new("strips_ahead", bits)
            .start(-first_strips)
            .add(stored, 1)
            .add(&reader.column.last, -at_row_end)
            .else_add(&ends_strip, -1)
            .only_where(&reader.word.wrap)
            .build(b, reset);

        let passed_row = delayed(b, "passed_row", &reader.column.wrap, 1, reset);
        let passed_strip = delayed(b, "passed_strip", &passes_strip, 1, reset);
        let slots_free = Level::new("slots_free", bits)
            .start(self.stored_strips() as i128 - 1)
            .add(reserve, -1)
            .add(&passed_row, at_row_end)
            .else_add(&passed_strip, 1)
            .build(b, reset);
        b.output("has_room", &!slots_free.msb());
        b.output("has_word", &!strips_ahead.msb())
    }

    fn read_address(&self, b: &mut Builder, reader: &Reader, reset: &Expr) -> Expr {
        let first_slot = (self.skip / self.pixels) as i128;
        let last_slot = ((self.skip + self.width - 1) / self.pixels) as i128;
        let words = self.words as i128;
        let from_last_word = |slots: i128| slots * words - (words - 1);
        Level::new("read_address", index_bits(self.depth()))
            .start(first_slot * words)
            .add(
                &(&reader.word.last & &reader.column.last),
                from_last_word(self.strips as i128 + first_slot - last_slot),
            )
            .else_add(&(&reader.word.last & &reader.pixel.last), from_last_word(1))
            .else_add(&reader.word.last, from_last_word(0))
            .else_add(&Expr::flag(true), 1)
            .only_where(&reader.read)
            .build(b, reset)
    }

    /// Chooses the reader's column from each memory that has one for it, and adds them. `tail` is in pipeline stage 2.
    fn read(&self, b: &mut Builder, reader: &Reader, memories: &[WideRam], tail: Option<&Expr>, reset: &Expr) -> Expr {
        b.heading("Pipeline stages 1 to 3: a slot's columns, and the reader's column. Then their sum.");
        let always = Expr::flag(true);
        let address = self.read_address(b, reader, reset);
        let pixel = b.delay("pixel", &reader.pixel.value, READ_LATENCY - 1, &always);
        let mut terms = vec![Vec::new(); self.drain];
        for (reach, memory) in memories.iter().enumerate() {
            let name = format!("memory_{reach}");
            let columns = memory.read_pipelined(b, &address).fields(self.word_bits());
            let is_before_first = self.is_within(b, &format!("{name}_before_first"), reader, reach, reset);
            let is_up_to_last = self.is_within(b, &format!("{name}_up_to_last"), reader, self.strips + reach, reset);
            let mut is_absent =
                b.delay(&format!("{name}_absent"), &(is_before_first | !is_up_to_last), READ_LATENCY, &always);
            if columns.len() < self.pixels {
                let is_past_columns = !pixel.less(&Expr::constant(pixel.width(), columns.len() as i128));
                is_absent = is_absent | b.reg(&format!("{name}_past_columns_2"), &is_past_columns);
            }
            let column = Choice::unregistered(b, &format!("{name}_pixel_2"), &pixel, &columns);
            let next = match tail {
                Some(tail) => Next::to(&is_absent.mux(tail, &column)),
                None => Next::to(&column).reset(&is_absent, 0),
            };
            let chosen = b.register(&format!("{name}_column_3"), next);
            for (terms, sum) in terms.iter_mut().zip(chosen.fields(self.sum_bits)) {
                terms.push(Num::new(&sum, Range::unsigned(self.sum_bits)));
            }
        }
        let sum = |(field, terms)| self.adders().build(b, &format!("sum_{field}_"), terms);
        Expr::concat(terms.into_iter().enumerate().map(sum))
    }
}
