//! The host's side of the board's [`protocol`](crate::board::protocol).

use crate::board::Top;
use crate::board::protocol::{CRC, Command, QUEUE, REPLY, REPLY_HEADER, REQUEST, Status};
use crate::failure::CheckFailed;
use crate::layers::patience;
use crate::model::StreamFormat;
use anyhow::{Result, bail, ensure};
use indicatif::ProgressBar;
use std::io::{ErrorKind, Read, Write};
use std::time::{Duration, Instant};

/// How long things may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// Added to every wait.
    pub slack: Duration,
    /// The least cycles that the design does in a second, on a board or in a simulator.
    pub cycles_per_second: f64,
    pub cycles_per_bit: f64,
    pub cycles_per_frame: u64,
}

impl Pace {
    fn allowance(&self, bytes: usize, cycles: u64) -> Duration {
        let seconds = (bytes as f64 * 12.0 * self.cycles_per_bit + cycles as f64) / self.cycles_per_second;
        self.slack + Duration::from_secs_f64(if seconds.is_nan() { 0.0 } else { seconds.clamp(0.0, 1e6) })
    }
}

struct Reply {
    room: usize,
    data: Vec<u8>,
}

/// A board at the end of a serial line, whose reads give up after a short time.
pub(crate) struct Host<L> {
    line: L,
    design_id: u32,
    pace: Pace,
    sequence: u8,
    /// What the board has said outside its replies.
    text: String,
}

fn failure(why: impl Into<String>) -> CheckFailed {
    CheckFailed(why.into())
}

fn lost(error: std::io::Error) -> CheckFailed {
    failure(format!("the connection to the board is lost: is the cable in? ({error})"))
}

fn is_pause(error: &std::io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl<L: Read + Write> Host<L> {
    /// The longest self-test line.
    const MAX_TEXT: usize = 200;

    pub fn new(line: L, design_id: u32, pace: Pace) -> Self {
        // A late reply to an earlier run is unlikely to carry this run's number.
        Self { line, design_id, pace, sequence: std::process::id() as u8, text: String::new() }
    }

    /// Fills `bytes`, and returns whether that was in time.
    fn read(&mut self, mut bytes: &mut [u8], deadline: Instant) -> Result<bool> {
        while !bytes.is_empty() {
            if Instant::now() > deadline {
                return Ok(false);
            }
            match self.line.read(bytes) {
                Ok(0) => bail!(lost(ErrorKind::UnexpectedEof.into())),
                Ok(count) => bytes = &mut bytes[count..],
                Err(error) if is_pause(&error) => {}
                Err(error) => bail!(lost(error)),
            }
        }
        Ok(true)
    }

    fn write(&mut self, mut bytes: &[u8], deadline: Instant) -> Result<()> {
        while !bytes.is_empty() {
            ensure!(Instant::now() <= deadline, failure("the serial port takes no more bytes"));
            match self.line.write(bytes) {
                Ok(count) => bytes = &bytes[count..],
                Err(error) if is_pause(&error) => {}
                Err(error) => bail!(lost(error)),
            }
        }
        Ok(())
    }

    /// Reads on until `found` likes a byte, and keeps the text before it.
    fn skip(&mut self, deadline: Instant, found: impl Fn(u8) -> bool) -> Result<bool> {
        let mut byte = [0];
        while self.read(&mut byte, deadline)? {
            if byte[0] == b'\n' || byte[0] == b' ' || byte[0].is_ascii_graphic() {
                self.text.push(byte[0].into());
                self.text.drain(..self.text.len().saturating_sub(Self::MAX_TEXT));
            }
            if found(byte[0]) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// One request and its reply. The board may first be busy for `cycles`.
    fn ask(&mut self, command: Command, data: &[u8], cycles: u64) -> Result<Reply> {
        self.sequence = self.sequence.wrapping_add(1);
        let body = [&[command as u8, self.sequence][..], &(data.len() as u16).to_le_bytes(), data].concat();
        let deadline = Instant::now() + self.pace.allowance(body.len() + Self::MAX_TEXT + QUEUE, cycles);
        self.write(&[&[REQUEST][..], &body, &CRC.checksum(&body).to_le_bytes()].concat(), deadline)?;

        let silence = match command {
            Command::Exchange => "the board stopped answering: a byte was lost, or it was reset or switched off",
            _ => {
                "the board does not answer: is this the PL UART's port, is the bitstream loaded, and is the baud rate its own?"
            }
        };
        ensure!(self.skip(deadline, |byte| byte == REPLY)?, failure(silence));
        let damaged =
            || failure("a reply from the board was damaged or cut short: a byte was lost or changed on the way");
        let mut message = vec![0; REPLY_HEADER];
        ensure!(self.read(&mut message, deadline)?, damaged());
        let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte));
        let (id, room, length) =
            (number(&message[2..6]), number(&message[6..8]) as usize, number(&message[8..10]) as usize);
        ensure!(length <= QUEUE, damaged());
        message.resize(REPLY_HEADER + length + 4, 0);
        ensure!(self.read(&mut message[REPLY_HEADER..], deadline)?, damaged());
        let (message, checksum) = message.split_at(REPLY_HEADER + length);
        ensure!(CRC.checksum(message) == number(checksum) && message[1] == self.sequence, damaged());
        let own = self.design_id;
        ensure!(
            id == own,
            failure(format!(
                "the board holds another design's bitstream: its id is {id:08x}, and this export's is {own:08x}"
            ))
        );
        ensure!(
            message[0] != Status::Damaged as u8,
            failure("a request reached the board damaged: a byte was lost or changed on the way")
        );
        ensure!(message[0] == Status::Ok as u8, failure("the board was reset during the transfer"));
        Ok(Reply { room: room.min(QUEUE), data: message[REPLY_HEADER..].to_vec() })
    }

    /// A first request. It is tried twice, since a run that was cut off may have left half a message on the line.
    fn greet(&mut self, command: Command) -> Result<Reply> {
        let cycles = Top::test_cycles(self.pace.cycles_per_frame);
        self.ask(command, &[], cycles).or_else(|_| {
            self.skip(Instant::now() + self.pace.slack.min(Duration::from_millis(400)), |_| false)?;
            self.ask(command, &[], cycles)
        })
    }

    /// The last self-test line that has come by.
    pub fn test_line(&self) -> Option<&str> {
        let start = self.text.rfind("PASS: ").max(self.text.rfind("FAIL: "))?;
        self.text[start..].split_once('\n').map(|(line, _)| line)
    }

    /// Runs the self-test again and returns its line.
    pub fn self_test(&mut self) -> Result<String> {
        self.greet(Command::SelfTest)?;
        self.text.clear();
        let deadline =
            Instant::now() + self.pace.allowance(Self::MAX_TEXT, Top::test_cycles(self.pace.cycles_per_frame));
        self.skip(deadline, |byte| byte == b'\n')?;
        Ok(self.test_line().ok_or_else(|| failure("the board sent no result of its self-test"))?.into())
    }

    /// Sends frames through the layer. `progress` counts the bytes in both directions.
    pub fn stream(
        &mut self,
        input: &StreamFormat,
        output: &StreamFormat,
        frames: &[Vec<i64>],
        progress: &ProgressBar,
    ) -> Result<Vec<Vec<i64>>> {
        let bytes: Vec<u8> = frames.iter().flat_map(|frame| input.pack(frame)).collect();
        let frame_bytes = output.beats() * output.beat_bytes();
        let total = frame_bytes * frames.len();
        progress.set_length((bytes.len() + total) as u64);
        let (mut unsent, mut received) = (bytes.as_slice(), Vec::new());
        let (mut room, mut moved) = (self.greet(Command::Start)?.room, Instant::now());
        while received.len() < total || !unsent.is_empty() {
            let sent;
            (sent, unsent) = unsent.split_at(room.min(unsent.len()));
            let reply = self.ask(Command::Exchange, sent, 0)?;
            room = reply.room;
            received.extend(&reply.data);
            progress.inc((sent.len() + reply.data.len()) as u64);
            if !sent.is_empty() || !reply.data.is_empty() {
                moved = Instant::now();
            }
            let allowed = self.pace.allowance(0, patience(self.pace.cycles_per_frame));
            ensure!(
                moved.elapsed() <= allowed,
                failure(format!("the layer hangs after {} of {total} bytes of output", received.len()))
            );
        }
        ensure!(
            received.len() == total,
            failure(format!("the layer gave {} bytes of output, not {total}", received.len()))
        );
        Ok(received.chunks(frame_bytes).map(|frame| output.unpack(frame)).collect())
    }
}

#[cfg(test)]
mod tests;
