//! From frames to beats, and back.

use crate::failure::CheckFailed;
use crate::model::{Frame, StreamFormat};
use crate::run::frames::Frames;
use crate::run::job::{Batch, Job};
use anyhow::{Result, ensure};
use std::ops::Range;

/// What one handshake moves.
#[derive(PartialEq)]
pub(in crate::run) struct Beat {
    /// Lowest byte first.
    pub data: Vec<u8>,
    pub last: bool,
}

/// A stream whose frames are one beat of `format` long.
fn one_beat(format: &StreamFormat) -> StreamFormat {
    let mut beat = format.clone();
    beat.shape = vec![format.values_per_beat];
    beat
}

/// Cuts frames into beats.
pub(in crate::run) struct Beats<'a> {
    beat: StreamFormat,
    frames: &'a Frames,
    waiting: Range<usize>,
    /// The frame that has begun.
    current: Option<Frame>,
    /// Its values that have been given.
    given: usize,
}

impl<'a> Beats<'a> {
    pub fn new(format: &StreamFormat, frames: &'a Frames, sent: Range<usize>) -> Self {
        Self { beat: one_beat(format), frames, waiting: sent, current: None, given: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.current.is_none() && self.waiting.is_empty()
    }

    pub fn pop(&mut self) -> Result<Option<Beat>> {
        if self.current.is_none() {
            self.current = self.waiting.next().map(|index| self.frames.load(index)).transpose()?;
            self.given = 0;
        }
        let Some(frame) = &self.current else { return Ok(None) };
        let end = frame.len().min(self.given + self.beat.values_per_beat);
        let beat = Beat { data: self.beat.pack(&frame.values(self.given..end)), last: end == frame.len() };
        self.given = end;
        if beat.last {
            self.current = None;
        }
        Ok(Some(beat))
    }
}

/// Puts output beats together into frames, and stores those that a batch keeps.
pub(in crate::run) struct Collector<'a> {
    format: &'a StreamFormat,
    beat: StreamFormat,
    outputs: &'a Frames,
    batch: &'a Batch,
    current: Frame,
    /// The beats of the current frame so far.
    beats: usize,
    /// For each complete frame, the cycles from the end of reset to its last beat.
    ends: Vec<u64>,
}

impl<'a> Collector<'a> {
    /// One for each output of a job.
    pub fn of_outputs(
        formats: impl IntoIterator<Item = &'a StreamFormat>,
        job: Job<'a>,
        batch: &'a Batch,
    ) -> Result<Vec<Self>> {
        formats.into_iter().zip(job.outputs).map(|(format, outputs)| Self::new(format, outputs, batch)).collect()
    }

    /// For each frame, the cycles from the end of reset until it was complete on every output.
    pub fn frame_ends(collectors: impl IntoIterator<Item = Self>) -> Vec<u64> {
        let later = |one: Vec<u64>, other: Vec<u64>| one.into_iter().zip(other).map(|(a, b)| a.max(b)).collect();
        collectors.into_iter().map(|collector| collector.ends).reduce(later).unwrap_or_default()
    }

    fn new(format: &'a StreamFormat, outputs: &'a Frames, batch: &'a Batch) -> Result<Self> {
        let current = outputs.blank()?;
        Ok(Self { format, beat: one_beat(format), outputs, batch, current, beats: 0, ends: Vec::new() })
    }

    pub fn is_complete(&self) -> bool {
        self.ends.len() == self.batch.sent.len()
    }

    /// Takes the beat of cycle `cycle`, counted from 0.
    pub fn take(&mut self, cycle: u64, Beat { data, last }: &Beat) -> Result<()> {
        ensure!(!self.is_complete(), CheckFailed(format!("there is too much output in cycle {cycle}")));
        let frame = self.batch.sent.start + self.ends.len();
        let start = self.beats * self.format.values_per_beat;
        self.beats += 1;
        let all_beats = self.format.beats();
        ensure!(
            *last == (self.beats == all_beats),
            CheckFailed(format!("tlast is {last} on beat {} of the {all_beats} in output frame {frame}", self.beats))
        );
        let mut values = self.beat.unpack(data);
        values.truncate(self.current.len() - start);
        ensure!(
            self.beat.pack(&values) == *data,
            CheckFailed(format!("output frame {frame} has bits set outside its values"))
        );
        self.current.fill(start, &values);
        if *last {
            if self.batch.kept().contains(&frame) {
                self.outputs.store(frame, &self.current)?;
            }
            self.ends.push(cycle + 1);
            self.beats = 0;
        }
        Ok(())
    }
}
