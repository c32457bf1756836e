//! The bus that carries a load into a module, and the part that deals its words out there.

use super::table::WORD_BITS;
use crate::hdl::{Builder, Circuit, Counter, Expr, Next, index_bits};
use crate::target::Resources;
use anyhow::Result;

/// The most words in a row whose enable is fast enough for the counters too.
const FEW_ROW_WORDS: usize = 3;

/// The words of a load on their way to the tables. Nothing on the bus can wait.
#[derive(Clone, Debug)]
pub(super) struct LoadBus {
    pub word: Expr,
    /// Whether `word` is the next one for this module.
    pub valid: Expr,
    /// Whether the words after this cycle's belong to a new load.
    pub restart: Expr,
}

impl LoadBus {
    /// Adds the bus to the ports of `b`.
    pub fn input(b: &mut Builder) -> Self {
        Self {
            word: b.input("load_word", WORD_BITS),
            valid: b.input("load_valid", 1),
            restart: b.input("load_restart", 1),
        }
    }

    /// A bus of forward wires into the module or instance `name`.
    pub fn forward(b: &mut Builder, name: &str) -> Self {
        Self {
            word: b.forward(&format!("{name}_load_word"), WORD_BITS),
            valid: b.forward(&format!("{name}_load_valid"), 1),
            restart: b.forward(&format!("{name}_load_restart"), 1),
        }
    }

    /// What drives the ports that [`input`](Self::input) gave a circuit.
    pub fn connections(&self) -> Vec<(String, Expr)> {
        let ports = [("load_word", &self.word), ("load_valid", &self.valid), ("load_restart", &self.restart)];
        ports.into_iter().map(|(port, value)| (port.into(), value.clone())).collect()
    }
}

/// A stretch of a load that goes to one place: a memory, or an instance with tables of its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Portion {
    pub rows: usize,
    /// The words in each row.
    pub row_words: usize,
}

/// A module that gathers the words on a [`LoadBus`] into the rows of `portions`, one portion after another.
///
/// [`latency`] cycles after a row's last word, bit k of `write` says that the top of `gathered` is row `row` of portion k.
/// `restart` follows `load_restart` by as many.
pub(super) fn circuit(portions: &[Portion]) -> Result<Circuit> {
    let mut b = Builder::new("table_writer", "clk");
    b.note(&format!("Gathers the words of a load into rows, for {} memories or instances in turn.", portions.len()));
    b.note("Bit k of `write` says that the top of `gathered` is row `row` of number k.");
    let mut bus = LoadBus::input(&mut b);
    let mut shifts = bus.valid.clone();
    if has_wide_rows(portions) {
        shifts = b.replica("shifts", Next::to(&bus.valid));
        bus = LoadBus {
            word: b.reg("word", &bus.word),
            valid: b.replica("valid", Next::to(&bus.valid)),
            restart: b.reg("restarts", &bus.restart),
        };
    }

    let portion_ends = b.forward("portion_ends", 1);
    let portion = Counter::new(&mut b, "portion", portions.len(), &portion_ends, &bus.restart);
    let loops = Loops { portion: &portion.value, portion_ends: &portion_ends, restart: &bus.restart };
    let row_words: Vec<usize> = portions.iter().map(|portion| portion.row_words).collect();
    let rows: Vec<usize> = portions.iter().map(|portion| portion.rows).collect();
    let word = loops.counter(&mut b, "word_number", &row_words, &bus.valid);
    let row = loops.counter(&mut b, "row_number", &rows, &word.wrap);
    b.drive(&portion_ends, &row.wrap);

    let width = row_words.iter().max().map_or(1, |&words| words as u32) * WORD_BITS;
    let gathered = b.state("gathered_1", width, 0);
    let with_word = Expr::concat([gathered.slice(WORD_BITS, width - WORD_BITS), bus.word]);
    b.update(&gathered, Next::to(&with_word).when(&shifts));
    let writes = Expr::concat((0..portions.len()).map(|index| &word.wrap & portion.value.is(index as i128)));
    b.output("gathered", &gathered);
    for (port, value) in [("row", &row.value), ("write", &writes), ("restart", &bus.restart)] {
        let late = b.reg(&format!("{port}_1"), value);
        b.output(port, &late);
    }
    b.finish()
}

/// Whether the enable of a row has too many loads for the counters to follow it. Each then has a register of its own.
fn has_wide_rows(portions: &[Portion]) -> bool {
    portions.iter().any(|portion| portion.row_words > FEW_ROW_WORDS)
}

/// The cycles of [`circuit`].
pub(super) fn latency(portions: &[Portion]) -> u32 {
    1 + u32::from(has_wide_rows(portions))
}

/// What [`circuit`] takes.
pub(super) fn resources(portions: &[Portion]) -> Resources {
    let row_words = portions.iter().map(|portion| portion.row_words).max().unwrap_or(1);
    let rows = portions.iter().map(|portion| portion.rows).max().unwrap_or(1);
    let counters: Resources = [portions.len(), row_words, rows].map(Counter::resources).into_iter().sum();
    let words = row_words as u32 + latency(portions) - 1;
    let registers = Resources::ffs((words * WORD_BITS + index_bits(rows)).into());
    counters + registers + (Resources::luts(1.0) + Resources::ffs(1.0)) * portions.len()
}

/// Builds counters whose length changes from portion to portion.
struct Loops<'a> {
    portion: &'a Expr,
    portion_ends: &'a Expr,
    restart: &'a Expr,
}

/// One such counter.
struct Loop {
    value: Expr,
    /// A step at the last value.
    wrap: Expr,
}

impl Loops<'_> {
    /// A counter of `counts[portion]` values.
    fn counter(&self, b: &mut Builder, name: &str, counts: &[usize], step: &Expr) -> Loop {
        let longest = counts.iter().copied().max().unwrap_or(1);
        if longest == 1 {
            return Loop { value: Expr::zeros(1), wrap: step.clone() };
        }
        let bits = index_bits(longest);
        let last_of = |portion: usize| counts[portion.min(counts.len() - 1)] as i128 - 1;
        let next_lasts: Vec<Expr> = (1..=counts.len()).map(|next| Expr::constant(bits, last_of(next))).collect();
        let value = b.state(name, bits, 0);
        let last = b.state(&format!("{name}_last"), bits, last_of(0));
        let wrap = b.wire(&format!("{name}_wrap"), &(step & value.equals(&last)));
        let next_last = self.portion.select(&next_lasts);
        b.update(&last, Next::to(&next_last).when(self.portion_ends).reset(self.restart, last_of(0)));
        b.update(&value, Next::to(&(&value + Expr::constant(bits, 1))).when(step).reset(&(self.restart | &wrap), 0));
        Loop { value, wrap }
    }
}
