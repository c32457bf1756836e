//! Prints memories: their arrays, their writes, and the registers behind their banks.

use super::arrays::{Array, Bank};
use super::contents::{self, MemoryFiles};
use super::printer::{Net, Printer};
use super::text::wrapped;
use crate::hdl::builder::index_bits;
use crate::hdl::circuit::{Storage, Update, Write};
use crate::hdl::expr::{Expr, Kind, Span};
use crate::target::MemoryStyle;

/// Both tools put a deep ROM without a mark into block RAM, and yosys 0.23 refuses Vivado's mark.
const ROM_IN_LUTS: &str =
    "`ifdef YOSYS (* rom_style = \"logic\" *)\n  `else (* rom_style = \"distributed\" *)\n  `endif\n  ";

fn style_attribute(memory: &Storage) -> &'static str {
    let is_rom = memory.writes.is_empty();
    match memory.style {
        MemoryStyle::Block if is_rom => "(* rom_style = \"block\" *) ",
        MemoryStyle::Block => "(* ram_style = \"block\" *) ",
        MemoryStyle::Distributed if is_rom => ROM_IN_LUTS,
        MemoryStyle::Distributed => "(* ram_style = \"distributed\" *) ",
        MemoryStyle::Ultra => "(* ram_style = \"ultra\" *) ",
    }
}

impl Printer<'_> {
    pub(super) fn memory(&mut self, index: usize, mut files: Option<&mut MemoryFiles>) {
        let memory = &self.netlist.memories[index];
        self.subject.clone_from(&memory.name);
        let style = style_attribute(memory);
        let banks = self.banks.clone();
        for bank in &banks[index] {
            for array in &bank.arrays {
                let last_row = bank.depth.max(2) - 1;
                let top_bit = array.bits.width - 1;
                self.declarations.push(format!("  {style}reg [{top_bit}:0] {} [0:{last_row}];", array.name));
                let writes: Vec<String> =
                    memory.writes.iter().filter_map(|write| self.write(write, bank, array)).collect();
                if !writes.is_empty() {
                    let clock = self.clock();
                    self.logic.push(format!("\n  always @(posedge {clock}) begin\n{}\n  end", writes.join("\n")));
                }
                if !memory.contents.is_empty() {
                    self.logic.push(format!("\n  // The contents of {}.", array.name));
                    self.logic.push(contents::initial(memory, bank, array, files.as_deref_mut()));
                }
            }
        }
    }

    /// The statement for the part of a write that reaches this array, if any does.
    fn write(&mut self, write: &Write, bank: &Bank, array: &Array) -> Option<String> {
        let written = Span::new(write.lo, write.data.width());
        let common = written.overlap(array.bits)?;
        let in_array = common.within(array.bits);
        let part =
            if common == array.bits { String::new() } else { format!("[{}:{}]", in_array.end() - 1, in_array.lo) };
        let row = self.index(&bank.row(&write.address));
        let data = self.expr(&write.data.slice(common.within(written).lo, common.width));
        let enable = &write.enable & bank.holds(&write.address);
        let statement = self.guarded(&enable, format!("{}[{row}]{part} <= {data};", array.name));
        Some(wrapped(&format!("    {statement}")))
    }

    /// If a register loads a row of a memory with several banks, gives each bank a register of its own, as block
    /// RAM needs. Returns the multiplexer behind those registers, which stands for the one register.
    pub(super) fn banked_read(&mut self, name: &str, init: &Expr, next: &Update) -> Option<Expr> {
        let Kind::Read { memory, address, .. } = next.value.kind() else { return None };
        let banks = self.banks.clone();
        let banks = &banks[*memory];
        if banks.len() == 1 {
            return None;
        }
        let mut rows = Vec::new();
        for number in 0..banks.len() {
            let row = self.read(*memory, number, address);
            rows.push(self.added_register(format!("{name}_of_bank_{number}"), init, &row, next));
        }
        let number_bits = index_bits(banks.len());
        let mut addressed = Expr::zeros(number_bits);
        for (number, bank) in banks.iter().enumerate().skip(1) {
            addressed = bank.holds(address).mux(&Expr::constant(number_bits, number as i128), &addressed);
        }
        // A reset reaches the registers of all banks, so it does not matter which is chosen then.
        let without_reset = Update { reset: None, ..next.clone() };
        let addressed = self.expr(&addressed);
        let chosen = self.added_register(format!("{name}_bank"), &Expr::zeros(number_bits), &addressed, &without_reset);
        Some(chosen.select(&rows))
    }

    fn added_register(&mut self, wish: String, init: &Expr, value: &str, next: &Update) -> Expr {
        let name = self.names.claim_legal(wish);
        self.register("", &name, init, value, next);
        self.nets.push(Net::new(name, init.width()));
        Expr::new(init.width(), Kind::Signal { owner: 0, index: self.nets.len() - 1 })
    }
}
