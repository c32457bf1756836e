//! How the slices walk over a frame, and how the frame lies in the line buffer.
//!
//! A row of the kernel is cut into *pieces* of as many taps as a slice takes. A row of the output is computed in
//! *blocks* of as many pixels as a slice takes. The line buffer is a ring of *cells*: the columns from one block to the
//! next. Cells are numbered on through rows and frames, so the window of a block is a fixed number of cells from its
//! first, and only that first cell moves.

use super::scheme::Shape;
use crate::model::ConvSpec;

/// How far a cell number moves: within a row, at the end of a row, and at the end of a frame.
pub(super) type Steps = [i64; 3];

#[derive(Clone, Debug)]
pub(super) struct Sweep {
    shape: Shape,
    /// The layer's, but 1 along an axis that has one output.
    pub stride: [usize; 2],
    /// The kernel column at which each piece starts. The last piece ends with the kernel.
    starts: Vec<usize>,
    /// The input column of the first block's first pixel, under kernel column 0.
    first: i64,
    /// The blocks in a row.
    pub blocks: usize,
    /// The lanes of the first block that lie left of the output.
    pub skip: usize,
    /// The cells from one row to the next.
    pub pitch: i64,
    /// The first cell of the first window, which may lie before the frame.
    pub origin: i64,
    /// The cells in a window.
    pub extent: i64,
    /// Whether a pixel of a block can lie in another bank than its own.
    pub rotates: bool,
    pub window_steps: Steps,
    pub write_steps: Steps,
}

/// A piece of a kernel row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub row: usize,
    pub index: usize,
}

impl Sweep {
    pub fn new(spec: &ConvSpec, shape: Shape) -> Self {
        let (taps, kernel, output) = (shape.taps, spec.kernel()[1], spec.output());
        let stride = [0, 1].map(|axis| if output[axis] == 1 { 1 } else { spec.stride[axis] });
        let starts: Vec<usize> = (0..kernel).step_by(taps).map(|at| at.min(kernel.saturating_sub(taps))).collect();
        let ([height, width], [top, left, ..]) = (spec.input, spec.padding);

        // Output x needs position x + t under tap t of a piece. Positions that see only zeros need no block.
        let (mut lead, mut end) = (taps - 1, output[1]);
        for column in 0..kernel {
            let tap = column - starts[column / taps];
            let (from, to) = match spec.pad_value {
                0 if taps > 1 => (left.saturating_sub(column), (width + left).saturating_sub(column).min(output[1])),
                _ => (0, output[1]),
            };
            if from < to {
                (lead, end) = (lead.min(from + tap), end.max(to + tap));
            }
        }
        let blocks = end.saturating_sub(lead).max(1).div_ceil(shape.pixels);
        let cells = width.div_ceil(shape.pixels * stride[1]) as i64;
        let pitch = cells.max(blocks as i64);
        let mut sweep = Self {
            shape,
            stride,
            starts,
            first: lead as i64 - left as i64,
            blocks,
            skip: taps - 1 - lead,
            pitch,
            origin: 0,
            extent: 0,
            rotates: false,
            window_steps: [1; 3],
            write_steps: [1; 3],
        };

        let (leftmost, last) = (sweep.place(spec, 0, 0).cell, sweep.starts.len() - 1);
        let rightmost = sweep.place(spec, last, shape.pixels - 1).cell;
        let origin = leftmost - top as i64 * pitch;
        let (down, across) = (stride[0] as i64 * pitch, blocks as i64 - 1);
        let last_window = origin + (output[0] as i64 - 1) * down + across;
        let frame = (height as i64 * pitch).max(last_window + 1);
        let row_step = |rows: usize, step: i64| if rows == 1 { 1 } else { step };
        sweep.origin = origin;
        // Every window waits for its frame to begin, even one that lies wholly in the padding.
        sweep.extent = ((spec.reach()[0] as i64 - 1) * pitch + rightmost - leftmost + 1).max(1 - origin);
        sweep.rotates = (0..=last).any(|piece| sweep.place(spec, piece, 0).bank != sweep.place(spec, 0, 0).bank);
        sweep.window_steps = [1, row_step(output[0], down - across), frame + origin - last_window];
        sweep.write_steps = [1, row_step(height, pitch - cells + 1), frame - (height as i64 - 1) * pitch - cells + 1];
        sweep
    }

    /// The pieces in the whole kernel.
    pub fn pieces(&self, spec: &ConvSpec) -> usize {
        spec.kernel()[0] * self.starts.len()
    }

    /// The piece with this number, unless the kernel has fewer.
    pub fn piece(&self, spec: &ConvSpec, number: usize) -> Option<Piece> {
        let across = self.starts.len();
        (number < self.pieces(spec)).then_some(Piece { row: number / across, index: number % across })
    }

    /// The kernel column in a slot of a piece, unless an earlier piece has it. A polynomial product reverses them.
    pub fn tap(&self, spec: &ConvSpec, piece: usize, slot: usize) -> Option<usize> {
        let column = self.starts[piece] + self.shape.taps - 1 - slot;
        (piece * self.shape.taps..spec.kernel()[1]).contains(&column).then_some(column)
    }

    /// The input column that a piece sees as a pixel of a block. It may lie in the padding.
    pub fn column(&self, spec: &ConvSpec, piece: usize, block: usize, pixel: usize) -> i64 {
        let position = block * self.shape.pixels + pixel;
        self.first + (position * self.stride[1] + self.starts[piece] * spec.dilation[1]) as i64
    }

    /// The input row that a kernel row sees for an output row. It may lie in the padding.
    pub fn row(&self, spec: &ConvSpec, kernel_row: usize, output_row: usize) -> i64 {
        (output_row * self.stride[0] + kernel_row * spec.dilation[0]) as i64 - spec.padding[0] as i64
    }

    /// Where a piece finds a pixel of the first block.
    pub fn place(&self, spec: &ConvSpec, piece: usize, pixel: usize) -> Place {
        let (column, stride, banks) =
            (self.column(spec, piece, 0, pixel), self.stride[1] as i64, self.shape.pixels as i64);
        let position = column.div_euclid(stride);
        Place {
            cell: position.div_euclid(banks),
            bank: position.rem_euclid(banks) as usize,
            phase: column.rem_euclid(stride),
        }
    }
}

/// A column in the line buffer. A cell has one bank for each pixel of a block, and a bank has `stride` columns of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub cell: i64,
    pub bank: usize,
    pub phase: i64,
}
