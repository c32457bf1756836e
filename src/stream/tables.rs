//! The tables of one module, and the way by which a load reaches them.
//!
//! A module is given only its own words of a load. It deals them out to its memories and its instances, in the order
//! in which they were added. So a module need not know where it lies in the design, or its words in the load.
//!
//! ```text
//! receiver --bus--> top --bus--> array:  weights_0, weights_1
//!                       --bus--> finish: bias
//! ```

use super::table::{Table, WORD_BITS};
use super::writer::{self, LoadBus, Portion};
use crate::hdl::{Builder, Circuit, Expr, Memory, Next};
use crate::target::{MemoryShape, MemoryStyle, Resources, lut};
use anyhow::{Result, ensure};

/// The bits in a row of one memory: four block RAMs side by side. The order of a load's words depends on it.
const ROW_BITS: usize = 9 * WORD_BITS as usize;
/// The LUTs of a fixed table that are read at one replica of its address.
const ADDRESSED_LUTS: f64 = 288.0;
/// A deeper table has a fourth level of LUTs, which leaves time for half as many loads.
const THREE_LEVEL_ROWS: usize = 256;
/// A fixed table of up to this many rows has few distinct columns, which share their LUTs if they share an address.
const SHARED_ROWS: usize = 8;
/// The most LUTs of memory that a load writes at one register of its address.
const WRITTEN_LUTS: f64 = 2400.0;

/// What a load brings to one module and to all below it. Empty where nothing can be reloaded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TableWords {
    /// The words that load the tables with the contents that they were built with.
    pub words: Vec<u32>,
    /// The most cycles from a word on the module's bus until its row is written.
    pub(super) latency: u32,
    /// Whether a table lies in UltraRAM, which powers up empty. No frame enters such a design before its first load.
    pub starts_empty: bool,
}

/// A module that has tables, in itself or further down.
#[derive(Debug)]
pub(crate) struct WithTables {
    pub circuit: Circuit,
    pub tables: TableWords,
}

/// A module without tables that a load writes.
impl From<Circuit> for WithTables {
    fn from(circuit: Circuit) -> Self {
        Self { circuit, tables: TableWords::default() }
    }
}

/// Where a portion of a load goes.
enum Target {
    Memory {
        memory: Memory,
        width: u32,
        shared_port: Option<SharedPort>,
    },
    /// The forward wires on the ports of an instance.
    Instance(LoadBus),
}

/// A port of a memory that is read whenever no load writes it.
struct SharedPort {
    read_address: Expr,
    /// Forward wires.
    address: Expr,
    writes: Expr,
}

/// Collects the tables of one module.
///
/// ```text
/// let mut tables = Tables::new(reloadable);
/// let row = tables.read(&mut b, "weights", &table, &address);
/// let words = tables.finish(&mut b)?;
///
/// // In the module above, which has Tables of its own:
/// let bus = tables.include(b, "array", &words);
/// Wiring::new("array", &circuit).inputs(bus).place(b);
/// ```
pub(crate) struct Tables {
    reloadable: bool,
    portions: Vec<Portion>,
    /// One for each portion.
    targets: Vec<Target>,
    /// The words so far, and the latency of the slowest instance.
    load: TableWords,
}

impl Tables {
    /// The cycles of a [pipelined read](Self::read_pipelined).
    pub const PIPELINED_CYCLES: u32 = 2;

    pub fn new(reloadable: bool) -> Self {
        Self { reloadable, portions: Vec::new(), targets: Vec::new(), load: TableWords::default() }
    }

    pub fn is_reloadable(&self) -> bool {
        self.reloadable
    }

    /// The row of `table` at `address`, one cycle later.
    pub fn read(&mut self, b: &mut Builder, name: &str, table: &Table, address: &Expr) -> Expr {
        self.read_in(b, name, table, address, table.style())
    }

    /// The same from a memory of this style. A table in UltraRAM is part of a load even where the others are fixed.
    pub fn read_in(&mut self, b: &mut Builder, name: &str, table: &Table, address: &Expr, style: MemoryStyle) -> Expr {
        self.read_parts(b, name, table, style, ROW_BITS, |_, _| address.clone())
    }

    /// The row two cycles later, so that any logic may follow it. A RAM block spends the second cycle in its output
    /// register. LUTs spend the first in replicas of the address, since every bit of a row is one of its loads.
    pub fn read_pipelined(
        &mut self,
        b: &mut Builder,
        name: &str,
        table: &Table,
        address: &Expr,
        style: MemoryStyle,
    ) -> Expr {
        if style != MemoryStyle::Distributed {
            let row = self.read_in(b, name, table, address, style);
            return b.delay(&format!("{name}_output"), &row, 1, &Expr::flag(true));
        }
        let part_bits = match self.reloadable {
            true => ROW_BITS,
            false if table.depth <= SHARED_ROWS => table.width as usize,
            false if table.depth <= THREE_LEVEL_ROWS => (ADDRESSED_LUTS / lut::rom_column(table.depth)).ceil() as usize,
            false => (ADDRESSED_LUTS / 2.0 / lut::rom_column(table.depth)).ceil() as usize,
        };
        self.read_parts(b, name, table, style, part_bits, |b, name| {
            b.replica(&format!("{name}_address"), Next::to(address))
        })
    }

    /// Reads a memory for every `part_bits` bits of a row, each at the address that is built for it.
    fn read_parts(
        &mut self,
        b: &mut Builder,
        name: &str,
        table: &Table,
        style: MemoryStyle,
        part_bits: usize,
        address_of: impl Fn(&mut Builder, &str) -> Expr,
    ) -> Expr {
        if table.depth == 1 && !self.is_loaded(style) {
            return table.first_row();
        }
        let mut row = Vec::new();
        for (name, part) in named_parts(name, table, part_bits) {
            let memory = part.memory(b, &name, style);
            let address = address_of(b, &name).resize(memory.address_bits(), false);
            row.push(b.reg(&format!("{name}_row"), &memory.read(&address)));
            self.add(&part, memory, style, None);
        }
        Expr::concat(row)
    }

    /// That `row` of each page of block RAM side by side, in a pipelined read. The pages load as the whole table would.
    pub(super) fn read_pages(&mut self, b: &mut Builder, name: &str, table: &Table, row: &Expr) -> Expr {
        let rows = MemoryStyle::Block.page_rows();
        let mut pages = vec![Vec::new(); table.depth.div_ceil(rows)];
        for (name, part) in named_parts(name, table, ROW_BITS) {
            for (number, page) in part.pages(rows).enumerate() {
                let name = format!("{name}_page{number}");
                pages[number].push(self.read_pipelined(b, &name, &page, row, MemoryStyle::Block));
            }
        }
        Expr::concat(pages.concat())
    }

    /// The rows `2 * pair` and `2 * pair + 1` side by side, from both ports of UltraRAM, in a pipelined read.
    pub(super) fn read_pair(&mut self, b: &mut Builder, name: &str, table: &Table, pair: &Expr) -> Expr {
        let mut rows = [Vec::new(), Vec::new()];
        for (name, part) in named_parts(name, table, ROW_BITS) {
            let memory = part.memory(b, &name, MemoryStyle::Ultra);
            let [even, odd] = [false, true]
                .map(|is_odd| Expr::concat([Expr::flag(is_odd), pair.clone()]).resize(memory.address_bits(), false));
            let address = b.forward(&format!("{name}_even_address"), memory.address_bits());
            let writes = b.forward(&format!("{name}_writes"), 1);
            // A port of UltraRAM keeps its row while it writes. So does the other here, which then never meets a write.
            for ((row, port), address) in rows.iter_mut().zip(["even", "odd"]).zip([&address, &odd]) {
                row.push(b.register(&format!("{name}_{port}_row"), Next::to(&memory.read(address)).when(&!&writes)));
            }
            self.add(&part, memory, MemoryStyle::Ultra, Some(SharedPort { read_address: even, address, writes }));
        }
        b.reg(&format!("{name}_output"), &Expr::concat(rows.concat()))
    }

    fn is_loaded(&self, style: MemoryStyle) -> bool {
        self.reloadable || style == MemoryStyle::Ultra
    }

    /// Makes a memory the next in a load, if a load writes it.
    fn add(&mut self, contents: &Table, memory: Memory, style: MemoryStyle, shared_port: Option<SharedPort>) {
        if self.is_loaded(style) {
            self.portions.push(Portion { rows: contents.depth, row_words: contents.row_words() });
            self.targets.push(Target::Memory { memory, width: contents.width, shared_port });
            self.load.words.extend(&contents.words);
            self.load.starts_empty |= style == MemoryStyle::Ultra;
        }
    }

    /// Makes the tables of an instance the next in a load. `inner` is what its own [`finish`](Self::finish) gave.
    ///
    /// Returns the inputs that the instance needs for that: none, if it has nothing to reload.
    pub fn include(&mut self, b: &mut Builder, name: &str, inner: &TableWords) -> Vec<(String, Expr)> {
        if inner.words.is_empty() {
            return Vec::new();
        }
        let bus = LoadBus::forward(b, name);
        let connections = bus.connections();
        self.portions.push(Portion { rows: inner.words.len(), row_words: 1 });
        self.targets.push(Target::Instance(bus));
        self.load.words.extend(&inner.words);
        self.load.latency = self.load.latency.max(inner.latency);
        self.load.starts_empty |= inner.starts_empty;
        connections
    }

    /// Gives the module the ports `load_word`, `load_valid` and `load_restart`, if it has anything to reload.
    pub fn finish(self, b: &mut Builder) -> Result<TableWords> {
        if self.portions.is_empty() {
            return Ok(TableWords::default());
        }
        let bus = LoadBus::input(b);
        self.connect(b, &bus)
    }

    /// [`finish`](Self::finish), where that completes the module.
    pub fn close(self, mut b: Builder) -> Result<WithTables> {
        let tables = self.finish(&mut b)?;
        Ok(WithTables { circuit: b.finish()?, tables })
    }

    /// What brings a load to a module's tables of these `shapes`, without the tables themselves.
    pub fn writer_resources(shapes: &[MemoryShape]) -> Resources {
        let parts = |&MemoryShape { width, depth, .. }: &MemoryShape| {
            let part = move |start: usize| Portion {
                rows: depth,
                row_words: ROW_BITS.min(width - start).div_ceil(WORD_BITS as usize),
            };
            (0..width).step_by(ROW_BITS).map(part)
        };
        writer::resources(&shapes.iter().flat_map(parts).collect::<Vec<_>>())
    }

    /// What tables of these `widths` take, each with `depth` rows, if they are all that one module [reads](Self::read).
    pub fn resources(widths: &[usize], depth: usize, reloadable: bool) -> Resources {
        if depth == 1 && !reloadable {
            return Resources::default();
        }
        let shapes: Vec<MemoryShape> =
            widths.iter().map(|&width| MemoryShape { width, depth, written: reloadable }).collect();
        let of_shape =
            |&shape: &MemoryShape| Self::memory_resources(shape, MemoryShape::rom(shape.width, depth).style());
        let memories: Resources = shapes.iter().map(of_shape).sum();
        if reloadable { memories + Self::writer_resources(&shapes) } else { memories }
    }

    /// The memories that a table of this shape is cut into.
    pub(super) fn parts(shape: MemoryShape) -> usize {
        shape.width.div_ceil(ROW_BITS)
    }

    /// What those take in `style`.
    pub(super) fn memory_resources(shape: MemoryShape, style: MemoryStyle) -> Resources {
        let of_part = |width| MemoryShape { width, ..shape }.resources_in(style);
        let whole_parts = Self::parts(shape).saturating_sub(1);
        let last = of_part(shape.width - whole_parts * ROW_BITS);
        if whole_parts == 0 { last } else { of_part(ROW_BITS) * whole_parts + last }
    }

    /// Writes the tables from `bus`.
    pub(super) fn connect(self, b: &mut Builder, bus: &LoadBus) -> Result<TableWords> {
        ensure!(!self.portions.is_empty(), "reloadable: this design has no weights, so leave that key out");
        b.heading("A load's way into the tables.");
        let writer = b.instance("table_writer", &writer::circuit(&self.portions)?, bus.connections());
        // With more LUTs, each memory is written a cycle later, at replicas of its address and its enable.
        let is_late = self.written_luts() > WRITTEN_LUTS;
        let gathered = writer.get("gathered");
        for (index, (portion, target)) in self.portions.iter().zip(&self.targets).enumerate() {
            let row_bits = portion.row_words as u32 * WORD_BITS;
            let row = gathered.slice(gathered.width() - row_bits, row_bits);
            let write = writer.get("write").bit(index as u32);
            match target {
                Target::Memory { memory, width, .. } if is_late && memory.style() == MemoryStyle::Distributed => {
                    let address = writer.get("row").slice(0, memory.address_bits());
                    let address = b.replica(&format!("table_{index}_written_row"), Next::to(&address));
                    let write = b.replica(&format!("table_{index}_write"), Next::to(&write));
                    let data = b.reg(&format!("table_{index}_written"), &row.slice(0, *width));
                    b.write(memory, &address, 0, &data, &write);
                }
                Target::Memory { memory, width, shared_port } => {
                    let mut address = writer.get("row").slice(0, memory.address_bits());
                    if let Some(port) = shared_port {
                        b.drive(&port.address, &write.mux(&address, &port.read_address));
                        b.drive(&port.writes, &write);
                        address = port.address.clone();
                    }
                    b.write(memory, &address, 0, &row.slice(0, *width), &write);
                }
                Target::Instance(inner) => {
                    b.drive(&inner.word, &row);
                    b.drive(&inner.valid, &write);
                    b.drive(&inner.restart, &writer.get("restart"));
                }
            }
        }
        let latency = self.load.latency.max(is_late.into()) + writer::latency(&self.portions);
        Ok(TableWords { latency, ..self.load })
    }

    /// The LUTs of the module's own memories that a load writes.
    fn written_luts(&self) -> f64 {
        let of_target = |(portion, target): (&Portion, &Target)| match target {
            Target::Memory { memory, width, .. } if memory.style() == MemoryStyle::Distributed => {
                MemoryShape::ram(*width as usize, portion.rows).resources_in(MemoryStyle::Distributed).luts
            }
            _ => 0.0,
        };
        self.portions.iter().zip(&self.targets).map(of_target).sum()
    }
}

/// A table cut into those that are one memory each, with their names.
fn named_parts(name: &str, table: &Table, part_bits: usize) -> Vec<(String, Table)> {
    let parts = table.split(part_bits as u32);
    let has_several = parts.len() > 1;
    let named = |(index, part)| (if has_several { format!("{name}_{index}") } else { name.into() }, part);
    parts.into_iter().enumerate().map(named).collect()
}
