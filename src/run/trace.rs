//! A VCD trace of the first cycles, through rust-hdl's own writer.

use crate::hdl::Component;
use rust_hdl::core::vcd_probe::{VCDProbe, write_vcd_change, write_vcd_dump, write_vcd_header};
use rust_hdl::prelude::Logic;
use std::cell::RefCell;
use std::rc::Rc;

/// Half of a nominal clock period, in picoseconds.
const HALF_PERIOD: u64 = 5000;

/// rust-hdl's writer panics where a write fails, so it writes to memory.
#[derive(Clone, Default)]
struct Buffer(Rc<RefCell<Vec<u8>>>);

impl std::io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

pub(crate) struct Trace {
    buffer: Buffer,
    probe: Option<VCDProbe<Buffer>>,
    cycle: u64,
    cycles: u64,
}

impl Trace {
    /// The levels of hierarchy whose signals are traced.
    pub const LEVELS: usize = 2;
    /// A trace ends where it has grown to this many bytes.
    const MAX_BYTES: usize = 1 << 29;

    pub fn new(cycles: u64) -> Self {
        Self { buffer: Buffer::default(), probe: None, cycle: 0, cycles }
    }

    /// The cycles traced so far.
    pub fn traced(&self) -> u64 {
        self.cycle
    }

    /// One clock cycle, traced while there is room.
    pub(super) fn tick(&mut self, component: &mut Component) -> anyhow::Result<()> {
        if self.cycle >= self.cycles || self.buffer.0.borrow().len() > Self::MAX_BYTES {
            component.tick();
            return Ok(());
        }
        for level in 0..2 {
            component.set(component.port("aclk")?, level.into());
            component.update();
            let first = self.probe.is_none();
            let mut probe = self.probe.take().unwrap_or_else(|| write_vcd_header(self.buffer.clone(), component));
            probe.timestamp((2 * self.cycle + level) * HALF_PERIOD)?;
            self.probe =
                Some(if first { write_vcd_dump(probe, component) } else { write_vcd_change(probe, component) });
        }
        self.cycle += 1;
        Ok(())
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.buffer.0.take()
    }
}
