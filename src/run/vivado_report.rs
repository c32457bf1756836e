//! Reads Vivado's utilisation and timing reports.

use anyhow::{Context, Result, bail};
use serde::Serialize;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// How far below a folder reports are looked for.
const MAX_DEPTH: usize = 4;

#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Utilization {
    pub dsps: f64,
    pub luts: f64,
    pub ffs: f64,
    /// In RAMB36, with a URAM as eight.
    pub brams: f64,
}

/// The worst slacks in nanoseconds. One is missing where nothing of its kind was timed.
#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct Slack {
    pub setup: Option<f64>,
    pub hold: Option<f64>,
    pub pulse_width: Option<f64>,
}

impl Slack {
    pub fn is_met(&self) -> bool {
        self.setup.is_some()
            && self.hold.is_some()
            && [self.setup, self.hold, self.pulse_width].iter().flatten().all(|&slack| slack >= 0.0)
    }
}

/// The newest report of each kind.
pub(crate) struct Reports {
    pub utilization: Option<(PathBuf, Utilization)>,
    pub timing: Option<(PathBuf, Slack)>,
    /// The top that the utilisation report names.
    pub design: Option<String>,
}

impl Reports {
    /// Reports are known by what they hold, whatever their `.rpt` files are called.
    pub fn find(folder: &Path) -> Result<Self> {
        let mut paths = Vec::new();
        list(folder, MAX_DEPTH, &mut paths).with_context(|| format!("cannot read {}", folder.display()))?;
        paths.sort();
        let mut reports = Self { utilization: None, timing: None, design: None };
        for (_, path) in paths.into_iter().rev() {
            let named = || path.display().to_string();
            let text = String::from_utf8_lossy(&std::fs::read(&path).with_context(named)?).into_owned();
            if reports.utilization.is_none()
                && text.contains("Utilization Design Information") | text.contains("| CLB LUTs")
            {
                reports.design = text
                    .lines()
                    .find_map(|line| Some(line.strip_prefix("| Design ")?.trim().strip_prefix(": ")?.into()));
                reports.utilization = Some((path.clone(), utilization(&text).with_context(named)?));
            }
            if reports.timing.is_none() && text.contains("Design Timing Summary") {
                reports.timing = Some((path.clone(), slack(&text).with_context(named)?));
            }
        }
        if reports.utilization.is_none() && reports.timing.is_none() {
            bail!(
                "{} holds no utilisation or timing report of Vivado's: run its build.tcl or ooc.tcl first",
                folder.display()
            );
        }
        Ok(reports)
    }
}

fn list(folder: &Path, depth: usize, paths: &mut Vec<(SystemTime, PathBuf)>) -> Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() && depth > 0 {
            list(&entry.path(), depth - 1, paths)?;
        } else if entry.path().is_file()
            && entry.path().extension().is_some_and(|ending| ending.eq_ignore_ascii_case("rpt"))
        {
            paths.push((entry.metadata()?.modified()?, entry.path()));
        }
    }
    Ok(())
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn utilization(text: &str) -> Result<Utilization> {
    // The columns after the first number differ between versions.
    let used = |name: &str| {
        let row = |line: &str| {
            let mut cells = line.trim().strip_prefix('|')?.split('|').map(str::trim);
            (cells.next()?.trim_end_matches('*') == name).then(|| number(cells.next()?))?
        };
        text.lines()
            .find_map(row)
            .with_context(|| format!("it has no row {name:?} with a number: is it cut short, or not for UltraScale+?"))
    };
    let brams = used("Block RAM Tile")? + 8.0 * used("URAM").unwrap_or(0.0);
    Ok(Utilization { luts: used("CLB LUTs")?, ffs: used("CLB Registers")?, brams, dsps: used("DSPs")? })
}

fn slack(text: &str) -> Result<Slack> {
    let summary = text.lines().skip_while(|line| !line.contains("Design Timing Summary"));
    let row = summary
        .skip_while(|line| !line.trim_start().starts_with("WNS(ns)"))
        .skip(1)
        .find(|line| line.contains(|c: char| c.is_alphanumeric()));
    let fields: Vec<&str> = row.unwrap_or_default().split_whitespace().collect();
    let [setup, _, _, _, hold, _, _, _, pulse_width, _, _, _] = fields[..] else {
        bail!("its timing summary is cut short")
    };
    Ok(Slack { setup: number(setup), hold: number(hold), pulse_width: number(pulse_width) })
}
