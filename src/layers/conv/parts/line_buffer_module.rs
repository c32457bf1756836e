//! The module of a [`LineBuffer`]: its writer, its schedule, and the handshake between the two.

use super::line_buffer::{LATENCY, LineBuffer, Source};
use super::window::{Position, Windows};
use crate::hdl::{Builder, Circuit, Counter, Expr, Level, Next, PagedRam, index_bits};
use crate::layers::conv::geometry::DOWN;
use crate::model::Range;
use crate::stream::Flow;
use crate::target::MemoryStyle;
use anyhow::Result;

/// The widest adder that is fast enough to follow a step's issue.
const LATE_ADDER_BITS: u32 = 4;

/// What the writer completes.
struct Completed {
    frame: Expr,
    row: Expr,
    cell: Expr,
}

struct Written {
    now: Completed,
    a_cycle_ago: Completed,
}

impl LineBuffer {
    /// The module `name`. It issues steps only while the input `has_room` is high.
    pub fn circuit(&self, name: &str, style: MemoryStyle) -> Result<Circuit> {
        let mut b = Builder::new(name, "clk");
        let sweep = &self.schedule.sweep;
        b.note(&format!("A ring of {} cells, each of {} columns.", self.cells(), sweep.cell_columns()));
        b.note(&format!(
            "Issues {} steps for each strip, whose pixels follow {LATENCY} cycles later.",
            self.schedule.strip_steps()
        ));
        let reset = b.input("reset", 1);
        let has_room = b.input("has_room", 1);
        let has_space = b.state("ring_has_space", 1, 0);
        let (write, data) = match self.source {
            Source::Flow => {
                let input = Flow::input(&mut b, "in", self.bundle_bits());
                let data = input.data.clone();
                (input.take(&mut b, &has_space), data)
            }
            Source::Transform { .. } => {
                b.output("has_space", &has_space);
                (b.input("write", 1), b.input("data", self.bundle_bits()))
            }
        };
        let mut bank = |copy, bank| PagedRam::new(&mut b, &format!("copy_{copy}_bank_{bank}"), self.bank(), style);
        let copies: Vec<Vec<PagedRam>> = (0..self.schedule.fold.pieces)
            .map(|copy| (0..sweep.strip.pixels).map(|k| bank(copy, k)).collect())
            .collect();

        let written = self.write(&mut b, &copies, &write, &data, &reset);
        let position = self.count_steps(&mut b, &reset);
        let window_ready = self.follow_window(&mut b, &written, &position, &has_space, &reset);
        b.drive(&position.issued, &(window_ready & has_room));
        let mut windows = Windows::new(&mut b, self, &position, &reset);
        for (copy, banks) in copies.iter().enumerate() {
            let pixels = windows.pixels(&mut b, copy, banks);
            b.output(&format!("pixels_{copy}"), &pixels);
        }
        b.output("issued", &position.issued);
        b.output("ends_sum", &position.piece.wrap);
        b.output("ends_strip", &position.step.wrap);
        b.output("step", &position.step.value);
        b.finish()
    }

    /// Stores each word in its bank of every copy. It does so a cycle later, so that the address follows registers.
    fn write(&self, b: &mut Builder, copies: &[Vec<PagedRam>], write: &Expr, data: &Expr, reset: &Expr) -> Written {
        b.heading("The writer.");
        let sweep = &self.schedule.sweep;
        let turns = self.bank_turns();
        let cell_words = self.cell_words();
        let row_words = self.schedule.row_bundles() * self.schedule.pixel_words();
        let write = b.wire("writes", write);
        let in_row = Counter::new(b, "write_in_row", row_words, &write, reset);
        let row = Counter::new(b, "write_row", sweep.geometry.input[DOWN], &in_row.wrap, reset);
        let rows_fill_cells = row_words.is_multiple_of(turns * cell_words);
        let restart = if rows_fill_cells { reset.clone() } else { reset | &in_row.wrap };
        let in_bank = Counter::new(b, "write_in_bank", cell_words, &write, &restart);
        let bank = Counter::new(b, "write_bank", turns, &in_bank.wrap, &restart);

        // Some of these may equal the enables, which have a load for every bit of a bank.
        let mut late = |name: &str, event: &Expr| b.replica(&format!("{name}_1"), Next::to(event).reset(reset, 0));
        let written = Completed {
            frame: late("wrote_frame", &row.wrap),
            row: late("wrote_row", &in_row.wrap),
            cell: late("wrote_cell", &bank.wrap),
        };
        let wrote_bank = late("wrote_bank", &in_bank.wrap);
        let wrote = late("wrote", &write);
        let enables = late("write_enable", &Expr::concat((0..turns).map(|k| &write & bank.value.is(k as i128))));
        let data = b.reg("write_data_1", data).fields(self.bank().width as u32);

        let last_word = ((row_words - 1) % cell_words) as i128;
        let cell_words = cell_words as i128;
        let from_row_end = |cells: i64| i128::from(cells) * cell_words - last_word;
        let address = Level::new("write_address_1", index_bits(self.depth()))
            .start(-i128::from(sweep.origin) * cell_words)
            .add(&written.frame, from_row_end(sweep.write_moves.to_frame))
            .else_add(&written.row, from_row_end(sweep.write_moves.to_row))
            .else_add(&written.cell, 1)
            .else_add(&wrote_bank, 1 - cell_words)
            .else_add(&wrote, 1)
            .build(b, reset);
        for (bank, memory) in copies.iter().flat_map(|banks| banks.iter().enumerate()) {
            let mut own = |name: &str, shared: &Expr| match self.has_replicas(memory.style()) {
                true => b.replica_of(&format!("bank_{bank}_{name}"), shared),
                false => shared.clone(),
            };
            let address = own("write_address_1", &address);
            let enable = own("write_enable_1", &enables.bit((bank / data.len()) as u32));
            // The first read of a word comes two cycles after this one.
            memory.write_after(b, memory.is_paged().into(), &address, &data[bank % data.len()], &enable);
        }
        Written { now: Completed { frame: row.wrap, row: in_row.wrap, cell: bank.wrap }, a_cycle_ago: written }
    }

    fn count_steps(&self, b: &mut Builder, reset: &Expr) -> Position {
        b.heading("The schedule: words of inputs, pieces of the kernel, steps of a strip, strips, rows.");
        let schedule = &self.schedule;
        let issued = b.forward("issue", 1);
        let word = Counter::new(b, "word", schedule.word_steps, &issued, reset);
        let piece = Counter::new(b, "piece", schedule.piece_steps, &word.wrap, reset);
        let step = Counter::new(b, "strip_step", schedule.strip_steps(), &issued, reset);
        let strip = Counter::new(b, "strip", schedule.sweep.strips, &step.wrap, reset);
        let row = Counter::new(b, "row", schedule.geometry().output[DOWN], &strip.wrap, reset);
        Position { issued, word, piece, step, strip, row }
    }

    /// Follows how far the writer is ahead of the window. Drives `has_space`, and returns whether the window is ready.
    fn follow_window(&self, b: &mut Builder, written: &Written, at: &Position, has_space: &Expr, reset: &Expr) -> Expr {
        b.heading("How far the writer is ahead: in cells past the window's last, and in frames.");
        let sweep = &self.schedule.sweep;
        let cells = self.cells() as i128;
        let margin = self.margin() as i128;
        let extent = i128::from(sweep.extent);
        let falls_back = -i128::from(sweep.window_moves.to_frame.min(0));
        let bits = Range::new(-cells, cells + margin + falls_back).signed_bits();
        // In a strip of several steps, the window's next move is known a cycle before it is made.
        let (level, completed) = match self.schedule.strip_steps() {
            1 => (Level::new("cells_ahead", bits), &written.a_cycle_ago),
            _ => (Level::new("cells_ahead", bits).pipelined(), &written.now),
        };
        let cells_ahead = level
            .start(-i128::from(sweep.origin) - extent)
            .add(&completed.frame, sweep.write_moves.to_frame.into())
            .else_add(&completed.row, sweep.write_moves.to_row.into())
            .else_add(&completed.cell, sweep.write_moves.in_row.into())
            .add(&(&at.strip.last & &at.row.last), (-sweep.window_moves.to_frame).into())
            .else_add(&at.strip.last, (-sweep.window_moves.to_row).into())
            .else_add(&Expr::flag(true), (-sweep.window_moves.in_row).into())
            .only_where(&at.step.wrap)
            .build(b, reset);
        let is_behind = cells_ahead.msb();
        let most_ahead = Expr::constant(bits - 1, cells - extent - margin);
        let is_short_of_most = cells_ahead.slice(0, bits - 1).less(&most_ahead);
        b.update(has_space, Next::to(&(&is_behind | is_short_of_most)).reset(reset, 0));

        // The last windows of a frame reach into the padding, and must not wait for the next frame.
        let frame_cells = i128::from(sweep.pitch) * sweep.geometry.input[DOWN] as i128;
        let bits = Range::new(-2, 2 * cells / frame_cells + 2).signed_bits();
        let level = Level::new("frames_ahead", bits).start(-1).add(&written.a_cycle_ago.frame, 1);
        let level = match bits <= LATE_ADDER_BITS {
            true => level.add(&at.row.wrap, -1),
            false => level.add(&Expr::flag(true), -1).only_where(&at.row.wrap),
        };
        let frames_ahead = level.build(b, reset);
        let frame_is_whole = !frames_ahead.msb();
        b.wire("window_ready", &(!is_behind | frame_is_whole))
    }
}
