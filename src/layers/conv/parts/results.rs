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
//!
//! A bundle of pixels divides a strip. So each of its pixels always comes from the same columns of a strip, and those
//! columns are a ring of their own: a *phase*. The phases are read together.
//!
//! ```text
//! bundles of 2, from strips of 4 pixels x 3 taps with the columns 0 to 5, skip = 1
//!
//! word            0       1         2         3
//! first pixel     a1      a3     a5 + b1      b3
//! second pixel    a2   a4 + b0      b2     b4 + c0
//! ```

use super::ring::Ring;
use super::select_luts;
use crate::hdl::{Builder, Choice, Circuit, Counter, Expr, Next};
use crate::stream::{Placed, Wiring};
use crate::target::{MemoryShape, MemoryStyle, Resources};
use anyhow::Result;

#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct Results {
    /// The ring that a band of one row needs, for one pixel a cycle.
    pub ring: Ring,
    /// The pixels in a word of the output.
    pub bundle: usize,
    /// The rows in a band.
    pub band: usize,
    /// The rows of the output.
    pub height: usize,
}

/// The ring for neighbouring pixels of a bundle that are all found alike.
struct Phase {
    ring: Ring,
    /// For each of those pixels, its first column in a strip.
    first_columns: Vec<usize>,
}

/// The outputs of a row's rings, taken together.
struct Row {
    has_room: Expr,
    has_word: Expr,
    ends: Expr,
    sums: Expr,
}

impl Results {
    /// The ring for one pixel of a bundle.
    fn ring_for(&self, pixel: usize) -> Ring {
        let Ring { pixels, columns, tail, skip, width, .. } = self.ring;
        let own = |columns: usize| columns.saturating_sub((skip + pixel) % self.bundle).div_ceil(self.bundle);
        Ring {
            pixels: pixels / self.bundle,
            columns: own(columns),
            tail: own(columns + tail) - own(columns),
            skip: (skip + pixel) / self.bundle,
            width: width.div_ceil(self.bundle),
            ..self.ring
        }
    }

    /// The ring for a bundle's last pixel, which is the last to be there.
    pub fn last_ring(&self) -> Ring {
        self.ring_for(self.bundle - 1)
    }

    /// The rows that are read in a frame.
    fn rows(&self) -> usize {
        self.height.next_multiple_of(self.band)
    }

    /// The rings of one row of the band. They also hold the strips that wait for their turn with a consumer that is
    /// just as fast as the layer, as in the drawing above.
    fn phases(&self, row: usize) -> Vec<Phase> {
        let drops_rows = self.rows() > self.height;
        let waiting_turns = self.band - 1 + row + usize::from(drops_rows);
        let waiting_strips = (self.ring.strips * waiting_turns).div_ceil(self.band);
        let least_slots = self.ring.least_slots + waiting_strips;
        let phase = |pixels: &[usize]| Phase {
            ring: Ring { least_slots, drain: pixels.len() * self.ring.drain, ..self.ring_for(pixels[0]) },
            first_columns: pixels.iter().map(|pixel| (self.ring.skip + pixel) % self.bundle).collect(),
        };
        let pixels: Vec<usize> = (0..self.bundle).collect();
        pixels.chunk_by(|&one, &next| self.ring_for(one) == self.ring_for(next)).map(phase).collect()
    }

    fn rings(&self) -> impl Iterator<Item = Ring> {
        (0..self.band).flat_map(|row| self.phases(row)).map(|phase| phase.ring)
    }

    /// The bits in a word of the output.
    pub fn word_bits(&self) -> u32 {
        (self.bundle * self.ring.drain) as u32 * self.ring.sum_bits
    }

    /// The cycles from a read until its sums are there.
    pub fn latency(&self) -> u32 {
        self.ring.latency() + u32::from(self.band > 1)
    }

    pub fn memories(&self) -> impl Iterator<Item = MemoryShape> {
        self.rings().flat_map(Ring::memories)
    }

    /// All but the memories.
    pub fn logic(&self) -> Resources {
        let waiting = |ring: Ring| (self.ring.latency() - ring.latency()) * ring.drain as u32 * ring.sum_bits;
        let rings = self.rings().map(|ring| ring.logic() + Resources::ffs(waiting(ring).into())).sum();
        if self.band == 1 {
            return rings;
        }
        let word_bits = f64::from(self.word_bits());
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
        let written = [("reset", reset), ("reserve", reserve), ("coming", coming)];
        let mut rows = Vec::new();
        for (row, columns) in columns.iter().enumerate() {
            let is_wanted = turn.is(row as i128) & (&wanted | &is_dropped);
            rows.push(self.place_row(&mut b, row, columns, &is_wanted, &written, style)?);
        }
        let of_rows = |signal: fn(&Row) -> &Expr| rows.iter().map(signal).cloned().collect::<Vec<_>>();
        b.drive(&ends_row, &Expr::concat(of_rows(|row| &row.ends)).any());
        b.output("has_room", &Expr::concat(of_rows(|row| &row.has_room)).all());
        b.output("read", &(turn.select(&of_rows(|row| &row.has_word)) & wanted & !is_dropped));

        let turn = b.delay("turn", &turn, self.ring.latency() - 1, &Expr::flag(true));
        let mut sums = Choice::unregistered(&mut b, "turn", &turn, &of_rows(|row| &row.sums));
        if self.band > 1 {
            sums = b.reg("chosen", &sums);
        }
        b.output("sums", &sums);
        b.finish()
    }

    /// Places the rings of one row of the band. `written` are the inputs that all rings share.
    fn place_row(
        &self,
        b: &mut Builder,
        row: usize,
        columns: &Expr,
        wanted: &Expr,
        written: &[(&str, Expr)],
        style: MemoryStyle,
    ) -> Result<Row> {
        let columns = columns.fields(self.ring.drain as u32 * self.ring.sum_bits);
        let phases = self.phases(row);
        let mut placed: Vec<Placed> = Vec::new();
        let mut sums = Vec::new();
        for (number, Phase { ring, first_columns }) in phases.iter().enumerate().rev() {
            let name = if phases.len() == 1 { format!("row_{row}") } else { format!("row_{row}_phase_{number}") };
            let starts = (0..ring.columns + ring.tail).map(|column| column * self.bundle);
            let own = starts.flat_map(|start| first_columns.iter().map(move |first| start + first));
            let last_has_word = placed.first().map_or(Expr::flag(true), |last| last.get("has_word"));
            let instance = Wiring::new(&name, &ring.circuit(style)?)
                .inputs(written.iter().cloned())
                .input("columns", &Expr::concat(own.map(|column| columns[column].clone())))
                .input("wanted", &(wanted & last_has_word))
                .place(b);
            let wait = self.ring.latency() - ring.latency();
            sums.insert(0, b.delay(&format!("{name}_waiting"), &instance.get("sums"), wait, &Expr::flag(true)));
            placed.push(instance);
        }
        Ok(Row {
            has_room: Expr::concat(placed.iter().map(|ring| ring.get("has_room"))).all(),
            has_word: placed[0].get("has_word"),
            ends: placed[0].get("ends_row"),
            sums: Expr::concat(sums),
        })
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
