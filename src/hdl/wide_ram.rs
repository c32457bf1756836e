//! A RAM of any width, whose addresses keep few loads.
//!
//! Every LUT of distributed RAM is a load of the addresses and of the enable. So a large one is cut into stretches of
//! its words, and each stretch has replicas of those registers.

use super::{Builder, Expr, Next, PagedRam};
use crate::target::{MemoryShape, MemoryStyle};

/// The most LUTs whose address may feed further logic too.
const FEW_LUTS: usize = 128;
/// The same for an address that follows a handshake. Its replicas would be loads of a late enable.
const FEW_READ_LUTS: usize = 384;
/// The LUTs of a stretch.
const STRETCH_LUTS: usize = 512;

pub(crate) struct WideRam {
    name: String,
    /// Each with its lowest bit.
    stretches: Vec<(u32, PagedRam)>,
    stretch_bits: u32,
    replicates_writes: bool,
    replicates_reads: bool,
}

impl WideRam {
    pub fn new(b: &mut Builder, name: &str, width: u32, depth: usize, style: MemoryStyle) -> Self {
        let bits_in = |luts| MemoryShape::width_in_luts(luts, depth) as u32;
        let [replicates_writes, replicates_reads] =
            [FEW_LUTS, FEW_READ_LUTS].map(|luts| style == MemoryStyle::Distributed && width > bits_in(luts));
        let stretch_bits = if replicates_writes { bits_in(STRETCH_LUTS) } else { width };
        let stretch = |lo: u32| {
            let name = if stretch_bits < width { format!("{name}_from{lo}") } else { name.into() };
            (lo, PagedRam::new(b, &name, MemoryShape::ram(stretch_bits.min(width - lo) as usize, depth), style))
        };
        let stretches = (0..width).step_by(stretch_bits as usize).map(stretch).collect();
        Self { name: name.into(), stretches, stretch_bits, replicates_writes, replicates_reads }
    }

    /// `address` and `enable` are bits of registers that have their next values.
    pub fn write(&self, b: &mut Builder, address: &Expr, data: &Expr, enable: &Expr) {
        for (lo, memory) in &self.stretches {
            let address = self.own(b, "write_address", *lo, address, self.replicates_writes);
            let enable = self.own(b, "write_enable", *lo, enable, self.replicates_writes);
            memory.write(b, &address, &data.slice(*lo, self.stretch_bits.min(data.width() - lo)), &enable);
        }
    }

    /// The word at such an address, without a clock. Only LUTs give that.
    pub fn read(&self, b: &mut Builder, address: &Expr) -> Expr {
        let read = |(lo, memory): &(u32, PagedRam)| {
            memory.read(&self.own(b, "read_address", *lo, address, self.replicates_reads))
        };
        Expr::concat(self.stretches.iter().map(read))
    }

    /// The word at any address, two cycles later. A RAM block spends one of them in its output register. LUTs spend
    /// it in registers of the address.
    pub fn read_pipelined(&self, b: &mut Builder, address: &Expr) -> Expr {
        let name = &self.name;
        if let [(_, blocks)] = &self.stretches[..]
            && blocks.style() != MemoryStyle::Distributed
        {
            return blocks.read_pipelined(b, &format!("{name}_word"), address);
        }
        let read = |(lo, memory): &(u32, PagedRam)| {
            memory.read(&b.replica(&format!("{name}_from{lo}_address_1"), Next::to(address)))
        };
        let word = Expr::concat(self.stretches.iter().map(read));
        b.reg(&format!("{name}_word_2"), &word)
    }

    /// The copy of `register` that serves the stretch from bit `lo` up.
    fn own(&self, b: &mut Builder, what: &str, lo: u32, register: &Expr, is_replicated: bool) -> Expr {
        if is_replicated { b.replica_of(&format!("{}_from{lo}_{what}", self.name), register) } else { register.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hdl::{Component, index_bits};

    #[test]
    fn every_stretch_gives_back_what_was_written() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (bytes, depth, stretches) in [(12, 8, 1), (100, 32, 1), (250, 16, 3), (60, 128, 3)] {
            let mut b = Builder::new("ram", "clk");
            let ram = WideRam::new(&mut b, "ram", 8 * bytes, depth, MemoryStyle::Distributed);
            assert_eq!(ram.stretches.len(), stretches);
            let [address, data, enable] =
                [("address", index_bits(depth)), ("data", 8 * bytes), ("enable", 1)].map(|(name, bits)| {
                    let input = b.input(name, bits);
                    b.reg(&format!("{name}_1"), &input)
                });
            ram.write(&mut b, &address, &data, &enable);
            let word = ram.read(&mut b, &address);
            b.output("word", &word);
            let mut ram = Component::new(&b.finish().unwrap()).unwrap();
            let [address, data, enable, word] =
                ["address", "data", "enable", "word"].map(|name| ram.port(name).unwrap());

            let mut rows = vec![vec![0; bytes as usize]; depth];
            for _ in 0..4 * depth {
                let row = rng.usize(..depth);
                let writes = rng.bool();
                let fresh: Vec<u8> = (0..bytes).map(|_| rng.u8(..)).collect();
                ram.set(address, row as i128);
                ram.set(enable, writes.into());
                ram.set_bytes(data, &fresh);
                ram.tick();
                assert_eq!(ram.get_bytes(word), rows[row]);
                if writes {
                    rows[row] = fresh;
                }
            }
        }
    }
}
