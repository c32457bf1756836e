//! One frame's values in stream order, each in as few bytes as it needs.

use super::{OperandType, StreamFormat};
use anyhow::{Context, Result};
use std::ops::Range;

/// Takes an output frame piece by piece, in stream order: where a piece starts, and its values.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(usize, &[i64]);

/// The same for the frames of several outputs, with the output's number first.
pub(crate) type VisitOutputs<'a> = &'a mut dyn FnMut(usize, usize, &[i64]);

/// How a frame's values are held: each in as few whole bytes as it needs, lowest first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Storage {
    values: usize,
    bytes_per_value: usize,
    signed: bool,
}

impl Storage {
    pub fn new(values: usize, ty: OperandType) -> Self {
        Self { values, bytes_per_value: ty.bits().div_ceil(8) as usize, signed: ty.is_signed() }
    }

    /// With room for whole fields, so that a wrong value from the hardware is kept as it came.
    pub fn of_stream(format: &StreamFormat) -> Self {
        Self { bytes_per_value: format.field_bits.div_ceil(8) as usize, ..Self::new(format.values(), format.ty) }
    }

    pub fn bytes(self) -> usize {
        self.values * self.bytes_per_value
    }

    /// The value that these bytes hold.
    #[inline(always)]
    fn decode(self, bytes: &[u8]) -> i64 {
        let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | i64::from(byte));
        let unused_bits = 64 - 8 * bytes.len();
        if self.signed { word << unused_bits >> unused_bits } else { word }
    }
}

#[inline(always)]
fn encode(value: i64, bytes: &mut [u8]) {
    bytes.iter_mut().zip(value.to_le_bytes()).for_each(|(place, byte)| *place = byte);
}

/// One frame in memory.
pub(crate) struct Frame {
    storage: Storage,
    bytes: Vec<u8>,
}

impl Frame {
    pub fn zeros(storage: Storage) -> Result<Self> {
        let mut bytes = Vec::new();
        let reserved = bytes.try_reserve_exact(storage.bytes());
        reserved.with_context(|| format!("there is no memory for a frame of {} values", storage.values))?;
        bytes.resize(storage.bytes(), 0);
        Ok(Self { storage, bytes })
    }

    /// These values, which `ty` holds.
    pub fn of(values: &[i64], ty: OperandType) -> Result<Self> {
        let mut frame = Self::zeros(Storage::new(values.len(), ty))?;
        frame.fill(0, values);
        Ok(frame)
    }

    pub fn len(&self) -> usize {
        self.storage.values
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    pub fn get(&self, position: usize) -> i64 {
        let size = self.storage.bytes_per_value;
        self.storage.decode(&self.bytes[position * size..][..size])
    }

    pub fn set(&mut self, position: usize, value: i64) {
        let size = self.storage.bytes_per_value;
        encode(value, &mut self.bytes[position * size..][..size]);
    }

    /// Sets the values from `start` on.
    pub fn fill(&mut self, start: usize, values: &[i64]) {
        let size = self.storage.bytes_per_value;
        let bytes = &mut self.bytes[start * size..][..values.len() * size];
        match size {
            1 => bytes.iter_mut().zip(values).for_each(|(byte, &value)| *byte = value as u8),
            _ => bytes.chunks_exact_mut(size).zip(values).for_each(|(place, &value)| encode(value, place)),
        }
    }

    /// Adds these values to a list, each through `convert`.
    #[inline]
    pub fn append_to<T>(&self, list: &mut Vec<T>, positions: Range<usize>, convert: impl Fn(i64) -> T) {
        let size = self.storage.bytes_per_value;
        let bytes = &self.bytes[positions.start * size..positions.end * size];
        // Single bytes have loops of their own, which become vector instructions.
        match size {
            1 if self.storage.signed => list.extend(bytes.iter().map(|&byte| convert(byte.cast_signed().into()))),
            1 => list.extend(bytes.iter().map(|&byte| convert(byte.into()))),
            _ => list.extend(bytes.chunks_exact(size).map(|value| convert(self.storage.decode(value)))),
        }
    }

    pub fn values(&self, positions: Range<usize>) -> Vec<i64> {
        let mut values = Vec::new();
        self.append_to(&mut values, positions, |value| value);
        values
    }

    pub fn to_vec(&self) -> Vec<i64> {
        self.values(0..self.len())
    }
}
