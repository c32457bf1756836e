//! A convolution or a dense layer as a stage of a network. It gives raw sums.

use super::datapath::{Datapath, Surroundings};
use super::offers::Offering;
use super::plan::{Checked, DatapathPlan};
use super::search::Search;
use super::{summary, timing};
use crate::hdl::Builder;
use crate::layers::stage::{FlowFormat, Job, Stage, Terms, Timing};
use crate::model::network::Conv;
use crate::model::{ConvSpec, NodeOptions, OperandType};
use crate::stream::{Fifo, Flow, Tables, WithTables};
use crate::target::{Resources, UltraUse};
use anyhow::{Context, Result};

pub(crate) struct ConvStage {
    name: String,
    spec: ConvSpec,
    sums: OperandType,
    search: Search,
    /// The most DSPs.
    budget: usize,
    ultra_use: UltraUse,
}

impl ConvStage {
    pub fn new(conv: &Conv, options: NodeOptions, job: Job) -> Result<Self> {
        let input = job.inputs[0];
        let mut spec = ConvSpec::of(conv.clone(), conv.activations(input)?, input.shape.size(), 1);
        spec.set_options(options);
        let search = Search::new(&spec)?;
        let smallest = search.candidates(1, 1);
        if !smallest.iter().any(|candidate| search.price(&spec, candidate, job.output.ty.bits()).is_ok()) {
            return Err(search.refusal(&spec, &smallest));
        }
        Ok(Self {
            name: job.name.into(),
            spec,
            sums: job.output.ty,
            search,
            budget: job.dsps,
            ultra_use: job.ultra_use,
        })
    }

    fn check(&self, plan: &DatapathPlan) -> Result<Checked> {
        let work = self.search.work(plan.method).context("the plan's method does not suit this layer")?;
        plan.check(&self.spec, work.clone())
    }

    /// What `read` makes of the datapath of a plan that [`terms`](Stage::terms) has taken.
    fn with_datapath<T>(&self, plan: &DatapathPlan, read: impl FnOnce(&Datapath) -> T) -> Result<T> {
        Ok(read(&self.check(plan)?.datapath(&self.spec, self.sums.bits())))
    }

    fn fifo_resources(&self, datapath: &Datapath) -> Resources {
        output_fifo(datapath).resources(datapath.drain as u32 * self.sums.bits())
    }
}

fn output_fifo(datapath: &Datapath) -> Fifo {
    Fifo { latency: datapath.read_latency(), spare: 0 }
}

impl Stage for ConvStage {
    type Plan = DatapathPlan;

    fn plans(&self) -> Vec<DatapathPlan> {
        let offering = Offering {
            spec: &self.spec,
            sum_bits: self.sums.bits(),
            budget: self.budget,
            ultra_use: self.ultra_use,
            around: &|datapath| self.fifo_resources(datapath),
        };
        offering.plans(&self.search)
    }

    fn terms(&self, plan: &DatapathPlan) -> Result<Terms> {
        self.with_datapath(plan, |datapath| {
            let memories = datapath.memories();
            let storage = memories.resources(plan.memories) + memories.weights.writer_resources(plan.memories.weights);
            Terms {
                cycles: datapath.cycles(),
                resources: datapath.logic() + storage + self.fifo_resources(datapath),
                inputs: vec![FlowFormat { words: datapath.input_words(), ty: self.spec.a }],
                output: FlowFormat { words: datapath.output_channels().words, ty: self.sums },
            }
        })
    }

    fn starts_empty(&self, plan: &DatapathPlan) -> bool {
        plan.memories.ultra_use() == UltraUse::BuffersAndWeights
    }

    fn settle(&self, plan: DatapathPlan, longest_cascade: usize) -> Result<DatapathPlan> {
        let cascade = self.with_datapath(&plan, |datapath| self.search.settled_cascade(datapath, longest_cascade))?;
        Ok(DatapathPlan { packing: cascade.packing, ..plan })
    }

    fn cascades(&self, plan: &DatapathPlan) -> Result<Vec<usize>> {
        self.with_datapath(plan, |datapath| datapath.array().cascades())
    }

    fn timing(&self, plan: &DatapathPlan) -> Timing {
        self.with_datapath(plan, timing::promise).expect("a settled plan suits its stage")
    }

    fn surplus(&self, plan: &DatapathPlan) -> usize {
        self.with_datapath(plan, timing::surplus).expect("a settled plan suits its stage")
    }

    fn summary(&self, plan: &DatapathPlan) -> String {
        self.with_datapath(plan, summary::in_brief).unwrap_or_else(|error| error.to_string())
    }

    fn build(&self, plan: &DatapathPlan) -> Result<WithTables> {
        let checked = self.check(plan)?;
        let datapath = checked.datapath(&self.spec, self.sums.bits());
        let mut b = Builder::new(&self.name, "clk");
        b.note(&summary::describe(&self.spec));
        b.note(&summary::in_brief(&datapath));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in0", datapath.input_words().fields as u32 * self.spec.a.bits());
        let wanted = b.forward("output_has_room", 1);
        let mut tables = Tables::new(self.spec.reloadable);
        let around = Surroundings { reset: &reset, wanted: &wanted, tables: &mut tables };
        let sums = datapath.place(&mut b, input, plan.memories, around)?;
        let fifo = output_fifo(&datapath).build(&mut b, "output_fifo", &sums.read, &sums.word, &reset);
        b.drive(&wanted, &fifo.has_room);
        fifo.output.output(&mut b, "out");
        tables.close(b)
    }
}
