//! The state of a running circuit, and what a clock edge does to it.

use super::program::{Program, Rows, Slot};
use crate::hdl::circuit::Edge;

/// A port or a probe.
pub(in crate::hdl) struct Tap {
    pub name: String,
    pub width: u32,
    /// Lowest first.
    pub slots: Vec<Slot>,
}

/// A write to some bits of one limb of a memory.
pub(super) struct Write {
    pub memory: usize,
    pub limb: usize,
    /// The lowest of the bits.
    pub lo: u32,
    /// The bits, in their place.
    pub mask: u64,
    pub address: Slot,
    pub data: Slot,
    pub enable: Slot,
}

/// Logic that runs only while `enable` is high.
pub(super) struct Guarded {
    pub enable: Slot,
    pub program: Program,
}

/// While `condition` is high, these slots of next values get these values.
pub(super) struct Reset {
    pub condition: Slot,
    pub values: Vec<(Slot, u64)>,
}

/// A value that a region reads and does not own.
pub(super) struct Watched {
    pub slot: Slot,
    /// The value when the region came to rest.
    pub at_rest: u64,
}

/// `count` neighbouring registers, from slot `to` on, whose next values lie from slot `from` on.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub from: usize,
    pub to: usize,
    pub count: usize,
}

/// A region's registers, rank by rank. The first has slots for its next values, which between edges are the same.
#[derive(Clone)]
pub(super) struct Registers(pub Vec<Move>);

impl Registers {
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|rank| rank.count == 0)
    }

    /// Whether each already holds its next value.
    fn stay(&self, values: &[u64]) -> bool {
        self.0.iter().all(|rank| values[rank.from..][..rank.count] == values[rank.to..][..rank.count])
    }

    /// The last rank goes first, since it loads what the one above holds now.
    fn load(&self, values: &mut [u64]) {
        for &Move { from, to, count } in self.0.iter().rev() {
            values.copy_within(from..from + count, to);
        }
    }
}

/// Registers and memories with the logic that feeds only them.
pub(super) struct Region {
    pub edge: Edge,
    pub registers: Registers,
    pub program: Program,
    pub guarded: Vec<Guarded>,
    pub writes: Vec<Write>,
    pub resets: Vec<Reset>,
    pub inputs: Vec<Watched>,
    /// Whether its last edge changed nothing. Then no later edge will, until an input changes.
    pub rests: bool,
}

impl Region {
    fn has_new_input(&self, values: &[u64]) -> bool {
        for input in &self.inputs {
            if values[input.slot as usize] != input.at_rest {
                return true;
            }
        }
        false
    }

    /// Computes the registers' next values, and writes the memories.
    fn sample(&mut self, values: &mut [u64], memories: &mut [Rows]) {
        self.program.run(values, memories);
        for Guarded { enable, program } in &self.guarded {
            if values[*enable as usize] != 0 {
                program.run(values, memories);
            }
        }
        let memory_changed = self.write(values, memories);
        self.reset(values);
        self.rests = !memory_changed && self.registers.stay(values);
        if self.rests {
            for input in &mut self.inputs {
                input.at_rest = values[input.slot as usize];
            }
        }
    }

    /// This comes last, since other logic may read a net from the slot of a next value.
    fn reset(&self, values: &mut [u64]) {
        for reset in &self.resets {
            if values[reset.condition as usize] != 0 {
                for &(slot, value) in &reset.values {
                    values[slot as usize] = value;
                }
            }
        }
    }

    /// Returns whether a bit has changed.
    fn write(&self, values: &[u64], memories: &mut [Rows]) -> bool {
        let mut changed = false;
        for write in &self.writes {
            if values[write.enable as usize] == 0 {
                continue;
            }
            let rows = &mut memories[write.memory];
            let index = rows.index(values[write.address as usize], write.limb);
            if let Some(limb) = rows.contents.get_mut(index) {
                let written = *limb & !write.mask | values[write.data as usize] << write.lo;
                changed |= written != *limb;
                *limb = written;
            }
        }
        changed
    }
}

/// A circuit with its state.
pub(in crate::hdl) struct Engine {
    pub(super) values: Box<[u64]>,
    pub(super) memories: Vec<Rows>,
    /// The logic ahead of the ports and probes.
    pub(super) visible: Program,
    /// The logic that feeds several regions.
    pub(super) shared: Program,
    pub(super) regions: Vec<Region>,
    /// Whether a register takes the falling edge. Only a primitive's can.
    pub(super) uses_falling_edge: bool,
    /// Whether `visible` has run since the last change.
    pub(super) settled: bool,
}

impl Engine {
    /// Drives a net of an input.
    pub fn set(&mut self, slot: Slot, value: u64) {
        self.settled &= self.values[slot as usize] == value;
        self.values[slot as usize] = value;
    }

    /// A net of a tap, as of the last [`settle`](Self::settle).
    pub fn get(&self, slot: Slot) -> u64 {
        self.values[slot as usize]
    }

    /// Brings the taps up to date.
    pub fn settle(&mut self) {
        if !self.settled {
            self.visible.run(&mut self.values, &self.memories);
            self.settled = true;
        }
    }

    /// Takes one clock edge. Every region samples before any register changes.
    pub fn edge(&mut self, edge: Edge) {
        if edge == Edge::Falling && !self.uses_falling_edge {
            return;
        }
        self.settle();
        self.shared.run(&mut self.values, &self.memories);
        for region in &mut self.regions {
            if region.edge == edge && (!region.rests || region.has_new_input(&self.values)) {
                region.sample(&mut self.values, &mut self.memories);
            }
        }
        for region in &self.regions {
            if region.edge == edge && !region.rests {
                region.registers.load(&mut self.values);
                self.settled = false;
            }
        }
    }
}
