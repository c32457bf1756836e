//! The words of a load: one table after another.
//!
//! A row holds its fields side by side, lowest first, in whole 32-bit words. A table of more than nine words a row is
//! sent in parts: the first nine words of every row, then the next nine.

use crate::model::Range;

const WORD_BITS: u32 = 32;
const PART_WORDS: usize = 9;

/// The low `bits` bits of `value`.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub bits: u32,
    pub value: i64,
}

impl Field {
    /// A field that is wide enough for all of `range`.
    pub fn of(range: Range, value: i64) -> Self {
        Self { bits: range.bits(), value }
    }
}

#[derive(Default)]
pub(super) struct Tables {
    pub words: Vec<u32>,
}

impl Tables {
    /// Adds a table whose rows all have one width.
    pub fn table(&mut self, rows: impl Iterator<Item = Vec<Field>>) {
        let rows: Vec<Vec<u32>> = rows.map(|fields| packed(&fields)).collect();
        for start in (0..rows.first().map_or(0, Vec::len)).step_by(PART_WORDS) {
            self.words.extend(rows.iter().flat_map(|row| row[start..].iter().take(PART_WORDS)));
        }
    }

    /// Adds a table with one value in each row.
    pub fn list(&mut self, range: Range, values: impl Iterator<Item = i64>) {
        self.table(values.map(|value| vec![Field::of(range, value)]));
    }

    /// Adds the lists of a binary search, round by round and field by field.
    ///
    /// Round `r` has `2^r` rows for each word of a pixel: the middle thresholds that `r` known bits of a count leave.
    pub fn search(&mut self, search: Search, threshold: impl Fn(Place) -> i64) {
        let Search { words, fields, rounds, thresholds } = search;
        for round in 0..rounds {
            for field in 0..fields {
                let middle = |row: usize| {
                    let known = row % (1 << round);
                    let rank = ((2 * known + 1) << (rounds - 1 - round)) - 1;
                    threshold(Place { word: row >> round, field, rank })
                };
                self.list(thresholds, (0..words << round).map(middle));
            }
        }
    }
}

/// A search among `2^rounds - 1` thresholds for each channel. A pixel has `words` words of `fields` channels.
pub(super) struct Search {
    pub words: usize,
    pub fields: usize,
    pub rounds: u32,
    pub thresholds: Range,
}

/// A channel, and a rank among its thresholds in rising order.
pub(super) struct Place {
    pub word: usize,
    pub field: usize,
    pub rank: usize,
}

fn packed(fields: &[Field]) -> Vec<u32> {
    let mut words = Vec::new();
    let mut pending = 0u128;
    let mut pending_bits = 0;
    for Field { bits, value } in fields {
        pending |= (*value as u128 & ((1 << bits) - 1)) << pending_bits;
        pending_bits += bits;
        while pending_bits >= WORD_BITS {
            words.push(pending as u32);
            pending >>= WORD_BITS;
            pending_bits -= WORD_BITS;
        }
    }
    words.extend((pending_bits > 0).then_some(pending as u32));
    words
}

/// The fields of the sum of `weights` at these rising `offsets`, where a negative weight borrows 1 from the next.
///
/// If the highest field can be borrowed from, the low `plain_bits` bits of its weight follow as they are.
pub(super) fn with_borrows(weights: &[i64], range: Range, offsets: &[u32], plain_bits: u32) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut carry = 0;
    let mut carries = Range::point(0);
    for (index, &weight) in weights.iter().enumerate() {
        let gap = offsets.get(index + 1).map(|next| next - offsets[index]);
        let bits = (range + carries).bits();
        fields.push(Field { bits: gap.map_or(bits, |gap| bits.min(gap)), value: weight + carry });
        match gap {
            Some(gap) => {
                carry = (weight + carry) >> gap;
                carries = (range + carries) >> gap;
            }
            None if carries != Range::point(0) => fields.push(Field { bits: plain_bits, value: weight }),
            None => {}
        }
    }
    fields
}
