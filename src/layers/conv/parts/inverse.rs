//! The inverse transform of fast convolution: the sums of a patch's points in, the sums of its outputs out.
//!
//! The points come one after another, each in several words of channels. Every output has an accumulator for each
//! word, which adds a point, subtracts it or lets it pass. The outputs leave while the last point comes.
//!
//! ```text
//! F(2, 3), two words:   point 0   point 1   point 2   point 3
//! output 0              +    +    +    +    +    +    .    .
//! output 1              .    .    +    +    -    -    +    +
//! leaving                                             w0   w1
//! ```
//!
//! Where a DSP takes several taps, a strip's upper columns belong to the next strip. They are *carried*: the lower
//! accumulators start from them in the place of 0, except at the start of a row.

use crate::blocks::multiplier::logic::add_with_carry;
use crate::hdl::{Builder, Circuit, Counter, Expr, Next, Replicas};
use crate::layers::conv::geometry::{ACROSS, DOWN};
use crate::layers::conv::sweep::Sweep;
use crate::layers::conv::work::Work;
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;

/// The LUTs and flip-flops that tell an output's accumulators what to do.
const OUTPUT_CONTROL: f64 = 3.0;

const CONTROLLED_BITS: u32 = Replicas::CONTROLLED_BITS;

/// Accumulators for up to this many words are a ring of registers, which takes no LUTs.
const MOST_WORDS_IN_REGISTERS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct Inverse<'a> {
    pub work: &'a Work,
    /// Each column of its strips is a patch.
    pub sweep: &'a Sweep,
    /// The output columns that leave with a strip, from its first on.
    pub given: usize,
    /// The words of a point.
    pub words: usize,
    /// The channels in a word.
    pub drain: usize,
    /// The bits of a point's sum, which are the output's and the transform's shift.
    pub bits: u32,
}

/// The word whose turn it is at the accumulators, and what they are built from.
struct Turn<'a> {
    coming: &'a Expr,
    /// In the cycle of `coming`.
    word: &'a Counter,
    style: MemoryStyle,
    reset: &'a Expr,
}

/// 1, 0 or -1, in registers.
struct Factor {
    takes: Replicas,
    negates: Replicas,
}

impl Turn<'_> {
    /// Whether a word is at the adders.
    fn is_there(&self) -> Next {
        Next::to(self.coming).reset(self.reset, 0)
    }

    /// Whether the coming word is of a sum's first point. It powers up as 1.
    fn starts(&self, ends_sum: &Expr) -> Next {
        Next::to(ends_sum).when(&self.word.wrap).reset(self.reset, 1)
    }
}

impl Factor {
    /// `so_far + factor * value`, for the value that starts at bit `lo` of the points.
    fn add(&self, so_far: &Expr, value: &Expr, lo: u32) -> Expr {
        let negates = self.negates.at(lo);
        let term = (value & self.takes.at(lo).fill(value.width())) ^ negates.fill(value.width());
        add_with_carry(so_far, &term, negates)
    }
}

impl Inverse<'_> {
    fn outputs(&self) -> usize {
        self.work.patch().into_iter().product()
    }

    fn columns(&self) -> usize {
        self.sweep.strip.columns()
    }

    fn carried_columns(&self) -> usize {
        self.columns() - self.sweep.strip.pixels
    }

    fn word_bits(&self) -> u32 {
        self.drain as u32 * self.bits
    }

    /// The bits of one word of all outputs of this many columns.
    fn accumulator_bits(&self, columns: usize) -> u32 {
        (columns * self.outputs()) as u32 * self.word_bits()
    }

    fn is_in_registers(&self) -> bool {
        self.words <= MOST_WORDS_IN_REGISTERS
    }

    /// The accumulators, unless they are registers.
    pub fn memories(self) -> impl Iterator<Item = MemoryShape> {
        let columns = [self.carried_columns(), self.sweep.strip.pixels];
        let shapes = columns.map(|columns| MemoryShape::ram(self.accumulator_bits(columns) as usize, self.words));
        shapes.into_iter().filter(move |shape| shape.width > 0 && !self.is_in_registers())
    }

    /// All but the memories.
    pub fn logic(&self) -> Resources {
        let bits = f64::from(self.accumulator_bits(self.columns()));
        let registers = if self.is_in_registers() { self.words } else { 0 };
        let adders = Resources::luts(bits) + Resources::ffs(bits) * registers;
        let carrying = match self.carried_columns() {
            0 => Resources::default(),
            columns => Resources::luts(self.accumulator_bits(columns).into()) + Counter::resources(self.sweep.strips),
        };
        let control = (Resources::luts(OUTPUT_CONTROL) + Resources::ffs(OUTPUT_CONTROL)) * self.outputs();
        adders + carrying + control + Counter::resources(self.words) + Counter::resources(self.work.point_count())
    }

    /// What a point adds to an output of the patch: 1, 0 or -1 times itself.
    fn factor(&self, output: usize, point: usize) -> i64 {
        let [down, across] = self.work.method.transforms().map(|transform| transform.matrices().outputs);
        let [row, column] = self.work.point_axes(point % self.work.point_count());
        down[output / across.len()][row] * across[output % across.len()][column]
    }

    /// The module. `points` holds a word for each column in the cycle after `coming`. In the cycle after `completes`,
    /// `columns` holds a word for each given column, and that for each row of the band.
    pub fn circuit(&self, style: MemoryStyle) -> Result<Circuit> {
        let mut b = Builder::new("inverse", "clk");
        let patch = self.work.patch();
        b.note(&format!("Sums {} points into {} x {} outputs.", self.work.point_count(), patch[DOWN], patch[ACROSS]));
        let reset = b.input("reset", 1);
        let coming = b.input("coming", 1);
        let points = b.input("points", self.columns() as u32 * self.word_bits());
        let word = Counter::new(&mut b, "word", self.words, &coming, &reset);
        let point = Counter::new(&mut b, "point", self.work.point_count(), &word.wrap, &reset);
        b.output("completes", &(&coming & &point.last));
        let turn = Turn { coming: &coming, word: &word, style, reset: &reset };

        // They lie column after column, and output after output in each.
        let totals = b.forward("totals", self.accumulator_bits(self.columns()));
        let carried_bits = self.accumulator_bits(self.carried_columns());
        let own_bits = totals.width() - carried_bits;
        let mut so_far = Vec::new();
        if carried_bits > 0 {
            let strip = Counter::new(&mut b, "strip", self.sweep.strips, &point.wrap, &reset);
            let carries = Replicas::new(&mut b, "carries", 0, Next::to(&point.last), carried_bits, CONTROLLED_BITS);
            let choose = |(lo, own): (u32, Expr)| carries.at(lo).mux(&totals.slice(own_bits + lo, own.width()), &own);
            let next = Expr::concat(Replicas::stretches(&totals.slice(0, carried_bits), CONTROLLED_BITS).map(choose));
            so_far.push(self.keep(&mut b, "lower", &next, &(&point.last & &strip.last), &turn));
        }
        so_far.push(self.keep(&mut b, "upper", &totals.slice(carried_bits, own_bits), &point.last, &turn));

        let factors: Vec<Factor> = (0..self.outputs()).map(|output| self.factor_of(&mut b, output, &point)).collect();
        let values = points.fields(self.bits);
        let sums = Expr::concat(so_far).fields(self.bits).into_iter().enumerate().map(|(index, so_far)| {
            let word = index / self.drain;
            let place = word / self.outputs() * self.drain + index % self.drain;
            factors[word % self.outputs()].add(&so_far, &values[place], place as u32 * self.bits)
        });
        b.drive(&totals, &Expr::concat(sums));
        b.output("columns", &self.in_rows(&totals));
        b.finish()
    }

    /// Stores `totals`, and returns them when their word comes next. After a point that `ends_sum` it returns 0.
    fn keep(&self, b: &mut Builder, name: &str, totals: &Expr, ends_sum: &Expr, turn: &Turn) -> Expr {
        match turn.style {
            _ if self.is_in_registers() => self.keep_in_registers(b, name, totals, ends_sum, turn),
            MemoryStyle::Distributed => self.keep_in_luts(b, name, totals, ends_sum, turn),
            MemoryStyle::Block | MemoryStyle::Ultra => self.keep_in_blocks(b, name, totals, ends_sum, turn),
        }
    }

    fn keep_in_registers(&self, b: &mut Builder, name: &str, totals: &Expr, ends_sum: &Expr, turn: &Turn) -> Expr {
        let mut control = |what: &str, next: Next| {
            Replicas::new(b, &format!("{name}_{what}"), 0, next, totals.width(), CONTROLLED_BITS)
        };
        let is_there = control("there", turn.is_there());
        let clears = control("clear", Next::to(&((turn.coming & ends_sum) | turn.reset)));
        let was_reset = (self.words > 1).then(|| control("was_reset", Next::to(turn.reset)));
        Expr::concat(Replicas::stretches(totals, CONTROLLED_BITS).map(|(lo, mut kept)| {
            for age in 1..=self.words {
                let clears = was_reset.as_ref().filter(|_| age > 1).unwrap_or(&clears);
                let next = Next::to(&kept).when(is_there.at(lo)).reset(clears.at(lo), 0);
                kept = b.register(&format!("{name}_from{lo}_{age}_ago"), next);
            }
            kept
        }))
    }

    fn keep_in_luts(&self, b: &mut Builder, name: &str, totals: &Expr, ends_sum: &Expr, turn: &Turn) -> Expr {
        let mut control = |what: &str, init: i128, next: Next| {
            Replicas::new(b, &format!("{name}_{what}"), init, next, totals.width(), CONTROLLED_BITS)
        };
        let is_there = control("there", 0, turn.is_there());
        let starts = control("starts", 1, turn.starts(ends_sum));
        let read = control("read_word", 0, Next::to(&turn.word.following).when(turn.coming).reset(turn.reset, 0));
        let written = control("written_word", 0, Next::to(&turn.word.value));
        Expr::concat(Replicas::stretches(totals, CONTROLLED_BITS).map(|(lo, totals)| {
            let name = format!("{name}_from{lo}");
            let memory = b.memory(&format!("{name}_accumulators"), totals.width(), self.words, turn.style);
            b.write(&memory, written.at(lo), 0, &totals, is_there.at(lo));
            b.register(&format!("{name}_so_far"), Next::to(&memory.read(read.at(lo))).reset(starts.at(lo), 0))
        }))
    }

    /// Each word is read while the one before it comes, so that it passes the RAM's output register.
    fn keep_in_blocks(&self, b: &mut Builder, name: &str, totals: &Expr, ends_sum: &Expr, turn: &Turn) -> Expr {
        let is_there = b.register(&format!("{name}_there"), turn.is_there());
        let starts = b.state(&format!("{name}_starts"), 1, 1);
        b.update(&starts, turn.starts(ends_sum));
        let written = b.reg(&format!("{name}_written_word"), &turn.word.value);
        let memory = b.memory(&format!("{name}_accumulators"), totals.width(), self.words, turn.style);
        b.write(&memory, &written, 0, totals, &is_there);
        let next = b.register(&format!("{name}_next"), Next::to(&memory.read(&turn.word.following)).when(turn.coming));
        b.register(&format!("{name}_so_far"), Next::to(&next).reset(&starts, 0))
    }

    /// An output's factor for the point that was `point` a cycle before.
    fn factor_of(&self, b: &mut Builder, output: usize, point: &Counter) -> Factor {
        let bits = self.columns() as u32 * self.word_bits();
        let mut flag = |name: &str, holds: fn(i64) -> bool| {
            let flag = point.value.lookup(1, |point| holds(self.factor(output, point as usize)).into());
            Replicas::new(b, &format!("output_{output}_{name}"), 0, Next::to(&flag), bits, Replicas::ADDED_BITS)
        };
        Factor { takes: flag("takes", |factor| factor != 0), negates: flag("negates", |factor| factor < 0) }
    }

    /// The totals of the given columns, in the order of the frame and without their low zero bits.
    fn in_rows(&self, totals: &Expr) -> Expr {
        let [rows, across] = self.work.patch();
        let shift = self.work.shift();
        let words = totals.fields(self.word_bits());
        let mut sums = Vec::new();
        for row in 0..rows {
            for column in 0..self.given {
                let output = row * across + column % across;
                let word = &words[column / across * self.outputs() + output];
                sums.extend(word.fields(self.bits).iter().map(|sum| sum.slice(shift, self.bits - shift)));
            }
        }
        Expr::concat(sums)
    }
}
