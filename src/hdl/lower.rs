//! Flattens a circuit into operations on 64-bit words.
//!
//! Lowering asks for up to 64 bits of an expression at a time and follows them through wiring and hierarchy,
//! so wiring costs nothing at run time, and logic that reaches no output or probe is left out.

use super::circuit::{Body, Driver, Netlist};
use super::engine::{Cell, Code, Engine, Latch, Op, Slot, Store, StoreWrite};
use super::expr::{Binary, Kind, Node, mask};
use super::{Circuit, Direction, Expr};
use anyhow::{Context, Result, bail};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// A named signal and its words, lowest first.
pub(super) struct Tap {
    pub name: String,
    pub width: u32,
    pub slots: Vec<Slot>,
}

/// The engine, a tap for each port, and a tap for each signal in the top `probe_levels` of the hierarchy.
pub(super) fn lower(circuit: &Circuit, probe_levels: usize) -> Result<(Engine, Vec<Tap>, Vec<Tap>)> {
    let Body::Netlist(netlist) = &circuit.0.body else { return lower(&super::library::around(circuit)?, probe_levels) };
    let mut lowering = Lowering::default();
    lowering.scopes.push(Scope { netlist, parent: None });
    let ports = netlist.ports.iter().map(|&signal| lowering.tap(0, signal, "")).collect::<Result<_>>()?;
    let mut probes = Vec::new();
    lowering.probe(0, "", probe_levels, &mut probes)?;
    while let Some(task) = lowering.tasks.pop() {
        lowering.complete(task)?;
    }
    Ok((lowering.finish(), ports, probes))
}

/// One instance of a module.
#[derive(Clone, Copy)]
struct Scope<'a> {
    netlist: &'a Netlist,
    /// The scope above, and which of its instances this is.
    parent: Option<(usize, usize)>,
}

/// Some bits of a word.
#[derive(Clone, Copy)]
struct Bits {
    slot: Slot,
    lo: u32,
    width: u32,
    /// `width` copies of the one bit at `lo`.
    fill: bool,
}

/// What feeds clocked state. It is lowered later, which breaks the recursion at every register.
enum Task {
    Register { scope: usize, signal: usize, lo: u32, width: u32, state: Slot },
    Writes { scope: usize, memory: usize, store: usize },
    CellInputs { scope: usize, instance: usize, cell: usize },
}

#[derive(Default)]
struct Lowering<'a> {
    engine: Engine,
    scopes: Vec<Scope<'a>>,
    children: HashMap<(usize, usize), usize>,
    cells: HashMap<(usize, usize), usize>,
    stores: HashMap<(usize, usize), usize>,
    states: HashMap<(usize, usize, u32), Slot>,
    known: HashMap<(usize, *const Node, u32, u32), Vec<Bits>>,
    open: HashSet<(usize, usize, u32, u32)>,
    constants: HashMap<u64, Slot>,
    shared: HashMap<Op, Slot>,
    /// For each word: its width, how many operations deep it lies, and whether it is constant.
    facts: Vec<(u32, u32, bool)>,
    ops: BTreeMap<(u32, Code), Vec<Op>>,
    tasks: Vec<Task>,
}

/// The parts of `lo..lo + width` that lie in one 64-bit limb each, as `(lo, width)`.
fn limbs(lo: u32, width: u32) -> impl Iterator<Item = (u32, u32)> {
    (lo / 64..(lo + width).div_ceil(64)).map(move |limb| {
        let from = lo.max(limb * 64);
        (from, (lo + width).min(limb * 64 + 64) - from)
    })
}

fn op(code: Code, [a, b, c]: [Slot; 3], mask: u64) -> Op {
    Op { code, right: 0, left: 0, out: 0, a, b, c, mask }
}

impl<'a> Lowering<'a> {
    fn slot(&mut self, width: u32, value: u64) -> Slot {
        self.engine.words.push(value);
        self.facts.push((width, 0, false));
        self.engine.words.len() as Slot - 1
    }

    fn constant(&mut self, value: u64) -> Slot {
        if !self.constants.contains_key(&value) {
            let slot = self.slot(64 - value.leading_zeros(), value);
            self.facts[slot as usize].2 = true;
            self.constants.insert(value, slot);
        }
        self.constants[&value]
    }

    fn fixed(&self, slot: Slot) -> Option<u64> {
        self.facts[slot as usize].2.then(|| self.engine.words[slot as usize])
    }

    fn schedule(&mut self, op: Op, sources: &[Slot]) -> u32 {
        let level = sources.iter().map(|&slot| self.facts[slot as usize].1).max().unwrap_or(0) + 1;
        self.ops.entry((level, op.code)).or_default().push(op);
        level
    }

    fn emit(&mut self, op: Op, sources: &[Slot], width: u32) -> Slot {
        if let Some(&slot) = self.shared.get(&op) {
            return slot;
        }
        let out = self.slot(width, 0);
        self.facts[out as usize].1 = self.schedule(Op { out, ..op }, sources);
        self.shared.insert(op, out);
        out
    }

    fn compute(&mut self, code: Code, sources: &[Slot], width: u32) -> Slot {
        let operands = [0, 1, 2].map(|k| sources.get(k).copied().unwrap_or(0));
        self.emit(op(code, operands, mask(width)), sources, width)
    }

    /// One word that holds the pieces side by side.
    fn gather(&mut self, pieces: &[Bits]) -> Slot {
        let (mut fixed, mut moving, mut at) = (0, Vec::<(Bits, u32)>::new(), 0);
        for &piece in pieces {
            match (self.fixed(piece.slot), moving.last_mut()) {
                (Some(value), _) if piece.fill => {
                    fixed |= ((value >> piece.lo & 1).wrapping_neg() & mask(piece.width)) << at
                }
                (Some(value), _) => fixed |= (value >> piece.lo & mask(piece.width)) << at,
                (None, Some((last, start)))
                    if !last.fill
                        && !piece.fill
                        && last.slot == piece.slot
                        && last.lo + last.width == piece.lo
                        && *start + last.width == at =>
                {
                    last.width += piece.width;
                }
                (None, _) => moving.push((piece, at)),
            }
            at += piece.width;
        }
        let mut word = self.constant(fixed);
        for (Bits { slot, lo, width, fill }, at) in moving {
            let whole = !fill && lo == 0 && at == 0 && width >= self.facts[slot as usize].0;
            word = if whole && self.fixed(word) == Some(0) {
                slot
            } else {
                let code = if fill { Code::InsertFill } else { Code::Insert };
                let insert = Op { right: lo as u8, left: at as u8, ..op(code, [word, slot, 0], mask(width)) };
                self.emit(insert, &[word, slot], self.facts[word as usize].0.max(at + width))
            };
        }
        word
    }

    fn word(&mut self, scope: usize, expr: &Expr, lo: u32, width: u32) -> Result<Slot> {
        let pieces = self.pieces(scope, expr, lo, width)?;
        Ok(self.gather(&pieces))
    }

    fn whole(&mut self, scope: usize, expr: &Expr) -> Result<Slot> {
        self.word(scope, expr, 0, expr.width())
    }

    /// Where the bits `lo..lo + width` of an expression are found, lowest first.
    fn pieces(&mut self, scope: usize, expr: &Expr, lo: u32, width: u32) -> Result<Vec<Bits>> {
        let key = (scope, Arc::as_ptr(&expr.0), lo, width);
        if let Some(pieces) = self.known.get(&key) {
            return Ok(pieces.clone());
        }
        let part = |slot: Slot, lo: u32| vec![Bits { slot, lo, width, fill: false }];
        let pieces = match expr.kind() {
            Kind::Invalid(why) => bail!("{why}"),
            Kind::Constant(value) => part(self.constant(*value), lo),
            Kind::Signal { index, .. } => self.signal(scope, *index, lo, width)?,
            Kind::Read { memory, address, .. } => {
                let (store, address) = (self.store(scope, *memory), self.whole(scope, address)?);
                let read = |(lo, width)| {
                    let slot = self.emit(op(Code::Read, [address, store as Slot, lo / 64], 0), &[address], 64);
                    Bits { slot, lo: lo % 64, width, fill: false }
                };
                limbs(lo, width).map(read).collect()
            }
            Kind::Slice { of, lo: base } => self.pieces(scope, of, base + lo, width)?,
            Kind::Concat(parts) => {
                let (mut pieces, mut at) = (Vec::new(), 0);
                for part in parts {
                    let (from, to) = (lo.max(at), (lo + width).min(at + part.width()));
                    if from < to {
                        pieces.extend(self.pieces(scope, part, from - at, to - from)?);
                    }
                    at += part.width();
                }
                pieces
            }
            Kind::Fill(bit) => vec![Bits { width, fill: true, ..self.pieces(scope, bit, 0, 1)?[0] }],
            Kind::Not(_) | Kind::Mux { .. } | Kind::Binary(Binary::And | Binary::Or | Binary::Xor, ..) => {
                part(self.bitwise(scope, expr, lo, width)?, 0)
            }
            Kind::Binary(..) | Kind::Parity(_) | Kind::Table { .. } => part(self.arithmetic(scope, expr)?, lo),
        };
        self.known.insert(key, pieces.clone());
        Ok(pieces)
    }

    fn bitwise(&mut self, scope: usize, expr: &Expr, lo: u32, width: u32) -> Result<Slot> {
        let (code, select) = match expr.kind() {
            Kind::Mux { select, .. } => (Code::Mux, Some(self.whole(scope, select)?)),
            Kind::Binary(binary, ..) => (code_of(*binary), None),
            _ => (Code::Invert, None),
        };
        let mut sources = Vec::from_iter(select);
        for operand in expr.children().into_iter().skip(sources.len()) {
            sources.push(self.word(scope, operand, lo, width)?);
        }
        Ok(self.compute(code, &sources, width))
    }

    fn arithmetic(&mut self, scope: usize, expr: &Expr) -> Result<Slot> {
        let (code, join) = match expr.kind() {
            Kind::Table { bits, index } => {
                let index = self.whole(scope, index)?;
                return Ok(self.emit(op(Code::Table, [index, 0, 0], *bits), &[index], 1));
            }
            Kind::Binary(binary, ..) => (code_of(*binary), Code::And),
            _ => (Code::Parity, Code::Xor),
        };
        // Only equality and parity can span several limbs.
        let (operands, mut result) = (expr.children(), None);
        for (lo, width) in limbs(0, operands[0].width()) {
            let sources =
                operands.iter().map(|operand| self.word(scope, operand, lo, width)).collect::<Result<Vec<_>>>()?;
            let limb = self.compute(code, &sources, expr.width());
            result = Some(result.map_or(limb, |lower| self.compute(join, &[lower, limb], 1)));
        }
        result.context("an operation on no bits")
    }

    fn signal(&mut self, scope: usize, index: usize, lo: u32, width: u32) -> Result<Vec<Bits>> {
        let Scope { netlist, parent } = self.scopes[scope];
        let signal = &netlist.signals[index];
        if !self.open.insert((scope, index, lo, width)) {
            bail!("{} depends on itself without a register", signal.name);
        }
        let pieces = match (&signal.driver, parent) {
            (Driver::Wire(Some(value)), _) => self.pieces(scope, value, lo, width)?,
            (Driver::Parameter(value), _) => vec![Bits { slot: self.constant(*value), lo, width, fill: false }],
            (&Driver::Input { port }, Some((above, instance))) => {
                match &self.scopes[above].netlist.instances[instance].connections[port] {
                    Some(value) => self.pieces(above, value, lo, width)?,
                    None => vec![Bits { slot: self.constant(0), lo, width, fill: false }],
                }
            }
            (&Driver::Instance { instance, port }, _) => match self.child(scope, instance) {
                Some(child) => self.signal(child, self.scopes[child].netlist.ports[port], lo, width)?,
                None => {
                    let cell = self.cell(scope, instance)?;
                    let before = netlist.instances[instance].circuit.ports()[..port]
                        .iter()
                        .filter(|p| p.direction == Direction::Out);
                    vec![Bits {
                        slot: (self.engine.cells[cell].inputs.end + before.count()) as Slot,
                        lo,
                        width,
                        fill: false,
                    }]
                }
            },
            _ => limbs(lo, width)
                .map(|(lo, width)| Bits {
                    slot: self.state(scope, index, lo / 64 * 64),
                    lo: lo % 64,
                    width,
                    fill: false,
                })
                .collect(),
        };
        self.open.remove(&(scope, index, lo, width));
        Ok(pieces)
    }

    /// The word from bit `lo` up of a register or of an input of the top.
    fn state(&mut self, scope: usize, signal: usize, lo: u32) -> Slot {
        if let Some(&state) = self.states.get(&(scope, signal, lo)) {
            return state;
        }
        let source = &self.scopes[scope].netlist.signals[signal];
        let width = (source.width - lo).min(64);
        let state = self.slot(width, 0);
        if let Driver::Register { init, .. } = &source.driver {
            self.engine.words[state as usize] = init.slice(lo, width).value().unwrap_or(0);
            self.tasks.push(Task::Register { scope, signal, lo, width, state });
        }
        self.states.insert((scope, signal, lo), state);
        state
    }

    /// The scope inside an instance, unless it is a primitive.
    fn child(&mut self, scope: usize, instance: usize) -> Option<usize> {
        let Body::Netlist(netlist) = &self.scopes[scope].netlist.instances[instance].circuit.0.body else {
            return None;
        };
        Some(*self.children.entry((scope, instance)).or_insert_with(|| {
            self.scopes.push(Scope { netlist, parent: Some((scope, instance)) });
            self.scopes.len() - 1
        }))
    }

    fn store(&mut self, scope: usize, memory: usize) -> usize {
        *self.stores.entry((scope, memory)).or_insert_with(|| {
            let block = &self.scopes[scope].netlist.memories[memory];
            let (limbs, mut words) = (block.width.div_ceil(64) as usize, block.contents.clone());
            words.resize(limbs * block.depth, 0);
            self.engine.stores.push(Store { limbs, words });
            self.tasks.push(Task::Writes { scope, memory, store: self.engine.stores.len() - 1 });
            self.engine.stores.len() - 1
        })
    }

    fn cell(&mut self, scope: usize, instance: usize) -> Result<usize> {
        if let Some(&cell) = self.cells.get(&(scope, instance)) {
            return Ok(cell);
        }
        let source = &self.scopes[scope].netlist.instances[instance];
        let Body::Primitive(primitive) = &source.circuit.0.body else { bail!("{} is no primitive", source.name) };
        let behaviour = primitive.behaviour();
        let start = self.engine.words.len();
        let [middle, end] = [Direction::In, Direction::Out].map(|direction| {
            for (port, _) in source
                .circuit
                .ports()
                .iter()
                .zip(&source.connections)
                .filter(|(p, c)| p.direction == direction && c.is_some())
            {
                self.slot(port.width, 0);
            }
            self.engine.words.len()
        });
        let (cell, combinational) = (self.engine.cells.len(), behaviour.is_combinational());
        self.engine.cells.push(Cell { falling: behaviour.on_falling_edge(), behaviour, inputs: start..middle, end });
        if combinational {
            self.complete(Task::CellInputs { scope, instance, cell })?;
            let level = self
                .schedule(op(Code::Primitive, [cell as Slot, 0, 0], 0), &Vec::from_iter(start as Slot..middle as Slot));
            self.facts[middle..end].iter_mut().for_each(|fact| fact.1 = level);
        } else {
            self.engine.cells[cell].show(&mut self.engine.words);
            self.tasks.push(Task::CellInputs { scope, instance, cell });
        }
        self.cells.insert((scope, instance), cell);
        Ok(cell)
    }

    fn complete(&mut self, task: Task) -> Result<()> {
        match task {
            Task::Register { scope, signal, lo, width, state } => {
                let Driver::Register { next: Some(update), .. } = &self.scopes[scope].netlist.signals[signal].driver
                else {
                    return Ok(());
                };
                let (mut next, mut enable) =
                    (self.word(scope, &update.value, lo, width)?, self.whole(scope, &update.enable)?);
                if let Some((on, value)) = &update.reset {
                    let (on, value) = (self.whole(scope, on)?, self.word(scope, value, lo, width)?);
                    next = self.compute(Code::Mux, &[on, value, next], width);
                    enable = self.compute(Code::Or, &[on, enable], 1);
                }
                self.engine.latches.push(Latch { state, next, enable, sampled: 0 });
            }
            Task::Writes { scope, memory, store } => {
                for write in &self.scopes[scope].netlist.memories[memory].writes {
                    let (address, enable) = (self.whole(scope, &write.address)?, self.whole(scope, &write.enable)?);
                    for (lo, width) in limbs(write.lo, write.data.width()) {
                        let data = self.word(scope, &write.data, lo - write.lo, width)?;
                        self.engine.writes.push(StoreWrite {
                            store,
                            limb: lo as usize / 64,
                            left: lo % 64,
                            mask: mask(width),
                            address,
                            data,
                            enable,
                        });
                    }
                }
            }
            Task::CellInputs { scope, instance, cell } => {
                let source = &self.scopes[scope].netlist.instances[instance];
                let inputs = source
                    .circuit
                    .ports()
                    .iter()
                    .zip(&source.connections)
                    .filter(|(port, _)| port.direction == Direction::In);
                for (out, value) in
                    self.engine.cells[cell].inputs.clone().zip(inputs.filter_map(|(_, value)| value.as_ref()))
                {
                    let word = self.whole(scope, value)?;
                    match self.fixed(word) {
                        Some(value) => self.engine.words[out] = value,
                        None => {
                            self.facts[out].1 =
                                self.schedule(Op { out: out as Slot, ..op(Code::Copy, [word, 0, 0], 0) }, &[word])
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn tap(&mut self, scope: usize, signal: usize, path: &str) -> Result<Tap> {
        let source = &self.scopes[scope].netlist.signals[signal];
        let slots = limbs(0, source.width)
            .map(|(lo, width)| self.signal(scope, signal, lo, width).map(|pieces| self.gather(&pieces)));
        Ok(Tap { name: format!("{path}{}", source.name), width: source.width, slots: slots.collect::<Result<_>>()? })
    }

    fn probe(&mut self, scope: usize, path: &str, levels: usize, probes: &mut Vec<Tap>) -> Result<()> {
        let Some(below) = levels.checked_sub(1) else { return Ok(()) };
        let netlist = self.scopes[scope].netlist;
        for signal in (0..netlist.signals.len()).filter(|signal| !netlist.ports.contains(signal)) {
            probes.push(self.tap(scope, signal, path)?);
        }
        for (instance, source) in netlist.instances.iter().enumerate() {
            if let Some(child) = self.child(scope, instance) {
                self.probe(child, &format!("{path}{}.", source.name), below, probes)?;
            }
        }
        Ok(())
    }

    fn finish(self) -> Engine {
        Engine { runs: self.ops.into_iter().map(|((_, code), ops)| (code, ops)).collect(), ..self.engine }
    }
}

fn code_of(binary: Binary) -> Code {
    match binary {
        Binary::And => Code::And,
        Binary::Or => Code::Or,
        Binary::Xor => Code::Xor,
        Binary::Add => Code::Add,
        Binary::Sub => Code::Sub,
        Binary::Mul => Code::Mul,
        Binary::Equal => Code::Equal,
        Binary::Less => Code::Less,
    }
}
