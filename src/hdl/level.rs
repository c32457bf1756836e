//! A register that events raise and lower by constant amounts.

use super::{Builder, Expr, Next};
use crate::target::Resources;

/// Something that happens in a cycle, and what it then adds to a level.
#[derive(Clone, Debug)]
struct Change {
    event: Expr,
    amount: i128,
}

/// Describes a register that events raise and lower, such as the fill of a buffer or an address that jumps.
///
/// The register wraps at its width. Read as two's complement, its top bit says "below zero". So a level that counts
/// one less than the free places has "none is free" in a flip-flop:
///
/// ```text
/// let free = Level::new("free", bits).start(places - 1).add(&taken, -1).add(&released, 1).build(b, reset);
/// let has_room = !free.msb();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub(crate) struct Level {
    name: String,
    bits: u32,
    start: i128,
    /// In each cycle, every source makes the first of its changes whose event is high.
    sources: Vec<Vec<Change>>,
    /// Where this is low, the last source changes nothing.
    gate: Option<Expr>,
    /// Whether the sum of the changes waits in a register.
    is_pipelined: bool,
}

impl Level {
    /// A level that starts at 0 and never changes.
    pub fn new(name: &str, bits: u32) -> Self {
        Self { name: name.into(), bits, start: 0, sources: Vec::new(), gate: None, is_pipelined: false }
    }

    /// Power-up and reset take the level to `value`.
    pub fn start(self, value: i128) -> Self {
        Self { start: value, ..self }
    }

    /// Adds `amount` in each cycle in which `event` is high, whatever else is added in that cycle.
    pub fn add(mut self, event: &Expr, amount: i128) -> Self {
        self.sources.push(Vec::new());
        self.else_add(event, amount)
    }

    /// Adds `amount` where `event` is high and no event since the last [`add`](Self::add) is, that one included.
    pub fn else_add(mut self, event: &Expr, amount: i128) -> Self {
        let change = Change { event: event.clone(), amount };
        match self.sources.last_mut() {
            Some(source) => source.push(change),
            None => self.sources.push(vec![change]),
        }
        self
    }

    /// Lets the last source change the level only where `gate` is high. The gate may come late in the cycle, since
    /// no adder follows it. Beside other sources, it chooses between the sums of two adders.
    pub fn only_where(self, gate: &Expr) -> Self {
        Self { gate: Some(gate.clone()), ..self }
    }

    /// Lets every event count a cycle later, but not the gate. The adders then follow registers alone.
    pub fn pipelined(self) -> Self {
        Self { is_pipelined: true, ..self }
    }

    /// Adds the register to `b`. An event shows in it one cycle later.
    pub fn build(self, b: &mut Builder, reset: &Expr) -> Expr {
        let start = self.start & ((1 << self.bits) - 1);
        let value = b.state(&self.name, self.bits, start);
        let mut changed_by = |what: &str, sources: &[Vec<Change>]| {
            let name = format!("{}_{what}", self.name);
            let change = total(self.bits, 0, sources);
            match self.is_pipelined {
                true => &value + b.register(&name, Next::to(&change).reset(reset, 0)),
                false => &value + b.wire(&name, &change),
            }
        };
        let changed = changed_by("change", &self.sources);
        let next = match (&self.gate, self.sources.split_last()) {
            (Some(gate), Some((_, []))) => Next::to(&changed).when(gate),
            (Some(gate), Some((_, others))) => {
                let without_last = changed_by("ungated_change", others);
                // In gates, since synthesis would move a multiplexer before one shared adder.
                Next::to(&((changed & gate.fill(self.bits)) | (without_last & !gate.fill(self.bits))))
            }
            _ => Next::to(&changed),
        };
        b.update(&value, next.reset(reset, start));
        value
    }

    /// What a level of this width takes, with a few events.
    pub fn resources(bits: u32) -> Resources {
        Resources::luts(f64::from(bits) + 1.0) + Resources::ffs(bits.into())
    }
}

/// `so_far` plus what `sources` add in this cycle. It is a choice among constants, so a level needs only one adder.
fn total(bits: u32, so_far: i128, sources: &[Vec<Change>]) -> Expr {
    let Some((source, others)) = sources.split_first() else { return Expr::wrapped(bits, so_far) };
    let mut chosen = total(bits, so_far, others);
    for Change { event, amount } in source.iter().rev() {
        chosen = event.mux(&total(bits, so_far + amount, others), &chosen);
    }
    chosen
}
