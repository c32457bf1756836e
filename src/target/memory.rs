//! What a memory is built from, and what it takes. The counts of LUTs are those of yosys 0.23.

use super::Resources;
use super::banks::{Banks, Ram, ULTRA_DEPTH};
use super::lut;
use serde::{Deserialize, Serialize};

/// The bits in a RAMB36.
pub(crate) const BLOCK_RAM_BITS: f64 = 36.0 * 1024.0;
/// The rows of the deepest shape that uses all those bits.
const NINE_BIT_ROWS: usize = 4096;

/// A memory with up to this many rows always lies in LUTs. Such a ROM has so few distinct columns that it is cheap.
const FEW_ROWS: usize = 8;
/// A ROM that is one LUT deep goes into block RAM from this width on.
const WIDE_ROM_BITS: usize = 64;
/// A memory deeper than one LUT goes into block RAM past this many bits.
const LARGE_BITS: usize = 2048;
/// A written memory goes into block RAM past this many rows. yosys 0.23 fails on a deeper one in LUTs, if it is
/// read and written at one address.
const DEEP_RAM_ROWS: usize = 256;

/// Distributed RAM comes in cells of this many LUTs.
const RAM_CELL_LUTS: usize = 8;
/// The shapes of a cell that is read at one address and written at another.
const RAM_CELLS: [Cell; 2] = [Cell { columns: 14, rows: 32 }, Cell { columns: 7, rows: 64 }];
/// The shallow shape of a cell that is read and written at one address.
const ONE_ADDRESS_CELL: Cell = Cell { columns: 16, rows: 32 };

#[derive(Clone, Copy)]
struct Cell {
    columns: usize,
    rows: usize,
}

/// What a memory is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MemoryStyle {
    /// Block RAM. Every read must go straight into a register.
    Block,
    /// LUTs.
    Distributed,
    /// UltraRAM. Every read must go straight into a register, and there are no initial contents.
    Ultra,
}

impl MemoryStyle {
    /// The most rows that a fast clock reads as one memory. Block RAM has time for a LUT that chooses among four blocks.
    pub(crate) fn page_rows(self) -> usize {
        match self {
            Self::Block => lut::OPTIONS * NINE_BIT_ROWS,
            Self::Distributed => usize::MAX,
            Self::Ultra => ULTRA_DEPTH,
        }
    }
}

/// The size of a memory with one read port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MemoryShape {
    /// The bits in a row.
    pub width: usize,
    /// The rows.
    pub depth: usize,
    /// Whether it has a write port too.
    pub written: bool,
}

impl MemoryShape {
    pub fn rom(width: usize, depth: usize) -> Self {
        Self { width, depth, written: false }
    }

    pub fn ram(width: usize, depth: usize) -> Self {
        Self { width, depth, written: true }
    }

    /// Block RAM where LUTs would cost more.
    pub fn style(self) -> MemoryStyle {
        let in_block_ram = if self.depth <= FEW_ROWS {
            false
        } else if self.depth <= lut::ROWS {
            !self.written && self.width >= WIDE_ROM_BITS
        } else {
            self.width.saturating_mul(self.depth) > LARGE_BITS || (self.written && self.depth > DEEP_RAM_ROWS)
        };
        if in_block_ram { MemoryStyle::Block } else { MemoryStyle::Distributed }
    }

    /// What it takes in its own [`style`](Self::style), with the register that a read goes into.
    pub fn resources(self) -> Resources {
        self.resources_in(self.style())
    }

    /// What it takes in `style`, with the register that a read goes into.
    pub fn resources_in(self, style: MemoryStyle) -> Resources {
        match style {
            MemoryStyle::Block | MemoryStyle::Ultra => self.banks(style).resources(),
            MemoryStyle::Distributed if self.written => {
                let luts = RAM_CELLS.map(|cell| self.ram_luts(cell)).into_iter().fold(f64::MAX, f64::min);
                Resources::luts(luts) + Resources::ffs(self.width as f64)
            }
            MemoryStyle::Distributed => {
                let columns = self.distinct_columns();
                Resources::luts(columns * lut::rom_column(self.depth)) + Resources::ffs(columns)
            }
        }
    }

    /// As [`resources`](Self::resources), for a RAM that is read where it is written. In LUTs that takes fewer.
    pub fn resources_at_one_address(self) -> Resources {
        let luts = match self.style() {
            MemoryStyle::Distributed if self.depth <= ONE_ADDRESS_CELL.rows => self.ram_luts(ONE_ADDRESS_CELL),
            MemoryStyle::Distributed => (self.width * self.depth.div_ceil(lut::ROWS).next_power_of_two()) as f64,
            MemoryStyle::Block | MemoryStyle::Ultra => return self.resources(),
        };
        Resources::luts(luts) + Resources::ffs(self.width as f64)
    }

    /// The width of a RAM of `depth` rows whose whole cells take about so many LUTs.
    pub fn width_in_luts(luts: usize, depth: usize) -> usize {
        let Cell { columns, rows } = RAM_CELLS[0];
        (luts / RAM_CELL_LUTS).div_ceil(depth.div_ceil(rows)) * columns
    }

    /// Whether it has several [pages](MemoryStyle::page_rows) in `style`.
    pub fn is_paged(self, style: MemoryStyle) -> bool {
        self.depth > style.page_rows()
    }

    /// Its rows cut into [pages](MemoryStyle::page_rows).
    pub fn pages(self, style: MemoryStyle) -> impl Iterator<Item = Self> {
        let rows = style.page_rows();
        (0..self.depth).step_by(rows).map(move |first| Self { depth: rows.min(self.depth - first), ..self })
    }

    /// The arrays that it is declared as in `style`.
    pub fn banks(self, style: MemoryStyle) -> Banks {
        match style {
            MemoryStyle::Block => Banks::cheapest(Ram::Block, self.width, self.depth),
            MemoryStyle::Ultra => Banks::cheapest(Ram::Ultra, self.width, self.depth),
            MemoryStyle::Distributed => Banks::single(self.width, self.depth),
        }
    }

    /// The LUTs of a RAM made of `cell`. Where cells are stacked, LUTs choose among them and enable their writes.
    fn ram_luts(self, cell: Cell) -> f64 {
        let stacked = self.depth.div_ceil(cell.rows);
        let cells = self.width.div_ceil(cell.columns) as f64 * stacked as f64;
        let choosing = self.width as f64 * lut::choosing(stacked) as f64;
        let enabling = if stacked > 1 { stacked } else { 0 };
        cells * RAM_CELL_LUTS as f64 + choosing + enabling as f64
    }

    /// The columns of a ROM with random contents that differ from each other. Equal ones share their logic.
    fn distinct_columns(self) -> f64 {
        let width = self.width as f64;
        if self.depth > 2 * FEW_ROWS {
            return width;
        }
        let possible = f64::from(1 << self.depth);
        possible * (1.0 - (1.0 - 1.0 / possible).powf(width))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures are yosys's, for each memory alone behind a register, and for ROMs with random contents.
    #[test]
    fn estimates_are_near_what_yosys_counts() {
        let ram = |width, depth| MemoryShape::ram(width, depth).resources_in(MemoryStyle::Distributed).luts;
        let shared = |width, depth| MemoryShape::ram(width, depth).resources_at_one_address().luts;
        let rom = |width, depth| MemoryShape::rom(width, depth).resources_in(MemoryStyle::Distributed).luts;
        let block = |width, depth| MemoryShape::ram(width, depth).resources_in(MemoryStyle::Block).brams;
        let in_luts = [
            (ram(3, 16), 8.0),
            (ram(9, 40), 16.0),
            (ram(14, 96), 41.0),
            (ram(16, 100), 66.0),
            (ram(8, 256), 76.0),
            (ram(2, 1000), 154.0),
            (shared(16, 8), 8.0),
            (shared(13, 63), 13.0),
            (shared(3, 200), 12.0),
            (rom(100, 8), 81.0),
            (rom(32, 40), 32.0),
            (rom(16, 100), 51.0),
            (rom(4, 500), 63.0),
            (rom(2, 1000), 57.0),
        ];
        for (estimated, counted) in in_luts {
            assert!((estimated - counted).abs() <= 0.1 * counted, "{estimated} LUTs for {counted}");
        }
        let block_rams = [block(37, 300), block(5, 3000), block(19, 1025), block(100, 600), block(3, 9000)];
        assert_eq!(block_rams, [1.0, 1.0, 1.5, 3.0, 1.5]);
    }

    #[test]
    fn a_narrow_ram_that_yosys_cannot_put_into_luts_lies_in_block_ram() {
        assert_eq!(MemoryShape::ram(4, 256).style(), MemoryStyle::Distributed);
        assert_eq!(MemoryShape::ram(4, 257).style(), MemoryStyle::Block);
    }
}
