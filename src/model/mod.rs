//! What a design is and what it must compute, in plain integers. Nothing here knows about hardware.

mod adder;
mod conv;
mod design;
mod frame;
mod multiplier;
pub(crate) mod network;
mod operand;
mod options;
mod range;
mod snn;
mod stream;
mod switchable;
mod tensor;

pub use adder::{AdderSpec, Carries};
pub use conv::{ConvSpec, Thresholds};
pub(crate) use design::Kind;
pub use design::{Design, Spec};
pub(crate) use frame::{Frame, Storage, Visit, VisitOutputs};
pub use multiplier::{Correction, MultiplierSpec, Offsets, Operands, Product};
pub use network::NetworkSpec;
pub use operand::OperandType;
pub use options::{Algorithm, NodeOptions, Prefer};
pub use range::Range;
pub use snn::{Adders, Reset, SnnSpec};
pub(crate) use stream::{Side, numbered};
pub use stream::{StreamFormat, StreamWidth};
pub use switchable::{Mode, SwitchableSpec};
pub use tensor::Tensor;

/// The most DSPs that a layer's `dsps` budget may name.
pub(crate) const MAX_DSPS: usize = 16_384;
