//! Joins the drain's words into those of the output, where the output is the wider.
//!
//! The drain and the inverse transform need only keep up with the units. The results must leave at the rate of the
//! layer, one pixel after another, which may take more channels a cycle.
//!
//! ```text
//! a pixel of 5 channels, 1 in a drained word and 2 in an output word:
//!
//! drained    0    1    2    3    4
//! gathered             0,1       2,3  4,-
//! ```

use crate::hdl::{Builder, Circuit, Counter, Expr, Replicas, delayed};
use crate::stream::Words;
use crate::target::Resources;
use anyhow::Result;

/// The cycles from an output word's last part until the whole word is there.
pub(in crate::layers::conv) const LATENCY: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub(in crate::layers::conv) struct Gather {
    /// How the channels come.
    pub drained: Words,
    /// The drained words in an output word.
    pub parts: usize,
    /// The output pixels whose words come side by side.
    pub columns: usize,
    pub sum_bits: u32,
}

impl Gather {
    fn part_bits(&self) -> u32 {
        self.drained.fields as u32 * self.sum_bits
    }

    /// Whether the last word of a run has all its parts.
    fn fills_last_word(&self) -> bool {
        self.drained.count().is_multiple_of(self.parts)
    }

    pub fn resources(&self) -> Resources {
        let registers = Resources::ffs(f64::from(self.part_bits())) * (self.parts * self.columns);
        let in_run = if self.fills_last_word() { 1 } else { self.drained.count() };
        let enables = Replicas::own_enables(self.part_bits() * self.columns as u32).max(1) as usize * self.parts;
        registers + Resources::luts(enables as f64) + Counter::resources(self.parts) + Counter::resources(in_run)
    }

    /// The module. `parts` holds a drained word for each column in the cycle after `coming`, and `columns` an output
    /// word for each in the cycle after `completes`.
    pub fn circuit(&self) -> Result<Circuit> {
        let mut b = Builder::new("gather", "clk");
        b.note(&format!("Joins {} words of {} channels into one.", self.parts, self.drained.fields));
        let reset = b.input("reset", 1);
        let coming = b.input("coming", 1);
        let words = b.input("parts", self.columns as u32 * self.part_bits());
        let is_there = delayed(&mut b, "there", &coming, 1, &reset);

        let ends_run = match self.fills_last_word() {
            true => Expr::flag(false),
            false => Counter::new(&mut b, "in_run", self.drained.count(), &is_there, &reset).wrap,
        };
        let part = Counter::new(&mut b, "part", self.parts, &is_there, &(&reset | &ends_run));
        b.output("completes", &(&part.wrap | ends_run));

        let keep = |number: usize| {
            let is_next = part.value.is(number as i128);
            let loads_apart =
                |b: &mut Builder, name: &str| b.replica_of(&format!("{name}_there"), &is_there) & &is_next;
            let name = format!("part_{number}");
            Replicas::register(&mut b, &name, &words, &(&is_there & &is_next), loads_apart).fields(self.part_bits())
        };
        let parts: Vec<Vec<Expr>> = (0..self.parts).map(keep).collect();
        let of_column = |column: usize| parts.iter().map(move |part| part[column].clone());
        b.output("columns", &Expr::concat((0..self.columns).flat_map(of_column)));
        b.finish()
    }
}
