//! Stores a section of the input in one half of a memory, while the section before is read from the other half.
//!
//! The halves are the even and the odd addresses, so a section may have any size.

use super::route::{Loop, Route};
use super::skew::{Access, Skew};
use crate::hdl::{Builder, Counter, Expr, Level, Next, Pattern};
use crate::stream::{Fifo, Flow};
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// The halves of the memory.
const HALVES: usize = 2;
/// The width of a level that runs from -1 to `HALVES - 1`.
const LEVEL_BITS: u32 = 2;
/// The LUTs that decide whether a word is written, and whether one is read.
const HANDSHAKE_LUTS: f64 = 3.0;

/// The hardware that follows a route.
pub(super) struct Reorder {
    pub route: Route,
    value_bits: u32,
    /// That of the memory, where it is not the one that suits its size. Only for a route without a turn.
    style: Option<MemoryStyle>,
    /// For each section: whether it is read at all.
    is_kept: Pattern,
    /// For each reading: whether it is the last of its section.
    is_last_reading: Pattern,
    /// For each loop: how far the address moves when that loop steps, and all loops inside it start again.
    jumps: Vec<Pattern>,
}

/// Where the writer is.
struct Writer {
    address: Expr,
    /// A section that will be read is complete.
    fills: Expr,
}

/// Where the reader is.
struct Reader {
    address: Expr,
    /// The counter of each loop of the route.
    counters: Vec<Counter>,
    /// A section has been read for the last time.
    frees: Expr,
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
        let lasts = route.readings.iter().flat_map(|&times| (1..=times).map(move |reading| reading == times));
        Self {
            is_kept: Pattern::flags(route.readings.iter().map(|&times| times > 0)),
            is_last_reading: Pattern::flags(lasts),
            jumps,
            route,
            value_bits,
            style: None,
        }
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
        let storage = self.skew().map_or(self.memory().resources_in(self.style()), |skew| skew.resources());
        let counts = [route.section_words, self.counted_sections(), self.counted_readings(), HALVES, HALVES];
        let counts = counts.into_iter().chain(route.loops.iter().map(Loop::count));
        let counters: Resources = counts.map(Counter::resources).sum();
        let patterns = self.jumps.iter().chain([&self.is_kept, &self.is_last_reading]);
        let patterns: Resources = patterns.map(Pattern::resources).sum();
        let levels = Level::resources(offset_bits(route)) + Level::resources(LEVEL_BITS) * 2;
        storage
            + counters
            + patterns
            + levels
            + self.fifo().resources(self.word_bits())
            + Resources::luts(HANDSHAKE_LUTS)
    }

    pub fn build(&self, b: &mut Builder, input: Flow, reset: &Expr) -> Flow {
        b.heading("The writer stores each section in a free half of the memory.");
        let write = b.wire("write", &input.moves());
        let writer = self.writer(b, &write, reset);
        b.heading("The reader follows its loops through the other half.");
        let read = b.forward("read", 1);
        let reader = self.reader(b, &read, reset);

        b.heading("Each level is one less than its count of halves, so that its sign says \"none\".");
        let level = |name: &str, start: usize| Level::new(name, LEVEL_BITS).start(start as i128 - 1);
        let free = level("halves_free", HALVES).add(&writer.fills, -1).add(&reader.frees, 1).build(b, reset);
        let full = level("halves_full", 0).add(&writer.fills, 1).add(&reader.frees, -1).build(b, reset);
        let data = input.data.clone();
        input.take(b, &!free.msb());

        let word = match self.skew() {
            Some(skew) => {
                let writing = Access { address: writer.address, enable: write };
                let reading = Access { address: reader.address, enable: read.clone() };
                skew.build(b, &data, &writing, &reading, &reader.counters, reset)
            }
            None => {
                let shape = self.memory();
                let memory = b.memory("sections", self.word_bits(), shape.depth, self.style());
                b.write(&memory, &writer.address, 0, &data, &write);
                b.reg("word_1", &memory.read(&reader.address))
            }
        };
        b.heading("The words that have been read.");
        let fifo = self.fifo().build(b, "words", &read, &word, reset);
        b.drive(&read, &(!full.msb() & fifo.has_room));
        fifo.output
    }

    /// A section that is never read is overwritten by the next.
    fn writer(&self, b: &mut Builder, write: &Expr, reset: &Expr) -> Writer {
        let word = Counter::new(b, "write_word", self.route.section_words, write, reset);
        let section = Counter::new(b, "write_section", self.counted_sections(), &word.wrap, reset);
        let is_kept = self.is_kept.build(b, "is_kept", &section, &word.wrap, reset);
        let fills = b.wire("fills_half", &(&word.wrap & is_kept));
        let half = Counter::new(b, "write_half", HALVES, &fills, reset);
        Writer { address: Expr::concat([half.value, word.value.slice(0, offset_bits(&self.route))]), fills }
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
        let ends_reading = step;

        // The innermost loop that is not at its end moves the address.
        let mut jump = jumps.pop().unwrap_or(Expr::zeros(1));
        for (counter, own) in counters.iter().zip(&jumps).rev() {
            jump = counter.last.mux(&jump, own);
        }
        let first: usize = self.route.loops.iter().map(|this| this.first()).sum();
        let mut offset = Expr::zeros(0);
        if offset_bits(&self.route) > 0 {
            offset = b.state("read_word", jump.width(), first as i128);
            b.update(&offset, Next::to(&(&offset + jump)).when(read).reset(&(reset | &ends_reading), first as i128));
        }

        let reading = Counter::new(b, "reading", self.counted_readings(), &ends_reading, reset);
        let is_last = self.is_last_reading.build(b, "is_last_reading", &reading, &ends_reading, reset);
        let frees = b.wire("frees_half", &(ends_reading & is_last));
        let half = Counter::new(b, "read_half", HALVES, &frees, reset);
        Reader { address: Expr::concat([half.value, offset]), counters, frees }
    }

    /// The sections that the writer must tell apart.
    fn counted_sections(&self) -> usize {
        if self.is_kept.constant().is_some() { 1 } else { self.route.readings.len() }
    }

    /// The readings that the reader must tell apart.
    fn counted_readings(&self) -> usize {
        if self.is_last_reading.constant().is_some() { 1 } else { self.route.readings.iter().sum() }
    }

    fn word_bits(&self) -> u32 {
        self.route.entering.fields as u32 * self.value_bits
    }

    fn memory(&self) -> MemoryShape {
        MemoryShape::ram(self.word_bits() as usize, HALVES * self.route.section_words)
    }

    fn style(&self) -> MemoryStyle {
        self.style.unwrap_or(self.memory().style())
    }

    fn skew(&self) -> Option<Skew> {
        let bank = MemoryShape { width: self.value_bits as usize, ..self.memory() };
        self.route.turn.map(|turn| Skew { turn, fields: self.route.entering.fields, bank, row_step: HALVES })
    }

    fn fifo(&self) -> Fifo {
        Fifo { latency: self.skew().map_or(1, |skew| skew.latency()), spare: 0 }
    }
}

/// The width of a word's place in its section. It is 0 for a section of one word.
fn offset_bits(route: &Route) -> u32 {
    route.section_words.next_power_of_two().ilog2()
}
