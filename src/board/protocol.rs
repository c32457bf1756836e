//! What the host and the board say to each other on the UART. Numbers are sent lowest byte first.
//!
//! The host sends a request and waits for the reply:
//!
//! ```text
//!          | mark    | header                                                        |      |
//! request: | REQUEST | command, sequence number, length (2)                          | data | checksum (4)
//! reply:   | REPLY   | status, sequence number, design id (4), room (2), length (2)  | data | checksum (4)
//! ```
//!
//! The checksum covers the header and the data. `room` is the most data that the next request may hold.
//!
//! An exchange is with one *channel*: input k and output k, where the design has them. Each stream has a queue of its
//! own, and `room` is that channel's. So a stream that the design holds up never blocks the line for the others.

/// The first byte of a request.
pub(crate) const REQUEST: u8 = 0xa5;
/// The first byte of a reply. It is not ASCII, so a reply stands out from the self-test's text.
pub(crate) const REPLY: u8 = 0xd5;

/// The bytes in a request's header.
pub(crate) const REQUEST_HEADER: usize = 4;
/// The bytes in a reply's header.
pub(crate) const REPLY_HEADER: usize = 10;
/// The bytes in a checksum.
pub(crate) const CHECKSUM: usize = 4;
/// The bytes that each stream's queue holds.
pub(crate) const QUEUE: usize = 2048;
/// A request that pauses for this long is dropped.
pub(crate) const PAUSE_SECONDS: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    /// Resets the layer and empties the queues.
    Start = 1,
    /// Brings bytes of input beats; the reply brings bytes of output beats.
    Exchange = 2,
    /// Runs the self-test again, after the reply.
    SelfTest = 3,
}

impl Command {
    /// The command's byte: its number in the two lowest bits, and the channel above them.
    pub fn byte(self, channel: usize) -> u8 {
        self as u8 | (channel as u8) << 2
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Ok = 0,
    /// The request's checksum was wrong.
    Damaged = 1,
    /// There has been no `Start` since the last reset or error, or the command is unknown.
    NotStarted = 2,
}

/// The checksum of messages, of design ids, of the self-test and of exported files.
pub(crate) const CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
