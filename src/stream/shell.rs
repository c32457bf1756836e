//! The AXI4-Stream ports of a layer or a network.
//!
//! ```text
//! s_axis --> stream_in --> the design's own parts --> stream_out --> m_axis
//!                ^ waits           ^ tables
//! s_axis_weights --> load_receiver +
//! ```

use super::table::WORD_BITS;
use super::writer::LoadBus;
use super::{Flow, Repack, TableWords, Tables, Wiring, Words, receiver};
use crate::hdl::{Builder, Circuit, Counter, Expr, Next};
use crate::model::{OperandType, StreamFormat, StreamWidth};
use crate::target::Resources;
use anyhow::Result;

/// The narrowest and the widest `tdata` that a design chooses by itself. An AXI DMA takes every power of two between.
const NARROWEST_BITS: usize = 32;
const WIDEST_BITS: usize = 1024;

/// A stream with what `fixed` gives, and otherwise the narrowest that `suffices`, or else the widest.
pub(crate) fn format(
    shape: Vec<usize>,
    ty: OperandType,
    fixed: StreamWidth,
    suffices: impl Fn(&StreamFormat) -> bool,
) -> Result<StreamFormat> {
    let mut format = StreamFormat::new(shape, ty, fixed, 1)?;
    if fixed.values_per_beat.is_none() {
        let field_bits = format.field_bits.next_power_of_two() as usize;
        format.values_per_beat = (NARROWEST_BITS / field_bits).max(1);
        while format.values_per_beat < WIDEST_BITS / field_bits && format.beats() > 1 && !suffices(&format) {
            format.values_per_beat *= 2;
        }
    }
    Ok(format)
}

/// One frame for `s_axis_weights`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Load {
    pub format: StreamFormat,
    pub values: Vec<i64>,
    /// All that decides where a value goes. Two designs can load each other's words if this is equal.
    pub layout: String,
    /// Whether the design takes no frame before it has had a load.
    pub is_required: bool,
}

/// The outside of a design. [`open`](Self::open) gives its input, and [`close`](Self::close) takes its output.
pub(crate) struct Shell {
    /// `aresetn`, registered and active high. It may last one cycle, so it must clear all that is in flight.
    pub reset: Expr,
    /// The tables of the top module, and through them those of every module below.
    pub tables: Tables,
    /// For a reloadable design.
    gate: Option<Gate>,
}

/// What [`Shell::open`] gives.
pub(crate) struct Opened {
    pub shell: Shell,
    /// The values of `s_axis`, in the design's own words.
    pub input: Flow,
}

/// What the receiver of loads sees of `s_axis`, and how it holds that stream up.
struct Gate {
    beat_enters: Expr,
    frame_beats: usize,
    /// A forward wire.
    frames_wait: Expr,
}

impl Shell {
    /// Adds `aresetn` and `s_axis` to a module that is clocked by `aclk`. Frames are counted out, so `s_axis_tlast` is
    /// not looked at.
    ///
    /// The input has the values in `words`, each as wide as its type.
    pub fn open(b: &mut Builder, input: &StreamFormat, words: Words, reloadable: bool) -> Result<Opened> {
        let resetn = b.input("aresetn", 1);
        let data = b.input("s_axis_tdata", input.tdata_bits());
        let valid = b.input("s_axis_tvalid", 1);
        b.heading("The input stream.");
        let reset = b.state("reset", 1, 1);
        b.update(&reset, Next::to(&!resetn));
        let frames_wait = if reloadable { b.forward("frames_wait", 1) } else { Expr::flag(false) };
        let stream_in = Wiring::new("stream_in", &input_circuit(input, words, reloadable)?)
            .input("reset", &reset)
            .input("waits", &frames_wait)
            .input("tdata", &data)
            .input("tvalid", &valid)
            .place(b);
        b.output("s_axis_tready", &stream_in.get("tready"));
        b.input("s_axis_tlast", 1);

        let gate =
            reloadable.then(|| Gate { beat_enters: stream_in.get("moves"), frame_beats: input.beats(), frames_wait });
        let shell = Self { reset, tables: Tables::new(reloadable), gate };
        Ok(Opened { shell, input: stream_in.flow("out") })
    }

    /// Adds `m_axis`, which sends the values of `flow`. They lie in `words`, each as wide as its type.
    ///
    /// A reloadable design also gets `s_axis_weights` and `load_error`, and the load of its own tables is returned.
    /// `layout` says all that gives the tables' bits their meaning.
    pub fn close(
        self,
        b: &mut Builder,
        flow: Flow,
        words: Words,
        output: &StreamFormat,
        layout: &str,
    ) -> Result<Option<Load>> {
        b.heading("The output stream.");
        let taken = b.forward("m_axis_ready", 1);
        let stream_out = Wiring::new("stream_out", &output_circuit(words, output)?)
            .input("reset", &self.reset)
            .input("tready", &taken)
            .flow("in", flow)
            .place(b);
        b.output("m_axis_tdata", &stream_out.get("tdata"));
        let valid = b.output("m_axis_tvalid", &stream_out.get("tvalid"));
        let ready = b.input("m_axis_tready", 1);
        b.drive(&taken, &ready);
        let last = b.output("m_axis_tlast", &stream_out.get("tlast"));
        let Some(gate) = self.gate else { return Ok(None) };

        let TableWords { words, starts_empty, .. } =
            receive(b, self.tables, &gate, &(valid & ready & last), &self.reset)?;
        let word_type = OperandType::new(WORD_BITS, false)?;
        Ok(Some(Load {
            format: StreamFormat::new(vec![words.len()], word_type, StreamWidth::default(), 1)?,
            layout: format!("{layout}; {} words", words.len()),
            values: words.into_iter().map(i64::from).collect(),
            is_required: starts_empty,
        }))
    }

    /// What the two streams of a design take, which takes its input in `entering` and gives its output in `leaving`.
    pub fn resources(input: &StreamFormat, entering: Words, leaving: Words, output: &StreamFormat) -> Resources {
        let registered = |repack: Repack| {
            let word_bits = repack.to.fields as u32 * repack.value_bits;
            if repack.is_wires() { Flow::register_resources(word_bits) } else { repack.resources() }
        };
        let stream_in = registered(Repack { from: input.into(), to: entering, value_bits: input.ty.bits() });
        let stream_out = registered(Repack { from: leaving, to: output.into(), value_bits: output.ty.bits() });
        stream_in + stream_out + Counter::resources(output.beats())
    }

    /// What `s_axis_weights` adds to a design, without the writers of its tables.
    pub fn receiver_resources(input: &StreamFormat) -> Resources {
        receiver::resources(input.beats())
    }
}

/// The module that turns the beats of `format` into the flow `out`. No beat moves while `waits` is high.
/// If it `tells_moves`, its output `moves` marks each beat that it takes.
fn input_circuit(format: &StreamFormat, words: Words, tells_moves: bool) -> Result<Circuit> {
    let mut b = Builder::new("stream_in", "clk");
    b.note(&format!("Repacks beats of {} values into words of {}.", format.values_per_beat, words.fields));
    let reset = b.input("reset", 1);
    let waits = b.input("waits", 1);
    let data = b.input("tdata", format.tdata_bits());
    let valid = b.input("tvalid", 1);
    let value_bits = format.ty.bits();
    let values = (0..format.values_per_beat as u32).map(|field| data.slice(field * format.field_bits, value_bits));
    let beats = Flow::new(&mut b, "beat", &Expr::concat(values), &(valid & !&waits));
    b.output("tready", &(beats.ready() & !waits & !&reset));
    if tells_moves {
        b.output("moves", &(beats.moves() & !&reset));
    }
    let repack = Repack { from: format.into(), to: words, value_bits };
    repack.build_registered(&mut b, "words", beats, &reset).output(&mut b, "out");
    b.finish()
}

/// The module that turns the flow `in` into the beats of `format`.
fn output_circuit(words: Words, format: &StreamFormat) -> Result<Circuit> {
    let mut b = Builder::new("stream_out", "clk");
    b.note(&format!("Repacks words of {} values into beats of {}.", words.fields, format.values_per_beat));
    let reset = b.input("reset", 1);
    let value_bits = format.ty.bits();
    let input = Flow::input(&mut b, "in", words.fields as u32 * value_bits);
    let repack = Repack { from: words, to: format.into(), value_bits };
    let beats = repack.build_registered(&mut b, "beats", input, &reset);
    let values = beats.data.fields(value_bits);
    let fields = values.iter().map(|value| value.extend(format.field_bits, format.ty.is_signed()));
    b.output("tdata", &Expr::concat(fields).extend(format.tdata_bits(), false));
    b.output("tvalid", &(&beats.valid & !&reset));
    let ready = b.input("tready", 1);
    let moves = beats.take(&mut b, &ready);
    let beat = Counter::new(&mut b, "beat", format.beats(), &moves, &reset);
    b.output("tlast", &beat.last);
    b.finish()
}

/// Adds `s_axis_weights`, `load_error` and the receiver between them and `tables`. Returns what a load brings.
fn receive(b: &mut Builder, tables: Tables, gate: &Gate, frame_leaves: &Expr, reset: &Expr) -> Result<TableWords> {
    let bus = LoadBus::forward(b, "top");
    let load = tables.connect(b, &bus)?;

    b.heading("The stream of loads.");
    let data = b.input("s_axis_weights_tdata", WORD_BITS);
    let valid = b.input("s_axis_weights_tvalid", 1);
    let ready = b.forward("s_axis_weights_ready", 1);
    b.output("s_axis_weights_tready", &ready);
    let last = b.input("s_axis_weights_tlast", 1);
    let receiver = Wiring::new("load_receiver", &receiver::circuit(&load, gate.frame_beats)?)
        .input("reset", reset)
        .input("beat_enters", &gate.beat_enters)
        .input("frame_leaves", frame_leaves)
        .input("tdata", &data)
        .input("tvalid", &valid)
        .input("tlast", &last)
        .place(b);
    b.drive(&ready, &receiver.get("tready"));
    b.drive(&gate.frames_wait, &receiver.get("frames_wait"));
    b.drive(&bus.word, &receiver.get("load_word"));
    b.drive(&bus.valid, &receiver.get("load_valid"));
    b.drive(&bus.restart, &receiver.get("load_restart"));
    b.output("load_error", &receiver.get("load_error"));
    Ok(load)
}
