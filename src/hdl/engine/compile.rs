//! Puts the engine together from the layout and the instructions.

use super::flat::Flat;
use super::graph::Net;
use super::layout::Layout;
use super::machine::{Engine, Guarded, Region, Reset, Tap, Watched, Write};
use super::partition::Partition;
use super::program::{Instruction, MIN_SLOTS, Program, Rows, Slot, Turn};
use super::select::select;
use crate::hdl::circuit::Edge;
use crate::hdl::expr::mask;
use std::collections::BTreeMap;

pub(super) fn compile(flat: Flat, partition: &Partition) -> (Engine, Vec<Tap>) {
    let mut layout = Layout::new(&flat, partition);
    let instructions = select(&flat, partition, &mut layout);
    let turns = vec![Turn::default(); layout.values.len()];
    let mut compiler = Compiler { flat: &flat, partition, layout, turns };

    let visible = Program::new(instructions.visible, &mut compiler.turns);
    let shared = Program::new(instructions.shared, &mut compiler.turns);
    let mut regions = Vec::new();
    for (index, by_enable) in instructions.regions.into_iter().enumerate() {
        regions.push(compiler.region(index, by_enable));
    }
    regions.retain(|region| !region.registers.is_empty() || !region.writes.is_empty());
    let uses_falling_edge = regions.iter().any(|region| region.edge == Edge::Falling);

    let taps = compiler.taps();
    let used = compiler.layout.values;
    // Memory that is asked for as zeros costs nothing until it is touched.
    let mut values: Box<[u64]> = vec![0; used.len().max(MIN_SLOTS)].into();
    values[..used.len()].copy_from_slice(&used);
    let mut memories = Vec::new();
    for memory in flat.memories {
        memories.push(Rows { limbs: memory.limbs, contents: memory.contents.into() });
    }
    (Engine { values, memories, visible, shared, regions, uses_falling_edge, settled: false }, taps)
}

struct Compiler<'a> {
    flat: &'a Flat,
    partition: &'a Partition,
    layout: Layout<'a>,
    /// Room for sorting a program.
    turns: Vec<Turn>,
}

impl Compiler<'_> {
    fn taps(&mut self) -> Vec<Tap> {
        let taps = self.flat.signals.iter().map(|signal| Tap {
            name: signal.name.clone(),
            width: signal.width,
            slots: signal.nets.iter().map(|&net| self.layout.slot(net)).collect(),
        });
        taps.collect()
    }

    fn writes(&mut self, region: usize) -> Vec<Write> {
        let mut writes = Vec::new();
        for (memory, source) in self.flat.memories.iter().enumerate() {
            if self.partition.memories[memory] == region {
                writes.extend(source.writes.iter().map(|write| Write {
                    memory,
                    limb: write.limb,
                    lo: write.lo,
                    mask: mask(write.width) << write.lo,
                    address: self.layout.slot(write.address),
                    data: self.layout.slot(write.data),
                    enable: self.layout.slot(write.enable),
                }));
            }
        }
        writes
    }

    fn resets(&mut self, region: usize) -> Vec<Reset> {
        let mut by_condition: BTreeMap<Net, Vec<(Slot, u64)>> = BTreeMap::new();
        for (index, register) in self.flat.registers.iter().enumerate() {
            if self.partition.registers[index] == region && register.reset != Net::ZERO {
                by_condition
                    .entry(register.reset)
                    .or_default()
                    .push((self.layout.next_slots[index], register.reset_value));
            }
        }
        by_condition
            .into_iter()
            .map(|(condition, values)| Reset { condition: self.layout.slot(condition), values })
            .collect()
    }

    fn region(&mut self, index: usize, by_enable: BTreeMap<Net, Vec<Instruction>>) -> Region {
        let writes = self.writes(index);
        let resets = self.resets(index);
        let mut read: Vec<Slot> = writes.iter().flat_map(|write| [write.address, write.data, write.enable]).collect();
        read.extend(resets.iter().map(|reset| reset.condition));
        let mut program = Program::default();
        let mut guarded = Vec::new();
        for (enable, instructions) in by_enable {
            read.extend(instructions.iter().flat_map(Instruction::sources));
            let sorted = Program::new(instructions, &mut self.turns);
            if enable == Net::ONE {
                program = sorted;
            } else {
                guarded.push(Guarded { enable: self.layout.slot(enable), program: sorted });
            }
        }
        read.extend(guarded.iter().map(|guarded| guarded.enable));
        read.retain(|&slot| self.layout.is_input_of(index, slot));
        read.sort_unstable();
        read.dedup();
        let inputs = read.into_iter().map(|slot| Watched { slot, at_rest: 0 }).collect();
        let registers = self.layout.registers[index].clone();
        Region { edge: self.partition.edges[index], registers, program, guarded, writes, resets, inputs, rests: false }
    }
}
