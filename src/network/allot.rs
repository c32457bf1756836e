//! Deals out the DSPs for the least cost of the stages alone, as a knapsack. The links between them are left out.

use super::candidates::Priced;

/// For each node, the DSPs that it gets of `budget`, if that is enough for all. A node without candidates gets none.
pub(super) fn dsps(nodes: &[Vec<Priced>], budget: usize) -> Option<Vec<usize>> {
    let fronts: Vec<Vec<&Priced>> = nodes.iter().map(|candidates| front(candidates)).collect();
    // For each number of DSPs, the least cost of the nodes so far within it.
    let mut least = vec![0.0; budget + 1];
    // For each node and each number of DSPs, how many of them that node then takes.
    let mut taken = Vec::new();
    for front in &fronts {
        let best_within = |dsps: usize| {
            let fitting = front.iter().filter(|candidate| candidate.dsps <= dsps);
            let totals = fitting.map(|candidate| (least[dsps - candidate.dsps] + candidate.cost, candidate.dsps));
            let without_any = (if front.is_empty() { least[dsps] } else { f64::INFINITY }, 0);
            totals.min_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or(without_any)
        };
        let (costs, own): (Vec<f64>, Vec<usize>) = (0..=budget).map(best_within).unzip();
        least = costs;
        taken.push(own);
    }
    if least[budget].is_infinite() {
        return None;
    }
    let mut left = budget;
    let mut allotted = vec![0; nodes.len()];
    for (node, own) in taken.iter().enumerate().rev() {
        allotted[node] = own[left];
        left -= own[left];
    }
    Some(allotted)
}

/// The Pareto front of DSPs and cost.
fn front<'a, 'b>(candidates: &'a [Priced<'b>]) -> Vec<&'a Priced<'b>> {
    let mut sorted: Vec<&Priced> = candidates.iter().collect();
    sorted.sort_by(|one, other| one.dsps.cmp(&other.dsps).then(one.cost.total_cmp(&other.cost)));
    sorted.dedup_by(|later, kept| later.cost >= kept.cost);
    sorted
}
