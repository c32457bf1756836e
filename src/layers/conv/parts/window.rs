//! Reads windows from the line buffer: turns the schedule into addresses, and puts the padding in.
//!
//! A piece that starts further right finds the strip's first pixel in another bank, so the banks' words are turned:
//!
//! ```text
//! bank        0    1    2  |  0    1    2
//! piece 0     x0   x1   x2 |                  turn 0
//! piece 1          x0   x1 |  x2              turn 1: bank 0 reads the next cell
//! ```

use super::line_buffer::{LineBuffer, Source};
use crate::hdl::{Builder, Counter, Expr, Level, Next, PagedRam, Replicas, delayed, index_bits};
use crate::layers::conv::geometry::{ACROSS, DOWN};
use crate::layers::conv::sweep::Piece;
use crate::target::{MemoryShape, MemoryStyle};
use std::collections::HashMap;

/// The counters of the schedule, innermost first.
pub(super) struct Position {
    pub issued: Expr,
    pub word: Counter,
    pub piece: Counter,
    pub step: Counter,
    pub strip: Counter,
    pub row: Counter,
}

/// The rows or strips in which a pixel lies inside the frame. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Span {
    first: i64,
    last: i64,
}

impl Span {
    const EMPTY: Self = Self { first: 1, last: 0 };

    /// The numbers `n` below `count` at which `start + n * stride` lies in `0..size`.
    fn inside(start: i64, stride: usize, size: usize, count: usize) -> Self {
        let stride = stride as i64;
        let first_at = |edge: i64| (edge - start + stride - 1).div_euclid(stride).clamp(0, count as i64);
        let span = Self { first: first_at(0), last: first_at(size as i64) - 1 };
        if span.first <= span.last { span } else { Self::EMPTY }
    }
}

/// The reader of a line buffer. Copies and pixels that need the same logic share it.
pub(super) struct Windows<'a> {
    buffer: &'a LineBuffer,
    /// The piece step, in the cycle of issue.
    piece_step: Expr,
    /// The address of the window's first word for this step's channels, in pipeline stage 1.
    address: Expr,
    /// The row and the strip, in pipeline stage 1.
    position: [Expr; 2],
    /// The value in the padding.
    pad_value: Expr,
    /// What [`table`](Self::table) has built, by values and width.
    tables: HashMap<(Vec<i64>, u32), Expr>,
    /// What [`inside`](Self::inside) has built, by axis and spans.
    spans: HashMap<(usize, Vec<Span>), Expr>,
}

impl<'a> Windows<'a> {
    pub fn new(b: &mut Builder, buffer: &'a LineBuffer, at: &Position, reset: &Expr) -> Self {
        let pad_value = match buffer.schedule.geometry().pad_value {
            Some(value) => Expr::wrapped(buffer.value_bits, value.into()),
            None => b.input("pad_value", buffer.value_bits),
        };
        b.heading("Pipeline stages 1 to 4: the window's address, each bank's address, its word, and the pixels.");
        Self {
            buffer,
            piece_step: at.piece.value.clone(),
            address: window_address(b, buffer, at, reset),
            position: [b.reg("row_1", &at.row.value), b.reg("strip_1", &at.strip.value)],
            pad_value,
            tables: HashMap::new(),
            spans: HashMap::new(),
        }
    }

    /// The words of a strip's pixels side by side, in pipeline stage 4, from the banks of one copy.
    pub fn pixels(&mut self, b: &mut Builder, copy: usize, banks: &[PagedRam]) -> Expr {
        let schedule = &self.buffer.schedule;
        let pieces: Vec<Option<Piece>> = (0..schedule.piece_steps).map(|step| schedule.piece(copy, step)).collect();
        let words = self.turned_words(b, copy, banks, &pieces);
        let pad_value = schedule.geometry().pad_value;
        let mut values = Vec::new();
        for (pixel, word) in words.iter().enumerate() {
            let is_padding = self.is_padding(b, copy, pixel, &pieces);
            // A register resets to one constant, so any other padding than 0 takes a register for each value.
            let part_bits = if pad_value == Some(0) { word.width() } else { self.buffer.value_bits };
            for part in word.fields(part_bits) {
                let next = match pad_value {
                    Some(value) => Next::to(&part).reset(&is_padding, value.into()),
                    None => Next::to(&is_padding.mux(&self.pad_value, &part)),
                };
                values.push(b.register(&format!("pixel_{copy}_{pixel}_4"), next));
            }
        }
        Expr::concat(values)
    }

    /// The word of each pixel of the strip, in pipeline stage 3.
    fn turned_words(
        &mut self,
        b: &mut Builder,
        copy: usize,
        banks: &[PagedRam],
        pieces: &[Option<Piece>],
    ) -> Vec<Expr> {
        let sweep = &self.buffer.schedule.sweep;
        let count = banks.len();
        // A step without a piece multiplies by zero, so it may as well read what the first step reads.
        let idle = pieces[0].unwrap_or(Piece { row: 0, index: 0 });
        let pieces: Vec<Piece> = pieces.iter().map(|piece| piece.unwrap_or(idle)).collect();
        let turn_of = |piece: &Piece| sweep.place(piece.index, 0).bank;

        // A piece's turn, and which of a word's columns it takes.
        let choice_of =
            |piece: &Piece| (turn_of(piece), sweep.place(piece.index, 0).phase as usize % self.buffer.bank_columns());
        let mut turns: Vec<(usize, usize)> = pieces.iter().map(choice_of).collect();
        turns.sort_unstable();
        turns.dedup();
        let choices: Vec<i64> =
            pieces.iter().map(|piece| turns.partition_point(|&turn| turn < choice_of(piece)) as i64).collect();
        // A RAM block is too slow for a choice behind it, unless it is read a cycle sooner and has its output register.
        let is_chosen = turns.len() > 1 || sweep.geometry.pad_value.is_none();

        let mut words = Vec::new();
        for (bank, memory) in banks.iter().enumerate() {
            let offsets = pieces.iter().map(|piece| self.offset(piece, (bank + count - turn_of(piece)) % count));
            let offset = self.table(b, &format!("offset_{copy}_{bank}"), memory.address_bits(), offsets.collect());
            let address = &self.address + offset;
            let in_stage =
                |b: &mut Builder, stage: u32, word: &Expr| b.reg(&format!("word_{copy}_{bank}_{stage}"), word);
            let word = if memory.is_paged() || (is_chosen && memory.style() != MemoryStyle::Distributed) {
                memory.read_through(b, &address, |b, word| {
                    let word = in_stage(b, 2, word);
                    in_stage(b, 3, &word)
                })
            } else {
                let next = Next::to(&address);
                let next = if self.buffer.has_replicas(memory.style()) { next.replicated() } else { next };
                let word = memory.read(&b.register(&format!("address_{copy}_{bank}_2"), next));
                in_stage(b, 3, &word)
            };
            words.push(word.fields(self.buffer.word_bits()));
        }

        let options = |pixel: usize| {
            turns.iter().map(|&(turn, column)| words[(pixel + turn) % count][column].clone()).collect::<Vec<_>>()
        };
        if turns.len() == 1 {
            return (0..count).flat_map(options).collect();
        }
        let choice = self.table(b, &format!("turn_{copy}"), index_bits(turns.len()), choices);
        let choice = Next::to(&b.reg(&format!("turn_{copy}_2"), &choice)).replicated();
        let word_bits = self.buffer.word_bits();
        let chosen_bits = count as u32 * word_bits;
        let choices = Replicas::new(b, &format!("turn_{copy}_3"), 0, choice, chosen_bits, Replicas::CONTROLLED_BITS);
        (0..count).map(|pixel| choices.at(pixel as u32 * word_bits).select(&options(pixel))).collect()
    }

    /// The words from a window's first to the one in which a piece finds a pixel.
    fn offset(&self, piece: &Piece, pixel: usize) -> i64 {
        let schedule = &self.buffer.schedule;
        let sweep = &schedule.sweep;
        let place = sweep.place(piece.index, pixel);
        let rows = (piece.row * sweep.geometry.dilation[DOWN]) as i64;
        let cells = rows * sweep.pitch + place.cell - sweep.place(0, 0).cell;
        let in_cell = place.phase / self.buffer.bank_columns() as i64;
        cells * self.buffer.cell_words() as i64 + in_cell * schedule.pixel_words() as i64
    }

    /// Whether a pixel of the strip lies outside the frame, in pipeline stage 3. A step without a piece sees only padding.
    fn is_padding(&mut self, b: &mut Builder, copy: usize, pixel: usize, pieces: &[Option<Piece>]) -> Expr {
        let sweep = &self.buffer.schedule.sweep;
        let geometry = &sweep.geometry;
        let rows = |piece: Piece| {
            Span::inside(sweep.row(piece.row, 0), geometry.stride[DOWN], geometry.input[DOWN], geometry.output[DOWN])
        };
        let strips = |piece: Option<Piece>| {
            let column = sweep.column(piece.map_or(0, |piece| piece.index), 0, pixel);
            Span::inside(column, sweep.cell_columns(), geometry.input[ACROSS], sweep.strips)
        };
        let row_spans = pieces.iter().map(|piece| piece.map_or(Span::EMPTY, rows)).collect();
        let in_rows = self.inside(b, &format!("in_rows_{copy}"), DOWN, row_spans);
        let strip_spans = pieces.iter().copied().map(strips).collect();
        let in_columns = self.inside(b, &format!("in_columns_{copy}_{pixel}"), ACROSS, strip_spans);
        b.delay(&format!("padding_{copy}_{pixel}"), &!(in_rows & in_columns), 1, &Expr::flag(true))
    }

    /// Whether the row or the strip lies in `spans[piece step]`, in pipeline stage 2.
    fn inside(&mut self, b: &mut Builder, name: &str, axis: usize, spans: Vec<Span>) -> Expr {
        if let Some(inside) = self.spans.get(&(axis, spans.clone())) {
            return inside.clone();
        }
        let sweep = &self.buffer.schedule.sweep;
        let count = if axis == DOWN { sweep.geometry.output[DOWN] } else { sweep.strips };
        let position = self.position[axis].clone();
        let bits = position.width();
        let first = self.table(b, &format!("{name}_first"), bits, spans.iter().map(|span| span.first).collect());
        let mut inside = !position.less(&first);
        if spans.iter().any(|span| span.last < count as i64 - 1) {
            let last = self.table(b, &format!("{name}_last"), bits, spans.iter().map(|span| span.last).collect());
            inside = inside & !last.less(&position);
        }
        if inside.value().is_none() {
            inside = b.reg(&format!("{name}_2"), &inside);
        }
        self.spans.insert((axis, spans), inside.clone());
        inside
    }

    /// `values[piece step]`, in pipeline stage 1.
    fn table(&mut self, b: &mut Builder, name: &str, bits: u32, values: Vec<i64>) -> Expr {
        if values.iter().all(|&value| value == values[0]) {
            return Expr::wrapped(bits, values[0].into());
        }
        let build = |(values, _): &(Vec<i64>, u32)| {
            let style = MemoryShape::rom(bits as usize, values.len()).style();
            let rom = b.rom(name, &[bits], values.len(), style, |step, _| values[step]);
            // It starts with one of its values, so that synthesis drops the bits that never change.
            let register = b.state(&format!("{name}_1"), bits, i128::from(values[0]) & ((1 << bits) - 1));
            b.update(&register, Next::to(&rom.read(&self.piece_step)));
            register
        };
        self.tables.entry((values, bits)).or_insert_with_key(build).clone()
    }
}

/// The address of the window's first word for a step's channels, in pipeline stage 1.
fn window_address(b: &mut Builder, buffer: &LineBuffer, at: &Position, reset: &Expr) -> Expr {
    let schedule = &buffer.schedule;
    let mut late = |name: &str, event: &Expr| delayed(b, name, event, 1, reset);
    let ended_frame = late("ended_frame", &at.row.wrap);
    let ended_row = late("ended_row", &at.strip.wrap);
    let ended_strip = late("ended_strip", &at.step.wrap);
    let ended_sum = late("ended_sum", &at.piece.wrap);
    let ended_piece = late("ended_piece", &at.word.wrap);
    let ended_step = late("ended_step", &at.issued);
    let ended_group = match schedule.group_steps {
        1 => Expr::flag(false),
        _ => Counter::new(b, "tile", schedule.tile_steps, &ended_sum, reset).wrap,
    };

    // The words from one of a group's words to its next, and from one group to the next.
    let [word_stride, group_stride] = match buffer.source {
        Source::Flow => [1, schedule.word_steps as i128],
        Source::Transform { .. } => [schedule.group_steps as i128, 1],
    };
    let back_to_first_word = -(schedule.word_steps as i128 - 1) * word_stride;
    let back_to_pixel_start = 1 - schedule.pixel_words() as i128;
    let to_window = |cells: i64| back_to_pixel_start + i128::from(cells) * buffer.cell_words() as i128;
    let moves = schedule.sweep.window_moves;
    Level::new("window_1", index_bits(buffer.depth()))
        .add(&ended_frame, to_window(moves.to_frame))
        .else_add(&ended_row, to_window(moves.to_row))
        .else_add(&ended_strip, to_window(moves.in_row))
        .else_add(&ended_group, back_to_first_word + group_stride)
        .else_add(&ended_piece, back_to_first_word)
        .else_add(&ended_step, word_stride)
        .build(b, reset)
}
