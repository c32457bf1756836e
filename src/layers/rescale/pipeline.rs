//! What rescaling and adding share: a pipeline that takes a word of channels at a time, and ends in a FIFO.

use super::pace::Pace;
use crate::hdl::{Builder, Counter, Expr, Num};
use crate::layers::bundle::{self, Bundles};
use crate::layers::stage::{FlowFormat, InputTiming, Job, Terms, Timing};
use crate::model::network::Fact;
use crate::stream::{Buffer, Fifo, Flow, Tables, WithTables, Words};
use crate::target::{DspFamily, Resources};
use anyhow::{Result, ensure};

/// The most words in a pixel whose counter is quick enough to address block RAM from its adder.
const FEW_WORDS: usize = 256;
/// Up to this size, every size of word is offered.
const SMALL_WORD: usize = 16;
/// The most fields in a word.
const MAX_FIELDS: usize = 1024;
/// The longest period. No multiplier has more rows.
const MAX_PERIOD: u32 = 32;
/// The fields by which the cost of a word is judged.
const JUDGED_FIELDS: usize = 4;
/// The most inputs whose `valid` one LUT can join with the FIFO's room.
const JOINED_IN_ONE_LUT: usize = 5;
/// From this many registers in a row, a delay is a shift register in one LUT.
const SHIFT_REGISTER_FROM: u32 = 3;
/// The registers that one LUT holds of a shift register.
const SHIFT_REGISTER_LENGTH: u32 = 32;

/// How channels are dealt to the fields of a pixel's words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deal {
    /// The channels that have constants of their own: 1 if all have the same.
    pub channels: usize,
    pub fields: usize,
}

impl Deal {
    pub fn words(self) -> usize {
        self.channels.div_ceil(self.fields)
    }

    /// The channel in a field of a word. Past the last channel they start again, as in a bundle of pixels.
    pub fn channel(self, word: usize, field: usize) -> usize {
        let channel = word * self.fields + field;
        if channel < self.channels { channel } else { field % self.channels }
    }

    /// A field's channel in each word.
    pub fn channels_of(self, field: usize) -> impl Iterator<Item = usize> {
        (0..self.words()).map(move |word| self.channel(word, field))
    }

    /// What all fields take, if each takes `of_field`. The first few stand for all.
    pub fn resources(self, of_field: impl Fn(usize) -> Resources) -> Resources {
        let judged = JUDGED_FIELDS.min(self.fields).min(self.channels);
        (0..judged).map(|field| of_field(field) * (self.fields - field).div_ceil(judged)).sum()
    }
}

/// A word's place in its pixel, as the word moves down a pipeline.
pub(crate) struct WordIndex(Vec<Expr>);

impl WordIndex {
    /// `index` belongs to the word that is in cycle 0.
    pub fn new(index: &Expr) -> Self {
        Self(vec![index.clone()])
    }

    /// The index of the word that is in `cycle`.
    pub fn at(&mut self, b: &mut Builder, cycle: u32) -> Expr {
        for next in self.0.len()..=cycle as usize {
            let later = register(b, &format!("word_{next}"), &self.0[next - 1]);
            self.0.push(later);
        }
        self.0[cycle as usize].clone()
    }
}

/// `value` one cycle later. A constant stays a constant.
pub(crate) fn register(b: &mut Builder, name: &str, value: &Expr) -> Expr {
    if value.value().is_some() { value.clone() } else { b.reg(name, value) }
}

/// `value` after `cycles` cycles.
pub(crate) fn delay(b: &mut Builder, name: &str, value: &Expr, cycles: u32) -> Expr {
    b.delay(name, value, cycles, &Expr::flag(true))
}

/// What [`delay`] takes.
pub(crate) fn delay_resources(bits: u32, cycles: u32) -> Resources {
    if cycles < SHIFT_REGISTER_FROM {
        Resources::ffs((bits * cycles).into())
    } else {
        Resources::luts((bits * cycles.div_ceil(SHIFT_REGISTER_LENGTH)).into())
    }
}

/// The place of a stage in its network.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    name: String,
    pub inputs: Vec<Fact>,
    pub output: Fact,
    pub dsp: DspFamily,
    least_cycles: u64,
}

impl Site {
    pub fn new(job: Job) -> Self {
        let inputs = job.inputs.iter().map(|&input| input.clone()).collect();
        Self { name: job.name.into(), inputs, output: job.output.clone(), dsp: job.dsp, least_cycles: job.least_cycles }
    }

    /// The sizes of word that are worth a plan: the least for each count of words in a pixel, the usual ones,
    /// and bundles.
    pub fn word_sizes(&self) -> impl Iterator<Item = usize> {
        let channels = self.output.shape.channels;
        let least = Words::field_choices(channels);
        let is_usual = |fields: usize| fields <= SMALL_WORD || fields.is_power_of_two();
        let parts = (1..=channels).filter(move |&fields| is_usual(fields) || least.contains(&fields));
        let bundles = bundle::sizes(self.output.shape, self.least_cycles).map(move |pixels| pixels * channels);
        parts.chain(bundles).take_while(|&fields| fields <= MAX_FIELDS)
    }

    /// Refuses a stored period that no pipeline has.
    pub fn check_period(period: u32) -> Result<()> {
        ensure!((1..=MAX_PERIOD).contains(&period), "it takes a word every {period} cycles, not 1 to {MAX_PERIOD}");
        Ok(())
    }

    /// Refuses a stored size of word that does not suit the node.
    pub fn check_word(&self, fields: usize) -> Result<()> {
        let most = self.output.shape.channels.min(MAX_FIELDS);
        let suits = fields <= MAX_FIELDS && bundle::suits(self.output.shape, fields);
        ensure!(suits, "its words have {fields} fields, not 1 to {most} or a bundle of pixels");
        Ok(())
    }
}

/// A stage that takes one word of each input at once, and gives one word for them.
///
/// ```text
/// cycle   0                 1                    1 + body             3 + body
///         words are taken   the body gets them   its results go       they are offered
///                                                into the FIFO
/// ```
///
/// Where there are several inputs, each word first waits in a register for the others. Where a pixel has many words,
/// the body starts a cycle later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pipeline<'a> {
    pub site: &'a Site,
    pub deal: Deal,
    /// The cycles of the body.
    pub body: u32,
    /// The fewest cycles from one word to the next.
    pub period: u32,
}

/// What the body of a [`Pipeline`] works on.
pub(crate) struct Taken<'a> {
    /// For each input, its fields in cycle 1.
    pub inputs: Vec<Vec<Num>>,
    pub word: WordIndex,
    pub pace: Pace,
    /// For the constants that a load replaces.
    pub tables: &'a mut Tables,
}

impl Pipeline<'_> {
    fn words(&self) -> Words {
        bundle::words(self.site.output.shape, self.deal.fields)
    }

    fn width(&self, fact: &Fact) -> u32 {
        self.deal.fields as u32 * fact.ty.bits()
    }

    fn cycles(&self) -> u64 {
        self.words().holding(self.site.output.shape.values()) as u64 * u64::from(self.period)
    }

    /// The cycles by which the body starts later.
    fn wait(&self) -> u32 {
        (self.deal.words() > FEW_WORDS).into()
    }

    fn fifo(&self) -> Fifo {
        Fifo { latency: 1 + self.wait() + self.body, spare: 0 }
    }

    /// The terms of a stage whose body takes `body`.
    pub fn terms(&self, body: Resources) -> Terms {
        let Site { inputs, output, .. } = self.site;
        let of_input = |input: &Fact| {
            let width = self.width(input);
            let waiting = match inputs.len() {
                1 => Resources::default(),
                2..=JOINED_IN_ONE_LUT => Flow::register_resources(width),
                _ => Buffer::registers(width).resources(),
            };
            waiting + Resources::ffs(width.into()) * (1 + self.wait()) as usize
        };
        let counters = Counter::resources(self.deal.words()) + Pace::resources(self.period);
        let entry = inputs.iter().map(of_input).sum::<Resources>() + counters;
        let words = self.words();
        Terms {
            cycles: self.cycles(),
            resources: entry + body + self.fifo().resources(self.width(output)),
            inputs: inputs.iter().map(|input| FlowFormat { words, ty: input.ty }).collect(),
            output: FlowFormat { words, ty: output.ty },
        }
    }

    pub fn timing(&self) -> Timing {
        let inputs = self.site.inputs.len();
        let bundles = Bundles::new(self.site.output.shape, self.words());
        let input = InputTiming::pixel_by_pixel(bundles.count(), self.cycles());
        // A pixel may be offered a word a cycle. Its last word then waits for the periods of all the others.
        let pixel_words = self.words().holding(bundles.size()) as u64;
        let entering = (pixel_words - 1) * u64::from(self.period - 1);
        Timing { inputs: vec![input; inputs], writing: self.cycles(), latency: entering + self.latency(), surplus: 0 }
    }

    pub fn latency(&self) -> u64 {
        // A word waits for its phase, and for the words that have entered the registers before it.
        let waiting = match self.site.inputs.len() {
            1 => self.period - 1,
            2..=JOINED_IN_ONE_LUT => self.period,
            _ => 2 * self.period - 1,
        };
        let until_offered = waiting + self.fifo().latency + Fifo::DELAY;
        u64::from(until_offered) + 1
    }

    /// The stage's circuit. `body` gives each field's result, and `note` says how.
    pub fn build(&self, note: &str, body: impl FnOnce(&mut Builder, Taken) -> Result<Vec<Num>>) -> Result<WithTables> {
        let mut b = Builder::new(&self.site.name, "clk");
        b.note(note);
        let reset = b.input("reset", 1);
        let flows: Vec<Flow> = (0..self.site.inputs.len()).map(|input| self.input(&mut b, input, &reset)).collect();
        let has_room = b.forward("has_room", 1);
        let all_valid = flows.iter().fold(Expr::flag(true), |all, flow| all & &flow.valid);
        let pace = Pace::new(&mut b, self.period, &reset);
        let may_take = pace.admits_if(&mut b, &has_room);
        let takes = b.wire("takes", &(all_valid & &may_take));
        let ready = if flows.len() == 1 { &may_take } else { &takes };
        let mut inputs = Vec::new();
        for (index, (flow, fact)) in flows.into_iter().zip(&self.site.inputs).enumerate() {
            let taken = b.reg(&format!("in{index}_taken"), &flow.data);
            let fields = delay(&mut b, &format!("in{index}_late"), &taken, self.wait()).fields(fact.ty.bits());
            inputs.push(fields.iter().map(|field| Num::new(field, fact.range())).collect());
            flow.take(&mut b, ready);
        }
        let word = Counter::new(&mut b, "word", self.deal.words(), &takes, &reset).value;
        let word = delay(&mut b, "late_word", &word, self.wait());
        let pace = pace.after(self.wait());
        let mut tables = Tables::new(true);
        let results = body(&mut b, Taken { inputs, word: WordIndex::new(&word), pace, tables: &mut tables })?;

        b.heading("The results wait here for the next stage.");
        let results = Expr::concat(results.iter().map(|result| result.resize(self.site.output.ty.bits())));
        let fifo = self.fifo().build(&mut b, "results", &takes, &results, &reset);
        b.drive(&has_room, &fifo.has_room);
        fifo.output.output(&mut b, "out");
        tables.close(b)
    }

    /// The words of one input, behind the register in which they wait for the other inputs.
    fn input(&self, b: &mut Builder, index: usize, reset: &Expr) -> Flow {
        let width = self.width(&self.site.inputs[index]);
        let flow = Flow::input(b, &format!("in{index}"), width);
        let name = format!("in{index}_waiting");
        match self.site.inputs.len() {
            1 => flow,
            2..=JOINED_IN_ONE_LUT => flow.registered(b, &name, reset),
            _ => Buffer::registers(width).build(b, &name, flow, reset),
        }
    }
}
