//! A register that loads one of several words, by the mode: what each of its bits costs, and how it is built.
//!
//! A bit that all modes take from one wire is free. So is one that some modes take from one wire and the others
//! leave at zero: the flip-flop's own reset does that, and all bits with the same modes share the LUT that drives it.

use crate::hdl::{Builder, Expr, Next};
use std::collections::BTreeMap;

/// A set of mode numbers, one bit for each.
pub(super) type Modes = u32;

/// Where one bit of one mode's word comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Origin {
    Zero,
    One,
    /// A signal, one of its bits, and whether that is inverted.
    Wire(u32, u32, bool),
    /// A mode's own logic, for a bit of its word.
    Logic(u32, u32),
}

impl Origin {
    /// Those of each bit of a word in this mode.
    pub fn of(word: &Expr, mode: usize) -> Vec<Self> {
        let origin = |(at, bit): (u32, Expr)| match (bit.value(), bit.literal()) {
            (Some(0), _) => Self::Zero,
            (Some(_), _) => Self::One,
            (_, Some((signal, bit, inverted))) => Self::Wire(signal as u32, bit, inverted),
            _ => Self::Logic(mode as u32, at),
        };
        (0..).zip(word.fields(1)).map(origin).collect()
    }

    fn upright(self) -> Self {
        if let Self::Wire(signal, bit, _) = self { Self::Wire(signal, bit, false) } else { self }
    }
}

/// What one bit of the register needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    /// One origin in all modes.
    Nothing,
    /// One origin in the rows of this set, and zero in the others.
    Reset(u32),
    /// This many LUTs.
    Luts(u32),
}

impl Need {
    /// For a bit with these origins, one a row, under a mode of `mode_bits` bits.
    pub fn of(origins: &[Origin], mode_bits: u32) -> Self {
        let first = origins.iter().copied().find(|&origin| origin != Origin::Zero).unwrap_or(Origin::Zero);
        let live = origins.iter().rev().fold(0, |rows, &origin| rows << 1 | u32::from(origin == first));
        let alone = origins.iter().all(|&origin| origin == first || origin == Origin::Zero);
        if alone && first == first.upright() {
            return match first {
                _ if live.count_ones() as usize == origins.len() => Self::Nothing,
                Origin::One => Self::Luts((mode_bits > 1).into()),
                _ => Self::Reset(live),
            };
        }
        let new = |(k, origin): (usize, &Origin)| {
            *origin > Origin::One && origins[..k].iter().all(|other| other.upright() != origin.upright())
        };
        let wires = origins.iter().enumerate().filter(|&pair| new(pair)).count() as u32;
        // A LUT has six inputs, and each further one takes in about three more wires.
        Self::Luts(1 + (wires + mode_bits).saturating_sub(6).div_ceil(3))
    }
}

/// The mode at one stage.
pub(super) struct Chooser {
    /// As `mode_2`.
    name: String,
    mode: Expr,
    ce: Expr,
    /// The wires that are high in these sets of modes.
    sets: BTreeMap<Modes, Expr>,
}

impl Chooser {
    pub fn new(name: &str, mode: &Expr, ce: &Expr) -> Self {
        Self { name: name.into(), mode: mode.clone(), ce: ce.clone(), sets: BTreeMap::new() }
    }

    fn among(&mut self, b: &mut Builder, modes: Modes) -> Expr {
        let count = 1 << self.mode.width();
        let wire = || {
            let numbers: Vec<String> = (0..count).filter(|k| modes >> k & 1 == 1).map(|k| k.to_string()).collect();
            let high = self.mode.lookup(1, |number| (modes >> number & 1).into());
            b.wire(&format!("{}_is_{}", self.name, numbers.join("_or_")), &high)
        };
        self.sets.entry(modes & ((1 << count) - 1)).or_insert_with(wire).clone()
    }

    /// Registers that load the word of the row whose modes hold the mode. `name` carries their stage.
    pub fn register(&mut self, b: &mut Builder, name: &str, rows: &[(Modes, Expr)]) -> Expr {
        let origins: Vec<Vec<Origin>> = rows.iter().enumerate().map(|(k, row)| Origin::of(&row.1, k)).collect();
        // Each bit's need and, for each row that is not zero, the first row with the same origin.
        let shape = |bit: usize| {
            let column: Vec<Origin> = origins.iter().map(|row| row[bit]).collect();
            let leader = |origin: &Origin| column.iter().position(|other| other == origin && *other != Origin::Zero);
            (Need::of(&column, self.mode.width()), column.iter().map(leader).collect::<Vec<_>>())
        };
        let shapes: Vec<_> = (0..origins[0].len()).map(shape).collect();
        let (mut parts, mut lo) = (Vec::new(), 0);
        for run in shapes.chunk_by(|x, y| x == y) {
            let ((need, leaders), width) = (&run[0], run.len() as u32);
            let (mut value, mut clear) = (Expr::zeros(width), Expr::flag(false));
            for (k, (_, word)) in rows.iter().enumerate().filter(|&(k, _)| leaders[k] == Some(k)) {
                let modes: Modes =
                    leaders.iter().zip(rows).filter(|pair| *pair.0 == Some(k)).map(|pair| pair.1.0).sum();
                if let Need::Reset(_) = need {
                    (value, clear) = (word.slice(lo, width), self.among(b, !modes) & &self.ce);
                } else {
                    // Synthesis would look for a reset in a multiplexer, and spend a LUT on it.
                    value = value | (self.among(b, modes).fill(width) & word.slice(lo, width));
                }
            }
            let bits = if width == 1 { format!("bit{lo}") } else { format!("bits{}_{lo}", lo + width - 1) };
            let next = Next::to(&value).when(&self.ce).reset(&clear, 0);
            parts.push(if value.value().is_some() { value } else { b.register(&format!("{name}_{bits}"), next) });
            lo += width;
        }
        b.wire(name, &Expr::concat(parts))
    }
}
