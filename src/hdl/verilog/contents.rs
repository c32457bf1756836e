//! A memory's initial contents: in one `initial` block, or in a file for `$readmemh`.
//!
//! Both are forms of the vendor's templates. Large contents are far quicker to read from a file: the time that
//! yosys takes for a block grows with the square of its rows, and Verilator compiles a statement for each.

use super::arrays::{Array, Bank};
use crate::hdl::builder::index_bits;
use crate::hdl::circuit::Storage;
use crate::hdl::expr::Span;
use crate::hdl::names::FileNames;
use std::collections::HashMap;

/// An array with more rows or more bits than these gets a file, where files are allowed.
const MAX_INLINE_ROWS: usize = 256;
const MAX_INLINE_BITS: usize = 18 * 1024;

/// The rows of one array in hexadecimal, one a line. The Verilog reads it by its bare name.
#[derive(Clone, Debug)]
pub(crate) struct MemoryFile {
    pub name: String,
    pub text: String,
}

/// The files written so far. Arrays with equal contents share one, so that equal modules stay equal.
#[derive(Default)]
pub(super) struct MemoryFiles {
    /// What the names of the next files start with: an identifier.
    pub prefix: String,
    /// The files that have not been handed out yet.
    pub fresh: Vec<MemoryFile>,
    names: FileNames,
    by_text: HashMap<String, String>,
}

impl MemoryFiles {
    /// The name of the file that holds `text`.
    fn add(&mut self, array: &str, text: String) -> &str {
        self.by_text.entry(text).or_insert_with_key(|text| {
            let name = self.names.claim(&format!("{}_{array}", self.prefix)) + ".mem";
            self.fresh.push(MemoryFile { name: name.clone(), text: text.clone() });
            name
        })
    }
}

/// The statement that fills one array of `memory`.
pub(super) fn initial(memory: &Storage, bank: &Bank, array: &Array, files: Option<&mut MemoryFiles>) -> String {
    let Array { name, bits } = array;
    let rows = memory.contents.chunks(memory.limbs()).skip(bank.first_row).take(bank.depth);
    let large = rows.len() > MAX_INLINE_ROWS || rows.len() * bits.width as usize > MAX_INLINE_BITS;
    let mut text = String::new();
    if let Some(files) = files.filter(|_| large) {
        // Simulators warn of a file that is shorter than its array.
        let spare_rows = bank.depth - rows.len();
        for row in rows {
            push_hex(&mut text, row, *bits);
            text.push('\n');
        }
        text += &"0\n".repeat(spare_rows);
        return format!("  initial $readmemh(\"{}\", {name});", files.add(name, text));
    }
    for (address, row) in rows.enumerate() {
        text += &format!("    {name}[{}'d{address}] = {}'h", index_bits(bank.depth), bits.width);
        push_hex(&mut text, row, *bits);
        text += ";\n";
    }
    format!("  initial begin\n{text}  end")
}

/// Appends these bits of a row of limbs, highest digit first.
fn push_hex(text: &mut String, row: &[u64], bits: Span) {
    for digit in (0..bits.width.div_ceil(4)).rev() {
        let lo = bits.lo + 4 * digit;
        let limb = lo as usize / 64;
        let next_limb = if limb + 1 < row.len() { row[limb + 1] } else { 0 };
        let window = (u128::from(next_limb) << 64 | u128::from(row[limb])) >> (lo % 64);
        let digit_bits = (bits.end() - lo).min(4);
        text.push(b"0123456789abcdef"[window as usize & ((1 << digit_bits) - 1)].into());
    }
}
