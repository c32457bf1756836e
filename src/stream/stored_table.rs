//! A large table in the kind of memory that a plan has chosen for it, read through that memory's output registers.
//!
//! ```text
//! cycle       0          1          2                 3 or 4
//! LUTs        address    is copied  row
//! block RAM   address    is read    row
//! UltraRAM    address    is read    all its pages     row, if there are several pages
//! ```

use super::table::{Table, WORD_BITS};
use super::tables::Tables;
use crate::hdl::{Builder, Choice, Expr, Next, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Pages, Paging, Piece, Resources};

/// The most cycles in which a page is chosen.
const CHOICE_CYCLES: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StoredTable {
    /// It is written if the design is reloadable. UltraRAM is written in any case.
    pub shape: MemoryShape,
    pub style: MemoryStyle,
    /// Only for UltraRAM.
    pub paging: Paging,
}

impl StoredTable {
    fn pages(self) -> Option<Pages> {
        (self.style == MemoryStyle::Ultra).then_some(Pages { table: self.shape, paging: self.paging })
    }

    /// The choice among several pages.
    fn choice(self) -> Option<Choice> {
        self.pages().map(Pages::count).filter(|&count| count > 1).map(|count| Choice::within(count, CHOICE_CYCLES))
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
        let mut memories = match self.pages() {
            Some(pages) => pages.pieces().map(|piece| self.memory_of(&piece)).collect(),
            None => vec![self.shape],
        };
        memories.retain(|memory| memory.written);
        memories
    }

    /// All but the way of a load.
    pub fn resources(self) -> Resources {
        let Some(pages) = self.pages() else {
            let output_bits = if self.style == MemoryStyle::Distributed { 0 } else { self.shape.width };
            let is_constant = self.shape.depth == 1 && !self.shape.written;
            let memory = Tables::memory_resources(self.shape, self.style) + Resources::ffs(output_bits as f64);
            return if is_constant { Resources::default() } else { memory };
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
        pages.pieces().map(of_piece).chain(choice).sum()
    }

    /// The row of `table` at `address`, [`latency`](Self::latency) cycles later.
    pub fn read(self, b: &mut Builder, tables: &mut Tables, name: &str, table: &Table, address: &Expr) -> Expr {
        let Some(pages) = self.pages() else { return tables.read_pipelined(b, name, table, address, self.style) };
        let row_bits = index_bits(pages.rows()).min(address.width());
        let row = address.slice(0, row_bits);
        let mut columns = Vec::new();
        for (number, piece) in pages.pieces().enumerate() {
            let name = if number == 0 { name.into() } else { format!("{name}_spill_{number}") };
            let contents = contents(table, pages, &piece);
            columns.push(match piece.ports {
                1 => tables.read_pipelined(b, &name, &contents, &row, piece.style),
                _ => tables.read_pair(b, &name, &contents, &row).slice(0, piece.columns.len() as u32),
            });
        }
        let columns = Expr::concat(columns);
        let Some(choice) = self.choice() else { return columns };
        let page = address.slice(row_bits, address.width() - row_bits);
        let page = b.delay(&format!("{name}_page"), &page, Tables::PIPELINED_CYCLES - 1, &Expr::flag(true));
        choice.build_wide(b, &format!("{name}_page"), Next::to(&page).replicated(), &columns.fields(table.width))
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
