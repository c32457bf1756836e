//! The DSP48E2 of UltraScale+ devices, after AMD's user guide UG579.
//!
//! [`Attributes`] configure it, and [`Attributes::circuit`] is the bare primitive with all of its ports.
//! [`Slice`] places one in a design with typed opcodes, and [`Dsp48e2`] is the primitive with typed rust-hdl
//! signals. In Verilog each is an instance of the vendor's `DSP48E2`.

mod alu;
mod attributes;
mod behaviour;
mod instance;
mod literal;
mod opcodes;
mod ports;

pub use attributes::{
    Attributes, AutoReset, AutoResetPriority, Input, Inverted, MaskSource, NarrowOperand, PatternDetect, PatternSource,
    PreAdderInput, Simd, UseMult, WideOperand, WideXor, XorSimd,
};
pub(crate) use behaviour::VERILOG_MODEL;
pub use instance::Slice;
pub use opcodes::{AluMode, CarryInSel, InMode, OpMode, Operation, W, X, Y, Z};
pub use ports::{Dsp48e2, Pin};
