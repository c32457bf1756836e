//! Where the lanes lie in the DSP's adder, and what stops each one's carry.

use crate::model::{AdderSpec, Carries};
use crate::packing::diagram::{Diagram, Field, Role, Row};
use crate::target::dsp::P_BITS;

/// What becomes of the carry out of a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Carry {
    /// It ends at a SIMD cut, or at the top of the adder.
    Cut,
    /// It ends in a guard bit.
    Guarded,
    /// There is none: the lane's top bit is added in fabric, and its place in the DSP is the guard bit.
    TopInFabric,
    /// It enters the next lane.
    Crosses,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lane {
    pub offset: u32,
    pub width: u32,
    pub carry: Carry,
    /// The bits below the lane whose carry reaches it.
    pub chained_bits: u32,
}

impl Lane {
    /// The bits that the DSP adds.
    pub fn bits_in_dsp(&self) -> u32 {
        self.width - u32::from(self.carry == Carry::TopInFabric)
    }

    /// The bit above the lane.
    pub fn end(&self) -> u32 {
        self.offset + self.width
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub lanes: Vec<Lane>,
    /// The distance between carry cuts.
    pub segment: u32,
}

/// The chance of a carry out of the sum of two uniform numbers of `bits` bits.
pub(super) fn carry_chance(bits: u32) -> f64 {
    0.5 - 0.5f64.powi(bits as i32 + 1)
}

impl Layout {
    /// The lanes at these offsets, unless one lies across a cut or past the top.
    pub fn at(spec: &AdderSpec, offsets: &[u32], segment: u32) -> Option<Self> {
        let mut lanes = Vec::new();
        let mut chained_bits = 0;
        for (k, (&offset, &width)) in offsets.iter().zip(&spec.widths).enumerate() {
            if offset >= P_BITS || offset % segment + width > segment {
                return None;
            }
            let carry = match offsets.get(k + 1) {
                None => Carry::Cut,
                Some(next) if next / segment != offset / segment => Carry::Cut,
                Some(&next) if next > offset + width => Carry::Guarded,
                Some(_) if spec.correction == Carries::Exact => Carry::TopInFabric,
                Some(_) => Carry::Crosses,
            };
            lanes.push(Lane { offset, width, carry, chained_bits });
            chained_bits = if carry == Carry::Crosses { chained_bits + width } else { 0 };
        }
        Some(Self { lanes, segment })
    }

    /// Whether a bit of P catches a carry, and so must not be fed back.
    pub fn has_guards(&self) -> bool {
        self.lanes.iter().any(|lane| matches!(lane.carry, Carry::Guarded | Carry::TopInFabric))
    }

    /// The unused bits between each lane and the next.
    pub fn guards(&self) -> Vec<u32> {
        self.lanes.windows(2).map(|pair| pair[1].offset - pair[0].end()).collect()
    }

    /// The layout in a few words.
    pub fn title(&self, accumulate: bool) -> String {
        let kind = if accumulate { "Accumulators" } else { "Adders" };
        let widths: Vec<String> = self.lanes.iter().map(|lane| lane.width.to_string()).collect();
        let cuts =
            if self.segment < P_BITS { format!(", carries cut every {} bits", self.segment) } else { String::new() };
        format!("{kind} of {} bits{cuts}", widths.join(", "))
    }

    pub fn diagram(&self, accumulate: bool) -> Diagram {
        let mut rows = vec![self.row("A:B", 'x', Role::Guard)];
        if !accumulate {
            rows.push(self.row("C", 'y', Role::Guard));
        } else if self.has_guards() {
            rows.push(self.row("C", 's', Role::Guard));
        }
        rows.push(self.row("P", 's', Role::Correction));
        Diagram { title: self.title(accumulate), rows }
    }

    /// One port with a value in each lane. `missing_top` is the role of the place of a top bit that is in the fabric.
    fn row(&self, name: &str, letter: char, missing_top: Role) -> Row {
        let mut fields = Vec::new();
        for (k, lane) in self.lanes.iter().enumerate() {
            let value = Field::new(format!("{letter}{k}"), lane.offset, lane.bits_in_dsp(), Role::Value);
            let above = match lane.carry {
                Carry::Guarded => Some(Field::new("", value.end(), 1, Role::Guard)),
                Carry::TopInFabric => Some(Field::new("", value.end(), 1, missing_top)),
                Carry::Cut | Carry::Crosses => None,
            };
            fields.push(value);
            fields.extend(above);
        }
        Row::new(name, P_BITS, fields)
    }
}
