//! Bar charts: the distribution of errors, and density.

use super::canvas::{At, BLUE, Canvas, GREEN, GRID, INK, MARGIN, MUTED, RED, TITLE, font, svg, text_width, tint};
use crate::packing::Bin;
use anyhow::Result;
use plotters::prelude::{ChartBuilder, Color, TRANSPARENT};
use std::collections::BTreeMap;

/// How often each error occurs.
pub(crate) struct Distribution<'a> {
    pub title: String,
    pub bins: &'a [Bin],
}

/// A number with a true minus sign, or nothing if it is not whole.
pub(super) fn whole(value: &f64) -> String {
    let rounded = value.round() + 0.0;
    let digits = if rounded.abs() < 1e7 { format!("{rounded}") } else { format!("{rounded:.1e}") };
    if (value - rounded).abs() < 1e-6 { digits.replace('-', "−") } else { String::new() }
}

/// One bar chart for each distribution, two abreast.
pub(crate) fn distributions_svg(distributions: &[Distribution]) -> Result<String> {
    let columns = distributions.len().clamp(1, 2);
    let size = if columns == 1 { (720, 360) } else { (450, 280) };
    svg((columns as i32 * size.0, distributions.len().div_ceil(columns) as i32 * size.1), |canvas| {
        let corner = |index: usize| ((index % columns) as i32 * size.0, (index / columns) as i32 * size.1);
        distributions.iter().enumerate().try_for_each(|(index, one)| distribution(canvas, one, corner(index), size))
    })
}

fn distribution(canvas: &Canvas, Distribution { title, bins }: &Distribution, corner: At, size: At) -> Result<()> {
    let middle = |bin: &Bin| bin.from.midpoint(bin.to) as f64;
    let errors = || bins.iter().map(middle);
    let (least, most) = (errors().fold(-1.0, f64::min), errors().fold(1.0, f64::max));
    // Errors that would share a few pixels share a bar. Right results keep their own.
    let step = ((most - least) / f64::from(size.0 / 4)).ceil().max(1.0);
    let mut bars = BTreeMap::new();
    for bin in *bins {
        let bar = (middle(bin) / step).round() as i64;
        *bars.entry(if bar == 0 { bin.from.signum() } else { bar }).or_insert(0.0) += bin.percent;
    }
    let room = (0.04 * (most - least)).max(0.6);
    let area =
        canvas.0.clone().shrink((corner.0 + MARGIN, corner.1 + TITLE), (size.0 - 2 * MARGIN, size.1 - TITLE - 8));
    let mut chart = ChartBuilder::on(&area)
        .x_label_area_size(42)
        .y_label_area_size(50)
        .build_cartesian_2d(least - room..most + room, 0.0..1.12 * bars.values().fold(1.0, |a: f64, &b| a.max(b)))?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(GRID)
        .axis_style(MUTED)
        .label_style(font(11))
        .axis_desc_style(font(12))
        .x_labels(if most - least < 1e5 { 10.min((most - least) as usize + 2) } else { 4 })
        .y_labels(6)
        .x_label_formatter(&whole)
        .y_label_formatter(&whole)
        .x_desc("error: result − exact result")
        .y_desc("results, %")
        .draw()?;
    let pitch = chart.backend_coord(&(step, 0.0)).0 - chart.backend_coord(&(0.0, 0.0)).0;
    let half = (pitch * 2 / 5).clamp(1, 36);
    for (&bar, &share) in &bars {
        let [(x, top), (_, foot)] = [share, 0.0].map(|y| chart.backend_coord(&(bar as f64 * step, y)));
        // However rare, an error shows.
        canvas.fill((x - half, top.min(foot - 2)), (x + half, foot), if bar == 0 { GREEN } else { RED })?;
        if pitch >= 36 || bar == 0 && bars.range(-5..=5).all(|(_, &near)| near <= share) {
            let label = if share < 0.005 { "<0.01".into() } else { format!("{share:.2}") };
            canvas.centre(&label, (x, top - 10), &font(11))?;
        }
    }
    canvas.title(title, corner, size.0)
}

/// One bar of the density chart.
pub(crate) struct Density {
    pub label: String,
    pub computed: f64,
    pub published: Option<f64>,
    /// Whether every result is right.
    pub exact: bool,
}

/// Densities as bars, with a tick at each published value.
pub(crate) fn density_svg(title: &str, bars: &[Density]) -> Result<String> {
    const ROW: i32 = 30;
    let left = 2 * MARGIN + bars.iter().map(|bar| text_width(&bar.label, 12)).max().unwrap_or(0);
    let size = (left + 560, TITLE + bars.len() as i32 * ROW + 76);
    let most = bars.iter().flat_map(|bar| [bar.computed, bar.published.unwrap_or(0.0)]).fold(1.0, f64::max);
    svg(size, |canvas| {
        let area = canvas.0.clone().shrink((left, TITLE), (size.0 - left - MARGIN, bars.len() as i32 * ROW + 42));
        let mut chart = ChartBuilder::on(&area).x_label_area_size(42).build_cartesian_2d(0.0..1.3 * most, 0.0..1.0)?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID)
            .axis_style(MUTED)
            .label_style(font(11))
            .axis_desc_style(font(12))
            .x_desc("density: bits of results / bits of P")
            .draw()?;
        let x = |value: f64| chart.backend_coord(&(value, 0.0)).0;
        let (exact, approximate) = (tint(GREEN, 0.8), tint(BLUE, 0.55));
        for (index, bar) in bars.iter().enumerate() {
            let y = TITLE + index as i32 * ROW + ROW / 2;
            canvas.right(&bar.label, (left - 8, y), &font(12))?;
            canvas.fill((left, y - 9), (x(bar.computed), y + 9), if bar.exact { exact } else { approximate })?;
            let mut label = format!("{:.3}", bar.computed);
            if let Some(published) = bar.published {
                canvas.line(&[(x(published), y - 12), (x(published), y + 12)], INK.stroke_width(2))?;
                label += &format!(" (paper: {published})");
            }
            canvas.left(&label, (x(bar.computed.max(bar.published.unwrap_or(0.0))) + 8, y), &font(11))?;
        }
        canvas
            .legend((left, size.1 - MARGIN), &[("exact", exact), ("approximate", approximate), ("published", INK)])?;
        canvas.title(title, (0, 0), size.0)
    })
}
