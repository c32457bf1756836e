//! What a LUT of six inputs can do.

use rustc_hash::FxHashSet;

/// The inputs of a LUT.
pub(crate) const INPUTS: u32 = 6;
/// The rows of one bit that a LUT holds.
pub(crate) const ROWS: usize = 1 << INPUTS;
/// The options that a LUT chooses among.
pub(crate) const OPTIONS: usize = 4;
/// The bits that a LUT compares with a constant, beside one more condition.
const COMPARED_BITS: u32 = 5;

/// The LUTs that choose one bit among `options`.
pub(crate) fn choosing(options: usize) -> usize {
    options.saturating_sub(1).div_ceil(OPTIONS - 1)
}

/// The LUTs that compare `bits` bits with a constant.
pub(crate) fn comparing(bits: u32) -> u32 {
    bits.div_ceil(COMPARED_BITS)
}

/// The LUTs of one bit of a ROM. yosys joins the LUTs that hold the rows two at a time.
pub(crate) fn rom_column(rows: usize) -> f64 {
    let holding = rows.div_ceil(ROWS) as f64;
    2.0 * holding - 1.0
}

/// The LUTs of a ROM with known contents. Each column lists its rows, [`ROWS`] to a number.
///
/// Equal stretches of rows share their LUTs, a constant one has none, and nothing joins two equal halves.
pub(crate) fn rom(columns: &[Vec<u64>]) -> usize {
    let mut stretches: FxHashSet<&[u64]> = FxHashSet::default();
    for column in columns {
        stretches.extend(column.chunks(1).filter(|rows| ![0, u64::MAX].contains(&rows[0])));
        for half in (0..column.len().next_power_of_two().ilog2()).map(|level| 1 << level) {
            stretches.extend(column.chunks(2 * half).filter(|rows| rows.len() > half && rows[..half] != rows[half..]));
        }
    }
    stretches.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rom_that_repeats_itself_is_cheaper_than_any() {
        assert_eq!(rom(&[vec![1, 2, 3, 4, 5]]) as f64, rom_column(5 * ROWS));
        // Two LUTs of rows and one join in the first column, and one more join in the second.
        assert_eq!(rom(&[vec![1, 2, 1, 2], vec![0, 0, 1, 2]]), 4);
    }
}
