//! Runs a flattened circuit: every operation once a cycle, in an order fixed beforehand.

use super::Behaviour;
use super::expr::Binary;
use std::ops::Range;

/// An index into the engine's words.
pub(super) type Slot = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Code {
    Copy,
    /// `a | (b >> right & mask) << left`
    Insert,
    /// `a | (bit right of b, in every bit of mask) << left`
    InsertFill,
    /// `a ^ mask`
    Invert,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Equal,
    Less,
    Parity,
    /// `if a { b } else { c }`
    Mux,
    /// Bit `a` of `mask`.
    Table,
    /// Limb `c` of the word at address `a` in memory `b`.
    Read,
    /// The outputs of the combinational primitive `a`.
    Primitive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Op {
    pub code: Code,
    pub right: u8,
    pub left: u8,
    pub out: Slot,
    pub a: Slot,
    pub b: Slot,
    pub c: Slot,
    pub mask: u64,
}

pub(super) struct Store {
    pub limbs: usize,
    pub words: Vec<u64>,
}

/// A write to some bits of one limb of a memory.
pub(super) struct StoreWrite {
    pub store: usize,
    pub limb: usize,
    pub left: u32,
    pub mask: u64,
    pub address: Slot,
    pub data: Slot,
    pub enable: Slot,
}

/// A primitive, whose input words are followed by its output words.
pub(super) struct Cell {
    pub behaviour: Box<dyn Behaviour>,
    pub falling: bool,
    pub inputs: Range<usize>,
    pub end: usize,
}

impl Cell {
    pub fn show(&self, words: &mut [u64]) {
        let (inputs, outputs) = words[self.inputs.start..self.end].split_at_mut(self.inputs.len());
        self.behaviour.outputs(inputs, outputs);
    }
}

/// A register's word: `if enable { words[state] = words[next] }`.
pub(super) struct Latch {
    pub state: Slot,
    pub next: Slot,
    pub enable: Slot,
    pub sampled: u64,
}

#[derive(Default)]
pub(super) struct Engine {
    pub words: Vec<u64>,
    /// Runs of operations with one code, each after those that it depends on.
    pub runs: Vec<(Code, Vec<Op>)>,
    pub latches: Vec<Latch>,
    pub stores: Vec<Store>,
    pub writes: Vec<StoreWrite>,
    pub cells: Vec<Cell>,
    pub settled: bool,
}

impl Engine {
    pub fn set(&mut self, slot: Slot, value: u64) {
        self.settled &= self.words[slot as usize] == value;
        self.words[slot as usize] = value;
    }

    pub fn settle(&mut self) {
        if std::mem::replace(&mut self.settled, true) {
            return;
        }
        let words = self.words.as_mut_slice();
        for (code, ops) in &self.runs {
            macro_rules! each {
                (|$op:ident, $w:ident| $value:expr) => {
                    for $op in ops {
                        let $w = |slot: Slot| words[slot as usize];
                        words[$op.out as usize] = $value;
                    }
                };
                ($binary:ident) => {
                    each!(|op, w| Binary::$binary.apply(w(op.a), w(op.b)) & op.mask)
                };
            }
            match code {
                Code::Copy => ops.iter().for_each(|op| words[op.out as usize] = words[op.a as usize]),
                Code::Insert => each!(|op, w| w(op.a) | (w(op.b) >> op.right & op.mask) << op.left),
                Code::InsertFill => {
                    each!(|op, w| w(op.a) | ((w(op.b) >> op.right & 1).wrapping_neg() & op.mask) << op.left)
                }
                Code::Invert => each!(|op, w| w(op.a) ^ op.mask),
                Code::And => each!(And),
                Code::Or => each!(Or),
                Code::Xor => each!(Xor),
                Code::Add => each!(Add),
                Code::Sub => each!(Sub),
                Code::Mul => each!(Mul),
                Code::Equal => each!(Equal),
                Code::Less => each!(Less),
                Code::Parity => each!(|op, w| u64::from(w(op.a).count_ones() & 1)),
                Code::Mux => each!(|op, w| w(op.c) ^ ((w(op.b) ^ w(op.c)) & w(op.a).wrapping_neg())),
                Code::Table => each!(|op, w| op.mask >> w(op.a) & 1),
                Code::Read => each!(|op, w| {
                    let store = &self.stores[op.b as usize];
                    store.words.get(w(op.a) as usize * store.limbs + op.c as usize).copied().unwrap_or(0)
                }),
                Code::Primitive => ops.iter().for_each(|op| self.cells[op.a as usize].show(words)),
            }
        }
    }

    /// One clock edge. Only primitives can be clocked by the falling one.
    pub fn edge(&mut self, falling: bool) {
        if falling && !self.cells.iter().any(|cell| cell.falling) {
            return;
        }
        self.settle();
        self.settled = false;
        let words = self.words.as_mut_slice();
        if !falling {
            for latch in &mut self.latches {
                let (held, next) = (words[latch.state as usize], words[latch.next as usize]);
                latch.sampled = held ^ ((held ^ next) & words[latch.enable as usize].wrapping_neg());
            }
            for write in self.writes.iter().filter(|write| words[write.enable as usize] != 0) {
                let store = &mut self.stores[write.store];
                if let Some(word) =
                    store.words.get_mut(words[write.address as usize] as usize * store.limbs + write.limb)
                {
                    *word = *word & !(write.mask << write.left) | words[write.data as usize] << write.left;
                }
            }
            for latch in &self.latches {
                words[latch.state as usize] = latch.sampled;
            }
        }
        // A cell reads its own copies of its inputs, so the new state around it cannot reach it early.
        for cell in self.cells.iter_mut().filter(|cell| cell.falling == falling) {
            cell.behaviour.edge(&words[cell.inputs.clone()]);
            cell.show(words);
        }
    }
}
