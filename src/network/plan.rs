//! A network's plan: every stage's own, and what lies between them.

use super::allowances::Allowance;
use super::links::{Link, Links, Planned};
use super::stages::NodeStage;
use crate::layers::stage::FlowFormat;
use crate::model::network::{Graph, Node};
use crate::model::{NetworkSpec, StreamFormat};
use crate::stream::{Buffer, Words};
use anyhow::{Context, Result, ensure};
use crc::{CRC_32_ISO_HDLC, Crc};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The most bits in one link's buffer: several times what the largest FPGA's memory holds.
const MAX_BUFFER_BITS: usize = 1 << 30;

/// Every choice that a network is built from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    pub(super) input: StreamFormat,
    /// The words in which the input reaches the first stages.
    pub(super) input_words: Words,
    /// For each node, the plan of its stage, if it has one.
    pub(super) stages: Vec<Option<Value>>,
    /// For each link, its buffer, if it has one.
    pub(super) buffers: Vec<Option<Buffer>>,
    pub(super) output: StreamFormat,
    /// For each node of a reloadable network.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) allowances: Vec<Allowance>,
}

/// The links' buffers, for depths in values.
pub(super) fn buffers(planned: &Planned, depths: &[usize]) -> Vec<Option<Buffer>> {
    planned.links.all().iter().zip(depths).map(|(&link, &values)| buffer(planned, link, values)).collect()
}

/// The buffer of a link that must hold `values` values.
fn buffer(planned: &Planned, link: Link, values: usize) -> Option<Buffer> {
    let words = planned.buffered_words(link);
    let depth = words.holding(values.next_multiple_of(words.run));
    (depth > 0).then(|| Buffer::new(planned.buffered_bits(link), depth))
}

/// `work` for each node that has a stage, on every core. Of several errors, the first node's is returned.
pub(super) fn for_each_stage<T: Send>(
    graph: &Graph,
    stages: &[Option<NodeStage>],
    work: impl Fn(usize, &NodeStage) -> Result<T> + Sync,
) -> Result<Vec<Option<T>>> {
    let of_node = |(id, (node, own)): (usize, (&Node, &Option<NodeStage>))| {
        own.as_ref().map(|own| work(id, own).with_context(|| format!("node {}", node.name))).transpose()
    };
    let results: Vec<Result<_>> = graph.nodes().par_iter().zip(stages).enumerate().map(of_node).collect();
    results.into_iter().collect()
}

pub(super) fn planned<'a>(
    graph: &'a Graph,
    links: &'a Links,
    stages: &[Option<NodeStage>],
    plans: &[Option<Value>],
    input: FlowFormat,
) -> Result<Planned<'a>> {
    ensure!(plans.len() == stages.len(), "the plan has {} nodes, and the network {}", plans.len(), stages.len());
    let promise = |node: usize, own: &NodeStage| own.stage.promise(plans[node].as_ref().context("it has no plan")?);
    Ok(Planned { graph, links, promises: for_each_stage(graph, stages, promise)?, input })
}

impl Plan {
    /// What the stages promise under this plan. A stored plan that does not suit the network is refused.
    pub(super) fn open<'a>(
        &self,
        spec: &'a NetworkSpec,
        links: &'a Links,
        stages: &[Option<NodeStage>],
    ) -> Result<Planned<'a>> {
        let network = &spec.network;
        for (key, format, fact) in
            [("input", &self.input, network.input_fact(0)), ("output", &self.output, network.output_fact(0))]
        {
            format.validate().context(key)?;
            ensure!(format.shape == fact.shape.axes() && format.ty == fact.ty, "the plan's {key} is not the network's");
        }
        let Words { fields, run } = self.input_words;
        let channels = network.input_fact(0).shape.channels;
        let words_fit = (1..=channels).contains(&fields) && channels.is_multiple_of(run);
        ensure!(words_fit, "the plan's input words do not suit {channels} channels");
        let input = FlowFormat { words: self.input_words, ty: self.input.ty };
        let planned = planned(&network.graph, links, stages, &self.stages, input)?;
        self.check_buffers(&planned)?;
        Ok(planned)
    }

    /// What decides where a value goes in a load, which is all of the plan.
    pub(super) fn layout(&self) -> Result<String> {
        let checksum = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&serde_json::to_vec(self)?);
        Ok(format!("A network of {} nodes, whose plan has the CRC-32 {checksum:08x}", self.stages.len()))
    }

    pub(super) fn check_buffers(&self, planned: &Planned) -> Result<()> {
        let links = planned.links.all();
        ensure!(self.buffers.len() == links.len(), "the plan has {} links, not {}", self.buffers.len(), links.len());
        for (&link, buffer) in links.iter().zip(&self.buffers) {
            let Some(buffer) = buffer else { continue };
            let name = &planned.graph.nodes()[link.consumer].name;
            let holds_words = buffer.width == planned.buffered_bits(link);
            ensure!(holds_words, "the buffer before node {name} is not as wide as its words");
            let bits = buffer.depth.saturating_mul(buffer.width as usize);
            ensure!(
                bits <= MAX_BUFFER_BITS,
                "the buffer before node {name} needs {bits} bits, past the limit of {MAX_BUFFER_BITS}: use a smaller frame"
            );
        }
        Ok(())
    }
}
