//! A large table in the kind of memory that a plan has chosen for it, read through that memory's output registers.
//!
//! ```text
//! cycle       0          1          2                 3 or 4
//! LUTs        address    is copied  row
//! RAM blocks  address    is read    all its pages     row, if there are several pages
//! ```
//!
//! Pages of block RAM are a memory each. Those of UltraRAM lie [side by side](Pages) in shared memories.

use super::table::{Table, WORD_BITS};
use super::tables::Tables;
use crate::hdl::{Builder, Choice, Expr, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Pages, Paging, Piece, Resources};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StoredTable {
    /// It is written if the design is reloadable. UltraRAM is written in any case.
    pub shape: MemoryShape,
    pub style: MemoryStyle,
    /// Only for UltraRAM.
    pub paging: Paging,
}

impl StoredTable {
    fn ultra_pages(self) -> Pages {
        Pages { table: self.shape, paging: self.paging }
    }

    /// The most rows in a page.
    fn page_rows(self) -> usize {
        match self.style {
            MemoryStyle::Distributed | MemoryStyle::Block => self.style.page_rows().min(self.shape.depth),
            MemoryStyle::Ultra => self.ultra_pages().rows(),
        }
    }

    /// The choice among several pages.
    fn choice(self) -> Option<Choice> {
        Choice::behind_memory(self.shape.depth.div_ceil(self.page_rows()))
    }

    /// The cycles from an address to its row.
    pub fn latency(self) -> u32 {
        Tables::PIPELINED_CYCLES + self.choice().map_or(0, Choice::latency)
    }

    fn memory_of(self, piece: &Piece) -> MemoryShape {
        let written = self.shape.written || piece.style == MemoryStyle::Ultra;
        MemoryShape { width: piece.port_bits(), depth: piece.rows * piece.ports, written }
    }

    /// The memories that a load writes.
    pub fn loaded_memories(self) -> Vec<MemoryShape> {
        let mut memories: Vec<MemoryShape> = match self.style {
            MemoryStyle::Ultra => self.ultra_pages().pieces().map(|piece| self.memory_of(&piece)).collect(),
            MemoryStyle::Distributed | MemoryStyle::Block => self.shape.pages(self.style).collect(),
        };
        memories.retain(|memory| memory.written);
        memories
    }

    /// All but the way of a load.
    pub fn resources(self) -> Resources {
        let of_page = |page: MemoryShape| {
            let output_bits = if self.style == MemoryStyle::Distributed { 0 } else { page.width };
            let is_constant = page.depth == 1 && !page.written;
            // Synthesis stacks the blocks of a full page, and chooses among them.
            let stacking_luts = if self.shape.is_paged(self.style) { page.width } else { 0 };
            let memory = Tables::memory_resources(page, self.style)
                + Resources::ffs(output_bits as f64)
                + Resources::luts(stacking_luts as f64);
            if is_constant { Resources::default() } else { memory }
        };
        let of_piece = |piece: Piece| {
            let memory = self.memory_of(&piece);
            let shared_address =
                if piece.ports > 1 { Tables::parts(memory) * index_bits(memory.depth) as usize } else { 0 };
            Tables::memory_resources(memory, piece.style)
                + Resources::ffs(piece.columns.len() as f64)
                + Resources::luts(shared_address as f64)
        };
        let choice = self.choice().map(|choice| choice.resources(self.shape.width as u32));
        match self.style {
            MemoryStyle::Ultra => self.ultra_pages().pieces().map(of_piece).chain(choice).sum(),
            MemoryStyle::Distributed | MemoryStyle::Block => {
                self.shape.pages(self.style).map(of_page).chain(choice).sum()
            }
        }
    }

    /// The row of `table` at `address`, [`latency`](Self::latency) cycles later.
    pub fn read(self, b: &mut Builder, tables: &mut Tables, name: &str, table: &Table, address: &Expr) -> Expr {
        let row_bits = index_bits(self.page_rows()).min(address.width());
        let row = address.slice(0, row_bits);
        let pages = match (self.style, self.choice()) {
            (MemoryStyle::Ultra, _) => self.read_ultra_pages(b, tables, name, table, &row),
            (_, Some(_)) => tables.read_pages(b, name, table, &row),
            (_, None) => tables.read_pipelined(b, name, table, address, self.style),
        };
        let Some(choice) = self.choice() else { return pages };
        let page = address.slice(row_bits, address.width() - row_bits);
        choice.build_after(b, &format!("{name}_page"), &page, Tables::PIPELINED_CYCLES, &pages.fields(table.width))
    }

    /// That `row` of each page, side by side.
    fn read_ultra_pages(self, b: &mut Builder, tables: &mut Tables, name: &str, table: &Table, row: &Expr) -> Expr {
        let read = |(number, piece): (usize, Piece)| {
            let name = if number == 0 { name.into() } else { format!("{name}_spill_{number}") };
            let contents = contents(table, self.ultra_pages(), &piece);
            match piece.ports {
                1 => tables.read_pipelined(b, &name, &contents, row, piece.style),
                _ => tables.read_pair(b, &name, &contents, row).slice(0, piece.columns.len() as u32),
            }
        };
        Expr::concat(self.ultra_pages().pieces().enumerate().map(read))
    }
}

/// What the memory of one piece holds.
fn contents(table: &Table, pages: Pages, piece: &Piece) -> Table {
    let widths = Table::word_widths(piece.port_bits() as u32);
    Table::new(&widths, piece.rows * piece.ports, |row, word| {
        let first = piece.columns.start + row % piece.ports * piece.port_bits() + word * WORD_BITS as usize;
        let mut bits = 0;
        let mut taken = 0;
        while taken < widths[word] {
            let column = first + taken as usize;
            let in_page = (column % table.width as usize) as u32;
            let count = (widths[word] - taken).min(table.width - in_page);
            let table_row = column / table.width as usize * pages.rows() + row / piece.ports;
            if table_row < table.depth {
                bits |= table.bits(table_row, in_page, count) << taken;
            }
            taken += count;
        }
        bits
    })
}
