//! The results in the order of the output: a [`Ring`] for each output row that is computed at once.
//!
//! Fast convolution computes a *band* of rows together. Their rings are written side by side and read in turn:
//!
//! ```text
//! written   | band 0: rows 0, 1, 2  | band 1: rows 3, 4, 5  |
//! read                      | row 0 | row 1 | row 2 | row 3 | row 4 | row 5 |
//! ring                          0       1       2       0       1       2
//! ```
//!
//! Rows of the last band that lie below the frame are read too, and dropped.

use super::ring::Ring;
use super::select_luts;
use crate::hdl::{Builder, Circuit, Counter, Expr, Next};
use crate::stream::Wiring;
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;

#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct Results {
    /// The ring that a band of one row needs.
    pub ring: Ring,
    /// The rows in a band.
    pub band: usize,
    /// The rows of the output.
    pub height: usize,
}

impl Results {
    /// The rows that are read in a frame.
    fn rows(&self) -> usize {
        self.height.next_multiple_of(self.band)
    }

    /// The ring of one row of the band. It also holds the strips that wait for their turn with a consumer that is just
    /// as fast as the layer, as in the drawing above.
    fn ring_of(&self, row: usize) -> Ring {
        let drops_rows = self.rows() > self.height;
        let waiting_turns = self.band - 1 + row + usize::from(drops_rows);
        let waiting_strips = (self.ring.strips * waiting_turns).div_ceil(self.band);
        Ring { least_slots: self.ring.least_slots + waiting_strips, ..self.ring }
    }

    /// The cycles from a read until its sums are there.
    pub fn latency(&self) -> u32 {
        self.ring.latency() + u32::from(self.band > 1)
    }

    pub fn memories(&self) -> impl Iterator<Item = MemoryShape> {
        (0..self.band).flat_map(|row| self.ring_of(row).memories())
    }

    /// All but the memories.
    pub fn logic(&self) -> Resources {
        let rings = (0..self.band).map(|row| self.ring_of(row).logic()).sum();
        if self.band == 1 {
            return rings;
        }
        let word_bits = self.ring.drain as f64 * f64::from(self.ring.sum_bits);
        let choice = Resources::luts(word_bits * select_luts(self.band)) + Resources::ffs(word_bits);
        rings + choice + Counter::resources(self.band) + Counter::resources(self.rows())
    }

    /// The module. Its ports are a ring's, but `columns` has the columns of each row of the band in turn, and `read`
    /// says that a word of the output is read.
    pub fn circuit(&self, style: MemoryStyle) -> Result<Circuit> {
        let mut b = Builder::new("results", "clk");
        b.note(&format!(
            "Puts the sums in the order of the output. They are there {} cycles after `read`.",
            self.latency()
        ));
        let row_bits = ((self.ring.columns + self.ring.tail) * self.ring.drain) as u32 * self.ring.sum_bits;
        let reset = b.input("reset", 1);
        let reserve = b.input("reserve", 1);
        let coming = b.input("coming", 1);
        let columns = b.input("columns", self.band as u32 * row_bits).fields(row_bits);
        let wanted = b.input("wanted", 1);

        let ends_row = b.forward("ends_row", 1);
        let turn = Counter::new(&mut b, "turn", self.band, &ends_row, &reset).value;
        let is_dropped = self.is_below_frame(&mut b, &ends_row, &reset);
        let mut rings = Vec::new();
        for (row, columns) in columns.iter().enumerate() {
            let ring = Wiring::new(&format!("row_{row}"), &self.ring_of(row).circuit(style)?)
                .input("reset", &reset)
                .input("reserve", &reserve)
                .input("coming", &coming)
                .input("columns", columns)
                .input("wanted", &(turn.is(row as i128) & (&wanted | &is_dropped)))
                .place(&mut b);
            rings.push(ring);
        }
        let of_rings = |port: &str| rings.iter().map(|ring| ring.get(port)).collect::<Vec<_>>();
        b.drive(&ends_row, &Expr::concat(of_rings("ends_row")).any());
        b.output("has_room", &Expr::concat(of_rings("has_room")).all());
        b.output("read", &(turn.select(&of_rings("has_word")) & wanted & !is_dropped));

        let turn = b.delay("turn", &turn, self.ring.latency(), &Expr::flag(true));
        let mut sums = turn.select(&of_rings("sums"));
        if self.band > 1 {
            sums = b.reg("chosen", &sums);
        }
        b.output("sums", &sums);
        b.finish()
    }

    /// Whether the row that is being read lies below the frame.
    fn is_below_frame(&self, b: &mut Builder, ends_row: &Expr, reset: &Expr) -> Expr {
        if self.rows() == self.height {
            return Expr::flag(false);
        }
        let row = Counter::new(b, "row", self.rows(), ends_row, reset);
        let is_below = b.state("below_frame", 1, 0);
        let next = row.value.is(self.height as i128 - 1) | (&is_below & !&row.last);
        b.update(&is_below, Next::to(&next).when(ends_row).reset(reset, 0));
        is_below
    }
}
