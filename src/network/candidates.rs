//! What the stages and the input could be at one rate.

use super::stages::Offer;
use crate::layers::stage::{FlowFormat, Terms};
use crate::model::network::Fact;
use crate::stream::Words;
use crate::target::{Resources, Scarcity};
use std::collections::HashMap;

/// An offer that keeps the rate. The network's input is one too, for each flow that it could enter in.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub offer: Option<usize>,
    pub inputs: &'a [FlowFormat],
    pub output: FlowFormat,
    pub dsps: usize,
    /// Of the stage alone.
    pub resources: Resources,
    /// In LUTs, with the stream that it feeds or is fed by.
    pub cost: f64,
}

/// The offers that take at most `cycles`, without those that another with the same flows beats in DSPs and in cost.
pub(super) fn keeping_rate(offers: &[Offer], cycles: u64, scarcity: Scarcity) -> Vec<Candidate<'_>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    let is_allowed = |offer: &Offer| offer.terms.cycles <= cycles && offer.ultra_use <= scarcity.ultra_use;
    for (number, offer) in offers.iter().enumerate().filter(|(_, offer)| is_allowed(offer)) {
        let Terms { ref inputs, output, resources, .. } = offer.terms;
        let cost = scarcity.cost(resources);
        candidates.push(Candidate { offer: Some(number), inputs, output, dsps: resources.dsps, resources, cost });
    }
    candidates.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    let mut fewest_dsps: HashMap<(Vec<Words>, Words), usize> = HashMap::new();
    candidates.retain(|candidate| {
        let flows = (candidate.inputs.iter().map(|input| input.words).collect(), candidate.output.words);
        let fewest = fewest_dsps.entry(flows).or_insert(usize::MAX);
        let saves_dsps = candidate.dsps < *fewest;
        *fewest = candidate.dsps.min(*fewest);
        saves_dsps
    });
    candidates
}

/// The flows that the network's `input` could enter in: whole pixels, single values, or `words` that a stage takes.
pub(super) fn of_input(input: &Fact, mut words: Vec<Words>) -> Vec<Candidate<'static>> {
    let channels = input.shape.channels;
    words.extend([channels, 1].map(|fields| Words { fields, run: channels }));
    words.retain(|words| words.fields <= channels && channels.is_multiple_of(words.run));
    words.sort_by_key(|words| (words.fields, words.run));
    words.dedup();
    let candidate = |words| {
        let output = FlowFormat { words, ty: input.ty };
        Candidate { offer: None, inputs: &[], output, dsps: 0, resources: Resources::default(), cost: 0.0 }
    };
    words.into_iter().map(candidate).collect()
}
