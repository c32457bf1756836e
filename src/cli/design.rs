//! The DESIGN argument that most commands take.

use crate::input::OnnxOptions;
use crate::model::{ConvSpec, Design, OperandType, Prefer, Spec, StreamWidth, Tensor};
use crate::{Hardware, input};
use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::{Path, PathBuf};

/// The flags that go with DESIGN. Each overrides the key of a layer's design file or preset.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct DesignFlags {
    /// The node of an ONNX model to build (see `dsppack inspect`)
    #[arg(long, value_name = "NODE", help_heading = HEADING)]
    layer: Option<String>,
    /// The most DSP slices to use [default for ONNX: 96]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    dsps: Option<usize>,
    /// A conv layer's frame, as in 128x128; a 1-D layer's length
    #[arg(long, value_name = "HxW", value_parser = frame, help_heading = HEADING)]
    input_size: Option<[usize; 2]>,
    /// Values per beat and bits per field, as in 16x4; 16 or x4 fixes only one
    #[arg(long, value_name = "VALUESxBITS", value_parser = stream, help_heading = HEADING)]
    input_stream: Option<StreamWidth>,
    /// The same for the output stream
    #[arg(long, value_name = "VALUESxBITS", value_parser = stream, help_heading = HEADING)]
    output_stream: Option<StreamWidth>,
    /// Build a conv layer from this multiplier: a preset's name or a .toml file
    #[arg(long, value_name = "MULTIPLIER", help_heading = HEADING)]
    packing: Option<PathBuf>,
    /// What a layer saves first
    #[arg(long, value_name = "WHAT", value_parser = prefer(), ignore_case = true, help_heading = HEADING)]
    prefer: Option<Prefer>,
    /// Add a stream that loads other weights between frames
    #[arg(long, help_heading = HEADING)]
    reloadable: bool,
    /// Give a conv layer's integer sums, without its thresholds
    #[arg(long, help_heading = HEADING)]
    sums: bool,
}

const HEADING: &str = "Layer options";
const SEPARATORS: [char; 4] = ['x', 'X', '×', ','];

fn frame(text: &str) -> Result<[usize; 2]> {
    let (height, width) = text.split_once(SEPARATORS).unwrap_or(("1", text));
    let size = |text: &str| text.trim().parse().ok().context("write the height and the width, as in 128x128");
    Ok([size(height)?, size(width)?])
}

fn stream(text: &str) -> Result<StreamWidth> {
    const RULE: &str = "write the values per beat and the bits per field, as in 16x4";
    fn part<T: std::str::FromStr>(text: &str) -> Result<Option<T>> {
        (!text.trim().is_empty()).then(|| text.trim().parse().ok().context(RULE)).transpose()
    }
    let (values, bits) = text.split_once(SEPARATORS).unwrap_or((text, ""));
    let width = StreamWidth { values_per_beat: part(values)?, field_bits: part(bits)? };
    ensure!(width != StreamWidth::default(), RULE);
    Ok(width)
}

fn prefer() -> impl TypedValueParser<Value = Prefer> {
    let words = PossibleValuesParser::new(["fabric", "dsp"]);
    words.map(|word| if word.eq_ignore_ascii_case("dsp") { Prefer::Dsp } else { Prefer::Fabric })
}

impl DesignFlags {
    /// The design that `source` and these flags describe.
    pub fn load(&self, source: &Path) -> Result<Design> {
        let named = || source.display().to_string();
        let (mut design, notes) = if input::is_onnx(source) {
            input::read_onnx(source, &self.onnx_options()).map(|layer| (layer.design, layer.notes))?
        } else if let Some(layer) = &self.layer {
            bail!("{}: --layer {layer} applies only to an .onnx file", named());
        } else {
            (input::load(source)?, Vec::new())
        };
        self.apply(&mut design.spec).with_context(named)?;
        for note in notes {
            eprintln!("note: {note}");
        }
        Ok(design)
    }

    /// The flags that an import must know before there is a spec.
    pub fn onnx_options(&self) -> OnnxOptions {
        let Self { input_size: input, sums, reloadable, .. } = *self;
        let dsps = self.dsps.unwrap_or(OnnxOptions::default().dsps);
        OnnxOptions { layer: self.layer.clone(), input, dsps, sums, reloadable }
    }

    /// These flags with another `--input-size`.
    pub fn with_frame(&self, frame: [usize; 2]) -> Self {
        Self { input_size: Some(frame), ..self.clone() }
    }

    /// Refuses values that no conv layer can take, so that they are not blamed on one.
    pub fn check_alone(&self) -> Result<()> {
        let ty = OperandType::new(2, true)?;
        let smallest = ConvSpec::new(ty, ty, Tensor::new(vec![1; 4], vec![0])?, [1, 1], 1);
        self.apply(&mut Spec::Conv(smallest.into()))
    }

    /// The flags that were given, each with the kinds that it applies to.
    fn given(&self) -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        let (conv, layers): (&[_], &[_]) = (&["conv"], &["conv", "snn"]);
        let flags = [
            ("--layer", self.layer.is_some(), conv),
            ("--dsps", self.dsps.is_some(), layers),
            ("--input-size", self.input_size.is_some(), conv),
            ("--input-stream", self.input_stream.is_some(), layers),
            ("--output-stream", self.output_stream.is_some(), layers),
            ("--packing", self.packing.is_some(), conv),
            ("--prefer", self.prefer.is_some(), layers),
            ("--reloadable", self.reloadable, layers),
            ("--sums", self.sums, conv),
        ];
        flags.into_iter().filter_map(|(flag, given, kinds)| given.then_some((flag, kinds)))
    }

    /// Refuses every flag, where a command takes something else in the place of a design.
    pub fn refuse(&self, what: &str) -> Result<()> {
        self.given().next().map_or(Ok(()), |(flag, _)| bail!("{flag} does not apply to {what}"))
    }

    /// Overrides a spec's keys, and refuses a flag that its kind has no key for.
    pub fn apply(&self, spec: &mut Spec) -> Result<()> {
        let kind = spec.kind();
        if let Some((flag, kinds)) = self.given().find(|(_, kinds)| !kinds.contains(&kind)) {
            bail!("{flag} applies only to a {} layer, and this design's kind is {kind}", kinds.join(" or "));
        }
        let (dsps, input, output, reloadable) = match spec {
            Spec::Conv(spec) => {
                self.apply_to_conv(spec)?;
                (&mut spec.dsps, &mut spec.input_stream, &mut spec.output_stream, &mut spec.reloadable)
            }
            Spec::Snn(spec) => {
                spec.prefer = self.prefer.unwrap_or(spec.prefer);
                (&mut spec.dsps, &mut spec.input_stream, &mut spec.output_stream, &mut spec.reloadable)
            }
            _ => return Ok(()),
        };
        *dsps = self.dsps.unwrap_or(*dsps);
        *reloadable |= self.reloadable;
        for (width, flag) in [(input, self.input_stream), (output, self.output_stream)] {
            let flag = flag.unwrap_or_default();
            width.values_per_beat = flag.values_per_beat.or(width.values_per_beat);
            width.field_bits = flag.field_bits.or(width.field_bits);
        }
        spec.validate()
    }

    fn apply_to_conv(&self, spec: &mut ConvSpec) -> Result<()> {
        spec.input = self.input_size.unwrap_or(spec.input);
        spec.prefer = self.prefer.unwrap_or(spec.prefer);
        if let Some(source) = &self.packing {
            let packing = input::load_packing(source, Path::new(""));
            spec.packing = Some(packing.with_context(|| format!("--packing {}", source.display()))?);
        }
        if self.sums {
            spec.thresholds = None;
        }
        Ok(())
    }

    /// Its hardware.
    pub fn build(&self, source: &Path) -> Result<Hardware> {
        Hardware::build(&self.load(source)?).with_context(|| source.display().to_string())
    }
}

/// DESIGN and its flags.
#[derive(clap::Args, Debug)]
pub(super) struct DesignArgs {
    /// A preset's name (see `dsppack presets`), a .toml file, or an .onnx file with --layer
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
