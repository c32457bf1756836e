//! A queue of bytes in one block RAM.

use crate::board::protocol::QUEUE;
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, delayed};
use crate::target::MemoryStyle;
use anyhow::Result;

/// The cycles of a read, with that in the RAM's output register.
const READ_CYCLES: u32 = 2;

/// `head` is the oldest byte while `ready` is high, which is at most every fourth cycle.
/// The top bit of `count` is set only when the queue is full. A byte counts until the cycle after its `pop`.
pub(super) fn circuit() -> Result<Circuit> {
    let mut b = Builder::new("byte_queue", "clk");
    let data = b.input("data", 8);
    let [reset, push, pop] = ["reset", "push", "pop"].map(|name| b.input(name, 1));

    let written = Counter::new(&mut b, "written", QUEUE, &push, &reset);
    let read = Counter::new(&mut b, "read", QUEUE, &pop, &reset);
    let memory = b.memory("bytes", 8, QUEUE, MemoryStyle::Block);
    b.write(&memory, &written.value, 0, &data, &push);
    let oldest = b.delay("oldest", &memory.read(&read.value), READ_CYCLES, &Expr::flag(true));

    let was_popped = delayed(&mut b, "popped", &pop, 1, &reset);
    let count = Level::new("held", memory.address_bits() + 1).add(&was_popped, -1);
    let count = count.add(&Expr::flag(true), 1).only_where(&push).build(&mut b, &reset);
    b.output("count", &count);
    // A beat that waits for room has a load for each of its bits, and so a copy of its own.
    let is_full = b.replica_of("held_copy", &count.msb());
    b.output("is_full", &is_full);
    let oldest_is_read = delayed(&mut b, "settled", &count.any(), READ_CYCLES, &(reset | pop | was_popped));
    b.output("head", &oldest);
    b.output("ready", &oldest_is_read);
    b.finish()
}
