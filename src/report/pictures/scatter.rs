//! The chart of error against LUTs.

use super::canvas::{At, GRID, MARGIN, MUTED, SERIES, TITLE, font, svg, text_width};
use super::charts::whole;
use anyhow::Result;
use plotters::prelude::{ChartBuilder, Circle, Color, TRANSPARENT};

const SIZE: At = (820, 500);

/// One design.
pub(crate) struct Point {
    pub label: String,
    pub luts: f64,
    pub mae: f64,
    /// Points of one series share a colour.
    pub series: String,
}

/// The top left and bottom right corners of something drawn.
type Bounds = [At; 2];

/// The nearest place for a label that is clear of `taken`, and failing that the least crowded.
fn place((x, y): At, width: i32, taken: &[Bounds], [min, max]: Bounds) -> Bounds {
    let rises = [0, -13, 13, -26, 26, -39, 39, -52, -65, -78];
    let places = rises.into_iter().flat_map(|dy| [(x + 9, y + dy), (x - 9 - width, y + dy)]);
    let cost = |&[from, to]: &Bounds| {
        let hits = taken.iter().filter(|[a, b]| from.0 < b.0 && a.0 < to.0 && from.1 < b.1 && a.1 < to.1);
        (from.0 < min.0 || from.1 < min.1 || to.0 > max.0 || to.1 > max.1, hits.count())
    };
    places.map(|(x, y)| [(x, y - 6), (x + width, y + 6)]).min_by_key(cost).unwrap_or_default()
}

/// Mean absolute error against LUTs. The error's axis is logarithmic, with a line of its own for zero.
pub(crate) fn error_against_luts_svg(title: &str, points: &[Point]) -> Result<String> {
    let exponents = || points.iter().filter(|point| point.mae > 0.0).map(|point| point.mae.log10());
    let (lowest, highest) = (exponents().fold(-1.0, f64::min).floor(), exponents().fold(0.0, f64::max).ceil());
    let height = |mae: f64| if mae > 0.0 { mae.log10() - lowest + 1.0 } else { 0.0 };
    let tick = |y: &f64| match (whole(y).as_str(), (y + lowest - 1.0).round() as i32) {
        ("", _) => String::new(),
        ("0", _) => "exact".into(),
        (_, exponent @ -3..=4) => 10f64.powi(exponent).to_string(),
        (_, exponent) => format!("1e{exponent}"),
    };
    let luts = points.iter().map(|point| point.luts).fold(4.0, f64::max);
    svg(SIZE, |canvas| {
        let area = canvas.0.clone().shrink((MARGIN, TITLE), (SIZE.0 - 2 * MARGIN, SIZE.1 - TITLE - 34));
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(42)
            .y_label_area_size(62)
            .build_cartesian_2d(-0.04 * luts..1.15 * luts, -0.4..highest - lowest + 1.2)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(GRID)
            .axis_style(MUTED)
            .label_style(font(11))
            .axis_desc_style(font(12))
            .y_labels((highest - lowest) as usize + 3)
            .x_label_formatter(&whole)
            .y_label_formatter(&tick)
            .x_desc("LUTs")
            .y_desc("mean absolute error")
            .draw()?;
        let (xs, ys) = chart.plotting_area().get_pixel_range();
        let at = |point: &Point| chart.backend_coord(&(point.luts, height(point.mae)));
        let mut taken: Vec<Bounds> = points.iter().map(at).map(|(x, y)| [(x - 5, y - 5), (x + 5, y + 5)]).collect();
        let mut legend: Vec<(&str, _)> = Vec::new();
        for (index, point) in points.iter().enumerate() {
            let known = legend.iter().find(|(series, _)| *series == point.series).map(|&(_, colour)| colour);
            let colour = known.unwrap_or(SERIES[legend.len() % SERIES.len()]);
            legend.extend(known.is_none().then_some((point.series.as_str(), colour)));
            let (x, y) = at(point);
            let [from, to] =
                place((x, y), text_width(&point.label, 11), &taken, [(xs.start, ys.start), (xs.end, ys.end)]);
            let (near, middle) = (if from.0 > x { from.0 - 2 } else { to.0 + 2 }, (from.1 + to.1) / 2);
            if middle != y {
                canvas.line(&[(x, y), (near, middle)], colour)?;
            }
            // A point shows as a ring around those that are drawn on it.
            let covered = points[index + 1..].iter().filter(|later| at(later) == (x, y)).count().min(2) as u32;
            canvas.0.draw(&Circle::new((x, y), 4 + 2 * covered, colour.filled()))?;
            if from.0 > x {
                canvas.left(&point.label, (from.0, middle), &font(11))?;
            } else {
                canvas.right(&point.label, (to.0, middle), &font(11))?;
            }
            taken.push([from, to]);
        }
        canvas.legend((MARGIN, SIZE.1 - MARGIN), &legend)?;
        canvas.title(title, (0, 0), SIZE.0)
    })
}
