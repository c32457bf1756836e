//! A RAM of any depth, whose blocks are read through their own output registers.
//!
//! Synthesis stacks the blocks of a deep memory, and chooses among them before any register, which is slow. So a deep
//! RAM is a memory for each page of its rows, and the page is chosen behind their registers:
//!
//! ```text
//! cycle   0         1                    2
//!         address   every page is read   output registers, and the choice of one
//! ```

use super::{Builder, Choice, Expr, Memory, index_bits};
use crate::target::{MemoryShape, MemoryStyle, Resources, lut};

pub(crate) struct PagedRam {
    name: String,
    pages: Vec<Memory>,
    address_bits: u32,
}

impl PagedRam {
    /// The cycles of a [pipelined read](Self::read_pipelined).
    pub const READ_CYCLES: u32 = 2;

    pub fn new(b: &mut Builder, name: &str, shape: MemoryShape, style: MemoryStyle) -> Self {
        let page = |(number, page): (usize, MemoryShape)| {
            let name = if shape.is_paged(style) { format!("{name}_page{number}") } else { name.into() };
            b.memory(&name, page.width as u32, page.depth, style)
        };
        let pages = shape.pages(style).enumerate().map(page).collect();
        Self { name: name.into(), pages, address_bits: index_bits(shape.depth) }
    }

    /// What it takes, but for the output register of one page.
    pub fn resources(shape: MemoryShape, style: MemoryStyle) -> Resources {
        if !shape.is_paged(style) {
            return shape.resources_in(style);
        }
        let rows = style.page_rows();
        let full_pages = (shape.depth - 1) / rows;
        let page = |depth| MemoryShape { depth, ..shape }.resources_in(style);
        let full_page = page(rows) + Resources::ffs(shape.width as f64) + Resources::luts(1.0);
        let choice = Resources::luts(lut::choosing(full_pages + 1) as f64) * shape.width;
        full_page * full_pages + page(shape.depth - full_pages * rows) + choice
    }

    pub fn address_bits(&self) -> u32 {
        self.address_bits
    }

    pub fn style(&self) -> MemoryStyle {
        self.pages[0].style()
    }

    /// Whether it has several pages, so that only a pipelined read reaches all.
    pub fn is_paged(&self) -> bool {
        self.pages.len() > 1
    }

    pub fn write(&self, b: &mut Builder, address: &Expr, data: &Expr, enable: &Expr) {
        self.write_after(b, 0, address, data, enable);
    }

    /// The same so many `cycles` later, which are time to choose the page.
    pub fn write_after(&self, b: &mut Builder, cycles: u32, address: &Expr, data: &Expr, enable: &Expr) {
        let late = |b: &mut Builder, what: &str, value: &Expr| {
            b.delay(&format!("{}_write_{what}", self.name), value, cycles, &Expr::flag(true))
        };
        let row = late(b, "row", &address.slice(0, self.pages[0].address_bits()));
        let data = late(b, "data", data);
        for (number, page) in self.pages.iter().enumerate() {
            let enable = late(b, &format!("page{number}"), &(enable & self.page_of(address).is(number as i128)));
            b.write(page, &row.slice(0, page.address_bits()), 0, &data, &enable);
        }
    }

    /// As [`Memory::read`]. The circuit is refused if the RAM [is paged](Self::is_paged).
    #[track_caller]
    pub fn read(&self, address: &Expr) -> Expr {
        self.pages[0].read(address)
    }

    /// The word at `address`, two cycles later, from the registers `name_1` and `name_2`.
    pub fn read_pipelined(&self, b: &mut Builder, name: &str, address: &Expr) -> Expr {
        self.read_through(b, address, |b, word| b.delay(name, word, Self::READ_CYCLES, &Expr::flag(true)))
    }

    /// The same, where `registers` puts the word of a page through its two registers.
    pub fn read_through(
        &self,
        b: &mut Builder,
        address: &Expr,
        mut registers: impl FnMut(&mut Builder, &Expr) -> Expr,
    ) -> Expr {
        let read = |page: &Memory| registers(b, &page.read(&address.slice(0, page.address_bits())));
        let mut words: Vec<Expr> = self.pages.iter().map(read).collect();
        if !self.is_paged() {
            return words.remove(0);
        }
        let name = format!("{}_read_page", self.name);
        let page = b.delay(&name, &self.page_of(address), Self::READ_CYCLES - 1, &Expr::flag(true));
        Choice::unregistered(b, &name, &page, &words)
    }

    fn page_of(&self, address: &Expr) -> Expr {
        let row_bits = self.pages[0].address_bits();
        address.slice(row_bits, self.address_bits - row_bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::Component;
    use std::collections::HashMap;

    #[test]
    fn every_page_gives_back_what_was_written_and_takes_the_ram_that_was_counted() {
        let mut rng = fastrand::Rng::with_seed(1);
        let cases = [(4096, MemoryStyle::Ultra, 1), (9000, MemoryStyle::Ultra, 3), (70_000, MemoryStyle::Block, 5)];
        for (depth, style, pages) in cases {
            let shape = MemoryShape::ram(20, depth);
            let mut b = Builder::new("ram", "clk");
            let ram = PagedRam::new(&mut b, "ram", shape, style);
            let ports = [("address", index_bits(depth)), ("data", 20), ("enable", 1)];
            let [address, data, enable] = ports.map(|(name, bits)| b.input(name, bits));
            ram.write(&mut b, &address, &data, &enable);
            let word = ram.read_pipelined(&mut b, "read", &address);
            b.output("word", &word);
            let circuit = b.finish().unwrap();
            assert_eq!(circuit.memories().len(), pages);
            let built: Resources = circuit.memories().iter().map(|memory| memory.shape.resources_in(style)).sum();
            let counted = PagedRam::resources(shape, style);
            assert_eq!([built.brams, built.urams], [counted.brams, counted.urams]);

            let mut ram = Component::new(&circuit).unwrap();
            let [address, data, enable, word] =
                ["address", "data", "enable", "word"].map(|name| ram.port(name).unwrap());
            // These rows have the same places in their pages.
            let rows: Vec<usize> = (0..depth).step_by(512).chain([depth - 1]).collect();
            let mut written = HashMap::new();
            let mut expected = None;
            for _ in 0..20 * rows.len() {
                let row = rows[rng.usize(..rows.len())];
                let fresh = rng.bool().then(|| rng.i128(0..1 << 20));
                ram.set(address, row as i128);
                ram.set(enable, fresh.is_some().into());
                ram.set(data, fresh.unwrap_or(0));
                ram.tick();
                assert!(expected.is_none_or(|expected| ram.get(word) == expected), "{depth} rows");
                expected = written.get(&row).copied();
                written.extend(fresh.map(|fresh| (row, fresh)));
            }
        }
    }
}
