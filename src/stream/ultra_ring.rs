//! The memory of a [buffer](super::Buffer) in UltraRAM.
//!
//! A row of UltraRAM always has 72 bits, so it holds several narrow words. The whole row is written again with each of
//! them, and so a word never waits for its neighbours. Each page of 4,096 rows is a memory of its own.
//!
//! UltraRAM is too slow for a handshake or a choice. So a read cannot stall, and ends in a FIFO:
//!
//! ```text
//! cycle   0      1            2                    then
//!         read   every page   output registers     its page, its word, and the FIFO
//! ```

use super::fifo::{Fifo, FifoEnds};
use crate::hdl::{Builder, Choice, Counter, Expr, Memory, Next, delayed, index_bits};
use crate::target::banks::ULTRA_DEPTH;
use crate::target::{MemoryShape, MemoryStyle, Resources};

/// The most words in a row.
const MOST_ROW_WORDS: usize = 16;
/// The cycles from a read until every page's row is there.
const READ_CYCLES: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct UltraRing {
    /// The bits in a word.
    width: u32,
    /// The words in a row.
    row_words: usize,
    pages: usize,
}

impl UltraRing {
    /// The cheapest for `depth` words. It has a row to spare, for the word that is being gathered and those that its
    /// row overwrites.
    pub fn new(width: u32, depth: usize) -> Self {
        let with =
            |row_words: usize| Self { width, row_words, pages: (depth.div_ceil(row_words) + 1).div_ceil(ULTRA_DEPTH) };
        let cheaper =
            |one: Self, other: Self| if other.resources().cost() < one.resources().cost() { other } else { one };
        (2..=MOST_ROW_WORDS).map(with).fold(with(1), cheaper)
    }

    fn row_bits(self) -> u32 {
        self.row_words as u32 * self.width
    }

    /// The choices of a page and of a word, where there are several.
    fn choices(self) -> [Option<Choice>; 2] {
        [self.pages, self.row_words].map(Choice::behind_memory)
    }

    fn fifo(self) -> Fifo {
        Fifo { latency: READ_CYCLES + self.choices().into_iter().flatten().map(Choice::latency).sum::<u32>(), spare: 0 }
    }

    /// The cycles from a word's read until it is offered.
    pub fn read_latency(self) -> u32 {
        self.fifo().latency + Fifo::DELAY
    }

    pub fn resources(self) -> Resources {
        let page = MemoryShape::ram(self.row_bits() as usize, ULTRA_DEPTH).resources_in(MemoryStyle::Ultra);
        let row = Resources::ffs(self.row_bits().into());
        let address = Resources::luts(1.0) + Resources::ffs(index_bits(ULTRA_DEPTH).into());
        let counters = (Counter::resources(self.row_words) + Counter::resources(self.pages)) * 2 + address * 3;
        let gathering = row + Resources::luts((self.row_words + self.pages) as f64);
        let choices = self.choices().into_iter().zip([self.row_bits(), self.width]);
        let choosing: Resources = choices.filter_map(|(choice, width)| Some(choice?.resources(width))).sum();
        (page + row) * self.pages + counters + gathering + choosing + self.fifo().resources(self.width)
    }

    pub fn memories(self, b: &mut Builder, name: &str) -> Vec<Memory> {
        let page = |page| b.memory(&format!("{name}_page{page}"), self.row_bits(), ULTRA_DEPTH, MemoryStyle::Ultra);
        (0..self.pages).map(page).collect()
    }

    /// Counts the words of a row, the rows of a page, and the pages.
    fn address(self, b: &mut Builder, name: &str, step: &Expr, reset: &Expr) -> [Expr; 3] {
        let word = Counter::new(b, &format!("{name}_word"), self.row_words, step, reset);
        let row = Counter::new(b, &format!("{name}_row"), ULTRA_DEPTH, &word.wrap, reset);
        let page = Counter::new(b, &format!("{name}_page"), self.pages, &row.wrap, reset);
        [word.value, row.value, page.value]
    }

    /// Writes `data` a cycle after it `enters`. Returns whether a word is written in this cycle.
    pub fn write(
        self,
        b: &mut Builder,
        name: &str,
        pages: &[Memory],
        data: &Expr,
        enters: &Expr,
        reset: &Expr,
    ) -> Expr {
        let write = delayed(b, &format!("{name}_write"), enters, 1, reset);
        let [word, row, page] = self.address(b, &format!("{name}_head"), enters, reset);
        let gather = |place: usize| {
            b.register(&format!("{name}_gathered_{place}"), Next::to(data).when(&(enters & word.is(place as i128))))
        };
        let gathered = Expr::concat((0..self.row_words).map(gather));
        let row = b.reg(&format!("{name}_head_row_1"), &row);
        for (number, memory) in pages.iter().enumerate() {
            let enable =
                delayed(b, &format!("{name}_page{number}_write"), &(enters & page.is(number as i128)), 1, reset);
            b.write(memory, &row, 0, &gathered, &enable);
        }
        write
    }

    /// Reads the oldest word where `read` is high, which it may be only while the FIFO has room.
    pub fn read(self, b: &mut Builder, name: &str, pages: &[Memory], read: &Expr, reset: &Expr) -> FifoEnds {
        let always = Expr::flag(true);
        let [word, row, page] = self.address(b, &format!("{name}_tail"), read, reset);
        let read_page = |(number, memory): (usize, &Memory)| {
            b.delay(&format!("{name}_page{number}_row"), &memory.read(&row), READ_CYCLES, &always)
        };
        let mut chosen = Expr::concat(pages.iter().enumerate().map(read_page));
        let mut cycle = READ_CYCLES;
        let levels = [("page", page, self.row_bits()), ("word", word, self.width)];
        for (choice, (what, index, width)) in self.choices().into_iter().zip(levels) {
            let Some(choice) = choice else { continue };
            chosen = choice.build_after(b, &format!("{name}_chosen_{what}"), &index, cycle, &chosen.fields(width));
            cycle += choice.latency();
        }
        self.fifo().build(b, &format!("{name}_fifo"), read, &chosen, reset)
    }
}
