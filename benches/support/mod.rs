//! Puts a benchmark's figures into the docs.
#![allow(dead_code)] // Each benchmark uses a part.

#[path = "../../tests/support/mod.rs"]
mod shared;
pub use shared::*;

use serde::{Deserialize, Serialize};

const PAGE: &str = "docs/figures.md";

/// Measures one table and puts it between `<!-- name -->` and `<!-- /name -->` in `docs/figures.md`.
///
/// `cargo bench -- NAME` measures only the tables whose names hold NAME. Outside `cargo bench` nothing runs.
pub fn table(name: &str, header: &[&str], measure: impl FnOnce() -> Vec<Vec<String>>) {
    if !wanted(name) {
        return;
    }
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = [header.iter().map(|&cell| cell.into()).collect(), vec!["---".into(); header.len()]];
    let table: String = head.into_iter().chain(measure()).map(line).collect();
    println!("{name}:\n{table}");
    let path = checkout(PAGE);
    let text = std::fs::read_to_string(&path).unwrap();
    let (open, close) = (format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (before, rest) = text.split_once(&open).unwrap_or_else(|| panic!("{PAGE} lacks {open}"));
    let (_, after) = rest.split_once(&close).unwrap_or_else(|| panic!("{PAGE} lacks {close}"));
    std::fs::write(path, format!("{before}{open}{table}{close}{after}")).unwrap();
}

/// A whole number with commas between its thousands.
pub fn grouped(value: f64) -> String {
    let digits = format!("{value:.0}");
    let groups: Vec<&str> = digits.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
    groups.join(",")
}

/// The heading of a column of [`estimated_clock`]s.
pub const CLOCK: &str = "Estimated MHz (slowest path)";

/// The slowest path in the JSON of `synth` takes at most 2.1 ns, by the estimate for speed grade -2.
pub fn assert_fast(title: &str, area: &serde_json::Value) {
    let path = &area["slowest_paths"][0];
    assert!(path["ns"].as_f64().unwrap() <= 2.1, "{title}: {path}");
}

/// From the JSON of `synth`, or of an `Area`.
pub fn estimated_clock(area: &serde_json::Value) -> String {
    let Some(ns) = area["slowest_paths"][0]["ns"].as_f64() else { return "none".into() };
    format!("{}–{} ({ns:.2} ns)", area["clock_mhz"][0], area["clock_mhz"][1])
}

/// Whether `cargo bench` asks for the table or picture with this name.
pub fn wanted(name: &str) -> bool {
    let (flags, filters): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    flags.iter().any(|flag| flag == "--bench")
        && (filters.is_empty() || filters.iter().any(|filter| name.contains(filter)))
}

/// The flag with which [`timed`] starts the benchmark again for one job.
const JOB: &str = "--job";

/// The seconds and the peak memory of one job, in a process of its own. `main` must begin with [`serve`].
pub fn timed(arguments: &[&str]) -> String {
    let job = measured(arguments);
    format!("{:.3} s, {} MB", job.seconds, job.megabytes)
}

/// The same with the seconds of all cores together.
pub fn cpu_timed(arguments: &[&str]) -> String {
    let job = measured(arguments);
    format!("{:.1} s, {} MB", job.cpu_seconds, job.megabytes)
}

#[derive(Deserialize, Serialize)]
struct Measured {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: u64,
}

fn measured(arguments: &[&str]) -> Measured {
    let output =
        std::process::Command::new(std::env::current_exe().unwrap()).arg(JOB).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_str(String::from_utf8(output.stdout).unwrap().lines().last().unwrap()).unwrap()
}

/// If this process was started for a job, does the job and exits. It reads its own figures from Linux.
pub fn serve(job: impl FnOnce(&[String])) {
    const TICKS_A_SECOND: f64 = 100.0;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.first().is_some_and(|first| first == JOB) {
        let start = std::time::Instant::now();
        job(&arguments[1..]);
        let seconds = start.elapsed().as_secs_f64();
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        let megabytes = peak.unwrap().parse::<u64>().unwrap().div_ceil(1024);
        let stat = std::fs::read_to_string("/proc/self/stat").unwrap();
        let user_and_system = stat.rsplit(')').next().unwrap().split_whitespace().skip(11).take(2);
        let cpu_seconds = user_and_system.map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_A_SECOND;
        println!("{}", serde_json::to_string(&Measured { seconds, cpu_seconds, megabytes }).unwrap());
        std::process::exit(0);
    }
}

/// The job of running `dsppack` with these arguments.
pub fn command(arguments: &[String]) {
    let arguments = ["dsppack"].into_iter().chain(arguments.iter().map(String::as_str));
    assert_eq!(dsp_packing::cli::main(arguments.map(Into::into)), std::process::ExitCode::SUCCESS);
}
