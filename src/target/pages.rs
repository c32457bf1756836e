//! How a table of any shape fills UltraRAM, which has one shape only: 4,096 rows of 72 bits.
//!
//! The rows are cut into pages, which lie side by side and are read together. A multiplexer then chooses the page. The
//! first columns lie in UltraRAM, and what would leave one more half empty lies in block RAM. This is a table of 9,000
//! rows of 40 bits, in one UltraRAM:
//!
//! ```text
//! columns          0 to 39   40 to 71   72 to 79   80 to 119
//!                  page 0  |       page 1        |  page 2
//! rows 0 to 807    UltraRAM   UltraRAM   block RAM  block RAM
//! rows to 4,095    UltraRAM   UltraRAM   block RAM
//! ```
//!
//! Read at both its ports, an UltraRAM has 2,048 rows of 144 bits. That suits a wide table of few rows.

use super::banks::{ULTRA_DEPTH, ULTRA_WIDTH};
use super::{MemoryShape, MemoryStyle, lut};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A deeper table has deeper pages, so that two cycles are enough to choose one.
const MAX_PAGES: usize = 256;

/// How much of a table lies in UltraRAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Paging {
    /// Whether the UltraRAMs are read at both ports.
    pub both_ports: bool,
    /// Whether a last page that is not full lies in block RAM, unless it is the only one.
    pub spills_page: bool,
    /// Whether the columns that do not fill an UltraRAM lie in block RAM, unless they are the only ones.
    pub spills_columns: bool,
}

impl Paging {
    /// The simplest first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|bits| Self { spills_columns: bits & 1 != 0, spills_page: bits & 2 != 0, both_ports: bits & 4 != 0 })
    }

    /// Whether a table of this depth has a last page to spill, if it is to spill one.
    pub fn suits(self, depth: usize) -> bool {
        let rows = ULTRA_DEPTH / self.ports();
        !self.spills_page || (depth > rows && !depth.is_multiple_of(rows))
    }

    pub fn ports(self) -> usize {
        1 + usize::from(self.both_ports)
    }
}

/// The pages of one table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pages {
    pub table: MemoryShape,
    pub paging: Paging,
}

/// Neighbouring columns of the pages, which one memory holds.
pub(crate) struct Piece {
    pub columns: Range<usize>,
    pub rows: usize,
    pub style: MemoryStyle,
    /// The ports that it is read at. Each gives an equal share of the columns.
    pub ports: usize,
}

impl Pages {
    /// The rows of a page: a power of two.
    pub fn rows(self) -> usize {
        (ULTRA_DEPTH / self.paging.ports()).max(self.table.depth.div_ceil(MAX_PAGES).next_power_of_two())
    }

    pub fn count(self) -> usize {
        self.table.depth.div_ceil(self.rows())
    }

    /// From the lowest column up. The first lies in UltraRAM.
    pub fn pieces(self) -> impl Iterator<Item = Piece> {
        let MemoryShape { width, depth, .. } = self.table;
        let Paging { spills_page, spills_columns, .. } = self.paging;
        let all = self.count() * width;
        let of_full_pages = depth / self.rows() * width;
        let wanted = if spills_page && of_full_pages > 0 { of_full_pages } else { all };
        let unit = ULTRA_WIDTH * self.paging.ports();
        let units = if spills_columns { (wanted / unit).max(1) } else { wanted.div_ceil(unit) };
        let in_ultra = all.min(units * unit);
        let last_page = in_ultra.max(of_full_pages);
        let spilled = |columns: Range<usize>, rows| {
            let style = if rows <= lut::ROWS {
                MemoryStyle::Distributed
            } else {
                MemoryShape::rom(columns.len(), rows).style()
            };
            Piece { columns, rows, style, ports: 1 }
        };
        let rows = depth.min(self.rows());
        let pieces = [
            Piece { columns: 0..in_ultra, rows, style: MemoryStyle::Ultra, ports: self.paging.ports() },
            spilled(in_ultra..last_page, rows),
            spilled(last_page..all, depth % self.rows()),
        ];
        pieces.into_iter().filter(|piece| !piece.columns.is_empty())
    }
}

impl Piece {
    /// The columns that each port gives. Neighbouring rows of the memory go to different ports.
    pub fn port_bits(&self) -> usize {
        self.columns.len().div_ceil(self.ports)
    }
}
