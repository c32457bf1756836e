//! A choice among any number of words, pipelined so that its logic stays shallow.

use super::{Builder, Expr, Next, Replicas, index_bits};
use crate::target::{Resources, lut};

/// The loads of an index, where one LUT follows it.
const LOADS_BEFORE_ONE_LUT: u32 = 512;
/// The most cycles of a choice behind a memory.
const CYCLES_BEHIND_MEMORY: u32 = 2;

/// A multiplexer of `options` words, with a register at its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    options: usize,
    /// The bits of the index that are used between two registers.
    bits_per_cycle: u32,
}

impl Choice {
    /// With two levels of LUTs in a cycle.
    pub fn new(options: usize) -> Self {
        Self { options, bits_per_cycle: 2 * lut::OPTIONS.ilog2() }
    }

    /// With a register behind every LUT, which leaves synthesis no way to spend more LUTs than are needed.
    pub fn of_single_luts(options: usize) -> Self {
        Self { options, bits_per_cycle: lut::OPTIONS.ilog2() }
    }

    /// Among the pages of a memory or the words of its row, if there are several. It is as shallow as two cycles allow.
    pub fn behind_memory(options: usize) -> Option<Self> {
        let bits_per_cycle = index_bits(options).div_ceil(CYCLES_BEHIND_MEMORY).max(lut::OPTIONS.ilog2());
        (options > 1).then_some(Self { options, bits_per_cycle })
    }

    /// The cycles from the index and the options to the chosen word.
    pub fn latency(self) -> u32 {
        index_bits(self.options).div_ceil(self.bits_per_cycle)
    }

    /// `options[index]`, [`latency`](Self::latency) cycles later.
    pub fn build(self, b: &mut Builder, name: &str, index: &Expr, options: &[Expr]) -> Expr {
        let mut index = index.clone();
        let mut options = options.to_vec();
        for cycle in 1..=self.latency() {
            let groups = options.chunks(1 << self.bits_per_cycle).enumerate();
            options = groups.map(|(k, group)| b.reg(&format!("{name}{k}_{cycle}"), &index.select(group))).collect();
            if options.len() > 1 {
                let upper_bits = index.slice(self.bits_per_cycle, index.width() - self.bits_per_cycle);
                index = b.reg(&format!("{name}_index_{cycle}"), &upper_bits);
            }
        }
        options.remove(0)
    }

    /// The same for wide words, by a register that loads `index`. Each stretch of the words has a replica of it.
    pub fn build_wide(self, b: &mut Builder, name: &str, index: Next, options: &[Expr]) -> Expr {
        let is_one_lut = 1 << self.bits_per_cycle <= lut::OPTIONS;
        let loads = if is_one_lut { LOADS_BEFORE_ONE_LUT } else { Replicas::CONTROLLED_BITS };
        in_stretches(b, name, index, options, loads, |b, name, index, options| self.build(b, name, index, options))
    }

    /// The same where the options come `cycles` after `index`.
    pub fn build_after(self, b: &mut Builder, name: &str, index: &Expr, cycles: u32, options: &[Expr]) -> Expr {
        let index = b.delay(name, index, cycles - 1, &Expr::flag(true));
        self.build_wide(b, name, Next::to(&index).replicated(), options)
    }

    /// The wide word that `index` named a cycle ago, with no register behind it.
    pub fn unregistered(b: &mut Builder, name: &str, index: &Expr, options: &[Expr]) -> Expr {
        if let [only] = options {
            return only.clone();
        }
        let index = Next::to(index).replicated();
        in_stretches(b, name, index, options, Replicas::CONTROLLED_BITS, |_, _, index, options| index.select(options))
    }

    /// What the choice takes for words of `width` bits.
    pub fn resources(self, width: u32) -> Resources {
        let luts = lut::choosing(self.options);
        let registers: usize =
            (1..=self.latency()).map(|n| self.options.div_ceil(1 << (n * self.bits_per_cycle))).sum();
        (Resources::luts(luts as f64) + Resources::ffs(registers as f64)) * width as usize
    }
}

/// What `choose` makes of each stretch of the options, by a replica of the index that has about so many `loads`.
fn in_stretches(
    b: &mut Builder,
    name: &str,
    index: Next,
    options: &[Expr],
    loads: u32,
    choose: impl Fn(&mut Builder, &str, &Expr, &[Expr]) -> Expr,
) -> Expr {
    let stretch = loads.div_ceil(options.len().div_ceil(lut::OPTIONS) as u32);
    let indices = Replicas::new(b, &format!("{name}_index"), 0, index, options[0].width(), stretch);
    Expr::concat(Replicas::stretches(&options[0], stretch).map(|(lo, first)| {
        let options: Vec<Expr> = options.iter().map(|option| option.slice(lo, first.width())).collect();
        choose(b, &format!("{name}_from{lo}_"), indices.at(lo), &options)
    }))
}
