//! What each memory of a layer is built from.

use crate::hdl::PagedRam;
use crate::stream::{StoredTable, Tables};
use crate::target::{MemoryShape, MemoryStyle, Paging, Resources, UltraUse};
use serde::{Deserialize, Serialize};

/// The style of each kind of memory. Those that a layer does not have are `Distributed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Memories {
    /// The line buffer of the forward transform.
    pub patches: MemoryStyle,
    pub line_buffer: MemoryStyle,
    pub weights: WeightStore,
    /// Those of the inverse transform.
    pub accumulators: MemoryStyle,
    pub results: MemoryStyle,
}

impl Memories {
    /// What they ask of UltraRAM.
    pub fn ultra_use(self) -> UltraUse {
        let buffers = [self.patches, self.line_buffer, self.accumulators, self.results].map(UltraUse::of_buffer);
        buffers.into_iter().fold(UltraUse::of_weights(self.weights.style), UltraUse::max)
    }
}

/// How the weights are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WeightStore {
    pub style: MemoryStyle,
    /// Only for UltraRAM.
    pub paging: Paging,
    pub delayed: Delayed,
}

impl WeightStore {
    /// One table of `width` bits for each of `steps` steps.
    pub fn table(self, width: usize, steps: usize, reloadable: bool) -> StoredTable {
        StoredTable {
            shape: MemoryShape { width, depth: steps, written: reloadable },
            style: self.style,
            paging: self.paging,
        }
    }
}

/// What is delayed so that a DSP gets its weights at its skew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Delayed {
    /// Each skew has a memory of its own. That takes no fabric, but narrow memories leave RAM unused.
    Addresses,
    /// All DSPs share one memory.
    Words,
}

/// The buffers of one kind.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    shapes: Vec<MemoryShape>,
    /// How many memories have each shape.
    copies: usize,
}

impl Buffers {
    pub fn new(shapes: impl IntoIterator<Item = MemoryShape>, copies: usize) -> Self {
        Self { shapes: shapes.into_iter().collect(), copies }
    }

    /// That of the deepest.
    pub fn depth(&self) -> usize {
        self.shapes.iter().map(|shape| shape.depth).max().unwrap_or(0)
    }

    pub fn resources(&self, style: MemoryStyle) -> Resources {
        self.shapes.iter().map(|&shape| PagedRam::resources(shape, style) * self.copies).sum()
    }
}

/// The weights of a layer, before it is chosen how they are kept.
#[derive(Clone, Debug)]
pub(super) struct WeightMemories {
    /// For each cycle in which DSPs take weights, the bits of those in a step.
    pub skew_bits: Vec<usize>,
    /// The steps.
    pub depth: usize,
    /// What delaying each word by its skew takes.
    pub word_delays: Resources,
    pub reloadable: bool,
}

impl WeightMemories {
    pub fn bits(&self) -> usize {
        self.skew_bits.iter().sum()
    }

    /// The same weights, if all DSPs took them in one cycle.
    pub fn undelayed(self) -> Self {
        Self { skew_bits: vec![self.bits()], word_delays: Resources::default(), ..self }
    }

    /// Each table, and how many neighbours are like it.
    fn tables(&self, store: WeightStore) -> impl Iterator<Item = (StoredTable, usize)> {
        let by_skew = if store.delayed == Delayed::Addresses { &self.skew_bits[..] } else { &[] };
        let alike = by_skew.chunk_by(usize::eq).map(|alike| (alike[0], alike.len()));
        let whole = (store.delayed == Delayed::Words).then(|| (self.bits(), 1));
        alike.chain(whole).map(move |(width, count)| (store.table(width, self.depth, self.reloadable), count))
    }

    /// What they take in `store`, if each table takes `of_table`.
    pub fn resources(&self, store: WeightStore, of_table: impl Fn(StoredTable) -> Resources) -> Resources {
        let are_constants = self.depth == 1 && !self.reloadable && store.style != MemoryStyle::Ultra;
        let delays = (store.delayed == Delayed::Words && !are_constants).then_some(self.word_delays);
        self.tables(store).map(|(table, count)| of_table(table) * count).chain(delays).sum()
    }

    /// What brings a load to them, if one does.
    pub fn writer_resources(&self, store: WeightStore) -> Resources {
        let loaded: Vec<_> =
            self.tables(store).flat_map(|(table, count)| table.loaded_memories().repeat(count)).collect();
        if loaded.is_empty() { Resources::default() } else { Tables::writer_resources(&loaded) }
    }
}

/// The memories of a layer, by kind.
#[derive(Clone, Debug)]
pub(super) struct Kinds {
    pub patches: Buffers,
    pub line_buffer: Buffers,
    pub weights: WeightMemories,
    pub accumulators: Buffers,
    pub results: Buffers,
}

impl Kinds {
    pub fn resources(&self, styles: Memories) -> Resources {
        self.patches.resources(styles.patches)
            + self.line_buffer.resources(styles.line_buffer)
            + self.weights.resources(styles.weights, StoredTable::resources)
            + self.accumulators.resources(styles.accumulators)
            + self.results.resources(styles.results)
    }
}
