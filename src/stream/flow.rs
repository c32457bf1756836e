//! Words that move with a handshake.

use crate::hdl::{Builder, Expr, Next, Replicas};
use crate::target::Resources;

/// The LUTs of the handshake of one register.
const HANDSHAKE_LUTS: f64 = 2.0;

/// Words on offer. A word moves in a cycle in which `valid` and `ready` are both high.
///
/// A flow has one taker, so all that takes its words consumes it.
#[derive(Debug)]
pub(crate) struct Flow {
    /// May be X while `valid` is low.
    pub data: Expr,
    pub valid: Expr,
    /// A forward wire, which the taker drives.
    pub(super) ready: Expr,
}

impl Flow {
    /// Offers `data` while `valid` is high. The wire `name_ready` will carry the taker's answer.
    pub fn new(b: &mut Builder, name: &str, data: &Expr, valid: &Expr) -> Self {
        Self { data: data.clone(), valid: valid.clone(), ready: b.forward(&format!("{name}_ready"), 1) }
    }

    /// The words that enter a module through the new ports `name_data`, `name_valid` and `name_ready`.
    pub fn input(b: &mut Builder, name: &str, width: u32) -> Self {
        let data = b.input(&format!("{name}_data"), width);
        let valid = b.input(&format!("{name}_valid"), 1);
        let ready = b.forward(&format!("{name}_accepts"), 1);
        b.output(&format!("{name}_ready"), &ready);
        Self { data, valid, ready }
    }

    /// Sends the words out of a module through the new ports `name_data`, `name_valid` and `name_ready`.
    ///
    /// No other signal of the module may have one of those names.
    pub fn output(self, b: &mut Builder, name: &str) {
        b.output(&format!("{name}_data"), &self.data);
        b.output(&format!("{name}_valid"), &self.valid);
        let ready = b.input(&format!("{name}_ready"), 1);
        self.take(b, &ready);
    }

    /// Whether the taker would take a word in this cycle.
    pub fn ready(&self) -> Expr {
        self.ready.clone()
    }

    /// Whether a word moves in this cycle.
    pub fn moves(&self) -> Expr {
        &self.valid & &self.ready
    }

    /// Takes a word whenever `ready` is high. Returns whether one moves in this cycle.
    pub fn take(self, b: &mut Builder, ready: &Expr) -> Expr {
        b.drive(&self.ready, ready);
        self.moves()
    }

    /// The same handshake with other data.
    pub fn with_data(self, data: Expr) -> Self {
        Self { data, ..self }
    }

    /// The same words one cycle later, with `data` and `valid` from registers. `ready` passes through one LUT.
    pub fn registered(self, b: &mut Builder, name: &str, reset: &Expr) -> Self {
        let is_wanted = self.valid.clone();
        self.registered_where(b, name, &is_wanted, reset)
    }

    /// The same, but the free register loads `data` wherever `is_wanted`, which is high at least for each valid word.
    pub(super) fn registered_where(self, b: &mut Builder, name: &str, is_wanted: &Expr, reset: &Expr) -> Self {
        let ready = b.forward(&format!("{name}_ready"), 1);
        let valid = b.state(&format!("{name}_valid"), 1, 0);
        let is_free = !&valid | &ready;
        b.update(&valid, Next::to(&self.valid).when(&is_free).reset(reset, 0));
        // Logic that starts from a replica shares no LUT with the rest, so `ready` passes only one on its way there.
        let is_free_apart = |b: &mut Builder, name: &str| !b.replica_of(&format!("{name}_full"), &valid) | &ready;
        let loads_apart = |b: &mut Builder, name: &str| is_wanted & is_free_apart(b, name);
        let data = Replicas::register(b, &format!("{name}_data"), &self.data, &(is_wanted & is_free), loads_apart);
        let takes = is_free_apart(b, name);
        self.take(b, &takes);
        Self { data, valid, ready }
    }

    /// What [`registered`](Self::registered) takes for words of `width` bits.
    pub fn register_resources(width: u32) -> Resources {
        let enables = (Resources::luts(1.0) + Resources::ffs(1.0)) * Replicas::own_enables(width) as usize;
        Resources::luts(HANDSHAKE_LUTS) + Resources::ffs(f64::from(width) + 2.0) + enables
    }
}
