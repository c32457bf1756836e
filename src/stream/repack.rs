//! Moves values from words of one size into words of another.
//!
//! Words are shifted into the top of a register, and a barrel shifter picks the next word out from below them:
//!
//! ```text
//!  top                                              bottom
//!  | surplus: values for later words | next word out | spent |
//! ```
//!
//! All sizes count *grains*: the most values that no word on either side divides.

use super::{Flow, Words};
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, Next, Replicas};
use crate::model::Range;
use crate::target::Resources;
use anyhow::Result;

/// The steps of the barrel shifter between two registers: two levels of LUTs.
const SHIFTS_PER_CYCLE: u32 = 4;
/// The LUTs that decide when a word enters and leaves.
const HANDSHAKE_LUTS: f64 = 2.0;

/// Repacks values that lie as `from` says into words like `to`.
///
/// Fields past the end of a run are ignored on the way in. They are zero on the way out, unless the two sides are
/// [the same](Self::is_wires). `valid` and `data` come from registers; `ready` passes through up to two LUTs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Repack {
    pub from: Words,
    pub to: Words,
    /// The bits in a field, on both sides.
    pub value_bits: u32,
}

/// The grains in the words of one side.
#[derive(Clone, Copy)]
struct Side {
    /// In every word of a run but the last.
    full: u32,
    /// In a run's last word.
    tail: u32,
}

impl Side {
    fn has_short_tail(self) -> bool {
        self.tail < self.full
    }
}

/// A repacking, measured in grains.
#[derive(Clone, Copy)]
struct Grains {
    /// The bits in a grain.
    bits: u32,
    entering: Side,
    leaving: Side,
}

/// The register that words are shifted into.
struct Gathered {
    /// All its bits, on offer while they hold the next word out.
    flow: Flow,
    /// The grains above the next word out.
    surplus: Expr,
    /// Whether the next word out is a run's short last one.
    is_short: Expr,
}

impl Repack {
    /// Whether both sides are the same, so that a link needs no repacking.
    pub fn is_wires(self) -> bool {
        self.from.same_as(self.to)
    }

    /// The cycles that `values` values take, when neither side waits.
    pub fn cycles(self, values: usize) -> u64 {
        self.from.cycles(self.to, values)
    }

    /// The cycles from the entry of a word's last value until that word is offered, if no earlier word waits.
    pub fn latency(self) -> u32 {
        let grains = self.grains();
        if self.is_wires() {
            0
        } else {
            1 + grains.shifter_registers().count() as u32 + u32::from(grains.has_output_register())
        }
    }

    /// What [`build`](Self::build) takes.
    pub fn resources(self) -> Resources {
        let grains = self.grains();
        if self.is_wires() {
            return Resources::default();
        }
        if grains.is_one_to_one() {
            return Flow::register_resources(grains.bits);
        }
        let levels = grains.counted_words() + Replicas::own_enables(grains.held_bits()) as usize;
        let mut total = grains.datapath_resources() + Level::resources(grains.level_bits(1)) * levels;
        if grains.entering.has_short_tail() {
            total += Counter::resources(self.from.count());
        }
        if grains.leaving.has_short_tail() {
            total += Counter::resources(self.to.count());
        }
        total + Resources::luts(HANDSHAKE_LUTS)
    }

    /// The repacking as a module with `clk`, `reset`, and the flows `in` and `out`.
    pub fn circuit(self) -> Result<Circuit> {
        let Self { from, to, value_bits } = self;
        let mut b = Builder::new("repack", "clk");
        b.note(&format!("Repacks values of {value_bits} bits from {} a word to {} a word.", from.fields, to.fields));
        b.note(&format!("A fresh word starts after {} values on the way in, and {} on the way out.", from.run, to.run));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in", from.fields as u32 * value_bits);
        self.build(&mut b, "words", input, &reset).output(&mut b, "out");
        b.finish()
    }

    /// The repacking as a part of the module `b`.
    pub fn build(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        if self.is_wires() { input } else { self.build_registered(b, name, input, reset) }
    }

    /// As [`build`](Self::build), but where both sides are the same there is a register, and empty fields are zeroed.
    pub(super) fn build_registered(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        let grains = self.grains();
        let words = if grains.is_one_to_one() {
            let values = input.data.slice(0, grains.bits);
            input.with_data(values).registered(b, name, reset)
        } else {
            let gathered = self.gather(b, name, input, reset);
            grains.pick(b, name, gathered, reset)
        };
        let filled = words.data.extend(self.to.fields as u32 * self.value_bits, false);
        words.with_data(filled)
    }

    fn grains(self) -> Grains {
        let sizes = [self.from.full(), self.from.tail(), self.to.full(), self.to.tail()];
        let grain = sizes.into_iter().fold(0, gcd);
        let side = |words: Words| Side { full: (words.full() / grain) as u32, tail: (words.tail() / grain) as u32 };
        Grains { bits: grain as u32 * self.value_bits, entering: side(self.from), leaving: side(self.to) }
    }

    /// Shifts the words of `input` into a register, each as soon as the register lacks values for the next word out.
    fn gather(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Gathered {
        let grains = self.grains();
        let Grains { entering, leaving, .. } = grains;
        let push = b.wire(&format!("{name}_push"), &input.moves());
        let pop = b.forward(&format!("{name}_pop"), 1);
        let mut enters_short = Expr::flag(false);
        if entering.has_short_tail() {
            enters_short = Counter::new(b, &format!("{name}_pushed"), self.from.count(), &push, reset).last;
        }
        let are_short = self.short_words(b, name, &pop, reset);

        // The grains beyond so many words out. When a word leaves, the one behind those joins them.
        let beyond = |b: &mut Builder, name: &str, words: usize| {
            let grains_of = |word: usize| if word + 1 == self.to.count() { leaving.tail } else { leaving.full };
            Level::new(name, grains.level_bits(words))
                .start(-(0..words).map(|word| i128::from(grains_of(word % self.to.count()))).sum::<i128>())
                .add(&(&push & &enters_short), entering.tail.into())
                .else_add(&push, entering.full.into())
                .add(&(&pop & &are_short[words]), -i128::from(leaving.tail))
                .else_add(&pop, -i128::from(leaving.full))
                .build(b, reset)
        };
        let surplus = beyond(b, &format!("{name}_surplus"), 1);
        let counts_two = grains.counted_words() == 2;
        let lacks_second =
            if counts_two { beyond(b, &format!("{name}_beyond_two"), 2).msb() } else { Expr::flag(true) };

        let held = b.forward(&format!("{name}_gathered"), grains.held_bits());
        let flow = Flow::new(b, &format!("{name}_held"), &held, &!surplus.msb());
        b.drive(&pop, &flow.moves());
        let after_entry = |count: u32| {
            let bits = count * grains.bits;
            Expr::concat([held.slice(bits, held.width() - bits), input.data.slice(0, bits)])
        };
        let next = enters_short.mux(&after_entry(entering.tail), &after_entry(entering.full));
        let takes = |lacks_first: &Expr, lacks_second: &Expr| lacks_first | (lacks_second & flow.ready());
        let pushes_apart = |b: &mut Builder, name: &str| {
            let lacks = beyond(b, &format!("{name}_count"), grains.counted_words()).msb();
            &input.valid & if counts_two { takes(&surplus.msb(), &lacks) } else { takes(&lacks, &lacks_second) }
        };
        let register = Replicas::register(b, &format!("{name}_held"), &next, &push, pushes_apart);
        b.drive(&held, &register);
        input.take(b, &takes(&surplus.msb(), &lacks_second));
        let [is_short, ..] = are_short;
        Gathered { flow, surplus, is_short }
    }

    /// For each of the next three words out, whether it is a run's short last one.
    fn short_words(self, b: &mut Builder, name: &str, pop: &Expr, reset: &Expr) -> [Expr; 3] {
        let mut flags = [false; 3].map(Expr::flag);
        if self.grains().leaving.has_short_tail() {
            let count = self.to.count();
            flags[2] = Counter::starting(b, &format!("{name}_popped"), count, 2 % count, pop, reset).last;
            for word in [1, 0] {
                let start = i128::from(word + 1 == count);
                flags[word] = b.state(&format!("{name}_short_{word}"), 1, start);
                b.update(&flags[word], Next::to(&flags[word + 1]).when(pop).reset(reset, start));
            }
        }
        flags
    }
}

impl Grains {
    /// Whether each word in gives one word out.
    fn is_one_to_one(self) -> bool {
        self.entering.full == 1 && self.leaving.full == 1
    }

    /// The register holds a word that just entered, and the most that can be too little for a word out.
    fn held_bits(self) -> u32 {
        (self.entering.full + self.leaving.full - 1) * self.bits
    }

    /// The words out that the handshake looks ahead: two, if the register can hold the second too.
    fn counted_words(self) -> usize {
        1 + usize::from(self.leaving.tail < self.entering.full)
    }

    /// The width of a count of the grains beyond so many words out.
    fn level_bits(self, words: usize) -> u32 {
        Range::new(-i128::from(self.leaving.full) * words as i128, i128::from(self.entering.full) - 1).signed_bits()
    }

    /// The steps of the barrel shifter. Step k shifts by `2^k` grains, and the highest comes first.
    fn shifts(self) -> u32 {
        self.entering.full.next_power_of_two().ilog2()
    }

    /// The bits that can still be part of the word out after `step`.
    fn bits_after(self, step: u32) -> u32 {
        (self.leaving.full + (1 << step) - 1) * self.bits
    }

    /// The steps that a register follows.
    fn shifter_registers(self) -> impl Iterator<Item = u32> {
        (1..self.shifts()).filter(move |step| (self.shifts() - step).is_multiple_of(SHIFTS_PER_CYCLE))
    }

    /// Whether logic follows the last register, so that the output needs its own.
    fn has_output_register(self) -> bool {
        self.shifts() > 0 || self.leaving.has_short_tail()
    }

    /// Narrows the gathered values down to the next word out.
    fn pick(self, b: &mut Builder, name: &str, gathered: Gathered, reset: &Expr) -> Flow {
        let Gathered { mut flow, mut surplus, mut is_short } = gathered;
        for step in (0..self.shifts()).rev() {
            let kept = self.bits_after(step);
            let top = |bits: &Expr| bits.slice(bits.width() - kept, kept);
            let distance = self.bits << step;
            let moved_up = flow.data.slice(0, flow.data.width() - distance).shifted(distance);
            let window = surplus.bit(step).mux(&top(&moved_up), &top(&flow.data));
            flow.data = b.wire(&format!("{name}_window_{step}"), &window);
            if self.shifter_registers().any(|registered| registered == step) {
                let all = Expr::concat([flow.data.clone(), surplus.slice(0, step), is_short.clone()]);
                flow = flow.with_data(all).registered(b, &format!("{name}_shift_{step}"), reset);
                if self.leaving.has_short_tail() {
                    is_short = flow.data.msb();
                }
                surplus = flow.data.slice(kept, step);
                flow.data = flow.data.slice(0, kept);
            }
        }
        let word_bits = self.leaving.full * self.bits;
        let tail_bits = self.leaving.tail * self.bits;
        let short_word = flow.data.slice(word_bits - tail_bits, tail_bits).extend(word_bits, false);
        flow.data = is_short.mux(&short_word, &flow.data);
        if self.has_output_register() { flow.registered(b, name, reset) } else { flow }
    }

    /// The registers and the multiplexers that the values pass.
    fn datapath_resources(self) -> Resources {
        let held = f64::from(self.held_bits());
        let mut total = Resources::ffs(held);
        if self.entering.has_short_tail() {
            total += Resources::luts(held);
        }
        // One LUT makes a step of the shifter and the one below. Where step 0 is alone, its LUTs also cut a short word.
        for step in (0..self.shifts()).rev().step_by(2) {
            total += Resources::luts(self.bits_after(step.saturating_sub(1)).into());
        }
        for step in self.shifter_registers() {
            total += Flow::register_resources(self.bits_after(step) + step);
        }
        if self.leaving.has_short_tail() && self.shifts().is_multiple_of(2) {
            total += Resources::luts((self.leaving.tail * self.bits).into());
        }
        if self.has_output_register() {
            total += Flow::register_resources(self.leaving.full * self.bits);
        }
        total
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
