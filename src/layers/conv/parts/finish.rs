//! From sums of products to the outputs of a layer on its own: the bias, or thresholds with the bias folded into them.

use super::thresholds::Coder;
use crate::hdl::{Builder, Counter, Expr, Num};
use crate::layers::conv::approximate::Approximate;
use crate::layers::conv::datapath::Datapath;
use crate::layers::conv::schedule::Channels;
use crate::model::{ConvSpec, OperandType, Range};
use crate::stream::{Fifo, Table, Tables, WithTables};
use crate::target::{MemoryShape, Resources};
use anyhow::{Result, bail, ensure};

/// The bits of a bias that can be reloaded.
const RELOADED_BIAS_BITS: u32 = 32;
/// The widest sum, with its sign.
const MAX_SUM_BITS: u32 = 62;

/// The values that a layer is built for.
#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct Ranges {
    /// Of a channel's sum of products.
    pub sums: Range,
    bias: Range,
    pub output: OperandType,
}

impl Ranges {
    pub fn new(spec: &ConvSpec, approximate: Option<&Approximate>) -> Result<Self> {
        let bias_of = |channel| Range::point(spec.bias_of(channel).into());
        let sums_of = |channel| match approximate {
            Some(approximate) => approximate.range(),
            None if spec.reloadable => (spec.a.range() * spec.w.range()).times(spec.filter(0).len()),
            None => spec.sum_range(channel) - bias_of(channel),
        };
        let channel_sums: Vec<Range> = (0..spec.outputs()).map(sums_of).collect();
        let of_all = |of: &dyn Fn(usize) -> Range| (1..spec.outputs()).map(of).fold(of(0), Range::union);
        let sums = of_all(&|channel| channel_sums[channel]);
        let mut bias = of_all(&bias_of);
        let mut outputs = of_all(&|channel| channel_sums[channel] + bias_of(channel));
        if let Some(thresholds) = &spec.thresholds {
            outputs = thresholds.range();
        } else if let Some(biases) = spec.bias.as_ref().filter(|_| spec.reloadable) {
            bias = Range::signed(RELOADED_BIAS_BITS);
            outputs = sums + bias;
            if let Some((at, value)) = biases.iter().enumerate().find(|(_, value)| !bias.contains((**value).into())) {
                bail!("bias: the value {value} at index [{at}] is outside {bias}, which a reloadable layer holds");
            }
        }
        let bits = sums.signed_bits();
        ensure!(bits <= MAX_SUM_BITS, "the sums need {bits} bits, past the limit of {MAX_SUM_BITS}");
        Ok(Self { sums, bias, output: OperandType::holding(outputs)? })
    }
}

pub(in crate::layers::conv) struct Finish<'a> {
    spec: &'a ConvSpec,
    channels: Channels,
    ranges: Ranges,
    /// The cycles from a read until its sums come.
    read_latency: u32,
}

impl<'a> Finish<'a> {
    pub fn new(datapath: &Datapath<'a>, ranges: Ranges) -> Self {
        Self {
            spec: datapath.spec,
            channels: datapath.output_channels(),
            ranges,
            read_latency: datapath.read_latency(),
        }
    }

    fn fields(&self) -> usize {
        self.channels.words.fields
    }

    fn adds_bias(&self) -> bool {
        self.spec.thresholds.is_none() && self.ranges.bias != Range::point(0)
    }

    fn coder(&self) -> Option<Coder<'a>> {
        let Self { spec, channels, ranges, .. } = *self;
        Some(Coder {
            spec,
            thresholds: spec.thresholds.as_ref()?,
            channels,
            sums: ranges.sums,
            code_bits: ranges.output.bits(),
        })
    }

    /// The cycles from sums to outputs.
    pub fn latency(&self) -> u32 {
        self.coder().map_or(self.adds_bias().into(), |coder| coder.latency())
    }

    fn fifo(&self) -> Fifo {
        Fifo { latency: self.read_latency + self.latency(), spare: 0 }
    }

    pub fn resources(&self) -> Resources {
        let words = self.channels.pixel_words();
        let step = |bits: u32, rows: usize| {
            MemoryShape::rom(bits as usize, rows).resources()
                + Resources::luts(bits.into())
                + Resources::ffs(2.0 * f64::from(bits))
        };
        let search_steps = self.coder().map_or(0, |coder| coder.search().count_bits);
        let search: Resources = (0..search_steps).map(|known| step(self.ranges.sums.bits(), words << known)).sum();
        let bias = step(self.ranges.bias.bits(), words) * usize::from(self.adds_bias());
        (search + bias) * self.fields() + self.fifo().resources(self.fields() as u32 * self.ranges.output.bits())
    }

    /// The module, which ends in a FIFO with the flow `out`. `read` may be high while `has_room` is, and `sums` follow it.
    pub fn circuit(&self) -> Result<WithTables> {
        let name = match (&self.spec.thresholds, self.adds_bias()) {
            (Some(_), _) => "thresholds",
            (None, true) => "bias",
            (None, false) => "output",
        };
        let mut b = Builder::new(name, "clk");
        let sum_bits = self.ranges.sums.bits();
        let reset = b.input("reset", 1);
        let read = b.input("read", 1);
        let sums = b.input("sums", self.fields() as u32 * sum_bits).fields(sum_bits);
        let sums: Vec<Num> = sums.iter().map(|sum| Num::new(sum, self.ranges.sums)).collect();
        let mut tables = Tables::new(self.spec.reloadable);
        let outputs = match self.coder() {
            Some(coder) => {
                let word = self.word_ahead_of_sums(&mut b, &read, &reset);
                coder.build(&mut b, &mut tables, &word, sums)
            }
            None if self.adds_bias() => {
                let word = self.word_ahead_of_sums(&mut b, &read, &reset);
                self.biased(&mut b, &mut tables, &word, &sums)
            }
            None => Expr::concat(sums.iter().map(|sum| sum.resize(self.ranges.output.bits()))),
        };
        let fifo = self.fifo().build(&mut b, "fifo", &read, &outputs, &reset);
        b.output("has_room", &fifo.has_room);
        fifo.output.output(&mut b, "out");
        tables.close(b)
    }

    /// The number of a word in its pixel, one cycle before its sums.
    fn word_ahead_of_sums(&self, b: &mut Builder, read: &Expr, reset: &Expr) -> Expr {
        let word = Counter::new(b, "word", self.channels.pixel_words(), read, reset).value;
        b.delay("word", &word, self.read_latency - 1, &Expr::flag(true))
    }

    fn biased(&self, b: &mut Builder, tables: &mut Tables, word: &Expr, sums: &[Num]) -> Expr {
        let Ranges { bias: range, output, .. } = self.ranges;
        let bias = |word, field| self.channels.channel(word, field).map_or(0, |channel| self.spec.bias_of(channel));
        let table = Table::new(&vec![range.bits(); self.fields()], self.channels.pixel_words(), bias);
        let biases = tables.read(b, "biases", &table, word).fields(range.bits());
        let add = |(sum, bias): (&Num, Expr)| sum.resize(output.bits()) + Num::new(&bias, range).resize(output.bits());
        b.reg("biased", &Expr::concat(sums.iter().zip(biases).map(add)))
    }
}
