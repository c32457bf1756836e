//! A layer on the ZCU104: the stand-alone top with its self-test and UART, and the wrapper for an AXI DMA.

mod checker;
mod clock;
mod crc;
pub(crate) mod device;
pub(crate) mod dma;
mod link;
mod pattern;
pub(crate) mod protocol;
mod self_test;
mod system;
mod top;
mod uart;

pub(crate) use clock::Mmcm;
pub(crate) use top::{Settings, Top};
