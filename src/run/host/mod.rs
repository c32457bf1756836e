//! The host's side of the board's [`protocol`](crate::board::protocol).

mod line;
mod pace;
#[cfg(test)]
mod tests;

pub(crate) use pace::Pace;

use crate::board::protocol::{CHECKSUM, CRC, Command, QUEUE, REPLY, REPLY_HEADER, REQUEST, Status};
use crate::failure::CheckFailed;
use crate::model::StreamFormat;
use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use line::{Line, MAX_TEXT};
use std::io::{Read, Write};
use std::time::{Duration, Instant};

/// Long enough for the board to drop half a request, and to end a reply that nobody waits for.
const SETTLING: Duration = Duration::from_millis(400);

struct Reply {
    status: u8,
    sequence: u8,
    design_id: u32,
    room: usize,
    data: Vec<u8>,
}

/// What has passed on one channel, which is an input, an output or one of each.
struct Channel {
    /// The bytes of all its input beats.
    bytes: Vec<u8>,
    sent: usize,
    /// The bytes that its input's queue is known to have room for.
    room: usize,
    received: Vec<u8>,
    expected: usize,
}

impl Channel {
    fn is_done(&self) -> bool {
        self.sent == self.bytes.len() && self.received.len() == self.expected
    }
}

/// A board at the end of a serial port.
pub(crate) struct Host<P> {
    line: Line<P>,
    design_id: u32,
    pace: Pace,
    /// Of the last request.
    sequence: u8,
}

fn failure(why: impl Into<String>) -> CheckFailed {
    CheckFailed(why.into())
}

fn damaged_reply() -> CheckFailed {
    failure("a reply from the board was damaged or cut short: a byte was lost or changed on the way")
}

impl<P: Read + Write> Host<P> {
    /// `port` must give up a read or a write after a short time.
    pub fn new(port: P, design_id: u32, pace: Pace) -> Self {
        // A late reply to an earlier run is unlikely to carry this run's number.
        let sequence = std::process::id() as u8;
        Self { line: Line { port, text: String::new() }, design_id, pace, sequence }
    }

    /// The last self-test line that has come by.
    pub fn test_line(&self) -> Option<&str> {
        let text = &self.line.text;
        let start = text.rfind("PASS: ").max(text.rfind("FAIL: "))?;
        text[start..].split_once('\n').map(|(line, _)| line)
    }

    /// Runs the self-test again and returns its line.
    pub fn self_test(&mut self) -> Result<String> {
        self.greet(Command::SelfTest)?;
        self.line.text.clear();
        let deadline = Instant::now() + self.pace.allowance(MAX_TEXT, self.pace.test_cycles);
        self.line.skip_through(b'\n', deadline)?;
        Ok(self.test_line().ok_or_else(|| failure("the board sent no result of its self-test"))?.into())
    }

    /// Sends each input's frames through the design, and returns each output's. The channels take turns.
    /// `progress` counts the bytes in both directions.
    pub fn stream(
        &mut self,
        inputs: &[StreamFormat],
        outputs: &[StreamFormat],
        frames: &[Vec<Vec<i64>>],
        progress: &ProgressBar,
    ) -> Result<Vec<Vec<Vec<i64>>>> {
        let frame_bytes = |format: &StreamFormat| format.beats() * format.beat_bytes();
        let room = self.greet(Command::Start)?.room;
        let channel = |number: usize| {
            let packed = |input: &StreamFormat| frames[number].iter().flat_map(|frame| input.pack(frame)).collect();
            let bytes = inputs.get(number).map_or(Vec::new(), packed);
            let expected = outputs.get(number).map_or(0, frame_bytes) * frames[0].len();
            Channel { bytes, sent: 0, room, received: Vec::new(), expected }
        };
        let mut channels: Vec<Channel> = (0..inputs.len().max(outputs.len())).map(channel).collect();
        let expected: usize = channels.iter().map(|channel| channel.expected).sum();
        let longest_silence = self.pace.allowance(0, self.pace.patience);

        let mut last_moved = Instant::now();
        while !channels.iter().all(Channel::is_done) {
            let mut moved = 0;
            for (number, channel) in channels.iter_mut().enumerate().filter(|(_, channel)| !channel.is_done()) {
                moved += self.exchange(number, channel)?;
            }
            progress.inc(moved as u64);
            if moved > 0 {
                last_moved = Instant::now();
            }
            let count: usize = channels.iter().map(|channel| channel.received.len()).sum();
            ensure!(
                last_moved.elapsed() <= longest_silence,
                failure(format!("the layer hangs after {count} of {expected} bytes of output"))
            );
        }
        let unpacked = |(output, channel): (&StreamFormat, &Channel)| {
            channel.received.chunks(frame_bytes(output)).map(|frame| output.unpack(frame)).collect()
        };
        Ok(outputs.iter().zip(&channels).map(unpacked).collect())
    }

    /// Sends what a channel has room for, and takes what it has. Returns the bytes in both directions.
    fn exchange(&mut self, number: usize, channel: &mut Channel) -> Result<usize> {
        let unsent = &channel.bytes[channel.sent..];
        let sent = channel.room.min(unsent.len());
        let reply = self.ask(Command::Exchange, number, &unsent[..sent], 0)?;
        channel.sent += sent;
        channel.room = reply.room;
        channel.received.extend(&reply.data);
        let count = channel.received.len();
        let expected = channel.expected;
        ensure!(count <= expected, failure(format!("the layer gave {count} bytes of output, not {expected}")));
        Ok(sent + reply.data.len())
    }

    /// A first request. It is tried twice, since a run that was cut off may have left half a message on the line.
    fn greet(&mut self, command: Command) -> Result<Reply> {
        if let Ok(reply) = self.ask(command, 0, &[], self.pace.test_cycles) {
            return Ok(reply);
        }
        self.line.drain(Instant::now() + self.pace.slack.min(SETTLING))?;
        self.ask(command, 0, &[], self.pace.test_cycles)
    }

    /// One request and its reply. The board may first be busy for `busy_cycles`.
    fn ask(&mut self, command: Command, channel: usize, data: &[u8], busy_cycles: u64) -> Result<Reply> {
        self.sequence = self.sequence.wrapping_add(1);
        let mut body = vec![command.byte(channel), self.sequence];
        body.extend((data.len() as u16).to_le_bytes());
        body.extend(data);
        let request = [&[REQUEST][..], &body, &CRC.checksum(&body).to_le_bytes()].concat();
        let deadline = Instant::now() + self.pace.allowance(request.len() + MAX_TEXT + QUEUE, busy_cycles);
        self.line.write(&request, deadline)?;

        let silence = match command {
            Command::Exchange => "the board stopped answering: a byte was lost, or it was reset or switched off",
            Command::Start | Command::SelfTest => {
                "the board does not answer: is this the PL UART's port, is the bitstream loaded, and is the baud rate its own?"
            }
        };
        ensure!(self.line.skip_through(REPLY, deadline)?, failure(silence));
        let reply = self.read_reply(deadline)?;
        self.check(&reply)?;
        Ok(reply)
    }

    /// What follows a reply's first byte.
    fn read_reply(&mut self, deadline: Instant) -> Result<Reply> {
        let mut header = [0; REPLY_HEADER];
        ensure!(self.line.read(&mut header, deadline)?, damaged_reply());
        let [status, sequence, design_id @ .., room_low, room_high, length_low, length_high] = header;
        let room = usize::from(u16::from_le_bytes([room_low, room_high]));
        let length = usize::from(u16::from_le_bytes([length_low, length_high]));
        ensure!(length <= QUEUE, damaged_reply());

        let mut data = vec![0; length];
        let mut checksum = [0; CHECKSUM];
        ensure!(self.line.read(&mut data, deadline)?, damaged_reply());
        ensure!(self.line.read(&mut checksum, deadline)?, damaged_reply());
        ensure!(CRC.checksum(&[&header[..], &data].concat()) == u32::from_le_bytes(checksum), damaged_reply());
        Ok(Reply { status, sequence, design_id: u32::from_le_bytes(design_id), room: room.min(QUEUE), data })
    }

    /// Refuses a reply that is not this export's yes to the last request.
    fn check(&self, reply: &Reply) -> Result<()> {
        ensure!(reply.sequence == self.sequence, damaged_reply());
        ensure!(
            reply.design_id == self.design_id,
            failure(format!(
                "the board holds another design's bitstream: its id is {:08x}, and this export's is {:08x}",
                reply.design_id, self.design_id
            ))
        );
        ensure!(
            reply.status != Status::Damaged as u8,
            failure("a request reached the board damaged: a byte was lost or changed on the way")
        );
        ensure!(reply.status == Status::Ok as u8, failure("the board was reset during the transfer"));
        Ok(())
    }
}
