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
use crate::hdl::{Builder, Circuit, Counter, Expr, Next, delayed};
use crate::layers::conv::geometry::{ACROSS, DOWN};
use crate::layers::conv::sweep::Sweep;
use crate::layers::conv::work::Work;
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;

/// The LUTs and flip-flops that tell an output's accumulators what to do.
const OUTPUT_CONTROL: f64 = 3.0;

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
    /// A cycle later, with `written_word`.
    is_there: &'a Expr,
    written_word: &'a Expr,
    style: MemoryStyle,
    reset: &'a Expr,
}

/// 1, 0 or -1, in registers.
struct Factor {
    takes: Expr,
    negates: Expr,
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
        let is_there = delayed(&mut b, "there", &coming, 1, &reset);
        let written_word = b.delay("word", &word.value, u32::from(!self.is_in_registers()), &Expr::flag(true));
        let turn = Turn {
            coming: &coming,
            word: &word,
            is_there: &is_there,
            written_word: &written_word,
            style,
            reset: &reset,
        };

        // They lie column after column, and output after output in each.
        let totals = b.forward("totals", self.accumulator_bits(self.columns()));
        let carried_bits = self.accumulator_bits(self.carried_columns());
        let own_bits = totals.width() - carried_bits;
        let mut so_far = Vec::new();
        if carried_bits > 0 {
            let strip = Counter::new(&mut b, "strip", self.sweep.strips, &point.wrap, &reset);
            let carries = b.reg("carries", &point.last);
            let next = carries.mux(&totals.slice(own_bits, carried_bits), &totals.slice(0, carried_bits));
            so_far.push(self.keep(&mut b, "lower", &next, &(&point.last & &strip.last), &turn));
        }
        so_far.push(self.keep(&mut b, "upper", &totals.slice(carried_bits, own_bits), &point.last, &turn));

        let factors: Vec<Factor> = (0..self.outputs()).map(|output| self.factor_of(&mut b, output, &point)).collect();
        let words = points.fields(self.word_bits());
        let terms = words.iter().flat_map(|word| factors.iter().map(move |factor| (word, factor)));
        let so_far = Expr::concat(so_far).fields(self.word_bits());
        let sums = so_far.iter().zip(terms).map(|(so_far, (word, factor))| self.add(so_far, word, factor));
        b.drive(&totals, &Expr::concat(sums));
        b.output("columns", &self.in_rows(&totals));
        b.finish()
    }

    /// Stores `totals`, and returns them when their word comes next. After a point that `ends_sum` it returns 0.
    fn keep(&self, b: &mut Builder, name: &str, totals: &Expr, ends_sum: &Expr, turn: &Turn) -> Expr {
        if self.is_in_registers() {
            let clear = b.reg(&format!("{name}_clear"), &((turn.coming & ends_sum) | turn.reset));
            let mut kept = totals.clone();
            for age in 1..=self.words {
                let clear = if age == 1 { &clear } else { turn.reset };
                kept = b.register(&format!("{name}_{age}_ago"), Next::to(&kept).when(turn.is_there).reset(clear, 0));
            }
            return kept;
        }
        let memory = b.memory(&format!("{name}_accumulators"), totals.width(), self.words, turn.style);
        b.write(&memory, turn.written_word, 0, totals, turn.is_there);
        let starts = b.state(&format!("{name}_starts"), 1, 1);
        b.update(&starts, Next::to(ends_sum).when(&turn.word.wrap).reset(turn.reset, 1));
        b.register(&format!("{name}_so_far"), Next::to(&memory.read(&turn.word.value)).reset(&starts, 0))
    }

    /// An output's factor for the point that was `point` a cycle before.
    fn factor_of(&self, b: &mut Builder, output: usize, point: &Counter) -> Factor {
        let mut flag = |name: &str, holds: fn(i64) -> bool| {
            let flag = point.value.lookup(1, |point| holds(self.factor(output, point as usize)).into());
            b.reg(&format!("output_{output}_{name}"), &flag)
        };
        Factor { takes: flag("takes", |factor| factor != 0), negates: flag("negates", |factor| factor < 0) }
    }

    /// `so_far + factor * word`, for each channel.
    fn add(&self, so_far: &Expr, word: &Expr, factor: &Factor) -> Expr {
        let add = |(so_far, value): (Expr, Expr)| {
            let term = (value & factor.takes.fill(self.bits)) ^ factor.negates.fill(self.bits);
            add_with_carry(&so_far, &term, &factor.negates)
        };
        Expr::concat(so_far.fields(self.bits).into_iter().zip(word.fields(self.bits)).map(add))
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
