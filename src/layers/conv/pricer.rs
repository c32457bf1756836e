//! Chooses what each memory of a layer is built from, by how scarce RAM is.

use super::memories::{Buffers, Delayed, Kinds, Memories, WeightMemories, WeightStore};
use super::node::ConvNode;
use crate::memo::Memo;
use crate::stream::StoredTable;
use crate::target::{MemoryStyle, Paging, Resources, Scarcity, UltraUse};

/// Deeper weights in LUTs would have too long a multiplexer behind them.
const DEEPEST_WEIGHTS_IN_LUTS: usize = 512;
/// The same for a buffer, all of which is read at one address.
const DEEPEST_BUFFER_IN_LUTS: usize = 256;
/// Block RAM holds up to this many rows of weights for less than UltraRAM, however scarce it is.
const DEEPEST_WEIGHTS_OUTSIDE_ULTRA_RAM: usize = 1024;
/// A table of fewer bits would leave an UltraRAM nearly empty.
const LEAST_BITS_IN_ULTRA_RAM: usize = 1 << 16;
/// The ways to keep weights: two styles and eight pagings, with either thing delayed.
const MOST_STORES: usize = 20;
const STYLES: [MemoryStyle; 3] = [MemoryStyle::Distributed, MemoryStyle::Block, MemoryStyle::Ultra];

/// Prices the memories of one node. A style that the node names is the only one that it tries.
pub(super) struct Pricer<'a> {
    pub node: &'a ConvNode,
    /// Most shapes of a table recur in many foldings.
    tables: Memo<StoredTable, Resources>,
}

impl<'a> Pricer<'a> {
    pub fn new(node: &'a ConvNode) -> Self {
        Self { node, tables: Memo::default() }
    }

    /// The different styles that are the cheapest at one of `scarcities`, with what they take.
    pub fn styles(&self, kinds: &Kinds, scarcities: &[Scarcity]) -> Vec<(Memories, Resources)> {
        let ultra_use = scarcities.iter().map(|scarcity| scarcity.ultra_use).fold(UltraUse::Nothing, UltraUse::max);
        let buffers = [&kinds.patches, &kinds.line_buffer, &kinds.accumulators, &kinds.results];
        let buffers = buffers.map(|buffers| self.of_buffers(buffers, ultra_use));
        let stores = self.of_weights(&kinds.weights, ultra_use);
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

    /// The cheapest store, and what it takes.
    pub fn cheapest(&self, weights: &WeightMemories, scarcity: Scarcity) -> (WeightStore, Resources) {
        self.of_weights(weights, scarcity.ultra_use).cheapest(scarcity)
    }

    fn of_buffers(&self, buffers: &Buffers, ultra_use: UltraUse) -> PriceList<MemoryStyle> {
        let fits_luts = buffers.depth() <= DEEPEST_BUFFER_IN_LUTS;
        let styles = styles(self.node.options.buffer_memory, fits_luts, ultra_use >= UltraUse::Buffers);
        PriceList(styles.map(|style| (style, UltraUse::of_buffer(style), buffers.resources(style))).collect())
    }

    fn of_weights(&self, weights: &WeightMemories, ultra_use: UltraUse) -> PriceList<WeightStore> {
        let WeightMemories { ref skew_bits, depth, .. } = *weights;
        let of_table = |table: StoredTable| self.tables.get(table, || table.resources());
        let mut priced = Vec::with_capacity(MOST_STORES);
        // With one skew, nothing is delayed.
        for (delayed, tables) in
            [(Delayed::Addresses, skew_bits.len()), (Delayed::Words, 1)].into_iter().take(skew_bits.len())
        {
            let table_bits = weights.bits().saturating_mul(depth) / tables;
            let fills_ultra = depth > DEEPEST_WEIGHTS_OUTSIDE_ULTRA_RAM && table_bits >= LEAST_BITS_IN_ULTRA_RAM;
            let admits_ultra = fills_ultra && ultra_use == UltraUse::BuffersAndWeights;
            for style in styles(self.node.options.weight_memory, depth <= DEEPEST_WEIGHTS_IN_LUTS, admits_ultra) {
                let pagings = Paging::all().take(if style == MemoryStyle::Ultra { usize::MAX } else { 1 });
                for paging in pagings.filter(|paging| paging.suits(depth)) {
                    let store = WeightStore { style, paging, delayed };
                    priced.push((store, UltraUse::of_weights(style), weights.resources(store, of_table)));
                }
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
