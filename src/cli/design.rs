//! The DESIGN argument that most commands take.

use super::values::{self, Choice, one_of};
use crate::input::OnnxOptions;
use crate::input::models::{Format, Imported, Request};
use crate::model::network::NetworkOptions;
use crate::model::{
    Algorithm, ConvSpec, Design, NetworkSpec, NodeOptions, OperandType, Prefer, SnnSpec, Spec, StreamWidth, Tensor,
};
use crate::{Hardware, input, report};
use anyhow::{Context, Result, bail};
use std::path::{Path, PathBuf};

const BUDGET: &str = "Layer and network options";
const LAYER: &str = "Layer options";
const NETWORK: &str = "Network options";

const PREFERENCES: &[Choice<Prefer>] = &[
    Choice { word: "fabric", value: Prefer::Fabric, help: "The densest packing that needs little fabric" },
    Choice { word: "dsp", value: Prefer::Dsp, help: "The densest packing, for more fabric" },
];
const ALGORITHMS: &[Choice<Algorithm>] = &[
    Choice { word: "auto", value: Algorithm::Auto, help: "Also those that trade fabric and memory for DSPs" },
    Choice { word: "direct", value: Algorithm::Direct, help: "One multiplication for each multiply-accumulate" },
];

/// The flags that go with DESIGN. Each overrides the key of a design file or a preset.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct DesignFlags {
    /// The most DSPs to use [default: 96 for a model's layer, 256 for a network]
    #[arg(long, value_name = "N", help_heading = BUDGET)]
    dsps: Option<usize>,
    /// The constructions that convolutions may use
    #[arg(long, value_parser = one_of(ALGORITHMS), ignore_case = true, help_heading = BUDGET)]
    algorithm: Option<Algorithm>,
    /// The input's height and width, as in 128x128; a 1-D input's length
    #[arg(long, value_name = "HxW", value_parser = values::frame, help_heading = BUDGET)]
    input_size: Option<[usize; 2]>,
    /// Values per beat and bits per field, as in 16x4; 16 or x4 fixes only one
    #[arg(long, value_name = "VALUESxBITS", value_parser = values::stream, help_heading = BUDGET)]
    input_stream: Option<StreamWidth>,
    /// The same for the output stream
    #[arg(long, value_name = "VALUESxBITS", value_parser = values::stream, help_heading = BUDGET)]
    output_stream: Option<StreamWidth>,
    /// Add a stream that loads other weights between frames
    #[arg(long, help_heading = BUDGET)]
    reloadable: bool,

    /// Build a network even from a model of one layer; with --layer, that layer with its activation
    #[arg(long, help_heading = NETWORK)]
    network: bool,
    /// The most cycles from frame to frame, in the least hardware
    #[arg(long, value_name = "N", help_heading = NETWORK)]
    cycles: Option<u64>,
    /// The codes of an input that has no quantiser, as in u8
    #[arg(long, value_name = "TYPE", help_heading = NETWORK)]
    input_type: Option<OperandType>,
    /// The real value of one step of those codes, as in 1/255 [default: 1]
    #[arg(long, value_name = "SCALE", value_parser = values::scale, requires = "input_type", help_heading = NETWORK)]
    input_scale: Option<f64>,
    /// End the network at this tensor
    #[arg(long, value_name = "TENSOR", help_heading = NETWORK)]
    until: Option<String>,

    /// Build only this node of a model (see `dsppack inspect --layers`)
    #[arg(long, value_name = "NODE", help_heading = LAYER)]
    layer: Option<String>,
    /// Build conv layers from this multiplier: a preset's name or a .toml file
    #[arg(long, value_name = "MULTIPLIER", help_heading = BUDGET)]
    packing: Option<PathBuf>,
    /// What layers save first
    #[arg(long, value_name = "WHAT", value_parser = one_of(PREFERENCES), ignore_case = true, help_heading = BUDGET)]
    prefer: Option<Prefer>,
    /// Give a conv layer's integer sums, without its thresholds
    #[arg(long, help_heading = LAYER)]
    sums: bool,
}

/// The designs that a flag applies to.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Streaming,
    Convolving,
    ConvLayers,
    Networks,
}

impl Scope {
    fn includes(self, spec: &Spec) -> bool {
        match spec {
            Spec::Conv(_) => self != Self::Networks,
            Spec::Snn(_) => self == Self::Streaming,
            Spec::Network(_) => matches!(self, Self::Streaming | Self::Convolving | Self::Networks),
            Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => false,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Self::Streaming => "a conv or snn layer or a network",
            Self::Convolving => "a conv layer or a network",
            Self::ConvLayers => "a conv layer",
            Self::Networks => "a network",
        }
    }
}

/// A flag that was given.
struct Given {
    flag: &'static str,
    scope: Scope,
    /// Whether it says how a model is read, so that a design file or a preset cannot take it.
    needs_model: bool,
}

impl DesignFlags {
    fn given(&self) -> Vec<Given> {
        let key = |flag, is_given: bool, scope| is_given.then_some(Given { flag, scope, needs_model: false });
        let reading = |flag, is_given: bool, scope| is_given.then_some(Given { flag, scope, needs_model: true });
        let flags = [
            reading("--layer", self.layer.is_some(), Scope::Convolving),
            reading("--input-type", self.input_type.is_some(), Scope::Networks),
            reading("--until", self.until.is_some(), Scope::Networks),
            key("--network", self.network, Scope::Networks),
            key("--cycles", self.cycles.is_some(), Scope::Networks),
            key("--dsps", self.dsps.is_some(), Scope::Streaming),
            key("--algorithm", self.algorithm.is_some(), Scope::Convolving),
            key("--input-size", self.input_size.is_some(), Scope::Convolving),
            key("--input-stream", self.input_stream.is_some(), Scope::Streaming),
            key("--output-stream", self.output_stream.is_some(), Scope::Streaming),
            key("--packing", self.packing.is_some(), Scope::Convolving),
            key("--prefer", self.prefer.is_some(), Scope::Streaming),
            key("--reloadable", self.reloadable, Scope::Streaming),
            key("--sums", self.sums, Scope::ConvLayers),
        ];
        flags.into_iter().flatten().collect()
    }

    /// Whether a flag was given that only a network takes.
    pub fn ask_for_network(&self) -> bool {
        self.given().iter().any(|given| given.scope == Scope::Networks)
    }

    /// Refuses every flag, where a command takes something else in the place of a design.
    pub fn refuse(&self, what: &str) -> Result<()> {
        match self.given().first() {
            Some(given) => bail!("{} does not apply to {what}", given.flag),
            None => Ok(()),
        }
    }

    /// The design that `source` and these flags describe. Its notes go to standard error.
    pub fn load(&self, source: &Path) -> Result<Design> {
        let Imported { design, notes } = self.import(source)?;
        notes.iter().for_each(report::note);
        Ok(design)
    }

    /// The same, with the notes left to the caller.
    pub fn import(&self, source: &Path) -> Result<Imported> {
        let mut imported = match (Format::of(source), self.given().iter().find(|given| given.needs_model)) {
            (Some(format), _) => self.request().read(source, format)?,
            (None, None) => {
                let design = input::load_as(source, self.reloadable)?;
                let notes = design.spec.network().map(|network| network.notes.clone()).unwrap_or_default();
                Imported { design, notes }
            }
            (None, Some(given)) => {
                bail!("{}: {} applies only to an .onnx or .tflite file", source.display(), given.flag)
            }
        };
        if self.sums && matches!(&imported.design.spec, Spec::Conv(conv) if conv.thresholds.is_some()) {
            // They say what the thresholds' codes stand for.
            imported.design.boundaries = None;
        }
        self.apply(&mut imported.design.spec).with_context(|| source.display().to_string())?;
        Ok(imported)
    }

    /// Its hardware.
    pub fn build(&self, source: &Path) -> Result<Hardware> {
        Hardware::build(&self.load(source)?).with_context(|| source.display().to_string())
    }

    /// What the reader of a model must know before there is a spec.
    pub fn request(&self) -> Request {
        let for_layer = OnnxOptions {
            layer: self.layer.clone(),
            input: self.input_size,
            dsps: self.dsps.unwrap_or(OnnxOptions::default().dsps),
            sums: self.sums,
            reloadable: self.reloadable,
        };
        let for_network = NetworkOptions {
            input_type: self.input_type,
            input_scale: self.input_scale,
            input_size: self.input_size,
            until: self.until.iter().cloned().collect(),
            layer: self.layer.clone(),
            reloadable: self.reloadable,
        };
        Request { as_network: self.network, for_layer, for_network }
    }

    /// The design at `source`, read as that of the reloadable design `built` was, so that `built` can load it.
    pub fn load_retrained(&self, source: &Path, built: &Spec) -> Result<Design> {
        let is_network = built.network().is_some();
        let network = self.network || (is_network && Format::of(source).is_some());
        Self { network, reloadable: self.reloadable || is_network, ..self.clone() }.load(source)
    }

    /// These flags for one layer of a model, whose frame is `frame`. Those that only a network takes are dropped.
    pub fn for_layer(&self, frame: [usize; 2]) -> Self {
        Self { input_size: Some(frame), network: false, cycles: None, input_type: None, until: None, ..self.clone() }
    }

    /// Refuses values that no conv layer can take, so that they are not blamed on one.
    pub fn check_alone(&self) -> Result<()> {
        let ty = OperandType::new(2, true)?;
        let smallest = ConvSpec::new(ty, ty, Tensor::new(vec![1; 4], vec![0])?, [1, 1], 1);
        self.for_layer(self.input_size.unwrap_or([1, 1])).apply(&mut Spec::Conv(smallest.into()))
    }

    /// Overrides a spec's keys, and refuses a flag that its kind has no key for.
    pub fn apply(&self, spec: &mut Spec) -> Result<()> {
        if let Some(Given { flag, scope, .. }) = self.given().iter().find(|given| !given.scope.includes(spec)) {
            let remedy = match spec {
                Spec::Network(_) => ": name one layer of a model with --layer, and leave out --network",
                Spec::Conv(_) => ": --network makes a network of a model",
                Spec::Snn(_) | Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => "",
            };
            bail!("{flag} applies only to {}, and this design's kind is {}{remedy}", scope.words(), spec.kind());
        }
        match spec {
            Spec::Conv(conv) => self.apply_to_conv(conv)?,
            Spec::Snn(snn) => self.apply_to_snn(snn),
            Spec::Network(network) => self.apply_to_network(network)?,
            Spec::Multiplier(_) | Spec::Adder(_) | Spec::Switchable(_) => return Ok(()),
        }
        spec.validate()
    }

    fn options(&self) -> Result<NodeOptions> {
        let load = |source: &PathBuf| {
            input::load_packing(source, Path::new("")).with_context(|| format!("--packing {}", source.display()))
        };
        let packing = self.packing.as_ref().map(load).transpose()?;
        Ok(NodeOptions { packing, prefer: self.prefer, algorithm: self.algorithm, ..NodeOptions::default() })
    }

    fn apply_to_conv(&self, spec: &mut ConvSpec) -> Result<()> {
        spec.dsps = self.dsps.unwrap_or(spec.dsps);
        spec.set_options(self.options()?.or(spec.options()));
        spec.input = self.input_size.unwrap_or(spec.input);
        spec.input_stream = overridden(spec.input_stream, self.input_stream);
        spec.output_stream = overridden(spec.output_stream, self.output_stream);
        spec.reloadable |= self.reloadable;
        if self.sums {
            spec.thresholds = None;
        }
        Ok(())
    }

    fn apply_to_snn(&self, spec: &mut SnnSpec) {
        spec.dsps = self.dsps.unwrap_or(spec.dsps);
        spec.input_stream = overridden(spec.input_stream, self.input_stream);
        spec.output_stream = overridden(spec.output_stream, self.output_stream);
        spec.prefer = self.prefer.unwrap_or(spec.prefer);
        spec.reloadable |= self.reloadable;
    }

    fn apply_to_network(&self, spec: &mut NetworkSpec) -> Result<()> {
        let shape = spec.network.input_fact(0).shape;
        if let Some([height, width]) = self.input_size.filter(|&size| size != [shape.height, shape.width]) {
            bail!("--input-size {height}x{width}: this network's input is {shape}, and only a model's can be changed");
        }
        spec.dsps = self.dsps.or(spec.dsps);
        spec.cycles = self.cycles.or(spec.cycles);
        spec.set_options(self.options()?.or(spec.options()));
        spec.input_stream = overridden(spec.input_stream, self.input_stream);
        spec.output_stream = overridden(spec.output_stream, self.output_stream);
        spec.reloadable |= self.reloadable;
        Ok(())
    }
}

/// A design's own width, with the parts that a flag gives in their place.
fn overridden(own: StreamWidth, flag: Option<StreamWidth>) -> StreamWidth {
    let flag = flag.unwrap_or_default();
    StreamWidth {
        values_per_beat: flag.values_per_beat.or(own.values_per_beat),
        field_bits: flag.field_bits.or(own.field_bits),
    }
}

/// DESIGN and its flags.
#[derive(clap::Args, Debug)]
pub(super) struct DesignArgs {
    /// A preset's name (see `dsppack presets`), a .toml file, or an .onnx or .tflite model
    pub design: PathBuf,
    #[command(flatten)]
    pub flags: DesignFlags,
}

impl DesignArgs {
    pub fn load(&self) -> Result<Design> {
        self.flags.load(&self.design)
    }

    pub fn build(&self) -> Result<Hardware> {
        self.flags.build(&self.design)
    }
}
