//! Tables of numbers as heat maps.

use super::canvas::{BLUE, INK, MARGIN, MUTED, RED, TITLE, bold, font, svg, text_width, tint};
use anyhow::Result;
use plotters::style::{Color, FontTransform, WHITE};

/// Tables with the same rows and columns, side by side on one colour scale.
pub(crate) struct HeatMap {
    pub title: String,
    pub row_title: String,
    pub column_title: String,
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// A cell of the first is framed where it is above that of every other.
    pub panels: Vec<Panel>,
}

pub(crate) struct Panel {
    pub title: String,
    /// By row, then column. `None` is left empty.
    pub cells: Vec<Vec<Option<f64>>>,
}

impl Panel {
    fn cell(&self, row: usize, column: usize) -> Option<f64> {
        *self.cells.get(row)?.get(column)?
    }
}

impl HeatMap {
    fn leads(&self, row: usize, column: usize) -> bool {
        let Some((first, others)) = self.panels.split_first() else { return false };
        let best = others.iter().filter_map(|panel| panel.cell(row, column)).reduce(f64::max);
        first.cell(row, column).zip(best).is_some_and(|(ours, best)| ours > best)
    }
}

/// The heat maps as an SVG document: up to three abreast, and two abreast if there are more.
pub(crate) fn heat_map_svg(map: &HeatMap) -> Result<String> {
    const CELL: i32 = 34;
    let values = || map.panels.iter().flat_map(|panel| panel.cells.iter().flatten().flatten().copied());
    let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
    // The root tells the many small values apart.
    let heat = |value: f64| if most > least { ((value - least) / (most - least)).sqrt() } else { 0.5 };
    let grid = (map.columns.len() as i32 * CELL, map.rows.len() as i32 * CELL);
    let inset = (MARGIN + 22 + map.rows.iter().map(|row| text_width(row, 12)).max().unwrap_or(0), 28);
    let pitch = (inset.0 + grid.0 + 8, inset.1 + grid.1 + 52);
    let abreast = if map.panels.len() > 3 { 2 } else { map.panels.len().max(1) };
    let size = (abreast as i32 * pitch.0 + MARGIN, TITLE + map.panels.len().div_ceil(abreast) as i32 * pitch.1 + 28);
    let cells = || (0..map.rows.len()).flat_map(|row| (0..map.columns.len()).map(move |column| (row, column)));
    svg(size, |canvas| {
        for (index, panel) in map.panels.iter().enumerate() {
            let left = (index % abreast) as i32 * pitch.0 + inset.0;
            let top = TITLE + (index / abreast) as i32 * pitch.1 + inset.1;
            let middle = |row: usize, column: usize| {
                (left + column as i32 * CELL + CELL / 2, top + row as i32 * CELL + CELL / 2)
            };
            canvas.centre(&panel.title, (left + grid.0 / 2, top - 14), &bold(13))?;
            canvas.centre(&map.column_title, (left + grid.0 / 2, top + grid.1 + 30), &font(12))?;
            let upright = font(12).transform(FontTransform::Rotate270);
            canvas.centre(&map.row_title, (left - inset.0 + MARGIN + 4, top + grid.1 / 2), &upright)?;
            for (row, name) in map.rows.iter().enumerate() {
                canvas.right(name, (left - 6, middle(row, 0).1), &font(12).color(&MUTED))?;
            }
            for (column, name) in map.columns.iter().enumerate() {
                canvas.centre(name, (middle(0, column).0, top + grid.1 + 11), &font(12).color(&MUTED))?;
            }
            for (row, column) in cells() {
                let (value, (x, y), half) = (panel.cell(row, column), middle(row, column), CELL / 2 - 1);
                let fill = value.map_or(tint(MUTED, 0.07), |value| tint(BLUE, 0.12 + 0.88 * heat(value)));
                canvas.fill((x - half, y - half), (x + half, y + half), fill)?;
                if let Some(value) = value {
                    let ink = if heat(value) > 0.7 { WHITE } else { INK };
                    canvas.centre(&((value * 100.0).round() / 100.0).to_string(), (x, y), &font(13).color(&ink))?;
                }
                if index == 0 && map.leads(row, column) {
                    canvas.frame((x - half + 1, y - half + 1), (x + half - 1, y + half - 1), RED.stroke_width(3))?;
                }
            }
        }
        if cells().any(|(row, column)| map.leads(row, column)) {
            canvas.legend((inset.0, size.1 - MARGIN), &[("framed: above every other table", RED)])?;
        }
        canvas.title(&map.title, (0, 0), size.0)
    })
}
