//! Rewrites of a network's graph that keep every output and make its hardware smaller. Every model reader ends here.

mod biases;
mod channels;
mod draft;
mod functions;
mod padding;
mod permutations;
mod pools;
mod rescales;
mod resizes;
mod terms;
#[cfg(test)]
mod tests;

use crate::model::network::Network;
use anyhow::Result;
use draft::Draft;

/// Edits the nodes of a graph in place. The outputs stay the same for every input.
type Pass = fn(&mut Draft) -> Result<()>;

/// In the order in which they run.
const PASSES: [Pass; 13] = [
    biases::fold_into_rescales,
    functions::fuse,
    resizes::merge_chains,
    rescales::drop_identities,
    terms::narrow,
    padding::fold_into_convs,
    permutations::fold_into_convs,
    rescales::merge_chains,
    channels::fold_constants,
    channels::zero_unused,
    channels::remove_unused,
    pools::order,
    rescales::drop_identities,
];

/// Those that do not look at the numbers, and so leave a retrained model with the same nodes.
const STRUCTURAL_PASSES: [Pass; 6] = [
    biases::fold_into_rescales,
    functions::fuse_combinations,
    resizes::merge_chains,
    rescales::drop_idle_moves,
    padding::fold_into_convs,
    permutations::fold_into_convs,
];

/// The same network in less hardware, without the nodes that no output depends on.
pub(crate) fn simplify(network: Network) -> Result<Network> {
    run(&PASSES, network)
}

/// The same for a reloadable network, whose graph must not depend on its very weights.
pub(crate) fn simplify_structure(network: Network) -> Result<Network> {
    run(&STRUCTURAL_PASSES, network)
}

fn run(passes: &[Pass], network: Network) -> Result<Network> {
    passes.iter().try_fold(network, Draft::rewrite)
}
