//! One split product in C and in P.

use crate::blocks::multiplier::logic::flip_top;
use crate::hdl::{Expr, Num};
use crate::model::Range;
use crate::target::dsp::P_BITS;

/// What a lane holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Content {
    /// The range of `m * x + addend`.
    pub sum: Range,
    /// Whether the sum is negative exactly when the addend is. The lane then needs no bit for its sign, and the
    /// addend's own sign copies pay back what it would borrow from the lane above.
    pub follows_addend: bool,
}

impl Content {
    /// The bits that it takes below another lane.
    pub fn width(self) -> u32 {
        let spares_sign = self.follows_addend && self.sum.is_signed();
        (self.sum.bits() - u32::from(spares_sign)).max(1)
    }
}

/// Where one product lies in C and P.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lane {
    pub(super) offset: u32,
    pub(super) content: Content,
    /// The highest lane may run on to the end of P, so it needs no repair.
    pub(super) is_highest: bool,
}

impl Lane {
    pub(super) fn width(&self) -> u32 {
        if self.is_highest { self.content.sum.bits() } else { self.content.width() }
    }

    /// Its bits of P, as Verilog writes them.
    pub fn place(&self) -> String {
        format!("P[{}:{}]", self.offset + self.width() - 1, self.offset)
    }

    /// Whether the addend and the sum are held in offset binary, where they are signed, so that neither borrows.
    fn is_offset_binary(&self) -> bool {
        !self.is_highest && !self.content.follows_addend
    }

    /// The lane's field of port C.
    pub(super) fn on_c(&self, addend: &Num) -> Expr {
        if self.is_highest {
            addend.resize(P_BITS - self.offset)
        } else if !self.is_offset_binary() {
            addend.resize(self.width())
        } else if addend.range().is_signed() {
            flip_top(addend.bits())
        } else {
            addend.bits().clone()
        }
    }

    /// What must be added to P beside that field.
    pub(super) fn constant(&self, addend: &Num) -> i128 {
        let half = |range: Range| i128::from(range.is_signed()) << (self.offset + range.bits() - 1);
        if self.is_offset_binary() { half(self.content.sum) - half(addend.range()) } else { 0 }
    }

    /// The sum in this lane. `addend_is_negative` is asked only where P does not hold the sum's sign.
    pub fn read(&self, p: &Expr, addend_is_negative: impl FnOnce() -> Expr) -> Num {
        let field = p.slice(self.offset, self.width());
        let sum = if self.is_highest || !self.content.sum.is_signed() {
            field
        } else if self.is_offset_binary() {
            flip_top(&field)
        } else {
            Expr::concat([field, addend_is_negative()])
        };
        Num::new(&sum, self.content.sum)
    }
}
