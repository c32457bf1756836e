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
//! A large frame is timed in [groups](Groups) of pixels, each number on its safe side. A link then holds a few groups more.
//!
//! Of several inputs, each comes as late as it can without delaying an output: it waits outside, and not in a buffer.
//! So do the stages of a skip, where that [moves its wait](retiming) to a narrower link.

mod retiming;

use super::links::{Link, Links, Planned, Sides};
use super::stages::Promise;
use crate::layers::stage::{Groups, InputTiming, Timing};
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
const MOST_PIXELS_WITH_EDGES: usize = 1 << 18;
/// The period of a frame that is alone in the network.
const ALONE: f64 = 1e18;

/// The time by which each pixel of a frame has passed. Every other frame has the same times, whole periods earlier or later.
#[derive(Clone, Debug)]
struct Times {
    period: f64,
    groups: Groups,
    of_groups: Vec<f64>,
}

impl Times {
    fn new(pixels: usize, period: f64, of_pixel: impl FnMut(usize) -> f64) -> Self {
        let groups = Groups::of(pixels);
        Self { period, groups, of_groups: groups.ends().map(of_pixel).collect() }
    }

    /// The earliest times that are not before these, where a whole frame takes at least `cycles`.
    fn paced(mut self, cycles: f64) -> Self {
        let pace = cycles.min(self.period) / self.of_groups.len() as f64;
        let mut before = f64::MIN;
        // The second sweep brings in what the frame before has left undone.
        for _ in 0..2 {
            for time in &mut self.of_groups {
                *time = time.max(before + pace);
                before = *time;
            }
            before -= self.period;
        }
        self
    }

    fn later(mut self, cycles: f64) -> Self {
        self.of_groups.iter_mut().for_each(|time| *time += cycles);
        self
    }

    /// The last pixel of each group, with its time.
    fn listed(&self) -> impl Iterator<Item = (usize, f64)> {
        self.groups.ends().zip(self.of_groups.iter().copied())
    }

    fn at(&self, pixel: usize) -> f64 {
        self.of_groups[self.groups.holding(pixel)]
    }

    /// The time of a pixel whose number may lie in another frame.
    fn in_any_frame(&self, pixel: i64) -> f64 {
        let (frames, in_frame) = self.groups.frames_and_rest(pixel);
        self.at(in_frame) + frames as f64 * self.period
    }

    /// Counts the pixels that have passed by each of a rising series of times, from the start of this frame.
    /// Earlier frames count below zero.
    fn counter(&self) -> impl FnMut(f64) -> i64 {
        let mut frames = 0.0;
        let mut next_frame = f64::MIN;
        let mut groups = 0;
        move |time| {
            let time = time + INSTANT;
            if time >= next_frame {
                frames = ((time - self.of_groups[0]) / self.period).floor();
                next_frame = self.of_groups[0] + (frames + 1.0) * self.period;
                groups = 0;
            }
            while self.of_groups.get(groups).is_some_and(|&own| own <= time - frames * self.period) {
                groups += 1;
            }
            let Groups { pixels, size } = self.groups;
            frames as i64 * pixels as i64 + pixels.min(groups * size) as i64
        }
    }

    /// The pixels that may have passed before the time of their group.
    fn unseen(&self) -> usize {
        self.groups.size - 1
    }
}

/// One input of a stage.
struct Feed<'a> {
    link: Link,
    sides: Sides,
    /// The consumer's pixels in a frame.
    taken_pixels: usize,
    timing: &'a InputTiming,
    /// When each of the producer's pixels reaches the link's buffer, at the soonest.
    come: Times,
    /// When each of the consumer's pixels has entered it, if it has room.
    entered: Times,
    /// The fewest cycles in which a frame can enter.
    reading: f64,
}

impl Feed<'_> {
    /// The input pixels that have room once `done` outputs are done. Earlier frames count below zero.
    fn room(&self, done: i64) -> i64 {
        let (frames, in_frame) = self.timing.output.frames_and_rest(done);
        frames * self.taken_pixels as i64 + self.timing.at(in_frame).takes as i64
    }

    /// A stage that holds its input makes room once an output has left. Any other takes words as it works on them.
    fn room_delay(&self, latency: f64) -> f64 {
        if self.timing.is_held { latency } else { 0.0 }
    }

    /// When the input of an output pixel has entered, if the input's pixels enter at these times.
    fn ready(&self, entered: &Times, pixel: usize) -> f64 {
        entered.at(self.timing.at(pixel).needs - 1)
    }

    /// The values that wait on the link as each pixel comes, where the stage's outputs start at `starts` and take
    /// `latency` to leave.
    fn waiting(&self, starts: &Times, latency: f64) -> impl Iterator<Item = usize> {
        let Sides { given, taken } = self.sides;
        let room_delay = self.room_delay(latency);
        let mut started_by = starts.counter();
        let mut entered_by = self.entered.counter();
        let unseen = (self.come.unseen() * given.size()) as i64;
        self.come.listed().map(move |(pixel, time)| {
            let room = self.room(started_by(time - room_delay));
            let entered_or_entering = entered_by(time) + 1;
            let waiting = given.values_in(pixel as i64 + 1) - taken.values_in(room.min(entered_or_entering));
            (waiting + unseen).max(0) as usize
        })
    }

    /// The most of those.
    fn backlog(&self, starts: &Times, latency: f64) -> usize {
        self.waiting(starts, latency).max().unwrap_or(0)
    }

    /// The most cycles by which an output's input enters after that output's start. Input that has waited for room
    /// still enters only at the stage's own pace, which no buffer before the stage can mend.
    fn lateness(&self, starts: &Times, latency: f64) -> f64 {
        let pixels = self.taken_pixels;
        let outputs = self.timing.output;
        let entering = self.room_delay(latency) + self.reading / pixels as f64;
        let frames_ahead = self.timing.at(outputs.pixels - 1).takes / pixels + 1;
        let mut done = -((frames_ahead * outputs.pixels) as i64);
        let with_room = |pixel: usize| {
            while self.room(done) <= pixel as i64 {
                done += outputs.size as i64;
            }
            self.entered.at(pixel).max(starts.in_any_frame(done - 1) + entering)
        };
        let entered = Times::new(pixels, starts.period, with_room).paced(self.reading);
        starts.listed().map(|(pixel, start)| self.ready(&entered, pixel) - start).fold(0.0, f64::max)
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
            let pixels = planned.bundles(entry).count();
            let pace = arrival.cycles / pixels as f64;
            left[entry] = Some(Times::new(pixels, period, |pixel| arrival.start + (pixel + 1) as f64 * pace));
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
            let sides = self.planned.sides(link);
            let whole = |pixel: usize| come.at(sides.given_for(pixel + 1) - 1);
            let reading = timing.reading.max(self.planned.link_cycles(link));
            let taken_pixels = sides.taken.count();
            let entered = Times::new(taken_pixels, self.period, whole).paced(reading as f64);
            let sooner = if links.is_join(node) { self.in_flight[link.producer] + latency } else { 0.0 };
            Feed { link, sides, taken_pixels, timing, come: come.later(-sooner), entered, reading: reading as f64 }
        };
        links.entering(node).iter().map(feed).collect()
    }

    /// For each output pixel, when all that it needs has entered.
    fn ready(&self, feeds: &[Feed]) -> Times {
        let of_pixel =
            |pixel: usize| feeds.iter().map(|feed| feed.ready(&feed.entered, pixel)).fold(f64::MIN, f64::max);
        Times::new(feeds[0].timing.output.pixels, self.period, of_pixel)
    }

    /// The evenest starts that need no larger buffers than the stage's fastest, and hold up its input no longer.
    /// Bursts would burden the next link.
    fn even_starts(&self, feeds: &[Feed], promise: &Promise) -> Times {
        let ready = self.ready(feeds);
        let latency = promise.timing.latency as f64;
        let lateness = |starts: &Times| feeds.iter().map(|feed| feed.lateness(starts, latency)).fold(0.0, f64::max);
        let mut harmless = promise.timing.writing as f64;
        let mut best = ready.clone().paced(harmless);
        let least_backlogs: Vec<usize> = feeds.iter().map(|feed| feed.backlog(&best, latency)).collect();
        let needs_no_more = |starts: &Times| {
            let mut with_least = feeds.iter().zip(&least_backlogs);
            with_least.all(|(feed, &least)| feed.waiting(starts, latency).all(|waiting| waiting <= least))
        };
        let least_lateness = lateness(&best) + INSTANT;
        let mut harmful = self.period;
        let mut tried = self.period;
        for _ in 0..=SLOWING_STEPS {
            let starts = ready.clone().paced(tried);
            if needs_no_more(&starts) && lateness(&starts) <= least_lateness {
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
            let own = if feed.timing.is_held { 0.0 } else { latency };
            self.in_flight[feed.link.producer] + self.link_latency(feed.link) + own
        };
        if !self.planned.links.is_trunk(node) {
            self.in_flight[node] = feeds.iter().map(in_flight).fold(0.0, f64::max);
        }
        let ready = self.ready(feeds);
        for feed in feeds {
            let waits = ready.listed().map(|(pixel, time)| time - feed.ready(&feed.entered, pixel));
            self.slack.push(waits.fold(f64::MAX, f64::min));
        }
        self.left[node] = Some(starts.later(latency));
    }

    /// Works out every stage's times at an even pace. Returns the values that wait on each link.
    fn run_evenly(&mut self) -> Vec<usize> {
        self.run(|scheduler, _, feeds, promise| scheduler.even_starts(feeds, promise))
    }

    /// The same with the times of an `earlier` run, each stage's later by its delay.
    fn run_later(&mut self, earlier: &Self, delays: &[f64]) -> Vec<usize> {
        self.run(|_, node, _, promise| earlier.left(node).clone().later(delays[node] - promise.timing.latency as f64))
    }

    fn run(&mut self, starts_of: impl Fn(&Self, NodeId, &[Feed], &Promise) -> Times) -> Vec<usize> {
        let planned = self.planned;
        let mut backlogs = Vec::new();
        for (node, promise) in planned.stages() {
            let latency = promise.timing.latency as f64;
            let feeds = self.feeds(node);
            let starts = starts_of(self, node, &feeds, promise);
            let of_producer = |feed: &Feed| self.surplus(feed.link.producer) + self.burst(feed);
            backlogs.extend(feeds.iter().map(|feed| feed.backlog(&starts, latency) + of_producer(feed)));
            self.finish(node, &feeds, starts, latency);
        }
        backlogs
    }

    /// The values by which a producer runs ahead of an even pace.
    fn surplus(&self, producer: NodeId) -> usize {
        let pixels = self.planned.promises[producer].as_ref().map_or(0, |promise| promise.timing.surplus);
        pixels * self.planned.bundles(producer).size()
    }

    /// The values of one pixel, where a producer cannot afford to give it as slowly as the consumer takes it. A pool
    /// takes no input while a pixel leaves. It must make up for that, and the stages before it can wait for one pixel.
    fn burst(&self, feed: &Feed) -> usize {
        let Some(Promise { timing, .. }) = self.planned.promises[feed.link.producer].as_deref() else { return 0 };
        let held_up = feed.reading - timing.writing as f64;
        let falls_behind = |input: &InputTiming| {
            let first = input.at(0);
            let outputs = input.output.pixels;
            let one_pixel_each = self.period * outputs as f64 / input.at(outputs - 1).needs as f64;
            let affordable = one_pixel_each.min(self.period - input.reading as f64);
            first.takes < first.needs && held_up > affordable + INSTANT
        };
        if timing.inputs.iter().any(falls_behind) { feed.sides.given.size() } else { 0 }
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
        let sent = come.clone().paced(cycles);
        come.unseen() == 0 && sent.of_groups.iter().zip(&come.of_groups).all(|(sent, come)| sent - come <= INSTANT)
    }

    /// The most values that wait for an output stream behind `producer`, if that stream takes `cycles` for a frame.
    fn exit_backlog(&self, producer: NodeId, cycles: f64) -> usize {
        let come = self.left(producer);
        let pace = cycles / come.groups.pixels as f64;
        let sent = come.clone().paced(cycles).later(pace + f64::from(LINK_LATENCY));
        let mut sent_by = sent.counter();
        let waiting = come.listed().map(|(pixel, time)| pixel as i64 + 1 - sent_by(time)).fold(1, i64::max);
        (waiting as usize + come.unseen()) * self.planned.bundles(producer).size() + self.surplus(producer)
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
    let delays = retiming::delays(planned, &scheduler.slack, period);
    if delays.iter().any(|&delay| delay > 0.0) {
        backlogs = Scheduler::new(planned, &arrivals, period).run_later(&scheduler, &delays);
    }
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
            input.reading > *writing && is_busy(input.reading, input.at(input.output.pixels - 1).needs, period)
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
        let starts = scheduler.ready(&feeds).paced(promise.timing.writing as f64);
        scheduler.finish(node, &feeds, starts, promise.timing.latency as f64);
    }
    let ends = planned.links.exits.iter().filter_map(|&exit| scheduler.left(exit).of_groups.last());
    ends.map(|time| time.ceil() as u64).max().unwrap_or(0)
}
