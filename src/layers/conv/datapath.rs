//! The parts of a layer from its input words to its sums: their sizes, what they take, and the wires between them.
//!
//! ```text
//! words -> [forward] -> line_buffer -> array -> drain -> [inverse] -> [gather] -> results -> [edges] -> fifo -> sums
//!                            ^------------------------ has_room ---------------------'
//! ```

use super::array::Array;
use super::cascade::Cascade;
use super::geometry::{ACROSS, DOWN};
use super::inner_product::Reference;
use super::memories::{Buffers, Kinds, Memories, WeightMemories};
use super::node::ConvNode;
use super::parts::array::numbered;
use super::parts::drain::Drain;
use super::parts::edges::Edges;
use super::parts::forward::Forward;
use super::parts::gather::{self, Gather};
use super::parts::inverse::Inverse;
use super::parts::line_buffer::{LineBuffer, Source, Steps};
use super::parts::results::Results;
use super::parts::ring::Ring;
use super::schedule::{Channels, Schedule};
use super::weights::Weights;
use super::work::{Method, Work};
use crate::hdl::{Builder, Expr};
use crate::layers::bundle;
use crate::stream::{Fifo, Flow, Placed, Table, Tables, Wiring, WithTables, Words};
use crate::target::Resources;
use anyhow::Result;

/// The most bits in a layer's line buffers: several times what the largest FPGA's memory holds.
pub(super) const MAX_BUFFER_BITS: usize = 1 << 30;
/// The cycles that the ring's counters and flags add to the way from a strip's last step until its slot is free again.
const RING_HANDSHAKE_CYCLES: usize = 8;

/// How the layer's own output channels lie in words of `drain`.
fn output_channels(work: &Work, schedule: &Schedule, drain: usize) -> Channels {
    Channels { words: schedule.drained(drain).words, count: work.layer.outputs() }
}

/// The cycles in which a frame's results are read, `drain` channels at a time.
pub(super) fn result_cycles(work: &Work, schedule: &Schedule, drain: usize) -> u64 {
    let rows = work.layer.output[DOWN].next_multiple_of(work.patch()[DOWN]);
    let bundles = work.layer.output[ACROSS].div_ceil(schedule.fold.bundles.output);
    (rows * bundles) as u64 * output_channels(work, schedule, drain).pixel_words() as u64
}

/// The cycles in which a frame's input is taken.
fn input_cycles(work: &Work, schedule: &Schedule) -> u64 {
    let bundles = bundle::shape(work.layer.input_frame(), schedule.fold.bundles.input).pixels();
    bundles as u64 * schedule.input_words().holding(work.layer.inputs()) as u64
}

/// The cycles from frame to frame, where nothing outside waits.
pub(super) fn cycles(work: &Work, schedule: &Schedule, drain: usize) -> u64 {
    let inside = schedule.frame_steps().max(schedule.frame_words());
    inside.max(input_cycles(work, schedule)).max(result_cycles(work, schedule, drain))
}

/// What the first line buffer takes.
struct Pixels {
    flow: Flow,
    pad_value: Option<(String, Expr)>,
}

#[derive(Clone, Copy)]
pub(super) struct Datapath<'a> {
    pub node: &'a ConvNode,
    pub work: &'a Work,
    pub schedule: &'a Schedule,
    pub cascade: &'a Cascade,
    /// The channels in a word of results.
    pub drain: usize,
    /// The layer's sums are given modulo 2 to this power.
    pub sum_bits: u32,
}

impl<'a> Datapath<'a> {
    pub fn input_words(&self) -> Words {
        match self.schedule.fold.bundles.input {
            1 => self.schedule.input_words(),
            pixels => bundle::words(self.work.layer.input_frame(), pixels * self.work.layer.inputs()),
        }
    }

    pub fn output_words(&self) -> Words {
        match self.schedule.fold.bundles.output {
            1 => self.output_channels().words,
            pixels => bundle::words(self.work.layer.output_frame(), pixels * self.work.layer.outputs()),
        }
    }

    fn output_channels(&self) -> Channels {
        output_channels(self.work, self.schedule, self.drain)
    }

    pub fn cycles(&self) -> u64 {
        cycles(self.work, self.schedule, self.drain)
    }

    pub fn input_cycles(&self) -> u64 {
        input_cycles(self.work, self.schedule)
    }

    pub fn forward(&self) -> Option<Forward> {
        self.work.method.is_fast().then(|| Forward::new(self.work, self.schedule.fold))
    }

    pub fn line_buffer(&self) -> LineBuffer {
        let source = self.forward().map_or(Source::Flow, |forward| forward.as_source());
        LineBuffer { schedule: *self.schedule, value_bits: self.work.stored.bits(), source }
    }

    /// The bits in the line buffers.
    pub fn buffer_bits(&self) -> usize {
        self.line_buffer().bits().saturating_add(self.forward().map_or(0, |forward| forward.buffer.bits()))
    }

    fn point_bits(&self) -> u32 {
        self.sum_bits + self.work.shift()
    }

    pub fn array(&self) -> Array<'a> {
        Array { work: self.work, schedule: self.schedule, cascade: self.cascade, bits: self.point_bits() }
    }

    /// The channels that leave the units in a cycle. Where adders follow them, they are as few as can be.
    fn drained_fields(&self) -> usize {
        let mut drains = self.schedule.drains().filter(|&fields| self.drain.is_multiple_of(fields));
        let fields = if self.work.method == Method::Direct { drains.next_back() } else { drains.next() };
        fields.unwrap_or(self.drain)
    }

    fn drained_channels(&self) -> Channels {
        output_channels(self.work, self.schedule, self.drained_fields())
    }

    fn drain_part(&self) -> Drain<'a> {
        Drain { work: self.work, schedule: self.schedule, fields: self.drained_fields(), bits: self.point_bits() }
    }

    /// The output columns from one strip to the next.
    fn strip_pixels(&self) -> usize {
        self.schedule.sweep.strip.pixels * self.work.patch()[ACROSS]
    }

    /// The output columns that a strip brings to the results.
    fn strip_columns(&self) -> usize {
        let sweep = &self.schedule.sweep;
        if !self.work.method.is_fast() {
            return sweep.strip.columns();
        }
        let tail = (sweep.skip + self.work.layer.output[ACROSS]).saturating_sub(sweep.strips * self.strip_pixels());
        self.strip_pixels() + tail
    }

    fn inverse(&self) -> Option<Inverse<'a>> {
        self.work.method.is_fast().then(|| Inverse {
            work: self.work,
            sweep: &self.schedule.sweep,
            given: self.strip_columns(),
            words: self.drained_channels().pixel_words(),
            drain: self.drained_fields(),
            bits: self.point_bits(),
        })
    }

    fn gather(&self) -> Option<Gather> {
        let drained = self.drained_channels().words;
        (drained.fields < self.drain).then(|| Gather {
            drained,
            parts: self.drain / drained.fields,
            columns: self.strip_columns() * self.work.patch()[DOWN],
            sum_bits: self.sum_bits,
        })
    }

    /// The cycles from a strip's last step until the ring has all its sums and can give them.
    pub fn strip_latency(&self) -> usize {
        let gathering = self.gather().map_or(0, |_| gather::LATENCY);
        (self.array().latency() + self.drain_part().latency() + gathering) as usize + RING_HANDSHAKE_CYCLES
    }

    pub fn results(&self) -> Results {
        let sweep = &self.schedule.sweep;
        let pixels = self.strip_pixels();
        // The inverse transform has added the strips' overlap.
        let columns = if self.work.method.is_fast() { pixels } else { self.strip_columns() };
        let words = self.output_channels().pixel_words();
        // In a narrow row a strip has fewer outputs than pixels, and is read sooner.
        let strip_words = (self.work.layer.output[ACROSS] * words).div_ceil(sweep.strips).min(pixels * words);
        let bundle = self.schedule.fold.bundles.output;
        let strip_cycles = self.schedule.strip_steps().max(strip_words / bundle);
        let ring = Ring {
            pixels,
            columns,
            tail: self.strip_columns() - columns,
            skip: sweep.skip,
            strips: sweep.strips,
            width: self.work.layer.output[ACROSS],
            words,
            // A bundle has no gaps between its pixels.
            drain: self.output_words().fields / bundle,
            sum_bits: self.sum_bits,
            least_slots: 2 * columns.div_ceil(pixels) + 1 + self.strip_latency().div_ceil(strip_cycles),
        };
        Results { ring, bundle, band: self.work.patch()[DOWN], height: self.work.layer.output[DOWN] }
    }

    fn edges(&self) -> Option<Edges<'a>> {
        Edges::new(self.work, &self.schedule.sweep, || self.results())
    }

    /// The cycles from a read until its sums are there.
    pub fn read_latency(&self) -> u32 {
        self.edges().map_or_else(|| self.results().latency(), |edges| edges.latency())
    }

    pub fn weight_memories(&self) -> WeightMemories {
        self.array().weight_memories(self.node.reloadable)
    }

    pub fn memories(&self) -> Kinds {
        let line_buffer = self.line_buffer();
        Kinds {
            patches: Buffers::new(self.forward().map(|forward| forward.buffer.bank()), 1),
            line_buffer: Buffers::new([line_buffer.bank()], line_buffer.banks()),
            weights: self.weight_memories(),
            accumulators: Buffers::new(self.inverse().into_iter().flat_map(Inverse::memories), 1),
            results: Buffers::new(self.results().memories(), 1),
        }
    }

    fn fifo(&self) -> Fifo {
        Fifo { latency: self.read_latency(), spare: 0 }
    }

    /// All but the [`memories`](Self::memories).
    pub fn logic(&self) -> Resources {
        let transforms = self
            .forward()
            .map(|forward| forward.logic())
            .into_iter()
            .chain(self.inverse().map(|inverse| inverse.logic()))
            .chain(self.gather().map(|gather| gather.resources()))
            .chain(self.edges().map(|edges| edges.resources(self.node.reloadable)));
        let results = self.results();
        let always =
            self.line_buffer().logic() + self.array().logic() + self.drain_part().resources() + results.logic();
        let pad_value =
            self.node.loaded_pad_values.map(|_| Tables::resources(&[self.work.centred.bits() as usize], 1, true));
        always + transforms.chain(pad_value).sum() + self.fifo().resources(results.word_bits())
    }

    /// Adds an instance of each part to `b`, and returns the flow of the sums.
    pub fn place(
        &self,
        b: &mut Builder,
        input: Flow,
        memories: Memories,
        tables: &mut Tables,
        reset: &Expr,
    ) -> Result<Flow> {
        let wanted = b.forward("output_has_room", 1);
        let has_room = b.forward("results_have_room", 1);
        let pixels = Pixels { flow: self.centred(input), pad_value: self.loaded_pad_value(b, tables) };
        let steps = self.place_line_buffer(b, pixels, memories, &has_room, reset)?;
        let drain = self.place_array(b, &steps, memories, tables, reset)?;
        let mut coming = drain.get("coming");
        let mut columns = drain.get("columns");
        if let Some(inverse) = self.inverse() {
            let inverse = Wiring::new("inverse", &inverse.circuit(memories.accumulators)?)
                .input("reset", reset)
                .input("coming", &coming)
                .input("points", &columns)
                .place(b);
            coming = inverse.get("completes");
            columns = inverse.get("columns");
        }
        if let Some(gather) = self.gather() {
            let gather = Wiring::new("gather", &gather.circuit()?)
                .input("reset", reset)
                .input("coming", &coming)
                .input("parts", &columns)
                .place(b);
            coming = gather.get("completes");
            columns = gather.get("columns");
        }
        let kept_bits = self.results().ring.drain as u32 * self.sum_bits;
        let columns = columns.fields(self.drain as u32 * self.sum_bits);
        let columns = Expr::concat(columns.iter().map(|column| column.slice(0, kept_bits)));
        let results = Wiring::new("results", &self.results().circuit(memories.results)?)
            .input("reset", reset)
            .input("reserve", &steps.ends_strip)
            .input("coming", &coming)
            .input("columns", &columns)
            .input("wanted", &wanted)
            .place(b);
        b.drive(&has_room, &results.get("has_room"));
        let sums = self.place_edges(b, &results, tables, reset)?;
        let fifo = self.fifo().build(b, "output_fifo", &results.get("read"), &sums, reset);
        b.drive(&wanted, &fifo.has_room);
        Ok(fifo.output)
    }

    /// The sums of the results, with what they lack at the edges.
    fn place_edges(&self, b: &mut Builder, results: &Placed, tables: &mut Tables, reset: &Expr) -> Result<Expr> {
        let Some(edges) = self.edges() else { return Ok(results.get("sums")) };
        let WithTables { circuit, tables: words } = edges.circuit(self.node, self.output_channels())?;
        let edges = Wiring::new("edges", &circuit)
            .input("reset", reset)
            .input("read", &results.get("read"))
            .input("sums", &results.get("sums"))
            .inputs(tables.include(b, "edges", &words))
            .place(b);
        Ok(edges.get("complete"))
    }

    /// The input less [`Work::centre`].
    fn centred(&self, input: Flow) -> Flow {
        if self.work.centre == 0 {
            return input;
        }
        let bits = self.work.centred.bits();
        let lowered = |value: &Expr| Expr::concat([value.slice(0, bits - 1), !value.msb()]);
        let data = Expr::concat(input.data.fields(bits).iter().map(lowered));
        input.with_data(data)
    }

    /// The port and the register of a pad value that a load brings, less [`Work::centre`].
    fn loaded_pad_value(&self, b: &mut Builder, tables: &mut Tables) -> Option<(String, Expr)> {
        self.node.loaded_pad_values?;
        let table = Table::new(&[self.work.centred.bits()], 1, |_, _| self.node.pad_value - self.work.centre);
        Some(("pad_value".into(), tables.read(b, "pad_value", &table, &Expr::zeros(1))))
    }

    fn place_line_buffer(
        &self,
        b: &mut Builder,
        Pixels { flow: input, pad_value }: Pixels,
        memories: Memories,
        has_room: &Expr,
        reset: &Expr,
    ) -> Result<Steps> {
        let line_buffer = self.line_buffer();
        let circuit = line_buffer.circuit("line_buffer", memories.line_buffer)?;
        let wiring = Wiring::new("line_buffer", &circuit).input("reset", reset).input("has_room", has_room);
        let Some(forward) = self.forward() else {
            return Ok(line_buffer.steps(&wiring.inputs(pad_value).flow("in", input).place(b)));
        };

        let has_space = b.forward("points_have_space", 1);
        let forward = Wiring::new("forward", &forward.circuit(memories.patches)?)
            .input("reset", reset)
            .input("has_space", &has_space)
            .inputs(pad_value)
            .flow("in", input)
            .place(b);
        let placed = wiring.input("write", &forward.get("write")).input("data", &forward.get("points")).place(b);
        b.drive(&has_space, &placed.get("has_space"));
        Ok(line_buffer.steps(&placed))
    }

    /// Places the array and its drain, and returns the drain.
    fn place_array(
        &self,
        b: &mut Builder,
        steps: &Steps,
        memories: Memories,
        tables: &mut Tables,
        reset: &Expr,
    ) -> Result<Placed> {
        let reloadable = self.node.reloadable;
        let weights = Weights::new(self.node, self.work, self.schedule);
        weights.check(self.node, self.work, &self.cascade.packing)?;
        let WithTables { circuit, tables: words } = self.array().circuit(&weights, memories.weights, reloadable)?;
        let array = Wiring::new("array", &circuit)
            .input("reset", reset)
            .input("issued", &steps.issued)
            .input("ends_sum", &steps.ends_sum)
            .input("step", &steps.step)
            .inputs(numbered("pixels", &steps.pixels))
            .inputs(tables.include(b, "array", &words))
            .place(b);

        let constants = weights.constants(self.node, &self.array());
        let WithTables { circuit, tables: words } = self.drain_part().circuit(&constants, reloadable)?;
        let sums = (0..self.schedule.tile()).map(|channel| format!("sums_{channel}"));
        let reference = (self.schedule.fold.reference == Reference::OwnUnit).then(|| "reference".to_string());
        let passed_on = sums.chain(reference).chain(["completes".to_string()]);
        Ok(Wiring::new("drain", &circuit)
            .input("reset", reset)
            .inputs(passed_on.map(|port| (port.clone(), array.get(&port))))
            .inputs(tables.include(b, "drain", &words))
            .place(b))
    }
}
