//! What keeps a network from being faster, and the plans next to the chosen one.

use super::choice::Choice;
use super::fit::{Draft, Fitter, tried_at_or_below};
use super::share::Candidates;
use crate::model::NetworkSpec;
use crate::model::network::NodeId;
use crate::target::Resources;
use anyhow::Result;

/// The neighbours are planned for these multiples of the chosen plan's cycles: the slower one for the first that
/// slows any stage.
const FASTER: f64 = 0.95;
const SLOWER: [f64; 3] = [1.15, 1.5, 2.0];

/// What the planner saw beside the plan that it chose. No hardware depends on it.
#[derive(Clone, Debug)]
pub(crate) struct Outlook {
    pub bottleneck: Bottleneck,
    /// The chosen plan, counted as its neighbours are.
    pub chosen: Resources,
    pub faster: Option<Neighbour>,
    pub slower: Option<Neighbour>,
}

/// What stands against a plan that is notably faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bottleneck {
    /// No more was asked for.
    Asked,
    /// A frame takes these cycles to enter or to leave.
    Streams(u64),
    /// This node's stage has no faster plan.
    Stage(NodeId),
    /// The stages could be faster, but nothing moves their words that fast.
    Links,
    /// The budget of so many DSPs.
    Dsps(usize),
    /// The LUTs or the RAM of the device.
    Device,
    /// It would fit, but is not worth the hardware that it takes.
    Cost,
}

/// The cheapest plan for another rate, with the chosen plan's buffers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    /// The most that a frame takes.
    pub cycles: u64,
    pub resources: Resources,
}

/// What the search for a plan started from.
pub(super) struct Search<'a> {
    pub spec: &'a NetworkSpec,
    pub candidates: &'a Candidates,
    pub budget: usize,
    /// The cycles that a frame takes on the widest streams.
    pub stream_cycles: u64,
}

impl Search<'_> {
    /// The outlook from a draft that takes `cycles` for a frame.
    pub fn outlook(&self, fitter: &mut Fitter, draft: &Draft) -> Result<Outlook> {
        let neighbour = |choice: Choice| Neighbour { cycles: choice.cycles, resources: choice.taken() + draft.buffers };
        let cycles = draft.cycles.max(draft.choice.slowest_stage);
        let faster_cycles = tried_at_or_below((cycles as f64 * FASTER) as u64);
        let needed = if faster_cycles < self.stream_cycles { None } else { fitter.fewest_dsps(faster_cycles)? };
        let faster = needed.map(|needed| fitter.nearest(faster_cycles, needed.max(self.budget))).transpose()?.flatten();
        let bottleneck = match needed {
            _ if self.spec.cycles.is_some() && needed.is_some() => Bottleneck::Asked,
            _ if faster_cycles < self.stream_cycles => Bottleneck::Streams(self.stream_cycles),
            None => self.without_a_faster_plan(faster_cycles),
            Some(needed) if needed > self.budget => Bottleneck::Dsps(self.budget),
            Some(_) if !faster.as_ref().is_some_and(|faster| fitter.fits(faster.taken() + draft.buffers)) => {
                Bottleneck::Device
            }
            Some(_) => Bottleneck::Cost,
        };
        let mut slower = None;
        for slowing in SLOWER {
            let choice = fitter.nearest((cycles as f64 * slowing) as u64, self.budget)?;
            slower = choice.filter(|choice| choice.slowest_stage > cycles);
            if slower.is_some() {
                break;
            }
        }
        Ok(Outlook { bottleneck, chosen: draft.taken, faster: faster.map(neighbour), slower: slower.map(neighbour) })
    }

    /// Why no number of DSPs gives these cycles.
    fn without_a_faster_plan(&self, cycles: u64) -> Bottleneck {
        let Some((node, fastest)) = self.candidates.slowest_at_best().filter(|(_, terms)| terms.cycles > cycles) else {
            return Bottleneck::Links;
        };
        // A stage lists no plan beyond the budget.
        let fills_budget = 2 * fastest.resources.dsps > self.budget;
        if fills_budget { Bottleneck::Dsps(self.budget) } else { Bottleneck::Stage(node) }
    }
}
