//! When each pixel passes each link, and from that the buffers with which a network keeps its rate.
//!
//! Let each input come evenly, one frame in each period. A stage starts an output pixel once the pixels that it needs
//! have come, and no sooner after the last one than its pace allows. That gives every pixel a time. A link's buffer
//! then holds all that has come and that the consumer has no room for yet:
//!
//! ```text
//! pixels          come            taken
//!   |            /               /
//!   |           /<---- lag ---->/          the buffer is the greatest
//!   |          /               /|          distance between the two, upright
//!   |         /               / |
//!   +--------+---------------+------ time
//! ```
//!
//! With these buffers the schedule can be kept. Handshakes never start a pixel later than they must, so the hardware
//! is at least as fast.
//!
//! Of several inputs, each comes as late as it can without delaying an output: it waits outside, and not in a buffer.

use super::links::{Link, Links, Planned};
use super::stages::Promise;
use crate::layers::stage::{InputTiming, Timing};
use crate::model::Side;
use crate::model::network::NodeId;
use crate::stream::AxiStream;

/// The most cycles through a link's fork and buffers.
const LINK_LATENCY: u32 = 3;
/// Times that differ by less than this many cycles are the same.
const INSTANT: f64 = 1e-3;
/// The halvings that find how far a stage can be slowed without a larger buffer before it.
const SLOWING_STEPS: usize = 4;
/// A stage that takes input in more than this share of the cycles cannot make up for being held up.
const BUSY_INPUT_SHARE: f64 = 0.75;
/// A frame of more pixels loses too small a share of its cycles at its edges to matter.
pub(super) const MOST_PIXELS_WITH_EDGES: usize = 1 << 18;
/// The period of a frame that is alone in the network.
const ALONE: f64 = 1e18;

/// The time of each pixel of a frame. Every other frame has the same times, whole periods earlier or later.
#[derive(Clone, Debug)]
struct Times {
    period: f64,
    of_pixels: Vec<f64>,
}

impl Times {
    /// The earliest times that are not before `ready`, where a whole frame takes at least `cycles`.
    fn paced(ready: &[f64], cycles: f64, period: f64) -> Self {
        let pace = cycles.min(period) / ready.len() as f64;
        let mut of_pixels = ready.to_vec();
        let mut before = f64::MIN;
        // The second sweep brings in what the frame before has left undone.
        for _ in 0..2 {
            for time in &mut of_pixels {
                *time = time.max(before + pace);
                before = *time;
            }
            before -= period;
        }
        Self { period, of_pixels }
    }

    fn later(mut self, cycles: f64) -> Self {
        self.of_pixels.iter_mut().for_each(|time| *time += cycles);
        self
    }

    /// The time of a pixel whose number may lie in another frame.
    fn of(&self, pixel: i64) -> f64 {
        let pixels = self.of_pixels.len() as i64;
        self.of_pixels[pixel.rem_euclid(pixels) as usize] + pixel.div_euclid(pixels) as f64 * self.period
    }

    /// The pixels whose time has come by `time`, counted from the start of this frame. Earlier frames count below zero.
    fn count(&self, time: f64) -> i64 {
        let time = time + INSTANT;
        let frames = ((time - self.of_pixels[0]) / self.period).floor();
        let in_frame = self.of_pixels.partition_point(|&own| own <= time - frames * self.period);
        frames as i64 * self.of_pixels.len() as i64 + in_frame as i64
    }
}

/// One input of a stage.
struct Feed<'a> {
    link: Link,
    timing: &'a InputTiming,
    /// When each of the producer's pixels reaches the link's buffer, at the soonest.
    come: Times,
    /// When each of the consumer's pixels has entered it, if it has room.
    entered: Times,
    /// The fewest cycles in which a frame can enter.
    reading: f64,
}

impl Feed<'_> {
    /// Whether the stage holds a whole output pixel's input. If not, values flow through it word by word.
    fn is_held(&self) -> bool {
        self.timing.takes.iter().zip(&self.timing.needs).all(|(takes, needs)| takes >= needs)
    }

    /// The input pixels that have room once `done` outputs are done. Earlier frames count below zero.
    fn room(&self, done: i64) -> i64 {
        let outputs = self.timing.takes.len() as i64;
        let in_frame = self.timing.takes[done.rem_euclid(outputs) as usize] as i64;
        done.div_euclid(outputs) * self.link.taken.pixels() as i64 + in_frame
    }

    /// A stage that holds its input makes room once an output has left. Any other takes words as it works on them.
    fn room_delay(&self, latency: f64) -> f64 {
        if self.is_held() { latency } else { 0.0 }
    }

    /// The most values that wait on the link, where the stage's outputs start at `starts` and take `latency` to leave.
    fn backlog(&self, starts: &Times, latency: f64) -> usize {
        let Link { given, taken, .. } = self.link;
        let room_delay = self.room_delay(latency);
        let waiting = |(pixel, &time): (usize, &f64)| {
            let room = self.room(starts.count(time - room_delay));
            let entered_or_entering = self.entered.count(time) + 1;
            (pixel as i64 + 1) * given.channels as i64 - room.min(entered_or_entering) * taken.channels as i64
        };
        self.come.of_pixels.iter().enumerate().map(waiting).fold(0, i64::max) as usize
    }

    /// The most cycles by which an output's input enters after that output's start. Input that has waited for room
    /// still enters only at the stage's own pace, which no buffer before the stage can mend.
    fn lateness(&self, starts: &Times, latency: f64) -> f64 {
        let pixels = self.link.taken.pixels();
        let entering = self.room_delay(latency) + self.reading / pixels as f64;
        let frames_ahead = self.timing.takes.last().map_or(0, |most| most / pixels) + 1;
        let mut done = -((frames_ahead * self.timing.takes.len()) as i64);
        let with_room = |(pixel, &soonest): (i64, &f64)| {
            while self.room(done) <= pixel {
                done += 1;
            }
            soonest.max(starts.of(done - 1) + entering)
        };
        let soonest: Vec<f64> = (0..).zip(&self.entered.of_pixels).map(with_room).collect();
        let entered = Times::paced(&soonest, self.reading, starts.period);
        let outputs = self.timing.needs.iter().zip(&starts.of_pixels);
        outputs.map(|(needed, start)| entered.of_pixels[needed - 1] - start).fold(0.0, f64::max)
    }
}

/// Works out the stages' times in the order of the graph.
struct Scheduler<'a> {
    planned: &'a Planned<'a>,
    period: f64,
    /// For each node so far, when its pixels have left it.
    left: Vec<Option<Times>>,
    /// For each node so far, the cycles since the last node on the trunk that its pixels spend where no room is
    /// promised for them: in pipelines. A join's buffer has room for them too.
    in_flight: Vec<f64>,
    /// For each link so far, the cycles by which its pixels could all come later without delaying its consumer.
    slack: Vec<f64>,
}

/// How one input's frame enters: at an even pace, for `cycles` cycles from `start` on.
#[derive(Clone, Copy)]
struct Arrival {
    start: f64,
    cycles: f64,
}

impl<'a> Scheduler<'a> {
    fn new(planned: &'a Planned<'a>, arrivals: &[Arrival], period: f64) -> Self {
        let nodes = planned.promises.len();
        let mut left = vec![None; nodes];
        for (&entry, arrival) in planned.links.entries.iter().zip(arrivals) {
            let pixels = planned.graph.fact(entry).shape.pixels();
            let pace = arrival.cycles / pixels as f64;
            let of_pixels = (1..=pixels).map(|pixel| arrival.start + pixel as f64 * pace).collect();
            left[entry] = Some(Times { period, of_pixels });
        }
        Self { planned, period, left, in_flight: vec![0.0; nodes], slack: Vec::new() }
    }

    fn link_latency(&self, link: Link) -> f64 {
        f64::from(LINK_LATENCY + self.planned.repack(link).latency())
    }

    fn left(&self, node: NodeId) -> &Times {
        self.left[node].as_ref().expect("a producer comes before its consumers")
    }

    fn feeds(&self, node: NodeId) -> Vec<Feed<'a>> {
        let links = self.planned.links;
        let feed = |&number: &usize| {
            let link = links.all()[number];
            let timing = self.planned.timing(link);
            let latency = self.link_latency(link);
            let come = self.left(link.producer).clone().later(latency);
            let whole = (1..=link.taken.pixels()).map(|pixels| come.of_pixels[link.given_for(pixels) - 1]);
            let reading = timing.reading.max(self.planned.link_cycles(link));
            let entered = Times::paced(&whole.collect::<Vec<_>>(), reading as f64, self.period);
            let sooner = if links.is_join(node) { self.in_flight[link.producer] + latency } else { 0.0 };
            Feed { link, timing, come: come.later(-sooner), entered, reading: reading as f64 }
        };
        links.entering(node).iter().map(feed).collect()
    }

    /// For each output pixel, when all that it needs has entered.
    fn ready(feeds: &[Feed]) -> Vec<f64> {
        let of_pixel = |pixel: usize| {
            feeds.iter().map(|feed| feed.entered.of_pixels[feed.timing.needs[pixel] - 1]).fold(f64::MIN, f64::max)
        };
        (0..feeds[0].timing.needs.len()).map(of_pixel).collect()
    }

    /// The evenest starts that need no larger buffers than the stage's fastest, and hold up its input no longer.
    /// Bursts would burden the next link.
    fn even_starts(&self, feeds: &[Feed], promise: &Promise) -> Times {
        let ready = Self::ready(feeds);
        let latency = promise.timing.latency as f64;
        let backlog = |starts: &Times| feeds.iter().map(|feed| feed.backlog(starts, latency)).sum::<usize>();
        let lateness = |starts: &Times| feeds.iter().map(|feed| feed.lateness(starts, latency)).fold(0.0, f64::max);
        let mut harmless = promise.timing.writing as f64;
        let mut best = Times::paced(&ready, harmless, self.period);
        let least_backlog = backlog(&best);
        let least_lateness = lateness(&best) + INSTANT;
        let mut harmful = self.period;
        let mut tried = self.period;
        for _ in 0..=SLOWING_STEPS {
            let starts = Times::paced(&ready, tried, self.period);
            if backlog(&starts) <= least_backlog && lateness(&starts) <= least_lateness {
                harmless = tried;
                best = starts;
            } else {
                harmful = tried;
            }
            if harmless == self.period {
                break;
            }
            tried = harmless.midpoint(harmful);
        }
        best
    }

    fn finish(&mut self, node: NodeId, feeds: &[Feed], starts: Times, latency: f64) {
        let in_flight = |feed: &Feed| {
            let own = if feed.is_held() { 0.0 } else { latency };
            self.in_flight[feed.link.producer] + self.link_latency(feed.link) + own
        };
        if !self.planned.links.is_trunk(node) {
            self.in_flight[node] = feeds.iter().map(in_flight).fold(0.0, f64::max);
        }
        let ready = Self::ready(feeds);
        for Feed { timing, entered, .. } in feeds {
            let waits = timing.needs.iter().zip(&ready).map(|(needed, ready)| ready - entered.of_pixels[needed - 1]);
            self.slack.push(waits.fold(f64::MAX, f64::min));
        }
        self.left[node] = Some(starts.later(latency));
    }

    /// Works out every stage's times at an even pace. Returns the values that wait on each link.
    fn run_evenly(&mut self) -> Vec<usize> {
        let planned = self.planned;
        let mut backlogs = Vec::new();
        for (node, promise) in planned.stages() {
            let latency = promise.timing.latency as f64;
            let feeds = self.feeds(node);
            let starts = self.even_starts(&feeds, promise);
            backlogs.extend(feeds.iter().map(|feed| feed.backlog(&starts, latency) + self.surplus(feed.link.producer)));
            self.finish(node, &feeds, starts, latency);
        }
        backlogs
    }

    /// The values by which a producer runs ahead of an even pace.
    fn surplus(&self, producer: NodeId) -> usize {
        let pixels = self.planned.promises[producer].as_ref().map_or(0, |promise| promise.timing.surplus);
        pixels * self.planned.graph.fact(producer).shape.channels
    }

    /// For each node, its total float, as in the critical path method: the least slack on a way to the network's end.
    fn floats(&self) -> Vec<f64> {
        let links = self.planned.links;
        let mut floats = vec![0.0; self.left.len()];
        for node in (0..floats.len()).rev() {
            let by_link = |&number: &usize| self.slack[number] + floats[links.all()[number].consumer];
            floats[node] = links.leaving(node).iter().map(by_link).reduce(f64::min).unwrap_or(0.0);
        }
        floats
    }

    /// Whether a stream that takes `cycles` for a frame takes each pixel of `producer` before the next one comes.
    fn keeps_up_with(&self, producer: NodeId, cycles: f64) -> bool {
        let come = self.left(producer);
        let sent = Times::paced(&come.of_pixels, cycles, self.period);
        sent.of_pixels.iter().zip(&come.of_pixels).all(|(sent, come)| sent - come <= INSTANT)
    }

    /// The most values that wait for an output stream behind `producer`, if that stream takes `cycles` for a frame.
    fn exit_backlog(&self, producer: NodeId, cycles: f64) -> usize {
        let come = self.left(producer);
        let pace = cycles / come.of_pixels.len() as f64;
        let sent = Times::paced(&come.of_pixels, cycles, self.period).later(pace + f64::from(LINK_LATENCY));
        let waiting = (1..).zip(&come.of_pixels).map(|(pixels, &time)| pixels - sent.count(time)).fold(1, i64::max);
        waiting as usize * self.planned.graph.fact(producer).shape.channels + self.surplus(producer)
    }
}

/// For each link and then each exit, the values that its buffer must hold for a frame to pass in every `period` cycles.
///
/// An only output has a buffer only where it would hold up a burst of the stage before it.
pub(super) fn backlogs(planned: &Planned, outputs: &[AxiStream], period: u64) -> Vec<usize> {
    let period = period as f64;
    let Links { entries, exits, .. } = planned.links;
    let mut arrivals = vec![Arrival { start: 0.0, cycles: period }; entries.len()];
    if entries.len() > 1 {
        let mut together = Scheduler::new(planned, &arrivals, period);
        together.run_evenly();
        let floats = together.floats();
        arrivals.iter_mut().zip(entries).for_each(|(arrival, &entry)| arrival.start = floats[entry]);
    }
    let mut scheduler = Scheduler::new(planned, &arrivals, period);
    let mut backlogs = scheduler.run_evenly();
    for (&exit, output) in exits.iter().zip(outputs) {
        let cycles = output.cycles(Side::Output) as f64;
        let is_direct = exits.len() == 1 && scheduler.keeps_up_with(exit, cycles);
        backlogs.push(if is_direct { 0 } else { scheduler.exit_backlog(exit, cycles) });
    }
    backlogs
}

/// Whether an input that takes `cycles` for its `pixels` would notice a wait at a frame's edge.
pub(super) fn is_busy(cycles: u64, pixels: usize, period: u64) -> bool {
    pixels <= MOST_PIXELS_WITH_EDGES && cycles as f64 > BUSY_INPUT_SHARE * period as f64
}

/// Whether a stage spends more cycles on its input than on its output, and has few to spare.
pub(super) fn is_bound_by_input(planned: &Planned, period: u64) -> bool {
    planned.stages().any(|(node, promise)| {
        let Timing { inputs, writing, .. } = &promise.timing;
        let is_bottleneck = |input: &InputTiming| {
            input.reading > *writing && is_busy(input.reading, input.needs.last().copied().unwrap_or(0), period)
        };
        planned.graph.fact(node).shape.pixels() <= MOST_PIXELS_WITH_EDGES && inputs.iter().any(is_bottleneck)
    })
}

/// The cycles from a frame's first input until its last output in an idle network.
pub(super) fn latency(planned: &Planned, inputs: &[AxiStream]) -> u64 {
    let at_once = |input: &AxiStream| Arrival { start: 0.0, cycles: input.cycles(Side::Input) as f64 };
    let mut scheduler = Scheduler::new(planned, &inputs.iter().map(at_once).collect::<Vec<_>>(), ALONE);
    for (node, promise) in planned.stages() {
        let feeds = scheduler.feeds(node);
        let starts = Times::paced(&Scheduler::ready(&feeds), promise.timing.writing as f64, ALONE);
        scheduler.finish(node, &feeds, starts, promise.timing.latency as f64);
    }
    let ends = planned.links.exits.iter().filter_map(|&exit| scheduler.left(exit).of_pixels.last());
    ends.map(|time| time.ceil() as u64).max().unwrap_or(0)
}
