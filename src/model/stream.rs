//! How the values of a frame lie in the beats of an AXI4-Stream.

use super::OperandType;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

/// What a design file fixes of a stream. The layer chooses what is left open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StreamWidth {
    /// The values in one beat.
    pub values_per_beat: Option<usize>,
    /// The bits that each value is extended to.
    pub field_bits: Option<u32>,
}

/// The side of a design that a stream lies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Input,
    Output,
}

impl Side {
    /// The names of `count` streams on this side: `s_axis` for one input, and `s0_axis`, `s1_axis`… for several.
    pub fn ports(self, count: usize) -> Vec<String> {
        let letter = if self == Self::Input { "s" } else { "m" };
        (0..count).map(|stream| format!("{}_axis", numbered(letter, stream, count))).collect()
    }
}

/// The name of what belongs to one of `count` streams. It ends in the stream's number if there are several.
pub(crate) fn numbered(name: &str, stream: usize, count: usize) -> String {
    if count == 1 { name.into() } else { format!("{name}{stream}") }
}

/// A stream of frames. Value k of a beat lies at bit `k * field_bits`; a frame's last beat is filled with zeros.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StreamFormat {
    /// A frame's shape; its values travel in row-major order.
    pub shape: Vec<usize>,
    /// The values' type.
    #[serde(rename = "type")]
    pub ty: OperandType,
    /// The bits that each value is extended to.
    pub field_bits: u32,
    /// The values in one beat.
    pub values_per_beat: usize,
}

impl StreamFormat {
    /// The widest `tdata`.
    pub(crate) const MAX_BITS: usize = 8192;
    /// The widest field.
    const MAX_FIELD_BITS: u32 = i64::BITS;

    /// A format with what `fixed` gives. Otherwise a beat has `values_per_beat` values,
    /// and a field is the type's width rounded up to a power of two.
    pub(crate) fn new(shape: Vec<usize>, ty: OperandType, fixed: StreamWidth, values_per_beat: usize) -> Result<Self> {
        let format = Self {
            shape,
            ty,
            field_bits: fixed.field_bits.unwrap_or(ty.bits().next_power_of_two()),
            values_per_beat: fixed.values_per_beat.unwrap_or(values_per_beat),
        };
        format.validate()?;
        Ok(format)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let Self { ty, field_bits, values_per_beat, .. } = *self;
        ensure!(
            (ty.bits()..=Self::MAX_FIELD_BITS).contains(&field_bits),
            "field_bits = {field_bits}: the values are {ty}, so a field has {} to {} bits",
            ty.bits(),
            Self::MAX_FIELD_BITS
        );
        ensure!(values_per_beat > 0, "values_per_beat = 0: a beat holds at least one value");
        ensure!(
            values_per_beat.saturating_mul(field_bits as usize) <= Self::MAX_BITS,
            "values_per_beat = {values_per_beat}: with fields of {field_bits} bits that is past the limit of {} bits in a beat",
            Self::MAX_BITS
        );
        Ok(())
    }

    /// This format as a design file would fix it.
    pub(crate) fn fixed(&self) -> StreamWidth {
        StreamWidth { values_per_beat: Some(self.values_per_beat), field_bits: Some(self.field_bits) }
    }

    /// The values in a frame.
    pub fn values(&self) -> usize {
        self.shape.iter().product()
    }

    /// The beats in a frame.
    pub fn beats(&self) -> usize {
        self.values().div_ceil(self.values_per_beat)
    }

    /// The width of `tdata`: the fields, rounded up to whole bytes.
    pub fn tdata_bits(&self) -> u32 {
        (self.values_per_beat as u32 * self.field_bits).next_multiple_of(8)
    }

    /// The bytes in a beat.
    pub fn beat_bytes(&self) -> usize {
        self.tdata_bits() as usize / 8
    }

    /// A frame's beats one after another, each lowest byte first.
    pub fn pack(&self, frame: &[i64]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.beats() * self.beat_bytes());
        for values in frame.chunks(self.values_per_beat) {
            self.pack_beat(values, &mut bytes);
        }
        bytes
    }

    /// The values in a frame's beats: the inverse of [`pack`](Self::pack).
    pub fn unpack(&self, bytes: &[u8]) -> Vec<i64> {
        let beats = bytes.chunks_exact(self.beat_bytes());
        let values = beats.flat_map(|beat| (0..self.values_per_beat).map(move |field| self.value(beat, field)));
        values.take(self.values()).collect()
    }

    /// Appends one beat to `bytes`.
    fn pack_beat(&self, values: &[i64], bytes: &mut Vec<u8>) {
        let end = bytes.len() + self.beat_bytes();
        let field_mask = u64::MAX >> (Self::MAX_FIELD_BITS - self.field_bits);
        let mut pending = 0u128;
        let mut pending_bits = 0;
        for &value in values {
            pending |= u128::from(value as u64 & field_mask) << pending_bits;
            pending_bits += self.field_bits;
            while pending_bits >= u8::BITS {
                bytes.push(pending as u8);
                pending >>= u8::BITS;
                pending_bits -= u8::BITS;
            }
        }
        bytes.push(pending as u8);
        bytes.resize(end, 0);
    }

    /// The value in one field of a beat.
    fn value(&self, beat: &[u8], field: usize) -> i64 {
        /// The bytes that the widest field can touch.
        const MOST_BYTES: usize = 9;
        let first_bit = field * self.field_bits as usize;
        let touched = beat[first_bit / 8..].iter().take(MOST_BYTES);
        let from_first_byte = touched.rev().fold(0u128, |bits, &byte| bits << u8::BITS | u128::from(byte));
        let unused_bits = Self::MAX_FIELD_BITS - self.field_bits;
        let at_top = ((from_first_byte >> (first_bit % 8)) as u64) << unused_bits;
        if self.ty.is_signed() { at_top as i64 >> unused_bits } else { (at_top >> unused_bits) as i64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_extended_and_the_last_beat_is_filled_with_zeros() {
        let fixed = StreamWidth { values_per_beat: Some(2), field_bits: Some(6) };
        let format = StreamFormat::new(vec![3], "s4".parse().unwrap(), fixed, 1).unwrap();
        let bytes = [0b0111_1000, 0b0000_0001, 0b0011_1111, 0];
        assert_eq!(format.pack(&[-8, 5, -1]), bytes);
        assert_eq!(format.unpack(&bytes), [-8, 5, -1]);
    }
}
