//! The places where a model's runtimes give other codes than its arithmetic as written, and may differ themselves.

use super::function::{Function, Op, Ties};

/// The share of sums on a tie from which it is worth a note. Chance puts about one in 10,000 there.
const MANY_TIES: f64 = 0.01;
/// The most nodes that one note names.
const MAX_NAMED: usize = 4;

/// The nodes concerned, by kind.
#[derive(Default)]
pub(super) struct Doubts {
    ties: Vec<String>,
    coarse: Vec<String>,
    saturating: Vec<String>,
}

impl Doubts {
    /// Looks at the way to a quantiser's codes, and at the ties on it.
    pub fn check_quantiser(&mut self, name: &str, coding: &Function, ties: &Ties) {
        let share = ties.share();
        if coding.ops.iter().any(|op| matches!(op, Op::Hold(dtype) if dtype.is_coarse())) {
            self.coarse.push(name.into());
        } else if share >= MANY_TIES {
            self.ties.push(format!("{name} ({:.0}% of the sums between its codes)", 100.0 * share));
        }
    }

    /// Records a layer that onnxruntime can saturate in.
    pub fn saturates(&mut self, name: &str) {
        self.saturating.push(name.into());
    }

    pub fn notes(&self) -> Vec<String> {
        let ties = listed(&self.ties).map(|nodes| {
            format!(
                "the model's scales put sums exactly on a tie at {nodes}. A runtime that adds in floats gives either \
                code there, and the hardware always the same one"
            )
        });
        let coarse = listed(&self.coarse).map(|nodes| {
            format!(
                "16-bit floats lead to the codes of {nodes}. The hardware rounds and divides in 16 bits, as ONNX says; \
                runtimes differ in that, by one code in a few percent of the values"
            )
        });
        let saturating = listed(&self.saturating).map(|nodes| {
            format!(
                "on x86 processors without VNNI, onnxruntime saturates the 8-bit products of {nodes}, and the hardware \
                does not. To compare them, set its option session.x64quantprecision to 1"
            )
        });
        [ties, coarse, saturating].into_iter().flatten().collect()
    }
}

/// The first few of `nodes`, if there are any.
pub(super) fn listed(nodes: &[String]) -> Option<String> {
    let mut distinct = nodes.to_vec();
    distinct.dedup();
    match distinct.len() {
        0 => None,
        1..=MAX_NAMED => Some(distinct.join(", ")),
        count => Some(format!("{} and {} more", distinct[..MAX_NAMED].join(", "), count - MAX_NAMED)),
    }
}
