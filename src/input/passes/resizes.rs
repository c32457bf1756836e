//! Makes one stage of two that pick rows and columns. The lowering picks along one axis at a time.

use super::draft::Draft;
use crate::model::network::{Operation, Rearrange};
use anyhow::Result;

pub(super) fn merge_chains(draft: &mut Draft) -> Result<()> {
    for first in draft.ids() {
        let Operation::Rearrange(Rearrange::Resize { rows, columns }) = &draft.nodes[first].operation else { continue };
        let Some(second) = draft.sole_consumer(first) else { continue };
        let Operation::Rearrange(Rearrange::Resize { rows: later_rows, columns: later_columns }) =
            &draft.nodes[second].operation
        else {
            continue;
        };
        let rows = later_rows.iter().map(|&row| rows[row]).collect();
        let columns = later_columns.iter().map(|&column| columns[column]).collect();
        draft.nodes[second].operation = Operation::Rearrange(Rearrange::Resize { rows, columns });
        draft.bypass(first);
    }
    Ok(())
}
