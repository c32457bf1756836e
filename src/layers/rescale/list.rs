//! A list of constants that a load replaces. Unlike a [`Rom`](super::rom::Rom), its hardware ignores their values.

use crate::hdl::{Builder, Expr, Num};
use crate::model::Range;
use crate::stream::{Table, Tables};
use crate::target::MemoryShape;

/// The memory of a list of `rows` values in `range`.
pub(crate) fn shape(rows: usize, range: Range) -> MemoryShape {
    MemoryShape::ram(range.bits() as usize, rows)
}

/// Constants with the range that any loaded ones lie in.
pub(crate) struct LoadedList {
    pub values: Vec<i64>,
    pub range: Range,
}

impl LoadedList {
    /// The value at `address`, one cycle later.
    pub fn read(&self, b: &mut Builder, tables: &mut Tables, name: &str, address: &Expr) -> Num {
        let table = Table::new(&[self.range.bits()], self.values.len(), |row, _| self.values[row]);
        let style = shape(self.values.len(), self.range).style();
        Num::new(&tables.read_in(b, name, &table, address, style), self.range)
    }
}
