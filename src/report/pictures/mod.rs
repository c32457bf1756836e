//! Layout diagrams and charts.

use crate::packing::Diagram;

/// A bit layout for the terminal.
pub(crate) fn layout_text(diagram: &Diagram) -> String {
    format!("{diagram:?}")
}

/// Bit layouts, one below the other, as an SVG document.
pub(crate) fn layout_svg(_diagrams: &[Diagram]) -> anyhow::Result<String> {
    anyhow::bail!("not built yet")
}
