//! What a user steers a network by: its share of the device, its bottleneck, and the plans next to it.

use crate::layers::{BuiltStage, Stages};
use crate::network::{Bottleneck, Neighbour, Outlook};
use crate::target::{Resources, Target};
use serde_json::{Value, json};

/// A kind of resource: its key in JSON, its name, and its amount.
type Kind = (&'static str, &'static str, fn(Resources) -> f64);

const KINDS: [Kind; 4] = [
    ("dsps", "DSPs", |all| all.dsps as f64),
    ("luts", "LUTs", |all| all.luts.round()),
    ("brams", "block RAMs", |all| all.brams),
    ("urams", "UltraRAMs", |all| all.urams),
];

pub(super) struct Steering<'a> {
    pub stages: &'a Stages,
    /// An export has none: its plan is stored, and not searched for.
    pub outlook: Option<&'a Outlook>,
    pub target: Target,
}

impl Steering<'_> {
    /// The stage that nothing can make faster, or else the first of those that take the most cycles.
    pub fn slowest_stage(&self) -> Option<&BuiltStage> {
        match self.outlook.map(|outlook| outlook.bottleneck) {
            Some(Bottleneck::Stage(node)) => self.stages.all.iter().find(|stage| stage.node == node),
            _ => self.stages.slowest(),
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let share = |(_, name, amount): Kind| Some(format!("{:.0}% of the {name}", 100.0 * self.share(amount)?));
        let shares: Vec<String> = KINDS.into_iter().filter_map(share).collect();
        let device = if self.target.caps.any() {
            "Within the stated numbers"
        } else {
            &format!("On the {}", self.target.device.name)
        };
        let mut lines = vec![format!("{device} it takes {}.", shares.join(", "))];
        let Some(outlook) = self.outlook else { return lines };
        lines.push(self.bottleneck(outlook).1);
        for (label, neighbour) in [("Faster", outlook.faster), ("Slower", outlook.slower)] {
            lines.extend(neighbour.map(|neighbour| format!("  {label}: {}.", self.in_words(outlook, neighbour))));
        }
        lines
    }

    pub fn json(&self) -> Value {
        let bottleneck = |outlook| {
            let (kind, text) = self.bottleneck(outlook);
            json!({ "kind": kind, "text": text })
        };
        let neighbours = self.outlook.iter().flat_map(|outlook| {
            [outlook.faster, outlook.slower].into_iter().flatten().map(|neighbour| {
                let Resources { dsps, luts, brams, urams, .. } = self.estimate(outlook, neighbour).rounded();
                let fits = self.lacking(outlook, neighbour).is_empty();
                json!({ "cycles": neighbour.cycles, "dsps": dsps, "luts": luts, "brams": brams, "urams": urams, "fits": fits })
            })
        });
        json!({
            "share": Value::from_iter(KINDS.map(|(key, _, amount)| (key, self.share(amount)))),
            "bottleneck": self.outlook.map(bottleneck),
            "neighbours": Value::from_iter(neighbours),
        })
    }

    /// From 0 to 1 if it fits. There is no share of what the device has none of.
    fn share(&self, amount: fn(Resources) -> f64) -> Option<f64> {
        let there = amount(self.target.capacity());
        (there > 0.0).then(|| amount(self.stages.estimate) / there)
    }

    /// Its kind in JSON, and a sentence that says what would lift it.
    fn bottleneck(&self, outlook: &Outlook) -> (&'static str, String) {
        match outlook.bottleneck {
            Bottleneck::Asked => ("asked", "No more speed was asked for: lower --cycles, or raise --fps.".into()),
            Bottleneck::Streams(cycles) => {
                let widest = self.target.port_bits.map_or("widen the streams".into(), |bits| {
                    format!("the processor's port carries {bits} bits a cycle")
                });
                (
                    "streams",
                    format!(
                        "Its streams limit it: a frame takes {cycles} cycles to enter or leave, so move fewer values; {widest}."
                    ),
                )
            }
            Bottleneck::Stage(_) => {
                let stage =
                    self.slowest_stage().map_or(String::new(), |stage| format!("{} ({})", stage.name, stage.summary));
                (
                    "stage",
                    format!(
                        "The stage {stage} limits it: it has no faster plan, so only a smaller frame or another model would help."
                    ),
                )
            }
            Bottleneck::Links => {
                ("links", "Its links limit it: none moves a frame faster, so only a smaller frame would help.".into())
            }
            Bottleneck::Dsps(budget) => ("dsps", format!("Its budget of {budget} DSPs limits it: raise --dsps.")),
            Bottleneck::Device => {
                let lacking =
                    outlook.faster.map(|faster| self.lacking(outlook, faster)).filter(|kinds| !kinds.is_empty());
                let kinds = lacking.map_or("memory and LUTs".into(), |kinds| kinds.join(" and "));
                ("device", format!("The {kinds} that it may take limit it: allow more, on a larger device if need be."))
            }
            Bottleneck::Cost => (
                "cost",
                "It gives up a little speed for much less hardware: --cycles or --fps asks for the speed.".into(),
            ),
        }
    }

    /// A neighbour with the ports of the chosen plan.
    fn estimate(&self, outlook: &Outlook, neighbour: Neighbour) -> Resources {
        (neighbour.resources + self.stages.estimate).less(outlook.chosen)
    }

    /// The kinds of which a neighbour takes more than a planner may fill.
    fn lacking(&self, outlook: &Outlook, neighbour: Neighbour) -> Vec<&'static str> {
        let estimate = self.estimate(outlook, neighbour);
        let is_lacking = |(_, _, amount): &Kind| amount(estimate) > amount(self.target.usable());
        KINDS.into_iter().filter(is_lacking).map(|(_, name, _)| name).collect()
    }

    fn in_words(&self, outlook: &Outlook, neighbour: Neighbour) -> String {
        let estimate = self.estimate(outlook, neighbour);
        let Resources { dsps, luts, brams, urams, .. } = estimate;
        let ultra = if urams > 0.0 { format!(" with {urams} UltraRAMs") } else { String::new() };
        let misfit = if self.lacking(outlook, neighbour).is_empty() { "" } else { ", and does not fit" };
        let cycles = neighbour.cycles;
        format!("--cycles {cycles} --dsps {dsps} takes about {luts:.0} LUTs and {brams} block RAMs{ultra}{misfit}")
    }
}
