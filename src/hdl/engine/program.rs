//! Instructions on slots of 64 bits, and the loops that carry them out.

use super::graph::Field;
use crate::hdl::expr::Binary;
use std::hint::select_unpredictable;

/// The place of a net among the engine's values.
pub(in crate::hdl) type Slot = u32;

/// An engine has at least this many slots, so that no slot of 16 bits needs a check of its bounds.
pub(super) const MIN_SLOTS: usize = 1 << u16::BITS;

/// What an instruction does, with `a`, `b` and `c` for the values in its three slots, and `x` and `y` for the
/// fields of `a` and `b`. Values usually meet the opcodes in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opcode {
    /// Limb `c` of row `a` of memory `b`. Here `b` and `c` are the numbers themselves.
    Read,
    /// `x`
    Field,
    /// `(x + y) & c`
    FieldSum,
    /// `x + b`
    Insert,
    /// `(x * y) & c`
    FieldProduct,
    /// `(a * b) & c`
    Mul,
    /// `(a + b) & c`
    Add,
    /// `(a - b) & c`
    Sub,
    And,
    Or,
    Xor,
    Equal,
    Less,
    Parity,
    /// Bit `b` of `a`.
    Lookup,
    /// `if a { c } else { b }`
    Mux,
    Copy,
}

impl Opcode {
    pub const COUNT: usize = Self::Copy as usize + 1;

    /// How many of `a`, `b` and `c` it takes.
    fn operands(self) -> usize {
        match self {
            Self::Field | Self::Parity | Self::Copy => 1,
            Self::Insert | Self::Equal | Self::Less | Self::Lookup => 2,
            _ => 3,
        }
    }

    /// How many of `x` and `y` it takes.
    fn cuts(self) -> usize {
        match self {
            Self::FieldSum | Self::FieldProduct => 2,
            Self::Field | Self::Insert => 1,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub opcode: Opcode,
    pub result: Slot,
    pub operands: [Slot; 3],
    /// How `x` and `y` are cut out, for the opcodes that have them.
    pub cuts: [Cut; 2],
}

/// A [`Field`] whose mask lies in a slot.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cut {
    pub up: u8,
    pub down: u8,
    pub mask: Slot,
}

impl Instruction {
    /// The slots that it reads, but for the masks of its cuts, which are constant.
    pub fn sources(&self) -> &[Slot] {
        if self.opcode == Opcode::Read { &self.operands[..1] } else { &self.operands }
    }

    /// Its place in a program's code: the result, the operands, and the shifts and the mask of each cut.
    fn encode(&self, code: &mut Vec<u32>) {
        code.push(self.result);
        code.extend(&self.operands[..self.opcode.operands()]);
        for cut in &self.cuts[..self.opcode.cuts()] {
            code.extend([u16::from_le_bytes([cut.up, cut.down]).into(), cut.mask]);
        }
    }
}

/// The rows of a memory.
pub(super) struct Rows {
    /// The limbs in a row.
    pub limbs: usize,
    /// Row after row.
    pub contents: Box<[u64]>,
}

impl Rows {
    /// The index of a limb of a row. A row past the end has an index past the end.
    #[inline(always)]
    pub fn index(&self, address: u64, limb: usize) -> usize {
        (address as usize).wrapping_mul(self.limbs).wrapping_add(limb)
    }
}

/// When an instruction runs. The opcodes take turns, round after round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    /// The round times [`Opcode::COUNT`], plus the opcode.
    number: usize,
    /// The longest chain of instructions ahead of it in the same turn. In this order, few wait for the one before.
    depth: usize,
}

impl Turn {
    /// The earliest turn for an instruction that needs the result of this one.
    fn next_for(self, opcode: Opcode) -> Self {
        match (opcode as usize + Opcode::COUNT - self.number % Opcode::COUNT) % Opcode::COUNT {
            0 => Self { depth: self.depth + 1, ..self },
            wait => Self { number: self.number + wait, depth: 0 },
        }
    }
}

/// Neighbouring instructions with one opcode.
struct Batch {
    opcode: Opcode,
    /// Their numbers in the code.
    length: u32,
}

/// The numbers of all instructions. Most of a cycle's time goes into fetching them, so they are as short as can be.
enum Code {
    Short(Box<[u16]>),
    Long(Box<[u32]>),
}

/// Instructions in an order that runs fast: choosing the loop for an opcode costs more than an instruction does.
pub(super) struct Program {
    batches: Box<[Batch]>,
    code: Code,
}

impl Default for Program {
    fn default() -> Self {
        Self::new(Vec::new(), &mut [])
    }
}

impl Program {
    /// Sorts `instructions`, each of which comes after those whose results it reads, into few batches.
    /// `turns` has the default for each slot, before and afterwards.
    pub fn new(mut instructions: Vec<Instruction>, turns: &mut [Turn]) -> Self {
        for instruction in &instructions {
            let last_source = instruction.sources().iter().map(|&slot| turns[slot as usize]).max();
            turns[instruction.result as usize] = last_source.unwrap_or_default().next_for(instruction.opcode);
        }
        instructions.sort_by_key(|instruction| turns[instruction.result as usize]);
        for instruction in &instructions {
            turns[instruction.result as usize] = Turn::default();
        }
        let mut code = Vec::new();
        let mut batches = Vec::new();
        for batch in instructions.chunk_by(|a, b| a.opcode == b.opcode) {
            let start = code.len();
            batch.iter().for_each(|instruction| instruction.encode(&mut code));
            batches.push(Batch { opcode: batch[0].opcode, length: (code.len() - start) as u32 });
        }
        let short: Result<Box<[u16]>, _> = code.iter().map(|&number| u16::try_from(number)).collect();
        Self { batches: batches.into(), code: short.map_or_else(|_| Code::Long(code.into()), Code::Short) }
    }

    pub fn run(&self, values: &mut [u64], memories: &[Rows]) {
        match &self.code {
            Code::Short(code) => run(&self.batches, code, values, memories),
            Code::Long(code) => run(&self.batches, code, values, memories),
        }
    }
}

/// A number in a program's code.
trait Number: Copy {
    fn index(self) -> usize;

    /// The values that such numbers can name.
    fn reach(values: &mut [u64]) -> &mut [u64];
}

impl Number for u16 {
    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn reach(values: &mut [u64]) -> &mut [u64] {
        &mut values[..MIN_SLOTS]
    }
}

impl Number for u32 {
    #[inline(always)]
    fn index(self) -> usize {
        self as usize
    }

    #[inline(always)]
    fn reach(values: &mut [u64]) -> &mut [u64] {
        values
    }
}

fn run<N: Number>(batches: &[Batch], mut later: &[N], values: &mut [u64], memories: &[Rows]) {
    let values = N::reach(values);
    for batch in batches {
        let mut code;
        (code, later) = later.split_at(batch.length as usize);
        // Macros and slice patterns, since a build for tests inlines closures and iterators poorly.
        macro_rules! at {
            ($slot:expr) => {
                values[$slot.index()]
            };
        }
        macro_rules! cut {
            ($slot:ident, $shifts:ident, $mask:ident) => {
                Field { up: $shifts.index() as u8, down: ($shifts.index() >> u8::BITS) as u8, mask: at!($mask) }
                    .apply(at!($slot))
            };
        }
        macro_rules! each {
            ([$($number:ident),*] => $value:expr) => {
                while let &[result, $($number,)* ref rest @ ..] = code {
                    at!(result) = $value;
                    code = rest;
                }
            };
        }
        macro_rules! binary {
            ($operator:ident) => {
                each!([a, b, c] => Binary::$operator.apply(at!(a), at!(b)) & at!(c))
            };
        }
        macro_rules! on_fields {
            ($operator:ident) => {
                each!([a, b, c, x_shifts, x_mask, y_shifts, y_mask] => {
                    Binary::$operator.apply(cut!(a, x_shifts, x_mask), cut!(b, y_shifts, y_mask)) & at!(c)
                })
            };
        }
        match batch.opcode {
            Opcode::Read => each!([address, memory, limb] => {
                let rows = &memories[memory.index()];
                let index = rows.index(at!(address), limb.index());
                if index < rows.contents.len() { rows.contents[index] } else { 0 }
            }),
            Opcode::Field => each!([a, shifts, mask] => cut!(a, shifts, mask)),
            Opcode::FieldSum => on_fields!(Add),
            Opcode::Insert => each!([a, b, shifts, mask] => cut!(a, shifts, mask).wrapping_add(at!(b))),
            Opcode::FieldProduct => on_fields!(Mul),
            Opcode::Mul => binary!(Mul),
            Opcode::Add => binary!(Add),
            Opcode::Sub => binary!(Sub),
            Opcode::And => binary!(And),
            Opcode::Or => binary!(Or),
            Opcode::Xor => binary!(Xor),
            Opcode::Equal => each!([a, b] => Binary::Equal.apply(at!(a), at!(b))),
            Opcode::Less => each!([a, b] => Binary::Less.apply(at!(a), at!(b))),
            Opcode::Parity => each!([a] => u64::from(at!(a).count_ones() & 1)),
            Opcode::Lookup => each!([a, b] => at!(a).wrapping_shr(at!(b) as u32) & 1),
            Opcode::Mux => each!([a, b, c] => select_unpredictable(at!(a) != 0, at!(c), at!(b))),
            Opcode::Copy => each!([a] => at!(a)),
        }
    }
}
