//! The trained networks: their rates, their areas, and the time that the tool takes for them.

#[path = "support/areas.rs"]
mod areas;
#[path = "../tests/network/published.rs"]
mod published;
#[path = "../tests/input/reals.rs"]
#[allow(dead_code)]
mod reals;
mod support;

use published::{NETWORKS, ON_PYNQ_Z2, ORDINARY, Trained, fits_pynq_z2};
use reals::Reals;
use serde_json::Value;
use support::{Scratch, grouped, table, timed};

/// The fewest frames from which a rate is measured.
const RATE_FRAMES: usize = 3;
/// yosys takes far longer on a larger network, so those have a table of their own.
const MOST_QUICK_DSPS: usize = 1000;

/// The network's own inputs, repeated until there are enough for a rate.
fn frames(network: &Trained, scratch: &Scratch) -> String {
    use npyz::WriterBuilder;
    let own = network.path("input.npy");
    let (mut shape, values) = published::read(&own);
    if shape[0] as usize >= RATE_FRAMES {
        return own;
    }
    shape[0] *= RATE_FRAMES as u64;
    let mut bytes = Vec::new();
    let mut writer = npyz::WriteOptions::new().default_dtype().shape(&shape).writer(&mut bytes).begin_nd().unwrap();
    writer.extend(values.repeat(RATE_FRAMES).into_iter().map(|value| value as f32)).unwrap();
    writer.finish().unwrap();
    scratch.write("frames.npy", bytes)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn rates() -> Vec<Vec<String>> {
    let row = |network: &Trained| {
        let scratch = Scratch::new();
        let run = network.run("simulate", &["--input", &frames(network, &scratch)]);
        vec![
            format!("`{}`", network.name),
            format!("{} of {}", run["dsps"], network.dsps),
            grouped(number(&run["cycles_per_frame"])),
            grouped(number(&run["planned_cycles_per_frame"])),
            format!("{:.2}", number(&run["sustained_macs_per_dsp"])),
            grouped(number(&run["latency_cycles"])),
        ]
    };
    NETWORKS.iter().map(row).collect()
}

/// `simulate` holds every output to plain integer arithmetic.
fn ordinary() -> Vec<Vec<String>> {
    let row = |network: &Trained| {
        let scratch = Scratch::new();
        let out = scratch.path("out");
        let estimate = network.run("export", &["--out", &out])["estimate"].take();
        let run = support::json(&["simulate", &out, "--input", &frames(network, &scratch)]);
        assert_eq!(run["passed"], true, "{}", network.name);
        assert!(number(&run["planned_cycles_per_frame"]) <= network.cycles as f64, "{}: {run}", network.name);
        vec![
            format!("`{}`", network.title()),
            format!("{} of {}", grouped(number(&run["dsps"])), grouped(network.dsps as f64)),
            grouped(number(&run["cycles_per_frame"])),
            format!("{:.2}", number(&run["sustained_macs_per_dsp"])),
            grouped(number(&estimate["luts"])),
            number(&estimate["brams"]).to_string(),
            number(&estimate["urams"]).to_string(),
        ]
    };
    ORDINARY.iter().map(row).collect()
}

fn areas<'a>(networks: impl Iterator<Item = &'a Trained>) -> Vec<Vec<String>> {
    networks.map(|network| areas::row(&network.title(), &network.run("synth", &[]))).collect()
}

/// The Verilog's output is held to the runtime's on the way.
fn on_pynq_z2() -> Vec<Vec<String>> {
    let row = |network: &Trained| {
        let mut run = network.check_in("verilator");
        if number(&run["frames"]) < RATE_FRAMES as f64 {
            run = network.run("simulate", &["--engine", "verilator", "--input", &frames(network, &Scratch::new())]);
        }
        let area = network.run("synth", &[]);
        assert!(fits_pynq_z2(&area), "{}: {} LUTs, {} block RAMs", network.name, area["luts"], area["brams"]);
        vec![
            format!("`{}`", network.name),
            run["dsps"].to_string(),
            grouped(number(&run["cycles_per_frame"])),
            format!("{:.2}", number(&run["sustained_macs_per_dsp"])),
            format!("{} ({})", grouped(number(&area["luts"])), grouped(number(&area["estimate"]["luts"]))),
            format!("{} ({})", number(&area["brams"]), number(&area["estimate"]["brams"])),
            area["depth"].to_string(),
        ]
    };
    ON_PYNQ_Z2.iter().map(row).collect()
}

/// Each engine's output is held to the runtime's on the way.
fn speeds() -> Vec<Vec<String>> {
    let row = |network: &Trained| {
        let scratch = Scratch::new();
        let export = network.arguments("export", &["--out", &scratch.path("out")]);
        let mut row =
            vec![format!("`{}`", network.name), timed(&export.iter().map(String::as_str).collect::<Vec<_>>())];
        for engine in ["model", "rust", "verilator"] {
            let run = network.check_in(engine);
            row.push(format!("{:.1}", number(&run["frames"]) / number(&run["seconds"])));
        }
        row
    };
    NETWORKS.iter().map(row).collect()
}

/// A network's folder, the endings of its model and of its outputs, its DSPs, and an engine.
type Deployed = [&'static str; 5];

const DEPLOYED: [Deployed; 3] = [
    ["blazeface-int8", "tflite", "npz", "256", "rust"],
    ["blazeface-int8", "tflite", "npz", "256", "verilator"],
    ["mobilenet-v3-int8", "onnx", "npy", "256", "rust"],
];
/// It takes far longer than the others, and so has a table of its own.
const YOLO: Deployed = ["yolov8n-int8", "onnx", "npz", "1024", "rust"];

/// Each is held to its runtime's outputs, under idle input and back-pressure.
fn deployed(networks: &[Deployed]) -> Vec<Vec<String>> {
    let row = |&[name, format, outputs, dsps, engine]: &Deployed| {
        let file = |file: &str| support::reference(&format!("models/{name}/{file}"));
        let scratch = Scratch::new();
        let output = scratch.path(&format!("y.{outputs}"));
        let files = [&file(&format!("model.{format}")), "--input", &file("input.npy"), "--output", &output];
        let flags = ["--dsps", dsps, "--engine", engine, "--idle", "0.1", "--stall", "0.1"];
        let run = support::json(&[&["simulate"], &files[..], &flags].concat());
        let [got, expected] = [&output, &file(&format!("expected.{outputs}"))].map(|path| Reals::read_all(path));
        assert!(got.keys().eq(expected.keys()), "{name}: {:?}", got.keys());
        let differing: usize = got.values().zip(expected.values()).map(|(got, own)| got.errors(own).len()).sum();
        assert_eq!(differing, 0, "{name} in {engine}");
        let compared: usize = expected.values().map(|tensor| tensor.values.len()).sum();
        vec![
            format!("`{name}`"),
            format!("`{engine}`"),
            format!("{} of {dsps}", run["dsps"]),
            grouped(number(&run["planned_cycles_per_frame"])),
            format!("{differing} of {}", grouped(compared as f64)),
        ]
    };
    networks.iter().map(row).collect()
}

fn deployed_areas() -> Vec<Vec<String>> {
    let row = |&[name, format, _, dsps, _]: &Deployed| {
        let model = support::reference(&format!("models/{name}/model.{format}"));
        areas::row(name, &support::json(&["synth", &model, "--dsps", dsps]))
    };
    DEPLOYED.iter().filter(|[.., engine]| *engine == "rust").map(row).collect()
}

fn main() {
    support::serve(support::command);
    let header = ["Network", "DSPs", "Cycles a frame", "Planned", "MACs per DSP and cycle", "Latency"];
    table("network-rates", &header, rates);
    let header = ["Network", "DSPs", "Cycles a frame", "MACs per DSP and cycle", "LUTs", "Block RAMs", "UltraRAMs"];
    table("network-budgets", &header, ordinary);
    table("network-areas", &areas::HEADER, || areas(NETWORKS.iter()));
    let is_quick = |network: &&Trained| network.dsps <= MOST_QUICK_DSPS;
    table("budget-areas", &areas::HEADER, || areas(ORDINARY.iter().filter(is_quick)));
    table("full-device-areas", &areas::HEADER, || areas(ORDINARY.iter().filter(|network| !is_quick(network))));
    table("deployed-areas", &areas::HEADER, deployed_areas);
    let header = ["Network", "DSPs", "Cycles a frame", "MACs per DSP and cycle", "LUTs", "Block RAMs", "Logic depth"];
    table("network-pynq-z2", &header, on_pynq_z2);
    let header = ["Network", "Engine", "DSPs", "Planned cycles a frame", "Outputs that differ"];
    table("network-deployed", &header, || deployed(&DEPLOYED));
    table("network-yolo", &header, || deployed(&[YOLO]));
    table("network-speeds", &["Network", "`export`", "`model`", "`rust`", "`verilator`"], speeds);
}
