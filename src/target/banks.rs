//! How a large memory is cut into arrays that Vivado takes as they are.
//!
//! Vivado may charge an array for its depth rounded up to a power of two, and may refuse a variable of over a
//! million bits. So the rows are cut into banks, whose depths are powers of two, and a bank into columns.
//! 4,608 rows of 288 bits become three arrays, and a multiplexer between the two banks:
//!
//! ```text
//!                      bits 0 to 215   bits 216 to 287
//! rows    0 to 4095  |     array     |      array      |
//! rows 4096 to 4607  |              array              |
//! ```

use super::{Resources, lut};

/// Vivado's limit for one variable.
const MAX_ARRAY_BITS: usize = 1_000_000;
/// The width and the depth of each shape that a RAMB18 can take.
const RAMB18_SHAPES: [(usize, usize); 6] = [(36, 512), (18, 1024), (9, 2048), (4, 4096), (2, 8192), (1, 16384)];
/// The depth of the narrowest of those.
const ONE_BIT_ROWS: usize = RAMB18_SHAPES[5].1;
/// The one shape of an UltraRAM.
pub(super) const ULTRA_WIDTH: usize = 72;
pub(crate) const ULTRA_DEPTH: usize = 4096;
/// A column is a multiple of the first of these widths that fits, so that it fills its RAMs.
const COLUMN_UNITS: [usize; 6] = [72, 36, 18, 9, 4, 1];

/// A kind of dedicated RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ram {
    Block,
    Ultra,
}

impl Ram {
    /// A bank of fewer rows takes no less.
    fn shallowest_bank(self) -> usize {
        match self {
            Self::Block => RAMB18_SHAPES[0].1,
            Self::Ultra => ULTRA_DEPTH,
        }
    }

    /// The address bits of the deepest bank whose narrowest useful column is within [`MAX_ARRAY_BITS`].
    fn most_address_bits(self) -> u32 {
        match self {
            Self::Block => MAX_ARRAY_BITS.ilog2(),
            Self::Ultra => (MAX_ARRAY_BITS / ULTRA_WIDTH).ilog2(),
        }
    }

    fn deepest_bank(self) -> usize {
        1 << self.most_address_bits()
    }

    /// The deepest banks that `rows` rows fill, and the rows that are left.
    fn deepest_and_rest(self, rows: usize) -> (usize, usize) {
        (rows >> self.most_address_bits(), rows & (self.deepest_bank() - 1))
    }

    /// What one array takes. Block RAM has the shape that suits the array best.
    fn array(self, width: usize, depth: usize) -> Resources {
        let tiles = |(columns, rows)| width.div_ceil(columns).saturating_mul(depth.div_ceil(rows));
        match self {
            Self::Block => {
                let halves = RAMB18_SHAPES.iter().fold(usize::MAX, |fewest, &shape| fewest.min(tiles(shape)));
                Resources { brams: halves as f64 / 2.0, ..Resources::default() }
            }
            Self::Ultra => Resources { urams: tiles((ULTRA_WIDTH, ULTRA_DEPTH)) as f64, ..Resources::default() },
        }
    }

    /// What all columns of one bank take.
    fn bank(self, width: usize, depth: usize) -> Resources {
        let column = widest_column(width, depth);
        if column == width {
            return self.array(width, depth);
        }
        self.array(column, depth) * (width / column) + self.array(width % column, depth)
    }
}

/// The bits in every column of a bank but the last.
fn widest_column(width: usize, depth: usize) -> usize {
    // An array's RAMs have one shape. Bits that would leave its last nine partly empty fill RAMs of one bit instead.
    let useful = if depth >= ONE_BIT_ROWS && width > 9 { width / 9 * 9 } else { width };
    if useful.saturating_mul(depth) <= MAX_ARRAY_BITS {
        return useful.max(1);
    }
    let most = (MAX_ARRAY_BITS / depth).max(1);
    let unit = COLUMN_UNITS.into_iter().find(|&unit| unit <= most).unwrap_or(1);
    most / unit * unit
}

/// Neighbouring rows of a memory. The first row is a multiple of the depth.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bank {
    pub first_row: usize,
    pub depth: usize,
    /// The bits of a row that each array holds, lowest first.
    pub columns: Vec<std::ops::Range<usize>>,
}

/// The banks of one memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Banks {
    /// `None` for a memory in LUTs, which is one bank of any depth.
    ram: Option<Ram>,
    width: usize,
    /// The rows in all banks. Past the deepest banks, each bit that is set in this number is a bank.
    rows: usize,
}

impl Banks {
    /// One bank of just this depth.
    pub fn single(width: usize, depth: usize) -> Self {
        Self { ram: None, width, rows: depth }
    }

    /// The banks for `depth` rows that cost least, with their multiplexer.
    pub(super) fn cheapest(ram: Ram, width: usize, depth: usize) -> Self {
        let rounded_to =
            |grain: usize| Self { ram: Some(ram), width, rows: depth.saturating_add(grain - 1) & !(grain - 1) };
        let mut grain = depth.min(ram.deepest_bank()).next_power_of_two();
        let mut best = rounded_to(grain);
        let mut least = None;
        while grain > ram.shallowest_bank() && best.rows > depth {
            grain /= 2;
            let finer = rounded_to(grain);
            if finer != best && finer.count() <= best.count().max(lut::OPTIONS) {
                let cost = finer.resources().cost();
                if cost < *least.get_or_insert_with(|| best.resources().cost()) {
                    (best, least) = (finer, Some(cost));
                }
            }
        }
        best
    }

    /// The number of banks.
    pub fn count(self) -> usize {
        let Some(ram) = self.ram else { return 1 };
        let (deepest, rest) = ram.deepest_and_rest(self.rows);
        deepest + rest.count_ones() as usize
    }

    /// The depths of the banks that are not the deepest possible, in falling order.
    fn shallower_depths(self, ram: Ram) -> impl Iterator<Item = usize> {
        let (_, mut rows) = ram.deepest_and_rest(self.rows);
        std::iter::from_fn(move || {
            let depth = 1 << rows.checked_ilog2()?;
            rows -= depth;
            Some(depth)
        })
    }

    /// The banks, from row 0 up.
    pub fn list(self) -> Vec<Bank> {
        let depths = match self.ram {
            Some(ram) => {
                let deepest = std::iter::repeat_n(ram.deepest_bank(), ram.deepest_and_rest(self.rows).0);
                deepest.chain(self.shallower_depths(ram)).collect()
            }
            None => vec![self.rows],
        };
        let mut banks = Vec::new();
        let mut first_row = 0;
        for depth in depths {
            let column = widest_column(self.width, depth);
            let columns = (0..self.width).step_by(column).map(|lo| lo..self.width.min(lo + column)).collect();
            banks.push(Bank { first_row, depth, columns });
            first_row += depth;
        }
        banks
    }

    /// The dedicated RAMs, and the multiplexer behind them.
    pub(super) fn resources(self) -> Resources {
        let Some(ram) = self.ram else { return Resources::default() };
        let deepest = match ram.deepest_and_rest(self.rows).0 {
            0 => Resources::default(),
            count => ram.bank(self.width, ram.deepest_bank()) * count,
        };
        let shallower: Resources = self.shallower_depths(ram).map(|depth| ram.bank(self.width, depth)).sum();
        let luts_a_bit = lut::choosing(self.count());
        deepest + shallower + Resources::luts(self.width as f64 * luts_a_bit as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_of_1_3_megabits_take_two_banks_and_no_spare_block_ram() {
        let banks = Banks::cheapest(Ram::Block, 288, 4608);
        let arrays: Vec<_> = banks.list().into_iter().map(|bank| (bank.depth, bank.columns.len())).collect();
        assert_eq!(arrays, [(4096, 2), (512, 1)]);
        assert_eq!(banks.resources().brams, 36.0);
    }

    #[test]
    fn a_deep_memory_fills_the_ninth_bits_of_its_block_rams() {
        // Five RAMB18s of 2,048 x 9 side by side and eight deep, and three of 16,384 x 1.
        assert_eq!(Banks::cheapest(Ram::Block, 48, 16_384).resources().brams, 21.5);
    }

    #[test]
    fn banks_cover_every_bit_within_the_limits_and_the_estimate_counts_their_arrays() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let ram = if rng.bool() { Ram::Block } else { Ram::Ultra };
            let width = rng.usize(1..700);
            let depth = 1 + (rng.usize(..1 << 21) >> rng.u32(..21));
            let banks = Banks::cheapest(ram, width, depth);
            let mut rows = 0;
            let mut arrays = Resources::default();
            for bank in banks.list() {
                assert!(bank.depth.is_power_of_two() && bank.first_row % bank.depth == 0);
                assert!(bank.first_row == rows && rows < depth);
                assert!(bank.columns.iter().cloned().flatten().eq(0..width));
                for column in bank.columns {
                    assert!(column.len() * bank.depth <= 1_000_000);
                    arrays += ram.array(column.len(), bank.depth);
                }
                rows += bank.depth;
            }
            assert!(rows >= depth);
            assert_eq!(banks.resources().brams, arrays.brams);
            assert_eq!(banks.resources().urams, arrays.urams);
        }
    }
}
