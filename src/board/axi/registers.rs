//! The AXI4-Lite registers of the IP core. They watch the streams, and never hold one up.
//!
//! Every stream of a side carries as many frames, so the counts are those of the first input and the first output.

use crate::hdl::{Builder, Circuit, Counter, Expr, Next};
use crate::model::numbered;
use anyhow::Result;

const DATA_BITS: u32 = 32;
/// The two address bits that count the bytes of a register.
const BYTE_BITS: u32 = 2;
const INDEX_BITS: u32 = 3;
const OKAY: i128 = 0;

/// The registers, in the order of their addresses. Counts wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    /// The design's id.
    Id,
    /// Bit 0: `tlast` was misplaced on an input; writing 1 clears the bit. Bit 1: `load_error`.
    Status,
    /// The input frames that have ended, by their count of beats.
    FramesIn,
    /// The output frames that have ended.
    FramesOut,
    /// The lower half of the count of cycles. Reading it holds the upper half for `CyclesHigh`.
    CyclesLow,
    CyclesHigh,
    /// The cycles between the ends of the last two output frames.
    FrameCycles,
    /// Writing 1 to bit 0 sets every count to zero. It reads as zero.
    Control,
}

impl Register {
    pub const ALL: [Self; 1 << INDEX_BITS] = [
        Self::Id,
        Self::Status,
        Self::FramesIn,
        Self::FramesOut,
        Self::CyclesLow,
        Self::CyclesHigh,
        Self::FrameCycles,
        Self::Control,
    ];

    /// The register's key in the manifest.
    pub fn name(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::Status => "status",
            Self::FramesIn => "frames_in",
            Self::FramesOut => "frames_out",
            Self::CyclesLow => "cycles_low",
            Self::CyclesHigh => "cycles_high",
            Self::FrameCycles => "frame_cycles",
            Self::Control => "control",
        }
    }

    /// In bytes.
    pub fn address(self) -> u32 {
        (self as u32) << BYTE_BITS
    }
}

/// An access on the bus.
struct Access {
    /// High for one cycle.
    happens: Expr,
    /// The register's place in [`Register::ALL`].
    index: Expr,
}

impl Access {
    fn of(&self, register: Register) -> Expr {
        &self.happens & self.index.is(register as i128)
    }
}

/// What is known of the input streams.
struct Entering {
    /// On the first input.
    frame_ends: Expr,
    /// High for a beat with `tlast` inside a frame, or without it at a frame's end.
    misplaced: Expr,
}

/// The registers of a design whose inputs have frames of `input_beats` beats.
pub(super) fn circuit(design_id: u32, input_beats: &[usize]) -> Result<Circuit> {
    let mut b = Builder::new("registers", "aclk");
    b.note("AXI4-Lite registers, by their addresses:");
    for register in Register::ALL {
        b.note(&format!("  0x{:02x} {}", register.address(), register.name()));
    }
    let resetn = b.input("aresetn", 1);
    let reset = b.wire("reset", &!resetn);
    let read_value = b.forward("read_value", DATA_BITS);
    let sets_bit_0 = write_channel(&mut b, &reset);
    let read = read_channel(&mut b, &read_value, &reset);
    let entering = watch_inputs(&mut b, input_beats, &reset);

    b.heading("The counts.");
    let [out_moves, out_last, load_error] = ["out_moves", "out_last", "load_error"].map(|name| b.input(name, 1));
    let frame_leaves = b.register("frame_leaves", Next::to(&(out_moves & out_last)).reset(&reset, 0));
    let clear = b.reg("clear", &(&reset | sets_bit_0.of(Register::Control)));
    let frames_in = count(&mut b, "frames_in", DATA_BITS, &entering.frame_ends, &clear);
    let frames_out = count(&mut b, "frames_out", DATA_BITS, &frame_leaves, &clear);
    let cycles = count(&mut b, "cycles", 2 * DATA_BITS, &Expr::flag(true), &clear);
    let upper_half = cycles.slice(DATA_BITS, DATA_BITS);
    let cycles_high = b.register("cycles_high", Next::to(&upper_half).when(&read.of(Register::CyclesLow)));
    let frame_cycles = time_frames(&mut b, &frame_leaves, &clear);

    let misplaced = b.state("tlast_misplaced", 1, 0);
    let stays = &misplaced & !sets_bit_0.of(Register::Status);
    b.update(&misplaced, Next::to(&(entering.misplaced | stays)).reset(&reset, 0));

    let values = Register::ALL.map(|register| match register {
        Register::Id => Expr::constant(DATA_BITS, design_id.into()),
        Register::Status => Expr::concat([misplaced.clone(), load_error.clone()]).extend(DATA_BITS, false),
        Register::FramesIn => frames_in.clone(),
        Register::FramesOut => frames_out.clone(),
        Register::CyclesLow => cycles.slice(0, DATA_BITS),
        Register::CyclesHigh => cycles_high.clone(),
        Register::FrameCycles => frame_cycles.clone(),
        Register::Control => Expr::zeros(DATA_BITS),
    });
    b.drive(&read_value, &read.index.select(&values));
    b.finish()
}

fn address_input(b: &mut Builder, name: &str) -> Expr {
    b.input(name, BYTE_BITS + INDEX_BITS).slice(BYTE_BITS, INDEX_BITS)
}

/// Takes the address and the data together, a cycle after both are offered. Returns the writes that set bit 0.
fn write_channel(b: &mut Builder, reset: &Expr) -> Access {
    let index = address_input(b, "s_axi_awaddr");
    let address_valid = b.input("s_axi_awvalid", 1);
    let data = b.input("s_axi_wdata", DATA_BITS);
    let strobes = b.input("s_axi_wstrb", DATA_BITS / 8);
    let data_valid = b.input("s_axi_wvalid", 1);
    let response_ready = b.input("s_axi_bready", 1);

    b.heading("Writes, one at a time.");
    let takes = b.state("write_takes", 1, 0);
    let responding = b.state("write_responds", 1, 0);
    let idle = !&takes & !&responding;
    b.update(&takes, Next::to(&(address_valid & data_valid & idle)).reset(reset, 0));
    b.update(&responding, Next::to(&(&takes | (&responding & !response_ready))).reset(reset, 0));
    b.output("s_axi_awready", &takes);
    b.output("s_axi_wready", &takes);
    b.output("s_axi_bresp", &Expr::constant(2, OKAY));
    b.output("s_axi_bvalid", &responding);
    Access { happens: takes & strobes.bit(0) & data.bit(0), index }
}

/// Answers a read with `value`, in the cycle after its address. Returns the reads.
fn read_channel(b: &mut Builder, value: &Expr, reset: &Expr) -> Access {
    let index = address_input(b, "s_axi_araddr");
    let address_valid = b.input("s_axi_arvalid", 1);
    let data_ready = b.input("s_axi_rready", 1);

    b.heading("Reads, one at a time.");
    let takes = b.state("read_takes", 1, 0);
    let responding = b.state("read_responds", 1, 0);
    let idle = !&takes & !&responding;
    b.update(&takes, Next::to(&(address_valid & idle)).reset(reset, 0));
    b.update(&responding, Next::to(&(&takes | (&responding & !data_ready))).reset(reset, 0));
    let data = b.register("read_data", Next::to(value).when(&takes));
    b.output("s_axi_arready", &takes);
    b.output("s_axi_rdata", &data);
    b.output("s_axi_rresp", &Expr::constant(2, OKAY));
    b.output("s_axi_rvalid", &responding);
    Access { happens: takes, index }
}

/// Counts out input frames, as the layer does, and holds `tlast` to that count.
fn watch_inputs(b: &mut Builder, beats: &[usize], reset: &Expr) -> Entering {
    let [moves, tlast] = ["in_moves", "in_last"].map(|name| b.input(name, beats.len() as u32));
    b.heading("The input streams, one cycle later.");
    let moved = b.register("in_moved", Next::to(&moves).reset(reset, 0));
    let had_tlast = b.reg("in_had_tlast", &tlast);
    let mut counters = Vec::new();
    for (input, moved) in moved.fields(1).iter().enumerate() {
        counters.push(Counter::new(b, &numbered("in_beat", input, beats.len()), beats[input], moved, reset));
    }
    let at_last_beat = Expr::concat(counters.iter().map(|counter| counter.last.clone()));
    Entering { misplaced: (moved & (had_tlast ^ at_last_beat)).any(), frame_ends: counters.remove(0).wrap }
}

fn count(b: &mut Builder, name: &str, bits: u32, step: &Expr, clear: &Expr) -> Expr {
    let value = b.state(name, bits, 0);
    b.update(&value, Next::to(&(&value + Expr::constant(bits, 1))).when(step).reset(clear, 0));
    value
}

/// The cycles between the last two in which a frame left. Zero until two frames have left.
fn time_frames(b: &mut Builder, frame_leaves: &Expr, clear: &Expr) -> Expr {
    let since_frame = b.state("since_frame", DATA_BITS, 1);
    b.update(&since_frame, Next::to(&(&since_frame + Expr::constant(DATA_BITS, 1))).reset(frame_leaves, 1));
    let one_has_left = b.register("one_has_left", Next::to(&Expr::flag(true)).when(frame_leaves).reset(clear, 0));
    b.register("frame_cycles", Next::to(&since_frame).when(&(frame_leaves & one_has_left)).reset(clear, 0))
}
