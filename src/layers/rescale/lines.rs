//! A fixed requantisation that is linear, or nearly so, as a product, an offset, a shift and a clamp.
//!
//! ```text
//! value --> which line? --> slope, offset --> slope * value + offset --> >> shift --> clamp --> code
//! ```
//!
//! Each part that it does not need is left out, down to plain wires.

use super::clamp::{Clamp, at_least, comparison_luts};
use super::fit::{Fit, Line};
use super::form::{Arrival, Form, Method, Setting};
use super::multiplier::{Multiplier, Operands, Product};
use super::pipeline::{delay, delay_resources, register};
use super::requantisation::Requantisation;
use super::rom::{Rom, RomSize};
use super::search::{Addressed, Pieces};
use crate::hdl::{Builder, Expr, MemoryStyle, Next, Num};
use crate::memo::Memo;
use crate::model::Range;
use crate::stream::Tables;
use crate::target::{DspFamily, Resources};
use anyhow::Result;
use std::sync::Arc;

/// The summary of lines that change nothing.
pub(super) const WIRES: &str = "wires";

pub(super) struct Lines {
    fit: Arc<Fit>,
    pieces: Pieces,
    slopes: Range,
    multiplier: Multiplier,
    clamp: Clamp,
    /// The sizes of a field's slopes and offsets, by the fields in a word and that field.
    rom_sizes: Memo<[usize; 2], [RomSize; 2]>,
}

impl Lines {
    /// Each of the function's `fits`, with each count of DSPs that is of use to it.
    pub fn all(function: &Requantisation, fits: Vec<Fit>, dsp: DspFamily) -> Vec<Self> {
        let with_dsps =
            |fit: Arc<Fit>| (0..=Multiplier::MAX_DSPS).filter_map(move |dsps| Self::new(function, &fit, dsp, dsps));
        fits.into_iter().map(Arc::new).flat_map(with_dsps).collect()
    }

    fn new(function: &Requantisation, fit: &Arc<Fit>, dsp: DspFamily, dsps: u32) -> Option<Self> {
        let slopes = Range::of(fit.lines.iter().flatten().map(|line| line.slope))?;
        let unclamped = Range::new(fit.unclamped(fit.products.lo), fit.unclamped(fit.products.hi));
        let product = Product {
            dsp,
            values: function.values,
            factors: slopes,
            bits: fit.shift + unclamped.bits(),
            lowest_bit: if fit.odd_delay == 0 { fit.shift } else { 0 },
        };
        Some(Self {
            fit: Arc::clone(fit),
            pieces: Pieces::up_to(fit.lines.iter().map(Vec::len).max()?),
            slopes,
            multiplier: with_cheaper_addend(Multiplier::new(product, dsps)?, fit),
            clamp: Clamp { values: unclamped, bounds: function.codes },
            rom_sizes: Memo::default(),
        })
    }

    fn rom(&self, setting: Setting, field: usize, constant: impl Fn(&Line) -> i64) -> Rom {
        let of_piece = |channel: usize, piece: usize| {
            let lines = &self.fit.lines[channel];
            constant(&lines[piece.min(lines.len() - 1)])
        };
        setting.list(field, self.pieces.bits, self.fit.products, of_piece).rom()
    }

    fn slope_rom(&self, setting: Setting, field: usize) -> Rom {
        self.rom(setting, field, |line| self.multiplier.stored_factor(line.slope))
    }

    fn offset_rom(&self, setting: Setting, field: usize) -> Rom {
        self.rom(setting, field, |line| self.multiplier.stored_addend(line.slope, line.offset))
    }

    fn rom_sizes(&self, setting: Setting, field: usize) -> [RomSize; 2] {
        let sizes = || [self.slope_rom(setting, field).size(), self.offset_rom(setting, field).size()];
        self.rom_sizes.get([setting.deal.fields, field], sizes)
    }

    /// The cycles that a line's address waits. No comparison fits before block RAM, which is read a cycle sooner.
    fn wait(&self, setting: Setting) -> u32 {
        let is_in_block_ram = |size: RomSize| size.style(setting.storage) == MemoryStyle::Block;
        (self.pieces.count() > 1 && self.rom_sizes(setting, 0).into_iter().any(is_in_block_ram)).into()
    }

    /// The code before the clamp, from the multiplier's bits.
    fn shifted(&self, b: &mut Builder, name: &str, product: &Expr) -> Num {
        if self.fit.odd_delay == 0 {
            return Num::new(product, self.clamp.values);
        }
        let pair_bits = self.fit.shift + 1;
        let is_odd = at_least(&product.slice(0, pair_bits), self.fit.odd_from());
        let code = Expr::concat([is_odd, product.slice(pair_bits, product.width() - pair_bits)]);
        Num::new(&register(b, &format!("{name}_rounded"), &code), self.clamp.values)
    }
}

/// `multiplier` with the offsets of `fit` added first or last, whichever costs less.
fn with_cheaper_addend(multiplier: Multiplier, fit: &Fit) -> Multiplier {
    let lines = || fit.lines.iter().flatten();
    let slopes = Rom::new(lines().map(|line| multiplier.stored_factor(line.slope)));
    let offsets = Rom::new(lines().map(|line| multiplier.stored_addend(line.slope, line.offset)));
    let zeros = offsets.values().iter().fold(0, |all, offset| all | offset).trailing_zeros();
    let late = multiplier.with_late_addend(zeros);
    let cost = |multiplier: Multiplier| multiplier.resources(&slopes, offsets.range()).cost();
    if cost(late) < cost(multiplier) { late } else { multiplier }
}

impl Form for Lines {
    fn method(&self) -> Method {
        Method::Lines { dsps: self.multiplier.dsps() }
    }

    fn periods(&self) -> Vec<u32> {
        self.multiplier.periods().collect()
    }

    fn latency(&self, setting: Setting) -> u32 {
        let rounding = u32::from(self.fit.odd_delay != 0);
        let multiplying = self.multiplier.at_period(setting.period).latency();
        self.pieces.latency(setting) + self.wait(setting) + multiplying + rounding + self.clamp.latency()
    }

    fn resources(&self, setting: Setting) -> Resources {
        let Setting { deal, storage, .. } = setting;
        let mut alike = self.clamp.resources() + self.pieces.resources(setting);
        alike += delay_resources(setting.function.values.bits(), self.wait(setting));
        if self.fit.odd_delay != 0 {
            let comparison = comparison_luts(self.fit.shift + 1, self.fit.odd_from());
            alike += Resources::luts(comparison) + Resources::ffs(self.clamp.values.bits().into());
        }
        let multiplier = self.multiplier.at_period(setting.period);
        let arithmetic = deal.resources(|field| {
            let slopes = self.slope_rom(setting, field);
            let offsets = self.offset_rom(setting, field);
            let address_bits = (deal.words() * self.pieces.count()).next_power_of_two().ilog2();
            let late_address = delay_resources(address_bits, multiplier.addend_lag());
            alike + late_address + multiplier.resources(&slopes, offsets.range())
        });
        let constants = deal
            .resources(|field| self.rom_sizes(setting, field).into_iter().map(|size| size.resources(storage)).sum());
        let shared = RomSize::most_resources(deal.words());
        let is_shared = self.pieces.count() == 1 && shared.cost() < constants.cost();
        arithmetic + if is_shared { shared } else { constants }
    }

    fn summary(&self) -> String {
        let is_shift = self.slopes.span() == 0 && self.slopes.lo.unsigned_abs().is_power_of_two();
        let has_offset = self.fit.lines.iter().flatten().any(|line| line.offset != 0);
        let slope_bits = self.slopes.bits();
        let arithmetic: String = match (self.multiplier.dsps(), self.multiplier.rows()) {
            (0, 0) => "a constant".into(),
            (0, _) if self.slopes == Range::point(1) && self.fit.shift == 0 => {
                match (has_offset, self.clamp.is_needed()) {
                    (true, _) => "an offset".into(),
                    (false, true) => "a clamp".into(),
                    (false, false) => WIRES.into(),
                }
            }
            (0, _) if is_shift => "a shift".into(),
            (0, _) => format!("a {slope_bits}-bit multiplier in fabric"),
            (1, _) => format!("a {slope_bits}-bit multiplier in one DSP"),
            (dsps, _) => format!("a {slope_bits}-bit multiplier in {dsps} DSPs"),
        };
        arithmetic + &self.pieces.summary()
    }

    fn build(&self, b: &mut Builder, tables: &mut Tables, setting: Setting, arrival: Arrival) -> Result<Vec<Num>> {
        let start = |channel: usize, piece: usize| self.fit.lines[channel].get(piece).map(|line| line.from);
        let multiplier = self.multiplier.at_period(setting.period);
        let wait = self.wait(setting);
        let pace = arrival.pace.after(arrival.cycle + self.pieces.latency(setting) + wait);
        let chosen = self.pieces.choose(b, tables, setting, arrival, start);
        let mut codes = Vec::new();
        for (field, Addressed { value, address }) in chosen.into_iter().enumerate() {
            let name = format!("field_{field}");
            b.heading(&format!("Field {field}: (slope * value + offset) >> {}.", self.fit.shift));
            // As a replica it stays in flip-flops. Synthesis would make a shift register of it and those before it.
            let waiting = |value: &Expr| b.replica(&format!("{name}_waiting_value"), Next::to(value));
            let value = if wait > 0 { value.map(waiting) } else { value };
            let address = delay(b, &format!("{name}_waiting_line"), &address, wait);
            let slope = self.slope_rom(setting, field).read(b, &format!("{name}_slopes"), &address, setting.storage);
            let address = delay(b, &format!("{name}_line"), &address, multiplier.addend_lag());
            let offset = self.offset_rom(setting, field).read(b, &format!("{name}_offsets"), &address, setting.storage);
            let operands = Operands { value: &value, factor: &slope, addend: &offset };
            let product = multiplier.build(b, &name, operands, &pace)?;
            let unclamped = self.shifted(b, &name, &product);
            codes.push(self.clamp.build(b, &format!("{name}_code"), &unclamped));
        }
        Ok(codes)
    }
}
