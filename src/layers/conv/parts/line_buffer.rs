//! The line buffer: a ring of cells that is written in the order of the frame, and read a window at a time.
//!
//! ```text
//!          window                 written ahead        margin
//! ... | first ... last |  .  .  .  .  .  .  .  . |  .  .  . | first ...
//!     <---- extent ---->  <---- cells_ahead ---->
//! ```
//!
//! A bundle of pixels is written at once. Its columns go to neighbouring banks, but those of one stride belong to the
//! same bank, and lie side by side in its words.
//!
//! A strip's steps are issued once its window is written and its results have room. Nothing after that can stall:
//!
//! ```text
//! cycle   0        1           2                  3              4
//!         issued   the window's address   each bank's address   its word   the pixels, or the padding
//! ```

use crate::hdl::{Counter, Expr, Level, index_bits};
use crate::layers::conv::geometry::{ACROSS, DOWN};
use crate::layers::conv::schedule::Schedule;
use crate::layers::conv::sweep::Moves;
use crate::stream::Placed;
use crate::target::{MemoryShape, MemoryStyle, Resources, lut};

/// The cycles from a step's issue until its pixels are in their registers.
pub(in crate::layers::conv) const LATENCY: u32 = 4;
/// The cycles from a cell's last word until the writer sees that the ring is full.
const STOP_CYCLES: usize = 2;
/// The cycles from a strip's last step until the cell that it frees is written and can be read, at most.
pub(in crate::layers::conv) const HANDSHAKE_CYCLES: usize = 8;
/// A writer that takes more than this share of the reader's cycles has none to spare.
const BUSY_WRITER_SHARE: f64 = 0.75;
/// The most LUTs of memory whose banks share the registers of their addresses.
const SHARING_LUTS: f64 = 1024.0;
/// The LUTs of the flags and the comparison between the writer and the reader.
const HANDSHAKE_LUTS: f64 = 12.0;
/// The LUTs that decide whether a pixel lies in the padding.
const PADDING_LUTS: f64 = 2.0;

/// What writes a line buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::layers::conv) enum Source {
    /// The flow `in`.
    Flow,
    /// The forward transform, on the ports `write`, `data` and `has_space`. A pixel's words come for each input channel
    /// in turn with all its groups, and up to `in_flight` words still come after `has_space` has fallen.
    Transform { in_flight: usize },
}

/// A line buffer with its schedule. It has a copy for each piece of the kernel that is read side by side, and each
/// copy has a bank for each pixel of a strip.
#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct LineBuffer {
    pub schedule: Schedule,
    pub value_bits: u32,
    pub source: Source,
}

/// What a line buffer issues: one step of work a cycle.
pub(in crate::layers::conv) struct Steps {
    /// Whether a step is issued in this cycle.
    pub issued: Expr,
    /// Whether the step completes the units' sums.
    pub ends_sum: Expr,
    /// Whether the step is the last of its strip.
    pub ends_strip: Expr,
    /// The step's number in its strip.
    pub step: Expr,
    /// For each copy, [`LATENCY`] cycles later: a word of channels for each pixel of the strip, side by side.
    pub pixels: Vec<Expr>,
}

impl LineBuffer {
    /// The bits of one pixel's word.
    pub fn word_bits(&self) -> u32 {
        self.schedule.input_words().fields as u32 * self.value_bits
    }

    /// The bits that are written at once.
    pub fn bundle_bits(&self) -> u32 {
        self.schedule.fold.bundles.stored as u32 * self.word_bits()
    }

    /// The columns that lie side by side in a bank.
    pub fn bank_columns(&self) -> usize {
        self.schedule.fold.bundles.stored.min(self.schedule.geometry().stride[ACROSS])
    }

    /// The banks of a copy that are written at once.
    pub fn bundle_banks(&self) -> usize {
        self.schedule.fold.bundles.stored / self.bank_columns()
    }

    /// The bundles that fill a copy's banks in turn.
    pub fn bank_turns(&self) -> usize {
        self.schedule.sweep.strip.pixels / self.bundle_banks()
    }

    /// The words of a cell in each bank.
    pub fn cell_words(&self) -> usize {
        (self.schedule.geometry().stride[ACROSS] / self.bank_columns()).saturating_mul(self.schedule.pixel_words())
    }

    fn in_flight(&self) -> usize {
        match self.source {
            Source::Flow => 0,
            Source::Transform { in_flight } => in_flight,
        }
    }

    /// The cells that the writer may pass before it has stopped.
    pub fn margin(&self) -> usize {
        let Moves { in_row, to_row, to_frame } = self.schedule.sweep.write_moves;
        let longest_move = in_row.max(to_row).max(to_frame) as usize;
        longest_move * (STOP_CYCLES + self.in_flight()).div_ceil(self.schedule.pixel_words())
    }

    /// Strips that lie wholly in the padding have cells that are never written. A writer with no cycles to spare must
    /// go on while those strips are worked through, so it needs room beyond their cells.
    fn bridged_cells(&self) -> usize {
        let sweep = &self.schedule.sweep;
        let is_busy = self.schedule.frame_words() as f64 > BUSY_WRITER_SHARE * self.schedule.frame_steps() as f64;
        let Moves { to_row, to_frame, .. } = sweep.write_moves;
        if is_busy { (to_row + to_frame - 2) as usize } else { 0 }
    }

    /// The words in each bank: a window, and room to write ahead of the next one.
    pub fn depth(&self) -> usize {
        let sweep = &self.schedule.sweep;
        let Moves { to_row, to_frame, .. } = sweep.window_moves;
        let longest_moves = (to_row.unsigned_abs() + to_frame.unsigned_abs()) as usize;
        let ahead = match self.source {
            Source::Flow => longest_moves + 1 + self.bridged_cells(),
            // The transform has a line buffer of its own, which evens out the producer's pace.
            Source::Transform { .. } => longest_moves.max(2) - 1,
        };
        let cell_cycles = self.cell_words().saturating_mul(self.bank_turns());
        let handshake = (HANDSHAKE_CYCLES + self.in_flight()).div_ceil(cell_cycles);
        let cells = sweep.extent as usize + ahead + self.margin() + handshake;
        cells.saturating_mul(self.cell_words()).checked_next_power_of_two().unwrap_or(usize::MAX)
    }

    /// The cells in the ring.
    pub fn cells(&self) -> usize {
        self.depth() / self.cell_words()
    }

    /// The banks of all copies.
    pub fn banks(&self) -> usize {
        self.schedule.sweep.strip.pixels * self.schedule.fold.pieces
    }

    pub fn bank(&self) -> MemoryShape {
        MemoryShape::ram(self.bank_columns() * self.word_bits() as usize, self.depth())
    }

    /// Whether each bank has replicas of its addresses and of its enable, since each of its LUTs is one of their loads.
    pub fn has_replicas(&self, style: MemoryStyle) -> bool {
        style == MemoryStyle::Distributed && (self.bank().resources_in(style) * self.banks()).luts > SHARING_LUTS
    }

    /// The bits in all banks.
    pub fn bits(&self) -> usize {
        self.depth().saturating_mul(self.bank().width * self.banks())
    }

    /// All but the memories.
    pub fn logic(&self) -> Resources {
        let Schedule { sweep, piece_steps, word_steps, .. } = self.schedule;
        let geometry = sweep.geometry;
        let address_bits = index_bits(self.depth());
        let word_bits = f64::from(self.word_bits());
        let row_words = self.schedule.row_bundles() * self.schedule.pixel_words();
        let writer = [row_words, geometry.input[DOWN], self.cell_words(), self.bank_turns()];
        let reader = [word_steps, piece_steps, self.schedule.strip_steps(), sweep.strips, geometry.output[DOWN]];
        let counters: Resources = writer.into_iter().chain(reader).map(Counter::resources).sum();
        let levels = Level::resources(address_bits) * 2 + Level::resources(index_bits(self.cells()) + 2) * 3;
        let flags = Resources::luts(HANDSHAKE_LUTS) + Resources::ffs(HANDSHAKE_LUTS);
        let control = counters + levels + flags + Resources::ffs(self.bundle_bits().into());

        // Where a copy reads several pieces, a table and an adder give each bank's address.
        let moves_between_pieces = piece_steps > 1;
        let table_luts = f64::from(address_bits) * lut::rom_column(piece_steps) / 2.0;
        let address_luts = if moves_between_pieces { f64::from(address_bits) + table_luts } else { 1.0 };
        let turns =
            if moves_between_pieces && sweep.rotates() { sweep.row_pieces().min(sweep.strip.pixels) } else { 1 };
        let columns = if moves_between_pieces { (turns * self.bank_columns()).min(sweep.row_pieces()) } else { 1 };
        let choices = columns + usize::from(geometry.pad_value.is_none());
        let luts = address_luts + PADDING_LUTS + word_bits * super::select_luts(choices);
        let has_output_register = choices > 1 && self.bank().style() != MemoryStyle::Distributed;
        let waiting_bits = if has_output_register { self.bank().width as f64 } else { address_bits.into() };
        let bank = Resources::luts(luts) + Resources::ffs(word_bits + waiting_bits);
        control + bank * self.banks()
    }

    /// The outputs of an instance of [`circuit`](Self::circuit).
    pub fn steps(&self, placed: &Placed) -> Steps {
        Steps {
            issued: placed.get("issued"),
            ends_sum: placed.get("ends_sum"),
            ends_strip: placed.get("ends_strip"),
            step: placed.get("step"),
            pixels: (0..self.schedule.fold.pieces).map(|copy| placed.get(&format!("pixels_{copy}"))).collect(),
        }
    }
}
