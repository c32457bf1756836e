//! Stores a section of the input in one slot of a memory, while an earlier section is read from another.
//!
//! The low bits of an address are the slot, so a section may have any size.

use super::route::{Loop, Route};
use super::skew::{Access, Skew};
use crate::hdl::{Builder, Counter, Expr, Level, Next, PagedRam, Pattern};
use crate::stream::{Fifo, Flow};
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// The LUTs that decide whether a word is written, and whether one is read.
const HANDSHAKE_LUTS: f64 = 3.0;

/// The hardware that follows a route.
pub(super) struct Reorder {
    pub route: Route,
    value_bits: u32,
    /// That of the memory, where it is not the one that suits its size. Only for a route without a turn.
    style: Option<MemoryStyle>,
    /// For each loop: how far the address moves when that loop steps, and all loops inside it start again.
    jumps: Vec<Pattern>,
}

/// Where the reader is in its section.
struct Reader {
    offset: Expr,
    /// The counter of each loop of the route.
    counters: Vec<Counter>,
    /// The last word of a reading is read.
    finishes: Expr,
}

impl Reorder {
    pub fn new(route: Route, value_bits: u32) -> Self {
        let bits = offset_bits(&route).max(1);
        let mut jumps = Vec::new();
        let mut inner_span = 0;
        for this in &route.loops {
            jumps.push(Pattern::new(bits, this.steps().into_iter().map(|step| step - inner_span)));
            inner_span += this.span();
        }
        Self { jumps, route, value_bits, style: None }
    }

    /// The same with its memory in UltraRAM, unless the route's turn needs a memory for each field.
    pub fn in_ultra_ram(self) -> Option<Self> {
        self.route.turn.is_none().then_some(Self { style: Some(MemoryStyle::Ultra), ..self })
    }

    /// The cycles from a section's last word until the first word of its reading is offered.
    pub fn latency(&self) -> u32 {
        1 + self.fifo().latency + Fifo::DELAY
    }

    pub fn resources(&self) -> Resources {
        let route = &self.route;
        let storage = self.skew().map_or(self.storage(), |skew| skew.resources());
        let counts = route.loops.iter().map(Loop::count).chain([route.section_words]);
        let counters: Resources = counts.map(Counter::resources).sum();
        let jumps: Resources = self.jumps.iter().map(Pattern::resources).sum();
        let control = route.ring.resources() + Level::resources(offset_bits(route)) + Resources::luts(HANDSHAKE_LUTS);
        storage + counters + jumps + control + self.fifo().resources(self.word_bits())
    }

    pub fn build(&self, b: &mut Builder, input: Flow, reset: &Expr) -> Flow {
        b.heading("The writer stores each section in a free slot of the memory.");
        let write = b.wire("write", &input.moves());
        let written = Counter::new(b, "write_word", self.route.section_words, &write, reset);
        b.heading("The reader follows its loops through another slot.");
        let read = b.forward("read", 1);
        let reader = self.reader(b, &read, reset);
        let slots = self.route.ring.build(b, &written.wrap, &reader.finishes, reset);
        let write_address = Expr::concat([slots.written, written.value.slice(0, offset_bits(&self.route))]);
        let read_address = Expr::concat([slots.read, reader.offset]);
        let data = input.data.clone();
        input.take(b, &!slots.is_full);

        let word = match self.skew() {
            Some(skew) => {
                let writing = Access { address: write_address, enable: write };
                let reading = Access { address: read_address, enable: read.clone() };
                skew.build(b, &data, &writing, &reading, &reader.counters, reset)
            }
            None => {
                let memory = PagedRam::new(b, "sections", self.memory(), self.style());
                memory.write(b, &write_address, &data, &write);
                match self.has_output_register() {
                    true => memory.read_pipelined(b, "word", &read_address),
                    false => b.reg("word_1", &memory.read(&read_address)),
                }
            }
        };
        b.heading("The words that have been read.");
        let fifo = self.fifo().build(b, "words", &read, &word, reset);
        b.drive(&read, &(!slots.is_starved & fifo.has_room));
        // A single channel is broadcast to all fields.
        let copies = vec![fifo.output.data.clone(); self.route.leaving.fields / self.route.entering.fields];
        fifo.output.with_data(Expr::concat(copies))
    }

    fn reader(&self, b: &mut Builder, read: &Expr, reset: &Expr) -> Reader {
        let mut counters = Vec::new();
        let mut jumps = Vec::new();
        let mut step = read.clone();
        for (index, (this, jump)) in self.route.loops.iter().zip(&self.jumps).enumerate() {
            let counter = Counter::new(b, &format!("loop{index}"), this.count(), &step, reset);
            jumps.push(jump.build(b, &format!("loop{index}_jump"), &counter, &step, reset));
            step = counter.wrap.clone();
            counters.push(counter);
        }
        let finishes = step;

        // The innermost loop that is not at its end moves the address.
        let mut jump = jumps.pop().unwrap_or(Expr::zeros(1));
        for (counter, own) in counters.iter().zip(&jumps).rev() {
            jump = counter.last.mux(&jump, own);
        }
        let first: usize = self.route.loops.iter().map(|this| this.first()).sum();
        let mut offset = Expr::zeros(0);
        if offset_bits(&self.route) > 0 {
            offset = b.state("read_word", jump.width(), first as i128);
            b.update(&offset, Next::to(&(&offset + jump)).when(read).reset(&(reset | &finishes), first as i128));
        }
        Reader { offset, counters, finishes }
    }

    fn word_bits(&self) -> u32 {
        self.route.entering.fields as u32 * self.value_bits
    }

    fn memory(&self) -> MemoryShape {
        MemoryShape::ram(self.word_bits() as usize, self.route.ring.slots * self.route.section_words)
    }

    fn style(&self) -> MemoryStyle {
        self.style.unwrap_or(self.memory().style())
    }

    /// UltraRAM is too slow to write the FIFO directly, and so are several pages.
    fn has_output_register(&self) -> bool {
        self.style() == MemoryStyle::Ultra || self.memory().is_paged(self.style())
    }

    /// The one memory of a route without a turn.
    fn storage(&self) -> Resources {
        let output_bits = if self.has_output_register() { self.word_bits() } else { 0 };
        PagedRam::resources(self.memory(), self.style()) + Resources::ffs(output_bits.into())
    }

    fn skew(&self) -> Option<Skew> {
        let bank = MemoryShape { width: self.value_bits as usize, ..self.memory() };
        self.route.turn.map(|turn| Skew {
            turn,
            fields: self.route.entering.fields,
            bank,
            row_step: self.route.ring.slots,
        })
    }

    fn fifo(&self) -> Fifo {
        let read_cycles = if self.has_output_register() { PagedRam::READ_CYCLES } else { 1 };
        Fifo { latency: self.skew().map_or(read_cycles, |skew| skew.latency()), spare: 0 }
    }
}

/// The width of a word's place in its section. It is 0 for a section of one word.
fn offset_bits(route: &Route) -> u32 {
    route.section_words.next_power_of_two().ilog2()
}
