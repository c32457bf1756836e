//! The planner's products per DSP beside those of other projects.

use super::Outcome;
use crate::files;
use crate::model::{MultiplierSpec, OperandType, Operands};
use crate::packing::Ports;
use crate::packing::planner::Request;
use crate::report::pictures::{HeatMap, Panel, heat_map_svg};
use crate::report::table;
use anyhow::Result;
use serde_json::json;
use std::path::Path;

/// By the signed weight's bits, then the unsigned activation's, from 2 to 8. Zero is a cell without a figure.
type Cells = [[f64; 7]; 7];

/// From the search in fffasttime/AnyPackingNet (a1c5166), which leaves out the most negative weight.
const MIXQ: Cells = [
    [12., 8., 8., 6., 6., 4., 4.],
    [10., 8., 6., 6., 4., 4., 4.],
    [8., 6., 6., 4., 4., 4., 3.],
    [6., 6., 4., 4., 4., 4., 2.],
    [6., 4., 4., 4., 2., 2., 2.],
    [4., 4., 4., 4., 2., 2., 2.],
    [4., 4., 3., 2., 2., 2., 2.],
];

/// The cells at which `mvu.sv` of Xilinx/finn (73ba5ed) was measured.
const FINN: Cells = [
    [9., 0., 0., 0., 0., 0., 0.],
    [0., 5., 0., 0., 0., 0., 0.],
    [0., 0., 4., 0., 0., 0., 3.],
    [0., 0., 0., 0., 0., 0., 0.],
    [0., 0., 0., 0., 2., 0., 0.],
    [0., 0., 0., 0., 0., 0., 0.],
    [0., 0., 0., 0., 0., 0., 2.],
];

pub(super) fn run(svg: Option<&Path>) -> Result<Outcome> {
    let (mut planned, mut listed) = (Cells::default(), Vec::new());
    for (row, column) in (0..7).flat_map(|row| (0..7).map(move |column| (row, column))) {
        let (a, w) = (OperandType::new(column as u32 + 2, false)?, OperandType::new(row as u32 + 2, true)?);
        let request = Request::new(&MultiplierSpec::new(Operands::Any(a), Operands::Any(w)), Ports::DSP48E2);
        let front = request.front()?;
        let plan = &front.plans[front.chosen];
        planned[row][column] = plan.macs;
        let finn = Some(FINN[row][column]).filter(|&figure| figure > 0.0);
        listed.push(json!({ "a": a, "w": w, "products": plan.packing.products(), "luts": plan.luts, "mixq": MIXQ[row][column], "finn": finn }));
    }
    let names = |sign: char| (2..=8).map(|bits| format!("{sign}{bits}")).collect::<Vec<_>>();
    let panel = |(title, cells): (&str, Cells)| Panel {
        title: title.into(),
        cells: cells
            .iter()
            .map(|row| row.iter().map(|&figure| Some(figure).filter(|&figure| figure > 0.0)).collect())
            .collect(),
    };
    let map = HeatMap {
        title: "Exact products per DSP48E2 and cycle".into(),
        row_title: "weights".into(),
        column_title: "activations".into(),
        rows: names('s'),
        columns: names('u'),
        panels: [("dsppack plan", planned), ("MixQ", MIXQ), ("FINN", FINN)].map(panel).into(),
    };
    let row = |row: usize| {
        let cell = |column: usize| format!("{} ({})", planned[row][column], MIXQ[row][column]);
        [map.rows[row].clone()].into_iter().chain((0..7).map(cell)).collect()
    };
    let header: Vec<String> = [String::new()].into_iter().chain(names('u')).collect();
    let above = planned.as_flattened().iter().zip(MIXQ.as_flattened()).filter(|(ours, theirs)| ours > theirs).count();
    let mut text = format!(
        "{}, with MixQ's in brackets\n{}\nAbove MixQ in {above} of 49 cells.",
        map.title,
        table(&header, (0..7).map(row))
    );
    if let Some(path) = svg {
        files::write(path, heat_map_svg(&map)?)?;
        text += &format!("\nSaved {}.", path.display());
    }
    Ok(Outcome::new(text, json!({ "cells": listed })))
}
