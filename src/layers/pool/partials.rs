//! The memories of a pass: the partial results of its open windows, and the results of its late ones.

use crate::hdl::{Builder, Counter, Expr, Next};
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// Up to this many words go round in plain registers.
const REGISTER_WORDS: usize = 3;

/// The words of the slots. Each comes round again after `words` steps, when its channels are next met.
#[derive(Clone, Copy, Debug)]
pub(super) struct Partials {
    /// The bits in a word.
    pub width: u32,
    pub words: usize,
    /// Whether a new word passes so much logic that no memory can take it in the same cycle.
    pub comes_late: bool,
}

/// The connections of one slot.
pub(super) struct Loop {
    /// A register that waits for its next value: the word whose turn it is.
    pub oldest: Expr,
    /// What takes that word's place.
    pub newest: Expr,
    /// Makes the next `oldest` zero.
    pub clear: Expr,
}

/// The registers of a slot's loop besides `oldest`, on each side of its memory.
#[derive(Clone, Copy)]
struct Registers {
    before: u32,
    behind: u32,
}

impl Registers {
    fn count(self) -> usize {
        (self.before + self.behind) as usize
    }
}

impl Partials {
    /// Closes each of `loops`. All move on where `step` is high.
    pub fn build(self, b: &mut Builder, loops: &[Loop], step: &Expr, reset: &Expr) {
        let address = self.memory().map(|shape| Counter::new(b, "partial_address", shape.depth, step, reset).value);
        let around = self.registers_around();
        for (slot, Loop { oldest, newest, clear }) in loops.iter().enumerate() {
            let name = format!("slot{slot}_partials");
            let next = match self.memory().zip(address.as_ref()) {
                Some((shape, address)) => {
                    let memory = b.memory(&name, self.width, shape.depth, self.style());
                    let written = b.delay(&format!("{name}_written"), newest, around.before, step);
                    b.write(&memory, address, 0, &written, step);
                    b.delay(&format!("{name}_read"), &memory.read(address), around.behind, step)
                }
                None => b.delay(&name, newest, self.words as u32 - 1, step),
            };
            b.update(oldest, Next::to(&next).when(step).reset(clear, 0));
        }
    }

    pub fn resources(self, slots: usize) -> Resources {
        let registers = Resources::ffs(self.width.into()) * self.registers_around().count();
        match self.memory() {
            Some(shape) if self.style() == MemoryStyle::Distributed => {
                (shape.resources_at_one_address() + registers) * slots + Counter::resources(shape.depth)
            }
            Some(shape) => (shape.resources_in(self.style()) + registers) * slots + Counter::resources(shape.depth),
            None => Resources::ffs(self.width.into()) * (self.words * slots),
        }
    }

    fn memory(self) -> Option<MemoryShape> {
        // Each register holds one of the words, and so does `oldest`.
        let depth = self.words - 1 - self.registers_around().count();
        (self.words > REGISTER_WORDS).then(|| MemoryShape::ram(self.width as usize, depth))
    }

    fn style(self) -> MemoryStyle {
        MemoryShape::ram(self.width as usize, self.words - 1).style()
    }

    /// Block RAM is too slow to share a cycle with a comparison, at either end.
    fn registers_around(self) -> Registers {
        match self.style() {
            MemoryStyle::Distributed => {
                Registers { before: (self.comes_late && self.words > REGISTER_WORDS).into(), behind: 0 }
            }
            MemoryStyle::Block | MemoryStyle::Ultra => Registers { before: 1, behind: 2 },
        }
    }
}

/// The results of a line's late windows, side by side, for each of the `words` words of a position.
#[derive(Clone, Copy, Debug)]
pub(super) struct LateResults {
    /// The bits of all late windows together.
    pub width: u32,
    pub words: usize,
    /// As for [`Partials`].
    pub comes_late: bool,
}

impl LateResults {
    /// Stores `results` as word `written` where `write` is high. Returns word `read`, one cycle later.
    pub fn build(self, b: &mut Builder, results: &Expr, write: &Expr, written: &Expr, read: &Expr) -> Expr {
        if self.words == 1 {
            return b.register("late_results", Next::to(results).when(write));
        }
        let memory = b.memory("late_results", self.width, self.words, self.memory().style());
        let [written, results, write] = [("word", written), ("data", results), ("enable", write)]
            .map(|(what, value)| b.delay(&format!("late_write_{what}"), value, self.wait(), &Expr::flag(true)));
        b.write(&memory, &written, 0, &results, &write);
        b.reg("late_results_2", &memory.read(read))
    }

    pub fn resources(self) -> Resources {
        let word = Resources::ffs(self.width.into());
        if self.words == 1 { word } else { self.memory().resources() + word * self.wait() as usize }
    }

    /// The cycles by which a word is written later. It is read no sooner than a position's other words have come.
    fn wait(self) -> u32 {
        let is_slow = self.comes_late || self.memory().style() != MemoryStyle::Distributed;
        (is_slow && self.words > REGISTER_WORDS).into()
    }

    fn memory(self) -> MemoryShape {
        MemoryShape::ram(self.width as usize, self.words)
    }
}
