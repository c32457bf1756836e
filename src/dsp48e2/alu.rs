//! The slice's last stage: multiplexers, adder and logic unit, wide XOR and pattern detector.

use super::{Attributes, MaskSource, PatternDetect, PatternSource, Simd, WideXor, XorSimd};

pub(super) const ONES: u64 = (1 << 48) - 1;

/// The low `bits` of `value` as a two's complement number.
#[inline(always)]
pub(super) fn signed(value: u64, bits: u32) -> i64 {
    (value as i64) << (64 - bits) >> (64 - bits)
}

/// What the stage is given, after the input registers.
pub(super) struct Operands {
    pub opmode: u64,
    pub alumode: u64,
    /// The product, sign-extended to 48 bits.
    pub m: u64,
    pub ab: u64,
    pub c: u64,
    pub p: u64,
    pub pcin: u64,
    pub cin: u64,
    pub multsignin: u64,
}

/// What the P registers hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    pub p: u64,
    pub carryout: u8,
    pub carrycascout: bool,
    pub multsignout: bool,
    pub xorout: u8,
    pub pattern: bool,
    pub pattern_bar: bool,
}

#[inline(always)]
pub(super) fn evaluate(attributes: &Attributes, operands: &Operands) -> Outcome {
    let Operands { opmode, alumode, m, ab, c, p, pcin, cin, multsignin } = *operands;
    let shifted = |value: u64| (signed(value, 48) >> 17) as u64 & ONES;
    let w = [0, p, attributes.rnd, c][opmode as usize >> 7 & 3];
    let x = [0, m, p, ab][opmode as usize & 3];
    let y = [0, 0, ONES, c][opmode as usize >> 2 & 3];
    let (z, extension) = match opmode >> 4 & 7 {
        1 => (pcin, 0),
        2 => (p, 0),
        3 => (c, 0),
        4 => (p, 2 * multsignin),
        5 => (shifted(pcin), 0),
        6 => (shifted(p), 0),
        _ => (0, 0),
    };
    let z = if alumode & 1 == 1 { z ^ ONES } else { z };
    let mut outcome = match alumode >> 2 {
        0 => add(attributes.use_simd, [w, x, y, z], cin + extension, opmode & 3 == 1, alumode == 3),
        1 => Outcome { p: x ^ y ^ z, ..Outcome::default() },
        _ => Outcome { p: x & z | y & (x | z), ..Outcome::default() },
    };
    if alumode & 2 == 2 {
        outcome.p ^= ONES;
    }
    if attributes.use_widexor == WideXor::On {
        outcome.xorout = wide_xor(attributes.xorsimd, x ^ y ^ z);
    }
    if attributes.use_pattern_detect == PatternDetect::On {
        (outcome.pattern, outcome.pattern_bar) = detect(attributes, outcome.p, c);
    }
    outcome
}

#[inline(always)]
fn add(simd: Simd, [w, x, y, z]: [u64; 4], cin: u64, product: bool, subtract: bool) -> Outcome {
    let lanes = |bits: u32| {
        let (mut outcome, mask) = (Outcome::default(), ONES >> (48 - bits));
        for lane in 0..48 / bits {
            let part = |value: u64| value >> (lane * bits) & mask;
            let sum = part(w) + part(x) + part(y) + part(z) + if lane == 0 { cin } else { 0 };
            outcome.p |= (sum & mask) << (lane * bits);
            outcome.carrycascout = sum >> bits & 1 == 1;
            outcome.carryout |= u8::from(outcome.carrycascout != subtract) << ((lane + 1) * bits / 12 - 1);
        }
        outcome
    };
    match simd {
        Simd::One48 if product => {
            // The pair that the upper half of a 96-bit accumulator takes: 1 + floor(sum / 2^48), with M signed.
            let sum = w + x + z + cin;
            let pair = 1 + (sum >> 48) - (x >> 47);
            Outcome { p: sum & ONES, carrycascout: pair & 1 == 1, multsignout: pair & 2 == 2, ..Outcome::default() }
        }
        Simd::One48 => lanes(48),
        Simd::Two24 => lanes(24),
        Simd::Four12 => lanes(12),
    }
}

fn wide_xor(simd: XorSimd, value: u64) -> u8 {
    let spans: [(u32, u32); 8] = match simd {
        XorSimd::Xor12 => std::array::from_fn(|k| (6 * k as u32, 6)),
        XorSimd::Wide => [(0, 12), (0, 24), (12, 12), (0, 48), (24, 12), (24, 24), (36, 12), (0, 0)],
    };
    spans
        .iter()
        .rev()
        .fold(0, |bits, &(lo, width)| bits << 1 | (value >> lo & ONES >> (48 - width)).count_ones() as u8 & 1)
}

fn detect(attributes: &Attributes, result: u64, c: u64) -> (bool, bool) {
    let pattern = if attributes.sel_pattern == PatternSource::C { c } else { attributes.pattern };
    let ignored = match attributes.sel_mask {
        MaskSource::Mask => attributes.mask,
        MaskSource::C => c,
        MaskSource::Rounding1 => !c << 1,
        MaskSource::Rounding2 => !c << 2,
    };
    let (differs, compared) = (result ^ pattern, !ignored & ONES);
    (differs & compared == 0, !differs & compared == 0)
}
