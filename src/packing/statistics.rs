//! The error figures of a design.

use serde::Serialize;

/// The error of one result, or of all together.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LaneStatistics {
    /// Mean absolute error.
    pub mae: f64,
    /// Error probability, in percent.
    pub ep: f64,
    /// Worst-case error.
    pub wce: u64,
    /// Mean signed error: the bias.
    pub mean_error: f64,
}

/// The error of a design.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The means over the lanes, and the greatest worst case.
    #[serde(flatten)]
    pub overall: LaneStatistics,
    /// The results' bits over the bits of P.
    pub density: f64,
    /// Each result's error.
    pub lanes: Vec<LaneStatistics>,
    /// How the figures were found, in a few words.
    pub method: String,
    /// Each operand's port and value in an input that reaches the worst case. Empty where nothing errs.
    #[serde(serialize_with = "as_map")]
    pub worst_input: Vec<(String, i64)>,
    /// Further figures of this kind of design, by name.
    #[serde(flatten)]
    pub(crate) extra: serde_json::Map<String, serde_json::Value>,
}

fn as_map<S: serde::Serializer>(pairs: &[(String, i64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(port, value)| (port, value)))
}

impl Statistics {
    pub(crate) fn new(lanes: Vec<LaneStatistics>, density: f64, method: impl Into<String>) -> Self {
        let mean = |figure: fn(&LaneStatistics) -> f64| lanes.iter().map(figure).sum::<f64>() / lanes.len() as f64;
        let wce = lanes.iter().map(|lane| lane.wce).max().unwrap_or(0);
        let overall =
            LaneStatistics { mae: mean(|l| l.mae), ep: mean(|l| l.ep), wce, mean_error: mean(|l| l.mean_error) };
        Self { overall, density, lanes, method: method.into(), ..Self::default() }
    }
}
