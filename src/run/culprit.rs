//! Finds the first stage of a network whose output is wrong.
//!
//! The frames up to the wrong one are sent again. Every word that leaves a stage in that frame is compared with the
//! frame that the graph gives at the stage's node.

use super::frames::Frames;
use super::job::{Batch, Job};
use super::outside::{Bench, bytes_of_hex};
use super::stream::driver::{self, Watcher};
use crate::hdl::{Component, PortId};
use crate::layers::{BuiltStage, Layer, Probe};
use crate::model::network::{Evaluator, Shape};
use crate::model::{Frame, StreamFormat, StreamWidth, Tensor};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use std::fmt::Write;
use std::ops::Range;

/// Where the testbench records the words of the stages: a line with the stage's number and the word.
const RECORDED: &str = "tb/stages.hex";

/// The first value that is wrong inside a network.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Culprit {
    /// The stage's name.
    pub name: String,
    /// In the shape of the stage's output.
    pub index: Vec<usize>,
    pub got: i64,
    pub expected: i64,
}

/// The search for the culprit of one mismatch.
pub(super) struct Search<'a> {
    layer: &'a Layer,
    job: Job<'a>,
    replay: Batch,
    outputs: Vec<StageOutput<'a>>,
}

impl<'a> Search<'a> {
    /// `batch` is the one in which the frame `wrong` came out.
    pub fn new(layer: &'a Layer, evaluator: &Evaluator, job: Job<'a>, batch: &Batch, wrong: usize) -> Result<Self> {
        let stages = &layer.stages.as_ref().context("it has no stages")?.all;
        let mut frames = evaluator.all_frames(&Frames::load_each(job.inputs, wrong)?)?;
        let earlier_frames = wrong - batch.sent.start;
        let output = |stage: &'a BuiltStage| {
            let expected = frames.remove(&stage.node).context("a stage has no node of its own")?;
            StageOutput::new(stage, evaluator.network().graph.fact(stage.node).shape, expected, earlier_frames)
        };
        let outputs = stages.iter().map(output).collect::<Result<_>>()?;
        // The next frame is sent too, since the fault may lie in how two frames meet. No output is kept.
        let sent = batch.sent.start..batch.sent.end.min(wrong + 2);
        Ok(Self { layer, job, replay: Batch { warm_up: sent.len(), sent }, outputs })
    }

    pub fn in_own_engine(mut self) -> Result<Option<Culprit>> {
        let mut probes = Probes { outputs: &mut self.outputs, ports: Vec::new() };
        driver::run(self.layer, self.job, &self.replay, &mut probes, &ProgressBar::hidden())?;
        Ok(self.culprit())
    }

    /// Compiles the testbench again, with a monitor on each stage.
    pub fn in_verilog(mut self, bench: &Bench) -> Result<Option<Culprit>> {
        let probed = bench.with_monitors(&self.monitors())?;
        let workplace = probed.workplace()?;
        workplace.stream(self.job, &self.replay)?;
        self.outputs.iter_mut().for_each(|output| output.words_seen = output.compared.start);
        for line in workplace.lines(RECORDED)? {
            let line = line?;
            let (stage, word) = line.split_once(' ').context("a word has no stage")?;
            self.outputs[stage.parse::<usize>()?].see(&bytes_of_hex(word).context("a word has X")?);
        }
        Ok(self.culprit())
    }

    /// The lines for the testbench that record each stage's words of the frame.
    fn monitors(&self) -> String {
        let mut text = format!("  integer stage_file;\n  initial stage_file = $fopen(\"{RECORDED}\", \"w\");\n");
        for (number, output) in self.outputs.iter().enumerate() {
            let Probe { data, valid, ready, .. } = output.probe;
            let Range { start, end } = output.compared;
            let words = format!("stage_words{number}");
            let _ = write!(
                text,
                "  reg [63:0] {words} = 0;\n  \
                 always @(posedge clock) if (aresetn && under_test.{valid} && under_test.{ready}) begin\n    \
                   if ({words} >= 64'd{start} && {words} < 64'd{end})\n      \
                     $fdisplay(stage_file, \"{number} %h\", under_test.{data});\n    \
                   if ({words} + 1 == 64'd{end}) $fflush(stage_file);\n    \
                   {words} <= {words} + 1;\n  \
                 end\n"
            );
        }
        text
    }

    /// Stages come after those that feed them, so the first wrong one had the right input.
    fn culprit(self) -> Option<Culprit> {
        self.outputs.into_iter().find_map(|output| output.first_wrong)
    }
}

/// One stage's output, and what it must be in the frame that is compared.
struct StageOutput<'a> {
    stage: &'a BuiltStage,
    probe: &'a Probe,
    shape: Shape,
    expected: Frame,
    /// A stream whose frames are one of the stage's words.
    word: StreamFormat,
    /// The words of the frame, counted from the end of reset.
    compared: Range<usize>,
    words_seen: usize,
    first_wrong: Option<Culprit>,
}

impl<'a> StageOutput<'a> {
    fn new(stage: &'a BuiltStage, shape: Shape, expected: Frame, earlier_frames: usize) -> Result<Self> {
        let probe = stage.probe.as_ref().context("a stage's wires are not known")?;
        let words = probe.format.words;
        let words_per_frame = shape.values() / words.run * words.count();
        let ty = probe.format.ty;
        // A word may be wider than a beat may, so the format is made for one value and then widened.
        let mut word = StreamFormat::new(vec![words.fields], ty, StreamWidth::default(), 1)?;
        word.values_per_beat = words.fields;
        word.field_bits = ty.bits();
        let compared = earlier_frames * words_per_frame..(earlier_frames + 1) * words_per_frame;
        Ok(Self { stage, probe, shape, expected, word, compared, words_seen: 0, first_wrong: None })
    }

    /// Takes the stage's next word, lowest byte first.
    fn see(&mut self, bytes: &[u8]) {
        let number = self.words_seen;
        self.words_seen += 1;
        if !self.compared.contains(&number) || self.first_wrong.is_some() {
            return;
        }
        let words = self.probe.format.words;
        let in_frame = number - self.compared.start;
        let run_start = in_frame / words.count() * words.run;
        let positions = run_start + in_frame % words.count() * words.fields..run_start + words.run;
        let wrong = positions.zip(self.word.unpack(bytes)).find(|&(position, got)| got != self.expected.get(position));
        self.first_wrong = wrong.map(|(position, got)| Culprit {
            name: self.stage.name.clone(),
            index: Tensor::index_in(&self.shape.axes(), position),
            got,
            expected: self.expected.get(position),
        });
    }
}

/// Shows the stages' words to their outputs while the project's own engine runs.
struct Probes<'a, 'b> {
    outputs: &'a mut [StageOutput<'b>],
    /// For each stage, once they have been looked up.
    ports: Vec<FlowPorts>,
}

struct FlowPorts {
    data: PortId,
    valid: PortId,
    ready: PortId,
}

impl Watcher for Probes<'_, '_> {
    fn levels(&self) -> usize {
        1
    }

    fn tick(&mut self, component: &mut Component) -> Result<()> {
        for output in &self.outputs[self.ports.len()..] {
            let Probe { data, valid, ready, .. } = output.probe;
            let port = |name: &str| component.port(name);
            self.ports.push(FlowPorts { data: port(data)?, valid: port(valid)?, ready: port(ready)? });
        }
        for (output, ports) in self.outputs.iter_mut().zip(&self.ports) {
            if component.get(ports.valid) != 0 && component.get(ports.ready) != 0 {
                output.see(&component.get_bytes(ports.data));
            }
        }
        component.tick();
        Ok(())
    }
}
