//! Sorts a region's registers into ranks, so that its delay lines move as a few stretches of slots.
//!
//! ```text
//! rank 0    a0  b0  c0  x  y    load what logic gives
//! rank 1    a1  b1  c1          each loads the register above it
//! rank 2    a2  b2
//! ```

use super::flat::Flat;
use super::graph::{Gate, Net};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Fewer registers than this move faster one by one.
const MIN_RANK: usize = 4;

/// The ranks of `members`, which are indices of registers. There is at least one.
pub(super) fn ranks(flat: &Flat, members: &[usize]) -> Vec<Vec<usize>> {
    let mut lines = lines(flat, members);
    lines.sort_by_key(|line| Reverse(line.len()));
    let count = lines.get(MIN_RANK - 1).map_or(1, Vec::len);
    let rank = |rank: usize| lines.iter().map_while(|line| line.get(rank).copied()).collect();
    let mut ranks: Vec<Vec<usize>> = (0..count).map(rank).collect();
    let placed: FxHashSet<usize> = ranks.iter().flatten().copied().collect();
    ranks[0].extend(members.iter().filter(|index| !placed.contains(index)));
    ranks
}

/// Lists of registers, each of which loads the one before it at every edge. A ring of such registers is in none.
fn lines(flat: &Flat, members: &[usize]) -> Vec<Vec<usize>> {
    let in_region: FxHashSet<usize> = members.iter().copied().collect();
    let mut follower_of: FxHashMap<usize, usize> = FxHashMap::default();
    let mut heads = Vec::new();
    for &index in members {
        let register = flat.registers[index];
        let always_loads = register.enable == Net::ONE && register.reset == Net::ZERO;
        if let Gate::Register(leader) = flat.graph.gate(register.next)
            && let leader = leader as usize
            && always_loads
            && in_region.contains(&leader)
            && !follower_of.contains_key(&leader)
        {
            follower_of.insert(leader, index);
        } else {
            heads.push(index);
        }
    }
    let line = |head: usize| std::iter::successors(Some(head), |index| follower_of.get(index).copied()).collect();
    heads.into_iter().map(line).collect()
}
