//! The activations or the weights of a packing, and their way into one port of the multiplier.

use crate::model::{OperandType, Range};

/// How the operands are summed into one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feed {
    /// Side by side, which is their sum where none but the highest is signed.
    Wires,
    /// Two operands as D + A, or any number as their low bits on D minus their sign bits on A.
    PreAdder,
    /// In LUTs: each operand takes the borrow or the carry of those below it.
    Fabric,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    /// The operand's number on its side.
    pub index: usize,
    pub kind: OperandType,
    pub offset: u32,
    /// Whether it enters with its top bit inverted, which makes an unsigned operand signed and a signed one
    /// unsigned. C takes the difference out again.
    pub flipped: bool,
}

impl Slot {
    /// The operand minus what enters the port.
    pub fn excess(&self) -> i128 {
        let half = i128::from(self.flipped) << (self.kind.bits() - 1);
        if self.kind.is_signed() { -half } else { half }
    }

    /// The values that enter the port.
    pub fn entering(&self) -> Range {
        self.kind.range() - Range::point(self.excess())
    }

    pub fn end(&self) -> u32 {
        self.offset + self.kind.bits()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    /// Lowest offset first.
    pub slots: Vec<Slot>,
    /// Whether it is on the wide port.
    pub wide: bool,
    pub feed: Feed,
}

impl Side {
    /// These operands on a port of `bits` bits, with as few flipped as will fit. Else the bits that are lacking.
    pub fn fit(types: &[OperandType], offsets: &[u32], wide: bool, bits: u32) -> Result<Self, u32> {
        let slot = |(index, (&kind, &offset))| Slot { index, kind, offset, flipped: false };
        let mut slots: Vec<Slot> = types.iter().zip(offsets).enumerate().map(slot).collect();
        slots.sort_by_key(|slot| slot.offset);
        let (mut side, mut least) = (Self { slots, wide, feed: Feed::Wires }, u32::MAX);
        for (top, lower) in [(false, false), (true, false), (false, true), (true, true)] {
            for (k, slot) in side.slots.iter_mut().enumerate() {
                let signed = slot.kind.is_signed();
                slot.flipped = if k + 1 == types.len() { top && !signed } else { lower && signed };
            }
            let needed = side.range().signed_bits().max(side.end());
            if needed <= bits {
                let plain = side.disjoint() && side.slots.iter().rev().skip(1).all(|slot| !slot.entering().is_signed());
                return Ok(Self { feed: if plain { Feed::Wires } else { Feed::Fabric }, ..side });
            }
            least = least.min(needed);
        }
        Err(least - bits)
    }

    /// The same side through the pre-adder, if that spares it the fabric.
    pub fn pre_added(&self) -> Option<Self> {
        (self.feed == Feed::Fabric && (self.slots.len() == 2 || self.disjoint()))
            .then(|| Self { feed: Feed::PreAdder, ..self.clone() })
    }

    /// The values on the port.
    pub fn range(&self) -> Range {
        self.slots.iter().fold(Range::point(0), |sum, slot| sum + (slot.entering() << slot.offset))
    }

    /// The bit above the highest operand.
    pub fn end(&self) -> u32 {
        self.slots.iter().map(Slot::end).max().unwrap_or(0)
    }

    fn disjoint(&self) -> bool {
        self.slots.windows(2).all(|pair| pair[0].end() <= pair[1].offset)
    }

    /// A figure of each operand, in the operands' own order.
    pub fn each<T>(&self, figure: impl Fn(&Slot) -> T) -> Vec<T> {
        let mut slots: Vec<&Slot> = self.slots.iter().collect();
        slots.sort_by_key(|slot| slot.index);
        slots.into_iter().map(figure).collect()
    }

    /// For [`Feed::Fabric`]: what each operand takes from those below it.
    pub fn carries(&self) -> Vec<Range> {
        let mut carries = vec![Range::point(0)];
        for (k, pair) in self.slots.windows(2).enumerate() {
            carries.push((pair[0].entering() + carries[k]) >> (pair[1].offset - pair[0].offset));
        }
        carries
    }
}
