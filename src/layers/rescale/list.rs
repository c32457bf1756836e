//! A list of constants that is either fixed, or replaced by a load.

use super::rom::{Rom, RomSize, Storage};
use crate::hdl::{Builder, Expr, MemoryStyle, Num};
use crate::model::Range;
use crate::stream::{Table, Tables};
use crate::target::{MemoryShape, Resources};

/// The most rows that a loaded list has in LUTs.
const MAX_LUT_ROWS: usize = 256;
/// What each further list adds to the writer of a module's tables.
const WRITER_SHARE: Resources = Resources { dsps: 0, luts: 2.0, ffs: 1.0, brams: 0.0, urams: 0.0 };

/// The constants `entry(row)`. A fixed list is a [`Rom`]. A loaded one is a RAM, whose size ignores the constants.
pub(crate) struct List<F> {
    pub rows: usize,
    pub entry: F,
    /// The range of any constant that a load may bring, if a load replaces them.
    pub loaded: Option<Range>,
    pub storage: Storage,
}

impl<F: Fn(usize) -> i64> List<F> {
    /// The constants as they are now.
    pub fn rom(&self) -> Rom {
        Rom::new((0..self.rows).map(&self.entry))
    }

    pub fn resources(&self) -> Resources {
        match self.loaded {
            Some(range) => self.rough_resources(range.bits()),
            None => self.rom().resources(self.storage),
        }
    }

    /// The same without a look at the constants. Fixed ones are taken to have `bits` unrelated bits.
    pub fn rough_resources(&self, bits: u32) -> Resources {
        match self.loaded {
            Some(range) => self.ram(range).resources_in(self.ram_style(range)) + WRITER_SHARE,
            None => RomSize::unknown(self.rows, bits).resources(self.storage),
        }
    }

    /// Whether it lies in block RAM, if its constants are taken in that way.
    pub fn may_be_in_block_ram(&self, bits: u32) -> bool {
        let style = match self.loaded {
            Some(range) => self.ram_style(range),
            None => RomSize::unknown(self.rows, bits).style(self.storage),
        };
        style == MemoryStyle::Block
    }

    /// The constant at `address`, one cycle later, for arithmetic. Block RAM is [retimed](Builder::upcoming) for that.
    pub fn read(&self, b: &mut Builder, tables: &mut Tables, name: &str, address: &Expr) -> Num {
        let Some(range) = self.loaded else { return self.rom().read(b, name, address, self.storage) };
        match b.upcoming(address).filter(|_| self.ram_style(range) == MemoryStyle::Block) {
            Some(early) => self.look_up(b, tables, name, &early).map(|row| b.reg(&format!("{name}_output"), row)),
            None => self.look_up(b, tables, name, address),
        }
    }

    /// The same where no logic follows it.
    pub fn look_up(&self, b: &mut Builder, tables: &mut Tables, name: &str, address: &Expr) -> Num {
        let Some(range) = self.loaded else { return self.rom().look_up(b, name, address, self.storage) };
        let table = Table::new(&[range.bits()], self.rows, |row, _| (self.entry)(row));
        Num::new(&tables.read_in(b, name, &table, address, self.ram_style(range)), range)
    }

    fn ram(&self, range: Range) -> MemoryShape {
        MemoryShape::ram(range.bits() as usize, self.rows)
    }

    fn ram_style(&self, range: Range) -> MemoryStyle {
        self.storage.style(self.ram(range), self.rows <= MAX_LUT_ROWS, |style| self.ram(range).resources_in(style))
    }
}

/// What writes a module's loaded lists, if the largest has `rows` rows of `bits` bits. Each list counts its own share.
pub(crate) fn writer_resources(rows: usize, bits: u32) -> Resources {
    Tables::writer_resources(&[MemoryShape::ram(bits as usize, rows)])
}
