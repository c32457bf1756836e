//! Vendor primitives: instantiated by name in Verilog, and simulated by a model in Rust.

/// A vendor primitive with its attributes set.
pub(crate) trait Primitive: std::fmt::Debug + Send + Sync {
    /// The attributes to print, each value a Verilog literal.
    fn parameters(&self) -> Vec<(String, String)>;

    /// The Verilog model for the `sim/` folder.
    fn model(&self) -> &'static str;

    /// The Rust model in its power-up state.
    fn behaviour(&self) -> Box<dyn Behaviour>;
}

/// A primitive's behaviour. `inputs` and `outputs` hold one word for each port, in the order of the ports,
/// without the clock. No word has bits set past its port's width.
pub(crate) trait Behaviour: Send {
    /// Whether an output can change without a clock edge.
    fn is_combinational(&self) -> bool;

    /// Whether the falling edge is the active one.
    fn on_falling_edge(&self) -> bool;

    /// Writes the outputs. Unless the primitive is combinational, they must not depend on `inputs`.
    fn outputs(&self, inputs: &[u64], outputs: &mut [u64]);

    /// Takes one active clock edge.
    fn edge(&mut self, inputs: &[u64]);
}
