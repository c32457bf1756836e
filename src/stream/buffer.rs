//! A buffer of any depth on a link.

use super::Flow;
use super::ultra_ring::UltraRing;
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, Next, delayed, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources, lut};
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// A buffer of up to this many words is a pair of registers.
const REGISTER_DEPTH: usize = 2;
/// The largest memory and the widest level with which an adder can follow the write's enable.
const FEW_WRITTEN_LUTS: f64 = 32.0;
const FEW_WRITTEN_BLOCK_RAMS: f64 = 4.0;
const FEW_LEVEL_BITS: u32 = 12;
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
        match self.style {
            _ if self.depth <= REGISTER_DEPTH => 1,
            MemoryStyle::Distributed => 2,
            MemoryStyle::Block => 3,
            MemoryStyle::Ultra => 2 + self.ultra_ring().read_latency(),
        }
    }

    pub fn resources(self) -> Resources {
        let width = f64::from(self.width);
        if self.depth <= REGISTER_DEPTH {
            return Resources::luts(width + HANDSHAKE_LUTS) + Resources::ffs(2.0 * width + 3.0);
        }
        let second_adder = if self.has_late_write() { self.level_bits() } else { 0 };
        let level_luts = lut::comparing(self.level_bits()) + second_adder;
        let level = Level::resources(self.level_bits()) + Resources::luts(level_luts.into());
        self.storage() + level + Resources::luts(HANDSHAKE_LUTS) + Resources::ffs(3.0)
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
        match self.style {
            _ if self.depth <= REGISTER_DEPTH => in_registers(b, name, input, reset),
            MemoryStyle::Distributed | MemoryStyle::Block => self.in_memory(b, name, input, reset),
            MemoryStyle::Ultra => self.in_ultra_ram(b, name, input, reset),
        }
    }

    fn ultra_ring(self) -> UltraRing {
        UltraRing::new(self.width, self.depth)
    }

    /// The memory in LUTs or block RAM.
    fn memory(self) -> MemoryShape {
        let least = MemoryShape::ram(self.width as usize, self.depth);
        // Addresses wrap by themselves at a power of two.
        let rounded = MemoryShape { depth: self.depth.next_power_of_two(), ..least };
        if rounded.resources_in(self.style) == least.resources_in(self.style) { rounded } else { least }
    }

    /// The memory with its addresses and its output.
    fn storage(self) -> Resources {
        if self.style == MemoryStyle::Ultra {
            return self.ultra_ring().resources();
        }
        let memory = self.memory();
        let address = match memory.depth.is_power_of_two() {
            true => Resources::luts(1.0) + Resources::ffs(index_bits(memory.depth).into()),
            false => Counter::resources(memory.depth),
        };
        let output = if self.is_in_ram_block() { Flow::register_resources(self.width) } else { Resources::default() };
        memory.resources_in(self.style) + address * 2 + output
    }

    /// The width of a level that runs from `-depth` to 0.
    fn level_bits(self) -> u32 {
        index_bits(self.depth) + 1
    }

    /// A RAM block's read is too slow to leave the buffer without a second register.
    pub fn is_in_ram_block(self) -> bool {
        self.depth > REGISTER_DEPTH && self.style != MemoryStyle::Distributed
    }

    /// Whether the write's enable has so many loads, or the level so many bits, that no adder may follow that enable.
    fn has_late_write(self) -> bool {
        let memory = self.memory().resources_in(self.style);
        self.level_bits() > FEW_LEVEL_BITS || memory.luts > FEW_WRITTEN_LUTS || memory.brams > FEW_WRITTEN_BLOCK_RAMS
    }

    /// A ring in a memory.
    fn in_memory(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        let shape = self.memory();
        let memory = b.memory(name, self.width, shape.depth, self.style);
        let write = b.wire(&format!("{name}_write"), &input.moves());
        let head = Counter::new(b, &format!("{name}_head"), shape.depth, &write, reset);
        // The choice of a bank leaves no time for the handshake. A free row may be written with anything.
        let has_banks = shape.banks(self.style).count() > 1;
        b.write(&memory, &head.value, 0, &input.data, &if has_banks { input.ready() } else { write.clone() });
        let read = b.forward(&format!("{name}_read"), 1);
        let tail = Counter::new(b, &format!("{name}_tail"), shape.depth, &read, reset);
        let holds_any = self.count_words(b, name, input, &write, &read, reset);

        let mut words = Flow::new(b, name, &memory.read(&tail.value), &holds_any);
        b.drive(&read, &words.moves());
        if self.is_in_ram_block() {
            // A RAM block's read goes into one register, however wide it is.
            let row = b.register(&format!("{name}_row"), Next::to(&words.data).when(&read));
            words = words.with_data(Expr::zeros(0)).registered(b, &format!("{name}_row"), reset).with_data(row);
        }
        words.registered(b, &format!("{name}_out"), reset)
    }

    fn in_ultra_ram(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        let ring = self.ultra_ring();
        let pages = ring.memories(b, name);
        let write = ring.write(b, name, &pages, &input.data, &input.moves(), reset);
        let read = b.forward(&format!("{name}_read"), 1);
        let holds_any = self.count_words(b, name, input, &write, &read, reset);
        let words = ring.read(b, name, &pages, &read, reset);
        b.drive(&read, &(holds_any & words.has_room));
        words.output
    }

    /// Takes `input` while the memory has room. Returns whether the memory holds any word.
    fn count_words(self, b: &mut Builder, name: &str, input: Flow, write: &Expr, read: &Expr, reset: &Expr) -> Expr {
        // A word is counted until the cycle after its read, so that no adder follows the taker's `ready`.
        let was_read = delayed(b, &format!("{name}_read"), read, 1, reset);
        let empty = -(self.depth as i128);
        let over_full = Level::new(&format!("{name}_over_full"), self.level_bits()).start(empty).add(&was_read, -1);
        let over_full = match self.has_late_write() {
            true => over_full.add(&Expr::flag(true), 1).only_where(write),
            false => over_full.add(write, 1),
        }
        .build(b, reset);
        input.take(b, &over_full.msb());
        let counts = |words: i128| over_full.equals(&Expr::wrapped(self.level_bits(), empty + words));
        let holds_one = was_read.mux(&counts(2), &counts(1));
        let holds_any = b.state(&format!("{name}_holds_any"), 1, 0);
        b.update(&holds_any, Next::to(&(write | (&holds_any & !(read & holds_one)))).reset(reset, 0));
        holds_any
    }
}

/// An output register, and a spare one for the word that enters in the cycle in which the output stalls.
fn in_registers(b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
    let is_empty = b.state(&format!("{name}_spare_is_empty"), 1, 1);
    // The handshake has its own copy, since `is_empty` has two loads for each bit.
    let takes = b.state(&format!("{name}_takes"), 1, 1);
    let spare = b.register(&format!("{name}_spare"), Next::to(&input.data).when(&is_empty));
    let oldest = Flow::new(b, name, &is_empty.mux(&input.data, &spare), &(&input.valid | !&takes));
    let will_be_empty = Next::to(&(!&oldest.valid | oldest.ready())).reset(reset, 1).replicated();
    b.update(&is_empty, will_be_empty.clone());
    b.update(&takes, will_be_empty);
    input.take(b, &takes);
    oldest.registered(b, &format!("{name}_out"), reset)
}
