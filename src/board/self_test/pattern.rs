//! The self-test's input, in plain integers and as hardware: random frames around one of greatest values.
//!
//! The random bits come from 32-bit xorshift generators side by side, which move on once a beat.

use crate::board::protocol::CRC;
use crate::hdl::{Builder, Circuit, Counter, Expr, Next};
use crate::model::{OperandType, StreamFormat};
use anyhow::Result;

/// The frame whose values are all the greatest.
const EXTREME_FRAME: usize = 1;

const NOISE_BITS: u32 = 32;
/// A generator's step XORs its word with itself three times: shifted up, then down, then up.
const SHIFTS: [u32; 3] = [13, 17, 5];

/// The first word of each generator. Together they have a bit for each bit of a beat's values.
fn seeds(format: &StreamFormat, input: usize) -> Vec<u32> {
    let generators = (format.values_per_beat as u32 * format.ty.bits()).div_ceil(NOISE_BITS);
    (1..=generators).map(|number| CRC.checksum(&(number | (input as u32) << 16).to_le_bytes()) | 1).collect()
}

fn next_word(mut word: u32) -> u32 {
    word ^= word << SHIFTS[0];
    word ^= word >> SHIFTS[1];
    word ^ (word << SHIFTS[2])
}

/// The value that the generators' `words` give to a field of a beat.
fn random_value(words: &[u32], ty: OperandType, field: usize) -> i128 {
    let bit = |place: u32| {
        let at = field as u32 * ty.bits() + place;
        i128::from((words[(at / NOISE_BITS) as usize] >> (at % NOISE_BITS)) & 1)
    };
    let sign = if ty.is_signed() { -bit(ty.bits() - 1) } else { 0 };
    let value = (0..ty.bits()).rev().fold(sign, |value, place| (value << 1) | bit(place));
    value.max(ty.range().lo)
}

/// The first `count` frames of the input with this number.
pub(super) fn frames(format: &StreamFormat, input: usize, count: usize) -> Vec<Vec<i64>> {
    let mut words = seeds(format, input);
    let mut frames = vec![Vec::with_capacity(format.values()); count];
    for (number, frame) in frames.iter_mut().enumerate() {
        while frame.len() < format.values() {
            let fields = format.values_per_beat.min(format.values() - frame.len());
            for field in 0..fields {
                let value = match number {
                    EXTREME_FRAME => format.ty.range().hi,
                    _ => random_value(&words, format.ty, field),
                };
                frame.push(value as i64);
            }
            words.iter_mut().for_each(|word| *word = next_word(*word));
        }
    }
    frames
}

/// Offers the same frames after `reset`, a beat every cycle. The input `last` says that the beat on offer ends a frame.
pub(super) fn circuit(format: &StreamFormat, input: usize, count: usize) -> Result<Circuit> {
    let mut b = Builder::new("test_pattern", "clk");
    b.note(&format!("{count} test frames: random values, but frame {EXTREME_FRAME} holds only the greatest."));
    let [reset, ready, last] = ["reset", "ready", "last"].map(|name| b.input(name, 1));
    let ended = b.state("ended", 1, 0);
    let moves = b.wire("moves", &(ready & !&ended));
    let frame_ends = &moves & &last;
    let frame = Counter::new(&mut b, "frame", count, &frame_ends, &reset);
    b.update(&ended, Next::to(&frame.last).when(&frame_ends).reset(&reset, 0));
    let extreme = b.wire("extreme", &frame.value.is(EXTREME_FRAME as i128));

    let mut words = Vec::new();
    for (number, seed) in seeds(format, input).into_iter().enumerate() {
        words.push(generator(&mut b, &format!("noise{number}"), seed, &moves, &reset));
    }
    let noise = Expr::concat(words).fields(format.ty.bits());

    let greatest = Expr::constant(format.ty.bits(), format.ty.range().hi);
    let values_in_last_beat = format.values() - (format.beats() - 1) * format.values_per_beat;
    let mut fields = Vec::new();
    for (field, bits) in noise.iter().take(format.values_per_beat).enumerate() {
        let mut value = extreme.mux(&greatest, &within(format.ty, bits));
        if field >= values_in_last_beat {
            value = last.mux(&Expr::zeros(value.width()), &value);
        }
        fields.push(b.wire(&format!("value{field}"), &value).extend(format.field_bits, format.ty.is_signed()));
    }
    b.output("data", &Expr::concat(fields).extend(format.tdata_bits(), false));
    b.output("valid", &!ended);
    b.finish()
}

/// A register that goes through [`next_word`] whenever the beat `moves`.
fn generator(b: &mut Builder, name: &str, seed: u32, moves: &Expr, reset: &Expr) -> Expr {
    let up = |word: &Expr, shift: u32| word.slice(0, NOISE_BITS - shift).shifted(shift);
    let down = |word: &Expr, shift: u32| word.slice(shift, NOISE_BITS - shift).extend(NOISE_BITS, false);
    let word = b.state(name, NOISE_BITS, seed.into());
    let first = b.wire(&format!("{name}_first"), &(&word ^ up(&word, SHIFTS[0])));
    let second = b.wire(&format!("{name}_second"), &(&first ^ down(&first, SHIFTS[1])));
    let third = &second ^ up(&second, SHIFTS[2]);
    b.update(&word, Next::to(&third).when(moves).reset(reset, seed.into()));
    word
}

/// Random `bits` as a value of `ty`. A type without its most negative value gets the next one up in its place.
fn within(ty: OperandType, bits: &Expr) -> Expr {
    let range = ty.range();
    let lacks_most_negative = range.lo < 0 && range.lo == -range.hi;
    if lacks_most_negative {
        bits.is(range.lo - 1).mux(&Expr::constant(ty.bits(), range.lo), bits)
    } else {
        bits.clone()
    }
}
