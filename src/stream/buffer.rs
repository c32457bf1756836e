//! A buffer of any depth on a link.

use super::Flow;
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, Next, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// A buffer of up to this many words is a pair of registers.
const REGISTER_DEPTH: usize = 2;
/// The LUTs of the two handshakes.
const HANDSHAKE_LUTS: f64 = 4.0;

/// Passes a word a cycle, and takes a word whenever it holds fewer than `depth`.
///
/// `ready`, `valid` and `data` all come from registers, so no path leads through a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Buffer {
    /// The bits in a word.
    pub width: u32,
    pub depth: usize,
    /// What holds the words, unless two registers do.
    pub style: MemoryStyle,
}

impl Buffer {
    /// A buffer in the kind of memory that suits its size.
    pub fn new(width: u32, depth: usize) -> Self {
        Self { width, depth, style: MemoryShape::ram(width as usize, depth).style() }
    }

    /// The smallest buffer, which only cuts the paths of a link.
    pub fn registers(width: u32) -> Self {
        Self::new(width, REGISTER_DEPTH)
    }

    /// The cycles from a word's entry into an empty buffer until the buffer offers it.
    pub fn latency(self) -> u32 {
        if self.depth <= REGISTER_DEPTH { 1 } else { 2 }
    }

    pub fn resources(self) -> Resources {
        let width = f64::from(self.width);
        if self.depth <= REGISTER_DEPTH {
            return Resources::luts(width + HANDSHAKE_LUTS) + Resources::ffs(2.0 * (width + 1.0));
        }
        let memory = MemoryShape::ram(self.width as usize, self.depth).resources_in(self.style);
        let addresses = Counter::resources(self.depth) * 2;
        let levels = Level::resources(self.level_bits()) * 2;
        memory + addresses + levels + Resources::luts(HANDSHAKE_LUTS) + Resources::ffs(1.0)
    }

    /// The buffer as a module with `clk`, `reset`, and the flows `in` and `out`.
    pub fn circuit(self) -> Result<Circuit> {
        let mut b = Builder::new("buffer", "clk");
        b.note(&format!("A buffer of {} words of {} bits.", self.depth.max(REGISTER_DEPTH), self.width));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in", self.width);
        self.build(&mut b, "words", input, &reset).output(&mut b, "out");
        b.finish()
    }

    /// The buffer as a part of the module `b`.
    pub fn build(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        if self.depth <= REGISTER_DEPTH {
            in_registers(b, name, input, reset)
        } else {
            self.in_memory(b, name, input, reset)
        }
    }

    /// The width of a level that runs from -1 to `depth - 1`, or from `-depth` to 0.
    fn level_bits(self) -> u32 {
        index_bits(self.depth) + 1
    }

    /// A ring in a memory, whose read register is the output.
    fn in_memory(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        let memory = b.memory(name, self.width, self.depth, self.style);
        let write = b.wire(&format!("{name}_write"), &input.moves());
        let head = Counter::new(b, &format!("{name}_head"), self.depth, &write, reset);
        b.write(&memory, &head.value, 0, &input.data, &write);
        let read = b.forward(&format!("{name}_read"), 1);
        let tail = Counter::new(b, &format!("{name}_tail"), self.depth, &read, reset);

        // The sign of `stored` says that it is empty, and that of `over_full` that it has room.
        let level = |what: &str| Level::new(&format!("{name}_{what}"), self.level_bits());
        let stored = level("stored").start(-1).add(&write, 1).add(&read, -1).build(b, reset);
        let over_full = level("over_full").start(-(self.depth as i128)).add(&write, 1).add(&read, -1).build(b, reset);
        input.take(b, &over_full.msb());

        let oldest = Flow::new(b, name, &memory.read(&tail.value), &!stored.msb());
        b.drive(&read, &oldest.moves());
        oldest.registered(b, &format!("{name}_out"), reset)
    }
}

/// An output register, and a spare one for the word that enters in the cycle in which the output stalls.
fn in_registers(b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
    let is_empty = b.state(&format!("{name}_spare_is_empty"), 1, 1);
    let spare = b.register(&format!("{name}_spare"), Next::to(&input.data).when(&is_empty));
    let oldest = Flow::new(b, name, &is_empty.mux(&input.data, &spare), &(&input.valid | !&is_empty));
    b.update(&is_empty, Next::to(&(!&oldest.valid | oldest.ready())).reset(reset, 1));
    input.take(b, &is_empty);
    oldest.registered(b, &format!("{name}_out"), reset)
}
