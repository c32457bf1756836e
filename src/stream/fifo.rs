//! The FIFO that turns a pipeline that cannot stall into a flow.

use super::Flow;
use crate::hdl::{Builder, Counter, Expr, Level, WideRam, delayed, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// The cycles from a word's write until its place can be reserved again, when the taker never waits.
const TURNAROUND: usize = 4;
/// The LUTs that compare the two addresses and decide on a read.
const CONTROL_LUTS: f64 = 3.0;

/// A FIFO at the end of a pipeline that cannot stall. Work enters the pipeline only once its word has a place.
///
/// ```text
/// cycle    0          latency           latency + 2
///          reserve    data is written   output.valid
/// ```
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fifo {
    /// The cycles from a reservation until its word arrives.
    pub latency: u32,
    /// The words that the FIFO holds beyond those that it needs to pass one word a cycle.
    pub spare: usize,
}

/// What a [`Fifo`] gives.
pub(crate) struct FifoEnds {
    /// The words, from registers.
    pub output: Flow,
    /// Whether a place is free. A register.
    pub has_room: Expr,
}

impl Fifo {
    /// The cycles from a word's arrival until the FIFO offers it.
    pub const DELAY: u32 = 2;

    /// The places.
    pub fn depth(self) -> usize {
        (self.latency as usize + TURNAROUND + self.spare).next_power_of_two()
    }

    /// `reserve` books a place, and may be high only while one is free. `latency` cycles later `data` goes there.
    pub fn build(self, b: &mut Builder, name: &str, reserve: &Expr, data: &Expr, reset: &Expr) -> FifoEnds {
        let depth = self.depth();
        let address_bits = index_bits(depth);
        let memory = WideRam::new(b, name, data.width(), depth, MemoryStyle::Distributed);

        // Head and tail count two laps, so that they are equal only when the FIFO is empty.
        let write = delayed(b, &format!("{name}_write"), reserve, self.latency, reset);
        let head = Counter::new(b, &format!("{name}_head"), 2 * depth, &write, reset).value;
        memory.write(b, &head.slice(0, address_bits), data, &write);
        let read = b.forward(&format!("{name}_read"), 1);
        let tail = Counter::new(b, &format!("{name}_tail"), 2 * depth, &read, reset).value;
        let word = memory.read(b, &tail.slice(0, address_bits));
        let oldest = Flow::new(b, name, &word, &!head.equals(&tail));
        b.drive(&read, &oldest.moves());

        let freed = delayed(b, &format!("{name}_read"), &read, 1, reset);
        // The booked places less all places. Its sign is `has_room`, so no LUT lengthens a link's chain of `ready`.
        let booked = Level::new(&format!("{name}_booked"), address_bits + 1)
            .start(-(depth as i128))
            .add(reserve, 1)
            .add(&freed, -1)
            .build(b, reset);
        // The comparison of the addresses would come too late for the enable of a wide word.
        let output = oldest.registered_where(b, &format!("{name}_out"), &Expr::flag(true), reset);
        FifoEnds { output, has_room: booked.msb() }
    }

    /// What the FIFO takes for words of `width` bits.
    pub fn resources(self, width: u32) -> Resources {
        let addresses = Counter::resources(2 * self.depth()) * 2;
        let booked = Level::resources(index_bits(self.depth()) + 1);
        let flags = Resources::luts(CONTROL_LUTS) + Resources::ffs(f64::from(self.latency) + 2.0);
        MemoryShape::ram(width as usize, self.depth()).resources_in(MemoryStyle::Distributed)
            + addresses
            + booked
            + flags
    }
}
