//! What each memory of a layer is built from.

use super::node::ConvNode;
use crate::stream::{StoredTable, Tables};
use crate::target::{MemoryShape, MemoryStyle, Paging, Resources, Scarcity, UltraUse};
use serde::{Deserialize, Serialize};

/// Deeper weights in LUTs would have too long a multiplexer behind them.
const DEEPEST_WEIGHTS_IN_LUTS: usize = 512;
/// The same for a buffer, all of which is read at one address.
const DEEPEST_BUFFER_IN_LUTS: usize = 256;
/// Fewer weights than this many bits would leave an UltraRAM nearly empty.
const LEAST_BITS_IN_ULTRA_RAM: usize = 1 << 16;
/// The ways to keep weights: two styles and eight pagings, with either thing delayed.
const MOST_STORES: usize = 20;
const STYLES: [MemoryStyle; 3] = [MemoryStyle::Distributed, MemoryStyle::Block, MemoryStyle::Ultra];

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

    fn resources(&self, style: MemoryStyle) -> Resources {
        self.shapes.iter().map(|shape| shape.resources_in(style) * self.copies).sum()
    }

    /// In the style that the node names, or else in each that they can have.
    fn priced(&self, node: &ConvNode, ultra_use: UltraUse) -> PriceList<MemoryStyle> {
        let depth = self.shapes.iter().map(|shape| shape.depth).max().unwrap_or(0);
        let styles = styles(node.options.buffer_memory, depth <= DEEPEST_BUFFER_IN_LUTS, ultra_use >= UltraUse::Buffers);
        PriceList(styles.map(|style| (style, UltraUse::of_buffer(style), self.resources(style))).collect())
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
    fn bits(&self) -> usize {
        self.skew_bits.iter().sum()
    }

    /// Each table, and how many neighbours are like it.
    fn tables(&self, store: WeightStore) -> impl Iterator<Item = (StoredTable, usize)> {
        let by_skew = if store.delayed == Delayed::Addresses { &self.skew_bits[..] } else { &[] };
        let alike = by_skew.chunk_by(usize::eq).map(|alike| (alike[0], alike.len()));
        let whole = (store.delayed == Delayed::Words).then(|| (self.bits(), 1));
        alike.chain(whole).map(move |(width, count)| (store.table(width, self.depth, self.reloadable), count))
    }

    pub fn resources(&self, store: WeightStore) -> Resources {
        let are_constants = self.depth == 1 && !self.reloadable && store.style != MemoryStyle::Ultra;
        let delays = (store.delayed == Delayed::Words && !are_constants).then_some(self.word_delays);
        self.tables(store).map(|(table, count)| table.resources() * count).chain(delays).sum()
    }

    /// What brings a load to them, if one does.
    pub fn writer_resources(&self, store: WeightStore) -> Resources {
        let loaded: Vec<_> =
            self.tables(store).flat_map(|(table, count)| table.loaded_memories().repeat(count)).collect();
        if loaded.is_empty() { Resources::default() } else { Tables::writer_resources(&loaded) }
    }

    /// The cheapest store, in the style that the node names if it names one, and what it takes.
    pub fn cheapest(&self, node: &ConvNode, scarcity: Scarcity) -> (WeightStore, Resources) {
        self.priced(node, scarcity.ultra_use).cheapest(scarcity)
    }

    fn priced(&self, node: &ConvNode, ultra_use: UltraUse) -> PriceList<WeightStore> {
        let are_many = self.bits().saturating_mul(self.depth) >= LEAST_BITS_IN_ULTRA_RAM;
        let admits_ultra = are_many && ultra_use == UltraUse::BuffersAndWeights;
        // With one skew, nothing is delayed.
        let delays = &[Delayed::Addresses, Delayed::Words][..self.skew_bits.len().min(2)];
        let mut priced = Vec::with_capacity(MOST_STORES);
        for style in styles(node.options.weight_memory, self.depth <= DEEPEST_WEIGHTS_IN_LUTS, admits_ultra) {
            let pagings = Paging::all().take(if style == MemoryStyle::Ultra { usize::MAX } else { 1 });
            for paging in pagings.filter(|paging| paging.suits(self.depth)) {
                let stores = delays.iter().map(|&delayed| WeightStore { style, paging, delayed });
                priced.extend(stores.map(|store| (store, UltraUse::of_weights(style), self.resources(store))));
            }
        }
        PriceList(priced)
    }
}

/// The style that is `named`, or else all that are admitted. There is at least one.
fn styles(named: Option<MemoryStyle>, admits_luts: bool, admits_ultra: bool) -> impl Iterator<Item = MemoryStyle> {
    STYLES.into_iter().filter(move |&style| match (named, style) {
        (Some(named), _) => style == named,
        (None, MemoryStyle::Distributed) => admits_luts,
        (None, MemoryStyle::Block) => true,
        (None, MemoryStyle::Ultra) => admits_ultra,
    })
}

/// The ways to build one kind of memory, each with what it asks of UltraRAM and what it takes.
struct PriceList<T>(Vec<(T, UltraUse, Resources)>);

impl<T: Copy> PriceList<T> {
    /// The first of the cheapest. One that asks too much of UltraRAM is taken only if all do, as a named style may.
    fn cheapest(&self, scarcity: Scarcity) -> (T, Resources) {
        let mut cheapest = &self.0[0];
        let mut least = f64::INFINITY;
        // The first asks least.
        let allowed = scarcity.ultra_use.max(self.0[0].1);
        for listed in self.0.iter().filter(|listed| listed.1 <= allowed) {
            let cost = scarcity.cost(listed.2);
            if cost < least {
                (cheapest, least) = (listed, cost);
            }
        }
        (cheapest.0, cheapest.2)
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
    /// The different styles that are the cheapest at one of `scarcities`, where the node names none, with what they take.
    pub fn styles(&self, node: &ConvNode, scarcities: &[Scarcity]) -> Vec<(Memories, Resources)> {
        let ultra_use = scarcities.iter().map(|scarcity| scarcity.ultra_use).fold(UltraUse::Nothing, UltraUse::max);
        let buffers = [&self.patches, &self.line_buffer, &self.accumulators, &self.results];
        let buffers = buffers.map(|buffers| buffers.priced(node, ultra_use));
        let stores = self.weights.priced(node, ultra_use);
        let mut choices: Vec<(Memories, Resources)> = Vec::new();
        for &scarcity in scarcities {
            let buffers = buffers.each_ref().map(|prices| prices.cheapest(scarcity));
            let [patches, line_buffer, accumulators, results] = buffers.map(|(style, _)| style);
            let (weights, of_weights) = stores.cheapest(scarcity);
            let memories = Memories { patches, line_buffer, weights, accumulators, results };
            if choices.iter().all(|&(chosen, _)| chosen != memories) {
                choices.push((memories, buffers.into_iter().fold(of_weights, |all, (_, own)| all + own)));
            }
        }
        choices
    }

    pub fn resources(&self, styles: Memories) -> Resources {
        self.patches.resources(styles.patches)
            + self.line_buffer.resources(styles.line_buffer)
            + self.weights.resources(styles.weights)
            + self.accumulators.resources(styles.accumulators)
            + self.results.resources(styles.results)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ultra_ram_is_taken_only_where_it_is_allowed_or_nothing_else_is_listed() {
        let way = |name, ultra_use, luts| (name, ultra_use, Resources::luts(luts));
        let in_ultra =
            [way("paged", UltraUse::BuffersAndWeights, 9.0), way("spilled", UltraUse::BuffersAndWeights, 5.0)];
        assert_eq!(PriceList(in_ultra.to_vec()).cheapest(Scarcity::USUAL).0, "spilled");
        let all = [&[way("block", UltraUse::Nothing, 20.0)], &in_ultra[..]].concat();
        assert_eq!(PriceList(all).cheapest(Scarcity::USUAL).0, "block");
    }
}
