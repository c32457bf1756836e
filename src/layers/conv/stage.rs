//! A convolution or a dense layer as a stage of a network. It gives raw sums.

use super::candidates::Candidates;
use super::datapath::Datapath;
use super::memories::Memories;
use super::node::ConvNode;
use super::plan::{Checked, Plan};
use super::pricer::Pricer;
use super::search::Search;
use super::{summary, timing};
use crate::hdl::Builder;
use crate::layers::stage::{FlowFormat, Job, Room, Stage, Terms, Timing};
use crate::model::network::Conv;
use crate::model::{NodeOptions, OperandType};
use crate::stream::{Flow, Tables, WithTables};
use crate::target::{Scarcity, UltraUse};
use anyhow::{Context, Result};

/// What a spare block RAM costs, when it is to hold weights.
const SPARE_SCARCITY: Scarcity = Scarcity::of_block_ram(0.25);
/// Weights of fewer rows would leave a spare block RAM nearly empty.
const SPARE_LEAST_ROWS: usize = 32;

pub(crate) struct ConvStage {
    name: String,
    node: ConvNode,
    sums: OperandType,
    search: Search,
    /// The most DSPs.
    budget: usize,
    ultra_use: UltraUse,
    saved_dsp_luts: f64,
}

impl ConvStage {
    /// A dense packing may cost `saved_dsp_luts` for each DSP that it saves, beyond that DSP's own cost.
    pub fn new(conv: &Conv, options: NodeOptions, saved_dsp_luts: f64, job: Job) -> Result<Self> {
        let mut node = ConvNode::new(conv, job.inputs[0], options, job.dsp)?;
        node.least_cycles = job.least_cycles;
        let search = Search::new(&node)?;
        let smallest = search.foldings(1);
        if !smallest.iter().any(|folding| search.price(&Pricer::new(&node), folding, job.output.ty.bits()).is_ok()) {
            return Err(search.refusal(&node, &smallest));
        }
        Ok(Self {
            name: job.name.into(),
            node,
            sums: job.output.ty,
            search,
            budget: job.dsps,
            ultra_use: job.ultra_use,
            saved_dsp_luts,
        })
    }

    fn pareto_front<T>(&self, describe: impl Fn(&Datapath, Memories) -> T) -> Vec<T> {
        let Self { ref node, budget, ultra_use, saved_dsp_luts, .. } = *self;
        let candidates = Candidates { node, sum_bits: self.sums.bits(), budget, ultra_use, saved_dsp_luts };
        candidates.pareto_front(&self.search, describe)
    }

    fn terms_of(&self, datapath: &Datapath, styles: Memories) -> Terms {
        let memories = datapath.memories();
        let storage = memories.resources(styles) + memories.weights.writer_resources(styles.weights);
        Terms {
            cycles: datapath.cycles(),
            resources: datapath.logic() + storage,
            inputs: vec![FlowFormat { words: datapath.input_words(), ty: self.node.a }],
            output: FlowFormat { words: datapath.output_words(), ty: self.sums },
        }
    }

    fn check(&self, plan: &Plan) -> Result<Checked> {
        let work = self.search.work(plan.method).context("the plan's method does not suit this layer")?;
        plan.check(&self.node, work.clone())
    }

    /// What `read` makes of the datapath of a plan that [`terms`](Stage::terms) has taken.
    fn with_datapath<T>(&self, plan: &Plan, read: impl FnOnce(&Datapath) -> T) -> Result<T> {
        Ok(read(&self.check(plan)?.datapath(&self.node, self.sums.bits())))
    }
}

/// Moves the weights into block RAM where that saves many LUTs, if all memories then take at most `spare_brams`.
fn with_spare_block_ram(datapath: &Datapath, memories: Memories, spare_brams: f64) -> Memories {
    let (weights, _) = Pricer::new(datapath.node).cheapest(&datapath.weight_memories(), SPARE_SCARCITY);
    let moved = Memories { weights, ..memories };
    let is_spare = spare_brams > 0.0 && datapath.memories().resources(moved).brams <= spare_brams;
    if is_spare && datapath.schedule.strip_steps() >= SPARE_LEAST_ROWS { moved } else { memories }
}

impl Stage for ConvStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        self.pareto_front(Plan::new)
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        self.with_datapath(plan, |datapath| self.terms_of(datapath, plan.memories))
    }

    fn candidates(&self) -> Result<Vec<(Plan, Terms)>> {
        Ok(self.pareto_front(|datapath, memories| (Plan::new(datapath, memories), self.terms_of(datapath, memories))))
    }

    fn starts_empty(&self, plan: &Plan) -> bool {
        plan.memories.ultra_use() == UltraUse::BuffersAndWeights
    }

    fn settle(&self, plan: Plan, room: Room) -> Result<Plan> {
        self.with_datapath(&plan, |datapath| {
            let cascade = self.search.settled_cascade(datapath, room.longest_cascade);
            let settled = Datapath { cascade: &cascade, ..*datapath };
            Plan::new(&settled, with_spare_block_ram(&settled, plan.memories, room.spare_brams))
        })
    }

    fn cascades(&self, plan: &Plan) -> Result<Vec<usize>> {
        self.with_datapath(plan, |datapath| datapath.array().cascades())
    }

    fn timing(&self, plan: &Plan) -> Timing {
        self.with_datapath(plan, timing::promise).expect("a settled plan suits its stage")
    }

    fn summary(&self, plan: &Plan) -> String {
        self.with_datapath(plan, summary::in_brief).unwrap_or_else(|error| error.to_string())
    }

    fn details(&self, plan: &Plan) -> Result<Vec<String>> {
        self.with_datapath(plan, summary::lines)?
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        let checked = self.check(plan)?;
        let datapath = checked.datapath(&self.node, self.sums.bits());
        let mut b = Builder::new(&self.name, "clk");
        b.note(&summary::describe(&self.node));
        b.note(&summary::in_brief(&datapath));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in0", datapath.input_words().fields as u32 * self.node.a.bits());
        let mut tables = Tables::new(self.node.reloadable);
        datapath.place(&mut b, input, plan.memories, &mut tables, &reset)?.output(&mut b, "out");
        tables.close(b)
    }
}
