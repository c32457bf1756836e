//! A buffer of any depth on a link.
//!
//! A row of UltraRAM always has 72 bits, so it holds several narrow words. The whole row is written again with each of
//! them, and so a word never waits for its neighbours.

use super::Flow;
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, Memory, Next, delayed, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources, lut};
use anyhow::Result;
use serde::{Deserialize, Serialize};

/// A buffer of up to this many words is a pair of registers.
const REGISTER_DEPTH: usize = 2;
/// The most words in a row. Two levels of LUTs choose among them.
const MOST_ROW_WORDS: usize = lut::OPTIONS * lut::OPTIONS;
/// The cycles that gathering a row and choosing a word of it add.
const ROW_LATENCY: u32 = 2;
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
        let of_rows = if self.row_words() > 1 { ROW_LATENCY } else { 0 };
        if self.depth <= REGISTER_DEPTH { 1 } else { 2 + u32::from(self.is_in_ram_block()) + of_rows }
    }

    pub fn resources(self) -> Resources {
        let width = f64::from(self.width);
        if self.depth <= REGISTER_DEPTH {
            return Resources::luts(width + HANDSHAKE_LUTS) + Resources::ffs(2.0 * width + 3.0);
        }
        let second_adder = if self.has_late_write() { self.level_bits() } else { 0 };
        let level_luts = lut::comparing(self.level_bits()) + second_adder;
        let level = Level::resources(self.level_bits()) + Resources::luts(level_luts.into());
        let output = if self.is_in_ram_block() { Flow::register_resources(self.width) } else { Resources::default() };
        self.storage(self.row_words()) + level + output + Resources::luts(HANDSHAKE_LUTS) + Resources::ffs(3.0)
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

    /// The words in a row of the memory.
    fn row_words(self) -> usize {
        let most = if self.style == MemoryStyle::Ultra { MOST_ROW_WORDS } else { 1 };
        let cost = |&row_words: &usize| self.storage(row_words).cost();
        (1..=most).min_by(|one, other| cost(one).total_cmp(&cost(other))).unwrap_or(1)
    }

    /// The memory. Shared rows need one to spare, for the word that is being gathered and those that its row overwrites.
    fn memory(self, row_words: usize) -> MemoryShape {
        let with_rows = |rows: usize| MemoryShape::ram(row_words * self.width as usize, rows);
        let least = with_rows(self.depth.div_ceil(row_words) + usize::from(row_words > 1));
        // Addresses wrap by themselves at a power of two.
        let rounded = with_rows(least.depth.next_power_of_two());
        if rounded.resources_in(self.style) == least.resources_in(self.style) { rounded } else { least }
    }

    /// The memory with its addresses, and with all that makes rows of words and words of rows.
    fn storage(self, row_words: usize) -> Resources {
        let memory = self.memory(row_words);
        let address = match memory.depth.is_power_of_two() {
            true => Resources::luts(1.0) + Resources::ffs(index_bits(memory.depth).into()),
            false => Counter::resources(memory.depth),
        };
        let plain = memory.resources_in(self.style) + address * 2;
        if row_words == 1 {
            return plain;
        }
        let registers = Resources::ffs((2 * memory.width) as f64 + f64::from(index_bits(memory.depth)));
        let choice = Resources::luts((row_words + self.width as usize * lut::choosing(row_words)) as f64);
        plain + registers + choice + Counter::resources(row_words) * 3 + Flow::register_resources(0)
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
        let memory = self.memory(1).resources_in(self.style);
        self.level_bits() > FEW_LEVEL_BITS || memory.luts > FEW_WRITTEN_LUTS || memory.brams > FEW_WRITTEN_BLOCK_RAMS
    }

    /// A ring in a memory.
    fn in_memory(self, b: &mut Builder, name: &str, input: Flow, reset: &Expr) -> Flow {
        let row_words = self.row_words();
        let shape = self.memory(row_words);
        let memory = b.memory(name, shape.width as u32, shape.depth, self.style);
        let write = self.write(b, name, &memory, &input, reset);
        let read = b.forward(&format!("{name}_read"), 1);
        let ends_row = Counter::new(b, &format!("{name}_tail_word"), row_words, &read, reset).wrap;
        let tail = Counter::new(b, &format!("{name}_tail"), shape.depth, &ends_row, reset);

        // A word is counted until the cycle after its read, so that no adder follows the taker's `ready`.
        let was_read = delayed(b, &format!("{name}_read"), &read, 1, reset);
        let empty = -(self.depth as i128);
        let over_full = Level::new(&format!("{name}_over_full"), self.level_bits()).start(empty).add(&was_read, -1);
        let over_full = match self.has_late_write() {
            true => over_full.add(&Expr::flag(true), 1).only_where(&write),
            false => over_full.add(&write, 1),
        }
        .build(b, reset);
        input.take(b, &over_full.msb());
        let counts = |words: i128| over_full.equals(&Expr::wrapped(self.level_bits(), empty + words));
        let holds_one = was_read.mux(&counts(2), &counts(1));
        let holds_any = b.state(&format!("{name}_holds_any"), 1, 0);
        b.update(&holds_any, Next::to(&(&write | (&holds_any & !(&read & holds_one)))).reset(reset, 0));

        let oldest = Flow::new(b, name, &memory.read(&tail.value), &holds_any);
        b.drive(&read, &oldest.moves());
        let words = match self.is_in_ram_block() {
            _ if row_words > 1 => chosen(b, name, oldest, row_words, reset),
            true => {
                // A RAM block's read goes into one register, however wide it is.
                let row = b.register(&format!("{name}_row"), Next::to(&oldest.data).when(&read));
                oldest.with_data(Expr::zeros(0)).registered(b, &format!("{name}_row"), reset).with_data(row)
            }
            false => oldest,
        };
        words.registered(b, &format!("{name}_out"), reset)
    }

    /// Writes each word that enters into `memory`. Returns whether one is written in this cycle.
    fn write(self, b: &mut Builder, name: &str, memory: &Memory, input: &Flow, reset: &Expr) -> Expr {
        let row_words = self.row_words();
        let enters = b.wire(&format!("{name}_write"), &input.moves());
        let word = Counter::new(b, &format!("{name}_head_word"), row_words, &enters, reset);
        let head = Counter::new(b, &format!("{name}_head"), self.memory(row_words).depth, &word.wrap, reset).value;
        if row_words == 1 {
            // The choice of a bank leaves no time for the handshake. A free row may be written with anything.
            let has_banks = self.memory(1).banks(self.style).count() > 1;
            b.write(memory, &head, 0, &input.data, &if has_banks { input.ready() } else { enters.clone() });
            return enters;
        }
        let gather = |place: usize| {
            let next = Next::to(&input.data).when(&(&enters & word.value.is(place as i128)));
            b.register(&format!("{name}_gathered_{place}"), next)
        };
        let row = Expr::concat((0..row_words).map(gather));
        let address = b.reg(&format!("{name}_head_1"), &head);
        let write = delayed(b, &format!("{name}_write"), &enters, 1, reset);
        b.write(memory, &address, 0, &row, &write);
        write
    }
}

/// The words of `rows`, which brings a row for each of its words. The memory's two registers move together, so that the
/// taker's `ready` reaches the memory through no more LUTs than in any other buffer.
fn chosen(b: &mut Builder, name: &str, rows: Flow, row_words: usize, reset: &Expr) -> Flow {
    let has_row = b.state(&format!("{name}_whole_row_valid"), 1, 0);
    let words = Flow::new(b, &format!("{name}_chosen"), &Expr::zeros(0), &has_row);
    let advances = words.ready();
    let is_read = b.register(&format!("{name}_row_valid"), Next::to(&rows.valid).when(&advances).reset(reset, 0));
    b.update(&has_row, Next::to(&is_read).when(&advances).reset(reset, 0));
    let row = b.register(&format!("{name}_row_data"), Next::to(&rows.data).when(&rows.moves()));
    let row = b.register(&format!("{name}_whole_row_data"), Next::to(&row).when(&advances));
    rows.take(b, &advances);
    let word = Counter::new(b, &format!("{name}_out_word"), row_words, &words.moves(), reset);
    words.with_data(word.value.select(&row.fields(row.width() / row_words as u32)))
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
