//! Chooses the instructions that compute the nets, and sorts them by when they are needed.

use super::flat::{Flat, Register, Write};
use super::graph::{Field, Gate, Graph, Net};
use super::layout::{Layout, ZERO};
use super::partition::{Need, Partition};
use super::program::{Cut, Instruction, Opcode, Slot};
use crate::hdl::expr::Binary;
use std::collections::BTreeMap;

/// In each list, an instruction comes after those whose results it reads.
pub(super) struct Instructions {
    pub visible: Vec<Instruction>,
    pub shared: Vec<Instruction>,
    /// For each region, the instructions behind each enable.
    pub regions: Vec<BTreeMap<Net, Vec<Instruction>>>,
}

impl Instructions {
    fn push(&mut self, need: Need, mut instruction: Instruction, result: Slot) {
        instruction.result = result;
        match need {
            Need::Visible => self.visible.push(instruction),
            Need::Shared => self.shared.push(instruction),
            Need::Region { region, enable } => self.regions[region].entry(enable).or_default().push(instruction),
        }
    }
}

pub(super) fn select(flat: &Flat, partition: &Partition, layout: &mut Layout) -> Instructions {
    let regions = vec![BTreeMap::new(); partition.edges.len()];
    let mut instructions = Instructions { visible: Vec::new(), shared: Vec::new(), regions };
    let mut selector = Selector { graph: &flat.graph, fused: fused_fields(flat, partition), layout };
    for net in flat.graph.nets() {
        if let Some(need) = partition.needs[net.index()]
            && !selector.fused[net.index()]
            && let Some(instruction) = selector.instruction(net)
        {
            instructions.push(need, instruction, selector.layout.slot(net));
        }
    }
    // A next value that is not computed in its own slot is copied there.
    for (index, register) in flat.registers.iter().enumerate() {
        let source = layout.slot(register.next);
        if source != layout.next_slots[index] {
            let need = Need::Region { region: partition.registers[index], enable: register.enable };
            instructions.push(need, plain(Opcode::Copy, [source, ZERO, ZERO]), layout.next_slots[index]);
        }
    }
    instructions
}

/// An operand as an instruction on fields takes it.
struct Operand {
    slot: Slot,
    cut: Cut,
}

struct Selector<'a, 'b> {
    graph: &'a Graph,
    /// For each net, whether it is a field that its one user cuts out for itself.
    fused: Vec<bool>,
    layout: &'a mut Layout<'b>,
}

impl Selector<'_, '_> {
    /// The instruction that computes a net, without the slot of its result.
    fn instruction(&mut self, net: Net) -> Option<Instruction> {
        Some(match self.graph.gate(net) {
            Gate::Constant(_) | Gate::Input(_) | Gate::Register(_) => return None,
            Gate::Field { of, field } => on_field(Opcode::Field, self.cut(of, field), ZERO),
            Gate::Binary { operator, a, b, mask } => self.binary(operator, a, b, mask),
            Gate::Parity(of) => plain(Opcode::Parity, [self.layout.slot(of), ZERO, ZERO]),
            Gate::Mux { select, high, low } => plain(Opcode::Mux, [select, low, high].map(|net| self.layout.slot(net))),
            Gate::Lookup { table, index } => {
                plain(Opcode::Lookup, [self.layout.slot(table), self.layout.slot(index), ZERO])
            }
            Gate::Read { memory, limb, address } => plain(Opcode::Read, [self.layout.slot(address), memory, limb]),
        })
    }

    fn binary(&mut self, operator: Binary, a: Net, b: Net, mask: u64) -> Instruction {
        let (a, b) = if self.fused[b.index()] { (b, a) } else { (a, b) };
        let fields = usize::from(self.fused[a.index()]) + usize::from(self.fused[b.index()]);
        let never_wraps = self.graph.possible_results(operator, a, b) & !mask == 0;
        let x = self.operand(a);
        let y = self.operand(b);
        let opcode = match operator {
            Binary::Add if fields == 1 && never_wraps => return on_field(Opcode::Insert, x, y.slot),
            Binary::Add if fields > 0 => Opcode::FieldSum,
            Binary::Mul if fields > 0 => Opcode::FieldProduct,
            Binary::Add => Opcode::Add,
            Binary::Mul => Opcode::Mul,
            Binary::Sub => Opcode::Sub,
            Binary::And => Opcode::And,
            Binary::Or => Opcode::Or,
            Binary::Xor => Opcode::Xor,
            Binary::Equal => Opcode::Equal,
            Binary::Less => Opcode::Less,
        };
        Instruction { cuts: [x.cut, y.cut], ..plain(opcode, [x.slot, y.slot, self.layout.constant(mask)]) }
    }

    fn operand(&mut self, net: Net) -> Operand {
        match self.graph.gate(net) {
            Gate::Field { of, field } if self.fused[net.index()] => self.cut(of, field),
            _ => self.cut(net, Field::masking(u64::MAX)),
        }
    }

    fn cut(&mut self, of: Net, Field { up, down, mask }: Field) -> Operand {
        Operand { slot: self.layout.slot(of), cut: Cut { up, down, mask: self.layout.constant(mask) } }
    }
}

fn plain(opcode: Opcode, operands: [Slot; 3]) -> Instruction {
    Instruction { opcode, result: ZERO, operands, cuts: [Cut::default(); 2] }
}

fn on_field(opcode: Opcode, x: Operand, b: Slot) -> Instruction {
    Instruction { cuts: [x.cut; 2], ..plain(opcode, [x.slot, b, ZERO]) }
}

/// For each net, whether it is a field whose only use is in one sum or product.
fn fused_fields(flat: &Flat, partition: &Partition) -> Vec<bool> {
    let mut uses = vec![0u32; flat.graph.len()];
    let mut in_arithmetic = vec![false; flat.graph.len()];
    for net in flat.graph.nets().filter(|net| partition.needs[net.index()].is_some()) {
        let gate = flat.graph.gate(net);
        gate.for_each_operand(|operand| {
            uses[operand.index()] += 1;
            in_arithmetic[operand.index()] = matches!(gate, Gate::Binary { operator: Binary::Add | Binary::Mul, .. });
        });
    }
    let shown = flat.signals.iter().flat_map(|signal| &signal.nets).copied();
    let loaded = flat.registers.iter().flat_map(Register::inputs);
    let writes = flat.memories.iter().flat_map(|memory| &memory.writes);
    let written = writes.flat_map(Write::inputs);
    for net in shown.chain(loaded).chain(written) {
        uses[net.index()] += 1;
    }
    let is_field = |net| matches!(flat.graph.gate(net), Gate::Field { .. });
    flat.graph.nets().map(|net| is_field(net) && uses[net.index()] == 1 && in_arithmetic[net.index()]).collect()
}
