//! Expressions over bit vectors of any width.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Sub};
use std::panic::Location;
use std::sync::Arc;

/// A vector of bits without a sign. Cloning is cheap.
///
/// Nothing is ever widened or cut implicitly: both sides of an operator have one width, and `+`, `-` and `*`
/// wrap at it. Arithmetic and `less` take up to 64 bits; all else takes any width. A vector of no bits is
/// allowed, and vanishes in a concatenation. A misuse does not panic: it poisons the expression, and
/// [`Builder::finish`](super::Builder::finish) reports it with its source line.
#[derive(Clone, Debug)]
pub struct Expr(pub(super) Arc<Node>);

#[derive(Debug)]
pub(super) struct Node {
    pub width: u32,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Equal,
    Less,
}

#[derive(Debug)]
pub(super) enum Kind {
    Invalid(String),
    /// At most 64 bits; wider constants are concatenations.
    Constant(u64),
    Signal {
        owner: usize,
        index: usize,
    },
    Read {
        owner: usize,
        memory: usize,
        address: Expr,
    },
    Slice {
        of: Expr,
        lo: u32,
    },
    /// Lowest part first.
    Concat(Vec<Expr>),
    /// Copies of one bit.
    Fill(Expr),
    Not(Expr),
    Parity(Expr),
    Binary(Binary, Expr, Expr),
    Mux {
        select: Expr,
        high: Expr,
        low: Expr,
    },
    /// Bit `index` of a truth table of up to six inputs.
    Table {
        bits: u64,
        index: Expr,
    },
}

pub(super) fn mask(width: u32) -> u64 {
    u64::MAX.checked_shr(64 - width.min(64)).unwrap_or(0)
}

impl Expr {
    pub(super) fn new(width: u32, kind: Kind) -> Self {
        Self(Arc::new(Node { width, kind }))
    }

    #[track_caller]
    pub(super) fn invalid(width: u32, why: String) -> Self {
        Self::new(width, Kind::Invalid(format!("{why} at {}", Location::caller())))
    }

    pub(super) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(super) fn children(&self) -> Vec<&Expr> {
        match self.kind() {
            Kind::Invalid(_) | Kind::Constant(_) | Kind::Signal { .. } => vec![],
            Kind::Read { address: x, .. } | Kind::Slice { of: x, .. } | Kind::Table { index: x, .. } => vec![x],
            Kind::Fill(x) | Kind::Not(x) | Kind::Parity(x) => vec![x],
            Kind::Concat(parts) => parts.iter().collect(),
            Kind::Binary(_, a, b) => vec![a, b],
            Kind::Mux { select, high, low } => vec![select, high, low],
        }
    }

    fn is_invalid(&self) -> bool {
        matches!(self.kind(), Kind::Invalid(_))
    }

    pub(super) fn same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.0.width
    }

    /// The value, if this is a constant of up to 64 bits.
    pub fn value(&self) -> Option<u64> {
        if let Kind::Constant(value) = self.kind() { Some(*value) } else { None }
    }

    /// If this is one bit of a signal, or its inverse: the signal's number, the bit, and whether it is inverted.
    pub(crate) fn literal(&self) -> Option<(usize, u32, bool)> {
        let (mut at, mut bit, mut inverted) = ((self.width() == 1).then_some(self)?, 0, false);
        loop {
            match at.kind() {
                Kind::Signal { index, .. } => return Some((*index, bit, inverted)),
                Kind::Slice { of, lo } => (at, bit) = (of, bit + lo),
                Kind::Not(of) => (at, inverted) = (of, !inverted),
                Kind::Fill(of) => (at, bit) = (of, 0),
                _ => return None,
            }
        }
    }

    /// A constant, which must fit the width as an unsigned or as a two's complement number.
    #[track_caller]
    pub fn constant(width: u32, value: i128) -> Self {
        if width < 127 && (value >> width > 0 || value >> width.saturating_sub(1) < -1) {
            return Self::invalid(width, format!("{value} does not fit {width} bits"));
        }
        Self::wrapped(width, value)
    }

    /// The low `width` bits of `value`.
    pub fn wrapped(width: u32, value: i128) -> Self {
        if width <= 64 {
            return Self::new(width, Kind::Constant(value as u64 & mask(width)));
        }
        Self::concat((0..width).step_by(64).map(|lo| Self::wrapped((width - lo).min(64), value >> lo.min(127))))
    }

    /// All zeros.
    pub fn zeros(width: u32) -> Self {
        Self::wrapped(width, 0)
    }

    /// All ones.
    pub fn ones(width: u32) -> Self {
        Self::wrapped(width, -1)
    }

    /// One constant bit.
    pub fn flag(level: bool) -> Self {
        Self::wrapped(1, level.into())
    }

    /// The parts side by side, **lowest first**.
    pub fn concat(parts: impl IntoIterator<Item = Expr>) -> Self {
        let mut flat: Vec<Expr> = Vec::new();
        for part in parts {
            let pieces =
                if let Kind::Concat(inner) = part.kind() { inner.as_slice() } else { std::slice::from_ref(&part) };
            for piece in pieces.iter().filter(|piece| piece.width() > 0 || piece.is_invalid()) {
                match flat.last_mut().and_then(|last| Some((last.joined(piece)?, last))) {
                    Some((joined, last)) => *last = joined,
                    None => flat.push(piece.clone()),
                }
            }
        }
        match flat.as_slice() {
            [] => Self::zeros(0),
            [only] => only.clone(),
            _ => Self::new(flat.iter().map(Self::width).sum(), Kind::Concat(flat)),
        }
    }

    /// `self` with `above` on top of it, where one node can hold both.
    fn joined(&self, above: &Self) -> Option<Self> {
        let width = self.width() + above.width();
        match (self.kind(), above.kind()) {
            (Kind::Constant(low), Kind::Constant(high)) if width <= 64 => {
                Some(Self::new(width, Kind::Constant(low | high << self.width())))
            }
            (Kind::Slice { of, lo }, Kind::Slice { of: other, lo: next })
                if of.same(other) && lo + self.width() == *next =>
            {
                Some(of.slice(*lo, width))
            }
            _ => None,
        }
    }

    /// `width` bits from bit `lo` up.
    #[track_caller]
    pub fn slice(&self, lo: u32, width: u32) -> Self {
        if lo.saturating_add(width) > self.width() {
            return Self::invalid(width, format!("{width} bits from bit {lo} of {} bits", self.width()));
        }
        match self.kind() {
            Kind::Invalid(why) => Self::new(width, Kind::Invalid(why.clone())),
            _ if width == self.width() => self.clone(),
            _ if width == 0 => Self::zeros(0),
            Kind::Constant(value) => Self::wrapped(width, (value >> lo).into()),
            Kind::Slice { of, lo: base } => of.slice(base + lo, width),
            Kind::Fill(bit) => bit.fill(width),
            Kind::Concat(parts) => {
                let mut at = 0;
                Self::concat(parts.iter().filter_map(|part| {
                    let (start, end) = (at, at + part.width());
                    at = end;
                    let (from, to) = (lo.max(start), (lo + width).min(end));
                    (from < to).then(|| part.slice(from - start, to - from))
                }))
            }
            _ => Self::new(width, Kind::Slice { of: self.clone(), lo }),
        }
    }

    /// One bit.
    #[track_caller]
    pub fn bit(&self, index: u32) -> Self {
        self.slice(index, 1)
    }

    /// The highest bit.
    #[track_caller]
    pub fn msb(&self) -> Self {
        self.bit(self.width().saturating_sub(1))
    }

    /// The vector cut into fields of `width` bits, lowest first. Bits left over are dropped.
    pub fn fields(&self, width: u32) -> Vec<Self> {
        (0..self.width().checked_div(width).unwrap_or(0)).map(|k| self.slice(k * width, width)).collect()
    }

    /// `width` copies of this one bit.
    #[track_caller]
    pub fn fill(&self, width: u32) -> Self {
        match self.value() {
            _ if self.width() != 1 => Self::invalid(width, format!("a fill with {} bits", self.width())),
            Some(bit) => Self::wrapped(width, -i128::from(bit)),
            None if width <= 1 => self.slice(0, width),
            None => Self::new(width, Kind::Fill(self.clone())),
        }
    }

    /// Widened to `width` with copies of the sign if `signed`, else with zeros.
    #[track_caller]
    pub fn extend(&self, width: u32, signed: bool) -> Self {
        let Some(more) = width.checked_sub(self.width()) else {
            return Self::invalid(width, format!("{} bits extended to {width}", self.width()));
        };
        Self::concat([self.clone(), if signed { self.msb().fill(more) } else { Self::zeros(more) }])
    }

    /// Extended to `width`, or cut to it: the value modulo `2^width`.
    #[track_caller]
    pub fn resize(&self, width: u32, signed: bool) -> Self {
        if width <= self.width() { self.slice(0, width) } else { self.extend(width, signed) }
    }

    /// With `bits` zeros below it.
    pub fn shifted(&self, bits: u32) -> Self {
        Self::concat([Self::zeros(bits), self.clone()])
    }

    /// `high` where this bit is 1, else `low`.
    #[track_caller]
    pub fn mux(&self, high: &Self, low: &Self) -> Self {
        if self.width() != 1 || high.width() != low.width() {
            let why = format!("a choice by {} bits between {} and {} bits", self.width(), high.width(), low.width());
            return Self::invalid(high.width(), why);
        }
        match self.value() {
            Some(0) => low.clone(),
            Some(_) => high.clone(),
            None if high.same(low) || (high.value().is_some() && high.value() == low.value()) => high.clone(),
            None => Self::new(high.width(), Kind::Mux { select: self.clone(), high: high.clone(), low: low.clone() }),
        }
    }

    /// The option that this number picks. A number past the end picks one of the options, never X.
    #[track_caller]
    pub fn select(&self, options: &[Self]) -> Self {
        match options {
            [] => Self::invalid(0, "a choice among no options".into()),
            [only] => only.clone(),
            _ => {
                let top = (options.len() - 1).ilog2();
                let (low, high) = options.split_at(1 << top);
                self.bit(top).mux(&self.select(high), &self.select(low))
            }
        }
    }

    /// The low `width` bits of `table(self)`, as logic. For up to 12 input bits; up to 6 take one LUT a bit.
    #[track_caller]
    pub fn lookup(&self, width: u32, table: impl Fn(u64) -> i128) -> Self {
        if self.width() > 12 {
            return Self::invalid(width, format!("a table of {} inputs", self.width()));
        }
        let entries: Vec<i128> = (0..1 << self.width()).map(table).collect();
        let inputs = self.fields(1);
        Self::concat((0..width).map(|bit| {
            Self::function(&inputs, &entries.iter().map(|e| e >> bit.min(127) & 1 == 1).collect::<Vec<_>>())
        }))
    }

    /// The boolean function with this truth table, over only the inputs that it depends on.
    fn function(inputs: &[Self], truth: &[bool]) -> Self {
        let cofactor = |k: usize, level: bool| {
            let rest: Vec<Self> = [&inputs[..k], &inputs[k + 1..]].concat();
            let half: Vec<bool> =
                (0..truth.len()).filter(|row| (row >> k & 1 == 1) == level).map(|row| truth[row]).collect();
            Self::function(&rest, &half)
        };
        let idle = |k: usize| (0..truth.len()).all(|row| truth[row] == truth[row ^ 1 << k]);
        if let Some(k) = (0..inputs.len()).find(|&k| inputs[k].value().is_some() || idle(k)) {
            return cofactor(k, inputs[k].value() == Some(1));
        }
        match inputs {
            [] => Self::flag(truth[0]),
            [only] if truth[1] => only.clone(),
            [only] => !only,
            [.., top] if inputs.len() > 6 => {
                top.mux(&cofactor(inputs.len() - 1, true), &cofactor(inputs.len() - 1, false))
            }
            _ => {
                let bits = truth.iter().rev().fold(0, |bits, &row| bits << 1 | u64::from(row));
                Self::new(1, Kind::Table { bits, index: Self::concat(inputs.to_vec()) })
            }
        }
    }

    /// Whether both are the same.
    #[track_caller]
    pub fn equals(&self, other: &Self) -> Self {
        Self::binary(Binary::Equal, self, other)
    }

    /// Whether it equals a constant.
    #[track_caller]
    pub fn is(&self, value: i128) -> Self {
        self.equals(&Self::constant(self.width(), value))
    }

    /// Whether it is below `other`, both unsigned.
    #[track_caller]
    pub fn less(&self, other: &Self) -> Self {
        Self::binary(Binary::Less, self, other)
    }

    /// Whether any bit is 1.
    pub fn any(&self) -> Self {
        if self.width() == 1 { self.clone() } else { !self.is(0) }
    }

    /// Whether every bit is 1.
    pub fn all(&self) -> Self {
        if self.width() == 1 { self.clone() } else { self.equals(&Self::ones(self.width())) }
    }

    /// The XOR of all bits.
    pub fn parity(&self) -> Self {
        if self.width() <= 1 { self.any() } else { Self::new(1, Kind::Parity(self.clone())) }
    }

    #[track_caller]
    fn binary(op: Binary, a: &Self, b: &Self) -> Self {
        use Binary::*;
        let (bits, ones) = (a.width(), mask(a.width()));
        let width = if matches!(op, Equal | Less) { 1 } else { bits };
        if bits != b.width() || (bits > 64 && matches!(op, Add | Sub | Mul | Less)) {
            return Self::invalid(width, format!("{op:?} of {bits} and {} bits", b.width()));
        }
        if let Some(bad) = [a, b].into_iter().find(|x| x.is_invalid()) {
            return bad.slice(0, width.min(bits));
        }
        match (op, a.value(), b.value()) {
            (_, Some(x), Some(y)) => Self::wrapped(width, op.apply(x, y).into()),
            (And | Mul, Some(0), _) | (And | Mul, _, Some(0)) | (Less, _, Some(0)) => Self::zeros(width),
            (Or | Xor | Add, Some(0), _) => b.clone(),
            (Or | Xor | Add | Sub, _, Some(0)) => a.clone(),
            (Less, Some(x), _) if x == ones => Self::zeros(1),
            (And, Some(x), _) if x == ones => b.clone(),
            (And, _, Some(x)) if x == ones => a.clone(),
            (Or, Some(x), _) | (Or, _, Some(x)) if x == ones => Self::ones(width),
            _ => Self::new(width, Kind::Binary(op, a.clone(), b.clone())),
        }
    }
}

impl Binary {
    /// The result before it is cut to its width.
    #[inline(always)]
    pub(super) fn apply(self, a: u64, b: u64) -> u64 {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Equal => (a == b).into(),
            Self::Less => (a < b).into(),
        }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        operators!(@one $trait $method $op, Expr, Expr);
        operators!(@one $trait $method $op, Expr, &Expr);
        operators!(@one $trait $method $op, &Expr, Expr);
        operators!(@one $trait $method $op, &Expr, &Expr);
    )*};
    (@one $trait:ident $method:ident $op:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Expr;
            #[track_caller]
            fn $method(self, other: $right) -> Expr {
                Expr::binary(Binary::$op, &self, &other)
            }
        }
    };
}
operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Add add Add, Sub sub Sub, Mul mul Mul);

impl Not for &Expr {
    type Output = Expr;
    fn not(self) -> Expr {
        match self.kind() {
            Kind::Constant(value) => Expr::wrapped(self.width(), (!value).into()),
            Kind::Not(inner) => inner.clone(),
            _ => Expr::new(self.width(), Kind::Not(self.clone())),
        }
    }
}

impl Not for Expr {
    type Output = Expr;
    fn not(self) -> Expr {
        !&self
    }
}

impl Neg for &Expr {
    type Output = Expr;
    #[track_caller]
    fn neg(self) -> Expr {
        Expr::zeros(self.width()) - self
    }
}
