//! The stage that moves values and computes nothing.
//!
//! | Operation | Hardware |
//! | --- | --- |
//! | Pad | A [`Border`] puts constants between the words. |
//! | A choice of channels, a whole pixel at once | Wires. |
//! | All else | A [`Reorder`] stores a section of the frame, and reads it along a [`Route`]. |

mod border;
mod reorder;
mod route;
mod skew;
#[cfg(test)]
pub(super) mod tests;

use super::stage::{FlowFormat, InputTiming, Job, Stage, Terms, Timing};
use crate::hdl::{Builder, Expr};
use crate::model::OperandType;
use crate::model::network::{Fact, Rearrange};
use crate::stream::{Buffer, Flow, WithTables, Words};
use anyhow::{Result, ensure};
use border::Border;
use reorder::Reorder;
use route::Route;
use serde::{Deserialize, Serialize};

/// The most values in the section of a frame that is stored.
const MAX_SECTION_VALUES: usize = 1 << 24;
/// The most values in a word that is spread over a memory for each value.
const MAX_SKEWED_FIELDS: usize = 256;
/// A section that takes this many block RAMs is offered in UltraRAM too.
const LEAST_BLOCK_RAMS_TO_MOVE: f64 = 2.0;

/// The hardware of a node that rearranges values.
pub(crate) struct RearrangeStage {
    name: String,
    operation: Rearrange,
    input: Fact,
    output: Fact,
}

/// What a rearranging stage is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Plan {
    /// Words of this many values, on both sides.
    Fields(usize),
    /// The same, with the stored section in UltraRAM.
    FieldsInUltraRam(usize),
    /// A whole pixel on each side. Only for a choice of channels.
    Pixel,
}

/// The hardware that a plan stands for.
enum Method<'a> {
    Border(Border<'a>),
    /// The input channel of each output channel.
    Wires(&'a [usize]),
    Reorder(Box<Reorder>),
}

impl RearrangeStage {
    pub fn new(operation: &Rearrange, job: Job) -> Result<Self> {
        let input = job.inputs[0].clone();
        if let Some(route) = Route::new(operation, input.shape, 1) {
            let values = route.section_pixels * input.shape.channels;
            ensure!(
                values <= MAX_SECTION_VALUES,
                "it must hold {values} values of a frame of {} at once, past the limit of {MAX_SECTION_VALUES}. \
                 Use a smaller frame",
                input.shape
            );
        }
        Ok(Self { name: job.name.into(), operation: operation.clone(), input, output: job.output.clone() })
    }

    /// The sizes of word that the operation can be done in.
    fn field_choices(&self) -> Vec<usize> {
        let entering = self.input.shape.channels;
        let leaving = self.output.shape.channels;
        match &self.operation {
            Rearrange::Transpose { axes } if axes[2] != 2 => {
                let mut choices = [Words::field_choices(entering), Words::field_choices(leaving)].concat();
                choices.retain(|&fields| fields <= MAX_SKEWED_FIELDS);
                choices.sort_unstable();
                choices.dedup();
                choices
            }
            Rearrange::Channels(sources) => Words::field_choices(route::unbroken_channels(sources, entering)),
            _ => Words::field_choices(entering.min(leaving)),
        }
    }

    fn method(&self, plan: &Plan) -> Result<Method<'_>> {
        let unsuitable = || anyhow::anyhow!("{plan:?} is no plan for {}", self.describe());
        match (*plan, &self.operation) {
            (Plan::Pixel, Rearrange::Channels(sources)) => Ok(Method::Wires(sources)),
            (Plan::Pixel, _) => Err(unsuitable()),
            (Plan::Fields(fields) | Plan::FieldsInUltraRam(fields), _) if !self.field_choices().contains(&fields) => {
                Err(unsuitable())
            }
            (Plan::Fields(fields), Rearrange::Pad { amounts, values }) => {
                let words = Words { fields, run: values.len() };
                let value_bits = self.output.ty.bits();
                Ok(Method::Border(Border { input: self.input.shape, amounts: *amounts, values, words, value_bits }))
            }
            (Plan::Fields(fields), operation) => {
                let route = Route::new(operation, self.input.shape, fields).ok_or_else(unsuitable)?;
                Ok(Method::Reorder(Box::new(Reorder::new(route, self.output.ty.bits()))))
            }
            (Plan::FieldsInUltraRam(fields), operation) => {
                let route = Route::new(operation, self.input.shape, fields).ok_or_else(unsuitable)?;
                let reorder = Reorder::new(route, self.output.ty.bits()).in_ultra_ram();
                Ok(Method::Reorder(Box::new(reorder.ok_or_else(unsuitable)?)))
            }
        }
    }

    fn describe(&self) -> String {
        let operation = match &self.operation {
            Rearrange::Resize { .. } => "a nearest resize",
            Rearrange::DepthToSpace { .. } => "depth to space",
            Rearrange::SpaceToDepth { .. } => "space to depth",
            Rearrange::Pad { .. } => "a border",
            Rearrange::Channels(_) => "a choice of channels",
            Rearrange::Transpose { .. } => "a transposition",
        };
        format!("{operation} from {} to {}", self.input.shape, self.output.shape)
    }

    /// The buffer behind the wires that choose channels.
    fn pixel_buffer(&self) -> Buffer {
        Buffer::registers(self.output.shape.channels as u32 * self.output.ty.bits())
    }

    fn terms_of(&self, method: &Method) -> Terms {
        let terms = |cycles, resources, entering, leaving| Terms {
            cycles,
            resources,
            inputs: vec![FlowFormat { words: entering, ty: self.input.ty }],
            output: FlowFormat { words: leaving, ty: self.output.ty },
        };
        let whole_pixel = |fact: &Fact| Words { fields: fact.shape.channels, run: fact.shape.channels };
        match method {
            Method::Border(border) => terms(border.cycles(), border.resources(), border.words, border.words),
            Method::Wires(_) => {
                let cycles = self.input.shape.pixels() as u64;
                terms(cycles, self.pixel_buffer().resources(), whole_pixel(&self.input), whole_pixel(&self.output))
            }
            Method::Reorder(reorder) => {
                let route = &reorder.route;
                terms(route.cycles(), reorder.resources(), route.entering, route.leaving)
            }
        }
    }
}

impl Stage for RearrangeStage {
    type Plan = Plan;

    fn plans(&self) -> Vec<Plan> {
        let whole_pixel = matches!(self.operation, Rearrange::Channels(_)).then_some(Plan::Pixel);
        let fills_ultra_ram = |&fields: &usize| {
            self.terms(&Plan::Fields(fields)).is_ok_and(|terms| terms.resources.brams >= LEAST_BLOCK_RAMS_TO_MOVE)
        };
        let large = self.field_choices().into_iter().filter(fills_ultra_ram);
        let in_ultra_ram = large.map(Plan::FieldsInUltraRam).filter(|plan| self.method(plan).is_ok());
        self.field_choices().into_iter().map(Plan::Fields).chain(in_ultra_ram).chain(whole_pixel).collect()
    }

    fn terms(&self, plan: &Plan) -> Result<Terms> {
        Ok(self.terms_of(&self.method(plan)?))
    }

    fn timing(&self, plan: &Plan) -> Timing {
        let method = self.method(plan).expect("a settled plan suits its node");
        let Terms { cycles, output, .. } = self.terms_of(&method);
        let (input, pipeline) = match &method {
            Method::Border(border) => (border.timing(), border.latency()),
            Method::Wires(_) => {
                (InputTiming::pixel_by_pixel(self.input.shape.pixels(), cycles), self.pixel_buffer().latency())
            }
            Method::Reorder(reorder) => (reorder.route.timing(self.output.shape.pixels()), reorder.latency()),
        };
        let pixel_words = output.words.holding(self.output.shape.channels) as u64;
        let writing = self.output.shape.pixels() as u64 * pixel_words;
        Timing { inputs: vec![input], writing, latency: u64::from(pipeline) + pixel_words }
    }

    fn summary(&self, plan: &Plan) -> String {
        match plan {
            Plan::Fields(fields) | Plan::FieldsInUltraRam(fields) => {
                format!("{}, {fields} values a cycle", self.describe())
            }
            Plan::Pixel => format!("{}, a pixel a cycle", self.describe()),
        }
    }

    fn build(&self, plan: &Plan) -> Result<WithTables> {
        let method = self.method(plan)?;
        let FlowFormat { words, ty } = self.terms_of(&method).inputs[0];
        let mut b = Builder::new(&self.name, "clk");
        b.note(&format!("Rearranges values: {}.", self.summary(plan)));
        let reset = b.input("reset", 1);
        let input = Flow::input(&mut b, "in0", words.fields as u32 * ty.bits());
        let input = retyped(input, ty, self.output.ty);
        let output = match method {
            Method::Border(border) => border.build(&mut b, input, &reset),
            Method::Wires(sources) => {
                let channels = input.data.fields(self.output.ty.bits());
                let chosen = Expr::concat(sources.iter().map(|&source| channels[source].clone()));
                self.pixel_buffer().build(&mut b, "pixel", input.with_data(chosen), &reset)
            }
            Method::Reorder(reorder) => reorder.build(&mut b, input, &reset),
        };
        output.output(&mut b, "out");
        Ok(b.finish()?.into())
    }
}

/// The values of `flow` in the output's type. A border can widen the type, and a choice of channels can narrow it.
fn retyped(flow: Flow, from: OperandType, to: OperandType) -> Flow {
    let values = flow.data.fields(from.bits());
    flow.with_data(Expr::concat(values.iter().map(|value| value.resize(to.bits(), from.is_signed()))))
}
