//! Gives each net its slot among the engine's values.

use super::delays::ranks;
use super::flat::Flat;
use super::graph::{Gate, Net};
use super::machine::{Move, Registers};
use super::partition::{Need, Partition};
use super::program::Slot;
use rustc_hash::{FxHashMap, FxHashSet};

/// The slot that always holds 0. An instruction names it for the operands that it does not have.
pub(super) const ZERO: Slot = 0;

/// Who changes the value in a slot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    /// A constant, or a scratch slot, which holds nothing from one region's turn to the next.
    Nobody,
    Region(usize),
    /// An input port, or logic outside the regions.
    Outside,
}

pub(super) struct Layout<'a> {
    flat: &'a Flat,
    partition: &'a Partition,
    /// The slot of each net that has one so far.
    slots: Vec<Option<Slot>>,
    constants: FxHashMap<u64, Slot>,
    /// The slots of the nets that only one region needs. All regions use the same ones, which so stay in the cache.
    scratch: Vec<Slot>,
    /// For each region, how many of those it has used.
    scratch_used: Vec<usize>,
    /// The owner of each slot.
    owners: Vec<Owner>,
    /// The value of each slot at power-up.
    pub values: Vec<u64>,
    /// The slots of each region's registers.
    pub registers: Vec<Registers>,
    /// The slot of each register's next value.
    pub next_slots: Vec<Slot>,
}

impl<'a> Layout<'a> {
    /// The layout with the registers in place.
    pub fn new(flat: &'a Flat, partition: &'a Partition) -> Self {
        let mut layout = Self {
            flat,
            partition,
            slots: vec![None; flat.graph.len()],
            constants: FxHashMap::from_iter([(0, ZERO)]),
            scratch: Vec::new(),
            scratch_used: vec![0; partition.edges.len()],
            owners: vec![Owner::Nobody],
            values: vec![0],
            registers: Vec::new(),
            next_slots: vec![ZERO; flat.registers.len()],
        };
        layout.place_registers();
        layout
    }

    /// Whether something outside `region` changes the value in `slot`.
    pub fn is_input_of(&self, region: usize, slot: Slot) -> bool {
        ![Owner::Nobody, Owner::Region(region)].contains(&self.owners[slot as usize])
    }

    fn new_slot(&mut self, value: u64, owner: Owner) -> Slot {
        self.values.push(value);
        self.owners.push(owner);
        self.values.len() as Slot - 1
    }

    pub fn constant(&mut self, value: u64) -> Slot {
        if let Some(&slot) = self.constants.get(&value) {
            return slot;
        }
        let slot = self.new_slot(value, Owner::Nobody);
        self.constants.insert(value, slot);
        slot
    }

    /// The slot of a net, which is made when it is first asked for.
    pub fn slot(&mut self, net: Net) -> Slot {
        if let Some(slot) = self.slots[net.index()] {
            return slot;
        }
        let gate = self.flat.graph.gate(net);
        let slot = match (gate, self.partition.needs[net.index()]) {
            (Gate::Constant(value), _) => self.constant(value),
            (_, Some(Need::Region { region, .. })) if gate.is_computed() => self.scratch_slot(region),
            _ => self.new_slot(0, Owner::Outside),
        };
        self.slots[net.index()] = Some(slot);
        slot
    }

    fn scratch_slot(&mut self, region: usize) -> Slot {
        let used = self.scratch_used[region];
        self.scratch_used[region] += 1;
        if used == self.scratch.len() {
            let slot = self.new_slot(0, Owner::Nobody);
            self.scratch.push(slot);
        }
        self.scratch[used]
    }

    /// Lays out each region's first rank, then the next values of that, and then the later ranks.
    fn place_registers(&mut self) {
        let mut members = vec![Vec::new(); self.partition.edges.len()];
        for (index, &region) in self.partition.registers.iter().enumerate() {
            members[region].push(index);
        }
        let resets: FxHashSet<Net> = self.flat.registers.iter().map(|register| register.reset).collect();
        for (region, members) in members.iter().enumerate() {
            let ranks = ranks(self.flat, members);
            let mut above = self.place_rank(region, &ranks[0]);
            let mut moves = vec![Move { from: self.values.len(), to: above, count: ranks[0].len() }];
            for &index in &ranks[0] {
                self.place_next_value(region, index, &resets);
            }
            for rank in &ranks[1..] {
                for (&index, slot) in rank.iter().zip(above as Slot..) {
                    self.next_slots[index] = slot;
                }
                let start = self.place_rank(region, rank);
                moves.push(Move { from: above, to: start, count: rank.len() });
                above = start;
            }
            self.registers.push(Registers(moves));
        }
    }

    /// Returns the slot of the first register.
    fn place_rank(&mut self, region: usize, rank: &[usize]) -> usize {
        let start = self.values.len();
        for &index in rank {
            let register = self.flat.registers[index];
            self.slots[register.value.index()] = Some(self.new_slot(register.init, Owner::Region(region)));
        }
        start
    }

    fn place_next_value(&mut self, region: usize, index: usize, resets: &FxHashSet<Net>) {
        let register = self.flat.registers[index];
        self.next_slots[index] = self.new_slot(register.init, Owner::Region(region));
        // A net that is computed just when the register loads goes straight into this slot.
        // A reset cannot: another reset might overwrite it there before it is read.
        let with_the_load = Some(Need::Region { region, enable: register.enable });
        if self.flat.graph.gate(register.next).is_computed()
            && self.partition.needs[register.next.index()] == with_the_load
            && !resets.contains(&register.next)
        {
            self.slots[register.next.index()].get_or_insert(self.next_slots[index]);
        }
    }
}
