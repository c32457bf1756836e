//! The DSP primitives, each with its behavioural model and its Verilog twin.

pub mod dsp48e2;
