//! The circuit that reduces the windows along one axis.
//!
//! ```text
//! cycle 0   a word is taken, and a place in the FIFO is reserved if a window closes
//! cycle 1   the word joins every slot
//! cycle 2   a slot's result or a late one is chosen, if there are several; then a sum is scaled, if it must be
//! ```

use super::axis::Axis;
use super::partials::{LateResults, Loop, Partials};
use crate::hdl::{Builder, Choice, Circuit, Counter, Expr, Next, Pattern};
use crate::stream::{Fifo, Flow};
use crate::target::Resources;
use anyhow::Result;

/// The LUTs that decide whether a word is taken, and whether a result leaves.
const HANDSHAKE_LUTS: f64 = 4.0;

/// A pass along `axis`, for one size of word.
pub(super) struct Pass<'a> {
    pub axis: &'a Axis,
    /// The values in a word.
    pub fields: usize,
    /// The words from one position to the next.
    pub stride: usize,
}

/// Counts words, and the positions or windows that they make up.
struct Walk {
    word: Counter,
    place: Counter,
}

/// Each slot's word in cycle 1.
struct Joined {
    /// With the new word.
    results: Vec<Expr>,
    /// What the slot keeps: the same, unless it reopens.
    kept: Vec<Expr>,
}

impl Walk {
    fn new(b: &mut Builder, name: &str, words: usize, places: usize, step: &Expr, reset: &Expr) -> Self {
        let word = Counter::new(b, &format!("{name}_word"), words, step, reset);
        let place = Counter::new(b, name, places, &word.wrap, reset);
        Self { word, place }
    }

    /// The value of `pattern` at the place of the next word.
    fn follow(&self, b: &mut Builder, name: &str, pattern: &Pattern, reset: &Expr) -> Expr {
        pattern.build(b, name, &self.place, &self.word.wrap, reset)
    }
}

impl Pass<'_> {
    /// The cycles from a window's last word until its result is offered.
    pub fn latency(&self) -> u32 {
        self.fifo().latency + Fifo::DELAY
    }

    /// A module with `clk`, `reset`, and the flows `in` and `out`.
    pub fn circuit(&self, name: &str) -> Result<Circuit> {
        let axis = self.axis;
        let always = Expr::flag(true);
        let mut b = Builder::new(name, "clk");
        b.note(&format!("Reduces {} positions {} to {} windows.", axis.positions, axis.name, axis.windows()));
        b.note(&format!(
            "A position is {} words. Each of {} slots holds an open window.",
            self.stride,
            axis.slots.len()
        ));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in", self.fields as u32 * axis.values.bits());

        b.heading("Cycle 0: a word that closes a window waits for room, and for the late results of the line before.");
        let takes = b.wire("takes", &input.moves());
        let gives = b.forward("gives", 1);
        let has_room = b.forward("has_room", 1);
        let position = Walk::new(&mut b, "position", self.stride, axis.positions, &takes, &reset);
        let closes = position.follow(&mut b, "closes", &axis.closes, &reset);
        let window = if self.counts_windows() {
            Walk::new(&mut b, "window", self.stride, axis.windows(), &gives, &reset)
        } else {
            Walk::new(&mut b, "window", 1, 1, &gives, &reset)
        };
        let is_late = window.follow(&mut b, "is_late", &axis.is_late, &reset);
        b.drive(&gives, &(&has_room & (&is_late | (&input.valid & &closes))));
        let word = b.reg("word_1", &input.data);
        input.take(&mut b, &(!closes | (&has_room & !is_late)));

        b.heading("Cycle 1: the word joins the open windows.");
        let step = b.replica("takes_1", Next::to(&takes).reset(&reset, 0));
        let joined = self.join(&mut b, &word, &position, &takes, &step, &reset);
        let mut result = joined.results[0].clone();
        if axis.sources() > 1 {
            b.heading("Cycle 2: the result is chosen.");
            let mut options: Vec<Expr> = Vec::new();
            for (slot, result) in joined.results.iter().enumerate() {
                options.push(b.reg(&format!("slot{slot}_result_2"), result));
            }
            options.extend(self.late_results(&mut b, &joined, &position, &window, &step));
            let source = window.follow(&mut b, "source", &axis.source, &reset);
            let source = b.delay("source", &source, 2, &always);
            result = self.choice().build(&mut b, "result", &source, &options);
        }

        let sums = result.fields(axis.partials.bits());
        let result = match &axis.scaling {
            None => Expr::concat(sums.iter().map(|sum| sum.resize(axis.results.bits(), axis.partials.is_signed()))),
            Some(scaling) => {
                b.heading("Windows count different numbers of positions. Their sums are brought to one denominator.");
                scaling.build(&mut b, &sums, |b, name, pattern| {
                    let value = window.follow(b, name, pattern, &reset);
                    b.delay(name, &value, self.unscaled_latency(), &always)
                })
            }
        };
        b.heading("The results.");
        let fifo = self.fifo().build(&mut b, "results", &gives, &result, &reset);
        b.drive(&has_room, &fifo.has_room);
        fifo.output.output(&mut b, "out");
        b.finish()
    }

    pub fn resources(&self) -> Resources {
        let axis = self.axis;
        let word_register = Resources::ffs(axis.values.bits().into()) * self.fields;
        let fifo = self.fifo().resources(self.fields as u32 * axis.results.bits());
        let mut total = word_register + fifo + axis.patterns + Resources::luts(HANDSHAKE_LUTS);
        total += Counter::resources(self.stride) + Counter::resources(axis.positions);
        if self.counts_windows() {
            total += Counter::resources(self.stride) + Counter::resources(axis.windows());
        }
        if axis.accumulates {
            total += self.partials().resources(axis.slots.len());
            total += Resources::luts(self.joining_luts()) * (self.fields * axis.slots.len());
            total += Resources::luts(self.slot_bits().into()) * self.reopening_slots();
        }
        if axis.sources() > 1 {
            total += Resources::ffs(self.slot_bits().into()) * axis.slots.len();
            total += self.choice().resources(self.slot_bits());
        }
        if !axis.late.is_empty() {
            total += self.late().resources();
        }
        if let Some(scaling) = &axis.scaling {
            total += scaling.field_resources() * self.fields;
        }
        total
    }

    /// The LUTs that join one value to one partial result. Above the bits of an unsigned value, only a carry is added.
    fn joining_luts(&self) -> f64 {
        let Axis { values, partials, .. } = self.axis;
        self.axis.joining_luts(if values.is_signed() { partials.bits() } else { values.bits() })
    }

    /// Joins `word` to every slot where `step` is high. `position` and `takes` are a cycle ahead, at the next word.
    fn join(&self, b: &mut Builder, word: &Expr, position: &Walk, takes: &Expr, step: &Expr, reset: &Expr) -> Joined {
        let axis = self.axis;
        let bits = axis.partials.bits();
        let values: Vec<Expr> =
            word.fields(axis.values.bits()).iter().map(|value| value.resize(bits, axis.values.is_signed())).collect();
        let alone = Expr::concat(values.clone());
        if !axis.accumulates {
            let results = vec![alone; axis.slots.len()];
            return Joined { kept: results.clone(), results };
        }
        let mut results = Vec::new();
        let mut loops = Vec::new();
        for (index, slot) in axis.slots.iter().enumerate() {
            let name = format!("slot{index}");
            let oldest = b.state(&format!("{name}_partial_1"), self.slot_bits(), 0);
            let join = |(partial, value): (Expr, &Expr)| {
                if axis.takes_max { partial.less(value).mux(value, &partial) } else { partial + value }
            };
            let result = Expr::concat(oldest.fields(bits).into_iter().zip(&values).map(join));
            let result = b.wire(&format!("{name}_result_1"), &result);
            let clears_next = position.follow(b, &format!("{name}_clears"), &slot.clears, reset);
            let reopens = position.follow(b, &format!("{name}_reopens"), &slot.reopens, reset);
            let reopens = b.delay(&format!("{name}_reopens"), &reopens, 1, &Expr::flag(true));
            loops.push(Loop { oldest, newest: reopens.mux(&alone, &result), clear: reset | (step & clears_next) });
            results.push(result);
        }
        // `step` makes the clears, so the slots' many enables take a register of their own.
        let enable = b.replica("slots_move_1", Next::to(takes).reset(reset, 0));
        self.partials().build(b, &loops, &enable, reset);
        Joined { results, kept: loops.into_iter().map(|slot| slot.newest).collect() }
    }

    /// Puts the late windows aside at a line's last position. Returns the word of each that `window` is at, in cycle 2.
    fn late_results(&self, b: &mut Builder, joined: &Joined, position: &Walk, window: &Walk, step: &Expr) -> Vec<Expr> {
        if self.axis.late.is_empty() {
            return Vec::new();
        }
        let always = Expr::flag(true);
        let results = Expr::concat(self.axis.late.iter().map(|&slot| joined.kept[slot].clone()));
        let write = step & b.delay("is_last_position", &position.place.last, 1, &always);
        let written = b.delay("position_word", &position.word.value, 1, &always);
        let read = b.delay("window_word", &window.word.value, 1, &always);
        self.late().build(b, &results, &write, &written, &read).fields(self.slot_bits())
    }

    /// Whether results are treated differently from window to window.
    fn counts_windows(&self) -> bool {
        self.axis.sources() > 1 || self.axis.scaling.is_some()
    }

    /// The bits of one slot's word.
    fn slot_bits(&self) -> u32 {
        self.fields as u32 * self.axis.partials.bits()
    }

    fn reopening_slots(&self) -> usize {
        self.axis.slots.iter().filter(|slot| slot.reopens.constant() != Some(0)).count()
    }

    /// Whether a slot's new word passes a comparison and two choices.
    fn comes_late(&self) -> bool {
        self.axis.takes_max && self.reopening_slots() > 0
    }

    fn partials(&self) -> Partials {
        Partials { width: self.slot_bits(), words: self.stride, comes_late: self.comes_late() }
    }

    fn late(&self) -> LateResults {
        LateResults {
            width: self.slot_bits() * self.axis.late.len() as u32,
            words: self.stride,
            comes_late: self.comes_late(),
        }
    }

    fn choice(&self) -> Choice {
        Choice::new(self.axis.sources())
    }

    /// The cycles from a window's last word to its greatest value or its sum.
    fn unscaled_latency(&self) -> u32 {
        if self.axis.sources() > 1 { 2 + self.choice().latency() } else { 1 }
    }

    fn fifo(&self) -> Fifo {
        let scaling = self.axis.scaling.as_ref().map_or(0, |scaling| scaling.latency());
        Fifo { latency: self.unscaled_latency() + scaling, spare: 0 }
    }
}
