//! A list of constants, of which a pipeline reads one in each cycle.

use super::pipeline::register;
use crate::hdl::{Builder, Expr, MemoryStyle, Num};
use crate::model::Range;
use crate::stream::{Table, Tables};
use crate::target::{MemoryShape, Resources, lut};
use serde::{Deserialize, Serialize};

/// The most rows that LUTs hold. yosys makes four levels of LUTs of them.
const MAX_LUT_ROWS: usize = 512;
/// A deep list in more LUTs is read at replicas of the address, since each LUT of a stage's lists is one of its loads.
const FEW_LUTS: f64 = 32.0;

/// Where a stage keeps its constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Storage {
    /// In LUTs, unless they are too many for that.
    Luts,
    /// In block RAM, where that costs less than the LUTs.
    BlockRam,
    /// In block RAM from a few kbit on, for a stage that has block RAM to spare.
    SpareBlockRam,
}

impl Storage {
    /// The style of a memory of this shape, which takes `resources` in each.
    pub fn style(
        self,
        shape: MemoryShape,
        fits_luts: bool,
        resources: impl Fn(MemoryStyle) -> Resources,
    ) -> MemoryStyle {
        let cost = |style| resources(style).cost();
        let prefers_block = match self {
            Self::Luts => false,
            Self::BlockRam => cost(MemoryStyle::Block) < cost(MemoryStyle::Distributed),
            Self::SpareBlockRam => shape.style() == MemoryStyle::Block,
        };
        if fits_luts && !prefers_block { MemoryStyle::Distributed } else { MemoryStyle::Block }
    }
}

/// What decides the cost of a list of constants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RomSize {
    rows: usize,
    /// The bits that vary.
    bits: u32,
    /// The bits that need logic of their own: they vary, and differ from each other.
    columns: u32,
    /// What those take in LUTs.
    luts: f64,
}

impl RomSize {
    /// A list whose values are not at hand, and are taken to be unrelated.
    pub fn unknown(rows: usize, bits: u32) -> Self {
        let possible = if rows < u32::BITS as usize { (1 << rows) - 2 } else { bits };
        Self::of_columns(rows, bits, bits.min(possible))
    }

    fn of_columns(rows: usize, bits: u32, columns: u32) -> Self {
        // Of two rows, a column is the address itself.
        let column_luts = if rows <= 2 { 0.0 } else { lut::rom_column(rows) };
        Self { rows, bits, columns, luts: f64::from(columns) * column_luts }
    }

    /// The most that any number of lists of `rows` rows take at one address, since they share their columns.
    pub fn most_resources(rows: usize) -> Resources {
        Self::unknown(rows, u32::MAX).resources_in(MemoryStyle::Distributed)
    }

    pub fn resources(self, storage: Storage) -> Resources {
        self.resources_in(self.style(storage))
    }

    pub fn style(self, storage: Storage) -> MemoryStyle {
        let shape = MemoryShape::rom(self.bits as usize, self.rows);
        storage.style(shape, self.rows <= MAX_LUT_ROWS, |style| self.resources_in(style))
    }

    fn resources_in(self, style: MemoryStyle) -> Resources {
        if self.columns == 0 {
            return Resources::default();
        }
        if style != MemoryStyle::Distributed {
            return MemoryShape::rom(self.bits as usize, self.rows).resources_in(style)
                + Resources::ffs(self.bits.into());
        }
        Resources::luts(self.luts) + Resources::ffs(self.columns.into())
    }
}

/// A list of constants, as narrow as its values allow.
#[derive(Clone, Debug)]
pub(crate) struct Rom {
    values: Vec<i64>,
    range: Range,
}

impl Rom {
    pub fn new(values: impl IntoIterator<Item = i64>) -> Self {
        let values: Vec<i64> = values.into_iter().collect();
        Self { range: Range::of(values.iter().copied()).unwrap_or(Range::point(0)), values }
    }

    pub fn values(&self) -> &[i64] {
        &self.values
    }

    pub fn range(&self) -> Range {
        self.range
    }

    pub fn is_constant(&self) -> bool {
        self.range.span() == 0
    }

    pub fn resources(&self, storage: Storage) -> Resources {
        self.size().resources(storage)
    }

    pub fn size(&self) -> RomSize {
        // Each set holds the bits that have agreed in every row so far. Two more bits are always 0 and always 1.
        let bits = self.range.bits();
        let own = (1u128 << bits) - 1;
        let constants = 0b11 << bits;
        let mut agreeing = vec![own | constants];
        // Once every bit is alone in its set, no further row can part any.
        let mut values = self.values.iter();
        while agreeing.len() < bits as usize + 2
            && let Some(&value) = values.next()
        {
            let ones = (value as u128 & own) | 1 << bits;
            for index in 0..agreeing.len() {
                let set = agreeing[index];
                if set & ones != 0 && set & !ones != 0 {
                    agreeing[index] = set & ones;
                    agreeing.push(set & !ones);
                }
            }
        }
        agreeing.retain(|set| set & constants == 0);
        let varying = agreeing.iter().map(|set| set.count_ones()).sum();
        let mut size = RomSize::of_columns(self.values.len(), varying, agreeing.len() as u32);
        if (lut::ROWS + 1..=MAX_LUT_ROWS).contains(&size.rows) {
            let columns: Vec<Vec<u64>> = agreeing.iter().map(|set| self.column(set.trailing_zeros())).collect();
            size.luts = lut::rom(&columns) as f64;
        }
        size
    }

    /// One bit of every value, with a LUT's rows in each number.
    fn column(&self, bit: u32) -> Vec<u64> {
        let of_rows = |rows: &[i64]| rows.iter().rev().fold(0, |bits, &value| bits << 1 | (value >> bit & 1) as u64);
        self.values.chunks(lut::ROWS).map(of_rows).collect()
    }

    /// The value at `address`, one cycle later, for arithmetic. Block RAM is [retimed](Builder::upcoming) for that.
    pub fn read(&self, b: &mut Builder, name: &str, address: &Expr, storage: Storage) -> Num {
        match b.upcoming(address).filter(|_| self.size().style(storage) == MemoryStyle::Block) {
            Some(early) => {
                self.look_up(b, name, &early, storage).map(|row| register(b, &format!("{name}_output"), row))
            }
            None => self.look_up(b, name, address, storage),
        }
    }

    /// The same where no logic follows it.
    pub fn look_up(&self, b: &mut Builder, name: &str, address: &Expr, storage: Storage) -> Num {
        if self.is_constant() {
            return Num::constant(self.range.lo);
        }
        let size = self.size();
        let style = size.style(storage);
        let is_large = style == MemoryStyle::Distributed && size.rows > lut::ROWS && size.luts > FEW_LUTS;
        let table = Table::new(&[self.range.bits()], size.rows, |row, _| self.values[row]);
        let mut fixed = Tables::new(false);
        let row = match b.upcoming(address).filter(|_| is_large) {
            Some(early) => fixed.read_pipelined(b, name, &table, &early, style),
            None => fixed.read_in(b, name, &table, address, style),
        };
        // Synthesis keeps a flip-flop for a bit that is 0 only at power-up, and gives it the loads of all such bits.
        let ones = self.values.iter().fold(-1, |ones, value| ones & value);
        Num::new(&(row | Expr::wrapped(self.range.bits(), ones.into())), self.range)
    }
}
