//! The hardware that makes one term of a sum from an input's value.

use super::Allowance;
use crate::hdl::{Builder, Expr, Num};
use crate::layers::rescale::list::{self, LoadedList};
use crate::layers::rescale::multiplier::{Multiplier, Product};
use crate::layers::rescale::pipeline::Deal;
use crate::layers::rescale::rom::{Rom, Storage};
use crate::layers::rescale::table::values_by_pattern;
use crate::model::Range;
use crate::model::network::{Fact, Term};
use crate::stream::Tables;
use crate::target::{MemoryShape, Resources};
use anyhow::{Context, Result, ensure};

/// The widest value that a term's table takes.
pub(super) const MAX_TABLE_BITS: u32 = 20;

/// One field of a word, with the choices of a plan.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub index: usize,
    pub deal: Deal,
    pub storage: Storage,
}

/// What a term is made of.
pub(super) struct Operand<'a> {
    pub field: Field,
    pub value: &'a Num,
    /// The index of the value's word, one cycle ahead of it.
    pub word: &'a Expr,
}

pub(super) struct Summand {
    values: Range,
    terms: Range,
    form: Form,
}

enum Form {
    /// One power of two for all channels, which takes only wires.
    Shift(u32),
    /// A factor for each channel, or one for all.
    Product {
        factors: Vec<i64>,
        multiplier: Multiplier,
    },
    Table(Rom),
    /// A factor for each channel, which a load replaces. They are kept as the multiplier takes them.
    LoadedProduct {
        stored: LoadedList,
        multiplier: Multiplier,
    },
    LoadedTable(LoadedList),
}

impl Summand {
    pub fn new(term: &Term, input: &Fact) -> Result<Self> {
        let values = input.range();
        let terms = term.ranges(input)?.into_iter().reduce(Range::union).context("it has no channels")?;
        let form = match term {
            Term::Scaled(factors) => match Range::of(factors.iter().copied()).context("it has no factors")? {
                Range { lo, hi } if lo == hi && lo > 0 && lo.count_ones() == 1 => Form::Shift(lo.ilog2()),
                range => {
                    let product = Product { values, factors: range, bits: terms.bits(), lowest_bit: 0 };
                    let multiplier =
                        Multiplier::new(product, 0).with_context(|| format!("its factors {range} are too wide"))?;
                    let distinct = if range.span() == 0 { 1 } else { factors.len() };
                    Form::Product { factors: factors[..distinct].to_vec(), multiplier }
                }
            },
            Term::Table { .. } => {
                ensure!(
                    values.bits() <= MAX_TABLE_BITS,
                    "a term's table is past the limit of {MAX_TABLE_BITS}-bit values"
                );
                let entry = |value: i64| i128::from(term.of(0, value)).clamp(terms.lo, terms.hi) as i64;
                Form::Table(Rom::new(values_by_pattern(values).into_iter().map(entry)))
            }
        };
        Ok(Self { values, terms, form })
    }

    /// The hardware for any term within `allowance`. `term` has been [admitted](Allowance::admit).
    pub fn reloadable(term: &Term, input: &Fact, allowance: Allowance) -> Result<Self> {
        let values = input.range();
        let terms = allowance.range(values);
        let form = match allowance {
            Allowance::Factors(ty) => {
                let factors = ty.range();
                let product = Product { values, factors, bits: terms.bits(), lowest_bit: 0 };
                let multiplier =
                    Multiplier::new(product, 0).with_context(|| format!("its factors {factors} are too wide"))?;
                let of_channel = |channel| multiplier.stored_factor(term.of(channel, 1));
                let range = factors + Range::point(multiplier.stored_factor(0).into());
                let stored = LoadedList { values: (0..input.shape.channels).map(of_channel).collect(), range };
                Form::LoadedProduct { stored, multiplier }
            }
            Allowance::Entries(_) => {
                let entries = values_by_pattern(values).into_iter().map(|value| term.of(0, value));
                Form::LoadedTable(LoadedList { values: entries.collect(), range: terms })
            }
        };
        Ok(Self { values, terms, form })
    }

    /// The values of the term.
    pub fn range(&self) -> Range {
        self.terms
    }

    pub fn value_bits(&self) -> u32 {
        self.values.bits()
    }

    /// Whether the channels differ.
    pub fn varies(&self) -> bool {
        match &self.form {
            Form::Product { factors, .. } => factors.len() > 1,
            Form::LoadedProduct { .. } => true,
            Form::Shift(_) | Form::Table(_) | Form::LoadedTable(_) => false,
        }
    }

    pub fn latency(&self) -> u32 {
        match &self.form {
            Form::Shift(_) => 0,
            Form::Product { multiplier, .. } | Form::LoadedProduct { multiplier, .. } => multiplier.latency(),
            Form::Table(_) | Form::LoadedTable(_) => 1,
        }
    }

    /// The memory that a load writes in each field, if there is one.
    pub fn loaded_memory(&self, deal: Deal) -> Option<MemoryShape> {
        match &self.form {
            Form::LoadedProduct { stored, .. } => Some(list::shape(deal.words(), stored.range)),
            Form::LoadedTable(entries) => Some(list::shape(entries.values.len(), entries.range)),
            Form::Shift(_) | Form::Product { .. } | Form::Table(_) => None,
        }
    }

    /// All but the [`loaded_memory`](Self::loaded_memory).
    pub fn resources(&self, field: Field) -> Resources {
        match &self.form {
            Form::Shift(_) | Form::LoadedTable(_) => Resources::default(),
            Form::Product { factors, multiplier } => {
                let factors = factor_rom(factors, multiplier, field);
                factors.resources(field.storage) + multiplier.resources(&factors, false)
            }
            Form::Table(entries) => entries.resources(field.storage),
            Form::LoadedProduct { stored, multiplier } => {
                let any_factors = Rom::new([stored.range.lo as i64, stored.range.hi as i64]);
                multiplier.resources(&any_factors, false)
            }
        }
    }

    /// As in `3 * in0`.
    pub fn summary(&self, input: usize) -> String {
        match &self.form {
            Form::Shift(0) => format!("in{input}"),
            Form::Shift(bits) => format!("{} * in{input}", 1u64 << bits),
            Form::Product { factors, .. } if !self.varies() => format!("{} * in{input}", factors[0]),
            Form::Product { .. } | Form::LoadedProduct { .. } => format!("factor * in{input}"),
            Form::Table(_) | Form::LoadedTable(_) => format!("table[in{input}]"),
        }
    }

    /// The term for one value.
    pub fn build(&self, b: &mut Builder, tables: &mut Tables, name: &str, operand: Operand) -> Result<Num> {
        let Operand { field, value, word } = operand;
        Ok(match &self.form {
            Form::Shift(bits) => Num::new(&value.bits().shifted(*bits), self.terms),
            Form::Product { factors, multiplier } => {
                let factor =
                    factor_rom(factors, multiplier, field).read(b, &format!("{name}_factors"), word, field.storage);
                Num::new(&multiplier.build(b, name, value, &factor, &Num::constant(0))?, self.terms)
            }
            Form::Table(entries) => entries.read(b, &format!("{name}_terms"), value.bits(), field.storage),
            Form::LoadedProduct { stored, multiplier } => {
                let values = field.deal.channels_of(field.index).map(|channel| stored.values[channel]).collect();
                let factor =
                    LoadedList { values, range: stored.range }.read(b, tables, &format!("{name}_factors"), word);
                Num::new(&multiplier.build(b, name, value, &factor, &Num::constant(0))?, self.terms)
            }
            Form::LoadedTable(entries) => entries.read(b, tables, &format!("{name}_terms"), value.bits()),
        })
    }
}

fn factor_rom(factors: &[i64], multiplier: &Multiplier, field: Field) -> Rom {
    Rom::new(
        field.deal.channels_of(field.index).map(|channel| multiplier.stored_factor(factors[channel % factors.len()])),
    )
}
