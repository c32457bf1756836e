//! The speed of the simulators and of export, and the area of the board's top.

mod support;

use support::{Scratch, json, random, reference, table, timed};

/// A design file of a 3×3 layer with seeded weights, and one frame for it.
fn layer(
    scratch: &Scratch,
    [inputs, outputs]: [usize; 2],
    [height, width]: [usize; 2],
    dsps: usize,
) -> (String, String) {
    scratch.npy("w.npy", &[outputs, inputs, 3, 3], &random(1, outputs * inputs * 9, -8, 7));
    let keys = format!(
        "kind = 'conv'\na = 'u4'\nw = 's4'\nweights = 'w.npy'\ninput = [{height}, {width}]\npadding = 1\ndsps = {dsps}"
    );
    (
        scratch.write("layer.toml", keys),
        scratch.npy("x.npy", &[1, inputs, height, width], &random(2, inputs * height * width, 0, 15)),
    )
}

fn speeds() -> Vec<Vec<String>> {
    let scratch = Scratch::new();
    let rate = |engine: &str, frame: [usize; 2]| {
        let (design, x) = layer(&scratch, [64, 64], frame, 96);
        let run = json(&["simulate", &design, "--input", &x, "--output", &scratch.path("y.npy"), "--engine", engine]);
        run["cycles"].as_f64().unwrap() / run["seconds"].as_f64().unwrap()
    };
    let rates = [("icarus", [4, 24]), ("rust", [64, 96]), ("verilator", [64, 96])]
        .map(|(engine, frame)| (engine, rate(engine, frame)));
    rates
        .map(|(engine, rate)| vec![format!("`{engine}`"), format!("{rate:.0}"), format!("{:.0}", rate / rates[0].1)])
        .into()
}

fn commands() -> Vec<Vec<String>> {
    let scratch = Scratch::new();
    let (design, x) = layer(&scratch, [64, 64], [128, 128], 96);
    let simulate = timed(&["simulate", &design, "--input", &x, "--output", &scratch.path("y.npy")]);
    let (design, _) = layer(&scratch, [96, 96], [16, 48], 1728);
    let export = timed(&["export", &design, "--out", &scratch.path("out")]);
    let dsps = json(&["export", &design, "--out", &scratch.path("out")])["dsps"].clone();
    let spiking = |frames: usize| {
        let x = scratch.npy("x.npy", &[frames, 16, 64], &random(1, frames * 16 * 64, 0, 1));
        let takes = timed(&["simulate", "snn", "--input", &x, "--output", &scratch.path("y.npy")]);
        vec![format!("`simulate snn`, {frames} frames"), takes]
    };
    vec![
        vec!["`simulate`, that layer on a 128×128 frame".into(), simulate],
        vec![format!("`export`, 96→96 channels on {dsps} DSPs"), export],
        spiking(100),
        spiking(10_000),
    ]
}

fn board_areas() -> Vec<Vec<String>> {
    let conv17 = reference("models/espcn/conv17.toml");
    let network = reference("models/kws-mlp-w3a3/model.onnx");
    let cases: [(&str, &[&str], &str); 4] = [
        ("The demo", &["demo"], "zcu104"),
        ("ESPCN's `Conv_17`", &[&conv17], "zcu104"),
        ("`kws-mlp-w3a3`", &[&network, "--dsps", "64"], "zcu104"),
        ("`kws-mlp-w3a3`", &[&network, "--dsps", "64"], "zcu104-pynq"),
    ];
    let row = |(name, design, board): (&str, &[&str], &str)| {
        let scratch = Scratch::new();
        json(&[&["export"], design, &["--board", board, "--out", &scratch.path("out")]].concat());
        let area = json(&["synth", &scratch.path("out"), "--board-top"]);
        support::assert_fast(name, &area);
        [name.into(), format!("`{board}`")]
            .into_iter()
            .chain(["dsps", "luts", "ffs", "brams", "depth"].map(|key| area[key].to_string()))
            .chain([support::estimated_clock(&area)])
            .collect()
    };
    cases.map(row).into()
}

fn main() {
    support::serve(support::command);
    table("simulation-speed", &["Engine", "Cycles a second", "Times Icarus"], speeds);
    table("simulation-commands", &["Command", "Takes"], commands);
    table(
        "board-area",
        &["Design", "Board", "DSPs", "LUTs", "Flip-flops", "Block RAMs", "Logic depth", support::CLOCK],
        board_areas,
    );
    if support::wanted("demo-picture") {
        let scratch = Scratch::new();
        let [input, output] = ["input", "output"]
            .map(|name| support::checkout(&format!("docs/img/demo-{name}.png")).display().to_string());
        json(&["export", "--out", &scratch.path("out")]);
        json(&["run", &scratch.path("out"), "--simulate", "--input", &input, "--output", &output]);
    }
}
