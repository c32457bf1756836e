//! `dsppack plan`.

mod compare;
mod show;

use super::Outcome;
use super::design::DesignFlags;
use crate::hardware::Form;
use crate::model::{Correction, MultiplierSpec, OperandType, Operands, Product, Spec};
use crate::packing::planner::{Budget, Front, Plan, Request};
use crate::packing::{Diagram, Packing, Ports};
use crate::report::{pictures, table};
use crate::{files, input};
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "Examples:
  dsppack plan u4 s4 --out mine.toml    the densest exact packing, as a design file
  dsppack plan u4 s4 --luts 0           with no fabric
  dsppack plan u4 s4 --accumulate 8     with room to sum eight results
  dsppack plan u2 s2 --kernel 3         for a convolution with three taps a row
  dsppack plan u2 s2 --wce 1            with the paper's approximate schemes too
  dsppack plan 3xu4 s4,s5               these operands and no others
  dsppack plan mr-2 --svg layout.svg    the layout of a preset or a design file";

/// Find the densest packings of two operand types, or show the layout of a design
#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The activations: a type (u4, s8, or s4n without the most negative value), a count (3xu4) or a list (u4,u5).
    /// Alone: a preset's name or a .toml file
    #[arg(value_name = "A|DESIGN", required_unless_present = "compare")]
    a: Option<String>,
    /// The weights, in the same way
    w: Option<String>,
    /// Give sums of products by degree, as a convolution needs them, in the place of every product
    #[arg(long, requires = "w")]
    polynomial: bool,
    /// Count only the products that a kernel row of K taps can use, and try both kinds of product
    #[arg(long, value_name = "K", requires = "w")]
    kernel: Option<usize>,
    /// Leave each lane room to sum N results, over a cascade or in P
    #[arg(long, value_name = "N", visible_alias = "cascade", requires = "w")]
    accumulate: Option<usize>,
    /// The most LUTs for each DSP [default: the narrower type's bits and two, for each product]
    #[arg(long, value_name = "N", requires = "w")]
    luts: Option<u32>,
    /// Admit approximate schemes with at most this mean absolute error
    #[arg(long, value_name = "ERROR", requires = "w", allow_negative_numbers = true)]
    mae: Option<f64>,
    /// Admit approximate schemes with at most this worst-case error
    #[arg(long, value_name = "ERROR", requires = "w")]
    wce: Option<u64>,
    /// Plan for dsp48e1, dsp58 or widths such as 27x18x48. Only the DSP48E2 can be built
    #[arg(long, value_name = "SLICE", requires = "w")]
    ports: Option<Ports>,
    /// Take this row of the front in the place of the marked one
    #[arg(long, value_name = "ROW", requires = "w")]
    pick: Option<usize>,
    /// Plan all types of 2 to 8 bits, beside the published figures of MixQ and FINN
    #[arg(long, conflicts_with_all = ["a", "out"])]
    compare: bool,
    /// Save the design file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Save the layout diagram, or the heat map of --compare
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<Outcome> {
    [&args.out, &args.svg].into_iter().flatten().try_for_each(|path| files::check_writable(path))?;
    match (&args.a, &args.w) {
        (Some(a), Some(w)) => search(args, operands(a).context("A")?, operands(w).context("W")?),
        (Some(design), None) => describe(args, design),
        (None, _) => compare::run(args.svg.as_deref()),
    }
}

/// `u4`, `3xu4` or `u4,u5`.
fn operands(text: &str) -> Result<Operands> {
    if !text.contains([',', 'x', 'X', '×']) {
        return text.parse().map(Operands::Any);
    }
    let mut types: Vec<OperandType> = Vec::new();
    for part in text.split(',') {
        let (count, kind) = part.split_once(['x', 'X', '×']).unwrap_or(("1", part));
        let most = MultiplierSpec::MAX_OPERANDS;
        let count = count.trim().parse().ok().filter(|count| (1..=most).contains(count));
        let count = count.with_context(|| format!("{part:?}: write a count of 1 to {most} and a type, as in 3xu4"))?;
        types.extend(vec![kind.parse::<OperandType>()?; count]);
    }
    Ok(Operands::List(types))
}

impl Args {
    fn request(&self, a: Operands, w: Operands) -> Request {
        let products = match (self.polynomial, self.kernel) {
            (true, _) => vec![Product::Polynomial],
            (false, Some(_)) => vec![Product::Outer, Product::Polynomial],
            (false, None) => vec![Product::Outer],
        };
        Request {
            products,
            sums: self.accumulate.unwrap_or(1),
            luts: self.luts,
            kernel: self.kernel,
            error: (self.mae.is_some() || self.wce.is_some()).then_some(Budget { mae: self.mae, wce: self.wce }),
            ..Request::new(&MultiplierSpec::new(a, w), self.ports.unwrap_or_default())
        }
    }

    /// Writes the files that were asked for, and says so.
    fn save(&self, design: &str, diagrams: &[Diagram]) -> Result<String> {
        let picture = self.svg.as_ref().map(|_| pictures::layout_svg(diagrams)).transpose()?;
        let mut said = String::new();
        for (path, text) in [(&self.out, Some(design)), (&self.svg, picture.as_deref())] {
            if let (Some(path), Some(text)) = (path, text) {
                files::write(path, text)?;
                said += &format!("\nSaved {}.", path.display());
            }
        }
        Ok(said)
    }
}

/// The block that a plan's design file builds. Sums too long for a cascade get the longest.
fn block(plan: &Plan) -> Result<Packing> {
    let mut spec = plan.packing.spec();
    spec.cascade = spec.cascade.min(MultiplierSpec::MAX_CASCADE);
    Packing::with_ports(&spec, plan.packing.ports)
}

fn plan_json(plan: &Plan) -> Result<Value> {
    let block = block(plan)?;
    let mut json = show::figures(&block)?;
    json["macs_per_dsp"] = json!(plan.macs);
    (json["mae"], json["wce"], json["sampled"]) =
        (json!(plan.error.mae), json!(plan.error.wce), json!(plan.error.sampled));
    json["proof"] = show::proof(&plan.packing)?.1;
    Ok(json)
}

fn front_table(front: &Front, chosen: usize) -> Result<String> {
    let row = |(k, plan): (usize, &Plan)| {
        let (block, error) = (block(plan)?, plan.error);
        let (about, at_most) = if error.sampled { ("~", "≤") } else { ("", "") };
        Ok(vec![
            format!("{} {} {}", if k == chosen { '>' } else { ' ' }, k + 1, block.title()),
            ((plan.macs * 100.0).round() / 100.0).to_string(),
            block.cost().luts.to_string(),
            block.cost().ffs.to_string(),
            block.fabric_luts().to_string(),
            if error.wce == 0 { "0".into() } else { format!("{about}{:.2}", error.mae) },
            format!("{at_most}{}", error.wce),
        ])
    };
    let rows = front.plans.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
    Ok(table(&["Packing", "Products/DSP", "LUTs", "FFs", "LUTs with no DSP", "MAE", "WCE"], rows))
}

fn search(args: &Args, a: Operands, w: Operands) -> Result<Outcome> {
    let request = args.request(a, w);
    let front = request.front()?;
    let (rows, row) = (front.plans.len(), args.pick.unwrap_or(front.chosen + 1));
    ensure!((1..=rows).contains(&row), "--pick {row}: the front has rows 1 to {rows}");
    let (plan, listed) =
        (&front.plans[row - 1], matches!((&request.a, &request.w), (Operands::List(_), Operands::List(_))));
    let block = block(plan)?;
    let mut notes = vec![match (args.pick, request.luts) {
        (Some(_), _) => "> is the row picked. LUTs are estimates of yosys's count.".into(),
        (None, Some(luts)) => format!("> is the densest within {luts} LUTs a DSP, by estimates of yosys's count."),
        (None, None) if listed => "> is the cheapest, by estimates of yosys's count.".into(),
        (None, None) => {
            format!("> is the densest within {} LUTs a product, by estimates of yosys's count.", request.rule())
        }
    }];
    if block.cascade > 1 {
        let skew = block.cost().luts - block.cost_in_step().luts;
        notes.push(format!(
            "The figures are for a cascade of {}. {skew} of the marked row's LUTs only delay its operands, and no budget \
             counts those. The same lanes hold {} results summed in the P of one slice.",
            block.cascade, request.sums
        ));
    }
    if request.ports != Ports::DSP48E2 {
        notes.push(format!("These are plans for the {}: hardware is built for the DSP48E2 alone.", request.ports));
    }
    let design = input::block_toml(&Spec::Multiplier(block.spec()))?;
    let diagram = plan.packing.diagram();
    let parts = [
        front_table(&front, row - 1)?,
        notes.join("\n"),
        pictures::layout_text(&diagram),
        show::proof(&plan.packing)?.0,
    ];
    let mut json = plan_json(plan)?;
    json["ports"] = json!(request.ports);
    json["diagrams"] = json!([diagram]);
    json["front"] = front.plans.iter().map(plan_json).collect::<Result<_>>()?;
    Ok(Outcome::new(show::page(&parts, &design) + &args.save(&design, &[diagram])?, json))
}

fn describe(args: &Args, source: &str) -> Result<Outcome> {
    let is_type = source.parse::<OperandType>().is_ok() && !Path::new(source).exists();
    ensure!(!is_type, "{source} is one operand type: give the weights' too, as in `dsppack plan {source} s4`");
    let design = DesignFlags::default().load(source.as_ref())?;
    let layer = || {
        format!(
            "{source}: kind = {:?} is a layer, and plan shows multipliers, adders and switchable slices",
            design.spec.kind()
        )
    };
    ensure!(!matches!(design.spec, Spec::Conv(_) | Spec::Snn(_)), layer());
    let hardware = crate::Hardware::build(&design).with_context(|| source.to_string())?;
    let Form::Block(block) = &hardware.form else { bail!(layer()) };
    let (dsps, toml) = (block.circuit.dsps(), input::block_toml(&block.spec)?);
    let mut parts: Vec<String> = block.diagrams.iter().map(pictures::layout_text).collect();
    let mut json = json!({ "kind": block.spec.kind(), "dsps": dsps, "latency": block.latency, "design": toml });
    let mut summary = format!("{dsps} DSP{}, latency {}", if dsps == 1 { "" } else { "s" }, block.latency);
    match (&block.statistics, &block.spec) {
        (Some(statistics), _) => {
            let statistics = statistics()?;
            let (mae, wce) = (statistics.overall.mae, statistics.overall.wce);
            summary += &if wce == 0 {
                ", exact.".into()
            } else {
                format!(", MAE {mae:.4}, WCE {wce} ({}).", statistics.method)
            };
            json["statistics"] = json!(statistics);
        }
        (None, Spec::Multiplier(spec))
            if matches!(spec.w, Operands::List(_)) && spec.correction != Correction::Table =>
        {
            let packing = Packing::new(spec)?;
            let (cost, fabric, (proof, claims)) = (packing.cost(), packing.fabric_luts(), show::proof(&packing)?);
            summary +=
                &format!(", about {} LUTs and {} flip-flops. With no DSP, about {fabric} LUTs.", cost.luts, cost.ffs);
            if packing.correction != Correction::Exact {
                summary += "\n`dsppack analyze` gives its error.";
            }
            json = show::figures(&packing)?;
            json["proof"] = claims;
            parts.push(proof);
        }
        (None, _) => summary += ".",
    }
    parts.push(summary);
    json["diagrams"] = json!(block.diagrams);
    Ok(Outcome::new(show::page(&parts, &toml) + &args.save(&toml, &block.diagrams)?, json))
}
